//! Numbers as people read them.

/// At most `digits` significant digits, with an exponent only where plain digits would be unwieldy.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    let scientific = format!("{value:.*e}", digits - 1);
    let rounded: f64 = scientific.parse().unwrap_or(value);
    if (1e-3..1e6).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

pub fn short(value: f64) -> String {
    significant(value, 4)
}

/// Three digits, with a true minus sign.
pub fn signed(value: f64) -> String {
    significant(value, 3).replace('-', "−")
}

/// `12345` as `12,345`.
pub fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// `1 cell`, `1,200 cells`.
pub fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { several })
}

/// 0 below the range and 1 above it, with no kink.
pub fn smooth_step([low, high]: [f64; 2], value: f64) -> f64 {
    let share = ((value - low) / (high - low)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// As [`ticks`], for a positive range on a logarithmic scale.
pub fn log_ticks(range: [f64; 2], count: usize) -> Vec<(f64, String)> {
    let [low, high] = range.map(f64::log10);
    if high - low < 0.8 {
        return ticks(range, count);
    }
    let factors: &[f64] = if 3.0 * (high - low) < (count + 1) as f64 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let stride = ((high - low).ceil() as usize).div_ceil(count).max(1);
    let powers = (low.floor() as i32..=high.ceil() as i32).filter(|power| power % stride as i32 == 0);
    let values = powers.flat_map(|power| factors.iter().map(move |factor| factor * 10_f64.powi(power)));
    let is_within = |value: &f64| (low - 1e-9..=high + 1e-9).contains(&value.log10());
    // One notation serves the whole axis.
    let is_plain = range[0] > 5e-4 && range[1] < 1e6;
    let label = |value: f64| if is_plain { short(value) } else { format!("{value:.0e}").replace('-', "−") };
    values.filter(is_within).map(|value| (value, label(value))).collect()
}

/// Round values within a range, at most about `count` of them, each with its label.
pub fn ticks([low, high]: [f64; 2], count: usize) -> Vec<(f64, String)> {
    let rough = (high - low) / count as f64;
    if !rough.is_normal() || rough < 0.0 {
        return Vec::new();
    }
    let power = 10_f64.powf(rough.log10().floor());
    let step =
        power * [1.0, 2.0, 5.0].into_iter().find(|&factor| factor * power >= rough * 0.999).unwrap_or(10.0);
    let digits = ((low.abs().max(high.abs()) / step).log10().ceil().max(0.0) as usize + 1).min(16);
    let first = (low / step - 1e-9).ceil();
    let values = (0..=count + 1)
        .map(|index| (first + index as f64) * step)
        .filter(|&value| value <= high + 1e-9 * step);
    // One notation serves the whole axis.
    let is_plain = (2e-3..1e6).contains(&low.abs().max(high.abs()));
    let label = |value: f64| match significant(value, digits).parse::<f64>() {
        Ok(rounded) if !is_plain && rounded != 0.0 => format!("{rounded:e}"),
        rounded => format!("{}", rounded.unwrap_or(value)),
    };
    values.map(|value| (value, label(value).replace('-', "−"))).collect()
}

/// The values at these shares of the way through the sorted finite values.
pub fn quantiles<const N: usize>(values: impl Iterator<Item = f64>, shares: [f64; N]) -> Option<[f64; N]> {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    let last = values.len().checked_sub(1)? as f64;
    Some(
        shares.map(|share| *values.select_nth_unstable_by((share * last).round() as usize, f64::total_cmp).1),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_round() {
        assert_eq!([0.30000001, 1234.56, -2.5e-7, 3e11].map(short), ["0.3", "1235", "-2.5e-7", "3e11"]);
        assert_eq!(grouped(1_002_030), "1,002,030");
        let labels = |range| ticks(range, 5).into_iter().map(|(_, label)| label).collect::<Vec<_>>();
        assert_eq!(labels([-0.45, 0.45]), ["−0.4", "−0.2", "0", "0.2", "0.4"]);
        assert_eq!(labels([1.00001, 1.00003]), ["1.00001", "1.000015", "1.00002", "1.000025", "1.00003"]);
        assert!(labels([1.0, 1.0]).is_empty());
        let labels = |range| log_ticks(range, 5).into_iter().map(|(_, label)| label).collect::<Vec<_>>();
        assert_eq!(labels([3e-7, 2e-3]), ["1e−6", "1e−5", "1e−4", "1e−3"]);
        assert_eq!(labels([0.4, 11.0]), ["0.5", "1", "2", "5", "10"]);
    }
}
