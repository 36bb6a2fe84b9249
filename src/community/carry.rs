//! Carries an earlier drawing's communities over to a changed graph, with their numbers and so their colours.

use hashbrown::HashMap;

use super::affinity::Affinity;
use super::{Census, Communities, Finding, Partition, Standing, Verdict, firm, given};
use crate::WeightRole;
use crate::canonical::{Canonical, outwards, picked};
use crate::graph::NONE;

impl Communities {
    /// `olds` has the earlier number of each vertex of the canonical copy, unless it is new. A new vertex joins
    /// the community of most of its neighbours, and a new component is a community of its own.
    pub fn carried_over(
        &self,
        census: &Census,
        canonical: &Canonical,
        olds: &[Option<u32>],
        weights: WeightRole,
    ) -> Self {
        let graph = &canonical.graph;
        let of_old =
            |level: &Partition| Vec::from_iter(olds.iter().map(|old| old.map_or(NONE, |old| level.of(old))));
        let Some((first, last)) = self.levels.first().zip(self.levels.last()) else { return self.clone() };
        let (mut labels, mut parts) = (of_old(first), of_old(last));
        let mut next = last.count() as u32;
        let mut fresh = || {
            next += 1;
            next - 1
        };
        let attribute =
            self.finding.attribute.clone().filter(|name| canonical.original.vertex_column(name).is_ok());
        if let Some(attribute) = &attribute {
            let mut numbers = HashMap::<_, _>::from_iter(
                census.communities.iter().map(|group| group.name.clone()).zip(0..),
            );
            for (label, &vertex) in labels.iter_mut().zip(&canonical.originals) {
                let value = given::value(canonical.original, attribute, vertex);
                *label = *numbers
                    .entry(value.unwrap_or_else(|| given::NO_VALUE.into()))
                    .or_insert_with(&mut fresh);
            }
            parts.clone_from(&labels);
        }
        for vertex in outwards(graph, labels.iter().map(|&label| label != NONE).collect()) {
            let known = graph.neighbours(vertex).map(|other| [labels[other as usize], parts[other as usize]]);
            let mut votes = Vec::from_iter(known.filter(|vote| vote[0] != NONE));
            votes.sort_unstable();
            let most = votes.chunk_by(|a, b| a[0] == b[0]).max_by_key(|run| run.len());
            [labels[vertex as usize], parts[vertex as usize]] =
                most.map_or_else(|| [fresh(); 2], |run| run[run.len() / 2]);
        }

        let was_loose = |&label: &u32| {
            census.communities.get(label as usize).is_some_and(|old| old.standing == Standing::Loose)
        };
        let is_loose = Vec::from_iter(labels.iter().map(was_loose));
        let partition = Partition::in_order(picked(&numbers(&labels, census), &labels));
        let specks = firm::specks(graph.all_ends(), &partition);
        let mut loose = vec![false; partition.count()];
        partition
            .labels()
            .iter()
            .zip(&is_loose)
            .for_each(|(&label, &is_loose)| loose[label as usize] = is_loose);
        let is_detected = self.finding.verdict != Verdict::Given;
        let finding = Finding {
            count: partition.count(),
            modularity: Affinity::of_graph(graph, weights).modularity(&partition),
            firm: self.finding.firm.map(|_| firm::share(&partition, &loose, &specks)),
            tiny: specks.iter().filter(|&&is_speck| is_speck && is_detected).count(),
            attribute,
            ..self.finding.clone()
        };
        let levels = [partition, Partition::in_order(parts)].into_iter().take(self.levels.len()).collect();
        Self { finding, levels, is_loose, rivals: census.rivals.clone(), warnings: Vec::new() }
    }
}

/// A new number for each label. Colours go by number, so the last of the coloured communities fills the place of
/// any that has gone. The others follow, a new one before any that is less than half its size.
fn numbers(labels: &[u32], census: &Census) -> Vec<u32> {
    let mut sizes =
        vec![0usize; labels.iter().max().map_or(0, |&most| most as usize + 1).max(census.communities.len())];
    labels.iter().for_each(|&label| sizes[label as usize] += 1);
    let mut order = Vec::from_iter(0..census.major);
    for gone in (0..census.major).rev().filter(|&label| sizes[label] == 0) {
        order.swap_remove(gone);
    }
    let mut rest = Vec::from_iter(census.major..sizes.len());
    let claim = |label: usize| census.communities.get(label).map_or(sizes[label] / 2, |old| old.size);
    rest.sort_by_key(|&label| std::cmp::Reverse(claim(label)));
    let mut numbers = vec![0; sizes.len()];
    order.into_iter().chain(rest).zip(0..).for_each(|(label, number)| numbers[label] = number);
    numbers
}
