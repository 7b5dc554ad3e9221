//! Measures the column filter against the fastest that this machine reads its first-level cache.

use super::batch::Batch;
use super::columns::{BLOCK, Columns, Line};
use crate::packing::candidates::rows::Row;
use crate::support::backend::Backend;
use crate::support::rules::Rules;
use crate::support::simd::{Lanes, Simd, vectorized, with_simd};
use qcolor_common::bits::Bits;
use std::hint::black_box;
use std::time::Instant;

/// The list below a root of the slowest pair has about this many rows.
const CANDIDATES: usize = 48 * BLOCK;

/// Each candidate of that pair holds this many points, and forbids about this many holes.
const POINTS: usize = 20;
const FORBIDDEN: usize = 12;

const ROUNDS: usize = 2_500;

/// How many bytes each of the two loops reads in a second.
pub struct FilterRates {
    pub filter: f64,
    pub bare_loads: f64,
}

pub fn filter_rates(backend: Backend) -> FilterRates {
    with_simd!(backend, simd => vectorized!(simd, || FilterRates { filter: filter_rate(simd), bare_loads: load_rate(simd) }))
}

/// The filter also reads out the survivors. With random points they are 2.5% of the list, about as
/// many as in a search.
#[inline(always)]
fn filter_rate(simd: impl Simd) -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    let mut draw =
        |count| -> Bits<2> { random.choose_multiple(0..128, count).into_iter().collect() };
    let row = |_| Row { points: draw(POINTS), holes: [Bits::EMPTY] };
    let rows: Vec<Row<2, 1>> = (0..CANDIDATES).map(row).collect();
    let (mut columns, mut batch) = (Columns::default(), Batch::default());
    columns.of_rows(simd, &rows, 1, Rules::ALL);
    for row in &rows[..Batch::<2>::size_for(CANDIDATES)] {
        batch.push(row.points, &[draw(FORBIDDEN)], CANDIDATES);
    }
    let start = Instant::now();
    for _ in 0..ROUNDS {
        black_box(&mut batch).filter(simd, &columns);
    }
    (ROUNDS * batch.lines() * size_of::<Line>()) as f64 / start.elapsed().as_secs_f64()
}

#[inline(always)]
fn load_rate<S: Simd>(simd: S) -> f64 {
    #[repr(align(64))]
    struct Cached([[Lanes; 8]; 64]);

    let (cached, rounds) = (Cached([[[1; 4]; 8]; 64]), 800 * ROUNDS);
    let mut unions = [simd.splat(0); 8];
    let start = Instant::now();
    for _ in 0..rounds {
        for row in &black_box(&cached).0 {
            for (union, lanes) in unions.iter_mut().zip(row) {
                *union = simd.or(*union, simd.load(*lanes));
            }
        }
    }
    let seconds = start.elapsed().as_secs_f64();
    black_box(unions);
    (rounds * size_of::<Cached>()) as f64 / seconds
}
