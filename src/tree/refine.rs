//! The default backbone: a race between several starting trees, each improved by swaps.
//!
//! No one start is best everywhere, and swaps cannot always move a trunk that began in the wrong
//! place. So the field is halved after each short round, and two finalists get most of the work. Each
//! runner has its own random numbers and the plan depends on counts alone, so neither the clock nor
//! the number of threads can change the result.

use rayon::prelude::*;

use super::forest::{Forest, Preorder};
use super::sets::Sets;
use super::swap::Swapper;
use super::{Effort, Jumps, TreeOptions, Weights, akpw, greedy};
use crate::random::Random;
use crate::{Graph, Progress, Result};

const FINALISTS: usize = 2;
/// A start that costs this many times the best is dropped unswept: its long routes make it slow.
const HOPELESS: f64 = 2.0;
/// Beyond this many edges `normal` tries no more starts than `fast`, since each takes seconds.
const HUGE: usize = 4_000_000;
/// A run begins at this temperature for each of its sweeps, up to [`HOTTEST`]: a short run could not
/// recover from a high one.
const TEMPERATURE_PER_SWEEP: f64 = 1.0 / 6.0;
const HOTTEST: f64 = 8.0;

/// The edges of the best tree found.
pub(super) fn tree(graph: &Graph, weights: &Weights, options: &TreeOptions) -> Result<Vec<u32>> {
    if is_forest(graph) {
        return Ok(graph.edges().collect());
    }
    let race = Race { graph, weights, hubs: greedy::by_degree(graph), progress: &options.progress };
    let mut seeds = Random::new(options.seed);
    let mut draw = move || Random::new(seeds.next_u64());
    let starts: Vec<_> =
        starts(options.effort, graph, weights).into_iter().map(|start| (start, draw())).collect();
    race.progress.begin("building trees to start from", starts.len() as u64)?;
    let entrants = starts.into_par_iter().with_max_len(1).map(|(start, random)| race.enter(start, random));
    let mut runners = entrants.collect::<Result<Vec<_>>>()?;
    rank(&mut runners);
    let bar = HOPELESS * runners[0].cost;
    runners.retain(|runner| runner.cost <= bar);
    if let [only] = runners.as_slice() {
        runners.push(Runner { random: draw(), ..only.clone() });
    }

    let rounds = plan(options.effort, graph, runners[0].hops, runners.len());
    let sweeps: usize = rounds.iter().map(|round| round.runners * round.sweeps).sum();
    race.progress.begin("refining the backbone", (sweeps * graph.vertex_count()) as u64)?;
    for round in rounds {
        runners.truncate(round.runners);
        runners.par_iter_mut().with_max_len(1).try_for_each(|runner| race.anneal(runner, round.sweeps))?;
        rank(&mut runners);
    }
    Ok(runners[0].forest.edge_list())
}

fn is_forest(graph: &Graph) -> bool {
    let mut trees = Sets::new(graph.vertex_count());
    graph.all_ends().iter().all(|&[source, target]| trees.unite(source, target))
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

fn starts(effort: Effort, graph: &Graph, weights: &Weights) -> Vec<Start> {
    use Start::{Busiest, Classes, Closest, Clusters, Hub};
    let mut starts = vec![Hub(0), Clusters(2.0)];
    if !weights.are_absent() {
        starts.extend([Classes(2.0), Closest]);
    }
    if effort == Effort::Best || (effort == Effort::Normal && graph.edge_count() <= HUGE) {
        starts.extend([Busiest, Hub(1)]);
    }
    if effort == Effort::Best {
        starts.extend([Clusters(0.25), Clusters(1.0), Hub(2), Hub(3)]);
    }
    starts
}

/// One round of the race.
struct Round {
    runners: usize,
    sweeps: usize,
}

/// Shares out the work. A sweep's is in proportion to `hops`, the steps in all routes.
fn plan(effort: Effort, graph: &Graph, hops: f64, mut runners: usize) -> Vec<Round> {
    let stretch = hops / graph.edge_count() as f64;
    let sweeps = match effort {
        Effort::Fast if hops > 2e7 => 0.0,
        Effort::Fast => 1.0,
        // Deeper trees need more sweeps. Huge graphs get fewer, and small ones as many as pass unnoticed.
        Effort::Normal => (1.25 * stretch).min((1e8 / hops).sqrt()).max(8e5 / hops).clamp(1.0, 32.0),
        Effort::Best => (5e7 / hops).clamp(24.0, 1000.0),
    };
    let sweeps = sweeps.round() as usize;
    let mut rounds = Vec::new();
    while runners > FINALISTS {
        rounds.push(Round { runners, sweeps: sweeps / (2 * runners) });
        runners = runners.div_ceil(2);
    }
    rounds.push(Round { runners: FINALISTS, sweeps });
    rounds.retain(|round| round.sweeps > 0);
    rounds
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
        let hops = self.measure(&forest, &blind)?;
        let cost = if weights.are_absent() { hops } else { self.measure(&forest, weights)? };
        progress.advance(1)?;
        Ok(Runner { forest, cost, hops, random })
    }

    fn measure(&self, forest: &Forest, weights: &Weights) -> Result<f64> {
        Jumps::new(forest, &Preorder::new(&forest.parents).order).total_cost(
            self.graph,
            weights,
            self.progress,
        )
    }

    /// Cools to a temperature of 0 in so many sweeps, and keeps the best tree seen.
    fn anneal(&self, runner: &mut Runner, sweeps: usize) -> Result<()> {
        let Self { graph, weights, progress, .. } = *self;
        let hottest = (TEMPERATURE_PER_SWEEP * sweeps as f64).min(HOTTEST);
        let (mut swapper, mut cost) = (Swapper::new(graph, weights, runner.forest.clone()), runner.cost);
        for sweeps_left in (0..sweeps).rev() {
            let share = sweeps_left as f64 / sweeps as f64;
            cost += swapper.sweep(hottest * share * share, &mut runner.random, progress)?;
            if !weights.are_absent() {
                // A running total is exact for counts, but not for weights of very different sizes.
                cost = self.measure(&swapper.forest, weights)?;
            }
            if cost < runner.cost {
                runner.forest.clone_from(&swapper.forest);
                runner.cost = cost;
            }
        }
        Ok(())
    }
}
