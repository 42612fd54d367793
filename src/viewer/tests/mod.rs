//! The whole app on a `World` with no window and no graphics card, driven through its panels.

mod fields;
mod invariants;
mod lessons;
mod monkey;
mod presenting;
mod questions;
mod rig;
mod safety;
