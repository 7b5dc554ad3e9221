//! Times and large numbers, as people read them.

use qcolor_jobs::report::grouped;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
pub const DAY: f64 = 24.0 * HOUR;
const YEAR: f64 = 365.25 * DAY;

/// A time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.0995 => format!("{:.0} ms", seconds * 1e3),
        _ if seconds < 2.0 * MINUTE => format!("{seconds:.1} s"),
        _ if seconds < 2.0 * HOUR => format!("{:.1} min", seconds / MINUTE),
        _ if seconds < 2.0 * DAY => format!("{:.1} hours", seconds / HOUR),
        _ if seconds < 1000.0 * DAY => format!("{:.1} days", seconds / DAY),
        _ => format!("{} years", rough_number(seconds / YEAR)),
    }
}

/// A number from 1 up that is only a guess: `113`, `4,200`, `37 million`, or `10^21`.
pub fn rough_number(number: f64) -> String {
    if number < 1000.0 {
        return grouped(number.round());
    }
    let rounded: f64 = format!("{number:.1e}").parse().unwrap_or(number);
    match rounded {
        ..1e6 => grouped(rounded),
        ..1e9 => format!("{} million", rounded / 1e6),
        ..1e12 => format!("{} billion", rounded / 1e9),
        ..1e15 => format!("{} trillion", rounded / 1e12),
        _ => format!("10^{:.0}", rounded.log10()),
    }
}

/// The same for a time that is only a guess, in whole seconds and minutes.
pub fn rough_duration(seconds: u64) -> String {
    match seconds as f64 {
        seconds if seconds < 2.0 * MINUTE => format!("{seconds} s"),
        seconds if seconds < 2.0 * HOUR => format!("{:.0} min", seconds / MINUTE),
        seconds => duration(seconds),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_numbers_are_written_as_people_write_them() {
        let written = [113.2, 4249.0, 999_999.0, 37_151_289.0, 1.26e9, 2e21].map(rough_number);
        assert_eq!(written, ["113", "4,200", "1 million", "37 million", "1.3 billion", "10^21"]);
        assert_eq!(duration(37_151_289.0 * YEAR), "37 million years");
    }
}
