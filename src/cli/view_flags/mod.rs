//! The `VIEW` flags, which override what a scene says.

mod apply;
mod flags;
mod requests;
pub(super) mod settings;
pub(super) mod values;

pub(super) use flags::ViewFlags;
