//! The computation's side of a [`Progress`].

use super::{Cancelled, Progress};

/// The part of [`Progress`] that only dualvol's own crates use.
pub trait ProgressExt {
    /// Publishes the stage. Every report doubles as a cancellation point.
    fn report(&self, stage: &str, fraction: f32) -> Result<(), Cancelled>;

    /// A cancellation point that is cheap enough for an inner loop.
    fn check(&self) -> Result<(), Cancelled>;

    /// A handle for one part of many: it cancels and warns as this one does, and leaves the stage alone.
    fn muted(&self) -> Self;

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
