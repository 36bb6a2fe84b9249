//! Numbers as people read them.

/// With commas between thousands.
pub(crate) fn grouped(count: impl ToString) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A whole number in full; any other to about three significant digits.
pub(crate) fn short_number(value: f64) -> String {
    let size = value.abs();
    if !value.is_finite() {
        value.to_string()
    } else if size >= 1e12 || size > 0.0 && size < 1e-3 {
        format!("{value:.2e}")
    } else if size >= 100.0 || size.fract() == 0.0 {
        format!("{}{}", if value < 0.0 { "-" } else { "" }, grouped(size.round()))
    } else {
        let decimals = (2.0 - size.log10().floor()) as usize;
        format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

#[test]
fn numbers_are_short_but_whole_ones_are_exact() {
    let shown = [0.0, 1234567.0, -1000.0, 0.012345, 2.5, 99.99, 123.4, 3e-7, f64::NAN].map(short_number);
    assert_eq!(shown, ["0", "1,234,567", "-1,000", "0.0123", "2.5", "100", "123", "3.00e-7", "NaN"]);
}
