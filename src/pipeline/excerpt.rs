//! Cuts a graph down, or collapses it to its groups, between reading it and bundling it.

use super::{Drawing, Options};
use crate::analysis::{self, Cluster, Measurable};
use crate::{Condition, Error, Follow, Grouping, Import, Progress, Result, WeightRole};

/// The part of a graph to draw in place of the whole. The fields apply in their order here.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Excerpt {
    /// What the vertices and rows that are kept must all meet. Measures are those of the whole graph.
    pub conditions: Vec<Condition>,
    /// The id or label of a vertex. Only what lies within `steps` of it is kept, with the edges among that.
    pub around: Option<String>,
    /// `None` is 1.
    pub steps: Option<u32>,
    /// The way that those steps may run.
    pub follow: Follow,
    /// A vertex attribute, or `community`. Each of its values becomes one vertex.
    pub collapse: Option<String>,
    /// The ids of some of those groups. If there are any, their members are kept and nothing is collapsed.
    pub(crate) opened: Vec<String>,
}

impl Excerpt {
    pub(super) fn apply(&self, import: &mut Import, options: &Options, progress: &Progress) -> Result<()> {
        if self.steps.is_some() && self.around.is_none() {
            return Err(Error::Invalid("--steps needs --around, to say where they start".into()));
        }
        if import.saved.is_some()
            && (!self.conditions.is_empty() || self.around.is_some() || self.collapse.is_some())
        {
            import.warnings.push(
                "the saved backbone, positions and view are of the whole graph, and are not used".into(),
            );
        }
        if !self.conditions.is_empty() {
            self.keep_matches(import, options, progress)?;
        }
        if let Some(name) = &self.around {
            let (graph, steps) = (&import.graph, self.steps.unwrap_or(1));
            let centre = analysis::find_vertex(graph, name, "look around")?;
            let near = analysis::within(graph, centre, steps, |at, edge| self.follow.allows(graph, at, edge));
            let (marks, plural) = (marked(graph.vertex_count(), &near), if steps == 1 { "" } else { "s" });
            import.graph = std::mem::take(&mut import.graph).retain_vertices(&marks);
            changed(import, &format!("kept what is within {steps} step{plural} of {name:?}"));
        }
        if let Some(name) = &self.collapse {
            // Afterwards the groups may have joined the components up.
            if options.largest_component && import.graph.largest_component_mask().contains(&false) {
                import.graph = std::mem::take(&mut import.graph).largest_component();
                changed(import, "kept the largest component");
            }
            let groups = match import.graph.vertex_attributes().column(name) {
                None if name == "community" => communities(&with_communities(import, options, progress)?)?,
                _ => analysis::groups_by(&import.graph, name)?,
            };
            if self.opened.is_empty() {
                import.graph = analysis::collapse(&import.graph, &groups)?;
                changed(import, &format!("collapsed by {name}"));
            } else {
                let opened = groups.into_iter().filter(|group| self.opened.contains(&group.id));
                let marks = marked(
                    import.graph.vertex_count(),
                    &Vec::from_iter(opened.flat_map(|group| group.members)),
                );
                import.graph = std::mem::take(&mut import.graph).retain_vertices(&marks);
                changed(import, &format!("kept {name} {}", self.opened.join(", ")));
            }
        }
        Ok(())
    }

    fn keep_matches(&self, import: &mut Import, options: &Options, progress: &Progress) -> Result<()> {
        let needs_communities =
            self.conditions.iter().any(|condition| condition.needs_communities(&import.graph));
        let whole = needs_communities.then(|| with_communities(import, options, progress)).transpose()?;
        let are_strengths = options.tree.as_ref().is_none_or(|tree| tree.weights == WeightRole::Strength);
        let input = Measurable {
            graph: &import.graph,
            has_strengths: are_strengths && import.graph.is_weighted(),
            groups: whole.as_ref().and_then(|whole| whole.network.measurable().groups),
        };
        let (mut vertices, mut rows) =
            (vec![true; input.graph.vertex_count()], vec![true; input.graph.row_slots()]);
        for condition in &self.conditions {
            import.warnings.extend(condition.sift(input, [&mut vertices, &mut rows], progress)?);
        }
        import.graph = std::mem::take(&mut import.graph).part(&vertices, |row| rows[row as usize]);
        let conditions = Vec::from_iter(self.conditions.iter().map(Condition::to_string));
        changed(import, &format!("kept what has {}", conditions.join(" and ")));
        Ok(())
    }
}

/// Notes what was done to the graph, which is then no longer the one that was saved.
fn changed(import: &mut Import, deed: &str) {
    let (vertices, edges) = (import.graph.vertex_count(), import.graph.edge_count());
    let counted =
        |count: usize, one: &str, many: &str| format!("{count} {}", if count == 1 { one } else { many });
    let size = [counted(vertices, "vertex", "vertices"), counted(edges, "edge", "edges")].join(", ");
    import.summary += &format!("; {deed} ({size})");
    import.saved = None;
}

pub(super) fn marked(count: usize, vertices: &[u32]) -> Vec<bool> {
    let mut marks = vec![false; count];
    vertices.iter().for_each(|&vertex| marks[vertex as usize] = true);
    marks
}

/// The graph as it stands, bundled, so that its communities have the numbers that an export would give.
fn with_communities(import: &mut Import, options: &Options, progress: &Progress) -> Result<Drawing> {
    let (mut whole, mut tree) = (Import::of_graph(import.graph.clone()), options.tree.clone());
    whole.saved = import.saved.take();
    if let Some(tree) = tree.as_mut().filter(|tree| tree.communities == Grouping::None) {
        tree.communities = Grouping::Auto;
    }
    Drawing::from_import(whole, &Options { tree, seed: options.seed, ..Options::default() }, progress)
}

fn communities(drawing: &Drawing) -> Result<Vec<Cluster>> {
    let groups = Vec::from_iter(drawing.groups().into_iter().zip(0u32..).map(|(group, number)| Cluster {
        id: number.to_string(),
        label: Some(group.name.to_owned()),
        members: group.members.to_vec(),
    }));
    let none = "cannot collapse the graph: it has no communities; --communities detect would find some";
    if groups.is_empty() { Err(Error::Invalid(none.into())) } else { Ok(groups) }
}
