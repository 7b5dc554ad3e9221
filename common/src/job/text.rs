//! Reads the text of a job file, as any editor may have saved it.

use super::{BUILT_IN, JobError};
use std::io::{ErrorKind, Read};

const MAX_BYTES: usize = 64 * 1024;

pub(super) fn read(path: &str) -> Result<String, JobError> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| match error.kind() {
        ErrorKind::NotFound => {
            let names: Vec<&str> = BUILT_IN.iter().map(|(name, _)| *name).collect();
            JobError(format!(
                "`{path}` is neither a built-in job nor a file. The built-in jobs are {}; \
                 `qcolor jobs` describes them",
                names.join(", ")
            ))
        }
        _ => JobError(format!("cannot read the job file {path}: {error}")),
    })?;
    if bytes.len() > MAX_BYTES {
        return Err(JobError(format!(
            "{path} is over {} KiB, the limit for a job file; `qcolor jobs paper` prints one to start from",
            MAX_BYTES / 1024
        )));
    }
    decode(&bytes).ok_or_else(|| JobError(format!("{path} is not Unicode text: save it as UTF-8")))
}

/// UTF-8, or UTF-16 with a byte-order mark, which is what `>` writes in Windows PowerShell.
fn decode(bytes: &[u8]) -> Option<String> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| match rest.as_chunks() {
        (pairs, []) => {
            char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
        }
        _ => None,
    };
    let text: String = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8(rest.to_vec()).ok()?,
    };
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}
