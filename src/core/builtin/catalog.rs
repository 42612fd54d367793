//! The names of the built-in meshes, and the parameter that each takes.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::families::{acute_tet, morph, sliver, wrench};
use super::stored::{self, SHELL_LEVELS, shell, unpack};
use crate::mesh::{MAX_GRID_CELLS, TetMesh, grid_with_progress};
use crate::progress::{Cancelled, Progress};

/// One built-in mesh, as a menu lists it.
pub struct CatalogEntry {
    /// The name, which opens the mesh without a parameter.
    pub name: &'static str,
    /// A line that describes the mesh.
    pub description: &'static str,
}

/// Every built-in mesh.
pub const CATALOG: &[CatalogEntry] = &[
    CatalogEntry {
        name: "heart",
        description: "A heart that is not Delaunay: some circumcentric masses are negative",
    },
    CatalogEntry { name: "knot", description: "A thick trefoil knot" },
    CatalogEntry { name: "ball", description: "A ball of well-shaped tets" },
    CatalogEntry { name: "torus", description: "A solid ring" },
    CatalogEntry { name: "grid", description: "The unit cube, six tets a cell; grid:N has N cells a side" },
    CatalogEntry { name: "tet", description: "One acute tet, nearly regular" },
    CatalogEntry { name: "morph", description: "One tet, from regular at morph:0 to obtuse at morph:1" },
    CatalogEntry {
        name: "sliver",
        description: "A coarse ball in which one tet flattens from sliver:0 to sliver:1",
    },
    CatalogEntry {
        name: "shell",
        description: "The solid between two spheres, from coarse at shell:1 to fine at shell:5",
    },
    CatalogEntry { name: "wrench", description: "A wrench whose design changes from wrench:0 to wrench:1" },
];

/// Why a name gave no mesh.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuiltinError {
    /// No built-in mesh has this name.
    #[error("there is no built-in mesh \"{name}\"; there are {}", all_names())]
    Unknown {
        /// The name, without its parameter.
        name: String,
    },
    /// The mesh does not take what follows the colon.
    #[error("\"{name}\" takes {expected} after its colon, not \"{given}\"")]
    BadParameter {
        /// The name, without its parameter.
        name: String,
        /// What the mesh takes, in words.
        expected: String,
        /// What followed the colon.
        given: String,
    },
    /// The caller cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

fn all_names() -> String {
    let names: Vec<&str> = CATALOG.iter().map(|entry| entry.name).collect();
    names.join(", ")
}

/// The built-in mesh of this name, given without the command line's prefix `builtin:`.
///
/// Some names take a parameter after a colon, as in `grid:8`.
///
/// | name | parameter | without it |
/// |---|---|---|
/// | `heart`, `knot`, `ball`, `torus`, `tet` | none | |
/// | `grid:N` | cells a side | 4 |
/// | `shell:LEVEL` | refinement, 1 to 5 | 2 |
/// | `morph:T`, `sliver:T` | 0 to 1 | 1 |
/// | `wrench:T` | 0 to 1 | 0 |
pub fn mesh(name: &str) -> Result<TetMesh, BuiltinError> {
    mesh_with_progress(name, &Progress::default())
}

/// As [`mesh`], for a caller that watches or may cancel, since a large grid takes seconds.
pub fn mesh_with_progress(name: &str, progress: &Progress) -> Result<TetMesh, BuiltinError> {
    let request = MeshRequest::parse(name);
    match request.name {
        "heart" => request.stored_mesh(stored::HEART),
        "knot" => request.stored_mesh(stored::KNOT),
        "ball" => request.stored_mesh(stored::BALL),
        "torus" => request.stored_mesh(stored::TORUS),
        "tet" => {
            request.check_no_parameter()?;
            Ok(acute_tet())
        }
        "grid" => {
            let cells = request.whole_number(MAX_GRID_CELLS, 4)?;
            // The size is in range, so the grid can fail only by being cancelled.
            grid_with_progress(cells, progress).map_err(|_| Cancelled.into())
        }
        "shell" => Ok(shell(request.whole_number(SHELL_LEVELS, 2)?)),
        "morph" => Ok(morph(request.fraction(1.0)?)),
        "sliver" => Ok(sliver(request.fraction(1.0)?)),
        "wrench" => Ok(wrench(request.fraction(0.0)?)),
        unknown => Err(BuiltinError::Unknown { name: unknown.to_owned() }),
    }
}

/// The `T` of the name `wrench:T`, which is 0 for a plain `wrench`, or `None` for any other name.
pub fn wrench_parameter(name: &str) -> Option<f64> {
    if name == "wrench" {
        return Some(0.0);
    }
    name.strip_prefix("wrench:")?.parse().ok()
}

/// A name such as `grid:8`, split at its first colon.
struct MeshRequest<'a> {
    name: &'a str,
    parameter: Option<&'a str>,
}

impl<'a> MeshRequest<'a> {
    fn parse(text: &'a str) -> Self {
        match text.split_once(':') {
            Some((name, parameter)) => Self { name, parameter: Some(parameter) },
            None => Self { name: text, parameter: None },
        }
    }

    /// Unpacks a stored mesh, which takes no parameter.
    fn stored_mesh(&self, packed: &[u8]) -> Result<TetMesh, BuiltinError> {
        self.check_no_parameter()?;
        Ok(unpack(packed))
    }

    fn check_no_parameter(&self) -> Result<(), BuiltinError> {
        match self.parameter {
            Some(_) => Err(self.bad_parameter("nothing")),
            None => Ok(()),
        }
    }

    /// The parameter as a whole number from 1 to `largest`.
    fn whole_number(&self, largest: usize, default: usize) -> Result<usize, BuiltinError> {
        self.parameter_within(1..=largest, default)
            .ok_or_else(|| self.bad_parameter(&format!("a whole number from 1 to {largest}")))
    }

    /// The parameter as a number from 0 to 1.
    fn fraction(&self, default: f64) -> Result<f64, BuiltinError> {
        self.parameter_within(0.0..=1.0, default).ok_or_else(|| self.bad_parameter("a number from 0 to 1"))
    }

    /// The parameter's value, or `default` if there is no parameter, or `None` if it is no number in the range.
    fn parameter_within<T: FromStr + PartialOrd>(&self, range: RangeInclusive<T>, default: T) -> Option<T> {
        let Some(parameter) = self.parameter else {
            return Some(default);
        };
        let value = parameter.parse().ok()?;
        range.contains(&value).then_some(value)
    }

    fn bad_parameter(&self, expected: &str) -> BuiltinError {
        BuiltinError::BadParameter {
            name: self.name.to_owned(),
            expected: expected.to_owned(),
            given: self.parameter.unwrap_or_default().to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_menu_entry_is_one_sound_piece_of_about_unit_size() {
        for CatalogEntry { name, .. } in CATALOG {
            let mesh = mesh(name).unwrap();
            let [low, high] = mesh.bounds();
            assert_eq!(mesh.findings(), [], "{name}");
            assert_eq!(mesh.topology().component_count(), 1, "{name}");
            assert!((0.9..=2.0).contains(&(high - low).max()), "{name}");
        }
    }

    #[test]
    fn families_keep_their_connectivity_and_invert_no_tet() {
        for family in [morph, sliver, wrench] {
            for step in 1..=50 {
                let mesh = family(f64::from(step) / 50.0);
                assert_eq!(mesh.tets(), family(0.0).tets());
                assert_eq!(mesh.findings(), []);
            }
        }
    }

    #[test]
    fn a_grid_stops_when_it_is_cancelled() {
        let progress = Progress::default();
        progress.cancel();
        assert_eq!(mesh_with_progress("grid:3", &progress).unwrap_err(), BuiltinError::Cancelled(Cancelled));
    }

    #[test]
    fn a_bad_name_is_refused_with_what_would_do() {
        let message = |name| mesh(name).unwrap_err().to_string();
        assert!(message("cube").contains("heart, knot"));
        assert!(message("heart:2").contains("takes nothing"));
        for name in ["grid:0", "grid:121", "grid:2.5", "grid:", "shell:6"] {
            assert!(message(name).contains("a whole number from 1 to"), "{name}");
        }
        for name in ["morph:-0.1", "wrench:nan", "sliver:2", "morph:0:1"] {
            assert!(message(name).contains("a number from 0 to 1"), "{name}");
        }
    }
}
