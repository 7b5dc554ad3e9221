//! Plain counterparts of the nine-cube searches.
