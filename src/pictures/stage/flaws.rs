//! The worst cells, tensors, tets and faces, ranked.

use dualvol_core::centers::Centers;
use dualvol_core::internal::centers::{CentersExt, is_inside};
use dualvol_core::internal::mesh::{TetMeshExt, TopologyExt};
use dualvol_core::internal::operators::TetDual;
use dualvol_core::internal::quality::dihedral_angles;
use dualvol_core::mesh::{Geometry, TetMesh};
use rayon::prelude::*;

use crate::quantities::Tensor;
use crate::scene::view::Element;

/// A tet is poor if two of its faces meet at less than this many degrees.
pub const POOR_ANGLE: f64 = 10.0;
/// Nobody steps further down a list.
const MOST_RANKED: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Cell,
    Tensor,
    Tet,
    Face,
}

pub struct Ranking {
    /// The worst first, each with its measure.
    pub worst: Vec<(Element, f64)>,
    /// How many are negative, indefinite, poor or outside. They lead the list.
    pub flawed: usize,
}

pub struct Flaws([Ranking; 4]);

impl Flaws {
    pub(super) fn find(mesh: &TetMesh, centers: &Centers, masses: &[f64]) -> Self {
        let topology = mesh.topology();
        let cell = |vertex: usize| {
            let share = || masses[vertex] / mesh.barycentric_mass(vertex);
            topology.is_used(vertex).then(|| (share(), masses[vertex] < 0.0))
        };
        let tensor = |tet| {
            let tensor = Tensor::new(TetDual::new(mesh, centers, tet).tensor());
            Some((tensor.eigenvalues[2], tensor.is_indefinite()))
        };
        let tet =
            |tet| Some(dihedral_angles(&mesh.tet_corners(tet))[0]).map(|least| (least, least < POOR_ANGLE));
        let face = |face: usize| {
            let ([a, b, c], center) = (mesh.face_corners(face), centers.faces()[face]);
            let perimeter = (b - a).norm() + (c - b).norm() + (a - c).norm();
            let outside = center.into_iter().fold(0.0, f64::min);
            Some((outside - centers.face_shift(mesh, face).norm() / perimeter, !is_inside(&center)))
        };
        let mut faces = rank(topology.faces().len(), Element::Face, face);
        faces.worst.iter_mut().for_each(|(_, distance)| *distance = distance.abs());
        Self([
            rank(topology.vertex_count(), Element::Vertex, cell),
            rank(mesh.tets().len(), Element::Tet, tensor),
            rank(mesh.tets().len(), Element::Tet, tet),
            faces,
        ])
    }

    pub fn of(&self, flaw: Flaw) -> &Ranking {
        &self.0[flaw as usize]
    }
}

/// `measure` gives a number that is lower for the worse, and whether that counts as a flaw.
fn rank(
    count: usize,
    element: fn(usize) -> Element,
    measure: impl Fn(usize) -> Option<(f64, bool)> + Sync,
) -> Ranking {
    let mut all: Vec<_> =
        (0..count).into_par_iter().filter_map(|index| Some((measure(index)?, index))).collect();
    let flawed = all.iter().filter(|((_, is_flawed), _)| *is_flawed).count();
    let order = |a: &((f64, bool), usize), b: &((f64, bool), usize)| {
        b.0.1.cmp(&a.0.1).then(a.0.0.total_cmp(&b.0.0)).then(a.1.cmp(&b.1))
    };
    if all.len() > MOST_RANKED {
        all.select_nth_unstable_by(MOST_RANKED, order);
        all.truncate(MOST_RANKED);
    }
    all.sort_unstable_by(order);
    Ranking { worst: all.into_iter().map(|((value, _), index)| (element(index), value)).collect(), flawed }
}

#[cfg(test)]
mod tests {
    use dualvol_core::centers::Method;

    use super::*;

    fn of_heart(method: Method) -> Flaws {
        let mesh = dualvol_core::builtin::mesh("heart").unwrap();
        let centers = Centers::compute(&mesh, method).unwrap();
        Flaws::find(&mesh, &centers, &dualvol_core::operators::masses(&mesh, &centers))
    }

    #[test]
    fn the_flawed_lead_each_list() {
        let flaws = of_heart(Method::Circumcentric);
        assert_eq!(flaws.of(Flaw::Cell).flawed, 16);
        for (flaw, limit) in [(Flaw::Cell, 0.0), (Flaw::Tensor, -1e-6), (Flaw::Tet, POOR_ANGLE)] {
            let Ranking { worst, flawed } = flaws.of(flaw);
            assert!(worst.is_sorted_by(|a, b| a.1 <= b.1) && *flawed > 0, "{flaw:?}");
            assert_eq!(worst.partition_point(|&(_, value)| value < limit), MOST_RANKED.min(*flawed));
        }
        // As `check` counts them: 25.7% of 5,568.
        assert_eq!((flaws.of(Flaw::Face).flawed * 1000 + 2784) / 5568, 257);
    }

    #[test]
    fn only_the_tets_themselves_are_flawed_under_optimized() {
        let flaws = of_heart(Method::Optimized);
        assert_eq!([Flaw::Cell, Flaw::Tensor, Flaw::Face].map(|flaw| flaws.of(flaw).flawed), [0; 3]);
        assert!(matches!(flaws.of(Flaw::Tet).worst[0], (_, least) if least <= 2.025));
    }
}
