//! One tet, `morph:T`, from regular to obtuse.

use super::Outcome;
use super::sweep::{evenly, labelled, sweep_resolving_jumps};
use crate::analysis::Plot;
use crate::builtin;
use crate::centers::{Centers, Method};
use crate::operators::vertex_mass;
use crate::progress::Progress;

/// The corner that moves.
pub(crate) const APEX: usize = 3;
pub(crate) const METHODS: [Method; 5] =
    [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Snapping, Method::Optimized];

pub(crate) fn plot(progress: &Progress) -> Outcome<Plot> {
    let share = |method, stage| {
        let tet = builtin::morph(stage);
        Ok(vertex_mass(&tet, &Centers::compute(&tet, method)?, APEX) / tet.volume())
    };
    let series = sweep_resolving_jumps(&METHODS, &evenly(0.0..=1.0, 100), 0.01, progress, &share)?;
    Ok(labelled("The apex's share of the tet", "regular to obtuse", "mass ÷ volume", series))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::centers::is_inside;

    /// Whether the tet's centre is inside, and whether all the faces' are.
    fn insides(method: Method, stage: f64) -> [bool; 2] {
        let centers = Centers::compute(&builtin::morph(stage), method).unwrap();
        [is_inside(&centers.tets()[0]), centers.faces().iter().all(|center| is_inside(center))]
    }

    #[test]
    fn circumcentres_leave_through_a_face_and_then_through_an_edge() {
        let mut phases: Vec<_> =
            evenly(0.0..=1.0, 100).into_iter().map(|stage| insides(Method::Circumcentric, stage)).collect();
        phases.dedup();
        assert_eq!(phases, [[true, true], [false, true], [false, false]]);
        for method in [Method::Alexa, Method::Snapping, Method::Optimized] {
            assert_eq!(insides(method, 1.0), [true, true], "{method}");
        }
    }

    #[test]
    fn all_start_from_a_quarter_and_only_alexa_jumps() {
        let plot = plot(&Progress::default()).unwrap();
        for method in METHODS {
            assert!((plot.values_of(method)[0] - 0.25).abs() < 1e-14, "{method}");
            assert_eq!(plot.largest_step(method) > 0.01, method == Method::Alexa, "{method}");
        }
    }
}
