//! What can be measured on a dual.

mod energy;
mod plot;
mod properties;

pub(crate) use plot::{Plot, Series};
pub use properties::{Properties, PropertiesError};
