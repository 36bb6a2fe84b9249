//! One record of a saved file. Errors are causes; the parser adds file and line.

use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::attribute_of_key;
use crate::Value;
use crate::graph::{Attributes, Column};

/// The members of one node's or edge's object.
#[derive(Default)]
pub(super) struct Record(pub Vec<(String, Json)>);

impl Record {
    /// Removes a member. Null counts as absent.
    pub fn take<T: DeserializeOwned>(&mut self, key: &str) -> Result<Option<T>, String> {
        let Some(place) = self.0.iter().position(|(other, _)| other == key) else { return Ok(None) };
        serde_json::from_value(self.0.remove(place).1).map_err(|cause| format!("\"{key}\": {cause}"))
    }

    pub fn require(&mut self, key: &str) -> Result<String, String> {
        self.take(key)?.ok_or_else(|| format!("\"{key}\" is missing"))
    }

    /// Removes a number, which is a string if it is not finite.
    pub fn take_number(&mut self, key: &str) -> Result<Option<f64>, String> {
        let Some(value) = self.take::<Json>(key)? else { return Ok(None) };
        let number = value.as_f64().or_else(|| non_finite(&value));
        number.map(Some).ok_or_else(|| format!("\"{key}\" is not a number"))
    }

    /// Moves whatever members are left into a row of `attributes`.
    pub fn drain(&mut self, attributes: &mut Attributes, row: u32, reserved: &[&str]) -> Result<(), String> {
        let mut numbers_as_text: Vec<String> = self.take("non_finite")?.unwrap_or_default();
        numbers_as_text.sort_unstable();
        for (key, json) in self.0.drain(..) {
            let number = numbers_as_text.binary_search(&key).ok().and_then(|_| non_finite(&json));
            let number = number.map(Value::Float).or_else(|| json.as_i64().map(Value::Integer));
            let value = number.or_else(|| json.as_f64().map(Value::Float)).unwrap_or_else(|| match json {
                Json::Bool(value) => Value::Bool(value),
                Json::String(text) => Value::Text(text.into()),
                other => Value::Json(other.to_string().into()),
            });
            attributes.push(row, attribute_of_key(&key, reserved), value);
        }
        Ok(())
    }
}

fn non_finite(value: &Json) -> Option<f64> {
    value.as_str()?.parse().ok().filter(|number: &f64| !number.is_finite())
}

/// Empty columns, so that the attributes keep the header's order.
pub(super) fn declared(keys: &[String], reserved: &[&str]) -> Attributes {
    let mut attributes = Attributes::default();
    for key in keys {
        attributes.append(attribute_of_key(key, reserved), Column::default());
    }
    attributes
}
