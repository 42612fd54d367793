//! The usual measures of a tet's shape, and its thickness, which decides how many digits its operators keep.

use rayon::prelude::*;

use super::simplex::{
    EDGE_CORNERS, FACE_CORNERS, area_vectors, displacement, signed_volume, tet_circumcenter,
};
use super::{Geometry, Point, TetMesh};

/// A tet of thickness `t` costs its volume and gradients a factor `1/t` of their accuracy, and its
/// circumcentre up to `1/t²`. Below this, that leaves a circumcentre four digits of sixteen.
pub(super) const SLIVER_THICKNESS: f64 = 1e-6;

/// The least height over the longest edge: 0.816 for a regular tet, and 0 for a flat one.
pub(super) fn thickness(corners: &[Point; 4], volume: f64, areas: &[Point; 4]) -> f64 {
    let largest_area = areas.iter().map(Point::norm_squared).fold(0.0, f64::max);
    let edges = EDGE_CORNERS.map(|[a, b]| (corners[a] - corners[b]).norm_squared());
    3.0 * volume.abs() / (largest_area * edges.into_iter().fold(0.0, f64::max)).sqrt()
}

/// The least and the greatest angle between two faces, in degrees.
pub fn dihedral_angles(corners: &[Point; 4]) -> [f64; 2] {
    let normals = area_vectors(corners).map(|area| area.normalize());
    // The arc cosine would round a sliver's angle to zero.
    let angle = |[a, b]: [usize; 2]| normals[a].cross(&normals[b]).norm().atan2(-normals[a].dot(&normals[b]));
    extremes(EDGE_CORNERS.map(angle)).map(f64::to_degrees)
}

/// The circumradius over three times the inradius.
pub fn radius_ratio(corners: &[Point; 4]) -> f64 {
    displacement(corners, &tet_circumcenter(corners)).norm() / (3.0 * inradius(corners))
}

/// The longest edge over the inradius, scaled to be 1 for a regular tet.
pub fn aspect_ratio(corners: &[Point; 4]) -> f64 {
    extremes(edge_lengths(corners))[1] / (24.0_f64.sqrt() * inradius(corners))
}

/// The longest edge over the shortest.
pub fn edge_ratio(corners: &[Point; 4]) -> f64 {
    let [shortest, longest] = extremes(edge_lengths(corners));
    longest / shortest
}

/// The volume over the greatest product of three edges at a corner, scaled to be 1 for a regular tet.
pub fn scaled_jacobian(corners: &[Point; 4]) -> f64 {
    let product = |corner: usize| {
        FACE_CORNERS[corner].iter().map(|&other| (corners[other] - corners[corner]).norm()).product::<f64>()
    };
    72.0_f64.sqrt() * signed_volume(corners) / extremes([0, 1, 2, 3].map(product))[1]
}

/// The volume to the power ⅔ over the sum of the squared edges, scaled to be 1 for a regular tet.
pub fn mean_ratio(corners: &[Point; 4]) -> f64 {
    let squares: f64 = edge_lengths(corners).iter().map(|length| length * length).sum();
    12.0 * (3.0 * signed_volume(corners)).cbrt().powi(2) / squares
}

fn inradius(corners: &[Point; 4]) -> f64 {
    3.0 * signed_volume(corners) / area_vectors(corners).iter().map(Point::norm).sum::<f64>()
}

fn edge_lengths(corners: &[Point; 4]) -> [f64; 6] {
    EDGE_CORNERS.map(|[a, b]| (corners[a] - corners[b]).norm())
}

fn extremes<const N: usize>(values: [f64; N]) -> [f64; 2] {
    [f64::min, f64::max].map(|pick| values.into_iter().fold(values[0], pick))
}

/// The thinnest tet of a mesh.
pub struct WorstTet {
    pub tet: usize,
    pub thickness: f64,
    /// In degrees.
    pub least_dihedral_angle: f64,
}

impl WorstTet {
    pub fn of(mesh: &TetMesh) -> Self {
        let measure = |tet| {
            let corners = mesh.tet_corners(tet);
            (thickness(&corners, signed_volume(&corners), &area_vectors(&corners)), tet)
        };
        let measured = (0..mesh.tets().len()).into_par_iter().map(measure);
        let (thickness, tet) =
            measured.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).expect("a mesh has a tet");
        Self { tet, thickness, least_dihedral_angle: dihedral_angles(&mesh.tet_corners(tet))[0] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each tet with what `vtkMeshQuality` of VTK 9.7.2 gives: RadiusRatio, AspectRatio, EdgeRatio, ScaledJacobian,
    /// Shape, EquiangleSkew and MinAngle.
    #[rustfmt::skip]
    const VTK: [([[f64; 3]; 4], [f64; 7]); 4] = [
        ([[0.1, 0.0, 0.0], [1.0, 0.2, 0.0], [-0.6, 0.5, 0.1], [0.3, 0.2, 0.4]],
         [3.712529183316213, 3.051851734539105, 3.3291640592396967, 0.22339781700685166, 0.45139997161346324,
          0.6297584683471897, 57.227883239930485]),
        ([[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.4, 0.9, 0.0], [0.5, 0.3, 0.02]],
         [292.34420724800947, 22.105389178306666, 1.8539505885969214, 0.03926207207068405, 0.12388095183018402,
          0.9515667960463169, 3.8140748342902824]),
        ([[0.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.01], [1.0, 0.0, 0.01]],
         [47.146344503047104, 57.74080013300819, 1.4141428569978354, 0.019998000199980003, 0.06962035148661737,
          0.9851973757605393, 1.1458201096118752]),
        ([[0.0, 0.0, 0.0], [0.02, 0.0, 0.0], [0.0, 0.03, 0.0], [0.2, 0.1, 3.0]],
         [72.36382169687262, 88.44414175231962, 150.41608956491322, 9.356630327168301e-5, 0.004121620573927647,
          0.9936627503790919, 33.61135473007145]),
    ];

    #[test]
    fn the_ratios_are_those_of_vtk() {
        for (corners, expected) in VTK {
            let measures = [radius_ratio, aspect_ratio, edge_ratio, scaled_jacobian, mean_ratio];
            for (measure, expected) in measures.into_iter().zip(expected) {
                assert!((measure(&corners.map(Point::from)) / expected - 1.0).abs() < 1e-12, "{expected}");
            }
        }
    }

    /// VTK's MinAngle takes the supplement of two of the six angles, and so misses the least in the first two
    /// tets. Its EquiangleSkew has all six right.
    #[test]
    fn the_dihedral_angles_are_those_of_vtk() {
        let regular = (1.0_f64 / 3.0).acos().to_degrees();
        let found = VTK.map(|(corners, _)| dihedral_angles(&corners.map(Point::from)));
        for tet in [0, 1, 2] {
            let [least, greatest] = found[tet];
            let skew = (1.0 - least / regular).max((greatest - regular) / (180.0 - regular));
            assert!((skew - VTK[tet].1[5]).abs() < 1e-12, "{tet}");
        }
        assert!([2, 3].iter().all(|&tet| (found[tet][0] - VTK[tet].1[6]).abs() < 1e-10));
    }
}
