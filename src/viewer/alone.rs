//! Opening a part of a graph as a drawing of its own, inside the session that it came from.

use std::sync::Arc;

use glam::Vec2;
use hashbrown::HashMap;

use super::explorer::{Explorer, Question};
use super::session::{Restyle, Session};
use crate::pipeline::Source;
use crate::scene::{Focus, SavedView, aspect_for, grouped};
use crate::{Error, Options, Progress, Result};

/// A session to go into, and where in the outer drawing each of its vertices starts from.
pub(super) struct Inner {
    session: Session,
    starts: Vec<Vec2>,
}

pub(super) type Opening = Box<dyn FnOnce(&Progress) -> Result<Inner> + Send>;

impl Session {
    /// The work of opening the selection alone or, with none, all that is shown.
    pub(super) fn open_alone(&self) -> Result<Opening> {
        let (explorer, name) = (&self.explorer, self.name_of_selection());
        let (scene, graph) = (explorer.scene().clone(), &explorer.network().graph);
        let own = explorer.selection.as_ref().map_or(&[][..], Focus::own_vertices);
        if self.opened_with.excerpt.collapse.is_some() && !own.is_empty() {
            let mut options = self.inner_options();
            options.excerpt.opened = own.iter().map(|&disc| graph.id(disc).to_owned()).collect();
            let middle = own.iter().map(|&disc| explorer.panes[0].placement.point(disc)).sum::<Vec2>()
                / own.len() as f32;
            return self.open_again(options, name, middle);
        }
        let vertices = match explorer.selected() {
            Some(selected) => selected.members().to_vec(),
            None => scene.shown.vertices().collect(),
        };
        let (drawing, points) = (explorer.drawing().clone(), explorer.panes[0].placement.points().clone());
        let (suited, source) = (explorer.arrangement.suited_style().clone(), self.source.clone());
        let options =
            Options { excerpt: Default::default(), time: Default::default(), ..self.inner_options() };
        Ok(Box::new(move |progress| {
            let mut part = drawing.alone_in(&scene.shown, &vertices, &options, progress)?;
            let own = part.style()?;
            if part.positions().is_none() {
                part.arrange(&options, progress)?;
            }
            let outer = &scene.network.graph;
            let places: HashMap<&str, Vec2> =
                vertices.iter().map(|&vertex| (outer.id(vertex), points[vertex as usize])).collect();
            let start = |vertex| places.get(part.graph().id(vertex)).copied().unwrap_or_default();
            let starts = part.graph().vertices().map(start).collect();

            let (mut style, settings) = (scene.style.clone(), part.settings()?);
            style.follow(&suited, &own);
            (style.title, style.label_vertices) = (None, Vec::new());
            // The part may lack an attribute that the style shows.
            let plain = crate::Style { theme: style.theme, ..own };
            let explorer = Explorer::new(part.clone(), &options, SavedView { style, ..settings.clone() })
                .or_else(|_| Explorer::new(part, &options, SavedView { style: plain, ..settings }))?;
            let session = Session { name, ..Session::new(explorer, source, options) };
            Ok(Inner { session, starts })
        }))
    }

    /// The work of drawing one disc for each community.
    pub(super) fn collapse(&self) -> Result<Opening> {
        let mut options =
            Options { tree: self.explorer.arrangement.options().tree.clone(), ..self.inner_options() };
        let attribute = self.explorer.network().finding().and_then(|finding| finding.attribute.clone());
        if attribute.is_some() {
            options.tree = None;
        }
        options.excerpt.collapse = Some(attribute.unwrap_or_else(|| "community".into()));
        let bounds = self.explorer.panes[0].placement.bounds();
        self.open_again(options, "Groups".into(), bounds.min.midpoint(bounds.max))
    }

    /// Whether [`Self::collapse`] would draw the groups of what is on show.
    pub(super) fn can_collapse(&self) -> bool {
        self.outer.is_none()
            && self.opened_with.excerpt.collapse.is_none()
            && !self.explorer.scene().shown.hides_anything()
    }

    /// Goes into a session, which keeps this one to come back to.
    pub(super) fn enter(&mut self, Inner { mut session, starts }: Inner) {
        session.explorer.glide_from(&self.explorer.panes[0], &starts);
        session.inputs = self.inputs.iter().chain(&self.saved_path).cloned().collect();
        session.saved_path = None;
        self.explorer.hover = None;
        let outer = std::mem::replace(self, session);
        self.outer = Some(Box::new(outer));
    }

    /// Leaves this many sessions.
    pub(super) fn go_back(&mut self, levels: usize) {
        for _ in 0..levels {
            let Some(outer) = self.outer.take() else { return };
            *self = *outer;
        }
    }

    /// This session, and then each that it lies within.
    pub(super) fn trail(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |session| session.outer.as_deref())
    }

    fn inner_options(&self) -> Options {
        let aspect = aspect_for(self.explorer.panes[0].view.size);
        Options { root: None, aspect, ..self.opened_with.clone() }
    }

    fn open_again(&self, options: Options, name: String, start: Vec2) -> Result<Opening> {
        if matches!(self.source, Source::Stdin) {
            return Err(Error::Invalid(
                "this needs the graph to be read again, and it came from standard input".into(),
            ));
        }
        let (source, theme) = (self.source.clone(), self.explorer.style.theme);
        let restyle: Restyle = Arc::new(move |style| crate::Style { theme, ..style });
        Ok(Box::new(move |progress| {
            let mut session = Session { name, ..Session::open(source, &options, theme, &restyle, progress)? };
            if !std::mem::take(&mut session.opened_with.excerpt.opened).is_empty() {
                session.opened_with.excerpt.collapse = None;
            }
            Ok(Inner { starts: vec![start; session.explorer.network().graph.vertex_count()], session })
        }))
    }

    fn name_of_selection(&self) -> String {
        let (explorer, network) = (&self.explorer, self.explorer.network());
        match (explorer.answered(), explorer.selected()) {
            (Some(question @ (Question::Path(..) | Question::Within(..) | Question::Community(_))), _) => {
                question.title(network)
            }
            (_, None) => "What the filters leave".into(),
            (_, Some(selected)) => match selected.focus {
                Focus::Vertex(vertex) => network.label(vertex).to_owned(),
                _ => format!("{} vertices", grouped(selected.members().len())),
            },
        }
    }
}
