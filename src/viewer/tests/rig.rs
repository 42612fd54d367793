//! A headless viewer whose jobs run only when the test says so.

use std::path::Path;
use std::time::Duration;

use bevy::ecs::query::QueryFilter;
use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Pos2, vec2};
use dualvol_core::progress::Progress;
use dualvol_pictures::lessons::Lesson;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::scene::{MeshReference, Scene};

use crate::document::Document;
use crate::files::folders::Folders;
use crate::files::navigation::{Destination, Navigate};
use crate::frame::FrameStart;
use crate::headless::Headless;
use crate::jobs::{Job, Task, Waker};
use crate::notices::Notice;
use crate::work::curves::LessonPlots;
use crate::work::maps::MassMapPlot;

pub(super) const FRAME: Duration = Duration::from_millis(30);

#[derive(Deref, DerefMut)]
pub(super) struct Rig {
    #[deref]
    viewer: Headless,
    pub waiting: Vec<Waiting>,
}

/// A job's work, which may have outlived its entity.
pub(super) struct Waiting {
    pub job: Entity,
    pub progress: Progress,
    pub task: Task,
}

/// `grid:2` from the front, with the vertex in the middle of that face selected.
pub(super) fn grid() -> Scene {
    let mut scene = Scene::of(MeshReference::builtin("grid:2"));
    (scene.view.selection, scene.camera.azimuth, scene.camera.elevation) =
        (Some(Element::Vertex(10)), 0.0, 0.0);
    scene
}

impl Rig {
    /// All that it writes goes into `home`. The window is tall enough for its panels not to scroll.
    pub(super) fn open(scene: Scene, home: &Path) -> Self {
        let folders = Folders {
            settings: Some(home.join("settings")),
            unsaved: Some(home.join("unsaved")),
            working: home.to_owned(),
        };
        let start = Destination::Scene { scene: Box::new(scene), input: None };
        let mut rig = Self { viewer: Headless::new(start, folders, [1440.0, 2000.0]), waiting: Vec::new() };
        rig.settle();
        rig
    }

    pub(super) fn world(&mut self) -> &mut World {
        self.viewer.app.world_mut()
    }

    pub(super) fn count<F: QueryFilter>(&mut self) -> usize {
        let world = self.world();
        world.query_filtered::<(), F>().iter(world).count()
    }

    /// The component of the one entity that has it.
    pub(super) fn the<T: Component>(&mut self) -> Option<&T> {
        let world = self.world();
        world.query::<&T>().single(world).ok()
    }

    pub(super) fn scene(&mut self) -> Scene {
        self.the::<Document>().unwrap().scene.clone()
    }

    pub(super) fn notices(&mut self) -> String {
        let world = self.world();
        world.query::<&Notice>().iter(world).map(|notice| format!("{}\n", notice.text)).collect()
    }

    pub(super) fn depart(&mut self, destination: Destination) {
        self.world().trigger(Navigate(destination));
        self.world().flush();
    }

    pub(super) fn open_lesson(&mut self, name: &str) {
        self.depart(Destination::Lesson(Lesson::named(name).unwrap()));
        self.settle();
    }

    pub(super) fn frame(&mut self, elapsed: Duration) {
        self.viewer.update(elapsed);
        let world = self.viewer.app.world_mut();
        let now = *world.resource::<FrameStart>();
        let plotting: Vec<Entity> = world
            .query_filtered::<&Children, Or<(With<LessonPlots>, With<MassMapPlot>)>>()
            .iter(world)
            .flatten()
            .copied()
            .collect();
        for (entity, mut job) in world.query::<(Entity, &mut Job)>().iter_mut(world) {
            // The lessons' experiments and the maps of mass take long, and have tests of their own.
            if plotting.contains(&entity) {
                job.progress.cancel();
            }
            self.waiting.extend(job.start(&now).map(|task| Waiting {
                job: entity,
                progress: job.progress.clone(),
                task,
            }));
        }
    }

    /// A frame, after which all work is done at once.
    pub(super) fn step(&mut self) {
        self.frame(FRAME);
        self.waiting.drain(..).for_each(|waiting| (waiting.task)(&Waker::default())());
        self.answer_picks(None);
    }

    #[track_caller]
    pub(super) fn settle(&mut self) {
        let mut idle_frames = 0;
        for _ in 0..300 {
            self.step();
            idle_frames = if self.is_idle { idle_frames + 1 } else { 0 };
            if idle_frames == 2 {
                return;
            }
        }
        panic!("the viewer never came to rest: {}", self.status());
    }

    #[track_caller]
    pub(super) fn middle_of(&self, widget: &str) -> Pos2 {
        self.place(widget).unwrap_or_else(|| panic!("there is no \"{widget}\"")).center()
    }

    pub(super) fn pointer(&mut self, position: Pos2, is_pressed: Option<bool>) {
        self.point(position, is_pressed);
        self.frame(FRAME);
    }

    /// Jobs go on waiting.
    #[track_caller]
    pub(super) fn click(&mut self, widget: &str) {
        let position = self.middle_of(widget);
        [None, Some(true), Some(false), None, None]
            .into_iter()
            .for_each(|is_pressed| self.pointer(position, is_pressed));
    }

    /// Takes the selected vertex some way to the right, and keeps hold of it.
    #[track_caller]
    pub(super) fn pull(&mut self) -> Pos2 {
        let start = self.middle_of("vertex handle");
        for (way, is_pressed) in [(0.0, None), (0.0, Some(true)), (10.0, None), (20.0, None)] {
            self.pointer(start + vec2(way, 0.0), is_pressed);
        }
        start + vec2(20.0, 0.0)
    }

    #[track_caller]
    pub(super) fn nudge(&mut self) {
        let (before, end) = (self.scene().nudges, self.pull());
        self.pointer(end, Some(false));
        assert_ne!(self.scene().nudges, before);
    }

    pub(super) fn press(&mut self, modifiers: Modifiers, key: Key) {
        for pressed in [true, false] {
            self.send(egui::Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
        }
    }

    /// Replaces the text of the field that has the keyboard, and presses Enter.
    pub(super) fn enter(&mut self, text: &str) {
        self.press(Modifiers::COMMAND, Key::A);
        self.send(egui::Event::Text(text.to_owned()));
        self.press(Modifiers::NONE, Key::Enter);
    }
}
