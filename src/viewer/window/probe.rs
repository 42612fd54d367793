//! Lets a script drive the window. If `DUALVOL_PROBE` names a file, each frame writes there where the
//! widgets are and what is going on. Input still comes from the real mouse and keys.
//!
//! No script can make a graphics card fail, so a file of that name with the extension `lose-device` does.

use std::path::PathBuf;

use bevy::diagnostic::FrameCount;
use bevy::ecs::system::NonSendMarker;
use bevy::input::keyboard::KeyboardInput;
use bevy::input::mouse::{MouseButtonInput, MouseWheel};
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::winit::WINIT_WINDOWS;
use serde_json::json;

use crate::document::Document;
use crate::frame::{FrameRequests, Gui, Phase};
use crate::notices::Notice;
use crate::panels::places::places;
use crate::picture::Viewport;
use crate::work::geometry::PatchTime;
use crate::work::status::Status;

pub(super) fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("DUALVOL_PROBE") {
        app.insert_resource(ProbeFile(path.into())).add_systems(
            Last,
            (lose_device, write.run_if(resource_exists::<Gui>)).chain().in_set(Phase::FrameRequests),
        );
    }
}

#[derive(Resource)]
struct ProbeFile(PathBuf);

type Input<'w, 's> = (
    MessageReader<'w, 's, KeyboardInput>,
    MessageReader<'w, 's, MouseButtonInput>,
    MessageReader<'w, 's, MouseWheel>,
);

fn write(
    (file, gui, frames): (Res<ProbeFile>, Res<Gui>, Res<FrameCount>),
    (frame_requests, status, viewport, patch_time): (
        Res<FrameRequests>,
        Res<Status>,
        Res<Viewport>,
        Res<PatchTime>,
    ),
    document: Option<Single<&Document>>,
    notices: Query<&Notice>,
    (mut keys, mut clicks, mut wheel): Input,
    mut inputs: Local<usize>,
    _: NonSendMarker,
) {
    let is_full_screen =
        WINIT_WINDOWS.with_borrow(|open| open.windows.values().any(|window| window.fullscreen().is_some()));
    *inputs += keys.read().count() + clicks.read().count() + wheel.read().count();
    let pointer = gui.pointer_latest_pos().map(|place| place * gui.pixels_per_point());
    let notices = notices.iter().sort_by_key::<&Notice, _>(|notice| notice.number);
    let report = json!({
        "frame": frames.0,
        "inputs": *inputs,
        "pointer": pointer.map(|place| [place.x, place.y]),
        "draws": viewport.draw_count,
        "idle": frame_requests.is_idle(),
        "is_full_screen": is_full_screen,
        "status": status.text(),
        "notices": notices.map(|notice| &notice.text).collect::<Vec<_>>(),
        "update_milliseconds": patch_time.0.as_secs_f64() * 1e3,
        "scene": document.map(|document| document.scene.clone()).unwrap_or_default(),
        "widgets": places(&gui),
    });
    // Renamed into place, so that a reader never sees half of it.
    let partial = file.0.with_extension("partial");
    std::fs::write(&partial, report.to_string()).and_then(|()| std::fs::rename(&partial, &file.0)).ok();
}

fn lose_device(file: Res<ProbeFile>, device: Res<RenderDevice>, mut frame_requests: ResMut<FrameRequests>) {
    if std::fs::remove_file(file.0.with_extension("lose-device")).is_ok() {
        device.wgpu_device().destroy();
        // A real loss is announced at once, and this one only when the device is next polled.
        device.poll(wgpu::PollType::wait_indefinitely()).ok();
        frame_requests.run_frames(4);
    }
}
