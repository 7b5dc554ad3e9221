//! Replacing a file so that a reader, or a crash, sees all of the old or all of the new.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

/// What a file's name ends in while it is being written.
pub const DRAFT_SUFFIX: &str = ".draft";

/// Who may read a file.
#[derive(Clone, Copy)]
pub enum Readers {
    Owner = 0o600,
    /// Whomever the umask allows.
    Anyone = 0o666,
}

/// Replaces `path` with what `write` writes, durably. Only one process may write a path at a time.
pub fn replace(
    path: &Path,
    readers: Readers,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut draft = path.as_os_str().to_owned();
    draft.push(DRAFT_SUFFIX);
    // A draft left by a crash would keep its old permissions.
    let _ = fs::remove_file(&draft);
    let attempt = || {
        let file =
            OpenOptions::new().write(true).create_new(true).mode(readers as u32).open(&draft);
        let mut out = BufWriter::new(file?);
        write(&mut out)?;
        out.into_inner()?.sync_all()?;
        fs::rename(&draft, path)
    };
    attempt().inspect_err(|_| drop(fs::remove_file(&draft)))?;
    sync_folder(path.parent().unwrap_or(path));
    Ok(())
}

/// Replaces `path` with a JSON document.
pub fn replace_json(
    path: &Path,
    readers: Readers,
    value: &impl serde::Serialize,
) -> io::Result<()> {
    replace(path, readers, |out| {
        serde_json::to_writer_pretty(&mut *out, value)?;
        writeln!(out)
    })
}

/// Reads a JSON document whose `format` key must be `format`.
///
/// Another format gives [`io::ErrorKind::Unsupported`].
pub fn read_json<T: serde::de::DeserializeOwned>(path: &Path, format: u32) -> io::Result<T> {
    let file = io::BufReader::new(io::Read::take(File::open(path)?, 16 << 20));
    let document: serde_json::Value = serde_json::from_reader(file)?;
    match document["format"].as_u64() {
        Some(found) if found != u64::from(format) => Err(io::Error::new(
            io::ErrorKind::Unsupported,
            format!(
                "it has format {found}, and qcolor {} reads format {format}: \
                 use the release that wrote it",
                env!("CARGO_PKG_VERSION")
            ),
        )),
        _ => Ok(serde_json::from_value(document)?),
    }
}

/// Makes the names in a folder durable. Some network file systems cannot, and need not.
pub fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
