//! The things that the monkey does, and how often it does each.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers, Pos2, pos2, vec2};
use dualvol_core::centers::Solver;
use dualvol_core::progress::Progress;
use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::MeshReference;

use super::driver::{MAX_TETS, Monkey};
use crate::actions::{ALL_ACTIONS, UNDO};
use crate::document::Document;
use crate::document::history::History;
use crate::document::lesson::MoveControl;
use crate::files::dialogs::{FileDialog, PathPrompt};
use crate::files::navigation::Destination;
use crate::headless::ButtonChange;
use crate::panels::widget_rects::widget_rects;
use crate::states::Modal;
use crate::tests::invariants::{InitialNudges, stage_from_scratch};

type MonkeyAction = fn(&mut Monkey);

/// Each action, with the percentage of turns that it gets.
const ACTIONS: [(usize, MonkeyAction); 14] = [
    (18, Monkey::press_shortcut),
    (20, Monkey::click_anything),
    (8, Monkey::click_picture),
    (14, Monkey::drag_handle),
    (5, Monkey::drag_anything),
    (4, Monkey::wander),
    (6, Monkey::release_button),
    (3, Monkey::type_into_field),
    (3, Monkey::open_mesh),
    (2, Monkey::open_lesson),
    (3, Monkey::click_lesson_button),
    (5, Monkey::move_lesson_control),
    (3, Monkey::undo_everything),
    (6, Monkey::wait),
];
/// While a modal question is open, this percentage of turns answers it.
const ANSWER_PERCENT: usize = 70;

const MESHES: [&str; 6] = ["tet", "morph", "grid:1", "grid:2", "grid:3", "no-such-mesh"];
const TEXTS: [&str; 9] = ["0", "1", "3", "13", "0.2", "-0.1", "1e60", "nan", "x"];
/// The paths that answer a prompt. One is listed twice, so that it is often overwritten.
const FILES: [&str; 5] = ["a.dualvol", "b.dualvol", "a.dualvol", "c.mtx", "nowhere/d.dualvol"];

/// The fields that are typed into, besides the x of each vector.
const TYPED_FIELDS: [&str; 3] = ["index", "Seed", "Filter low"];
const ANSWER_BUTTONS: [&str; 5] = ["Save", "Discard", "Stay", "Replace", "Keep"];
const LESSON_BUTTONS: [&str; 6] = ["Next", "Previous", "Close", "Play", "Show all controls", "Resume"];

/// The side of the square around the pointer within which it wanders in one frame.
const WANDER_SPAN: f32 = 80.0;
const FRAMES_OF_DRAG: usize = 3;
const FRAMES_OF_WAITING: usize = 6;

/// The action that a roll from 0 to 99 stands for.
fn action_for(roll: usize) -> MonkeyAction {
    let mut end = 0;
    for (percent, action) in ACTIONS {
        end += percent;
        if roll < end {
            return action;
        }
    }
    unreachable!("the percentages add up to 100")
}

impl Monkey {
    /// Takes one turn.
    pub(super) fn act(&mut self) {
        let is_asked = *self.harness.world().resource::<State<Modal>>() != Modal::None;
        let roll = self.dice.below(100);
        if is_asked && roll < ANSWER_PERCENT {
            self.answer_question();
        } else {
            action_for(roll)(self);
        }
        self.frame();
    }

    /// A random position in a random one of the widgets whose names are wanted.
    fn position_in(&mut self, is_wanted: impl Fn(&str) -> bool) -> Option<Pos2> {
        let widgets = widget_rects(self.harness.gui());
        let rects: Vec<_> =
            widgets.iter().filter(|(name, _)| is_wanted(name)).map(|(_, &rect)| rect).collect();
        let [left, top, right, bottom] = *rects.get(self.dice.below(rects.len()))?;
        let x = left + (right - left) * self.dice.fraction() as f32;
        let y = top + (bottom - top) * self.dice.fraction() as f32;
        Some(pos2(x, y))
    }

    fn click(&mut self, is_wanted: impl Fn(&str) -> bool) {
        let Some(position) = self.position_in(is_wanted) else { return };
        for button in [ButtonChange::None, ButtonChange::Press, ButtonChange::Release] {
            self.pointer_frame(position, button);
        }
    }

    /// Begins a drag and does not release it, so that the next actions happen during the drag.
    fn start_drag(&mut self, is_wanted: impl Fn(&str) -> bool) {
        let Some(position) = self.position_in(is_wanted) else { return };
        self.release_button();
        self.pointer_frame(position, ButtonChange::None);
        self.pointer_frame(position, ButtonChange::Press);
        for _ in 0..FRAMES_OF_DRAG {
            self.wander();
        }
    }

    fn answer_question(&mut self) {
        let path = self.home.join(self.dice.one_of(&FILES));
        let world = self.harness.world();
        if let Ok(mut prompt) = world.query::<&mut PathPrompt>().single_mut(world) {
            prompt.0 = path.display().to_string();
            self.harness.press(Modifiers::NONE, Key::Enter);
        } else {
            self.click(|name| ANSWER_BUTTONS.contains(&name));
        }
    }

    fn press_shortcut(&mut self) {
        let shortcuts: Vec<_> = ALL_ACTIONS.into_iter().flatten().map(|action| action.shortcut).collect();
        let shortcut = self.dice.one_of(&shortcuts);
        self.harness.press(shortcut.modifiers, shortcut.logical_key);
    }

    fn click_anything(&mut self) {
        self.click(|_| true);
    }

    fn click_picture(&mut self) {
        self.click(|name| name == "first panel");
    }

    /// Drags a handle, after trying to select a vertex if none is selected.
    fn drag_handle(&mut self) {
        if self.harness.widget_rect("vertex handle").is_none() {
            self.click_picture();
        }
        self.start_drag(|name| name.contains("handle"));
    }

    fn drag_anything(&mut self) {
        self.start_drag(|_| true);
    }

    fn wander(&mut self) {
        let x = self.dice.fraction() as f32 - 0.5;
        let y = self.dice.fraction() as f32 - 0.5;
        self.pointer_frame(self.pointer + vec2(x, y) * WANDER_SPAN, ButtonChange::None);
    }

    fn release_button(&mut self) {
        self.pointer_frame(self.pointer, ButtonChange::Release);
    }

    /// Nothing is typed while a file dialog is open, since a path that is typed at random
    /// could lead anywhere.
    fn type_into_field(&mut self) {
        if self.has_file_dialog() {
            self.wait();
            return;
        }
        self.click(|name| name.ends_with(" x") || TYPED_FIELDS.contains(&name));
        let text = self.dice.one_of(&TEXTS);
        if !self.has_file_dialog() {
            self.harness.enter(text);
        }
    }

    fn has_file_dialog(&mut self) -> bool {
        self.harness.count::<With<FileDialog>>() > 0
    }

    fn open_mesh(&mut self) {
        let mesh = MeshReference::builtin(self.dice.one_of(&MESHES));
        self.harness.navigate(Destination::File(mesh.path));
    }

    fn open_lesson(&mut self) {
        let lesson = &LESSONS[self.dice.below(LESSONS.len())];
        self.harness.navigate(Destination::Lesson(lesson));
    }

    fn click_lesson_button(&mut self) {
        self.click(|name| LESSON_BUTTONS.contains(&name));
    }

    /// Favours the low end of the control, where a lesson's meshes are small.
    fn move_lesson_control(&mut self) {
        let fraction = self.dice.fraction().powi(3);
        let Some(lesson) = self.harness.single::<Document>().and_then(|document| document.lesson) else {
            return;
        };
        let range = &lesson.control.range;
        let value = range.start() + (range.end() - range.start()) * fraction;
        self.harness.world().trigger(MoveControl(value));
        self.harness.world().flush();
    }

    /// Undoes every nudge, and asserts that this gives back the very numbers that the document began with.
    fn undo_everything(&mut self) {
        let Some(InitialNudges(initial)) = self.harness.single() else { return };
        let initial = initial.clone();
        (UNDO.run)(self.harness.world());
        while self.harness.single::<History>().unwrap().can_undo() {
            (UNDO.run)(self.harness.world());
            self.steps_undone += 1;
        }

        let scene = self.harness.scene();
        let stage = self.harness.stage();
        assert_eq!(scene.nudges, initial);

        let is_quick = stage.mesh.tets().len() <= MAX_TETS && scene.solver == Solver::default();
        if stage.has_source_of(&scene) && is_quick {
            let undone = stage.finished_for_files(&scene, &Progress::default()).unwrap();
            let fresh = stage_from_scratch(&scene);
            assert_eq!(undone.mesh.points(), fresh.mesh.points());
            for recipe in scene.recipes() {
                assert_eq!(
                    undone.dual(recipe).unwrap().masses,
                    fresh.dual(recipe).unwrap().masses,
                    "{recipe:?}"
                );
            }
        }
    }

    fn wait(&mut self) {
        for _ in 0..FRAMES_OF_WAITING {
            self.frame();
        }
    }
}
