//! Tables as people save them.

use lsqt::{Format, Value};

use super::{assert_outlines, outline, read, read_with, refusal};
use crate::support::project_file;

#[test]
fn a_header_never_becomes_an_edge() {
    assert_outlines(&[
        ("source,target\na,b\n", "a>b"),
        ("TARGET , Source \na,b\n", "b>a"),
        ("From\tTo\na\tb\n", "a>b"),
        ("from to\na b\n", "a>b"),
        ("id_1,id_2\n0,1\n", "0-1"),
        ("#node1\tnode2\tcombined_score\na\tb\t0.5\n", "a-b:0.5"),
        ("# source, target, weight\n0,1,2\n", "0>1:2"),
        ("Origin Airport,Destination Airport\nOSL,FCO\n", "OSL>FCO"),
        ("Gene A,Gene B\nTP53,MDM2\n", "TP53-MDM2"),
        ("parent,child\nann,bob\n", "ann>bob"),
        ("hero,comic\nann,bob\n", "ann-bob"),
        ("scenes,wer,wen\n3,ann,bob\n4,bob,cy\n1,cy,dee\n", "ann-bob | bob-cy | cy-dee"),
        ("u v\n1 2\n2 3\n", "1-2 | 2-3"),
        ("wer,wen,wieviel\nann,bob,3\n", "ann-bob:3"),
        (",source,target\n0,a,b\n1,b,c\n", "a>b | b>c"),
        (",u,v\n0,5,6\n1,6,7\n", "5-6 | 6-7"),
        ("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a>b | b>c"),
        ("person,company,date_from,date_to\nann,acme,2001,2004\n", "ann-acme:1"),
        ("source,target\na,b\n\u{feff}source,target\nb,c\n", "a>b | b>c"),
        ("Source,From,To\nreuters,a,b\nap,b,c\n", "a>b | b>c"),
        (",0,1\n0,10,20\n1,20,30\n2,30,10\n", "10-20 | 20-30 | 30-10"),
        ("0,1\nann,bob\nbob,cy\n", "ann-bob | bob-cy"),
        ("source,target\ntarget,source\nb,target\n", "target>source | b>target"),
    ]);
}

#[test]
fn a_first_edge_never_becomes_a_header() {
    assert_outlines(&[
        ("a,b\n", "a-b"),
        ("a,b\nc,d\n", "a-b | c-d"),
        ("node1,node2\nnode3,node4\n", "node1-node2 | node3-node4"),
        ("n1 n2\n", "n1-n2"),
        ("gene_a gene_b\ngene_c gene_d\n", "gene_a-gene_b | gene_c-gene_d"),
        ("start end\nstart middle\nmiddle end\n", "start-end | start-middle | middle-end"),
        ("root 1\n1 2\n1 3\n", "root-1 | 1-2 | 1-3"),
        ("a,b,NA\nc,d,2\n", "a-b:1 | c-d:2"),
        ("go home\nfrom to\nto home\n", "go-home | from-to | to-home"),
        ("graph theory\ntheory proof\n", "graph-theory | theory-proof"),
        ("c d\np q\n", "c-d | p-q"),
        ("[a] [b]\n<c> <d>\n", "[a]-[b] | <c>-<d>"),
        ("3 2\n2 1\n1 3\n", "3-2 | 2-1 | 1-3"),
    ]);
}

#[test]
fn titles_comments_and_blank_rows_are_not_edges() {
    assert_outlines(&[
        ("Flights from Oslo to Rome\n\nsource,target\na,b\n", "a>b"),
        ("Exported by,Ann\nDate,2024-01-02\nsource,target\na,b\n", "a>b"),
        ("My friends\n\nann,bob\nbob,cy\n", "ann-bob | bob-cy"),
        ("A small test graph\n1 2\n2 3\n", "1-2 | 2-3"),
        ("Report,,\nwer,wen,weight\nann,bob,3\n", "ann-bob:3"),
        ("Network,2020\n\nid1,id2\n1,2\n2,3\n", "1-2 | 2-3"),
        ("Table 1,2020\n,\nnode1,node2\na,b\nb,c\n", "a-b | b-c"),
        ("Karate club\n\nu v\n1 2\n2 3\n", "1-2 | 2-3"),
        ("a b\n\nc d\nd e\n", "a-b | c-d | d-e"),
        ("sep=;\na,1;b\n", "a,1-b"),
        ("```\nsource,target\na,b\n```\n", "a>b"),
        ("1 2\n\n   \n# note\n2 3 # note\n% note\n", "1-2 | 2-3"),
        ("source,target,weight,\na,b,1,\n,,,\nTotal,,1,\n", "a>b:1"),
        ("id_1,id_2\n-,-\n0,1\n2,NA\n", "0-1 | 2"),
        ("NA,ZA\nZA,BW\n", "NA-ZA | ZA-BW"),
        ("4\n1 2\n2 3\n3 4\n", "1-2 | 2-3 | 3-4"),
        ("3 2\n1 2 0.5\n2 3 1\n", "1-2:0.5 | 2-3:1"),
        ("#rust,#go\n#go,#c\n", "#rust-#go | #go-#c"),
        ("source,target\n#rust,ann\n# a note\nann,bob\n", "#rust>ann | ann>bob"),
    ]);
}

#[test]
fn delimiters_and_quotes_make_no_phantom_vertices() {
    assert_outlines(&[
        ("\"a;b\",c\nc,\"d;e\"\n", "a;b-c | c-d;e"),
        ("a, \"b, c\"\n", "a-b, c"),
        ("Lee, A;Poe, E\nPoe, E;Fry, S\n", "Lee, A-Poe, E | Poe, E-Fry, S"),
        ("New York,Los Angeles\n", "New York-Los Angeles"),
        ("New York\tLos Angeles\n", "New York-Los Angeles"),
        ("\"New York\" Boston\n", "New York-Boston"),
        ("a,\tb\n", "a-b"),
        ("a|b\nb|c\n", "a-b | b-c"),
        (
            "source,target\n\"two\n#lines\",\"say \"\"hi\"\"\"\n5\" disk,x\n",
            "two\n#lines>say \"hi\" | 5\" disk>x",
        ),
        ("\u{a0}a ,\tb\n", "a-b"),
        ("007 7\n7 7.0\n4000000000 7\n", "007-7 | 7-7.0 | 4000000000-7"),
    ]);
}

#[test]
fn weights_are_read_as_their_writer_meant_and_never_drop_an_edge() {
    assert_outlines(&[
        ("a;b;1,5\nb;c;1.234\n", "a-b:1.5 | b-c:1234"),
        ("a;b;1,250\n", "a-b:1.25"),
        ("a b 0,5\nb c 2\n", "a-b:0.5 | b-c:2"),
        ("a,b,\"1,234.5\"\n", "a-b:1234.5"),
        ("a b 0\nb c -2\nc d inf\nd e\ne f n/a\n", "a-b:0 | b-c:-2 | c-d:inf | d-e:1 | e-f:1"),
        ("1 2 1700000000\n2 3 1700000060\n", "1-2:1 | 2-3:1"),
        ("Source,Target,Year,Weight (kg)\na,b,1999,3\n", "a>b:3"),
        ("a b 1\nb a 2\nb c 4\nc c 8\n", "a<>b:3 | b>c:4"),
    ]);
    let summary = read("w.txt", "a b 2\nb c\nb a 2\nb b 1\n").summary;
    for part in ["3 vertices, 2 edges", "1 missing weight set to 1", "1 edge merged", "1 self-loop skipped"] {
        assert!(summary.contains(part), "{summary}");
    }
}

#[test]
fn rows_of_neighbours_are_told_from_rows_with_more_columns() {
    assert_outlines(&[
        ("1 2 3 4\n2 3\n4\n", "1-2 | 1-3 | 1-4 | 2-3"),
        ("1 2 3\n2 1 3\n3 1 2\n", "1-2 | 1-3 | 2-3"),
        ("a b c\nb c d\nc d a\n", "a>b | a<>c | b>c | b>d | c>d"),
        ("a: b, c\nb: c\n", "a-b | a-c | b-c"),
        ("a b friend\nb c foe\n", "a-b | b-c"),
        (",A,B,C\nA,-,x,\nB,x,-,X\nC,,x,-\n", "A-B | B-C"),
        ("a -> b\nc -> d\n", "a>b | c>d"),
        ("1 film1 1\n2 film1 2\n1 film2 2\n", "1-film1:1 | 2-film1:2 | 1-film2:2"),
        ("0 1\n1 2\n3\n4", "0-1 | 1-2 | 3 | 4"),
    ]);
}

#[test]
fn doubt_is_reported_with_the_flag_that_settles_it() {
    let warned = |text: &str, flag: &str| {
        let warnings = read("-", text).warnings;
        assert!(warnings.iter().any(|warning| warning.contains(flag)), "{text:?}: {warnings:?}");
    };
    let settled = |text, set: fn(&mut lsqt::ReadOptions)| outline(&read_with("-", text, set).unwrap().graph);

    let third = "1 2 3\n2 3 4\n3 4 1\n";
    warned(third, "--format adjlist");
    assert_eq!(settled(third, |_| ()), "1-2:3 | 2-3:4 | 3-4:1");
    assert_eq!(
        settled(third, |options| options.format = Some(Format::AdjacencyList)),
        "1>2 | 1<>3 | 2>3 | 2>4 | 3>4"
    );

    let unnamed = "year,giver,taker,sum\n1999,a,b,5\n";
    warned(unnamed, "--source");
    let choose: fn(&mut lsqt::ReadOptions) = |options| {
        (options.source, options.target, options.weight) =
            (Some("Giver".into()), Some("3".into()), Some("sum".into()));
    };
    assert_eq!(settled(unnamed, choose), "a>b:5");

    let words = "wer,wen\nann,bob\nbob,cy\n";
    warned(words, "--header yes");
    assert_eq!(settled(words, |options| options.header = Some(true)), "ann-bob | bob-cy");
    assert_eq!(settled("from,to\na,b\n", |options| options.header = Some(false)), "from-to | a-b");

    let grouped = "a,b,\"1,250\"\n";
    warned(grouped, "--decimal comma");
    assert_eq!(settled(grouped, |options| options.decimal_comma = Some(true)), "a-b:1.25");

    warned("a;b;1.200\nb;c;3\n", "--decimal comma");
    warned("from,to,weight\na,b,\n", "--weight");
    warned("(1, 2)\n(2, 3)\n", "brackets");
    assert!(refusal("-", "New York Boston {}\nBoston Chicago {}\n").contains("need quotes"));
    assert!(refusal("-", "Jean Valjean Cosette 3\nCosette Marius 2\nMarius Javert 1\n").contains("line 1"));
    warned("Bob,ann\nann,bob\n", "\"Bob\" and \"bob\"");
    warned("7,1\n1,7.0\n", "\"7\" and \"7.0\"");
    assert!(refusal("-", "a:b\nb:c\n").contains("--delimiter"));
    assert_eq!(settled("a:b\nb:c\n", |options| options.delimiter = Some(':')), "a-b | b-c");
    assert!(refusal("-", "Id,Label\n1,Ann\n").contains("--nodes"));
    assert!(read("-", "source,target,weight\na,b,1\n").warnings.is_empty());
}

#[test]
fn a_column_has_one_type() {
    let graph =
        read("-", "from,to,n,f,zip,mixed,ok\na,b,-1,1,0150,1.10,TRUE\nb,c,n/a,2.5,1234,x,false\n").graph;
    let column = |name| [0, 1].map(|edge| graph.edge_attribute(edge, name).cloned());
    assert_eq!(column("n"), [Some(Value::Integer(-1)), None]);
    assert_eq!(column("f"), [1.0, 2.5].map(|number| Some(Value::Float(number))));
    assert_eq!(column("zip"), ["0150", "1234"].map(|text| Some(text.into())));
    assert_eq!(column("mixed"), ["1.10", "x"].map(|text| Some(text.into())));
    assert_eq!(column("ok"), [true, false].map(|truth| Some(Value::Bool(truth))));
}

#[test]
fn a_vertex_table_joins_by_id_in_any_format() {
    let nodes =
        |options: &mut lsqt::ReadOptions| options.nodes = Some(project_file("tests/fixtures/vertices.csv"));
    for edges in ["Oslo,Kiel\nKiel,Riga\n", "graph { Oslo -- Kiel -- Riga; Oslo [label=old] }"] {
        let import = read_with("-", edges, nodes).unwrap();
        let graph = &import.graph;
        assert_eq!(outline(graph), "Oslo-Kiel | Kiel-Riga | Turku");
        assert_eq!((graph.label(0), graph.input_position(0)), ("Oslo, Norway", Some([10.7, 59.9])));
        assert_eq!([0, 1].map(|vertex| graph.attribute(vertex, "Berths")), [Some(&Value::Integer(4)), None]);
        let colours = [0, 1, 3].map(|vertex| graph.attribute(vertex, "color").unwrap().to_string());
        assert_eq!(colours, ["#ff0010", "#00ff00", "#000080"]);
        assert!(import.warnings[0].contains("1 vertex has no row here, such as \"Riga\""));
    }
    let error = read_with("-", "x y\n", nodes).unwrap_err().to_string();
    assert!(error.contains("vertices.csv: no column"), "{error}");
}

#[test]
fn an_odd_row_far_down_a_long_list_is_read_like_any_other() {
    let rows = |range: std::ops::Range<u32>| {
        range.map(|at| format!("{at} v{}\n{at} {}\n", at % 7, at + 1)).collect::<String>()
    };
    let text = format!("{}\"quoted id\" 0\n{}", rows(0..60_000), rows(60_000..60_010));
    let graph = read("-", &text).graph;
    assert_eq!((graph.vertex_count(), graph.edge_count()), (60_011 + 7 + 1, 120_021));
    assert_eq!(graph.id(graph.ends(120_000).0), "quoted id");
    assert!(refusal("-", text + "1 2 3 4\n").starts_with("-, line 120022: this row has 4 cells"));
}
