//! Imperfect input gives the mesh that its author meant, or a clear refusal.

use dualvol::centers::Method;
use dualvol::mesh::{Finding, MeshError, Point, TetMesh, grid};
use dualvol::nalgebra::Rotation3;
use dualvol::operators;

use crate::support::{
    Dual, MIDDLE_VERTEX, centers_of, jittered_grid, masses_of, relative_error, side_by_side, transformed,
};

/// Edits the 27 points and 48 tets of a grid with two cells a side, and makes a mesh of the result.
fn edited_grid(edit: impl FnOnce(&mut Vec<Point>, &mut Vec<[usize; 4]>)) -> Result<TetMesh, MeshError> {
    let cube = grid(2).unwrap();
    let mut points = cube.points().to_vec();
    let mut tets = cube.tets().to_vec();
    edit(&mut points, &mut tets);
    TetMesh::new(points, tets)
}

/// Asserts that every method gives `mesh` the dual of `original`, scaled by `scale`.
fn assert_same_duals(mesh: &TetMesh, original: &TetMesh, scale: f64) {
    for &method in Method::ALL {
        let found = Dual::new(mesh, method);
        let expected = Dual::new(original, method).scaled(scale);
        let distance = found.distance(&expected);
        assert!(distance < 1e-9, "{method} at {scale}: {distance}");
    }
}

/// A copy of the mesh in which the first tet, and every `step`th after it, has the other orientation.
fn with_flipped_tets(mesh: &TetMesh, step: usize) -> TetMesh {
    let mut tets = mesh.tets().to_vec();
    for tet in tets.iter_mut().step_by(step) {
        tet.rotate_left(1);
    }
    TetMesh::new(mesh.points().to_vec(), tets).unwrap()
}

#[test]
fn orientation_and_corner_order_do_not_matter() {
    let mesh = jittered_grid(3, 2, 0.25);
    for (step, finding) in [(1, Finding::Mirrored), (80, Finding::Flipped(vec![0, 80, 160]))] {
        let flipped = with_flipped_tets(&mesh, step);

        assert_eq!(flipped.findings(), [finding]);
        assert_eq!(flipped.flipped_tet_count(), 162_usize.div_ceil(step));
        assert_same_duals(&flipped, &mesh, 1.0);
    }
}

#[test]
fn units_turns_and_offsets_do_not_matter() {
    let mesh = jittered_grid(3, 2, 0.25);
    let rotation = Rotation3::new(Point::new(0.3, -1.0, 2.0));
    for scale in [1e-40, 1e-9, 1e3, 1e40] {
        let rotated_and_scaled = transformed(&mesh, |point| rotation * point * scale);
        assert_same_duals(&rotated_and_scaled, &mesh, scale);
    }

    // Moving back is exact, so both meshes have the same shape to the last bit.
    let far = transformed(&mesh, |point| point.add_scalar(1e9));
    let moved_back = transformed(&far, |point| point.add_scalar(-1e9));
    assert_same_duals(&far, &moved_back, 1.0);
}

#[test]
fn pieces_and_unused_points_leave_each_other_alone() {
    let parts = [jittered_grid(3, 1, 0.2), jittered_grid(2, 2, 0.2)];
    let mesh = side_by_side(&parts);
    assert_eq!(mesh.findings(), [Finding::Unused(vec![0, 65])]);
    assert_eq!(mesh.topology().component_count(), 2);

    // `blend` chooses one fraction for the whole mesh, so under it the parts do affect each other.
    for &method in Method::ALL.iter().filter(|&&method| method != Method::Blend) {
        let expected_masses =
            [vec![0.0], masses_of(&parts[0], method), vec![0.0], masses_of(&parts[1], method)].concat();
        let tolerance = if method == Method::Optimized { 1e-5 } else { 1e-12 };

        let centers = centers_of(&mesh, method);

        assert!(
            relative_error(&operators::masses(&mesh, &centers), &expected_masses) < tolerance,
            "{method}"
        );
        assert_eq!(operators::laplacian(&mesh, &centers).row(65).nnz(), 0);
        assert_eq!(operators::mass_matrix(&mesh, &centers).nnz(), 64 + 27);
    }
}

#[test]
fn flat_and_repeated_tets_are_left_out() {
    let mesh = edited_grid(|_, tets| {
        let [a, b, c, d] = tets[5];
        let coplanar = [0, 1, 3, 4];
        let repeated = [b, a, c, d];
        let collapsed = [0, 0, 1, MIDDLE_VERTEX];
        tets.extend([coplanar, repeated, collapsed]);
    })
    .unwrap();

    assert_eq!(mesh.findings(), [Finding::Flat(vec![48, 50]), Finding::Repeated(vec![49])]);
    assert_eq!(mesh.tets(), grid(2).unwrap().tets());
}

#[test]
fn an_overlap_and_a_coincident_point_are_reported() {
    let folded = edited_grid(|points, _| points[MIDDLE_VERTEX].x = 1.2).unwrap();
    let warns_of_overlap =
        |finding: &Finding| matches!(finding, Finding::Overlapping(_)) && finding.is_warning();
    assert!(folded.findings().iter().any(warns_of_overlap));

    let split = edited_grid(|points, tets| {
        points.push(points[0]);
        tets[0][0] = 27;
    });
    assert_eq!(split.unwrap().findings(), [Finding::Coincident(vec![27])]);
}

#[test]
fn what_is_no_mesh_is_refused_with_its_place() {
    // The flat tet in front is left out, but still counts in the numbers that the error gives.
    let three_on_a_face = edited_grid(|points, tets| {
        points.push(Point::new(0.3, 0.1, 0.2));
        tets.insert(0, [0, 0, 0, 0]);
        tets.push([0, 4, 13, 27]);
    });
    let expected = MeshError::FaceWithThreeTets { face: [0, 4, 13], tets: [1, 2, 49] };
    assert_eq!(three_on_a_face.unwrap_err(), expected);

    let empty = edited_grid(|_, tets| tets.clear());
    assert_eq!(empty.unwrap_err(), MeshError::NoTets);

    let out_of_range = edited_grid(|_, tets| tets[7][2] = 27);
    assert_eq!(out_of_range.unwrap_err(), MeshError::IndexOutOfRange { tet: 7, point: 27, count: 27 });

    let flattened = edited_grid(|points, _| {
        for point in points {
            point.z = 0.0;
        }
    });
    assert_eq!(flattened.unwrap_err(), MeshError::AllFlat { count: 48 });

    for coordinate in [f64::NAN, f64::NEG_INFINITY, 1e300] {
        let result = edited_grid(|points, _| points[4].y = coordinate);
        assert!(matches!(result, Err(MeshError::BadCoordinate { point: 4, .. })), "{coordinate}");
    }
}

#[test]
fn new_positions_must_keep_every_tet() {
    let cube = grid(1).unwrap();
    let mirrored = cube.points().iter().map(|point| -point).collect();

    assert_eq!(cube.with_points(mirrored).unwrap_err(), MeshError::Inverted { tet: 0 });
    assert_eq!(cube.with_points(Vec::new()).unwrap_err(), MeshError::PointCount { given: 0, expected: 8 });
}
