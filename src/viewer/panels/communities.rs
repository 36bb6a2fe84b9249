//! The communities: how they are found, what each holds, and the true counts of edges between them.

use egui::{Rect, Sense, Slider, Ui, vec2};

use super::commands::Commands;
use super::facts::counted;
use super::look::{displayable, to_egui};
use super::widgets::{Cell, ROW_HEIGHT, choice, held_slider, hint, long_list, row, section};
use crate::community::Census;
use crate::scene::{Focus, Scene, grouped};
use crate::subset::Subject;
use crate::viewer::command::Command;
use crate::viewer::explorer::Explorer;
use crate::{Grouping, Hierarchy};

const RESOLUTIONS: std::ops::RangeInclusive<f64> = 0.1..=10.0;
/// The matrix has rows for this many of the largest communities, each at most this many points high.
const MOST_ROWS: usize = 24;
const LARGEST_CELL: f32 = 24.0;

#[derive(Default)]
pub(super) struct CommunityPanel {
    groupings: Option<Vec<(Grouping, String)>>,
    held_resolution: Option<f64>,
    /// The community last clicked, with the selection that that made.
    chosen: Option<(u32, Focus)>,
}

impl CommunityPanel {
    pub fn show(&mut self, ui: &mut Ui, explorer: &Explorer, commands: &mut Commands) {
        let (scene, network) = (explorer.scene(), explorer.network());
        self.controls(ui, explorer, commands);
        if let Some(finding) = network.finding() {
            hint(
                ui,
                &displayable(
                    ui.ctx(),
                    &format!("{} {}", finding.sentence(), finding.scores().unwrap_or_default()),
                ),
            );
        }
        let Some(census) = network.census() else { return };
        self.chosen.take_if(|(_, focus)| explorer.selection.as_ref() != Some(focus));
        let (chosen, isolated) = (
            self.chosen.as_ref().map(|chosen| chosen.0),
            explorer.filters.iter().find(|filter| filter.subject == Subject::Community),
        );
        ui.horizontal(|ui| {
            let isolate = ui.add_enabled(chosen.is_some(), egui::Button::new("Isolate"));
            commands.push_if(isolate.clicked(), Command::Isolate(chosen));
            let restore = ui.add_enabled(isolated.is_some(), egui::Button::new("Show all"));
            commands.push_if(restore.clicked(), Command::Isolate(None));
            if let Some(selected) = explorer.selected() {
                ui.weak(counted(selected.edges.len(), "edge", "edges")).on_hover_text("Explore lists them");
            }
        });
        if census.major > 1 {
            section(ui, "Edges between them");
            matrix(ui, scene, census, commands);
        }
        section(ui, "Leaders, size, and edges kept inside");
        long_list(ui, "communities", census.communities.len(), |ui, index| {
            let (community, number) = (&census.communities[index], index as u32);
            let cells = [
                Cell(String::new(), Some(12.0)),
                Cell(community.name.clone(), None),
                Cell(grouped(community.size), Some(62.0)),
                Cell(format!("{:.0}%", 100.0 * community.kept_share()), Some(44.0)),
            ];
            let leaders = Vec::from_iter(community.leaders.iter().map(|&leader| network.label(leader)));
            let line = row(ui, &cells).on_hover_text(displayable(ui.ctx(), &leaders.join(", ")));
            let colour = to_egui(scene.group_colour(number));
            ui.painter().circle_filled(line.rect.left_center() + vec2(6.0, 0.0), ROW_HEIGHT / 4.0, colour);
            if line.clicked() {
                self.chosen = Some((number, Focus::Vertices(census.members(number).to_vec())));
            }
            commands.row(&line, Focus::Vertex(community.leaders[0]), Command::OpenCommunity(number));
        });
    }

    fn controls(&mut self, ui: &mut Ui, explorer: &Explorer, commands: &mut Commands) {
        let finding = explorer.network().finding();
        let current = finding.map_or(Grouping::None, |finding| finding.grouping());
        let resolution = finding.map_or(1.0, |finding| finding.resolution);
        let groupings = self.groupings.get_or_insert_with(|| {
            let built_in = [
                (Grouping::Auto, "Found, if real"),
                (Grouping::Detect, "Found, regardless"),
                (Grouping::None, "None"),
            ];
            let own = explorer.drawing().hierarchies().into_iter().flat_map(|likely| match likely {
                Hierarchy::By(names) => names,
                _ => Vec::new(),
            });
            let own = own.chain(finding.and_then(|finding| finding.attribute.clone()));
            let mut all = Vec::from(built_in.map(|(grouping, name)| (grouping, name.to_owned())));
            for name in own {
                let entry = (Grouping::Attribute(name.clone()), name);
                all.extend((!all.contains(&entry)).then_some(entry));
            }
            all
        });
        let mut chosen = current.clone();
        choice(ui, "Groups", &mut chosen, groupings);
        commands.push_if(chosen != current, Command::Communities(chosen, resolution));
        if matches!(current, Grouping::Auto | Grouping::Detect) {
            let released = held_slider(ui, "Resolution", resolution, &mut self.held_resolution, |value| {
                Slider::new(value, RESOLUTIONS)
            });
            commands.given.extend(released.map(|resolution| Command::Communities(current, resolution)));
        }
    }
}

/// A tree makes whichever community lies in the middle look like a broker. These are the true counts.
fn matrix(ui: &mut Ui, scene: &Scene, census: &Census, commands: &mut Commands) {
    let count = census.major.min(MOST_ROWS) as u32;
    let side =
        (ui.available_width().min(0.45 * ui.available_height()) / (count + 1) as f32).min(LARGEST_CELL);
    let (area, _) = ui.allocate_exact_size(egui::Vec2::splat(side * (count + 1) as f32), Sense::hover());
    let cell = |row: u32, column: u32| {
        Rect::from_min_size(area.min + side * vec2(column as f32, row as f32), egui::Vec2::splat(side))
    };
    let pairs = || (0..count).flat_map(|a| (0..count).map(move |b| (a, b)));
    let most = pairs().filter(|(a, b)| a != b).map(|(a, b)| census.edges_between(a, b)).max().unwrap_or(0);
    let palette = scene.style.theme.palette();
    for group in 0..count {
        for heading in [cell(0, group + 1), cell(group + 1, 0)] {
            ui.painter().circle_filled(heading.center(), 0.3 * side, to_egui(scene.group_colour(group)));
        }
    }
    for (a, b) in pairs() {
        let (edges, rect) = (census.edges_between(a, b), cell(a + 1, b + 1));
        let shade =
            palette.background.mix(palette.ink, 0.06 + 0.84 * (edges as f32 / most.max(1) as f32).sqrt());
        ui.painter().rect_filled(
            rect.shrink(0.5),
            0.0,
            to_egui(if a == b { scene.group_colour(a) } else { shade }),
        );
        let describe = || {
            let ([first, second], edges) = (
                [a, b].map(|at| &census.communities[at as usize].name),
                counted(edges as usize, "edge", "edges"),
            );
            if a == b {
                format!("{edges} within {first}")
            } else {
                format!("{edges} between {first} and {second}")
            }
        };
        let response = ui.interact(rect, ui.scope_id().with(("matrix", a, b)), Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, describe()));
        commands.push_if(response.clicked() && edges > 0, Command::SelectBetween(a, b));
        response.on_hover_ui(|ui| drop(ui.label(displayable(ui.ctx(), &describe()))));
    }
}
