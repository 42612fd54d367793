//! Which parts of the dual are shown, and by what they are coloured.

mod eigenvector;
mod show;

use std::fmt;

use dualvol_core::centers::Method;
use serde::{Deserialize, Serialize};

use super::choice::choice;
use super::colormap::Colormap;
use super::cut::Cut;
use super::settings::{Section, settings};
use super::{SceneError, require_all_within, require_within};
pub use eigenvector::{Eigenvector, MAX_MODE, Side};
pub use show::{Shape, Show};

/// The most rings of neighbours that can be shown around an isolated selection.
const MAX_RINGS: usize = 20;

settings! {
    /// What a picture shows of the dual: a shape, the quantity that colours it, and what is hidden or added.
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
        /// The regions that are not drawn, each by its label or its name.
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
        thinning: bool = true
            => Setting::new(Section::Show, "no-thinning", "Thin out", "Draw only as many ellipsoids as can be read, on a pale surface")
                .negated("Draw every tet's ellipsoid, however small")
                .offered_if(|scene| scene.view.shape() == Shape::Ellipsoids),
        eigenvector: Eigenvector = Eigenvector::default(),
        /// If set, the colours show each value's difference from its value under this method.
        difference: Option<Method> = None,
        /// With `None`, a colormap that suits the quantity is used.
        colormap: Option<Colormap> = None,
        /// The values at the ends of the colormap. With `None`, it covers all but the outliers.
        range: Option<[f64; 2]> = None,
        /// If set, only what has a value in this range is shown.
        filter: Option<[f64; 2]> = None,
        isolines: u32 = 16
            => Setting::new(Section::Show, "isolines", "Isolines", "How many isolines span the colormap; a heavy one is at zero, or at a round value")
                .within(0.0, 200.0)
                .slider(0.0, 60.0)
                .offered_if(|scene| scene.view.shape() == Shape::Surface && scene.view.quantity_name().is_some())
                .cosmetic(),
        cut: Cut = Cut::default(),
        /// In a section, this method's walls are drawn too.
        walls_of: Option<Method> = None,
        layers: Vec<Layer> = Vec::new(),
        selection: Option<Element> = None,
        /// If set, only the selection and this many rings of its neighbours are shown.
        isolate: Option<usize> = None,
        explain: bool = false
            => Setting::new(Section::Show, "explain", "Explain", "Show why the selected cell, tensor, face or edge is as it is")
                .offered_if(|_| false),
    }
}

choice! {
    /// A measure of a tet's quality.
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
    /// Something that can be drawn in addition to the shape.
    enum Layer {
        Edges = "edges": "The edges of the tets",
        Ghost = "ghost": "The whole surface, translucent",
        FaceCenters = "face-centers": "A dot at each face centre",
        TetCenters = "tet-centers": "A dot at each tet centre",
        Shifts = "shifts": "A line from each circumcentre to the centre that the method uses",
        Neighbors = "neighbors": "Around what is isolated, one more ring in a pale colour",
        NegativeWeights = "negative-weights": "The edges of negative weight in crimson; in a section, their walls",
        Glass = "glass": "Each ellipsoid's tet in glass, parted from its neighbours",
        Cause = "cause": "The selection's explanation, over the picture",
    }
}

/// A vertex, tet, face or edge of the mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Element {
    /// A vertex and its cell.
    Vertex(usize),
    Tet(usize),
    Face(usize),
    /// The edge between two vertices.
    Edge([usize; 2]),
}

impl fmt::Display for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Vertex(vertex) => write!(formatter, "vertex {vertex}"),
            Self::Tet(tet) => write!(formatter, "tet {tet}"),
            Self::Face(face) => write!(formatter, "face {face}"),
            Self::Edge([from, to]) => write!(formatter, "edge {from}–{to}"),
        }
    }
}

impl View {
    pub fn shape(&self) -> Shape {
        if self.explain && self.selection.is_some() {
            Shape::Explanation
        } else if self.cut.is_section() {
            Shape::Section
        } else {
            self.show.shape()
        }
    }

    /// Whether only the selection and its surroundings are shown.
    pub fn is_close_up(&self) -> bool {
        self.isolate.is_some() || self.shape() == Shape::Explanation
    }

    /// The element that is explained, on its own or over the picture.
    pub fn explained(&self) -> Option<Element> {
        self.selection.filter(|_| self.explain || self.has_layer(Layer::Cause))
    }

    /// The method whose walls lie over the section, if there is one.
    pub fn other_walls(&self) -> Option<Method> {
        self.walls_of.filter(|_| self.shape() == Shape::Section)
    }

    /// The name of the quantity that was asked for, if any.
    pub(crate) fn quantity_name(&self) -> Option<&str> {
        self.color.as_deref().or(self.show.quantity_name())
    }

    /// Switches to another picture with its own quantity, and drops the colour choices made for the last one.
    pub fn switch_to(&mut self, show: Show) {
        if self.show == show && self.color.is_none() {
            return;
        }
        self.show = show;
        self.color = None;
        self.log = false;
        self.clear_range_and_filter();
    }

    /// As [`switch_to`](Self::switch_to), but a quantity that was chosen by name stays if `show` has none of its own.
    /// An explanation ends, and so does a section unless it can be coloured as `show` is.
    pub fn change_shape(&mut self, show: Show) {
        self.explain = false;
        self.cut.section &= matches!(show, Show::Cells | Show::Mass | Show::Eigenvector | Show::Harmonic);

        let keeps_quantity = self.color.is_some() && show.quantity_name().is_none();
        if keeps_quantity {
            self.show = show;
        } else {
            self.switch_to(show);
        }
    }

    /// Colours by the quantity of this name, or with `None` by the one that `show` comes with.
    pub fn color_by(&mut self, name: Option<String>) {
        self.color = name;
        self.clear_range_and_filter();
    }

    /// How many rings around the selection are drawn, the pale one included. It is `None` if nothing is isolated.
    pub fn drawn_rings(&self) -> Option<usize> {
        if self.shape() == Shape::Explanation {
            return Some(0);
        }
        let isolated_rings = self.isolate?;
        let has_pale_ring = self.has_layer(Layer::Neighbors) && self.shape().has_separate_bodies();
        Some(isolated_rings + usize::from(has_pale_ring))
    }

    /// Turns one layer on or off.
    pub fn set_layer(&mut self, layer: Layer, is_on: bool) {
        self.layers.retain(|&other| other != layer);
        if is_on {
            self.layers.push(layer);
        }
    }

    pub fn has_layer(&self, layer: Layer) -> bool {
        self.layers.contains(&layer)
    }

    pub fn selected_vertex(&self) -> Option<usize> {
        match self.selection {
            Some(Element::Vertex(vertex)) => Some(vertex),
            _ => None,
        }
    }

    /// Drops the colour range and the filter, which suit only the quantity that they were chosen for.
    pub fn clear_range_and_filter(&mut self) {
        self.range = None;
        self.filter = None;
    }

    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require_within("the mode", self.eigenvector.mode as f64, 1.0..=MAX_MODE as f64)?;
        require_within("the number of rings", self.isolate.unwrap_or(0) as f64, 0.0..=MAX_RINGS as f64)?;

        // A filter may keep a single value, but a colormap needs two different ones.
        if let Some(range @ [low, high]) = self.range {
            require_interval("range", range, low < high)?;
        }
        if let Some(filter @ [low, high]) = self.filter {
            require_interval("filter", filter, low <= high)?;
        }
        if self.log && self.range.is_some_and(|[low, _]| low <= 0.0) {
            return Err(SceneError::new("the range of a logarithmic scale must lie above zero"));
        }
        self.cut.validate()
    }
}

/// Refuses an interval with an end that is too large, or whose ends are out of order.
fn require_interval(name: &str, ends: [f64; 2], is_ascending: bool) -> Result<(), SceneError> {
    require_all_within(&format!("the {name}"), &ends, -1e300..=1e300)?;
    if !is_ascending {
        return Err(SceneError(format!("the {name} must run from a lower to a higher value")));
    }
    Ok(())
}
