//! What can be measured on a dual.

mod eigen;
mod energy;
mod indefinite;
mod plot;
mod properties;

pub use eigen::{EigenError, EigenProblem, Modes, eigenmodes};
pub(crate) use plot::{Plot, Series};
pub use properties::{Properties, PropertiesError};
