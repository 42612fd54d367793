//! The whole viewer with no window, for tests and benchmarks. The panels are laid out and take input as ever,
//! and nothing is painted.

use std::time::Duration;

use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::tasks::{AsyncComputeTaskPool, TaskPoolBuilder};
use bevy_egui::{EguiPrimaryContextPass, egui};
use dualvol_pictures::scene::{Scene, SceneError};
use dualvol_render::{Gpu, Pick};

use super::document::Document;
use super::files::folders::Folders;
use super::files::navigation::{Destination, Navigate};
use super::frame::{FrameRequests, FrameStart, Gui};
use super::jobs::{self, JOB_THREADS};
use super::panels::places::places;
use super::pointer::picking::{PickAt, Picked};
use super::work::geometry::{DocumentGeometry, Graphics};
use super::work::status::Status;

pub struct Headless {
    pub(super) app: App,
    /// Whether the last frame left nothing to do.
    pub(super) is_idle: bool,
}

/// What the next frame is given.
#[derive(Resource)]
struct Input(egui::RawInput);

impl Headless {
    /// Its jobs wait for whoever takes them from the world.
    pub(super) fn new(start: Destination, folders: Folders, size: [f32; 2]) -> Self {
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, size.into()));
        let mut app = App::new();
        app.insert_resource(folders)
            .insert_resource(Gui(default()))
            .insert_resource(Input(egui::RawInput { screen_rect, time: Some(0.0), ..default() }))
            .add_plugins((StatesPlugin, super::core))
            .add_systems(PostUpdate, run_panels);
        app.world_mut().trigger(Navigate(start));
        Self { app, is_idle: false }
    }

    /// As the window would be: its jobs run on threads and fill a real device's buffers.
    pub fn with_device(scene: Scene) -> Result<Self, SceneError> {
        AsyncComputeTaskPool::get_or_init(|| TaskPoolBuilder::new().num_threads(JOB_THREADS).build());
        let start = Destination::Scene { scene: Box::new(scene), input: None };
        let mut viewer = Self::new(start, Folders::default(), [1440.0, 900.0]);
        viewer.app.add_plugins(jobs::launcher).insert_resource(Graphics::Ready(Gpu::headless()?));
        Ok(viewer)
    }

    /// Runs a frame, this long after the last.
    pub fn update(&mut self, elapsed: Duration) {
        let world = self.app.world_mut();
        world.resource_mut::<FrameStart>().0 += elapsed;
        world.resource_mut::<Input>().0.time.iter_mut().for_each(|time| *time += elapsed.as_secs_f64());
        self.app.update();
        let world = self.app.world_mut();
        world.resource::<Graphics>().gpu().into_iter().for_each(Gpu::flush);
        let mut frame_requests = world.resource_mut::<FrameRequests>();
        self.is_idle = frame_requests.is_idle();
        frame_requests.end_frame();
    }

    pub fn status(&self) -> &'static str {
        self.app.world().resource::<Status>().text()
    }

    pub(crate) fn send(&mut self, event: egui::Event) {
        self.app.world_mut().resource_mut::<Input>().0.events.push(event);
    }

    /// Moves the pointer, and then presses or releases the primary button if `is_pressed` is given.
    pub fn point(&mut self, pos: egui::Pos2, is_pressed: Option<bool>) {
        self.send(egui::Event::PointerMoved(pos));
        if let Some(pressed) = is_pressed {
            self.send(egui::Event::PointerButton {
                pos,
                button: egui::PointerButton::Primary,
                pressed,
                modifiers: default(),
            });
        }
    }

    /// A named widget's rectangle.
    pub fn place(&self, name: &str) -> Option<egui::Rect> {
        let [left, top, right, bottom] = *places(self.app.world().resource::<Gui>()).get(name)?;
        Some(egui::Rect::from_x_y_ranges(left..=right, top..=bottom))
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut Scene)) {
        let world = self.app.world_mut();
        if let Ok(mut document) = world.query::<&mut Document>().single_mut(world) {
            change(&mut document.scene);
        }
    }

    /// Answers, in the card's place, every question about what lies under a pixel.
    pub fn answer_picks(&mut self, pick: Option<Pick>) {
        let world = self.app.world_mut();
        let Ok(source) =
            world.query::<&DocumentGeometry>().single(world).map(|drawn| drawn.drawing.source.clone())
        else {
            return;
        };
        for entity in world.query_filtered::<Entity, With<PickAt>>().iter(world).collect::<Vec<_>>() {
            world.entity_mut(entity).remove::<PickAt>().insert(Picked { pick, source: source.clone() });
        }
    }
}

fn run_panels(world: &mut World) {
    let context = world.resource::<Gui>().0.clone();
    let mut input = world.resource_mut::<Input>();
    let input = egui::RawInput { events: std::mem::take(&mut input.0.events), ..input.0.clone() };
    let mut output = context.run_ui(input, |_| world.run_schedule(EguiPrimaryContextPass));
    output.textures_delta.clear();
    // The window's thread would go on to turn the shapes into triangles.
    if world.resource::<Graphics>().gpu().is_some() {
        context.tessellate(output.shapes, output.pixels_per_point);
    }
}
