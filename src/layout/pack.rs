//! Packs components on a page of a given shape, largest first.
//!
//! The largest takes the left of the page. The others fill what is left of the page in rows, among
//! them the corners that the largest leaves empty. The page is the smallest on which they all fit.

use glam::Vec2;

use super::geometry::Bounds;

/// The corners are found to within this share of the largest component's side.
const STRIPS: usize = 64;

/// A component's drawing.
pub(super) struct Piece<'a> {
    pub points: &'a [Vec2],
    pub parents: &'a [u32],
}

/// How far to move each piece. Pieces come largest first, and stay `gap` apart.
pub(super) fn pack(pieces: &[Piece], aspect: f32, gap: f32) -> Vec<Vec2> {
    let bounds: Vec<Bounds> = pieces.iter().map(|piece| Bounds::of(piece.points.iter().copied())).collect();
    if pieces.len() < 2 {
        return bounds.iter().map(|bounds| -bounds.centre()).collect();
    }
    let padded = |bounds: &Bounds| bounds.size() + gap + 0.06 * bounds.size().min_element();
    let sizes: Vec<Vec2> = bounds.iter().map(padded).collect();
    let mut order: Vec<usize> = (1..pieces.len()).collect();
    order.sort_by(|&a, &b| sizes[b].y.total_cmp(&sizes[a].y));
    let outline = Outline::new(&pieces[0], bounds[0], sizes[0], gap);
    let attempt = |height: f32| fill(Vec2::new(height * aspect, height), &outline, &sizes, &order);

    let mut low = sizes.iter().map(|size| size.y.max(size.x / aspect)).fold(0.0, f32::max);
    let mut high = low;
    let mut corners = loop {
        match attempt(high) {
            Some(corners) => break corners,
            None => (low, high) = (high, high * 1.5),
        }
    };
    while high > low * 1.004 {
        let middle = (low + high) / 2.0;
        match attempt(middle) {
            Some(tighter) => (corners, high) = (tighter, middle),
            None => low = middle,
        }
    }
    let middle = Vec2::new(high * aspect, high) / 2.0;
    for ((corner, size), bounds) in corners.iter_mut().zip(sizes).zip(bounds) {
        *corner += size / 2.0 - bounds.centre() - middle;
    }
    corners
}

/// How far left and right the largest piece reaches in each horizontal strip of its box.
struct Outline {
    spans: [[f32; 2]; STRIPS],
    height: f32,
    gap: f32,
}

impl Outline {
    fn new(piece: &Piece, bounds: Bounds, size: Vec2, gap: f32) -> Self {
        let mut outline = Self { spans: [[f32::INFINITY, f32::NEG_INFINITY]; STRIPS], height: size.y, gap };
        let corner = bounds.centre() - size / 2.0;
        for (&point, &parent) in piece.points.iter().zip(piece.parents) {
            let (start, end) = (point - corner, piece.points.get(parent as usize).unwrap_or(&point) - corner);
            let (top, bottom) = (start.y.min(end.y), start.y.max(end.y));
            for strip in outline.strip(top)..=outline.strip(bottom) {
                let x_at = |boundary: usize| {
                    let along = (boundary as f32 * size.y / STRIPS as f32 - start.y) / (end.y - start.y);
                    start.x + (end.x - start.x) * along.clamp(0.0, 1.0)
                };
                let [a, b] = if top < bottom { [x_at(strip), x_at(strip + 1)] } else { [start.x, end.x] };
                let [left, right] = outline.spans[strip];
                outline.spans[strip] = [left.min(a).min(b), right.max(a).max(b)];
            }
        }
        // Nothing may stand so near that it seems to belong.
        outline.gap = gap.max(0.02 * size.min_element());
        outline
    }

    fn strip(&self, y: f32) -> usize {
        ((y / self.height * STRIPS as f32) as usize).min(STRIPS - 1)
    }

    /// What the piece takes of a row, if anything.
    fn span(&self, top: f32, bottom: f32) -> Option<[f32; 2]> {
        if top >= self.height {
            return None;
        }
        let spans = self.spans[self.strip(top - self.gap)..=self.strip(bottom + self.gap)].iter().copied();
        let [left, right] = spans.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        (left <= right).then_some([left - self.gap, right + self.gap])
    }
}

/// The top left corner of each box, if they fit on the page. Rows run from the right.
fn fill(page: Vec2, outline: &Outline, sizes: &[Vec2], order: &[usize]) -> Option<Vec<Vec2>> {
    let mut corners = vec![Vec2::ZERO; sizes.len()];
    let mut waiting = order.iter().copied().peekable();
    let mut top = 0.0;
    while let Some(&tallest) = waiting.peek() {
        let bottom = top + sizes[tallest].y;
        if bottom > page.y {
            return None;
        }
        let [taken_from, taken_to] = outline.span(top, bottom).unwrap_or([0.0; 2]);
        let (mut right, left) = (page.x, taken_to);
        let _ = taken_from;
        // Boxes much shorter than the row are stacked in columns.
        while let Some(first) = waiting.next_if(|&piece| right - sizes[piece].x >= left) {
            let (mut column, mut y, mut width) = (Some(first), top, 0.0f32);
            while let Some(piece) = column {
                corners[piece] = Vec2::new(right - sizes[piece].x, y);
                (y, width) = (y + sizes[piece].y, width.max(sizes[piece].x));
                column =
                    waiting.next_if(|&next| y + sizes[next].y <= bottom && right - sizes[next].x >= left);
            }
            right -= width;
        }
        top = if right < page.x { bottom } else { top + outline.height / STRIPS as f32 };
    }
    Some(corners)
}
