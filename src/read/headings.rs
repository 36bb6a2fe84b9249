//! What the names of columns say about them.

use crate::graph::Attributes;

/// The types that databases and data frames write after a column's name or below it, less their sizes.
const TYPES: &str = "int uint integer bigint long float double decimal number numeric real boolean bool byte short \
    char varchar string str text date datetime timestamp uuid cat i u f";

/// How far across its ends may be named.
pub(super) const HEADER_COLUMNS: usize = 200;
const SOURCES: &str = "source src from origin orig sender quelle von origen fuente origem origine bron";
const TARGETS: &str =
    "target tgt trg dst dest destination to sink receiver recipient ziel nach destino cible doel";
/// Words that belong together, and so come before any other two of those above.
const PAIRS: [[&str; 2]; 4] =
    [["source", "target"], ["from", "to"], ["src", "dst"], ["origin", "destination"]];
/// Words that mean the ends only when nothing better does.
const LESSER_PAIRS: [[&str; 2]; 18] = [
    ["start", "end"],
    ["out", "in"],
    ["outv", "inv"],
    ["parent", "child"],
    ["tail", "head"],
    ["subject", "object"],
    ["caller", "callee"],
    ["citing", "cited"],
    ["follower", "followee"],
    ["follower", "followed"],
    ["follower", "following"],
    ["ego", "alter"],
    ["exporter", "importer"],
    ["predecessor", "successor"],
    ["bait", "prey"],
    ["pre", "post"],
    ["regulator", "target"],
    ["tf", "target"],
];
const AFFIXES: [&str; 6] = ["id", "node", "vertex", "name", "key", "index"];
/// Words that head columns and are seldom ids.
pub(super) const COLUMN_WORDS: &str = "id node vertex name label key user person people friend author coauthor actor \
    movie film character hero comic gene protein drug disease package dependency depends module item product \
    customer company employee manager student course city country airport word paper page group member tag \
    weight type relation relationship interaction value count kind category first second left right \
    parent child manager boss hashtag topic";
/// What a pair such as `date_from` and `date_to` is about, when it is not about ends.
const RANGE_WORDS: [&str; 6] = ["date", "time", "year", "valid", "period", "age"];

/// How surely two names mean the ends of an edge, surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// `Source` and `Target`, or `FromNodeId` and `ToNodeId`.
    Plain,
    /// `node1` and `node2`, or `Gene A` and `Gene B`.
    Numbered,
    /// `origin_city` and `destination_city`, or `parent` and `child`.
    Suggestive,
}

#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub columns: [usize; 2],
    pub evidence: Evidence,
}

/// The two columns whose names best suit the ends of edges.
pub(super) fn named_ends(names: &[&str]) -> Option<Ends> {
    if !names.iter().any(|name| name.contains(char::is_alphabetic)) {
        return None;
    }
    let simple: Vec<String> = names.iter().take(HEADER_COLUMNS).map(|name| simplified(name)).collect();
    let bare: Vec<&str> = simple.iter().map(|name| without_affixes(name)).collect();
    let plain = |words: &str| {
        let exact = simple.iter().position(|name| is_among(name, words));
        exact.or_else(|| bare.iter().position(|name| is_among(name, words)))
    };
    let numbered = || {
        simple.iter().enumerate().find_map(|(first, name)| {
            let (stem, second) = counterpart(name)?;
            let second = simple.iter().position(|other| *other == second)?;
            (first.min(second) < 2 || AFFIXES.contains(&stem) || is_among(stem, COLUMN_WORDS))
                .then_some([first, second])
        })
    };
    let lettered = || {
        let place = |word| simple.iter().take(4).position(|name| name == word);
        [["u", "v"], ["i", "j"], ["row", "col"]]
            .into_iter()
            .find_map(|[source, target]| Some([place(source)?, place(target)?]))
    };
    let qualified = || {
        let sources = names
            .iter()
            .zip(0..HEADER_COLUMNS)
            .filter_map(|(name, at)| Some((qualifier(name, SOURCES)?, at)));
        sources.into_iter().find_map(|(about, source)| {
            let target = names
                .iter()
                .take(HEADER_COLUMNS)
                .position(|name| qualifier(name, TARGETS).as_ref() == Some(&about))?;
            (!RANGE_WORDS.contains(&about.as_str()) && source != target).then_some([source, target])
        })
    };
    let matched = PAIRS.iter().find_map(|&[source, target]| Some([plain(source)?, plain(target)?]));
    let lesser = || {
        let place = |word| bare.iter().position(|name| *name == word);
        let pairs =
            LESSER_PAIRS.iter().filter_map(|&[source, target]| Some([place(source)?, place(target)?]));
        pairs.into_iter().find(|columns| columns[0].min(columns[1]) < 2)
    };
    let with = |evidence| move |columns| Ends { columns, evidence };
    (matched.or_else(|| Some([plain(SOURCES)?, plain(TARGETS)?])).map(with(Evidence::Plain)))
        .or_else(|| lettered().or_else(numbered).map(with(Evidence::Numbered)))
        .or_else(|| qualified().or_else(lesser).map(with(Evidence::Suggestive)))
}

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|known| known == word)
}

pub(super) fn without_affixes(mut name: &str) -> &str {
    let strip = |name: &'_ str, affix: &str| {
        let rest = name.strip_suffix(affix).map(|rest| 0..rest.len());
        rest.or_else(|| name.starts_with(affix).then_some(affix.len()..name.len()))
            .filter(|rest| !rest.is_empty())
    };
    while let Some(rest) = AFFIXES.iter().find_map(|affix| strip(name, affix)) {
        name = &name[rest];
    }
    name
}

/// For `gene1` or `gene1id`, the stem `gene` and the name of the other end.
fn counterpart(name: &str) -> Option<(&str, String)> {
    let core = ["id", "name"].into_iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name);
    [("0", "1"), ("1", "2"), ("a", "b"), ("one", "two"), ("i", "j"), ("u", "v")].into_iter().find_map(
        |(first, second)| {
            let stem = core.strip_suffix(first).filter(|stem| stem.ends_with(char::is_alphabetic))?;
            Some((stem, format!("{stem}{second}{}", &name[core.len()..])))
        },
    )
}

/// For `Origin Airport` or `fromUser`, what is left without the word from `marks`.
fn qualifier(name: &str, marks: &str) -> Option<String> {
    match &words_of(name)[..] {
        [mark, rest @ ..] | [rest @ .., mark] if !rest.is_empty() && is_among(mark, marks) => {
            Some(rest.concat())
        }
        _ => None,
    }
}

/// The words of `startTime`, `start_time` or `START TIME`, in lower case.
pub(super) fn words_of(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for mark in name.chars().take(200) {
        spaced.extend((mark.is_uppercase() && last.is_lowercase()).then_some(' '));
        spaced.push(if mark.is_alphanumeric() { mark } else { ' ' });
        last = mark;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// Whether text names a type, as `Double`, `int64` and `decimal(10,2)` do.
pub(super) fn is_type(text: &str) -> bool {
    let name =
        text.trim_start_matches('<').split(|mark: char| !mark.is_alphabetic()).next().unwrap_or_default();
    is_among(&name.to_lowercase(), TYPES)
        && (name.len() > 1 || matches!(&text[1..], "8" | "16" | "32" | "64"))
}

/// A name without its case, spaces, punctuation and type.
pub(super) fn simplified(name: &str) -> String {
    if let Some((_, end)) =
        [(":START_ID", "source"), (":END_ID", "target")].into_iter().find(|mark| name.contains(mark.0))
    {
        return end.into();
    }
    let typed = name.split_once([':', '(']).filter(|(name, kind)| !name.is_empty() && is_type(kind.trim()));
    let letters = typed.map_or(name, |(name, _)| name).chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// The column that has the earliest of some simplified names.
pub(super) fn find(columns: &Attributes, wanted: &[&str]) -> Option<String> {
    let rank = |name: &str| {
        let simple = simplified(name);
        // A trailing underscore marks a name that was changed so as not to have its usual meaning.
        // Neo4j's `:LABEL` and Neptune's `~label` are kinds of vertex.
        wanted
            .iter()
            .position(|known| *known == simple)
            .filter(|_| !name.ends_with('_') && !name.starts_with([':', '~']))
    };
    let ranked = columns.iter().filter_map(|(name, _)| Some((rank(name)?, name)));
    ranked.min_by_key(|entry| entry.0).map(|entry| entry.1.to_owned())
}

/// The column that a user means by a name, however it is capitalised and punctuated.
pub(super) fn named(columns: &Attributes, name: &str) -> Option<String> {
    columns.column(name).map(|_| name.to_owned()).or_else(|| find(columns, &[&simplified(name)]))
}

/// Which of a table's columns a user means by a name, or by a number from 1.
pub(super) fn column_number(names: &[Option<String>], wanted: &str) -> Option<usize> {
    let named = |same: &dyn Fn(&str) -> bool| names.iter().position(|name| name.as_deref().is_some_and(same));
    let numbered = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    (named(&|name| name == wanted).or_else(|| named(&|name| simplified(name) == simplified(wanted))))
        .or(numbered.filter(|&column| column < names.len()))
}

/// Marks for the two ends of an edge, in the names of columns that describe them.
const END_MARKS: [[&str; 2]; 16] = [
    ["start", "end"],
    ["start", "stop"],
    ["pickup", "dropoff"],
    ["home", "work"],
    ["dep", "arr"],
    ["departure", "arrival"],
    ["o", "d"],
    ["s", "t"],
    ["u", "v"],
    ["i", "j"],
    ["a", "b"],
    ["x", "y"],
    ["1", "2"],
    ["0", "1"],
    ["left", "right"],
    ["", "2"],
];

/// Whether two names give the same thing of an edge's source and of its target, as `origin_lat` and
/// `dest_lat` or `lat1` and `lat2` do. `is_about` tests the simplified name of the thing.
pub(super) fn describe_ends(source: &str, target: &str, is_about: impl Fn(&str) -> bool) -> bool {
    let [source, target] = [source, target].map(simplified);
    let are_marks = |first: &str, second: &str| {
        let words = |word: &str, words: &str| words.split(' ').any(|known| word.starts_with(known));
        END_MARKS.contains(&[first, second])
            || (words(first, SOURCES) && words(second, TARGETS))
            || first.strip_prefix("start").is_some_and(|noun| second.strip_prefix("end") == Some(noun))
    };
    (0..=source.len()).filter_map(|at| source.split_at_checked(at)).any(|(front, back)| {
        (is_about(back) && target.strip_suffix(back).is_some_and(|mark| are_marks(front, mark)))
            || (is_about(front) && target.strip_prefix(front).is_some_and(|mark| are_marks(back, mark)))
    })
}
