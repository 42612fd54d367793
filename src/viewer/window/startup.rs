//! Bevy's own plugins, and a message in place of its panics where there is no display or driver.

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};

use bevy::app::TaskPoolThreadAssignmentPolicy;
use bevy::asset::AssetEventSystems;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::window::WindowResizeConstraints;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};
use dualvol_pictures::scene::SceneError;
use dualvol_render::connect;

use super::place::{FIRST_SIZE, LEAST_SIZE};
use crate::frame::Gui;
use crate::jobs::{JOB_THREADS, panic_text};

const DISPLAY_ADVICE: &str = if cfg!(any(windows, target_os = "macos")) {
    "Run dualvol in a desktop session, not from a service or over SSH. `dualvol render` makes pictures with no display"
} else {
    "Run dualvol in a desktop session with the X11 or Wayland libraries installed (Debian and Ubuntu: apt install \
     libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libxrandr2), or under xvfb-run (apt install xvfb xauth). \
     `dualvol render` makes pictures with no display"
};

pub(crate) fn app() -> Result<App, SceneError> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err(SceneError(format!(
            "there is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. {DISPLAY_ADVICE}"
        )));
    }
    let render_creation = connect()?.settings.into();
    let window = Window {
        title: "dualvol".to_owned(),
        name: Some("dualvol".to_owned()),
        resolution: FIRST_SIZE.into(),
        resize_constraints: WindowResizeConstraints {
            min_width: LEAST_SIZE.x,
            min_height: LEAST_SIZE.y,
            ..default()
        },
        ..default()
    };
    let mut pools = TaskPoolOptions::default();
    pools.async_compute = TaskPoolThreadAssignmentPolicy {
        min_threads: JOB_THREADS,
        max_threads: JOB_THREADS,
        ..pools.async_compute
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(TaskPoolPlugin { task_pool_options: pools })
        .set(LogPlugin { level: Level::ERROR, filter: "wgpu=error".to_owned(), ..default() })
        .set(RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() })
        // A frame of latency would be felt in a drag, and there is nothing to overlap.
        .disable::<PipelinedRenderingPlugin>();

    let mut app = App::new();
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let built =
        panic::catch_unwind(AssertUnwindSafe(|| app.add_plugins(plugins).is_plugin_added::<WindowPlugin>()));
    panic::set_hook(usual_hook);
    if let Err(cause) = built {
        let cause = panic_text(&*cause);
        let what = if cause.contains("XOpenDisplayFailed") { "it does not answer" } else { &cause };
        return Err(SceneError(format!("the display cannot be opened ({what}). {DISPLAY_ADVICE}")));
    }
    app.add_plugins(EguiPlugin { bindless_mode_array_size: None })
        // Or a new letter or caption would reach the card a frame late, and one that keeps changing never.
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems))
        .add_systems(Startup, spawn_camera)
        .add_systems(Last, announce.run_if(resource_added::<Gui>));
    Ok(app)
}

pub(crate) fn run(mut app: App) -> Result<(), SceneError> {
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(SceneError::new("the window closed because of the error above")),
    }
}

/// The camera draws only the panels; the picture is one of their textures.
fn spawn_camera(mut commands: Commands) {
    commands.spawn((Camera2d, Msaa::Off, Tonemapping::None, DebandDither::Disabled));
}

/// Python's `show` returns once it has read this line.
fn announce() {
    if std::env::var_os("DUALVOL_ANNOUNCE").is_some() {
        writeln!(std::io::stdout(), "the window is open").ok();
    }
}
