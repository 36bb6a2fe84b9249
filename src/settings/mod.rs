//! Every option by name: the one table from which the program's flags and Python's keywords are made.
//!
//! A new option is a row in one of this folder's sections, and a line in `python/lsqt/_keywords.py`.
//! [`Settings`] only keeps what was given. Each use replays that onto a [`Plan`], because the style that
//! the options change is not known until the graph has been read.

mod argument;
mod backbone;
mod output;
mod picture;
mod questions;
mod reading;
mod style;
mod time;

use std::ffi::OsStr;
use std::path::PathBuf;

use glam::UVec2;

use self::argument::{Argument, Outcome};
use crate::layout::NATURAL_SIZE;
use crate::{Error, ExportFormat, Grouping, Options, Renderer, Result, Style, TreeKind};

/// Options by name, as the program's flags and Python's keywords give them.
///
/// They become the [`Options`] of a drawing, and then its [`Style`], figure or export.
///
/// ```
/// use lsqt::{Drawing, Progress, Settings};
///
/// let mut settings = Settings::new();
/// settings.set("layout", "radial")?.set("colour-by", "package")?.set("size", "90x60mm")?;
/// let (options, progress) = (settings.picture_options(), Progress::new());
/// let mut drawing = Drawing::open("sample:flare", &options, &progress)?;
/// drawing.arrange(&options, &progress)?;
/// assert_eq!(settings.figure(&drawing)?.render()?.width(), 1063);
/// # Ok::<(), lsqt::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Settings {
    given: Vec<(&'static Setting, Argument)>,
}

/// One of the options that [`Settings`] takes.
#[derive(Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The flag without its dashes, such as `colour-by`.
    pub name: &'static str,
    /// What the help calls each value, with spaces between several. It is empty for a switch.
    pub value_name: &'static str,
    /// What it does, and its default.
    pub help: &'static str,
    /// Whether giving it again adds to it.
    pub(crate) repeats: bool,
    excludes: &'static [&'static str],
    apply: fn(&mut Plan, &Argument) -> Outcome,
}

const fn setting(
    name: &'static str,
    value_name: &'static str,
    help: &'static str,
    apply: fn(&mut Plan, &Argument) -> Outcome,
) -> Setting {
    Setting { name, value_name, help, repeats: false, excludes: &[], apply }
}

impl Setting {
    const fn repeating(self) -> Self {
        Self { repeats: true, ..self }
    }

    const fn excluding(self, excludes: &'static [&'static str]) -> Self {
        Self { excludes, ..self }
    }
}

/// Options that stand together in the help, and that the same commands take.
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the program has commands"))]
pub(crate) struct Section {
    pub heading: &'static str,
    pub commands: u8,
    pub settings: &'static [Setting],
}

/// The bits of [`Section::commands`].
pub(crate) mod command {
    /// And `bench`.
    pub const VIEW: u8 = 1;
    pub const RENDER: u8 = 2;
    pub const STATS: u8 = 4;
    pub const EXPORT: u8 = 8;
    pub const WITH_A_GRAPH: u8 = VIEW | RENDER | STATS | EXPORT;
    /// The program itself, and so every command.
    pub const PROGRAM: u8 = 16;
}

/// Options are listed, and applied, in this order.
pub(crate) const SECTIONS: &[Section] = &[
    output::FILES,
    output::EXPORTS,
    output::STATISTICS,
    reading::READING,
    time::TIME,
    time::SERIES,
    questions::QUESTIONS,
    questions::PATH,
    backbone::BACKBONE,
    backbone::LAYOUT,
    picture::SIZE,
    picture::FIGURE,
    style::STYLE,
    picture::RENDERER,
    output::RESOURCES,
];

/// All that the given options ask for.
#[derive(Default)]
pub(crate) struct Plan {
    options: Options,
    /// These two decide each other's defaults.
    tree_kind: Option<TreeKind>,
    communities: Option<Grouping>,
    /// The layout is `none`.
    pub is_unplaced: bool,
    style: Style,
    label_vertices: Vec<String>,
    pub pixels: Option<UVec2>,
    scale: Option<f32>,
    highlight: Option<String>,
    path: Option<[String; 2]>,
    transparent: bool,
    attributes: Option<bool>,
    pub renderer: Renderer,
    pub adapter: Option<String>,
    to: Option<ExportFormat>,
    table: Option<ExportFormat>,
    shown: bool,
    replace_input: bool,
    every: Option<String>,
    cumulative: bool,
    top: Option<usize>,
    threads: Option<usize>,
    pub trace: Option<PathBuf>,
}

impl Settings {
    /// No options: the program's defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Every option.
    pub fn list() -> impl Iterator<Item = &'static Setting> {
        SECTIONS.iter().flat_map(|section| section.settings)
    }

    /// Sets an option, or fails if the value does not suit it. The name may have underscores for dashes
    /// and `color` for `colour`. A switch takes `on` or `off`.
    pub fn set(&mut self, name: &str, value: impl AsRef<OsStr>) -> Result<&mut Self> {
        self.add(name, Argument::one(value.as_ref()))
    }

    /// Sets an option that takes several values, such as the sides of `size` or the names in
    /// `label-vertices`. Each item stays whole, even if it holds a comma.
    pub fn set_list(&mut self, name: &str, items: impl IntoIterator<Item: ToString>) -> Result<&mut Self> {
        self.add(name, Argument::list(items.into_iter().map(|item| item.to_string()).collect()))
    }

    /// The options that `export` and `stats` would open a graph with.
    pub fn options(&self) -> Options {
        self.plan().options
    }

    /// The options that `render` would, which choose what makes the best picture.
    pub fn picture_options(&self) -> Options {
        let (shape, exported) = (self.plan().shape(), self.options());
        let options = self.options_to_fill(shape.unwrap_or(NATURAL_SIZE));
        // An export with the same layout must give this very picture, and another frame would rearrange it.
        let is_as_exported = shape.is_none() && (exported.leaves_choice() || exported.makes_backbone());
        if is_as_exported { Options { aspect: exported.aspect, ..options } } else { options }
    }

    /// Whether positions are wanted, as they are unless `layout` is `none`.
    pub fn wants_positions(&self) -> bool {
        !self.plan().is_unplaced
    }

    /// `base`, with whatever the options change in it.
    pub fn style(&self, base: Style) -> Style {
        self.plan_on(base).style
    }

    /// The options for a picture of this shape.
    pub(crate) fn options_to_fill(&self, size: UVec2) -> Options {
        Options {
            aspect: crate::scene::aspect_for(size),
            prefer_map: true,
            prefer_auto: true,
            ..self.options()
        }
    }

    pub(crate) fn plan(&self) -> Plan {
        self.plan_on(Style::default())
    }

    fn plan_on(&self, style: Style) -> Plan {
        let mut plan = Plan { style, ..Plan::default() };
        for setting in Self::list() {
            for (_, argument) in self.given.iter().filter(|(given, _)| given.name == setting.name) {
                (setting.apply)(&mut plan, argument).expect("the value was checked when it was set");
            }
        }
        plan.settle_backbone();
        if !plan.label_vertices.is_empty() {
            plan.style.label_vertices = std::mem::take(&mut plan.label_vertices);
        }
        plan
    }

    fn add(&mut self, name: &str, argument: Argument) -> Result<&mut Self> {
        let flag = name.replace('_', "-").replace("color", "colour");
        let setting = Self::list().find(|setting| setting.name == flag);
        let setting = setting.ok_or_else(|| Error::Invalid(format!("there is no option {name:?}")))?;
        (setting.apply)(&mut Plan::default(), &argument).map_err(|cause| {
            Error::Invalid(format!("invalid value {:?} for --{flag}: {cause}", argument.text()))
        })?;
        self.given.retain(|(other, _)| setting.repeats || other.name != flag);
        if setting.value_name.is_empty() && argument.switch() == Ok(false) {
            return Ok(self);
        }
        let clashes =
            |other: &Setting| setting.excludes.contains(&other.name) || other.excludes.contains(&&*flag);
        if let Some((other, _)) = self.given.iter().find(|(other, _)| clashes(other)) {
            return Err(Error::Invalid(format!("--{flag} cannot be used with --{}", other.name)));
        }
        self.given.push((setting, argument));
        Ok(self)
    }
}
