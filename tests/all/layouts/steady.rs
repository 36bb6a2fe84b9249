//! A picture changes only where its graph does.

use std::collections::BTreeMap;
use std::sync::Arc;

use lsqt::{Drawing, Earlier, Graph, LayoutKind, Options, Progress};
use serde_json::Value;

use super::shapes::{Rows, at, dice, distance, drawn, export, geometric, groups, ring, with_layout};

/// Each vertex's position and community, by id.
fn places(drawing: &Drawing) -> BTreeMap<String, [Value; 3]> {
    let place =
        |node: &Value| (node["id"].to_string(), ["x", "y", "lsqt_community"].map(|key| node[key].clone()));
    export(drawing)["nodes"].as_array().unwrap().iter().map(place).collect()
}

fn like(earlier: &Drawing) -> Options {
    let mut options = Options::default();
    options.like = Some(Earlier::Drawing(Arc::new(earlier.clone())));
    options
}

/// Groups of one size, so that only their ids can tell which is first.
fn ring_of_groups() -> Rows {
    groups(6, 40, &ring(6), 1)
}

#[test]
fn the_order_and_direction_of_rows_change_nothing() {
    let mut roll = dice(2);
    for (rows, layout) in [
        (ring_of_groups(), LayoutKind::Atlas),
        (ring_of_groups(), LayoutKind::Force),
        (ring_of_groups(), LayoutKind::Radial),
        (geometric(300, 1), LayoutKind::Whole),
    ] {
        let mut shuffled =
            Rows::from_iter(rows.iter().map(|&(a, b)| if roll(2) == 0 { (a, b) } else { (b, a) }));
        shuffled.sort_by_cached_key(|_| roll(1 << 30));
        let [first, second] = [rows, shuffled].map(|rows| places(&drawn(&rows, &with_layout(layout))));
        assert!(first == second, "{layout:?}");
    }
}

#[test]
fn a_changed_graph_keeps_its_earlier_places_and_seats_newcomers_with_their_own() {
    for layout in [LayoutKind::Atlas, LayoutKind::Whole, LayoutKind::Force] {
        let (rows, mut roll) = (ring_of_groups(), dice(3));
        let earlier = drawn(&rows, &with_layout(layout));
        let mut changed =
            Rows::from_iter(rows.into_iter().filter(|&(a, b)| roll(20) > 0 && a != 7 && b != 7));
        changed.extend((0..30).map(|_| (roll(240), roll(240))).filter(|&(a, b)| a != 7 && b != 7));
        changed.extend([(500, 81), (500, 82), (501, 500), (600, 601)]);
        let later = drawn(&changed, &like(&earlier));
        assert_eq!(later.layout(), Some(layout));

        let (before, after) = (places(&earlier), places(&later));
        assert_eq!(after.iter().filter(|(id, place)| before.get(*id) == Some(place)).count(), 239);
        assert_eq!([&after["\"500\""][2], &after["\"501\""][2]], [&before["\"81\""][2]; 2]);
        let others = (0..240).filter(|&id| id != 7);
        let nearest = others.min_by_key(|&id| distance(at(&later, id), at(&later, 500)).to_bits()).unwrap();
        assert!(nearest / 40 == 2 && at(&later, nearest) != at(&later, 500), "{layout:?}: {nearest}");
    }
}

#[test]
fn an_unchanged_graph_is_drawn_as_it_was() {
    let earlier = drawn(&ring_of_groups(), &with_layout(LayoutKind::Atlas));
    let later = drawn(&ring_of_groups(), &like(&earlier));
    assert!(export(&later)["edges"] == export(&earlier)["edges"]);
    let [first, second] =
        [earlier, later].map(|drawing| drawing.figure().unwrap().size(200, 125).render().unwrap());
    assert!(first.to_rgba() == second.to_rgba());
}

#[test]
fn an_earlier_drawing_of_another_graph_is_refused() {
    let earlier = drawn(&ring(5), &Options::default());
    let graph = Graph::from_edges([("a", "b")]).unwrap();
    let error = Drawing::from_graph(graph, &like(&earlier), &Progress::new()).unwrap_err();
    assert!(error.to_string().contains("nothing to keep"), "{error}");
}
