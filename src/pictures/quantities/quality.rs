//! How well shaped each tet is, by the measure that the view chooses.

use dualvol_core::internal::mesh::signed_volume;
use dualvol_core::internal::quality;
use dualvol_core::mesh::{Geometry, Point};

use super::{NaturalRange, Quantity, QuantityInputs, Site};
use crate::scene::view::{Measure, View};

/// The dihedral angle of a regular tet, in degrees.
const REGULAR_ANGLE: f64 = 70.528_779_365_509_31;

pub(super) struct Quality;

impl Measure {
    /// This measure of the tet with these corners.
    pub fn of(self, corners: &[Point; 4]) -> f64 {
        match self {
            Self::MinDihedral => quality::dihedral_angles(corners)[0],
            Self::MaxDihedral => quality::dihedral_angles(corners)[1],
            Self::RadiusRatio => quality::radius_ratio(corners),
            Self::AspectRatio => quality::aspect_ratio(corners),
            Self::EdgeRatio => quality::edge_ratio(corners),
            Self::ScaledJacobian => quality::scaled_jacobian(corners),
            Self::MeanRatio => quality::mean_ratio(corners),
            Self::Volume => signed_volume(corners),
        }
    }

    /// The measure's name in the panels and over the colorbar.
    pub fn title(self) -> &'static str {
        match self {
            Self::MinDihedral => "least dihedral angle (°)",
            Self::MaxDihedral => "greatest dihedral angle (°)",
            Self::RadiusRatio => "radius ratio",
            Self::AspectRatio => "aspect ratio",
            Self::EdgeRatio => "edge ratio",
            Self::ScaledJacobian => "scaled Jacobian",
            Self::MeanRatio => "mean ratio",
            Self::Volume => "volume",
        }
    }
}

impl Quantity for Quality {
    fn name(&self) -> &'static str {
        "quality"
    }

    fn about(&self) -> &'static str {
        "How well shaped each tet is; dark is poor"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Tets
    }

    fn depends_only_on_mesh(&self) -> bool {
        true
    }

    fn value(&self, inputs: &QuantityInputs, tet: usize) -> f64 {
        inputs.view.quality.of(&inputs.mesh.tet_corners(tet))
    }

    fn title(&self, inputs: &QuantityInputs) -> String {
        inputs.view.quality.title().to_owned()
    }

    /// A bounded measure has the same scale on every mesh.
    fn natural_range(&self, view: &View) -> NaturalRange {
        if view.difference.is_some() {
            return NaturalRange::About(0.0);
        }
        match view.quality {
            Measure::MinDihedral => NaturalRange::Fixed([0.0, REGULAR_ANGLE]),
            Measure::MaxDihedral => NaturalRange::Fixed([REGULAR_ANGLE, 180.0]),
            Measure::ScaledJacobian | Measure::MeanRatio => NaturalRange::Fixed([0.0, 1.0]),
            Measure::RadiusRatio | Measure::AspectRatio | Measure::EdgeRatio => NaturalRange::From(1.0),
            Measure::Volume => NaturalRange::Values,
        }
    }

    fn is_low_dark(&self, view: &View) -> bool {
        matches!(view.quality, Measure::MinDihedral | Measure::ScaledJacobian | Measure::MeanRatio)
    }

    fn noise_floor(&self, _typical_edge: f64) -> f64 {
        0.0
    }
}
