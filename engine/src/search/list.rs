//! A list of candidates, laid out so that one vector operation handles four of them.

use qcolor_common::bits::Bits;

const LANES: usize = 4;

type Lanes = [u64; LANES];

/// How many candidates of a list hold each point.
pub(super) struct PointCounts<const W: usize>([[u32; 64]; W]);

impl<const W: usize> PointCounts<W> {
    /// Counting leaves bit `8b + j` of a limb at place `8j + b`. This swap is its own inverse.
    #[inline(always)]
    const fn swapped(place: usize) -> usize {
        place % 8 * 8 + place / 8
    }

    #[inline(always)]
    pub fn of(&self, point: usize) -> u32 {
        self.0[point / 64][Self::swapped(point % 64)]
    }

    /// The point that the fewest candidates hold, of those that some do.
    #[inline(always)]
    pub fn rarest(&self) -> usize {
        let mut least = u32::MAX;
        for (place, count) in self.0.as_flattened().iter().enumerate() {
            least = least.min(count.wrapping_sub(1) << 9 | place as u32);
        }
        let place = least as usize % (64 * W);
        place / 64 * 64 + Self::swapped(place % 64)
    }
}

/// Candidates in the order of the root's list. Storage only grows; `len` says what is in use.
#[derive(Default)]
pub(super) struct List<const W: usize> {
    /// The points, limb by limb. The lanes past the last candidate are 0.
    groups: Vec<[Lanes; W]>,
    /// Each candidate's place in the root's list.
    ids: Vec<u32>,
    len: usize,
}

impl<const W: usize> List<W> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn id(&self, row: usize) -> usize {
        self.ids[row] as usize
    }

    #[inline(always)]
    pub fn points(&self, row: usize) -> Bits<W> {
        let group = &self.groups[row / LANES];
        Bits(std::array::from_fn(|limb| group[limb][row % LANES]))
    }

    #[inline(always)]
    fn groups(&self) -> &[[Lanes; W]] {
        &self.groups[..self.len.div_ceil(LANES)]
    }

    /// Replaces the contents with `len` candidates, each its id and its points.
    #[inline(always)]
    pub fn fill(&mut self, len: usize, mut candidate: impl FnMut(usize) -> (usize, Bits<W>)) {
        if self.ids.len() < len {
            self.ids.resize(len, 0);
            self.groups.resize(len.div_ceil(LANES), [[0; LANES]; W]);
        }
        self.len = len;
        let groups = &mut self.groups[..len.div_ceil(LANES)];
        if let Some(last) = groups.last_mut() {
            *last = [[0; LANES]; W];
        }
        for (row, id) in self.ids[..len].iter_mut().enumerate() {
            let (new_id, points) = candidate(row);
            *id = new_id as u32;
            for (lanes, limb) in groups[row / LANES].iter_mut().zip(points.0) {
                lanes[row % LANES] = limb;
            }
        }
    }

    /// Makes a candidate clash with every choice from now on.
    #[inline(always)]
    pub fn strike(&mut self, row: usize) {
        for lanes in &mut self.groups[row / LANES] {
            lanes[row % LANES] = u64::MAX;
        }
    }

    /// The union of the candidates that are clear of `taken`.
    #[inline(always)]
    pub fn reach(&self, taken: Bits<W>) -> Bits<W> {
        let mut reach = [[0; LANES]; W];
        for group in self.groups() {
            let shared = Self::shared(group, taken);
            for limb in 0..W {
                for lane in 0..LANES {
                    reach[limb][lane] |=
                        group[limb][lane] & u64::from(shared[lane] == 0).wrapping_neg();
                }
            }
        }
        Bits(std::hint::black_box(reach).map(|[a, b, c, d]| a | b | c | d))
    }

    #[inline(always)]
    fn shared(group: &[Lanes; W], points: Bits<W>) -> Lanes {
        let mut shared = [0; LANES];
        for (lanes, limb) in group.iter().zip(points.0) {
            for lane in 0..LANES {
                shared[lane] |= lanes[lane] & limb;
            }
        }
        shared
    }

    /// Puts into `rows` the candidates that meet `points`, or else those that are clear of them.
    #[inline(always)]
    pub fn select(&self, points: Bits<W>, meeting: bool, rows: &mut Vec<u32>) {
        rows.clear();
        for (number, groups) in self.groups().chunks(64 / LANES).enumerate() {
            let mut found = 0u64;
            for (place, group) in groups.iter().enumerate() {
                let shared = Self::shared(group, points);
                let bits =
                    (0..LANES).fold(0, |bits, lane| bits | u64::from(shared[lane] == 0) << lane);
                found |= bits << (LANES * place);
            }
            let in_use = u64::MAX >> (64 * (number + 1)).saturating_sub(self.len);
            let found = Bits([if meeting { !found } else { found } & in_use]);
            rows.extend(found.iter().map(|bit| (64 * number + bit) as u32));
        }
    }

    /// Counts in nibbles, then in bytes, and only then in whole numbers.
    #[inline(always)]
    pub fn count_points(&self) -> PointCounts<W> {
        const NIBBLE_RUN: usize = 15;
        const BYTE_RUN: usize = 255 / LANES / NIBBLE_RUN * NIBBLE_RUN;
        let mut counts = [[0; 64]; W];
        for (limb, counts) in counts.iter_mut().enumerate() {
            for run in self.groups().chunks(BYTE_RUN) {
                let mut bytes = [[0u64; LANES]; 8];
                for run in run.chunks(NIBBLE_RUN) {
                    let mut nibbles = [[0u64; LANES]; 4];
                    for group in run {
                        for (shift, sums) in nibbles.iter_mut().enumerate() {
                            for lane in 0..LANES {
                                sums[lane] = sums[lane].wrapping_add(
                                    group[limb][lane] >> shift & 0x1111_1111_1111_1111,
                                );
                            }
                        }
                    }
                    let nibbles = std::hint::black_box(nibbles);
                    for (shift, sums) in bytes.iter_mut().enumerate() {
                        for lane in 0..LANES {
                            sums[lane] = sums[lane].wrapping_add(
                                nibbles[shift % 4][lane] >> (shift / 4 * 4) & 0x0f0f_0f0f_0f0f_0f0f,
                            );
                        }
                    }
                }
                let totals =
                    bytes.map(|lanes| lanes.into_iter().fold(0, u64::wrapping_add).to_le_bytes());
                for (count, &total) in
                    counts.iter_mut().zip(std::hint::black_box(totals).as_flattened())
                {
                    *count += u32::from(total);
                }
            }
        }
        PointCounts(counts)
    }
}
