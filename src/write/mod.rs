//! Writes results to files.
