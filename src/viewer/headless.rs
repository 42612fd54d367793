//! The whole viewer with no window, for tests and benchmarks. The panels are laid out and take input as
//! usual, but nothing is painted.

use std::time::Duration;

use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::tasks::{AsyncComputeTaskPool, TaskPoolBuilder};
use bevy_egui::{EguiPrimaryContextPass, egui};
use dualvol_pictures::scene::{Scene, SceneError};
use dualvol_render::{Gpu, Pick};

use crate::core_plugin;
use crate::document::edit_scene;
use crate::files::folders::Folders;
use crate::files::navigation::{Destination, Navigate};
use crate::frame::{FrameRequests, FrameStart, Gui};
use crate::jobs::{self, JOB_THREADS};
use crate::panels::widget_rects::widget_rects;
use crate::pointer::picking::{PickAt, Picked};
use crate::work::geometry::{DocumentGeometry, GpuState};
use crate::work::status::Status;

/// The size, in points, of the window that [`Headless::with_gpu`] stands in for.
const WINDOW_SIZE: [f32; 2] = [1440.0, 900.0];

/// What the primary button does after the pointer has moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ButtonChange {
    /// It stays as it is.
    None,
    /// It goes down.
    Press,
    /// It comes up.
    Release,
}

/// A viewer with no window. Its owner gives it input, and runs each frame.
pub struct Headless {
    pub(super) app: App,
    /// Whether the last frame left nothing to do.
    pub(super) is_idle: bool,
}

/// The input that egui gets in the next frame.
#[derive(Resource, Deref, DerefMut)]
struct PendingInput(egui::RawInput);

impl Headless {
    /// A viewer with no GPU. Its jobs do not run until the caller takes their tasks from the world.
    pub(super) fn new(start: Destination, folders: Folders, size: [f32; 2]) -> Self {
        let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, size.into());
        let input = egui::RawInput { screen_rect: Some(screen), time: Some(0.0), ..default() };

        let mut app = App::new();
        app.insert_resource(folders)
            .insert_resource(Gui(default()))
            .insert_resource(PendingInput(input))
            .add_plugins((StatesPlugin, core_plugin))
            .add_systems(PostUpdate, run_panels);
        app.world_mut().trigger(Navigate(start));
        Self { app, is_idle: false }
    }

    /// A viewer that works as the window does: its jobs run on threads, and fill the buffers of a real GPU.
    pub fn with_gpu(scene: Scene) -> Result<Self, SceneError> {
        AsyncComputeTaskPool::get_or_init(|| TaskPoolBuilder::new().num_threads(JOB_THREADS).build());
        let start = Destination::Scene { scene: Box::new(scene), input: None };
        let mut viewer = Self::new(start, Folders::default(), WINDOW_SIZE);
        viewer.app.add_plugins(jobs::launcher_plugin);
        viewer.app.insert_resource(GpuState::Ready(Gpu::headless()?));
        Ok(viewer)
    }

    /// Runs one frame, as if `elapsed` had passed since the last.
    pub fn update(&mut self, elapsed: Duration) {
        self.advance_clocks(elapsed);
        self.app.update();

        let world = self.app.world_mut();
        if let Some(gpu) = world.resource::<GpuState>().gpu() {
            gpu.flush();
        }
        let mut frame_requests = world.resource_mut::<FrameRequests>();
        self.is_idle = frame_requests.is_idle();
        frame_requests.end_frame();
    }

    /// Moves both the viewer's clock and egui's forward.
    fn advance_clocks(&mut self, elapsed: Duration) {
        let world = self.app.world_mut();
        world.resource_mut::<FrameStart>().0 += elapsed;
        if let Some(seconds) = &mut world.resource_mut::<PendingInput>().time {
            *seconds += elapsed.as_secs_f64();
        }
    }

    /// The text of the status bar.
    pub fn status(&self) -> &'static str {
        self.app.world().resource::<Status>().text()
    }

    /// Queues an input event for the next frame.
    pub(crate) fn send(&mut self, event: egui::Event) {
        self.app.world_mut().resource_mut::<PendingInput>().events.push(event);
    }

    /// Moves the pointer, and then presses or releases the primary button if `button` says so.
    pub fn move_pointer(&mut self, position: egui::Pos2, button: ButtonChange) {
        self.send(egui::Event::PointerMoved(position));
        if button != ButtonChange::None {
            self.send(egui::Event::PointerButton {
                pos: position,
                button: egui::PointerButton::Primary,
                pressed: button == ButtonChange::Press,
                modifiers: default(),
            });
        }
    }

    /// The rectangle of the widget with this name, if it is on screen.
    pub fn widget_rect(&self, name: &str) -> Option<egui::Rect> {
        let gui = self.app.world().resource::<Gui>();
        let [left, top, right, bottom] = *widget_rects(gui).get(name)?;
        Some(egui::Rect::from_x_y_ranges(left..=right, top..=bottom))
    }

    /// Changes the open document's scene, as a panel would.
    pub fn edit_scene(&mut self, change: impl FnOnce(&mut Scene)) {
        edit_scene(self.app.world_mut(), change);
    }

    /// Stands in for the GPU: every request for what lies under a pixel gets `pick` as its answer.
    pub fn answer_picks(&mut self, pick: Option<Pick>) {
        let world = self.app.world_mut();
        let Ok(geometry) = world.query::<&DocumentGeometry>().single(world) else { return };
        let source = geometry.drawing.source.clone();

        let requests: Vec<Entity> = world.query_filtered::<Entity, With<PickAt>>().iter(world).collect();
        for request in requests {
            world.entity_mut(request).remove::<PickAt>().insert(Picked { pick, source: source.clone() });
        }
    }
}

/// Runs one pass of egui, as bevy_egui does in the real window.
fn run_panels(world: &mut World) {
    let Gui(context) = world.resource::<Gui>();
    let context = context.clone();
    let PendingInput(pending) = world.resource_mut::<PendingInput>().into_inner();
    let events = std::mem::take(&mut pending.events);
    let input = egui::RawInput { events, ..pending.clone() };

    let mut output = context.run_ui(input, |_| world.run_schedule(EguiPrimaryContextPass));
    output.textures_delta.clear();

    // The window's thread would go on to turn the shapes into triangles, so a benchmark must pay for that
    // too.
    if world.resource::<GpuState>().gpu().is_some() {
        context.tessellate(output.shapes, output.pixels_per_point);
    }
}
