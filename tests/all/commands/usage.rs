//! Exit statuses, messages and the program's own documentation.

use super::{Folder, is_inert, items};

#[test]
fn a_bad_command_line_has_status_2() {
    let folder = Folder::new();
    for (arguments, expected) in [
        ("stats", "<FILE>"),
        ("stats square.txt --tree oak", "refined"),
        ("stats square.txt --threads 0", "--threads"),
        ("stats sample:oak", "flare, flights, debian"),
        ("export square.txt", "--output"),
        ("export square.txt -o out.json --table edges", "only to CSV"),
        ("generate grid:oak", "grid"),
    ] {
        let message = folder.fail(arguments, 2);
        assert!(message.contains(expected), "{arguments}: {message}");
    }
}

#[test]
fn bad_input_has_status_1_and_names_the_culprit() {
    let folder = Folder::new();
    folder.write("empty.txt", "");
    folder.write("cut.json", r#"{"nodes": [{"id": "a"}, "#);
    for file in ["absent.txt", "empty.txt", "cut.json"] {
        assert!(folder.fail(&format!("export {file} -o out.json"), 1).contains(file));
    }
    assert!(folder.fail("export square.txt --root oak -o out.json", 1).contains("\"oak\""));
    assert!(!folder.path("out.json").exists());
}

#[test]
fn a_terminal_obeys_nothing_in_a_label_or_a_file_name() {
    let folder = Folder::new();
    let table = folder.run("stats saved.json");
    assert!(is_inert(&table) && table.contains(r"two\nlines \u{1b}[31m\u{9b} -- =1+1"), "{table}");
    assert!(is_inert(&folder.fail("stats \u{1b}[2J\u{9b}.txt", 1)));
}

#[test]
fn layout_none_leaves_positions_out() {
    let folder = Folder::new();
    for (layout, placed) in [("none", false), ("radial", true)] {
        let export = folder.json(&format!("export saved.json --layout {layout} -o -"));
        assert!(items(&export["nodes"]).iter().all(|node| node["x"].is_f64() == placed));
    }
}

#[test]
fn generate_keeps_isolated_vertices() {
    let folder = Folder::new();
    for (spec, vertices, edges) in [("grid:4x3", 12, 17), ("path:1", 1, 0), ("random:50:5", 50, 5)] {
        folder.run(&format!("generate {spec} -o graph.txt"));
        let stats = folder.json("stats graph.txt --json");
        assert!(stats["vertices"] == vertices && stats["edges"] == edges, "{spec}: {stats}");
    }
}

#[test]
fn generate_separates_ends_as_the_extension_says() {
    let folder = Folder::new();
    for (file, expected) in [("out.txt", "0 1\n"), ("out.csv", "0,1\n"), ("out.tsv", "0\t1\n")] {
        folder.run(&format!("generate path:2 -o {file}"));
        assert_eq!(folder.read(file), expected);
    }
    assert!(folder.fail("generate path:2 -o out.gexf", 0).contains("warning: writing a plain edge list"));
}

#[test]
fn help_completions_and_manual_cover_the_commands() {
    let folder = Folder::new();
    let (help, manual) = (folder.run("--help"), folder.run("man"));
    assert!(help.contains("sample:flare") && manual.contains(".TH lsqt 1"));
    folder.run("man -o .");
    for command in ["stats", "export", "generate"] {
        assert!(help.contains(&format!("lsqt {command} ")) && manual.contains(command));
        assert!(folder.run(&format!("{command} --help")).contains("Examples:"));
        assert!(folder.read(&format!("lsqt-{command}.1")).contains(r"\-\-seed"));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.run(&format!("completions {shell}")).contains("largest-component"));
    }
}

#[test]
fn help_leads_with_examples_and_the_common_options() {
    let folder = Folder::new();
    for command in ["", "view ", "render ", "stats ", "export "] {
        let [short, long] = ["-h", "--help"].map(|flag| folder.run(&format!("{command}{flag}")));
        let flags = short.lines().filter(|line| line.starts_with("      --")).count();
        assert!((8..=13).contains(&flags) && !short.contains("--akpw-growth"), "{short}");
        let places =
            ["Examples:", "--around <", "Reading:", "--akpw-growth"].map(|part| long.find(part).unwrap());
        assert!(places.is_sorted(), "{long}");
    }
}

#[test]
fn a_misspelt_command_is_named() {
    assert!(Folder::new().fail("stat square.txt", 2).contains("\"stat\" is neither a file nor a command"));
}
