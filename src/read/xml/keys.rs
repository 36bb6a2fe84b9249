//! Attributes that GraphML and GEXF declare in one place and refer to by id in another.

use hashbrown::HashMap;

use crate::graph::{Attributes, Column};
use crate::read::intake::Intake;
use crate::read::number::{boolean, is_missing};
use crate::{Result, Value};

#[derive(Clone)]
pub(super) struct XmlKey {
    pub name: String,
    /// The name of its type.
    pub kind: String,
    pub default: Option<String>,
}

/// The attributes of vertices, or of edges. Values wait as text, since a key may be declared last.
#[derive(Default)]
pub(super) struct Keyed {
    keys: HashMap<String, XmlKey>,
    values: Attributes,
}

impl Keyed {
    pub fn declare(&mut self, id: &str, key: XmlKey) {
        self.values.append(id, Column::default());
        self.keys.entry_ref(id).or_insert(key);
    }

    pub fn push(&mut self, row: u32, id: &str, text: &str) {
        let value = self.keys.get(id).and_then(|key| typed(text, &key.kind));
        self.values.push(row, id, value.unwrap_or_else(|| Value::Text(text.into())));
    }

    /// The columns by name and with their types, for `rows` rows, after those in `own`.
    pub fn finish(self, rows: usize, mut own: Attributes, intake: &mut Intake) -> Result<Attributes> {
        let taken: Vec<String> = own.iter().map(|(name, _)| name.to_owned()).collect();
        for (id, mut column) in self.values {
            let Some(key) = self.keys.get(&id) else {
                own.append(&id, column);
                continue;
            };
            column.renumber(|row| row);
            if let Some(default) = key.default.as_ref().filter(|default| !default.trim().is_empty()) {
                let gaps: Vec<u32> = (0..rows as u32).filter(|&row| column.get(row).is_none()).collect();
                intake.imply(gaps.len() * (1 + default.len() / 64), "copies of default values")?;
                gaps.into_iter().for_each(|row| column.push(row, Value::Text(default.as_str().into())));
            }
            for value in column.values_mut() {
                if let Value::Text(text) = value
                    && let Some(typed) = typed(text, &key.kind)
                {
                    *value = typed;
                }
            }
            let is_typed = typed("0", &key.kind).is_some();
            column.retain(|value| !matches!(value, Value::Text(text) if text.is_empty() || (is_typed && is_missing(text.trim()))));
            // What the format itself says about a label or a position comes first.
            own.append(
                &if taken.contains(&key.name) { format!("{}_", key.name) } else { key.name.clone() },
                column,
            );
        }
        Ok(own)
    }
}

fn typed(text: &str, kind: &str) -> Option<Value> {
    let text = text.trim();
    let float = || text.parse().ok().map(Value::Float);
    match kind {
        "int" | "integer" | "long" | "short" | "byte" => text.parse().ok().map(Value::Integer).or_else(float),
        "float" | "double" | "bigdecimal" => float(),
        "boolean" => boolean(text).or(["0", "1"].contains(&text).then_some(text == "1")).map(Value::Bool),
        _ => None,
    }
}
