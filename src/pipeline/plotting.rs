//! A drawing as arrays and tables, for other programs to plot. Not part of the API.

use glam::DVec2;

use super::{Drawing, ExportFormat, Origin};
use crate::write::{Columns, Entry};
use crate::{Error, LayoutKind, MapProjection, Progress, Result, Subset};

#[doc(hidden)]
impl Drawing {
    /// The table that a CSV format would write, by column.
    pub fn columns(
        &self,
        shown: &Subset,
        format: ExportFormat,
        progress: &Progress,
    ) -> Result<Vec<(String, Vec<Entry>)>> {
        let document = self.document(shown, progress);
        let columns = Columns::new(&document);
        let listed = match format {
            ExportFormat::VertexTable => columns.vertices(),
            ExportFormat::JunctionTable => columns.junctions(),
            ExportFormat::BundleTable => columns.bundles(),
            _ => columns.edges(),
        };
        listed.map_err(|cause| cause.downcast().unwrap_or_else(|cause| Error::io("the table", cause)))
    }

    /// Each vertex's position in the input's own units, or NaN, if the layout is the input's and
    /// no projection has bent it.
    pub fn given_positions(&self) -> Option<&[[f64; 2]]> {
        let is_given =
            matches!(self.origin, Origin::Layout { kind: LayoutKind::Input | LayoutKind::Map, .. });
        let is_bent = self.network.projection().is_some_and(MapProjection::bends);
        self.graph().coordinates().filter(|_| is_given && !is_bent).map(|coordinates| &coordinates.points[..])
    }

    /// Every shown edge's curve as a line through `points`, one for each node, with NaN after it. Each bend is
    /// cut into `steps` pieces. These are the B-splines that `scene::spans` draws.
    pub fn curves(
        &self,
        shown: &Subset,
        points: &[[f64; 2]],
        strength: f32,
        steps: u16,
        progress: &Progress,
    ) -> Result<Vec<[f64; 2]>> {
        let (network, steps) = (&self.network, usize::from(steps.max(1)));
        if points.len() != network.node_count() {
            return Err(Error::Invalid(format!(
                "there are {} points for {} nodes",
                points.len(),
                network.node_count()
            )));
        }
        let bends = |edge| if strength > 0.0 { network.stretch(edge) as usize - 1 } else { 0 };
        let total: usize = shown.edges().map(|edge| 3 + bends(edge).min(1) + bends(edge) * steps).sum();
        let (mut line, mut route) = (Vec::new(), Vec::new());
        line.try_reserve_exact(total)
            .map_err(|_| Error::TooLarge(format!("{total} points do not fit in memory")))?;
        progress.begin("tracing curves", network.graph.edge_count() as u64)?;
        for edge in shown.edges() {
            shown.route_into(edge, &mut route);
            let (last, point) = (route.len() - 1, |step: usize| DVec2::from(points[route[step] as usize]));
            let control = |step: usize| {
                point(0).lerp(point(last), step as f64 / last as f64).lerp(point(step), strength.into())
            };
            line.push(point(0).into());
            for bend in 1..=bends(edge) {
                let at = control(bend);
                let (start, end) = (control(bend - 1).midpoint(at), at.midpoint(control(bend + 1)));
                let shares = (usize::from(bend > 1)..=steps).map(|step| step as f64 / steps as f64);
                line.extend(shares.map(|t| start.lerp(at, t).lerp(at.lerp(end, t), t).to_array()));
            }
            line.extend([point(last).into(), [f64::NAN; 2]]);
            progress.advance(1)?;
        }
        Ok(line)
    }
}
