//! Work that the viewer of 0.2.0 saved opens whole. The three files hold the same twenty birds.

use std::collections::BTreeSet;

use lsqt::{Drawing, ExportFormat, Import, Options, Progress, Renderer, Result, VertexChannel};
use serde_json::{Value, json};

/// Version 1, with communities.
const TREE: &str = include_str!("../../saved/0.2.0-tree.json");
/// Version 2, with shortcuts.
const MAP: &str = include_str!("../../saved/0.2.0-map.json");
/// Version 2, with junctions.
const CIRCLE: &str = include_str!("../../saved/0.2.0-circle.json");

fn open(text: &str) -> Result<Drawing> {
    let import = Import::from_reader(text.as_bytes(), "saved.json", &Default::default())?;
    Drawing::from_import(import, &Options::default(), &Progress::new())
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// Later releases may write more keys, but none fewer.
fn holds(written: &Value, saved: &Value) -> bool {
    match saved {
        Value::Object(members) => members.iter().all(|(key, value)| holds(&written[key], value)),
        Value::Array(saved) => {
            items(written).len() == saved.len() && items(written).iter().zip(saved).all(|(a, b)| holds(a, b))
        }
        _ => written == saved,
    }
}

/// The drawing of a file that has only these filters.
fn filtered(text: &str, filters: Value) -> Result<Drawing> {
    let mut file = parsed(text);
    file["lsqt"]["view"]["filters"] = filters;
    file["lsqt"]["view"]["camera"] = Value::Null;
    open(&file.to_string())
}

#[test]
fn every_record_and_setting_is_kept() -> Result<()> {
    for text in [TREE, MAP, CIRCLE] {
        let (saved, drawing, mut bytes) = (parsed(text), open(text)?, Vec::new());
        drawing.write(&mut bytes, ExportFormat::Json, &Progress::new())?;
        let again: Value = serde_json::from_slice(&bytes).unwrap();
        for key in ["lsqt", "directed", "nodes", "junctions", "edges"] {
            assert!(holds(&again[key], &saved[key]), "{key}: {} is now {}", saved[key], again[key]);
        }
        // A bundle is the same from either end, and in any order.
        let bundles = |file: &Value| {
            let bundle = |record: &Value| {
                let ends = BTreeSet::from(["source", "target"].map(|end| record[end].to_string()));
                (ends, ["size", "weight", "edges"].map(|key| record[key].to_string()))
            };
            BTreeSet::from_iter(items(&file["bundles"]).iter().map(bundle))
        };
        assert_eq!(bundles(&again), bundles(&saved));

        let style = serde_json::from_str(&serde_json::to_string(&drawing.style()?).unwrap()).unwrap();
        assert!(holds(&style, &saved["lsqt"]["view"]["style"]), "{style}");
        drawing.figure()?.size(200, 150).scale(1.0).renderer(Renderer::Cpu).render()?;
    }
    Ok(())
}

#[test]
fn every_kind_of_filter_still_changes_the_picture() -> Result<()> {
    let on_edges = ["bundle_size", "weight", "stretch", "attribute"];
    for (text, kinds) in [(TREE, &["degree", "component", "community"][..]), (MAP, &[]), (CIRCLE, &[])] {
        let picture = |filters: Value| {
            let drawing = filtered(text, filters)?;
            let mut style = drawing.style()?;
            style.legend = false;
            drawing.figure()?.style(style).size(400, 300).scale(1.0).renderer(Renderer::Cpu).render()
        };
        let (whole, saved) = (picture(json!({}))?, &parsed(text)["lsqt"]["view"]["filters"]);
        for &kind in kinds.iter().chain(&on_edges) {
            assert!(picture(json!({kind: saved[kind]}))? != whole, "{kind}: {}", saved[kind]);
        }
    }
    Ok(())
}

#[test]
fn filters_of_vertices_hide_the_same_ones() -> Result<()> {
    let (file, folder) = (parsed(TREE), tempfile::tempdir().unwrap());
    let (saved, birds) = (&file["lsqt"]["view"]["filters"], items(&file["nodes"]));
    let degree = |bird: &Value| {
        let is_at = |edge: &&Value| edge["source"] == bird["id"] || edge["target"] == bird["id"];
        items(&file["edges"]).iter().filter(is_at).count() as f64
    };
    let by_wingspan = json!({"name": "wingspan", "range": {"min": 25.0, "max": 40.0}});
    let check = |filters: Value, is_shown: &dyn Fn(&Value) -> bool| -> Result<()> {
        let drawing = filtered(TREE, filters.clone())?;
        let mut style = drawing.style()?;
        (style.legend, style.labels, style.colour_by) = (false, Some(0), VertexChannel::None);
        style.label_vertices = birds.iter().map(|bird| bird["id"].as_str().unwrap().to_owned()).collect();
        let path = folder.path().join("figure.svg");
        drawing.figure()?.style(style).size(1600, 1000).scale(1.0).renderer(Renderer::Cpu).save(&path)?;
        let figure = std::fs::read_to_string(path).unwrap();
        for bird in birds {
            let label = bird["label"].as_str().unwrap();
            assert_eq!(figure.contains(&format!(">{label}<")), is_shown(bird), "{label} under {filters}");
        }
        Ok(())
    };
    let kept_flocks = items(&saved["attribute"]["values"]);
    let least_degree = saved["degree"]["min"].as_f64().unwrap();
    check(json!({"degree": saved["degree"]}), &|bird| degree(bird) >= least_degree)?;
    check(json!({"component": saved["component"]}), &|bird| bird["flock"] != "sea")?;
    check(json!({"community": saved["community"]}), &|bird| bird["lsqt_community"] == saved["community"])?;
    check(json!({"attribute": saved["attribute"]}), &|bird| kept_flocks.contains(&bird["flock"]))?;
    check(json!({"attribute": by_wingspan}), &|bird| (25..=40).contains(&bird["wingspan"].as_i64().unwrap()))
}
