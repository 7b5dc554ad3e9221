//! The kinds of H-orbits of small codes. There is one kind for each stabilizer that a code can have.

use super::points::{PointSet, Points};
use crate::support::words::index_map;
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::{Word, distance};

/// One code of an orbit.
pub(crate) struct Member {
    /// The points whose first words it can hold. Its stabilizer must keep such a word at distance 4
    /// or more from its images, and whatever fixes the word must fix the code.
    pub usable: PointSet,
    /// For each element of H, the member that it takes this one to.
    pub images: Vec<usize>,
}

pub(crate) struct SmallOrbit {
    /// The codes of the orbit. The first has the stabilizer that defines the kind.
    pub members: Vec<Member>,
    /// Each code is a union of orbits of its stabilizer. This divides their lengths, and so its size.
    pub size_step: usize,
    /// The points that some member can take.
    pub usable: PointSet,
}

#[derive(Default)]
pub(crate) struct SmallOrbits {
    pub kinds: Vec<SmallOrbit>,
    /// For each element of H, where it takes each word.
    pub word_maps: Vec<Vec<u16>>,
    /// For each point and each element of H, the points whose first words are adjacent to the image
    /// of this point's first word under that element.
    pub adjacent: Vec<PointSet>,
    /// For each point, the points that have a word adjacent to one of its words.
    pub neighbors: Vec<PointSet>,
}

impl SmallOrbits {
    /// Lists the kinds whose orbits have at most `max_codes` codes.
    pub fn new(points: &Points, group: &Group, max_codes: usize) -> Self {
        if max_codes == 0 {
            return Self::default();
        }
        let lengths = (1..=max_codes).filter(|codes| group.order().is_multiple_of(*codes));
        let classes = lengths.flat_map(|codes| group.subgroup_classes(group.order() / codes));
        let stabilizers = classes.flat_map(|class| group.conjugates_of(&class.representative));
        let kinds = stabilizers.map(|stabilizer| SmallOrbit::new(points, group, &stabilizer));
        let adjacent = adjacent(points, group);
        let union = |sets: &[PointSet]| sets.iter().fold(PointSet::EMPTY, |all, &set| all | set);
        Self {
            kinds: kinds.filter(|kind| !kind.usable.is_empty()).collect(),
            word_maps: group.elements().iter().map(|h| index_map(points.length, h)).collect(),
            neighbors: adjacent.chunks(group.order()).map(union).collect(),
            adjacent,
        }
    }
}

fn adjacent(points: &Points, group: &Group) -> Vec<PointSet> {
    let first_words: Vec<(usize, Word)> = points.first_words().collect();
    let mut adjacent = vec![PointSet::EMPTY; points.words.len() * group.order()];
    for &(point, word) in &first_words {
        for (place, h) in group.elements().iter().enumerate() {
            let image = h.apply(word);
            let near = first_words.iter().filter(|&&(_, other)| distance(image, other) == 2);
            adjacent[point * group.order() + place] = near.map(|&(other, _)| other).collect();
        }
    }
    adjacent
}

impl SmallOrbit {
    fn new(points: &Points, group: &Group, stabilizer: &Group) -> Self {
        let mut leaders: Vec<Isometry> = Vec::new();
        let coset_of = |leaders: &[Isometry], element: &Isometry| {
            leaders.iter().position(|leader| stabilizer.contains(&leader.inverse().after(element)))
        };
        for element in group.elements() {
            if coset_of(&leaders, element).is_none() {
                leaders.push(*element);
            }
        }
        let member = |(number, leader): (usize, &Isometry)| {
            let image = |h: &Isometry| coset_of(&leaders, &h.after(leader));
            let images = group.elements().iter().map(|h| image(h).expect("the cosets cover H"));
            Member::new(points, group, number, images.collect())
        };
        let members: Vec<Member> = leaders.iter().enumerate().map(member).collect();
        let usable = members.iter().fold(PointSet::EMPTY, |all, member| all | member.usable);

        // The members share the words of a point evenly.
        let shares = || usable.iter().map(|point| points.words[point].len() / members.len());
        let divides_all = |step: &usize| shares().all(|share| share.is_multiple_of(*step));
        let size_step = (1..=stabilizer.order()).rev().find(divides_all).unwrap_or(1);
        Self { members, size_step, usable }
    }
}

impl Member {
    fn new(points: &Points, group: &Group, number: usize, images: Vec<usize>) -> Self {
        let is_usable = |word: Word| {
            group.elements().iter().zip(&images).all(|(h, &image)| {
                match distance(word, h.apply(word)) {
                    0 => image == number,
                    2 => image != number,
                    _ => true,
                }
            })
        };
        let usable = points.first_words().filter(|&(_, word)| is_usable(word));
        Self { usable: usable.map(|(point, _)| point).collect(), images }
    }
}
