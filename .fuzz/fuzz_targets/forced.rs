//! Any bytes, given to the reader and with the options that the last two of them choose.
#![no_main]

use lsqt::{Format, ReadOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [bytes @ .., format, flags] = input else { return };
    let extension = Format::names().nth(usize::from(*format) % Format::names().count()).unwrap();
    let flag = |bit: u8| flags >> bit & 1 == 1;
    let mut options = ReadOptions::default();
    options.format = (!flag(0)).then(|| extension.parse().unwrap());
    options.header = flag(1).then(|| flag(2));
    options.directed = flag(3).then(|| flag(2));
    options.source = flag(4).then(|| "2".into());
    options.weight = flag(5).then(|| "3".into());
    options.decimal_comma = flag(6).then_some(true);
    options.delimiter = flag(7).then_some(':');
    lsqt_fuzz::check(bytes, &format!("input.{extension}"), &options);
});
