//! Tests of the whole app on a `World` with no window and no GPU, driven through its panels.

mod diagnostics;
mod explaining;
mod fields;
mod harness;
mod invariants;
mod lessons;
mod monkey;
mod presenting;
mod safety;
