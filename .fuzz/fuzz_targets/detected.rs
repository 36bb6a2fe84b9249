//! Any bytes, with nothing but their content to go by.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lsqt_fuzz::check(bytes, "input", &lsqt::ReadOptions::default()));
