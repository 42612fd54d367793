//! What is shown, as plain data, and the geometry to draw.

pub(crate) mod palette;
