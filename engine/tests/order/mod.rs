//! Holds the search order to its version.
//!
//! A stored unit is a path of child numbers, and a stored audit is the number of a poll. If the order
//! of a search changes and `SEARCH_ORDER_VERSION` does not, a resumed job skips or repeats work. So
//! the folder for each version keeps a digest of what sample units do, and is never written twice.

use qcolor_common::work::{SEARCH_ORDER_VERSION, Unit};
use qcolor_engine::Engine;
use sha2::{Digest, Sha256};
use std::collections::VecDeque;
use std::path::Path;

/// How many parts of a unit are run.
const RUNS: usize = 12;

/// The encoded outcomes of some parts of a unit, each stopped at the same poll. They hold the
/// checksum of the course of the search, and the paths and shares of what is left.
pub fn course(engine: &Engine, unit: impl Into<Unit>, last_poll: u64) -> Vec<u8> {
    let (mut waiting, mut bytes) = (VecDeque::from([unit.into()]), Vec::new());
    for run in 0..RUNS {
        // The first remainders lie deep in the tree, and the last ones at its top.
        let next = if run % 2 == 0 { waiting.pop_front() } else { waiting.pop_back() };
        let Some(part) = next else { break };
        let outcome = engine.run(&part, &mut |poll| poll == last_poll).unwrap();
        bytes.extend(postcard::to_stdvec(&outcome).unwrap());
        waiting.extend(outcome.remaining.into_iter().map(|remainder| remainder.unit));
    }
    bytes
}

/// Compares some bytes with the digest that this version of the order has under `name`.
#[track_caller]
pub fn assert_pinned(name: &str, bytes: impl IntoIterator<Item = u8>) {
    let digest = format!("{:x}\n", Sha256::digest(Vec::from_iter(bytes)));
    let folder = format!("{}/tests/order/{SEARCH_ORDER_VERSION}", env!("CARGO_MANIFEST_DIR"));
    let file = Path::new(&folder).join(name);
    if !file.exists() && std::env::var_os("QCOLOR_PIN_ORDER").is_some() {
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(&file, &digest).unwrap();
    }
    let Ok(pinned) = std::fs::read_to_string(&file) else {
        panic!("{name} has no digest in {folder}: run this test once with QCOLOR_PIN_ORDER=1")
    };
    assert!(
        pinned.trim() == digest.trim(),
        "the search order has changed for {name}: undo the change, or raise SEARCH_ORDER_VERSION"
    );
}
