//! Options that say how to read a file.

use super::argument::{Argument, Outcome, put};
use super::{Section, command, setting};
use crate::{Format, Undeclared};

pub(super) const READING: Section = Section {
    heading: "Reading",
    commands: command::WITH_A_GRAPH,
    settings: &[
        setting("format", "NAME", "The file's format, in place of detection", |plan, value| {
            put(&mut plan.options.read.format, value.parsed::<Format>())
        }),
        setting(
            "nodes",
            "TABLE",
            "A table of vertices to join by id: labels, attributes, positions",
            |plan, value| put(&mut plan.options.read.nodes, value.path()),
        ),
        setting("source", "COL", "The column of sources, by name or by number from 1", |plan, value| {
            put(&mut plan.options.read.source, value.name())
        }),
        setting("target", "COL", "The column of targets", |plan, value| {
            put(&mut plan.options.read.target, value.name())
        }),
        setting("weight", "COL", "The column, or the edge attribute, of weights", |plan, value| {
            put(&mut plan.options.read.weight, value.name())
        }),
        setting(
            "count-rows",
            "",
            "Each row weighs 1, so an edge weighs as many as its rows",
            |plan, value| put(&mut plan.options.read.count_rows, value.switch()),
        )
        .excluding(&["weight"]),
        setting(
            "split",
            "SEP",
            "What separates several ids in one cell, each of which gets an edge",
            |plan, value| put(&mut plan.options.read.split, value.name()),
        ),
        setting(
            "join",
            "HOW",
            "Join the table of vertices by the order of its rows, not by id",
            |plan, value| {
                put(&mut plan.options.read.join_rows, value.among(&[("rows", true), ("id", false)]))
            },
        ),
        setting(
            "undeclared",
            "ACTION",
            "What to do when an edge's end is not among the listed vertices",
            |plan, value| put(&mut plan.options.read.undeclared, value.parsed::<Undeclared>()),
        ),
        setting("id", "COL", "The column of ids in a table of vertices", |plan, value| {
            put(&mut plan.options.read.id, value.name())
        }),
        setting("label", "COL", "The column, or the vertex attribute, of labels", |plan, value| {
            put(&mut plan.options.read.label, value.name())
        }),
        setting("position", "X,Y", "The columns, or the vertex attributes, of x and y", |plan, value| {
            put(&mut plan.options.read.position, two_columns(value))
        }),
        setting(
            "lonlat",
            "LON,LAT",
            "The columns, or the vertex attributes, of longitude and latitude, in degrees",
            |plan, value| put(&mut plan.options.read.lonlat, two_columns(value)),
        )
        .excluding(&["position"]),
        setting(
            "bipartite",
            "",
            "Sources and targets are of two kinds, even where their ids are equal",
            |plan, value| put(&mut plan.options.read.bipartite, value.switch()),
        ),
        setting(
            "min-weight",
            "X",
            "Drop the edges whose weight is smaller in size than this",
            |plan, value| {
                let least = value.within(0.0..=f64::MAX).map_err(|_| "give a number from 0".into());
                put(&mut plan.options.read.min_weight, least)
            },
        ),
        setting(
            "direction",
            "KIND",
            "Whether edges run from source to target, whatever the file says",
            |plan, value| {
                put(
                    &mut plan.options.read.directed,
                    value.among(&[("directed", true), ("undirected", false)]),
                )
            },
        ),
        setting("header", "ANSWER", "Whether a table's first row names its columns", |plan, value| {
            put(&mut plan.options.read.header, value.switch())
        }),
        setting(
            "delimiter",
            "CHAR",
            "What separates a table's cells: one character, tab or space",
            |plan, value| put(&mut plan.options.read.delimiter, delimiter(&value.text())),
        ),
        setting("decimal", "MARK", "The decimal mark in a table's numbers", |plan, value| {
            put(&mut plan.options.read.decimal_comma, value.among(&[("point", false), ("comma", true)]))
        }),
        setting(
            "encoding",
            "NAME",
            "The text's encoding, such as windows-1251 or shift_jis",
            |plan, value| {
                encoding_rs::Encoding::for_label_no_replacement(value.text().as_bytes())
                    .ok_or("try a name such as utf-8, windows-1252, koi8-r, gbk or shift_jis")?;
                put(&mut plan.options.read.encoding, value.name())
            },
        ),
        setting("sheet", "NAME", "The sheet of a workbook that holds the edges", |plan, value| {
            put(&mut plan.options.read.sheet, value.name())
        }),
        setting("member", "NAME", "The file in a zip archive that holds the graph", |plan, value| {
            put(&mut plan.options.read.member, value.name())
        }),
        setting("largest-component", "", "Keep only the component with the most vertices", |plan, value| {
            put(&mut plan.options.largest_component, value.switch())
        }),
    ],
};

fn two_columns(value: &Argument) -> Outcome<[String; 2]> {
    value.pair(&[","]).ok_or_else(|| "give two names or numbers, with a comma between them".into())
}

fn delimiter(text: &str) -> Outcome<char> {
    match (text, text.parse::<char>()) {
        ("tab" | "\\t", _) => Ok('\t'),
        ("space", _) => Ok(' '),
        (_, Ok(mark)) if mark.is_ascii() && !"\"\r\n".contains(mark) => Ok(mark),
        _ => Err("give one ASCII character other than a quote, or tab, or space".into()),
    }
}
