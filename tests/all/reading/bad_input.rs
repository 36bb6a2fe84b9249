//! Bad input gets its file, line and cause; input past a limit is refused; nothing panics.

use std::io::Read;

use lsqt::{Error, Import, ReadOptions};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::round_trip::seeded;
use super::{fixtures, gzip, read_with, refusal};

#[test]
fn a_fault_is_named_with_its_file_and_line() {
    let cases = [
        ("", "f: the file is empty"),
        ("source,target\n", "f: the file holds no vertices"),
        ("\u{1}\u{2}\0\u{3}ELF\0\0\0\u{4}", "f: this is binary data"),
        ("1 2\n2 3\n3", "f, line 3: the file ends in the middle of an edge"),
        ("1 2\n2 3\noops\n3 4\n", "f, line 3: expected an edge's two ends"),
        ("a b 1\nb c heavy\nc d 2\n", "f, line 2: expected a weight in column 3, found \"heavy\""),
        ("source,target\na,b\nLee, A,c\n", "f, line 3: this row has 3 cells"),
        ("source,target\na,\"b\nc,d\n", "f, line 2: a quote opens"),
        ("source,target\na,\"b\nc,\"d\"\n", "f, line 2: a quote opens"),
        ("1 2 {'weight': 1}\n2 3 {'wei", "f, line 2: \"{'wei\" is not a whole dictionary"),
        ("Dear reader,\nthis is no graph at all.\nSorry about that.\n", "f, line"),
        (",a,b,c\na,0,1,0\nb,about 1,0,1\nc,0,1,0\n", "f, line 3: expected a number"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "f: the matrix has 2 rows for 3 columns"),
        (
            "{\"nodes\":[{\"id\":\"a\"}],\n\"links\":[{\"source\":\"a\",\"target\":\"b\"}]}",
            "f, line 2: an edge refers to \"b\"",
        ),
        (
            "{\"nodes\":[{\"id\":1},{\"id\":2}],\"links\":[\n{\"source\":1,\"target\":0}]}",
            "f, line 2: an edge refers to \"0\"",
        ),
        ("{\"nodes\":[\n{\"id\":\n1 2}]}", "f, line 3: invalid JSON"),
        ("{\"name\":\"lsqt\"}", "f: the JSON holds no graph"),
        (
            "<graphml><graph>\n<node id='a'/>\n<edge source='a' target='b'/></graph></graphml>",
            "f, line 3: an edge refers to \"b\"",
        ),
        ("<gexf><graph><nodes>\n<node label='a'/>", "f, line 2: <node> has no id"),
        ("<graphml>\n<graph></graphml>", "f, line 2: invalid XML"),
        ("<!DOCTYPE html><html></html>", "f: this is a web page"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "f, line 3: an edge refers to \"2\""),
        ("graph {\na -> b }", "f, line 2: expected \"--\" in a graph"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n",
            "f, line 2: this line declares 2 entries, but the file holds 1",
        ),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n2 3\n", "f, line 4: more entries"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n0 2\n", "f, line 3: there is no vertex 0"),
        ("*Vertices 2\n*Edges\n1 3\n", "f, line 3: there is no vertex 3"),
        ("*Vertices 3\n1 a\n2 b\n", "f, line 1: this line declares 3 vertices"),
        ("p edge 3 3\ne 1 2\ne 2 3\n", "f, line 1: this line declares 3 edges"),
    ];
    let wrong = cases.iter().filter_map(|(text, start)| {
        let message =
            read_with("f", text, |_| ()).map_or_else(|error| error.to_string(), |import| import.summary);
        (!message.starts_with(start)).then(|| format!("{text:?}: {message}\n"))
    });
    assert_eq!(wrong.collect::<String>(), "");
    assert!(
        refusal("f.graph", "3 2\n2\n1 3\n").starts_with("f.graph, line 1: this line declares 3 vertices")
    );
    assert!(refusal("f.graph", "3 1\n2\n3\n\n").contains("only one of its ends"));
    let words = read_with("f", "u,v\na,b\nb,c\n", |options| options.format = "matrix".parse().ok());
    assert!(words.unwrap_err().to_string().starts_with("f: no column holds numbers"));
}

#[test]
fn a_file_with_an_end_mark_is_refused_wherever_it_is_cut() {
    let has_end_mark = |name: &str| {
        [".json", ".cx2", ".graphml", ".gexf", ".xgmml", ".gml", ".dot"].iter().any(|end| name.ends_with(end))
    };
    for (name, bytes) in fixtures() {
        let whole = if has_end_mark(&name) { bytes.trim_ascii_end().to_vec() } else { gzip(&bytes) };
        for length in (0..whole.len()).rev().step_by(3) {
            assert!(read_with(&name, &whole[..length], |_| ()).is_err(), "{name}, cut to {length} bytes");
        }
    }
}

#[test]
fn no_entity_of_the_documents_own_is_resolved() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.txt");
    std::fs::write(&other, "contents").unwrap();
    for definition in [format!("SYSTEM '{}'", other.display()), "'contents'".into()] {
        for node in ["<node id='&e;'/>", "<node id='a'><data key='label'>&e;</data></node>"] {
            let message = refusal(
                "-",
                format!(
                    "<!DOCTYPE graphml [<!ENTITY e {definition}>]><graphml><graph>{node}</graph></graphml>"
                ),
            );
            assert!(message.contains("entity") && !message.contains("contents"), "{message}");
        }
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let side = |prefix: &str| (0..3000).map(|number| format!("{prefix}{number} ")).collect::<String>();
    let cases = [
        "*Vertices 4000000000\n".to_owned(),
        "*Vertices 90000000\n*Edges\n1 2\n".to_owned(),
        "%%MatrixMarket matrix coordinate pattern general\n90000000 90000000 1\n1 2\n".to_owned(),
        "p edge 90000000 1\ne 1 2\n".to_owned(),
        "[".repeat(10_000),
        "{\"a\":".repeat(10_000),
        format!("<graphml>{}", "<a>".repeat(10_000)),
        format!("graph [ {}", "a [ ".repeat(10_000)),
        format!("graph {}", "{".repeat(10_000)),
        format!("graph {{ {{ {} }} -- {{ {} }} }}", side("a"), side("b")),
    ];
    for text in cases {
        let outcome = read_with("f", &text, |_| ()).map(|import| import.summary);
        assert!(
            matches!(&outcome, Err(Error::TooLarge(cause)) if cause.starts_with('f')),
            "{text:.40}: {outcome:?}"
        );
    }
    let layers = (0..4).fold(b"a b".to_vec(), |bytes, _| gzip(&bytes));
    assert!(refusal("-", layers).contains("layers of compression"));
}

#[test]
fn an_endless_line_or_string_is_refused() {
    for start in ["a ", "[\"", "<graphml a='", "graph { \"", "graph [ a \""] {
        let endless = start.as_bytes().chain(std::io::repeat(b'x'));
        let error = Import::from_reader(endless, "f", &ReadOptions::default()).unwrap_err().to_string();
        assert!(error.starts_with("f, line 1:") && error.contains("32 MiB"), "{error}");
    }
}

#[test]
fn data_that_expands_without_bound_is_refused() {
    let spaces = zstd::encode_all(std::io::repeat(b' ').take(8 << 20), 1).unwrap();
    let bytes = [zstd::encode_all(&b"graph {"[..], 1).unwrap(), spaces.repeat(1000)].concat();
    assert!(refusal("-", bytes).contains("expands more than 400 times"));
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_file_is_read_or_refused_by_name(
        (name, mut bytes) in select(fixtures()),
        edits in prop::collection::vec((any::<Index>(), 0..12usize, select(&b"\0\t\n \"#%*,-0129:;<>[\\]{}\xc3\xff"[..])), 1..5),
    ) {
        for (place, removed, inserted) in edits {
            let start = place.index(bytes.len());
            let end = (start + removed.saturating_sub(6)).min(bytes.len());
            bytes.splice(start..end, [inserted]);
        }
        match read_with(&name, &bytes, |_| ()) {
            Ok(Import { graph, .. }) => {
                let degrees: usize = (0..graph.vertex_count() as u32).map(|vertex| graph.degree(vertex)).sum();
                prop_assert_eq!(degrees, 2 * graph.edge_count());
            }
            Err(error) => prop_assert!(error.to_string().starts_with(&name), "{error}"),
        }
    }
}
