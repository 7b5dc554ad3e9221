//! The *candidates* of a pair are the sets of points that an orbit of large codes can cover.
//!
//! `orbits` lists those orbits for H, and this file keeps the ones that are disjoint from C. `holes`
//! finds the cliques that a candidate misses. `rows` holds a candidate as the search carries it.

pub(crate) mod holes;
pub(crate) mod orbits;
pub(crate) mod rows;

use super::filtering::list::PointList;
use super::order::MAX_STORED_HOLES;
use super::problem::{Problem, points::WordCounter};
use crate::support::error::UnitError;
use crate::support::rules::{Rule, Rules};
use crate::support::simd::Simd;
use crate::support::words::MAX_WORDS;
use holes::{HoleFinder, Planes};
use orbits::{CodeId, Orbits};
use qcolor_common::bits::Bits;
use qcolor_common::case::MAX_CANDIDATES;
use rows::Row;
use std::ops::Range;

/// This many binary searches or copies go on together, so that their reads from memory overlap.
const ABREAST: usize = 16;

/// The short orbits come first and the long ones after them, and both parts are sorted by their
/// points. Orbits with the same points are one candidate, since they prune alike.
pub(crate) struct Candidates<const W: usize, const P: usize> {
    pub list: PointList<W>,
    /// The number of short orbits at the start of the list.
    pub short_orbits: usize,
    /// For each number of words, the *length* of an orbit with that many, which is its number of codes.
    length_by_words: Vec<u8>,
    /// The lengths that occur, in ascending order.
    pub distinct_lengths: Vec<usize>,
    pub max_lengths: MaxLengths,
    pub counter: WordCounter<W>,
    pub hole_finder: HoleFinder<W>,
    /// The holes of each candidate. It is empty if there are more than [`MAX_STORED_HOLES`].
    pub holes: Vec<Planes<W, P>>,
    /// One code from each orbit. Those of each candidate begin at its entry in `leader_starts`.
    leaders: Vec<CodeId>,
    leader_starts: Vec<u32>,
}

/// The most codes in a short candidate, and the number in a long one, which is |H|.
#[derive(Clone, Copy)]
pub(crate) struct MaxLengths {
    pub short: usize,
    pub long: usize,
}

/// The points of an orbit, and one of its codes.
type Union<const W: usize> = (Bits<W>, CodeId);

impl<const W: usize, const P: usize> Candidates<W, P> {
    pub fn none(problem: &Problem, rules: Rules) -> Self {
        let allowed_holes = problem.allowed_holes().filter(|_| rules.has(Rule::Holes));
        // No orbit has more than |H| codes, so the entries that do not fit are never read.
        let length = |words| u8::try_from(words / problem.sizes.large).unwrap_or(u8::MAX);
        Self {
            list: PointList::default(),
            short_orbits: 0,
            length_by_words: (0..=MAX_WORDS).map(length).collect(),
            distinct_lengths: Vec::new(),
            max_lengths: MaxLengths { short: 0, long: problem.group.order() },
            counter: WordCounter::new(&problem.points),
            hole_finder: HoleFinder::new(&problem.points, allowed_holes),
            holes: Vec::new(),
            leaders: Vec::new(),
            leader_starts: vec![0],
        }
    }

    /// Adds the orbits of at most `max_length` codes that are disjoint from C.
    #[inline(always)]
    pub fn add(
        &mut self,
        problem: &Problem,
        orbits: &Orbits,
        max_length: usize,
    ) -> Result<(), UnitError> {
        let [short, mut long] = self.unions(problem, orbits)?;
        if problem.group.order() > max_length {
            long.clear();
        }
        let count = short.len() + long.len();
        let stores_holes = count <= MAX_STORED_HOLES;
        self.list.reserve(count);
        self.leaders.reserve_exact(count);
        self.leader_starts.reserve_exact(count);
        self.holes.reserve_exact(if stores_holes { count } else { 0 });

        let mut lengths_seen = Bits::<4>::EMPTY;
        for mut unions in [short, long] {
            self.short_orbits = self.list.len();
            unions.sort_unstable();
            for same_union in unions.chunk_by(|a, b| a.0 == b.0) {
                let points = same_union[0].0;
                let length = self.length(points);
                debug_assert_eq!(self.counter.words_in(points), length * problem.sizes.large);
                debug_assert!(problem.group.order().is_multiple_of(length));
                if length > max_length {
                    continue;
                }
                if stores_holes {
                    let planes = self.hole_finder.planes(points, length);
                    if !self.hole_finder.start.allows(&planes) {
                        continue;
                    }
                    self.holes.push(planes);
                }
                lengths_seen.insert(length);
                self.list.push(points);
                self.leaders.extend(same_union.iter().map(|&(_, leader)| leader));
                self.leader_starts.push(self.leaders.len() as u32);
            }
        }
        self.distinct_lengths = lengths_seen.iter().collect();
        let short_lengths = lengths_seen.iter().filter(|&length| length < self.max_lengths.long);
        self.max_lengths.short = short_lengths.last().unwrap_or(0);
        Ok(())
    }

    /// Lists the short orbits that are disjoint from C, and then the long ones.
    #[inline(always)]
    fn unions(&self, problem: &Problem, orbits: &Orbits) -> Result<[Vec<Union<W>>; 2], UnitError> {
        let clear = orbits.clear_of(problem.placed.codes());
        let count: usize = clear.iter().map(|(_, translations)| translations.len()).sum();
        if count > MAX_CANDIDATES {
            return Err(UnitError::TooManyCandidates { count, limit: MAX_CANDIDATES });
        }
        let mut point_of = [Bits::<W>::EMPTY; MAX_WORDS];
        for (bit, point) in point_of.iter_mut().zip(&problem.points.of_word) {
            *bit = point.iter().map(|&point| usize::from(point)).collect();
        }
        let long_words = problem.sizes.large * problem.group.order();
        let (mut short, mut long) = (Vec::new(), Vec::with_capacity(count));
        for (shape, translations) in clear {
            let words = orbits.shapes.words(shape as usize);
            for t in translations.iter() {
                let mut points = Bits::EMPTY;
                // A sum of two indices is an index. The remainder only spares a check of the bounds.
                for &word in words {
                    points |= point_of[(usize::from(word) ^ t) % MAX_WORDS];
                }
                let is_long = self.counter.words_in(points) == long_words;
                let unions = if is_long { &mut long } else { &mut short };
                unions.push((points, CodeId::new(shape as usize, t)));
            }
        }
        Ok([short, long])
    }

    /// The number of codes in an orbit with these points.
    #[inline(always)]
    pub fn length(&self, points: Bits<W>) -> usize {
        match self.distinct_lengths[..] {
            [only] => only,
            _ => self.length_by_words[self.counter.words_in(points)].into(),
        }
    }

    /// Whether an orbit with these points has fewer than |H| codes.
    #[inline(always)]
    pub fn is_short(&self, points: Bits<W>) -> bool {
        self.length(points) < self.max_lengths.long
    }

    #[inline(always)]
    pub fn row(&self, place: usize) -> Row<W, P> {
        let points = self.list.points(place);
        let holes = match self.holes.get(place) {
            Some(&holes) => holes,
            None => self.hole_finder.planes(points, self.length(points)),
        };
        Row { points, holes }
    }

    /// Fills `rows` with the candidates at these places.
    #[inline(always)]
    pub fn copy(&self, simd: impl Simd, places: &[u32], rows: &mut [Row<W, P>]) {
        for (number, (row, &place)) in rows.iter_mut().zip(places).enumerate() {
            if let Some(&later) = places.get(number + ABREAST) {
                self.list.prefetch(simd, later as usize);
                self.holes.get(later as usize).inspect(|holes| simd.prefetch(*holes));
            }
            *row = self.row(place as usize);
        }
    }

    /// Goes through these sets of points in order, and visits the place of each that is a candidate.
    #[inline(always)]
    pub fn find_each(&self, simd: impl Simd, unions: &[Bits<W>], mut visit: impl FnMut(usize)) {
        for unions in unions.chunks(ABREAST) {
            let short = self.last_not_above(simd, unions, 0..self.short_orbits);
            let long = self.last_not_above(simd, unions, self.short_orbits..self.list.len());
            for (lane, &union) in unions.iter().enumerate() {
                let is_it =
                    |&place: &usize| place < self.list.len() && self.list.points(place) == union;
                [short[lane], long[lane]].into_iter().find(is_it).into_iter().for_each(&mut visit);
            }
        }
    }

    /// For each set, finds the last place in a sorted range whose points are not above it.
    #[inline(always)]
    fn last_not_above(
        &self,
        simd: impl Simd,
        unions: &[Bits<W>],
        range: Range<usize>,
    ) -> [usize; ABREAST] {
        let (mut places, mut width) = ([range.start; ABREAST], range.len());
        while width > 1 {
            let half = width / 2;
            width -= half;
            for (place, union) in places.iter_mut().zip(unions) {
                let is_past = is_above(self.list.points(*place + half), *union);
                *place = std::hint::select_unpredictable(is_past, *place, *place + half);
                self.list.prefetch(simd, *place + width / 2);
            }
        }
        places
    }

    /// One code from each orbit whose union is this candidate.
    pub fn leaders(&self, place: usize) -> &[CodeId] {
        &self.leaders[self.leader_starts[place] as usize..self.leader_starts[place + 1] as usize]
    }

    pub fn bytes(&self) -> usize {
        let per_candidate = size_of::<Bits<W>>() + size_of::<u32>();
        self.list.len() * per_candidate
            + size_of_val(&self.holes[..])
            + size_of_val(&self.leaders[..])
    }
}

/// Computes `a > b` without a branch.
#[inline(always)]
fn is_above<const W: usize>(a: Bits<W>, b: Bits<W>) -> bool {
    let mut is_above = false;
    for limb in (0..W).rev() {
        is_above = (a.0[limb] > b.0[limb]) | ((a.0[limb] == b.0[limb]) & is_above);
    }
    is_above
}
