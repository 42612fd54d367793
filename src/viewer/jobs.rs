//! Work in the background, with one entity for each job.
//!
//! A job goes through these steps:
//!
//! 1. A system spawns a [`Job`], and at the end of the frame its [`Task`] is handed to a thread.
//! 2. The thread leaves any interim values, and then the result, in the job's mailboxes, and wakes the
//!    window.
//! 3. The next frame empties the mailboxes, triggers [`Published`] and [`Finished`], and despawns the job.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::tasks::AsyncComputeTaskPool;
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::SceneError;

use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::notices::{Notify, Severity};

/// There are enough threads for every kind of job to run at once, so that a long job keeps no other waiting.
pub(crate) const JOB_THREADS: usize = 8;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Waker>()
        .add_observer(cancel_job)
        .add_systems(PreUpdate, collect_results.in_set(Phase::Collect))
        .add_systems(Last, wait_for_jobs.in_set(Phase::Paint).run_if(any_with_component::<Job>));
}

/// Hands new jobs to the task pool. A test leaves this plugin out, and runs them in an order of its own.
pub(super) fn launcher_plugin(app: &mut App) {
    app.add_systems(Last, launch_jobs.in_set(Phase::PlanRedraw));
}

/// Work that runs on another thread. It usually sits on a child of the entity that wants the result.
///
/// Adding it starts the work at the end of the frame. Despawning it cancels the work, and no event follows.
#[derive(Component)]
pub(crate) struct Job {
    pub progress: Progress,
    started: Option<Instant>,
    /// Holds the work until the job is started.
    task: Mailbox<Task>,
    /// Holds the trigger of the latest [`Published`] event.
    interim: Mailbox<Delivery>,
    /// Holds the trigger of the [`Finished`] event.
    outcome: Mailbox<Delivery>,
}

/// Sits beside a [`Job`], and gives it a progress bar and a Cancel button in the status bar.
#[derive(Component)]
pub(crate) struct ProgressBar {
    pub label: String,
    /// There is room for one bar, so the status bar shows the job of the highest rank.
    pub rank: u8,
}

impl ProgressBar {
    pub(crate) const SOLVING_RANK: u8 = 0;
    pub(crate) const SAVING_RANK: u8 = 1;
    pub(crate) const LOADING_RANK: u8 = 2;
}

/// A job has an interim value to show. If it publishes several between two frames, only the latest arrives.
#[derive(EntityEvent)]
pub(crate) struct Published<T: Send + Sync + 'static> {
    /// The job.
    pub entity: Entity,
    pub value: T,
}

/// A job has ended, and is despawned once the observers have run. The user has already been told of any
/// error.
#[derive(EntityEvent)]
pub(crate) struct Finished<T: Send + Sync + 'static> {
    /// The job.
    pub entity: Entity,
    /// The result, or `None` if the job failed or stopped because it was cancelled.
    pub value: Option<T>,
    pub is_cancelled: bool,
}

/// The user asks a job to stop.
#[derive(EntityEvent)]
pub(crate) struct CancelJob {
    /// The job.
    pub entity: Entity,
}

/// Makes the window run a frame, from any thread. The default does nothing, which suits a viewer with no
/// window.
#[derive(Resource, Clone)]
pub(crate) struct Waker(Arc<dyn Fn() + Send + Sync>);

impl Waker {
    pub(crate) fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }

    pub(crate) fn wake(&self) {
        (self.0)();
    }
}

impl Default for Waker {
    fn default() -> Self {
        Self::new(|| {})
    }
}

/// Does a job's work. The job does not hear of the result until the returned [`HandOverResult`] is called.
pub(crate) type Task = Box<dyn FnOnce(&Waker) -> HandOverResult + Send>;

/// Hands the result of a [`Task`] to its job. It is a step of its own so that a test can delay it.
pub(crate) type HandOverResult = Box<dyn FnOnce() + Send>;

/// Triggers an event for the job with this entity. It hides the event's type, which differs from job to job.
type Delivery = Box<dyn FnOnce(&mut World, Entity) + Send>;

impl Job {
    /// A job whose result arrives as a [`Finished<T>`].
    pub(crate) fn new<T: Send + Sync + 'static>(
        work: impl FnOnce(&Progress) -> Result<T, SceneError> + Send + 'static,
    ) -> Self {
        Self::publishing(|progress, _| work(progress))
    }

    /// A job with interim values. `work` passes each to its second argument, and it arrives as a
    /// [`Published<T>`].
    pub(crate) fn publishing<T: Send + Sync + 'static>(
        work: impl FnOnce(&Progress, &dyn Fn(T)) -> Result<T, SceneError> + Send + 'static,
    ) -> Self {
        let job = Self {
            progress: default(),
            started: None,
            task: default(),
            interim: default(),
            outcome: default(),
        };
        let progress = job.progress.clone();
        let interim = job.interim.clone();
        let outcome = job.outcome.clone();

        job.task.put(Box::new(move |waker| {
            let publish = |value: T| {
                interim.put(Box::new(|world, entity| world.trigger(Published { entity, value })));
                waker.wake();
            };
            let result = catch_panic(|| work(&progress, &publish));
            let delivery: Delivery =
                Box::new(move |world, entity| finish_job(world, entity, &progress, result));
            Box::new(move || outcome.put(delivery))
        }));
        job
    }

    /// How long the job has been running.
    pub(crate) fn age(&self, now: &FrameStart) -> Duration {
        self.started.map_or(Duration::ZERO, |started| now.duration_since(started))
    }

    /// Marks the job as started, and returns the task for the caller to run. Later calls return `None`.
    pub(crate) fn start(&mut self, now: &FrameStart) -> Option<Task> {
        self.started.get_or_insert(now.0);
        self.task.take()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// Runs long work that the user is not waiting for on a small thread pool of its own. On rayon's global pool,
/// every short solve would queue behind it.
pub(crate) fn on_separate_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread_count = rayon::current_num_threads().div_ceil(2);
    match rayon::ThreadPoolBuilder::new().num_threads(thread_count).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

/// Turns a panic into an error, because a bug in the numerics must not take the user's nudges down with it.
fn catch_panic<T>(work: impl FnOnce() -> Result<T, SceneError>) -> Result<T, SceneError> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => result,
        Err(payload) => Err(SceneError(format!("internal error: {}", panic_message(&*payload)))),
    }
}

/// The message of a panic that has been caught.
pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> String {
    if let Some(message) = payload.downcast_ref::<String>() {
        message.clone()
    } else if let Some(&message) = payload.downcast_ref::<&str>() {
        message.to_owned()
    } else {
        "unknown cause".to_owned()
    }
}

/// Passes values between threads. It holds only the latest, so that nothing piles up behind a slow reader.
/// Clones refer to the same mailbox.
struct Mailbox<T>(Arc<Mutex<Option<T>>>);

impl<T> Mailbox<T> {
    fn put(&self, value: T) {
        // The value that is replaced may be large, so it is kept until the lock has been released.
        let unread = self.0.lock().unwrap_or_else(PoisonError::into_inner).replace(value);
        drop(unread);
    }

    fn take(&self) -> Option<T> {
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

fn launch_jobs(mut jobs: Query<&mut Job>, now: Res<FrameStart>, waker: Res<Waker>) {
    for mut job in &mut jobs {
        let Some(task) = job.start(&now) else { continue };
        let waker = waker.clone();
        let run = async move {
            let hand_over_result = task(&waker);
            hand_over_result();
            waker.wake();
        };
        AsyncComputeTaskPool::get().spawn(run).detach();
    }
}

/// Triggers the events that are waiting in the jobs' mailboxes.
fn collect_results(world: &mut World, jobs: &mut QueryState<Entity, With<Job>>) {
    let entities: Vec<Entity> = jobs.iter(world).collect();
    for entity in entities {
        let Some(job) = world.get::<Job>(entity) else { continue };
        // The outcome is taken first. If it is there, so is everything that the job published before it.
        let outcome = job.outcome.take();
        let interim = job.interim.take();

        for delivery in [interim, outcome].into_iter().flatten() {
            // An observer of the interim value may have despawned the job.
            if world.get_entity(entity).is_ok() {
                delivery(world, entity);
                world.flush();
            }
        }
    }
}

/// Tells the user of a job's warnings and error, triggers [`Finished`], and despawns the job.
fn finish_job<T: Send + Sync + 'static>(
    world: &mut World,
    entity: Entity,
    progress: &Progress,
    result: Result<T, SceneError>,
) {
    let is_cancelled = progress.is_cancelled();
    for warning in progress.take_warnings() {
        world.trigger(Notify(Severity::Warning, warning));
        world.flush();
    }
    if !is_cancelled && let Err(SceneError(message)) = &result {
        world.trigger(Notify(Severity::Error, message.clone()));
        world.flush();
    }

    world.trigger(Finished { entity, value: result.ok(), is_cancelled });
    world.flush();
    world.try_despawn(entity).ok();
}

fn cancel_job(event: On<CancelJob>, jobs: Query<&Job>) {
    if let Ok(job) = jobs.get(event.entity) {
        job.progress.cancel();
    }
}

fn wait_for_jobs(mut frame_requests: ResMut<FrameRequests>) {
    frame_requests.keep_waiting();
}
