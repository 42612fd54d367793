//! A face centre changes `L`, and the tet centre only `M`. The lesson has no plot, only this claim.

use crate::centers::Centers;
use crate::{builtin, operators};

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
    moved.faces[0] = [0.6, 0.3, 0.1];
    assert!(changes(&moved).iter().all(|&change| change > 0.05));
    let mut moved = rest.clone();
    moved.tets[0] = [0.5, 0.1, 0.2, 0.2];
    assert!(matches!(changes(&moved), [0.0, masses] if masses > 0.05));
}
