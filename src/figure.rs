//! The library's way from a laid-out graph to a picture.

use std::path::Path;
use std::sync::Arc;

use glam::{UVec2, Vec2};

use crate::layout::NATURAL_SIZE;
use crate::render::Rasteriser;
use crate::scene::{Focus, Highlight, Manner, Network, Paper, Placement, SavedView, Scene, Shot, View};
use crate::write::figure::{self, FigureFormat, Series, Sheet};
use crate::{Backbone, Bundles, Error, Graph, Image, Layout, Progress, Renderer, Result, Style};

const LONGEST_SIDE: u32 = 65_535;

/// A picture of a bundled graph, ready to render or save.
#[derive(Clone, Debug)]
pub struct Figure {
    network: Arc<Network>,
    placement: Placement,
    settings: SavedView,
    size: Option<UVec2>,
    scale: Option<f32>,
    highlight: Option<Focus>,
    transparent: bool,
    attributes: bool,
    renderer: Renderer,
}

impl Figure {
    /// A figure of 1600 by 1000 pixels in the default style. Fails unless all the parts are of one graph.
    pub fn new(graph: Graph, backbone: Backbone, bundles: Bundles, layout: &Layout) -> Result<Self> {
        let network = Network::checked(graph, backbone, bundles)?;
        if layout.points().len() != network.graph.vertex_count() {
            return Err(Error::Invalid("the backbone, bundles and layout are not all of this graph".into()));
        }
        Ok(Self::of_network(Arc::new(network), Arc::new(layout.points().to_vec()), SavedView::default()))
    }

    /// With the style, filters, camera and size of a saved view.
    pub(crate) fn of_network(network: Arc<Network>, points: Arc<Vec<Vec2>>, settings: SavedView) -> Self {
        Self {
            placement: Placement::new(&network, points),
            network,
            settings,
            size: None,
            scale: None,
            highlight: None,
            transparent: false,
            attributes: true,
            renderer: Renderer::default(),
        }
    }

    /// Sets the style.
    #[must_use]
    pub fn style(mut self, style: Style) -> Self {
        self.settings.style = style;
        self
    }

    /// Sets the size in pixels, up to 65,535 a side. It overrides [`Style::print_size`].
    #[must_use]
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: Some(UVec2::new(width, height)), ..self }
    }

    /// Sets the pixels per point, from 0.25 to 32. By default lines and text grow with a large figure.
    #[must_use]
    pub fn scale(self, scale: f32) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// Shows one vertex's edges and neighbours, and dims the rest.
    #[must_use]
    pub fn highlight(self, vertex: u32) -> Self {
        Self { highlight: Some(Focus::Vertex(vertex)), ..self }
    }

    /// The same for several vertices, such as a community's.
    #[must_use]
    pub fn highlight_vertices(self, vertices: &[u32]) -> Self {
        Self { highlight: Some(Focus::Vertices(vertices.to_vec())), ..self }
    }

    /// Shows these edges, such as a bundle's, and dims the rest.
    #[must_use]
    pub fn highlight_edges(self, edges: &[u32]) -> Self {
        Self { highlight: Some(Focus::Edges(edges.to_vec())), ..self }
    }

    /// Labels these vertices, draws the edge from each to the next straight, and dims the rest.
    #[must_use]
    pub fn highlight_path(self, vertices: &[u32]) -> Self {
        Self { highlight: Some(Focus::Path(vertices.to_vec())), ..self }
    }

    /// Leaves the background clear.
    #[must_use]
    pub fn transparent(self, transparent: bool) -> Self {
        Self { transparent, ..self }
    }

    /// Whether an interactive page holds the attributes of vertices and edges. By default it does.
    #[must_use]
    pub fn attributes(self, attributes: bool) -> Self {
        Self { attributes, ..self }
    }

    /// Chooses what draws the pixels.
    #[must_use]
    pub fn renderer(self, renderer: Renderer) -> Self {
        Self { renderer, ..self }
    }

    /// Draws the figure.
    pub fn render(&self) -> Result<Image> {
        self.page()?.image(&mut Rasteriser::new(self.renderer, None)?)
    }

    /// Writes a PNG, SVG, PDF or HTML page, by the path's extension. Returns anything the user should be told.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        let (path, format) = (path.as_ref(), FigureFormat::of(path.as_ref())?);
        figure::save(path, format, &self.page()?, &mut Rasteriser::new(self.renderer, None)?)
    }

    /// Writes a picture for each step of time, such as `1d`, `1mo` or `5`, with its date as the title. The path ends
    /// in `.gif`, or has `%d` or `%03d` for the picture's number. If `cumulative`, each also shows all that came
    /// before. The pictures cover the drawing's window, or else all of time.
    pub fn save_every(
        &self,
        path: impl AsRef<Path>,
        step: &str,
        cumulative: bool,
        progress: &Progress,
    ) -> Result<Vec<String>> {
        Series::to(path.as_ref())?
            .save(self.sheets(step, cumulative, progress)?, &mut Rasteriser::new(self.renderer, None)?)
    }

    pub(crate) fn sheets<'a>(
        &'a self,
        step: &str,
        cumulative: bool,
        progress: &'a Progress,
    ) -> Result<impl ExactSizeIterator<Item = Result<Sheet>> + use<'a>> {
        let (graph, unbounded) = (&self.network.graph, [f64::NEG_INFINITY, f64::INFINITY]);
        let (clock, all) = (graph.required_times()?.timing.clock, graph.time_extent().unwrap_or([0.0; 2]));
        let limits = self.settings.filters.iter().find_map(crate::Filter::window).unwrap_or(unbounded);
        let within = move |[first, last]: [f64; 2]| [first.max(limits[0]), last.min(limits[1])];
        let windows = Vec::from_iter(clock.steps(within(all), clock.step(step)?)?.into_iter().map(within));
        let &[start, _] =
            windows.first().ok_or_else(|| Error::Invalid("no row lies in the window".into()))?;
        // One camera for all, which leaves room for the title and for the fullest legend.
        let mut whole = self.clone();
        let own_title =
            whole.settings.style.title.take().map(|title| format!("{title} · ")).unwrap_or_default();
        whole.settings.style.title = Some(format!("{own_title}{}", clock.window_text(windows[0])));
        let Shot { mut scene, placement, view, .. } = whole.page()?.shot;
        progress.begin("drawing", windows.len() as u64)?;
        Ok(windows.into_iter().map(move |[first, last]| {
            progress.advance(1)?;
            scene = scene.during([if cumulative { start } else { first }, last], &Progress::new())?;
            scene.style.title = Some(format!("{own_title}{}", scene.shown.caption().unwrap_or_default()));
            let highlight = self
                .highlight
                .clone()
                .map(|focus| Highlight::new(&scene, focus, Manner::default()).map(Arc::new));
            let shot = Shot {
                scene: scene.clone(),
                placement: placement.clone(),
                highlight: highlight.transpose()?,
                view,
            };
            Sheet::new(shot, self.transparent).with_attributes(self.attributes)
        }))
    }

    pub(crate) fn page(&self) -> Result<Sheet> {
        let (start, mut view) = (std::time::Instant::now(), self.view()?);
        let SavedView { mut style, filters, .. } = self.settings.clone();
        self.highlight.iter().try_for_each(|focus| self.check(focus))?;
        if let Some(Focus::Path(vertices)) = &self.highlight {
            style.label_vertices.extend(vertices.iter().map(|&vertex| self.network.id(vertex).to_owned()));
        }
        let scene = Scene::new(self.network.clone(), style, filters, None, &Progress::new())?;
        crate::memory::release_freed_since(start);
        let highlight = match self.highlight.clone() {
            Some(Focus::Vertex(vertex)) if !scene.shown.has_vertex(vertex) => {
                return Err(Error::Invalid("the vertex to highlight is hidden by the filters".into()));
            }
            Some(focus) => Some(Arc::new(Highlight::new(&scene, focus, Manner::default())?)),
            None => None,
        };
        view.camera =
            scene.frame(&self.placement, view, self.settings.camera_for(&view), highlight.as_deref());
        Sheet::new(Shot { scene, placement: self.placement.clone(), highlight, view }, self.transparent)
            .with_attributes(self.attributes)
    }

    fn check(&self, focus: &Focus) -> Result<()> {
        let (graph, fault) = (&self.network.graph, |cause: String| Err(Error::Invalid(cause)));
        if let Some(vertex) = focus.own_vertices().iter().find(|vertex| !graph.vertices().contains(vertex)) {
            return fault(format!("there is no vertex {vertex} to highlight"));
        }
        match focus {
            Focus::Edges(edges) if !edges.iter().all(|edge| graph.edges().contains(edge)) => {
                fault("the graph does not have all the edges to highlight".into())
            }
            Focus::Path(path) if path.array_windows().any(|&[a, b]| graph.edge_between(a, b).is_none()) => {
                fault("a step of the path to highlight is not an edge".into())
            }
            _ => Ok(()),
        }
    }

    fn view(&self) -> Result<View> {
        let natural = self.settings.size.unwrap_or(NATURAL_SIZE);
        self.settings.style.validate()?;
        let printed = Paper::new(&self.settings.style, self.size).map(|paper| paper.view()).transpose()?;
        let size = self.size.or(printed.map(|view| view.size)).unwrap_or(natural);
        if size.min_element() == 0 || size.max_element() > LONGEST_SIDE {
            return Err(Error::Invalid(format!("a figure's sides must be from 1 to {LONGEST_SIDE} pixels")));
        }
        let growth = (size.as_vec2() / natural.as_vec2()).element_product().sqrt().max(1.0);
        let grown = (self.settings.scale.unwrap_or(1.0) * growth).min(*View::SCALE.end());
        let scale = self.scale.or(printed.map(|view| view.scale)).unwrap_or(grown);
        if !View::SCALE.contains(&scale) {
            return Err(Error::Invalid(format!("the scale is {scale}, but must be from 0.25 to 32")));
        }
        Ok(View::new(size, scale))
    }
}
