//! What exports say of time and change.

use super::Document;
use super::cell::Kind;
use crate::Value;
use crate::graph::Attributes;
use crate::graph::time::Clock;

/// A field that edges, and for [`Self::Change`] vertices, have when there are times or a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timed {
    Rows,
    First,
    Last,
    Change,
    /// An edge's weight on each side.
    Older,
    Newer,
    /// A row's own times, which only saved work needs.
    Start,
    End,
}

impl Timed {
    pub const ALL: [Self; 8] =
        [Self::Rows, Self::First, Self::Last, Self::Change, Self::Older, Self::Newer, Self::Start, Self::End];

    pub(super) fn kind(self, document: &Document) -> Kind {
        let times = document.network.graph.times();
        match (self, times.map(|times| times.timing.clock)) {
            (Self::Rows, _) => Kind::Integer,
            (Self::Older | Self::Newer, _) => Kind::Float,
            (Self::Change, _) | (_, Some(Clock::Day | Clock::Moment)) => Kind::Text,
            _ if times.is_some_and(|times| times.are_whole()) => Kind::Integer,
            _ => Kind::Float,
        }
    }

    /// It gives way to any attribute of the same name.
    pub fn key(self, attributes: &Attributes) -> String {
        let name = ["rows", "first", "last", "change", "older", "newer", "start", "end"][self as usize];
        let mut key = format!("lsqt_{name}");
        while attributes.column(&key).is_some() {
            key.push('_');
        }
        key
    }

    /// Those that the document's edges have, but for a row's own times.
    pub(super) fn of_edges(document: &Document) -> Vec<Self> {
        let (graph, compares) = (&document.network.graph, document.shown.view().compared().is_some());
        let fields = [
            (&[Self::Rows, Self::First, Self::Last][..], graph.times().is_some()),
            (&[Self::Change], compares),
            (&[Self::Older, Self::Newer], compares && graph.is_weighted()),
        ];
        fields.into_iter().filter(|(_, applies)| *applies).flat_map(|(fields, _)| fields).copied().collect()
    }

    /// Of an edge or, for its own times, a row.
    pub(super) fn value(self, document: &Document, edge: u32) -> Option<Value> {
        let (view, times) = (document.shown.view(), document.network.graph.times());
        let end = usize::from(matches!(self, Self::Last | Self::Newer | Self::End));
        match self {
            Self::Rows => Some(Value::Integer(view.rows_of(edge).count() as i64)),
            Self::First | Self::Last => {
                let times = times?;
                let all = view.rows_of(edge).map(|row| times.of(row)[end]);
                times.timing.clock.value(all.reduce([f64::min, f64::max][end])?)
            }
            Self::Change => Some(view.edge_change(edge)?.name().into()),
            Self::Older | Self::Newer => view.amounts(edge)[end]?.weight.map(Value::Float),
            Self::Start | Self::End => {
                let times = times.filter(|times| self == Self::Start || times.timing.lasts)?;
                times.timing.clock.value(times.of(edge)[end])
            }
        }
    }
}
