//! A graph of groups: one vertex for each, and the total of the edges between each two.

use glam::DVec2;
use hashbrown::HashMap;

use super::near::suggestion;
use crate::graph::time::{Times, Timing};
use crate::graph::{Column, Frame};
use crate::{Direction, Error, Graph, GraphBuilder, Result, Value};

/// The attribute that holds a group's number of vertices.
pub(crate) const MEMBERS: &str = "lsqt_members";
/// And the total of the edges inside it.
const INNER_WEIGHT: &str = "lsqt_inner_weight";
const NO_VALUE: &str = "(no value)";

/// One of the groups that a graph is collapsed to.
pub(crate) struct Cluster {
    pub id: String,
    pub label: Option<String>,
    pub members: Vec<u32>,
}

/// A group for each value of the attribute, in the order that they appear.
pub(crate) fn groups_by(graph: &Graph, attribute: &str) -> Result<Vec<Cluster>> {
    let column = graph.vertex_column(attribute).map_err(|error| {
        let names = graph.vertex_attributes().iter().map(|(name, _)| name).chain(["community"]);
        Error::Invalid(format!("cannot collapse the graph: {error}{}", suggestion(attribute, names)))
    })?;
    let (mut places, mut groups) = (HashMap::new(), Vec::new());
    for vertex in graph.vertices() {
        let value = column.get(vertex).map(Value::to_string).filter(|value| !value.is_empty());
        let place = *places.entry(value.unwrap_or_else(|| NO_VALUE.into())).or_insert_with_key(|id| {
            groups.push(Cluster { id: id.clone(), label: None, members: Vec::new() });
            groups.len() - 1
        });
        groups[place].members.push(vertex);
    }
    Ok(groups)
}

/// Every vertex must be in one group. An edge with no weight counts 1. A group stands at the mean of its
/// members' positions, and the attributes that never vary within a group are kept.
pub(crate) fn collapse(graph: &Graph, groups: &[Cluster]) -> Result<Graph> {
    let (mut builder, mut group_of) = (GraphBuilder::undirected(), vec![0; graph.vertex_count()]);
    builder.frame(graph.coordinates().map(|coordinates| coordinates.frame).unwrap_or_default());
    for Cluster { id, label, members } in groups {
        let group = builder.vertex(id)?;
        members.iter().for_each(|&vertex| group_of[vertex as usize] = group);
        label.iter().for_each(|label| builder.label(group, label));
        middle(graph, members).into_iter().for_each(|point| builder.position(group, point.x, point.y));
    }

    let mut inner_weights = vec![0.0; groups.len()];
    let mut times =
        graph.times().map(|times| Times::new(Timing { columns: [None, None], ..times.timing.clone() }));
    for (edge, rows) in graph.rows_by_edge() {
        let [source, target] = graph.all_ends()[edge as usize].map(|end| group_of[end as usize]);
        // Rows with times stay apart, so that the groups can be seen in a window.
        let rows = if times.is_some() { rows } else { edge..edge + 1 };
        let share = 1.0 / rows.len() as f64;
        for (row, amount) in rows.map(|row| (row, graph.amount(row))) {
            let weight = amount.weight.unwrap_or(share);
            if source == target {
                inner_weights[source as usize] += weight;
            } else if amount.direction() == Direction::Both {
                let back = amount.weight.map_or(weight / 2.0, |_| amount.backward_weight);
                builder.row(source, target, Some(weight - back), true)?;
                builder.row(target, source, Some(back), true)?;
            } else {
                let [from, to] = if amount.is_reversed() { [target, source] } else { [source, target] };
                builder.row(from, to, Some(weight), amount.direction() == Direction::Forward)?;
            }
            if let Some((times, own)) = times.as_mut().zip(graph.times()) {
                (times.len()..builder.row_count()).for_each(|_| times.push(own.of(row).map(Some)));
            }
        }
    }
    builder.row_times(times);

    let sizes = groups.iter().map(|group| Value::Integer(group.members.len() as i64));
    builder.vertex_column(MEMBERS, (0..).zip(sizes).collect());
    builder.vertex_column(INNER_WEIGHT, (0..).zip(inner_weights.into_iter().map(Value::Float)).collect());
    for (name, column) in
        graph.vertex_attributes().iter().filter(|(name, _)| ![MEMBERS, INNER_WEIGHT].contains(name))
    {
        let shared = |group: &Cluster| column.get(group.members[0]);
        if groups.iter().all(|group| group.members.iter().all(|&vertex| column.get(vertex) == shared(group)))
        {
            let cells = (0..).zip(groups).filter_map(|(row, group)| Some((row, shared(group)?.clone())));
            builder.vertex_column(name, Column::from_iter(cells));
        }
    }
    Ok(builder.build().with_row_counts(0, 0))
}

/// Longitudes are averaged as angles, so that a group on both sides of the date line stays there.
fn middle(graph: &Graph, members: &[u32]) -> Option<DVec2> {
    let points =
        Vec::from_iter(members.iter().filter_map(|&vertex| graph.input_position(vertex).map(DVec2::from)));
    let mut mean = points.iter().map(|point| *point / points.len() as f64).reduce(|a, b| a + b)?;
    if graph.coordinates()?.frame == Frame::Geographic {
        let heading: DVec2 = points.iter().map(|point| DVec2::from_angle(point.x.to_radians())).sum();
        mean.x = heading.to_angle().to_degrees();
    }
    Some(mean)
}
