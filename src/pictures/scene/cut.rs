//! How the mesh is cut open.
//!
//! # Adding a cut shape
//!
//! 1. Add a variant to [`CutShape`]. That alone puts it into `--cut`, scene files and the panel's buttons.
//! 2. The compiler then asks for its arms: its geometry in `cut_level_sets`, in `drawing/visibility.rs`, where a new
//!    one goes and which side it opens, in `stage/new_cut.rs`, and its
//!    controls in `shape_controls`, in the viewer's `panels/sections/cut.rs`.
//! 3. The compiler does not ask for the rest. Extend the `offered_if` and the help of each setting below that the
//!    shape reads, or its slider will not appear. In `cli/view_flags/`, extend the help in `flags.rs`, and
//!    `implied_cut_shape` in `apply.rs` if the shape's flags should work without `--cut`. List the shape in
//!    `docs/figures.md` and `docs/viewer.md`.

use std::ops::RangeInclusive;

use dualvol_core::mesh::Point;

use super::choice::choice;
use super::settings::{Section, settings};
use super::{COORDINATE_RANGE, SceneError, require_all_within};

/// A normal counts as zero if all its components are smaller than this.
const SMALLEST_NORMAL: f64 = 1e-100;

/// The limits of each coordinate of [`Cut::center`]. It may lie outside the bounding box by the box's own size.
pub const CENTER_RANGE: RangeInclusive<f64> = -1.0..=2.0;

settings! {
    /// The part of the mesh that is hidden so that its inside shows. Positions and sizes are relative to the
    /// mesh, each as its own description says, so that a cut suits any units.
    ///
    /// This declares `scene.view.cut`. A field with `=> Setting` gets its flag and control from that, as `settings.rs`
    /// explains. The other fields have theirs written by hand.
    struct Cut at view.cut {
        shape: CutShape = CutShape::None,
        /// The normal of the plane or slab. A plane hides the side that its normal points to.
        normal: [f64; 3] = [0.0, -1.0, 0.0],
        position: f64 = 0.5
            => Setting::new(Section::Cut, "cut-position", "Position", "Where the plane or slab lies along its normal")
                .within(0.0, 1.0)
                .offered_if(|scene| matches!(scene.view.cut.shape, CutShape::Plane | CutShape::Slab)),
        thickness: f64 = 0.2
            => Setting::new(Section::Cut, "cut-thickness", "Thickness", "The slab's fraction of the mesh's extent along its normal")
                .within(0.0, 1.0)
                .offered_if(|scene| scene.view.cut.shape == CutShape::Slab),
        /// The centre of the sphere, where the bounding box runs from 0 to 1 along each axis.
        center: [f64; 3] = [0.5; 3],
        radius: f64 = 0.5
            => Setting::new(Section::Cut, "cut-radius", "Radius", "The sphere's radius, as a fraction of half the bounding box's diagonal")
                .within(0.0, 4.0)
                .slider(0.0, 1.5)
                .offered_if(|scene| scene.view.cut.shape == CutShape::Sphere),
        /// How many layers of vertices are peeled off.
        depth: u32 = 1,
        invert: bool = false
            => Setting::new(Section::Cut, "cut-invert", "Show the other side", "Show what the cut would hide")
                .offered_if(|scene| !matches!(scene.view.cut.shape, CutShape::None | CutShape::Slab)),
        section: bool = false
            => Setting::new(Section::Cut, "section", "Section", "Cut the cells exactly along the plane, and draw their diagram on it")
                .offered_if(|scene| scene.view.cut.shape == CutShape::Plane),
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
    pub(crate) fn section_at(normal: Point, position: f64) -> Self {
        Self { shape: CutShape::Plane, section: true, normal: normal.into(), position, ..Self::default() }
    }

    /// Whether a plane cuts through the cells, where it would otherwise keep or hide whole ones.
    pub fn is_section(&self) -> bool {
        self.section && self.shape == CutShape::Plane
    }

    /// The unit normal of a plane or slab that points out of what is kept.
    pub fn open_side(&self) -> Point {
        let normal = Point::from(self.normal).normalize();
        if self.invert && self.shape == CutShape::Plane { -normal } else { normal }
    }

    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require_all_within("the cut's normal", &self.normal, COORDINATE_RANGE)?;
        if self.normal.iter().all(|component| component.abs() < SMALLEST_NORMAL) {
            return Err(SceneError::new("the cut's normal must not be zero"));
        }
        require_all_within("the cut's centre", &self.center, CENTER_RANGE)
    }
}
