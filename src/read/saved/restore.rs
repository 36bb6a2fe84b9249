//! Rebuilds a graph from a saved file's records. Errors are causes; the parser adds file and line.

use super::nodes::Nodes;
use super::record::{Record, declared};
use super::{Header, Saved, SavedCommunities, SavedRoutes, WAY_NAMES};
use crate::Graph;
use crate::bundle::check_detour;
use crate::community::{Communities, Finding};
use crate::graph::time::Times;
use crate::graph::{Attributes, Ids, KeptRows, NONE};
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
    /// Each edge's source and target.
    edges: Vec<[u32; 2]>,
    /// Each kept row's edge, weight and ways.
    rows: Vec<(u32, Option<f64>, [bool; 2])>,
    /// By edge, and then by row.
    edge_attributes: Attributes,
    times: Option<Times>,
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
            edges: Vec::new(),
            rows: Vec::new(),
            edge_attributes: declared(&header.edge_attributes, Saved::EDGE_KEYS),
            times: header.time.as_ref().map(|time| Times::new(time.timing.clone())),
            paths: Vec::new(),
            step_ids: Ids::default(),
            header,
        }
    }

    pub fn vertex(&mut self, record: &mut Record) -> Result<(), String> {
        if let Some(key) = self.header.communities.as_ref().and_then(|saved| saved.key.as_ref()) {
            self.communities.push(record.take(key)?.ok_or_else(|| format!("{} is missing", quoted(key)))?);
        }
        record.0.retain(|(key, _)| !self.header.derived_node_keys.contains(key));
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
        if !self.rows.is_empty() {
            return Err("the edges must come before the rows".to_owned());
        }
        let [is_directed, is_mutual] = match self.ways(record)? {
            [false, true] => return Err("\"backward\" is not a direction of an edge".to_owned()),
            ways => ways,
        };
        let total = record.take_number("weight")?;
        let backward = record.take_number("backward_weight")?.unwrap_or(0.0);
        let forward = total.map(|total| Saved::forward_weight(total, backward));

        // The builder sums rows: one for each way, and a third for whatever rounding took from their sum.
        let mut add_row = |from, to, weight, directed| {
            self.vertices.builder.row(from, to, weight, directed).map_err(|error| error.to_string())
        };
        add_row(source, target, forward, is_directed)?;
        if is_mutual || backward != 0.0 {
            add_row(target, source, total.and(Some(backward)), is_mutual)?;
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
        self.edges.push([source, target]);
        record.0.retain(|(key, _)| !self.header.derived_edge_keys.contains(key));
        self.take_times(record)?;
        record.drain(&mut self.edge_attributes, self.edges.len() as u32 - 1, Saved::EDGE_KEYS)
    }

    /// Rows come in the order of their edges.
    pub fn row(&mut self, record: &mut Record) -> Result<(), String> {
        let ends = [self.find(&record.require("source")?)?, self.find(&record.require("target")?)?];
        let last = self.rows.last().map_or(0, |row| row.0);
        let skipped = self.edges[last as usize..].iter().position(|&edge| edge == ends);
        let edge = last + skipped.ok_or("a row has no edge, or is out of the order of the edges")? as u32;
        let (number, ways) = ((self.edges.len() + self.rows.len()) as u32, self.ways(record)?);
        self.rows.push((edge, record.take_number("weight")?, ways));
        self.take_times(record)?;
        record.drain(&mut self.edge_attributes, number, Saved::EDGE_KEYS)
    }

    fn take_times(&mut self, record: &mut Record) -> Result<(), String> {
        let Some((saved, times)) = self.header.time.as_ref().zip(self.times.as_mut()) else { return Ok(()) };
        let mut take = |key: &String| {
            let Some(json) = record.take::<serde_json::Value>(key)? else { return Ok(None) };
            let text = json.as_str().map_or_else(|| json.to_string(), String::from);
            saved
                .timing
                .clock
                .read(&text.as_str().into(), true)
                .map(Some)
                .ok_or_else(|| format!("{} is not a time", quoted(&text)))
        };
        times.push([take(&saved.keys[0])?, take(&saved.keys[1])?]);
        Ok(())
    }

    fn ways(&self, record: &mut Record) -> Result<[bool; 2], String> {
        let Some(name) = record.take::<String>("direction")? else { return Ok([self.directed, false]) };
        let number = WAY_NAMES.iter().position(|&known| known == name);
        number
            .map(|number| [number & 1 != 0, number & 2 != 0])
            .ok_or_else(|| format!("{} is not a direction", quoted(&name)))
    }

    /// The graph, with the rows and the attributes of its edges.
    fn graph(&mut self) -> Result<Graph, String> {
        let mut builder = std::mem::replace(&mut self.vertices, Nodes::new(&[])).into_builder();
        builder.frame(self.header.input_frame);
        let (graph, mut rows) = (builder.build(), KeptRows::default());
        if graph.edge_count() != self.edges.len() {
            return Err("two of its edges join the same vertices".to_owned());
        }
        for &(edge, weight, ways) in &self.rows {
            rows.push(
                edge,
                graph.is_weighted().then(|| weight.unwrap_or(1.0)),
                graph.is_directed().then_some(ways),
            );
        }
        let graph =
            graph.with_rows(rows, std::mem::take(&mut self.edge_attributes)).with_times(self.times.take());
        Ok(graph.with_row_counts(self.header.self_loops, self.header.merged_edges))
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

    pub fn finish(mut self) -> Result<(Graph, Option<Saved>), String> {
        if self.header.shown {
            return Ok((self.graph()?, None));
        }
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

        let graph = self.graph()?;
        let Header { weights, view, communities, atlas, projection, .. } = self.header;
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
            graph,
            Some(Saved { tree, weights, routes, communities, is_atlas: atlas, projection, positions, view }),
        ))
    }
}
