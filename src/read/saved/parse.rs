//! Walks a saved file's JSON one record at a time.

use std::fmt;
use std::io::{BufRead, BufReader};

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value as Json;

use super::record::Record;
use super::restore::Restorer;
use super::{Header, NEWEST_VERSION, Saved};
use crate::{Error, Graph, Progress, Result};

pub(super) fn file(text: impl BufRead, name: &str, progress: &Progress) -> Result<(Graph, Option<Saved>)> {
    let refuse = |line, cause| Error::Input { file: name.to_owned(), line, cause };
    let damaged = |line, cause: &str| refuse(line, format!("this saved file is damaged: {cause}"));
    // The parser takes a byte at a time, which is quick only from this very type.
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(text));
    let mut newer_version = None;
    let restorer = parser.deserialize_map(File { progress, newer_version: &mut newer_version });
    let restorer = restorer.and_then(|restorer| parser.end().map(|()| restorer));
    progress.advance(0)?;
    if let Some(version) = newer_version {
        let cause = format!(
            "saved by a newer lsqt, in version {version} of the format; this one reads up to version \
             {NEWEST_VERSION}, so upgrade to open it"
        );
        return Err(refuse(None, cause));
    }
    let restorer = restorer.map_err(|error| {
        let line = Some(error.line() as u64).filter(|&line| line > 0);
        if error.is_io() {
            std::io::Error::from(error).downcast().unwrap_or_else(|cause| Error::io(name, cause))
        } else if error.is_eof() {
            damaged(line, "it ends too soon")
        } else {
            let message = error.to_string();
            damaged(line, message.rsplit_once(" at line ").map_or(&message, |(cause, _)| cause))
        }
    })?;
    restorer.finish().map_err(|cause| damaged(None, &cause))
}

/// The top-level object.
struct File<'a> {
    progress: &'a Progress,
    newer_version: &'a mut Option<u64>,
}

impl<'de> Visitor<'de> for File<'_> {
    type Value = Restorer;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Restorer, A::Error> {
        let header = members.next_entry::<String, Json>()?.filter(|(key, _)| key == "lsqt");
        let (_, header) = header.ok_or_else(|| de::Error::custom("it does not begin with \"lsqt\""))?;
        // A later version may have changed anything else, so the version is judged alone.
        let version = header["version"].as_u64();
        if !version.is_some_and(|version| (1..=NEWEST_VERSION).contains(&version)) {
            *self.newer_version = version.filter(|&version| version > NEWEST_VERSION);
            return Err(de::Error::custom(format!("its version is {}, not 1 or 2", header["version"])));
        }
        let header = Header::deserialize(header).map_err(de::Error::custom)?;
        let lists_routes = header.lists_routes();
        let mut restorer = Restorer::new(header);

        let mut required = ["nodes", "edges"].into_iter();
        while let Some(key) = members.next_key::<String>()? {
            let (restore, derived_keys): (Restore, &[&str]) = match key.as_str() {
                "nodes" | "edges" if required.next() != Some(&key) => {
                    return Err(de::Error::custom("\"nodes\" must come once, and then \"edges\""));
                }
                "nodes" => (Restorer::vertex, &[]),
                "junctions" if lists_routes => (Restorer::junction, &[]),
                "edges" if lists_routes => (Restorer::edge, &["backbone", "stretch", "bundle_size"]),
                "edges" => (Restorer::edge, &["backbone", "stretch", "bundle_size", "path"]),
                "rows" => (Restorer::row, &[]),
                "directed" => {
                    restorer.directed = members.next_value()?;
                    continue;
                }
                _ => {
                    members.next_value::<IgnoredAny>()?;
                    continue;
                }
            };
            members.next_value_seed(SavedList {
                restorer: &mut restorer,
                restore,
                derived_keys,
                progress: self.progress,
            })?;
        }
        required.next().map_or(Ok(restorer), |missing| Err(de::Error::missing_field(missing)))
    }
}

type Restore = fn(&mut Restorer, &mut Record) -> Result<(), String>;

/// The list of vertices, of junctions, of edges or of rows.
struct SavedList<'a> {
    restorer: &'a mut Restorer,
    restore: Restore,
    /// The keys that follow from the backbone.
    derived_keys: &'static [&'static str],
    progress: &'a Progress,
}

impl<'de> DeserializeSeed<'de> for SavedList<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for SavedList<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list of objects")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(SavedItem(&mut self))?.is_some() {
            self.progress.advance(0).map_err(de::Error::custom)?;
        }
        Ok(())
    }
}

/// One record. It is restored before the parser moves on, so that an error names its line.
struct SavedItem<'a, 'b>(&'a mut SavedList<'b>);

impl<'de> DeserializeSeed<'de> for SavedItem<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for SavedItem<'_, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let mut record = Record::default();
        while let Some(key) = members.next_key::<String>()? {
            if self.0.derived_keys.contains(&key.as_str()) {
                members.next_value::<IgnoredAny>()?;
            } else {
                record.0.push((key, members.next_value()?));
            }
        }
        (self.0.restore)(self.0.restorer, &mut record).map_err(de::Error::custom)
    }
}
