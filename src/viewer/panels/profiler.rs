//! The frame profiler's overlay.

use std::time::Duration;

use egui::{Align2, Area, Context, Frame, Grid, Rect, Sense, Shape, Stroke, TextStyle, Ui, pos2, vec2};

use crate::render::gpu::{FrameCounts, Holdings};
use crate::scene::{Item, grouped};
use crate::viewer::frame_log::{FrameLog, KEPT_FRAMES, milliseconds, percentiles};

/// Passes and counts are averaged over this many frames.
const RECENT_FRAMES: usize = 30;
const WIDTH: f32 = 270.0;

pub(super) fn show(context: &Context, area: Rect, log: &FrameLog) {
    let corner = Area::new(egui::Id::unique("profiler")).interactable(false).pivot(Align2::RIGHT_TOP);
    corner.fixed_pos(area.right_top() + vec2(-10.0, 10.0)).show(context, |ui| {
        Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.style_mut().override_text_style = Some(TextStyle::Small);
            ui.weak(&log.adapter);
            let [median, high, most] = percentiles(log.frames.iter().map(|frame| frame.0)).map(milliseconds);
            ui.strong(format!("Frame  p50 {median:.1}   p95 {high:.1}   max {most:.1} ms"));
            plot(ui, log, (2.0 * high).max(20.0) as f32);

            let (mut sum, count) = (FrameCounts::default(), log.frames.len().clamp(1, RECENT_FRAMES));
            for (_, tally) in log.frames.iter().rev().take(count) {
                tally.passes.iter().for_each(|&pass| sum.add(pass));
                sum.drawn = std::array::from_fn(|kind| sum.drawn[kind] + tally.drawn[kind]);
                sum.uploaded += tally.uploaded;
            }
            sum.passes.sort_by_key(|pass| pass.name);
            let mean = |time: Duration| format!("{:.2}", milliseconds(time) / count as f64);
            Grid::new("passes").min_col_width(56.0).min_row_height(0.0).spacing([8.0, 1.0]).show(ui, |ui| {
                let header = ["ms a frame", "CPU", "GPU", "Elapsed"].map(String::from);
                let rows = sum.passes.iter().map(|pass| {
                    [pass.name.into(), mean(pass.cpu), pass.gpu.map_or("–".into(), mean), mean(pass.wall)]
                });
                for row in [header].into_iter().chain(rows) {
                    row.into_iter().for_each(|cell| drop(ui.label(cell)));
                    ui.end_row();
                }
            });
            let drawn = |item: Item| {
                format!("{} {}", grouped(sum.drawn[item as usize] / count as u64), item.plural())
            };
            ui.label(format!("Drawn a frame: {}", Item::ALL.map(drawn).join(", ")));
            ui.label(format!("Uploaded a frame: {} bytes", grouped(sum.uploaded / count as u64)));
            for &Holdings { tiles: [pixels, sums], tile_bytes, age, .. } in &log.holdings {
                ui.label(format!(
                    "Tiles: {pixels} of pixels, {sums} of sums, {:.0} MB",
                    tile_bytes as f64 / 1e6
                ));
                ui.label(format!("Age of the picture: {:.0} ms", milliseconds(age)));
            }
            ui.label(format!("Memory for pictures: {:.1} MB", log.gpu_bytes() as f64 / 1e6));
        });
    });
}

/// The newest frame is on the right. A line marks 60 frames a second.
fn plot(ui: &mut Ui, log: &FrameLog, top_ms: f32) {
    let (rect, _) = ui.allocate_exact_size(vec2(WIDTH, 54.0), Sense::hover());
    let height = |ms: f32| rect.bottom() - rect.height() * (ms / top_ms).min(1.0);
    let (painter, visuals) = (ui.painter(), ui.visuals());
    painter.hline(rect.x_range(), height(1000.0 / 60.0), visuals.window_stroke);
    painter.text(
        pos2(rect.left(), height(1000.0 / 60.0)),
        Align2::LEFT_BOTTOM,
        "16.7 ms",
        TextStyle::Small.resolve(ui.style()),
        visuals.weak_text_color(),
    );
    let times = log.frames.iter().rev().map(|frame| milliseconds(frame.0) as f32);
    let points = times
        .zip(0u16..)
        .map(|(ms, age)| pos2(rect.right() - WIDTH * f32::from(age) / KEPT_FRAMES as f32, height(ms)));
    painter.add(Shape::line(points.collect(), Stroke::new(1.0, visuals.hyperlink_color)));
}
