//! Turns the values of vertices or edges into colours, and the key that explains them.

use std::cmp::{Ordering, Reverse};

use hashbrown::HashMap;

use super::colour::{ThemeColours, along};
use super::palette::{Scheme, same_value};
use super::{Colour, ColourScale, Palette};
use crate::graph::time::Clock;
use crate::graph::{Attributes, Column};
use crate::{Error, Result, Value};

/// This many of a theme's categories stay distinct under colour blindness, so they are used first.
pub(super) const SAFE_COLOURS: usize = 8;
/// The most categories that get a colour of their own, whoever chooses the colours.
const MOST_CATEGORIES: usize = 64;
/// Ends the key's entry for the values that have no colour.
pub(super) const RARER: &str = "rarer values";
/// A whole number under a name that ends in one of these is a code, however many there are.
const CODE_WORDS: [&str; 13] = [
    "class",
    "cluster",
    "community",
    "group",
    "module",
    "partition",
    "component",
    "category",
    "type",
    "kind",
    "code",
    "department",
    "id",
];
/// One under a name that ends in one of these is a quantity, however few.
const QUANTITY_WORDS: [&str; 10] =
    ["count", "degree", "weight", "size", "score", "age", "length", "distance", "rank", "strength"];

#[derive(Debug)]
pub(super) struct Colouring {
    /// For each vertex, edge or row. They do not depend on what is shown.
    pub colours: Vec<Colour>,
    /// It tells only of what is shown.
    pub key: Key,
    /// Every category that has a colour.
    pub values: Vec<String>,
}

impl Colouring {
    pub fn unexplained(colours: Vec<Colour>) -> Self {
        Self { colours, key: Key::None, values: Vec::new() }
    }
}

/// What the legend says of colours.
#[derive(Debug, PartialEq)]
pub(super) enum Key {
    None,
    Categories {
        title: String,
        entries: Vec<(String, Colour)>,
    },
    /// Communities, or the groups of a hierarchy.
    Groups {
        entries: Vec<(String, Colour)>,
    },
    /// `missing` is the colour of rows with no value, if there are any.
    Ramp {
        title: String,
        low: f64,
        high: f64,
        /// How the two are written, if they are times.
        clock: Option<Clock>,
        stops: Vec<Colour>,
        missing: Option<Colour>,
    },
}

/// The settings that decide how values become colours.
#[derive(Clone, Copy)]
pub(super) struct Colourer<'a> {
    pub theme: &'static ThemeColours,
    pub palette: Option<&'a Palette>,
    pub scale: ColourScale,
    pub is_shown: &'a dyn Fn(u32) -> bool,
}

/// A value, and the rows that have it.
type ValueGroup = (String, Vec<u32>);

impl Colourer<'_> {
    /// Colours for categories that come in an order of their own, such as by size. They may run out.
    pub fn in_order(&self, names: &[String]) -> Vec<Colour> {
        let listed = self.palette.and_then(|palette| palette.in_order(names.len()));
        let colour = |(name, colour): (&String, Colour)| self.fixed(name).unwrap_or(colour);
        listed.unwrap_or_else(|| names.iter().zip(self.theme.categories).map(colour).collect())
    }

    /// Categories or a ramp, as the scale says or the values suggest.
    pub fn by_attribute(&self, name: &str, column: &Column, count: usize) -> Result<Colouring> {
        let numbers = || (0..count as u32).map(|row| column.get(row)?.number()).collect::<Vec<_>>();
        if matches!(self.scale, ColourScale::Linear | ColourScale::Log | ColourScale::Diverging) {
            return self.ramp(name, &numbers());
        }
        let is_number = |value: &Value| matches!(value, Value::Integer(_) | Value::Float(_));
        if column.iter().all(|(_, value)| is_number(value)) {
            let numbers = numbers();
            if !self.are_categories(name, &numbers) {
                return self.ramp(name, &numbers);
            }
        }
        let date = |value: &Value| {
            let is_iso = matches!(value, Value::Text(text) if text.as_bytes().get(4) == Some(&b'-') && text.len() >= 10);
            is_iso.then(|| Clock::Moment.read(value, true))?
        };
        if self.scale == ColourScale::Auto && column.iter().all(|(_, value)| date(value).is_some()) {
            return self.by_time(
                name,
                &Vec::from_iter((0..count as u32).map(|row| date(column.get(row)?))),
                Clock::Moment,
            );
        }
        Ok(self.categories(name, column.iter().map(|(row, value)| (row, value.to_string())), count))
    }

    /// An even ramp with times at its ends, unless the scale or the palette asks for categories.
    pub fn by_time(&self, name: &str, times: &[Option<f64>], clock: Clock) -> Result<Colouring> {
        let is_by_value = matches!(self.palette, Some(Palette { scheme: Scheme::ByValue(_), .. }));
        if self.asks_for_categories(times).unwrap_or(is_by_value || self.scale == ColourScale::Frequency) {
            let texts = (0..).zip(times).filter_map(|(row, &time)| Some((row, clock.text(time?))));
            return Ok(self.categories(name, texts, times.len()));
        }
        let mut colouring = Self { scale: ColourScale::Linear, ..*self }.ramp(name, times)?;
        if let Key::Ramp { clock: own, .. } = &mut colouring.key {
            *own = Some(clock);
        }
        Ok(colouring)
    }

    /// A ramp, unless the scale or the palette asks for categories.
    pub fn by_quantity(&self, name: &str, values: &[Option<f64>]) -> Result<Colouring> {
        if self.asks_for_categories(values) != Some(true) {
            return self.ramp(name, values);
        }
        let texts = (0..).zip(values).filter_map(|(row, &value)| Some((row, value?.to_string())));
        Ok(self.categories(name, texts, values.len()))
    }

    /// The commonest values get a colour each, and the rest grey.
    pub fn categories(
        &self,
        name: &str,
        values: impl Iterator<Item = (u32, String)>,
        count: usize,
    ) -> Colouring {
        let mut tally = HashMap::<String, Vec<u32>>::new();
        values.for_each(|(row, value)| tally.entry(value).or_default().push(row));
        let mut groups = Vec::from_iter(tally);
        groups.sort_unstable_by(|a, b| (Reverse(a.1.len()), &a.0).cmp(&(Reverse(b.1.len()), &b.0)));
        let shown_in = |rows: &[u32]| rows.iter().filter(|&&row| (self.is_shown)(row)).count();
        let shown = Vec::from_iter(groups.iter().map(|group| shown_in(&group.1)).filter(|&count| count > 0));
        let have_values =
            shown.iter().sum::<usize>() == (0..count as u32).filter(|&row| (self.is_shown)(row)).count();

        let mut colours = vec![self.theme.neutral; count];
        let mut paint = |rows: &[u32], colour| rows.iter().for_each(|&row| colours[row as usize] = colour);
        let written = |group: &ValueGroup| group.0.starts_with('#') && group.0.parse::<Colour>().is_ok();
        if self.palette.is_none() && groups.iter().all(written) {
            groups
                .iter()
                .for_each(|(value, rows)| paint(rows, self.own(value).unwrap_or(self.theme.neutral)));
            return Colouring::unexplained(colours);
        }
        let (mut entries, mut values) = (Vec::new(), Vec::new());
        for ((value, rows), colour) in self.choose(groups) {
            paint(&rows, colour);
            entries.extend((shown_in(&rows) > 0).then(|| (value.clone(), colour)));
            values.push(value);
        }
        match shown.len() - entries.len() {
            0 if have_values => {}
            0 => entries.push(("no value".into(), self.theme.neutral)),
            others => entries.push((format!("{} {RARER}", super::grouped(others)), self.theme.neutral)),
        }
        let key =
            if entries.is_empty() { Key::None } else { Key::Categories { title: name.to_owned(), entries } };
        Colouring { colours, key, values }
    }

    /// Gives colours to as many as can have one of `groups`, which come commonest first.
    fn choose(&self, mut groups: Vec<ValueGroup>) -> Vec<(ValueGroup, Colour)> {
        let by_value = |a: &ValueGroup, b: &ValueGroup| natural_order(&a.0, &b.0);
        let listed = self.palette.and_then(|palette| palette.in_order(groups.len().min(MOST_CATEGORIES)));
        if listed.is_some() || self.scale == ColourScale::Frequency {
            let names = groups.iter().take(MOST_CATEGORIES).map(|group| group.0.clone());
            let colours = self.in_order(&Vec::from_iter(names));
            groups.truncate(colours.len());
            if self.scale != ColourScale::Frequency {
                groups.sort_by(by_value);
            }
            return groups.into_iter().zip(colours).collect();
        }
        // One "orange" among fruits is no colour; among "turquoise" and "brown" it is.
        let are_colours =
            groups.iter().filter(|group| self.own(&group.0).is_some()).count() * 2 > groups.len();
        let (mut chosen, mut rest) = (Vec::new(), Vec::new());
        for group in groups {
            match self.fixed(&group.0).or_else(|| self.own(&group.0).filter(|_| are_colours)) {
                Some(colour) if chosen.len() < MOST_CATEGORIES => chosen.push((group, colour)),
                _ => rest.push(group),
            }
        }
        let mut free = self.theme.categories.map(|colour| {
            Some(colour).filter(|colour| chosen.iter().all(|(_, taken)| taken.distance(*colour) > 0.2))
        });
        let rarer = rest.split_off(rest.len().min(free.iter().flatten().count()));
        chosen.extend(
            rarer
                .into_iter()
                .zip(self.theme.tints())
                .take(MOST_CATEGORIES.saturating_sub(chosen.len() + rest.len())),
        );
        rest.sort_by(by_value);
        // Each value first tries the colour that it alone decides, so other values seldom change it.
        let firsts = Vec::from_iter(rest.iter().map(|group| free[preferred_colour(&group.0)].take()));
        let mut spare = free.into_iter().flatten();
        let colours = firsts.into_iter().filter_map(|colour| colour.or_else(|| spare.next()));
        chosen.extend(rest.into_iter().zip(colours));
        chosen.sort_by(|a, b| by_value(&a.0, &b.0));
        chosen
    }

    fn fixed(&self, value: &str) -> Option<Colour> {
        self.palette?.colour_of(value)
    }

    /// The colour that a value spells, moved off the background if it would vanish there.
    fn own(&self, value: &str) -> Option<Colour> {
        let colour = Colour::spelt(value)?;
        let vanishes = self.scale != ColourScale::Frequency && colour.distance(self.theme.background) < 0.15;
        Some(if vanishes { colour.mix(self.theme.ink, 0.3) } else { colour })
    }

    /// `None` when the choice is left to the values.
    fn asks_for_categories(&self, numbers: &[Option<f64>]) -> Option<bool> {
        match (self.scale, self.palette.map(|palette| &palette.scheme)) {
            (ColourScale::Categories, _) => Some(true),
            (ColourScale::Linear | ColourScale::Log | ColourScale::Diverging, _) => Some(false),
            (_, Some(Scheme::Ramp(_))) => Some(false),
            (_, Some(Scheme::Set(_))) => Some(true),
            (_, Some(Scheme::ByValue(pairs))) => {
                let named =
                    |pair: &(String, _)| pair.0.parse().is_ok_and(|value| numbers.contains(&Some(value)));
                pairs.iter().any(named).then_some(true)
            }
            _ => None,
        }
    }

    /// Codes are whole numbers: a few, or a short run from 0 or 1, or any under a name that says so.
    fn are_categories(&self, name: &str, numbers: &[Option<f64>]) -> bool {
        if let Some(asked) = self.asks_for_categories(numbers) {
            return asked;
        }
        let mut distinct = Vec::new();
        for &number in numbers.iter().flatten() {
            if distinct.len() <= self.theme.categories.len() && !distinct.contains(&number) {
                distinct.push(number);
            }
        }
        if self.scale == ColourScale::Frequency || distinct.is_empty() {
            return distinct.len() <= SAFE_COLOURS;
        }
        let (name, (low, high)) = (name.to_lowercase(), range(numbers));
        let says = |words: &[&str]| {
            words.iter().any(|word| {
                // A short word must stand alone: "lipid" is no id, and "stage" no age.
                name.strip_suffix(word)
                    .is_some_and(|rest| word.len() > 3 || !rest.ends_with(char::is_alphabetic))
            })
        };
        let is_short_run = (-1.0..=1.0).contains(&low) && high <= self.theme.categories.len() as f64;
        numbers.iter().flatten().all(|number| number.fract() == 0.0)
            && (says(&CODE_WORDS)
                || !says(&QUANTITY_WORDS) && low >= -1.0 && (distinct.len() <= SAFE_COLOURS || is_short_run))
    }

    fn ramp(&self, name: &str, values: &[Option<f64>]) -> Result<Colouring> {
        let ((mut low, mut high), present) = (range(values), values.iter().flatten());
        if present.clone().next().is_none() && !values.is_empty() {
            return Err(Error::Invalid(format!("the attribute {name:?} holds no numbers to make a ramp of")));
        }
        let is_signed = low < 0.0 && high > 0.0;
        let diverges = self.scale == ColourScale::Diverging || self.scale == ColourScale::Auto && is_signed;
        if diverges {
            high = high.max(-low);
            low = -high;
        }
        let below_a_tenth = present.clone().filter(|&&value| value - low < (high - low) / 10.0).count();
        let is_log = match self.scale {
            ColourScale::Log if low < 0.0 => {
                return Err(Error::Invalid(format!(
                    "{name:?} has negative values, so its scale cannot be log"
                )));
            }
            ColourScale::Log => true,
            ColourScale::Linear => false,
            _ => low >= 0.0 && below_a_tenth * 4 > present.count() * 3,
        };
        let knee = if low > 0.0 { low } else { (high / 1000.0).min(1.0) };
        // Halves, since the difference of two finite numbers may not be finite.
        let warp = |value: f64| if is_log { ((value - low) / knee).ln_1p() } else { value / 2.0 - low / 2.0 };
        let share = |value: f64| if high > low { (warp(value) / warp(high)) as f32 } else { 0.5 };
        let own: &[Colour] = if diverges { &self.theme.diverging } else { &self.theme.sequence };
        let stops = self.palette.and_then(Palette::stops).unwrap_or(own).to_vec();
        let colour =
            |value: &Option<f64>| value.map_or(self.theme.neutral, |value| along(&stops, share(value)));
        let colours = values.iter().map(colour).collect();
        let title = if is_log { format!("{name} (log)") } else { name.to_owned() };
        let shown = Vec::from_iter(
            (0..).zip(values).filter(|(row, _)| (self.is_shown)(*row)).map(|(_, &value)| value),
        );
        let are_years = low >= 1000.0 && high < 2200.0 && name.to_lowercase().contains("year");
        let clock = are_years.then_some(Clock::Year);
        let missing = shown.contains(&None).then_some(self.theme.neutral);
        let key = match range(&shown) {
            ends if ends == range(values) => Key::Ramp { title, low, high, clock, stops, missing },
            (low, high) if low <= high => {
                let stop = |step: u8| {
                    along(&stops, share(low) + (share(high) - share(low)) * f32::from(step) / 12.0)
                };
                Key::Ramp { title, low, high, clock, stops: (0..=12).map(stop).collect(), missing }
            }
            _ => Key::None,
        };
        Ok(Colouring { colours, key, values: Vec::new() })
    }
}

/// A whole number takes the colour in its place, and text one of the safe colours, by its FNV-1a hash.
/// Figures that people have made depend on this, so it must never change.
fn preferred_colour(value: &str) -> usize {
    let hash = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    match (value.parse::<i64>(), value.parse::<bool>()) {
        (Ok(number), _) => number.rem_euclid(super::colour::CATEGORIES as i64) as usize,
        (_, Ok(truth)) => usize::from(!truth),
        // The low bits of this hash mix poorly.
        _ => (value.bytes().fold(0x811c_9dc5, hash).wrapping_mul(0x9e37_79b1) >> 29) as usize,
    }
}

/// Numbers by size, and text so that `g2` comes before `g10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    let parts = |text: &str| {
        let stem = if text.parse::<f64>().is_ok() {
            ""
        } else {
            text.trim_end_matches(|c: char| c.is_ascii_digit())
        };
        (stem.to_lowercase(), text[stem.len()..].parse().unwrap_or(f64::NEG_INFINITY))
    };
    let (first, second) = (parts(a), parts(b));
    first.0.cmp(&second.0).then(first.1.total_cmp(&second.1)).then(a.cmp(b))
}

pub(super) fn range(values: &[Option<f64>]) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
    values.iter().flatten().fold((f64::MAX, f64::MIN), widen)
}

/// The error for a name that is neither one of `attributes` nor one of `built_in`.
pub(super) fn unknown_attribute(rows: &str, name: &str, attributes: &Attributes, built_in: &str) -> Error {
    let names = Vec::from_iter(attributes.iter().map(|(name, _)| name.escape_debug().to_string()).take(20));
    let known =
        if names.is_empty() { "they have none".into() } else { format!("they have: {}", names.join(", ")) };
    Error::Invalid(format!("the {rows} have no attribute {name:?}; built in are {built_in}, and {known}"))
}

/// Names the values that the palettes fix a colour for, and that are not among those `known`.
pub(super) fn unused_values<'a>(
    palettes: impl Iterator<Item = &'a Palette>,
    known: impl Iterator<Item = &'a String>,
) -> Option<String> {
    let known = Vec::from_iter(known.map(String::as_str));
    let is_unused = |value: &&str| !known.iter().any(|known| same_value(known, value));
    let unused = Vec::from_iter(palettes.flat_map(Palette::values).filter(is_unused));
    let listed =
        |values: &[&str]| Vec::from_iter(values.iter().take(20).map(|value| format!("{value:?}"))).join(", ");
    let choices = if known.is_empty() {
        "no categories are coloured".into()
    } else {
        format!("the categories are {}", listed(&known))
    };
    (!unused.is_empty()).then(|| format!("warning: the palette names {}, but {choices}", listed(&unused)))
}
