//! Single vertices and edges in JSON, and what an edge's ends refer to: ids, names or indices.

use serde_json::{Map, Value as Json};

use super::cursor::NOT_FINITE;
use crate::graph::{Frame, Ids, plain_number};
use crate::read::draft::{Draft, Orientation};
use crate::read::fault::fault;
use crate::read::references::References;
use crate::{Result, Value};

const END_KEYS: [[&str; 2]; 6] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["origin", "destination"],
    ["v", "w"],
];
/// Keys whose value is an object that holds the element's real attributes.
const WRAPPERS: [&str; 5] = ["data", "attributes", "position", "metadata", "properties"];

type Object = Map<String, Json>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Vertex,
    Edge,
    Either,
}

#[derive(Default)]
pub(super) struct Elements {
    /// Whether ends are indices even when they could be ids.
    pub prefer_indices: bool,
    references: References,
    vertex_of_index: Vec<u32>,
    has_text_ends: bool,
    has_ids: bool,
    has_imports: bool,
    /// Whether a tool that always has directed edges wrote the file.
    usually_directed: bool,
}

impl Elements {
    pub fn is_empty(&self) -> bool {
        self.vertex_of_index.is_empty() && self.references.ids().next().is_none()
    }

    /// Adds an item of a list, or the value that an object has under the key `id`.
    pub fn add(
        &mut self,
        value: Json,
        kind: Kind,
        id: Option<&str>,
        line: u64,
        draft: &mut Draft,
    ) -> Result<()> {
        let mut object = match (value, kind) {
            (Json::Object(object), _) => self.unwrapped(object, draft),
            (Json::Array(items), Kind::Edge | Kind::Either) => tuple(&["source", "target"], items),
            (Json::Array(items), Kind::Vertex) if items.last().is_some_and(Json::is_object) => {
                tuple(&["id"], items)
            }
            (id, Kind::Vertex) => tuple(&["id"], vec![id]),
            _ => return Err(fault(line, "expected an object or a pair of ids")),
        };
        if let Some(id) = id {
            object.entry("id").or_insert(id.into());
        }
        let ends = (kind != Kind::Vertex).then(|| end_keys(&object, draft)).flatten();
        match (ends, kind) {
            (Some(keys), _) => self.edge(object, keys, line, draft),
            (None, Kind::Edge) => {
                Err(fault(line, "an edge lacks its source or target; --source and --target name other keys"))
            }
            (None, _) => self.vertex(object, line, draft),
        }
    }

    /// Adds an edge from the vertex that was listed at `index` to the one that `value` names.
    pub fn add_neighbour(&mut self, index: usize, value: Json, line: u64, draft: &mut Draft) -> Result<()> {
        let (Some(&source), Json::Object(mut object)) = (self.vertex_of_index.get(index), value) else {
            return Err(fault(line, "\"adjacency\" must follow \"nodes\", with a list of objects for each"));
        };
        let target = object.get("id").and_then(id_text).and_then(|id| draft.graph.ids().find(&id));
        if draft.orientation == Orientation::Stated(false) && target.is_some_and(|target| target < source) {
            return Ok(());
        }
        object.insert("source".into(), draft.graph.ids().get(source).into());
        self.edge(object, ["source".into(), "id".into()], line, draft)
    }

    pub fn finish(self, draft: &mut Draft) -> Result<()> {
        if self.usually_directed && draft.orientation == Orientation::Unstated {
            draft.orientation = Orientation::ByRow;
        }
        if self.vertex_of_index.is_empty() || self.has_imports {
            let listed = draft.graph.ids().len();
            self.references.ids().try_for_each(|id| draft.graph.vertex(id).map(drop))?;
            let unlisted = draft.graph.ids().len() - listed;
            if listed > 0 && unlisted > 0 {
                draft
                    .notes
                    .warn(format!("imported names with no entry of their own ({unlisted}) were added"));
            }
        }
        draft.nest_by("parent");
        if self.has_imports {
            split_dotted_names(draft);
        }
        let by_index = |id: &str| self.vertex_of_index.get(plain_number(id)? as usize).copied();
        let by_id = |id: &str| draft.graph.ids().find(id);
        let resolved =
            |lookup: &dyn Fn(&str) -> Option<u32>| self.references.ids().filter_map(lookup).count();
        let (as_ids, as_indices) = (resolved(&by_id), resolved(&by_index));
        let all_indices = as_indices == self.references.ids().count();
        // Numbers that are mostly ids are ids with a mistake among them, even if all could be indices.
        let are_indices = (!self.has_text_ends || (!self.has_ids && as_ids == 0 && all_indices))
            && !self.vertex_of_index.is_empty()
            && (!self.has_ids || as_ids == 0 || (all_indices && self.prefer_indices));
        if !are_indices {
            return self.references.resolve(draft);
        }
        if self.has_ids && self.references.ids().any(|id| by_index(id) != by_id(id)) {
            draft.notes.remark("ends read as places in the list of nodes");
        }
        self.references.resolve_by(draft, |id, _: &Ids| by_index(id))
    }

    /// Lifts the attributes out of Cytoscape's `data`, graphology's `attributes` and the like.
    fn unwrapped(&mut self, mut object: Object, draft: &mut Draft) -> Object {
        let is_wrapper =
            |(key, value): (&String, &Json)| value.is_object() && WRAPPERS.contains(&key.as_str());
        if !object.iter().any(is_wrapper) {
            return object;
        }
        let inner_has = |key| object.get("data").is_some_and(|data| data.get(key).is_some());
        if !object.contains_key("id")
            && !object.contains_key("source")
            && (inner_has("id") || inner_has("source"))
        {
            // The rest of a Cytoscape element is the state of its user interface.
            object.retain(|key, value| WRAPPERS.contains(&key.as_str()) || (key == "classes" && value != ""));
            self.usually_directed = true;
        } else if object.contains_key("key") && object.contains_key("attributes") {
            draft.frame = Frame::YUp;
            self.usually_directed = true;
            if let Some(key) = object.shift_remove("key") {
                object.insert("id".into(), key);
            }
        }
        let (wrappers, mut flat): (Object, Object) =
            object.into_iter().partition(|(key, value)| is_wrapper((key, value)));
        for (wrapper, inner) in wrappers {
            let Json::Object(inner) = inner else { continue };
            for (key, value) in inner {
                let key = if flat.contains_key(&key) { format!("{wrapper}.{key}") } else { key };
                flat.insert(key, value);
            }
        }
        flat
    }

    fn vertex(&mut self, mut object: Object, line: u64, draft: &mut Draft) -> Result<()> {
        let id_key = ["id", "key", "_id", "Id", "ID"].into_iter().find(|key| object.contains_key(*key));
        let imports =
            object.get("imports").is_some_and(Json::is_array).then(|| object.shift_remove("imports"));
        let vertex = if let Some(key) = id_key {
            self.has_ids = true;
            let id = object.shift_remove(key).as_ref().and_then(id_text);
            draft.declare(&id.ok_or_else(|| fault(line, "a node's id is null"))?, line)?
        } else {
            let name = ["name", "label"].into_iter().find_map(|key| id_text(object.get(key)?));
            let index = self.vertex_of_index.len();
            let mut id = name.unwrap_or_else(|| index.to_string());
            // Links that hold indices can tell two vertices of one name apart.
            while imports.is_none() && draft.graph.ids().find(&id).is_some() {
                draft.notes.tally(line, "a node's name is repeated; its id is the name and its index");
                id = format!("{id} ({index})");
            }
            object.retain(|key, value| key != "name" || *value != *id);
            draft.declare(&id, line)?
        };
        self.vertex_of_index.push(vertex);
        if let Some(Json::Array(imports)) = imports.flatten() {
            (self.has_imports, self.has_text_ends, self.usually_directed) = (true, true, true);
            let source = draft.graph.ids().get(vertex).to_owned();
            for target in &imports {
                let target = id_text(target).ok_or_else(|| fault(line, "an import is null"))?;
                self.references.row([&source, &target], true, line, draft)?;
            }
        }
        attributes(object).for_each(|(name, value)| draft.vertex_columns.push(vertex, &name, value));
        Ok(())
    }

    fn edge(&mut self, mut object: Object, keys: [String; 2], line: u64, draft: &mut Draft) -> Result<()> {
        let [source, target] = keys.map(|key| {
            let mut end = object.shift_remove(&key)?;
            // A running d3 simulation replaces each end by the node itself.
            if let Some(node) = end.as_object_mut() {
                end = ["id", "index", "name"].into_iter().find_map(|key| node.shift_remove(key))?;
            }
            self.has_text_ends |= !end.is_number();
            id_text(&end)
        });
        let (source, target) =
            source.zip(target).ok_or_else(|| fault(line, "an edge's source or target is null"))?;
        let mut flag = |key| object.get(key)?.as_bool().inspect(|_| drop(object.shift_remove(key)));
        let directed = flag("undirected").map(|undirected| !undirected).or_else(|| flag("directed"));
        self.usually_directed |= directed.is_some();
        let row = self.references.row([&source, &target], directed.unwrap_or(true), line, draft)?;
        attributes(object).for_each(|(name, value)| draft.edge_columns.push(row, &name, value));
        Ok(())
    }
}

/// Names the first items of an array. What follows is an object of attributes, or a weight.
fn tuple(names: &[&str], items: Vec<Json>) -> Object {
    let mut items = items.into_iter();
    let mut object: Object = names.iter().map(|&name| name.to_owned()).zip(items.by_ref()).collect();
    for (item, place) in items.zip(names.len() + 1..) {
        match item {
            Json::Object(more) => {
                more.into_iter().for_each(|(key, value)| _ = object.entry(key).or_insert(value))
            }
            _ if place == 3
                && (item.is_number() || item.as_str().is_some_and(|text| NOT_FINITE.contains(&text))) =>
            {
                _ = object.insert("weight".into(), item)
            }
            _ => _ = object.insert(format!("item {place}"), item),
        }
    }
    object
}

fn end_keys(object: &Object, draft: &mut Draft) -> Option<[String; 2]> {
    let chosen = [&draft.options.source, &draft.options.target];
    draft.notes.apply(&["--source", "--target"]);
    END_KEYS.iter().find_map(|usual| {
        let [source, target] = [0, 1].map(|end| {
            let wanted = chosen[end].as_deref().unwrap_or(usual[end]);
            let keys = || object.keys();
            keys().find(|key| *key == wanted).or_else(|| keys().find(|key| key.eq_ignore_ascii_case(wanted)))
        });
        Some([source?.clone(), target?.clone()])
    })
}

/// An id as text. JSON does not tell 1.0 from 1.
fn id_text(value: &Json) -> Option<String> {
    match value {
        Json::Null => None,
        Json::String(text) => Some(text.clone()),
        Json::Number(number) if number.is_f64() => number.as_f64().map(|number| number.to_string()),
        other => Some(other.to_string()),
    }
}

fn attributes(object: Object) -> impl Iterator<Item = (String, Value)> {
    object.into_iter().filter_map(|(name, value)| {
        let value = match value {
            Json::Null => return None,
            Json::Bool(truth) => Value::Bool(truth),
            Json::Number(number) => {
                number.as_i64().map(Value::Integer).or(number.as_f64().map(Value::Float))?
            }
            Json::String(text) => Value::Text(text.into()),
            nested => Value::Json(nested.to_string().into()),
        };
        Some((name, value))
    })
}

/// Labels `flare.vis.Axis` as `Axis`, in the package `flare.vis`.
fn split_dotted_names(draft: &mut Draft) {
    for vertex in 0..draft.graph.ids().len() as u32 {
        if let Some((package, name)) = draft.graph.ids().get(vertex).rsplit_once('.') {
            draft.vertex_columns.push(vertex, "label", Value::Text(name.into()));
            draft.vertex_columns.push(vertex, "package", Value::Text(package.into()));
        }
    }
}
