//! One tet whose centres are placed by hand: first a face centre moves, then the tet centre.

use crate::analysis::{Plot, Series};
use crate::centers::Centers;
use crate::operators::{laplacian, masses};
use crate::scene::SceneError;
use crate::scene::nudges::Nudges;

pub(super) const MESH: &str = "tet";

/// From 0 to 1 the centre of one face leaves its centroid, and from 1 to 2 the tet's.
pub(super) fn nudges(value: f64) -> Nudges {
    let (face, tet) = (value.min(1.0), (value - 1.0).max(0.0));
    let mut nudges = Nudges::default();
    nudges.face_centers.insert(1, [0.3, -0.18, -0.12].map(|shift| 1.0 / 3.0 + face * shift));
    nudges.tet_centers.insert(0, [-0.11, -0.11, -0.11, 0.33].map(|shift| 0.25 + tet * shift));
    nudges
}

pub(super) fn plot() -> Result<Plot, SceneError> {
    let mesh = crate::builtin::mesh(MESH).map_err(SceneError::new)?;
    let operators = |value: f64| {
        let mut centers = Centers::barycentric(&mesh);
        nudges(value).place_centers(&mut centers);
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
    #[test]
    fn a_face_centre_changes_the_laplacian_and_the_tet_centre_only_the_masses() {
        let plot = super::plot().unwrap();
        let [laplacian, masses] =
            [0, 1].map(|series| [20, 40].map(|step| plot.series[series].points[step][1]));
        assert!(laplacian[0] > 5.0 && laplacian[1] == laplacian[0]);
        assert!((masses[1] - masses[0]).abs() > 5.0);
    }
}
