//! Everything that needs a display and a GPU. This file ties the window's events, title and frame rate to the
//! viewer.

mod canvas;
mod device;
mod dialogs;
mod input;
#[cfg(target_os = "macos")]
mod macos;
mod placement;
mod probe;
mod startup;

use std::time::{Duration, Instant};

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy::window::{FileDragAndDrop, PrimaryWindow, RequestRedraw, WindowCloseRequested, WindowMode};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};
use bevy_egui::{EguiContexts, EguiPostUpdateSet};

pub(super) use self::startup::{new_app, run};
use crate::document::Document;
use crate::files::navigation::{Destination, Navigate};
use crate::frame::{FrameRequests, FrameStart, Gui, NextFrame, Phase};
use crate::jobs::Waker;
use crate::states::WindowLayout;

/// How often a frame runs to look at timers and progress bars, while there are any.
const TICK: Duration = Duration::from_millis(150);
/// How long the window sleeps when only input can give it something to do. It is about half a year.
const UNTIL_INPUT: Duration = Duration::from_secs(1 << 24);

pub(super) fn plugin(app: &mut App) {
    let waker = event_loop_waker(app.world());
    app.insert_resource(waker)
        .add_plugins((
            device::plugin,
            canvas::plugin,
            dialogs::plugin,
            input::plugin,
            placement::plugin,
            probe::plugin,
        ))
        .add_systems(First, note_frame_start)
        .add_systems(PreUpdate, navigate_on_window_events.before(Phase::Navigate))
        .add_systems(Update, find_egui_context.before(Phase::Animate).run_if(not(resource_exists::<Gui>)))
        // These must run before `Last`, where Bevy acts on a changed window. It would forget a later change
        // at the next event.
        .add_systems(
            PostUpdate,
            (update_title, update_full_screen.run_if(state_changed::<WindowLayout>))
                .after(EguiPostUpdateSet::EndPass),
        )
        .add_systems(Last, schedule_next_frame.after(Phase::End));
    #[cfg(target_os = "macos")]
    app.add_plugins(macos::plugin);
}

fn event_loop_waker(world: &World) -> Waker {
    let proxy = (**world.resource::<EventLoopProxyWrapper>()).clone();
    Waker::new(move || {
        // Waking fails only once the window is gone.
        proxy.send_event(WinitUserEvent::WakeUp).ok();
    })
}

fn note_frame_start(mut now: ResMut<FrameStart>) {
    *now = FrameStart(Instant::now());
}

fn find_egui_context(mut commands: Commands, mut contexts: EguiContexts) {
    if let Ok(context) = contexts.ctx_mut() {
        commands.insert_resource(Gui(context.clone()));
    }
}

/// Opens a file that is dropped on the window, and starts to quit when the window's close button is pressed.
fn navigate_on_window_events(
    mut commands: Commands,
    mut drops: MessageReader<FileDragAndDrop>,
    mut close_requests: MessageReader<WindowCloseRequested>,
) {
    for event in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = event {
            commands.trigger(Navigate(Destination::File(path_buf.clone())));
        }
    }
    if close_requests.read().count() > 0 {
        commands.trigger(Navigate(Destination::Quit));
    }
}

/// The title names the open document. It has a star if any document, even a suspended one, has unsaved
/// nudges.
fn update_title(
    open: Single<&Document>,
    all_documents: Query<&Document, Allow<Disabled>>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    let unsaved_mark = if all_documents.iter().any(Document::has_unsaved_nudges) { " *" } else { "" };
    let title = format!("{}{unsaved_mark} - dualvol", open.name());
    if window.title != title {
        window.title = title;
    }
}

fn update_full_screen(
    layout: Res<State<WindowLayout>>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    window.mode = match layout.get() {
        WindowLayout::Presenting => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
        WindowLayout::Working => WindowMode::Windowed,
    };
}

/// Tells winit how long it may sleep, from what this frame's systems have asked for.
fn schedule_next_frame(
    mut frame_requests: ResMut<FrameRequests>,
    mut settings: ResMut<WinitSettings>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let next_frame = frame_requests.end_frame();
    let longest_sleep = if next_frame == NextFrame::OnInput { UNTIL_INPUT } else { TICK };
    let mode = UpdateMode::reactive_low_power(longest_sleep);
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
    if next_frame == NextFrame::Immediately {
        redraw.write(RequestRedraw);
    }
}
