//! Questions about vertices, asked in the window. The answers are worked out by hand.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::{Rig, column};
use crate::scene::Focus;
use crate::viewer::recent::Recent;
use crate::viewer::tests::launch;

/// Three cliques of six, `a0` to `c5`, whose edges run from the lower number to the higher. `a5` leads to `b0`
/// and `b1`, `a4` to `b0`, and `b5` to `c0`.
fn cliques(change: impl FnOnce(&mut crate::viewer::Launch, &std::path::Path)) -> Rig {
    let folder = tempfile::tempdir().unwrap();
    let (mut edges, mut vertices) =
        ("source,target\na5,b0\na5,b1\na4,b0\nb5,c0\n".to_owned(), "id,team,age\n".to_owned());
    for (letter, team, first_age) in [('a', "Legal", 8), ('b', "Sales", 40), ('c', "Stores", 100)] {
        for to in 0..6 {
            edges.extend((0..to).map(|from| format!("{letter}{from},{letter}{to}\n")));
            vertices += &format!("{letter}{to},{team},{}\n", first_age + to);
        }
    }
    let [edges_path, vertices_path] = ["ties.csv", "people.csv"].map(|name| folder.path().join(name));
    std::fs::write(&edges_path, edges).unwrap();
    std::fs::write(&vertices_path, vertices).unwrap();
    let mut launch = launch(&edges_path);
    change(&mut launch, &vertices_path);
    let mut rig = Rig::start(launch, folder);
    rig.harness.state_mut().notices.clear();
    rig
}

fn people() -> Rig {
    cliques(|launch, table| launch.options.read.nodes = Some(table.into()))
}

impl Rig {
    fn find(&mut self, name: &str) {
        self.type_text(name);
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn select(&mut self, name: &str) {
        self.press(Modifiers::NONE, Key::Slash);
        self.find(name);
    }

    fn click_exactly(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.settle();
    }

    fn names(&self) -> String {
        Vec::from_iter(self.rows().iter().map(|row| &row[..2])).join(" ")
    }
}

#[test]
fn the_most_central_vertices_are_two_clicks_away() {
    let mut rig = people();
    assert!(rig.shows("a5 7") && rig.shows("Legal 6"));
    rig.harness.get_by_role_and_label(egui::Role::ComboBox, "Top vertices by").click();
    rig.settle();
    rig.click_exactly("Betweenness");
    // b5 lies between the 11 before it and the 6 of c, of 17 × 16 ordered pairs.
    assert!(rig.shows("b5 0.2426"));
}

#[test]
fn a_community_tells_what_marks_it_and_who_bridges_its_ties() {
    let mut rig = people();
    rig.click("Legal 6");
    assert!(rig.shows("team = Legal 100% 0%"));
    assert_eq!(rig.rows().len(), 6);
    rig.click("with Sales 3");
    assert!(["Between Legal and Sales", "a5 2", "a4 1", "b0 2", "b1 1"].iter().all(|text| rig.shows(text)));
    assert_eq!(rig.rows().len(), 3);
}

#[test]
fn a_path_is_listed_in_order_and_its_absence_is_said() {
    let mut rig = people();
    rig.select("a5");
    rig.press(Modifiers::NONE, Key::G);
    rig.find("c3");
    assert!(rig.shows("From a5 to c3") && rig.shows("4 steps"));
    assert!(["a5 b0 b5 c0 c3", "a5 b1 b5 c0 c3"].contains(&rig.names().as_str()), "{}", rig.names());
    rig.click_exactly("In");
    assert!(rig.shows("There is no path this way."));
    rig.press(Modifiers::NONE, Key::W);
    assert!(rig.shows("4 steps"));
    rig.harness
        .state_mut()
        .explorer_mut()
        .unwrap()
        .filters
        .push(crate::Filter::vertex_attribute("team").one_of(["Legal", "Stores"]));
    rig.settle();
    assert!(rig.shows("There is no path among what is shown."));

    let inwards = cliques(|launch, _| _ = launch.settings.set("follow", "in").unwrap());
    assert_eq!(inwards.explorer().questions.follow, crate::Follow::In);

    let asked = cliques(|launch, _| _ = launch.settings.set_list("path", ["c1", "b5"]).unwrap());
    assert_eq!(asked.names(), "c1 c0 b5");
}

#[test]
fn a_neighbourhood_opens_alone_and_back_returns_to_the_same_picture() {
    let mut rig = people();
    rig.select("a4");
    // At first edges are followed both ways, as by `--follow`.
    rig.press(Modifiers::COMMAND, Key::Num1);
    assert_eq!(rig.rows().len(), 7);
    rig.press(Modifiers::NONE, Key::W);
    rig.press(Modifiers::COMMAND, Key::Num2);
    let picture =
        |rig: &Rig| (rig.explorer().panes[0].view, rig.explorer().panes[0].placement.points().clone());
    let before = picture(&rig);
    rig.press(Modifiers::NONE, Key::Enter);
    // a4, a5 and all of b.
    assert!(rig.shows("8 vertices  ·  19 edges") && rig.shows("Within 2 steps of a4"));
    rig.press(Modifiers::NONE, Key::Backspace);
    assert!(rig.shows("18 vertices  ·") && picture(&rig) == before);
}

#[test]
fn work_outside_a_part_is_saved_before_leaving_and_the_part_never_replaces_it() {
    let mut rig = people();
    rig.pin_something();
    rig.click("Legal 6");
    rig.click("Open alone");
    rig.press(Modifiers::COMMAND, Key::Q);
    rig.click_exactly("Save");
    let saved =
        crate::Drawing::open(rig.answer_prompt("work.json"), &Default::default(), &Default::default());
    assert!(rig.harness.state().files.quitting && saved.unwrap().graph().vertex_count() == 18);

    rig.click("Open alone");
    rig.pin_something();
    rig.press(Modifiers::COMMAND, Key::S);
    rig.answer_prompt("work.json");
    rig.click("Replace");
    assert!(rig.shows("choose another name"));
    rig.press(Modifiers::NONE, Key::Backspace);
    assert!(rig.shows("Save your changes?"));
    rig.click("Discard");
    assert!(rig.shows("18 vertices  ·"));
}

#[test]
fn a_disc_of_a_collapsed_graph_opens_as_its_members() {
    let mut rig = people();
    rig.click_exactly("Groups");
    rig.click("Draw one disc for each");
    assert!(rig.shows("3 vertices  ·  2 edges"));
    rig.select("Stores");
    rig.press(Modifiers::NONE, Key::Enter);
    assert!(rig.shows("6 vertices  ·  15 edges") && rig.explorer().network().graph.find("c2").is_some());
    rig.click_exactly("ties");
    assert!(rig.shows("18 vertices  ·"));
}

#[test]
fn the_table_sorts_searches_selects_follows_filters_and_saves() {
    let mut rig = people();
    rig.press(Modifiers::COMMAND, Key::T);
    rig.click("Sort by age");
    assert!(rig.names().starts_with("c5 c4 c3 c2 c1 c0 b5"));
    rig.click("Sort by age");
    assert!(rig.names().starts_with("a0 a1 a2 a3"), "8 and 9 come before 10");
    // A selection that is out of sight is scrolled to.
    rig.select("c5");
    assert!(rig.shows("c5 Stores Stores 105"));
    rig.press(Modifiers::NONE, Key::Escape);

    rig.harness
        .state_mut()
        .explorer_mut()
        .unwrap()
        .filters
        .push(crate::Filter::vertex_attribute("age").at_least(42.0));
    rig.click("Search the table");
    rig.type_text("sales");
    assert_eq!(rig.names(), "b2 b3 b4 b5");
    rig.click("Save table");
    let path = rig.answer_prompt("table.csv");
    let degree =
        csv::Reader::from_path(&path).unwrap().headers().unwrap().iter().position(|key| key == "lsqt_degree");
    assert_eq!(
        [column(&path, 0), column(&path, degree.unwrap())],
        [["b2", "b3", "b4", "b5"], ["3", "3", "3", "4"]]
    );
    rig.click("b3 Sales");
    assert_eq!(rig.explorer().selection, rig.explorer().network().graph.find("b3").map(Focus::Vertex));
}

#[test]
fn a_lasso_selects_what_it_encloses_and_not_the_rest_of_its_box() {
    use crate::viewer::explorer::{Button, Input};
    let mut rig = people();
    let explorer = rig.harness.state_mut().explorer_mut().unwrap();
    let frame = explorer.panes[0].frame().grown(-1.0);
    explorer.input(Input::Moved(frame.min));
    explorer.input(Input::Pressed { button: Button::Lasso, shift: false });
    [frame.min.with_x(frame.max.x), frame.max]
        .into_iter()
        .for_each(|corner| explorer.input(Input::Moved(corner)));
    explorer.input(Input::Released);
    let is_above =
        |&vertex: &u32| frame.size().perp_dot(explorer.panes[0].pixel_of(vertex) - frame.min) < 0.0;
    let above = Vec::from_iter((0..18).filter(is_above));
    assert!((1..18).contains(&above.len()) && explorer.selection == Some(Focus::Vertices(above)));
}

#[test]
fn a_vertex_table_is_added_and_files_are_remembered() {
    let mut rig = cliques(|_, _| {});
    let record = rig.folder.path().join("state/recent.json");
    rig.harness.state_mut().files.recent = Recent::kept_in(record.clone());
    assert!(!rig.shows("Legal"));
    rig.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::O);
    rig.answer_prompt("people.csv");
    assert!(rig.shows("Legal 6"));
    assert!(rig.harness.state().notices.0.iter().all(|notice| !notice.text.contains("--")));
    assert_eq!(Recent::kept_in(record).files, [rig.folder.path().join("ties.csv")]);
}

/// The answers are those of NetworkX's `pagerank`, `all_shortest_paths` and `ego_graph`.
#[test]
fn a_real_graph_gives_the_answers_of_another_tool() {
    let mut debian = launch("sample:debian".as_ref());
    (debian.options.layout, debian.options.tree) =
        (Some(crate::LayoutKind::Radial), Some(Default::default()));
    let mut rig = Rig::start(debian, tempfile::tempdir().unwrap());
    rig.harness.get_by_role_and_label(egui::Role::ComboBox, "Top vertices by").click();
    rig.settle();
    rig.click_exactly("PageRank");
    assert!(["libc6 0.1615", "gcc-12-base 0.06542", "perl-base 0.004699"].iter().all(|row| rig.shows(row)));
    rig.press(Modifiers::NONE, Key::W);
    rig.select("gimp");
    rig.press(Modifiers::NONE, Key::G);
    rig.find("libssl3");
    let path = Vec::from_iter(rig.rows().iter().filter_map(|row| Some(row.split_once(' ')?.0.to_owned())));
    assert_eq!(path, ["gimp", "libgegl-0.4-0", "libavformat59", "librabbitmq4", "libssl3"]);
    rig.press(Modifiers::COMMAND, Key::Num2);
    rig.press(Modifiers::NONE, Key::Enter);
    assert!(rig.shows("127 vertices  ·  488 edges"));
}

#[test]
fn the_lesser_of_two_numbers_is_offered_as_the_older_side() {
    let mut rig = Rig::open("source,target,weight,grade\na,b,1,10\nb,c,1,10\nc,d,1,10\na,b,1,9\na,d,1,9\n");
    rig.click_exactly("Filter");
    rig.harness.get_by_role_and_label(egui::Role::ComboBox, "Compare by").click();
    rig.settle();
    rig.click_exactly("grade");
    rig.click_exactly("Explore");
    assert!(rig.shows("Edges 1 2 1"), "one edge is kept, two are added and one is removed");
}

#[test]
fn groups_given_by_numbers_are_named_with_their_attribute() {
    let rig = cliques(|launch, table| {
        let tree = crate::TreeOptions {
            communities: crate::Grouping::Attribute("age".into()),
            ..Default::default()
        };
        (launch.options.read.nodes, launch.options.tree) = (Some(table.into()), Some(tree));
    });
    assert!(rig.shows("age = 8 1"));
}
