//! Why points and tets do not form a mesh.

use crate::progress::Cancelled;

/// Why points and tets do not form a mesh. Everything is numbered from 0, in the order given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// The list of tets is empty.
    #[error("there are no tets")]
    NoTets,
    /// No tet has a volume.
    #[error("all {count} tets are flat")]
    AllFlat {
        /// How many tets were given.
        count: usize,
    },
    /// A coordinate is NaN, or its magnitude is 1e45 or more.
    #[error("point {point} (counting from 0) has the coordinate {value:e}; it must be finite and below 1e45")]
    BadCoordinate {
        /// The first point with such a coordinate.
        point: usize,
        /// The coordinate.
        value: f64,
    },
    /// A tet uses a point that does not exist.
    #[error("tet {tet} uses point {point}, but there are only {count} points (counting from 0)")]
    IndexOutOfRange {
        /// The first such tet.
        tet: usize,
        /// The point that it uses.
        point: usize,
        /// How many points there are.
        count: usize,
    },
    /// More than two tets share a face.
    #[error(
        "the face with points {face:?} belongs to three tets, {tets:?} (counting from 0); a face can have at most two"
    )]
    FaceWithThreeTets {
        /// The face's points.
        face: [usize; 3],
        /// The first three tets that have the face.
        tets: [usize; 3],
    },
    /// New positions would flatten or invert a tet.
    #[error("tet {tet} (counting from 0) would be flat or inside out")]
    Inverted {
        /// The first such tet.
        tet: usize,
    },
    /// There is not exactly one new position for each point.
    #[error("{given} points were given for a mesh of {expected}")]
    PointCount {
        /// How many positions were given.
        given: usize,
        /// How many points the mesh has.
        expected: usize,
    },
    /// A grid would have no cells, or too many.
    #[error("a grid has 1 to {limit} cells a side, not {cells}")]
    GridSize {
        /// How many cells a side were asked for.
        cells: usize,
        /// The most that a grid can have.
        limit: usize,
    },
    /// A field does not have exactly one row of values for each point or tet.
    #[error("the field {name:?} has {given} values, which is not {components} for each of {rows} rows")]
    FieldLength {
        /// The field's name.
        name: String,
        /// How many values it has.
        given: usize,
        /// How many values make a row.
        components: usize,
        /// How many points or tets the mesh has.
        rows: usize,
    },
    /// The caller cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl MeshError {
    /// Makes an error that arose among some of the input's tets name them by their `input_numbers`.
    pub(super) fn renumbered(self, input_numbers: &[usize]) -> Self {
        match self {
            Self::FaceWithThreeTets { face, tets } => {
                Self::FaceWithThreeTets { face, tets: tets.map(|tet| input_numbers[tet]) }
            }
            other => other,
        }
    }
}
