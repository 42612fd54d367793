//! The solver of the Newton systems. Its matrix is a sum of three-node elements, some far stiffer than the rest, and
//! its work is linear in their number.
//!
//! It runs conjugate gradients under the preconditioner `L⁻ᵀ (D⁻¹ + Q C⁻¹ Qᵀ) L⁻¹`. The incomplete factor `L D Lᵀ`
//! keeps every stiff coupling, and the coarse Laplacian `C` restores the smooth functions that dropping has
//! stiffened. "The Newton systems" in `docs/methods.md` derives it.
//!
//! 1. The caller cuts the elements into [`tile`]s, and [`layout`] builds a binary tree of [`front`]s over them.
//! 2. [`factorize`] goes up the tree as a multifrontal method does. Each front eliminates its own unknowns with the
//!    [`sparse`] or the [`dense`] kernel, under the rule of [`dropping`]. It stores its columns of the [`factor`], and
//!    hands a [`schur`] complement to its parent.
//! 3. [`system`] runs conjugate gradients. Each step is a few [`sweeps`] of the tree and one [`coarse`] solve.

mod coarse;
mod dense;
mod dropping;
mod elements;
mod error;
mod factor;
mod factorize;
mod front;
mod layout;
mod schur;
mod sparse;
mod sweeps;
mod system;
#[cfg(test)]
mod tests;
mod tile;

pub(crate) use coarse::{CoarseSolver, Link};
pub(crate) use elements::{Elements, HELD, Jump};
pub(crate) use error::Interrupted;
pub(crate) use layout::Unknown;
pub(crate) use system::{TiledSystem, Tolerance};
pub(crate) use tile::Tile;
