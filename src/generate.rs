//! Synthetic graphs, for benchmarks and trials.

use crate::random::Random;

/// A graph of this many edges takes about 3 GB to make.
const MOST_EDGES: u64 = 100_000_000;
const MOST_VERTICES: u64 = 100_000_000;
/// The share of a planted-communities graph's edges that are drawn within a community.
const COHESION: f64 = 0.9;

/// A family of graphs and a size, such as `grid:64x64`. Any spec that parses can be generated.
#[derive(Clone, Debug)]
pub(crate) struct Spec {
    family: GraphModel,
    vertices: u32,
    edges: usize,
}

#[derive(Clone, Copy, Debug)]
enum GraphModel {
    Grid { width: u32 },
    Path,
    Cycle,
    Star,
    Complete,
    Random,
    PowerLaw,
    Communities { count: u32 },
}

impl std::str::FromStr for Spec {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let malformed = || format!("expected one of {}", Self::HELP);
        let (name, sizes) = text.split_once(':').ok_or_else(malformed)?;
        let sizes = sizes.split(if name == "grid" { 'x' } else { ':' }).map(size);
        let sizes = sizes.collect::<Result<Vec<u64>, String>>()?;
        let pairs = |vertices: u64| vertices * vertices.saturating_sub(1) / 2;
        let (family, vertices, edges) = match (name, sizes.as_slice()) {
            ("grid", &[width, height]) => {
                let vertices = width * height;
                (
                    GraphModel::Grid { width: width as u32 },
                    vertices,
                    (2 * vertices).saturating_sub(width + height),
                )
            }
            ("path", &[vertices]) => (GraphModel::Path, vertices, vertices.saturating_sub(1)),
            ("cycle", &[0..3]) => return Err("a cycle needs at least 3 vertices".into()),
            ("cycle", &[vertices]) => (GraphModel::Cycle, vertices, vertices),
            ("star", &[vertices]) => (GraphModel::Star, vertices, vertices.saturating_sub(1)),
            ("complete", &[vertices]) => (GraphModel::Complete, vertices, pairs(vertices)),
            ("random", &[vertices, edges]) => (GraphModel::Random, vertices, edges),
            ("powerlaw", &[vertices, edges]) => (GraphModel::PowerLaw, vertices, edges),
            ("communities", &[vertices, edges, count]) if (1..=vertices).contains(&count) => {
                (GraphModel::Communities { count: count as u32 }, vertices, edges)
            }
            ("communities", &[vertices, _, count]) => {
                return Err(format!("{vertices} vertices cannot form {count} communities"));
            }
            _ => return Err(malformed()),
        };
        if vertices == 0 {
            Err("a graph needs at least one vertex".into())
        } else if vertices > MOST_VERTICES {
            Err(format!("that is {vertices} vertices, and the limit is {MOST_VERTICES}"))
        } else if edges > MOST_EDGES {
            Err(format!("that is {edges} edges, and the limit is {MOST_EDGES}"))
        } else if edges > pairs(vertices) {
            Err(format!("{vertices} vertices have room for only {} distinct edges", pairs(vertices)))
        } else {
            Ok(Self { family, vertices: vertices as u32, edges: edges as usize })
        }
    }
}

fn size(text: &str) -> Result<u64, String> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{text:?} is not a whole number; expected one of {}", Spec::HELP));
    }
    let size = text.parse().ok().filter(|&size| size <= MOST_EDGES.max(MOST_VERTICES));
    size.ok_or_else(|| {
        format!("{text} is too large; the limit is {MOST_VERTICES} vertices and {MOST_EDGES} edges")
    })
}

impl Spec {
    /// The forms a spec takes, for `--help`.
    pub const HELP: &str = "grid:WIDTHxHEIGHT, powerlaw:VERTICES:EDGES, random:VERTICES:EDGES, \
        communities:VERTICES:EDGES:COUNT, path:VERTICES, cycle:VERTICES, star:VERTICES, complete:VERTICES";

    /// The number of vertices, and the edges between them.
    pub fn generate(&self, seed: u64) -> crate::Result<(u32, Vec<[u32; 2]>)> {
        let count = self.vertices;
        let mut edges = Vec::new();
        edges.try_reserve_exact(self.edges).map_err(|_| {
            crate::Error::TooLarge(format!("there is not enough memory for {} edges", self.edges))
        })?;
        match self.family {
            GraphModel::Grid { width } => edges.extend((0..count).flat_map(|vertex| {
                let right = (vertex % width + 1 < width).then_some([vertex, vertex + 1]);
                right.into_iter().chain((vertex + width < count).then_some([vertex, vertex + width]))
            })),
            GraphModel::Path | GraphModel::Cycle => {
                edges.extend((0..self.edges as u32).map(|vertex| [vertex, (vertex + 1) % count]));
            }
            GraphModel::Star => edges.extend((1..count).map(|leaf| [0, leaf])),
            GraphModel::Complete => {
                edges.extend((0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b])))
            }
            GraphModel::Random => self.draw(seed, &mut edges, |random, _| random.below(count)),
            GraphModel::PowerLaw => self.attach_preferentially(seed, &mut edges),
            GraphModel::Communities { count: groups } => self.draw(seed, &mut edges, |random, from| {
                // A vertex's community is its number modulo their count.
                let group = from % groups;
                let within = random.below((count - group).div_ceil(groups)) * groups + group;
                if random.unit() < COHESION { within } else { random.below(count) }
            }),
        }
        Ok((count, edges))
    }

    /// Joins random vertices to those that `partner` picks for them, until there are enough edges.
    fn draw(&self, seed: u64, edges: &mut Vec<[u32; 2]>, partner: impl Fn(&mut Random, u32) -> u32) {
        let mut random = Random::new(seed);
        let mut taken = foldhash::HashSet::default();
        while edges.len() < self.edges {
            let from = random.below(self.vertices);
            let to = partner(&mut random, from);
            if from != to && taken.insert([from.min(to), from.max(to)]) {
                edges.push([from, to]);
            }
        }
    }

    /// Barabási and Albert's model: each new vertex brings its share of the edges, and joins earlier
    /// vertices in proportion to their degrees. With enough edges for a tree the graph is connected.
    fn attach_preferentially(&self, seed: u64, edges: &mut Vec<[u32; 2]>) {
        let mut random = Random::new(seed);
        let mut last_joined_by = vec![0; self.vertices as usize];
        for vertex in 1..self.vertices {
            let earlier = edges.len();
            let share = (self.edges - earlier).div_ceil((self.vertices - vertex) as usize);
            let mut repeated = false;
            while edges.len() < earlier + share.min(vertex as usize) {
                // A uniform draw after each repeat keeps dense graphs from waiting on rare vertices.
                let target = if earlier == 0 || repeated {
                    random.below(vertex)
                } else {
                    edges.as_flattened()[random.below(2 * earlier as u32) as usize]
                };
                repeated = std::mem::replace(&mut last_joined_by[target as usize], vertex) == vertex;
                if !repeated {
                    edges.push([vertex, target]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn generate(spec: &str, seed: u64) -> (u32, Vec<[u32; 2]>) {
        spec.parse::<Spec>().unwrap().generate(seed).unwrap()
    }

    fn assert_simple(spec: &str, vertices: u32, edge_count: usize) {
        let (count, edges) = generate(spec, 7);
        let distinct: BTreeSet<_> = edges.iter().map(|&[a, b]| (a.min(b), a.max(b))).collect();
        assert_eq!((count, edges.len(), distinct.len()), (vertices, edge_count, edge_count), "{spec}");
        assert!(distinct.iter().all(|&(a, b)| a < b && b < vertices), "{spec}");
    }

    #[test]
    fn regular_families_have_their_textbook_sizes() {
        assert_simple("grid:8x8", 64, 112);
        assert_simple("grid:1x5", 5, 4);
        assert_simple("path:1", 1, 0);
        assert_simple("cycle:3", 3, 3);
        assert_simple("star:10", 10, 9);
        assert_simple("complete:10", 10, 45);
        assert_eq!(generate("grid:3x2", 0).1, [[0, 1], [0, 3], [1, 2], [1, 4], [2, 5], [3, 4], [4, 5]]);
    }

    #[test]
    fn random_families_give_exactly_the_edges_asked_for_at_any_density() {
        for vertices in 2..14 {
            for edges in 0..=(vertices * (vertices - 1) / 2) as usize {
                for spec in ["random:#", "powerlaw:#", "communities:#:1", "communities:#:2"] {
                    assert_simple(&spec.replace('#', &format!("{vertices}:{edges}")), vertices, edges);
                }
            }
        }
    }

    #[test]
    fn the_seed_decides_the_graph() {
        for spec in ["random:50:100", "powerlaw:50:100", "communities:50:100:4"] {
            assert_eq!(generate(spec, 1), generate(spec, 1));
            assert_ne!(generate(spec, 1), generate(spec, 2));
        }
    }

    #[test]
    fn a_power_law_graph_has_hubs_and_no_isolated_vertex() {
        let mut degrees = [0; 5000];
        for vertex in generate("powerlaw:5000:20000", 0).1.into_flattened() {
            degrees[vertex as usize] += 1;
        }
        assert!(degrees.iter().all(|&degree| degree > 0));
        assert!(degrees.iter().any(|&degree| degree > 100), "the mean degree is 8");
    }

    #[test]
    fn most_edges_stay_within_their_community() {
        let within =
            generate("communities:1000:5000:10", 0).1.iter().filter(|[a, b]| a % 10 == b % 10).count();
        assert!((4400..4700).contains(&within), "{within}");
    }

    #[test]
    fn impossible_and_huge_specs_say_why() {
        for (spec, cause) in [
            ("grid", "expected one of"),
            ("torus:5", "expected one of"),
            ("powerlaw:10", "expected one of"),
            ("path:-1", "not a whole number"),
            ("grid:0x5", "at least one vertex"),
            ("cycle:2", "at least 3"),
            ("random:4:7", "room for only 6"),
            ("communities:4:2:5", "cannot form 5"),
            ("complete:100000", "4999950000 edges"),
            ("grid:100000x100000", "10000000000 vertices"),
            ("star:99999999999999999999999", "too large"),
        ] {
            let message = spec.parse::<Spec>().unwrap_err();
            assert!(message.contains(cause), "{spec}: {message}");
        }
    }
}
