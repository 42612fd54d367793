//! Everything between a saved scene and the GPU, with no window and no Bevy.
//!
//! A [`scene::Scene`] is what the user chose, a [`stage::Stage`] holds the numbers computed for it, and a
//! [`drawing::Drawing`] lays those out for the shaders.
//!
//! This crate serves `dualvol` alone, and may change in any release.
#![doc(hidden)]

pub mod drawing;
pub mod lessons;
pub mod plots;
pub mod quantities;
pub mod scene;
pub mod stage;
