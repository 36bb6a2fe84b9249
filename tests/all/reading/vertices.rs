//! Labels, positions and ids that flags pick, or that tables give in their various ways.

use lsqt::{Import, ReadOptions};

use super::{outline, read, read_with, refusal};

pub(super) fn joined(
    edges: &str,
    vertices: &str,
    set: impl FnOnce(&mut ReadOptions),
) -> lsqt::Result<Import> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, vertices).unwrap();
    read_with("-", edges, |options| {
        options.nodes = Some(file.path().into());
        set(options);
    })
}

fn pair(first: &str, second: &str) -> Option<[String; 2]> {
    Some([first, second].map(String::from))
}

#[test]
fn a_vertex_table_with_no_header_keeps_its_first_row() {
    let ports = "7,\"Port of Oslo\",OSL,59.9,10.7\n8,Kiel,KEL,54.3,10.1\n";
    for (header, id) in [(None, None), (Some(false), Some("3".into()))] {
        let set = |options: &mut ReadOptions| {
            (options.header, options.id, options.lonlat) = (header, id, pair("5", "4"));
        };
        let graph = joined("OSL,KEL\n", ports, set).unwrap().graph;
        assert_eq!((graph.label(0), graph.input_position(0)), ("Port of Oslo", Some([10.7, 59.9])));
        assert!(graph.is_geographic() && graph.vertex_count() == 2);
    }
    let graph = joined("a b\n", "a 1.5 2\nb 3 4\n", |_| ()).unwrap().graph;
    assert_eq!((graph.label(0), graph.input_position(0)), ("a", Some([1.5, 2.0])));
    let graph =
        joined("a b\n", "who,kind\na,x\nb,y\n", |options| options.header = Some(false)).unwrap().graph;
    assert_eq!((outline(&graph).as_str(), graph.attribute(0, "kind")), ("a-b", Some(&"x".into())));
}

#[test]
fn labels_come_from_the_chosen_column_or_the_likeliest() {
    let table = "key:ID,name:string,:LABEL,code\na,Ann,Person,007\nb,,Film,8\n";
    let labels = |import: Import| [0, 1].map(|vertex| import.graph.label(vertex).to_owned());
    assert_eq!(labels(joined("a b\n", table, |_| ()).unwrap()), ["Ann", "b"]);
    let choose = |name: &'static str| move |options: &mut ReadOptions| options.label = Some(name.into());
    assert_eq!(labels(joined("a b\n", table, choose("4")).unwrap()), ["007", "8"]);
    assert_eq!(
        labels(read_with("-", "from,to,fromAlt,toAlt\na,b,A,B\n", choose("alt")).unwrap()),
        ["A", "B"]
    );
    let error = joined("a b\n", table, choose("title")).unwrap_err().to_string();
    assert!(error.contains("--label names \"title\"") && error.contains("\"code\""), "{error}");
}

#[test]
fn a_vertex_table_joins_by_label_when_the_ids_do_not_match() {
    let gml = "graph [ node [ id 0 label \"Ann\" ] node [ id 1 label \"Bo\" ] edge [ source 0 target 1 ] ]";
    let graph = joined(gml, "who,age\nBo,1\nAnn,40\n", |_| ()).unwrap().graph;
    assert_eq!((graph.vertex_count(), graph.attribute(0, "age")), (2, Some(&lsqt::Value::Integer(40))));
}

#[test]
fn coordinates_on_the_edges_rows_place_the_ends() {
    for names in ["origin_lat,origin_lon,dest_lat,dest_lon", "lat1,lng1,lat2,lng2", "o_lat,o_lon,d_lat,d_lon"]
    {
        let table = format!("origin,destination,{names},flow\na,b,1.5,2,3,4,7\nb,c,3,4,5,6,8\n");
        let graph = read("-", &table).graph;
        assert_eq!(outline(&graph), "a>b:7 | b>c:8");
        let points = [[2.0, 1.5], [4.0, 3.0], [6.0, 5.0]].map(Some);
        assert_eq!(
            ([0, 1, 2].map(|vertex| graph.input_position(vertex)), graph.is_geographic()),
            (points, true)
        );
        assert!(refusal("-", table + "c,d,5,6,95,7,1\n").starts_with("-, line 4: \"d\" has the latitude 95"));
    }
}

#[test]
fn x_and_y_are_degrees_only_when_the_file_or_the_caller_says_so() {
    let file = |crs: &str| format!(r#"{{"graph":{{"crs":"{crs}"}},"nodes":[{{"id":1,"x":10,"y":60}}]}}"#);
    assert!(read("-", file("epsg:4326")).graph.is_geographic());
    assert!(!read("-", file("EPSG:32633")).graph.is_geographic());
    let table = "id,X,Y\na,10,60\nb,11,91\n";
    assert!(!joined("a b\n", table, |_| ()).unwrap().graph.is_geographic());
    let error = joined("a b\n", table, |options| options.lonlat = pair("x", "y")).unwrap_err().to_string();
    assert!(error.contains("line 3: \"b\" has the latitude 91"), "{error}");
}

#[test]
fn light_edges_go_after_rows_merge_and_their_vertices_stay() {
    let import =
        read_with("-", "a b 0.2\na b 0.2\nb c -0.5\nc d 0.1\n", |options| options.min_weight = Some(0.3));
    let Import { graph, summary, .. } = import.unwrap();
    assert_eq!(outline(&graph), "a-b:0.4 | b-c:-0.5 | d");
    assert!(summary.contains("1 edge lighter than 0.3 dropped") && graph.neighbours(2).eq([1]));
}

#[test]
fn counted_rows_weigh_1_whatever_weights_the_file_has() {
    let counted = |text| read_with("-", text, |options| options.count_rows = true).unwrap().graph;
    let trips = counted("from,to,value\na,b,9\nb,a,9\nb,c,4\nc,b,4\n");
    assert_eq!(outline(&trips), "a<>b:2 | b<>c:2");
    assert_eq!(trips.edge_attribute(0, "value"), Some(&lsqt::Value::Integer(9)));
    assert_eq!(outline(&counted("graph { a -- b [weight=5]; b -- a; b -- c }")), "a-b:2 | b-c:1");
    assert_eq!(outline(&counted("*Vertices 2\n*Edges\n1 2 7\n1 2 8\n")), "1-2:2");
    let both = |options: &mut ReadOptions| (options.count_rows, options.weight) = (true, Some("3".into()));
    assert!(read_with("-", "a b 1\n", both).unwrap_err().to_string().contains("choose one"));
}

#[test]
fn an_undeclared_end_is_added_or_its_edges_are_skipped() {
    let files = [
        "<gexf><graph><nodes><node id='a'/><node id='b' pid='a'/></nodes><edges><edge source='x' target='a' \
         label='no' weight='9'/><edge source='a' target='b' label='yes' weight='2'/></edges></graph></gexf>",
        r#"{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"x","target":"a","label":"no","weight":9},
           {"source":"a","target":"b","label":"yes","weight":2}]}"#,
    ];
    for text in files {
        assert!(refusal("-", text).contains("--undeclared add or skip"));
        let with =
            |action: &str| read_with("-", text, |options| options.undeclared = action.parse().ok()).unwrap();
        assert_eq!(outline(&with("add").graph), "x-a:9 | a-b:2");
        let Import { graph, summary, .. } = with("skip");
        assert_eq!(
            (outline(&graph).as_str(), graph.edge_attribute(0, "label")),
            ("a-b:2", Some(&"yes".into()))
        );
        assert!(summary.contains("1 edge to 1 undeclared vertex skipped"), "{summary}");
    }
}

#[test]
fn a_flag_that_does_not_apply_gets_a_warning() {
    let set = |options: &mut ReadOptions| {
        (options.header, options.sheet, options.min_weight) = (Some(true), Some("a".into()), Some(1.0));
    };
    let warnings = read_with("f", "graph { a -- b }", set).unwrap().warnings;
    assert_eq!(warnings, ["f: --min-weight, --header, --sheet do not apply to this file, and were ignored"]);
}
