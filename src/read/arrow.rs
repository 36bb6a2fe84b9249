//! Parquet and Arrow's IPC formats, read as tables: one file, streams one after another, or a folder of parts.

use std::fmt::{Display, Write};
use std::io::Cursor;

use arrow_array::cast::AsArray;
use arrow_array::timezone::Tz;
use arrow_array::types::*;
use arrow_array::{Array, RecordBatch, RecordBatchReader, downcast_dictionary_array, downcast_integer_array};
use arrow_array::{downcast_run_array, downcast_temporal_array};
use arrow_ipc::reader::{FileReader, StreamReader};
use arrow_schema::{DataType, SchemaRef, TimeUnit};
use bytes::Bytes;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;

use super::fault::{file_fault, listed, quoted};
use super::intake::Intake;
use super::part::Part;
use super::source::Meter;
use super::table::{Records, Row};
use crate::{Error, Result};

/// Few rows at a time, since each may repeat one long string.
const BATCH_ROWS: usize = 256;
/// Columns that repeat a value take next to no room, so they may expand this much more than text may.
const EXTRA_EXPANSION: usize = 16;

/// A file's bytes, and the columns that its folders' names give all its rows, as `year=2024` does.
pub(super) type PartFile = (Vec<u8>, Vec<(String, String)>);

/// The batches of one file or stream.
enum Batches {
    Whole(Box<dyn RecordBatchReader>),
    Stream(Box<StreamReader<Cursor<Bytes>>>),
}

impl Batches {
    fn open(bytes: Bytes) -> Result<Self> {
        let is_closed = |mark: &[u8]| {
            if bytes.ends_with(mark) {
                Ok(())
            } else {
                Err(file_fault("the file lacks its end; is it cut short, or still being written?"))
            }
        };
        Ok(if bytes.starts_with(b"PAR1") {
            is_closed(b"PAR1")?;
            let builder = ParquetRecordBatchReaderBuilder::try_new(bytes).map_err(unreadable)?;
            Self::Whole(Box::new(builder.with_batch_size(BATCH_ROWS).build().map_err(unreadable)?))
        } else if bytes.starts_with(b"ARROW1") {
            is_closed(b"ARROW1")?;
            Self::Whole(Box::new(FileReader::try_new(Cursor::new(bytes), None).map_err(unreadable)?))
        } else {
            Self::Stream(Box::new(StreamReader::try_new(Cursor::new(bytes), None).map_err(unreadable)?))
        })
    }

    fn schema(&self) -> SchemaRef {
        match self {
            Self::Whole(reader) => reader.schema(),
            Self::Stream(reader) => reader.schema(),
        }
    }

    fn next(&mut self) -> Result<Option<RecordBatch>> {
        match self {
            Self::Whole(reader) => reader.next().transpose().map_err(unreadable),
            Self::Stream(reader) => {
                let batch = reader.next().transpose().map_err(unreadable)?;
                let rest = reader.get_ref().get_ref().slice(reader.get_ref().position() as usize..);
                if batch.is_some() || rest.iter().all(|&byte| byte == 0) {
                    return Ok(batch);
                }
                *self = Self::open(rest)?;
                Ok(Some(RecordBatch::new_empty(self.schema())))
            }
        }
    }
}

/// Says what a decoder's complaint means for the file.
fn unreadable(complaint: impl Display) -> Error {
    let complaint = complaint.to_string().to_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| complaint.contains(word));
    file_fault(match () {
        _ if has(&["checksum"]) => {
            "a page does not match its checksum, so the file is damaged; copy or write it again"
        }
        _ if has(&["encrypt"]) => "the file is encrypted; write it again without encryption",
        _ if has(&["lzo"]) => "LZO compression is not read; write the file with Snappy or zstd",
        _ if has(&["end of", "eof", "whole buffer"]) => "the data ends too soon; is the file cut short?",
        _ => "the file is damaged, or uses a feature that is not read; write it again, or as CSV",
    })
}

/// Reads the files that `next_file` gives as one table.
pub(super) fn read(
    next_file: &mut dyn FnMut() -> Result<Option<PartFile>>,
    part: Part,
    meter: &Meter,
    intake: &mut Intake,
) -> Result<()> {
    // The decoders trust some lengths and offsets, and panic if those are wrong.
    let outcome = crate::panics::contained(|| read_batches(next_file, part, meter, intake));
    outcome.unwrap_or_else(|| Err(file_fault("the file is damaged: its lengths and offsets disagree")))
}

fn read_batches(
    next_file: &mut dyn FnMut() -> Result<Option<PartFile>>,
    part: Part,
    meter: &Meter,
    intake: &mut Intake,
) -> Result<()> {
    let (bytes, mut constants) =
        next_file()?.ok_or_else(|| file_fault("the folder holds no Parquet or Arrow file"))?;
    let mut batches = Batches::open(bytes.into())?;
    let schema = batches.schema();
    let mut names = Vec::from_iter(schema.fields().iter().map(|field| field.name().clone()));
    names.extend(Vec::from_iter(
        constants.iter().map(|(name, _)| name.clone()).filter(|name| !names.contains(name)),
    ));
    let texts = schema.fields().iter().filter(|field| is_text(field.data_type()));
    intake.text_columns = texts.map(|field| field.name().clone()).collect();
    let (mut batch, mut at, mut line, mut cell) =
        (RecordBatch::new_empty(schema.clone()), 0, 0, String::new());
    let (mut columns, mut unread) = (Vec::new(), std::collections::BTreeSet::new());
    let mut fill = |row: &mut Row| {
        line += 1;
        row.start(line);
        if line == 1 {
            return names.iter().try_for_each(|name| row.push(name)).map(|()| true);
        }
        while at == batch.num_rows() {
            let Some(next) = batches.next()? else {
                let Some((bytes, own)) = next_file()? else { return Ok(false) };
                (batches, constants) = (Batches::open(bytes.into())?, own);
                continue;
            };
            (batch, at) = (next, 0);
            // Later parts may order the columns otherwise, or lack some.
            columns = match batch.schema_ref().fields() == schema.fields() {
                true => Vec::from_iter((0..names.len()).map(|column| batch.columns().get(column).cloned())),
                false => names.iter().map(|name| batch.column_by_name(name).cloned()).collect(),
            };
            if let Some(extra) =
                batch.schema_ref().fields().iter().find(|field| !names.contains(field.name()))
            {
                return Err(file_fault(format!(
                    "a later part has the column {}, which the first lacks",
                    quoted(extra.name())
                )));
            }
        }
        for (column, name) in columns.iter().zip(&names) {
            cell.clear();
            match column {
                Some(column) if write(column, at, &mut cell).is_none() => {
                    (cell.clear(), unread.insert(name)).0
                }
                Some(_) => {}
                None => cell.extend(
                    constants.iter().find(|constant| constant.0 == *name).map(|constant| &*constant.1),
                ),
            }
            row.push(&cell)?;
        }
        at += 1;
        meter.grow(1 + row.cells.as_slice().len() / EXTRA_EXPANSION).map(|()| true)
    };
    Records::new(&mut fill).read(true, part, intake)?;
    intake.text_columns.clear();
    if !unread.is_empty() {
        intake.notes.warn(format!("values that have no form as text were left out of {}", listed(unread)));
    }
    Ok(())
}

fn is_text(kind: &DataType) -> bool {
    match kind {
        DataType::Dictionary(_, values) => is_text(values),
        DataType::RunEndEncoded(_, values) => is_text(values.data_type()),
        _ => {
            kind.is_string()
                || matches!(
                    kind,
                    DataType::Binary
                        | DataType::LargeBinary
                        | DataType::BinaryView
                        | DataType::FixedSizeBinary(_)
                )
        }
    }
}

/// Appends a cell as text, and a nested one as JSON; `None` if it has no such form.
fn write(column: &dyn Array, row: usize, text: &mut String) -> Option<()> {
    let mut put = |value: &dyn Display| write!(text, "{value}").ok();
    match column.data_type() {
        _ if column.is_null(row) => Some(()),
        DataType::Null => Some(()),
        DataType::Utf8 => put(&column.as_string::<i32>().value(row)),
        DataType::LargeUtf8 => put(&column.as_string::<i64>().value(row)),
        DataType::Utf8View => put(&column.as_string_view().value(row)),
        DataType::Boolean => put(&column.as_boolean().value(row)),
        DataType::Float16 => put(&column.as_primitive::<Float16Type>().value(row)),
        DataType::Float32 => put(&column.as_primitive::<Float32Type>().value(row)),
        DataType::Float64 => put(&column.as_primitive::<Float64Type>().value(row)),
        DataType::Decimal32(..) => put(&column.as_primitive::<Decimal32Type>().value_as_string(row)),
        DataType::Decimal64(..) => put(&column.as_primitive::<Decimal64Type>().value_as_string(row)),
        DataType::Decimal128(..) => put(&column.as_primitive::<Decimal128Type>().value_as_string(row)),
        DataType::Decimal256(..) => put(&column.as_primitive::<Decimal256Type>().value_as_string(row)),
        DataType::Binary => write_bytes(column.as_binary::<i32>().value(row), text),
        DataType::LargeBinary => write_bytes(column.as_binary::<i64>().value(row), text),
        DataType::BinaryView => write_bytes(column.as_binary_view().value(row), text),
        DataType::FixedSizeBinary(_) => write_bytes(column.as_fixed_size_binary().value(row), text),
        DataType::Date32 => put(&column.as_primitive::<Date32Type>().value_as_date(row)?),
        DataType::Date64 => put(&column.as_primitive::<Date64Type>().value_as_date(row)?),
        DataType::Time32(_) | DataType::Time64(_) => {
            downcast_temporal_array!(column => put(&column.value_as_time(row)?), _ => None)
        }
        DataType::Timestamp(_, None) => {
            downcast_temporal_array!(column => put(&column.value_as_datetime(row)?), _ => None)
        }
        DataType::Timestamp(_, Some(zone)) => {
            // A zone with a name needs a database of its rules, so its times are given in UTC.
            let zone: Tz = zone.parse().or_else(|_| "+00:00".parse()).ok()?;
            let time = downcast_temporal_array!(column => column.value_as_datetime_with_tz(row, zone)?, _ => return None);
            put(&format_args!("{}{}", time.naive_local(), time.offset()))
        }
        DataType::Duration(unit) => put(&match unit {
            TimeUnit::Second => column.as_primitive::<DurationSecondType>().value(row) as f64,
            TimeUnit::Millisecond => column.as_primitive::<DurationMillisecondType>().value(row) as f64 / 1e3,
            TimeUnit::Microsecond => column.as_primitive::<DurationMicrosecondType>().value(row) as f64 / 1e6,
            TimeUnit::Nanosecond => column.as_primitive::<DurationNanosecondType>().value(row) as f64 / 1e9,
        }),
        DataType::Interval(_) => {
            let (months, days, seconds) = if let Some(column) =
                column.as_primitive_opt::<IntervalMonthDayNanoType>()
            {
                (column.value(row).months, column.value(row).days, column.value(row).nanoseconds as f64 / 1e9)
            } else if let Some(column) = column.as_primitive_opt::<IntervalDayTimeType>() {
                (0, column.value(row).days, f64::from(column.value(row).milliseconds) / 1e3)
            } else {
                (column.as_primitive::<IntervalYearMonthType>().value(row), 0, 0.0)
            };
            put(&format_args!("P{months}M{days}DT{seconds}S"))
        }
        DataType::Dictionary(..) => {
            downcast_dictionary_array!(column => write(column.values(), column.key(row)?, text), _ => None)
        }
        DataType::RunEndEncoded(..) => {
            downcast_run_array!(column => write(column.values(), column.get_physical_index(row), text), _ => None)
        }
        DataType::Union(..) => write(&column.as_union().value(row), 0, text),
        DataType::List(_) => write_list(&column.as_list::<i32>().value(row), text),
        DataType::LargeList(_) => write_list(&column.as_list::<i64>().value(row), text),
        DataType::ListView(_) => write_list(&column.as_list_view::<i32>().value(row), text),
        DataType::LargeListView(_) => write_list(&column.as_list_view::<i64>().value(row), text),
        DataType::FixedSizeList(..) => write_list(&column.as_fixed_size_list().value(row), text),
        DataType::Map(..) => write_list(&column.as_map().value(row), text),
        DataType::Struct(fields) => {
            let members = fields.iter().zip(column.as_struct().columns());
            let members = members.map(|(field, values)| {
                Some(format!("{}:{}", serde_json::json!(field.name()), json(values, row)?))
            });
            put(&format_args!("{{{}}}", members.collect::<Option<Vec<_>>>()?.join(",")))
        }
        _ => downcast_integer_array!(column => put(&column.value(row)), _ => None),
    }
}

fn write_list(items: &dyn Array, text: &mut String) -> Option<()> {
    text.push('[');
    for at in 0..items.len() {
        // One long string may stand for any number of items.
        (text.len() < super::limits::MAX_PIECE_BYTES).then_some(())?;
        text.extend([if at > 0 { "," } else { "" }, &json(items, at)?]);
    }
    text.write_char(']').ok()
}

fn json(column: &dyn Array, row: usize) -> Option<String> {
    let (mut text, kind) = (String::new(), column.data_type());
    write(column, row, &mut text)?;
    Some(match () {
        _ if column.is_null(row)
            || (kind.is_floating() && !text.ends_with(|mark: char| mark.is_ascii_digit())) =>
        {
            "null".into()
        }
        _ if kind.is_numeric() || *kind == DataType::Boolean || (kind.is_nested() && !is_text(kind)) => text,
        _ => serde_json::json!(text).to_string(),
    })
}

/// Bytes as the text that they are, or else as a UUID or in hexadecimal.
fn write_bytes(bytes: &[u8], text: &mut String) -> Option<()> {
    if let Some(plain) = std::str::from_utf8(bytes).ok().filter(|plain| !plain.contains(char::is_control)) {
        return text.write_str(plain).ok();
    }
    let dash = |at: usize| if bytes.len() == 16 && matches!(at, 4 | 6 | 8 | 10) { "-" } else { "" };
    bytes.iter().enumerate().try_for_each(|(at, byte)| write!(text, "{}{byte:02x}", dash(at))).ok()
}
