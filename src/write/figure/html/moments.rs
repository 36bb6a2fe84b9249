//! The page's slider. Each of its stops is a scene of its own, so the script only swaps what it draws.

use serde_json::{Value, json};

use super::data::PageWriter;
use crate::graph::time::Window;
use crate::scene::{Item, Scene};
use crate::{Filter, Progress, Result};

const MOST_STOPS: usize = 40;
/// The stops together may draw about this many things. A larger graph gets fewer.
const MOST_ITEMS: usize = 3_000_000;

impl PageWriter<'_> {
    /// Empty unless the graph has times, and the page may hold them.
    pub fn moments(&mut self) -> Result<Vec<Value>> {
        let (whole, shown) = (self.scene, &self.scene.shown);
        let Some(times) = whole.network.graph.times().filter(|_| self.contents.has_times) else {
            return Ok(Vec::new());
        };
        let limits = shown.window().and_then(Filter::window).unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        let within = |[first, last]: Window| [first.max(limits[0]), last.min(limits[1])];
        let extent =
            times.extent(whole.network.graph.all_rows().filter(|&row| shown.has_row(row))).map(within);
        let items: usize = Item::ALL.into_iter().map(|item| whole.draw_list.count(item)).sum();
        let most = (MOST_ITEMS / items.max(1)).clamp(1, MOST_STOPS);
        let steps =
            extent.map(|extent| times.round_steps(extent, most)).filter(|steps| steps.len() > 1 && most > 1);
        let (mut previous, mut moments) = (whole.clone(), Vec::new());
        for window in steps.into_iter().flatten().map(within) {
            previous = previous.during(window, &Progress::new())?;
            moments.push(self.moment(&previous, times.timing.clock.window_text(window)));
        }
        Ok(moments)
    }

    fn moment(&mut self, scene: &Scene, text: String) -> Value {
        let mut writer = PageWriter { scene, pack: std::mem::take(&mut self.pack), ..*self };
        let (shown, contents) = (&scene.shown, self.contents);
        let moment = json!({
            "text": text,
            "edges": writer.pack.words(shown.edges().filter_map(|edge| contents.edge(edge))),
            "weights": Vec::from_iter(shown.edges().filter_map(|edge| shown.weight(edge))),
            "ranked": writer.node_list(scene.ranked_vertices().iter().copied().filter(|&vertex| shown.has_vertex(vertex))),
            "bundles": writer.bundles(),
            "drawList": writer.draw_list(),
        });
        self.pack = writer.pack;
        moment
    }
}
