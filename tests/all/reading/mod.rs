//! Reading graph files.

#[cfg(feature = "arrow")]
mod arrow;
mod bad_input;
mod builder;
mod columns;
mod containers;
mod corpus;
#[cfg(feature = "cli")]
mod flags;
mod formats;
mod joins;
mod rivals;
mod round_trip;
mod tables;
mod vertices;

use std::io::{Cursor, Write};

use lsqt::{Direction, Graph, Import, ReadOptions};

use crate::support::project_file;

/// The edges in order, as `a-b`, `a>b:2.5` or `a<>b`, then the isolated vertices.
fn outline(graph: &Graph) -> String {
    let edges = (0..graph.edge_count() as u32).map(|edge| {
        let (source, target) = graph.ends(edge);
        let arrow = match graph.direction(edge) {
            Direction::Forward => ">",
            Direction::Both => "<>",
            _ => "-",
        };
        let weight = graph.weight(edge).map(|weight| format!(":{weight}")).unwrap_or_default();
        format!("{}{arrow}{}{weight}", graph.id(source), graph.id(target))
    });
    let isolated = (0..graph.vertex_count() as u32).filter(|&vertex| graph.degree(vertex) == 0);
    edges.chain(isolated.map(|vertex| graph.id(vertex).to_owned())).collect::<Vec<_>>().join(" | ")
}

fn read_with(
    name: &str,
    bytes: impl AsRef<[u8]>,
    set: impl FnOnce(&mut ReadOptions),
) -> lsqt::Result<Import> {
    let mut options = ReadOptions::default();
    set(&mut options);
    Import::from_reader(bytes.as_ref(), name, &options)
}

/// Reads with no options.
#[track_caller]
fn read(name: &str, bytes: impl AsRef<[u8]>) -> Import {
    read_with(name, bytes, |_| ()).unwrap()
}

#[track_caller]
fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    read_with(name, bytes, |_| ()).map(|import| outline(&import.graph)).unwrap_err().to_string()
}

/// Checks the outline that each text gives, read with no name to go by, and reports all that differ.
#[track_caller]
fn assert_outlines(cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(text, expected)| {
        let found = read_with("-", text, |_| ())
            .map_or_else(|error| error.to_string(), |import| outline(&import.graph));
        (found != *expected).then(|| format!("{text:?} gave {found:?}, not {expected:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

/// The name and content of each file in `tests/fixtures` that holds a graph.
fn fixtures() -> Vec<(String, Vec<u8>)> {
    let entries = std::fs::read_dir(project_file("tests/fixtures")).unwrap().map(Result::unwrap);
    let files =
        entries.map(|entry| (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap()));
    let mut graphs: Vec<_> = files.filter(|file| file.0 != "vertices.csv").collect();
    graphs.sort();
    assert!(graphs.len() > 15);
    graphs
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(members: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(name.as_ref(), zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook of named sheets, each given as lines of cells with commas between them. `^` is merged
/// with the cell above.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut members, mut names, mut targets) = (Vec::new(), String::new(), String::new());
    for (index, (name, table)) in sheets.iter().enumerate() {
        names += &format!(r#"<sheet name="{name}" sheetId="{index}" r:id="s{index}"/>"#);
        targets += &format!(
            r#"<Relationship Id="s{index}" Type="{TYPES}/worksheet" Target="worksheets/{index}.xml"/>"#
        );
        let (mut rows, mut merged) = (String::new(), String::new());
        for (line, row) in table.lines().zip(1..) {
            rows += &format!(r#"<row r="{row}">"#);
            for (cell, column) in line.split(',').zip('A'..).filter(|cell| !cell.0.is_empty()) {
                if cell == "^" {
                    merged += &format!(r#"<mergeCell ref="{column}{}:{column}{row}"/>"#, row - 1);
                    continue;
                }
                rows += &if cell.parse::<f64>().is_ok() && !cell.starts_with("00") {
                    format!(r#"<c r="{column}{row}"><v>{cell}</v></c>"#)
                } else {
                    format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{cell}</t></is></c>"#)
                };
            }
            rows += "</row>";
        }
        let merged = if merged.is_empty() { merged } else { format!("<mergeCells>{merged}</mergeCells>") };
        members.push((
            format!("xl/worksheets/{index}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData>{merged}</worksheet>"),
        ));
    }
    let root = format!(r#"<Relationship Id="w" Type="{TYPES}/officeDocument" Target="xl/workbook.xml"/>"#);
    members.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{TYPES}"><sheets>{names}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{targets}</Relationships>")),
    ]);
    zip(&members)
}
