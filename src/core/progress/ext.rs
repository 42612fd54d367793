//! The side of a [`Progress`] that a computation uses: reporting, warning, and checking for cancellation.

use super::{Cancelled, Progress};

/// The methods of [`Progress`] that only dualvol's own crates use.
pub trait ProgressExt {
    /// Publishes what the computation is doing and how much of it is done. Fails if it has been cancelled.
    fn report(&self, stage: &str, fraction: f32) -> Result<(), Cancelled>;

    /// Fails if the computation has been cancelled. This is cheap enough for an inner loop.
    fn check(&self) -> Result<(), Cancelled>;

    /// A handle whose reports publish nothing, for one of several parts of a computation. It shares this one's
    /// cancellation and warnings.
    fn muted(&self) -> Self;

    /// Leaves a message for the user, which [`Progress::take_warnings`] collects.
    fn warn(&self, warning: impl Into<String>);
}

impl ProgressExt for Progress {
    fn report(&self, stage: &str, fraction: f32) -> Result<(), Cancelled> {
        if !self.is_muted {
            let mut state = self.state();
            stage.clone_into(&mut state.stage);
            state.fraction = fraction.clamp(0.0, 1.0);
        }
        self.check()
    }

    #[inline]
    fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    fn muted(&self) -> Self {
        Self { shared: self.shared.clone(), is_muted: true }
    }

    fn warn(&self, warning: impl Into<String>) {
        self.state().warnings.push(warning.into());
    }
}
