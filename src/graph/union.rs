//! Two versions of a graph as one, whose rows say which version they are from.

use super::time::Times;
use super::{Column, Direction, Graph, GraphBuilder, NONE, Value};
use crate::Result;

/// The attribute that [`Graph::union`] adds, with more underscores if the name is taken.
pub(crate) const VERSION: &str = "lsqt_version";
/// Its values. A vertex may also be in both.
pub(crate) const VERSIONS: [&str; 3] = ["older", "newer", "both"];

impl Graph {
    /// The vertices of both, matched by id, and the rows of both. Where they disagree about a vertex, the newer
    /// wins. Also gives the name of the attribute that tells the versions, and how many vertices are in both.
    pub(crate) fn union(older: &Self, newer: &Self) -> Result<(Self, String, usize)> {
        let mut name = VERSION.to_owned();
        let columns = [older, newer].map(|graph| [&graph.vertex_attributes, &graph.edge_attributes]);
        while columns.as_flattened().iter().any(|all| all.column(&name).is_some()) {
            name.push('_');
        }
        let timing = newer.times().map(|times| &times.timing);
        let timing = timing.filter(|&timing| older.times().is_some_and(|times| times.timing == *timing));
        let mut union = Union {
            builder: GraphBuilder::undirected(),
            times: timing.cloned().map(Times::new),
            is_directed: older.is_directed() && newer.is_directed(),
            versions: Column::default(),
        };
        let mut sides = vec![0; older.vertex_count() + newer.vertex_count()];
        for (side, graph) in [(1, newer), (0, older)] {
            let vertices = union.add_vertices(graph)?;
            vertices.iter().for_each(|&vertex| sides[vertex as usize] |= 1 << side);
            union.add_rows(graph, &vertices, VERSIONS[side])?;
        }
        let Union { mut builder, times, versions, .. } = union;
        let present = (0..).zip(&sides).filter(|(_, sides)| **sides > 0);
        builder.vertex_column(
            &name,
            present.map(|(vertex, sides)| (vertex, VERSIONS[sides - 1].into())).collect(),
        );
        builder.row_column(&name, versions);
        builder.row_times(times);
        let (loops, merged) = (older.self_loops + newer.self_loops, older.merged_edges + newer.merged_edges);
        let shared = sides.iter().filter(|&&sides| sides == 3).count();
        Ok((builder.build().with_row_counts(loops, merged), name, shared))
    }
}

struct Union {
    builder: GraphBuilder,
    /// Kept if both versions have them alike. Otherwise they become plain attributes.
    times: Option<Times>,
    is_directed: bool,
    versions: Column,
}

impl Union {
    /// Gives each vertex's number in the union.
    fn add_vertices(&mut self, graph: &Graph) -> Result<Vec<u32>> {
        let builder = &mut self.builder;
        let numbers: Vec<u32> =
            graph.vertices().map(|vertex| builder.vertex(graph.id(vertex))).collect::<Result<_>>()?;
        if let Some(coordinates) = graph.coordinates().filter(|_| !builder.has_positions()) {
            builder.frame(coordinates.frame);
        }
        for (vertex, &number) in graph.vertices().zip(&numbers) {
            graph.own_label(vertex).inspect(|label| builder.label(number, label));
            graph.input_position(vertex).inspect(|&[x, y]| builder.position(number, x, y));
        }
        for (name, column) in graph.vertex_attributes.iter() {
            let cells = column.iter().map(|(vertex, value)| (numbers[vertex as usize], value.clone()));
            builder.vertex_column(name, cells.collect());
        }
        Ok(numbers)
    }

    fn add_rows(&mut self, graph: &Graph, vertices: &[u32], version: &str) -> Result<()> {
        let mut numbers = vec![NONE; graph.row_slots()];
        for (edge, rows) in graph.rows_by_edge() {
            for row in rows {
                let (amount, mut ends) =
                    (graph.amount(row), graph.ends[edge as usize].map(|end| vertices[end as usize]));
                if amount.is_reversed() {
                    ends.reverse();
                }
                let number = self.builder.early_row(ends, amount.weight, false)?;
                if self.is_directed {
                    self.builder.row_direction(number, amount.direction());
                    if amount.direction() == Direction::Both && amount.weight.is_some() {
                        self.builder.row_backward_weight(number, amount.backward_weight);
                    }
                }
                if let Some((times, own)) = self.times.as_mut().zip(graph.times()) {
                    times.push(own.of(row).map(Some));
                }
                self.versions.push(number, version.into());
                numbers[row as usize] = number;
            }
        }
        for (name, column) in graph.edge_attributes.iter() {
            let value_of = graph.row_values(column);
            let rows = match graph.is_timed(name) {
                true => Vec::from_iter(graph.all_rows()),
                false => {
                    column.iter().map(|(row, _)| row).filter(|&row| numbers[row as usize] != NONE).collect()
                }
            };
            let cell = |row: u32| -> Option<(u32, Value)> {
                Some((numbers[row as usize], value_of(row)?.into_owned()))
            };
            self.builder.row_column(name, rows.into_iter().filter_map(cell).collect());
        }
        Ok(())
    }
}
