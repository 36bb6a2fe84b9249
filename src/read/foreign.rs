//! Formats that are known by their signature and not read, so that none passes for an edge list.

use super::fault::file_fault;
use crate::Result;

/// Where a mark is, the mark, and what to say.
const BINARY: [(usize, &[u8], &str); 19] = [
    (257, b"ustar\0", TAR),
    (257, b"ustar  \0", TAR),
    (0, b"\xfd7zXZ\0", "xz compression is not read; decompress the file, or pipe it in through xzcat"),
    (0, b"7z\xbc\xaf\x27\x1c", "this is a 7-Zip archive; unpack it and open the graph inside"),
    (0, b"\xd0\xcf\x11\xe0", "this is an old or encrypted Office file; save it as .xlsx or .csv"),
    (0, b"%PDF-", "this is a PDF document, not a graph"),
    (0, b"\xff\xfe\0\0", "UTF-32 is not read; save the file as UTF-8"),
    (0, b"version https://git-lfs", "this is a Git LFS pointer; fetch the file with `git lfs pull`"),
    (0, b"\x80\x02", PICKLE),
    (0, b"\x80\x03", PICKLE),
    (0, b"\x80\x04", PICKLE),
    (0, b"\x80\x05", PICKLE),
    (0, b"\x89HDF", "HDF5 is not read; load it with h5py or pandas, and save its edges as CSV or Parquet"),
    (0, b"MATLAB ", "MATLAB's files are not read; convert it with scipy.io.loadmat and scipy.io.mmwrite"),
    (0, b"X\n\0\0\0", R_DATA),
    (0, b"RDX3\n", R_DATA),
    (0, b"SQLite format", "this is an SQLite database; export its table of edges as CSV"),
    (0, b"\xe2\x9b\xbe gt", "graph-tool's own format is not read; save the graph as GraphML"),
    (0, b"<stata_dta>", "Stata's files are not read; export the table as CSV"),
];
const TAR: &str = "this is a tar archive; unpack it and open the graph inside";
const PICKLE: &str = "this is a Python pickle, which could run code and is never opened; load it in Python, and \
                      pass the graph to lsqt.bundle or save it as GraphML";
const R_DATA: &str = "R's own files are not read; save the graph with write.csv or igraph::write_graph";

const BY_NETWORKX: &str = "read it with NetworkX or igraph, and save it as GraphML";
const AS_CSV: &str = "save its edges as CSV";

/// A format's name, its extensions, how its first line may begin, and the way to convert it.
const TEXT: [(&str, &[&str], &[&str], &str); 15] = [
    (
        "graph6 or sparse6",
        &["g6", "s6", "d6", "graph6"],
        &[">>graph6<<", ">>sparse6<<", ">>digraph6<<"],
        BY_NETWORKX,
    ),
    (
        "LEDA's format",
        &["gw", "leda"],
        &["LEDA.GRAPH"],
        "read it with networkx.read_leda, and save it as GraphML",
    ),
    (
        RDF,
        &["nt", "nq", "ttl", "n3"],
        &["@prefix ", "@base ", "PREFIX "],
        "read it with rdflib, and save its subjects and objects as CSV",
    ),
    (HARWELL, &["rb", "hb", "rua", "rsa"], &[], "convert it with scipy.io.hb_read and scipy.io.mmwrite"),
    (
        MERMAID,
        &["mmd", "mermaid"],
        &["flowchart ", "```mermaid", "stateDiagram", "classDiagram", "erDiagram"],
        "write each arrow's ends on a line, as `A,B`",
    ),
    ("PlantUML", &["puml"], &["@startuml"], AS_CSV),
    (
        "YAML",
        &["yaml", "yml"],
        &["!!python/", "%YAML", "--- !!", "directed: ", "nodes:\n", "edges:\n"],
        "convert it to JSON",
    ),
    (
        "Cypher or SQL",
        &["cypher", "cql", "sql"],
        &["CREATE (", "MERGE (", "CREATE TABLE", "INSERT INTO"],
        "run it, and export the edges as CSV",
    ),
    ("Tulip's format", &["tlp"], &["(tlp "], "save it from Tulip as GML"),
    (
        "Netdraw's VNA",
        &["vna"],
        &["*node data", "*Node data", "*tie data"],
        "open it in Gephi, and save it as GEXF",
    ),
    (
        NEWICK,
        &["nwk", "newick"],
        &["#NEXUS"],
        "convert it with Bio.Phylo.to_networkx, and save it as GraphML",
    ),
    ("an assembly graph in GFA", &["gfa"], &["H\tVN:Z:"], "keep columns 2 and 4 of its L lines"),
    ("an OBO ontology", &["obo"], &["format-version:"], "read it with obonet, and save it as GraphML"),
    ("a mesh in PLY or OFF", &["ply", "off"], &["ply\n", "OFF\n"], AS_CSV),
    ("LaTeX", &["tex"], &["\\documentclass", "\\begin{"], AS_CSV),
];
const RDF: &str = "RDF (N-Triples or Turtle)";
const HARWELL: &str = "a Harwell-Boeing matrix";
const MERMAID: &str = "a Mermaid diagram";
const NEWICK: &str = "a tree in Newick or NEXUS";

/// Fails if the first bytes are those of a binary format that is not read.
pub(super) fn refuse_bytes(head: &[u8]) -> Result<()> {
    let marked = |at: usize, mark: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(mark));
    BINARY.iter().find(|(at, mark, _)| marked(*at, mark)).map_or(Ok(()), |found| Err(file_fault(found.2)))
}

/// Fails if the text is in a format that is not read. An extension counts unless the rows are plainly edges.
pub(super) fn refuse_text(head: &str, name: &str) -> Result<()> {
    let lines = Vec::from_iter(head.lines().map(str::trim).filter(|line| !line.is_empty()).take(5));
    let data = || lines.iter().copied().filter(|line| !line.starts_with(['#', '%']));
    let first = data().next().unwrap_or_default();
    let is_matrix_type = |line: &&str| {
        let code = line.to_ascii_uppercase().into_bytes();
        matches!(
            code[..],
            [b'R' | b'C' | b'P' | b'I', b'S' | b'U' | b'H' | b'Z' | b'R', b'A' | b'E', b' ', ..]
        )
    };
    let is_packed = |line: &str| line.len() > 2 && line.bytes().skip(1).all(|byte| (63..127).contains(&byte));
    let shown = match () {
        _ if first.starts_with(['<', '_']) && first.contains(" <") && first.ends_with('.') => RDF,
        _ if lines.get(2).is_some_and(is_matrix_type)
            && lines.get(3).is_some_and(|line| line.starts_with('(')) =>
        {
            HARWELL
        }
        _ if ["TD", "TB", "LR", "RL", "BT"]
            .iter()
            .any(|way| first.trim_end_matches(';').strip_prefix("graph ") == Some(way))
            && !head.contains("\n{") =>
        {
            MERMAID
        }
        _ if first.starts_with('(')
            && head.trim_end().ends_with(';')
            && data().all(|line| !line.contains(") (")) =>
        {
            NEWICK
        }
        _ if data().count() == 1
            && is_packed(first)
            && !first.starts_with(['[', '{'])
            && first.contains(['?', '@', '_', '`', '~', '^']) =>
        {
            TEXT[0].0
        }
        _ => "",
    };
    let extension = name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension);
    let is_edge =
        |line: &str| line.split([' ', '\t', ',']).count() == 2 && !line.contains([':', '<', '(', '-']);
    let start = head.trim_start();
    let found = TEXT.iter().find(|(format, extensions, marks, _)| {
        *format == shown
            || marks.iter().any(|mark| start.starts_with(mark) || first.starts_with(mark))
            || (extensions.contains(&extension) && !data().all(is_edge) && !start.starts_with(['{', '[']))
    });
    found.map_or(Ok(()), |(format, _, _, advice)| {
        Err(file_fault(format!("this is {format}, which is not read; {advice}")))
    })
}
