//! Traag, Waltman and van Eck's Leiden algorithm, for modularity.
//!
//! Nodes move to the neighbouring community that gains most. Each community is then rebuilt from
//! single nodes into connected pieces, the pieces are contracted, and those move in turn.
//!
//! In a large graph, a batch of nodes decides in parallel from the state before the batch, and the
//! moves are then checked and made in order. Batches depend on the graph's size alone, so the number
//! of threads cannot change the result.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::affinity::Affinity;
use super::partition::Partition;
use super::tally::{Tallies, Tally};
use crate::cache::sift;
use crate::graph::NONE;
use crate::random::Random;
use crate::shape::Size;
use crate::{Progress, Result};

/// With fewer arcs than this, nodes move one at a time.
const PARALLEL_ARCS: usize = 1 << 20;
/// A batch is at most this share of the nodes, so that few neighbours decide at once.
const BATCHES_PER_ROUND: usize = 64;
/// Rounds of moves end with one that gains less modularity than this.
const LEAST_GAIN: f64 = 1e-3;
const HASTY_ROUNDS: usize = 3;

/// How hard to search.
#[derive(Clone, Copy)]
pub(super) enum Care {
    /// So many iterations, each from the result of the last.
    Iterations(usize),
    /// For millions of edges: few rounds of moves, whole communities contracted as in Louvain's method, and
    /// then a last word for each node.
    Hasty,
}

impl Care {
    /// Each iteration gains less, and small graphs can afford more.
    pub fn for_graph(graph: &Affinity) -> Self {
        match graph.size() {
            Size::Huge => Self::Hasty,
            Size::Large => Self::Iterations(2),
            _ => Self::Iterations(3),
        }
    }

    pub fn once(self) -> Self {
        if let Self::Iterations(_) = self { Self::Iterations(1) } else { self }
    }
}

/// Finds communities, each of them connected.
pub(super) fn leiden(
    graph: &Affinity,
    resolution: f64,
    care: Care,
    mut random: Random,
    progress: &Progress,
) -> Result<Partition> {
    let (iterations, rounds) =
        if let Care::Iterations(count) = care { (count, usize::MAX) } else { (1, HASTY_ROUNDS) };
    let (total, tallies) = (graph.volumes.iter().sum::<f64>(), Tallies::new(graph.len()));
    let mut communities = Partition::singletons(graph.len());
    let mut level_of = |graph: &Affinity, step: &mut dyn FnMut(&Contraction) -> Result<Partition>| {
        let mut order = Vec::from_iter(graph.nodes());
        if let Care::Hasty = care {
            // Runs of nodes keep their arcs together in memory.
            random.shuffle(order.as_chunks_mut::<64>().0);
        } else {
            random.shuffle(&mut order);
        }
        step(&Contraction {
            graph,
            order,
            price: resolution / total,
            total,
            rounds,
            tallies: &tallies,
            progress,
        })
    };
    for _ in 0..if total > 0.0 { iterations } else { 0 } {
        let (mut start, mut contracted) = (communities.clone(), None);
        let mut nodes = Partition::singletons(graph.len());
        loop {
            let graph = contracted.as_ref().unwrap_or(graph);
            let mut moved = Partition::default();
            let pieces = level_of(graph, &mut |level| {
                moved = level.move_nodes(&start)?;
                if let Care::Hasty = care { Ok(moved.clone()) } else { level.pieces(&moved) }
            })?;
            // What is left is connected, whatever the last moves made of it.
            if pieces.count() == graph.len() {
                break;
            }
            let mut labels = vec![0; pieces.count()];
            graph.nodes().for_each(|node| labels[pieces.of(node) as usize] = moved.of(node));
            (start, nodes) = (Partition::new(labels), nodes.merged(&pieces));
            contracted = Some(graph.contracted(&pieces, &tallies));
        }
        let nodes = Partition::new(nodes.labels().to_vec());
        if std::mem::replace(&mut communities, nodes) == communities {
            break;
        }
    }
    if matches!(care, Care::Hasty) && total > 0.0 {
        return Ok(graph.connected(&level_of(graph, &mut |level| level.move_nodes(&communities))?));
    }
    Ok(communities)
}

/// One graph in the series of contractions.
struct Contraction<'a> {
    graph: &'a Affinity<'a>,
    order: Vec<u32>,
    /// What it costs to put two units of volume in one community.
    price: f64,
    total: f64,
    /// The most rounds of moves, if the graph is large enough for them to take time.
    rounds: usize,
    tallies: &'a Tallies,
    progress: &'a Progress,
}

/// Who belongs where.
struct Membership {
    labels: Vec<u32>,
    volumes: Vec<f64>,
    sizes: Vec<u32>,
    /// Labels that have no members.
    free: Vec<u32>,
}

/// A move that a node would like to make.
#[derive(Clone, Copy)]
struct Move {
    node: u32,
    /// [`NONE`] for a community of its own.
    to: u32,
    /// The weight of its arcs into that community, less that into its present one.
    pull: f32,
}

impl Membership {
    fn new(graph: &Affinity, partition: &Partition) -> Self {
        let (mut volumes, mut sizes) = (partition.sums(&graph.volumes), partition.sizes());
        volumes.resize(graph.len() + 1, 0.0);
        sizes.resize(graph.len() + 1, 0);
        let free = (partition.count() as u32..graph.len() as u32).collect();
        Self { labels: partition.labels().to_vec(), volumes, sizes, free }
    }
}

impl Contraction<'_> {
    /// Moves nodes between communities, visiting again only those whose neighbours have moved away.
    fn move_nodes(&self, start: &Partition) -> Result<Partition> {
        let (graph, mut state) = (self.graph, Membership::new(self.graph, start));
        let is_due: Vec<AtomicBool> = graph.nodes().map(|_| AtomicBool::new(true)).collect();
        let propose = |state: &Membership, tally: &mut Tally, node: u32| {
            if !is_due[node as usize].load(Relaxed) {
                return None;
            }
            is_due[node as usize].store(false, Relaxed);
            self.best_move(state, tally, node, |target| state.labels[target as usize])
        };
        let wake_neighbours = |state: &Membership, node: u32| {
            let (own, targets) = (state.labels[node as usize], graph.targets(node));
            let wake = |place: usize| is_due[targets[place] as usize].store(true, Relaxed);
            sift(targets, |target| state.labels[target as usize] != own, wake);
        };
        for _ in 0..if graph.arc_count() < PARALLEL_ARCS / 16 { usize::MAX } else { self.rounds } {
            if self.round(&mut state, propose, |_, _| true, wake_neighbours)? <= LEAST_GAIN {
                break;
            }
        }
        Ok(Partition::new(state.labels))
    }

    /// Rebuilds each community from single nodes. Only a node that is still alone may join a piece, so
    /// every piece is connected.
    fn pieces(&self, communities: &Partition) -> Result<Partition> {
        let mut state = Membership::new(self.graph, &Partition::singletons(self.graph.len()));
        let (outside, is_alone) = (self.graph.len() as u32, |state: &Membership, node: u32| {
            state.sizes[state.labels[node as usize] as usize] == 1
        });
        let propose = |state: &Membership, tally: &mut Tally, node: u32| {
            let own = communities.of(node);
            let piece = |target: u32| {
                let piece = state.labels[target as usize];
                if communities.of(target) == own { piece } else { outside }
            };
            is_alone(state, node).then(|| self.best_move(state, tally, node, piece))?
        };
        self.round(&mut state, propose, is_alone, |_, _| ())?;
        Ok(Partition::new(state.labels))
    }

    /// The best place for the node, unless that is where it is. The label past the last is no place.
    #[inline]
    fn best_move(
        &self,
        state: &Membership,
        tally: &mut Tally,
        node: u32,
        label: impl Fn(u32) -> u32,
    ) -> Option<Move> {
        let (own, volume) = (state.labels[node as usize], self.graph.volumes[node as usize]);
        tally.add_arcs(self.graph, node, label);
        let (price, held, outside) = (self.price * volume, tally.sum(own), self.graph.len() as u32);
        let mut best = (f64::from(held) - price * (state.volumes[own as usize] - volume), own, held);
        if best.0 < 0.0 && state.sizes[own as usize] > 1 {
            best = (0.0, NONE, 0.0);
        }
        tally.drain(|other, weight| {
            // The weight alone often rules a community out, which saves looking up its volume.
            if f64::from(weight) > best.0 && other != outside {
                let worth = f64::from(weight) - price * state.volumes[other as usize];
                if worth > best.0 {
                    best = (worth, other, weight);
                }
            }
        });
        (best.1 != own).then_some(Move { node, to: best.1, pull: best.2 - held })
    }

    /// Offers each node a move, and returns the modularity gained.
    fn round(
        &self,
        state: &mut Membership,
        propose: impl Fn(&Membership, &mut Tally, u32) -> Option<Move> + Sync,
        may_move: impl Fn(&Membership, u32) -> bool,
        after_move: impl Fn(&Membership, u32) + Sync,
    ) -> Result<f64> {
        let mut gain = 0.0;
        self.progress.advance(0)?;
        if self.graph.arc_count() < PARALLEL_ARCS {
            let mut tally = self.tallies.borrow();
            for &node in &self.order {
                if let Some(won) = propose(state, &mut tally, node).and_then(|wish| self.make(state, wish)) {
                    gain += won;
                    after_move(state, node);
                }
            }
            return Ok(2.0 * gain / self.total);
        }
        for batch in self.order.chunks(self.order.len().div_ceil(BATCHES_PER_ROUND)) {
            let decide = |nodes: &[u32]| {
                let mut tally = self.tallies.borrow();
                Vec::from_iter(nodes.iter().filter_map(|&node| propose(state, &mut tally, node)))
            };
            let mut wishes =
                batch.par_chunks(batch.len().div_ceil(64)).map(decide).collect::<Vec<_>>().concat();
            wishes.retain(|&wish| {
                let won = may_move(state, wish.node).then(|| self.make(state, wish)).flatten();
                gain += won.unwrap_or(0.0);
                won.is_some()
            });
            wishes.par_iter().with_min_len(64).for_each(|wish| after_move(state, wish.node));
            self.progress.advance(0)?;
        }
        Ok(2.0 * gain / self.total)
    }

    /// Makes the move if it still pays, and returns its gain in units of weight.
    fn make(&self, state: &mut Membership, Move { node, to, pull }: Move) -> Option<f64> {
        let (from, volume) = (state.labels[node as usize] as usize, self.graph.volumes[node as usize]);
        let joined = if to == NONE { 0.0 } else { state.volumes[to as usize] };
        let gain = f64::from(pull) - self.price * volume * (joined - (state.volumes[from] - volume));
        if gain <= 0.0 || (to != NONE && state.sizes[to as usize] == 0) {
            return None;
        }
        let to = if to == NONE { state.free.pop()? } else { to };
        state.labels[node as usize] = to;
        (state.volumes[from], state.sizes[from]) = (state.volumes[from] - volume, state.sizes[from] - 1);
        (state.volumes[to as usize], state.sizes[to as usize]) =
            (joined + volume, state.sizes[to as usize] + 1);
        state.free.extend((state.sizes[from] == 0).then_some(from as u32));
        Some(gain)
    }
}
