//! The columns of the CSV that a page saves, which are those of an export's table of edges.
//!
//! The script already knows most of the cells. It is told each column's source, and the cells that differ.

use serde_json::{Value, json};

use super::data::PageWriter;
use crate::write::Document;
use crate::write::cell::Cell;
use crate::write::csv::LABEL_KEYS;
use crate::write::table::{Field, Table};
use crate::{Error, Progress, Result};

impl PageWriter<'_> {
    pub fn csv(&mut self) -> Result<Value> {
        let (shown, contents, progress) = (&*self.scene.shown, self.contents, Progress::new());
        let document = Document::new(shown, None, &progress);
        let table = Table::of_edges(&document, &LABEL_KEYS);
        let is_derived = |field| {
            use Field::*;
            matches!(field, Source | Target | Weight | Direction | Backbone | Stretch | Path)
        };
        let is_kept = |field| {
            is_derived(field)
                || matches!(field, Field::BackwardWeight | Field::BundleSize)
                || !contents.edge_attributes.is_empty()
        };
        // A key that ends in an underscore may have been renamed, so it need not be the attribute's of that name.
        let attribute_of = |field| {
            let is_own_name = matches!(field, Field::Attribute(_)) && !table.key(field).ends_with('_');
            contents.edge_attributes.iter().position(|(name, _)| is_own_name && *name == table.key(field))
        };
        let attributes = Vec::from_iter(table.fields().map(attribute_of));
        let mut cells = vec![(Vec::new(), Vec::new()); attributes.len()];
        let visited = table.each_edge(contents.edges.iter().copied(), |edge, route| {
            table.edge(edge, route, |field, cell| {
                // JSON has no infinite numbers, so those weights did not reach the script.
                let is_lost = matches!(cell, Cell::Float(number) if !number.is_finite());
                if is_kept(field) && (is_lost || !is_derived(field)) {
                    let (place, text) = (table.place(field), cell.text(&document));
                    let known = attributes[place]
                        .and_then(|at| shown.values_as_text(edge, contents.edge_attributes[at].1));
                    if known.as_deref() != Some(&text) {
                        cells[place].0.extend(contents.edge(edge));
                        cells[place].1.push(text.into_owned());
                    }
                }
                Ok(())
            })
        });
        visited.map_err(|cause| Error::io("the page", cause))?;

        let mut columns = Vec::new();
        for ((field, attribute), (rows, values)) in table.fields().zip(attributes).zip(cells) {
            let (name, rows) = (table.key(field), self.pack.words(rows));
            let column = json!({"name": name, "isDerived": is_derived(field), "attribute": attribute, "rows": rows, "values": values});
            columns.extend(is_kept(field).then_some(column));
        }
        if Table::of_vertices(&document, &[]).fields().any(|field| field == Field::Label) {
            let column =
                |name| json!({"name": name, "isDerived": true, "attribute": null, "rows": [], "values": []});
            columns.extend(LABEL_KEYS.map(column));
        }
        let hidden = contents.nodes.iter().zip(0u32..).filter(|(node, _)| !shown.has_node(**node));
        let bends = Vec::from_iter(hidden.filter_map(|(&node, place)| Some((place, document.id(node)?))));
        Ok(json!({"columns": columns, "bends": bends}))
    }
}
