//! The test harness: a headless viewer whose jobs run only when the test says so.

use std::path::Path;
use std::time::Duration;

use bevy::ecs::query::QueryFilter;
use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Pos2, vec2};
use dualvol_core::progress::Progress;
use dualvol_pictures::lessons::Lesson;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::scene::{MeshReference, Scene};
use dualvol_pictures::stage::Stage;

use crate::document::{Document, DocumentStage};
use crate::files::folders::Folders;
use crate::files::navigation::{Destination, Navigate};
use crate::frame::{FrameStart, Gui};
use crate::headless::{ButtonChange, Headless};
use crate::jobs::{HandOverResult, Job, Task, Waker};
use crate::notices::Notice;
use crate::work::curves::LessonPlots;
use crate::work::maps::MassMapPlot;

/// The time that passes in an ordinary frame.
pub(super) const FRAME: Duration = Duration::from_millis(30);
/// The window is tall enough for its panels not to scroll.
const WINDOW_SIZE: [f32; 2] = [1440.0, 2000.0];
const MAX_FRAMES_TO_SETTLE: usize = 300;

/// The frames of a click. The last two give it time to take effect.
pub(super) const CLICK: [ButtonChange; 5] =
    [ButtonChange::None, ButtonChange::Press, ButtonChange::Release, ButtonChange::None, ButtonChange::None];

/// The vertex in the middle of the front face of `grid:2`.
pub(super) const FRONT_VERTEX: usize = 10;

/// The mesh `grid:2` seen from the front, with [`FRONT_VERTEX`] selected.
pub(super) fn grid_scene() -> Scene {
    let mut scene = Scene::of(MeshReference::builtin("grid:2"));
    scene.view.selection = Some(Element::Vertex(FRONT_VERTEX));
    scene.camera.azimuth = 0.0;
    scene.camera.elevation = 0.0;
    scene
}

#[derive(Deref, DerefMut)]
pub(super) struct Harness {
    #[deref]
    viewer: Headless,
    pub pending_jobs: Vec<PendingJob>,
}

/// The work of a job that has been started but not run. It may have outlived the job's entity.
pub(super) struct PendingJob {
    pub entity: Entity,
    pub progress: Progress,
    task: Task,
}

impl PendingJob {
    /// Does the work. The viewer learns the result only when the returned ending is called.
    pub(super) fn run(self) -> HandOverResult {
        (self.task)(&Waker::default())
    }
}

impl Harness {
    /// Opens a scene and lets the viewer come to rest. Everything that the viewer writes goes into `home`.
    pub(super) fn open(scene: Scene, home: &Path) -> Self {
        let folders = Folders {
            settings: Some(home.join("settings")),
            autosaves: Some(home.join("unsaved")),
            working: home.to_owned(),
        };
        let start = Destination::Scene { scene: Box::new(scene), input: None };
        let mut harness =
            Self { viewer: Headless::new(start, folders, WINDOW_SIZE), pending_jobs: Vec::new() };
        harness.settle();
        harness
    }

    pub(super) fn world(&mut self) -> &mut World {
        self.viewer.app.world_mut()
    }

    pub(super) fn gui(&self) -> &egui::Context {
        self.viewer.app.world().resource::<Gui>()
    }

    /// How many entities match the filter.
    pub(super) fn count<F: QueryFilter>(&mut self) -> usize {
        let world = self.world();
        world.query_filtered::<(), F>().iter(world).count()
    }

    /// The component of the one entity that has it.
    pub(super) fn single<T: Component>(&mut self) -> Option<&T> {
        let world = self.world();
        world.query::<&T>().single(world).ok()
    }

    pub(super) fn scene(&mut self) -> Scene {
        self.single::<Document>().unwrap().scene.clone()
    }

    pub(super) fn stage(&mut self) -> Stage {
        let DocumentStage(stage) = self.single().unwrap();
        stage.clone()
    }

    /// The text of all notices, one on each line.
    pub(super) fn notices(&mut self) -> String {
        let world = self.world();
        world.query::<&Notice>().iter(world).map(|notice| format!("{}\n", notice.text)).collect()
    }

    pub(super) fn navigate(&mut self, destination: Destination) {
        self.world().trigger(Navigate(destination));
        self.world().flush();
    }

    pub(super) fn open_lesson(&mut self, name: &str) {
        self.navigate(Destination::Lesson(Lesson::named(name).unwrap()));
        self.settle();
    }

    /// Runs one frame. The jobs that it starts are added to the pending ones, and none of them is run.
    pub(super) fn frame(&mut self, elapsed: Duration) {
        self.viewer.update(elapsed);
        let world = self.viewer.app.world_mut();
        let now = *world.resource::<FrameStart>();
        let slow_jobs = slow_plot_jobs(world);
        for (entity, mut job) in world.query::<(Entity, &mut Job)>().iter_mut(world) {
            if slow_jobs.contains(&entity) {
                job.progress.cancel();
            }
            if let Some(task) = job.start(&now) {
                self.pending_jobs.push(PendingJob { entity, progress: job.progress.clone(), task });
            }
        }
    }

    /// Runs one frame, and then finishes every pending job and answers every pick with nothing.
    pub(super) fn step(&mut self) {
        self.frame(FRAME);
        for job in self.pending_jobs.drain(..) {
            let ending = job.run();
            ending();
        }
        self.answer_picks(None);
    }

    /// Steps until two frames in a row have left nothing to do.
    #[track_caller]
    pub(super) fn settle(&mut self) {
        let mut idle_frames = 0;
        for _ in 0..MAX_FRAMES_TO_SETTLE {
            self.step();
            idle_frames = if self.is_idle { idle_frames + 1 } else { 0 };
            if idle_frames == 2 {
                return;
            }
        }
        panic!("the viewer never came to rest: {}", self.status());
    }

    #[track_caller]
    pub(super) fn center_of(&self, widget: &str) -> Pos2 {
        self.widget_rect(widget).unwrap_or_else(|| panic!("there is no \"{widget}\"")).center()
    }

    /// Runs a frame in which the pointer goes to `position`, and then the primary button may change.
    pub(super) fn pointer_frame(&mut self, position: Pos2, button: ButtonChange) {
        self.move_pointer(position, button);
        self.frame(FRAME);
    }

    /// Clicks a named widget. No job is run meanwhile.
    #[track_caller]
    pub(super) fn click(&mut self, widget: &str) {
        let position = self.center_of(widget);
        for button in CLICK {
            self.pointer_frame(position, button);
        }
    }

    /// Drags the selected vertex some way to the right, and does not release it.
    /// Returns where the pointer is.
    #[track_caller]
    pub(super) fn start_drag(&mut self) -> Pos2 {
        let start = self.center_of("vertex handle");
        let end = start + vec2(20.0, 0.0);
        self.pointer_frame(start, ButtonChange::None);
        self.pointer_frame(start, ButtonChange::Press);
        self.pointer_frame(start + vec2(10.0, 0.0), ButtonChange::None);
        self.pointer_frame(end, ButtonChange::None);
        end
    }

    /// Drags the selected vertex and releases it.
    #[track_caller]
    pub(super) fn nudge(&mut self) {
        let before = self.scene().nudges;
        let end = self.start_drag();
        self.pointer_frame(end, ButtonChange::Release);
        assert_ne!(self.scene().nudges, before);
    }

    /// Presses and releases a key in the next frame.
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

/// The jobs that compute a lesson's plots or a map of mass. They take long, and have tests of their own.
fn slow_plot_jobs(world: &mut World) -> Vec<Entity> {
    let mut plots = world.query_filtered::<&Children, Or<(With<LessonPlots>, With<MassMapPlot>)>>();
    plots.iter(world).flatten().copied().collect()
}
