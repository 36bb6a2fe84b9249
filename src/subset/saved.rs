//! Filters as a saved view holds them: one of each kind under its own key, and any others under `more`.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Filter, Interval, Subject};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SavedFilters {
    bundle_size: Interval,
    weight: Interval,
    stretch: Interval,
    degree: Interval,
    component: Interval,
    attribute: Option<SavedAttribute>,
    /// The number of the one community to show.
    community: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    more: Vec<Filter>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SavedAttribute {
    name: String,
    of_edges: bool,
    /// All are kept when this is empty.
    values: Vec<String>,
    range: Interval,
}

impl SavedFilters {
    fn ranges(&mut self) -> [(Subject, &mut Interval); 5] {
        [
            (Subject::BundleSize, &mut self.bundle_size),
            (Subject::Weight, &mut self.weight),
            (Subject::Stretch, &mut self.stretch),
            (Subject::Degree, &mut self.degree),
            (Subject::Component, &mut self.component),
        ]
    }

    /// Returns false if the filter has no key of its own, or that is taken.
    fn place(&mut self, Filter { subject, range, values, against }: Filter) -> bool {
        let of_edges = matches!(subject, Subject::EdgeAttribute(_));
        match (subject, values) {
            _ if against.is_some() => false,
            (Subject::VertexAttribute(name) | Subject::EdgeAttribute(name), values)
                if self.attribute.is_none() && values != Some(Vec::new()) =>
            {
                self.attribute =
                    Some(SavedAttribute { name, of_edges, values: values.unwrap_or_default(), range });
                true
            }
            (subject, None) => {
                let is_free =
                    |(own, held): &(Subject, &mut Interval)| *own == subject && **held == Interval::default();
                self.ranges().into_iter().find(is_free).map(|(_, held)| *held = range).is_some()
            }
            (Subject::Community, Some(values))
                if self.community.is_none() && range == Interval::default() =>
            {
                self.community =
                    values.first().filter(|_| values.len() == 1).and_then(|only| only.parse().ok());
                self.community.is_some()
            }
            _ => false,
        }
    }
}

pub(crate) fn serialize<S: Serializer>(filters: &[Filter], out: S) -> Result<S::Ok, S::Error> {
    let mut saved = SavedFilters::default();
    let more = filters.iter().filter(|&filter| !saved.place(filter.clone())).cloned().collect();
    SavedFilters { more, ..saved }.serialize(out)
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(parser: D) -> Result<Vec<Filter>, D::Error> {
    let mut saved = SavedFilters::deserialize(parser)?;
    let mut filters =
        Vec::from(saved.ranges().map(|(subject, range)| Filter { range: *range, ..Filter::on(subject) }));
    filters.retain(|filter| !filter.is_open());
    filters.extend(saved.attribute.map(|SavedAttribute { name, of_edges, values, range }| Filter {
        subject: if of_edges { Subject::EdgeAttribute(name) } else { Subject::VertexAttribute(name) },
        values: Some(values).filter(|values| !values.is_empty()),
        range,
        against: None,
    }));
    filters.extend(saved.community.map(|community| Filter::community().one_of([community])));
    Ok([filters, saved.more].concat())
}
