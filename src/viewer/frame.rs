//! The order of a frame, its time, and when the next one runs.

use std::time::Instant;

use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;
use bevy_egui::{EguiPrimaryContextPass, egui};

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(FrameStart(Instant::now()))
        .init_resource::<FrameRequests>()
        .configure_sets(PreUpdate, (Phase::Collect, Phase::Navigate, Phase::Derive).chain())
        .configure_sets(
            EguiPrimaryContextPass,
            (Phase::Panels, Phase::Handle, Phase::Follow, Phase::Report).chain(),
        )
        .configure_sets(Last, (Phase::Start, Phase::Compose, Phase::Paint, Phase::FrameRequests).chain());
    // These systems are too short to gain from threads, and a solve may be holding every core.
    for label in [PreUpdate.intern(), Update.intern(), EguiPrimaryContextPass.intern(), Last.intern()] {
        app.edit_schedule(label, |schedule| {
            schedule.set_executor(SingleThreadedExecutor::new());
        });
    }
}

/// In the order in which they run.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    /// `PreUpdate`: jobs and picks deliver.
    Collect,
    /// Documents open and close here, and nowhere else.
    Navigate,
    /// States follow the entities.
    Derive,
    /// `Update`: flights and lessons move on.
    Animate,
    /// `EguiPrimaryContextPass`: the panels edit the scene, and ask for everything else.
    Panels,
    /// Gestures and clicks take effect.
    Handle,
    /// The stage and the geometry follow a moved vertex.
    Follow,
    /// The status is written last, so that it is true of the picture that this frame will show.
    Report,
    /// `Last`: new jobs.
    Start,
    /// Whether the picture must be drawn again, and how.
    Compose,
    Paint,
    FrameRequests,
}

/// egui's context, once there is one.
#[derive(Resource, Deref)]
pub(crate) struct Gui(pub egui::Context);

/// When this frame began. Bevy's `Time` has the end of the last one, which after a pause is long ago.
#[derive(Resource, Clone, Copy, Deref)]
pub(crate) struct FrameStart(pub Instant);

/// Systems say here, each frame, why the window must not sleep.
#[derive(Resource, Default)]
pub(crate) struct FrameRequests {
    frames: u32,
    is_waiting: bool,
    is_ticking: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NextFrame {
    Immediately,
    AfterATick,
    OnInput,
}

impl FrameRequests {
    pub(crate) fn run_frames(&mut self, frames: u32) {
        self.frames = self.frames.max(frames);
    }

    pub(crate) fn run_another_frame(&mut self) {
        self.run_frames(1);
    }

    /// There is work to wait for.
    pub(crate) fn keep_waiting(&mut self) {
        self.is_waiting = true;
    }

    /// A timer is running that nobody waits for.
    pub(crate) fn keep_ticking(&mut self) {
        self.is_ticking = true;
    }

    /// Whether all work is done and drawn.
    pub(crate) fn is_idle(&self) -> bool {
        self.frames == 0 && !self.is_waiting
    }

    pub(crate) fn end_frame(&mut self) -> NextFrame {
        let next = match self {
            Self { frames: 1.., .. } => NextFrame::Immediately,
            Self { is_waiting: true, .. } | Self { is_ticking: true, .. } => NextFrame::AfterATick,
            _ => NextFrame::OnInput,
        };
        *self = Self { frames: self.frames.saturating_sub(1), ..default() };
        next
    }
}
