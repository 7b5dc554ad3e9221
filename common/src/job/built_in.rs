//! The job files embedded in the binary.

macro_rules! job_files {
    ($($name:literal,)*) => {
        /// Each built-in job's name and file.
        pub const BUILT_IN: &[(&str, &str)] =
            &[$(($name, include_str!(concat!("../../jobs/", $name, ".toml"))),)*];
    };
}

job_files! {
    "hamming",
    "16+12x20",
    "17+19+11x20",
    "2x18+11x20",
    "18+2x19+10x20",
    "4x19+9x20-odd",
    "4x19+9x20-four",
    "paper",
    "perfect-8",
    "nine-cube",
    "order-2",
}
