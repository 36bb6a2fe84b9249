//! The value that an option was given, and the ways to read it.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use serde::de::DeserializeOwned;
use serde::de::value::{Error as SerdeError, StrDeserializer};

/// The error says what was expected.
pub(super) type Outcome<T = ()> = Result<T, String>;

#[derive(Clone, Debug)]
pub(super) struct Argument {
    /// A list's items have commas between them here.
    whole: OsString,
    items: Option<Vec<String>>,
}

impl Argument {
    pub fn one(value: &OsStr) -> Self {
        Self { whole: value.to_owned(), items: None }
    }

    pub fn list(items: Vec<String>) -> Self {
        Self { whole: items.join(",").into(), items: Some(items) }
    }

    pub fn text(&self) -> Cow<'_, str> {
        self.whole.to_string_lossy()
    }

    pub fn name(&self) -> Outcome<String> {
        self.whole.to_str().map(str::to_owned).ok_or_else(|| "it is not valid UTF-8".into())
    }

    pub fn path(&self) -> Outcome<PathBuf> {
        Ok(self.whole.clone().into())
    }

    pub fn parsed<T: FromStr<Err: Display>>(&self) -> Outcome<T> {
        self.text().parse().map_err(|cause: T::Err| cause.to_string())
    }

    pub fn number<T: FromStr>(&self) -> Outcome<T> {
        self.text().parse().map_err(|_| "expected a number".into())
    }

    pub fn count<T: FromStr>(&self) -> Outcome<T> {
        self.text().parse().map_err(|_| "expected a whole number from 0".into())
    }

    pub fn within<T: FromStr + PartialOrd + Display>(&self, range: RangeInclusive<T>) -> Outcome<T> {
        within(&self.text(), range)
    }

    pub fn switch(&self) -> Outcome<bool> {
        match self.text().to_ascii_lowercase().as_str() {
            "on" | "true" | "t" | "yes" | "y" | "1" => Ok(true),
            "off" | "false" | "f" | "no" | "n" | "0" => Ok(false),
            _ => Err("expected on or off".into()),
        }
    }

    /// A variant, by the name that saved files give it.
    pub fn variant<T: DeserializeOwned>(&self) -> Outcome<T> {
        let found = T::deserialize(StrDeserializer::<SerdeError>::new(&self.text()));
        let choices =
            |message: String| message.rsplit("`, expected").next().map(|rest| rest.replace('`', ""));
        found.map_err(|cause| format!("expected{}", choices(cause.to_string()).unwrap_or_default()))
    }

    pub fn among<T: Copy>(&self, choices: &[(&str, T)]) -> Outcome<T> {
        let found = choices.iter().find(|choice| choice.0 == self.text()).map(|choice| choice.1);
        let names = || Vec::from_iter(choices.iter().map(|choice| choice.0)).join(", ");
        found.ok_or_else(|| format!("expected one of {}", names()))
    }

    /// A list's items, or what `split` finds in one text.
    pub fn items(&self, split: impl FnOnce(&str) -> Vec<String>) -> Vec<String> {
        self.items.clone().unwrap_or_else(|| split(&self.text()))
    }

    /// A list of two, or one text with one of the `separators` in it.
    pub fn pair(&self, separators: &[&str]) -> Option<[String; 2]> {
        let split = |text: &str| {
            let separator = separators.iter().find(|&separator| text.contains(separator));
            separator
                .iter()
                .flat_map(|&separator| text.split(separator))
                .map(|item| item.trim().into())
                .collect()
        };
        self.items(split).try_into().ok().filter(|pair: &[String; 2]| !pair.contains(&String::new()))
    }
}

pub(super) fn within<T: FromStr + PartialOrd + Display>(text: &str, range: RangeInclusive<T>) -> Outcome<T> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
}

/// Stores a value that was read, in a field of its type or an `Option` of it.
pub(super) fn put<T>(field: &mut impl From<T>, value: Outcome<T>) -> Outcome {
    *field = value?.into();
    Ok(())
}
