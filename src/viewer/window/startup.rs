//! Builds the Bevy app around the window. Where there is no display or driver, it gives an error in place of
//! Bevy's panic.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::{env, thread};

use bevy::app::{PluginGroupBuilder, TaskPoolThreadAssignmentPolicy};
use bevy::asset::AssetEventSystems;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::settings::RenderCreation;
use bevy::window::WindowResizeConstraints;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};
use dualvol_pictures::scene::SceneError;
use dualvol_render::find_working_device;

use super::placement::{DEFAULT_SIZE, MIN_SIZE};
use crate::frame::Gui;
use crate::jobs::{JOB_THREADS, panic_message};

/// What the user is told to do when the window cannot open.
const DISPLAY_ADVICE: &str = if cfg!(any(windows, target_os = "macos")) {
    "Run dualvol in a desktop session, not from a service or over SSH. `dualvol render` makes pictures with no display"
} else {
    "Run dualvol in a desktop session with the X11 or Wayland libraries installed (Debian and Ubuntu: apt install \
     libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libxrandr2), or under xvfb-run (apt install xvfb xauth). \
     `dualvol render` makes pictures with no display"
};

/// An app with a window, a GPU and egui, but none of the viewer's own plugins yet.
pub(crate) fn new_app() -> Result<App, SceneError> {
    check_display_variables()?;
    let plugins = bevy_plugins(find_working_device()?.settings.into());

    let mut app = App::new();
    // winit panics if it cannot reach the display.
    let outcome = catch_panic_silently(|| {
        app.add_plugins(plugins);
    });
    if let Err(payload) = outcome {
        return Err(display_error(&panic_message(&*payload)));
    }

    app.add_plugins(EguiPlugin { bindless_mode_array_size: None })
        // Without this order, the texture of a new letter or caption would reach the GPU a frame late, and
        // one that changes in every frame would never reach it.
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems))
        .add_systems(Startup, spawn_camera)
        .add_systems(Last, announce_open_window.run_if(resource_added::<Gui>));
    Ok(app)
}

/// Runs the app until its window closes.
pub(crate) fn run(mut app: App) -> Result<(), SceneError> {
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(SceneError::new("the window closed because of the error above")),
    }
}

/// On a system that uses X11 or Wayland, checks that the environment names a display.
fn check_display_variables() -> Result<(), SceneError> {
    let needs_variable = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    if needs_variable && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(SceneError(format!(
            "there is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. {DISPLAY_ADVICE}"
        )));
    }
    Ok(())
}

fn display_error(panic_message: &str) -> SceneError {
    let cause =
        if panic_message.contains("XOpenDisplayFailed") { "it does not answer" } else { panic_message };
    SceneError(format!("the display cannot be opened ({cause}). {DISPLAY_ADVICE}"))
}

/// Catches a panic, and keeps its message from being printed.
fn catch_panic_silently(work: impl FnOnce()) -> thread::Result<()> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    panic::set_hook(usual_hook);
    outcome
}

fn bevy_plugins(render_creation: RenderCreation) -> PluginGroupBuilder {
    DefaultPlugins
        // The close button must not close the window by itself, since there may be unsaved nudges to ask
        // about.
        .set(WindowPlugin {
            primary_window: Some(primary_window()),
            close_when_requested: false,
            ..default()
        })
        .set(TaskPoolPlugin { task_pool_options: task_pool_options() })
        .set(LogPlugin { level: Level::ERROR, filter: "wgpu=error".to_owned(), ..default() })
        .set(RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() })
        // Pipelining adds a frame of latency, which would be felt in a drag, and there is no work to overlap.
        .disable::<PipelinedRenderingPlugin>()
}

fn primary_window() -> Window {
    Window {
        title: "dualvol".to_owned(),
        name: Some("dualvol".to_owned()),
        resolution: DEFAULT_SIZE.into(),
        resize_constraints: WindowResizeConstraints {
            min_width: MIN_SIZE.x,
            min_height: MIN_SIZE.y,
            ..default()
        },
        ..default()
    }
}

/// Gives the pool that runs the jobs its full number of threads, however few cores there are.
fn task_pool_options() -> TaskPoolOptions {
    let mut options = TaskPoolOptions::default();
    options.async_compute = TaskPoolThreadAssignmentPolicy {
        min_threads: JOB_THREADS,
        max_threads: JOB_THREADS,
        ..options.async_compute
    };
    options
}

/// Bevy's camera draws only the panels. The picture is one of their textures.
fn spawn_camera(mut commands: Commands) {
    commands.spawn((Camera2d, Msaa::Off, Tonemapping::None, DebandDither::Disabled));
}

/// Python's `show` sets `DUALVOL_ANNOUNCE`, and returns once it has read this line.
fn announce_open_window() {
    if env::var_os("DUALVOL_ANNOUNCE").is_some() {
        writeln!(io::stdout(), "the window is open").ok();
    }
}
