//! How communities, or a hierarchy's outermost groups, are coloured and named.

use std::sync::Arc;

use glam::Vec2;

use super::colouring::{Colourer, Colouring, Key, SAFE_COLOURS};
use super::{Caption, Colour, Scene, Style, Subset, View};
use crate::community::{Census, Standing, are_numbers};
use crate::text::Line;

/// How far the colour of a loose community goes towards grey.
const MUTING: f32 = 0.68;

/// What a group is called, in words that give no hidden vertex away.
#[derive(Debug)]
pub(crate) struct GroupName {
    pub group: u32,
    pub text: String,
    /// Its leading shown vertex.
    pub leader: u32,
    /// The group's own, if vertices are coloured by group, and otherwise grey.
    pub colour: Colour,
}

/// Those of the major groups that are firm, and have a shown vertex.
pub(super) fn names(census: &Census, shown: &Subset, style: &Style) -> Vec<GroupName> {
    let (network, colour) = (shown.network(), style.theme.palette().neutral);
    let name = |group: u32| {
        let (community, members) =
            (&census.communities[group as usize], census.members(group).iter().copied());
        let best = || {
            members
                .clone()
                .filter(|&vertex| shown.has_vertex(vertex))
                .max_by_key(|&vertex| shown.degree(vertex))
        };
        let leader =
            community.leaders.iter().copied().find(|&vertex| shown.has_vertex(vertex)).or_else(best)?;
        let is_told = |vertex| {
            shown.has_vertex(vertex)
                && community.marker.as_ref().is_some_and(|marker| marker.is_held_by(&network.graph, vertex))
        };
        let tells = match census.is_named_after_leaders {
            _ if community.marker.is_some() => style.hides_attributes || !members.clone().any(is_told),
            true => community.leaders.iter().take(2).any(|&vertex| !shown.has_vertex(vertex)),
            false => members
                .clone()
                .any(|vertex| !shown.has_vertex(vertex) && network.short_label(vertex) == community.name),
        };
        let text = if tells { network.label(leader).to_owned() } else { community.short_name() };
        let text = match network.finding().and_then(|finding| finding.attribute.as_ref()) {
            _ if !are_numbers(&text) => text,
            // Bare numbers would pass for the labels of vertices.
            _ if census.is_named_after_leaders => format!("Community {group}"),
            Some(attribute) => format!("{attribute} = {text}"),
            None => format!("Group {text}"),
        };
        Some(GroupName { group, text, leader, colour })
    };
    census.majors().filter(|&group| census.standing(group) == Standing::Firm).filter_map(name).collect()
}

/// A colour for each of the major groups, muted if it is loose, and grey for the rest.
pub(super) fn colouring(census: &Census, names: &[GroupName], colourer: &Colourer) -> Colouring {
    let values = Vec::from_iter(census.communities[..census.major].iter().map(|group| group.name.clone()));
    let mut colours =
        if colourer.palette.is_some() { colourer.in_order(&values) } else { apart(census, colourer) };
    let (neutral, dim) =
        (colourer.theme.neutral, colourer.theme.neutral.mix(colourer.theme.background, 0.25));
    for (colour, group) in colours.iter_mut().zip(census.majors()) {
        *colour = match census.standing(group) {
            Standing::Firm => *colour,
            Standing::Loose => colour.mix(dim, MUTING),
            Standing::Speck => neutral,
        };
    }
    let colour = |&group: &u32| colours.get(group as usize).copied().unwrap_or(neutral);
    let entry = |name: &GroupName| Some((name.text.clone(), *colours.get(name.group as usize)?));
    let mut entries = Vec::from_iter(names.iter().filter_map(entry));
    let is_shown = |&group: &u32| census.members(group).iter().any(|&vertex| (colourer.is_shown)(vertex));
    let shown = (0..census.communities.len() as u32).filter(is_shown);
    let counted = Vec::from_iter(shown.filter(|&group| census.standing(group) != Standing::Speck));
    let is_muted =
        |&&group: &&u32| (group as usize) < colours.len() && census.standing(group) == Standing::Loose;
    let loose = counted.iter().filter(is_muted).count();
    let smaller = counted.len() - loose - entries.len();
    entries.extend((loose > 0).then(|| (format!("{loose} loose (muted)"), dim)));
    entries.extend((smaller > 0).then(|| (format!("{} smaller", super::grouped(smaller)), neutral)));
    Colouring {
        colours: census.partition.labels().iter().map(colour).collect(),
        key: Key::Groups { entries },
        values,
    }
}

/// No two groups get the same colour. Layouts put those with many edges between them side by side, so
/// each takes the free colour that is least like its neighbours'.
fn apart(census: &Census, Colourer { theme, .. }: &Colourer) -> Vec<Colour> {
    let (safe, others) = theme.categories.split_at(SAFE_COLOURS);
    let tinted = |towards, share| Vec::from(theme.categories.map(|colour| colour.mix(towards, share)));
    let mut tiers =
        vec![tinted(theme.background, 0.35), tinted(theme.ink, 0.45), others.to_vec(), safe.to_vec()];
    // The first few are the most pleasing together.
    tiers[3].truncate(census.rivals.len());
    // Firm groups choose first, but none before those that keep an earlier drawing's colours.
    let mut turns = Vec::from_iter(census.majors());
    turns.sort_by_key(|&group| {
        (group as usize >= census.rivals.len(), census.standing(group) != Standing::Firm)
    });
    let mut colours = vec![theme.neutral; census.major];
    for (turn, &group) in turns.iter().enumerate() {
        tiers.pop_if(|tier| tier.is_empty());
        let Some(free) = tiers.last_mut() else { break };
        let likeness = |candidate: Colour| {
            let to = |&other: &u32| {
                let nearness = (0.5 - colours[other as usize].distance(candidate)).max(0.0);
                (1.0 + census.rivalry(group, other) as f32) * nearness.powi(2)
            };
            turns[..turn].iter().map(to).sum::<f32>()
        };
        if let Some(best) = (0..free.len()).min_by_key(|&place| likeness(free[place]).to_bits()) {
            colours[group as usize] = free.remove(best);
        }
    }
    colours
}

impl Scene {
    /// The group's colour if vertices are coloured by group, and otherwise grey.
    pub fn group_colour(&self, group: u32) -> Colour {
        if let Some(name) = self.group_names().find(|name| name.group == group) {
            return name.colour;
        }
        let shown = |census: &Census| {
            census.members(group).iter().copied().find(|&vertex| self.shown.has_vertex(vertex))
        };
        self.coloured_groups()
            .and_then(shown)
            .map_or(self.style.theme.palette().neutral, |vertex| self.vertex_colour(vertex))
    }

    /// Those of the major groups that are firm and have a shown vertex, largest first.
    pub fn group_names(&self) -> impl Iterator<Item = &GroupName> {
        self.vertices.group_names.iter()
    }

    /// The groups whose names stand on the drawing. Names would only puzzle without the colours.
    pub fn named_groups(&self) -> Option<&Census> {
        self.coloured_groups().filter(|census| self.style.labels != Some(0) && census.major > 1)
    }

    fn coloured_groups(&self) -> Option<&Census> {
        matches!(self.vertices.key, Key::Groups { .. }).then(|| self.network.census())?
    }

    /// In points.
    pub fn name_size(&self) -> f32 {
        0.95 * self.style.label_size
    }

    /// The group's colour, made fit for text.
    pub fn name_colour(&self, group: u32) -> Colour {
        let palette = self.style.theme.palette();
        let mixes =
            (2..10u8).map(|tenths| self.group_colour(group).mix(palette.ink, f32::from(tenths) / 10.0));
        mixes.into_iter().find(|colour| colour.contrast(palette.background) >= 5.0).unwrap_or(palette.ink)
    }

    pub(super) fn name_caption(&self, group: u32, line: Arc<Line>, at: Vec2, view: &View) -> Caption {
        let size = self.name_size() * view.scale;
        Caption { line, at: at.round(), size, colour: self.name_colour(group), halo: None, angle: 0.0 }
    }
}
