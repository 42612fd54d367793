//! Numbers as people read them: rounded values, counts, and the ticks and ranges of axes.

/// A tick may lie outside its range by this fraction of a step or of a decade, so that rounding loses none at the ends.
const TICK_TOLERANCE: f64 = 1e-9;

/// A logarithmic axis that spans fewer decades than this gets the ticks of a linear one.
const MIN_LOG_DECADES: f64 = 0.8;

/// The round numbers within a decade.
const ROUND_FACTORS: [f64; 3] = [1.0, 2.0, 5.0];

/// A value with at most `digits` significant digits, and an exponent only where plain digits would be unwieldy.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    let scientific = format!("{value:.*e}", digits - 1);
    let rounded: f64 = scientific.parse().unwrap_or(value);
    if (1e-3..1e6).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// A value with at most four significant digits.
pub fn four_digits(value: f64) -> String {
    significant(value, 4)
}

/// A value with at most three significant digits, and a true minus sign in place of a hyphen.
pub fn three_digits_true_minus(value: f64) -> String {
    with_true_minus(&significant(value, 3))
}

fn with_true_minus(number: &str) -> String {
    number.replace('-', "−")
}

/// A count with commas between its thousands, such as `12,345`.
pub fn with_commas(count: usize) -> String {
    if count < 1000 {
        return count.to_string();
    }
    format!("{},{:03}", with_commas(count / 1000), count % 1000)
}

/// A count with its noun, such as `1 cell` or `1,200 cells`.
pub fn counted(count: usize, singular: &str, plural: &str) -> String {
    let noun = if count == 1 { singular } else { plural };
    format!("{} {noun}", with_commas(count))
}

/// A function of `value` that rises, with no kink, from 0 below the range to 1 above it.
#[inline]
pub fn smooth_step([low, high]: [f64; 2], value: f64) -> f64 {
    let fraction = ((value - low) / (high - low)).clamp(0.0, 1.0);
    fraction * fraction * (3.0 - 2.0 * fraction)
}

/// A labelled mark on an axis or a colorbar.
pub struct Tick {
    /// Where the mark is.
    pub value: f64,
    /// The text beside it.
    pub label: String,
}

/// Round values within a range, at most about `count` of them, each with its label.
pub fn ticks([low, high]: [f64; 2], count: usize) -> Vec<Tick> {
    let rough_step = (high - low) / count as f64;
    if !rough_step.is_normal() || rough_step < 0.0 {
        return Vec::new();
    }
    let step = round_step(rough_step);

    // Labels have enough digits to tell neighbouring ticks apart, and one notation serves the whole axis.
    let magnitude = low.abs().max(high.abs());
    let digits = ((magnitude / step).log10().ceil().max(0.0) as usize + 1).min(16);
    let is_plain = (2e-3..1e6).contains(&magnitude);

    let first_multiple = (low / step - TICK_TOLERANCE).ceil();
    let mut ticks = Vec::new();
    for index in 0..=count + 1 {
        let value = (first_multiple + index as f64) * step;
        if value <= high + TICK_TOLERANCE * step {
            ticks.push(Tick { value, label: tick_label(value, digits, is_plain) });
        }
    }
    ticks
}

/// The least of 1, 2 or 5 times a power of ten that is not noticeably below `rough_step`.
fn round_step(rough_step: f64) -> f64 {
    let power = 10_f64.powf(rough_step.log10().floor());
    let factor = ROUND_FACTORS.into_iter().find(|&factor| factor * power >= rough_step * 0.999);
    power * factor.unwrap_or(10.0)
}

fn tick_label(value: f64, digits: usize, is_plain: bool) -> String {
    let rounded: f64 = significant(value, digits).parse().unwrap_or(value);
    let label = if is_plain || rounded == 0.0 { format!("{rounded}") } else { format!("{rounded:e}") };
    with_true_minus(&label)
}

/// As [`ticks`], for a positive range on a logarithmic scale.
pub fn log_ticks(range: [f64; 2], count: usize) -> Vec<Tick> {
    let [low, high] = range.map(f64::log10);
    let decades = high - low;
    if decades < MIN_LOG_DECADES {
        return ticks(range, count);
    }

    // A short axis has three ticks in each decade, and a long one skips decades.
    let factors: &[f64] = if 3.0 * decades < (count + 1) as f64 { &ROUND_FACTORS } else { &[1.0] };
    let stride = (decades.ceil() as usize).div_ceil(count).max(1);
    let exponents =
        (low.floor() as i32..=high.ceil() as i32).filter(|exponent| exponent % stride as i32 == 0);
    // One notation serves the whole axis.
    let is_plain = range[0] > 5e-4 && range[1] < 1e6;

    let mut ticks = Vec::new();
    for exponent in exponents {
        for factor in factors {
            let value = factor * 10_f64.powi(exponent);
            if (low - TICK_TOLERANCE..=high + TICK_TOLERANCE).contains(&value.log10()) {
                let label =
                    if is_plain { four_digits(value) } else { with_true_minus(&format!("{value:.0e}")) };
                ticks.push(Tick { value, label });
            }
        }
    }
    ticks
}

/// The values at these fractions of the way through the sorted finite values, or `None` if none is finite.
pub fn quantiles<const N: usize>(values: impl Iterator<Item = f64>, fractions: [f64; N]) -> Option<[f64; N]> {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    let last_rank = values.len().checked_sub(1)? as f64;
    Some(fractions.map(|fraction| {
        let rank = (fraction * last_rank).round() as usize;
        let (_, value, _) = values.select_nth_unstable_by(rank, f64::total_cmp);
        *value
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: Vec<Tick>) -> Vec<String> {
        ticks.into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn numbers_are_short_and_round() {
        assert_eq!([0.30000001, 1234.56, -2.5e-7, 3e11].map(four_digits), ["0.3", "1235", "-2.5e-7", "3e11"]);
        assert_eq!(with_commas(1_002_030), "1,002,030");

        assert_eq!(labels(ticks([-0.45, 0.45], 5)), ["−0.4", "−0.2", "0", "0.2", "0.4"]);
        assert_eq!(
            labels(ticks([1.00001, 1.00003], 5)),
            ["1.00001", "1.000015", "1.00002", "1.000025", "1.00003"]
        );
        assert!(ticks([1.0, 1.0], 5).is_empty());

        assert_eq!(labels(log_ticks([3e-7, 2e-3], 5)), ["1e−6", "1e−5", "1e−4", "1e−3"]);
        assert_eq!(labels(log_ticks([0.4, 11.0], 5)), ["0.5", "1", "2", "5", "10"]);
    }
}
