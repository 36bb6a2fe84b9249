//! The sparse matrices that SciPy's `save_npz` writes: a zip archive of arrays.

use super::array::Array;
use crate::read::fault::{file_fault, quoted};
use crate::read::intake::{Intake, Orientation};
use crate::read::source::Meter;
use crate::read::source::archive::{Archive, whole};
use crate::{Error, Result, Value};

fn damaged() -> Error {
    file_fault("the sparse matrix is damaged: its arrays do not fit its shape")
}

fn index(array: &Array, item: usize) -> Result<i64> {
    array.number(item).filter(|number| number.abs() < 1e15).map(|number| number as i64).ok_or_else(damaged)
}

pub(in crate::read) fn read(archive: &mut Archive, meter: &Meter, intake: &mut Intake) -> Result<()> {
    let has_coords = archive.holds("coords.npy");
    let mut array =
        |name: &str| Array::new(whole(archive.open(&format!("{name}.npy"), meter)?, 0, "an array")?);
    let (format, shape, data, mut kind) = (array("format")?, array("shape")?, array("data")?, String::new());
    if format.len() != 1 || shape.len() != 2 {
        return Err(damaged());
    }
    format.write(0, 0, &mut kind);
    let [height, width] = [index(&shape, 0)?, index(&shape, 1)?];
    let is_square = height == width && !intake.options.bipartite;
    let offset = if is_square { 0 } else { height };
    if height < 0 || width < 0 || offset + width > i64::from(u32::MAX) {
        return Err(damaged());
    }
    let mut add = |row: i64, column: i64, item: usize| {
        let weight = data.number(item).filter(|_| (0..height).contains(&row) && (0..width).contains(&column));
        match weight.ok_or_else(damaged)? {
            0.0 => Ok(()),
            weight => {
                intake.graph.early_row([row as u32, (offset + column) as u32], Some(weight), false).map(drop)
            }
        }
    };
    match kind.as_str() {
        "coo" if has_coords => {
            let coords = array("coords")?;
            (0..data.len())
                .try_for_each(|item| add(index(&coords, item)?, index(&coords, data.len() + item)?, item))?;
        }
        "coo" => {
            let (rows, columns) = (array("row")?, array("col")?);
            (0..data.len()).try_for_each(|item| add(index(&rows, item)?, index(&columns, item)?, item))?;
        }
        "csr" | "csc" | "bsr" => {
            let (starts, indices) = (array("indptr")?, array("indices")?);
            let [tall, wide] = [1, 2].map(|axis| data.shape.get(axis).copied().unwrap_or(1).max(1));
            let mut major = 0;
            for item in 0..data.len() {
                let block = item / (tall * wide);
                while index(&starts, major + 1)? <= block as i64 {
                    major += 1;
                }
                let row = (major * tall + item / wide % tall) as i64;
                let column =
                    index(&indices, block)?.saturating_mul(wide as i64).saturating_add((item % wide) as i64);
                if kind == "csc" { add(column, row, item) } else { add(row, column, item) }?;
            }
        }
        "dia" => {
            let (offsets, length) = (array("offsets")?, data.shape.last().copied().unwrap_or(1));
            for item in 0..data.len() {
                let column = (item % length) as i64;
                let row = column - index(&offsets, item / length)?;
                if (0..height).contains(&row) && column < width {
                    add(row, column, item)?;
                }
            }
        }
        other => {
            return Err(file_fault(format!(
                "the sparse format {} is not read; save it as CSR",
                quoted(other)
            )));
        }
    }
    intake.imply(
        ((offset + width) as usize).saturating_sub(2 * intake.graph.row_count()),
        "vertices with no edge",
    )?;
    intake.graph.forget_unit_weights();
    intake.notes.kind.push("SciPy sparse matrix".into());
    intake.notes.apply(&["--bipartite"]);
    if is_square {
        intake.orientation = Orientation::Matrix;
        return (0..width as u32).try_for_each(|number| intake.graph.numbered_vertex(number).map(drop));
    }
    intake.notes.remark("bipartite, with rows r0, r1... and columns c0, c1...");
    for (side, count) in [("row", height), ("column", width)] {
        for number in 0..count {
            let vertex = intake.graph.vertex(&format!("{}{number}", &side[..1]))?;
            intake.vertex_columns.push(vertex, "side", Value::Text(side.into()));
        }
    }
    Ok(())
}
