//! Bands and discs as shapes.

use super::shapes::{Paint, Primitive, Stroke, part, ranges_within};
use crate::scene::{Colour, Item, Snapshot};

/// A band is cut this many of its widths off the page, which keeps the taper of a cut end out of sight.
const OVERHANG: f32 = 32.0;

pub(super) fn band(snapshot: &Snapshot, item: Item, index: usize) -> Option<(Paint, Primitive)> {
    let (mark, spine) = (snapshot.draw_list.marks(item)[index], snapshot.spine_in_pixels(item, index));
    let (width, opacity) = snapshot.look.band(mark.size);
    let colour = mark.colour.faded(opacity);
    let spine = part(spine, ranges_within(spine, snapshot.view.rect().grown(OVERHANG * width)).pop()?);
    if width <= snapshot.look.hairline && mark.part() == [0.0, 1.0] {
        return Some((Paint::stroke(Stroke { colour, width }), Primitive::curve(spine)?));
    }
    let outline = snapshot.look.stripe_outline([spine.0[0], spine.0[2]], width, mark.part())?;
    Some((Paint::fill(colour), Primitive::Path(outline)))
}

pub(super) fn disc(snapshot: &Snapshot, index: usize) -> (Paint, Primitive) {
    let (mark, centre) = (snapshot.draw_list.discs[index], snapshot.spine_in_pixels(Item::Disc, index).0[0]);
    let (radius, rim) = snapshot.look.disc(mark.size);
    let stroke = (rim > 0.0).then(|| Stroke { colour: Colour::from_vec(snapshot.look.rim), width: rim });
    // A stroke straddles the outline, and the rim lies wholly outside the disc.
    (Paint { fill: Some(mark.colour), stroke }, Primitive::Circle { centre, radius: radius + rim / 2.0 })
}
