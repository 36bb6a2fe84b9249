//! Betweenness by Brandes's algorithm, from every vertex or from a sample of them.
//!
//! A search first lists the arcs that lie on shortest paths, level by level, with no branch to mispredict.
//! It finds them from the frontier or, where that is the larger, from the vertices not yet reached. Paths are
//! then counted down that list, and credit is handed back up it.
//!
//! The size of a sample follows from the work that its first searches took, not from a clock, and credit is
//! summed in fixed point. So the result is the same on any machine and any number of threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::Follow;
use super::arcs::PerVertex;
use crate::random::Random;
use crate::{Graph, Progress, Result};

/// The searches that tell how much work the rest would be, and so the smallest sample.
const FIRST_SEARCHES: usize = 64;
/// Work is counted in arcs and vertices looked at. Up to this much, which takes a few seconds, it is all done.
const MOST_EXACT_WORK: f64 = 4e9;
const WORK_OF_A_SAMPLE: f64 = 2e9;
const WORK_IN_A_HURRY: f64 = 2e8;
const UNREACHED: u32 = u32::MAX;

/// The normalised values and, if they are estimates, the size of the sample.
pub(super) fn betweenness(
    graph: &Graph,
    is_hurried: bool,
    progress: &Progress,
) -> Result<(Vec<f64>, Option<usize>)> {
    let budgets = if is_hurried { [WORK_IN_A_HURRY; 2] } else { [MOST_EXACT_WORK, WORK_OF_A_SAMPLE] };
    within_budget(graph, budgets, progress)
}

/// `most_exact` and `of_sample` are amounts of work.
pub(super) fn within_budget(
    graph: &Graph,
    [most_exact, of_sample]: [f64; 2],
    progress: &Progress,
) -> Result<(Vec<f64>, Option<usize>)> {
    const PHASE: &str = "measuring betweenness";
    progress.begin(PHASE, 0)?;
    let (count, leaving) = (graph.vertex_count(), PerVertex::steps(graph, Follow::Out));
    let arriving = graph.is_directed().then(|| PerVertex::steps(graph, Follow::In));
    let arcs = [&leaving, arriving.as_ref().unwrap_or(&leaving)];
    // Drawn in the order of ids, the sample owes nothing to the order of the file's rows.
    let mut sources = Vec::from_iter(graph.vertices().filter(|&vertex| !leaving.of(vertex).is_empty()));
    sources.par_sort_by_key(|&vertex| graph.id(vertex));
    Random::new(0).shuffle(&mut sources);

    // No vertex earns more than one credit for each pair.
    let unit = (2f64.powi(62) / (count as f64).powi(2).max(1.0)).log2().floor().exp2();
    let mut searches =
        Vec::from_iter((0..rayon::current_num_threads()).map(|_| PathCounter::new(count, arcs, unit)));
    let first = sources.len().min(FIRST_SEARCHES);
    search_from(&sources[..first], &mut searches, progress)?;
    let each = searches.iter().map(|search| search.work).sum::<usize>() as f64 / first.max(1) as f64;
    let is_exact = each * sources.len() as f64 <= most_exact;
    let taken =
        if is_exact { sources.len() } else { ((of_sample / each) as usize).clamp(first, sources.len()) };
    progress.begin(PHASE, (taken - first) as u64)?;
    search_from(&sources[first..taken], &mut searches, progress)?;

    let pairs = ((count as f64 - 1.0) * (count as f64 - 2.0)).max(1.0);
    let scale = sources.len() as f64 / taken.max(1) as f64 / (unit * pairs);
    let value = |vertex| searches.iter().map(|search| search.credit[vertex]).sum::<i64>() as f64 * scale;
    Ok(((0..count).map(|vertex| value(vertex).min(1.0)).collect(), (taken < sources.len()).then_some(taken)))
}

fn search_from(sources: &[u32], searches: &mut [PathCounter], progress: &Progress) -> Result<()> {
    let next = AtomicUsize::new(0);
    searches.par_iter_mut().with_max_len(1).try_for_each(|search| {
        while let Some(&source) = sources.get(next.fetch_add(1, Relaxed)) {
            search.run(source);
            progress.advance(1)?;
        }
        Ok(())
    })
}

/// What one thread searches with, and has found so far.
struct PathCounter<'a> {
    leaving: &'a PerVertex<u32>,
    arriving: &'a PerVertex<u32>,
    levels: Vec<u32>,
    /// The vertices that were reached, nearest first, and the arcs on shortest paths to them. Both have a
    /// spare place, which a candidate is written to before it is known to be wanted.
    reached: Vec<u32>,
    steps: Vec<[u32; 2]>,
    /// By vertex: the number of shortest paths to it, and the credit for those that go on beyond it.
    tallies: Vec<[f64; 2]>,
    /// By vertex, in units of one over `unit`.
    credit: Vec<i64>,
    unit: f64,
    work: usize,
}

impl<'a> PathCounter<'a> {
    fn new(count: usize, [leaving, arriving]: [&'a PerVertex<u32>; 2], unit: f64) -> Self {
        let (reached, steps) = (vec![0; count + 1], vec![[0; 2]; leaving.total() + 1]);
        let (levels, tallies, credit) = (vec![UNREACHED; count], vec![[0.0; 2]; count], vec![0; count]);
        Self { leaving, arriving, levels, reached, steps, tallies, credit, unit, work: 0 }
    }

    fn run(&mut self, source: u32) {
        let [reached, steps] = self.list_steps(source);
        let (reached, steps, tallies) =
            (&self.reached[..reached], &self.steps[..steps], &mut self.tallies[..]);
        tallies[source as usize][0] = 1.0;
        share_out(steps, tallies, |sum, paths| sum + paths, |part, whole| part / whole);
        // A large grid has more paths than a float can count, so their logarithms are counted instead.
        if reached.iter().any(|&vertex| tallies[vertex as usize][0].is_infinite()) {
            reached.iter().for_each(|&vertex| tallies[vertex as usize] = [f64::NEG_INFINITY, 0.0]);
            tallies[source as usize][0] = 0.0;
            let add = |a: f64, b: f64| a.max(b) + (-(a - b).abs()).exp().ln_1p();
            share_out(steps, tallies, add, |part, whole| (part - whole).exp());
        }
        tallies[source as usize][1] = 0.0;
        for vertex in reached.iter().map(|&vertex| vertex as usize) {
            self.credit[vertex] += (std::mem::take(&mut tallies[vertex])[1] * self.unit + 0.5) as i64;
            self.levels[vertex] = UNREACHED;
        }
        self.work += 2 * (reached.len() + steps.len());
    }

    /// Fills [`Self::reached`] and [`Self::steps`], and gives their lengths.
    fn list_steps(&mut self, source: u32) -> [usize; 2] {
        let (levels, reached, steps) = (&mut self.levels[..], &mut self.reached[..], &mut self.steps[..]);
        (levels[source as usize], reached[0]) = (0, source);
        let (mut frontier, mut step_count, mut unreached_arcs) = (0..1, 0, self.arriving.total());
        for level in 0.. {
            let (mut frontier_arcs, first_step) = (0, step_count);
            for &vertex in &reached[frontier.clone()] {
                frontier_arcs += self.leaving.of(vertex).len();
                unreached_arcs -= self.arriving.of(vertex).len();
            }
            self.work += frontier_arcs.min(unreached_arcs + levels.len());
            if frontier_arcs <= unreached_arcs + levels.len() {
                for &from in &reached[frontier.clone()] {
                    for &to in self.leaving.of(from) {
                        steps[step_count] = [from, to];
                        step_count += usize::from(levels[to as usize] == UNREACHED);
                    }
                }
            } else {
                for to in (0..levels.len() as u32).filter(|&to| levels[to as usize] == UNREACHED) {
                    for &from in self.arriving.of(to) {
                        steps[step_count] = [from, to];
                        step_count += usize::from(levels[from as usize] == level);
                    }
                }
            }
            frontier.start = frontier.end;
            for &[_, to] in &steps[first_step..step_count] {
                reached[frontier.end] = to;
                frontier.end +=
                    usize::from(std::mem::replace(&mut levels[to as usize], level + 1) == UNREACHED);
            }
            if frontier.is_empty() {
                break;
            }
        }
        [frontier.end, step_count]
    }
}

/// Counts the paths to each vertex, then gives each its share of the credit for those beyond.
fn share_out(
    steps: &[[u32; 2]],
    tallies: &mut [[f64; 2]],
    add: impl Fn(f64, f64) -> f64,
    share: impl Fn(f64, f64) -> f64,
) {
    for &[from, to] in steps {
        tallies[to as usize][0] = add(tallies[to as usize][0], tallies[from as usize][0]);
    }
    for &[from, to] in steps.iter().rev() {
        let ([paths, credit], earlier) = (tallies[to as usize], &mut tallies[from as usize]);
        earlier[1] += share(earlier[0], paths) * (1.0 + credit);
    }
}
