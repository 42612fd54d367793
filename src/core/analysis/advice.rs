//! Recommends a method for one mesh, from what was measured there.
//!
//! A method is *sound* on a mesh if its `L` is symmetric and semidefinite and its masses are positive. The advice is
//! the most accurate sound method. See "Accuracy on a given mesh" in `docs/methods.md`.

use super::Properties;
use crate::centers::Method;
use crate::numbers::counted;

/// Errors within this factor of each other are no reason to prefer a method.
const EQUAL_ERROR_FACTOR: f64 = 1.1;

/// The methods that go first among equally accurate ones: those that are sound on every mesh, the cheaper first.
const PREFERENCE: [Method; 3] = [Method::Barycentric, Method::Optimized, Method::Blend];

/// A method, with what was measured for it on the mesh.
pub struct Candidate<'a> {
    /// The method that was measured.
    pub method: Method,
    /// The properties of its dual.
    pub properties: &'a Properties,
    /// Its Poisson error, if that was measured.
    pub poisson_error: Option<f64>,
}

impl Candidate<'_> {
    /// The gravest reason why the method is not sound, in words, or `None` if it is sound.
    fn fault(&self) -> Option<String> {
        let properties = self.properties;
        if properties.negative_masses > 0 {
            Some(counted(properties.negative_masses, "negative mass", "negative masses"))
        } else if properties.nonpositive_masses > 0 {
            Some(counted(properties.nonpositive_masses, "zero mass", "zero masses"))
        } else if !properties.semidefinite {
            Some("an indefinite energy".to_owned())
        } else if !properties.symmetric {
            Some("an asymmetric L".to_owned())
        } else {
            None
        }
    }

    /// The Poisson error, where an unknown one counts as the worst.
    fn error(&self) -> f64 {
        self.poisson_error.unwrap_or(f64::INFINITY)
    }

    /// The method's position in [`PREFERENCE`], after which come all others.
    fn preference_rank(&self) -> usize {
        PREFERENCE.iter().position(|&method| method == self.method).unwrap_or(PREFERENCE.len())
    }
}

/// One sentence that says which of the methods to use, and why.
pub fn recommend_method(candidates: &[Candidate]) -> String {
    let (sound, unsound): (Vec<_>, Vec<_>) =
        candidates.iter().partition(|candidate| candidate.fault().is_none());
    let Some(best) = best_of(&sound) else {
        return "None of these methods is sound on this mesh; barycentric and optimized always are."
            .to_owned();
    };
    let method = best.method;
    let Some(error) = best.poisson_error else {
        return format!("Use {method}: it is sound here, and no Poisson error tells the methods apart.");
    };

    let reason = match barycentric_error(&sound) {
        Some(usual_error) if method != Method::Barycentric => {
            format!("it is sound here, with {:.0}% of the error of barycentric", 100.0 * error / usual_error)
        }
        _ => "it is sound here, and no sound method is a tenth more accurate".to_owned(),
    };
    let remark = remark_on_rival(&unsound, error).unwrap_or_default();
    format!("Use {method}: {reason}{remark}.")
}

/// The preferred one of the candidates that are about as accurate as any.
fn best_of<'a>(candidates: &[&'a Candidate<'a>]) -> Option<&'a Candidate<'a>> {
    let limit = EQUAL_ERROR_FACTOR * least_error(candidates);
    let most_accurate = candidates.iter().copied().filter(|candidate| candidate.error() <= limit);
    most_accurate.min_by_key(|candidate| candidate.preference_rank())
}

fn least_error(candidates: &[&Candidate]) -> f64 {
    candidates.iter().map(|candidate| candidate.error()).fold(f64::INFINITY, f64::min)
}

fn barycentric_error(candidates: &[&Candidate]) -> Option<f64> {
    candidates.iter().find(|candidate| candidate.method == Method::Barycentric)?.poisson_error
}

/// A clause on the most accurate unsound method, if its error is clearly below that of the advised one.
fn remark_on_rival(unsound: &[&Candidate], advised_error: f64) -> Option<String> {
    let least = least_error(unsound);
    let rival = unsound.iter().find(|candidate| candidate.error() == least)?;
    if EQUAL_ERROR_FACTOR * rival.error() < advised_error {
        Some(format!("; {} is closer, but has {}", rival.method, rival.fault()?))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtin;
    use crate::centers::Centers;
    use crate::progress::Progress;

    /// The advice for these methods, with the properties that they have on the heart and these made-up errors.
    fn advice_for(errors: &[(Method, Option<f64>)]) -> String {
        let heart = builtin::mesh("heart").unwrap();
        let mut measured = Vec::new();
        for &(method, _) in errors {
            let centers = Centers::compute(&heart, method).unwrap();
            measured.push(Properties::measure(&heart, &centers, &Progress::default()).unwrap());
        }

        let mut candidates = Vec::new();
        for (&(method, poisson_error), properties) in errors.iter().zip(&measured) {
            candidates.push(Candidate { method, properties, poisson_error });
        }
        recommend_method(&candidates)
    }

    #[test]
    fn the_most_accurate_sound_method_is_advised_and_the_cheaper_of_equals() {
        let with = |[circumcentric, optimized, barycentric]: [Option<f64>; 3]| {
            advice_for(&[
                (Method::Circumcentric, circumcentric),
                (Method::Optimized, optimized),
                (Method::Barycentric, barycentric),
            ])
        };
        assert_eq!(
            with([1.0, 2.0, 4.0].map(Some)),
            "Use optimized: it is sound here, with 50% of the error of barycentric; circumcentric is closer, but \
             has 16 negative masses."
        );
        assert_eq!(
            with([3.0, 2.0, 2.1].map(Some)),
            "Use barycentric: it is sound here, and no sound method is a tenth more accurate."
        );
        assert!(with([None; 3]).starts_with("Use barycentric: it is sound here, and no Poisson error"));
        assert!(advice_for(&[(Method::Alexa, Some(1.0))]).starts_with("None"));
    }
}
