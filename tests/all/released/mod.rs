//! What each release promised. These files stand for users' programs and scripts: add to them for a new
//! release, and never edit them to suit a change. Python's are in `python/tests/released`.

#[cfg(feature = "cli")]
mod command_line_0_1;
#[cfg(feature = "cli")]
mod command_line_0_2;
mod library_0_1;
mod library_0_2;
mod saved_0_2;
