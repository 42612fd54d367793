//! What can be measured on a dual.

mod accuracy;
mod advice;
mod dirichlet;
mod eigen;
mod energy;
mod indefinite;
mod path;
mod properties;

pub(crate) use accuracy::{AccuracyError, poisson_error, poisson_errors};
pub(crate) use advice::{Candidate, advice};
pub(crate) use dirichlet::{DirichletError, solve_dirichlet};
pub use eigen::{EigenError, EigenProblem, Modes, eigenmodes};
pub(crate) use path::mass_along_path;
pub use properties::{Properties, PropertiesError};
