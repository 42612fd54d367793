//! Draws a [`Drawing`](dualvol_pictures::drawing::Drawing) on Bevy's render device, for the window and for figures alike.
//!
//! Geometry goes into a buffer of samples that says what was drawn where. Outlines, occlusion and picking
//! all read that buffer. Every call is complete when it returns, shaders included, so no frame is partial.
//!
//! `renderer.rs` has the order of the passes, `uniform.rs` the settings that reach a shader, and `figure/` the way
//! from a scene to a file.
//!
//! This crate serves `dualvol` alone, and may change in any release.
#![doc(hidden)]

mod adapters;
mod attachments;
mod bindings;
mod buffers;
mod conditions;
pub mod embedded;
mod figure;
mod gif;
mod gpu;
pub mod lettering;
mod movie;
mod mp4;
mod page;
mod pass;
mod pick;
mod picture;
mod pipelines;
mod readback;
mod renderer;
mod request;
mod section_svg;
mod shader_sources;
mod tile_placement;
mod tiles;
mod uniform;
mod uniform_layout;
mod vector;

pub use adapters::find_working_device;
pub use buffers::GpuGeometry;
pub use figure::{FIGURE_EXTENSIONS, FigureRenderer};
pub use gpu::Gpu;
pub use movie::{MOVIE_EXTENSIONS, frame_path, is_single_file};
pub use pick::{PendingPick, Pick};
pub use picture::Picture;
pub use renderer::Renderer;
pub use request::{RenderQuality, RenderRequest};
pub use tiles::fits_one_tile;
pub use vector::save_plot;
