//! The names of the built-in meshes, and the parameter that each takes.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::families::{self, morph, sliver, wrench};
use super::stored::{self, SHELL_LEVELS, shell};
use crate::mesh::{MAX_GRID_CELLS, TetMesh, grid_with};
use crate::progress::{Cancelled, Progress};

/// Each name, which opens as it stands, and a line about it.
pub const MENU: &[(&str, &str)] = &[
    ("heart", "A heart that is not Delaunay: some circumcentric masses are negative"),
    ("knot", "A thick trefoil knot"),
    ("ball", "A ball of well-shaped tets"),
    ("torus", "A solid ring"),
    ("grid", "The unit cube, six tets a cell; grid:N has N cells a side"),
    ("tet", "One acute tet, nearly regular"),
    ("morph", "One tet, from regular at morph:0 to obtuse at morph:1"),
    ("sliver", "A coarse ball in which one tet flattens from sliver:0 to sliver:1"),
    ("shell", "The solid between two spheres, from coarse at shell:1 to fine at shell:5"),
    ("wrench", "A wrench whose design changes from wrench:0 to wrench:1"),
];

/// Why a name gave no mesh.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum BuiltinError {
    #[error("there is no built-in mesh \"{name}\"; there are {}", names())]
    Unknown { name: String },
    #[error("\"{name}\" takes {expected} after its colon, not \"{given}\"")]
    BadParameter { name: String, expected: String, given: String },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

fn names() -> String {
    MENU.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ")
}

/// The mesh of this name, given without the prefix `builtin:`.
///
/// | name | parameter | without it |
/// |---|---|---|
/// | `heart`, `knot`, `ball`, `torus`, `tet` | none | |
/// | `grid:N` | cells a side | 4 |
/// | `shell:LEVEL` | refinement, 1 to 5 | 2 |
/// | `morph:T`, `sliver:T` | 0 to 1 | 1 |
/// | `wrench:T` | 0 to 1 | 0 |
pub fn mesh(name: &str) -> Result<TetMesh, BuiltinError> {
    mesh_with(name, &Progress::default())
}

pub fn mesh_with(name: &str, progress: &Progress) -> Result<TetMesh, BuiltinError> {
    let (name, given) = name.split_once(':').map_or((name, None), |(name, given)| (name, Some(given)));
    let parameter = Parameter { name, given };
    Ok(match name {
        "heart" => parameter.absent().map(|()| stored::unpack(stored::HEART))?,
        "knot" => parameter.absent().map(|()| stored::unpack(stored::KNOT))?,
        "ball" => parameter.absent().map(|()| stored::unpack(stored::BALL))?,
        "torus" => parameter.absent().map(|()| stored::unpack(stored::TORUS))?,
        "tet" => parameter.absent().map(|()| families::acute_tet())?,
        // A grid of a size that is in range can only be cancelled.
        "grid" => grid_with(parameter.whole(MAX_GRID_CELLS, 4)?, progress).map_err(|_| Cancelled)?,
        "shell" => shell(parameter.whole(SHELL_LEVELS, 2)?),
        "morph" => morph(parameter.share(1.0)?),
        "sliver" => sliver(parameter.share(1.0)?),
        "wrench" => wrench(parameter.share(0.0)?),
        _ => return Err(BuiltinError::Unknown { name: name.to_owned() }),
    })
}

/// The parameter of a name that is a wrench's.
pub fn wrench_design(name: &str) -> Option<f64> {
    if name == "wrench" { Some(0.0) } else { name.strip_prefix("wrench:")?.parse().ok() }
}

/// What follows the colon of a name.
struct Parameter<'a> {
    name: &'a str,
    given: Option<&'a str>,
}

impl Parameter<'_> {
    fn absent(&self) -> Result<(), BuiltinError> {
        self.given.map_or(Ok(()), |_| Err(self.refusal("nothing")))
    }

    fn whole(&self, largest: usize, default: usize) -> Result<usize, BuiltinError> {
        self.within(1..=largest, default)
            .ok_or_else(|| self.refusal(&format!("a whole number from 1 to {largest}")))
    }

    fn share(&self, default: f64) -> Result<f64, BuiltinError> {
        self.within(0.0..=1.0, default).ok_or_else(|| self.refusal("a number from 0 to 1"))
    }

    fn within<T: FromStr + PartialOrd>(&self, range: RangeInclusive<T>, default: T) -> Option<T> {
        self.given.map_or(Some(default), |given| given.parse().ok().filter(|value| range.contains(value)))
    }

    fn refusal(&self, expected: &str) -> BuiltinError {
        let given = self.given.unwrap_or_default().to_owned();
        BuiltinError::BadParameter { name: self.name.to_owned(), expected: expected.to_owned(), given }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_menu_entry_is_one_sound_piece_of_about_unit_size() {
        for (name, _) in MENU {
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
                assert_eq!((mesh.tets(), mesh.findings()), (family(0.0).tets(), &[][..]));
            }
        }
    }

    #[test]
    fn a_grid_stops_when_it_is_cancelled() {
        let progress = Progress::default();
        progress.cancel();
        assert_eq!(mesh_with("grid:3", &progress).unwrap_err(), BuiltinError::Cancelled(Cancelled));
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
