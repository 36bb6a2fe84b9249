//! Colours, sizes, stripes, arrowheads and labels that show the user's data.

use glam::{UVec2, Vec2};

use super::colouring::{Colourer, Colouring, Key};
use super::fixtures::Fixture;
use super::*;
use crate::graph::Column;
use crate::{Direction, Value};

fn coloured(name: &str, values: &[Value], scale: ColourScale, palette: Option<&str>) -> Colouring {
    let (mut column, palette) = (Column::default(), palette.map(|text| text.parse().unwrap()));
    (0..).zip(values).for_each(|(row, value)| column.push(row, value.clone()));
    let colourer =
        Colourer { theme: Theme::Light.palette(), palette: palette.as_ref(), scale, is_shown: &|_| true };
    colourer.by_attribute(name, &column, values.len()).unwrap()
}

fn texts(list: &str) -> Vec<Value> {
    list.split(' ').map(Value::from).collect()
}

fn distinct(colours: &[Colour]) -> usize {
    hashbrown::HashSet::<_>::from_iter(colours).len()
}

fn fitted(fixture: &Fixture, scene: &Scene, size: [u32; 2]) -> Snapshot {
    let view = View::new(size.into(), 1.0);
    scene.snapshot(&fixture.placement, view.with_camera(scene.fit(&fixture.placement, view)))
}

#[test]
fn codes_are_categories_and_quantities_are_ramps_unless_the_user_says() {
    let is_ramp = |name, numbers: std::ops::Range<i64>, scale| {
        let values = Vec::from_iter(numbers.map(Value::Integer));
        matches!(coloured(name, &values, scale, None).key, Key::Ramp { .. })
    };
    assert!(
        !is_ramp("modularity_class", 0..50, ColourScale::Auto) && !is_ramp("k", 0..14, ColourScale::Auto)
    );
    assert!(is_ramp("year", 1990..2020, ColourScale::Auto) && is_ramp("age", 1..6, ColourScale::Auto));
    assert!(is_ramp("cluster", 0..5, ColourScale::Linear));
    assert!(!is_ramp("year", 1990..2020, ColourScale::Categories));
}

#[test]
fn sixty_values_get_a_colour_before_any_is_grey() {
    let values = Vec::from_iter((0..63).map(|index| Value::from(&*format!("kind {index}"))));
    let colours = coloured("kind", &values, ColourScale::Auto, None).colours;
    let grey = colours.iter().filter(|&&colour| colour == Theme::Light.palette().neutral).count();
    assert_eq!((distinct(&colours), grey), (61, 3));
}

#[test]
fn a_value_keeps_its_colour_whatever_its_count_and_a_palette_fixes_it() {
    let of = |list, palette| coloured("kind", &texts(list), ColourScale::Auto, palette).colours;
    assert_eq!(of("oak elm elm elm", None)[..2], of("oak elm oak oak", None)[..2]);
    assert_eq!(of("oak elm", None)[0], of("oak", None)[0]);
    assert_eq!(of("oak elm ash", Some("elm=teal"))[1], Colour::rgb(0, 128, 128));
    assert_eq!(of("turquoise brown other", None)[..2], [Colour::rgb(64, 224, 208), Colour::rgb(165, 42, 42)]);
}

#[test]
fn signed_values_diverge_from_zero() {
    let colours =
        coloured("r", &[-0.2, 0.0, 0.8].map(Value::Float), ColourScale::Auto, Some("blue,white,red"));
    assert_eq!(
        colours.colours.iter().map(Colour::to_string).collect::<Vec<_>>(),
        ["#bfbfff", "#ffffff", "#ff0000"]
    );
}

#[test]
fn a_style_of_the_first_release_still_colours_the_commonest_first_and_has_no_arrows() {
    let json = serde_json::json!({"style": {"colour_by": {"attribute": "kind"}}});
    let style = SavedView::from_json(json, "work.json").unwrap().style;
    let colours = coloured("kind", &texts("oak elm elm"), style.colour_scale, None).colours;
    assert_eq!([colours[1], colours[0]].map(String::from), ["#e69500", "#0072b2"]);
    assert_eq!(style.arrows, Some(false));
}

#[test]
fn a_disc_s_area_is_in_proportion_to_its_value_or_spans_the_range() {
    let fixture = Fixture::random(1, 60, 200);
    let graph = &fixture.network.graph;
    let radii = |name: &str, size_range| {
        let size_by = VertexChannel::Attribute(name.into());
        let scene = fixture.scene(Style { size_by, size_range, ..Style::default() });
        let look = fitted(&fixture, &scene, [800, 600]).look;
        Vec::from_iter(graph.vertices().map(|vertex| look.disc(scene.vertex_size(vertex)).0))
    };
    let leaves = |edge, vertex| graph.ends(edge).0 == vertex || graph.direction(edge) == Direction::Both;
    let out_degree =
        |vertex| graph.adjacency().edges(vertex).iter().filter(|&&edge| leaves(edge, vertex)).count();
    let sized = graph.vertices().zip(radii("out-degree", None)).filter(|&(vertex, _)| out_degree(vertex) > 0);
    let per_edge = Vec::from_iter(sized.map(|(vertex, radius)| radius * radius / out_degree(vertex) as f32));
    assert!(per_edge.iter().all(|area| (area / per_edge[0] - 1.0).abs() < 1e-3), "{per_edge:?}");
    // Ages run from 0, at vertex 0, to 49, at vertex 7.
    let ranged = radii("age", Some([4.0, 30.0]));
    assert!((ranged[0] - 2.0).abs() < 1e-4 && (ranged[7] - 15.0).abs() < 1e-4, "{ranged:?}");
}

#[test]
fn stripes_hold_each_colour_and_each_way_in_its_true_share() {
    for (seed, attribute) in (0..6).zip([None, Some("weight")].into_iter().cycle()) {
        let fixture = Fixture::random(seed, 30, 150);
        let (network, edge_attribute) = (&fixture.network, attribute.map(String::from));
        let scene = fixture.scene(Style {
            edge_attribute,
            edge_colour_scale: ColourScale::Categories,
            ..Style::default()
        });
        assert!(!scene.shown.bundles.is_empty());
        for &link in &scene.shown.bundles {
            let ([first, second], mut sums) = (network.ends(link), hashbrown::HashMap::<_, f64>::new());
            for edge in network.graph.edges() {
                let (route, back) = (fixture.route(edge), network.graph.backward_weight(edge).unwrap_or(0.0));
                for (step, onward) in [([first, second], true), ([second, first], false)] {
                    if route.array_windows().any(|&window| window == step) {
                        let forth = network.graph.weight(edge).unwrap() - back;
                        *sums.entry((scene.edge_colour(edge), Some(onward))).or_default() += forth;
                        *sums.entry((scene.edge_colour(edge), Some(!onward))).or_default() += back;
                    }
                }
            }
            sums.retain(|_, sum| *sum > 0.0);
            assert_eq!(scene.edges.stripes(link).count(), sums.len());
            for stripe in scene.edges.stripes(link) {
                let share = sums[&(stripe.colour, stripe.onward)] / sums.values().sum::<f64>();
                assert!((f64::from(stripe.share) - share).abs() < 1e-5, "{stripe:?} should be {share}");
            }
        }
    }
}

#[test]
fn a_shared_curve_has_the_commonest_colour_of_its_edges() {
    let fixture = Fixture::random(2, 30, 200);
    let edge_attribute = Some("weight".into());
    let scene = fixture.scene(Style {
        edge_attribute,
        edge_colour_scale: ColourScale::Categories,
        ..Style::default()
    });
    let spans = &scene.draw_list.spans;
    assert!(spans.heaviest > 5);
    for (index, tint) in spans.tints.iter().enumerate() {
        let members = spans.edges(index, &fixture.network);
        let count = |colour| members.iter().filter(|&&edge| scene.edge_colour(edge) == colour).count();
        let most = members.iter().map(|&edge| count(scene.edge_colour(edge))).max();
        assert_eq!([tint.start, tint.end].map(|colour| Some(count(Some(colour)))), [most; 2]);
    }
}

#[test]
fn arrowheads_point_at_targets_and_wait_for_room() {
    let fixture = Fixture::random(3, 7, 9);
    let style = Style { strength: 0.0, mode: Mode::Edges, ..Style::default() };
    let heads = |fixture: &Fixture, arrows| {
        let scene = fixture.scene(Style { arrows, ..style.clone() });
        let snapshot = fitted(fixture, &scene, [900, 900]);
        (arrows::heads(&scene, &fixture.placement, &snapshot, None), snapshot.view)
    };
    let (graph, (all, view)) = (&fixture.network.graph, heads(&fixture, None));
    for edge in graph.edges() {
        let [source, target] =
            graph.all_ends()[edge as usize].map(|end| view.pixel_from_world(fixture.placement.point(end)));
        let has_head = |from: Vec2, to: Vec2| {
            all.iter().flat_map(|head| head.in_pixels(&view)).any(|corners| {
                let (tip, left, right) = (corners[0], corners[1], corners[2]);
                let along = (to - from).normalize();
                along.perp_dot(tip - from).abs() < 0.1
                    && (tip - left.midpoint(right)).normalize().dot(along) > 0.999
            })
        };
        assert!(has_head(source, target));
        assert_eq!(has_head(target, source), graph.direction(edge) == Direction::Both);
    }
    let crowd = Fixture::random(3, 300, 900);
    assert!(heads(&fixture, Some(false)).0.is_empty() && heads(&crowd, None).0.is_empty());
    assert!(heads(&crowd, Some(true)).0.len() > 600);
}

#[test]
fn listed_vertices_are_labelled_however_crowded() {
    let fixture = Fixture::random(2, 500, 2_000);
    let label_vertices = Vec::from_iter((440..500).map(|vertex| format!("v{vertex}")));
    let scene = fixture.scene(Style { labels: Some(0), label_vertices, legend: false, ..Style::default() });
    let view = fitted(&fixture, &scene, [200, 200]).view;
    let shot = Shot { scene, placement: fixture.placement, highlight: None, view };
    let labels = Labeller::default().place(&shot, &Candidates::new(&shot), view.rect());
    assert!(labels.iter().map(|label| label.named).eq((440..500).map(Named::Vertex)));
}

#[test]
fn the_legend_covers_no_disc_at_any_size_even_with_a_saved_camera() {
    let fixture = Fixture::random(5, 80, 300);
    let (colour_by, size_by) =
        (VertexChannel::Attribute("team".into()), VertexChannel::Attribute("age".into()));
    let scene =
        fixture.scene(Style { colour_by, size_by, size_range: Some([2.0, 50.0]), ..Style::default() });
    for size in [[1600, 1000], [500, 400], [320, 900], [900, 260]] {
        let mut view = View::new(UVec2::from(size), 1.0);
        let whole_page = view.fitted(fixture.placement.bounds());
        view.camera = scene.frame(&fixture.placement, view, Some(whole_page), None);
        let look = scene.snapshot(&fixture.placement, view).look;
        let legend = Legend::new(&scene, &look, &view);
        assert!(!legend.is_left_out && legend.height > 0.0, "{size:?}");
        for vertex in fixture.network.graph.vertices() {
            let bottom = view.pixel_from_world(fixture.placement.point(vertex)).y
                + look.disc(scene.vertex_size(vertex)).0;
            assert!(bottom <= size[1] as f32 - legend.height, "{size:?}");
        }
    }
}

#[test]
fn an_edge_of_several_kinds_shows_each_on_its_curve_or_its_link_and_in_its_bundles() {
    let (dumbbell, mut builder) = (Fixture::dumbbell(), crate::GraphBuilder::undirected());
    (0..8).for_each(|vertex| drop(builder.vertex(&vertex.to_string())));
    let (ends, kinds) = (dumbbell.network.graph.all_ends(), ["work", "kin", "club"]);
    for (row, (&[a, b], kind)) in
        (0..).zip(kinds.iter().flat_map(|&kind| ends.iter().map(move |ends| (ends, kind))))
    {
        builder.edge(a, b, None).unwrap();
        builder.edge_attribute(row, "kind", kind.into()).unwrap();
    }
    let graph = builder.build();
    let backbone = crate::Backbone::from_edges(&graph, 0..7, crate::WeightRole::Ignore).unwrap();
    let fixture = Fixture::new(graph, backbone, dumbbell.placement.points().to_vec());
    let style = Style {
        edge_attribute: Some("kind".into()),
        mode: Mode::EdgesOverBundles,
        strength: 0.4,
        ..Style::default()
    };
    for kept in [&kinds[..], &kinds[1..], &kinds[2..]] {
        let filters = vec![Filter::edge_attribute("kind").one_of(kept)];
        let scene =
            Scene::new(fixture.network.clone(), style.clone(), filters, None, &Progress::new()).unwrap();
        let (list, distinct) =
            (&scene.draw_list, |all: Vec<Colour>| hashbrown::HashSet::<Colour>::from_iter(all).len());
        for &ends in &ends[7..] {
            let tints = list.spans.ties.iter().zip(&list.spans.tints).filter(|(tie, _)| tie.ends == ends);
            assert_eq!(distinct(tints.map(|(_, tint)| tint.start).collect()), kept.len());
        }
        let on_link = list.lines.iter().chain(&list.bands).filter(|mark| mark.vertex == 4);
        assert_eq!(distinct(on_link.map(|mark| mark.colour).collect()), kept.len());
        let shares = Vec::from_iter(scene.edges.stripes(scene.shown.bundles[0]).map(|stripe| stripe.share));
        assert_eq!(shares, vec![1.0 / kept.len() as f32; kept.len()]);
    }
}
