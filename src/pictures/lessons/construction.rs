//! One tet whose centres are placed by hand: first a face centre moves, then the tet centre.

use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::centers::CentersExt;
use dualvol_core::operators::{laplacian, masses};

use super::{Control, Lesson, Outcome, look};
use crate::plots::{Plot, Series};
use crate::scene::MeshReference;
use crate::scene::nudges::Nudges;
use crate::scene::view::{Layer, Show};

pub(super) const LESSON: Lesson = Lesson {
    name: "construction",
    title: "One tet, four hexahedra",
    text: &[
        "Give each edge, face and tet a centre. They cut the tet into four hexahedra, one for each corner. \
         A vertex's dual cell is all of its hexahedra together.",
        "The volumes make the mass matrix M, and the walls between them make the Laplacian L. Drag a blue \
         face centre and L changes. Drag the orange tet centre and only M does: it bends the walls, but \
         their rims stay put.",
    ],
    control: Control::smooth("Move a face centre, then the tet centre", 0.0..=2.0, 0.0),
    shows: &[Show::Cells, Show::Tensors],
    has_center_handles: true,
    set_up: |scene| {
        (scene.mesh, scene.method) = (MeshReference::builtin(MESH), Method::Barycentric);
        (scene.view.explode, scene.view.ellipsoid_size) = (0.25, 1.3);
        scene.view.layers = vec![Layer::Edges, Layer::FaceCenters, Layer::TetCenters];
        look(scene, 20.0, 18.0, [1400, 1200]);
    },
    apply: |scene, value| place_centers(&mut scene.nudges, value),
    plots: |_, _| Ok(vec![plot()?]),
    ..Lesson::PLAIN
};

const MESH: &str = "tet";

/// From 0 to 1 the centre of one face leaves its centroid, and from 1 to 2 the tet's.
fn place_centers(nudges: &mut Nudges, value: f64) {
    let (face, tet) = (value.min(1.0), (value - 1.0).max(0.0));
    nudges.face_centers.clear();
    nudges.face_centers.insert(1, [0.3, -0.18, -0.12].map(|shift| 1.0 / 3.0 + face * shift));
    nudges.tet_centers.insert(0, [-0.11, -0.11, -0.11, 0.33].map(|shift| 0.25 + tet * shift));
}

fn plot() -> Outcome<Plot> {
    let mesh = dualvol_core::builtin::mesh(MESH)?;
    let operators = |value: f64| {
        let mut centers = Centers::barycentric(&mesh);
        let mut nudges = Nudges::default();
        place_centers(&mut nudges, value);
        nudges.place_centers(&mut centers);
        [laplacian(&mesh, &centers).values().to_vec(), masses(&mesh, &centers)]
            .map(nalgebra::DVector::from_vec)
    };
    let start = operators(0.0);
    let curve = |(operator, name): (usize, &str)| {
        let change = |value: f64| {
            100.0 * (&operators(value)[operator] - &start[operator]).norm() / start[operator].norm()
        };
        Series {
            name: name.to_owned(),
            points: (0..=40).map(|step| f64::from(step) / 20.0).map(|value| [value, change(value)]).collect(),
        }
    };
    Ok(Plot {
        title: "What each centre changes".to_owned(),
        x_label: "a face centre moves (0 to 1), then the tet centre".to_owned(),
        y_label: "change, in %".to_owned(),
        series: ["L", "M"].into_iter().enumerate().map(curve).collect(),
        ..Plot::default()
    })
}

#[cfg(test)]
mod tests {
    use dualvol_core::{builtin, operators};

    use super::*;

    #[test]
    fn a_face_centre_changes_the_laplacian_and_the_tet_centre_only_the_masses() {
        let tet = builtin::mesh("tet").unwrap();
        let rest = Centers::barycentric(&tet);
        let changes = |moved: &Centers| {
            let change = |before: &[f64], after: &[f64]| {
                before.iter().zip(after).map(|(a, b)| (b / a - 1.0).abs()).fold(0.0, f64::max)
            };
            let [before, after] = [&rest, moved].map(|centers| operators::laplacian(&tet, centers));
            let masses = operators::masses(&tet, moved);
            assert!((masses.iter().sum::<f64>() - tet.volume()).abs() < 1e-16);
            [change(before.values(), after.values()), change(&operators::masses(&tet, &rest), &masses)]
        };
        let mut moved = rest.clone();
        moved.set_face(0, [0.6, 0.3, 0.1]);
        assert!(changes(&moved).iter().all(|&change| change > 0.05));
        let mut moved = rest.clone();
        moved.set_tet(0, [0.5, 0.1, 0.2, 0.2]);
        assert!(matches!(changes(&moved), [0.0, masses] if masses > 0.05));
    }

    #[test]
    fn the_plot_shows_the_same() {
        let plot = plot().unwrap();
        let [laplacian, masses] =
            [0, 1].map(|series| [20, 40].map(|step| plot.series[series].points[step][1]));
        assert!(laplacian[0] > 5.0 && laplacian[1] == laplacian[0]);
        assert!((masses[1] - masses[0]).abs() > 5.0);
    }
}
