//! What a caller can say about a file.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use super::fault::quoted;
use crate::{Error, Progress};

/// How to read a file. The defaults detect everything from its content.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// A table of vertices to join by id: labels, attributes and positions.
    pub nodes: Option<PathBuf>,
    /// The column of an edge table that holds sources: its name, or its number counting from 1.
    pub source: Option<String>,
    /// The column that holds targets.
    pub target: Option<String>,
    /// The column, or in other formats the edge attribute, that holds weights.
    pub weight: Option<String>,
    /// Whether each row weighs 1, so that an edge weighs as many as its rows. It excludes `weight`.
    pub count_rows: bool,
    /// The column, or the edge attribute, that says when each row happened or began. By default one is found where
    /// it is plain, and `none` takes none.
    pub time: Option<String>,
    /// The one that says when each row ended.
    pub until: Option<String>,
    /// Whether `03/04/2024` is in April, not March. By default the column's other dates must show which.
    pub day_first: Option<bool>,
    /// Whether a time column that was found unaided, and cannot be read, is an error and not a warning.
    pub(crate) needs_times: bool,
    /// The column of a vertex table, or the key of a JSON vertex, that holds ids.
    pub id: Option<String>,
    /// The column, or the vertex attribute, that holds labels.
    pub label: Option<String>,
    /// The columns, or the vertex attributes, that hold x and y.
    pub position: Option<[String; 2]>,
    /// Those that hold longitude and latitude, in degrees. They come before `position`.
    pub lonlat: Option<[String; 2]>,
    /// What parts several ids in one cell of an edge table, each of which gets an edge. Empty for nothing.
    pub split: Option<String>,
    /// Whether the table of vertices goes by the order of its rows, whatever ids it holds.
    pub join_rows: bool,
    /// What becomes of an edge whose end is not among the vertices that a file or a vertex table lists.
    /// By default the first is an error, and the second gets a warning.
    pub undeclared: Option<Undeclared>,
    /// Whether sources and targets are vertices of two kinds, even where their ids are equal.
    pub bipartite: bool,
    /// Edges whose weight is smaller in size than this are dropped.
    pub min_weight: Option<f64>,
    /// Whether edges run from source to target, whatever the file says.
    pub directed: Option<bool>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// The ASCII character between a table's cells. A space stands for any run of blanks.
    pub delimiter: Option<char>,
    /// Whether a table's `1,234` is a little over one, not over a thousand.
    pub decimal_comma: Option<bool>,
    /// The text's encoding, by any name that browsers know, such as `windows-1251`.
    pub encoding: Option<String>,
    /// The sheet of a workbook that holds the edges.
    pub sheet: Option<String>,
    /// The file in a zip archive that holds the graph.
    pub member: Option<String>,
    /// Watches or cancels the reading.
    pub progress: Progress,
}

impl ReadOptions {
    /// The flags that stand for the options that are set, but for the format.
    pub(super) fn flags(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            ("--nodes", self.nodes.is_some()),
            ("--source", self.source.is_some()),
            ("--target", self.target.is_some()),
            ("--weight", self.weight.is_some()),
            ("--count-rows", self.count_rows),
            ("--time", self.time.is_some()),
            ("--until", self.until.is_some()),
            ("--dates", self.day_first.is_some()),
            ("--id", self.id.is_some()),
            ("--label", self.label.is_some()),
            ("--position", self.position.is_some()),
            ("--lonlat", self.lonlat.is_some()),
            ("--split", self.split.is_some()),
            ("--join", self.join_rows),
            ("--undeclared", self.undeclared.is_some()),
            ("--bipartite", self.bipartite),
            ("--min-weight", self.min_weight.is_some()),
            ("--direction", self.directed.is_some()),
            ("--header", self.header.is_some()),
            ("--delimiter", self.delimiter.is_some()),
            ("--decimal", self.decimal_comma.is_some()),
            ("--encoding", self.encoding.is_some()),
            ("--sheet", self.sheet.is_some()),
            ("--member", self.member.is_some()),
        ];
        flags.into_iter().filter_map(|(flag, is_set)| is_set.then_some(flag))
    }
}

/// What to do with an edge whose end is not among the listed vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undeclared {
    /// Add the vertex.
    Add,
    /// Leave the edge out.
    Skip,
}

impl FromStr for Undeclared {
    type Err = Error;

    fn from_str(action: &str) -> Result<Self, Error> {
        match action {
            "add" => Ok(Self::Add),
            "skip" => Ok(Self::Skip),
            _ => Err(Error::Invalid(format!("{} is neither add nor skip", quoted(action)))),
        }
    }
}

/// A kind of graph file. Compression is detected apart from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One edge on each row, with any delimiter, and with or without a header.
    EdgeList,
    /// An edge list with commas or semicolons.
    Csv,
    /// An edge list with tabs.
    Tsv,
    /// An Excel workbook.
    Xlsx,
    /// A vertex and its neighbours on each row.
    AdjacencyList,
    /// A table with a row and a column for each vertex.
    Matrix,
    /// Node-link JSON, from d3, NetworkX, graphology, Cytoscape.js or lsqt.
    Json,
    /// GraphML.
    GraphMl,
    /// Gephi's GEXF.
    Gexf,
    /// The Graph Modelling Language.
    Gml,
    /// Graphviz's DOT.
    Dot,
    /// Matrix Market.
    MatrixMarket,
    /// Pajek.
    Pajek,
    /// Cytoscape's simple interaction format.
    Sif,
    /// METIS.
    Metis,
    /// DIMACS.
    Dimacs,
    /// Apache Parquet.
    Parquet,
    /// Arrow's IPC file or stream, also called Feather.
    Arrow,
    /// NumPy's `.npy`, or a sparse matrix in SciPy's `.npz`.
    NumPy,
    /// Cytoscape's XGMML.
    Xgmml,
    /// The GDF of GUESS and Gephi.
    Gdf,
    /// UCINET's DL.
    Ucinet,
    /// The Large Graph Layout's format.
    Lgl,
    /// The Trivial Graph Format.
    Tgf,
    /// NetworkX's adjacency list with a line for each neighbour.
    MultilineAdjacencyList,
}

/// Each format, what people call it, and its extensions, of which the first is its name.
const FORMATS: [(Format, &str, &[&str]); 25] = [
    (Format::EdgeList, "edge list", &["edgelist", "edges", "elist", "el", "ncol", "konect"]),
    (Format::Csv, "CSV", &["csv"]),
    (Format::Tsv, "TSV", &["tsv", "tab"]),
    (Format::Xlsx, "workbook", &["xlsx", "xlsm"]),
    (Format::AdjacencyList, "adjacency list", &["adjlist", "adj"]),
    (Format::Matrix, "adjacency matrix", &["matrix"]),
    (Format::Json, "JSON", &["json", "cyjs", "jsonl", "ndjson", "cx", "cx2"]),
    (Format::GraphMl, "GraphML", &["graphml"]),
    (Format::Gexf, "GEXF", &["gexf"]),
    (Format::Gml, "GML", &["gml"]),
    (Format::Dot, "DOT", &["dot", "gv"]),
    (Format::MatrixMarket, "Matrix Market", &["mtx", "mm", "matrixmarket", "matrix-market"]),
    (Format::Pajek, "Pajek", &["pajek", "net", "paj"]),
    (Format::Sif, "SIF", &["sif"]),
    (Format::Metis, "METIS", &["metis", "graph", "chaco"]),
    (Format::Dimacs, "DIMACS", &["dimacs", "col", "clq", "gr", "max"]),
    (Format::Parquet, "Parquet", &["parquet", "pq"]),
    (Format::Arrow, "Arrow", &["arrow", "feather", "ipc", "arrows"]),
    (Format::NumPy, "NumPy", &["npy", "npz"]),
    (Format::Xgmml, "XGMML", &["xgmml"]),
    (Format::Gdf, "GDF", &["gdf"]),
    (Format::Ucinet, "UCINET DL", &["dl"]),
    (Format::Lgl, "LGL", &["lgl"]),
    (Format::Tgf, "TGF", &["tgf"]),
    (Format::MultilineAdjacencyList, "multi-line adjacency list", &["multiline", "multiline_adjlist"]),
];

impl Format {
    /// The name of each format, as [`FromStr`] takes it.
    pub fn names() -> impl Iterator<Item = &'static str> {
        FORMATS.iter().map(|(_, _, names)| names[0])
    }

    /// What a file's name suggests, looking past an extension such as `.gz`.
    pub(super) fn hinted_by(name: &str) -> Option<Self> {
        let packed = |part: &&str| ["gz", "bz2", "zst", "zip"].contains(&part.to_lowercase().as_str());
        name.split_once('.')?.1.rsplit('.').find(|part| !packed(part))?.parse().ok()
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Takes a format's name or one of its extensions, in any case.
    fn from_str(name: &str) -> Result<Self, Error> {
        let found = FORMATS.iter().find(|entry| entry.2.iter().any(|known| known.eq_ignore_ascii_case(name)));
        found.map(|entry| entry.0).ok_or_else(|| {
            let names: Vec<_> = Self::names().collect();
            Error::Invalid(format!("{} is not a format; choose from {}", quoted(name), names.join(", ")))
        })
    }
}

impl fmt::Display for Format {
    /// Writes what people call the format.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        FORMATS.iter().filter(|entry| entry.0 == *self).try_for_each(|entry| out.write_str(entry.1))
    }
}
