//! The stretch that refinement must reach.

use lsqt::{Import, ReadOptions};

use super::*;
use crate::support::corpus;

fn stretch(graph: &Graph, effort: Effort) -> f64 {
    bundled(graph, &options(TreeKind::Refined, effort, WeightRole::Ignore)).1.average_stretch()
}

fn published(file: &str) -> Graph {
    Import::from_path(corpus(file), &ReadOptions::default()).unwrap().graph.largest_component()
}

#[test]
fn grids_get_low_stretch() {
    assert!(stretch(&grid(8), Effort::Normal) <= 2.52);
    assert!(stretch(&grid(64), Effort::Normal) <= 5.40);
}

#[test]
fn more_effort_gives_lower_stretch() {
    let stretches = [Effort::Fast, Effort::Normal, Effort::Best].map(|effort| stretch(&grid(20), effort));
    assert!(stretches.is_sorted_by(|less, more| less > more), "{stretches:?}");
}

#[test]
#[expect(clippy::approx_constant, reason = "3.14 is a stretch")]
#[ignore = "needs LSQT_CORPUS"]
fn published_graphs_get_low_stretch() {
    for (file, limit) in [
        ("paper/flare-imports.json", 2.26),
        ("paper/poker.json", 2.53),
        ("paper/ia-email-univ.mtx", 3.14),
        ("paper/YeastS.net", 3.12),
        ("paper/wiki-Vote.txt", 2.62),
        ("large/facebook_combined.txt.gz", 2.02),
        ("large/Email-Enron.txt", 2.74),
        ("large/power.gml", 2.04),
        ("large/4elt.graph", 5.30),
    ] {
        let graph = published(file);
        let found = stretch(&graph, Effort::Normal);
        assert!(found <= limit, "{file}: {found}");
    }
}

#[test]
#[ignore = "needs LSQT_CORPUS"]
fn akpw_is_about_as_good_as_its_authors_code() {
    for (file, authors) in [
        ("paper/flare-imports.json", 2.879),
        ("paper/poker.json", 2.941),
        ("paper/ia-email-univ.mtx", 3.613),
        ("paper/YeastS.net", 3.610),
        ("paper/wiki-Vote.txt", 2.765),
    ] {
        let graph = published(file);
        let found = bundled(&graph, &of_kind(TreeKind::Akpw)).1.average_stretch();
        assert!((0.9..1.03).contains(&(found / authors)), "{file}: {found}");
    }
}
