//! Tests of the real binary: figures and lessons with no display, and the window under Xvfb.
//!
//! The modules `commands`, `desktop` and `image` hold helpers, and the others hold the tests.

mod animations;
mod commands;
mod desktop;
mod explaining;
mod figures;
mod image;
mod lessons;
mod own_mesh;
mod print;
mod scene_versions;
mod scenes;
mod sections;
mod window;
mod window_files;
