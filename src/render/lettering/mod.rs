//! Labels, colorbars, keys and annotations. Each is first a list of [`Graphic`]s, which then becomes pixels, an SVG
//! or the window's shapes.

mod bitmap;
mod captions;
pub(super) mod fonts;
mod graphic;
mod label_placement;
mod overlay;

pub use bitmap::Bitmap;
pub use captions::caption_graphics;
pub use graphic::{Graphic, Position, Text};
pub use overlay::overlay_graphics;
