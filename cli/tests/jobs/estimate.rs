use crate::support::{json_of, qcolor};

/// How near the estimate comes is measured by a benchmark.
#[test]
fn an_estimate_lies_within_its_interval() {
    let estimate =
        json_of(qcolor().args(["estimate", "4x19+9x20-odd", "--seconds", "1", "--json"]));
    let [low, seconds, high] =
        ["low", "cpu_seconds", "high"].map(|key| estimate[key].as_f64().unwrap());
    assert!(0.0 < low && low < seconds && seconds < high, "{estimate}");
    assert_eq!(estimate["workers_for_one_day"], 1);
}
