//! The monkey's random numbers.

use dualvol_core::internal::noise::signed_noise;

/// A repeatable sequence of random numbers. Each method takes exactly one number from it.
pub(super) struct Dice {
    seed: u64,
    draws: u64,
}

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed, draws: 0 }
    }

    /// A number from 0 up to, but not including, 1.
    pub(super) fn fraction(&mut self) -> f64 {
        self.draws += 1;
        (signed_noise(self.seed, self.draws) + 1.0) / 2.0
    }

    /// Returns true with this probability.
    pub(super) fn chance(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }

    /// An index into a list of `count` items, or 0 if there are none.
    pub(super) fn below(&mut self, count: usize) -> usize {
        (self.fraction() * count as f64) as usize
    }

    pub(super) fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
