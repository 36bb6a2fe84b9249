//! The built-in sample graphs.
