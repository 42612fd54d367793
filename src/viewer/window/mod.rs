//! What needs a display and a graphics card.

mod canvas;
mod device;
mod dialogs;
mod input;
#[cfg(target_os = "macos")]
mod macos;
mod place;
mod probe;
mod startup;

use std::sync::Arc;
use std::time::Duration;

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy::window::{FileDragAndDrop, PrimaryWindow, RequestRedraw, WindowCloseRequested, WindowMode};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};
use bevy_egui::{EguiContexts, EguiPostUpdateSet};

pub(super) use startup::{app, run};

use super::document::Document;
use super::files::navigation::{Destination, Navigate};
use super::frame::{FrameRequests, FrameStart, Gui, NextFrame, Phase};
use super::jobs::Waker;
use super::states::WindowLayout;

/// How often timers and progress bars are looked at, while there are any.
const TICK: Duration = Duration::from_millis(150);
const NEVER: Duration = Duration::from_secs(1 << 24);

pub(super) fn plugin(app: &mut App) {
    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    // Waking fails only once the window is gone.
    app.insert_resource(Waker(Arc::new(move || _ = proxy.send_event(WinitUserEvent::WakeUp))))
        .add_plugins((
            device::plugin,
            canvas::plugin,
            dialogs::plugin,
            input::plugin,
            place::plugin,
            probe::plugin,
        ))
        .add_systems(First, |mut now: ResMut<FrameStart>| now.0 = std::time::Instant::now())
        .add_systems(PreUpdate, hear_window.before(Phase::Navigate))
        .add_systems(Update, find_gui.before(Phase::Animate).run_if(not(resource_exists::<Gui>)))
        // Bevy acts on a changed window in `Last`, and forgets a later change at the next event.
        .add_systems(
            PostUpdate,
            (show_title, fill_screen.run_if(state_changed::<WindowLayout>)).after(EguiPostUpdateSet::EndPass),
        )
        .add_systems(Last, set_pace.after(Phase::FrameRequests));
    #[cfg(target_os = "macos")]
    app.add_plugins(macos::plugin);
}

fn find_gui(mut commands: Commands, mut contexts: EguiContexts) {
    if let Ok(context) = contexts.ctx_mut() {
        commands.insert_resource(Gui(context.clone()));
    }
}

fn hear_window(
    mut commands: Commands,
    mut drops: MessageReader<FileDragAndDrop>,
    mut closes: MessageReader<WindowCloseRequested>,
) {
    for event in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = event {
            commands.trigger(Navigate(Destination::File(path_buf.clone())));
        }
    }
    if closes.read().count() > 0 {
        commands.trigger(Navigate(Destination::Quit));
    }
}

fn show_title(
    open: Single<&Document>,
    all: Query<&Document, Allow<Disabled>>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    let title = format!(
        "{}{} - dualvol",
        open.name(),
        if all.iter().any(Document::has_unsaved_nudges) { " *" } else { "" }
    );
    if window.title != title {
        window.title = title;
    }
}

fn fill_screen(stance: Res<State<WindowLayout>>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    window.mode = match **stance {
        WindowLayout::Presenting => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
        WindowLayout::Working => WindowMode::Windowed,
    };
}

fn set_pace(
    mut frame_requests: ResMut<FrameRequests>,
    mut settings: ResMut<WinitSettings>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let next = frame_requests.end_frame();
    let mode = UpdateMode::reactive_low_power(if next == NextFrame::OnInput { NEVER } else { TICK });
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
    if next == NextFrame::Immediately {
        redraw.write(RequestRedraw);
    }
}
