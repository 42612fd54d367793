//! The graphics device, and a new one whenever it fails. Bevy by itself would quit.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::error_handler::{ErrorType, RenderError, RenderErrorHandler, RenderErrorPolicy};
use bevy::render::render_resource::SpecializedRenderPipelines;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::{RenderApp, RenderStartup};
use bevy_egui::render::EguiPipeline;
use bevy_egui::render::systems::{EguiRenderData, EguiTransforms};
use dualvol_render::{Gpu, connect};

use super::canvas::Canvas;
use crate::frame::{FrameRequests, Phase};
use crate::jobs::Waker;
use crate::notices::{Notify, Severity};
use crate::picture::Viewport;
use crate::work::geometry::{Graphics, GraphicsLost};

/// Bevy needs a few frames to load its own shaders.
const FIRST_FRAMES: u32 = 8;
/// Failures this close together have one cause.
const SPELL: Duration = Duration::from_secs(60);
/// The picture is given up at the second, so any more are the panels' own.
const MOST_FAILURES: usize = 4;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Failures>()
        .insert_resource(RenderErrorHandler(recover))
        .add_systems(PreUpdate, adopt.before(Phase::Collect).run_if(resource_changed::<RenderDevice>));
    app.sub_app_mut(RenderApp).add_systems(RenderStartup, reset_egui);
}

#[derive(Resource, Default)]
struct Failures(Vec<Instant>);

/// In the render world.
#[derive(Resource)]
struct HasStarted;

fn adopt(
    mut commands: Commands,
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    (mut graphics, mut viewport): (ResMut<Graphics>, ResMut<Viewport>),
    mut frame_requests: ResMut<FrameRequests>,
) {
    let gpu = Gpu::new(&device, &queue);
    // Drafts come first, until the device has shown how fast it is.
    viewport.full_quality_time = Duration::MAX;
    commands.insert_resource(Canvas::new(gpu.clone()));
    *graphics = Graphics::Ready(gpu);
    frame_requests.run_frames(FIRST_FRAMES);
}

/// bevy_egui would go on using the last device's buffers and pipelines.
fn reset_egui(world: &mut World) {
    world.insert_resource(HasStarted);
    world.insert_resource(SpecializedRenderPipelines::<EguiPipeline>::default());
    world.insert_resource(EguiTransforms::default());
    world.insert_resource(EguiRenderData::default());
}

fn recover(error: &RenderError, world: &mut World, render_world: &mut World) -> RenderErrorPolicy {
    let failures = &mut world.resource_mut::<Failures>().into_inner().0;
    failures.retain(|failure| failure.elapsed() < SPELL);
    failures.push(Instant::now());
    let count = failures.len();
    let cause = match error.ty {
        ErrorType::OutOfMemory => "it ran out of memory",
        ErrorType::DeviceLost if error.description.is_empty() => "it was lost",
        _ => error
            .description
            .lines()
            .rfind(|line| !line.trim().is_empty())
            .unwrap_or("no cause was given")
            .trim(),
    };
    (world.resource::<Waker>().0)();
    // In the very first frame Bevy can neither recover nor wind down, and nothing is open yet.
    if !render_world.contains_resource::<HasStarted>() {
        eprintln!("error: the graphics device failed as the window opened ({cause})");
        std::process::exit(1);
    }
    let Some(settings) =
        (count <= MOST_FAILURES).then(connect).and_then(Result::ok).map(|found| found.settings)
    else {
        // There is nothing left to show a message with. Ending the app writes out whatever is unsaved.
        eprintln!(
            "error: the graphics device keeps failing ({cause}). Any unsaved work is offered at the next start"
        );
        world.write_message(AppExit::error());
        return RenderErrorPolicy::StopRendering;
    };
    let is_worth_retrying = count == 1;
    let outcome =
        if is_worth_retrying { "It was started again" } else { "The picture is left out until it changes" };
    world.remove_resource::<Canvas>();
    world.trigger(GraphicsLost { is_worth_retrying });
    world.trigger(Notify(
        Severity::Error,
        format!("The graphics device failed ({cause}). {outcome}, and the scene is as it was."),
    ));
    world.flush();
    world.resource_mut::<FrameRequests>().run_frames(FIRST_FRAMES);
    RenderErrorPolicy::Recover(settings.into())
}
