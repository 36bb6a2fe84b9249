//! The communities: how they are found, what each holds, and the true counts of edges between them.

use egui::{Rect, Sense, Slider, Ui, vec2};

use super::commands::Commands;
use super::facts::counted;
use super::look::{displayable, to_egui};
use super::widgets::{ROW_HEIGHT, RowPart, choice, held_slider, hint, long_list, row, section};
use crate::community::Census;
use crate::scene::{Focus, Scene, grouped};
use crate::viewer::command::Command;
use crate::viewer::explorer::{Explorer, Question};
use crate::{Grouping, Hierarchy};

const RESOLUTIONS: std::ops::RangeInclusive<f64> = 0.1..=10.0;
/// The matrix has rows for this many of the largest communities. Each is this many points high and wide at least,
/// to hold its number, and this many at most.
const MOST_ROWS: usize = 24;
const CELL_SIDES: [f32; 2] = [24.0, 40.0];

#[derive(Default)]
pub(super) struct CommunityPanel {
    groupings: Option<Vec<(Grouping, String)>>,
    held_resolution: Option<f64>,
}

impl CommunityPanel {
    pub fn show(&mut self, ui: &mut Ui, explorer: &Explorer, can_collapse: bool, commands: &mut Commands) {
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
        let collapse = ui.add_enabled(can_collapse, egui::Button::new("Draw one disc for each"));
        let collapse = collapse.on_disabled_hover_text("This needs the whole graph, with nothing hidden");
        commands.push_if(collapse.clicked(), Command::Collapse);
        if census.major > 1 {
            section(ui, "Edges between them");
            let scrolling =
                egui::ScrollArea::both().id_salt("matrix").max_height(0.5 * ui.available_height());
            scrolling.show(ui, |ui| matrix(ui, scene, census, commands));
        }
        section(ui, "Leaders, size, and edges kept inside");
        long_list(ui, "communities", census.communities.len(), |ui, index| {
            community_row(ui, scene, census, index as u32, commands)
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

pub(super) fn community_row(
    ui: &mut Ui,
    scene: &Scene,
    census: &Census,
    number: u32,
    commands: &mut Commands,
) {
    let community = &census.communities[number as usize];
    let cells = [
        RowPart(String::new(), Some(12.0)),
        RowPart(census.title(number).into_owned(), None),
        RowPart(grouped(community.size), Some(56.0)),
        RowPart(format!("{:.0}%", 100.0 * community.kept_share()), Some(40.0)),
    ];
    let leaders =
        Vec::from_iter(community.leaders.iter().map(|&leader| scene.network.label(leader))).join(", ");
    let about =
        format!("Led by {leaders}. The numbers are its size, and the share of its edges that stay inside.");
    let line = row(ui, &cells).on_hover_text(displayable(ui.ctx(), &about));
    let colour = to_egui(scene.group_colour(number));
    ui.painter().circle_filled(line.rect.left_center() + vec2(6.0, 0.0), ROW_HEIGHT / 4.0, colour);
    commands.row(&line, Focus::Vertex(community.leaders[0]), Command::Ask(Question::Community(number)));
}

/// A tree makes whichever community lies in the middle look like a broker. These are the true counts.
fn matrix(ui: &mut Ui, scene: &Scene, census: &Census, commands: &mut Commands) {
    let count = census.major.min(MOST_ROWS) as u32;
    let side = (ui.available_width() / (count + 1) as f32).clamp(CELL_SIDES[0], CELL_SIDES[1]);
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
        let fill = to_egui(if a == b { scene.group_colour(a) } else { shade });
        ui.painter().rect_filled(rect.shrink(0.5), 0.0, fill);
        let ink = if egui::Rgba::from(fill).intensity() > 0.18 {
            egui::Color32::BLACK
        } else {
            egui::Color32::WHITE
        };
        let number = match edges {
            0 => String::new(),
            1..1_000 => edges.to_string(),
            1_000..9_950 => format!("{:.1}k", edges as f32 / 1e3),
            9_950..999_500 => format!("{:.0}k", edges as f32 / 1e3),
            _ => format!("{:.0}M", edges as f32 / 1e6),
        };
        ui.painter().text(
            rect.center(),
            egui::Align2::CENTER_CENTER,
            number,
            egui::FontId::proportional((0.4 * side).min(12.0)),
            ink,
        );
        let describe = || {
            let ([first, second], edges) =
                ([a, b].map(|at| census.title(at)), counted(edges as usize, "edge", "edges"));
            if a == b {
                format!("{edges} within {first}")
            } else {
                format!("{edges} between {first} and {second}")
            }
        };
        let response = ui.interact(rect, ui.scope_id().with(("matrix", a, b)), Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, describe()));
        commands.push_if(response.clicked() && edges > 0, Command::Ask(Question::Between(a, b)));
        response.on_hover_ui(|ui| drop(ui.label(displayable(ui.ctx(), &describe()))));
    }
}
