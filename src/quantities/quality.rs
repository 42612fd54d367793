//! How well shaped each tet is, by the measure that the view chooses.

use super::{Inputs, Quantity, Site, Span};
use crate::mesh::simplex::signed_volume;
use crate::mesh::{Geometry, Point, quality};
use crate::scene::view::{Measure, View};

/// The dihedral angle of a regular tet, in degrees.
const REGULAR_ANGLE: f64 = 70.528_779_365_509_31;

pub(super) struct Quality;

impl Measure {
    pub(crate) fn of(self, corners: &[Point; 4]) -> f64 {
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

    pub(crate) fn title(self) -> &'static str {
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

    fn site(&self, _inputs: &Inputs) -> Site {
        Site::Tets
    }

    fn is_of_the_mesh(&self) -> bool {
        true
    }

    fn value(&self, inputs: &Inputs, tet: usize) -> f64 {
        inputs.view.quality.of(&inputs.mesh.tet_corners(tet))
    }

    fn title(&self, inputs: &Inputs) -> String {
        inputs.view.quality.title().to_owned()
    }

    /// A bounded measure has the same scale on every mesh.
    fn span(&self, view: &View) -> Span {
        match view.quality {
            _ if view.difference.is_some() => Span::About(0.0),
            Measure::MinDihedral => Span::Fixed([0.0, REGULAR_ANGLE]),
            Measure::MaxDihedral => Span::Fixed([REGULAR_ANGLE, 180.0]),
            Measure::ScaledJacobian | Measure::MeanRatio => Span::Fixed([0.0, 1.0]),
            Measure::RadiusRatio | Measure::AspectRatio | Measure::EdgeRatio => Span::From(1.0),
            Measure::Volume => Span::Values,
        }
    }

    fn is_low_dark(&self, view: &View) -> bool {
        matches!(view.quality, Measure::MinDihedral | Measure::ScaledJacobian | Measure::MeanRatio)
    }

    fn noise(&self, _typical_edge: f64) -> f64 {
        0.0
    }
}
