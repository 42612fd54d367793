//! What can be measured on a dual.

mod dirichlet;
mod eigen;
mod energy;
pub(crate) mod experiments;
mod indefinite;
mod path;
mod plot;
mod properties;

pub(crate) use dirichlet::{DirichletError, solve_dirichlet};
pub use eigen::{EigenError, EigenProblem, Modes, eigenmodes};
pub(crate) use path::mass_along_path;
pub(crate) use plot::{Plot, Series};
pub use properties::{Properties, PropertiesError};
