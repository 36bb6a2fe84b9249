//! The panels, driven through their accessibility tree as a user would drive them.

mod questions;

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use crate::Mode;
use crate::scene::Focus;
use crate::viewer::app::{App, Launch};
use crate::viewer::command::Command;
use crate::viewer::explorer::Explorer;
use crate::viewer::files::Purpose;
use crate::viewer::tests::launch;

/// Two teams of four round `hub` and `boss`, who are joined; three more edges run between the teams.
const TEAMS: &str = "source,target,weight\nhub,boss,90\nhub,ann,90\nhub,bob,90\nhub,cat,90\nboss,dan,90\nboss,eve,90\n\
    boss,fay,90\nann,dan,1\nann,eve,3\nfay,bob,2\nbob,cat,1\n";

struct Rig {
    harness: Harness<'static, App>,
    folder: tempfile::TempDir,
}

impl Rig {
    fn open(content: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("teams.csv"), content).unwrap();
        Self::start(launch(&folder.path().join("teams.csv")), folder)
    }

    fn start(launch: Launch, folder: tempfile::TempDir) -> Self {
        let mut app = App::new(launch);
        app.files.has_system_dialog = false;
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_context_setup(super::install_look);
        let mut rig = Self { harness: builder.build_ui_state(|ui, app: &mut App| app.ui(ui), app), folder };
        rig.settle();
        rig
    }

    fn settle(&mut self) {
        for _ in 0..5 {
            self.harness.step();
            let mut now = Instant::now();
            while self.harness.state_mut().tick(now) || self.harness.state().is_busy() {
                now += Duration::from_millis(50);
                std::thread::yield_now();
            }
        }
    }

    fn explorer(&self) -> &Explorer {
        self.harness.state().explorer().unwrap()
    }

    fn click(&mut self, label: &str) {
        self.harness.get_by_label_contains(label).click();
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn type_text(&mut self, text: &str) {
        self.harness.event(egui::Event::Text(text.into()));
        self.settle();
    }

    fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// The rows of the tables, from the top.
    fn rows(&self) -> Vec<String> {
        let rows = self.harness.query_all_by_role(egui::Role::Row);
        rows.filter_map(|row| egui_kittest::kittest::NodeT::accesskit_node(&row).label()).collect()
    }

    fn answer_prompt(&mut self, name: &str) -> std::path::PathBuf {
        let path = self.folder.path().join(name);
        self.press(Modifiers::COMMAND, Key::A);
        self.type_text(path.to_str().unwrap());
        self.press(Modifiers::NONE, Key::Enter);
        path
    }

    fn pin_something(&mut self) {
        self.harness.state_mut().explorer_mut().unwrap().toggle_pins(&[2]);
    }
}

fn teams() -> Rig {
    let mut rig = Rig::open(TEAMS);
    rig.harness.state_mut().notices.clear();
    rig
}

fn column(path: &Path, index: usize) -> Vec<String> {
    csv::Reader::from_path(path).unwrap().records().map(|record| record.unwrap()[index].to_owned()).collect()
}

#[test]
fn the_status_line_gives_counts_and_stretch() {
    // Seven backbone edges, three routes of 3 and one of 2.
    assert!(
        teams().shows("8 vertices  ·  11 edges  ·  1 component  ·  3 bundles  ·  routes average 1.64 steps")
    );
}

#[test]
fn a_bundle_lists_its_edges_sorts_them_and_saves_them_in_that_order() {
    let mut rig = teams();
    rig.click("hub – boss");
    assert_eq!(rig.rows(), ["ann → dan 1 3", "ann → eve 3 3", "fay → bob 2 3"]);
    assert!(rig.shows("4 towards boss") && rig.shows("2 towards hub") && rig.shows("ann 2"));
    rig.click("Sort by Weight");
    assert_eq!(rig.rows(), ["ann → eve 3 3", "fay → bob 2 3", "ann → dan 1 3"]);

    rig.harness.get_by_label("fay → bob 2 3").hover();
    rig.settle();
    assert_eq!(rig.harness.state().panels.graph.marked.pointed, Some(Focus::Edge(9)));
    rig.click("Straight");
    assert!(rig.explorer().selected().unwrap().draw_list.spans.straight);
    rig.click("Save CSV");
    assert_eq!(column(&rig.answer_prompt("bundle.csv"), 1), ["eve", "bob", "dan"]);
}

#[test]
fn a_selection_is_copied_as_csv() {
    let mut rig = teams();
    rig.click("hub – boss");
    rig.harness.get_by_label("Copy").click();
    rig.harness.step();
    while rig.harness.state().files.copied.is_none() {
        rig.harness.state_mut().tick(Instant::now());
    }
    rig.harness.step();
    let commands = &rig.harness.output().platform_output.commands;
    assert!(
        matches!(&commands[..], [egui::OutputCommand::CopyText(text)] if text.lines().count() == 4 && text.contains("fay,bob"))
    );
}

#[test]
fn finding_ignores_case_takes_no_shortcuts_and_flies_to_the_vertex() {
    let mut rig = teams();
    rig.press(Modifiers::NONE, Key::Slash);
    rig.press(Modifiers::NONE, Key::Num1);
    rig.type_text("BO");
    assert!(rig.shows("2 found") && rig.shows("boss 4") && rig.shows("bob 3"));
    rig.type_text("b");
    rig.press(Modifiers::NONE, Key::Enter);
    let (explorer, bob) = (rig.explorer(), rig.explorer().network().graph.find("bob").unwrap());
    assert_eq!(
        (&explorer.selection, explorer.style.mode),
        (&Some(Focus::Vertex(bob)), Mode::EdgesOverBundles)
    );
    let (pane, graph) = (&explorer.panes[0], &explorer.network().graph);
    assert!(graph.neighbours(bob).all(|neighbour| pane.frame().contains(pane.pixel_of(neighbour))));

    rig.harness.get_by_label("In").click();
    rig.settle();
    assert_eq!(rig.rows(), ["hub → bob 90 1", "fay → bob 2 3"]);
    assert_eq!(rig.explorer().selected().unwrap().draw_list.spans.edge_count, 2);

    // The arrows choose among matches, and another vertex starts with all its edges.
    rig.press(Modifiers::NONE, Key::Slash);
    rig.type_text("a");
    rig.press(Modifiers::NONE, Key::ArrowDown);
    rig.press(Modifiers::NONE, Key::Enter);
    assert_eq!(rig.rows(), ["hub → cat 90 1", "bob → cat 1 2"]);
    assert_eq!(rig.explorer().way, crate::scene::Way::All);
}

#[test]
fn save_as_writes_the_format_that_the_name_asks_for() {
    let mut rig = teams();
    rig.pin_something();
    rig.press(Modifiers::COMMAND, Key::S);
    let exported = std::fs::read_to_string(rig.answer_prompt("work.gexf")).unwrap();
    assert!(exported.contains("<gexf") && rig.harness.state().title().contains('*'));
    rig.press(Modifiers::COMMAND, Key::S);
    assert!(!rig.answer_prompt("work.png").exists() && rig.shows("a graph is saved as"));
}

#[test]
fn a_community_is_listed_selected_and_isolated() {
    let pairs = (0..18).flat_map(|a| (a / 6 * 6..a).map(move |b| format!("v{a} v{b}\n")));
    let mut rig = Rig::open(&(String::from_iter(pairs) + "v0 v6\nv0 v12\n"));
    rig.harness.state_mut().notices.clear();
    rig.click("Groups");
    assert!(rig.shows("3 communities (modularity"));
    rig.click("v7, v6 6");
    assert!(matches!(&rig.explorer().selection, Some(Focus::Vertices(members)) if members.len() == 6));
    rig.click("Hide the rest");
    assert!(rig.shows("Hidden: 12 vertices") && rig.shows("Only v7, v6 remove"));
}

#[test]
fn a_filter_says_what_it_hides() {
    let mut rig = teams();
    rig.click("Filter");
    rig.click("Degree from");
    rig.type_text("3");
    assert!(rig.shows("Hidden: 4 vertices, 8 edges, 3 bundles"));
    rig.type_text(",000");
    assert!(rig.shows("Hidden: 8 vertices"));
    rig.click("Show everything");
    assert!(!rig.shows("Hidden: ") && rig.explorer().scene().shown.hidden_edges == 0);
}

#[test]
fn filters_stack_admit_rows_are_exported_and_come_off_one_by_one() {
    let mut rig = Rig::open(
        "source,target,weight,kind\nann,bob,1,work\nann,bob,2,kin\nbob,cat,4,kin\ncat,dan,8,work\nann,cat,9,work\n",
    );
    rig.harness.state_mut().notices.clear();
    rig.click("Filter");
    rig.click("kin (2)");
    rig.click("Degree from");
    rig.type_text("2");
    rig.click("Export what is shown");
    assert_eq!(column(&rig.answer_prompt("shown.csv"), 2), ["1.0", "9.0"]);
    rig.click("kind: work remove");
    assert!(rig.shows("Degree ≥ 2 remove") && rig.shows("Hidden: 1 vertex, 1 edge"));
    rig.press(Modifiers::COMMAND, Key::Z);
    assert!(rig.shows("kind: work remove"));
    rig.press(Modifiers::COMMAND, Key::Q);
    assert!(rig.shows("Save your changes?"));
}

#[test]
fn changes_made_while_another_file_loads_are_asked_about() {
    let mut rig = teams();
    rig.harness.state_mut().run(Command::OpenSample(0));
    rig.pin_something();
    rig.settle();
    assert!(rig.shows("Save your changes?") && rig.shows("8 vertices  ·"));
    rig.click("Discard");
    assert!(!rig.shows("8 vertices  ·  11 edges") && !rig.shows("Save your changes?"));
}

#[test]
fn keys_and_controls_change_the_style_and_the_layout() {
    let mut rig = teams();
    rig.press(Modifiers::NONE, Key::Num2);
    rig.press(Modifiers::NONE, Key::L);
    rig.click("Style");
    rig.click("Legend");
    rig.harness.get_by_role_and_label(egui::Role::ComboBox, "Theme").click();
    rig.settle();
    rig.click("Light");
    let style = &rig.explorer().scene().style;
    assert_eq!((style.mode, style.legend, style.theme), (Mode::Edges, false, crate::Theme::Light));
    assert_eq!(rig.explorer().arrangement.layout(), crate::LayoutKind::Radial);
    rig.press(Modifiers::NONE, Key::Questionmark);
    assert!(rig.shows("Zoom about the pointer") && rig.shows("is a bundle of edges"));
}

#[test]
fn edges_are_coloured_by_their_data_in_a_typed_palette_which_is_saved() {
    let mut rig = teams();
    rig.click("Style");
    rig.harness.get_by_role_and_label(egui::Role::ComboBox, "Colour shows").click();
    rig.settle();
    rig.harness.get_by_label("Weight").click();
    rig.settle();
    for palette in ["navy,bleu", "navy,gold"] {
        rig.harness
            .get_all_by_role(egui::Role::TextInput)
            .find(|node| {
                egui_kittest::kittest::NodeT::accesskit_node(node).placeholder() == Some("a=red, b=blue")
            })
            .unwrap()
            .focus();
        rig.settle();
        rig.press(Modifiers::COMMAND, Key::A);
        rig.type_text(palette);
        rig.press(Modifiers::NONE, Key::Enter);
        assert_eq!(rig.shows("\"bleu\" is not a colour"), palette.contains("bleu"));
    }
    assert_eq!(rig.explorer().scene().edge_colour(0).unwrap().to_string(), "#ffd700");
    rig.press(Modifiers::COMMAND, Key::S);
    let saved =
        crate::Drawing::open(rig.answer_prompt("work.json"), &Default::default(), &Default::default());
    assert_eq!(saved.unwrap().style().unwrap(), rig.explorer().scene().style);
}

#[test]
fn leaving_with_unsaved_work_asks_first_and_waits_for_the_save() {
    let mut rig = teams();
    rig.pin_something();
    rig.press(Modifiers::COMMAND, Key::Q);
    assert!(rig.shows("Save your changes?"));
    rig.click("Cancel");
    assert!(!rig.harness.state().files.quitting && !rig.shows("Save your changes?"));

    rig.press(Modifiers::COMMAND, Key::Q);
    rig.harness.get_by_label("Save").click();
    rig.settle();
    assert!(!rig.harness.state().files.quitting);
    let saved = rig.answer_prompt("work.json");
    assert!(
        rig.harness.state().files.quitting
            && std::fs::read_to_string(saved).unwrap().contains("\"pins\":[\"ann\"]")
    );
}

#[test]
fn a_failed_save_is_shown_and_loses_nothing() {
    let mut rig = teams();
    rig.pin_something();
    rig.press(Modifiers::COMMAND, Key::Q);
    rig.harness.get_by_label("Save").click();
    rig.settle();
    rig.answer_prompt("no such folder/work.json");
    assert!(!rig.harness.state().files.quitting && rig.shows("no such folder"));
}

#[test]
fn the_file_that_was_opened_is_never_written_over() {
    let mut rig = teams();
    rig.press(Modifiers::COMMAND, Key::S);
    let input = rig.answer_prompt("teams.csv");
    rig.click("Replace");
    assert!(rig.shows("is the file that was opened"));
    assert_eq!(std::fs::read_to_string(input).unwrap(), TEAMS);
}

#[test]
fn a_bad_file_shows_its_error_and_leaves_the_open_graph_alone() {
    let mut rig = Rig::open("");
    assert!(rig.shows("teams.csv: ") && rig.shows("Drop a graph file here"));
    rig.click("Flare toolkit");
    assert!(rig.shows("220 vertices  ·") && rig.harness.state().files.first_failure.is_none());

    let missing = rig.folder.path().join("missing.gml");
    rig.harness.state_mut().run(Command::UseFile(Purpose::Open, missing));
    rig.settle();
    assert!(rig.shows("missing.gml: ") && rig.shows("220 vertices  ·"));
}

#[test]
fn a_dropped_file_opens() {
    #[derive(Debug)]
    struct Dropped(std::path::PathBuf);
    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &Path {
            &self.0
        }

        fn bytes(&self) -> Result<Vec<u8>, String> {
            std::fs::read(&self.0).map_err(|cause| cause.to_string())
        }
    }
    let mut rig = teams();
    let path = rig.folder.path().join("pair.txt");
    std::fs::write(&path, "1 2\n").unwrap();
    rig.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
    rig.settle();
    assert!(rig.shows("2 vertices  ·  1 edge  ·"));
}

#[test]
fn the_window_steps_plays_and_is_compared_on_one_scale_and_undo_takes_it_back() {
    let mut rig = Rig::open(
        "source,target,year\na,b,2001\nb,c,2001\nc,a,2001\na,b,2002\nc,d,2002\na,d,2003\na,d,2003\n",
    );
    let edges = |rig: &Rig, pane: usize| Vec::from_iter(rig.explorer().panes[pane].scene.shown.edges());
    let steady = |rig: &Rig| {
        let pane = &rig.explorer().panes[0];
        (
            pane.scene.band_size(1.0),
            pane.scene.vertex_colour(3),
            pane.scene.bounds(&pane.placement),
            pane.scene.draw_list.discs.len(),
        )
    };
    let before = steady(&rig);
    rig.press(Modifiers::NONE, Key::CloseBracket);
    assert_eq!((edges(&rig, 0), steady(&rig)), (vec![0, 1, 2], before));
    assert!(!rig.explorer().scene().shown.has_vertex(3));

    rig.press(Modifiers::NONE, Key::A);
    assert_eq!(rig.explorer().scene().shown.caption().unwrap(), "2001 → 2002");
    assert!(rig.shows("Edges 1 1 2"));
    rig.press(Modifiers::NONE, Key::V);
    assert_eq!([edges(&rig, 0), edges(&rig, 1)], [vec![0, 1, 2], vec![0, 3]]);
    let home = rig.explorer().panes[0].view.camera;
    rig.harness.state_mut().explorer_mut().unwrap().panes[1].pan(glam::Vec2::splat(30.0));
    rig.settle();
    let [older, newer] = [0, 1].map(|pane| rig.explorer().panes[pane].view.camera);
    assert!(older == newer && older != home);

    rig.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((rig.explorer().panes.len(), edges(&rig, 0)), (1, vec![0, 1, 2]));
    rig.press(Modifiers::NONE, Key::Space);
    assert_eq!((edges(&rig, 0), rig.explorer().scene().shown.weight(4)), (vec![4], Some(2.0)));
    rig.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(edges(&rig, 0), [0, 1, 2]);
    rig.click("All time");
    assert_eq!(edges(&rig, 0).len(), 5);
}

#[test]
fn a_table_is_read_again_with_the_columns_that_the_user_chooses() {
    let mut rig = Rig::open("giver,taker,witness,sum\nann,bob,zed,4\nbob,cat,zed,5\ncat,ann,yan,6\n");
    let size =
        |rig: &Rig| (rig.explorer().network().graph.vertex_count(), rig.explorer().network().graph.weight(0));
    assert_eq!(size(&rig).0, 3);
    rig.click("Choose columns");
    assert!(rig.shows("yan") && rig.shows("witness"));
    for (list, item) in [("Target", "witness"), ("Weight", "sum")] {
        rig.harness.get_by_role_and_label(egui::Role::ComboBox, list).click();
        rig.settle();
        rig.harness.get_by_role_and_label(egui::Role::Button, item).click();
        rig.settle();
    }
    rig.click("Read again");
    assert_eq!(size(&rig), (5, Some(4.0)));
    assert!(!rig.shows("Read again"));
}
