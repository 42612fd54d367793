//! The usual measures of a tet's shape, and its thickness, which decides how many digits its operators keep.
//!
//! See "Quality" in `docs/methods.md`.

use rayon::prelude::*;

use super::simplex::{
    EDGE_CORNERS, FACE_CORNERS, area_vectors, displacement, signed_volume, tet_circumcenter,
};
use super::{Geometry, Point, TetMesh};

/// A tet whose [`thickness`] is below this is a sliver.
///
/// A thickness `t` costs a tet's volume and gradients a factor `1/t` of their accuracy, and its circumcentre up to
/// `1/t²`. At this limit, that leaves a circumcentre four digits of sixteen.
pub(super) const SLIVER_THICKNESS: f64 = 1e-6;

/// The least height over the longest edge: 0.816 for a regular tet, and 0 for a flat one.
pub(super) fn thickness(corners: &[Point; 4], volume: f64, areas: &[Point; 4]) -> f64 {
    let largest_squared_area = areas.iter().map(Point::norm_squared).fold(0.0, f64::max);
    let squared_edges = EDGE_CORNERS.map(|[a, b]| (corners[a] - corners[b]).norm_squared());
    let longest_squared_edge = squared_edges.into_iter().fold(0.0, f64::max);
    3.0 * volume.abs() / (largest_squared_area * longest_squared_edge).sqrt()
}

/// The least and the greatest angle between two faces, in degrees.
pub fn dihedral_angles(corners: &[Point; 4]) -> [f64; 2] {
    let normals = area_vectors(corners).map(|area| area.normalize());
    let angles = EDGE_CORNERS.map(|[a, b]| {
        let sine = normals[a].cross(&normals[b]).norm();
        let cosine = -normals[a].dot(&normals[b]);
        // The arc cosine would round a sliver's angle to zero.
        sine.atan2(cosine)
    });
    [least(angles).to_degrees(), greatest(angles).to_degrees()]
}

/// The circumradius over three times the inradius.
pub fn radius_ratio(corners: &[Point; 4]) -> f64 {
    let circumradius = displacement(corners, &tet_circumcenter(corners)).norm();
    circumradius / (3.0 * inradius(corners))
}

/// The longest edge over the inradius, scaled to be 1 for a regular tet.
pub fn aspect_ratio(corners: &[Point; 4]) -> f64 {
    greatest(edge_lengths(corners)) / (24.0_f64.sqrt() * inradius(corners))
}

/// The longest edge over the shortest.
pub fn edge_ratio(corners: &[Point; 4]) -> f64 {
    let lengths = edge_lengths(corners);
    greatest(lengths) / least(lengths)
}

/// The volume over the greatest product of three edges at a corner, scaled to be 1 for a regular tet.
pub fn scaled_jacobian(corners: &[Point; 4]) -> f64 {
    let edge_products = [0, 1, 2, 3].map(|corner| {
        let lengths = FACE_CORNERS[corner].iter().map(|&other| (corners[other] - corners[corner]).norm());
        lengths.product::<f64>()
    });
    72.0_f64.sqrt() * signed_volume(corners) / greatest(edge_products)
}

/// The volume to the power ⅔ over the sum of the squared edges, scaled to be 1 for a regular tet.
pub fn mean_ratio(corners: &[Point; 4]) -> f64 {
    let sum_of_squares: f64 = edge_lengths(corners).iter().map(|length| length * length).sum();
    12.0 * (3.0 * signed_volume(corners)).cbrt().powi(2) / sum_of_squares
}

fn inradius(corners: &[Point; 4]) -> f64 {
    let surface_area: f64 = area_vectors(corners).iter().map(Point::norm).sum();
    3.0 * signed_volume(corners) / surface_area
}

fn edge_lengths(corners: &[Point; 4]) -> [f64; 6] {
    EDGE_CORNERS.map(|[a, b]| (corners[a] - corners[b]).norm())
}

fn least<const N: usize>(values: [f64; N]) -> f64 {
    values.into_iter().fold(values[0], f64::min)
}

fn greatest<const N: usize>(values: [f64; N]) -> f64 {
    values.into_iter().fold(values[0], f64::max)
}

/// The thinnest tet of a mesh.
pub struct ThinnestTet {
    /// The tet's number in the mesh.
    pub tet: usize,
    /// Its least height over its longest edge.
    pub thickness: f64,
    /// The least angle between two of its faces, in degrees.
    pub least_dihedral_angle: f64,
}

impl ThinnestTet {
    /// Finds the thinnest tet. Of equally thin ones, it takes the first.
    pub fn of(mesh: &TetMesh) -> Self {
        let measured = (0..mesh.tets().len()).into_par_iter().map(|tet| {
            let corners = mesh.tet_corners(tet);
            (thickness(&corners, signed_volume(&corners), &area_vectors(&corners)), tet)
        });
        let thinnest = measured.min_by(|(thickness, tet), (other_thickness, other_tet)| {
            thickness.total_cmp(other_thickness).then(tet.cmp(other_tet))
        });
        let (thickness, tet) = thinnest.expect("a mesh has a tet");
        let [least_dihedral_angle, _] = dihedral_angles(&mesh.tet_corners(tet));
        Self { tet, thickness, least_dihedral_angle }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A tet, and what `vtkMeshQuality` of VTK 9.7.2 gives for it.
    struct VtkSample {
        corners: [[f64; 3]; 4],
        /// RadiusRatio, AspectRatio, EdgeRatio, ScaledJacobian and Shape.
        ratios: [f64; 5],
        equiangle_skew: f64,
        min_angle: f64,
    }

    impl VtkSample {
        fn points(&self) -> [Point; 4] {
            self.corners.map(Point::from)
        }
    }

    const VTK_SAMPLES: [VtkSample; 4] = [
        VtkSample {
            corners: [[0.1, 0.0, 0.0], [1.0, 0.2, 0.0], [-0.6, 0.5, 0.1], [0.3, 0.2, 0.4]],
            ratios: [
                3.712529183316213,
                3.051851734539105,
                3.3291640592396967,
                0.22339781700685166,
                0.45139997161346324,
            ],
            equiangle_skew: 0.6297584683471897,
            min_angle: 57.227883239930485,
        },
        VtkSample {
            corners: [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.4, 0.9, 0.0], [0.5, 0.3, 0.02]],
            ratios: [
                292.34420724800947,
                22.105389178306666,
                1.8539505885969214,
                0.03926207207068405,
                0.12388095183018402,
            ],
            equiangle_skew: 0.9515667960463169,
            min_angle: 3.8140748342902824,
        },
        VtkSample {
            corners: [[0.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.01], [1.0, 0.0, 0.01]],
            ratios: [
                47.146344503047104,
                57.74080013300819,
                1.4141428569978354,
                0.019998000199980003,
                0.06962035148661737,
            ],
            equiangle_skew: 0.9851973757605393,
            min_angle: 1.1458201096118752,
        },
        VtkSample {
            corners: [[0.0, 0.0, 0.0], [0.02, 0.0, 0.0], [0.0, 0.03, 0.0], [0.2, 0.1, 3.0]],
            ratios: [
                72.36382169687262,
                88.44414175231962,
                150.41608956491322,
                9.356630327168301e-5,
                0.004121620573927647,
            ],
            equiangle_skew: 0.9936627503790919,
            min_angle: 33.61135473007145,
        },
    ];

    #[test]
    fn the_ratios_are_those_of_vtk() {
        let measures = [radius_ratio, aspect_ratio, edge_ratio, scaled_jacobian, mean_ratio];
        for sample in &VTK_SAMPLES {
            for (measure, expected) in measures.into_iter().zip(sample.ratios) {
                assert!((measure(&sample.points()) / expected - 1.0).abs() < 1e-12, "{expected}");
            }
        }
    }

    /// VTK's MinAngle takes the supplement of two of the six angles, and so misses the least in the first two
    /// tets. Its EquiangleSkew has all six right.
    #[test]
    fn the_dihedral_angles_are_those_of_vtk() {
        let regular = (1.0_f64 / 3.0).acos().to_degrees();
        for (tet, sample) in VTK_SAMPLES[..3].iter().enumerate() {
            let [least, greatest] = dihedral_angles(&sample.points());
            let skew = (1.0 - least / regular).max((greatest - regular) / (180.0 - regular));
            assert!((skew - sample.equiangle_skew).abs() < 1e-12, "{tet}");
        }
        for sample in &VTK_SAMPLES[2..] {
            let [least, _] = dihedral_angles(&sample.points());
            assert!((least - sample.min_angle).abs() < 1e-10);
        }
    }
}
