//! Communities: sets of vertices, found or given, that the backbone keeps together.
//!
//! `leiden` finds them, `trial` tests them against chance, `firm` looks for them again, `given`
//! takes them from an attribute, and
//! `census` counts what lies within and between them. docs/method.md explains the whole.

mod affinity;
mod carry;
mod census;
mod firm;
mod given;
mod leiden;
mod marks;
mod partition;
mod shuffle;
mod tally;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use census::{Census, Standing, are_numbers, fewest_for_a_colour};
pub(crate) use partition::Partition;

use std::convert::Infallible;
use std::ops::RangeInclusive;
use std::str::FromStr;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::canonical::{Canonical, picked};
use crate::{Error, Progress, Result, WeightRole};
use affinity::Affinity;
use leiden::Care;
use trial::Trial;

/// A community with more vertices than this is searched for communities of its own,
const LARGEST_UNDIVIDED: usize = 60;
/// unless it is a smaller share of the graph than this, and so a speck on the page.
const LEAST_DIVIDED_SHARE: f64 = 0.02;
/// Each part costs stretch, so they are few, and must lead chance by this much modularity.
const RESOLUTION_OF_PARTS: f64 = 0.75;
const LEAD_OF_PARTS: f64 = 0.15;
/// With a smaller share of the vertices in firm communities, the verdict is chance.
const LEAST_FIRM: f64 = 0.1;
/// Communities, and their parts.
pub(crate) const MOST_LEVELS: usize = 2;

/// Which communities a backbone keeps together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grouping {
    /// None: the backbone is the tree of least stretch.
    #[default]
    None,
    /// Those that are detected, if they beat chance.
    Auto,
    /// Those that are detected, regardless.
    Detect,
    /// A group for each value of this vertex attribute.
    Attribute(String),
}

/// Any word but `none`, `auto` and `detect` names an attribute.
impl FromStr for Grouping {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(match text {
            "none" => Self::None,
            "auto" => Self::Auto,
            "detect" => Self::Detect,
            attribute => Self::Attribute(attribute.into()),
        })
    }
}

/// What to look for.
pub(crate) struct Search<'a> {
    pub grouping: &'a Grouping,
    pub resolution: Option<f64>,
    pub weights: WeightRole,
    pub seed: u64,
    pub progress: &'a Progress,
}

/// Whether detected communities are really there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Real,
    /// A shuffle of the graph has communities about as good, or hardly any is found again.
    Chance,
    /// They are arbitrary patches.
    Mesh,
    /// They are the user's, and were not tested.
    Given,
}

/// What was found. Part of the saved format, and of `stats --json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Finding {
    pub used: bool,
    pub count: usize,
    pub modularity: f64,
    /// What the same search scores on a shuffle. Groups that were not fitted to the graph score 0 there.
    pub chance_modularity: f64,
    pub verdict: Verdict,
    pub resolution: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub attribute: Option<String>,
    /// The share of vertices in communities that other searches find again. Given groups have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub firm: Option<f64>,
    /// How many of the `count` are only tiny components.
    #[serde(default)]
    pub tiny: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Communities {
    pub finding: Finding,
    /// The communities, then ever finer parts of them, each numbered from the largest. Empty unless used.
    pub levels: Vec<Partition>,
    /// Per vertex, whether other searches failed to find its community. Empty if that is not known.
    pub is_loose: Vec<bool>,
    /// [`Census::rivals`] of an earlier drawing, whose colours these keep. Usually empty.
    pub rivals: Vec<Vec<u32>>,
    pub warnings: Vec<String>,
}

impl Communities {
    pub const RESOLUTIONS: RangeInclusive<f64> = 0.01..=100.0;

    /// Those that are asked for, if any are, among the vertices of the canonical copy.
    pub fn find(canonical: &Canonical, search: &Search) -> Result<Option<Self>> {
        let Search { grouping, weights, seed, progress, .. } = *search;
        let (graph, resolution) = (&canonical.graph, search.resolution.unwrap_or(1.0));
        if !Self::RESOLUTIONS.contains(&resolution) {
            return Err(Error::Invalid(format!(
                "the resolution is {resolution}, but must be from 0.01 to 100"
            )));
        }
        if *grouping == Grouping::None {
            return Ok(None);
        }
        progress.begin("finding communities", 0)?;
        let affinity = Affinity::of_graph(graph, weights);
        let (mut attribute, mut warnings) = (None, Vec::new());
        let Trial { partition, modularity, chance_modularity, mut verdict } = match grouping {
            Grouping::Attribute(name) => {
                let groups;
                ((groups, warnings), attribute) =
                    (given::groups(canonical.original, name)?, Some(name.clone()));
                let partition = Partition::new(canonical.adopt(groups.labels())).largest_first();
                let modularity = affinity.modularity(&partition);
                Trial { partition, modularity, chance_modularity: 0.0, verdict: Verdict::Given }
            }
            _ => Trial::new(&affinity, resolution, Care::for_graph(&affinity), seed, progress)?,
        };
        let (count, is_detected) = (partition.count(), attribute.is_none());
        let (mut firm, mut tiny, mut is_loose) = (is_detected.then_some(0.0), 0, Vec::new());
        let mut finer = None;
        if verdict == Verdict::Real || *grouping == Grouping::Detect {
            let divide = || (verdict == Verdict::Real).then(|| parts(&affinity, &partition, seed, progress));
            let (loose, parts) =
                rayon::join(|| firm::loose(&affinity, &partition, resolution, seed, progress), divide);
            let (loose, specks) = (loose?, firm::specks(graph.all_ends(), &partition));
            let share = firm::share(&partition, &loose, &specks);
            (firm, tiny) = (Some(share), specks.iter().filter(|&&is_speck| is_speck).count());
            (is_loose, finer) = (picked(&loose, partition.labels()), parts.transpose()?.flatten());
            if verdict == Verdict::Real && share < LEAST_FIRM {
                (verdict, finer) = (Verdict::Chance, None);
            }
        }
        let used = verdict == Verdict::Real || *grouping != Grouping::Auto;
        let levels = Vec::from_iter(used.then_some(partition).into_iter().chain(finer));
        let finding = Finding {
            used,
            count,
            modularity,
            chance_modularity,
            verdict,
            resolution,
            attribute,
            firm,
            tiny,
        };
        Ok(Some(Self { finding, levels, is_loose, rivals: Vec::new(), warnings }))
    }

    /// Takes saved labels, outermost level first. Fails with what is wrong with them.
    pub fn from_labels(finding: Finding, labels: Vec<Vec<u32>>, count: usize) -> Result<Self, String> {
        let is_sound =
            |labels: &Vec<u32>| labels.len() == count && labels.iter().all(|&at| (at as usize) < count);
        if !labels.iter().all(is_sound) || labels.len() > MOST_LEVELS {
            return Err("each vertex needs a community, whose number is below the number of vertices".into());
        }
        let levels = Vec::from_iter(labels.into_iter().map(Partition::in_order));
        if let [communities, parts] = &levels[..] {
            let members = parts.members();
            let is_inside = |part| {
                members.of(part).windows(2).all(|pair| communities.of(pair[0]) == communities.of(pair[1]))
            };
            if !parts.parts().all(is_inside) {
                return Err("a part lies in two communities".into());
            }
        }
        Ok(Self { finding, levels, is_loose: Vec::new(), rivals: Vec::new(), warnings: Vec::new() })
    }

    /// The numbers of the loose communities, in ascending order.
    pub fn loose(&self) -> Vec<u32> {
        let labels = self.levels.first().map_or(&[][..], Partition::labels).iter().zip(&self.is_loose);
        let loose = labels.filter_map(|(&community, &is_loose)| is_loose.then_some(community));
        Vec::from_iter(std::collections::BTreeSet::from_iter(loose))
    }

    /// Takes saved numbers of the loose communities.
    pub fn with_loose(self, mut loose: Vec<u32>) -> Self {
        loose.sort_unstable();
        let labels = self.levels.first().map_or(&[][..], Partition::labels).iter();
        Self { is_loose: labels.map(|community| loose.binary_search(community).is_ok()).collect(), ..self }
    }

    /// The communities of these vertices, in this order.
    pub fn picked(&self, vertices: &[u32]) -> Self {
        let level = |level: &Partition| Partition::in_order(picked(level.labels(), vertices));
        let levels = Vec::from_iter(self.levels.iter().map(level));
        let count = levels.first().map_or(self.finding.count, Partition::count);
        let mut finding = Finding { count, ..self.finding.clone() };
        let mut rivals = self.rivals.clone();
        if count < self.finding.count {
            // Whole components have gone, and tiny ones go first.
            finding.tiny = finding.tiny.saturating_sub(self.finding.count - count);
            rivals.truncate(count);
        }
        let is_loose = if self.is_loose.is_empty() { Vec::new() } else { picked(&self.is_loose, vertices) };
        Self { finding, levels, is_loose, rivals, warnings: self.warnings.clone() }
    }

    /// The number of levels at which the two vertices are together.
    pub fn shared_levels(&self, a: u32, b: u32) -> usize {
        self.levels.iter().take_while(|level| level.of(a) == level.of(b)).count()
    }
}

impl Finding {
    /// What would find it again.
    #[cfg(feature = "viewer")]
    pub fn grouping(&self) -> Grouping {
        match &self.attribute {
            Some(name) => Grouping::Attribute(name.clone()),
            None if self.used && self.verdict != Verdict::Real => Grouping::Detect,
            None => Grouping::Auto,
        }
    }

    /// [`Self::outcome`], with a capital.
    pub fn sentence(&self) -> String {
        let text = self.outcome();
        text[..1].to_uppercase() + &text[1..]
    }

    /// [`Self::outcome`] with its scores.
    pub fn describe(&self) -> String {
        [self.outcome()].into_iter().chain(self.scores()).collect::<Vec<_>>().join(" ")
    }

    /// In brackets, unless they would mislead.
    pub fn scores(&self) -> Option<String> {
        let Self { modularity, chance_modularity: chance, .. } = *self;
        match (self.verdict, self.used) {
            (Verdict::Given, _) => Some(format!("(modularity {modularity:.2})")),
            (Verdict::Mesh, false) => None,
            _ => Some(format!("(modularity {modularity:.2}; {chance:.2} by chance)")),
        }
    }

    /// A few words for a summary, a status bar or a legend.
    pub fn outcome(&self) -> String {
        let count = self.count.saturating_sub(self.tiny);
        let [communities, groups] =
            if count == 1 { ["community", "group"] } else { ["communities", "groups"] };
        match (&self.attribute, self.verdict, self.used) {
            (Some(attribute), ..) => format!("{count} {groups} by {attribute}"),
            (_, Verdict::Chance, false) => "no communities beyond chance".to_owned(),
            (_, Verdict::Chance, true) => format!("{count} {communities}, no better than chance"),
            (_, Verdict::Mesh, false) => "no communities: the graph is a mesh".to_owned(),
            (_, Verdict::Mesh, true) => format!("{count} arbitrary patches of a mesh"),
            (_, Verdict::Real | Verdict::Given, _) => format!("{count} {communities}"),
        }
    }
}

/// The clear communities within each large one, if any has some.
fn parts(
    graph: &Affinity,
    communities: &Partition,
    seed: u64,
    progress: &Progress,
) -> Result<Option<Partition>> {
    let members = communities.members();
    let least = LARGEST_UNDIVIDED.max((LEAST_DIVIDED_SHARE * graph.len() as f64) as usize);
    let large = Vec::from_iter(communities.parts().filter(|&community| members.of(community).len() > least));
    let places = members.places();
    let divide = |&community: &u32| {
        let inside = graph.induced(communities, members.of(community), &places);
        Trial::clear_parts(
            &inside,
            RESOLUTION_OF_PARTS,
            LEAD_OF_PARTS,
            Care::for_graph(graph).once(),
            seed,
            progress,
        )
    };
    let divisions = large.par_iter().with_max_len(1).map(divide).collect::<Result<Vec<_>>>()?;
    let (mut labels, mut next) = (communities.labels().to_vec(), communities.count() as u32);
    for (&community, parts) in
        large.iter().zip(divisions).filter_map(|(community, parts)| Some((community, parts?)))
    {
        for (&vertex, part) in members.of(community).iter().zip(parts.labels()) {
            labels[vertex as usize] = next + part;
        }
        next += parts.count() as u32;
    }
    Ok((next as usize > communities.count()).then(|| Partition::new(labels).largest_first()))
}
