//! A monkey test: thousands of random clicks, keys, drags, openings and lesson steps, with
//! jobs ending in any order.
//!
//! The invariants are asserted after every frame, and at the end nothing may have leaked. A run depends only
//! on its seed, and `DUALVOL_MONKEY_SEEDS=100..200` tries other seeds.

mod actions;
mod dice;
mod driver;
mod leaks;

use std::ops::Range;

use self::driver::Monkey;

const ACTIONS_PER_SEED: usize = 1500;

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("DUALVOL_MONKEY_SEEDS") else { return 0..2 };
    let (start, end) = range.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn a_monkey_breaks_nothing() {
    for seed in seeds() {
        let home = tempfile::tempdir().unwrap();
        let mut monkey = Monkey::new(seed, home.path());
        println!("seed {seed}");
        for _ in 0..ACTIONS_PER_SEED {
            monkey.act();
        }

        println!("{} exact pictures checked, {} steps undone", monkey.exact_pictures, monkey.steps_undone);
        assert!(monkey.exact_pictures > 30 && monkey.steps_undone > 3, "the monkey got stuck");
        monkey.close_everything();
        monkey.assert_nothing_leaked();
    }
}
