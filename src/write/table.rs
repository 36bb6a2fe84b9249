//! Vertices, edges and bundles as records of named cells.
//!
//! Every format writes the same fields under the same names, so they are worked out once, here. A
//! record lists only the cells it has, which keeps sparse attributes linear.

use std::borrow::Cow;
use std::io;

use super::Document;
use super::cell::{Cell, Kind};
use crate::bundle::{Link, Network};
use crate::graph::{Attributes, Direction};
use crate::read::Saved;
use crate::{Graph, Value};

/// A field of lsqt's own, or the input's attribute of this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Id,
    Label,
    Parent,
    X,
    Y,
    InputX,
    InputY,
    Community,
    Source,
    Target,
    Weight,
    BackwardWeight,
    Direction,
    Backbone,
    Stretch,
    BundleSize,
    Path,
    Attribute(usize),
}

/// The columns of the vertices or of the edges.
pub(super) struct Table<'a> {
    document: Document<'a>,
    /// Whose rows these are, and the node that the first of them is: junctions follow the vertices.
    records: (&'a Graph, u32),
    /// Those of lsqt's own fields that this graph can have.
    own_fields: Vec<Field>,
    /// There for the vertices, if communities are used.
    community_key: Option<String>,
    /// The key and type of each attribute.
    attributes: Vec<(Cow<'a, str>, Kind)>,
    /// Every attribute's values, as (row, attribute, value), sorted.
    values: Vec<(u32, u32, &'a Value)>,
}

/// Receives a record's cells, in the order of the table's fields.
pub(super) trait Visit: FnMut(Field, Cell) -> io::Result<()> {}

impl<F: FnMut(Field, Cell) -> io::Result<()>> Visit for F {}

impl<'a> Table<'a> {
    /// `also_reserved` names what the format itself gives a meaning, which attributes must avoid too.
    pub fn of_vertices(document: &Document<'a>, also_reserved: &[&str]) -> Self {
        Self::of_nodes(document, &document.network.graph, 0, also_reserved)
    }

    /// `junctions` must be the network's.
    pub fn of_junctions(document: &Document<'a>, junctions: &'a Graph) -> Self {
        Self::of_nodes(document, junctions, document.network.graph.vertex_count() as u32, &[])
    }

    fn of_nodes(document: &Document<'a>, graph: &'a Graph, first: u32, also_reserved: &[&str]) -> Self {
        let labelled = graph.vertices().any(|vertex| graph.own_label(vertex).is_some());
        let (placed, has_coordinates) = (document.positions.is_some(), graph.coordinates().is_some());
        let community_key = Saved::community_key(document.network).filter(|_| first == 0);
        let fields = [
            (Field::Id, true),
            (Field::Label, labelled),
            (Field::Parent, true),
            (Field::X, placed),
            (Field::Y, placed),
            (Field::InputX, has_coordinates),
            (Field::InputY, has_coordinates),
            (Field::Community, community_key.is_some()),
        ];
        let reserved = [Saved::VERTEX_KEYS, also_reserved].concat();
        Self {
            records: (graph, first),
            community_key,
            ..Self::new(document, &fields, graph.vertex_attributes(), &reserved)
        }
    }

    /// As [`Self::of_vertices`].
    pub fn of_edges(document: &Document<'a>, also_reserved: &[&str]) -> Self {
        let graph = &document.network.graph;
        let fields = [
            (Field::Source, true),
            (Field::Target, true),
            (Field::Weight, graph.is_weighted()),
            (Field::BackwardWeight, graph.is_weighted() && graph.is_directed()),
            (Field::Direction, graph.is_directed()),
            (Field::Backbone, true),
            (Field::Stretch, true),
            (Field::BundleSize, true),
            (Field::Path, true),
        ];
        Self::new(document, &fields, graph.edge_attributes(), &[Saved::EDGE_KEYS, also_reserved].concat())
    }

    fn new(
        document: &Document<'a>,
        own: &[(Field, bool)],
        columns: &'a Attributes,
        reserved: &[&str],
    ) -> Self {
        let (mut attributes, mut values) = (Vec::new(), Vec::new());
        for (name, column) in columns.iter() {
            let kinds = column.iter().map(|(_, value)| Cell::from(value).kind());
            let Some(kind) = kinds.reduce(Kind::widen) else { continue };
            values.extend(column.iter().map(|(row, value)| (row, attributes.len() as u32, value)));
            attributes.push((Saved::key_of_attribute(name, reserved), kind));
        }
        values.sort_by_key(|&(row, ..)| row);
        let own_fields = own.iter().filter(|(_, present)| *present).map(|&(field, _)| field).collect();
        Self {
            document: *document,
            records: (&document.network.graph, 0),
            own_fields,
            community_key: None,
            attributes,
            values,
        }
    }

    /// Every field that a record may have, in order.
    pub fn fields(&self) -> impl Iterator<Item = Field> {
        self.own_fields.iter().copied().chain((0..self.attributes.len()).map(Field::Attribute))
    }

    /// The field's place among [`Self::fields`].
    pub fn place(&self, field: Field) -> usize {
        match field {
            Field::Attribute(number) => self.own_fields.len() + number,
            _ => self.own_fields.iter().take_while(|&&other| other != field).count(),
        }
    }

    pub fn key(&self, field: Field) -> &str {
        self.describe(field).0
    }

    pub fn kind(&self, field: Field) -> Kind {
        self.describe(field).1
    }

    fn describe(&self, field: Field) -> (&str, Kind) {
        match field {
            Field::Id => ("id", Kind::Text),
            Field::Label => ("label", Kind::Text),
            Field::Parent => ("parent", Kind::Text),
            Field::X => ("x", Kind::Float),
            Field::Y => ("y", Kind::Float),
            Field::InputX => ("input_x", Kind::Float),
            Field::InputY => ("input_y", Kind::Float),
            Field::Community => (self.community_key.as_deref().unwrap_or_default(), Kind::Integer),
            Field::Source => ("source", Kind::Text),
            Field::Target => ("target", Kind::Text),
            Field::Weight => ("weight", Kind::Float),
            Field::BackwardWeight => ("backward_weight", Kind::Float),
            Field::Direction => ("direction", Kind::Text),
            Field::Backbone => ("backbone", Kind::Bool),
            Field::Stretch => ("stretch", Kind::Integer),
            Field::BundleSize => ("bundle_size", Kind::Integer),
            Field::Path => ("path", Kind::Text),
            Field::Attribute(number) => (&self.attributes[number].0, self.attributes[number].1),
        }
    }

    /// The rows of a table of vertices or of junctions.
    pub fn rows(&self) -> std::ops::Range<u32> {
        self.records.0.vertices()
    }

    /// Visits the cells of a vertex, or of a junction.
    pub fn vertex(&self, vertex: u32, mut visit: impl Visit) -> io::Result<()> {
        let Document { network, positions, .. } = self.document;
        let (graph, node) = (self.records.0, self.records.1 + vertex);
        let position = positions.map(|positions| positions[node as usize]);
        let input = graph.coordinates().map(|coordinates| coordinates.points[vertex as usize]);
        let input = |axis: usize| input.map(|point| point[axis]).filter(|value| !value.is_nan());
        let own = [
            (Field::Id, Some(Cell::Text(graph.id(vertex)))),
            (Field::Label, graph.own_label(vertex).map(Cell::Text)),
            (
                Field::Parent,
                network.link_above(node).map(|link| Cell::Text(network.id(network.ends(link)[1]))),
            ),
            (Field::X, position.map(|position| Cell::Coordinate(position.x))),
            (Field::Y, position.map(|position| Cell::Coordinate(position.y))),
            (Field::InputX, input(0).map(Cell::Float)),
            (Field::InputY, input(1).map(Cell::Float)),
            (Field::Community, network.backbone().community(node).map(|number| Cell::Integer(number.into()))),
        ];
        self.visit_record(vertex, &own, &mut visit)
    }

    /// Visits the cells of an edge, whose route is `route`.
    pub fn edge(&self, edge: u32, route: &[u32], mut visit: impl Visit) -> io::Result<()> {
        let (network, graph) = (self.document.network, &self.document.network.graph);
        let (source, target) = (route[0], route[route.len() - 1]);
        let link = network.link_of(edge);
        let bundle_size = link.map(|link| network.load(link).size).filter(|&size| size >= 2);
        let direction = graph.direction(edge);
        let backward_weight = graph.backward_weight(edge).filter(|&weight| weight != 0.0);
        let own = [
            (Field::Source, Some(Cell::Text(graph.id(source)))),
            (Field::Target, Some(Cell::Text(graph.id(target)))),
            (Field::Weight, graph.weight(edge).map(Cell::Float)),
            (Field::BackwardWeight, backward_weight.map(Cell::Float)),
            (Field::Direction, graph.is_directed().then(|| Cell::Text(Saved::direction_name(direction)))),
            (Field::Backbone, Some(Cell::Bool(link.is_some()))),
            (Field::Stretch, Some(Cell::Integer(route.len() as i64 - 1))),
            (Field::BundleSize, bundle_size.map(|size| Cell::Integer(size.into()))),
            (Field::Path, Some(Cell::Route(route))),
        ];
        self.visit_record(edge, &own, &mut visit)
    }

    fn visit_record(
        &self,
        row: u32,
        own: &[(Field, Option<Cell>)],
        visit: &mut impl Visit,
    ) -> io::Result<()> {
        own.iter().try_for_each(|&(field, cell)| cell.map_or(Ok(()), |cell| visit(field, cell)))?;
        let first = self.values.partition_point(|&(other, ..)| other < row);
        let mut values = self.values[first..].iter().take_while(|&&(other, ..)| other == row);
        values.try_for_each(|&(_, number, value)| visit(Field::Attribute(number as usize), value.into()))
    }

    /// Calls `write` with each of the edges and its route.
    pub fn each_edge(
        &self,
        edges: impl IntoIterator<Item = u32>,
        mut write: impl FnMut(u32, &[u32]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut route = Vec::new();
        self.document.write_each("writing edges", edges, |edge| {
            self.document.network.route_into(edge, &mut route);
            write(edge, &route)
        })
    }

    /// For formats whose edges run one way: calls `write` with each edge, its route and its weight, and
    /// again from the other end, with the rest of the weight, if it runs both ways.
    pub fn each_arc(
        &self,
        mut write: impl FnMut(u32, &[u32], Option<f64>) -> io::Result<()>,
    ) -> io::Result<()> {
        let graph = &self.document.network.graph;
        self.each_edge(graph.edges(), |edge, route| {
            if graph.direction(edge) != Direction::Both {
                return write(edge, route, graph.weight(edge));
            }
            let backward = graph.backward_weight(edge);
            let forward =
                graph.weight(edge).map(|total| Saved::forward_weight(total, backward.unwrap_or(0.0)));
            write(edge, route, forward)?;
            write(edge, &route.iter().rev().copied().collect::<Vec<_>>(), backward)
        })
    }
}

/// The keys of a bundle's record. The flows are for directed graphs only.
pub(super) fn bundle_keys(graph: &Graph) -> &'static [&'static str] {
    if graph.is_directed() {
        &["source", "target", "size", "weight", "forward", "backward", "edges"]
    } else {
        &["source", "target", "size", "weight", "edges"]
    }
}

/// The record of a bundle whose edges are `members`. Its source is the link's first end.
pub(super) fn bundle_cells<'a>(
    network: &'a Network,
    link: Link,
    members: &'a [u32],
) -> impl Iterator<Item = (&'static str, Cell<'a>)> {
    let (graph, bundle) = (&network.graph, network.load(link));
    let ends = network.ends(link).map(|node| Cell::Text(network.id(node)));
    let load = [Cell::Integer(bundle.size.into()), Cell::Float(bundle.weight)];
    let flows =
        [bundle.to_parent, bundle.to_child].map(Cell::Float).into_iter().filter(|_| graph.is_directed());
    bundle_keys(graph)
        .iter()
        .copied()
        .zip(ends.into_iter().chain(load).chain(flows).chain([Cell::Edges(members)]))
}
