//! The atlas: each community drawn by itself in a disc, and the discs placed and linked by their ties.
//!
//! Communities become `districts`, each drawn as a `disc` on a thread of its own. The discs are placed (`place`),
//! pairs of them are chosen to be linked (`links`), and each turns to face its partners. A link is then made of
//! a real edge (`routes`), and the discs open their flowers round it.

mod disc;
mod districts;
mod links;
mod place;
mod routes;

pub(crate) use routes::Routing;

use glam::Vec2;
use hashbrown::HashSet;
use rayon::prelude::*;

use self::disc::DrawnDistrict;
use self::districts::{Districts, Region};
use self::links::Web;
use self::routes::{Linking, Spot};
use super::force::{Gate, Groups};
use super::pack::Piece;
use super::{LayoutOptions, own_aspect, packed};
use crate::community::Partition;
use crate::graph::NONE;
use crate::shape::{Size, Topology};
use crate::{Backbone, Graph, Result};

/// Half the width of the lane for a link that carries every edge between discs, in radii of the largest disc.
const WIDEST_LANE: f32 = 0.06;

/// Positions for the vertices, and the links that go with them. Of the backbone, only its communities and its
/// edges within them matter.
pub(crate) fn atlas(
    graph: &Graph,
    backbone: &Backbone,
    options: &LayoutOptions,
) -> Result<(Vec<Vec2>, Routing)> {
    options.progress.begin("laying out", graph.vertex_count() as u64)?;
    let districts = Districts::new(graph, backbone, &HashSet::new());
    let levels = nesting(&districts);
    let groups = Groups::within_discs(&levels);
    let aspect_of = |region: &Region| {
        let vertices: usize =
            region.districts.clone().map(|district| districts.members(district).len()).sum();
        own_aspect(options.frame(), vertices as f32 / graph.vertex_count() as f32)
    };
    let jobs = districts.regions.iter().flat_map(|region| {
        let aspect = if region.districts.len() == 1 { aspect_of(region) } else { 1.0 };
        region.districts.clone().map(move |district| (district, aspect))
    });
    // Taken in order, largest first, so that no thread is left with a large one at the end.
    let draw = |(district, aspect)| {
        Ok((district, DrawnDistrict::new(graph, &districts, district, &groups, aspect, options)?))
    };
    let mut discs = jobs.par_bridge().map(draw).collect::<Result<Vec<_>>>()?;
    discs.sort_unstable_by_key(|(district, _)| *district);
    let mut discs = Vec::from_iter(discs.into_iter().map(|(_, disc)| disc));

    let shape = if districts.regions.len() < discs.len() { Topology::of(graph) } else { Topology::Hairball };
    let radii = Vec::from_iter(discs.iter().map(|disc| disc.radius));
    let arrange = |region: &Region| {
        let web = Web::new(region);
        let radii = &radii[region.districts.clone()];
        let (tree, progress) = (web.spanning(&[]), &options.progress);
        let centres = place::place(&web, &tree, radii, aspect_of(region), shape, options.seed, progress)?;
        Ok((web.links(&tree, &centres, radii, true), centres))
    };
    let (links, centres): (Vec<_>, Vec<_>) =
        districts.regions.par_iter().map(arrange).collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let centres = centres.concat();
    face_partners(graph, &districts, &centres, &mut discs);

    let (mut nodes, mut spots) = (vec![0; graph.vertex_count()], vec![Spot::default(); graph.vertex_count()]);
    for disc in &discs {
        for (node, &vertex) in disc.tree.vertices.iter().enumerate() {
            (nodes[vertex as usize], spots[vertex as usize]) = (node as u32, disc.spot(node));
        }
    }
    let link = |(region, links): (&Region, Vec<usize>)| {
        Linking::new(
            graph,
            &districts,
            region,
            &links,
            (&centres[region.districts.clone()], &radii[region.districts.clone()]),
            &spots,
            &HashSet::new(),
        )
    };
    let linkings: Vec<_> = districts.regions.par_iter().zip(links).map(link).collect();
    let gates = gates(graph, &districts, &linkings, &discs, &nodes);
    let blooms: Vec<_> =
        discs.par_iter().zip(&gates).map(|(disc, gates)| disc.bloom(gates, Size::of(graph))).collect();
    options.progress.advance(0)?;

    let piece = |(region, linking): (&Region, &Linking)| {
        let (mut piece, mut firsts) = (Piece::default(), Vec::new());
        for district in region.districts.clone() {
            let (tree, first) = (&discs[district].tree, piece.points.len() as u32);
            firsts.push(first);
            piece.points.extend(&blooms[district]);
            piece.vertices.extend(&tree.vertices);
            piece
                .lines
                .extend((first..).zip(&tree.parents).skip(1).map(|(node, &parent)| [node, first + parent]));
        }
        let place = |end: u32| {
            firsts[districts.labels[end as usize] as usize - region.districts.start] + nodes[end as usize]
        };
        piece.lines.extend(linking.links.iter().map(|&(_, edge)| graph.all_ends()[edge as usize].map(place)));
        piece
    };
    let pieces = Vec::from_iter(districts.regions.iter().zip(&linkings).map(piece));
    Ok((packed(&pieces, graph.vertex_count(), options), Routing::new(graph, districts, &linkings)))
}

/// The links for a changed graph whose vertices have their `points` already. Pairs of communities stay linked as
/// the `earlier` links joined them, by the same edges where those remain. The first of them span.
pub(crate) fn relinked(graph: &Graph, backbone: &Backbone, points: &[Vec2], earlier: &[[u32; 2]]) -> Routing {
    let edges = HashSet::from_iter(earlier.iter().filter_map(|&[a, b]| graph.edge_between(a, b)));
    let districts = Districts::new(graph, backbone, &edges);
    let mut ties = hashbrown::HashMap::new();
    for (number, region) in districts.regions.iter().enumerate() {
        let pairs = region.ties.iter().map(|tie| tie.pair.map(|disc| disc + region.districts.start as u32));
        ties.extend(pairs.enumerate().map(|(tie, pair)| (pair, (number, tie))));
    }
    let mut kept = vec![Vec::new(); districts.regions.len()];
    for [a, b] in earlier.iter().map(|ends| ends.map(|end| districts.labels[end as usize])) {
        if let Some((region, tie)) = ties.remove(&[a.min(b), a.max(b)]) {
            kept[region].push(tie);
        }
    }
    let spots = Vec::from_iter(points.iter().map(|&hub| Spot { hub, radius: 0.0 }));
    let link = |(region, mut kept): (&Region, Vec<usize>)| {
        let middle = |members: &[u32]| {
            members.iter().map(|&vertex| points[vertex as usize]).sum::<Vec2>() / members.len() as f32
        };
        let centres =
            Vec::from_iter(region.districts.clone().map(|district| middle(districts.members(district))));
        let tree = Web::new(region).spanning(&kept);
        kept.retain(|tie| !tree.contains(tie));
        Linking::new(
            graph,
            &districts,
            region,
            &[tree, kept].concat(),
            (&centres, &vec![0.0; centres.len()]),
            &spots,
            &edges,
        )
    };
    let linkings = Vec::from_iter(districts.regions.iter().zip(kept).map(link));
    Routing::new(graph, districts, &linkings)
}

/// The backbone without its links between discs, so that each can be moved by itself.
#[cfg(feature = "viewer")]
pub(crate) fn unlinked(graph: &Graph, backbone: &Backbone) -> Backbone {
    Districts::new(graph, backbone, &HashSet::from_iter(backbone.edges())).forest
}

/// The districts, and the parts that stand apart within them. A tiny community is in the part that it hangs from.
fn nesting(districts: &Districts) -> [Partition; 2] {
    let forest = &districts.forest;
    let finest = forest.communities().and_then(|communities| communities.levels.last());
    let mut parts = finest.map_or_else(|| districts.labels.clone(), |level| level.labels().to_vec());
    for &vertex in forest.order().iter().filter(|&&vertex| districts.is_annexed[vertex as usize]) {
        let parent = forest.parents()[vertex as usize];
        if parent != NONE {
            parts[vertex as usize] = parts[parent as usize];
        }
    }
    [districts.labels.clone(), parts].map(Partition::new)
}

/// Puts each disc at its centre, turned so that its vertices are on the side of their outside neighbours.
fn face_partners(graph: &Graph, districts: &Districts, centres: &[Vec2], discs: &mut [DrawnDistrict]) {
    let mut outward = vec![Vec2::ZERO; graph.vertex_count()];
    for &edge in districts.regions.iter().flat_map(|region| &region.ties).flat_map(|tie| &tie.edges) {
        let ends = graph.all_ends()[edge as usize].map(|end| end as usize);
        let [from, to] = ends.map(|end| centres[districts.labels[end] as usize]);
        let direction = (to - from).normalize_or_zero();
        outward[ends[0]] += direction;
        outward[ends[1]] -= direction;
    }
    discs.par_iter_mut().zip(centres).for_each(|(disc, &centre)| disc.face(&outward, centre));
}

/// Where the links leave each disc, the strongest last. `nodes` has each vertex's place in its disc's tree.
fn gates(
    graph: &Graph,
    districts: &Districts,
    linkings: &[Linking],
    discs: &[DrawnDistrict],
    nodes: &[u32],
) -> Vec<Vec<Gate>> {
    let mut gates = vec![Vec::new(); discs.len()];
    for (region, linking) in districts.regions.iter().zip(linkings) {
        let (web, mut links) = (Web::new(region), linking.links.clone());
        links.sort_unstable_by_key(|link| std::cmp::Reverse(link.0));
        for (tie, edge) in links {
            let half_width = WIDEST_LANE * discs[region.districts.start].radius * web.ties[tie].1.sqrt();
            let ends = graph.all_ends()[edge as usize]
                .map(|end| (districts.labels[end as usize] as usize, nodes[end as usize] as usize));
            let hubs = ends.map(|(district, node)| discs[district].spot(node).hub);
            for (side, (district, node)) in ends.into_iter().enumerate() {
                let direction = (hubs[1 - side] - hubs[side]).normalize_or(Vec2::X);
                gates[district].push(Gate { node, direction, half_width });
            }
        }
    }
    gates
}
