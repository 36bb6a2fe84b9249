//! Measures, conditions, paths, neighbourhoods and groups, as the program gives them.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Folder, items, text};
use crate::support::corpus;

const STAFF: &str = "mail.csv --nodes staff.csv";

/// Mail runs ann → bob → cy → di → ed and back from cy to ann. Flo writes to Bob, and Gil to nobody.
fn office() -> Folder {
    let folder = Folder::new();
    let rows = "ann,bob,2,2009\nann,bob,3,2010\nbob,cy,1,2010\ncy,di,4,2011\ndi,ed,1,2010\ncy,ann,1,2009\nflo,bob,6,2011\n";
    folder.write("mail.csv", &format!("source,target,weight,round\n{rows}"));
    let staff = "ann,Ann,Legal,31,2020-03-01\nbob,Bob,Sales,45,2019-12-31\ncy,\"Cy, Jr\",Sales,9,2021-01-05\n\
        di,Di,Press,,2020-11-20\ned,Ed,Press,28,2018-01-01\nflo,Flo,,52,2022-02-02\ngil,Gil,Legal,60,2017-07-07\n";
    folder.write("staff.csv", &format!("id,label,dept,age,joined on\n{staff}"));
    folder
}

/// The program's status, output and messages under these conditions.
fn export_where(folder: &Folder, conditions: &[&str]) -> (i32, Value, String) {
    let mut command = folder.command(&format!("export {STAFF} -o -"));
    let output =
        command.args(conditions.iter().flat_map(|condition| ["--where", condition])).output().unwrap();
    let export = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (output.status.code().unwrap(), export, String::from_utf8(output.stderr).unwrap())
}

fn ids(export: &Value) -> String {
    Vec::from_iter(BTreeSet::from_iter(items(&export["nodes"]).iter().map(|node| text(&node["id"]))))
        .join(" ")
}

fn weight_between(export: &Value, ends: [&str; 2]) -> Option<f64> {
    let joins = |edge: &&Value| BTreeSet::from([text(&edge["source"]), text(&edge["target"])]) == ends.into();
    items(&export["edges"]).iter().find(joins)?["weight"].as_f64()
}

#[test]
fn conditions_keep_the_vertices_that_match() {
    let folder = office();
    for (conditions, kept) in [
        (&["dept = Legal,Press"][..], "ann di ed gil"),
        (&["dept!=Sales"], "ann di ed flo gil"),
        (&[r#"dept = """#], "flo"),
        (&["age > 30", "age<=52"], "ann bob flo"),
        (&["age == 9.0"], "cy"),
        (&["joined on >= 2020", "joined on < 2021-02"], "ann cy di"),
        (&["label ~ JR"], "cy"),
        (&[r#"label = "Cy, Jr", 'Ed'"#], "cy ed"),
        (&["degree >= 2", "id != di"], "ann bob cy"),
        (&["lsqt_core = 2"], "ann bob cy"),
    ] {
        let (status, export, message) = export_where(&folder, conditions);
        assert_eq!(status, 0, "{message}");
        assert_eq!(ids(&export), kept, "{conditions:?}");
    }
}

#[test]
fn conditions_on_edges_admit_rows() {
    let folder = office();
    let export = export_where(&folder, &["edge.round = 2010"]).1;
    assert_eq!((items(&export["nodes"]).len(), items(&export["edges"]).len()), (7, 3));
    assert_eq!(weight_between(&export, ["ann", "bob"]), Some(3.0));
    let export = export_where(&folder, &["edge.weight > 4"]).1;
    assert_eq!((items(&export["edges"]).len(), weight_between(&export, ["ann", "bob"])), (2, Some(5.0)));
}

#[test]
fn a_bad_condition_is_pointed_at() {
    let folder = office();
    for (condition, status, expected) in [
        ("dept", 2, "it has no operator"),
        ("age => 3", 2, r#""=>" is not an operator"#),
        ("age >", 2, r#"no value after ">""#),
        ("= 3", 2, "no name before"),
        ("age > 3 and dept = Legal", 2, "a second comparison"),
        ("dept = \"Legal", 2, "not closed"),
        ("dpet = Legal", 1, r#"nothing is called "dpet"; did you mean "dept"?"#),
        ("round = 2010", 1, r#"did you mean "edge.round"?"#),
        ("edge.dept = Legal", 1, r#"did you mean "dept"?"#),
        ("age > old", 1, r#""old" is not one"#),
        ("dept = legal", 1, r#"did you mean "Legal"?"#),
        ("age > 100", 1, "no vertex is left"),
        ("dept = Legal,Sails", 0, r#"nothing has the dept "Sails"; did you mean "Sales"?"#),
        ("edge.round > 3000", 0, "no edge is left"),
    ] {
        let (found, _, message) = export_where(&folder, &[condition]);
        assert!(found == status && message.contains(expected), "{condition}: {found}, {message}");
        assert!(message.contains(&format!("{condition:?}")), "{message}");
    }
}

#[test]
fn neighbourhoods_and_paths_follow_the_way_that_is_asked() {
    let folder = office();
    for (flags, kept) in [
        ("", "ann bob cy flo"),
        (" --follow out --steps 2", "ann bob cy di"),
        (" --follow in", "ann bob flo"),
        (" --steps 0", "bob"),
    ] {
        assert_eq!(ids(&folder.json(&format!("export {STAFF} -o - --around Bob{flags}"))), kept);
    }
    for (flags, path) in [
        ("ann ed", json!(["ann", "cy", "di", "ed"])),
        ("ann ed --follow out", json!(["ann", "bob", "cy", "di", "ed"])),
        ("ann ed --follow in", Value::Null),
        ("ann bob --weights length", json!(["ann", "cy", "bob"])),
        ("ann ann", json!(["ann"])),
    ] {
        assert_eq!(folder.json(&format!("stats {STAFF} --json --path {flags}")).get("path"), Some(&path));
    }
    assert!(folder.run(&format!("stats {STAFF} --path ann gil")).contains("no path"));
    assert!(folder.fail(&format!("stats {STAFF} --path ann bobb"), 1).contains("did you mean"));
    assert!(folder.fail(&format!("stats {STAFF} --steps 2"), 1).contains("--around"));
}

#[test]
fn collapsing_gives_the_true_totals() {
    let export = office().json(&format!("export {STAFF} -o - --collapse dept"));
    assert_eq!(ids(&export), "(no value) Legal Press Sales");
    let sales = items(&export["nodes"]).iter().find(|node| node["id"] == "Sales").unwrap();
    assert_eq!(
        json!([sales["lsqt_members"], sales["lsqt_inner_weight"], sales["dept"]]),
        json!([2, 1.0, "Sales"])
    );
    let totals = ["Legal", "Press", "(no value)"].map(|other| weight_between(&export, ["Sales", other]));
    assert_eq!((totals, items(&export["edges"]).len()), ([6.0, 4.0, 6.0].map(Some), 3));
}

#[test]
fn a_picture_of_groups_routes_no_tie_through_a_third() {
    let folder = Folder::new();
    folder.run("generate complete:12 -o all.txt");
    folder.write(
        "teams.csv",
        &(0..12).fold("id,team\n".to_owned(), |rows, id| format!("{rows}{id},t{}\n", id % 4)),
    );
    let stats = folder.json("stats all.txt --nodes teams.csv --collapse team --layout auto --json");
    assert_eq!(json!([stats["edges"], stats["backbone_edges"], stats["max_stretch"]]), json!([6, 6, 1]));
    folder
        .run("render all.txt --nodes teams.csv --collapse team --communities detect -o a.svg --renderer cpu");
    let figure = folder.read("a.svg");
    assert!(
        [">Weight<", ">9<", ">Members<"].iter().all(|text| figure.contains(text)),
        "the legend gives totals"
    );
}

#[test]
fn communities_have_the_numbers_that_an_export_gives_them() {
    let folder = Folder::new();
    folder.run("generate communities:120:700:3 -o groups.txt");
    folder.run("export groups.txt -o groups.json");
    let whole = folder.json("export groups.json -o -");
    let size =
        |number: usize| items(&whole["nodes"]).iter().filter(|node| node["lsqt_community"] == number).count();
    for file in ["groups.txt", "groups.json"] {
        let part = folder.json(&format!("export {file} -o - --where community=1"));
        let is_in = |node: &&Value| node["lsqt_community"] == 1;
        assert_eq!(
            ids(&part),
            ids(&json!({"nodes": Vec::from_iter(items(&whole["nodes"]).iter().filter(is_in))}))
        );
        let groups = folder.json(&format!("export {file} -o - --collapse community"));
        for (number, group) in items(&groups["nodes"]).iter().enumerate() {
            assert!(text(&group["id"]).parse() == Ok(number) && group["lsqt_members"] == size(number));
        }
    }
    assert!(folder.fail("stats square.txt --collapse community", 1).contains("no communities"));
}

#[test]
fn measures_are_listed_and_exported_beside_the_users_own() {
    let folder = office();
    let stats = folder.json(&format!("stats {STAFF} --json --measures strength,core --top 1"));
    let top = json!({"estimated": false, "top": [{"id": "bob", "label": "Bob", "value": 12.0}]});
    assert_eq!(
        (&stats["measures"]["strength"], &stats["measures"]["core"]["top"][0]["value"]),
        (&top, &json!(2))
    );

    folder.write("own.csv", "id,lsqt_degree\nann,mine\n");
    folder.run("export mail.csv --nodes own.csv --measures all -o once.json");
    let ann = &folder.json("export once.json --measures all -o -")["nodes"][0];
    assert_eq!(
        json!([ann["lsqt_degree"], ann["lsqt_degree_"], ann["lsqt_clustering"]]),
        json!(["mine", 2, 1.0])
    );
    assert!(ann.get("lsqt_degree__").is_none() && ann.get("lsqt_pagerank_").is_none());
    assert!(folder.fail("stats mail.csv --measures fame", 2).contains("betweenness"));
}

#[test]
fn a_picture_is_sized_coloured_and_labelled_by_measures_and_lights_a_path() {
    let folder = office();
    let figure = |flags: &str| {
        folder.run(&format!("render {STAFF} -o a.svg --renderer cpu {flags}"));
        folder.read("a.svg")
    };
    let styled = figure("--size-by pagerank --colour-by betweenness");
    assert!(styled.contains("pagerank") && styled.contains("betweenness"));
    let labels = |flags: &str| {
        let figure = figure(&format!("--legend off --colour-by none {flags}"));
        Vec::from_iter(
            ["Ann", "Bob", "Di", "Ed", "Flo", "Gil"]
                .into_iter()
                .filter(|name| figure.contains(&format!(">{name}<"))),
        )
    };
    assert_eq!(
        [labels("--labels 1 --label-by strength"), labels("--labels 1 --label-by age")],
        [["Bob"], ["Gil"]]
    );
    assert_eq!(labels("--path ann ed --labels off"), ["Ann", "Di", "Ed"]);
    assert!(folder.fail(&format!("render {STAFF} -o a.svg --path ann gil"), 1).contains("no path"));
}

#[test]
#[ignore = "needs LSQT_CORPUS"]
fn the_wishes_of_the_corpus_get_their_answers() {
    let folder = Folder::new();
    let run = |command: &str, file: &str, flags: &str| {
        let output =
            folder.command(command).arg(corpus(&format!("wishes/{file}"))).args(flags.split(' ')).output();
        serde_json::from_str::<Value>(&super::stdout(output.unwrap())).unwrap()
    };
    assert_eq!(items(&run("stats", "path.csv", "--json --path Ritomi Kobobo")["path"]).len(), 6);
    for (follow, others) in [("out", [3, 10, 16]), ("in", [2, 4, 5])] {
        for (steps, others) in (1..).zip(others) {
            let stats = run(
                "stats",
                "steps.csv",
                &format!("--json --around kovita --steps {steps} --follow {follow}"),
            );
            assert_eq!(stats["vertices"], 1 + others);
        }
    }
    let stats = run("stats", "centrality.txt", "--json --measures betweenness");
    assert_eq!(stats["measures"]["betweenness"]["top"][0]["id"], "Tokoba");
    assert_eq!(run("stats", "time.csv", "--json --where edge.Year=2010")["edges"], 83);
    std::fs::copy(corpus("wishes/collapse.nodes.csv"), folder.path("nodes.csv")).unwrap();
    let groups = run("export", "collapse.csv", "--nodes nodes.csv --collapse dept -o -");
    let totals = [["Legal", "Sales"], ["Press", "Stores"]].map(|ends| weight_between(&groups, ends));
    assert_eq!((items(&groups["nodes"]).len(), totals), (5, [Some(15.0), Some(2.0)]));
}
