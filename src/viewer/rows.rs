//! The rows and columns of a table of vertices or edges: found, searched and sorted off the window's thread.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use rayon::prelude::*;

use crate::graph::{Attributes, Direction};
use crate::scene::{Focus, Highlight, grouped, short_number};
use crate::shape::Size;
use crate::write::{self, Document};
use crate::{Progress, Result, Scores, Subset, Value, VertexMeasure};

/// A file can have any number of attributes; a menu or a table cannot.
pub(super) const MOST_ATTRIBUTES: usize = 200;

const MEASURES: [(VertexMeasure, &str); 9] = [
    (VertexMeasure::Degree, "Degree"),
    (VertexMeasure::InDegree, "In-degree"),
    (VertexMeasure::OutDegree, "Out-degree"),
    (VertexMeasure::Strength, "Strength"),
    (VertexMeasure::PageRank, "PageRank"),
    (VertexMeasure::Betweenness, "Betweenness"),
    (VertexMeasure::Core, "Core"),
    (VertexMeasure::Clustering, "Clustering"),
    (VertexMeasure::Bridging, "Bridging"),
];

/// The measures that say something of this graph, with their titles.
pub(super) fn measures(network: &crate::scene::Network) -> Vec<(VertexMeasure, &'static str)> {
    let says_something = |(measure, _): &(VertexMeasure, &str)| match measure {
        VertexMeasure::InDegree | VertexMeasure::OutDegree => network.graph.is_directed(),
        VertexMeasure::Strength => network.graph.is_weighted(),
        VertexMeasure::Bridging => network.census().is_some(),
        _ => true,
    };
    MEASURES.into_iter().filter(says_something).collect()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum RowKind {
    #[default]
    Vertices,
    Edges,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Heading {
    Name,
    Id,
    Group,
    Measure(VertexMeasure),
    /// The source, or the target.
    End(usize),
    Direction,
    Weight,
    Stretch,
    Attribute(String),
}

/// What the user has asked of a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Request {
    pub kind: RowKind,
    pub search: String,
    /// The column, and whether it descends.
    pub sort: Option<(Heading, bool)>,
    /// The measures that were worth a wait.
    pub measures: Vec<VertexMeasure>,
}

pub(super) struct Rows {
    pub shown: Arc<Subset>,
    pub kind: RowKind,
    /// The selection that the rows are confined to.
    pub only: Option<Focus>,
    pub headings: Vec<Heading>,
    pub scores: Vec<(VertexMeasure, Scores)>,
    pub rows: Vec<u32>,
}

/// Rows that are to be copied or saved, in their order.
pub(super) enum Listed {
    Vertices(Vec<u32>, Vec<(VertexMeasure, Scores)>),
    Edges(Vec<u32>),
}

impl Listed {
    pub fn write(self, out: &mut dyn std::io::Write, document: &Document) -> std::io::Result<()> {
        match self {
            Self::Vertices(vertices, measures) => write::measured_csv(out, document, vertices, &measures),
            Self::Edges(edges) => write::edges_csv(out, document, edges),
        }
    }
}

impl Rows {
    pub fn new(
        shown: Arc<Subset>,
        only: Option<&Highlight>,
        request: &Request,
        progress: &Progress,
    ) -> Result<Self> {
        let rows = match (request.kind, only) {
            (RowKind::Vertices, None) => shown.vertices().collect(),
            (RowKind::Edges, None) => shown.edges().collect(),
            (RowKind::Vertices, Some(selected)) => selected.members().to_vec(),
            (RowKind::Edges, Some(selected)) => selected.edges.clone(),
        };
        let (headings, mut scores) = (headings(&shown, request.kind), Vec::new());
        // A selection's table is redrawn at every click, and so waits for less.
        let is_quick = only.is_none() && Size::of(&shown.network().graph) < Size::Large;
        for heading in &headings {
            use VertexMeasure::{Degree, InDegree, OutDegree, Strength};
            let &Heading::Measure(measure) = heading else { continue };
            if is_quick
                || [Degree, InDegree, OutDegree, Strength].contains(&measure)
                || request.measures.contains(&measure)
            {
                scores.push((measure, shown.scores(measure, progress)?));
            }
        }
        let only = only.map(|selected| selected.focus.clone());
        let mut table = Self { shown, kind: request.kind, only, headings, scores, rows };
        table.search(&request.search.trim().to_lowercase());
        progress.advance(0)?;
        request.sort.iter().for_each(|(heading, descends)| table.sort(heading, *descends));
        Ok(table)
    }

    pub fn listed(&self) -> Listed {
        match self.kind {
            RowKind::Vertices => Listed::Vertices(self.rows.clone(), self.scores.clone()),
            RowKind::Edges => Listed::Edges(self.rows.clone()),
        }
    }

    pub fn title<'a>(&self, heading: &'a Heading) -> Cow<'a, str> {
        let title = match heading {
            Heading::Name => "Name",
            Heading::Id => "Id",
            Heading::Group => "Group",
            Heading::Measure(measure) => {
                MEASURES.iter().find(|entry| entry.0 == *measure).map_or("", |entry| entry.1)
            }
            Heading::End(end) => ["Source", "Target"][*end],
            Heading::Direction => "",
            Heading::Weight => "Weight",
            Heading::Stretch => "Stretch",
            Heading::Attribute(name) => name,
        };
        let is_estimated = self.scores_of(heading).is_some_and(|scores| scores.sample().is_some());
        if is_estimated { format!("{title} (estimated)").into() } else { title.into() }
    }

    /// `None` for a column that is no measure, and for one that has not been computed.
    pub fn scores_of(&self, heading: &Heading) -> Option<&Scores> {
        self.scores.iter().find(|known| Heading::Measure(known.0) == *heading).map(|known| &known.1)
    }

    pub fn text(&self, heading: &Heading, row: u32) -> Cow<'_, str> {
        let (network, graph) = (self.shown.network(), &self.shown.network().graph);
        let text = match heading {
            Heading::Name => Some(graph.label(row).into()),
            Heading::Id => Some(graph.id(row).into()),
            Heading::Group => network.census().map(|census| census.title(census.partition.of(row))),
            Heading::End(end) => Some(graph.label(self.shown.ends(row)[*end]).into()),
            Heading::Direction => Some(arrow(self.shown.direction(row)).into()),
            Heading::Measure(_) | Heading::Weight | Heading::Stretch => {
                self.number(heading, row).map(|number| figure(number).into())
            }
            Heading::Attribute(name) => self.attributes().column(name).and_then(|column| match self.kind {
                RowKind::Vertices => column.get(row).map(Value::text),
                RowKind::Edges => self.shown.values_as_text(row, column).map(Cow::Owned),
            }),
        };
        text.unwrap_or_default()
    }

    pub fn number(&self, heading: &Heading, row: u32) -> Option<f64> {
        match heading {
            Heading::Measure(_) => self.scores_of(heading).map(|scores| scores.values()[row as usize]),
            Heading::Weight => self.shown.weight(row),
            Heading::Stretch => Some(self.shown.network().stretch(row).into()),
            Heading::Attribute(_) => {
                self.text(heading, row).parse().ok().filter(|number: &f64| number.is_finite())
            }
            _ => None,
        }
    }

    fn attributes(&self) -> &Attributes {
        attributes(&self.shown, self.kind)
    }

    /// Keeps the rows that have each word in some column of the input's.
    fn search(&mut self, words: &str) {
        let is_searched =
            |heading: &&Heading| !matches!(heading, Heading::Measure(_) | Heading::Stretch | Heading::Group);
        let matches = |&row: &u32| {
            let cells = self
                .headings
                .iter()
                .filter(is_searched)
                .map(|heading| self.text(heading, row).to_lowercase());
            let cells = Vec::from_iter(cells);
            words.split_whitespace().all(|word| cells.iter().any(|cell| cell.contains(word)))
        };
        if !words.is_empty() {
            self.rows = self.rows.par_iter().copied().filter(matches).collect();
        }
    }

    /// Numbers go by value and before text, which goes whatever its case. Blanks always come last.
    fn sort(&mut self, heading: &Heading, descends: bool) {
        let key = |&row: &u32| {
            let number = self.number(heading, row).or_else(|| self.text(heading, row).parse().ok());
            (
                number
                    .filter(|number| !number.is_nan())
                    .ok_or_else(|| self.text(heading, row).to_lowercase()),
                row,
            )
        };
        let mut keyed: Vec<(Result<f64, String>, u32)> = self.rows.par_iter().map(key).collect();
        let is_blank = |key: &Result<f64, String>| key.as_ref().is_err_and(String::is_empty);
        keyed.par_sort_by(|(a, _), (b, _)| {
            let ascending = a.partial_cmp(b).unwrap_or(Ordering::Equal);
            is_blank(a).cmp(&is_blank(b)).then(if descends { ascending.reverse() } else { ascending })
        });
        self.rows = keyed.into_iter().map(|(_, row)| row).collect();
    }
}

fn attributes(shown: &Subset, kind: RowKind) -> &Attributes {
    let graph = &shown.network().graph;
    if kind == RowKind::Vertices { graph.vertex_attributes() } else { graph.edge_attributes() }
}

fn headings(shown: &Subset, kind: RowKind) -> Vec<Heading> {
    let (network, graph) = (shown.network(), &shown.network().graph);
    let own =
        attributes(shown, kind).iter().take(MOST_ATTRIBUTES).map(|(name, _)| Heading::Attribute(name.into()));
    if kind == RowKind::Edges {
        let ends = [Heading::End(0), Heading::Direction, Heading::End(1)].into_iter();
        return ends
            .chain(graph.is_weighted().then_some(Heading::Weight))
            .chain([Heading::Stretch])
            .chain(own)
            .collect();
    }
    let has_labels = graph.vertices().any(|vertex| graph.id(vertex) != graph.label(vertex));
    let names =
        [Some(Heading::Name), has_labels.then_some(Heading::Id), network.census().map(|_| Heading::Group)];
    let measures = measures(network).into_iter().map(|(measure, _)| Heading::Measure(measure));
    names.into_iter().flatten().chain(own).chain(measures).collect()
}

pub(super) fn arrow(direction: Direction) -> &'static str {
    match direction {
        Direction::Undirected => "–",
        Direction::Forward => "→",
        Direction::Both => "↔",
    }
}

/// A whole number in full, and any other to four figures.
pub(super) fn figure(number: f64) -> String {
    match number.abs() {
        size if size.fract() == 0.0 && (0.0..1e15).contains(&number) => grouped(number as usize),
        size if (1e-6..1e3).contains(&size) => {
            let text = format!("{number:.*}", (3.0 - size.log10().floor()) as usize);
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        }
        _ => short_number(number),
    }
}
