//! A caller's own tree, and backbones used with the wrong graph.

use super::brute_force::{spanning_forests, tree_edges};
use super::*;

fn square() -> Graph {
    plain(4, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn exactly_the_spanning_forests_are_accepted((vertices, rows) in any_rows(6, 8)) {
        let graph = graph_of(vertices, rows, false);
        let forests: Vec<Vec<u32>> = spanning_forests(&graph).collect();
        for subset in 0..1u32 << graph.edge_count() {
            let given: Vec<u32> = edges(&graph).filter(|edge| subset >> edge & 1 == 1).collect();
            let backbone = Backbone::from_edges(&graph, given.clone(), WeightRole::Ignore);
            let kept = backbone.ok().map(|backbone| tree_edges(&graph, &backbone));
            prop_assert_eq!(kept, forests.contains(&given).then_some(given));
        }
    }
}

#[test]
fn a_faulty_tree_is_refused_with_its_fault() {
    for (given, fault) in [
        (&[0, 1, 9][..], "no edge 9"),
        (&[0, 1, 1], r#"from "1" to "2" is repeated"#),
        (&[0, 1, 4], r#"from "0" to "2" is repeated or closes a cycle"#),
        (&[0, 1], r#"does not connect the neighbours "2" and "3""#),
    ] {
        let error = Backbone::from_edges(&square(), given.to_vec(), WeightRole::Ignore).unwrap_err();
        assert!(error.to_string().contains(fault), "{error}");
    }
}

#[test]
fn a_backbone_refuses_another_graph() {
    let backbone = Backbone::from_edges(&square(), [0, 1, 2], WeightRole::Ignore).unwrap();
    let same_size = plain(4, [(0, 3), (1, 3), (2, 3), (0, 1), (0, 2)]);
    for other in [grid(3), plain(2, [(0, 1)]), same_size] {
        let error = Bundles::new(&other, &backbone, &Progress::new()).unwrap_err();
        assert_eq!(error.to_string(), "the backbone belongs to another graph");
        assert!(backbone.route(&other, 0).is_err());
    }
}

#[test]
fn a_backbone_refuses_a_graph_that_joins_its_components() {
    let apart = plain(4, [(0, 1), (1, 2), (2, 0)]);
    let joined = plain(4, [(0, 1), (1, 2), (2, 3)]);
    let backbone = Backbone::from_edges(&apart, [0, 1], WeightRole::Ignore).unwrap();
    assert!(Bundles::new(&joined, &backbone, &Progress::new()).is_err());
    assert!(backbone.route(&joined, 2).is_err());
}

#[test]
fn bundles_refuse_another_backbone_and_a_missing_edge() {
    let graph = square();
    let [path, star] =
        [[0, 1, 2], [0, 3, 4]].map(|tree| Backbone::from_edges(&graph, tree, WeightRole::Ignore).unwrap());
    let bundles = Bundles::new(&graph, &path, &Progress::new()).unwrap();
    assert!(bundles.of_edge(&graph, &star, 1).unwrap_err().to_string().contains("another"));
    assert!(bundles.of_edge(&graph, &path, 5).unwrap_err().to_string().contains("no edge 5"));
}
