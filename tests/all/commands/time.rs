//! Windows and comparisons against counting the rows of a log one by one.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::{Folder, items, text};
use crate::support::corpus;

/// Source, target, and the day of March 2024.
type Row = (u64, u64, u64);

fn log(seed: u64) -> Vec<Row> {
    let mut state = seed;
    let mut below = |limit: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % limit
    };
    Vec::from_iter((0..160).map(|_| (below(30), below(8), 1 + below(28))).filter(|row| row.0 != row.1))
}

fn write_log(folder: &Folder, name: &str, rows: &[Row]) {
    let lines = rows.iter().map(|(source, target, day)| format!("{day}/03/2024,v{source},v{target}\n"));
    folder.write(name, &format!("sent,from,to\n{}", String::from_iter(lines)));
}

fn pair(a: &str, b: &str) -> [String; 2] {
    [a.min(b), a.max(b)].map(String::from)
}

/// The days of each pair's rows among some days.
fn days_of_pairs(rows: &[Row], days: std::ops::RangeInclusive<u64>) -> BTreeMap<[String; 2], Vec<u64>> {
    let mut pairs = BTreeMap::<_, Vec<u64>>::new();
    for (source, target, day) in rows.iter().filter(|row| days.contains(&row.2)) {
        pairs.entry(pair(&format!("v{source}"), &format!("v{target}"))).or_default().push(*day);
    }
    pairs
}

fn edges(export: &Value) -> BTreeMap<[String; 2], &Value> {
    items(&export["edges"])
        .iter()
        .map(|edge| (pair(text(&edge["source"]), text(&edge["target"])), edge))
        .collect()
}

fn changes<T: Ord>(older: &BTreeSet<T>, newer: &BTreeSet<T>) -> Value {
    let kept = older.intersection(newer).count();
    json!({"kept": kept, "added": newer.len() - kept, "removed": older.len() - kept})
}

fn window(folder: &Folder, arguments: &str) -> [u64; 2] {
    let stats = folder.json(&format!("stats --json {arguments}"));
    ["rows", "edges"].map(|key| stats["window"][key].as_u64().unwrap())
}

#[test]
fn a_window_holds_its_rows_in_statistics_exports_and_saved_work() {
    let folder = Folder::new();
    for seed in 0..3 {
        let rows = log(seed);
        write_log(&folder, "log.csv", &rows);
        let (expected, during) = (days_of_pairs(&rows, 9..=13), "--during 2024-03-09..2024-03-13");
        let vertices = BTreeSet::from_iter(expected.keys().flatten()).len();
        let counts = json!({"rows": expected.values().flatten().count(), "edges": expected.len(), "vertices": vertices});
        let stats = folder.json(&format!("stats log.csv --json {during}"));
        assert_eq!((&stats["window"], &stats["time"]["column"]), (&counts, &json!("sent")));

        let whole = folder.json(&format!("export log.csv -o - {during}"));
        for (ends, days) in days_of_pairs(&rows, 1..=28) {
            let (edge, within) = (edges(&whole)[&ends], expected.get(&ends).cloned().unwrap_or_default());
            let date = |day: Option<&u64>| json!(day.map(|day| format!("2024-03-{day:02}")));
            assert_eq!(
                [&edge["lsqt_first"], &edge["lsqt_last"]],
                [&date(within.iter().min()), &date(within.iter().max())]
            );
            assert_eq!(
                (&edge["lsqt_rows"], &edge["weight"]),
                (&json!(within.len()), &json!(days.len() as f64))
            );
            assert_eq!(edge["sent"], format!("{}/03/2024", days[0]));
        }
        let shown = folder.json(&format!("export log.csv -o - --shown {during}"));
        let weights =
            edges(&shown).into_iter().map(|(ends, edge)| (ends, edge["weight"].as_f64().unwrap() as usize));
        assert!(weights.eq(expected.iter().map(|(ends, days)| (ends.clone(), days.len()))));
        assert_eq!(items(&shown["nodes"]).len(), vertices);

        folder.write("work.json", &whole.to_string());
        assert_eq!(folder.json("stats work.json --json")["window"], counts);
        assert_eq!(folder.json("export work.json -o -"), whole);
        let later = days_of_pairs(&rows, 20..=28);
        let later = [later.values().flatten().count() as u64, later.len() as u64];
        assert_eq!(window(&folder, "work.json --during 2024-03-20.."), later);
        folder.run("export log.csv -o log.gexf");
        assert_eq!(window(&folder, "log.gexf --during 2024-03-20.."), later);
    }
}

#[test]
fn two_windows_two_files_and_two_values_give_the_same_changes() {
    let (folder, rows) = (Folder::new(), log(7));
    let [older, newer] = [1..=4, 25..=28].map(|days| days_of_pairs(&rows, days));
    write_log(&folder, "log.csv", &rows);
    let lines = |pairs: &BTreeMap<[String; 2], Vec<u64>>, rest: &str| {
        String::from_iter(pairs.iter().map(|([a, b], days)| format!("{a},{b},{}{rest}\n", days.len())))
    };
    folder.write("old.csv", &format!("source,target,weight\n{}", lines(&older, "")));
    folder.write("new.csv", &format!("source,target,weight\n{}", lines(&newer, "")));
    folder.write(
        "both.csv",
        &format!("source,target,weight,version\n{}{}", lines(&older, ",was"), lines(&newer, ",is")),
    );
    let [before, after] = [&older, &newer].map(|pairs| BTreeSet::from_iter(pairs.keys()));
    let [were, are] = [&older, &newer].map(|pairs| BTreeSet::from_iter(pairs.keys().flatten()));
    let expected = json!({"edges": changes(&before, &after), "vertices": changes(&were, &are)});
    assert!(expected["edges"].as_object().unwrap().values().all(|count| count != 0));
    for graph in [
        "log.csv --during 2024-03-25.. --against ..2024-03-04",
        "new.csv --compare old.csv",
        "both.csv --compare-by version",
        "both.csv --compare-by version=was,is",
    ] {
        assert_eq!(folder.json(&format!("stats {graph} --json"))["change"], expected, "{graph}");
        let export = folder.json(&format!("export {graph} -o -"));
        for (ends, edge) in edges(&export) {
            let weights = [&older, &newer].map(|pairs| pairs.get(&ends).map(|days| days.len() as f64));
            let names = [None, Some("removed"), Some("added"), Some("kept")];
            let change = names[usize::from(weights[0].is_some()) + 2 * usize::from(weights[1].is_some())];
            assert_eq!(
                json!([edge["lsqt_change"], edge["lsqt_older"], edge["lsqt_newer"]]),
                json!([change, weights[0], weights[1]])
            );
        }
        let added = items(&export["nodes"]).iter().filter(|node| node["lsqt_change"] == "added").count();
        assert_eq!(expected["vertices"]["added"], added);
        folder.write("work.json", &export.to_string());
        assert_eq!(folder.json("stats work.json --json")["change"], expected, "{graph}");
        assert_eq!(folder.json("export work.json -o -"), export);
    }
    let most = &folder.json("stats new.csv --compare old.csv --json")["most_changed"]["vertices"][0];
    let changed_at = |id: &str| {
        before.symmetric_difference(&after).filter(|ends| ends.iter().any(|end| end == id)).count()
    };
    assert_eq!(Some(changed_at(text(&most["name"]))), were.union(&are).map(|id| changed_at(id)).max());

    let strangers = folder.command("stats new.csv --compare square.txt").output().unwrap();
    assert!(String::from_utf8_lossy(&strangers.stderr).contains("share only 0 ids"));
    assert!(folder.fail("export new.csv --compare old.csv -o old.csv", 1).contains("also an input"));
    assert!(folder.fail("stats both.csv --compare-by version=was,will", 1).contains("\"will\""));
}

#[test]
fn times_are_found_in_each_usual_form() {
    let folder = Folder::new();
    let table = |name: &str, cells: [&str; 3]| {
        format!("source,target,{name}\na,b,{}\nb,c,{}\nc,a,{}\n", cells[0], cells[1], cells[2])
    };
    for (file, flags) in [
        (table("Year", ["2001", "2007", "2008"]), "--during 2007.."),
        (table("ts", ["1677000000", "1685577600", "1688169599"]), "--during 2023-06"),
        (table("created_at", ["1677000000000", "1685577600000", "1688169599999"]), "--during 2023-06"),
        (table("date", ["45000", "45078", "45107.5"]), "--during 2023-06"),
        (table("day", ["20230531", "20230601", "20230630"]), "--during 2023-06"),
        (table("x", ["2023-06-01T01:00+02:00", "2023-05-31T23:00-02:00", "2023-06-09"]), "--during 2023-06"),
        (table("x", ["1/13/2023", "6/1/2023", "6/2/2023"]), "--during 2023-06"),
        (table("x", ["6/1/2023", "1/6/2023", "2/6/2023"]), "--during 2023-06 --dates dmy"),
        (table("step", ["1", "5", "6"]), "--during 5..6"),
        (table("round", ["1", "5", "6"]), "--during 5..6 --time round"),
        (table("start_date,end_date", ["2020-01-01,2020-02-01", "2020-01-01,2024-01-01", "2021-01-01,"]), "--during 2023-06"),
        (table("timeset", ["\"<[2000.0, 2001.0]>\"", "\"<[2000.0, 2001.0]; [2004.0, Infinity]>\"", "\"<[2005.0, 2005.0]>\""]), "--during 2005"),
        (table("Timestamp", ["\"<[2000.0, 2009.0]>\"", "\"<[2000.0, 2005.0]>\"", "\"<[2005.0]>\""]), "--during 2005"),
        ("7 a b\n8 b c\n9 c a\n".into(), "--during 8.. --time 1"),
        ("a b 7\nb c 8\nc a 9\n".into(), "--during 8.. --time 3"),
        (
            r#"<gexf><graph mode="dynamic"><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
            <edge source="a" target="b"><spells><spell start="1" end="2"/><spell start="7"/></spells></edge>
            <edge source="b" target="c" start="3" end="5"/><edge source="c" target="a"/></edges></graph></gexf>"#.into(),
            "--during 4..6",
        ),
    ] {
        folder.write("timed", &file);
        assert_eq!(window(&folder, &format!("timed {flags}")), [2, 2], "{file}");
    }
    for file in [
        table("travel_time", ["3", "9", "4"]),
        table("amount", ["2001", "1999", "2007"]),
        table("time", ["2.5", "0.5", "1.5"]),
    ] {
        folder.write("plain.csv", &file);
        assert_eq!(folder.json("stats plain.csv --json").get("time"), None, "{file}");
    }
}

#[test]
fn a_time_that_cannot_be_read_is_an_error_once_times_are_needed() {
    let folder = Folder::new();
    folder.write(
        "bad.csv",
        "source,target,date\na,b,2023-06-01\n\nb,c,2023-06-02\nc,d,2023-06-03\nc,a,2023-06-31\n",
    );
    folder.write("either.csv", "source,target,date\na,b,01/01/2023\nb,c,03/04/2023\n");
    for flags in ["--time date", "--during 2023"] {
        assert!(folder.fail(&format!("stats bad.csv {flags}"), 1).contains("line 6: \"2023-06-31\""));
        assert!(folder.fail(&format!("stats either.csv {flags}"), 1).contains("--dates dmy"));
    }
    let lenient = folder.command("stats bad.csv").output().unwrap();
    assert!(lenient.status.success() && String::from_utf8_lossy(&lenient.stderr).contains("line 6"));
    assert!(folder.fail("stats square.txt --during 2023", 1).contains("--time"));
    assert!(folder.fail("stats either.csv --dates dmy --during June", 1).contains("\"June\""));
    assert_eq!(folder.json("stats either.csv --time none --json").get("time"), None);
}

#[test]
fn a_series_has_a_dated_picture_for_each_step_on_one_scale() {
    let folder = Folder::new();
    let spokes = |year, count| {
        String::from_iter(
            (0..count).map(|leaf| format!("hub,v{leaf},{year}\nv{leaf},v{},{year}\n", leaf + 1)),
        )
    };
    folder.write(
        "years.csv",
        &format!("source,target,year\n{}{}{}", spokes(2001, 4), spokes(2003, 9), "v0,v1,2003\n".repeat(50)),
    );
    folder.run("render years.csv -o y%02d.svg --every 1 --size 500x400");
    folder.run("render years.csv -o alone.svg --during 2001 --size 500x400 --colour-edges-by year");
    for (name, year) in [("y01.svg", "2001"), ("y02.svg", "2002"), ("y03.svg", "2003"), ("alone.svg", "2001")]
    {
        assert!(folder.read(name).contains(year) && !folder.read(name).contains("2,00"), "{name}");
    }
    assert!(!folder.path("y04.svg").exists());
    assert!(folder.read("y03.svg").contains(">v7<") && !folder.read("y01.svg").contains(">v7<"));

    folder.run("render years.csv -o all.gif --every 1y --cumulative --size 160x120");
    let mut frames =
        gif::DecodeOptions::new().read_info(std::fs::File::open(folder.path("all.gif")).unwrap()).unwrap();
    assert_eq!(
        std::iter::from_fn(|| frames.read_next_frame().unwrap().map(|frame| frame.width)).collect::<Vec<_>>(),
        [160; 3]
    );
    assert!(folder.fail("render years.csv -o one.png --every 1", 2).contains("%d"));
}

#[test]
#[ignore = "needs LSQT_CORPUS"]
fn published_logs_have_their_published_counts() {
    let (folder, file) = (Folder::new(), |name| corpus(&format!("time/{name}")).display().to_string());
    assert_eq!(
        window(&folder, &format!("{} --during 2013-12-03", file("school-contacts.dat.gz"))),
        [47_338, 2_573]
    );
    assert_eq!(
        window(&folder, &format!("{} --during 2013", file("soc-sign-bitcoinalpha.csv.gz"))),
        [6_121, 3_740]
    );
    let books = folder.json(&format!(
        "stats {} --compare {} --json",
        file("asoiaf-book4-edges.csv"),
        file("asoiaf-book3-edges.csv")
    ));
    assert_eq!(books["change"]["edges"], json!({"kept": 188, "added": 494, "removed": 820}));
}
