//! Filling and thinning lists, with no branch on the entries. Such branches are hard to predict.

/// Writes `base` plus each member of a limb after `count` places, and returns the new count.
/// It writes `N` at a time, whether or not they exist, so there must be room for that many more.
#[inline(always)]
pub(crate) fn append<const N: usize>(
    places: &mut [u32],
    count: usize,
    base: u32,
    mut limb: u64,
) -> usize {
    let (mut next, count) = (count, count + limb.count_ones() as usize);
    loop {
        for slot in &mut places[next..next + N] {
            *slot = base + limb.trailing_zeros();
            limb &= limb.wrapping_sub(1);
        }
        next += N;
        if limb == 0 {
            return count;
        }
    }
}

/// Moves the entries that pass a test to the front, and returns them.
#[inline(always)]
pub(crate) fn retain<T: Copy>(entries: &mut [T], mut keep: impl FnMut(&T) -> bool) -> &mut [T] {
    let mut kept = 0;
    for place in 0..entries.len() {
        let is_kept = keep(&entries[place]);
        entries[kept] = entries[place];
        kept += usize::from(is_kept);
    }
    &mut entries[..kept]
}
