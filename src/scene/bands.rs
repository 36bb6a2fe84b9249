//! A bundle's band, in stripes where it holds several colours or runs both ways.

use super::{Colour, Link, Mark, Mode, Scene, Subset};

/// The opacity of bundles when they are the layer behind.
const BUNDLES_BEHIND: f32 = 0.5;
/// And when each edge in front of them can be followed.
pub(super) const BACKDROP: f32 = 0.2;
/// A band below this size is no wider than a line when the whole graph is in view.
pub(super) const THIN_BAND: f32 = 0.06;
/// The greatest size of a link that is in stripes and carries no bundle.
const WIDEST_LINE: f32 = 0.4;
/// The share of a band's width that is left clear between its two ways.
pub(super) const GAP_BETWEEN_WAYS: f32 = 0.12;

/// The links that have a band, unless it would be thin: the bundles and, with weights, those that one edge may fill.
pub(super) fn banded(shown: &Subset) -> impl Iterator<Item = Link> {
    let (network, has_weights) = (shown.network(), shown.network().sums_weights());
    let single = network.links().take_while(move |_| has_weights).filter(|&link| shown.load(link).size < 2);
    shown.bundles.iter().copied().chain(single)
}

impl Scene {
    pub fn carried(&self, link: Link) -> f64 {
        self.shown.carried(link)
    }

    /// A link by itself. If its edge is a mix of colours, it is widened until each has a stripe.
    pub(super) fn add_line(&self, ends: [u32; 2], edge: Option<u32>, marks: &mut Vec<Mark>) {
        let Some((data, edge)) = self.edges.data.as_ref().zip(edge) else {
            // With weights, a line is only the thinnest of the bands.
            let colour = self.style.bundle_colour.filter(|_| self.network.sums_weights());
            return marks.push(Mark::new(ends, 0.0, colour.unwrap_or_else(|| self.vertex_colour(ends[0]))));
        };
        let count = data.mix(edge).len().max(1);
        let size = if count > 1 { (THIN_BAND * 2.0 * count as f32).min(WIDEST_LINE) } else { 0.0 };
        let part = |nth: usize| [nth, nth + 1].map(|side| side as f32 / count as f32);
        marks.extend(
            (0..count).map(|nth| Mark::new(ends, size, data.along(edge, nth, count).1).stripe(part(nth))),
        );
    }

    pub(super) fn add_band(&self, link: Link, marks: &mut Vec<Mark>) {
        let (style, [vertex, other]) = (&self.style, self.network.ends(link));
        let opacity = style.bundle_opacity
            * match style.mode {
                // As far as the band is its own edge, it is no backdrop.
                _ if style.shows_each_edge(&self.network.graph) && self.network.sums_weights() => {
                    1.0 - (1.0 - BACKDROP) * (self.shown.load(link).weight / self.carried(link)) as f32
                }
                _ if style.shows_each_edge(&self.network.graph) => BACKDROP,
                Mode::EdgesOverBundles => BUNDLES_BEHIND,
                _ => 1.0,
            };
        let size = self.band_size(self.carried(link)).max(f32::MIN_POSITIVE);
        let mark = |colour: Option<Colour>| {
            let colour = style.bundle_colour.or(colour).unwrap_or_else(|| self.vertex_colour(vertex));
            Mark::new([vertex, other], size, colour.faded(opacity))
        };
        let is_thin = size * style.bundle_width < THIN_BAND;
        if is_thin && self.edges.data.is_none() {
            return marks.push(mark(None));
        }
        let stripes = self.edges.stripes(link);
        // Stripes within a pixel would blend into a colour that no edge has.
        if is_thin || stripes.clone().nth(1).is_none() {
            let share_of = |colour| {
                stripes
                    .clone()
                    .filter(|stripe| stripe.colour == colour)
                    .map(|stripe| stripe.share)
                    .sum::<f32>()
            };
            let commonest = stripes
                .clone()
                .filter_map(|stripe| stripe.colour)
                .max_by_key(|&colour| share_of(Some(colour)).to_bits());
            return marks.push(mark(commonest));
        }
        let runs = |onward| stripes.clone().any(|stripe| stripe.onward == Some(onward));
        let gap = if runs(true) && runs(false) { GAP_BETWEEN_WAYS } else { 0.0 };
        let mut before = 0.0;
        for stripe in stripes.clone() {
            let shift = if stripe.onward == Some(true) { gap } else { 0.0 };
            let part = [before, before + stripe.share].map(|share| shift + share * (1.0 - gap));
            marks.push(mark(stripe.colour).stripe(part));
            before += stripe.share;
        }
    }
}
