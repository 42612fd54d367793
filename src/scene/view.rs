//! Which parts of the dual are shown, and by what they are coloured.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::colormap::Colormap;
use super::{ORDINARY, SceneError, require, require_all};
use crate::centers::Method;

pub(crate) const MAX_MODE: usize = 500;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct View {
    pub show: Show,
    /// Each cell is scaled by `1 − explode` about its vertex.
    pub explode: f64,
    pub ellipsoid_size: f64,
    pub eigenvector: Eigenvector,
    /// Colour by the difference from this method.
    pub difference: Option<Method>,
    /// By default one that suits the quantity.
    pub colormap: Option<Colormap>,
    /// The values at the ends of the colormap; by default all but the outliers.
    pub range: Option<[f64; 2]>,
    /// Show only what has a value in this range.
    pub filter: Option<[f64; 2]>,
    pub isolines: u32,
    pub cut: Cut,
    pub layers: Vec<Layer>,
    pub selection: Option<Element>,
    /// Show only the selection and this many rings of neighbours.
    pub isolate: Option<usize>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            show: Show::Cells,
            explode: 0.2,
            ellipsoid_size: 1.0,
            eigenvector: Eigenvector::default(),
            difference: None,
            colormap: None,
            range: None,
            filter: None,
            isolines: 16,
            cut: Cut::default(),
            layers: Vec::new(),
            selection: None,
            isolate: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Show {
    /// Dual cells, each in a colour unlike its neighbours'
    Cells,
    /// Dual cells coloured by their volume
    Mass,
    /// One ellipsoid a tet, coloured by anisotropy
    Tensors,
    /// An eigenvector of the Laplacian, painted on the surface
    Eigenvector,
    /// The tets' edges and the other layers alone
    Wireframe,
    /// The harmonic function between two spheres around the origin, as in the shells lesson
    Harmonic,
}

impl Show {
    pub(crate) fn has_cells(self) -> bool {
        matches!(self, Self::Cells | Self::Mass)
    }

    pub(crate) fn has_surface(self) -> bool {
        matches!(self, Self::Eigenvector | Self::Harmonic)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Eigenvector {
    /// Counted from 1.
    pub mode: usize,
    pub pin_base: bool,
    pub unweighted: bool,
    /// For each method that is shown, the vector's values at a few fixed vertices. They settle its sign,
    /// and its direction within a repeated eigenvalue.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub samples: Vec<(Method, Vec<f64>)>,
}

impl Default for Eigenvector {
    fn default() -> Self {
        Self { mode: 2, pin_base: false, unweighted: false, samples: Vec::new() }
    }
}

/// Places are shares of the mesh's extent, so that a cut suits any units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Cut {
    pub shape: CutShape,
    /// Of the plane or slab. A plane hides the side that it points to.
    pub normal: [f64; 3],
    pub position: f64,
    pub thickness: f64,
    /// Of the sphere, within the bounding box.
    pub center: [f64; 3],
    pub radius: f64,
    /// How many layers of vertices are peeled off.
    pub depth: u32,
    /// Show what would be hidden. A slab ignores it.
    pub invert: bool,
}

impl Default for Cut {
    fn default() -> Self {
        Self {
            shape: CutShape::None,
            normal: [0.0, -1.0, 0.0],
            position: 0.5,
            thickness: 0.2,
            center: [0.5; 3],
            radius: 0.5,
            depth: 1,
            invert: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CutShape {
    /// The whole mesh
    None,
    /// Hide one side of a plane
    Plane,
    /// Keep what lies between two planes
    Slab,
    /// Hide the inside of a sphere
    Sphere,
    /// Hide the outer layers
    Peel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Layer {
    /// The edges of the tets
    Edges,
    /// The whole surface, translucent
    Ghost,
    /// A dot at each face centre
    FaceCenters,
    /// A dot at each tet centre
    TetCenters,
    /// A line from each circumcentre to the centre that the method uses
    Shifts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Element {
    /// A vertex and its cell.
    Vertex(usize),
    Tet(usize),
    Face(usize),
}

impl View {
    pub(crate) fn has(&self, layer: Layer) -> bool {
        self.layers.contains(&layer)
    }

    pub(crate) fn selected_vertex(&self) -> Option<usize> {
        if let Some(Element::Vertex(vertex)) = self.selection { Some(vertex) } else { None }
    }

    /// Drops the limits that were chosen for another quantity.
    pub(crate) fn forget_limits(&mut self) {
        (self.range, self.filter) = (None, None);
    }

    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require("explode", self.explode, 0.0..=1.0)?;
        require("the ellipsoid size", self.ellipsoid_size, 0.05..=5.0)?;
        require("the mode", self.eigenvector.mode as f64, 1.0..=MAX_MODE as f64)?;
        require("the number of isolines", self.isolines.into(), 0.0..=200.0)?;
        require("the number of rings", self.isolate.unwrap_or(0) as f64, 0.0..=20.0)?;
        for (name, limits) in [("range", self.range), ("filter", self.filter)] {
            let Some([low, high]) = limits else { continue };
            require_all(&format!("the {name}"), &[low, high], -1e300..=1e300)?;
            if low > high || (low == high && name == "range") {
                return Err(SceneError(format!("the {name} must run from a lower to a higher value")));
            }
        }
        let cut = &self.cut;
        require_all("the cut's normal", &cut.normal, ORDINARY)?;
        if cut.normal.iter().all(|value| value.abs() < 1e-100) {
            return Err(SceneError::new("the cut's normal must not be zero"));
        }
        require_all("the cut's position and thickness", &[cut.position, cut.thickness], 0.0..=1.0)?;
        require_all("the cut's centre", &cut.center, -1.0..=2.0)?;
        require("the cut's radius", cut.radius, 0.0..=4.0)
    }
}
