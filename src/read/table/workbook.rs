//! Excel workbooks: a sheet of edges, and perhaps another of vertices.

use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;

use calamine::{Cell, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::header::{TableTop, ends_of};
use super::records::Records;
use super::rivals::read_rows;
use super::rows::{Row, RowSource};
use super::sample::{FirstRows, MORE_SAMPLE_ROWS, SAMPLE_ROWS};
use super::vertices;
use crate::read::fault::{fault, file_fault, listed, quoted};
use crate::read::intake::Intake;
use crate::read::limits::MAX_COLUMNS;
use crate::read::part::Part;
use crate::read::source::Meter;
use crate::read::source::archive::Archive;
use crate::{Error, Format, Result};

struct Workbook {
    xlsx: Xlsx<Cursor<Vec<u8>>>,
    /// Merged cells are listed last, so looking for them takes as long as reading the sheet.
    has_merged_cells: bool,
}

struct Worksheet {
    name: String,
    sample: FirstRows,
    /// How many empty columns are left of the table.
    margin: u32,
}

/// Reads the part of the graph that the workbook was opened for.
pub(in crate::read) fn read(archive: Archive, part: Part, meter: &Meter, intake: &mut Intake) -> Result<()> {
    let (bytes, has_merged_cells) = archive.into_checked_bytes(meter, b"mergeCell")?;
    let mut book = Workbook { xlsx: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, has_merged_cells };
    let options = intake.options;
    let shown = book.xlsx.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let shown = shown.filter(|sheet| sheet.visible == SheetVisible::Visible || options.sheet.is_some());
    let mut sheets = Vec::new();
    for name in shown.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut sample_from =
            |margin, most| with_rows(&mut book, &name, margin, meter, |rows| FirstRows::of(rows, true, most));
        let sample = sample_from(0, SAMPLE_ROWS)?;
        let margins =
            sample.rows.iter().map(|row| row.cells.iter().take_while(|cell| cell.is_empty()).count());
        if let Some(margin) = margins.min().map(|margin| margin as u32) {
            let needs_more = !sample.whole && TableTop::of(&sample, options).needs_more_rows();
            let most = if needs_more { MORE_SAMPLE_ROWS } else { SAMPLE_ROWS };
            let sample = if margin > 0 || needs_more { sample_from(margin, most)? } else { sample };
            sheets.push(Worksheet { name, sample, margin });
        }
    }
    let names = listed(sheets.iter().map(|sheet| &sheet.name));
    let named_for = |part: Part| sheets.iter().find(|sheet| Part::named_by(&sheet.name) == Some(part));
    let empty = || file_fault("the workbook has no sheet with anything on it");
    if part == Part::Vertices {
        let Worksheet { name, sample, margin } =
            named_for(Part::Vertices).or(sheets.first()).ok_or_else(empty)?;
        return with_rows(&mut book, name, *margin, meter, |rows| vertices::join(sample, rows, intake));
    }

    let names_ends =
        |sheet: &&Worksheet| TableTop::of(&sheet.sample, options).header.and_then(ends_of).is_some();
    let Worksheet { name, sample, margin } = match &options.sheet {
        Some(wanted) => {
            sheets.iter().find(|sheet| sheet.name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
                file_fault(format!("--sheet names {}, but the sheets with data are {names}", quoted(wanted)))
            })?
        }
        None => named_for(Part::Edges)
            .or_else(|| sheets.iter().find(names_ends))
            .or(sheets.first())
            .ok_or_else(empty)?,
    };
    intake.notes.apply(&["--sheet"]);
    let format = options.format.filter(|&format| format != Format::Xlsx);
    with_rows(&mut book, name, *margin, meter, |rows| read_rows(sample, rows, format, None, intake))?;
    intake.notes.kind.push(format!("sheet {}", quoted(name)));
    let vertex_sheet =
        named_for(Part::Vertices).filter(|sheet| sheet.name != *name && options.nodes.is_none());
    if let Some(Worksheet { name, sample, margin }) = vertex_sheet.filter(|sheet| sheet.sample.rows.len() > 1)
    {
        with_rows(&mut book, name, *margin, meter, |rows| vertices::join(sample, rows, intake))?;
    }
    if options.sheet.is_none() && sheets.len() > 1 + usize::from(vertex_sheet.is_some()) {
        intake
            .notes
            .warn(format!("the edges were read from {}; --sheet chooses among {names}", quoted(name)));
    }
    Ok(())
}

fn with_rows<T>(
    book: &mut Workbook,
    sheet: &str,
    margin: u32,
    meter: &Meter,
    job: impl FnOnce(&mut dyn RowSource) -> Result<T>,
) -> Result<T> {
    let merged = book.has_merged_cells.then(|| book.xlsx.merge_cells_by_sheet_name(sheet));
    let mut merged = merged.transpose().map_err(damaged)?.unwrap_or_default();
    merged.retain(|region| region.end.0 > region.start.0);
    let ends_of_merged: HashMap<_, _> =
        merged.iter().map(|&Dimensions { start, end }| (start, end.0)).collect();
    let mut cells = book.xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut next_cell = || {
        loop {
            match cells.next_cell().map_err(damaged)? {
                Some(cell) if *cell.get_value() == DataRef::Empty => {}
                cell => return Ok::<_, Error>(cell.as_ref().map(placed_text)),
            }
        }
    };
    let mut pending = next_cell()?;
    // By column: the text of a cell that is merged downwards, and its last row.
    let mut running = BTreeMap::<u32, (String, u32)>::new();
    let mut fill = |row: &mut Row| {
        let Some(number) = pending.as_ref().map(|cell| cell.0) else { return Ok(false) };
        running.retain(|_, cell| cell.1 >= number);
        while let Some((_, column, text)) = pending.take_if(|cell| cell.0 == number) {
            if column as usize >= MAX_COLUMNS {
                return Err(file_fault("the workbook is damaged: a cell is out of place"));
            }
            // One shared string may stand in any number of cells.
            meter.grow(text.len())?;
            running.insert(column, (text, ends_of_merged.get(&(number, column)).copied().unwrap_or(number)));
            pending = next_cell()?;
        }
        row.start(u64::from(number) + 1);
        for (column, (text, last)) in &running {
            let outside = || fault(row.line, "a cell lies to the left of the table");
            let column = column.checked_sub(margin).ok_or_else(outside)?;
            (row.cells.len() as u32..column).try_for_each(|_| row.push(""))?;
            meter.grow(if *last > number { text.len() } else { 0 })?;
            row.push(text)?;
        }
        running.retain(|_, cell| cell.1 > number);
        Ok(true)
    };
    job(&mut Records::new(&mut fill))
}

/// A cell's row, column and text.
type PlacedCell = (u32, u32, String);

fn placed_text(cell: &Cell<DataRef>) -> PlacedCell {
    let text = match cell.get_value() {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::DateTime(time) if time.is_duration() || !(0.0..3e6).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    };
    let (row, column) = cell.get_position();
    (row, column, text)
}

fn damaged(_: XlsxError) -> Error {
    file_fault("the workbook is damaged; if a spreadsheet still opens it, save it again")
}
