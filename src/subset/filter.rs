//! One condition on vertices, rows, edges or bundles.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Subset;
use crate::graph::time::Clock;
use crate::{Error, Progress, Result, Value};

/// Keeps what has a value within bounds, or among a list. A drawing's filters stack: what is shown
/// passes them all.
///
/// ```
/// use lsqt::Filter;
/// let filters = [Filter::edge_attribute("year").at_least(2010.0), Filter::vertex_attribute("team").one_of(["red"])];
/// assert_eq!(filters[0].to_string(), "year ≥ 2010");
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub(crate) subject: Subject,
    #[serde(default)]
    pub(crate) range: Interval,
    /// The values to keep, as text. An empty one stands for no value.
    #[serde(default)]
    pub(crate) values: Option<Vec<String>>,
    /// The older side of a comparison, of which the rest is the newer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) against: Option<Box<Filter>>,
}

/// What a filter looks at.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Subject {
    BundleSize,
    Weight,
    Stretch,
    Degree,
    Component,
    Community,
    VertexAttribute(String),
    EdgeAttribute(String),
    /// The graph's own clock, by which the bounds are written.
    Time(Clock),
}

/// What has a subject's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holder {
    Vertex,
    Row,
    Edge,
    Bundle,
}

/// The value of each holder, by its number.
pub(crate) type Lookup<'a> = Box<dyn Fn(u32) -> Option<Cow<'a, Value>> + Sync + 'a>;

/// An inclusive range that may be open at either end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Interval {
    pub min: Option<f64>,
    pub max: Option<f64>,
}

impl Filter {
    /// On an attribute of the vertices or, failing that, their [measure](crate::VertexMeasure) of this name in
    /// the whole graph. Hiding a vertex hides its edges.
    pub fn vertex_attribute(name: impl Into<String>) -> Self {
        Self::on(Subject::VertexAttribute(name.into()))
    }

    /// On an attribute of the rows. An edge is shown with the weight and direction of those that pass.
    pub fn edge_attribute(name: impl Into<String>) -> Self {
        Self::on(Subject::EdgeAttribute(name.into()))
    }

    /// On a vertex's degree in the whole graph.
    pub fn degree() -> Self {
        Self::on(Subject::Degree)
    }

    /// On a vertex's component. They are numbered from 1, largest first.
    pub fn component() -> Self {
        Self::on(Subject::Component)
    }

    /// On a vertex's community, as exports number them.
    pub fn community() -> Self {
        Self::on(Subject::Community)
    }

    /// On the weight of an edge's shown rows.
    pub fn weight() -> Self {
        Self::on(Subject::Weight)
    }

    /// On the length of an edge's route.
    pub fn stretch() -> Self {
        Self::on(Subject::Stretch)
    }

    /// On the number of shown edges in a bundle. It hides bands, not their edges.
    pub fn bundle_size() -> Self {
        Self::on(Subject::BundleSize)
    }

    /// Keeps numbers from this one up.
    #[must_use]
    pub fn at_least(self, min: f64) -> Self {
        Self { range: Interval { min: Some(min), ..self.range }, ..self }
    }

    /// Keeps numbers up to this one.
    #[must_use]
    pub fn at_most(self, max: f64) -> Self {
        Self { range: Interval { max: Some(max), ..self.range }, ..self }
    }

    /// Keeps the values that are written like one of these. An empty text keeps what has no value.
    #[must_use]
    pub fn one_of(self, values: impl IntoIterator<Item: ToString>) -> Self {
        Self { values: Some(values.into_iter().map(|value| value.to_string()).collect()), ..self }
    }

    pub(crate) fn on(subject: Subject) -> Self {
        Self { subject, range: Interval::default(), values: None, against: None }
    }

    /// Whether it lets everything pass.
    pub(crate) fn is_open(&self) -> bool {
        self.values.is_none() && self.range == Interval::default()
    }

    /// The test of each holder, by its number.
    pub(super) fn admits<'a>(&'a self, subset: &'a Subset) -> Result<Box<dyn Fn(u32) -> bool + Sync + 'a>> {
        let own: Box<dyn Fn(u32) -> bool + Sync> = match self.window() {
            Some(window) => {
                let times = subset.graph().required_times()?;
                Box::new(move |row| times.meets(row, window))
            }
            None => {
                let (values, test) = (self.subject.values(subset)?, self.test());
                Box::new(move |holder| test(values(holder).as_deref()))
            }
        };
        let Some(older) = self.against.as_ref().map(|older| older.admits(subset)).transpose()? else {
            return Ok(own);
        };
        Ok(Box::new(move |row| own(row) || older(row)))
    }

    /// The test of one value.
    fn test(&self) -> impl Fn(Option<&Value>) -> bool + Sync {
        let values = self
            .values
            .as_ref()
            .map(|all| hashbrown::HashSet::<&str>::from_iter(all.iter().map(String::as_str)));
        let Interval { min, max } = self.range;
        move |value| {
            let is_within =
                |number| min.is_none_or(|min| number >= min) && max.is_none_or(|max| number <= max);
            (min.or(max).is_none() || value.and_then(Value::number).is_some_and(is_within))
                && values
                    .as_ref()
                    .is_none_or(|values| values.contains(&*value.map(Value::text).unwrap_or_default()))
        }
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some([older, newer]) = self.sides() {
            return write!(out, "{newer}, against {older}");
        }
        if let (Subject::Time(clock), Some(window)) = (&self.subject, self.window()) {
            return out.write_str(&clock.window_text(window));
        }
        out.write_str(self.subject.name())?;
        match (self.range.min, self.range.max) {
            (Some(min), Some(max)) if min == max => write!(out, " = {min}")?,
            (Some(min), Some(max)) => write!(out, " from {min} to {max}")?,
            (Some(min), None) => write!(out, " ≥ {min}")?,
            (None, Some(max)) => write!(out, " ≤ {max}")?,
            (None, None) => {}
        }
        match self.values.as_deref() {
            Some([]) => write!(out, ": none"),
            Some(values) if values.len() > 4 => write!(out, ": {} values", values.len()),
            Some(values) => write!(out, ": {}", values.join(", ")),
            None => Ok(()),
        }
    }
}

impl Subject {
    pub fn name(&self) -> &str {
        match self {
            Self::BundleSize => "Edges in bundle",
            Self::Weight => "Weight",
            Self::Stretch => "Stretch",
            Self::Degree => "Degree",
            Self::Component => "Component",
            Self::Community => "Community",
            Self::Time(_) => "Time",
            Self::VertexAttribute(name) | Self::EdgeAttribute(name) => name,
        }
    }

    pub fn holder(&self) -> Holder {
        match self {
            Self::BundleSize => Holder::Bundle,
            Self::Weight | Self::Stretch => Holder::Edge,
            Self::EdgeAttribute(_) | Self::Time(_) => Holder::Row,
            Self::Degree | Self::Component | Self::Community | Self::VertexAttribute(_) => Holder::Vertex,
        }
    }

    /// Fails if the graph has no such attribute. A measure that is not yet known is computed here.
    pub fn values<'a>(&self, subset: &'a Subset) -> Result<Lookup<'a>> {
        fn counts<'a>(count: impl Fn(u32) -> u32 + Sync + 'a) -> Lookup<'a> {
            Box::new(move |holder| Some(Cow::Owned(Value::Integer(count(holder).into()))))
        }
        let (network, graph) = (&*subset.network, &*subset.network.graph);
        let attribute = |all: &'a crate::graph::Attributes, name: &str| -> Result<Lookup<'a>> {
            let missing = || Error::Invalid(format!("there is no attribute {name:?} to filter by"));
            let column = all.column(name).ok_or_else(missing)?;
            Ok(Box::new(graph.row_values(column)))
        };
        Ok(match self {
            Self::BundleSize => {
                let sizes = Vec::from_iter(network.bundled_links().map(|link| subset.load(link).size));
                counts(move |bundle| sizes[bundle as usize])
            }
            Self::Weight => {
                Box::new(|edge| Some(Cow::Owned(Value::Float(subset.amount(edge).weight.unwrap_or(1.0)))))
            }
            Self::Stretch => counts(|edge| network.stretch(edge)),
            Self::Degree => counts(|vertex| graph.degree(vertex) as u32),
            Self::Component => {
                let components = Vec::from_iter(graph.vertices().map(|vertex| network.component(vertex)));
                counts(move |vertex| components[vertex as usize] + 1)
            }
            Self::Community => {
                let census = network.census();
                counts(move |vertex| census.map_or(0, |census| census.partition.of(vertex)))
            }
            Self::VertexAttribute(name) => match network.measure_named(name) {
                Some(measure) => {
                    let values = network.scores(measure, &Progress::new())?.values();
                    Box::new(move |vertex| Some(Cow::Owned(measure.value(values[vertex as usize]))))
                }
                None => attribute(graph.vertex_attributes(), name)?,
            },
            Self::EdgeAttribute(name) => attribute(graph.edge_attributes(), name)?,
            Self::Time(clock) => {
                let (times, clock) = (graph.required_times()?, *clock);
                Box::new(move |row| clock.value(times.of(row)[0]).map(Cow::Owned))
            }
        })
    }
}
