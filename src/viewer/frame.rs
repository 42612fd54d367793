//! The order of the systems in a frame, the frame's time, and when the next frame runs.

use std::time::Instant;

use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;
use bevy_egui::{EguiPrimaryContextPass, egui};

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(FrameStart(Instant::now()))
        .init_resource::<FrameRequests>()
        .configure_sets(PreUpdate, (Phase::Collect, Phase::Navigate, Phase::DeriveStates).chain())
        .configure_sets(
            EguiPrimaryContextPass,
            (Phase::Panels, Phase::HandleInput, Phase::FollowVertex, Phase::Report).chain(),
        )
        .configure_sets(Last, (Phase::StartJobs, Phase::PlanRedraw, Phase::Paint, Phase::End).chain());

    // The viewer's systems are too short to gain from threads, and a solve may be holding every core.
    for label in [PreUpdate.intern(), Update.intern(), EguiPrimaryContextPass.intern(), Last.intern()] {
        app.edit_schedule(label, |schedule| {
            schedule.set_executor(SingleThreadedExecutor::new());
        });
    }
}

/// The system sets of a frame, in the order in which they run.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    // In `PreUpdate`:
    /// The results of jobs and picks are delivered.
    Collect,
    /// Documents open and close here, and nowhere else.
    Navigate,
    /// The states are derived from the entities.
    DeriveStates,

    // In `Update`:
    /// Camera flights and playing lessons move on.
    Animate,

    // In `EguiPrimaryContextPass`:
    /// The panels edit the scene, and ask for everything else by events and messages.
    Panels,
    /// Gestures and clicks take effect.
    HandleInput,
    /// The stage and the geometry follow a vertex that has moved.
    FollowVertex,
    /// The status bar and the overlays are painted last, so that they are true of the picture that this frame
    /// shows.
    Report,

    // In `Last`:
    /// New jobs are spawned.
    StartJobs,
    /// It is decided whether the picture must be drawn again, and at what quality.
    PlanRedraw,
    /// The GPU is told to draw the picture.
    Paint,
    /// The systems above have asked for the frames that they need. After this set the next frame is
    /// scheduled.
    End,
}

/// egui's context. In the real window this resource is missing until bevy_egui has made one.
#[derive(Resource, Deref)]
pub(crate) struct Gui(pub egui::Context);

/// When this frame began. Bevy's `Time` has the end of the last frame, which after a pause is long ago.
#[derive(Resource, Clone, Copy, Deref)]
pub(crate) struct FrameStart(pub Instant);

/// The reasons why the window must not sleep until the next input. Systems give them anew in every frame.
#[derive(Resource, Default)]
pub(crate) struct FrameRequests {
    /// How many more frames must run at once.
    immediate_frames: u32,
    is_waiting: bool,
    is_ticking: bool,
}

/// When the window runs its next frame. Input always makes one run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NextFrame {
    Immediately,
    /// After a short pause, to look at timers and progress bars.
    AfterATick,
    OnInput,
}

impl FrameRequests {
    /// Asks for at least this many more frames, with no pause between them.
    pub(crate) fn run_frames(&mut self, count: u32) {
        self.immediate_frames = self.immediate_frames.max(count);
    }

    /// Asks for a frame straight after this one.
    pub(crate) fn run_another_frame(&mut self) {
        self.run_frames(1);
    }

    /// Asks for a frame after a tick, because there is work to wait for. The viewer does not count as idle.
    pub(crate) fn keep_waiting(&mut self) {
        self.is_waiting = true;
    }

    /// Asks for a frame after a tick, because a timer is running. The viewer may still count as idle.
    pub(crate) fn keep_ticking(&mut self) {
        self.is_ticking = true;
    }

    /// Whether all work is done and drawn.
    pub(crate) fn is_idle(&self) -> bool {
        self.immediate_frames == 0 && !self.is_waiting
    }

    /// Returns when the next frame must run, and clears this frame's requests.
    pub(crate) fn end_frame(&mut self) -> NextFrame {
        let next_frame = if self.immediate_frames > 0 {
            NextFrame::Immediately
        } else if self.is_waiting || self.is_ticking {
            NextFrame::AfterATick
        } else {
            NextFrame::OnInput
        };
        *self = Self { immediate_frames: self.immediate_frames.saturating_sub(1), ..default() };
        next_frame
    }
}
