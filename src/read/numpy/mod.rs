//! NumPy's arrays, read as tables. An array of Python objects is a pickle, and is never opened.

mod array;
pub(super) mod sparse;

use super::fault::file_fault;
use super::intake::Intake;
use super::part::Part;
use super::table::{Records, Row};
use crate::Result;
use array::Array;

pub(super) fn read(bytes: Vec<u8>, part: Part, intake: &mut Intake) -> Result<()> {
    let array = Array::new(bytes)?;
    let is_named = array.names().any(|name| !name.is_empty());
    let (height, width) = match array.shape[..] {
        [height] if is_named => (height, 1),
        [height, width] if !is_named => (height, width),
        _ => {
            let shape = &array.shape;
            return Err(file_fault(format!(
                "the array's shape is {shape:?}; a graph is a list of edges or a square matrix"
            )));
        }
    };
    let (mut lines, mut cell) = (usize::from(!is_named)..=height * usize::from(width > 0), String::new());
    let mut fill = |row: &mut Row| {
        let Some(line) = lines.next() else { return Ok(false) };
        row.start((line + usize::from(is_named)) as u64);
        let Some(at) = line.checked_sub(1) else {
            return array.names().try_for_each(|name| row.push(name)).map(|()| true);
        };
        for column in 0..width {
            let item = if array.by_columns { column * height + at } else { at * width + column };
            for field in 0..array.names().len() {
                array.write(item, field, &mut cell);
                row.push(&cell)?;
            }
        }
        Ok(true)
    };
    intake.first_number = 0;
    Records::new(&mut fill).read(is_named, part, intake)
}
