//! MFEM's finite-element spaces on tets: their names, how many nodes they have, and which are the corners.

use crate::mesh::simplex::{EDGE_CORNERS, FACE_CORNERS};

/// The highest polynomial order that a collection's name may give.
const MAX_ORDER: usize = 64;

/// A finite-element space that has nodes on the corners of each tet.
#[derive(Clone, Copy)]
pub(super) struct NodeSpace {
    /// In a continuous space the tets share nodes, and the vertices come before the other nodes. In a
    /// discontinuous one each element has nodes of its own.
    pub is_continuous: bool,
    /// The degree of the polynomials.
    pub order: usize,
}

impl NodeSpace {
    /// The space of the `FiniteElementCollection` whose name, in upper case, is `name`. `None` if its nodes
    /// are not known to lie on the corners.
    pub(super) fn from_collection(name: &str) -> Option<Self> {
        const CONTINUOUS_PREFIXES: &[&str] = &["H1_3D", "H1@", "H1POS_3D"];
        // These are the Gauss-Lobatto and Bernstein bases. The default basis has its nodes inside the tet.
        const DISCONTINUOUS_PREFIXES: &[&str] = &["L2_T1_", "L2_T2_"];

        let has_prefix = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        match name {
            "LINEAR" => Some(Self::continuous(1)),
            "QUADRATIC" | "QUADRATICPOS" => Some(Self::continuous(2)),
            "CUBIC" => Some(Self::continuous(3)),
            "LINEARDISCONT3D" => Some(Self::discontinuous(1)),
            _ if has_prefix(CONTINUOUS_PREFIXES) => order_in_name(name).map(Self::continuous),
            _ if has_prefix(DISCONTINUOUS_PREFIXES) => order_in_name(name).map(Self::discontinuous),
            _ => None,
        }
    }

    fn continuous(order: usize) -> Self {
        Self { is_continuous: true, order }
    }

    fn discontinuous(order: usize) -> Self {
        Self { is_continuous: false, order }
    }

    pub(super) fn nodes_per_tet(self) -> usize {
        binomial(self.order + 3, 3)
    }

    /// Where the four corners stand among one tet's nodes, in a discontinuous space. The nodes run along the
    /// tet's first edge, then fill its first face, and then rise to its apex.
    pub(super) fn corner_nodes(self) -> [usize; 4] {
        let nodes_per_face = binomial(self.order + 2, 2);
        [0, self.order, nodes_per_face - 1, self.nodes_per_tet() - 1]
    }

    /// How many nodes the space has on a mesh of only these tets.
    pub(super) fn node_count(self, tets: &[[usize; 4]], vertex_count: usize) -> usize {
        if !self.is_continuous {
            return tets.len() * self.nodes_per_tet();
        }
        let nodes_inside = |dimension| binomial(self.order - 1, dimension);
        vertex_count
            + nodes_inside(1) * count_distinct_simplices(tets, &EDGE_CORNERS)
            + nodes_inside(2) * count_distinct_simplices(tets, &FACE_CORNERS)
            + nodes_inside(3) * tets.len()
    }
}

/// The order that ends a name such as `H1_3D_P2`.
fn order_in_name(name: &str) -> Option<usize> {
    let (_, digits) = name.rsplit_once("_P")?;
    digits.parse().ok().filter(|order| (1..=MAX_ORDER).contains(order))
}

/// The number of ways to choose `k` things out of `n`.
fn binomial(n: usize, k: usize) -> usize {
    let mut ways = 1;
    for taken in 0..k {
        ways = ways * n.saturating_sub(taken) / (taken + 1);
    }
    ways
}

/// How many different edges or faces the tets have. `simplex_corners` lists those of one tet.
fn count_distinct_simplices<const N: usize>(tets: &[[usize; 4]], simplex_corners: &[[usize; N]]) -> usize {
    let mut simplices = Vec::with_capacity(tets.len() * simplex_corners.len());
    for tet in tets {
        for corners in simplex_corners {
            let mut simplex = corners.map(|corner| tet[corner]);
            simplex.sort_unstable();
            simplices.push(simplex);
        }
    }
    simplices.sort_unstable();
    simplices.dedup();
    simplices.len()
}
