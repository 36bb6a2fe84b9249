//! Columns that are judged by what they hold. `tests/writers.py` tries each kind at larger sizes.

use lsqt::Value;

use super::{assert_outlines, outline, read, read_with, refusal};

#[track_caller]
fn assert_warned(text: &str, advice: &str) {
    let warnings = read("-", text).warnings.concat();
    assert!(warnings.contains(advice), "{text:?}: {warnings}");
}

/// `count` lines, each from its number.
fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|at| line(at) + "\n").collect()
}

#[test]
fn times_are_never_ends_or_weights() {
    assert_outlines(&[
        ("1700000000 1 2\n1700000020 2 3\n1700000040 3 1\n", "1-2:1 | 2-3:1 | 3-1:1"),
        ("2024-01-05 ann bob 2\n2024-01-06 bob cy 3\n", "ann-bob:2 | bob-cy:3"),
        ("wann,wer,wen\n5/1/2024,ann,bob\n6/1/2024,bob,cy\n", "ann-bob | bob-cy"),
        ("start,end,who,whom\n2024-01-05,2024-01-06,a,b\n2024-01-06,2024-01-09,b,c\n", "a-b:1 | b-c:1"),
        ("a b 1.7e9\nb c 1.8e9\n", "a-b:1 | b-c:1"),
        ("a b 1999\nb c 2004\nc d 1999\nd e 2011\n", "a-b:1 | b-c:1 | c-d:1 | d-e:1"),
        ("from,to,jahr\na,b,1999\nb,c,2004\n", "a>b | b>c"),
        // Telephone numbers and years can be ids.
        (
            "2125550101 2125550100 60\n2125550100 2125550102 5\n",
            "2125550101-2125550100:60 | 2125550100-2125550102:5",
        ),
        ("from,to,note,by\n1990,1991,x,p\n1991,1992,y,q\n", "1990>1991 | 1991>1992"),
    ]);
    let log = lines(60, |at| {
        format!("{} {} {}", 140 + at / 2 * 20, 1100 + at % 7, 1100 + (at % 7 + 1 + at % 5) % 7)
    });
    let import = read("-", log);
    let rows: f64 = (0..import.graph.edge_count() as u32).filter_map(|edge| import.graph.weight(edge)).sum();
    assert_eq!((import.graph.vertex_count(), rows, import.warnings.len()), (7, 60.0, 0));
    assert_eq!(import.graph.edge_attribute(0, "column 1"), Some(&Value::Integer(140)));
}

#[test]
fn columns_that_describe_the_ends_are_not_the_ends() {
    let flows = lines(30, |at| format!("{},443,10.0.0.{},10.0.0.{}", 40_000 + at * 37, at % 5, 5 + at % 3));
    assert_eq!(read("-", format!("src_port,dst_port,src_ip,dst_ip\n{flows}")).graph.vertex_count(), 8);
    let (zone, borough) = (|at: usize| at % 9, |at: usize| ["north", "south"][at % 9 / 5]);
    let trips =
        lines(40, |at| format!("{},{},{},{}", borough(at), borough(at * 4 + 1), zone(at), zone(at * 4 + 1)));
    assert_eq!(
        read("-", format!("from_borough,to_borough,from_zone,to_zone\n{trips}")).graph.vertex_count(),
        9
    );
}

#[test]
fn a_first_row_that_never_recurs_is_a_header_where_the_others_do() {
    assert_outlines(&[
        ("Mistä;Mihin\nOulu;Turku\nTurku;Pori\nPori;Oulu\n", "Oulu-Turku | Turku-Pori | Pori-Oulu"),
        ("n8 n9\nn1 n2\nn2 n3\nn3 n1\n", "n8-n9 | n1-n2 | n2-n3 | n3-n1"),
        ("x y\na b\nb c\nc a\n", "x-y | a-b | b-c | c-a"),
        ("Ann,Bob\nCyd,Dee\nEve,Flo\nGus,Hal\n", "Ann-Bob | Cyd-Dee | Eve-Flo | Gus-Hal"),
        ("from,to,weight\nstring,string,double\na,b,2\nb,c,3\n", "a>b:2 | b>c:3"),
        ("~from,~to,weight:Double(single)\na,b,2\n", "a>b:2"),
    ]);
    assert_warned("Mistä;Mihin\nOulu;Turku\nTurku;Pori\nPori;Oulu\n", "--header no");
}

#[test]
fn drawn_tables_and_arrows_give_their_cells() {
    let duck = "┌─────────┬─────────┐\n│   wer   │   wen   │\n│ varchar │ varchar │\n├─────────┼─────────┤\n\
                │ Ann Lee │ Bo      │\n│ Bo      │ Cy      │\n├─────────┴─────────┤\n│ 2 rows  2 columns │\n└───┘\n";
    assert_outlines(&[
        (duck, "Ann Lee-Bo | Bo-Cy"),
        ("| wer | wen |\n|-|-|\n| a | b |\n", "a-b"),
        ("|    | source | target |\n|---:|:--|:--|\n|  0 | a | b |\n|  1 | b | c |\n", "a>b | b>c"),
        ("Lee, A -> Poe, E\nPoe, E <- Fry, S\n", "Lee, A>Poe, E | Fry, S>Poe, E"),
        ("Boston -> San Jose\nAustin -- Boston\n", "Boston>San Jose | Austin-Boston"),
        ("a -> b c\nb -> c\n", "a>b | a>c | b>c"),
        ("a -> b, c\nb -> c\n", "a>b | a>c | b>c"),
        ("Gate 1 -> Gate 2\n", "Gate 1>Gate 2"),
        ("a,b,a->b\nb,c,b->c\n", "a-b | b-c"),
        ("(0, 0) (1, 0) (0, 1)\n(0, 1) (1, 1)\n(1, 1)\n", "(0, 0)-(1, 0) | (0, 0)-(0, 1) | (0, 1)-(1, 1)"),
    ]);
    assert!(refusal("-", "a -> b -> c\n").contains("several arrows"));
    assert_warned("| u | v |\n|--|--|\n| a | b |\n| … | … |\n| c | d |\n", "rows left out");
}

#[test]
fn a_list_in_a_cell_is_split_when_its_items_are_ids() {
    assert_outlines(&[
        ("from,to,weight\na,b; c,2\nb,c,3\n", "a>b:2 | a>c:2 | b>c:3"),
        ("from,to\na,\"['x, y', 'z']\"\nb,[]\n", "a>x, y | a>z | b"),
        ("from,to\na,\"('x', 'y')\"\nb,\"('x',)\"\n", "a>x | a>y | b>x"),
        ("from,to\na,['b' 'c']\n", "a>b | a>c"),
        (r#"{"nodes":["a","b","c"],"links":[{"source":"a","target":["b","c"]}]}"#, "a-b | a-c"),
        ("from,to\nann,\"Paris, France\"\nbob,France\n", "ann>Paris, France | bob>France"),
        ("from,to\n\"[0, 1]\",\"[1, 1]\"\n", "[0, 1]>[1, 1]"),
    ]);
    let tags = "from,to,when\nann,x;y,May\nbob,y;z;w,June\n";
    assert_warned(tags, "--split \";\"");
    let split =
        |text, mark: &str| read_with("-", text, |options| options.split = Some(mark.into())).unwrap().graph;
    let graph = split(tags, ";");
    assert_eq!(outline(&graph), "ann>x | ann>y | bob>y | bob>z | bob>w");
    assert_eq!([1, 2].map(|edge| graph.edge_attribute(edge, "when").unwrap().to_string()), ["May", "June"]);
    assert_eq!(outline(&split("from,to\na,b; c\nb,c\n", "")), "a>b; c | b>c");
}

#[test]
fn gaps_and_totals_are_no_vertices() {
    assert_outlines(&[
        ("from,to\n1,2.0\n2,nan\n", "1>2"),
        ("from,to\nAnn,Bob\nBob,NA\n", "Ann>Bob"),
        ("from,to\nAnn,Nan\nNan,None\n", "Ann>Nan | Nan>None"),
        ("who,a,b,c,All,note\na,0,1,2,3,p\nb,0,0,4,4,q\nc,8,0,0,8,r\n", "a>b:1 | a<>c:10 | b>c:4"),
        ("a,b,1\nb,c,2\nc,a,4\nSumma,Summa,7\n", "a-b:1 | b-c:2 | c-a:4"),
        ("who,a,b,c,Summa\na,0,1,2,3\nb,0,0,4,4\nc,8,0,0,8\nSumma,8,1,6,15\n", "a>b:1 | a<>c:10 | b>c:4"),
    ]);
}

#[test]
fn a_lone_column_of_amounts_is_the_weight_and_stays_an_attribute() {
    assert_outlines(&[
        ("from,to,kind,n\na,b,x,2\nb,c,y,1\n", "a>b:2 | b>c:1"),
        ("from,to,distance\na,b,2\n", "a>b"),
        ("from,to,edge_id\na,b,2\n", "a>b"),
        ("from,to,sweet,sour\na,b,2,3\n", "a>b"),
    ]);
    let graph = read("-", "from,to,Anzahl\na,b,2\n").graph;
    assert_eq!((graph.weight(0), graph.edge_attribute(0, "Anzahl")), (Some(2.0), Some(&Value::Integer(2))));
    assert_warned("from,to,weight\na,b,high\n", "\"high\", not a number");
}

#[test]
fn a_result_that_looks_misread_names_another_reading() {
    let mail = lines(20, |at| format!("m{at},s{at},p{},p{}", at % 4, (at + 1) % 4));
    assert_warned(
        &format!("source,target,writer,reader\n{mail}"),
        "hardly any id is on two rows; if other columns are the ends, try --source 3 --target 4",
    );
    assert_warned("2024-01-05,2024-01-06\n2024-01-07,2024-01-09\n", "times such as");
}
