//! An atlas places and links communities as the graph does.

use std::collections::BTreeSet;

use lsqt::{Drawing, LayoutKind, Mode, Options, Progress};

use super::shapes::{Rows, at, dice, distance, drawn, export, grid, groups, json, ring, with_layout};

const SIZE: u32 = 40;

fn atlas(rows: &Rows) -> Drawing {
    let drawing = drawn(rows, &with_layout(LayoutKind::Auto));
    assert_eq!(drawing.layout(), Some(LayoutKind::Atlas));
    drawing
}

fn group_of(drawing: &Drawing, vertex: u32) -> u32 {
    drawing.graph().id(vertex).parse::<u32>().unwrap() / SIZE
}

fn middle(drawing: &Drawing, group: u32) -> [f32; 2] {
    let members = || (group * SIZE..(group + 1) * SIZE).map(|id| at(drawing, id));
    [0, 1].map(|axis| members().map(|point| point[axis]).sum::<f32>() / SIZE as f32)
}

/// Six groups, all tied, so that some pairs cannot be linked.
fn knot() -> Rows {
    groups(6, SIZE, &Vec::from_iter((0..6).flat_map(|a| (0..a).map(move |b| (a, b)))), 3)
}

#[test]
fn a_ring_of_groups_is_a_ring_and_a_grid_a_grid() {
    for (count, ties) in [(8, ring(8)), (9, grid(3))] {
        let drawing = atlas(&groups(count, SIZE, &ties, 1));
        let ordered = |(a, b): (u32, u32)| (a.min(b), a.max(b));
        let tied = BTreeSet::from_iter(ties.into_iter().map(ordered));
        let steps =
            drawing.bundles().map(|band| [band.child, band.parent].map(|end| group_of(&drawing, end)));
        assert_eq!(BTreeSet::from_iter(steps.filter(|[a, b]| a != b).map(|ends| ordered(ends.into()))), tied);
        assert_eq!(drawing.measure(&Progress::new()).unwrap().through, Some(0.0));

        let middles = Vec::from_iter((0..count).map(|group| middle(&drawing, group)));
        let apart = |&(a, b): &(u32, u32)| distance(middles[a as usize], middles[b as usize]);
        let others = (0..count).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|pair| !tied.contains(pair));
        let nearest = others.map(|pair| apart(&pair)).fold(f32::MAX, f32::min);
        assert!(tied.iter().all(|pair| apart(pair) < nearest), "{middles:?}");
    }
}

#[test]
fn routes_keep_to_real_edges_and_every_count_follows_from_them() {
    let drawing = atlas(&knot());
    let (graph, routes) = (drawing.graph(), drawing.routes().unwrap());
    let (mut between, mut through) = (0.0, 0.0);
    for edge in 0..graph.edge_count() as u32 {
        let route = routes.get(edge).unwrap();
        assert_eq!((route[0], route[route.len() - 1]), graph.ends(edge));
        assert_eq!(BTreeSet::from_iter(route).len(), route.len());
        assert!(route.windows(2).all(|step| drawing.edge_between(step[0], step[1]).is_ok()));
        let visited = BTreeSet::from_iter(route.iter().map(|&vertex| group_of(&drawing, vertex))).len();
        (between, through) = (between + f64::from(visited > 1), through + f64::from(visited > 2));
    }
    assert!(through > 0.0 && drawing.measure(&Progress::new()).unwrap().through == Some(through / between));
    assert!((1..=12).contains(&drawing.stats(0).shortcuts));
    for band in drawing.bundles() {
        let is_step = |step: &[u32]| step == [band.child, band.parent] || step == [band.parent, band.child];
        let takes = |&edge: &u32| {
            routes.get(edge).is_some_and(|route| route.len() > 2 && route.windows(2).any(is_step))
        };
        let edges = Vec::from_iter((0..graph.edge_count() as u32).filter(takes));
        assert_eq!(
            (drawing.edges_in(band.child, band.parent).unwrap(), band.size as usize),
            (edges.clone(), edges.len())
        );
    }
}

#[test]
fn saved_shortcuts_come_back_in_the_same_bytes() {
    let file = tempfile::NamedTempFile::with_suffix(".json").unwrap();
    for layout in [LayoutKind::Atlas, LayoutKind::Whole] {
        let drawing = drawn(&knot(), &with_layout(layout));
        std::fs::write(&file, json(&drawing)).unwrap();
        let again = Drawing::open(file.path(), &Options::default(), &Progress::new()).unwrap();
        assert!(drawing.stats(0).shortcuts > 0 && json(&again) == json(&drawing), "{layout:?}");
    }
}

#[test]
fn a_small_graph_has_no_bands_to_make_a_star_of_a_clique() {
    let rows = groups(4, 12, &ring(4), 2);
    let [chosen, paper] =
        [LayoutKind::Auto, LayoutKind::Force].map(|kind| drawn(&rows, &with_layout(kind)).style().unwrap());
    assert!(chosen.mode == Mode::Edges && chosen.strength < 0.3);
    assert_ne!(paper.mode, Mode::Edges);
}

#[test]
fn random_teams_beat_a_shuffle_but_are_not_found_again() {
    let (mut roll, mut rows) = (dice(4), Rows::new());
    for _ in 0..700 {
        let team = Vec::from_iter((0..3 + roll(5)).map(|_| roll(600)));
        rows.extend(team.iter().flat_map(|&a| team.iter().map(move |&b| (a, b))));
    }
    let drawing = drawn(&rows, &with_layout(LayoutKind::Auto));
    let found = &export(&drawing)["lsqt"]["communities"];
    let [modularity, chance] = ["modularity", "chance_modularity"].map(|key| found[key].as_f64().unwrap());
    assert!(modularity > 1.4 * chance && found["used"] == false, "{found}");
    assert_eq!(drawing.layout(), Some(LayoutKind::Force));
}

#[test]
fn tiny_components_are_not_counted_as_communities() {
    let pairs = (0..5).map(|pair| (1000 + 2 * pair, 1001 + 2 * pair));
    let drawing = atlas(&groups(3, 70, &ring(3), 5).into_iter().chain(pairs).collect());
    assert!(drawing.summary().contains("; 3 communities"), "{}", drawing.summary());
    assert_eq!(export(&drawing)["lsqt"]["communities"]["firm"], 1.0);
}

#[test]
fn any_graph_gets_distinct_finite_positions() {
    let mut roll = dice(6);
    for count in [2, 3, 4, 7, 20, 60] {
        let star = Vec::from_iter((1..count).map(|leaf| (0, leaf)));
        let scattered = Vec::from_iter((0..count).map(|_| (roll(2 * count), roll(2 * count))));
        let complete = Vec::from_iter((0..count).flat_map(|a| (0..a).map(move |b| (a, b))));
        for rows in [star, scattered, complete, ring(count), Rows::new()] {
            for layout in [LayoutKind::Atlas, LayoutKind::Whole] {
                let mut options = with_layout(layout);
                options.tree.get_or_insert_default().communities = lsqt::Grouping::Detect;
                let drawing = drawn(&rows, &options);
                let points = drawing.positions().unwrap();
                assert!(points.as_flattened().iter().all(|side| side.is_finite()), "{layout:?} of {rows:?}");
                let distinct = BTreeSet::from_iter(points.iter().map(|point| point.map(f32::to_bits)));
                assert_eq!(distinct.len(), points.len(), "{layout:?} of {rows:?}");
            }
        }
    }
}
