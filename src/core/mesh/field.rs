//! Numbers that a mesh carries on its points or tets.

/// What a [`Field`] has one value for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Location {
    /// Every point, used or not.
    Points,
    /// Every tet that was kept.
    Tets,
}

/// A scalar, vector or tensor for each point or tet. NaN stands where the file gave no value.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub(crate) name: String,
    pub(crate) location: Location,
    pub(crate) components: usize,
    pub(crate) values: Vec<f64>,
}

impl Field {
    /// `values` holds `components` numbers for the first point or tet, then for the second, and so on.
    /// [`TetMesh::with_field`](super::TetMesh::with_field) checks their number.
    pub fn new(name: impl Into<String>, location: Location, components: usize, values: Vec<f64>) -> Self {
        Self { name: name.into(), location, components, values }
    }

    /// On a mesh, it is one line of text that no other field of that mesh has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is on the points or the tets.
    pub fn location(&self) -> Location {
        self.location
    }

    /// How many numbers each point or tet has. Six are a symmetric tensor, as xx, yy, zz, xy, yz, xz.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The components of the first point or tet, then those of the second, and so on.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

/// The part of [`Location`] that only dualvol's own crates use.
pub trait LocationExt {
    fn name(self) -> &'static str;
}

impl LocationExt for Location {
    fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Tets => "tets",
        }
    }
}

/// The part of [`Field`] that only dualvol's own crates use.
pub trait FieldExt {
    /// The components of one point or tet.
    fn row(&self, index: usize) -> &[f64];
}

impl FieldExt for Field {
    fn row(&self, index: usize) -> &[f64] {
        &self.values[index * self.components..][..self.components]
    }
}
