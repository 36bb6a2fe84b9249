//! Any bytes between the marks of Parquet and of Arrow's files, and as Arrow's stream.
#![no_main]

use std::sync::Once;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The fuzzer's hook aborts at any panic, even one in a decoder that lsqt turns into an error. One that
    // escapes still aborts.
    static UNHOOK: Once = Once::new();
    UNHOOK.call_once(|| drop(std::panic::take_hook()));
    for (start, end) in [(&b"PAR1\x15"[..], &b"PAR1"[..]), (b"ARROW1\0\0", b"ARROW1"), (b"\xff\xff\xff\xff", b"")] {
        let inside = bytes.strip_prefix(start).unwrap_or(bytes);
        let file = [start, inside.strip_suffix(end).unwrap_or(inside), end].concat();
        lsqt_fuzz::check(&file, "input", &lsqt::ReadOptions::default());
    }
});
