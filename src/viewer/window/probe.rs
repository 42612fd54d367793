//! Lets a test script watch the window. Input still comes from the real mouse and keyboard.
//!
//! If `DUALVOL_PROBE` names a file, each frame writes a JSON report there, of where the widgets are and what
//! is going on. A script cannot make a GPU fail, so a file of that name with the extension `lose-device`
//! makes the window destroy its device.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use bevy::diagnostic::FrameCount;
use bevy::ecs::system::{NonSendMarker, SystemParam};
use bevy::input::keyboard::KeyboardInput;
use bevy::input::mouse::{MouseButtonInput, MouseWheel};
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::winit::WINIT_WINDOWS;
use serde_json::{Value, json};

use crate::document::Document;
use crate::frame::{FrameRequests, Gui, Phase};
use crate::notices::Notice;
use crate::panels::widget_rects::widget_rects;
use crate::picture::Viewport;
use crate::work::geometry::PatchTime;
use crate::work::status::Status;

/// How many frames run after the device has been destroyed, so that Bevy notices the loss.
const FRAMES_TO_NOTICE_LOSS: u32 = 4;

pub(super) fn plugin(app: &mut App) {
    let Some(path) = env::var_os("DUALVOL_PROBE") else { return };
    let systems = (lose_device_on_request, write_report.run_if(resource_exists::<Gui>)).chain();
    app.insert_resource(ProbeFile { path: path.into() }).add_systems(Last, systems.in_set(Phase::End));
}

/// The file that `DUALVOL_PROBE` names.
#[derive(Resource)]
struct ProbeFile {
    path: PathBuf,
}

/// Counts the events of keys, mouse buttons and the wheel, so that a script can tell when its input has
/// arrived.
#[derive(SystemParam)]
struct InputCounter<'w, 's> {
    keys: MessageReader<'w, 's, KeyboardInput>,
    clicks: MessageReader<'w, 's, MouseButtonInput>,
    wheel: MessageReader<'w, 's, MouseWheel>,
    total: Local<'s, usize>,
}

impl InputCounter<'_, '_> {
    /// Reads the new events, and returns how many there have been since the start.
    fn update(&mut self) -> usize {
        *self.total += self.keys.read().count() + self.clicks.read().count() + self.wheel.read().count();
        *self.total
    }
}

/// The parts of the world that the report describes.
#[derive(SystemParam)]
struct ReportedState<'w, 's> {
    gui: Res<'w, Gui>,
    frame_count: Res<'w, FrameCount>,
    frame_requests: Res<'w, FrameRequests>,
    status: Res<'w, Status>,
    viewport: Res<'w, Viewport>,
    patch_time: Res<'w, PatchTime>,
    document: Option<Single<'w, 's, &'static Document>>,
    notices: Query<'w, 's, &'static Notice>,
}

impl ReportedState<'_, '_> {
    fn report(&self, input_count: usize, is_full_screen: bool) -> Value {
        let pointer = self.gui.pointer_latest_pos().map(|position| position * self.gui.pixels_per_point());
        let oldest_first = self.notices.iter().sort_by_key::<&Notice, _>(|notice| notice.number);
        let notice_texts: Vec<&String> = oldest_first.map(|notice| &notice.text).collect();
        let PatchTime(patch_time) = *self.patch_time;
        let scene = self.document.as_ref().map(|document| document.scene.clone()).unwrap_or_default();
        json!({
            "frame": self.frame_count.0,
            "inputs": input_count,
            "pointer": pointer.map(|pixel| [pixel.x, pixel.y]),
            "draws": self.viewport.draw_count,
            "idle": self.frame_requests.is_idle(),
            "is_full_screen": is_full_screen,
            "status": self.status.text(),
            "notices": notice_texts,
            "update_milliseconds": patch_time.as_secs_f64() * 1e3,
            "scene": scene,
            "widgets": widget_rects(&self.gui),
        })
    }
}

fn write_report(
    file: Res<ProbeFile>,
    state: ReportedState,
    mut input_counter: InputCounter,
    _main_thread: NonSendMarker,
) {
    let is_full_screen =
        WINIT_WINDOWS.with_borrow(|winit| winit.windows.values().any(|window| window.fullscreen().is_some()));
    let report = state.report(input_counter.update(), is_full_screen);
    replace_file(&file.path, &report.to_string()).ok();
}

/// Writes under another name and then renames, so that a reader never sees half of the text.
fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    let partial = path.with_extension("partial");
    fs::write(&partial, text)?;
    fs::rename(&partial, path)
}

fn lose_device_on_request(
    file: Res<ProbeFile>,
    device: Res<RenderDevice>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let was_requested = fs::remove_file(file.path.with_extension("lose-device")).is_ok();
    if was_requested {
        device.wgpu_device().destroy();
        // A real loss is announced at once, but this one only when the device is next polled.
        device.poll(wgpu::PollType::wait_indefinitely()).ok();
        frame_requests.run_frames(FRAMES_TO_NOTICE_LOSS);
    }
}
