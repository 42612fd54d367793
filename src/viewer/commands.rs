//! What the menus and the keyboard can do. One table gives the menus, the shortcuts and the help.

use bevy::prelude::*;
use bevy_egui::egui::{Key, KeyboardShortcut, Modifiers};
use dualvol_core::centers::Method;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::AxisView;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::style::TEXT_SIZES;
use dualvol_pictures::scene::view::{MAX_MODE, Show};

use super::document::history::History;
use super::document::{Document, open_document};
use super::files::dialogs::{Ask, Purpose, SaveScene, ask_to_save};
use super::files::navigation::{Destination, Navigate};
use super::files::output::Output;
use super::files::saving::TakeScreenshot;
use super::pointer::flight::Fly;
use super::pointer::visits::{GoToWorst, ToggleIsolation};
use super::presenting::StepSlides;
use super::states::{SidePanels, WindowLayout};
use super::work::playback::TogglePlay;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Floating>().init_resource::<FigureFrame>();
}

/// Which of the windows that float over the picture are open.
#[derive(Resource, Default, PartialEq)]
pub(crate) struct Floating {
    pub has_help: bool,
    pub has_table: bool,
}

/// Whether the picture keeps the figure's proportions, even with the Figure section folded.
#[derive(Resource, Default)]
pub(crate) struct FigureFrame(pub bool);

pub(crate) struct Action {
    pub label: &'static str,
    pub shortcut: KeyboardShortcut,
    /// A Bevy command, so a panel can queue it.
    pub run: fn(&mut World),
}

const fn action(label: &'static str, modifiers: Modifiers, key: Key, run: fn(&mut World)) -> Action {
    Action { label, shortcut: KeyboardShortcut::new(modifiers, key), run }
}

const PLAIN: Modifiers = Modifiers::NONE;
const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(crate) const OPEN: Action = action("Open…", CONTROL, Key::O, |world| {
    world.trigger(Ask { purpose: Purpose::Open, is_typed: false })
});
pub(crate) const SCREENSHOT: Action =
    action("Screenshot", PLAIN, Key::F12, |world| world.trigger(TakeScreenshot));
pub(crate) const SAVE_FIGURE: Action =
    action("Save figure…", CONTROL, Key::E, |world| ask_to_save(Output::Figure)(world));
pub(crate) const QUIT: Action =
    action("Quit", CONTROL, Key::Q, |world| world.trigger(Navigate(Destination::Quit)));
pub(crate) const HELP: Action =
    action("Mouse and keys", PLAIN, Key::F1, |world| world.resource_mut::<Floating>().has_help ^= true);
pub(crate) const TABLE: Action =
    action("Table of all methods", PLAIN, Key::T, |world| world.resource_mut::<Floating>().has_table ^= true);
pub(crate) const UNDO: Action = action("Undo", CONTROL, Key::Z, |world| travel(world, History::undo));
pub(crate) const REDO: Action = action("Redo", CONTROL_SHIFT, Key::Z, |world| travel(world, History::redo));
pub(crate) const RESET: Action = action("Reset all nudges", CONTROL, Key::R, |world| {
    edit(world, |scene| scene.nudges = Nudges::default())
});

pub(crate) const SAVING: &[Action] = &[
    action("Save scene", CONTROL, Key::S, |world| {
        open_document(world).into_iter().for_each(|entity| world.trigger(SaveScene { entity }))
    }),
    action("Save scene as…", CONTROL_SHIFT, Key::S, |world| ask_to_save(Output::Scene)(world)),
    SAVE_FIGURE,
    SCREENSHOT,
];

pub(crate) const EDITING: &[Action] = &[
    UNDO,
    REDO,
    RESET,
    action("Isolate the selection", PLAIN, Key::I, |world| world.trigger(ToggleIsolation)),
    action("Orbit around the selection", PLAIN, Key::C, |world| world.trigger(Fly::AroundSelection)),
    action("Next worst", PLAIN, Key::N, |world| world.trigger(GoToWorst::Further(1))),
    action("Previous worst", Modifiers::SHIFT, Key::N, |world| world.trigger(GoToWorst::Further(-1))),
    action("Show all, then deselect", PLAIN, Key::Escape, |world| {
        match scene(world).and_then(|scene| scene.view.isolate) {
            Some(_) => world.trigger(ToggleIsolation),
            None => edit(world, |scene| scene.view.selection = None),
        }
    }),
];

pub(crate) const VIEWING: &[Action] = &[
    action("Frame the mesh", PLAIN, Key::F, |world| world.trigger(Fly::ToFrame)),
    action("From the front, or the back", PLAIN, Key::Y, |world| {
        look_along(world, AxisView::Front, AxisView::Back)
    }),
    action("From the right, or the left", PLAIN, Key::X, |world| {
        look_along(world, AxisView::Right, AxisView::Left)
    }),
    action("From the top, or the bottom", PLAIN, Key::Z, |world| {
        look_along(world, AxisView::Top, AxisView::Bottom)
    }),
    action("Next up axis", PLAIN, Key::U, |world| {
        edit(world, |scene| (scene.camera.up, scene.camera.framing) = (scene.camera.up.after(5), None))
    }),
    action("Perspective or orthographic", PLAIN, Key::O, |world| {
        edit(world, |scene| scene.camera.orthographic ^= true)
    }),
    action("Light or dark", PLAIN, Key::D, |world| {
        edit(world, |scene| scene.style.theme = scene.style.theme.after(1))
    }),
    action("Larger text", PLAIN, Key::Equals, |world| resize_text(world, 1.15)),
    action("Smaller text", PLAIN, Key::Minus, |world| resize_text(world, 1.0 / 1.15)),
    action("Show the figure's frame", PLAIN, Key::G, |world| world.resource_mut::<FigureFrame>().0 ^= true),
    TABLE,
    action("Hide or show the panels", PLAIN, Key::P, |world| {
        let is_shown = *world.resource::<State<SidePanels>>() == SidePanels::Shown;
        world.resource_mut::<NextState<_>>().set(if is_shown {
            SidePanels::Hidden
        } else {
            SidePanels::Shown
        });
    }),
];

pub(crate) const PRESENT: Action = action("Present, or stop", PLAIN, Key::F5, |world| {
    let is_working = *world.resource::<State<WindowLayout>>() == WindowLayout::Working;
    world.resource_mut::<NextState<_>>().set(if is_working {
        WindowLayout::Presenting
    } else {
        WindowLayout::Working
    });
});

pub(crate) const TEACHING: &[Action] = &[
    action("Continuity on this mesh", PLAIN, Key::J, |world| {
        let seen = scene(world).cloned().map(Box::new);
        seen.into_iter().for_each(|seen| world.trigger(Navigate(Destination::Continuity(seen))));
    }),
    PRESENT,
    action("Next lesson or slide", PLAIN, Key::PageDown, |world| world.trigger(StepSlides(1))),
    action("Previous lesson or slide", PLAIN, Key::PageUp, |world| world.trigger(StepSlides(-1))),
];

/// These have their place in the panels, and none in a menu.
const SHOWING: &[Action] = &[
    action("Show cells", PLAIN, Key::Num1, |world| show(world, Show::Cells)),
    action("Show mass", PLAIN, Key::Num2, |world| show(world, Show::Mass)),
    action("Show tensors", PLAIN, Key::Num3, |world| show(world, Show::Tensors)),
    action("Show an eigenvector", PLAIN, Key::Num4, |world| show(world, Show::Eigenvector)),
    action("Show the wireframe", PLAIN, Key::Num5, |world| show(world, Show::Wireframe)),
    action("Show tets", PLAIN, Key::Num6, |world| show(world, Show::Tets)),
    action("Show the surface", PLAIN, Key::Num7, |world| show(world, Show::Surface)),
    action("Next method", PLAIN, Key::M, |world| {
        edit(world, |scene| {
            let place = Method::ALL.iter().position(|&method| method == scene.method).unwrap_or(0);
            (scene.method, scene.compare) = (Method::ALL[(place + 1) % Method::ALL.len()], Vec::new());
        })
    }),
    action("Previous mode", PLAIN, Key::Comma, |world| step_mode(world, -1)),
    action("Next mode", PLAIN, Key::Period, |world| step_mode(world, 1)),
    action("Play or pause the lesson", PLAIN, Key::Space, |world| world.trigger(TogglePlay)),
];

pub(crate) const ALL: [&[Action]; 7] = [&[OPEN], SAVING, &[QUIT, HELP], EDITING, VIEWING, TEACHING, SHOWING];

fn scene(world: &mut World) -> Option<&Scene> {
    let document = open_document(world)?;
    Some(&world.get::<Document>(document)?.scene)
}

fn edit(world: &mut World, change: impl FnOnce(&mut Scene)) {
    if let Ok(mut document) = world.query::<&mut Document>().single_mut(world) {
        change(&mut document.scene);
    }
}

fn travel(world: &mut World, step: fn(&mut History, &mut Nudges)) {
    if let Ok((mut document, mut history)) = world.query::<(&mut Document, &mut History)>().single_mut(world)
    {
        step(&mut history, &mut document.scene.nudges);
    }
}

fn show(world: &mut World, show: Show) {
    edit(world, |scene| scene.view.change_shape(show));
}

fn resize_text(world: &mut World, factor: f64) {
    edit(world, |scene| {
        scene.style.text_size = (scene.style.text_size * factor).clamp(TEXT_SIZES[0], TEXT_SIZES[1])
    });
}

fn step_mode(world: &mut World, step: isize) {
    edit(world, |Scene { view, .. }| {
        view.eigenvector.mode = view.eigenvector.mode.saturating_add_signed(step).clamp(1, MAX_MODE);
        view.forget_limits();
    });
}

fn look_along(world: &mut World, side: AxisView, opposite: AxisView) {
    let is_there = scene(world).is_some_and(|scene| {
        let mut camera = scene.camera.clone();
        camera.look_from(side);
        camera == scene.camera
    });
    world.trigger(Fly::ToSide(if is_there { opposite } else { side }));
}
