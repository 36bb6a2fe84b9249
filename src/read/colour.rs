//! Colours in their many spellings, as `#rrggbb`.

/// Names on which CSS, Graphviz and Pajek agree closely enough. Others are left as names.
const NAMED: [(&str, u32); 20] = [
    ("black", 0x00_0000),
    ("blue", 0x00_00ff),
    ("brown", 0xa5_2a2a),
    ("cyan", 0x00_ffff),
    ("gold", 0xff_d700),
    ("gray", 0x80_8080),
    ("green", 0x00_8000),
    ("grey", 0x80_8080),
    ("lightblue", 0xad_d8e6),
    ("lightgray", 0xd3_d3d3),
    ("lightgreen", 0x90_ee90),
    ("lightgrey", 0xd3_d3d3),
    ("magenta", 0xff_00ff),
    ("navy", 0x00_0080),
    ("orange", 0xff_a500),
    ("pink", 0xff_c0cb),
    ("purple", 0x80_0080),
    ("red", 0xff_0000),
    ("white", 0xff_ffff),
    ("yellow", 0xff_ff00),
];

/// Reads `#rgb`, `#rrggbb`, `rgb(r, g, b)`, any of them with opacity, or a common name.
pub(super) fn from_text(text: &str) -> Option<String> {
    let text = text.trim().to_ascii_lowercase();
    if let Some(digits) = text.strip_prefix('#') {
        return match digits.len() {
            _ if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) => None,
            3 | 4 => {
                Some(['#'].into_iter().chain(digits.chars().take(3).flat_map(|digit| [digit; 2])).collect())
            }
            6 | 8 => Some(text[..7].to_owned()),
            _ => None,
        };
    }
    if let Some(list) = text.strip_prefix("rgb(").or_else(|| text.strip_prefix("rgba(")) {
        let mut channels = list.split([',', ' ', ')']).filter(|part| !part.is_empty());
        return from_channels([(); 3].map(|()| channels.next()?.parse().ok()));
    }
    NAMED.iter().find(|named| named.0 == text).map(|named| format!("#{:06x}", named.1))
}

/// Joins red, green and blue, each from 0 to 255.
pub(super) fn from_channels(channels: [Option<f64>; 3]) -> Option<String> {
    let [red, green, blue] = channels.map(|level| level.filter(|level| (0.0..=255.0).contains(level)));
    Some(format!("#{:02x}{:02x}{:02x}", red?.round() as u8, green?.round() as u8, blue?.round() as u8))
}
