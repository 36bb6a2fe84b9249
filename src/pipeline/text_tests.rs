//! Properties of labels, names and the legend, over many graphs, sizes and themes.

use std::sync::Arc;

use glam::{UVec2, Vec2};

use crate::random::Random;
use crate::scene::*;
use crate::{Drawing, Graph, GraphBuilder, Options, Progress};

/// Groups of unequal size with a few edges between them, and labels of any length.
fn graph(seed: u64) -> Graph {
    let (mut random, count) = (Random::new(seed), [12, 60, 250, 900][seed as usize % 4]);
    let mut builder =
        if seed.is_multiple_of(3) { GraphBuilder::undirected() } else { GraphBuilder::directed() };
    for vertex in 0..count {
        builder.vertex(&vertex.to_string()).unwrap();
        if !seed.is_multiple_of(5) {
            builder.label(vertex, &format!("{}{vertex}", "Name".repeat(1 + random.below(4) as usize)));
        }
    }
    let groups = 2 + count / 90;
    for row in 0..(1 + seed as u32 % 4 * 2) * count {
        let source = random.below(count);
        let target = if row % 15 == 0 {
            random.below(count)
        } else {
            random.below(count / groups) * groups + source % groups
        };
        builder.edge(source, target, None).unwrap();
    }
    builder.build()
}

fn shot(graph: Graph, size: [u32; 2], restyle: impl Fn(&mut Style)) -> Shot {
    let (options, progress) = (Options::default(), &Progress::new());
    let mut drawing = Drawing::from_graph(graph, &options, progress).unwrap();
    drawing.arrange(&options, progress).unwrap();
    let mut style = drawing.style().unwrap();
    restyle(&mut style);
    let scene = Scene::new(drawing.network().clone(), style, Vec::new(), None, progress).unwrap();
    let (placement, view) = (
        Placement::new(&scene.network, drawing.points().unwrap().clone()),
        View::new(UVec2::from(size), 1.0),
    );
    Shot { view: view.with_camera(scene.fit(&placement, view)), scene, placement, highlight: None }
}

fn set(shot: &Shot, labeller: &mut Labeller) -> (Vec<Label>, Legend) {
    let legend = Legend::new(&shot.scene, &shot.graph().look, &shot.view);
    (labeller.place(shot, &Candidates::new(shot), legend.page(&shot.view)), legend)
}

fn over(front: Colour, back: Colour) -> Colour {
    back.mix(Colour::from_vec(front.to_rgb().extend(1.0)), front.to_vec().w)
}

#[test]
fn no_text_touches_other_text_an_arrowhead_a_rival_disc_or_the_edge_and_all_can_be_read() {
    let (mut vertex_labels, mut names, mut leaders) = (0, 0, 0);
    for seed in 0..24 {
        let (size, label_size) =
            [([1600, 1000], 12.0), ([800, 600], 12.0), ([241, 198], 8.0)][seed as usize % 3];
        let shot = shot(graph(seed), size, |style| {
            (style.label_size, style.theme) =
                (label_size, [Theme::Dark, Theme::Light][seed as usize / 3 % 2]);
            style.title = (seed % 2 == 0)
                .then(|| "A title that is much too long to stand on one line of a small figure".into());
        });
        let ((labels, legend), view, theme) =
            (set(&shot, &mut Labeller::default()), shot.view, shot.scene.style.theme.palette());
        assert!(
            !legend.is_left_out && legend.height <= 0.17 * size[1] as f32,
            "seed {seed}: {}",
            legend.height
        );
        let strips = legend.annotations.iter().chain(&legend.title);
        let strips = strips
            .filter_map(|each| if let Annotation::Caption(caption) = each { Some(caption) } else { None });
        let captions = Vec::from_iter(labels.iter().map(|label| &label.caption).chain(strips));
        let boxes =
            Vec::from_iter(captions.iter().map(|caption| Rect::around(caption.corners()).grown(-0.75)));
        let heads = shot.ornaments(Stratum::Arrows);
        let heads = Vec::from_iter(heads.iter().flat_map(|head| head.in_pixels(&view)).map(Rect::around));
        for (nth, (caption, &rect)) in captions.iter().zip(&boxes).enumerate() {
            let text = format!("seed {seed}: {}", caption.line.text());
            assert!(
                view.rect().covers(rect) && !boxes[..nth].iter().any(|other| other.overlaps(rect)),
                "{text}"
            );
            assert!(nth >= labels.len() || !heads.iter().any(|head| head.overlaps(rect)), "{text}");
            // Anything may lie behind a halo. Other text has a plate or a strip.
            let behind = caption.halo.map_or([theme.background; 2], |halo| {
                [0, 255].map(|grey| over(halo, Colour::rgb(grey, grey, grey)))
            });
            assert!(behind.iter().all(|&back| over(caption.colour, back).contrast(back) >= 4.5), "{text}");
        }
        let (look, pixel) = (shot.graph().look, |vertex| view.pixel_from_world(shot.placement.point(vertex)));
        let radius = |vertex| look.disc(shot.scene.vertex_size(vertex)).0;
        for (label, rect) in labels.iter().zip(&boxes) {
            let Named::Vertex(own) = label.named else {
                assert!(label.caption.line.text().contains(char::is_alphabetic) && !label.plates.is_empty());
                names += 1;
                continue;
            };
            let gap =
                |vertex| pixel(vertex).clamp(rect.min, rect.max).distance(pixel(vertex)) - radius(vertex);
            let mut rivals = shot
                .scene
                .shown
                .vertices()
                .filter(|&other| other != own && radius(other) >= (0.6 * radius(own)).max(2.0));
            assert!(rivals.all(|other| gap(other) > 0.0), "seed {seed}: {}", label.caption.line.text());
            assert!(label.leader.is_some() || gap(own) < 0.5 * label_size, "seed {seed}");
            (vertex_labels, leaders) = (vertex_labels + 1, leaders + usize::from(label.leader.is_some()));
        }
    }
    assert!(vertex_labels > 200 && names > 30 && leaders > 10, "{vertex_labels}, {names}, {leaders}");
}

#[test]
fn labels_keep_their_places_through_a_zoom() {
    let mut shot = shot(graph(7), [1200, 800], |_| {});
    let (mut steady, mut moves) = (Labeller::default(), [0, 0]);
    let mut before: [Vec<Label>; 2] = Default::default();
    for _ in 0..40 {
        shot.view.camera = shot.view.zoomed(Vec2::new(500.0, 350.0), 1.04, shot.placement.extent());
        let now = [set(&shot, &mut steady).0, set(&shot, &mut Labeller::default()).0];
        for (moves, (now, before)) in moves.iter_mut().zip(now.iter().zip(&before)) {
            *moves += now
                .iter()
                .filter(|label| before.iter().any(|old| old.named == label.named && old.place != label.place))
                .count();
        }
        before = now;
    }
    assert!(moves[0] * 3 < moves[1] && moves[0] < 3 * 40, "{moves:?}");
}

#[test]
fn a_highlighted_vertex_s_neighbours_are_named() {
    for seed in [1, 2, 6, 11] {
        let mut shot = shot(graph(seed), [1600, 1000], |_| {});
        let vertex = shot.scene.network.by_degree()[5];
        shot.highlight =
            Some(Arc::new(Highlight::new(&shot.scene, Focus::Vertex(vertex), Manner::default()).unwrap()));
        // In a knot a few go without, rather than have a leader line run through another's text.
        for (zoom, least_percent) in [(1.0, 75), (3.0, 90)] {
            let about = shot.view.pixel_from_world(shot.placement.point(vertex));
            shot.view.camera = shot.view.zoomed(about, zoom, shot.placement.extent());
            let (labels, graph) = (set(&shot, &mut Labeller::default()).0, &shot.scene.network.graph);
            let is_in_view = |&other: &u32| {
                shot.view.rect().contains(shot.view.pixel_from_world(shot.placement.point(other)))
            };
            let near = Vec::from_iter(graph.neighbours(vertex).filter(is_in_view));
            let named = near
                .iter()
                .filter(|&&other| labels.iter().any(|label| label.named == Named::Vertex(other)))
                .count();
            assert!(named >= near.len() * least_percent / 100, "seed {seed}: {named} of {}", near.len());
        }
    }
}

#[test]
fn the_heaviest_edge_has_the_widest_band_even_when_it_is_a_link() {
    let ends = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [1, 3], [3, 4]];
    let shot = shot(
        Graph::from_arrays(5, &ends, Some(&[9.0, 30.0, 25.0, 2.0, 3.0, 4.0, 700.0])).unwrap(),
        [800, 600],
        |_| {},
    );
    let widest = shot.scene.draw_list.bands.iter().max_by(|a, b| a.size.total_cmp(&b.size)).unwrap();
    assert_eq!((widest.vertex + widest.other, widest.size, widest.colour.0[3]), (7, 1.0, 255));
    assert!(Legend::groups(&shot.scene, &shot.graph().look)[0].iter().any(|entry| entry.1 == "700"));
}

#[test]
fn a_bipartite_graph_s_kinds_differ_in_colour_and_no_other_has_kinds() {
    let mut random = Random::new(1);
    let pairs = Vec::from_iter(
        (0..200).map(|_| (format!("user{}", random.below(30)), format!("film{}", random.below(20)))),
    );
    let Shot { scene, .. } = shot(Graph::from_edges(pairs).unwrap(), [800, 600], |_| {});
    assert!(
        scene.network.graph.all_ends().iter().all(|&[a, b]| scene.vertex_colour(a) != scene.vertex_colour(b))
    );
    let has_kinds = |shot: &Shot| {
        Legend::groups(&shot.scene, &shot.graph().look).iter().any(|group| group[0].1 == "Two kinds")
    };
    assert!((0..3).all(|seed| !has_kinds(&shot(graph(seed), [800, 600], |_| {}))));
}

#[test]
fn a_value_names_the_community_that_it_marks_unless_a_page_leaves_attributes_out() {
    let mut builder = GraphBuilder::undirected();
    for vertex in 0..24 {
        builder.vertex(&format!("v{vertex}")).unwrap();
        // The third clique is mixed, and shares its commonest value with the fourth.
        let team = if vertex == 12 || vertex == 13 {
            "Other"
        } else {
            ["Legal", "Sales", "Stores", "Stores"][vertex as usize / 6]
        };
        builder.attribute(vertex, "team", crate::Value::Text(team.into()));
        (vertex / 6 * 6..vertex).for_each(|other| drop(builder.edge(other, vertex, None)));
    }
    [6, 12, 18].into_iter().for_each(|other| drop(builder.edge(0, other, None)));
    let shot = shot(builder.build(), [800, 600], |_| {});
    let names = |scene: &Scene| {
        let mut names = Vec::from_iter(
            scene.group_names().map(|name| name.text.clone()).filter(|text| !text.starts_with('v')),
        );
        names.sort();
        names
    };
    assert_eq!(names(&shot.scene), ["Legal", "Sales"]);
    let sheet = crate::write::figure::Sheet::new(shot, false).with_attributes(false).unwrap();
    assert!(names(&sheet.shot.scene).is_empty() && sheet.shot.scene.group_names().count() == 4);
}
