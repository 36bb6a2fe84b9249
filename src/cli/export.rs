//! `lsqt export`: the backbone, routes, bundles and positions, for other tools.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::input_args::InputArgs;
use super::output_args::OutputArgs;
use super::report;
use crate::pipeline::Recipe;
use crate::write::{self, Document};
use crate::{LayoutKind, Result};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    /// How to place the vertices [default: force, or a saved file's positions]
    #[arg(long, value_name = "KIND", help_heading = "Layout", value_parser = placement_parser())]
    layout: Option<Placement>,
    /// The id or label of the vertex to root the layout at [default: the backbone's centre]
    #[arg(long, value_name = "VERTEX", help_heading = "Layout")]
    root: Option<String>,
}

/// A layout, or `None` for no positions at all.
type Placement = Option<LayoutKind>;

fn placement_parser() -> impl TypedValueParser<Value = Placement> {
    let kinds = LayoutKind::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    let none = PossibleValue::new("none").help("No positions, which is quickest");
    PossibleValuesParser::new(kinds.chain([none])).map(|name| LayoutKind::from_str(&name, false).ok())
}

impl Args {
    pub fn run(self) -> Result<()> {
        if !["json", ""].contains(&self.output.extension().as_str()) {
            report::bad_usage("OUT must end in .json");
        }
        self.output.check(&self.input)?;
        let recipe = Recipe { layout: self.layout.flatten(), root: self.root.clone(), ..self.input.recipe() };
        let bundled = report::load(&self.input.source(), &recipe)?;
        let layout = (self.layout != Some(None)).then(|| report::lay_out(&bundled, &recipe)).transpose()?;
        report::with_progress(|progress| {
            let document = Document {
                graph: &bundled.graph,
                backbone: &bundled.backbone,
                bundles: &bundled.bundles,
                positions: layout.as_ref().map(|layout| layout.points()),
                progress,
            };
            write::atomically(&self.output.path, |out| write::json(out, &document, bundled.view.as_ref()))
        })
    }
}
