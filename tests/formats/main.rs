//! Tests of the readers, the writers, and the commands `info`, `check` and `export`.

mod abaqus;
mod allocations;
mod cases;
mod check;
mod damage;
mod encoders;
mod export;
mod gmsh;
mod imperfections;
mod labels;
mod medit;
mod old_scenes;
mod packed;
mod refusals;
mod samples;
mod simulators;
mod support;
mod variations;
mod vtk;
