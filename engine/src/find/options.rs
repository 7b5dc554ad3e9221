//! The ways to color an orbit of vertices, once the group's action on the colors is chosen.
//!
//! An *option* gives the first vertex x of an orbit a color c, and so gives g·x the color g·c. Two
//! options *clash* if together they give two neighbors one color. A set of options from different
//! orbits with no clash is a partial coloring that the group preserves.

use super::group::{Element, IDENTITY, Subset};
use super::orbits::{Orbits, Place};
use super::space::Space;
use crate::support::lists::retain;
use qcolor_common::work::find::{MAX_GROUP_ORDER, Vertex};
use std::ops::Range;

/// An option, by its place in [`Options`].
pub(super) type OptionId = u32;

pub(super) const NO_OPTION: OptionId = OptionId::MAX;

/// The lists of clashes are dropped when they have this many entries, and made again on demand.
const MAX_CLASHES_KEPT: usize = 1 << 22;

/// An orbit of codes under a group, given by one of them. It takes as many colors as the index of
/// the stabilizer, even while the code is empty.
#[derive(Clone)]
pub(super) struct CodeOrbit {
    pub stabilizer: Subset,
    pub code: Vec<Vertex>,
}

impl CodeOrbit {
    pub fn empty(stabilizer: Subset) -> Self {
        Self { stabilizer, code: Vec::new() }
    }
}

/// A color: the image of the given code of a [`CodeOrbit`] under an element.
#[derive(Clone, Copy)]
struct Color {
    code_orbit: usize,
    leader: Element,
}

pub(super) struct Options<'a, G: Space> {
    pub orbits: &'a Orbits<G>,
    differences: &'a [Vertex],
    colors: Vec<Color>,
    /// For each color c, the color g⁻¹·c for each element g.
    preimages: Vec<[u16; MAX_GROUP_ORDER]>,
    /// For each orbit, its option with each color.
    ids: Vec<OptionId>,
    /// The orbit and the color of each option.
    meanings: Vec<(u16, u16)>,
    /// The first option of each orbit, and then their number.
    starts: Vec<OptionId>,
    /// For each option, where its clashes stand in `clashes`, once they have been listed.
    clash_lists: Vec<Option<Range<u32>>>,
    clashes: Vec<OptionId>,
    /// For each option, the number of the last list of clashes that has met it, counted from 1.
    last_list: Vec<u32>,
    lists: u32,
    /// Roughly the nanoseconds spent on searching these options.
    pub work: u64,
}

impl<'a, G: Space> Options<'a, G> {
    /// Lists the options of the orbits of vertices that `taken` does not mark.
    pub fn new(
        orbits: &'a Orbits<G>,
        differences: &'a [Vertex],
        codes: &[CodeOrbit],
        taken: &[bool],
    ) -> Self {
        let group = &orbits.group;
        let (mut colors, mut preimages, mut stabilizers) = (Vec::new(), Vec::new(), Vec::new());
        for (code_orbit, CodeOrbit { stabilizer, .. }) in codes.iter().enumerate() {
            let (leaders, coset_of) = group.cosets(stabilizer);
            let first_color = colors.len() as u16;
            for leader in leaders {
                colors.push(Color { code_orbit, leader });
                stabilizers.push(group.conjugate(stabilizer, leader));
                let mut row = [0; MAX_GROUP_ORDER];
                for (g, preimage) in row[..group.order()].iter_mut().enumerate() {
                    let moved = group.product(group.inverse(g as Element), leader);
                    *preimage = first_color + u16::from(coset_of[usize::from(moved)]);
                }
                preimages.push(row);
            }
        }

        assert!(colors.len().max(orbits.list.len()) <= 1 << u16::BITS, "each is kept in 16 bits");
        let mut ids = vec![NO_OPTION; orbits.list.len() * colors.len()];
        let mut meanings = Vec::with_capacity(ids.len());
        let mut starts = Vec::with_capacity(orbits.list.len() + 1);
        starts.push(0);
        for (number, orbit) in orbits.list.iter().enumerate() {
            if taken.get(number) != Some(&true) {
                for (color, stabilizer) in stabilizers.iter().enumerate() {
                    if orbit.fits(stabilizer) {
                        ids[number * colors.len() + color] = meanings.len() as OptionId;
                        meanings.push((number as u16, color as u16));
                    }
                }
            }
            starts.push(meanings.len() as OptionId);
        }
        Self {
            orbits,
            differences,
            colors,
            preimages,
            ids,
            starts,
            clash_lists: vec![None; meanings.len()],
            clashes: Vec::new(),
            last_list: vec![0; meanings.len()],
            lists: 0,
            work: 0,
            meanings,
        }
    }

    pub fn len(&self) -> usize {
        self.meanings.len()
    }

    #[inline(always)]
    pub fn orbit_of(&self, option: OptionId) -> usize {
        self.meanings[option as usize].0.into()
    }

    #[inline(always)]
    pub fn of_orbit(&self, orbit: usize) -> Range<usize> {
        self.starts[orbit] as usize..self.starts[orbit + 1] as usize
    }

    /// Counts the vertices in orbits that have an option. No partial coloring covers more.
    pub fn coverable(&self) -> usize {
        let orbits = self.orbits.list.iter().enumerate();
        let with_options = orbits.filter(|(number, _)| !self.of_orbit(*number).is_empty());
        with_options.map(|(_, orbit)| usize::from(orbit.size)).sum()
    }

    /// Returns the option that gives a vertex a color, or [`NO_OPTION`] if there is none.
    #[inline(always)]
    fn coloring(&self, vertex: Vertex, color: usize) -> OptionId {
        let Place { orbit, element } = self.orbits.place(vertex);
        let color = self.preimages[color][usize::from(element)];
        self.ids[usize::from(orbit) * self.colors.len() + usize::from(color)]
    }

    /// Returns the options of other orbits that clash with one, each once. A short search meets only
    /// a few of the options, so each list is made when it is first wanted.
    #[inline(always)]
    pub fn clashes(&mut self, option: OptionId) -> &[OptionId] {
        let known = self.clash_lists[option as usize].clone();
        let list = known.unwrap_or_else(|| self.list_clashes(option));
        self.work += 30 + 3 * list.len() as u64 / 2;
        &self.clashes[list.start as usize..list.end as usize]
    }

    #[inline(never)]
    fn list_clashes(&mut self, option: OptionId) -> Range<u32> {
        if self.clashes.len() >= MAX_CLASHES_KEPT {
            self.clashes.clear();
            self.clash_lists.fill(None);
        }
        let (orbit, color) = self.meanings[option as usize];
        let vertex = self.orbits.list[usize::from(orbit)].first;
        self.lists += 1;
        let (siblings, this_list) = (self.of_orbit(orbit.into()), self.lists);
        self.last_list[siblings].fill(this_list);

        let start = self.clashes.len();
        let (places, ids, colors) = (self.orbits.places(), &self.ids[..], self.colors.len());
        let preimages = &self.preimages[usize::from(color)];
        self.clashes.resize(start + self.differences.len(), NO_OPTION);
        // These loops drop what is no option, and then the repeats. They have no branch, since it
        // would be mispredicted half of the time.
        let (list, last_list) = (&mut self.clashes[start..], &mut self.last_list[..]);
        let mut valid = 0;
        for difference in self.differences {
            let Place { orbit, element } = places[usize::from(vertex ^ difference)];
            let clash =
                ids[usize::from(orbit) * colors + usize::from(preimages[usize::from(element)])];
            list[valid] = clash;
            valid += usize::from(clash != NO_OPTION);
        }
        let is_new = |&clash: &OptionId| {
            std::mem::replace(&mut last_list[clash as usize], this_list) != this_list
        };
        let kept = retain(&mut list[..valid], is_new).len();
        let end = start + kept;
        self.clashes.truncate(end);
        self.work += 60 + 3 * self.differences.len() as u64;
        self.clash_lists[option as usize] = Some(start as u32..end as u32);
        start as u32..end as u32
    }

    /// Returns the options that give the vertices of these codes their colors. Some are repeated.
    pub fn encode(&self, codes: &[CodeOrbit]) -> Vec<OptionId> {
        let given = self.colors.iter().enumerate().filter(|(_, color)| color.leader == IDENTITY);
        let options = given.flat_map(|(number, color)| {
            codes[color.code_orbit].code.iter().map(move |&vertex| self.coloring(vertex, number))
        });
        options.filter(|&option| option != NO_OPTION).collect()
    }

    /// Replaces the codes by those that some options make.
    pub fn decode(&self, chosen: impl Iterator<Item = OptionId>, codes: &mut [CodeOrbit]) {
        let orbits = self.orbits;
        codes.iter_mut().for_each(|orbit| orbit.code.clear());
        for (orbit, color) in chosen.map(|option| self.meanings[option as usize]) {
            let Color { code_orbit, leader } = self.colors[usize::from(color)];
            let first = orbits.list[usize::from(orbit)].first;
            let vertex = orbits.image(orbits.group.inverse(leader), first);
            codes[code_orbit].code.push(vertex);
        }
        for CodeOrbit { stabilizer, code } in codes {
            *code = orbits.closure(stabilizer, code);
        }
    }
}
