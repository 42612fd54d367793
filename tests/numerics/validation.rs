//! Imperfect input gives the mesh that its author meant, or a clear refusal.

use dualvol::centers::Method;
use dualvol::mesh::{Finding, MeshError, Point, TetMesh, grid};
use dualvol::nalgebra::Rotation3;
use dualvol::operators;

use crate::support::*;

fn edited(edit: impl FnOnce(&mut Vec<Point>, &mut Vec<[usize; 4]>)) -> Result<TetMesh, MeshError> {
    let cube = grid(2).unwrap();
    let (mut points, mut tets) = (cube.points().to_vec(), cube.tets().to_vec());
    edit(&mut points, &mut tets);
    TetMesh::new(points, tets)
}

fn assert_same_duals(found: &TetMesh, expected: &TetMesh, scale: f64, tolerance: f64) {
    for &method in Method::ALL {
        let distance = Dual::new(found, method).distance(&Dual::new(expected, method).scaled(scale));
        assert!(distance < tolerance, "{method} at {scale}: {distance}");
    }
}

#[test]
fn orientation_and_corner_order_do_not_matter() {
    let mesh = rough_grid(3, 2, 0.25);
    for (step, finding) in [(1, Finding::Mirrored), (80, Finding::Flipped(vec![0, 80, 160]))] {
        let mut tets = mesh.tets().to_vec();
        tets.iter_mut().step_by(step).for_each(|tet| tet.rotate_left(1));
        let flipped = TetMesh::new(mesh.points().to_vec(), tets).unwrap();
        assert_eq!(flipped.findings(), [finding]);
        assert_eq!(flipped.flipped_tet_count(), 162_usize.div_ceil(step));
        assert_same_duals(&flipped, &mesh, 1.0, 1e-9);
    }
}

#[test]
fn units_turns_and_offsets_do_not_matter() {
    let mesh = rough_grid(3, 2, 0.25);
    let turn = Rotation3::new(Point::new(0.3, -1.0, 2.0));
    for scale in [1e-40, 1e-9, 1e3, 1e40] {
        assert_same_duals(&mapped(&mesh, |point| turn * point * scale), &mesh, scale, 1e-9);
    }
    // Moving back is exact, so both meshes have the same shape to the last bit.
    let far = mapped(&mesh, |point| point.add_scalar(1e9));
    assert_same_duals(&far, &mapped(&far, |point| point.add_scalar(-1e9)), 1.0, 1e-9);
}

#[test]
fn pieces_and_unused_points_leave_each_other_alone() {
    let parts = [rough_grid(3, 1, 0.2), rough_grid(2, 2, 0.2)];
    let mesh = side_by_side(&parts);
    assert_eq!(mesh.findings(), [Finding::Unused(vec![0, 65])]);
    assert_eq!(mesh.topology().component_count(), 2);
    // Blend's share belongs to the whole mesh.
    for &method in Method::ALL.iter().filter(|&&method| method != Method::Blend) {
        let masses = |mesh: &TetMesh| operators::masses(mesh, &centers(mesh, method));
        let expected = [vec![0.0], masses(&parts[0]), vec![0.0], masses(&parts[1])].concat();
        let tolerance = if method == Method::Optimized { 1e-5 } else { 1e-12 };
        assert!(relative_error(&masses(&mesh), &expected) < tolerance, "{method}");
        let centers = centers(&mesh, method);
        assert_eq!(operators::laplacian(&mesh, &centers).row(65).nnz(), 0);
        assert_eq!(operators::mass_matrix(&mesh, &centers).nnz(), 64 + 27);
    }
}

#[test]
fn flat_and_repeated_tets_are_left_out() {
    let mesh = edited(|_, tets| {
        let [a, b, c, d] = tets[5];
        tets.extend([[0, 1, 3, 4], [b, a, c, d], [0, 0, 1, 13]]);
    });
    let mesh = mesh.unwrap();
    assert_eq!(mesh.findings(), [Finding::Flat(vec![48, 50]), Finding::Repeated(vec![49])]);
    assert_eq!(mesh.tets(), grid(2).unwrap().tets());
}

#[test]
fn an_overlap_and_a_coincident_point_are_reported() {
    let folded = edited(|points, _| points[13].x = 1.2).unwrap();
    assert!(
        folded
            .findings()
            .iter()
            .any(|finding| matches!(finding, Finding::Overlapping(_)) && finding.is_warning())
    );
    let split = edited(|points, tets| {
        points.push(points[0]);
        tets[0][0] = 27;
    });
    assert_eq!(split.unwrap().findings(), [Finding::Coincident(vec![27])]);
}

#[test]
fn what_is_no_mesh_is_refused_with_its_place() {
    let three_on_a_face = edited(|points, tets| {
        points.push(Point::new(0.3, 0.1, 0.2));
        tets.insert(0, [0, 0, 0, 0]);
        tets.push([0, 4, 13, 27]);
    });
    assert_eq!(
        three_on_a_face.unwrap_err(),
        MeshError::FaceWithThreeTets { face: [0, 4, 13], tets: [1, 2, 49] }
    );
    assert_eq!(edited(|_, tets| tets.clear()).unwrap_err(), MeshError::NoTets);
    let beyond = MeshError::IndexOutOfRange { tet: 7, point: 27, count: 27 };
    assert_eq!(edited(|_, tets| tets[7][2] = 27).unwrap_err(), beyond);
    let flattened = edited(|points, _| points.iter_mut().for_each(|point| point.z = 0.0));
    assert_eq!(flattened.unwrap_err(), MeshError::AllFlat { count: 48 });
    for value in [f64::NAN, f64::NEG_INFINITY, 1e300] {
        assert!(matches!(
            edited(|points, _| points[4].y = value),
            Err(MeshError::BadCoordinate { point: 4, .. })
        ));
    }
}

#[test]
fn new_positions_must_keep_every_tet() {
    let cube = grid(1).unwrap();
    let mirrored = cube.points().iter().map(|point| -point).collect();
    assert_eq!(cube.with_points(mirrored).unwrap_err(), MeshError::Inverted { tet: 0 });
    assert_eq!(cube.with_points(Vec::new()).unwrap_err(), MeshError::PointCount { given: 0, expected: 8 });
}
