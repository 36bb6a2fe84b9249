//! Vertices, edges and bundles as records of named cells.
//!
//! Every format writes the same fields under the same names, so they are worked out once, here. A
//! record lists only the cells it has, which keeps sparse attributes linear.

use std::borrow::Cow;
use std::io;
use std::sync::LazyLock;

use super::Document;
use super::cell::{Cell, Kind};
use super::timed::Timed;
use crate::bundle::Link;
use crate::graph::{Attributes, Column, Direction};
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
    Timed(Timed),
    Attribute(usize),
}

/// The columns of the vertices or of the edges.
pub(super) struct Table<'a> {
    document: &'a Document<'a>,
    /// Whether the rows are the nodes that are no vertices.
    is_of_junctions: bool,
    /// Those of lsqt's own fields that this graph can have.
    own_fields: Vec<Field>,
    /// There for the vertices, if communities are used.
    community_key: Option<String>,
    /// The key of each field about time or change.
    timed_keys: Vec<String>,
    /// The key and type of each attribute.
    attributes: Vec<(Cow<'a, str>, Kind)>,
    /// Every attribute's values, as (row, attribute, value), sorted.
    values: Vec<(u32, u32, Cow<'a, Value>)>,
}

/// Receives a record's cells, in the order of the table's fields.
pub(super) trait Visit: FnMut(Field, Cell) -> io::Result<()> {}

impl<F: FnMut(Field, Cell) -> io::Result<()>> Visit for F {}

impl<'a> Table<'a> {
    /// `also_reserved` names what the format itself gives a meaning, which attributes must avoid too.
    pub fn of_vertices(document: &'a Document<'a>, also_reserved: &[&str]) -> Self {
        Self::of_nodes(document, &document.network.graph, 0, also_reserved)
    }

    pub fn of_junctions(document: &'a Document<'a>) -> Self {
        static NO_JUNCTIONS: LazyLock<Graph> = LazyLock::new(Graph::default);
        let (junctions, first) = (document.network.junctions(), document.network.graph.vertex_count() as u32);
        let table = Self::of_nodes(document, junctions.unwrap_or(&NO_JUNCTIONS), first, &[]);
        Self { is_of_junctions: true, ..table }
    }

    /// `first` is the node that the graph's first vertex is.
    fn of_nodes(document: &'a Document<'a>, graph: &'a Graph, first: u32, also_reserved: &[&str]) -> Self {
        let node = |row| Some(first + row).filter(|&node| document.shown.has_node(node));
        let labelled = graph.vertices().any(|row| node(row).and(graph.own_label(row)).is_some());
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
            (Field::Timed(Timed::Change), first == 0 && document.shown.view().compared().is_some()),
        ];
        let reserved = [Saved::VERTEX_KEYS, also_reserved].concat();
        let cells = |column: &'a Column| {
            column.iter().filter_map(|(row, value)| Some((node(row)?, Cow::Borrowed(value)))).collect()
        };
        Self { community_key, ..Self::new(document, &fields, graph.vertex_attributes(), &reserved, cells) }
    }

    /// As [`Self::of_vertices`].
    pub fn of_edges(document: &'a Document<'a>, also_reserved: &[&str]) -> Self {
        let (graph, shown) = (&document.network.graph, document.shown);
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
        let timed = Timed::of_edges(document).into_iter().map(|timed| (Field::Timed(timed), true));
        let fields = Vec::from_iter(fields.into_iter().chain(timed));
        let cells = |column: &'a Column| {
            if let Some(firsts) = graph.first_times(column, |row| shown.has_row(row)) {
                return firsts.into_iter().map(|(edge, value)| (edge, Cow::Owned(value))).collect();
            }
            let whole = column.iter().filter(|&(row, _)| shown.has_row(row) && !shown.has_part_of(row));
            let parts = shown.parts().filter_map(|edge| Some((edge, shown.value(edge, column)?)));
            whole.chain(parts).map(|(row, value)| (row, Cow::Borrowed(value))).collect()
        };
        Self::new(
            document,
            &fields,
            graph.edge_attributes(),
            &[Saved::EDGE_KEYS, also_reserved].concat(),
            cells,
        )
    }

    /// `cells` gives what is shown of a column.
    fn new(
        document: &'a Document<'a>,
        own: &[(Field, bool)],
        columns: &'a Attributes,
        reserved: &[&str],
        cells: impl Fn(&'a Column) -> Vec<(u32, Cow<'a, Value>)>,
    ) -> Self {
        let (mut attributes, mut values) = (Vec::new(), Vec::new());
        for (name, column) in columns.iter() {
            let cells = cells(column);
            let kinds = cells.iter().map(|(_, value)| Cell::from(&**value).kind());
            let Some(kind) = kinds.reduce(Kind::widen) else { continue };
            values.extend(cells.into_iter().map(|(row, value)| (row, attributes.len() as u32, value)));
            attributes.push((Saved::key_of_attribute(name, reserved), kind));
        }
        values.sort_by_key(|&(row, ..)| row);
        let own_fields = own.iter().filter(|(_, present)| *present).map(|&(field, _)| field).collect();
        let timed_keys = Timed::ALL.map(|timed| timed.key(columns)).into();
        Self {
            document,
            timed_keys,
            is_of_junctions: false,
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
            Field::Timed(timed) => (&self.timed_keys[timed as usize], timed.kind(self.document)),
            Field::Attribute(number) => (&self.attributes[number].0, self.attributes[number].1),
        }
    }

    /// The nodes of a table of vertices or of junctions.
    pub fn rows(&self) -> Vec<u32> {
        if self.is_of_junctions {
            self.document.junctions().collect()
        } else {
            self.document.shown.vertices().collect()
        }
    }

    /// Visits the cells of a vertex, a junction or a bend.
    pub fn vertex(&self, node: u32, mut visit: impl Visit) -> io::Result<()> {
        let (document, network) = (self.document, self.document.network);
        let record = match node.checked_sub(network.graph.vertex_count() as u32) {
            Some(junction) => network.junctions().map(|junctions| (junctions, junction)),
            None => Some((&*network.graph, node)),
        };
        let record = record.filter(|_| document.shown.has_node(node));
        let position = document.positions.map(|positions| positions[node as usize]);
        let input = record.and_then(|(graph, row)| Some(graph.coordinates()?.points[row as usize]));
        let input = |axis: usize| input.map(|point| point[axis]).filter(|value| !value.is_nan());
        let parent = network.link_above(node).and_then(|link| document.id(network.ends(link)[1]));
        let change = record.and_then(|_| document.shown.view().vertex_change(node));
        let community = record.and(network.backbone().community(node));
        let own = [
            (Field::Id, document.id(node).map(Cell::Text)),
            (Field::Label, record.and_then(|(graph, row)| graph.own_label(row)).map(Cell::Text)),
            (Field::Parent, parent.map(Cell::Text)),
            (Field::X, position.map(|position| Cell::Coordinate(position.x))),
            (Field::Y, position.map(|position| Cell::Coordinate(position.y))),
            (Field::InputX, input(0).map(Cell::Float)),
            (Field::InputY, input(1).map(Cell::Float)),
            (Field::Community, community.map(|number| Cell::Integer(number.into()))),
            (Field::Timed(Timed::Change), change.map(|change| Cell::Text(change.name()))),
        ];
        self.visit_record(node, &own, &mut visit)
    }

    /// Visits the cells of an edge, whose route is `route`.
    pub fn edge(&self, edge: u32, route: &[u32], mut visit: impl Visit) -> io::Result<()> {
        let Document { network, shown, .. } = self.document;
        let (graph, amount, link) = (&network.graph, shown.amount(edge).oriented(), network.link_of(edge));
        let bundle_size = link.map(|link| shown.load(link).size).filter(|&size| size >= 2);
        let own = [
            (Field::Source, Some(Cell::Text(graph.id(route[0])))),
            (Field::Target, Some(Cell::Text(graph.id(route[route.len() - 1])))),
            (Field::Weight, amount.weight.map(Cell::Float)),
            (
                Field::BackwardWeight,
                Some(amount.backward_weight).filter(|&weight| weight != 0.0).map(Cell::Float),
            ),
            (Field::Direction, graph.is_directed().then(|| Cell::Text(Saved::way_name(amount.ways)))),
            (Field::Backbone, Some(Cell::Bool(link.is_some()))),
            (Field::Stretch, Some(Cell::Integer(route.len() as i64 - 1))),
            (Field::BundleSize, bundle_size.map(|size| Cell::Integer(size.into()))),
            (Field::Path, Some(Cell::Route(route))),
        ];
        own.iter().try_for_each(|&(field, cell)| cell.map_or(Ok(()), |cell| visit(field, cell)))?;
        let timed = self
            .own_fields
            .iter()
            .filter_map(|&field| if let Field::Timed(timed) = field { Some(timed) } else { None });
        self.visit_timed(timed, edge, &mut visit)?;
        self.visit_record(edge, &[], &mut visit)
    }

    /// Visits a row's own times, which saved work holds.
    pub fn own_times(&self, row: u32, mut visit: impl Visit) -> io::Result<()> {
        self.visit_timed([Timed::Start, Timed::End].into_iter(), row, &mut visit)
    }

    fn visit_timed(
        &self,
        fields: impl Iterator<Item = Timed>,
        edge: u32,
        visit: &mut impl Visit,
    ) -> io::Result<()> {
        let mut cells = fields.filter_map(|timed| Some((timed, timed.value(self.document, edge)?)));
        cells.try_for_each(|(timed, value)| visit(Field::Timed(timed), (&value).into()))
    }

    /// Visits the cells of one of an edge's kept rows.
    pub fn row(&self, edge: u32, row: u32, mut visit: impl Visit) -> io::Result<()> {
        let (graph, mut amount) = (&self.document.network.graph, self.document.network.graph.amount(row));
        if self.document.shown.amount(edge).is_reversed() {
            amount.ways.reverse();
        }
        let own = [
            (Field::Weight, amount.weight.map(Cell::Float)),
            (Field::Direction, graph.is_directed().then(|| Cell::Text(Saved::way_name(amount.ways)))),
        ];
        self.visit_record(row, &own, &mut visit)?;
        self.own_times(row, visit)
    }

    fn visit_record(
        &self,
        row: u32,
        own: &[(Field, Option<Cell>)],
        visit: &mut impl Visit,
    ) -> io::Result<()> {
        own.iter().try_for_each(|&(field, cell)| cell.map_or(Ok(()), |cell| visit(field, cell)))?;
        let first = self.values.partition_point(|cell| cell.0 < row);
        let mut values = self.values[first..].iter().take_while(|cell| cell.0 == row);
        values.try_for_each(|(_, number, value)| visit(Field::Attribute(*number as usize), (&**value).into()))
    }

    /// Calls `write` with each of the edges and its route.
    pub fn each_edge(
        &self,
        edges: impl IntoIterator<Item = u32>,
        mut write: impl FnMut(u32, &[u32]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut route = Vec::new();
        self.document.write_each("writing edges", edges, |edge| {
            self.document.shown.route_into(edge, &mut route);
            write(edge, &route)
        })
    }

    /// For formats whose edges run one way: calls `write` with each edge, its route and its weight, and
    /// again from the other end, with the rest of the weight, if it runs both ways.
    pub fn each_arc(
        &self,
        mut write: impl FnMut(u32, &[u32], Option<f64>) -> io::Result<()>,
    ) -> io::Result<()> {
        let shown = self.document.shown;
        self.each_edge(shown.edges(), |edge, route| {
            let amount = shown.amount(edge);
            if amount.direction() != Direction::Both {
                return write(edge, route, amount.weight);
            }
            let backward = amount.weight.and(Some(amount.backward_weight));
            let forward = amount.weight.map(|total| Saved::forward_weight(total, amount.backward_weight));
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
    document: &'a Document,
    link: Link,
    members: &'a [u32],
) -> impl Iterator<Item = (&'static str, Cell<'a>)> {
    let (graph, bundle) = (&document.network.graph, document.shown.load(link));
    let ends = document.network.ends(link).map(|node| Cell::Text(document.id(node).unwrap_or_default()));
    let load = [Cell::Integer(bundle.size.into()), Cell::Float(bundle.weight)];
    let flows =
        [bundle.to_parent, bundle.to_child].map(Cell::Float).into_iter().filter(|_| graph.is_directed());
    bundle_keys(graph)
        .iter()
        .copied()
        .zip(ends.into_iter().chain(load).chain(flows).chain([Cell::Edges(members)]))
}
