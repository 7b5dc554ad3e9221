//! What would make a job that is too long smaller.

use crate::colorings::Colorings;
use crate::job::Job;
use qcolor_common::case::{Case, FixedCode};

/// A sentence with the changes to its file that narrow a job, if its kind has any.
pub fn how_to_shrink(job: &Job) -> Option<String> {
    let cases = &job.as_kind::<Colorings>()?.cases;
    let any = |holds: fn(&Case) -> bool| cases.iter().any(holds);
    let changes = [
        (true, "prescribe a larger `group`"),
        (any(|case| case.fixed == FixedCode::None), "add a `fixed_code`"),
        (
            any(|case| matches!(case.fixed, FixedCode::EveryClass { .. })),
            "give the fixed code by its `words`",
        ),
        (any(|case| case.colors().is_some()), "give `sizes` in place of `colors`"),
        (true, "ask for more codes of the largest size"),
    ];
    let changes: Vec<&str> = changes.iter().filter(|(fits, _)| *fits).map(|it| it.1).collect();
    let (last, others) = changes.split_last()?;
    Some(format!("To make it smaller, {}, or {last}.", others.join(", ")))
}
