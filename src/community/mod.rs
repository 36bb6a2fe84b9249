//! Communities: sets of vertices, found or given, that the backbone keeps together.
//!
//! `leiden` finds them, `trial` tests them against chance, `given` takes them from an attribute, and
//! `census` counts what lies within and between them. docs/communities.md explains the whole.

mod affinity;
mod census;
mod given;
mod leiden;
mod partition;
mod shuffle;
mod tally;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use census::Census;
pub(crate) use partition::Partition;

use std::convert::Infallible;
use std::ops::RangeInclusive;
use std::str::FromStr;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{Error, Graph, Progress, Result, TreeOptions};
use affinity::Affinity;
use trial::Trial;

/// A community with more vertices than this is searched for communities of its own,
const LARGEST_UNDIVIDED: usize = 2_500;
/// unless it is a smaller share of the graph than this, and so a speck on the page.
const LEAST_DIVIDED_SHARE: f64 = 0.02;
const MOST_LEVELS: usize = 3;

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

/// Whether detected communities are really there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Real,
    /// A shuffle of the graph has communities about as good.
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
}

#[derive(Clone, Debug)]
pub(crate) struct Communities {
    pub finding: Finding,
    /// The communities, then ever finer parts of them, each numbered from the largest. Empty unless used.
    pub levels: Vec<Partition>,
    pub warnings: Vec<String>,
}

impl Communities {
    pub const RESOLUTIONS: RangeInclusive<f64> = 0.01..=100.0;

    /// Those that the options ask for, if they ask for any.
    pub fn find(graph: &Graph, options: &TreeOptions) -> Result<Option<Self>> {
        let (resolution, progress) = (options.resolution.unwrap_or(1.0), &options.progress);
        if !Self::RESOLUTIONS.contains(&resolution) {
            return Err(Error::Invalid(format!(
                "the resolution is {resolution}, but must be from 0.01 to 100"
            )));
        }
        if options.communities == Grouping::None {
            return Ok(None);
        }
        progress.begin("finding communities", 0)?;
        let affinity = Affinity::of_graph(graph, options.weights);
        let (mut attribute, mut warnings) = (None, Vec::new());
        let search = Search { iterations: iterations(&affinity), seed: options.seed, progress };
        let Trial { partition, modularity, chance_modularity, verdict } = match &options.communities {
            Grouping::Attribute(name) => {
                let partition;
                ((partition, warnings), attribute) = (given::groups(graph, name)?, Some(name.clone()));
                let modularity = affinity.modularity(&partition);
                Trial { partition, modularity, chance_modularity: 0.0, verdict: Verdict::Given }
            }
            _ => Trial::new(&affinity, resolution, search.iterations, search.seed, progress)?,
        };
        let used = verdict == Verdict::Real || options.communities != Grouping::Auto;
        let count = partition.count();
        let mut levels = Vec::from_iter(used.then_some(partition));
        while verdict == Verdict::Real && levels.len() < crate::tree::tune("L", MOST_LEVELS as f64) as usize {
            let Some(finer) = search.divide(&affinity, &levels)? else { break };
            levels.push(finer);
        }
        let finding = Finding { used, count, modularity, chance_modularity, verdict, resolution, attribute };
        Ok(Some(Self { finding, levels, warnings }))
    }

    /// Takes saved labels, outermost level first. Fails with what is wrong with them.
    pub fn from_labels(finding: Finding, labels: Vec<Vec<u32>>, count: usize) -> Result<Self, String> {
        let is_sound =
            |labels: &Vec<u32>| labels.len() == count && labels.iter().all(|&at| (at as usize) < count);
        if !labels.iter().all(is_sound) || labels.len() > MOST_LEVELS {
            return Err("each vertex needs a community, whose number is below the number of vertices".into());
        }
        let levels = Vec::from_iter(labels.into_iter().map(|labels| Partition::new(labels).largest_first()));
        Ok(Self { finding, levels, warnings: Vec::new() })
    }

    /// Keeps only these vertices.
    pub fn retain(&mut self, is_kept: &[bool]) {
        for level in &mut self.levels {
            let kept = level.labels().iter().zip(is_kept).filter_map(|(&label, &kept)| kept.then_some(label));
            *level = Partition::new(kept.collect()).largest_first();
        }
        self.finding.count = self.levels.first().map_or(self.finding.count, Partition::count);
    }

    /// The number of levels at which the two vertices are together.
    pub fn shared_levels(&self, a: u32, b: u32) -> usize {
        self.levels.iter().take_while(|level| level.of(a) == level.of(b)).count()
    }
}

impl Finding {
    /// What would find it again.
    pub fn grouping(&self) -> Grouping {
        match &self.attribute {
            Some(name) => Grouping::Attribute(name.clone()),
            None if self.used && self.verdict != Verdict::Real => Grouping::Detect,
            None => Grouping::Auto,
        }
    }

    /// [`Self::describe`], with a capital.
    pub fn sentence(&self) -> String {
        let text = self.describe();
        text[..1].to_uppercase() + &text[1..]
    }

    /// A few words for a summary, a status bar or a legend.
    pub fn describe(&self) -> String {
        let Self { count, modularity, chance_modularity: chance, .. } = *self;
        let scores = format!("modularity {modularity:.2}; {chance:.2} by chance");
        let [communities, groups] =
            if count == 1 { ["community", "group"] } else { ["communities", "groups"] };
        match (&self.attribute, self.verdict, self.used) {
            (Some(attribute), ..) => format!("{count} {groups} by {attribute} (modularity {modularity:.2})"),
            (_, Verdict::Chance, false) => format!("no communities beyond chance ({scores})"),
            (_, Verdict::Chance, true) => format!("{count} {communities}, no better than chance ({scores})"),
            (_, Verdict::Mesh, false) => "no communities: the graph is a mesh".to_owned(),
            (_, Verdict::Mesh, true) => format!("{count} arbitrary patches of a mesh ({scores})"),
            (_, Verdict::Real | Verdict::Given, _) => format!("{count} {communities} ({scores})"),
        }
    }
}

/// How many times Leiden is run. Each run gains less, and small graphs can afford more.
fn iterations(graph: &Affinity) -> usize {
    match graph.arc_count() / 2 {
        ..30_000 => 3,
        30_000..2_000_000 => 2,
        _ => 1,
    }
}

struct Search<'a> {
    iterations: usize,
    seed: u64,
    progress: &'a Progress,
}

impl Search<'_> {
    /// The next level: the real communities within each large one of the last, if any has some.
    fn divide(&self, graph: &Affinity, levels: &[Partition]) -> Result<Option<Partition>> {
        let last = &levels[levels.len() - 1];
        let (members, above) =
            (last.members(), levels.iter().rev().nth(1).map(|level| (level, level.sizes())));
        let least = (crate::tree::tune("U", LARGEST_UNDIVIDED as f64) as usize)
            .max((LEAST_DIVIDED_SHARE * graph.len() as f64) as usize);
        let is_worth_trying = |&community: &u32| {
            let members = members.of(community);
            let was_tried = above
                .as_ref()
                .is_some_and(|(level, sizes)| sizes[level.of(members[0]) as usize] as usize == members.len());
            members.len() > least && !was_tried
        };
        let (large, places) = (Vec::from_iter(last.parts().filter(is_worth_trying)), members.places());
        let try_one = |&community: &u32| {
            let inside = graph.induced(last, members.of(community), &places);
            Trial::new(&inside, crate::tree::tune("R", 1.0), 1, self.seed, self.progress)
        };
        let trials = large.par_iter().with_max_len(1).map(try_one).collect::<Result<Vec<_>>>()?;
        let (mut labels, mut next) = (last.labels().to_vec(), last.count() as u32);
        for (&community, trial) in large.iter().zip(trials).filter(|(_, trial)| {
            if crate::tree::tune("V", 0.0) > 0.0 {
                eprintln!(
                    "L{} n={} parts={} {:?} {:.3} {:.3}",
                    levels.len(),
                    trial.partition.labels().len(),
                    trial.partition.count(),
                    trial.verdict,
                    trial.modularity,
                    trial.chance_modularity
                );
            }
            trial.verdict == Verdict::Real
                && trial.modularity - trial.chance_modularity > crate::tree::tune("Q", 0.0)
        }) {
            for (&vertex, part) in members.of(community).iter().zip(trial.partition.labels()) {
                labels[vertex as usize] = next + part;
            }
            next += trial.partition.count() as u32;
        }
        Ok((next as usize > last.count()).then(|| Partition::new(labels).largest_first()))
    }
}
