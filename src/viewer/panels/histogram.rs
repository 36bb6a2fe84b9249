//! A histogram, over which a range is dragged.

use egui::{Align2, Rect, Role, Sense, TextStyle, Ui, WidgetInfo, pos2, vec2};

use crate::subset::Interval;

const MOST_BARS: usize = 40;
const HEIGHT: f32 = 44.0;

pub(super) struct Histogram {
    /// Each bar's least and greatest value, and how many it holds. An empty bar has no values.
    bars: Vec<(f64, f64, usize)>,
    is_log: bool,
}

impl Histogram {
    /// The numbers must be finite, and there must be some.
    pub fn new(numbers: &[f64]) -> Self {
        let [low, high] =
            [f64::min, f64::max].map(|most| numbers.iter().copied().reduce(most).unwrap_or(0.0));
        let in_first_tenth = numbers.iter().filter(|&&number| number - low < (high - low) / 10.0).count();
        let is_whole = numbers.iter().all(|number| number.fract() == 0.0);
        let count = if is_whole { (high - low + 1.0).min(MOST_BARS as f64) as usize } else { MOST_BARS };
        let is_log = low >= 0.0 && count == MOST_BARS && in_first_tenth * 4 > numbers.len() * 3;
        let knee = if is_whole { 2.0 } else { low.max(high / 1e4) };
        let warp =
            |number: f64| if is_log { ((number - low) / knee).ln_1p() } else { number / 2.0 - low / 2.0 };
        let mut bars = vec![(f64::INFINITY, f64::NEG_INFINITY, 0); count];
        for &number in numbers {
            let bar = &mut bars[((warp(number) / warp(high) * count as f64) as usize).min(count - 1)];
            *bar = (bar.0.min(number), bar.1.max(number), bar.2 + 1);
        }
        Self { bars, is_log }
    }

    /// A drag keeps the bars that it covers, and a click one bar. `text` writes a value.
    pub fn show(&self, ui: &mut Ui, name: &str, range: &mut Interval, text: impl Fn(f64) -> String) {
        let (area, response) = ui.allocate_exact_size(
            vec2(ui.available_width() - 12.0, HEIGHT + 14.0),
            Sense::CLICK | Sense::DRAG,
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Histogram of {name}")));
        let (last, width) = (self.bars.len() - 1, area.width() / self.bars.len() as f32);
        let bar_at = |at: egui::Pos2| (((at.x - area.left()) / width) as usize).min(last);
        if let Some(now) =
            response.interact_pointer_pos().filter(|_| response.dragged() || response.clicked())
        {
            let ends = [ui.input(|input| input.pointer.press_origin()).unwrap_or(now), now].map(bar_at);
            let (first, end) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            let covered = self.bars[first..=end].iter().filter(|bar| bar.2 > 0);
            if let Some((least, most)) = covered.clone().next().zip(covered.clone().next_back()) {
                *range =
                    Interval { min: (first > 0).then_some(least.0), max: (end < last).then_some(most.1) };
            }
        }
        let (painter, visuals) = (ui.painter(), ui.visuals());
        let tallest = self.bars.iter().map(|bar| bar.2).max().unwrap_or(1) as f32;
        for (nth, &(least, most, count)) in self.bars.iter().enumerate().filter(|(_, bar)| bar.2 > 0) {
            let (left, floor) = (area.left() + nth as f32 * width, area.top() + HEIGHT);
            let top = floor - (HEIGHT * count as f32 / tallest).max(1.5);
            let is_kept = range.min.is_none_or(|min| most >= min) && range.max.is_none_or(|max| least <= max);
            let colour = if is_kept { visuals.hyperlink_color } else { visuals.widgets.hovered.bg_fill };
            painter.rect_filled(
                Rect::from_min_max(pos2(left, top), pos2(left + width - 1.0, floor)),
                0.0,
                colour,
            );
        }
        let greatest = self.bars.iter().map(|bar| bar.1).fold(f64::MIN, f64::max);
        let scale = if self.is_log { "log scale" } else { "" };
        for (align, caption) in [
            (Align2::LEFT_BOTTOM, text(self.bars[0].0)),
            (Align2::CENTER_BOTTOM, scale.into()),
            (Align2::RIGHT_BOTTOM, text(greatest)),
        ] {
            painter.text(
                align.pos_in_rect(&area),
                align,
                caption,
                TextStyle::Small.resolve(ui.style()),
                visuals.weak_text_color(),
            );
        }
    }
}
