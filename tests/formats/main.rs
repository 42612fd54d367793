//! Readers, writers, and the commands `info`, `check` and `export`.

mod abaqus;
mod check;
#[path = "../common/mod.rs"]
mod common;
mod damage;
mod encoders;
mod export;
mod imperfections;
mod refusals;
mod samples;
mod support;
mod variations;
