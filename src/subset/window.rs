//! How a window of time, or a comparison, differs from other filters: it leaves the picture steady. A vertex with
//! no edge in it is *idle*. That is hidden like any other, but keeps its colour and leaves a faint disc. Widths and
//! tones keep the scale that they have over all time.

use std::sync::Arc;

use super::{Filter, Interval, Subject, Subset};
use crate::graph::time::{Clock, Window};
use crate::{Progress, Result};

impl Filter {
    /// Compares what this filter admits with what `older` does. Rows that pass either are shown, and vertices and
    /// edges get a [`Change`](crate::Change). Both must be [windows](crate::Drawing::window), or filters on an
    /// attribute of the rows.
    ///
    /// ```
    /// let version = |value| lsqt::Filter::edge_attribute("version").one_of([value]);
    /// assert_eq!(version("new").against(version("old")).to_string(), "version: new, against version: old");
    /// ```
    #[must_use]
    pub fn against(self, older: Self) -> Self {
        Self { against: Some(Box::new(Self { against: None, ..older })), ..self }
    }

    pub(crate) fn during(clock: Clock, window: Window) -> Self {
        let [min, max] = window.map(|end| end.is_finite().then_some(end));
        Self { range: Interval { min, max }, ..Self::on(Subject::Time(clock)) }
    }

    /// If it is on time.
    pub(crate) fn window(&self) -> Option<Window> {
        let Interval { min, max } = self.range;
        matches!(self.subject, Subject::Time(_))
            .then(|| [min.unwrap_or(f64::NEG_INFINITY), max.unwrap_or(f64::INFINITY)])
    }

    /// Whether it is a window or a comparison.
    pub(crate) fn is_steady(&self) -> bool {
        self.window().is_some() || self.against.is_some()
    }

    /// The older side and the newer, if it has two.
    pub(crate) fn sides(&self) -> Option<[Self; 2]> {
        Some([(**self.against.as_ref()?).clone(), Self { against: None, ..self.clone() }])
    }
}

impl Subset {
    /// As [`Self::new`], reusing what it can of `previous`, a subset of the same network.
    pub(crate) fn following(
        network: Arc<crate::bundle::Network>,
        filters: Vec<Filter>,
        previous: Option<&Arc<Self>>,
        progress: &Progress,
    ) -> Result<Self> {
        let timeless = Vec::from_iter(filters.iter().filter(|filter| filter.window().is_none()).cloned());
        let known = previous.map(|previous| previous.scale.as_ref().unwrap_or(previous));
        let scale = match known.filter(|known| known.filters == timeless && known.own_side.is_none()) {
            _ if timeless.len() == filters.len() => None,
            Some(known) => Some(known.clone()),
            None => Some(Arc::new(Self::new(network.clone(), timeless, progress)?)),
        };
        let mut subset = Self { scale, ..Self::unsifted(network, filters) };
        subset.sift(previous.map(Arc::as_ref), progress)?;
        Ok(subset)
    }

    /// What widths, sizes and tones are measured against: the same over all time.
    pub(crate) fn scale(&self) -> &Self {
        self.scale.as_deref().unwrap_or(self)
    }

    /// The filter on time, if there is one.
    pub(crate) fn window(&self) -> Option<&Filter> {
        self.filters.iter().find(|filter| filter.window().is_some())
    }

    /// In ascending order.
    pub(crate) fn idle(&self) -> &[u32] {
        &self.idle
    }

    /// Whether the node is a vertex that is shown or idle.
    pub(crate) fn places(&self, node: u32) -> bool {
        self.has_vertex(node) || self.idle.binary_search(&node).is_ok()
    }

    /// The whole graph, for an export that tells what each edge has in the window or the comparison of `view`.
    pub(crate) fn seen_through(self, view: Option<Self>) -> Self {
        Self { view: view.map(Arc::new), ..self }
    }

    /// That window or comparison, or both sides of which this is one, or else this subset.
    pub(crate) fn view(&self) -> &Self {
        self.view.as_deref().unwrap_or(self)
    }

    /// The window, or what is compared, in a few words.
    pub(crate) fn caption(&self) -> Option<String> {
        let window = self.window().filter(|window| window.against.is_none()).map(Filter::to_string);
        let Some(sides) = self.compared() else { return window };
        let (name, values) = (
            sides[0].subject.name(),
            sides.each_ref().map(|side| side.values.as_ref().map(|all| all.join(", "))),
        );
        let (name, [older, newer]) = match values {
            [Some(older), Some(newer)] if name.starts_with(crate::graph::VERSION) => {
                (String::new(), [older, newer].map(|side| format!("{side} file")))
            }
            [Some(older), Some(newer)] => (format!("{name}: "), [older, newer]),
            _ => (String::new(), sides.each_ref().map(Filter::to_string)),
        };
        let compared = match self.own_side {
            Some(side) => [older, newer][side].clone(),
            None => format!("{older} → {newer}"),
        };
        Some(format!("{name}{compared}{}", window.map(|window| format!(", {window}")).unwrap_or_default()))
    }

    /// How many rows are shown.
    pub(crate) fn row_count(&self) -> usize {
        self.graph().all_rows().filter(|&row| self.has_row(row)).count()
    }

    /// Once rows and sides are chosen: hides the vertices that are idle.
    pub(super) fn hide_idle(&mut self) {
        let side = self.own_side;
        let is_active = match &self.sides {
            Some(sides) => {
                sides.vertices.iter().map(|sides| sides & side.map_or(3, |side| 1 << side) != 0).collect()
            }
            None if self.window().is_none() => return,
            None => Vec::from_iter(self.graph().vertices().map(|vertex| self.degree(vertex) > 0)),
        };
        self.idle = self.vertices().filter(|&vertex| !is_active[vertex as usize]).collect();
        self.idle.iter().for_each(|&vertex| self.nodes[vertex as usize] = false);
        self.hidden_vertices += self.idle.len();
    }
}
