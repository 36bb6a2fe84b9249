//! The export's tables in memory, by column, for data frames.

use std::io;

use hashbrown::HashMap;

use super::Document;
use super::cell::Cell;
use super::table::{Field, Table, bundle_cells, bundle_keys};
use crate::Value;

/// One cell of a table.
#[derive(Clone, Debug)]
pub enum Entry {
    /// The row has no value here.
    Missing,
    /// A plain value.
    Value(Value),
    /// A node, by its number.
    Node(u32),
    /// The nodes of a route.
    Route(Vec<u32>),
    /// Edges, by their numbers.
    Edges(Vec<u32>),
}

pub(crate) struct Columns<'a> {
    document: &'a Document<'a>,
    node_of_id: HashMap<&'a str, u32>,
    columns: Vec<(String, Vec<Entry>)>,
}

impl<'a> Columns<'a> {
    pub fn new(document: &'a Document<'a>) -> Self {
        let network = document.network;
        let node_of_id =
            (0..network.node_count() as u32).filter_map(|node| Some((document.id(node)?, node))).collect();
        Self { document, node_of_id, columns: Vec::new() }
    }

    pub fn vertices(self) -> io::Result<Vec<(String, Vec<Entry>)>> {
        let table = Table::of_vertices(self.document, &[]);
        self.nodes(&table)
    }

    pub fn junctions(self) -> io::Result<Vec<(String, Vec<Entry>)>> {
        let table = Table::of_junctions(self.document);
        self.nodes(&table)
    }

    pub fn edges(mut self) -> io::Result<Vec<(String, Vec<Entry>)>> {
        let (table, edges) = (Table::of_edges(self.document, &[]), self.document.shown.edges());
        self.start(table.fields().map(|field| table.key(field)), edges.clone().count());
        let mut rows = 0..;
        table.each_edge(edges, |edge, route| {
            let row = rows.next().unwrap_or_default();
            table.edge(edge, route, |field, cell| {
                self.set(table.place(field), row, cell, matches!(field, Field::Source | Field::Target))
            })
        })?;
        Ok(self.columns)
    }

    pub fn bundles(mut self) -> io::Result<Vec<(String, Vec<Entry>)>> {
        let (document, network) = (self.document, self.document.network);
        self.start(bundle_keys(&network.graph).iter().copied(), document.shown.bundles.len());
        document.write_each(
            "listing bundles",
            document.bundles().into_iter().enumerate(),
            |(row, link)| {
                let members = document.members(link);
                let mut cells = bundle_cells(document, link, &members).enumerate();
                cells.try_for_each(|(column, (key, cell))| {
                    self.set(column, row, cell, matches!(key, "source" | "target"))
                })
            },
        )?;
        Ok(self.columns)
    }

    fn nodes(mut self, table: &Table) -> io::Result<Vec<(String, Vec<Entry>)>> {
        self.start(table.fields().map(|field| table.key(field)), table.rows().len());
        self.document.write_each(
            "listing vertices",
            table.rows().into_iter().enumerate(),
            |(row, node)| {
                table.vertex(node, |field, cell| {
                    self.set(table.place(field), row, cell, matches!(field, Field::Id | Field::Parent))
                })
            },
        )?;
        Ok(self.columns)
    }

    fn start<'k>(&mut self, keys: impl Iterator<Item = &'k str>, rows: usize) {
        self.columns = keys.map(|key| (key.to_owned(), vec![Entry::Missing; rows])).collect();
    }

    fn set(&mut self, column: usize, row: usize, cell: Cell, is_id: bool) -> io::Result<()> {
        self.columns[column].1[row] = match cell {
            Cell::Text(id) if is_id => Entry::Node(self.node_of_id[id]),
            Cell::Text(text) => Entry::Value(text.into()),
            Cell::Json(text) => Entry::Value(Value::Json(text.into())),
            Cell::Bool(truth) => Entry::Value(Value::Bool(truth)),
            Cell::Integer(number) => Entry::Value(Value::Integer(number)),
            Cell::Float(number) => Entry::Value(Value::Float(number)),
            Cell::Coordinate(number) => Entry::Value(Value::Float(number.into())),
            Cell::Route(route) => Entry::Route(route.to_vec()),
            Cell::Edges(edges) => Entry::Edges(edges.to_vec()),
        };
        Ok(())
    }
}
