//! What can be measured on a dual: its [`Properties`], such as symmetry and positive masses, and its [`eigenmodes`].

pub(crate) mod accuracy;
pub(crate) mod advice;
pub(crate) mod dirichlet;
pub(crate) mod eigen;
mod energy;
mod indefinite;
pub(crate) mod path;
mod properties;
pub(crate) mod weights;

pub use eigen::{EigenError, EigenProblem, Modes, eigenmodes};
pub use properties::{Properties, PropertiesError};
