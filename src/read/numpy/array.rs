//! One array in the `.npy` format: a Python dictionary that describes it, then its items' bytes.

use std::fmt::Write;

use crate::Result;
use crate::read::fault::{file_fault, quoted};
use crate::read::table::dictionary;

pub(super) struct Array {
    pub shape: Vec<usize>,
    pub by_columns: bool,
    /// One with no name, or those of a record.
    fields: Vec<RecordField>,
    item_bytes: usize,
    data: Vec<u8>,
}

struct RecordField {
    name: String,
    /// NumPy's letter for the type.
    kind: u8,
    big_endian: bool,
    offset: usize,
    bytes: usize,
}

impl Array {
    pub fn new(mut bytes: Vec<u8>) -> Result<Self> {
        let damaged = || file_fault("the array is cut short or damaged");
        let (start, length) = match bytes[..] {
            [_, _, _, _, _, _, 1, _, a, b, ..] => (10, usize::from(u16::from_le_bytes([a, b]))),
            [_, _, _, _, _, _, _, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
            _ => return Err(damaged()),
        };
        let header = bytes[start..]
            .get(..length)
            .map(String::from_utf8_lossy)
            .and_then(|text| dictionary::entries(&text));
        let header = header.ok_or_else(damaged)?;
        let entry = |key: &str| {
            header.iter().find(|entry| entry.0 == key).map(|entry| entry.1.to_string()).ok_or_else(damaged)
        };
        let shape = entry("shape")?;
        let sides = shape.split(['(', ')', ',', ' ', 'L']).filter(|side| !side.is_empty());
        let shape: Vec<usize> =
            sides.map(|side| side.parse().map_err(|_| damaged())).collect::<Result<_>>()?;

        // Either `<f8` or `[('source', '<i8'), ...]`.
        let description = entry("descr")?;
        let words = Vec::from_iter(description.split('\'').skip(1).step_by(2));
        let described = if words.is_empty() { vec!["", &description] } else { words };
        let (mut fields, mut item_bytes) = (Vec::new(), 0);
        for pair in described.chunks(2) {
            let field = RecordField::new(pair[0], pair.get(1).ok_or_else(damaged)?, item_bytes)?;
            item_bytes += field.bytes;
            fields.push(field);
        }
        bytes.drain(..start + length);
        if shape.iter().try_fold(item_bytes, |product, &side| product.checked_mul(side)) != Some(bytes.len())
        {
            return Err(damaged());
        }
        Ok(Self { shape, by_columns: entry("fortran_order")? == "true", fields, item_bytes, data: bytes })
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.fields.iter().map(|field| field.name.as_str())
    }

    pub fn len(&self) -> usize {
        self.data.len() / self.item_bytes
    }

    /// An item's value; for a complex one, its magnitude.
    pub fn number(&self, item: usize) -> Option<f64> {
        let (field, bytes) = (
            &self.fields[0],
            self.data.get(item.checked_mul(self.item_bytes)?..)?.get(..self.fields[0].bytes)?,
        );
        Some(match field.kind {
            b'f' => field.float(bytes),
            b'c' => field.float(&bytes[..bytes.len() / 2]).hypot(field.float(&bytes[bytes.len() / 2..])),
            _ => field.integer(bytes)? as f64,
        })
    }

    /// Replaces `text` with one field of an item.
    pub fn write(&self, item: usize, field: usize, text: &mut String) {
        let field = &self.fields[field];
        let bytes = &self.data[item * self.item_bytes + field.offset..][..field.bytes];
        text.clear();
        let _ = match field.kind {
            b'S' => text.write_str(String::from_utf8_lossy(bytes).trim_end_matches('\0')),
            b'U' => {
                let letters = bytes.chunks(4).filter_map(|unit| char::from_u32(field.bits(unit) as u32));
                letters.take_while(|&letter| letter != '\0').try_for_each(|letter| text.write_char(letter))
            }
            b'f' if field.bytes == 4 => write!(text, "{}", field.float(bytes) as f32),
            b'f' => write!(text, "{}", field.float(bytes)),
            b'c' => write!(text, "{}", self.number(item).unwrap_or_default()),
            _ => write!(text, "{}", field.integer(bytes).unwrap_or_default()),
        };
    }
}

impl RecordField {
    fn new(name: &str, code: &str, offset: usize) -> Result<Self> {
        let (kind, size) = (
            code.as_bytes().get(1).copied().unwrap_or(0),
            code.get(2..).and_then(|size| size.parse::<u16>().ok()),
        );
        let bytes = match (kind, size) {
            (b'O', _) => {
                return Err(file_fault(
                    "the array holds Python objects, which are pickled and never opened; save it with astype(str) or astype(float)",
                ));
            }
            (b'b' | b'i' | b'u', Some(size @ (1 | 2 | 4 | 8)))
            | (b'f', Some(size @ (4 | 8)))
            | (b'c', Some(size @ (8 | 16)))
            | (b'S', Some(size @ 1..)) => usize::from(size),
            (b'U', Some(size @ 1..)) => 4 * usize::from(size),
            _ => {
                return Err(file_fault(format!(
                    "the array's type {} is not read; save it with astype(float)",
                    quoted(code)
                )));
            }
        };
        Ok(Self { name: name.into(), kind, big_endian: code.starts_with('>'), offset, bytes })
    }

    fn bits(&self, bytes: &[u8]) -> u64 {
        let add = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) }
    }

    fn integer(&self, bytes: &[u8]) -> Option<i128> {
        let unused = 64usize.checked_sub(8 * bytes.len())?;
        match self.kind {
            b'i' => Some(((self.bits(bytes) << unused) as i64 >> unused).into()),
            b'u' | b'b' => Some(self.bits(bytes).into()),
            _ => None,
        }
    }

    fn float(&self, bytes: &[u8]) -> f64 {
        if bytes.len() == 4 {
            f32::from_bits(self.bits(bytes) as u32).into()
        } else {
            f64::from_bits(self.bits(bytes))
        }
    }
}
