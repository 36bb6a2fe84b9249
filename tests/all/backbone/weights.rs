//! What weights do, the unusable ones included.

use super::*;

/// A star whose leaf 1 has an edge of each weight to another leaf, and the star as its backbone.
fn fan(weights: &[f64], role: WeightRole) -> (Backbone, Bundles) {
    let leaves = weights.len() as u32 + 1;
    let spokes = (1..=leaves).map(|leaf| (0, leaf, Some(4.0)));
    let graph = graph_of(
        leaves + 1,
        spokes.chain((2..).zip(weights).map(|(to, &weight)| (1, to, Some(weight)))),
        false,
    );
    let backbone = Backbone::from_edges(&graph, 0..leaves, role).unwrap();
    let bundles = Bundles::new(&graph, &backbone, &Progress::new()).unwrap();
    (backbone, bundles)
}

#[test]
fn a_heavy_edge_is_kept_as_a_strength_and_left_out_as_a_length() {
    for heavy in 0..6 {
        let ring =
            (0..6).map(|vertex| (vertex, (vertex + 1) % 6, Some(if vertex == heavy { 9.0 } else { 1.0 })));
        let graph = graph_of(6, ring, false);
        let stretch =
            |role| bundled(&graph, &options(TreeKind::Refined, Effort::Normal, role)).1.stretch(heavy);
        assert_eq!((stretch(WeightRole::Strength), stretch(WeightRole::Length)), (1, 5));
    }
}

#[test]
fn each_unusable_weight_gets_a_stand_in_and_a_warning() {
    for (weight, stand_in, warning) in [
        (-3.0, 3.0, "2 edges have a negative weight; its absolute value is used instead"),
        (0.0, 2.0, "2 edges have a weight of zero; the smallest other weight (2.0) is used instead"),
        (f64::INFINITY, 4.0, "2 edges have an infinite weight; the largest finite weight (4.0)"),
        (f64::NEG_INFINITY, 4.0, "2 edges have an infinite weight"),
        (f64::NAN, 1.0, "2 edges have a weight that is not a number"),
        (f64::MAX, 1e100, "2 edges have a weight outside 1e-100 to 1e100"),
    ] {
        let (backbone, bundles) = fan(&[weight, weight, 2.0], WeightRole::Strength);
        let bundle = bundles.iter().next().unwrap();
        assert_eq!((bundle.size, bundle.weight), (3, 2.0 * stand_in + 2.0), "{weight}");
        assert!(
            matches!(backbone.warnings(), [only] if only.starts_with(warning)),
            "{:?}",
            backbone.warnings()
        );
    }
}

#[test]
fn usable_and_ignored_weights_bring_no_warning() {
    assert!(fan(&[0.5, 7.0], WeightRole::Length).0.warnings().is_empty());
    assert!(fan(&[0.0, f64::NAN], WeightRole::Ignore).0.warnings().is_empty());
}

#[test]
fn a_light_bundle_keeps_its_weight_above_a_heavy_edge() {
    // The heavy edge turns at 1, just below the bundle between 1 and 0.
    let tree = [(0, 1), (1, 2), (1, 3), (0, 4), (0, 5), (0, 6)].map(|(a, b)| (a, b, Some(1.0)));
    let graph = graph_of(
        7,
        tree.into_iter().chain([(2, 3, Some(1e60)), (2, 4, Some(0.25)), (3, 5, Some(0.5))]),
        false,
    );
    let backbone = Backbone::from_edges(&graph, 0..6, WeightRole::Strength).unwrap();
    let bundles = Bundles::new(&graph, &backbone, &Progress::new()).unwrap();
    assert_eq!(bundles.iter().find(|bundle| bundle.child == 1).unwrap().weight, 0.75);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_weight_drops_an_edge_or_spoils_a_total(
        rows in prop::collection::vec((0..10u32, 0..10u32, prop::option::of(prop::num::f64::ANY)), 0..40),
        options in any_options(),
    ) {
        let graph = graph_of(10, rows, true);
        let (backbone, bundles) = bundled(&graph, &options);
        prop_assert_eq!(backbone.component_count(), brute_force::component_count(&graph));
        prop_assert!(edges(&graph).all(|edge| backbone.route(&graph, edge).is_ok()));
        prop_assert!(bundles.weighted_stretch().is_none_or(|stretch| stretch.is_finite() && stretch > 0.0));
        for bundle in bundles.iter() {
            prop_assert!(bundle.weight.is_finite() && bundle.weight > 0.0);
            prop_assert!(bundle.to_parent >= 0.0 && bundle.to_child >= 0.0);
            if graph.is_weighted() && options.weights == WeightRole::Strength {
                prop_assert!(close(bundle.to_parent + bundle.to_child, bundle.weight), "{bundle:?}");
            }
        }
    }
}
