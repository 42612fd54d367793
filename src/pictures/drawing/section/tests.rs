//! Checks the areas of sections against those that the mesh and the masses give.

use dualvol_core::builtin;
use dualvol_core::centers::{Centers, Method};
use dualvol_core::mesh::{Geometry, Point, TetMesh, grid, jittered};
use dualvol_core::operators::masses;

use super::cells::{CellSection, CutDual, Tile, cut_tet};
use super::*;

const EVERYWHERE: ClipBox<2> = ClipBox { center: PlanePoint::new(0.0, 0.0), half_side: 1e6 };

fn cut_cells(mesh: &TetMesh, centers: &Centers, plane: &CutPlane) -> Vec<CellSection> {
    let is_solid = vec![true; mesh.tets().len()];
    let cut = CutDual::new(mesh, centers, plane, &is_solid);
    cut.vertices().into_iter().map(|vertex| cut.cell(vertex, 0.01, EVERYWHERE)).collect()
}

fn signed_area(cell: &CellSection) -> f64 {
    cell.tiles.iter().map(|tile| f64::from(tile.winding) * tile.area()).sum()
}

fn area_of_mesh(mesh: &TetMesh, plane: &CutPlane) -> f64 {
    let area_of_tet = |tet: usize| {
        let corners = cut_tet(mesh.tet_corners(tet).map(|corner| plane.coordinates(corner)))?;
        Some(Tile { corners, winding: 1, tet }.area())
    };
    (0..mesh.tets().len()).filter_map(area_of_tet).sum()
}

#[test]
fn signed_areas_add_up_to_the_mesh_s_own_section_under_every_method() {
    let meshes = [
        builtin::mesh("heart").unwrap(),
        builtin::mesh("torus").unwrap(),
        jittered(&grid(4).unwrap(), 1, 0.3),
        grid(4).unwrap(),
    ];
    for mesh in &meshes {
        let [low, high] = mesh.bounds();
        for &method in Method::ALL {
            let centers = Centers::compute(mesh, method).unwrap();
            // On the grid, the first two planes hold vertices and walls.
            for (fraction, normal) in
                [(0.5, Point::y()), (0.375, -Point::z()), (0.44, Point::new(1.0, 2.0, -3.0))]
            {
                let normal = normal.normalize();
                let plane = CutPlane::new(low.lerp(&high, fraction) + normal * 1e-9, normal);
                let cells = cut_cells(mesh, &centers, &plane);
                let total: f64 = cells.iter().map(signed_area).sum();
                let expected = area_of_mesh(mesh, &plane);
                assert!(
                    expected > 0.01 && (total / expected - 1.0).abs() < 1e-7,
                    "{method}: {total} {expected}"
                );

                // The outline that a PDF holds encloses the same area as the tiles that the GPU draws.
                for cell in &cells {
                    let enclosed: f64 =
                        cell.outline.iter().map(|part| part.ends[0].perp(&part.ends[1]) / 2.0).sum();
                    assert!((enclosed - signed_area(cell)).abs() < 1e-8, "{method}: {}", cell.vertex);
                }
            }
        }
    }
}

#[test]
fn a_cell_s_sections_add_up_to_its_mass_even_where_that_is_negative() {
    const SLICES: u32 = 3000;
    const REACH: f64 = 1.5;
    let tet = builtin::mesh("morph:1").unwrap();
    for method in [Method::Barycentric, Method::Circumcentric] {
        let centers = Centers::compute(&tet, method).unwrap();
        let normal = Point::new(2.0, 3.0, 6.0) / 7.0;
        let thickness = 2.0 * REACH / f64::from(SLICES);
        let mut volumes = [0.0; 4];
        for slice in 0..SLICES {
            let plane = CutPlane::new(normal * (thickness * (f64::from(slice) + 0.5) - REACH), normal);
            for cell in cut_cells(&tet, &centers, &plane) {
                volumes[cell.vertex] += thickness * signed_area(&cell);
            }
        }

        let masses = masses(&tet, &centers);
        assert_eq!(masses.iter().any(|&mass| mass < 0.0), method == Method::Circumcentric);
        for (volume, mass) in volumes.into_iter().zip(masses) {
            assert!((volume - mass).abs() < 1e-4 * tet.volume(), "{method}: {volume} {mass}");
        }
    }
}

#[test]
fn a_grid_s_optimized_cells_are_squares() {
    let mesh = grid(4).unwrap();
    let centers = Centers::compute(&mesh, Method::Optimized).unwrap();
    let plane = CutPlane::new(Point::new(0.5, 0.5, 0.44), Point::z());
    let cells = cut_cells(&mesh, &centers, &plane);
    let middle = cells.iter().find(|cell| cell.vertex == 62).unwrap();
    assert!((signed_area(middle) - 1.0 / 16.0).abs() < 1e-14);
    for corner in middle.loops(0.25, EVERYWHERE).concat() {
        assert!((corner.amax() - 0.125).abs() < 1e-14);
    }
}
