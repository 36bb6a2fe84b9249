//! Parquet and Arrow's IPC formats, read as tables.

use std::fmt::{Display, Write};
use std::io::Cursor;

use arrow_array::cast::AsArray;
use arrow_array::types::{Date32Type, Decimal128Type};
use arrow_array::{Array, RecordBatch, RecordBatchReader, downcast_dictionary_array, downcast_integer_array};
use arrow_array::{Float32Array, Float64Array, downcast_temporal_array};
use arrow_ipc::reader::{FileReader, StreamReader};
use arrow_schema::DataType;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;

use super::fault::{file_fault, listed};
use super::intake::Intake;
use super::part::Part;
use super::source::Meter;
use super::table::{Records, Row};
use crate::{Error, Format, Result};

/// Few rows at a time, since each may repeat one long string.
const BATCH_ROWS: usize = 256;

pub(super) fn read(
    format: Format,
    bytes: Vec<u8>,
    part: Part,
    meter: &Meter,
    intake: &mut Intake,
) -> Result<()> {
    // The decoders trust some lengths and offsets, and panic if those are wrong.
    let outcome = crate::panics::contained(|| read_batches(format, bytes, part, meter, intake));
    outcome.unwrap_or_else(|| Err(damaged(format, "its lengths and offsets disagree")))
}

fn damaged(format: Format, cause: impl Display) -> Error {
    file_fault(format!("the {format} data is cut short, damaged or of a kind that is not read: {cause}"))
}

fn open(format: Format, bytes: Vec<u8>) -> Result<Box<dyn RecordBatchReader>, Box<dyn std::error::Error>> {
    Ok(match format {
        Format::Parquet => Box::new(
            ParquetRecordBatchReaderBuilder::try_new(bytes::Bytes::from(bytes))?
                .with_batch_size(BATCH_ROWS)
                .build()?,
        ),
        _ if bytes.starts_with(b"ARROW1") => Box::new(FileReader::try_new(Cursor::new(bytes), None)?),
        _ => Box::new(StreamReader::try_new(Cursor::new(bytes), None)?),
    })
}

fn read_batches(
    format: Format,
    bytes: Vec<u8>,
    part: Part,
    meter: &Meter,
    intake: &mut Intake,
) -> Result<()> {
    let mut batches = open(format, bytes).map_err(|cause| damaged(format, cause))?;
    let schema = batches.schema();
    let (mut batch, mut at, mut line, mut cell) =
        (RecordBatch::new_empty(schema.clone()), 0, 0, String::new());
    let mut unread = std::collections::BTreeSet::new();
    let mut fill = |row: &mut Row| {
        line += 1;
        row.start(line);
        if line == 1 {
            return schema.fields().iter().try_for_each(|field| row.push(field.name())).map(|()| true);
        }
        while at == batch.num_rows() {
            let Some(next) = batches.next() else { return Ok(false) };
            (batch, at) = (next.map_err(|cause| damaged(format, cause))?, 0);
        }
        for (column, field) in batch.columns().iter().zip(schema.fields()) {
            cell.clear();
            if write(column, at, &mut cell).is_none() {
                cell.clear();
                unread.insert(field.name());
            }
            row.push(&cell)?;
        }
        at += 1;
        meter.grow(row.cells.as_slice().len() + 1).map(|()| true)
    };
    Records::new(&mut fill).read(true, part, intake)?;
    if !unread.is_empty() {
        intake.notes.warn(format!("columns of nested or binary values were left out: {}", listed(unread)));
    }
    Ok(())
}

/// Appends a cell as text; `None` if its type has no such form.
fn write(column: &dyn Array, row: usize, text: &mut String) -> Option<()> {
    let mut put = |value: &dyn Display| write!(text, "{value}").ok();
    let any = column.as_any();
    match column.data_type() {
        _ if column.is_null(row) => Some(()),
        DataType::Null => Some(()),
        DataType::Utf8 => put(&column.as_string::<i32>().value(row)),
        DataType::LargeUtf8 => put(&column.as_string::<i64>().value(row)),
        DataType::Utf8View => put(&column.as_string_view().value(row)),
        DataType::Boolean => put(&column.as_boolean().value(row)),
        DataType::Float32 => put(&any.downcast_ref::<Float32Array>()?.value(row)),
        DataType::Float64 => put(&any.downcast_ref::<Float64Array>()?.value(row)),
        DataType::Decimal128(..) => put(&column.as_primitive::<Decimal128Type>().value_as_string(row)),
        DataType::Date32 => put(&column.as_primitive::<Date32Type>().value_as_date(row)?),
        DataType::Dictionary(..) => {
            downcast_dictionary_array!(column => write(column.values(), column.key(row)?, text), _ => None)
        }
        kind if kind.is_integer() => downcast_integer_array!(column => put(&column.value(row)), _ => None),
        _ => downcast_temporal_array!(column => put(&column.value_as_datetime(row)?), _ => None),
    }
}
