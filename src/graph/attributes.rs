//! Attribute columns. They are sparse, so a file with a new key on every row stays linear.

use std::borrow::Cow;
use std::fmt;

use hashbrown::HashMap;

use super::NONE;

/// The value of an attribute.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// True or false.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Float(f64),
    /// Text.
    Text(Box<str>),
    /// A list or an object, as JSON text.
    Json(Box<str>),
}

impl Value {
    pub(crate) fn text(&self) -> Cow<'_, str> {
        if let Self::Text(text) | Self::Json(text) = self {
            Cow::Borrowed(text)
        } else {
            self.to_string().into()
        }
    }

    /// The value as a finite number, if it is one.
    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Float(number) => number.is_finite().then_some(number),
            _ => None,
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(out),
            Self::Integer(value) => value.fmt(out),
            Self::Float(value) => value.fmt(out),
            Self::Text(text) | Self::Json(text) => text.fmt(out),
        }
    }
}

/// One attribute's values, sorted by row (a vertex or an edge) once the graph is built.
#[derive(Clone, Debug, Default)]
pub(crate) struct Column(Vec<(u32, Value)>);

impl Column {
    pub fn get(&self, row: u32) -> Option<&Value> {
        match self.0.get(row as usize) {
            Some((dense, value)) if *dense == row => Some(value),
            _ => {
                let found = self.0.binary_search_by_key(&row, |entry| entry.0);
                found.ok().map(|index| &self.0[index].1)
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &Value)> {
        self.0.iter().map(|(row, value)| (*row, value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.0.iter_mut().map(|(_, value)| value)
    }

    /// Makes the last value in a row the one that wins.
    pub fn reverse(&mut self) {
        self.0.reverse();
    }

    pub fn retain(&mut self, keep: impl Fn(&Value) -> bool) {
        self.0.retain(|(_, value)| keep(value));
    }

    pub fn push(&mut self, row: u32, value: Value) {
        self.0.push((row, value));
    }

    /// Moves each value to `new_row`, dropping those sent to [`NONE`]. The first value in a row wins.
    pub fn renumber(&mut self, new_row: impl Fn(u32) -> u32) {
        self.0.retain_mut(|(row, _)| {
            *row = new_row(*row);
            *row != NONE
        });
        if !self.0.is_sorted_by_key(|entry| entry.0) {
            self.0.sort_by_key(|entry| entry.0);
        }
        self.0.dedup_by_key(|entry| entry.0);
        self.0.shrink_to_fit();
    }
}

impl FromIterator<(u32, Value)> for Column {
    fn from_iter<I: IntoIterator<Item = (u32, Value)>>(cells: I) -> Self {
        Self(cells.into_iter().collect())
    }
}

impl IntoIterator for Column {
    type Item = (u32, Value);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// Named columns, in the order they first appeared.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    columns: Vec<(String, Column)>,
    index_of_name: HashMap<String, usize>,
}

impl Attributes {
    pub fn column(&self, name: &str) -> Option<&Column> {
        Some(&self.columns[*self.index_of_name.get(name)?].1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Column)> {
        self.columns.iter().map(|(name, column)| (name.as_str(), column))
    }

    pub fn columns_mut(&mut self) -> impl Iterator<Item = (&str, &mut Column)> {
        self.columns.iter_mut().map(|(name, column)| (name.as_str(), column))
    }

    pub fn push(&mut self, row: u32, name: &str, value: Value) {
        self.column_mut(name).push(row, value);
    }

    /// Adds values after those that the column of this name already has.
    pub fn append(&mut self, name: &str, mut values: Column) {
        match self.column_mut(name) {
            column if column.0.is_empty() => *column = values,
            column => column.0.append(&mut values.0),
        }
    }

    /// Empties a column, which [`Self::renumber`] then removes.
    pub fn take(&mut self, name: &str) -> Column {
        std::mem::take(self.column_mut(name))
    }

    /// [`Column::renumber`] for each column. Those left with no values are removed.
    pub fn renumber(&mut self, new_row: impl Fn(u32) -> u32) {
        for (name, mut column) in std::mem::take(self) {
            column.renumber(&new_row);
            if !column.0.is_empty() {
                self.append(&name, column);
            }
        }
    }

    fn column_mut(&mut self, name: &str) -> &mut Column {
        let index = *self.index_of_name.entry_ref(name).or_insert_with(|| {
            self.columns.push((name.to_owned(), Column::default()));
            self.columns.len() - 1
        });
        &mut self.columns[index].1
    }
}

impl IntoIterator for Attributes {
    type Item = (String, Column);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.columns.into_iter()
    }
}
