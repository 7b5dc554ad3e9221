//! A case in plain words: which colorings it asks for.

use crate::report::counted;
use qcolor_common::case::{Case, FixedCode, Symmetry};
use qcolor_common::code::distribution;
use qcolor_common::group::whole::is_prime;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;

/// What follows "a coloring has" in a sentence that is true just of the colorings of the case.
pub(super) fn demands(case: &Case) -> String {
    let sizes = match case.colors() {
        Some(colors) => format!("exactly {colors} colors"),
        None => format!("codes of the sizes {}", distribution(&case.sizes)),
    };
    let code = match &case.fixed {
        FixedCode::None => None,
        FixedCode::Given(code) => {
            Some(format!("the code of size {} that the job gives", code.size()))
        }
        FixedCode::EveryClass { size, except: None } => Some(format!("a code of size {size}")),
        FixedCode::EveryClass { size, except: Some(_) } => {
            Some(format!("a code of size {size} outside the class that the job leaves out"))
        }
    };
    match (group(case), code) {
        (Some(group), Some(code)) => format!("{sizes} and, fixing {code} among them, {group}"),
        (Some(group), None) => format!("{sizes} and {group}"),
        (None, Some(code)) => format!("{sizes}, with {code} among them"),
        (None, None) => sizes,
    }
}

/// `None` if the case assumes no symmetry.
fn group(case: &Case) -> Option<String> {
    let orders = case.symmetry.orders();
    if orders.contains(&1) {
        return None;
    }
    let Symmetry::Generators(generators) = &case.symmetry else {
        let orders: Vec<String> = orders.iter().map(usize::to_string).collect();
        return Some(format!("a group of symmetries of order {}", orders.join(" or ")));
    };
    let notation: Vec<String> = generators.iter().map(|h| h.notation(case.length)).collect();
    // A conjugate of the group need not fix a code that is given by its words.
    let is_up_to_conjugacy = !matches!(case.fixed, FixedCode::Given(_));
    Some(match &generators[..] {
        [generator] if is_up_to_conjugacy && is_prime(generator.order()) => {
            let (order, action) = (generator.order(), action(generator, case.length));
            format!("a symmetry of order {order} conjugate to {}, which {action}", notation[0])
        }
        _ if is_up_to_conjugacy => {
            format!("a group of symmetries conjugate to ⟨{}⟩", notation.join(", "))
        }
        _ => format!("the group of symmetries ⟨{}⟩", notation.join(", ")),
    })
}

/// What an isometry of prime order does to the coordinates.
fn action(isometry: &Isometry, length: Length) -> String {
    if isometry.order() == 2 {
        let (swaps, flips) = swaps_and_flips(isometry, length);
        let swaps = counted(swaps, "pair", "pairs");
        format!("swaps {swaps} of coordinates and flips {flips} of the others")
    } else {
        let cycles = counted(isometry.cycles().len(), "cycle", "cycles");
        format!("moves coordinates in {cycles} of length {}", isometry.order())
    }
}

/// The pairs of coordinates that an involution swaps, and the other coordinates that it flips. At an
/// odd length they determine its conjugacy class.
pub(super) fn swaps_and_flips(involution: &Isometry, length: Length) -> (usize, usize) {
    let fixed = || (0..length.get()).filter(|&i| involution.target(i) == i);
    let flipped = fixed().filter(|i| involution.shift() >> i & 1 == 1).count();
    ((length.get() - fixed().count()) / 2, flipped)
}
