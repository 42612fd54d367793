//! Numbers that a mesh carries on its points or tets.

/// Whether a [`Field`] has its values on the points or on the tets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Location {
    /// There is a value for every point, whether or not a tet uses it.
    Points,
    /// There is a value for every tet that validation kept.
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
    /// Makes a field whose `values` hold `components` numbers for the first point or tet, then for the second, and
    /// so on.
    ///
    /// The number of values is checked later, by [`TetMesh::with_field`](super::TetMesh::with_field).
    pub fn new(name: impl Into<String>, location: Location, components: usize, values: Vec<f64>) -> Self {
        Self { name: name.into(), location, components, values }
    }

    /// The field's name. On a mesh, it is one line of text that no other field of that mesh has.
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the field is on the points or on the tets.
    #[inline]
    pub fn location(&self) -> Location {
        self.location
    }

    /// How many numbers each point or tet has. Six are a symmetric tensor, as xx, yy, zz, xy, yz, xz.
    #[inline]
    pub fn components(&self) -> usize {
        self.components
    }

    /// The components of the first point or tet, then those of the second, and so on.
    #[inline]
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

/// The methods of [`Location`] that only dualvol's own crates use.
pub trait LocationExt {
    /// The word for the location in messages: "points" or "tets".
    fn name(self) -> &'static str;
}

impl LocationExt for Location {
    #[inline]
    fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Tets => "tets",
        }
    }
}

/// The methods of [`Field`] that only dualvol's own crates use.
pub trait FieldExt {
    /// The components of one point or tet.
    fn row(&self, index: usize) -> &[f64];
}

impl FieldExt for Field {
    #[inline]
    fn row(&self, index: usize) -> &[f64] {
        &self.values[index * self.components..][..self.components]
    }
}
