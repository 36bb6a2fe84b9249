//! What one tool or another wraps its JSON records in.

use hashbrown::HashMap;
use serde_json::Value as Json;

use crate::ReadOptions;
use crate::read::headings::{Evidence, named_ends};
use crate::read::time::TimeFormat;

/// The keys that may hold a vertex's id, best first.
pub(super) const ID_KEYS: [&str; 7] = ["id", "key", "_id", "Id", "ID", "@id", "identity"];

/// Whether a first record with no two ends is a table's row, and not a vertex or a plain pair.
pub(super) fn is_row(record: &Json, options: &ReadOptions) -> bool {
    let is_flat = |value: &Json| !value.is_array() && !value.is_object();
    match record {
        Json::Array(items) => {
            let names: Option<Vec<&str>> = items.iter().map(Json::as_str).collect();
            (items.len() > 3 && items.iter().all(|item| is_flat(item) && !item.is_string()))
                || names.and_then(|names| named_ends(&names)).is_some()
        }
        Json::Object(record) => {
            let names_vertex = |key: &String| {
                ID_KEYS.contains(&key.as_str()) || key == "name" || options.id.as_ref() == Some(key)
            };
            let keys = Vec::from_iter(record.keys().map(String::as_str));
            let is_name =
                |at: usize| record[keys[at]].as_str().is_some_and(|text| TimeFormat::of(text).is_none());
            let has_ends = named_ends(&keys).is_some_and(|ends| {
                ends.evidence == Evidence::Suggestive && ends.columns.into_iter().all(is_name)
            });
            record.len() > 1 && record.values().all(is_flat) && (has_ends || !record.keys().any(names_vertex))
        }
        _ => false,
    }
}

/// The nodes and relationships in a row of a Neo4j query's result. Any other record is itself.
pub(super) fn unpacked(record: Json) -> Vec<Json> {
    fn gather(value: &Json, found: &mut Vec<Json>) {
        match value {
            Json::Object(object) if object.contains_key("identity") && object.contains_key("properties") => {
                found.push(value.clone())
            }
            Json::Object(object) => object.values().for_each(|inner| gather(inner, found)),
            Json::Array(items) => items.iter().for_each(|inner| gather(inner, found)),
            _ => {}
        }
    }
    let mut found = Vec::new();
    gather(&record, &mut found);
    if found.is_empty() { vec![record] } else { found }
}

/// For vertices and for edges, what Cytoscape's CX means by its short keys.
pub(super) type Aliases = [HashMap<String, String>; 2];

pub(super) fn cx_aliases() -> Aliases {
    [&[("n", "name")][..], &[("s", "source"), ("t", "target"), ("i", "interaction")]]
        .map(|pairs| pairs.iter().map(|&(alias, name)| (alias.into(), name.into())).collect())
}

pub(super) fn declare_aliases(aliases: &mut Aliases, declarations: &Json) {
    for (aliases, kind) in aliases.iter_mut().zip(["nodes", "edges"]) {
        let declared = declarations[0][kind].as_object().into_iter().flatten();
        aliases.extend(
            declared.filter_map(|(name, about)| Some((about["a"].as_str()?.to_owned(), name.clone()))),
        );
    }
}
