//! The real binary: figures and lessons with no display, and the window under Xvfb.

mod animations;
mod desktop;
mod figures;
mod image;
mod lessons;
mod own_mesh;
mod print;
mod scenes;
mod window;
mod window_files;
