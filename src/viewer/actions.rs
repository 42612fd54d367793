//! The actions that the menus and the keyboard offer. The same tables give the menus, the shortcuts and the
//! help.

use bevy::prelude::*;
use bevy_egui::egui::{Key, KeyboardShortcut, Modifiers};
use dualvol_core::centers::Method;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::AxisView;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::style::TEXT_SIZES;
use dualvol_pictures::scene::view::{MAX_MODE, Show};

use crate::document::history::History;
use crate::document::{Document, edit_scene, open_document};
use crate::files::dialogs::{AskForPath, DialogPurpose, SaveScene, ask_to_save};
use crate::files::navigation::{Destination, Navigate};
use crate::files::output::Output;
use crate::files::saving::TakeScreenshot;
use crate::pointer::flight::Fly;
use crate::pointer::visits::{GoToWorst, ToggleExplanation, ToggleIsolation};
use crate::presenting::StepSlides;
use crate::states::{SidePanels, WindowLayout};
use crate::work::playback::TogglePlay;

/// The factor by which one key press enlarges or shrinks the picture's text.
const TEXT_SIZE_STEP: f64 = 1.15;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<FloatingWindows>().init_resource::<ShowFigureFrame>();
}

/// Which of the windows that float over the picture are open.
#[derive(Resource, Default, PartialEq)]
pub(crate) struct FloatingWindows {
    /// The list of mouse gestures and keys.
    pub is_help_open: bool,
    /// The table of all methods.
    pub is_table_open: bool,
}

/// Whether the picture keeps the figure's proportions even while the Figure section is folded.
#[derive(Resource, Default)]
pub(crate) struct ShowFigureFrame(pub bool);

/// Something that the user can do by a key, and usually from a menu too.
pub(crate) struct Action {
    pub label: &'static str,
    pub shortcut: KeyboardShortcut,
    /// Carries the action out. It is a Bevy command, so a panel can queue it.
    pub run: fn(&mut World),
}

const fn action(label: &'static str, modifiers: Modifiers, key: Key, run: fn(&mut World)) -> Action {
    Action { label, shortcut: KeyboardShortcut::new(modifiers, key), run }
}

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
/// Ctrl, or Cmd on macOS.
const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(crate) const OPEN: Action = action("Open…", CONTROL, Key::O, ask_to_open);
pub(crate) const SCREENSHOT: Action =
    action("Screenshot", PLAIN, Key::F12, |world| world.trigger(TakeScreenshot));
pub(crate) const SAVE_FIGURE: Action =
    action("Save figure…", CONTROL, Key::E, |world| ask_to_save(Output::Figure)(world));
pub(crate) const QUIT: Action =
    action("Quit", CONTROL, Key::Q, |world| world.trigger(Navigate(Destination::Quit)));
pub(crate) const HELP: Action = action("Mouse and keys", PLAIN, Key::F1, toggle_help);
pub(crate) const TABLE: Action = action("Table of all methods", PLAIN, Key::T, toggle_table);
pub(crate) const UNDO: Action = action("Undo", CONTROL, Key::Z, |world| step_history(world, History::undo));
pub(crate) const REDO: Action =
    action("Redo", CONTROL_SHIFT, Key::Z, |world| step_history(world, History::redo));
pub(crate) const RESET_NUDGES: Action = action("Reset all nudges", CONTROL, Key::R, reset_nudges);
pub(crate) const PRESENT: Action = action("Present, or stop", PLAIN, Key::F5, toggle_presenting);

pub(crate) const SAVING: &[Action] = &[
    action("Save scene", CONTROL, Key::S, save_scene),
    action("Save scene as…", CONTROL_SHIFT, Key::S, |world| ask_to_save(Output::Scene)(world)),
    SAVE_FIGURE,
    SCREENSHOT,
];

pub(crate) const EDITING: &[Action] = &[
    UNDO,
    REDO,
    RESET_NUDGES,
    action("Isolate the selection", PLAIN, Key::I, |world| world.trigger(ToggleIsolation)),
    action("Explain the selection", PLAIN, Key::E, |world| world.trigger(ToggleExplanation)),
    action("Orbit around the selection", PLAIN, Key::C, |world| world.trigger(Fly::AroundSelection)),
    action("Next worst", PLAIN, Key::N, |world| world.trigger(GoToWorst::Further(1))),
    action("Previous worst", SHIFT, Key::N, |world| world.trigger(GoToWorst::Further(-1))),
    action("Show all, then deselect", PLAIN, Key::Escape, show_all_or_deselect),
];

pub(crate) const VIEWING: &[Action] = &[
    action("Frame the mesh", PLAIN, Key::F, |world| world.trigger(Fly::ToFrame)),
    action("From the front, or the back", PLAIN, Key::Y, |world| {
        look_from(world, AxisView::Front, AxisView::Back)
    }),
    action("From the right, or the left", PLAIN, Key::X, |world| {
        look_from(world, AxisView::Right, AxisView::Left)
    }),
    action("From the top, or the bottom", PLAIN, Key::Z, |world| {
        look_from(world, AxisView::Top, AxisView::Bottom)
    }),
    action("Next up axis", PLAIN, Key::U, next_up_axis),
    action("Perspective or orthographic", PLAIN, Key::O, toggle_orthographic),
    action("Light or dark", PLAIN, Key::D, next_theme),
    action("Larger text", PLAIN, Key::Equals, |world| scale_text(world, TEXT_SIZE_STEP)),
    action("Smaller text", PLAIN, Key::Minus, |world| scale_text(world, 1.0 / TEXT_SIZE_STEP)),
    action("Show the figure's frame", PLAIN, Key::G, toggle_figure_frame),
    TABLE,
    action("Hide or show the panels", PLAIN, Key::P, toggle_side_panels),
];

pub(crate) const TEACHING: &[Action] = &[
    action("Continuity on this mesh", PLAIN, Key::J, open_continuity_lesson),
    PRESENT,
    action("Next lesson or slide", PLAIN, Key::PageDown, |world| world.trigger(StepSlides(1))),
    action("Previous lesson or slide", PLAIN, Key::PageUp, |world| world.trigger(StepSlides(-1))),
];

/// These actions are in no menu, because the panels have controls for them.
const SHOWING: &[Action] = &[
    action("Show cells", PLAIN, Key::Num1, |world| show(world, Show::Cells)),
    action("Show mass", PLAIN, Key::Num2, |world| show(world, Show::Mass)),
    action("Show tensors", PLAIN, Key::Num3, |world| show(world, Show::Tensors)),
    action("Show an eigenvector", PLAIN, Key::Num4, |world| show(world, Show::Eigenvector)),
    action("Show the wireframe", PLAIN, Key::Num5, |world| show(world, Show::Wireframe)),
    action("Show tets", PLAIN, Key::Num6, |world| show(world, Show::Tets)),
    action("Show the surface", PLAIN, Key::Num7, |world| show(world, Show::Surface)),
    action("Next method", PLAIN, Key::M, next_method),
    action("Previous mode", PLAIN, Key::Comma, |world| step_eigenvector(world, -1)),
    action("Next mode", PLAIN, Key::Period, |world| step_eigenvector(world, 1)),
    action("Play or pause the lesson", PLAIN, Key::Space, |world| world.trigger(TogglePlay)),
];

/// Every action, in the order in which the help lists them.
pub(crate) const ALL_ACTIONS: [&[Action]; 7] =
    [&[OPEN], SAVING, &[QUIT, HELP], EDITING, VIEWING, TEACHING, SHOWING];

/// The scene of the document on screen.
fn open_scene(world: &mut World) -> Option<&Scene> {
    let entity = open_document(world)?;
    Some(&world.get::<Document>(entity)?.scene)
}

fn ask_to_open(world: &mut World) {
    world.trigger(AskForPath { purpose: DialogPurpose::Open, wants_text_prompt: false });
}

fn save_scene(world: &mut World) {
    if let Some(entity) = open_document(world) {
        world.trigger(SaveScene { entity });
    }
}

fn step_history(world: &mut World, undo_or_redo: fn(&mut History, &mut Nudges)) {
    let mut documents = world.query::<(&mut Document, &mut History)>();
    if let Ok((mut document, mut history)) = documents.single_mut(world) {
        undo_or_redo(&mut history, &mut document.scene.nudges);
    }
}

fn reset_nudges(world: &mut World) {
    edit_scene(world, |scene| scene.nudges = Nudges::default());
}

fn show_all_or_deselect(world: &mut World) {
    let is_isolating = open_scene(world).is_some_and(|scene| scene.view.is_close_up());
    if is_isolating {
        world.trigger(ToggleIsolation);
    } else {
        edit_scene(world, |scene| scene.view.selection = None);
    }
}

/// Turns the camera to look from `side`, or from `opposite` if it is at `side` already.
fn look_from(world: &mut World, side: AxisView, opposite: AxisView) {
    let is_at_side = open_scene(world).is_some_and(|scene| {
        let mut camera = scene.camera.clone();
        camera.look_from(side);
        camera == scene.camera
    });
    world.trigger(Fly::ToSide(if is_at_side { opposite } else { side }));
}

fn next_up_axis(world: &mut World) {
    // Five steps forward through the six axes are one step back, so z is followed by y and then x.
    const ONE_STEP_BACK: usize = 5;
    edit_scene(world, |scene| {
        scene.camera.up = scene.camera.up.after(ONE_STEP_BACK);
        scene.camera.framing = None;
    });
}

fn toggle_orthographic(world: &mut World) {
    edit_scene(world, |scene| scene.camera.orthographic = !scene.camera.orthographic);
}

fn next_theme(world: &mut World) {
    edit_scene(world, |scene| scene.style.theme = scene.style.theme.after(1));
}

fn scale_text(world: &mut World, factor: f64) {
    let [smallest, largest] = TEXT_SIZES;
    edit_scene(world, |scene| {
        scene.style.text_size = (scene.style.text_size * factor).clamp(smallest, largest)
    });
}

fn toggle_help(world: &mut World) {
    let mut floating = world.resource_mut::<FloatingWindows>();
    floating.is_help_open = !floating.is_help_open;
}

fn toggle_table(world: &mut World) {
    let mut floating = world.resource_mut::<FloatingWindows>();
    floating.is_table_open = !floating.is_table_open;
}

fn toggle_figure_frame(world: &mut World) {
    let ShowFigureFrame(is_shown) = world.resource_mut::<ShowFigureFrame>().into_inner();
    *is_shown = !*is_shown;
}

fn toggle_side_panels(world: &mut World) {
    let next = match world.resource::<State<SidePanels>>().get() {
        SidePanels::Shown => SidePanels::Hidden,
        SidePanels::Hidden => SidePanels::Shown,
    };
    world.resource_mut::<NextState<SidePanels>>().set(next);
}

fn toggle_presenting(world: &mut World) {
    let next = match world.resource::<State<WindowLayout>>().get() {
        WindowLayout::Working => WindowLayout::Presenting,
        WindowLayout::Presenting => WindowLayout::Working,
    };
    world.resource_mut::<NextState<WindowLayout>>().set(next);
}

fn open_continuity_lesson(world: &mut World) {
    if let Some(scene) = open_scene(world).cloned() {
        world.trigger(Navigate(Destination::ContinuityLesson(Box::new(scene))));
    }
}

fn show(world: &mut World, show: Show) {
    edit_scene(world, |scene| scene.view.change_shape(show));
}

/// Shows the next method alone, which ends any comparison.
fn next_method(world: &mut World) {
    edit_scene(world, |scene| {
        let index = Method::ALL.iter().position(|&method| method == scene.method).unwrap_or(0);
        scene.method = Method::ALL[(index + 1) % Method::ALL.len()];
        scene.compare = Vec::new();
    });
}

fn step_eigenvector(world: &mut World, steps: isize) {
    edit_scene(world, |scene| {
        let view = &mut scene.view;
        view.eigenvector.mode = view.eigenvector.mode.saturating_add_signed(steps).clamp(1, MAX_MODE);
        view.clear_range_and_filter();
    });
}
