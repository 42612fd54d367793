//! The unknowns on the edges, as a whole mesh and a patch both describe them to the edge form.

/// Which unknown each face has on each of its edges.
pub(super) struct EdgeNumbering<'a> {
    pub vertex_count: usize,
    /// The two vertices of each unknown's edge.
    pub edge_ends: &'a [[u32; 2]],
    /// For each face, the unknown opposite each of the mesh's corners, or [`HELD`](crate::linear::tiled::HELD).
    pub face_edges: &'a [[u32; 3]],
}

impl EdgeNumbering<'_> {
    /// How many unknowns lie on edges. Those of the handles are numbered after them.
    pub(super) fn edge_count(&self) -> usize {
        self.edge_ends.len()
    }

    pub(super) fn face_count(&self) -> usize {
        self.face_edges.len()
    }
}
