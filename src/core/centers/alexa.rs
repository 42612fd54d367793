//! Alexa, Herholz, Kohlbrenner and Sorkine-Hornung (2020): the circumcentre if it is inside, else the
//! centroid.

pub(super) fn center<const N: usize>(circumcenter: [f64; N]) -> [f64; N] {
    if super::is_inside(&circumcenter) { circumcenter } else { [1.0 / N as f64; N] }
}
