//! The lesson on one tet whose centres the user places: first a face centre moves, then the tet centre.

use dualvol_core::builtin;
use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::centers::CentersExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators::{laplacian, masses};
use nalgebra::DVector;

use super::sweep::linear_plot;
use super::{Control, ExperimentResult, Lesson};
use crate::plots::{Plot, Series};
use crate::scene::nudges::Nudges;
use crate::scene::view::{Element, Show};
use crate::scene::{MeshReference, Scene};

pub(super) const LESSON: Lesson = Lesson {
    name: "construction",
    title: "One tet, four hexahedra",
    text: &[
        "Give each edge, face and tet a centre. They cut the tet into four hexahedra, one for each corner. \
         A vertex's dual cell is all of its hexahedra together.",
        "A hexahedron's volume, like the purple one's, goes into the mass matrix M. A wall between two, like the \
         green one, gives its edge a weight in the Laplacian L. Drag a blue face centre and both change. Drag \
         the orange tet centre and only M does: it bends the walls, but their rims stay put.",
    ],
    control: Control::continuous("Move a face centre, then the tet centre", 0.0..=2.0, 0.0),
    shows: &[Show::Cells, Show::Tensors],
    has_center_handles: true,
    set_up,
    adjust,
    apply: |scene, value| place_centers(&mut scene.nudges, value),
    experiment: |_, _| Ok(vec![plot()?]),
    ..Lesson::DEFAULTS
};

const MESH: &str = "tet";
/// The face whose centre the control moves.
const MOVING_FACE: usize = 1;
/// How far the control moves each centre from its centroid, in barycentric coordinates.
const FACE_SHIFT: [f64; 3] = [0.3, -0.18, -0.12];
const TET_SHIFT: [f64; 4] = [-0.11, -0.11, -0.11, 0.33];

fn set_up(scene: &mut Scene) {
    scene.mesh = MeshReference::builtin(MESH);
    scene.method = Method::Barycentric;
    scene.camera.azimuth = -158.0;
    scene.camera.elevation = 18.0;
    scene.image.size = [1500, 1200];
}

fn adjust(scene: &mut Scene) {
    scene.view.selection = Some(Element::Tet(0));
    scene.view.explain = true;
}

/// As the control's value goes from 0 to 1 the centre of one face leaves its centroid, and from 1 to 2 the tet's does.
fn place_centers(nudges: &mut Nudges, value: f64) {
    let face_fraction = value.min(1.0);
    let tet_fraction = (value - 1.0).max(0.0);
    nudges.face_centers.clear();
    nudges.face_centers.insert(MOVING_FACE, FACE_SHIFT.map(|shift| 1.0 / 3.0 + face_fraction * shift));
    nudges.tet_centers.insert(0, TET_SHIFT.map(|shift| 0.25 + tet_fraction * shift));
}

fn centers_at(mesh: &TetMesh, value: f64) -> Centers {
    let mut nudges = Nudges::default();
    place_centers(&mut nudges, value);
    let mut centers = Centers::barycentric(mesh);
    nudges.override_centers(&mut centers);
    centers
}

fn plot() -> ExperimentResult<Plot> {
    let mesh = builtin::mesh(MESH)?;
    let series = vec![
        change_curve("L", |value| laplacian(&mesh, &centers_at(&mesh, value)).values().to_vec()),
        change_curve("M", |value| masses(&mesh, &centers_at(&mesh, value))),
    ];
    let x_label = "a face centre moves (0 to 1), then the tet centre";
    Ok(linear_plot("What each centre changes", x_label, "change, in %", series))
}

/// How far a matrix is from where it starts, in percent. `entries_at` gives its entries at a value of the control.
fn change_curve(name: &str, entries_at: impl Fn(f64) -> Vec<f64>) -> Series {
    let start = DVector::from_vec(entries_at(0.0));
    let mut points = Vec::new();
    for step in 0..=40 {
        let value = f64::from(step) / 20.0;
        let change = DVector::from_vec(entries_at(value)) - &start;
        points.push([value, 100.0 * change.norm() / start.norm()]);
    }
    Series { name: name.to_owned(), points }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn largest_relative_change(before: &[f64], after: &[f64]) -> f64 {
        before.iter().zip(after).map(|(before, after)| (after / before - 1.0).abs()).fold(0.0, f64::max)
    }

    #[test]
    fn a_face_centre_changes_the_laplacian_and_the_tet_centre_only_the_masses() {
        let tet = builtin::mesh("tet").unwrap();
        let centroids = Centers::barycentric(&tet);
        let laplacian_change = |moved: &Centers| {
            largest_relative_change(laplacian(&tet, &centroids).values(), laplacian(&tet, moved).values())
        };
        let mass_change = |moved: &Centers| {
            let moved_masses = masses(&tet, moved);
            assert!((moved_masses.iter().sum::<f64>() - tet.volume()).abs() < 1e-16);
            largest_relative_change(&masses(&tet, &centroids), &moved_masses)
        };

        let mut face_moved = centroids.clone();
        face_moved.set_face(0, [0.6, 0.3, 0.1]);
        assert!(laplacian_change(&face_moved) > 0.05);
        assert!(mass_change(&face_moved) > 0.05);

        let mut tet_moved = centroids.clone();
        tet_moved.set_tet(0, [0.5, 0.1, 0.2, 0.2]);
        assert_eq!(laplacian_change(&tet_moved), 0.0);
        assert!(mass_change(&tet_moved) > 0.05);
    }

    #[test]
    fn the_plot_shows_the_same() {
        let plot = plot().unwrap();
        let [_, laplacian_after_face] = plot.series[0].points[20];
        let [_, laplacian_after_tet] = plot.series[0].points[40];
        assert!(laplacian_after_face > 5.0);
        assert_eq!(laplacian_after_tet, laplacian_after_face);

        let [_, masses_after_face] = plot.series[1].points[20];
        let [_, masses_after_tet] = plot.series[1].points[40];
        assert!((masses_after_tet - masses_after_face).abs() > 5.0);
    }
}
