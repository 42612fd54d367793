//! Draws a [`Drawing`](crate::drawing::Drawing) on Bevy's render device, for the window and for figures alike.
//!
//! Geometry goes into a buffer of samples that says what was drawn where. Outlines, occlusion and picking
//! all read that buffer. Every call is complete when it returns, shaders included, so no frame is partial.

mod adapters;
mod buffers;
mod figure;
mod gif;
mod gpu;
pub(crate) mod lettering;
mod movie;
mod mp4;
mod page;
mod picture;
mod pipelines;
mod renderer;
mod tiles;
mod uniform;
mod vector;

pub(crate) use adapters::connect;
pub(crate) use buffers::Geometry;
pub(crate) use figure::{FIGURE_EXTENSIONS, Studio};
pub(crate) use gpu::Gpu;
pub(crate) use movie::{MOVIE_EXTENSIONS, frame_path, is_one_file};
pub(crate) use picture::{PendingPick, Pick, Picture};
pub(crate) use renderer::{Quality, Renderer, Shot};
pub(crate) use tiles::fits_one_tile;
pub(crate) use vector::save_plot;
