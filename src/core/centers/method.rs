//! The methods' names and options.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A way to place centres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Centroids.
    Barycentric,
    /// Circumcentres, wherever they fall.
    Circumcentric,
    /// The circumcentre if it is inside, else the centroid.
    Alexa,
    /// Weighted circumcentres, with the weights that bring tet centres nearest the centroids.
    Hot,
    /// One fraction of the way from centroid to circumcentre for the whole mesh.
    Blend,
    /// The point of each simplex nearest its circumcentre.
    Snapping,
    /// Face centres inside, as near the circumcentres as symmetric tensors allow.
    #[default]
    Optimized,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Barycentric,
        Self::Circumcentric,
        Self::Alexa,
        Self::Hot,
        Self::Blend,
        Self::Snapping,
        Self::Optimized,
    ];

    /// The name on the command line and in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Barycentric => "barycentric",
            Self::Circumcentric => "circumcentric",
            Self::Alexa => "alexa",
            Self::Hot => "hot",
            Self::Blend => "blend",
            Self::Snapping => "snapping",
            Self::Optimized => "optimized",
        }
    }
}

/// The part of [`Method`] that only dualvol's own crates use.
pub trait MethodExt {
    /// What the method does and what it costs, in a line.
    fn tooltip(self) -> &'static str;
}

impl MethodExt for Method {
    fn tooltip(self) -> &'static str {
        match self {
            Self::Barycentric => "Centroids. Always sound, but biased on grids.",
            Self::Circumcentric => "Circumcentres. Unbiased, but masses and energy can turn negative.",
            Self::Alexa => {
                "The circumcentre if it is inside, else the centroid. It jumps, and L is not symmetric."
            }
            Self::Hot => "Weighted circumcentres, pulled toward the centroids by one Poisson solve.",
            Self::Blend => "Every centre one fraction s of the way from centroid to circumcentre.",
            Self::Snapping => {
                "The point of each simplex nearest its circumcentre. Continuous, but L is not symmetric."
            }
            Self::Optimized => "Centres inside, as near the circumcentres as a symmetric L allows.",
        }
    }
}

/// How [`Method::Optimized`] is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// The fast edge form, with Clarabel as its fallback.
    #[default]
    Auto,
    /// Clarabel on the paper's form: the slow reference.
    Clarabel,
}

impl Solver {
    /// Every solver.
    pub const ALL: &[Self] = &[Self::Auto, Self::Clarabel];

    /// The name on the command line and in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Clarabel => "clarabel",
        }
    }
}

/// Settings that only some methods read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The solver of [`Method::Optimized`].
    pub solver: Solver,
    /// The fraction of [`Method::Blend`], from 0 (centroids) to 1 (circumcentres). By default the largest fraction that
    /// keeps every centre inside.
    pub blend: Option<f64>,
}

/// A name that is not that of a [`Method`] or [`Solver`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{given}\" is not one of {known}")]
pub struct UnknownName {
    given: String,
    /// The valid names, separated by commas.
    known: String,
}

/// The one of `all` whose name is `given`, in upper or lower case.
fn find_named<T: Copy>(given: &str, all: &[T], name_of: fn(T) -> &'static str) -> Result<T, UnknownName> {
    if let Some(&found) = all.iter().find(|&&item| name_of(item).eq_ignore_ascii_case(given)) {
        return Ok(found);
    }
    let names: Vec<&str> = all.iter().map(|&item| name_of(item)).collect();
    Err(UnknownName { given: given.to_owned(), known: names.join(", ") })
}

impl FromStr for Method {
    type Err = UnknownName;

    fn from_str(given: &str) -> Result<Self, UnknownName> {
        find_named(given, Self::ALL, Self::name)
    }
}

impl FromStr for Solver {
    type Err = UnknownName;

    fn from_str(given: &str) -> Result<Self, UnknownName> {
        find_named(given, Self::ALL, Self::name)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl fmt::Display for Solver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
