//! Single vertices and edges in JSON, and what an edge's ends refer to: ids, names or indices.

use hashbrown::{HashMap, HashSet};
use serde_json::{Map, Value as Json};

use super::cursor::NOT_FINITE;
use super::records::{Aliases, ID_KEYS};
use crate::graph::{Column, Frame, Ids, plain_number};
use crate::read::fault::fault;
use crate::read::groups::Member;
use crate::read::headings::{Evidence, is_among, named_ends, simplified};
use crate::read::intake::{Intake, Orientation};
use crate::read::lists;
use crate::read::references::References;
use crate::read::time::TimeFormat;
use crate::{ReadOptions, Result, Value};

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

/// Names for a vertex's list of neighbours.
const NEIGHBOURS: &str = "neighbors neighbours adjacent adjacency adjacencies adj links edges targets connections \
    friends follows dependencies deps depends children successors";

type Object = Map<String, Json>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ElementKind {
    Vertex,
    Edge,
    Either,
}

#[derive(Default)]
pub(super) struct Elements {
    /// Whether ends are indices even when they could be ids.
    pub prefer_indices: bool,
    /// If the document is Cytoscape's CX.
    pub aliases: Option<Aliases>,
    /// The keys of the last edge's ends, which the next is likely to have too.
    last_ends: Option<[String; 2]>,
    id_key: Option<String>,
    adjacency_rows: usize,
    /// Neo4j's elements, which its results repeat, by whether they are edges and their identity.
    identities: HashSet<(bool, String)>,
    references: References,
    vertex_of_index: Vec<u32>,
    has_text_ends: bool,
    has_ids: bool,
    has_imports: bool,
    /// Whether an edge's end may be missing from the vertices.
    implies_vertices: bool,
    /// Whether a tool that always has directed edges wrote the file.
    usually_directed: bool,
}

impl Elements {
    pub fn is_empty(&self) -> bool {
        self.vertex_of_index.is_empty() && self.references.ids().next().is_none()
    }

    pub fn vertex_count(&self) -> usize {
        self.vertex_of_index.len()
    }

    /// The ids that the edges so far refer to.
    pub fn references(&self) -> impl Iterator<Item = &str> {
        self.references.ids()
    }

    /// Sets the key of the next vertices' ids, if the edges do not go by their places.
    pub fn choose_id(&mut self, key: Option<&str>) {
        (self.id_key, self.implies_vertices, self.prefer_indices) =
            (key.map(String::from), key.is_some(), key.is_none());
    }

    pub fn choose_ends(&mut self, keys: [String; 2]) {
        self.last_ends = Some(keys);
    }

    /// An element as one flat object.
    pub fn record(&mut self, value: Json, kind: ElementKind, intake: &mut Intake) -> Option<Object> {
        Some(match (value, kind) {
            (Json::Object(object), _) => self.unwrapped(self.spelt_out(object, kind), intake),
            (Json::Array(items), ElementKind::Edge | ElementKind::Either) => {
                tuple(&["source", "target"], items)
            }
            (Json::Array(items), ElementKind::Vertex) if items.last().is_some_and(Json::is_object) => {
                tuple(&["id"], items)
            }
            (id, ElementKind::Vertex) => tuple(&["id"], vec![id]),
            _ => return None,
        })
    }

    /// Adds an item of a list, or the value that an object has under the key `id`.
    pub fn add(
        &mut self,
        value: Json,
        kind: ElementKind,
        id: Option<&str>,
        line: u64,
        intake: &mut Intake,
    ) -> Result<()> {
        let mut object = self
            .record(value, kind, intake)
            .ok_or_else(|| fault(line, "expected an object or a pair of ids"))?;
        if let Some(id) = id {
            object.entry("id").or_insert(id.into());
        }
        let ends = (kind != ElementKind::Vertex).then(|| self.end_keys(&object, kind, intake)).flatten();
        if object.get("identity").is_some_and(|id| {
            kind == ElementKind::Either && !self.identities.insert((ends.is_some(), id.to_string()))
        }) {
            return Ok(());
        }
        match (ends, kind) {
            (Some(keys), _) => self.edge(object, keys, line, intake),
            (None, ElementKind::Edge) => {
                Err(fault(line, "an edge lacks its source or target; --source and --target name other keys"))
            }
            (None, _) => self.vertex(object, None, line, intake),
        }
    }

    /// Adds the next vertex's edges, from NetworkX's `adjacency_data`.
    pub fn add_neighbours(&mut self, row: Json, line: u64, intake: &mut Intake) -> Result<()> {
        let odd = || fault(line, "\"adjacency\" must have a list of objects for each of the \"nodes\"");
        let (Some(&source), Json::Array(row)) = (self.vertex_of_index.get(self.adjacency_rows), row) else {
            return Err(odd());
        };
        self.adjacency_rows += 1;
        for neighbour in row {
            let Json::Object(mut object) = neighbour else { return Err(odd()) };
            let target = object.get("id").and_then(id_text).and_then(|id| intake.graph.ids().find(&id));
            if intake.orientation != Orientation::Stated(false)
                || target.is_none_or(|target| target >= source)
            {
                object.insert("source".into(), intake.graph.ids().get(source).into());
                self.edge(object, ["source".into(), "id".into()], line, intake)?;
            }
        }
        Ok(())
    }

    /// Adds a vertex that is only an id, and whose neighbours need no entry of their own.
    pub fn declare(&mut self, id: &str, line: u64, intake: &mut Intake) -> Result<()> {
        (self.has_ids, self.implies_vertices) = (true, true);
        intake.declare(id, line).map(|vertex| self.vertex_of_index.push(vertex))
    }

    /// Adds the edge that `value` describes: in an array as a neighbour, or under a neighbour's `key`.
    pub fn add_edge_from(
        &mut self,
        source: &str,
        key: Option<&str>,
        value: Json,
        line: u64,
        intake: &mut Intake,
    ) -> Result<()> {
        let mut object = match (key, value) {
            (Some(_), Json::Null | Json::Bool(false)) => return Ok(()),
            (Some(_), Json::Number(weight)) if weight.as_f64() == Some(0.0) => return Ok(()),
            // NetworkX numbers a multigraph's parallel edges.
            (Some(_), Json::Object(edges))
                if !edges.is_empty()
                    && edges.iter().all(|(key, edge)| edge.is_object() && plain_number(key).is_some()) =>
            {
                return edges
                    .into_values()
                    .try_for_each(|edge| self.add_edge_from(source, key, edge, line, intake));
            }
            (Some(key), Json::Bool(true)) => tuple(&["source", "target"], vec![source.into(), key.into()]),
            (Some(key), value) => tuple(&["source", "target"], vec![source.into(), key.into(), value]),
            (None, Json::Array(items)) => {
                tuple(&["source", "target"], [source.into()].into_iter().chain(items).collect())
            }
            (None, Json::Object(mut object)) => {
                let target = ["id", "target", "to", "node", "key", "name"]
                    .into_iter()
                    .find_map(|key| object.shift_remove(key));
                tuple(&["source", "target"], vec![source.into(), target.unwrap_or_default(), object.into()])
            }
            (None, target) => tuple(&["source", "target"], vec![source.into(), target]),
        };
        object.entry("target").or_insert(Json::Null);
        self.edge(object, ["source".into(), "target".into()], line, intake)
    }

    /// Finds edges among the vertices' attributes: lists of neighbours or, failing those, parents.
    /// Says whether there is anything of the kind.
    pub fn find_edges(&mut self, intake: &mut Intake) -> Result<bool> {
        if intake.graph.row_count() > 0 || self.has_imports || self.implies_vertices {
            return Ok(true);
        }
        let list = |value: &Value| match serde_json::from_str(&value.to_string()).ok()? {
            Json::Array(items) => Some(items),
            // As a package maps each dependency to its version.
            Json::Object(members) => Some(Vec::from_iter(members.into_iter().map(|(id, _)| id.into()))),
            _ => None,
        };
        let lists_ids = |(name, column): &(&str, &Column)| {
            let mut lists = column.iter().map(|(_, value)| list(value));
            let is_id = |item: &Json| {
                ["id", "key", "name"]
                    .iter()
                    .find_map(|key| item.get(key))
                    .unwrap_or(item)
                    .as_str()
                    .is_some_and(|id| intake.graph.ids().find(id).is_some())
            };
            if is_among(&simplified(name), NEIGHBOURS) {
                lists.all(|list| list.is_some())
            } else {
                lists.flatten().flatten().any(|item| is_id(&item))
            }
        };
        let names = intake.vertex_columns.iter().find(lists_ids).map(|(name, _)| name.to_owned());
        (self.implies_vertices, self.usually_directed) = (true, names.is_none());
        for (vertex, value) in
            names.iter().flat_map(|name| intake.vertex_columns.take(name)).collect::<Vec<_>>()
        {
            let source = intake.graph.ids().get(vertex).to_owned();
            list(&value)
                .into_iter()
                .flatten()
                .try_for_each(|item| self.add_edge_from(&source, None, item, 1, intake))?;
        }
        let parents = intake
            .vertex_columns
            .iter()
            .find(|(name, _)| names.is_none() && is_among(&simplified(name), "parent parentid"));
        let pair =
            |(vertex, parent): (u32, &Value)| [parent.to_string(), intake.graph.ids().get(vertex).to_owned()];
        for [parent, child] in
            Vec::from_iter(parents.into_iter().flat_map(|(_, column)| column.iter()).map(pair))
        {
            if !parent.is_empty() {
                self.add_edge_from(&parent, None, child.into(), 1, intake)?;
            }
        }
        Ok(intake.graph.row_count() > 0 || names.is_some())
    }

    pub fn finish(self, intake: &mut Intake) -> Result<()> {
        if self.usually_directed && intake.orientation == Orientation::Unstated {
            intake.orientation = Orientation::ByRow;
        }
        if self.vertex_of_index.is_empty() || self.has_imports || self.implies_vertices {
            let listed = intake.graph.ids().len();
            self.references.ids().try_for_each(|id| intake.graph.vertex(id).map(drop))?;
            let unlisted = intake.graph.ids().len() - listed;
            if listed > 0 && unlisted > 0 && self.has_imports {
                intake
                    .notes
                    .warn(format!("imported names with no entry of their own ({unlisted}) were added"));
            }
        }
        intake.nest_by("parent");
        (intake.is_bare, intake.has_header) =
            (self.vertex_of_index.is_empty(), self.vertex_of_index.is_empty());
        if self.has_imports {
            split_dotted_names(intake);
        }
        let by_index = |id: &str| self.vertex_of_index.get(plain_number(id)? as usize).copied();
        let by_id = |id: &str| intake.graph.ids().find(id);
        let resolved =
            |lookup: &dyn Fn(&str) -> Option<u32>| self.references.ids().filter_map(lookup).count();
        let (as_ids, as_indices) = (resolved(&by_id), resolved(&by_index));
        let all_indices = as_indices == self.references.ids().count();
        // Numbers that are mostly ids are ids with a mistake among them, even if all could be indices.
        let are_indices = (!self.has_text_ends || (!self.has_ids && as_ids == 0 && all_indices))
            && !self.vertex_of_index.is_empty()
            && (!self.has_ids || as_ids == 0 || (all_indices && self.prefer_indices));
        if !are_indices && as_ids < self.references.ids().count() {
            return self.resolve_otherwise(intake);
        } else if !are_indices {
            return self.references.resolve(intake);
        }
        if self.has_ids && self.references.ids().any(|id| by_index(id) != by_id(id)) {
            intake.notes.remark("ends read as places in the list of nodes");
        }
        self.references.resolve_by(intake, |id, _: &Ids| by_index(id))
    }

    /// Resolves ends that are not all ids. They may be another of the vertices' keys, or lists of ids.
    fn resolve_otherwise(self, intake: &mut Intake) -> Result<()> {
        let by_value = |(_, column): (&str, &Column)| {
            HashMap::<_, _>::from_iter(column.iter().map(|(vertex, value)| (value.to_string(), vertex)))
        };
        let is_whole = |found: &HashMap<String, u32>| {
            found.len() == intake.graph.ids().len() && self.references.ids().all(|id| found.contains_key(id))
        };
        let found =
            intake.vertex_columns.iter().map(by_value).find(|found| is_whole(found) && self.has_text_ends);
        if let Some(found) = found {
            return self.references.resolve_by(intake, |id, _| found.get(id).copied());
        }
        let is_list = |id: &&str| {
            id.starts_with('[')
                && intake.graph.ids().find(id).is_none()
                && lists::items(id, None).iter().all(|item| intake.graph.ids().find(item).is_some())
        };
        let found = Vec::from_iter(self.references.ids().filter(is_list));
        intake.is_bare = !found.is_empty();
        found.into_iter().try_for_each(|id| intake.graph.vertex(id).map(drop))?;
        self.references.resolve(intake)
    }

    /// An element of CX with its keys in full, and its attributes beside them.
    fn spelt_out(&self, mut object: Object, kind: ElementKind) -> Object {
        let Some(aliases) = &self.aliases else { return object };
        let Json::Object(values) = object.shift_remove("v").unwrap_or(Json::Object(Object::new())) else {
            return object;
        };
        let name =
            |key: String| aliases[usize::from(kind == ElementKind::Edge)].get(&key).cloned().unwrap_or(key);
        let mut full = Object::new();
        object.into_iter().chain(values).for_each(|(key, value)| _ = full.entry(name(key)).or_insert(value));
        full
    }

    /// The keys of a record's ends, if it has any.
    pub fn end_keys(
        &mut self,
        object: &Object,
        kind: ElementKind,
        intake: &mut Intake,
    ) -> Option<[String; 2]> {
        if self.last_ends.as_ref().is_some_and(|keys| keys.iter().all(|key| object.contains_key(key))) {
            return self.last_ends.clone();
        }
        let by_heading = || {
            // Neo4j's APOC puts a whole node at each end.
            if ["start", "end"].iter().all(|&key| object.get(key).is_some_and(|end| end.get("id").is_some()))
            {
                return Some(["start", "end"].map(String::from));
            }
            let keys = Vec::from_iter(object.keys().map(String::as_str));
            let ends = named_ends(&keys)
                .filter(|_| intake.options.source.is_none() && intake.options.target.is_none())?;
            // A vertex, too, may have a start and an end.
            let is_edge = kind == ElementKind::Edge
                || ends.evidence == Evidence::Plain
                || object.contains_key("identity");
            is_edge.then(|| ends.columns.map(|at| keys[at].to_owned()))
        };
        let is_time =
            |key: &String| object[key].as_str().and_then(TimeFormat::of) == Some(TimeFormat::Calendar);
        let is_period = |keys: &[String; 2]| {
            intake.options.source.is_none() && object.len() > 3 && keys.iter().all(is_time)
        };
        let found =
            usual_end_keys(object, intake.options).or_else(by_heading).filter(|keys| !is_period(keys))?;
        intake.notes.apply(&["--source", "--target"]);
        Some(self.last_ends.insert(found).clone())
    }

    /// Lifts the attributes out of Cytoscape's `data`, graphology's `attributes` and the like.
    fn unwrapped(&mut self, mut object: Object, intake: &mut Intake) -> Object {
        let is_wrapper =
            |(key, value): (&String, &Json)| value.is_object() && WRAPPERS.contains(&key.as_str());
        // A record with no id of its own may have one object that is the vertex, beside its neighbours.
        let has_id = |object: &Object| ID_KEYS.iter().chain(&["name"]).any(|key| object.contains_key(*key));
        let mut inner = object.iter().filter(|(_, value)| value.as_object().is_some_and(has_id));
        let own = inner
            .next()
            .filter(|_| inner.next().is_none() && !has_id(&object) && object.values().any(Json::is_array));
        let own = own.map(|(key, _)| key.clone());
        let is_wrapper =
            |(key, value): (&String, &Json)| is_wrapper((key, value)) || own.as_ref() == Some(key);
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
            intake.frame = Frame::YUp;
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

    fn vertex(
        &mut self,
        mut object: Object,
        parent: Option<u32>,
        line: u64,
        intake: &mut Intake,
    ) -> Result<()> {
        let chosen = intake
            .options
            .id
            .as_deref()
            .filter(|key| object.contains_key(*key) && intake.options.nodes.is_none());
        chosen.inspect(|_| intake.notes.apply(&["--id"]));
        let found = self.id_key.clone().filter(|key| object.contains_key(key));
        let id_key =
            chosen.or(found.as_deref()).or(ID_KEYS.into_iter().find(|key| object.contains_key(*key)));
        let is_nested = |children: &Json| {
            children
                .as_array()
                .is_some_and(|children| children.iter().all(Json::is_object) && !children.is_empty())
        };
        let children =
            object.get("children").is_some_and(is_nested).then(|| object.shift_remove("children")).flatten();
        let imports =
            object.get("imports").is_some_and(Json::is_array).then(|| object.shift_remove("imports"));
        let vertex = if let Some(key) = id_key {
            self.has_ids = true;
            let id = object.shift_remove(key).as_ref().and_then(id_text);
            intake.declare(&id.ok_or_else(|| fault(line, "a node's id is null"))?, line)?
        } else {
            let name = ["name", "label"]
                .into_iter()
                .find_map(|key| id_text(object.get(key)?).filter(|name| !name.is_empty()));
            let index = self.vertex_of_index.len();
            let mut id = name.unwrap_or_else(|| index.to_string());
            // Links that hold indices can tell two vertices of one name apart.
            while imports.is_none() && intake.graph.ids().find(&id).is_some() {
                intake.notes.tally(line, "a node's name is repeated; its id is the name and its index");
                id = format!("{id} ({index})");
            }
            object.retain(|key, value| key != "name" || *value != *id);
            intake.declare(&id, line)?
        };
        self.vertex_of_index.push(vertex);
        if let Some(Json::Array(imports)) = imports.flatten() {
            (self.has_imports, self.has_text_ends, self.usually_directed) = (true, true, true);
            let source = intake.graph.ids().get(vertex).to_owned();
            for target in &imports {
                let target = id_text(target).ok_or_else(|| fault(line, "an import is null"))?;
                self.references.row([&source, &target], true, line, intake)?;
            }
        }
        attributes(object).for_each(|(name, value)| intake.vertex_columns.push(vertex, &name, value));
        if let Some(parent) = parent {
            intake.groups.nest(Member::Vertex(vertex), Member::Vertex(parent));
            intake.vertex_columns.push(vertex, "parent", intake.graph.ids().get(parent).into());
        }
        let Some(Json::Array(children)) = children else { return Ok(()) };
        for child in children {
            let Json::Object(child) = child else { continue };
            self.vertex(child, Some(vertex), line, intake)?;
        }
        Ok(())
    }

    fn edge(&mut self, mut object: Object, keys: [String; 2], line: u64, intake: &mut Intake) -> Result<()> {
        let [source, target] = keys.map(|key| {
            let mut end = object.shift_remove(&key)?;
            // A running d3 simulation replaces each end by the node itself.
            if let Some(node) = end.as_object_mut() {
                end = ["id", "index", "name"].into_iter().find_map(|key| node.shift_remove(key))?;
            }
            self.has_text_ends |= !end.is_number();
            id_text(&end).filter(|id| id != "NaN" || intake.graph.ids().find(id).is_some())
        });
        let (Some(source), Some(target)) = (&source, &target) else {
            intake.notes.tally(line, "an edge's source or target is null, so it was skipped");
            return source.or(target).map_or(Ok(()), |id| self.references.mention(&id, line));
        };
        let mut flag = |key| object.get(key)?.as_bool().inspect(|_| drop(object.shift_remove(key)));
        let directed = flag("undirected").map(|undirected| !undirected).or_else(|| flag("directed"));
        self.usually_directed |= directed.is_some();
        let row = self.references.row([source, target], directed.unwrap_or(true), line, intake)?;
        attributes(object).for_each(|(name, value)| intake.edge_columns.push(row, &name, value));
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

fn usual_end_keys(object: &Object, options: &ReadOptions) -> Option<[String; 2]> {
    let chosen = [&options.source, &options.target];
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
pub(super) fn id_text(value: &Json) -> Option<String> {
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
fn split_dotted_names(intake: &mut Intake) {
    for vertex in 0..intake.graph.ids().len() as u32 {
        if let Some((package, name)) = intake.graph.ids().get(vertex).rsplit_once('.') {
            intake.vertex_columns.push(vertex, "label", Value::Text(name.into()));
            intake.vertex_columns.push(vertex, "package", Value::Text(package.into()));
        }
    }
}
