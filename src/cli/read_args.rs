//! Flags that say how to read a file.

use std::path::PathBuf;

use clap::ValueHint;

use crate::{Format, ReadOptions};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct ReadArgs {
    #[arg(long, value_name = "NAME", help = format_help())]
    format: Option<Format>,
    /// A table of vertices to join by id: labels, attributes, positions
    #[arg(long, value_name = "TABLE", value_hint = ValueHint::FilePath)]
    nodes: Option<PathBuf>,
    /// The column of sources, by name or by number from 1
    #[arg(long, value_name = "COL")]
    source: Option<String>,
    /// The column of targets
    #[arg(long, value_name = "COL")]
    target: Option<String>,
    /// The column, or the edge attribute, of weights
    #[arg(long, value_name = "COL")]
    weight: Option<String>,
    /// Each row weighs 1, so that an edge weighs as many as its rows
    #[arg(long, conflicts_with = "weight")]
    count_rows: bool,
    /// The column of ids in a table of vertices
    #[arg(long, value_name = "COL")]
    id: Option<String>,
    /// The column, or the vertex attribute, of labels
    #[arg(long, value_name = "COL")]
    label: Option<String>,
    /// The columns, or the vertex attributes, of x and y
    #[arg(long, value_name = "X,Y", value_parser = two_columns)]
    position: Option<[String; 2]>,
    /// Those of longitude and latitude, in degrees
    #[arg(long, value_name = "LON,LAT", value_parser = two_columns, conflicts_with = "position")]
    lonlat: Option<[String; 2]>,
    /// What to do when an edge's end is not among the listed vertices
    #[arg(long, value_name = "ACTION", value_parser = ["add", "skip"])]
    undeclared: Option<String>,
    /// Sources and targets are of two kinds, even where their ids are equal
    #[arg(long)]
    bipartite: bool,
    /// Drop the edges whose weight is smaller in size than this
    #[arg(long, value_name = "X", value_parser = size)]
    min_weight: Option<f64>,
    /// Whether edges run from source to target, whatever the file says
    #[arg(long, value_name = "KIND", value_parser = ["directed", "undirected"])]
    direction: Option<String>,
    /// Whether a table's first row names its columns
    #[arg(long, value_name = "ANSWER", value_parser = ["yes", "no"])]
    header: Option<String>,
    /// What parts a table's cells: one character, tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// The decimal mark in a table's numbers
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The text's encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<String>,
    /// The sheet of a workbook that holds the edges
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The file in a zip archive that holds the graph
    #[arg(long, value_name = "NAME")]
    member: Option<String>,
}

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        let Self {
            format,
            nodes,
            source,
            target,
            weight,
            count_rows,
            id,
            label,
            position,
            lonlat,
            undeclared,
            bipartite,
            min_weight,
            direction,
            header,
            delimiter,
            decimal,
            encoding,
            sheet,
            member,
        } = self.clone();
        ReadOptions {
            format,
            nodes,
            source,
            target,
            weight,
            count_rows,
            id,
            label,
            position,
            lonlat,
            undeclared: undeclared.and_then(|action| action.parse().ok()),
            bipartite,
            min_weight,
            directed: direction.map(|kind| kind == "directed"),
            header: header.map(|answer| answer == "yes"),
            delimiter,
            decimal_comma: decimal.map(|mark| mark == "comma"),
            encoding,
            sheet,
            member,
            ..ReadOptions::default()
        }
    }
}

fn format_help() -> String {
    format!("The file's format, in place of detection: {}", Format::names().collect::<Vec<_>>().join(", "))
}

fn two_columns(text: &str) -> Result<[String; 2], &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [first, second] if !first.is_empty() && !second.is_empty() => Ok([first, second].map(String::from)),
        _ => Err("give two names or numbers, with a comma between them"),
    }
}

fn size(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|size: &f64| size.is_finite() && *size >= 0.0).ok_or("give a number from 0")
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match (text, text.parse::<char>()) {
        ("tab" | "\\t", _) => Ok('\t'),
        ("space", _) => Ok(' '),
        (_, Ok(mark)) if mark.is_ascii() && !"\"\r\n".contains(mark) => Ok(mark),
        _ => Err("give one ASCII character other than a quote, or tab, or space"),
    }
}

fn encoding(name: &str) -> Result<String, &'static str> {
    let known = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
    known.map(|_| name.to_owned()).ok_or("try a name such as utf-8, windows-1252, koi8-r, gbk or shift_jis")
}
