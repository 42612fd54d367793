//! Background tasks, and when the next frame runs.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::tasks::AsyncComputeTaskPool;
use bevy::window::RequestRedraw;
use bevy::winit::{EventLoopProxy, EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};

use super::Phase;
use crate::progress::Progress;
use crate::scene::SceneError;

/// How often timers and progress bars are looked at, while there are any.
const TICK: Duration = Duration::from_millis(150);
const NEVER: Duration = Duration::from_secs(1 << 24);
/// Bevy needs a few frames to load its own shaders.
const FIRST_FRAMES: u32 = 8;

pub(super) fn plugin(app: &mut App) {
    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    app.insert_resource(Pace { waker: Waker(proxy), frames: FIRST_FRAMES, is_ticking: false })
        .add_systems(Last, set_pace.in_set(Phase::Pace));
}

/// Makes a frame run, from any thread.
#[derive(Clone)]
pub(super) struct Waker(EventLoopProxy<WinitUserEvent>);

impl Waker {
    pub(super) fn wake(&self) {
        // It fails only once the window is gone.
        self.0.send_event(WinitUserEvent::WakeUp).ok();
    }
}

/// Systems say here, each frame, why the window must not go idle.
#[derive(Resource)]
pub(super) struct Pace {
    pub waker: Waker,
    frames: u32,
    is_ticking: bool,
}

impl Pace {
    pub(super) fn run_another_frame(&mut self) {
        self.frames = self.frames.max(1);
    }

    pub(super) fn keep_ticking(&mut self) {
        self.is_ticking = true;
    }

    pub(super) fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Progress) -> Result<T, SceneError> + Send + 'static,
    ) -> Job<T> {
        let job = Job { progress: Progress::default(), started: Instant::now(), result: Mailbox::default() };
        let (progress, result, waker) = (job.progress.clone(), job.result.clone(), self.waker.clone());
        let task =
            async move {
                // A bug in the numerics must not take the user's nudges down with it.
                let outcome = catch_unwind(AssertUnwindSafe(|| work(&progress)));
                result.put(outcome.unwrap_or_else(|cause| {
                    Err(SceneError(format!("internal error: {}", panic_text(&*cause))))
                }));
                waker.wake();
            };
        AsyncComputeTaskPool::get().spawn(task).detach();
        job
    }
}

pub(super) fn panic_text(cause: &(dyn Any + Send)) -> String {
    let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
    text.unwrap_or("unknown cause").to_owned()
}

/// Holds only the latest value, so that nothing piles up behind a slow reader.
pub(super) struct Mailbox<T>(Arc<Mutex<Option<T>>>);

impl<T> Mailbox<T> {
    pub(super) fn put(&self, value: T) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
    }

    pub(super) fn take(&self) -> Option<T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl<T> Default for Mailbox<T> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<T> Clone for Mailbox<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Work in the background. Dropping it cancels it.
pub(super) struct Job<T> {
    pub progress: Progress,
    pub started: Instant,
    result: Mailbox<Result<T, SceneError>>,
}

impl<T> Job<T> {
    /// The result, once.
    pub(super) fn poll(&self) -> Option<Result<T, SceneError>> {
        self.result.take()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

fn set_pace(
    mut pace: ResMut<Pace>,
    mut settings: ResMut<WinitSettings>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let mode =
        UpdateMode::reactive_low_power(if std::mem::take(&mut pace.is_ticking) { TICK } else { NEVER });
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
    if pace.frames > 0 {
        pace.frames -= 1;
        redraw.write(RequestRedraw);
    }
}
