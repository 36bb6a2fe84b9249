//! Rebuilds a graph from a saved file's records. Errors are causes; the parser adds file and line.

use super::nodes::Nodes;
use super::record::{Record, declared};
use super::{Header, Saved, SavedCommunities, SavedRoutes};
use crate::Graph;
use crate::bundle::check_detour;
use crate::community::{Communities, Finding};
use crate::graph::{Attributes, Direction, Ids, NONE};
use crate::hierarchy::NodeTree;
use crate::read::fault::quoted;
use crate::tree::on_a_cycle;

pub(super) struct Restorer {
    /// Whether an edge that names no direction runs forward.
    pub directed: bool,
    header: Header,
    vertices: Nodes,
    junctions: Nodes,
    communities: Vec<u32>,
    edge_count: usize,
    edge_attributes: Attributes,
    /// As numbers in `step_ids`, since the junctions may be listed after the edges.
    paths: Vec<Box<[u32]>>,
    step_ids: Ids,
}

impl Restorer {
    pub fn new(header: Header) -> Self {
        Self {
            directed: false,
            vertices: Nodes::new(&header.node_attributes),
            junctions: Nodes::new(&[]),
            communities: Vec::new(),
            edge_count: 0,
            edge_attributes: declared(&header.edge_attributes, Saved::EDGE_KEYS),
            paths: Vec::new(),
            step_ids: Ids::default(),
            header,
        }
    }

    pub fn vertex(&mut self, record: &mut Record) -> Result<(), String> {
        if let Some(key) = self.header.communities.as_ref().and_then(|saved| saved.key.as_ref()) {
            self.communities.push(record.take(key)?.ok_or_else(|| format!("{} is missing", quoted(key)))?);
        }
        self.vertices.add(record)
    }

    pub fn junction(&mut self, record: &mut Record) -> Result<(), String> {
        self.junctions.add(record)
    }

    pub fn edge(&mut self, record: &mut Record) -> Result<(), String> {
        let (source, target) =
            (self.find(&record.require("source")?)?, self.find(&record.require("target")?)?);
        if source == target {
            return Err("an edge joins a vertex to itself".to_owned());
        }
        let direction = match record.take::<String>("direction")? {
            None if self.directed => Direction::Forward,
            None => Direction::Undirected,
            Some(name) => [Direction::Undirected, Direction::Forward, Direction::Both]
                .into_iter()
                .find(|&direction| Saved::direction_name(direction) == name)
                .ok_or_else(|| format!("{} is not a direction", quoted(&name)))?,
        };
        let total = record.take_number("weight")?;
        let backward = record.take_number("backward_weight")?.unwrap_or(0.0);
        let forward = total.map(|total| Saved::forward_weight(total, backward));

        // The builder sums rows: one for each way, and a third for whatever rounding took from their sum.
        let mut add_row = |from, to, weight, directed| {
            self.vertices.builder.row(from, to, weight, directed).map_err(|error| error.to_string())
        };
        let row = add_row(source, target, forward, direction != Direction::Undirected)?;
        if direction == Direction::Both || backward != 0.0 {
            add_row(target, source, total.and(Some(backward)), direction == Direction::Both)?;
        }
        let shortfall = total.zip(forward).map(|(total, forward)| total - (forward + backward));
        if shortfall.is_some_and(|shortfall| shortfall != 0.0 && shortfall.is_finite()) {
            add_row(source, target, shortfall, false)?;
        }
        if self.header.lists_routes() {
            let path: Vec<String> = record.take("path")?.ok_or("\"path\" is missing")?;
            let steps = path.iter().map(|id| self.step_ids.intern(id).map_err(|error| error.to_string()));
            self.paths.push(steps.collect::<Result<_, _>>()?);
        }
        self.edge_count += 1;
        record.drain(&mut self.edge_attributes, row, Saved::EDGE_KEYS)
    }

    fn find(&self, id: &str) -> Result<u32, String> {
        self.vertices.builder.ids().find(id).ok_or_else(|| format!("there is no vertex {}", quoted(id)))
    }

    fn find_node(&self, id: &str) -> Result<u32, String> {
        let junction = self.junctions.builder.ids().find(id);
        junction
            .map_or_else(|| self.find(id), |junction| Ok(self.vertices.parent_ids.len() as u32 + junction))
    }

    /// The paths, with their steps numbered as nodes.
    fn take_paths(&mut self) -> Result<Vec<Box<[u32]>>, String> {
        let node = |step: usize| self.find_node(self.step_ids.get(step as u32)).unwrap_or(NONE);
        let nodes: Vec<u32> = (0..self.step_ids.len()).map(node).collect();
        for (edge, path) in self.paths.iter_mut().enumerate() {
            if let Some(&step) = path.iter().find(|&&step| nodes[step as usize] == NONE) {
                let id = quoted(self.step_ids.get(step));
                return Err(format!("the path of edge {edge} passes {id}, which is no vertex or junction"));
            }
            path.iter_mut().for_each(|step| *step = nodes[*step as usize]);
        }
        Ok(std::mem::take(&mut self.paths))
    }

    pub fn finish(mut self) -> Result<(Graph, Saved), String> {
        let junction_ids = self.junctions.builder.ids();
        let mut ids = (0..junction_ids.len() as u32).map(|junction| junction_ids.get(junction));
        if let Some(id) = ids.find(|id| self.find(id).is_ok()) {
            return Err(format!("a vertex and a junction both have the id {}", quoted(id)));
        }
        let parent_ids = self.vertices.parent_ids.iter().chain(&self.junctions.parent_ids);
        let parents = parent_ids.map(|id| id.as_ref().map_or(Ok(NONE), |id| self.find_node(id)));
        let parents: Vec<u32> =
            parents.collect::<Result<_, _>>().map_err(|cause| format!("{cause} to be a parent"))?;
        let positions =
            [&mut self.vertices, &mut self.junctions].map(|nodes| std::mem::take(&mut nodes.positions));
        let positions = Some(positions.concat()).filter(|positions| !positions.is_empty());
        if positions.as_ref().is_some_and(|positions| positions.len() != parents.len()) {
            return Err("the vertices and the junctions must all have positions, or none".to_owned());
        }
        let detour = self.header.detour.map(check_detour).transpose().map_err(|error| error.to_string())?;
        let paths = Some(self.take_paths()?);
        let routes = self.header.lists_routes().then_some(SavedRoutes { paths, detour });

        let mut builder = self.vertices.into_builder();
        builder.row_columns(self.edge_attributes);
        builder.frame(self.header.input_frame);
        let graph = builder.build();
        if graph.edge_count() != self.edge_count {
            return Err("two of its edges join the same vertices".to_owned());
        }
        let Header { weights, view, self_loops, merged_edges, communities, atlas, .. } = self.header;
        let communities = communities.map(|SavedCommunities { finding, key, parts, loose, rivals }| {
            let labels = Vec::from_iter(key.map(|_| self.communities).into_iter().chain(parts));
            Communities::from_labels(
                Finding { used: !labels.is_empty(), ..finding },
                labels,
                graph.vertex_count(),
            )
            .map(|communities| Communities { rivals, ..communities.with_loose(loose) })
        });
        let communities = communities.transpose()?;
        let tree = NodeTree { parents, junctions: self.junctions.into_builder().build() };
        // A saved hierarchy is the file's nesting, so that it can be asked for again.
        let is_hierarchy = routes.is_some() && !tree.is_made_of_edges(&graph);
        if let Some(node) = on_a_cycle(&tree.parents).filter(|_| is_hierarchy) {
            let junction = node.checked_sub(graph.vertex_count() as u32);
            let id = junction.map_or_else(|| graph.id(node), |junction| tree.junctions.id(junction));
            return Err(format!("the parents of {} form a cycle", quoted(id)));
        }
        let graph = graph.with_nesting(is_hierarchy.then(|| tree.to_nesting()));
        Ok((
            graph.with_row_counts(self_loops, merged_edges),
            Saved { tree, weights, routes, communities, is_atlas: atlas, positions, view },
        ))
    }
}
