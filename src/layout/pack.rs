//! Packs components on a page of a given shape, largest first.
//!
//! The largest stands in the middle of the page, or in its top left corner if that packs tighter.
//! The others fill rows on either side of its outline, so a few small ones cost it no room at all.
//! The page is the smallest on which they all fit.

use glam::Vec2;

use super::geometry::Bounds;

/// The corners are found to within this share of the largest component's side.
const STRIPS: usize = 64;

/// A component's drawing.
#[derive(Default)]
pub(super) struct Piece {
    pub vertices: Vec<u32>,
    pub points: Vec<Vec2>,
    /// Pairs of places in those lists, which other pieces must keep off.
    pub lines: Vec<[u32; 2]>,
}

/// How far to move each piece. Pieces come largest first, and stay `gap` apart.
pub(super) fn pack(pieces: &[Piece], aspect: f32, gap: f32) -> Vec<Vec2> {
    let bounds: Vec<Bounds> = pieces.iter().map(|piece| Bounds::of(piece.points.iter().copied())).collect();
    if pieces.len() < 2 {
        return bounds.iter().map(|bounds| -bounds.centre()).collect();
    }
    let packer = Packer::new(&pieces[0], &bounds, gap);
    // Where there is room to spare, it goes between the pieces.
    let spacious = Packer::new(&pieces[0], &bounds, 2.0 * gap);
    let page = spacious.least_page(aspect);
    if let Some(corners) = spacious.fill(page, 0.5).filter(|_| page.y < 1.03 * packer.least_page(aspect).y) {
        return spacious.shifts(page, &corners);
    }
    let (middle, corner) = rayon::join(|| packer.tightest(aspect, 0.5), || packer.tightest(aspect, 0.0));
    let dominant = packer.sizes[0].element_product() > 0.5 * middle.0.element_product();
    let (page, corners) = if dominant && middle.0.y < 1.02 * corner.0.y { middle } else { corner };
    packer.shifts(page, &corners)
}

struct Packer<'a> {
    bounds: &'a [Bounds],
    outline: Silhouette,
    /// Each piece's box, with its margin.
    sizes: Vec<Vec2>,
    /// All but the largest, tallest first.
    order: Vec<usize>,
}

impl<'a> Packer<'a> {
    fn new(largest: &Piece, bounds: &'a [Bounds], gap: f32) -> Self {
        let padded = |bounds: &Bounds| bounds.size() + gap + 0.08 * bounds.size().min_element();
        let mut sizes: Vec<Vec2> = bounds.iter().map(padded).collect();
        // The largest has a margin in its outline.
        sizes[0] = bounds[0].size() + gap;
        let mut order: Vec<usize> = (1..sizes.len()).collect();
        order.sort_by(|&a, &b| sizes[b].y.total_cmp(&sizes[a].y));
        Self { bounds, outline: Silhouette::new(largest, bounds[0], sizes[0], gap), sizes, order }
    }

    /// The smallest page on which each box fits by itself.
    fn least_page(&self, aspect: f32) -> Vec2 {
        let shape = Vec2::new(aspect, 1.0);
        shape * 1.001 * self.sizes.iter().map(|&size| (size / shape).max_element()).fold(0.0, f32::max)
    }

    /// The moves that put the boxes at these corners of a page centred on the origin.
    fn shifts(&self, page: Vec2, corners: &[Vec2]) -> Vec<Vec2> {
        let centres = corners.iter().zip(&self.sizes).map(|(&corner, &size)| corner + (size - page) / 2.0);
        centres.zip(self.bounds).map(|(centre, bounds)| centre - bounds.centre()).collect()
    }

    /// The smallest page that holds the boxes, and their top left corners on it. `inset` is the
    /// share of the spare room that lies above and to the left of the largest.
    fn tightest(&self, aspect: f32, inset: f32) -> (Vec2, Vec<Vec2>) {
        let shape = Vec2::new(aspect, 1.0);
        let mut low = self.least_page(aspect).y;
        let mut high = low;
        let mut corners = loop {
            match self.fill(shape * high, inset) {
                Some(corners) => break corners,
                None => (low, high) = (high, high * 1.5),
            }
        };
        while high > low * 1.004 {
            let between = (low + high) / 2.0;
            match self.fill(shape * between, inset) {
                Some(tighter) => (corners, high) = (tighter, between),
                None => low = between,
            }
        }
        (shape * high, corners)
    }

    fn fill(&self, page: Vec2, inset: f32) -> Option<Vec<Vec2>> {
        let sizes = &self.sizes;
        let origin = (page - sizes[0]) * inset;
        let mut corners = vec![origin; sizes.len()];
        let mut waiting = self.order.iter().copied().peekable();
        let mut top = 0.0;
        while let Some(&tallest) = waiting.peek() {
            let bottom = top + sizes[tallest].y;
            if bottom > page.y {
                return None;
            }
            let taken = self.outline.span(top - origin.y, bottom - origin.y);
            let [before, after] = taken.map_or([page.x; 2], |span| span.map(|x| x + origin.x));
            // Each side of the row fills from the page's edge inwards, so that the edges are straight.
            for (room, from_right) in [(before, false), (page.x - after, true)] {
                let mut used = 0.0;
                // Boxes much shorter than the row are stacked in columns.
                while waiting.peek().is_some_and(|&piece| used + sizes[piece].x <= room) {
                    let (mut y, mut width) = (top, 0.0f32);
                    while let Some(piece) =
                        waiting.next_if(|&p| y + sizes[p].y <= bottom && used + sizes[p].x <= room)
                    {
                        corners[piece] =
                            Vec2::new(if from_right { page.x - used - sizes[piece].x } else { used }, y);
                        (y, width) = (y + sizes[piece].y, width.max(sizes[piece].x));
                    }
                    used += width;
                }
            }
            top = if waiting.peek() == Some(&tallest) { top + page.y / STRIPS as f32 } else { bottom };
        }
        Some(corners)
    }
}

/// How far left and right the largest piece reaches in each horizontal strip of its box.
struct Silhouette {
    spans: [[f32; 2]; STRIPS],
    height: f32,
    gap: f32,
}

impl Silhouette {
    fn new(piece: &Piece, bounds: Bounds, size: Vec2, gap: f32) -> Self {
        let mut outline = Self { spans: [[f32::INFINITY, f32::NEG_INFINITY]; STRIPS], height: size.y, gap };
        let corner = bounds.centre() - size / 2.0;
        for line in piece.lines.iter().chain([&[0; 2]]) {
            let [start, end] = line.map(|place| piece.points[place as usize] - corner);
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
        outline.gap = gap.max(0.03 * size.min_element());
        outline
    }

    fn strip(&self, y: f32) -> usize {
        ((y / self.height * STRIPS as f32) as usize).min(STRIPS - 1)
    }

    /// What the piece takes of a row, if anything.
    fn span(&self, top: f32, bottom: f32) -> Option<[f32; 2]> {
        if top >= self.height || bottom <= 0.0 {
            return None;
        }
        let spans = self.spans[self.strip(top - self.gap)..=self.strip(bottom + self.gap)].iter().copied();
        let [left, right] = spans.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        (left <= right).then_some([left - self.gap, right + self.gap])
    }
}
