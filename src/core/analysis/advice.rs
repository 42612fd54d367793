//! Which method to use on one mesh, from what was measured there.

use super::Properties;
use crate::centers::Method;
use crate::numbers::counted;

/// Errors within this factor of each other are no reason to prefer a method.
const ALIKE: f64 = 1.1;

/// Among equals, the first of these: those that cannot fail on a nearby mesh, the cheaper first.
const PREFERENCE: [Method; 3] = [Method::Barycentric, Method::Optimized, Method::Blend];

pub struct Candidate<'a> {
    pub method: Method,
    pub properties: &'a Properties,
    pub poisson_error: Option<f64>,
}

impl Candidate<'_> {
    fn fault(&self) -> Option<String> {
        let Properties { nonpositive_masses, negative_masses, .. } = *self.properties;
        match self.properties {
            _ if negative_masses > 0 => Some(counted(negative_masses, "negative mass", "negative masses")),
            _ if nonpositive_masses > 0 => Some(counted(nonpositive_masses, "zero mass", "zero masses")),
            Properties { semidefinite: false, .. } => Some("an indefinite energy".to_owned()),
            Properties { symmetric: false, .. } => Some("an asymmetric L".to_owned()),
            _ => None,
        }
    }

    fn error(&self) -> f64 {
        self.poisson_error.unwrap_or(f64::INFINITY)
    }
}

/// One sentence. A method is sound if its `L` is symmetric and semidefinite and its masses are positive.
pub fn advice(candidates: &[Candidate]) -> String {
    let least = |among: &[&Candidate]| among.iter().map(|found| found.error()).fold(f64::INFINITY, f64::min);
    let (sound, unsound): (Vec<_>, Vec<_>) = candidates.iter().partition(|found| found.fault().is_none());
    let rank = |found: &&&Candidate| {
        PREFERENCE.iter().position(|&method| method == found.method).unwrap_or(PREFERENCE.len())
    };
    let Some(best) = sound.iter().filter(|found| found.error() <= ALIKE * least(&sound)).min_by_key(rank)
    else {
        return "None of these methods is sound on this mesh; barycentric and optimized always are."
            .to_owned();
    };
    let Some(error) = best.poisson_error else {
        return format!(
            "Use {}: it is sound here, and no Poisson error tells the methods apart.",
            best.method
        );
    };
    let baseline =
        sound.iter().find(|found| found.method == Method::Barycentric && found.method != best.method);
    let reason = match baseline.and_then(|found| found.poisson_error) {
        Some(usual) => {
            format!("it is sound here, with {:.0}% of the error of barycentric", 100.0 * error / usual)
        }
        None => "it is sound here, and no sound method is a tenth more accurate".to_owned(),
    };
    let rival =
        unsound.iter().find(|found| found.error() == least(&unsound) && ALIKE * found.error() < error);
    let aside =
        rival.and_then(|rival| Some(format!("; {} is closer, but has {}", rival.method, rival.fault()?)));
    format!("Use {}: {reason}{}.", best.method, aside.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::centers::Centers;
    use crate::progress::Progress;

    /// The heart's own properties, with these errors.
    fn advice_for(errors: &[(Method, Option<f64>)]) -> String {
        let heart = crate::builtin::mesh("heart").unwrap();
        let measure = |method| {
            Properties::measure(&heart, &Centers::compute(&heart, method).unwrap(), &Progress::default())
                .unwrap()
        };
        let measured: Vec<_> = errors.iter().map(|&(method, _)| measure(method)).collect();
        let candidates = errors
            .iter()
            .zip(&measured)
            .map(|(&(method, poisson_error), properties)| Candidate { method, properties, poisson_error });
        advice(&candidates.collect::<Vec<_>>())
    }

    #[test]
    fn the_most_accurate_sound_method_is_advised_and_the_cheaper_of_equals() {
        let with = |[first, second, third]: [Option<f64>; 3]| {
            advice_for(&[
                (Method::Circumcentric, first),
                (Method::Optimized, second),
                (Method::Barycentric, third),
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
