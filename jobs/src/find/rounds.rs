//! Chooses the tasks of a round from the results of the rounds before it.
//!
//! Nothing here depends on a clock or on the workers, so a seed gives one endless list of tasks.

use super::bounds::known::Way;
use super::history::{FinishedTask, tries};
use super::pool::{Pool, Use};
use super::strategy::Approach;
use super::syndrome_pool::SyndromePool;
use fastrand::Rng;
use qcolor_common::work::find::{FindUnit, Step};

const MIN_TRIES: usize = 6;

/// A round has one try for so many before it. That bounds the work wasted after a success, and
/// still lets a long search fill a cluster.
const TRIES_BEFORE_EACH: usize = 8;

/// Past this a round has longer tasks, which keeps the job directory small.
const MAX_TASKS: usize = 256;

/// How the tasks divide among the steps.
const GROW_SAMPLE_SHARE: usize = 3;
const GROW_SHARE: usize = 6;
const GROW_FULLEST_SHARE: usize = 6;
const REDRAW_SHARE: usize = 21;
const RELAX_SHARE: usize = 4;

type Choice = fn(&mut Pool, &mut Rng) -> Option<Step>;

/// What the tasks so far have found for one approach.
enum Starts<'a> {
    Words(Pool<'a>),
    Translates(SyndromePool<'a>, usize),
    Syndromes(SyndromePool<'a>),
}

impl<'a> Starts<'a> {
    fn new(&Approach { problem, way }: &Approach, tasks: &[FinishedTask<'a>]) -> Self {
        match way {
            Way::OnWords => Self::Words(Pool::new(problem, tasks)),
            Way::ByTranslates(length) => {
                Self::Translates(SyndromePool::new(problem, tasks), length)
            }
            Way::OnSyndromes => Self::Syndromes(SyndromePool::new(problem, tasks)),
        }
    }

    fn step(&mut self, tasks_before: usize, random: &mut Rng) -> Step {
        match self {
            Self::Words(_) if tasks_before == 0 => Step::FirstFit,
            Self::Words(pool) => choose_step(pool, tasks_before, random).unwrap_or(Step::Sample),
            Self::Translates(pool, length) => pool.translate(*length, random),
            Self::Syndromes(pool) => pool.any_step(random),
        }
    }
}

/// The tasks that follow some finished ones, up to the end of a round. They take the approaches in
/// turn.
pub(super) fn next_tasks(
    approaches: &[Approach],
    seed: u64,
    finished: &[FinishedTask],
) -> Vec<FindUnit> {
    // The first round is one try. A limit on the time may have cut the last round short.
    let (mut start, (mut tasks, mut tries_each)) = (0, (1, 1));
    while start + tasks <= finished.len() {
        start += tasks;
        (tasks, tries_each) = round_size(tries(&finished[..start]));
    }
    let mut random = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ start as u64);
    let mut starts: Vec<Starts> =
        approaches.iter().map(|approach| Starts::new(approach, &finished[..start])).collect();
    let units = (start..start + tasks).map(|number| {
        let turn = number % approaches.len();
        let step = starts[turn].step(start, &mut random);
        let seed = if start == 0 { seed } else { random.u64(..) };
        FindUnit { problem: approaches[turn].problem, step, seed, tries: 0..tries_each }
    });
    units.collect::<Vec<_>>().split_off(finished.len() - start)
}

/// The number of tasks, and the tries of each.
fn round_size(tries_before: usize) -> (usize, u32) {
    let tries = MIN_TRIES.max(tries_before / TRIES_BEFORE_EACH);
    let tries_each = tries.div_ceil(MAX_TASKS);
    (tries / tries_each, u32::try_from(tries_each).unwrap_or(u32::MAX))
}

/// `None` for a new sample: often at first, and whenever there is nothing to start from.
fn choose_step(pool: &mut Pool, tasks_before: usize, random: &mut Rng) -> Option<Step> {
    if random.usize(..tasks_before) < MIN_TRIES {
        return None;
    }
    let choices: [(usize, Choice); 5] = [
        (REDRAW_SHARE, |pool, random| pool.promising(Use::Redraw, random).map(Step::Redraw)),
        (GROW_SHARE, |pool, random| pool.promising(Use::Grow, random).map(Step::Grow)),
        (GROW_FULLEST_SHARE, |pool, random| pool.nearly_complete(random).map(Step::Grow)),
        (GROW_SAMPLE_SHARE, |pool, random| pool.sample(random).map(Step::Grow)),
        (RELAX_SHARE, |pool, random| pool.nearly_complete(random).map(Step::Relax)),
    ];
    let lots = choices.iter().flat_map(|&(share, choice)| std::iter::repeat_n(choice, share));
    let step = random.choice(lots.collect::<Vec<_>>())?(pool, random);
    step.or_else(|| pool.sample(random).map(Step::Grow))
}
