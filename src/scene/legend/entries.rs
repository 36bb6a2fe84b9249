//! What the legend says: groups of entries, each under a title.

use crate::community::Verdict;
use crate::scene::bands::BACKDROP;
use crate::scene::colour::along;
use crate::scene::colouring::Key;
use crate::scene::sizing::SizeScale;
use crate::scene::{Colour, EdgeColouring, Focus, Highlight, Look, Scene, short_number};

pub(super) const RAMP_STEPS: usize = 24;
const LONGEST_NAME: usize = 22;
const MOST_GROUPS: usize = 20;
const FEWEST_ENTRIES: usize = 8;

pub(crate) enum Swatch {
    /// The entry is a title.
    None,
    Disc(Colour),
    /// A disc of this radius in pixels.
    Size(f32, Colour),
    Line(Colour),
    /// Of this width in pixels.
    Band(f32, Colour),
    /// A band with chevrons.
    Way(Colour),
    /// After a caption for its low end.
    Ramp(String, Vec<Colour>),
}

pub(crate) type LegendEntry = (Swatch, String);

/// How much a legend says. A small figure has room only for the least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Detail {
    /// At most a few entries of each key.
    Least,
    /// What a picture cannot be read without.
    Keys,
    All,
}

pub(super) fn groups(scene: &Scene, look: &Look, detail: Detail) -> Vec<Vec<LegendEntry>> {
    let is_density = scene.edges.data.is_none() && scene.style.edge_colouring == EdgeColouring::Density;
    let is_titled =
        |caption: &String| scene.style.title.as_ref().is_some_and(|title| title.ends_with(caption));
    let caption = scene.shown.caption().filter(|caption| !is_titled(caption));
    let mut groups = vec![
        caption.map_or_else(Vec::new, |caption| titled(&caption, [])),
        bundle_entries(scene, look, detail),
        if is_density && detail < Detail::All { Vec::new() } else { edge_entries(scene, look) },
        key_entries(&scene.vertices.key, Swatch::Disc),
        key_entries(&scene.vertices.kinds, Swatch::Disc),
        group_entries(scene, detail),
        size_entries(scene, look),
    ];
    let most = if detail == Detail::Least { FEWEST_ENTRIES } else { usize::MAX };
    for group in groups.iter_mut().filter(|group| group.len() - group.len().min(2) > most) {
        let rest = group.split_off(1 + most).len();
        group.push((Swatch::None, format!("and {rest} more")));
    }
    groups.retain(|group| scene.style.legend && !group.is_empty());
    groups
}

fn bundle_entries(scene: &Scene, look: &Look, detail: Detail) -> Vec<LegendEntry> {
    let Some(heaviest) = scene.edges.heaviest.filter(|_| scene.style.mode.has_bundles()) else {
        return Vec::new();
    };
    let weighted = scene.network.sums_weights();
    let colour = scene.style.bundle_colour.unwrap_or(scene.style.theme.palette().neutral);
    let colour =
        if scene.style.shows_each_edge(&scene.network.graph) { colour.faded(2.0 * BACKDROP) } else { colour };
    let mut samples = vec![round_down(heaviest / 10.0), round_down(heaviest / 2.0), heaviest];
    samples.retain(|&weight| weighted || weight >= 2.0);
    if detail < Detail::All && samples.len() == 3 {
        samples.remove(1);
    }
    let band = |weight| (Swatch::Band(look.band(scene.band_size(weight)).0, colour), short_number(weight));
    let has_lanes = detail == Detail::All && scene.style.has_lanes(&scene.network.graph);
    let lanes = has_lanes.then(|| (Swatch::Way(colour), "direction".into()));
    let title = if weighted { "Weight" } else { "Edges" };
    titled(title, samples.into_iter().map(band).chain(lanes))
}

fn edge_entries(scene: &Scene, look: &Look) -> Vec<LegendEntry> {
    let palette = scene.style.theme.palette();
    if let Some(data) = &scene.edges.data {
        return key_entries(&data.colouring.key, Swatch::Line);
    }
    match scene.style.edge_colouring {
        _ if scene.draw_list.spans.edge_count == 0 => Vec::new(),
        EdgeColouring::Density if scene.style.shows_each_edge(&scene.network.graph) => Vec::new(),
        EdgeColouring::Density => {
            let peak = look.peak().min(scene.draw_list.spans.edge_count as f32).max(2.0);
            let tone = |share| Colour::from_vec(look.tone(peak.powf(share), None));
            titled("Overlaid", [(ramp("1", tone), format!("{}+", short_number(peak.round().into())))])
        }
        EdgeColouring::Direction if scene.network.graph.is_directed() => {
            titled("Curves", [source_to_target(scene), (Swatch::Line(palette.neutral), "both ways".into())])
        }
        EdgeColouring::Direction => titled("Curves", [(Swatch::Line(palette.neutral), "undirected".into())]),
        EdgeColouring::Ends => Vec::new(),
    }
}

fn source_to_target(scene: &Scene) -> LegendEntry {
    let [source, target] = scene.style.theme.palette().direction;
    (ramp("source", |share| source.mix(target, share)), "target".into())
}

/// `None` unless the highlight's colours tell directions.
pub(super) fn highlight_entries(scene: &Scene, highlight: &Highlight) -> Option<Vec<LegendEntry>> {
    let (graph, palette) = (&scene.network.graph, scene.style.theme.palette());
    match highlight.focus {
        Focus::Vertex(vertex) if graph.is_directed() && scene.shown.has_vertex(vertex) => {
            let ways =
                [("out", palette.direction[0]), ("in", palette.direction[1]), ("both ways", palette.ink)];
            let entry = |(name, colour)| {
                let count =
                    highlight.edges.iter().filter(|&&edge| highlight.colour(scene, edge) == colour).count();
                (Swatch::Line(colour), format!("{name} ({})", short_number(count as f64)))
            };
            Some(titled(&format!("Edges of {}", shortened(graph.label(vertex))), ways.map(entry)))
        }
        Focus::Edge(_) if highlight.draw_list.spans.is_tinted() => {
            Some(titled("Edge", [source_to_target(scene)]))
        }
        _ => None,
    }
}

fn key_entries(key: &Key, swatch: fn(Colour) -> Swatch) -> Vec<LegendEntry> {
    match key {
        Key::None | Key::Groups { .. } => Vec::new(),
        Key::Categories { title, entries } => {
            titled(title, entries.iter().map(|(name, colour)| (swatch(*colour), shortened(name))))
        }
        Key::Ramp { title, low, high, clock, stops, missing } => {
            let [low, high] =
                clock.map_or_else(|| [*low, *high].map(short_number), |clock| clock.ends_text([*low, *high]));
            let colours = (ramp(&low, |share| along(stops, share)), high);
            titled(
                title,
                [colours].into_iter().chain(missing.map(|colour| (swatch(colour), "no value".into()))),
            )
        }
    }
}

/// What the search for communities found, and the colours that the drawing does not name.
fn group_entries(scene: &Scene, detail: Detail) -> Vec<LegendEntry> {
    let finding = scene.network.finding();
    let scores = finding
        .and_then(|finding| finding.scores())
        .filter(|_| detail == Detail::All)
        .map(|scores| (Swatch::None, scores));
    let Key::Groups { entries } = &scene.vertices.key else {
        let doubt = finding.filter(|finding| finding.verdict == Verdict::Chance);
        return doubt.map_or_else(Vec::new, |finding| titled(&finding.sentence(), scores));
    };
    let named =
        scene.named_groups().filter(|census| census.is_named_after_leaders || census.major > MOST_GROUPS);
    let unnamed = entries.iter().skip(named.map_or(0, |_| scene.group_names().count())).take(MOST_GROUPS + 1);
    let title = finding.map_or("Group".into(), |finding| finding.sentence());
    titled(
        &title,
        scores.into_iter().chain(unnamed.map(|(name, colour)| (Swatch::Disc(*colour), shortened(name)))),
    )
}

fn size_entries(scene: &Scene, look: &Look) -> Vec<LegendEntry> {
    let scale = scene
        .vertices
        .size_scale
        .as_ref()
        .filter(|scale| scene.style.vertices && scale.shown.0 <= scale.shown.1);
    let Some(scale @ &SizeScale { shown: (low, high), .. }) = scale else { return Vec::new() };
    let between = Some(round_down(low + (high - low) / 2.5)).filter(|&value| low < value && value < high);
    let mut samples = Vec::from_iter([low].into_iter().chain(between).chain([high]));
    samples.dedup();
    let colour = scene.style.theme.palette().neutral;
    let disc = |value| (Swatch::Size(look.disc(scale.size(Some(value))).0, colour), short_number(value));
    titled(&scale.title, samples.into_iter().map(disc))
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((cut, _)) => format!("{}…", &name[..cut]),
        None => name.to_owned(),
    }
}

fn titled(title: &str, entries: impl IntoIterator<Item = LegendEntry>) -> Vec<LegendEntry> {
    std::iter::once((Swatch::None, title.to_owned())).chain(entries).collect()
}

fn ramp(low: &str, colour: impl Fn(f32) -> Colour) -> Swatch {
    Swatch::Ramp(
        low.to_owned(),
        (0..RAMP_STEPS).map(|step| colour(step as f32 / (RAMP_STEPS - 1) as f32)).collect(),
    )
}

/// Down to 1, 2 or 5 times a power of ten.
fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    power * [5.0, 2.0].into_iter().find(|&digit| value >= digit * power).unwrap_or(1.0)
}
