//! Flag values made of several numbers, or chosen by name.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Command};
use dualvol_pictures::quantities::{QUANTITIES, require_known};
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::style::{MAX_IMAGE_SIDE, POINTS_PER_CENTIMETRE, PRINTED_WIDTHS};

/// One of these names. The help lists each with its line, if it has one.
pub(super) fn one_of(words: impl Iterator<Item = (&'static str, &'static str)>) -> PossibleValuesParser {
    PossibleValuesParser::new(words.map(|(name, about)| {
        if about.is_empty() { PossibleValue::new(name) } else { PossibleValue::new(name).help(about) }
    }))
}

pub(super) fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    one_of(T::WORDS.iter().copied()).try_map(|given| T::named(&given).ok_or("no such choice"))
}

/// The name of a quantity. Those of fields are open, so the names are listed and not required.
#[derive(Clone)]
pub(super) struct QuantityName;

impl TypedValueParser for QuantityName {
    type Value = String;

    fn parse_ref(&self, command: &Command, flag: Option<&Arg>, given: &OsStr) -> Result<String, clap::Error> {
        let known = |name: &str| require_known(name).map(|()| name.to_owned());
        known.parse_ref(command, flag, given)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(
            QUANTITIES.iter().map(|quantity| PossibleValue::new(quantity.name()).help(quantity.about())),
        ))
    }
}

/// `1,2.5,-3`.
pub(super) fn numbers<const N: usize>(given: &str) -> Result<[f64; N], String> {
    let parsed: Option<Vec<f64>> = given
        .split(',')
        .map(|part| part.trim().parse().ok().filter(|value: &f64| value.is_finite()))
        .collect();
    parsed
        .and_then(|values| values.try_into().ok())
        .ok_or_else(|| format!("expected {N} numbers with commas between them"))
}

/// `-y`, or `0,-1,0`.
pub(super) fn axis_or_vector(given: &str) -> Result<[f64; 3], String> {
    let (sign, name) = given.strip_prefix('-').map_or((1.0, given), |name| (-1.0, name));
    match ["x", "y", "z"].iter().position(|axis| axis.eq_ignore_ascii_case(name)) {
        Some(axis) => Ok([0, 1, 2].map(|other| if other == axis { sign } else { 0.0 })),
        None => numbers(given).map_err(|expected| format!("{expected}, or an axis such as x or -y")),
    }
}

/// `12:0.1,0,0`.
pub(super) fn assignment(given: &str) -> Result<(usize, [f64; 3]), String> {
    let parts =
        given.split_once(':').and_then(|(vertex, offset)| Some((vertex.trim().parse().ok()?, offset)));
    let (vertex, offset) =
        parts.ok_or("expected a vertex's index, a colon and an offset, such as 12:0.1,0,0")?;
    Ok((vertex, numbers(offset)?))
}

/// `1600x1200`.
pub(super) fn size(given: &str) -> Result<[u32; 2], String> {
    let side = |part: &str| part.trim().parse().ok().filter(|side| (1..=MAX_IMAGE_SIDE).contains(side));
    let sides =
        given.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| format!("expected WIDTHxHEIGHT, each from 1 to {MAX_IMAGE_SIDE}"))
}

/// `8.5cm`, in centimetres.
pub(super) fn length(given: &str) -> Result<f64, String> {
    let units = [("cm", 1.0), ("mm", 0.1), ("in", 2.54), ("pt", 1.0 / POINTS_PER_CENTIMETRE)];
    let lower = given.trim().to_lowercase();
    let read = |(unit, size): (&str, f64)| Some(lower.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size);
    let (least, most) = PRINTED_WIDTHS.into_inner();
    let length = units.into_iter().find_map(read).filter(|length| PRINTED_WIDTHS.contains(length));
    length.ok_or_else(|| format!("expected a length in cm, mm, in or pt, from {least}cm to {most}cm"))
}
