//! Colorings in files: reading, checking and writing them.
