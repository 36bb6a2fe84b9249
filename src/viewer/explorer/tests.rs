//! The input state machine and arranging, with picks answered by hand.

use std::time::{Duration, Instant};

use glam::Vec2;

use super::{Button, Explorer, Input, Pane, Target};
use crate::scene::fixtures::Fixture;
use crate::scene::{Focus, Rect, SavedView};
use crate::write::Document;
use crate::{Drawing, Filter, Import, LayoutKind, Options, Progress, Subset, Theme, VertexChannel};

const EMPTY: Vec2 = Vec2::new(450.0, 60.0);

fn dumbbell() -> Explorer {
    let Fixture { network, placement } = Fixture::dumbbell();
    let (mut saved, progress) = (Vec::new(), &Progress::new());
    let whole = Subset::new(network, Vec::new(), progress).unwrap();
    crate::write::json(&mut saved, &Document::new(&whole, Some(placement.points()), progress), None).unwrap();
    let import = Import::from_reader(&saved[..], "dumbbell.json", &Default::default()).unwrap();
    let drawing = Drawing::from_import(import, &Options::default(), progress).unwrap();
    let mut explorer = Explorer::new(drawing, &Options::default(), SavedView::default()).unwrap();
    explorer.panes[0].set_frame(Rect::new(Vec2::new(50.0, 20.0), Vec2::new(800.0, 600.0)), 1.0);
    explorer
}

impl Explorer {
    fn point_at(&mut self, pixel: Vec2, target: Option<Target>) {
        self.input(Input::Moved(pixel));
        self.question().into_iter().for_each(|question| self.answer(question, target.clone()));
    }

    fn drag(&mut self, from: Vec2, target: Option<Target>, by: Vec2, shift: bool) {
        self.point_at(from, target);
        let inputs = [
            Input::Pressed { button: Button::Primary, shift },
            Input::Moved(from + by / 2.0),
            Input::Moved(from + by),
            Input::Released,
        ];
        inputs.into_iter().for_each(|input| self.input(input));
    }

    fn drag_vertex(&mut self, vertex: u32, by: Vec2, shift: bool) {
        self.drag(self.panes[0].pixel_of(vertex), Some(Target::Vertex(vertex)), by, shift);
    }

    /// Runs the clock fast, until all work and animation are over.
    fn finish(&mut self) {
        let mut now = Instant::now();
        while self.tick(now) || self.is_busy() {
            now += Duration::from_millis(50);
            std::thread::yield_now();
        }
    }

    fn pixels(&self) -> Vec<Vec2> {
        (0..8).map(|vertex| self.panes[0].pixel_of(vertex)).collect()
    }

    /// The vertices that are no longer at `before`, all of which must have moved `by`.
    fn moved_since(&self, before: &[Vec2], by: Vec2) -> Vec<usize> {
        let shifts: Vec<Vec2> = self.pixels().iter().zip(before).map(|(now, before)| now - before).collect();
        assert!(shifts.iter().all(|shift| shift.length().min(shift.distance(by)) < 0.01), "{shifts:?}");
        (0..8).filter(|&vertex| shifts[vertex].length() > 0.01).collect()
    }
}

#[test]
fn dragging_moves_the_view_a_vertex_or_a_subtree_by_what_is_gripped() {
    let by = Vec2::new(30.0, -20.0);
    let moved = |act: &dyn Fn(&mut Explorer)| {
        let mut explorer = dumbbell();
        let before = explorer.pixels();
        act(&mut explorer);
        (explorer.moved_since(&before, by), explorer.can_step(true))
    };
    assert_eq!(moved(&|explorer| explorer.drag(EMPTY, None, by, false)), ((0..8).collect(), false));
    assert_eq!(
        moved(&|explorer| explorer.drag(EMPTY, Some(Target::Bundle(link(1))), by, false)),
        ((0..8).collect(), false)
    );
    assert_eq!(moved(&|explorer| explorer.drag_vertex(1, by, false)), (vec![1], true));
    assert_eq!(moved(&|explorer| explorer.drag_vertex(1, by, true)), (vec![1, 5, 6, 7], true));
    let with_a_pin = |explorer: &mut Explorer| {
        explorer.toggle_pins(&[6]);
        explorer.drag_vertex(1, by, true);
    };
    assert_eq!(moved(&with_a_pin).0, [1, 5, 7]);
}

#[test]
fn a_grab_that_outruns_the_pick_waits_for_it() {
    let mut explorer = dumbbell();
    let (before, by) = (explorer.pixels(), Vec2::new(0.0, 40.0));
    let press = Input::Pressed { button: Button::Primary, shift: false };
    [Input::Moved(before[3]), press, Input::Moved(before[3] + by), Input::Released]
        .into_iter()
        .for_each(|input| explorer.input(input));
    assert_eq!(explorer.pixels(), before);
    let question = explorer.question().unwrap();
    assert_eq!(question.pixel + explorer.panes[0].origin, before[3]);
    explorer.answer(question, Some(Target::Vertex(3)));
    assert_eq!(explorer.moved_since(&before, by), [3]);
}

#[test]
fn a_shaky_click_selects_and_moves_nothing_and_a_click_on_nothing_clears() {
    let mut explorer = dumbbell();
    let before = explorer.pixels();
    explorer.drag_vertex(2, Vec2::ONE, false);
    explorer.finish();
    assert_eq!((explorer.pixels(), &explorer.selected().unwrap().edges), (before, &vec![1, 7, 8, 9, 13]));
    explorer.drag(EMPTY, None, Vec2::ZERO, false);
    explorer.finish();
    assert!(explorer.selection.is_none() && explorer.panes[0].highlight.is_none());
}

#[test]
fn a_second_bundle_narrows_unless_it_shares_nothing() {
    let mut explorer = dumbbell();
    for (step, (leaf, shift, expected)) in
        [(2, false, vec![2]), (1, false, vec![2, 1]), (3, false, vec![3]), (2, true, vec![3, 2])]
            .into_iter()
            .enumerate()
    {
        explorer.drag(EMPTY + step as f32, Some(Target::Bundle(link(leaf))), Vec2::ZERO, shift);
        assert_eq!(explorer.selection, Some(Focus::Bundles(expected.into_iter().map(link).collect())));
    }
}

#[test]
fn every_edge_under_the_pointer_can_be_reached() {
    let mut explorer = dumbbell();
    let middle = explorer.pixels()[0].midpoint(explorer.pixels()[1]);
    // The topmost curve here is one of several.
    let topmost = Target::Edges { edges: vec![7, 8, 9], step: 0 };
    explorer.drag(middle, Some(topmost), Vec2::ZERO, false);
    assert_eq!(explorer.selection, Some(Focus::Edges(vec![7, 8, 9, 10, 11, 12])));
    explorer.next_edge();
    explorer.drag(middle, None, Vec2::ZERO, false);
    assert_eq!(explorer.selection, Some(Focus::Edge(8)));
}

#[test]
fn a_box_selects_its_vertices_which_then_move_together() {
    let mut explorer = dumbbell();
    let before = explorer.pixels();
    explorer.drag(before[5] - 20.0, None, before[6] - before[5] + 30.0, true);
    assert_eq!(explorer.selection, Some(Focus::Vertices(vec![5, 6])));
    explorer.drag_vertex(5, Vec2::splat(-15.0), false);
    assert_eq!(explorer.moved_since(&before, Vec2::splat(-15.0)), [5, 6]);
}

#[test]
fn undo_and_redo_restore_positions_pins_and_the_saved_revision() {
    let mut explorer = dumbbell();
    let state =
        |explorer: &Explorer| (explorer.pixels(), explorer.arrangement.pins().len(), explorer.revision());
    let mut states = vec![state(&explorer)];
    explorer.drag_vertex(4, Vec2::splat(25.0), false);
    states.push(state(&explorer));
    explorer.toggle_pins(&[4]);
    states.push(state(&explorer));
    for (back, expected) in [(true, 1), (true, 0), (true, 0), (false, 1), (false, 2), (false, 2)] {
        explorer.step_history(back);
        assert_eq!(state(&explorer), states[expected]);
    }
    assert!(states[0] != states[1] && states[1] != states[2]);
}

#[test]
fn a_new_layout_glides_in_keeps_pins_and_rebuilds_no_span() {
    let mut explorer = dumbbell();
    let (draw_list, before) = (explorer.scene().draw_list.clone(), explorer.panes[0].placement.clone());
    explorer.toggle_pins(&[4]);
    explorer.lay_out(LayoutKind::Tidy, Some(6));
    let start = Instant::now();
    while !explorer.tick(start) {}
    explorer.tick(start + Duration::from_millis(350));
    let halfway = explorer.panes[0].placement.point(6);
    explorer.finish();
    let after = &explorer.panes[0].placement;
    assert!(halfway.distance(before.point(6).midpoint(after.point(6))) < 0.01 && halfway != after.point(6));
    assert!(after.point(6).y < after.point(1).y && after.point(1).y < after.point(0).y);
    assert_eq!(after.point(4), before.point(4));
    assert!(std::sync::Arc::ptr_eq(&draw_list, &explorer.scene().draw_list));

    // From the new root, hub 1 carries everything but that root.
    let mut carried = explorer.hanging_from(1);
    carried.sort_unstable();
    assert_eq!(carried, [0, 1, 2, 3, 4, 5, 7]);
}

#[test]
fn relaxation_moves_all_but_the_pinned_and_comes_to_rest() {
    let mut explorer = dumbbell();
    explorer.drag_vertex(2, Vec2::new(-60.0, -80.0), false);
    explorer.toggle_pins(&[2]);
    let before = explorer.pixels();
    explorer.toggle_relaxation();
    explorer.finish();
    assert!(explorer.pixels()[2] == before[2] && explorer.pixels()[0].distance(before[0]) > 1.0);
}

#[test]
fn the_plain_pane_draws_every_edge_straight_and_shares_the_highlight() {
    let mut explorer = dumbbell();
    (explorer.comparing, explorer.selection) = (true, Some(Focus::Bundles(vec![link(1)])));
    explorer.finish();
    let plain = &explorer.panes[1];
    assert!(
        plain.scene.draw_list.spans.straight
            && plain.scene.draw_list.spans.edge_count == 14
            && plain.scene.draw_list.bands.is_empty()
            && plain.scene.draw_list.lines.is_empty()
    );
    assert_eq!(plain.highlight.as_ref().unwrap().edges, explorer.selected().unwrap().edges);
    explorer.comparing = false;
    explorer.finish();
    assert_eq!(explorer.panes.len(), 1);
}

#[test]
fn a_style_that_cannot_be_drawn_is_reported_and_taken_back() {
    let mut explorer = dumbbell();
    explorer.style.colour_by = VertexChannel::Attribute("missing".into());
    explorer.finish();
    assert_eq!((explorer.errors.len(), &explorer.style.colour_by), (1, &VertexChannel::Branch));
    assert!(!explorer.can_step(true) && explorer.revision() == 0);
}

#[test]
fn one_history_undoes_filters_jumps_layouts_and_style_and_redoes_them() {
    let mut explorer = dumbbell();
    let state = |explorer: &mut Explorer| {
        explorer.finish();
        (
            explorer.pixels(),
            explorer.scene().style.clone(),
            explorer.scene().shown.hidden_vertices,
            explorer.revision(),
        )
    };
    let steps: [fn(&mut Explorer); 5] = [
        |explorer| explorer.filters.push(Filter::degree().at_most(3.0)),
        |explorer| explorer.jump(Pane::fit),
        |explorer| explorer.lay_out(LayoutKind::Tidy, None),
        |explorer| explorer.style.theme = Theme::Light,
        |explorer| explorer.rebundle(|options| options.seed = 1),
    ];
    let mut states = vec![state(&mut explorer)];
    for step in steps {
        step(&mut explorer);
        states.push(state(&mut explorer));
    }
    assert!(states.array_windows().all(|[a, b]| a != b));
    assert_eq!(states[1].3, states[2].3, "a jump is no unsaved work");
    for (back, expected) in (0..5).rev().map(|at| (true, at)).chain((1..=5).map(|at| (false, at))) {
        explorer.step_history(back);
        assert_eq!(state(&mut explorer), states[expected]);
    }
}

#[test]
fn a_drag_of_a_slider_is_one_step() {
    let mut explorer = dumbbell();
    for (control, exposure) in [(1, 2.0), (1, 3.0), (2, 4.0), (2, 5.0)] {
        (explorer.control_in_use, explorer.style.exposure) = (Some(control), exposure);
        explorer.finish();
    }
    let undone = [0; 2].map(|_| (explorer.step_history(true), explorer.style.exposure).1);
    assert_eq!((undone, explorer.can_step(true)), ([3.0, 1.0], false));
}

#[test]
fn undo_never_keeps_a_preview_from_being_finished() {
    let acts: [fn(&mut Explorer); 2] = [
        |explorer| explorer.drag_vertex(2, Vec2::splat(30.0), false),
        |explorer| explorer.lay_out(LayoutKind::Tidy, None),
    ];
    for act in acts {
        let mut explorer = dumbbell();
        explorer.mark_preview(Options::default(), None);
        explorer.style.theme = Theme::Light;
        act(&mut explorer);
        explorer.step_history(true);
        explorer.finish();
        assert!(!explorer.arrangement.is_preview() && explorer.style.theme == Theme::Light);
        explorer.step_history(true);
        explorer.finish();
        assert!(!explorer.arrangement.is_preview() && explorer.style.theme == Theme::Dark);
    }
}

#[test]
fn a_preview_gives_way_unless_it_was_arranged_and_never_takes_the_camera() {
    let mut explorer = dumbbell();
    explorer.mark_preview(Options::default(), None);
    explorer.drag(EMPTY, None, Vec2::new(30.0, 10.0), false);
    let (camera, before) = (explorer.panes[0].view.camera, explorer.pixels());
    assert!(explorer.arrangement.is_preview());
    explorer.finish();
    assert!(!explorer.arrangement.is_preview() && explorer.pixels() != before);
    assert_eq!((explorer.panes[0].view.camera, explorer.revision()), (camera, 0));

    let mut explorer = dumbbell();
    explorer.mark_preview(Options::default(), None);
    explorer.drag_vertex(2, Vec2::new(30.0, 10.0), false);
    let arranged = explorer.pixels();
    explorer.finish();
    assert!(explorer.arrangement.is_preview() && explorer.pixels() == arranged);
    explorer.leave_preview();
    explorer.finish();
    assert!(!explorer.arrangement.is_preview() && explorer.pixels() != arranged);
}

fn link(vertex: u32) -> crate::scene::Link {
    Fixture::dumbbell().network.link_above(vertex).unwrap()
}
