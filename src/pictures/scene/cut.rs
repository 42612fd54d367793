//! How the mesh is cut open.

use super::choice::choice;
use super::settings::{Section, settings};
use super::{SAFE_TO_SQUARE, SceneError, require_all_within};

/// A normal counts as zero if all its components are smaller than this.
const SMALLEST_NORMAL: f64 = 1e-100;

settings! {
    /// The part of the mesh that is hidden so that its inside shows. Positions and sizes are fractions of the
    /// mesh's extent, so that a cut suits any units.
    struct Cut at view.cut {
        shape: CutShape = CutShape::None,
        /// The normal of the plane or slab. A plane hides the side that its normal points to.
        normal: [f64; 3] = [0.0, -1.0, 0.0],
        position: f64 = 0.5
            => Setting::new(Section::Cut, "cut-position", "Position", "Where the plane or slab lies along its normal")
                .within(0.0, 1.0)
                .offered_if(|scene| matches!(scene.view.cut.shape, CutShape::Plane | CutShape::Slab)),
        thickness: f64 = 0.2
            => Setting::new(Section::Cut, "cut-thickness", "Thickness", "The slab's fraction of the mesh's extent")
                .within(0.0, 1.0)
                .offered_if(|scene| scene.view.cut.shape == CutShape::Slab),
        /// The centre of the sphere, where the bounding box runs from 0 to 1 along each axis.
        center: [f64; 3] = [0.5; 3],
        radius: f64 = 0.5
            => Setting::new(Section::Cut, "cut-radius", "Radius", "The sphere's radius, over half the bounding box's diagonal")
                .within(0.0, 4.0)
                .slider(0.0, 1.5)
                .offered_if(|scene| scene.view.cut.shape == CutShape::Sphere),
        /// How many layers of vertices are peeled off.
        depth: u32 = 1,
        invert: bool = false
            => Setting::new(Section::Cut, "cut-invert", "Show the other side", "Show what the cut would hide")
                .offered_if(|scene| !matches!(scene.view.cut.shape, CutShape::None | CutShape::Slab)),
    }
}

choice! {
    /// The surface along which the mesh is cut.
    enum CutShape {
        None = "none": "The whole mesh",
        Plane = "plane": "Hide one side of a plane",
        Slab = "slab": "Keep what lies between two planes",
        Sphere = "sphere": "Hide the inside of a sphere",
        Peel = "peel": "Hide the outer layers",
    }
}

impl Cut {
    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require_all_within("the cut's normal", &self.normal, SAFE_TO_SQUARE)?;
        if self.normal.iter().all(|component| component.abs() < SMALLEST_NORMAL) {
            return Err(SceneError::new("the cut's normal must not be zero"));
        }
        require_all_within("the cut's centre", &self.center, -1.0..=2.0)
    }
}
