//! The library's [`Settings`] as flags, and the arguments that commands have in common.

use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, ValueEnum, ValueHint};

use super::{help, report};
use crate::pipeline::Source;
use crate::samples::SAMPLES;
use crate::settings::{SECTIONS, Section, command};
use crate::{
    ColourScale, Effort, ExportFormat, Follow, Format, LayoutKind, Mode, Renderer, Setting, Settings, Theme,
    TreeKind, WeightRole, WidthScale,
};

/// The flags of the sections that have this bit among their commands.
#[derive(Clone, Debug)]
pub(super) struct Flags<const COMMAND: u8>(pub Settings);

impl<const COMMAND: u8> Flags<COMMAND> {
    fn rows() -> impl Iterator<Item = (&'static Section, &'static Setting)> {
        let sections = SECTIONS.iter().filter(|section| section.commands & COMMAND != 0);
        sections.flat_map(|section| section.settings.iter().map(move |setting| (section, setting)))
    }
}

impl<const COMMAND: u8> clap::Args for Flags<COMMAND> {
    fn augment_args(program: clap::Command) -> clap::Command {
        program.args(Self::rows().map(|(section, setting)| {
            let flag = flag(setting, COMMAND).global(COMMAND == command::PROGRAM);
            match help::COMMON.iter().position(|&name| name == setting.name) {
                Some(place) => flag.display_order(help::FIRST_COMMON + place),
                None => flag.help_heading(section.heading).hide_short_help(true),
            }
        }))
    }

    fn augment_args_for_update(program: clap::Command) -> clap::Command {
        Self::augment_args(program)
    }
}

impl<const COMMAND: u8> clap::FromArgMatches for Flags<COMMAND> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(Settings::new());
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for (_, &Setting { name, .. }) in Self::rows() {
            for values in matches.get_raw_occurrences(name).into_iter().flatten() {
                let outcome = match Vec::from_iter(values)[..] {
                    [value] => self.0.set(name, value),
                    ref values => self.0.set_list(name, values.iter().map(|value| value.display())),
                };
                if let Err(error) = outcome {
                    report::bad_usage(&error.to_string());
                }
            }
        }
        Ok(())
    }
}

fn flag(&Setting { name, value_name, help, repeats, .. }: &Setting, command: u8) -> Arg {
    let mut flag = Arg::new(name).long(name).help(help).value_parser(OsStringValueParser::new());
    if name.contains("colour") {
        flag = flag.alias(&*name.replace("colour", "color").leak());
    }
    if name == "format" {
        flag = flag.help(format!("{help}: {}", Vec::from_iter(Format::names()).join(", ")));
    }
    if let Some(choices) = choices(name, command) {
        flag = flag.value_parser(PossibleValuesParser::new(choices));
    }
    match value_name {
        "" => flag.num_args(0).default_missing_value("on"),
        "FILE" | "TABLE" => flag.value_name(value_name).value_hint(ValueHint::FilePath),
        _ => flag
            .value_names(value_name.split(' '))
            .action(if repeats { ArgAction::Append } else { ArgAction::Set })
            .allow_negative_numbers(true)
            // A list may begin with a negative value, as in `-1=red,1=blue`.
            .allow_hyphen_values(value_name.ends_with("...")),
    }
}

/// What the help lists, and shells complete, after a flag.
fn choices(name: &str, command: u8) -> Option<Vec<PossibleValue>> {
    fn of<T: ValueEnum>() -> Vec<PossibleValue> {
        T::value_variants().iter().filter_map(T::to_possible_value).collect()
    }
    let words = |words: &'static str| words.split(' ').map(PossibleValue::new).collect();
    Some(match name {
        "to" => of::<ExportFormat>(),
        "table" => words("edges vertices bundles junctions"),
        "direction" => words("directed undirected"),
        "undeclared" => words("add skip"),
        "dates" => words("dmy mdy"),
        "join" => words("rows id"),
        "header" => words("yes no"),
        "decimal" => words("point comma"),
        "follow" => of::<Follow>(),
        "tree" => of::<TreeKind>(),
        "effort" => of::<Effort>(),
        "weights" => of::<WeightRole>(),
        "layout" if command == command::EXPORT => {
            [of::<LayoutKind>(), vec![PossibleValue::new("none").help("No positions, which is quickest")]]
                .concat()
        }
        "layout" => of::<LayoutKind>(),
        "mode" => of::<Mode>(),
        "theme" => of::<Theme>(),
        "width-scale" => of::<WidthScale>(),
        "colour-scale" | "edge-colour-scale" => of::<ColourScale>(),
        "renderer" => of::<Renderer>(),
        _ => return None,
    })
}

// A command that can do without FILE relaxes it with `mut_arg("file", |file| file.required(false))`.
#[derive(Clone, Debug, clap::Args)]
pub(super) struct InputArgs<const COMMAND: u8> {
    /// A graph file in any supported format, - for standard input, or sample:NAME
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    #[arg(value_parser = OsStringValueParser::new().try_map(Source::from_argument))]
    pub file: Option<Source>,
    #[command(flatten)]
    pub flags: Flags<COMMAND>,
}

impl<const COMMAND: u8> InputArgs<COMMAND> {
    pub fn settings(&self) -> &Settings {
        &self.flags.0
    }

    /// FILE or, when there is none, the first sample.
    pub fn source(&self) -> Source {
        self.file.clone().unwrap_or(Source::Sample(&SAMPLES[0]))
    }

    /// The files that will be read, which an output must not replace.
    pub fn paths(&self) -> Vec<PathBuf> {
        let graph = match &self.file {
            Some(Source::File(path)) => Some(path.as_path()),
            // The shell may have redirected it from a file.
            Some(Source::Stdin) => Some(Path::new("/dev/stdin")),
            Some(Source::Sample(_)) | None => None,
        };
        let options = self.settings().options();
        graph
            .map(Path::to_owned)
            .into_iter()
            .chain(options.read.nodes)
            .chain(options.time.compare.map(PathBuf::from))
            .collect()
    }
}

#[derive(Clone, Debug, clap::Args)]
pub(super) struct OutputArgs {
    /// The file to write, or - for standard output
    #[arg(id = "output", short = 'o', long = "output", value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
}

#[test]
fn python_has_a_keyword_for_every_flag_and_knows_its_choices() {
    use clap::CommandFactory;

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/python/lsqt/_keywords.py");
    let (keywords, mut program) = (std::fs::read_to_string(path).unwrap(), super::commands::Cli::command());
    program.build();
    let is_pythons_own = |name: &str| ["help", "output", "json", "nodes"].contains(&name);
    for command in ["view", "render", "stats", "export"].map(|name| program.find_subcommand(name).unwrap()) {
        for flag in command.get_arguments().filter(|flag| !flag.get_long().is_none_or(is_pythons_own)) {
            for name in flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default()) {
                let field = format!("\n    {}: ", name.replace('-', "_"));
                assert!(keywords.contains(&field), "{path} needs a line for --{name}");
            }
            for choice in flag.get_possible_values() {
                let literal = format!("{:?}", choice.get_name());
                assert!(keywords.contains(&literal), "{path} needs {literal} among the values of {flag}");
            }
        }
    }
}
