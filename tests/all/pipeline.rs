//! The library's pipeline, held to the program and to its own exports.

use lsqt::{Drawing, Error, ExportFormat, Graph, Import, Options, Progress, Result, Settings};
use serde_json::{Value, json};

use crate::support::project_file;

fn exported(drawing: &Drawing, format: ExportFormat) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    drawing.write(&mut bytes, format, &Progress::new())?;
    Ok(bytes)
}

fn as_json(drawing: &Drawing) -> Result<Value> {
    Ok(serde_json::from_slice(&exported(drawing, ExportFormat::Json)?).unwrap())
}

fn triangle_with_a_tail() -> Result<Drawing> {
    let graph = Graph::from_arrays(5, &[[0, 1], [1, 2], [2, 0], [2, 3]], None)?;
    Drawing::from_graph(graph, &Options::default(), &Progress::new())
}

#[cfg(feature = "cli")]
#[test]
fn the_library_writes_what_the_program_does() -> Result<()> {
    let (options, progress) = (Options::default(), Progress::new());
    let mut drawing = Drawing::open("sample:flights", &options, &progress)?;
    drawing.arrange(&options, &progress)?;
    for name in ["json", "csv", "graphml", "gexf", "dot"] {
        let printed =
            crate::support::lsqt().args(["export", "sample:flights", "-o", "-", "--to", name]).output();
        let format = ExportFormat::of(format!("file.{name}")).unwrap();
        assert!(exported(&drawing, format)? == printed.unwrap().stdout, "{name}");
    }
    Ok(())
}

#[test]
fn routes_and_bundles_are_those_of_the_export() -> Result<()> {
    let drawing = Drawing::open("sample:flare", &Options::default(), &Progress::new())?;
    let (file, routes) = (as_json(&drawing)?, drawing.routes()?);
    for (edge, record) in (0..).zip(file["edges"].as_array().unwrap()) {
        let route = drawing.route(edge)?;
        assert_eq!(routes.get(edge), Some(&route[..]));
        assert_eq!(drawing.edge_between(route[route.len() - 1], route[0])?, edge);
        let ids = route.iter().map(|&vertex| drawing.id(vertex)).collect::<Result<Vec<_>>>()?;
        assert_eq!(json!(ids), record["path"]);
    }
    assert_eq!(routes.offsets().last(), Some(&(routes.nodes().len() as u64)));
    assert_eq!(drawing.bundles().count(), drawing.stats(0).bundles);
    for (bundle, record) in drawing.bundles().zip(file["bundles"].as_array().unwrap()) {
        assert_eq!(json!(drawing.edges_in(bundle.parent, bundle.child)?), record["edges"]);
    }
    Ok(())
}

#[test]
fn a_saved_file_keeps_its_backbone_positions_and_view() -> Result<()> {
    let path = project_file("tests/saved/version-1-view.json");
    let saved: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    let import = Import::from_path(&path, &Default::default())?;
    assert!(import.warnings[0].contains("Drawing::open"), "the graph alone is not the whole file");
    let (options, progress) = (Options::default(), Progress::new());
    for drawing in
        [Drawing::from_import(import, &options, &progress)?, Drawing::open(&path, &options, &progress)?]
    {
        let again = as_json(&drawing)?;
        assert_eq!((&again["nodes"], &again["lsqt"]["view"]), (&saved["nodes"], &saved["lsqt"]["view"]));
        assert_eq!(json!(drawing.style()?.theme), saved["lsqt"]["view"]["style"]["theme"]);
        assert_eq!(drawing.warnings(), [""; 0]);
    }
    Ok(())
}

#[test]
fn the_callers_positions_are_checked_and_exported() -> Result<()> {
    let mut drawing = triangle_with_a_tail()?;
    assert!(drawing.positions().is_none() && drawing.figure().is_err());
    let mut points = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [2.0, 2.5], [f32::NAN, 0.0]];
    assert_eq!(
        drawing.set_positions(&points).unwrap_err().to_string(),
        r#"the position of "4" is not finite"#
    );
    assert!(drawing.set_positions(&points[..4]).is_err());
    points[4][0] = 3.0;
    drawing.set_positions(&points)?;
    assert_eq!((drawing.positions(), &as_json(&drawing)?["nodes"][3]["y"]), (Some(&points[..]), &json!(2.5)));
    drawing.clear_positions();
    assert!(as_json(&drawing)?["nodes"][3].get("y").is_none());
    Ok(())
}

#[test]
fn a_number_out_of_range_is_an_error() -> Result<()> {
    let drawing = triangle_with_a_tail()?;
    let failures = [
        (drawing.id(5).err(), "no vertex 5"),
        (drawing.label(u32::MAX).err(), "no vertex 4294967295"),
        (drawing.route(4).err(), "no edge 4"),
        (drawing.edges_in(0, 9).err(), "no vertex 9"),
        (drawing.edges_in(0, 3).err(), r#"no link between "0" and "3""#),
        (drawing.edge_between(0, 4).err(), r#"no edge joins "0" and "4""#),
        (Graph::from_arrays(2, &[[0, 1], [1, 2]], None).err(), "row 1: there is no vertex 2"),
        (Graph::from_arrays(2, &[[0, 1]], Some(&[])).err(), "0 weights for 1 edges"),
    ];
    for (failure, cause) in failures {
        assert!(matches!(&failure, Some(Error::Invalid(message)) if message.contains(cause)), "{failure:?}");
    }
    assert_eq!(drawing.routes()?.get(4), None);
    Ok(())
}

#[test]
fn links_and_groups_are_those_of_the_export() -> Result<()> {
    let drawing = Drawing::open("sample:flare", &Options::default(), &Progress::new())?;
    let (file, groups) = (as_json(&drawing)?, drawing.groups());
    for (vertex, record) in (0..).zip(file["nodes"].as_array().unwrap()) {
        let group = drawing.group_of(vertex)?.unwrap();
        assert!(record["lsqt_community"] == group && groups[group as usize].members.contains(&vertex));
        assert_eq!(json!(drawing.parent(vertex)?.map(|parent| drawing.graph().id(parent))), record["parent"]);
    }
    for [child, parent] in drawing.links() {
        assert_eq!(file["edges"][drawing.edge_between(child, parent)? as usize]["backbone"], true);
    }
    assert_eq!(drawing.links().count(), drawing.stats(0).backbone_edges);
    let ends = 2.0 * drawing.graph().edge_count() as f64;
    let gain = |group: &lsqt::Group| {
        let inner = 2.0 * group.inner_edges as f64 / ends;
        inner - (inner + group.leaving_edges as f64 / ends).powi(2)
    };
    assert!((groups.iter().map(gain).sum::<f64>() - drawing.modularity().unwrap()[0]).abs() < 1e-4);
    Ok(())
}

#[cfg(feature = "cli")]
#[test]
fn settings_draw_what_the_same_flags_do() -> Result<()> {
    let flags =
        [("size", "60x40mm"), ("color-edges-by", "ends"), ("layout", "radial"), ("highlight", "Data")];
    let (folder, progress, mut settings) = (tempfile::tempdir().unwrap(), Progress::new(), Settings::new());
    let mut program = crate::support::lsqt();
    program.args(["render", "sample:flare", "-o"]).arg(folder.path().join("program.svg"));
    for (name, value) in flags {
        settings.set(&name.replace('-', "_"), value)?;
        program.args([&format!("--{name}"), value]);
    }
    assert!(program.output().unwrap().status.success());
    let mut drawing = Drawing::open("sample:flare", &settings.picture_options(), &progress)?;
    drawing.arrange(&settings.picture_options(), &progress)?;
    settings.figure(&drawing)?.save(folder.path().join("library.svg"))?;
    let read = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    assert!(read("program.svg") == read("library.svg"));
    Ok(())
}

#[test]
fn settings_check_their_values_and_keep_list_items_whole() -> Result<()> {
    let mut settings = Settings::new();
    settings.set("label-size", "12")?.set("dpi", "100")?.set_list("label-vertices", ["Smith, J"])?;
    let style = settings.set("label-vertices", "a,b")?.style(Default::default());
    assert_eq!((style.label_size, style.edge_width), (12.0, 0.5), "print changes only what was not given");
    assert_eq!(style.label_vertices, ["Smith, J", "a", "b"]);
    settings.set("tree", "bfs")?;
    for (name, value, cause) in [
        ("theme", "blue", r#""blue" for --theme: expected dark or light"#),
        ("strength", "NaN", "from 0 to 1"),
        ("hierarchy", "file", "cannot be used with --tree"),
        ("flavour", "oak", "no option"),
    ] {
        let message = settings.set(name, value).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    Ok(())
}
