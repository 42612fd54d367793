//! Tests of the numerics, through the public API and the binary.

mod accuracy_command;
mod cells;
mod eigen_checks;
mod eigs_command;
mod intrinsic;
mod properties;
mod spectrum;
mod support;
mod table;
mod validation;
mod weights;
