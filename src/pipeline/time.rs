//! Windows of time and comparisons, as options ask for them and as statistics tell of them.

use std::ffi::OsString;

use serde::Serialize;

use super::{Drawing, Source};
use crate::graph::VERSIONS;
use crate::{Changes, Error, Filter, Graph, Import, Progress, ReadOptions, Result, Subset, Value};

/// The window or the comparison that a drawing opens with. It replaces that of a saved file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TimeOptions {
    /// A window, as [`Drawing::window`] reads it.
    pub during: Option<String>,
    /// An older window, to compare with that one or else with all that came after it.
    pub against: Option<String>,
    /// An older version of the graph: a path, or `sample:NAME`. It is read with the same options.
    pub compare: Option<OsString>,
    /// An attribute of the rows whose two values are compared, or `NAME=OLDER,NEWER`.
    pub compare_by: Option<String>,
}

/// What [`Stats`](super::Stats) says of time and change.
// The names of the fields are keys of `lsqt stats --json`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct TimeStats {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<Extent>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window: Option<WindowCounts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<ChangeCounts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub most_changed: Option<Rankings>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Extent {
    column: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    until: Option<String>,
    first: serde_json::Value,
    last: serde_json::Value,
    #[serde(skip)]
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub text: String,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct WindowCounts {
    pub rows: usize,
    pub edges: usize,
    pub vertices: usize,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct ChangeCounts {
    pub edges: Changes,
    pub vertices: Changes,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Rankings {
    pub vertices: Vec<Ranked>,
    pub communities: Vec<Ranked>,
    pub bundles: Vec<Ranked>,
}

/// A vertex, a community or a bundle, and what became of its edges.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Ranked {
    pub name: String,
    #[serde(flatten)]
    pub edges: Changes,
}

impl TimeOptions {
    /// The options to read a file with.
    pub(crate) fn for_reading(&self, read: &ReadOptions, progress: &Progress) -> ReadOptions {
        let needs_times = read.needs_times || self.during.is_some() || self.against.is_some();
        ReadOptions { needs_times, progress: progress.clone(), ..read.clone() }
    }

    /// Joins any older version to what was read. Gives the filters that the options ask for.
    pub(super) fn prepare(&self, import: &mut Import, read: &ReadOptions) -> Result<Vec<Filter>> {
        if [self.against.is_some(), self.compare.is_some(), self.compare_by.is_some()]
            .iter()
            .filter(|&&is| is)
            .count()
            > 1
        {
            return Err(Error::Invalid(
                "--against, --compare and --compare-by each compare; choose one".into(),
            ));
        }
        let mut filters = Vec::new();
        if let Some(older) = &self.compare {
            filters.push(join(Source::from_argument(older.clone())?.read(read)?, import)?);
        }
        let graph = &import.graph;
        filters.extend(self.compare_by.as_ref().map(|wish| two_values(graph, wish)).transpose()?);
        let [during, against] =
            [&self.during, &self.against].map(|text| text.as_ref().map(|text| window(graph, text)));
        let (during, against) = (during.transpose()?, against.transpose()?);
        for filter in [&during, &against].into_iter().flatten() {
            let (Some(times), Some(window)) = (graph.times(), filter.window()) else { continue };
            if let Some(all) =
                graph.time_extent().filter(|_| !graph.all_rows().any(|row| times.meets(row, window)))
            {
                let [first, last] = all.map(|time| times.timing.clock.text(time));
                import
                    .warnings
                    .push(format!("no row lies in {filter}; the times run from {first} to {last}"));
            }
        }
        let later = |older: &Filter| {
            Filter::on(older.subject.clone())
                .at_least(older.range.max.unwrap_or(f64::MAX).next_up().min(f64::MAX))
        };
        filters.extend(match against {
            Some(older) => Some(during.unwrap_or_else(|| later(&older)).against(older)),
            None => during,
        });
        Ok(filters)
    }
}

fn window(graph: &Graph, text: &str) -> Result<Filter> {
    let clock = graph.required_times()?.timing.clock;
    Ok(Filter::during(clock, clock.window(text)?))
}

/// Makes `newer` the union of the two, and gives the filter that compares them.
fn join(older: Import, newer: &mut Import) -> Result<Filter> {
    let (union, attribute, shared) = Graph::union(&older.graph, &newer.graph)?;
    let counts = [&older.graph, &newer.graph].map(Graph::vertex_count);
    newer.warnings.extend(
        older.warnings.into_iter().filter(|warning| !warning.ends_with(crate::read::Saved::ONLY_THE_GRAPH)),
    );
    if 4 * shared < counts[0].min(counts[1]) {
        newer.warnings.push(format!(
            "{} and {} share only {shared} ids, of {} and {}; do they name their vertices alike?",
            older.name, newer.name, counts[0], counts[1]
        ));
    }
    if older.graph.is_weighted() != newer.graph.is_weighted() {
        newer.warnings.push("only one of the two files has weights; each edge of the other weighs 1".into());
    }
    if newer.saved.take().is_some() {
        newer
            .warnings
            .push(format!("the drawing saved in {} is made afresh, for both graphs together", newer.name));
    }
    newer.summary += &format!("; compared with {}", older.summary);
    newer.graph = union;
    let version = |side: usize| Filter::edge_attribute(&attribute).one_of([VERSIONS[side]]);
    Ok(version(1).against(version(0)))
}

/// Of two numbers or dates the lesser is the older, and of two other values the one that comes first.
fn two_values(graph: &Graph, wish: &str) -> Result<Filter> {
    let columns = graph.edge_attributes();
    let (name, given) = match wish.rsplit_once('=').filter(|_| columns.column(wish).is_none()) {
        Some((name, values)) => (name, Some(values)),
        None => (wish, None),
    };
    let column = columns.column(name).ok_or_else(|| {
        let known = Vec::from_iter(columns.iter().take(20).map(|(name, _)| name)).join(", ");
        Error::Invalid(format!("the edges have no attribute {name:?} to compare by; they have: {known}"))
    })?;
    let value_of = graph.row_values(column);
    let values = || graph.all_rows().filter_map(&value_of);
    let mut few = Vec::new();
    for value in values() {
        if few.len() < 3 && !few.contains(&value) {
            few.push(value);
        }
    }
    let date = |value: &Value| Some(crate::graph::time::calendar::period(&value.text(), true)?[0]);
    if let [Some(first), Some(second)] =
        [0, 1].map(|nth| few.get(nth).and_then(|value| value.number().or_else(|| date(value))))
        && first > second
    {
        few.swap(0, 1);
    }
    let pair = match (given.map(|given| given.split_once(',')), &few[..]) {
        (Some(Some((older, newer))), _) => [older, newer].map(String::from),
        (None, [older, newer]) => [older, newer].map(|value| value.to_string()),
        _ => {
            return Err(Error::Invalid(format!(
                "name two values to compare, as in --compare-by {name}=OLDER,NEWER"
            )));
        }
    };
    if let Some(missing) = pair.iter().find(|wanted| !values().any(|value| value.text() == **wanted)) {
        return Err(Error::Invalid(format!("no row has {missing:?} as its {name:?}")));
    }
    let [older, newer] = pair.map(|value| Filter::edge_attribute(name).one_of([value]));
    Ok(newer.against(older))
}

impl Drawing {
    /// A filter that admits the rows from `FROM..TO`, both included. Either end may be left out, and `2023-06` alone is
    /// all of June. Unlike other filters it leaves the scales as they are over all time, and only fades the vertices
    /// that have no edge. Fails if the graph has no times, or the text names none.
    ///
    /// ```
    /// # use lsqt::{Drawing, Options, Progress};
    /// let mut drawing = Drawing::open("sample:office", &Options::default(), &Progress::new())?;
    /// drawing.set_filters(vec![drawing.window("2024-09")?.against(drawing.window("2024-03")?)])?;
    /// let shown = drawing.subset(&Progress::new())?;
    /// assert!(shown.edges().any(|edge| shown.edge_change(edge) == Some(lsqt::Change::Added)));
    /// # Ok::<(), lsqt::Error>(())
    /// ```
    pub fn window(&self, text: &str) -> Result<Filter> {
        window(self.graph(), text)
    }

    /// Puts these in the place of any window, or comparison, that the drawing has.
    pub(super) fn open_with(mut self, wanted: Vec<Filter>, progress: &Progress) -> Result<Self> {
        if !wanted.is_empty() {
            let clashes = |old: &Filter, new: &Filter| {
                old.window().and(new.window()).is_some() || old.against.is_some() && new.against.is_some()
            };
            let mut filters = self.filters()?;
            filters.retain(|old| !wanted.iter().any(|new| clashes(old, new)));
            self.set_filters([filters, wanted].concat())?;
            self.steady_subset(progress)?;
        }
        Ok(self)
    }

    /// What the window and the comparison show, whatever other filters hide; `None` if there is neither.
    pub(super) fn steady_subset(&self, progress: &Progress) -> Result<Option<Subset>> {
        // A damaged view must not keep the graph from being exported.
        let filters =
            Vec::from_iter(self.filters().unwrap_or_default().into_iter().filter(Filter::is_steady));
        (!filters.is_empty()).then(|| Subset::new(self.network.clone(), filters, progress)).transpose()
    }

    pub(super) fn time_stats(&self, top: usize) -> TimeStats {
        let (network, graph) = (&self.network, self.graph());
        let time = graph.times().zip(graph.time_extent()).map(|(times, extent)| {
            let (timing, clock) = (&times.timing, times.timing.clock);
            let [first, last] = extent.map(|time| match clock.value(time) {
                Some(Value::Integer(number)) => number.into(),
                Some(Value::Float(number)) => number.into(),
                other => other.map(|value| value.to_string()).into(),
            });
            let text = format!("from {} to {}", clock.text(extent[0]), clock.text(extent[1]));
            Extent { column: timing.name.clone(), until: timing.columns[1].clone(), first, last, text }
        });
        let progress = &Progress::new();
        let Ok(Some(shown)) = self.steady_subset(progress) else {
            return TimeStats { time, ..TimeStats::default() };
        };
        let newer = shown.window().and_then(Filter::sides).map(|[_, newer]| vec![newer]);
        let newer = newer.and_then(|filters| Subset::new(network.clone(), filters, progress).ok());
        let window = shown.window().and(newer.as_ref().or(Some(&shown))).map(|within| WindowCounts {
            rows: within.row_count(),
            edges: within.edges().count(),
            vertices: within.vertices().count(),
        });
        let change = shown
            .compared()
            .map(|_| ChangeCounts { edges: shown.edge_changes(), vertices: shown.vertex_changes() });
        let most_changed = shown.compared().map(|_| {
            let most = shown.most_changed(top);
            let group =
                |group: u32| network.census().map(|census| census.communities[group as usize].name.clone());
            Rankings {
                vertices: named(most.vertices, |vertex| graph.label(vertex).to_owned()),
                communities: named(most.communities, |number| group(number).unwrap_or_default()),
                bundles: named(most.bundles, |link| {
                    network.ends(link).map(|end| network.label(end)).join(" -- ")
                }),
            }
        });
        TimeStats { time, window, change, most_changed }
    }
}

fn named<T>(ranking: Vec<(T, Changes)>, name: impl Fn(T) -> String) -> Vec<Ranked> {
    ranking.into_iter().map(|(item, edges)| Ranked { name: name(item), edges }).collect()
}
