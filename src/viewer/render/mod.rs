//! Draws a [`Drawing`](crate::scene::drawing::Drawing) on Bevy's render device, for the window and for
//! figures alike.
//!
//! Geometry goes into a buffer of samples that says what was drawn where. Outlines, occlusion and picking
//! all read that buffer. Every call is complete when it returns, shaders included, so no frame is partial.

mod buffers;
pub(crate) mod figure;
mod gif;
mod gpu;
pub(super) mod lettering;
pub(crate) mod movie;
mod picture;
mod pipelines;
mod renderer;
mod tiles;
mod uniform;

pub(super) use gpu::{Gpu, require_driver};
pub(super) use picture::{Pick, Picture};
pub(super) use renderer::{Quality, Renderer, Shot};
pub(super) use tiles::fits_one_tile;
