//! The default backbone: a race between several starting trees, each improved by swaps.
//!
//! No one start is best everywhere, and swaps cannot always move a trunk that began in the wrong
//! place. So the field is halved after each short round, and two finalists get most of the work. Each
//! runner has its own random numbers and the plan depends on counts alone, so neither the clock nor
//! the number of threads can change the result.
//!
//! A large small world holds no race. Its tree is shallow, the starts that hang it from its hubs are the
//! only good ones, and one runner can sweep on every core.

use rayon::prelude::*;

use super::forest::{Forest, Preorder};
use super::swap::{Swapper, is_shallow};
use super::{Effort, Jumps, TreeOptions, Weights, akpw, greedy};
use crate::random::Random;
use crate::sets::Sets;
use crate::shape::Size;
use crate::{Graph, Progress, Result};

const FINALISTS: usize = 2;
/// A start that costs this many times the best is dropped unswept: its long routes make it slow.
const HOPELESS: f64 = 2.0;
/// A large graph's starts are compared on a sample of about this many edges.
const SAMPLE: usize = 1 << 15;
/// A run begins at this temperature for each of its sweeps, up to [`HOTTEST`]: a short run could not
/// recover from a high one.
const TEMPERATURE_PER_SWEEP: f64 = 1.0 / 6.0;
const HOTTEST: f64 = 8.0;

/// The edges of the best tree found. A graph that is a `share` of a larger one gets that much of its work,
/// and a single finalist, since the whole is refined afterwards.
pub(super) fn tree(
    graph: &Graph,
    weights: &Weights,
    options: &TreeOptions,
    share: Option<f64>,
) -> Result<Vec<u32>> {
    if is_forest(graph) {
        return Ok(graph.edges().collect());
    }
    let race = Race { graph, weights, levels: &[], effort: options.effort, progress: &options.progress };
    let hubs = greedy::by_degree(graph);
    let mut seeds = Random::new(options.seed);
    let mut draw = move || Random::new(seeds.next_u64());
    let in_whole = |count: usize| (count as f64 / share.unwrap_or(1.0)) as usize;
    let size = Size::new(in_whole(graph.vertex_count()), in_whole(graph.edge_count()));
    let mut starts: Vec<_> =
        starts(options.effort, size, weights).into_iter().map(|start| (start, draw())).collect();
    race.progress.begin("building trees to start from", starts.len() as u64)?;
    let enter = |(start, mut random)| race.enter(race.build(start, &hubs, &mut random)?, random);
    let mut runners = vec![enter(starts.remove(0))?];
    let is_batched = runners[0].suits_batches;
    starts.retain(|(start, _)| !(is_batched && matches!(start, Start::Clusters(_))));
    runners.extend(starts.into_par_iter().with_max_len(1).map(enter).collect::<Result<Vec<_>>>()?);
    rank(&mut runners);
    let bar = HOPELESS * runners[0].cost;
    runners.retain(|runner| runner.cost <= bar);
    if let ([only], None) = (runners.as_slice(), share) {
        runners.push(Runner { random: draw(), ..only.clone() });
    }

    let (hops, finalists) = (runners[0].hops, if share.is_some() { 1 } else { FINALISTS });
    let sweeps = sweeps(options.effort, hops / graph.edge_count() as f64, hops / share.unwrap_or(1.0));
    let sweeps = if share.is_some() && size == Size::Huge { sweeps / 2.0 } else { sweeps };
    if is_batched && runners[0].suits_batches {
        return race.run_alone(runners.swap_remove(0), sweeps);
    }
    race.run(plan(sweeps, runners.len(), finalists), runners)
}

/// Improves a tree by swaps, each between edges of one level.
pub(super) fn within_levels(
    graph: &Graph,
    weights: &Weights,
    levels: &[u8],
    edges: Vec<u32>,
    options: &TreeOptions,
) -> Result<Vec<u32>> {
    let (race, mut seeds) = (
        Race { graph, weights, levels, effort: options.effort, progress: &options.progress },
        Random::new(options.seed),
    );
    let first = race.enter(edges, Random::new(seeds.next_u64()))?;
    let sweeps = sweeps(options.effort, first.hops / graph.edge_count() as f64, first.hops);
    if first.suits_batches {
        return race.run_alone(first, sweeps);
    }
    let second = Runner { random: Random::new(seeds.next_u64()), ..first.clone() };
    // Most of the work was done inside the communities.
    race.run(plan(sweeps / 2.0, FINALISTS, FINALISTS), vec![first, second])
}

pub(crate) fn is_forest(graph: &Graph) -> bool {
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

/// `size` is that of the whole graph. In a huge one each start takes seconds.
fn starts(effort: Effort, size: Size, weights: &Weights) -> Vec<Start> {
    use Start::{Busiest, Classes, Closest, Clusters, Hub};
    let mut starts = vec![Hub(0), Clusters(2.0)];
    if !weights.are_absent() {
        starts.extend([Classes(2.0), Closest]);
    }
    if effort == Effort::Best || (effort == Effort::Normal && size < Size::Huge) {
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

/// How many sweeps a finalist gets. A sweep's work is in proportion to `hops`, the steps in all routes.
fn sweeps(effort: Effort, stretch: f64, hops: f64) -> f64 {
    match effort {
        Effort::Fast if hops > 2e7 => 0.0,
        Effort::Fast => 1.0,
        // Deeper trees need more sweeps. Huge graphs get fewer, and small ones as many as pass unnoticed.
        Effort::Normal => (1.25 * stretch).min((1e8 / hops).sqrt()).max(8e5 / hops).clamp(1.0, 32.0),
        Effort::Best => (5e7 / hops).clamp(24.0, 1000.0),
    }
}

/// The temperature of each sweep, down to 0.
fn temperatures(sweeps: usize) -> impl Iterator<Item = f64> {
    let hottest = (TEMPERATURE_PER_SWEEP * sweeps as f64).min(HOTTEST);
    (0..sweeps).rev().map(move |left| left as f64 / sweeps as f64).map(move |share| hottest * share * share)
}

/// Shares out the work.
fn plan(sweeps: f64, mut runners: usize, finalists: usize) -> Vec<Heat> {
    let sweeps = sweeps.round() as usize;
    let mut rounds = Vec::new();
    while runners > finalists {
        rounds.push(Heat { runners, sweeps: sweeps / (2 * runners) });
        runners = runners.div_ceil(2);
    }
    rounds.push(Heat { runners: finalists, sweeps });
    rounds.retain(|round| round.sweeps > 0);
    rounds
}

#[derive(Clone)]
struct Runner {
    forest: Forest,
    cost: f64,
    /// The steps in all routes at the start.
    hops: f64,
    suits_batches: bool,
    random: Random,
}

fn rank(runners: &mut [Runner]) {
    runners.sort_by(|a, b| a.cost.total_cmp(&b.cost));
}

struct Race<'a> {
    graph: &'a Graph,
    weights: &'a Weights,
    /// Per edge, or empty.
    levels: &'a [u8],
    effort: Effort,
    progress: &'a Progress,
}

impl Race<'_> {
    /// `hubs` are the vertices, busiest first.
    fn build(&self, start: Start, hubs: &[u32], random: &mut Random) -> Result<Vec<u32>> {
        let Self { graph, weights, progress, .. } = *self;
        let (blind, ties) = (Weights::default(), Some(Random::new(random.next_u64())));
        match start {
            Start::Hub(place) => {
                let roots: Vec<u32> = hubs.get(place).into_iter().chain(hubs).copied().collect();
                greedy::breadth_first(graph, &roots, progress)
            }
            Start::Clusters(growth) => akpw::tree(graph, &blind, growth, ties, progress),
            Start::Classes(growth) => akpw::tree(graph, weights, growth, ties, progress),
            Start::Closest => greedy::minimum(graph, |edge| weights.distance(edge), progress),
            Start::Busiest => {
                let degrees = |edge: u32| graph.all_ends()[edge as usize].map(|end| graph.degree(end) as f64);
                greedy::minimum(graph, |edge| -degrees(edge).iter().product::<f64>(), progress)
            }
        }
    }

    fn enter(&self, edges: Vec<u32>, random: Random) -> Result<Runner> {
        let Self { graph, weights, progress, .. } = *self;
        let forest = Forest::centred(graph, &edges);
        let suits_batches =
            self.effort != Effort::Best && Size::of(graph) >= Size::Large && is_shallow(graph, &forest);
        let hops = self.measure(&forest, &Weights::default(), suits_batches)?;
        let cost = if weights.are_absent() { hops } else { self.measure(&forest, weights, false)? };
        progress.advance(1)?;
        Ok(Runner { forest, cost, hops, suits_batches, random })
    }

    /// The edges of the winner's tree.
    fn run(&self, rounds: Vec<Heat>, mut runners: Vec<Runner>) -> Result<Vec<u32>> {
        let sweeps: usize = rounds.iter().map(|round| round.runners * round.sweeps).sum();
        self.progress.begin("refining the backbone", (sweeps * self.graph.vertex_count()) as u64)?;
        for round in rounds {
            runners.truncate(round.runners);
            runners
                .par_iter_mut()
                .with_max_len(1)
                .try_for_each(|runner| self.anneal(runner, round.sweeps))?;
            rank(&mut runners);
        }
        Ok(runners[0].forest.edge_list())
    }

    /// The edges of one runner's tree, after sweeps in batches.
    fn run_alone(&self, mut runner: Runner, sweeps: f64) -> Result<Vec<u32>> {
        let sweeps = sweeps.round() as usize;
        self.progress.begin("refining the backbone", (sweeps * self.graph.vertex_count()) as u64)?;
        let mut swapper = Swapper::new(self.graph, self.weights, self.levels, runner.forest.clone());
        for temperature in temperatures(sweeps) {
            swapper.sweep_in_batches(temperature, &mut runner.random, self.progress)?;
        }
        let is_better = self.measure(&swapper.forest, self.weights, true)? < runner.cost;
        Ok(if is_better { swapper.forest } else { runner.forest }.edge_list())
    }

    fn measure(&self, forest: &Forest, weights: &Weights, may_sample: bool) -> Result<f64> {
        // A few heavy edges may be most of a weighted cost. An odd stride does not fall in step with a grid.
        let stride =
            if may_sample && weights.are_absent() { (self.graph.edge_count() / SAMPLE) | 1 } else { 1 };
        Jumps::new(forest, &Preorder::new(&forest.parents).order).total_cost(
            self.graph,
            weights,
            stride,
            self.progress,
        )
    }

    /// Cools to a temperature of 0 in so many sweeps, and keeps the best tree seen.
    fn anneal(&self, runner: &mut Runner, sweeps: usize) -> Result<()> {
        let Self { graph, weights, progress, .. } = *self;
        let (mut swapper, mut cost) =
            (Swapper::new(graph, weights, self.levels, runner.forest.clone()), runner.cost);
        for temperature in temperatures(sweeps) {
            cost += swapper.sweep(temperature, &mut runner.random, progress)?;
            if !weights.are_absent() {
                // A running total is exact for counts, but not for weights of very different sizes.
                cost = self.measure(&swapper.forest, weights, false)?;
            }
            if cost < runner.cost {
                runner.forest.clone_from(&swapper.forest);
                runner.cost = cost;
            }
        }
        Ok(())
    }
}
