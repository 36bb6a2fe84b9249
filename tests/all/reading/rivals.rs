//! Files that could be read in more than one way, and the formats that are known by a signature.

use super::{assert_outlines, gzip, outline, read, read_with, refusal};

#[test]
fn a_matrix_is_not_taken_for_a_list_nor_a_list_for_a_matrix() {
    assert_outlines(&[
        ("1,0.5,0\n0.5,1,0.25\n0,0.25,1\n", "1-2:0.5 | 2-3:0.25"),
        ("V1,V2,V3,V4\n0,1,0,0\n1,0,0,0\n0,0,0,1\n0,0,1,0\n", "V1-V2 | V3-V4"),
        (",V1,V2,V3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "1-2 | 2-3"),
        (",a.b,X2,c\na b,0,1,0\n2,1,0,1\nc,0,1,0\n", "a b-2 | 2-c"),
        ("a,0,2,0\nb,2,0,3\nc,0,3,0\n", "a-b:2 | b-c:3"),
        ("a,b,c,name\n0,2,0,a\n2,0,3,b\n0,3,0,c\n", "a-b:2 | b-c:3"),
        ("c,b,a,\n0,2,0,a\n3,0,2,b\n0,3,0,c\n", "a-b:2 | b-c:3"),
        (
            "source,target,weight,note,kept,rank,size\n0,2.5,1,,true,1,\n1,0,2.5,,true,1,\n",
            "0>2.5:1 | 1>0:2.5",
        ),
        (",a,b,c,degree\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\n", "a-b | b-c"),
        (",a,b,c\na,nan,True,False\nb,True,nan,inf\nc,False,inf,nan\n", "a-b | c"),
        ("0\n0.5 0\n0 0.25 0\n0 0 2 0\n", "2>1:0.5 | 3>2:0.25 | 4>3:2"),
        ("who,t1,t2,t3\nann,1,0,1\nbob,0,1,1\ncy,0,0,1\n", "ann-t1 | ann-t3 | bob-t2 | bob-t3 | cy-t3"),
        (",u,v\n4,0,1\n7,1,2\n9,2,3\n", "0-1 | 1-2 | 2-3"),
        ("3,a,b\n5,b,c\n8,c,a\n", "a-b | b-c | c-a"),
        ("0 0 1 2 3\n1 2 2 3 4\n", "0-1 | 0-2 | 1-2 | 2-3 | 3-4"),
    ]);
}

#[test]
fn the_ends_are_the_columns_whose_values_say_so() {
    assert_outlines(&[
        ("first,second,from,to\na,b,1990,1995\nb,c,1991,2001\n", "a-b:1 | b-c:1"),
        ("herb,target,source\nmint,p,x\nsage,q,x\nrue,r,y\n", "mint-p | sage-q | rue-r"),
        (":START_ID(A),role,:END_ID(B)\np,hero,m\n", "p>m"),
        ("x1,y1,x2,y2\n0,0,1,2\n1,2,3,4\n", "0 0>1 2 | 1 2>3 4"),
        ("customerId,productId\n1,1\n1,2\n", "customerId 1-productId 1 | customerId 1-productId 2"),
        ("id,boss\n1,\n2,1.0\n3,2.0\n", "2-1 | 3-2"),
        ("topic,user\n#a,ann\n#b,ann\n", "#a-ann | #b-ann"),
        ("#Record\tGene A\tGene B\n7\tp\tq\n", "p-q"),
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "(0, 0)-(0, 1) | (0, 1)-(1, 1)"),
    ]);
    let two_kinds = read_with("-", "a b\nb a\n", |options| options.bipartite = true).unwrap();
    assert_eq!(outline(&two_kinds.graph), "ra-cb | rb-ca");
    for (text, advice) in
        [("fooId,barId\n1,2\n2,1\n", "--bipartite"), ("from,to,weight\na,b,1\nb,c,2\nc,d", "cut short")]
    {
        assert!(read("-", text).warnings.concat().contains(advice), "{text}");
    }
}

#[test]
fn json_of_every_shape_gives_its_edges_or_an_error() {
    assert_outlines(&[
        ("{\"source\":1,\"target\":2,\"x\":NaN}\n{\"source\":2,\"target\":3}\n", "1-2 | 2-3"),
        (r#"{"name":"","children":[{"name":"a"},{"name":"b"}]}"#, "0>a | 0>b"),
        ("{\"u\":1,\"v\":2}\n{\"u\":2,\"v\":3}\n", "1-2 | 2-3"),
        (r#"{"a":["b","c"],"b":[["c",2]]}"#, "a-b:1 | a-c:1 | b-c:2"),
        (r#"{"name":"r","children":[{"name":"a","children":[{"name":"b"}]}]}"#, "r>a | a>b"),
        (r#"[{"id":"a","friends":["b"]},{"id":"b"}]"#, "a-b"),
        (r#"{"nodes":[{"id":1},{"id":2}],"ties":[{"fromId":1,"toId":2}]}"#, "1-2"),
        (
            r#"{"network":{"items":[{"id":1},{"id":2}],"links":[{"source_id":1,"target_id":2,"strength":3}]}}"#,
            "1-2:3",
        ),
        (
            r#"[{"CXVersion":"2.0"},{"nodes":[{"id":4},{"id":5}]},{"edges":[{"id":0,"s":4,"t":5,"v":{"weight":2}}]}]"#,
            "4-5:2",
        ),
        (
            r#"[{"n":{"identity":1,"properties":{}},"r":{"identity":1,"start":1,"end":2,"properties":{}},"m":{"identity":2,"properties":{}}}]"#,
            "1-2",
        ),
    ]);
    assert!(refusal("-", r#"[{"id":1,"boss":2},{"id":2,"boss":3}]"#).contains("records but no edges"));
    assert!(
        refusal("-", format!("[{{\"id\":[{}0]}}]", "[],".repeat(1 << 20))).contains("values in one record")
    );
}

#[test]
fn a_format_with_a_signature_is_read_or_refused_by_name() {
    assert_outlines(&[
        ("nodedef>name VARCHAR\na\nb\nedgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE\na,'b',2\n", "a-b:2"),
        ("1 One\n2 Two\n#\n1 2 likes\n", "1>2"),
        ("# a\nb\nc\n# b\nc\n", "a-b | a-c | b-c"),
        ("a 1\nb {'weight': 2}\nb 0\n", "a-b:2"),
        ("dl n=3 format=edgelist1\nlabels embedded:\ndata:\nann bob 2\nbob cy 1\n", "1>2:2 | 2>3:1"),
        ("DL N=3 FORMAT=LOWERHALF DIAGONAL=ABSENT\nDATA:\n2\n0 3\n", "2-1:2 | 3-2:3"),
        ("<graph directed='1'><node id='1'/><node id='2'/><edge source='1' target='2'/></graph>", "1>2"),
        ("# one\n1 2\n# two\n2 3\n", "1-2 | 2-3"),
    ]);
    let foreign: [(&[u8], &str); 6] = [
        (b"graph LR\n a --> b\n", "Mermaid"),
        (b"<urn:a> <urn:p> <urn:b> .\n", "RDF"),
        (b">>graph6<<Cr\n", "graph6"),
        (b"((a,b),c);\n", "Newick"),
        (b"\x80\x04\x95", "pickle"),
        (b"\x93NUMPY\x01\0\x36\0{'descr': '|O', 'fortran_order': False, 'shape': (1,)}", "pickled"),
    ];
    foreign.iter().for_each(|(bytes, name)| assert!(refusal("-", bytes).contains(name), "{name}"));
    assert_eq!(outline(&read("-", [gzip(b"a b\n"), vec![0; 999]].concat()).graph), "a-b");
}

#[test]
fn a_sparse_matrix_may_expand_past_the_limit_since_its_zeros_are_not_kept() {
    let (side, zero) = (1700, "0.000000000000000000e+00 ");
    let row = |at: usize| {
        [zero.repeat((at + 1) % side), "1 ".into(), zero.repeat(side - 1 - (at + 1) % side), "\n".into()]
            .concat()
    };
    let packed = zstd::encode_all(String::from_iter((0..side).map(row)).as_bytes(), 3).unwrap();
    assert!(packed.len() * 400 < 64 << 20);
    assert_eq!(read("-", packed).graph.edge_count(), side);
}

#[cfg(feature = "cli")]
#[test]
fn what_real_libraries_write_is_read_back() {
    let script = crate::support::project_file("tests/writers.py");
    let output =
        std::process::Command::new("python3").arg(script).arg(env!("CARGO_BIN_EXE_lsqt")).output().unwrap();
    assert!(
        output.status.success(),
        "{}{}",
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr)
    );
}
