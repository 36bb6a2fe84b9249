//! What the tooltip and the inspector say of a vertex, an edge or a bundle.

use egui::{Label, RichText, Ui};

use super::look::{displayable, to_egui};
use crate::Colour;
use crate::graph::{Attributes, Column, Direction};
use crate::scene::{Focus, Link, Network, Scene, grouped, short_number};
use crate::viewer::rows::arrow;

struct Fact {
    name: String,
    value: String,
    /// The colour that it has in the drawing.
    colour: Option<Colour>,
}

fn fact(name: impl Into<String>, value: String) -> Fact {
    Fact { name: name.into(), value, colour: None }
}

/// A title, then a line for each fact and for the first `most_attributes` attributes.
pub(super) fn show(ui: &mut Ui, scene: &Scene, focus: &Focus, most_attributes: usize) {
    let (network, graph) = (&scene.network, &scene.network.graph);
    let (title, facts, attributes) = match *focus {
        Focus::Vertex(vertex) => (
            graph.label(vertex).to_owned(),
            of_vertex(scene, vertex),
            of_columns(graph.vertex_attributes(), |column| Some(column.get(vertex)?.to_string())),
        ),
        Focus::Edge(edge) => {
            let [source, target] = scene.shown.ends(edge);
            let title = format!(
                "{} {} {}",
                graph.label(source),
                arrow(scene.shown.direction(edge)),
                graph.label(target)
            );
            (
                title,
                of_edge(scene, edge),
                of_columns(graph.edge_attributes(), |column| scene.shown.values_as_text(edge, column)),
            )
        }
        Focus::Bundles(ref links) => match links[..] {
            [link] => (format!("Bundle {}", bundle_name(network, link)), of_bundle(scene, link), Vec::new()),
            _ => (format!("Edges through {} bundles", links.len()), Vec::new(), Vec::new()),
        },
        Focus::Vertices(ref vertices) | Focus::Among(ref vertices) => {
            (counted(vertices.len(), "vertex", "vertices"), Vec::new(), Vec::new())
        }
        Focus::Path(_) => ("Path".to_owned(), Vec::new(), Vec::new()),
        Focus::Edges(_) => ("Selected edges".to_owned(), Vec::new(), Vec::new()),
    };
    ui.add(Label::new(RichText::new(displayable(ui.ctx(), &title)).strong()).wrap());
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for Fact { name, value, colour } in facts.iter().chain(attributes.iter().take(most_attributes)) {
            let mut line = egui::text::LayoutJob::default();
            let name = RichText::new(displayable(ui.ctx(), name) + "  ")
                .color(colour.map_or(ui.visuals().weak_text_color(), to_egui));
            for part in [name, RichText::new(displayable(ui.ctx(), value)).color(ui.visuals().text_color())] {
                part.append_to(&mut line, ui.style(), egui::FontSelection::Default, egui::Align::Center);
            }
            ui.add(Label::new(line).truncate());
        }
        if attributes.len() > most_attributes {
            ui.weak(format!("and {} more", attributes.len() - most_attributes));
        }
    });
}

pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

pub(super) fn bundle_name(network: &Network, link: Link) -> String {
    let [a, b] = network.ends(link);
    format!("{} – {}", network.label(a), network.label(b))
}

fn of_columns(attributes: &Attributes, text: impl Fn(&Column) -> Option<String>) -> Vec<Fact> {
    attributes.iter().filter_map(|(name, column)| Some(fact(name, text(column)?))).collect()
}

fn of_vertex(scene: &Scene, vertex: u32) -> Vec<Fact> {
    let (graph, palette) = (&scene.network.graph, scene.style.theme.palette());
    let mut facts = Vec::from_iter(
        (graph.id(vertex) != graph.label(vertex)).then(|| fact("Id", graph.id(vertex).to_owned())),
    );
    facts.push(fact("Degree", grouped(graph.degree(vertex))));
    if let Some(census) = scene.network.census() {
        let group = census.partition.of(vertex);
        let name = census.title(group).into_owned();
        facts.push(Fact { colour: Some(scene.name_colour(group)), ..fact("Group", name) });
    }
    let visible = scene.shown.degree(vertex);
    if !scene.shown.has_vertex(vertex) {
        facts.push(fact("Hidden", "by the filters".into()));
    } else if visible != graph.degree(vertex) {
        facts.push(fact("Not filtered out", grouped(visible)));
    }
    if graph.is_directed() {
        let mut counts = [0; 3];
        for &edge in graph.adjacency().edges(vertex).iter().filter(|&&edge| scene.shown.has_edge(edge)) {
            let one_way = scene.shown.direction(edge) == Direction::Forward;
            counts[if one_way { usize::from(scene.shown.ends(edge)[0] != vertex) } else { 2 }] += 1;
        }
        let kinds = [
            ("Outgoing", palette.direction[0]),
            ("Incoming", palette.direction[1]),
            ("Both ways", palette.ink),
        ];
        let present = kinds.into_iter().zip(counts).filter(|(_, count)| *count > 0);
        facts.extend(
            present
                .map(|((name, colour), count)| Fact { colour: Some(colour), ..fact(name, grouped(count)) }),
        );
    }
    facts
}

fn of_edge(Scene { network, shown, .. }: &Scene, edge: u32) -> Vec<Fact> {
    let weight = shown.weight(edge).map(|weight| fact("Weight", short_number(weight)));
    let rows = Some(shown.rows_of(edge).count())
        .filter(|&count| count > 1)
        .map(|count| fact("Rows", grouped(count)));
    let route = if network.is_remainder(edge) {
        counted(network.stretch(edge) as usize, "step", "steps")
    } else {
        "direct, as part of the backbone".into()
    };
    weight.into_iter().chain(rows).chain([fact("Route", route)]).collect()
}

fn of_bundle(scene: &Scene, link: Link) -> Vec<Fact> {
    let (graph, bundle, all) = (&scene.network.graph, scene.shown.load(link), scene.network.load(link).size);
    let mut facts = vec![fact("Edges", grouped(bundle.size))];
    if let Some([joining, passing]) =
        scene.network.joining_and_passing(link, |edge| scene.shown.has_edge(edge))
    {
        facts.extend([
            fact("Between these two groups", grouped(joining)),
            fact("Only passing through", grouped(passing)),
        ]);
    }
    facts.extend((all != bundle.size).then(|| fact("Without filters", grouped(all))));
    facts.extend(graph.is_weighted().then(|| fact("Weight", short_number(bundle.weight))));
    for (end, flow) in [(bundle.parent, bundle.to_parent), (bundle.child, bundle.to_child)]
        .into_iter()
        .filter(|_| graph.is_directed())
    {
        facts.push(fact("Flow", format!("{} towards {}", short_number(flow), scene.network.label(end))));
    }
    facts
}
