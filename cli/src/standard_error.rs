//! Standard error, for a process that must go on whether or not anybody reads it.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

/// How long a line waits for a slow reader. Once one is dropped, the next ones do not wait.
const PATIENCE_MILLIS: i32 = 500;
/// A pipe that has room at all takes this much without blocking.
const PIECE_BYTES: usize = libc::PIPE_BUF;

/// The lines that were dropped since one was last written.
static DROPPED: Mutex<u64> = Mutex::new(0);

/// Writes a line, or drops it if the reader takes nothing. The next one that gets through follows
/// a line that `notice` makes from the number that were dropped.
pub fn write_or_drop(line: &[u8], notice: impl Fn(u64) -> String) {
    let mut dropped = DROPPED.lock().unwrap_or_else(PoisonError::into_inner);
    if *dropped > 0 && write_within(notice(*dropped).as_bytes(), 0) {
        *dropped = 0;
    }
    if *dropped > 0 || !write_within(line, PATIENCE_MILLIS) {
        *dropped += u64::from(!line.is_empty());
    }
}

/// Whether lines have been dropped, and there is still no room.
pub fn is_unread() -> bool {
    *DROPPED.lock().unwrap_or_else(PoisonError::into_inner) > 0 && !has_room()
}

pub fn has_room() -> bool {
    has_room_within(0)
}

/// A write that fails counts as done: a job outlives the terminal that started it.
fn write_within(bytes: &[u8], millis: i32) -> bool {
    let write = |piece| drop(io::stderr().write_all(piece));
    bytes.chunks(PIECE_BYTES).all(|piece| has_room_within(millis).then(|| write(piece)).is_some())
}

/// Other processes share the descriptor's flags, so it cannot be made non-blocking.
fn has_room_within(millis: i32) -> bool {
    let mut wanted = libc::pollfd { fd: libc::STDERR_FILENO, events: libc::POLLOUT, revents: 0 };
    loop {
        // SAFETY: the pointer is to one `pollfd`, which outlives the call.
        match unsafe { libc::poll(&mut wanted, 1, millis) } {
            -1 if io::Error::last_os_error().kind() == io::ErrorKind::Interrupted => {}
            ready => return ready != 0,
        }
    }
}
