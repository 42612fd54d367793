//! Progress and cancellation for long computations.

pub(crate) mod ext;

use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A handle that a computation shares with whoever watches it.
///
/// Clones see the same state. So pass one to the computation, and use a clone on another thread to read its
/// [`stage`](Self::stage) or to [`cancel`](Self::cancel) it. If nobody watches, pass `&Progress::default()`.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    shared: Arc<Shared>,
    /// Whether reports through this handle leave the stage and the fraction as they are.
    is_muted: bool,
}

/// What all clones of a [`Progress`] share. The flag is outside the mutex, so that inner loops can check it.
#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    state: Mutex<State>,
}

/// What a computation has reported so far.
#[derive(Debug, Default)]
struct State {
    stage: String,
    fraction: f32,
    warnings: Vec<String>,
}

/// The computation stopped because [`Progress::cancel`] was called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

impl Progress {
    /// Asks the computation to stop at its next check.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Ordering::Relaxed)
    }

    /// What the computation is doing, and roughly how much of it is done, from 0 to 1.
    pub fn stage(&self) -> (String, f32) {
        let state = self.state();
        (state.stage.clone(), state.fraction)
    }

    /// Removes and returns the computation's messages for its user, such as that it fell back on another solver.
    pub fn take_warnings(&self) -> Vec<String> {
        mem::take(&mut self.state().warnings)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.shared.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
