//! Draws a changed graph on an earlier picture, placing only what is new.

use std::path::PathBuf;
use std::sync::Arc;

use hashbrown::HashMap;

use super::arrange::Drawn;
use super::{Drawing, Options};
use crate::bundle::Network;
use crate::canonical::Canonical;
use crate::graph::NONE;
use crate::{
    Backbone, Error, Graph, Grouping, Import, Layout, LayoutKind, ReadOptions, Result, TreeKind, TreeOptions,
    layout,
};

/// An earlier drawing, for [`Options::like`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Earlier {
    /// One that was saved or exported as JSON, with positions.
    File(PathBuf),
    /// One that has been arranged.
    Drawing(Arc<Drawing>),
}

impl Earlier {
    /// The drawing, and what messages call it.
    fn open(&self, tree: &TreeOptions) -> Result<(Arc<Drawing>, String)> {
        let (drawing, name) = match self {
            Self::Drawing(drawing) => (Some(drawing.clone()), "the earlier drawing".to_owned()),
            Self::File(path) => {
                let read = ReadOptions { progress: tree.progress.clone(), ..ReadOptions::default() };
                let import = Import::from_path(path, &read)?;
                let open =
                    |import| Drawing::from_import(import, &Options::default(), &tree.progress).map(Arc::new);
                (import.saved.is_some().then(|| open(import)).transpose()?, path.display().to_string())
            }
        };
        let advice = "--like needs one that was saved by the viewer, or by `lsqt export` as JSON";
        let drawing = drawing.filter(|drawing| drawing.positions.is_some());
        Ok((
            drawing
                .ok_or_else(|| Error::Invalid(format!("{name} is not a drawing with positions; {advice}")))?,
            name,
        ))
    }
}

/// Keeps the earlier drawing's positions, communities and links wherever its ids still occur.
pub(super) fn follow(
    graph: &Arc<Graph>,
    canonical: Canonical,
    earlier: &Earlier,
    tree: &TreeOptions,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Drawn> {
    let ((earlier, name), copy, progress) = (earlier.open(tree)?, &canonical.graph, &tree.progress);
    let (before, old_points) = (&earlier.network, earlier.points()?);
    let by_id = HashMap::<&str, u32>::from_iter(before.graph.vertices().map(|old| (before.id(old), old)));
    let olds = Vec::from_iter(canonical.originals.iter().map(|&vertex| by_id.get(graph.id(vertex)).copied()));
    let mut news = vec![NONE; before.node_count()];
    olds.iter().zip(0..).for_each(|(old, new)| old.iter().for_each(|&old| news[old as usize] = new));
    match olds.iter().flatten().count() {
        0 => {
            return Err(Error::Invalid(format!(
                "no vertex has the id of one in {name}, so there is nothing to keep"
            )));
        }
        kept if 2 * kept < olds.len() => warnings.push(format!(
            "only {kept} of the {} vertices are in {name}; a drawing without --like may be clearer",
            olds.len()
        )),
        _ => {}
    }

    let projection = before.projection();
    let is_placed_by_file =
        Layout::of_input(&before.graph, projection).is_ok_and(|input| input.points() == &old_points[..]);
    let own = is_placed_by_file.then(|| Layout::of_input(graph, projection).ok()).flatten();
    let kind = match (&own, before.detour()) {
        (Some(_), Some(_)) => LayoutKind::Map,
        (Some(_), None) => LayoutKind::Input,
        _ if before.is_atlas() => LayoutKind::Atlas,
        (None, Some(_)) => LayoutKind::Whole,
        (None, None) => earlier.layout().unwrap_or_default(),
    };
    let asks_for_tree =
        tree.kind != TreeKind::Refined || tree.communities != Grouping::Auto || tree.resolution.is_some();
    if asks_for_tree || options.layout.is_some_and(|asked| ![kind, LayoutKind::Auto].contains(&asked)) {
        warnings.push(format!(
            "the layout, communities and backbone are those of {name}, whatever else was asked for"
        ));
    }
    if before.junctions().is_some() {
        warnings.push(format!("the hierarchy of {name} is not kept, only its positions"));
    }

    let communities = before.backbone().communities().map(|communities| match before.census() {
        Some(census) => communities.carried_over(census, &canonical, &olds, tree.weights),
        None => communities.clone(),
    });
    let points = match own {
        Some(own) => canonical.adopt(own.points()),
        None => {
            let known = olds.iter().map(|old| old.map(|old| old_points[old as usize])).collect();
            layout::completed(copy, known, communities.as_ref().and_then(|found| found.levels.first()))
        }
    };
    let survivor =
        |link| Some(before.ends(link).map(|end| news[end as usize])).filter(|ends| !ends.contains(&NONE));
    let in_tree = before.order().iter().filter_map(|&node| before.link_above(node)).filter_map(survivor);
    let kept = in_tree.filter_map(|[a, b]| copy.edge_between(a, b)).collect();
    let weights = if options.tree.is_some() { tree.weights } else { before.backbone().weight_role() };
    let restored = canonical.restore(&points);
    let ground = layout::ground(graph, projection, &restored).picked(&canonical.originals);
    let backbone =
        Backbone::mended(copy, kept, &ground, communities, &TreeOptions { weights, ..tree.clone() })?;

    let network = if before.is_atlas() {
        let is_between = |&[a, b]: &[u32; 2]| backbone.community(a) != backbone.community(b);
        let links = Vec::from_iter(before.links().filter_map(survivor).filter(is_between));
        layout::relinked(copy, &backbone, &points, &links).network(canonical, graph.clone(), progress)?
    } else {
        let network =
            Network::spanned(graph.clone(), backbone.restored(&canonical)?, progress)?.projected(projection);
        match before.detour() {
            Some(detour) => layout::with_shortcuts(&network, &restored, detour, progress)?,
            None => network,
        }
    };
    Ok(Drawn { network, placed: Some((kind, restored)) })
}
