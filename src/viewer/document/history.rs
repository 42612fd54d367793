//! Undo and redo of the nudges.

use bevy::prelude::*;
use dualvol_pictures::scene::nudges::Nudges;

const MOST_STEPS: usize = 1000;

#[derive(Component)]
pub(crate) struct History {
    /// The nudges after the last finished gesture.
    settled: Nudges,
    past: Vec<Nudges>,
    future: Vec<Nudges>,
}

impl History {
    pub(crate) fn new(first: Nudges) -> Self {
        Self { settled: first, past: Vec::new(), future: Vec::new() }
    }

    /// Ends a gesture: whatever it changed becomes one step.
    pub(crate) fn settle(&mut self, nudges: &Nudges) {
        if *nudges != self.settled {
            self.past.push(std::mem::replace(&mut self.settled, nudges.clone()));
            // The oldest steps merge, so that undoing everything still reaches the start.
            if self.past.len() > MOST_STEPS {
                self.past.remove(1);
            }
            self.future.clear();
        }
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(crate) fn undo(&mut self, nudges: &mut Nudges) {
        self.settle(nudges);
        if let Some(earlier) = self.past.pop() {
            self.future.push(std::mem::replace(&mut self.settled, earlier.clone()));
            *nudges = earlier;
        }
    }

    pub(crate) fn redo(&mut self, nudges: &mut Nudges) {
        self.settle(nudges);
        if let Some(later) = self.future.pop() {
            self.past.push(std::mem::replace(&mut self.settled, later.clone()));
            *nudges = later;
        }
    }

    /// Makes a change that is no step of its own in every step, and drops those that then change nothing.
    pub(super) fn rewrite(&mut self, change: impl Fn(&mut Nudges)) {
        change(&mut self.settled);
        for steps in [&mut self.past, &mut self.future] {
            steps.iter_mut().for_each(&change);
            steps.dedup();
            steps.pop_if(|nearest| *nearest == self.settled);
        }
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::Point;

    use super::*;

    fn drag(history: &mut History, nudges: &mut Nudges, end: f64) {
        [0.5, 1.0].into_iter().for_each(|share| nudges.set_offset(3, Point::x() * share * end));
        history.settle(nudges);
    }

    #[test]
    fn a_gesture_is_one_step_and_a_new_one_ends_the_redo() {
        let (mut history, mut nudges) = (History::new(default()), Nudges::default());
        drag(&mut history, &mut nudges, 1.0);
        drag(&mut history, &mut nudges, 2.0);
        history.undo(&mut nudges);
        assert_eq!(nudges.offset(3), Point::x());
        history.redo(&mut nudges);
        assert_eq!(nudges.offset(3), Point::x() * 2.0);
        (0..3).for_each(|_| history.undo(&mut nudges));
        assert!(nudges == default() && history.can_redo());
        drag(&mut history, &mut nudges, 3.0);
        assert!(!history.can_redo());
    }

    #[test]
    fn the_start_outlasts_any_number_of_steps() {
        let (mut history, mut nudges) = (History::new(default()), Nudges::default());
        (1..1500).for_each(|step| drag(&mut history, &mut nudges, step.into()));
        (0..MOST_STEPS).for_each(|_| history.undo(&mut nudges));
        assert!(nudges == default() && !history.can_undo());
    }
}
