//! Undo and redo of the nudges.

use std::mem;

use bevy::prelude::*;
use dualvol_pictures::scene::nudges::Nudges;

const MAX_UNDO_STEPS: usize = 1000;

/// The undo history of a document's nudges. Every document is spawned with one.
#[derive(Component)]
pub(crate) struct History {
    /// The nudges after the last finished gesture.
    committed: Nudges,
    /// The states that undo returns to. The nearest is the last.
    past: Vec<Nudges>,
    /// The states that redo returns to. The nearest is the last.
    future: Vec<Nudges>,
}

impl History {
    pub(crate) fn new(initial: Nudges) -> Self {
        Self { committed: initial, past: Vec::new(), future: Vec::new() }
    }

    /// Ends a gesture: whatever it changed becomes one step of undo.
    pub(crate) fn commit(&mut self, nudges: &Nudges) {
        if *nudges == self.committed {
            return;
        }
        let previous = mem::replace(&mut self.committed, nudges.clone());
        self.past.push(previous);
        // The two oldest steps merge, so that undoing everything still reaches the start.
        if self.past.len() > MAX_UNDO_STEPS {
            self.past.remove(1);
        }
        self.future.clear();
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(crate) fn undo(&mut self, nudges: &mut Nudges) {
        self.commit(nudges);
        if let Some(earlier) = self.past.pop() {
            let undone = mem::replace(&mut self.committed, earlier.clone());
            self.future.push(undone);
            *nudges = earlier;
        }
    }

    pub(crate) fn redo(&mut self, nudges: &mut Nudges) {
        self.commit(nudges);
        if let Some(later) = self.future.pop() {
            let previous = mem::replace(&mut self.committed, later.clone());
            self.past.push(previous);
            *nudges = later;
        }
    }

    /// Applies a change to every state in the history, so that the change itself cannot be undone. Steps that
    /// then change nothing are dropped.
    pub(super) fn rewrite(&mut self, change: impl Fn(&mut Nudges)) {
        change(&mut self.committed);
        for states in [&mut self.past, &mut self.future] {
            for state in states.iter_mut() {
                change(state);
            }
            states.dedup();
            states.pop_if(|nearest| *nearest == self.committed);
        }
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::Point;

    use super::*;

    const VERTEX: usize = 3;

    /// Moves a vertex along x in two frames, and then ends the gesture.
    fn drag(history: &mut History, nudges: &mut Nudges, end: f64) {
        for fraction in [0.5, 1.0] {
            nudges.set_offset(VERTEX, Point::x() * fraction * end);
        }
        history.commit(nudges);
    }

    #[test]
    fn a_gesture_is_one_step_and_a_new_one_ends_the_redo() {
        let mut history = History::new(Nudges::default());
        let mut nudges = Nudges::default();
        drag(&mut history, &mut nudges, 1.0);
        drag(&mut history, &mut nudges, 2.0);

        history.undo(&mut nudges);
        assert_eq!(nudges.offset(VERTEX), Point::x());
        history.redo(&mut nudges);
        assert_eq!(nudges.offset(VERTEX), Point::x() * 2.0);

        for _ in 0..3 {
            history.undo(&mut nudges);
        }
        assert_eq!(nudges, Nudges::default());
        assert!(history.can_redo());

        drag(&mut history, &mut nudges, 3.0);
        assert!(!history.can_redo());
    }

    #[test]
    fn the_start_outlasts_any_number_of_steps() {
        let mut history = History::new(Nudges::default());
        let mut nudges = Nudges::default();
        for step in 1..1500 {
            drag(&mut history, &mut nudges, step.into());
        }
        for _ in 0..MAX_UNDO_STEPS {
            history.undo(&mut nudges);
        }
        assert_eq!(nudges, Nudges::default());
        assert!(!history.can_undo());
    }
}
