//! Which parts of the dual are shown, and by what they are coloured.

use dualvol_core::centers::Method;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::TetMesh;
use serde::{Deserialize, Serialize};

use super::camera::UpAxis;
use super::choice::{Choice, choice};
use super::colormap::Colormap;
use super::cut::Cut;
use super::settings::{Section, settings};
use super::{SceneError, require, require_all};

pub const MAX_MODE: usize = 500;

settings! {
    struct View at view {
        show: Show = Show::Cells,
        /// The name of a quantity to colour by, in place of the one that `show` comes with.
        color: Option<String> = None,
        quality: Measure = Measure::MinDihedral
            => Setting::new(Section::Color, "quality", "Measure", "The measure of quality; implies --color quality")
                .offered_if(|_| false),
        log: bool = false
            => Setting::new(Section::Color, "log", "Logarithmic", "A logarithmic colour scale; a signed quantity gives its size")
                .offered_if(|_| false),
        bands: u32 = 0
            => Setting::new(Section::Color, "bands", "Bands", "How many flat colours the scale has; 0 is smooth")
                .within(0.0, 64.0)
                .slider(0.0, 20.0),
        /// Labels or names.
        hidden_regions: Vec<String> = Vec::new(),
        /// Each cell is scaled by `1 − explode` about its vertex, and each tet about its centroid.
        explode: f64 = 0.2
            => Setting::new(Section::Show, "explode", "Explode", "How far each cell shrinks toward its vertex, or tet toward its middle")
                .within(0.0, 1.0)
                .slider(0.0, 0.95)
                .offered_if(|scene| scene.view.shape().can_explode())
                .cosmetic(),
        ellipsoid_size: f64 = 1.0
            => Setting::new(Section::Show, "ellipsoid-size", "Size", "A factor on the size of the ellipsoids")
                .within(0.05, 5.0)
                .slider(0.2, 3.0)
                .offered_if(|scene| scene.view.shape() == Shape::Ellipsoids)
                .cosmetic(),
        eigenvector: Eigenvector = Eigenvector::default(),
        /// Colour by the difference from this method.
        difference: Option<Method> = None,
        /// By default one that suits the quantity.
        colormap: Option<Colormap> = None,
        /// The values at the ends of the colormap; by default all but the outliers.
        range: Option<[f64; 2]> = None,
        /// Show only what has a value in this range.
        filter: Option<[f64; 2]> = None,
        isolines: u32 = 16
            => Setting::new(Section::Show, "isolines", "Isolines", "How many isolines span the colormap; a heavy one is at zero, or at a round value")
                .within(0.0, 200.0)
                .slider(0.0, 60.0)
                .offered_if(|scene| scene.view.shape() == Shape::Surface && scene.view.quantity_name().is_some())
                .cosmetic(),
        cut: Cut = Cut::default(),
        layers: Vec<Layer> = Vec::new(),
        selection: Option<Element> = None,
        /// Show only the selection and this many rings of neighbours.
        isolate: Option<usize> = None,
    }
}

choice! {
    /// A shape, with the quantity that it has unless another is chosen.
    enum Show {
        Cells = "cells": "Dual cells, each in a colour unlike its neighbours'",
        Mass = "mass": "Dual cells coloured by their volume",
        Tensors = "tensors": "One ellipsoid a tet, coloured by anisotropy",
        Eigenvector = "eigenvector": "An eigenvector of the Laplacian, painted on the surface",
        Tets = "tets": "Solid tets",
        Surface = "surface": "The boundary and the exact cut",
        Wireframe = "wireframe": "The tets' edges and the other layers alone",
        Harmonic = "harmonic": "The harmonic function between two spheres around the origin, as in the shells lesson",
    }
}

/// What is drawn for a quantity to colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Cells,
    Tets,
    Ellipsoids,
    /// The boundary and the exact cut.
    Surface,
    /// Only the layers, which take no colour.
    Wireframe,
}

impl Shape {
    pub fn can_explode(self) -> bool {
        matches!(self, Self::Cells | Self::Tets)
    }

    fn has_parts(self) -> bool {
        self.can_explode() || self == Self::Ellipsoids
    }
}

choice! {
    /// Of a tet's quality.
    enum Measure {
        MinDihedral = "min-dihedral": "The least angle between two faces; 70.5° is regular",
        MaxDihedral = "max-dihedral": "The greatest angle between two faces; 70.5° is regular",
        RadiusRatio = "radius-ratio": "The circumradius over three times the inradius; 1 is regular",
        AspectRatio = "aspect-ratio": "The longest edge over the inradius; 1 is regular",
        EdgeRatio = "edge-ratio": "The longest edge over the shortest; 1 is regular",
        ScaledJacobian = "scaled-jacobian": "The volume over the product of a corner's edges; 1 is regular and 0 flat",
        MeanRatio = "mean-ratio": "The volume against the squared edges; 1 is regular and 0 flat",
        Volume = "volume": "In the mesh's units",
    }
}

choice! {
    /// Of the bounding box.
    enum Side {
        LeastX = "x-min": "",
        GreatestX = "x-max": "",
        LeastY = "y-min": "",
        GreatestY = "y-max": "",
        LeastZ = "z-min": "",
        GreatestZ = "z-max": "",
    }
}

impl Side {
    /// The side that `--pin` means by a name, among which `base` is the least z.
    pub fn pinned_by(name: &str) -> Option<Self> {
        Self::named(name).or((name == "base").then_some(Self::LeastZ))
    }

    /// The one that a mesh stands on.
    pub fn under(up: UpAxis) -> Self {
        let up = up.axes()[1];
        Self::ALL[2 * up.iamax() + usize::from(up.sum() < 0.0)]
    }

    pub fn vertices(self, mesh: &TetMesh) -> Vec<usize> {
        mesh.side_vertices(self.index() / 2, self.index() % 2 == 1)
    }
}

impl Show {
    /// The shape, and the name of the quantity that colours it.
    fn pair(self) -> (Shape, Option<&'static str>) {
        match self {
            Self::Cells => (Shape::Cells, None),
            Self::Mass => (Shape::Cells, Some("mass")),
            Self::Tensors => (Shape::Ellipsoids, Some("anisotropy")),
            Self::Eigenvector => (Shape::Surface, Some("eigenvector")),
            Self::Tets => (Shape::Tets, None),
            Self::Surface => (Shape::Surface, None),
            Self::Wireframe => (Shape::Wireframe, None),
            Self::Harmonic => (Shape::Surface, Some("harmonic")),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Eigenvector {
    /// Counted from 1.
    pub mode: usize,
    pub pin_base: bool,
    /// Which side the base is.
    pub pin_side: Side,
    pub unweighted: bool,
    /// For each method that is shown, the vector's values at a few fixed vertices. They settle its sign,
    /// and its direction within a repeated eigenvalue.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub samples: Vec<(Method, Vec<f64>)>,
}

impl Default for Eigenvector {
    fn default() -> Self {
        Self { mode: 2, pin_base: false, pin_side: Side::LeastZ, unweighted: false, samples: Vec::new() }
    }
}

impl Eigenvector {
    pub fn pinned_side(&self) -> Option<Side> {
        self.pin_base.then_some(self.pin_side)
    }
}

choice! {
    enum Layer {
        Edges = "edges": "The edges of the tets",
        Ghost = "ghost": "The whole surface, translucent",
        FaceCenters = "face-centers": "A dot at each face centre",
        TetCenters = "tet-centers": "A dot at each tet centre",
        Shifts = "shifts": "A line from each circumcentre to the centre that the method uses",
        Neighbors = "neighbors": "Around what is isolated, one more ring in a pale colour",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Element {
    /// A vertex and its cell.
    Vertex(usize),
    Tet(usize),
    Face(usize),
}

impl View {
    pub fn shape(&self) -> Shape {
        self.show.pair().0
    }

    /// The name of the quantity that was asked for, if any.
    pub(crate) fn quantity_name(&self) -> Option<&str> {
        self.color.as_deref().or(self.show.pair().1)
    }

    /// Turns to another picture, with its own quantity and limits.
    pub fn turn_to(&mut self, show: Show) {
        if (self.show, &self.color) != (show, &None) {
            (self.show, self.color, self.log) = (show, None, false);
            self.forget_limits();
        }
    }

    /// As [`turn_to`](Self::turn_to), but a quantity that was chosen by name stays on a plain shape.
    pub fn change_shape(&mut self, show: Show) {
        if self.color.is_some() && show.pair().1.is_none() { self.show = show } else { self.turn_to(show) }
    }

    pub fn color_by(&mut self, name: Option<String>) {
        self.color = name;
        self.forget_limits();
    }

    /// How many rings around the selection are drawn, pale ones included.
    pub fn rings(&self) -> Option<usize> {
        self.isolate.map(|rings| rings + usize::from(self.has(Layer::Neighbors) && self.shape().has_parts()))
    }

    /// Replaces one layer's presence.
    pub fn set_layer(&mut self, layer: Layer, is_on: bool) {
        self.layers.retain(|&other| other != layer);
        self.layers.extend(is_on.then_some(layer));
    }

    pub fn has(&self, layer: Layer) -> bool {
        self.layers.contains(&layer)
    }

    pub fn selected_vertex(&self) -> Option<usize> {
        if let Some(Element::Vertex(vertex)) = self.selection { Some(vertex) } else { None }
    }

    /// Drops the limits that were chosen for another quantity.
    pub fn forget_limits(&mut self) {
        (self.range, self.filter) = (None, None);
    }

    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require("the mode", self.eigenvector.mode as f64, 1.0..=MAX_MODE as f64)?;
        require("the number of rings", self.isolate.unwrap_or(0) as f64, 0.0..=20.0)?;
        for (name, limits) in [("range", self.range), ("filter", self.filter)] {
            let Some([low, high]) = limits else { continue };
            require_all(&format!("the {name}"), &[low, high], -1e300..=1e300)?;
            if low > high || (low == high && name == "range") {
                return Err(SceneError(format!("the {name} must run from a lower to a higher value")));
            }
        }
        if self.log && self.range.is_some_and(|[low, _]| low <= 0.0) {
            return Err(SceneError::new("the range of a logarithmic scale must lie above zero"));
        }
        self.cut.validate()
    }
}
