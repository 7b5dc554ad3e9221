//! Every way to split some words into codes, and the searches that need no more than that.

use crate::algorithm_1::{Orbit, Search, Words};
use qcolor_common::bits::Bits;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::{Code, Partition};
use qcolor_common::word::{Word, distance};
use std::collections::BTreeSet;

/// The partitions of at most 128 words into exactly `count` codes.
pub fn partitions_of(words: &[Word], count: usize) -> Vec<Vec<Code>> {
    let near = |&word: &Word| (0..words.len()).filter(|&o| distance(word, words[o]) < 4).collect();
    let near: Vec<Places> = words.iter().map(near).collect();
    let (all, mut found) = (Places::below(words.len()), Vec::new());
    color(&near, all, &mut vec![(Places::EMPTY, all); count], &mut |codes| {
        let code = |(places, _): &(Places, _)| places.iter().map(|place| words[place]).collect();
        found.push(codes.iter().map(code).collect());
    });
    found
}

/// Some words, by their places in a list.
type Places = Bits<2>;

/// The words of a code, and the words that it may still take.
type Growing = (Places, Places);

/// Gives a word that the fewest codes can take to each of those codes in turn.
fn color(near: &[Places], left: Places, codes: &mut [Growing], found: &mut dyn FnMut(&[Growing])) {
    let used = codes.iter().filter(|(words, _)| !words.is_empty()).count();
    let options = |&word: &usize| codes.iter().filter(|(_, open)| open.contains(word)).count();
    let Some(word) = left.iter().min_by_key(options) else {
        return if used == codes.len() {
            found(codes)
        };
    };
    // The unused codes are all alike.
    for code in 0..codes.len().min(used + 1) {
        let (words, open) = codes[code];
        if open.contains(word) {
            let taken = Places::from_iter([word]);
            codes[code] = (words | taken, open & !near[word]);
            color(near, left & !taken, codes, found);
            codes[code] = (words, open);
        }
    }
}

/// The classes, besides its own, that result if exactly `count` codes of a partition are recolored.
pub fn recolorings(partition: &Partition, count: usize) -> BTreeSet<ColoringClass> {
    let (codes, mut classes) = (partition.codes(), BTreeSet::new());
    let count = count.min(codes.len());
    for chosen in (0..1u32 << codes.len()).filter(|set| set.count_ones() as usize == count) {
        let (inside, outside): (Vec<_>, Vec<_>) =
            codes.iter().enumerate().partition(|(number, _)| chosen >> number & 1 == 1);
        let words: Vec<Word> = inside.iter().flat_map(|(_, code)| code.words()).copied().collect();
        for mut new in partitions_of(&words, count) {
            new.extend(outside.iter().map(|&(_, code)| code.clone()));
            classes.insert(ColoringClass::of(&Partition::new(partition.length(), new)));
        }
    }
    classes.remove(&ColoringClass::of(partition));
    classes
}

/// The partitions into `colors` codes that hold the `kept` codes and that H preserves. No code may
/// have more than `greatest` words, and at most `max_small` of the new ones may have fewer.
///
/// It tries every set of disjoint orbits of the greatest codes, and splits the rest in every way.
pub fn completions(
    search: &Search,
    kept: &[Code],
    (colors, greatest): (usize, usize),
    max_small: usize,
) -> Vec<Partition> {
    let (free, mut found) = (search.outside(kept), Vec::new());
    let orbits = search.find_orbits(free, colors, greatest);
    let mut finish = |codes: &[Code], free: Words| {
        let Some(count) = colors.checked_sub(codes.len()) else { return };
        if count > max_small || free.len() > count * (greatest - 1) {
            return;
        }
        for small in partitions_of(Code::from_bits(search.length, &free).words(), count) {
            let are_small = small.iter().all(|code| code.size() < greatest);
            let partition = Partition::new(search.length, [codes, &small].concat());
            if are_small && search.group.iter().all(|h| partition.is_fixed_by(h)) {
                found.push(partition);
            }
        }
    };
    for_each_pack(&mut kept.to_vec(), free, &Vec::from_iter(&orbits), &mut finish);
    found
}

fn for_each_pack(
    codes: &mut Vec<Code>,
    free: Words,
    orbits: &[&Orbit],
    visit: &mut dyn FnMut(&[Code], Words),
) {
    visit(codes, free);
    for (place, orbit) in orbits.iter().enumerate() {
        let later = orbits[place + 1..].iter().copied();
        let disjoint: Vec<&Orbit> =
            later.filter(|other| !other.words.meets(&orbit.words)).collect();
        codes.extend_from_slice(&orbit.codes);
        for_each_pack(codes, free & !orbit.words, &disjoint, visit);
        codes.truncate(codes.len() - orbit.codes.len());
    }
}
