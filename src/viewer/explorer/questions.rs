//! Questions whose answer is a selection: paths, neighbourhoods, communities and the edges between two.

use std::sync::Arc;

use super::Explorer;
use crate::scene::{Focus, Network, Rect};
use crate::viewer::task::Task;
use crate::{Follow, Subset};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// From the first vertex to the second.
    Path(u32, u32),
    /// A vertex, and a number of steps.
    Within(u32, u32),
    Community(u32),
    Between(u32, u32),
}

pub(crate) struct Questions {
    /// The way that paths and steps may run.
    pub follow: Follow,
    /// The start of a path whose end is the next vertex to be selected.
    pub path_from: Option<u32>,
    asked: Option<Asked>,
}

struct Asked {
    question: Question,
    /// What the answer was last sought in.
    terms: Option<(Arc<Subset>, Follow)>,
    task: Option<Task<Focus>>,
    /// The question stands for as long as this is selected.
    selection: Option<Focus>,
    /// Whether the camera has yet to go to the answer.
    is_unseen: bool,
}

impl Default for Questions {
    fn default() -> Self {
        Self { follow: Follow::Both, path_from: None, asked: None }
    }
}

impl Questions {
    pub(super) fn is_busy(&self) -> bool {
        self.asked.as_ref().is_some_and(|asked| asked.task.is_some() || asked.terms.is_none())
    }

    /// Forgets what was asked of another network.
    pub(super) fn forget(&mut self) {
        (self.asked, self.path_from) = (None, None);
    }
}

impl Question {
    pub fn title(self, network: &Network) -> String {
        let group = |number: u32| network.census().map(|census| census.title(number)).unwrap_or_default();
        match self {
            Self::Path(from, to) => format!("From {} to {}", network.label(from), network.label(to)),
            Self::Within(vertex, 1) => format!("Within 1 step of {}", network.label(vertex)),
            Self::Within(vertex, steps) => format!("Within {steps} steps of {}", network.label(vertex)),
            Self::Community(number) => group(number).into_owned(),
            Self::Between(a, b) if a == b => format!("Within {}", group(a)),
            Self::Between(a, b) => format!("Between {} and {}", group(a), group(b)),
        }
    }

    /// Where there is no path, its two ends are selected.
    fn answer(self, shown: &Subset, follow: Follow) -> Focus {
        let network = shown.network();
        match (self, network.census()) {
            (Self::Path(from, to), _) => {
                shown.path(from, to, follow).map_or_else(|| Focus::Among(vec![from, to]), Focus::Path)
            }
            (Self::Within(vertex, steps), _) => Focus::Among(shown.within(vertex, steps, follow)),
            (Self::Community(community), Some(census)) => Focus::Vertices(census.members(community).to_vec()),
            (Self::Between(a, b), Some(census)) => Focus::Edges(census.edges(&network.graph, a, b)),
            (_, None) => Focus::Vertices(Vec::new()),
        }
    }
}

impl Explorer {
    /// Selects the answer when it is found, and again whenever the filters change.
    pub fn ask(&mut self, question: Question) {
        let selection = self.selection.clone();
        self.questions.asked = Some(Asked { question, terms: None, task: None, selection, is_unseen: true });
        self.questions.path_from = None;
    }

    /// The question that the selection answers.
    pub fn answered(&self) -> Option<Question> {
        let asked = self.questions.asked.as_ref()?;
        (!asked.is_unseen && asked.selection == self.selection).then_some(asked.question)
    }

    pub(super) fn tick_questions(&mut self) -> bool {
        match (self.questions.path_from, &self.selection) {
            (Some(from), &Some(Focus::Vertex(to))) if from != to => self.ask(Question::Path(from, to)),
            (_, Some(Focus::Vertex(_))) => {}
            _ => self.questions.path_from = None,
        }
        let (shown, follow) = (self.panes[0].scene.shown.clone(), self.questions.follow);
        self.questions.asked.take_if(|asked| asked.selection != self.selection);
        let Some(asked) = &mut self.questions.asked else { return false };
        if !asked.terms.as_ref().is_some_and(|terms| Arc::ptr_eq(&terms.0, &shown) && terms.1 == follow) {
            let question = asked.question;
            asked.terms = Some((shown.clone(), follow));
            asked.task = Some(Task::spawn("answer", move |_| Ok(question.answer(&shown, follow))));
        }
        let Some(answer) = Self::finished(&mut self.errors, &mut asked.task) else { return false };
        (self.selection, asked.selection) = (answer.clone(), answer.clone());
        if let Some(answer) = answer.filter(|_| std::mem::take(&mut asked.is_unseen)) {
            let vertices = answer.own_vertices();
            if !vertices.is_empty() {
                self.jump(|pane| {
                    pane.fly_around(Rect::around(vertices.iter().map(|&vertex| pane.placement.point(vertex))))
                });
            }
        }
        true
    }
}
