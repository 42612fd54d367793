//! The terms on which a stage does its steps: for which scene, who is watching, and which shortcut is allowed.

use dualvol_core::progress::Progress;

use super::Stage;
use crate::scene::Scene;

/// A callback that sees the stage whenever it has something new to show.
pub(super) type Watcher<'a> = &'a mut dyn FnMut(&Stage);

/// What all the steps of one run have in common.
pub(super) struct Work<'a> {
    pub scene: &'a Scene,
    pub progress: &'a Progress,
    /// Whether optimized centres may be solved from the baseline. That is quicker than a whole solve, but the
    /// result's last digits then depend on earlier shapes.
    pub may_solve_from_baseline: bool,
    pub watcher: Option<Watcher<'a>>,
}

impl Work<'_> {
    /// Shows the stage to the watcher, if there is one.
    pub(super) fn show(&mut self, stage: &Stage) {
        if let Some(watcher) = &mut self.watcher {
            watcher(stage);
        }
    }
}
