//! The method of Alexa, Herholz, Kohlbrenner and Sorkine-Hornung (2020): the circumcentre if it is inside, else the
//! centroid.

use super::inside::is_inside;

/// The centre of a simplex with `N` corners, from its circumcentre. Both are in barycentric coordinates.
pub(super) fn center<const N: usize>(circumcenter: [f64; N]) -> [f64; N] {
    if is_inside(&circumcenter) { circumcenter } else { [1.0 / N as f64; N] }
}
