//! The default backbone: a race between several starting trees, each improved by swaps.
//!
//! No one start is best everywhere, and swaps cannot always move a trunk that began in the wrong
//! place. So the field is halved after each short heat, and two finalists get most of the work. Each
//! runner has its own random numbers and the plan depends on counts alone, so neither the clock nor
//! the number of threads can change the result.

use rayon::prelude::*;

use super::forest::{Forest, Preorder};
use super::swap::Sweep;
use super::{Effort, Jumps, TreeOptions, Weights, akpw, greedy};
use crate::random::Random;
use crate::{Graph, Progress, Result};

const FINALISTS: usize = 2;
/// A start that costs this many times the best is dropped unswept: its long routes make it slow.
const HOPELESS: f64 = 2.0;
/// A sweep gives up after this much work for each vertex and edge, whatever the tree.
const MOST_WORK_PER_ITEM: u64 = 400;

/// The edges of the best tree found.
pub(super) fn tree(graph: &Graph, weights: &Weights, options: &TreeOptions) -> Result<Vec<u32>> {
    let race = Race { graph, weights, hubs: greedy::by_degree(graph), progress: &options.progress };
    let first = greedy::breadth_first(graph, &race.hubs, race.progress)?;
    if first.len() == graph.edge_count() {
        return Ok(first);
    }
    let mut seeds = Random::new(options.seed);
    let mut draw = move || Random::new(seeds.next_u64());
    let starts: Vec<_> = starts(options.effort, weights).into_iter().map(|start| (start, draw())).collect();
    let entrants = starts.into_par_iter().with_max_len(1).map(|(start, random)| race.enter(start, random));
    let mut runners = entrants.collect::<Result<Vec<_>>>()?;
    rank(&mut runners);
    let bar = HOPELESS * runners[0].cost;
    runners.retain(|runner| runner.cost <= bar);
    if let [only] = runners.as_slice() {
        runners.push(Runner { random: draw(), ..only.clone() });
    }

    let heats = plan(options.effort, graph, runners[0].hops, runners.len());
    let sweeps: usize = heats.iter().map(|heat| heat.runners * heat.sweeps).sum();
    race.progress.begin("refining the backbone", (sweeps * graph.vertex_count()) as u64)?;
    for heat in heats {
        runners.truncate(heat.runners);
        runners.par_iter_mut().with_max_len(1).try_for_each(|runner| race.anneal(runner, heat.sweeps))?;
        rank(&mut runners);
    }
    Ok(runners[0].forest.edge_list())
}

/// A way to build a tree to start from.
#[derive(Clone, Copy, Debug)]
enum Start {
    /// Breadth-first, from the vertex that has this place by degree.
    Hub(usize),
    /// AKPW with this growth, blind to weights.
    Clusters(f64),
    /// The edges between the busiest vertices.
    Busiest,
    /// AKPW with this growth and its weight classes.
    Classes(f64),
    /// The shortest, or strongest, edges.
    Closest,
}

fn starts(effort: Effort, weights: &Weights) -> Vec<Start> {
    use Start::{Busiest, Classes, Closest, Clusters, Hub};
    let mut starts = vec![Hub(0), Clusters(2.0)];
    if !weights.are_absent() {
        starts.extend([Classes(2.0), Closest]);
    }
    if effort != Effort::Fast {
        starts.extend([Busiest, Hub(1)]);
    }
    if effort == Effort::Best {
        starts.extend([Clusters(0.25), Clusters(1.0), Hub(2), Hub(3)]);
    }
    starts
}

/// One round of the race.
struct Heat {
    runners: usize,
    sweeps: usize,
}

/// Shares out the work. A sweep's is in proportion to `hops`, the steps in all routes.
fn plan(effort: Effort, graph: &Graph, hops: f64, mut runners: usize) -> Vec<Heat> {
    let stretch = hops / graph.edge_count() as f64;
    let sweeps = match effort {
        Effort::Fast => 1.0,
        Effort::Normal => (1.5 * stretch).min(1.5e8 / hops).max(1e6 / hops).clamp(2.0, 64.0),
        Effort::Best => (5e7 / hops).clamp(24.0, 1000.0),
    } as usize;
    let mut heats = Vec::new();
    while runners > FINALISTS {
        heats.push(Heat { runners, sweeps: sweeps / (2 * runners) });
        runners = runners.div_ceil(2);
    }
    heats.push(Heat { runners: FINALISTS, sweeps });
    heats
}

#[derive(Clone)]
struct Runner {
    forest: Forest,
    cost: f64,
    /// The steps in all routes at the start.
    hops: f64,
    random: Random,
}

fn rank(runners: &mut [Runner]) {
    runners.sort_by(|a, b| a.cost.total_cmp(&b.cost));
}

struct Race<'a> {
    graph: &'a Graph,
    weights: &'a Weights,
    /// The vertices, busiest first.
    hubs: Vec<u32>,
    progress: &'a Progress,
}

impl Race<'_> {
    fn enter(&self, start: Start, mut random: Random) -> Result<Runner> {
        let Self { graph, weights, progress, .. } = *self;
        let (blind, ties) = (Weights::default(), Some(Random::new(random.next_u64())));
        let edges = match start {
            Start::Hub(place) => {
                let roots: Vec<u32> = self.hubs.get(place).into_iter().chain(&self.hubs).copied().collect();
                greedy::breadth_first(graph, &roots, progress)
            }
            Start::Clusters(growth) => akpw::tree(graph, &blind, growth, ties, progress),
            Start::Classes(growth) => akpw::tree(graph, weights, growth, ties, progress),
            Start::Closest => greedy::minimum(graph, |edge| weights.distance(edge), progress),
            Start::Busiest => {
                let degrees = |edge: u32| graph.all_ends()[edge as usize].map(|end| graph.degree(end) as f64);
                greedy::minimum(graph, |edge| -degrees(edge).iter().product::<f64>(), progress)
            }
        }?;
        let forest = Forest::centred(graph, &edges);
        let jumps = Jumps::new(&forest, &Preorder::new(&forest.parents).order);
        let hops = jumps.total_cost(graph, &blind, progress)?;
        let cost = if weights.are_absent() { hops } else { jumps.total_cost(graph, weights, progress)? };
        Ok(Runner { forest, cost, hops, random })
    }

    /// Cools from a temperature that this many sweeps can recover from, and keeps the best tree seen.
    fn anneal(&self, runner: &mut Runner, sweeps: usize) -> Result<()> {
        let Self { graph, weights, progress, .. } = *self;
        let limit = MOST_WORK_PER_ITEM * (graph.vertex_count() + graph.edge_count()) as u64;
        let hottest = (sweeps as f64 / 6.0).min(12.0);
        let (mut forest, mut cost) = (runner.forest.clone(), runner.cost);
        for sweeps_left in (0..sweeps).rev() {
            let share = sweeps_left as f64 / sweeps as f64;
            let sweep = Sweep::new(graph, weights, &mut forest);
            cost += sweep.run(hottest * share * share, limit, &mut runner.random, progress)?.change;
            if cost < runner.cost {
                runner.forest.clone_from(&forest);
                runner.cost = cost;
            }
        }
        Ok(())
    }
}
