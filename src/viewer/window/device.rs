//! Hands Bevy's GPU device to the viewer, and gets a new one whenever it fails. Bevy by itself would quit.

use std::process;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::error_handler::{ErrorType, RenderError, RenderErrorHandler, RenderErrorPolicy};
use bevy::render::render_resource::SpecializedRenderPipelines;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::{RenderApp, RenderStartup};
use bevy_egui::render::EguiPipeline;
use bevy_egui::render::systems::{EguiRenderData, EguiTransforms};
use dualvol_render::{Gpu, find_working_device};

use super::canvas::Canvas;
use crate::frame::{FrameRequests, Phase};
use crate::jobs::Waker;
use crate::notices::{Notify, Severity};
use crate::picture::Viewport;
use crate::work::geometry::{GpuLost, GpuState};

/// How many frames run at once on a new device. Bevy needs a few to load its own shaders.
const WARM_UP_FRAMES: u32 = 8;
/// Failures within this time of each other are taken to have one cause.
const FAILURE_PERIOD: Duration = Duration::from_secs(60);
/// The viewer quits after more failures than this in one [`FAILURE_PERIOD`]. The picture is given up at the
/// second failure, so any later ones come from drawing the panels.
const MAX_RECENT_FAILURES: usize = 4;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<RecentFailures>()
        .insert_resource(RenderErrorHandler(handle_device_failure))
        .add_systems(
            PreUpdate,
            use_new_device.before(Phase::Collect).run_if(resource_changed::<RenderDevice>),
        );
    app.sub_app_mut(RenderApp).add_systems(RenderStartup, start_render_world);
}

/// When the device has failed within the last [`FAILURE_PERIOD`].
#[derive(Resource, Default)]
struct RecentFailures {
    times: Vec<Instant>,
}

impl RecentFailures {
    /// Records a failure now, and returns how many recent ones there are with it.
    fn record(&mut self) -> usize {
        self.times.retain(|time| time.elapsed() < FAILURE_PERIOD);
        self.times.push(Instant::now());
        self.times.len()
    }
}

/// Exists in the render world once that has started on its first device.
#[derive(Resource)]
struct RenderingStarted;

/// Runs for the first device, and again for each replacement.
fn use_new_device(
    mut commands: Commands,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    mut graphics: ResMut<GpuState>,
    mut viewport: ResMut<Viewport>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let gpu = Gpu::new(&device, &queue);
    // The device counts as slow, so drafts come first, until it has shown how fast it is.
    viewport.full_quality_time = Duration::MAX;
    commands.insert_resource(Canvas::new(gpu.clone()));
    *graphics = GpuState::Ready(gpu);
    frame_requests.run_frames(WARM_UP_FRAMES);
}

/// Runs in the render world for each new device.
fn start_render_world(world: &mut World) {
    world.insert_resource(RenderingStarted);
    // bevy_egui would otherwise go on using the last device's pipelines and buffers.
    world.insert_resource(SpecializedRenderPipelines::<EguiPipeline>::default());
    world.insert_resource(EguiTransforms::default());
    world.insert_resource(EguiRenderData::default());
}

/// Tells Bevy to start again on a new device, or ends the app if that is hopeless.
fn handle_device_failure(
    error: &RenderError,
    world: &mut World,
    render_world: &mut World,
) -> RenderErrorPolicy {
    let failure_count = world.resource_mut::<RecentFailures>().record();
    let cause = describe_failure(error);
    world.resource::<Waker>().wake();

    // In the very first frame Bevy can neither recover nor wind down, and no document is open yet.
    if !render_world.contains_resource::<RenderingStarted>() {
        eprintln!("error: the graphics device failed as the window opened ({cause})");
        process::exit(1);
    }

    if failure_count <= MAX_RECENT_FAILURES
        && let Ok(settings) = find_working_device().map(|connection| connection.settings)
    {
        let is_first_failure = failure_count == 1;
        prepare_for_new_device(world, cause, is_first_failure);
        RenderErrorPolicy::Recover(settings.into())
    } else {
        give_up(world, cause);
        RenderErrorPolicy::StopRendering
    }
}

/// A few words on the cause. Of a description with several lines, the last is the most specific.
fn describe_failure(error: &RenderError) -> &str {
    match error.ty {
        ErrorType::OutOfMemory => "it ran out of memory",
        ErrorType::DeviceLost if error.description.is_empty() => "it was lost",
        _ => {
            let mut lines = error.description.lines().map(str::trim);
            lines.rfind(|line| !line.is_empty()).unwrap_or("no cause was given")
        }
    }
}

/// Drops everything that was on the failed device, and tells the user what has happened.
fn prepare_for_new_device(world: &mut World, cause: &str, is_worth_retrying: bool) {
    let outcome =
        if is_worth_retrying { "It was started again" } else { "The picture is left out until it changes" };
    let text = format!("The graphics device failed ({cause}). {outcome}, and the scene is as it was.");

    world.remove_resource::<Canvas>();
    world.trigger(GpuLost { is_worth_retrying });
    world.trigger(Notify(Severity::Error, text));
    world.flush();
    world.resource_mut::<FrameRequests>().run_frames(WARM_UP_FRAMES);
}

/// Ends the app, which autosaves whatever is unsaved. With no GPU, the message can go only to the terminal.
fn give_up(world: &mut World, cause: &str) {
    eprintln!(
        "error: the graphics device keeps failing ({cause}). Any unsaved work is offered at the next start"
    );
    world.write_message(AppExit::error());
}
