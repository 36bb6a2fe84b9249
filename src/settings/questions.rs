//! Options that ask about vertices: which matter, how they are connected, and which part to draw.

use super::argument::{Argument, Outcome, put};
use super::{Plan, Section, Settings, command, setting};
use crate::analysis::find_vertex;
use crate::{Drawing, Error, Follow, Result, VertexMeasure};

pub(super) const QUESTIONS: Section = Section {
    heading: "Questions",
    commands: command::WITH_A_GRAPH,
    settings: &[
        setting(
            "measures",
            "NAME,...|all",
            "Measures for stats to rank by, and for exports and pages to hold: degree, strength, pagerank, \
             betweenness, core, clustering, bridging",
            add_measures,
        )
        .repeating(),
        setting(
            "where",
            "CONDITION",
            "Keep only what matches, as in 'dept = Legal,Sales' or 'edge.year >= 2010'. Also !=, <, <=, > and \
             ~ (contains). Repeat it for \"and\"",
            |plan, value| {
                for text in value.items(|text| vec![text.into()]) {
                    plan.options.excerpt.conditions.push(text.parse().map_err(|cause: Error| cause.to_string())?);
                }
                Ok(())
            },
        )
        .repeating(),
        setting(
            "around",
            "VERTEX",
            "Keep only this vertex and its neighbours; --steps reaches further",
            |plan, value| put(&mut plan.options.excerpt.around, value.name()),
        ),
        setting("steps", "K", "How far --around reaches [default: 1]", |plan, value| {
            put(&mut plan.options.excerpt.steps, value.count::<u32>())
        }),
        setting("follow", "WAY", "The way that --around and --path may run [default: both]", |plan, value| {
            put(&mut plan.options.excerpt.follow, value.variant::<Follow>())
        }),
        setting(
            "collapse",
            "community|ATTRIBUTE",
            "Make one vertex of each group, joined to the others by the total of the edges between them",
            |plan, value| put(&mut plan.options.excerpt.collapse, value.name()),
        ),
    ],
};

pub(super) const PATH: Section = Section {
    heading: "Questions",
    commands: command::VIEW | command::RENDER | command::STATS,
    settings: &[setting(
        "path",
        "VERTEX VERTEX",
        "Show a shortest path from the first to the second",
        |plan, value| put(&mut plan.path, value.pair(&[]).ok_or("expected two vertices".into())),
    )
    .excluding(&["highlight"])],
};

fn add_measures(plan: &mut Plan, value: &Argument) -> Outcome {
    for name in value.items(|text| text.split(',').map(|name| name.trim().into()).collect()) {
        let named = match &*name {
            "all" => VertexMeasure::ALL.to_vec(),
            name => vec![name.parse().map_err(|cause: Error| cause.to_string())?],
        };
        let measures = &mut plan.options.measures;
        measures.extend(Vec::from_iter(named.into_iter().filter(|measure| !measures.contains(measure))));
    }
    Ok(())
}

impl Settings {
    /// The vertices that the `path` is to join, if one is asked for, and the way that it may run.
    pub(crate) fn path_ends(&self, drawing: &Drawing) -> Result<Option<([u32; 2], Follow)>> {
        let Plan { path: Some([from, to]), options, .. } = self.plan() else { return Ok(None) };
        let find = |name, purpose| find_vertex(drawing.graph(), name, purpose);
        Ok(Some(([find(&from, "start a path at")?, find(&to, "end a path at")?], options.excerpt.follow)))
    }
}
