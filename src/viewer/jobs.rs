//! Work in the background, one entity a job. Despawning a job cancels it, and nothing is heard of it again.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::tasks::AsyncComputeTaskPool;
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::SceneError;

use super::frame::{FrameRequests, FrameStart, Phase};
use super::notices::{Notify, Severity};

/// Every kind of job can run at once, so that a long one keeps no other waiting.
pub(crate) const JOB_THREADS: usize = 8;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Waker>()
        .add_observer(cancel)
        .add_systems(PreUpdate, collect.in_set(Phase::Collect))
        .add_systems(Last, wait.in_set(Phase::Paint).run_if(any_with_component::<Job>));
}

/// Hands new jobs to the task pool. A test leaves it out, and runs them in an order of its own.
pub(super) fn launcher(app: &mut App) {
    app.add_systems(Last, launch.in_set(Phase::Compose));
}

#[derive(Component)]
pub(crate) struct Job {
    pub progress: Progress,
    started: Option<Instant>,
    task: Mailbox<Task>,
    news: Mailbox<Delivery>,
    ending: Mailbox<Delivery>,
}

/// Gives a job a progress bar and a Cancel button in the status bar.
#[derive(Component)]
pub(crate) struct ProgressBar {
    pub label: String,
    /// The bar shows the job that ranks highest.
    pub rank: u8,
}

/// A job has something to show before its end. Only the latest arrives.
#[derive(EntityEvent)]
pub(crate) struct Published<T: Send + Sync + 'static> {
    pub entity: Entity,
    pub value: T,
}

/// A job has ended, and is despawned once its observers have run. The user has been told of any error.
#[derive(EntityEvent)]
pub(crate) struct Finished<T: Send + Sync + 'static> {
    pub entity: Entity,
    /// `None` if it failed, or stopped because it was cancelled.
    pub value: Option<T>,
    pub is_cancelled: bool,
}

/// The user asks a job to stop.
#[derive(EntityEvent)]
pub(crate) struct Cancel {
    pub entity: Entity,
}

/// Makes a frame run, from any thread.
#[derive(Resource, Clone)]
pub(crate) struct Waker(pub Arc<dyn Fn() + Send + Sync>);

impl Default for Waker {
    fn default() -> Self {
        Self(Arc::new(|| {}))
    }
}

/// Does a job's work, and returns what makes its end known.
pub(crate) type Task = Box<dyn FnOnce(&Waker) -> Ending + Send>;
pub(crate) type Ending = Box<dyn FnOnce() + Send>;
type Delivery = Box<dyn FnOnce(&mut World, Entity) + Send>;

impl Job {
    pub(crate) fn new<T: Send + Sync + 'static>(
        work: impl FnOnce(&Progress) -> Result<T, SceneError> + Send + 'static,
    ) -> Self {
        Self::publishing(|progress, _| work(progress))
    }

    /// The work's second argument publishes what it has so far.
    pub(crate) fn publishing<T: Send + Sync + 'static>(
        work: impl FnOnce(&Progress, &dyn Fn(T)) -> Result<T, SceneError> + Send + 'static,
    ) -> Self {
        let job =
            Self { progress: default(), started: None, task: default(), news: default(), ending: default() };
        let (progress, news, ending) = (job.progress.clone(), job.news.clone(), job.ending.clone());
        job.task.put(Box::new(move |waker| {
            let publish = |value: T| {
                news.put(Box::new(|world, entity| world.trigger(Published { entity, value })));
                (waker.0)();
            };
            // A bug in the numerics must not take the user's nudges down with it.
            let result = catch_unwind(AssertUnwindSafe(|| work(&progress, &publish)))
                .unwrap_or_else(|cause| Err(SceneError(format!("internal error: {}", panic_text(&*cause)))));
            Box::new(move || {
                ending.put(Box::new(move |world, entity| finish(world, entity, &progress, result)))
            })
        }));
        job
    }

    pub(crate) fn age(&self, now: &FrameStart) -> Duration {
        self.started.map_or(Duration::ZERO, |started| now.duration_since(started))
    }

    /// Its work, the first time.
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

/// Runs long work that nobody waits for on threads of its own. On rayon's usual ones, every short solve would
/// queue behind it.
pub(crate) fn aside<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads().div_ceil(2)).build() {
        Ok(threads) => threads.install(work),
        Err(_) => work(),
    }
}

pub(crate) fn panic_text(cause: &(dyn Any + Send)) -> String {
    let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
    text.unwrap_or("unknown cause").to_owned()
}

/// Holds only the latest value, so that nothing piles up behind a slow reader.
struct Mailbox<T>(Arc<Mutex<Option<T>>>);

impl<T> Mailbox<T> {
    fn put(&self, value: T) {
        // The one that it replaces may be large, and is dropped outside the lock.
        let _unread = self.0.lock().unwrap_or_else(PoisonError::into_inner).replace(value);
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

fn launch(mut jobs: Query<&mut Job>, now: Res<FrameStart>, waker: Res<Waker>) {
    for task in jobs.iter_mut().filter_map(|mut job| job.start(&now)) {
        let waker = waker.clone();
        let run = async move {
            task(&waker)();
            (waker.0)();
        };
        AsyncComputeTaskPool::get().spawn(run).detach();
    }
}

fn collect(world: &mut World, jobs: &mut QueryState<Entity, With<Job>>) {
    for entity in jobs.iter(world).collect::<Vec<_>>() {
        let Some(job) = world.get::<Job>(entity) else { continue };
        // The end is looked for first: all that a job publishes comes before it.
        let ending = job.ending.take();
        for delivery in job.news.take().into_iter().chain(ending) {
            if world.get_entity(entity).is_ok() {
                delivery(world, entity);
                world.flush();
            }
        }
    }
}

fn finish<T: Send + Sync + 'static>(
    world: &mut World,
    entity: Entity,
    progress: &Progress,
    result: Result<T, SceneError>,
) {
    let is_cancelled = progress.is_cancelled();
    let error =
        result.as_ref().err().filter(|_| !is_cancelled).map(|error| Notify(Severity::Error, error.0.clone()));
    for notice in
        progress.take_warnings().into_iter().map(|warning| Notify(Severity::Warning, warning)).chain(error)
    {
        world.trigger(notice);
        world.flush();
    }
    world.trigger(Finished { entity, value: result.ok(), is_cancelled });
    world.flush();
    world.try_despawn(entity).ok();
}

fn cancel(event: On<Cancel>, jobs: Query<&Job>) {
    jobs.get(event.entity).into_iter().for_each(|job| job.progress.cancel());
}

fn wait(mut frame_requests: ResMut<FrameRequests>) {
    frame_requests.keep_waiting();
}
