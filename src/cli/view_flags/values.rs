//! Flag values made of several numbers, or chosen by name.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Command};
use dualvol_pictures::quantities::{QUANTITIES, require_known};
use dualvol_pictures::scene::choice::{Choice, ChoiceWords};
use dualvol_pictures::scene::style::{MAX_IMAGE_SIDE, POINTS_PER_CENTIMETRE, PRINTED_WIDTHS};
use dualvol_pictures::scene::view::Element;

/// Parses one of these names. The help lists each with its description, if it has one.
pub(crate) fn one_of(words: impl Iterator<Item = ChoiceWords>) -> PossibleValuesParser {
    PossibleValuesParser::new(words.map(|ChoiceWords { name, about }| {
        let value = PossibleValue::new(name);
        if about.is_empty() { value } else { value.help(about) }
    }))
}

pub(crate) fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    one_of(T::WORDS.iter().copied()).try_map(|given| T::named(&given).ok_or("no such choice"))
}

/// Parses the name of a quantity. The help lists the built-in ones, and any `field:NAME` is accepted too.
#[derive(Clone)]
pub(crate) struct QuantityName;

impl TypedValueParser for QuantityName {
    type Value = String;

    fn parse_ref(&self, command: &Command, flag: Option<&Arg>, given: &OsStr) -> Result<String, clap::Error> {
        let known = |name: &str| require_known(name).map(|()| name.to_owned());
        known.parse_ref(command, flag, given)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let values =
            QUANTITIES.iter().map(|quantity| PossibleValue::new(quantity.name()).help(quantity.about()));
        Some(Box::new(values))
    }
}

/// Parses `N` finite numbers, such as `1,2.5,-3`.
pub(crate) fn numbers<const N: usize>(given: &str) -> Result<[f64; N], String> {
    let expected = || format!("expected {N} numbers with commas between them");
    let mut values = Vec::new();
    for part in given.split(',') {
        match part.trim().parse::<f64>() {
            Ok(value) if value.is_finite() => values.push(value),
            _ => return Err(expected()),
        }
    }
    values.try_into().map_err(|_| expected())
}

/// Parses a direction, such as `-y` or `0,-1,0`.
pub(crate) fn axis_or_vector(given: &str) -> Result<[f64; 3], String> {
    let name = given.strip_prefix('-').unwrap_or(given);
    let Some(axis) = ["x", "y", "z"].iter().position(|axis| axis.eq_ignore_ascii_case(name)) else {
        return numbers(given).map_err(|expected| format!("{expected}, or an axis such as x or -y"));
    };
    let mut vector = [0.0; 3];
    vector[axis] = if given.starts_with('-') { -1.0 } else { 1.0 };
    Ok(vector)
}

/// Parses a vertex and its offset, such as `12:0.1,0,0`.
pub(crate) fn vertex_move(given: &str) -> Result<(usize, [f64; 3]), String> {
    let expected = "expected a vertex's index, a colon and an offset, such as 12:0.1,0,0";
    let (vertex, offset) = given.split_once(':').ok_or(expected)?;
    let vertex = vertex.trim().parse().map_err(|_| expected)?;
    Ok((vertex, numbers(offset)?))
}

/// Parses a vertex's index, or an element such as `tet:12`, `face:7` or `edge:3,8`.
pub(crate) fn element(given: &str) -> Result<Element, String> {
    let expected = || "expected a vertex's index, or tet:INDEX, face:INDEX or edge:VERTEX,VERTEX".to_owned();
    let index = |text: &str| text.trim().parse::<usize>().map_err(|_| expected());
    let (kind, indices) = given.split_once(':').unwrap_or(("vertex", given));
    match kind.trim().to_lowercase().as_str() {
        "vertex" => Ok(Element::Vertex(index(indices)?)),
        "tet" => Ok(Element::Tet(index(indices)?)),
        "face" => Ok(Element::Face(index(indices)?)),
        "edge" => {
            let (from, to) = indices.split_once(',').ok_or_else(expected)?;
            Ok(Element::Edge([index(from)?, index(to)?]))
        }
        _ => Err(expected()),
    }
}

/// Parses a size in pixels, such as `1600x1200`.
pub(crate) fn size(given: &str) -> Result<[u32; 2], String> {
    let side = |part: &str| part.trim().parse().ok().filter(|side| (1..=MAX_IMAGE_SIDE).contains(side));
    if let Some((width, height)) = given.split_once(['x', 'X', '×'])
        && let Some(width) = side(width)
        && let Some(height) = side(height)
    {
        return Ok([width, height]);
    }
    Err(format!("expected WIDTHxHEIGHT, each from 1 to {MAX_IMAGE_SIDE}"))
}

/// Parses a length on paper, such as `8.5cm` or `3.3in`, into centimetres.
pub(crate) fn length(given: &str) -> Result<f64, String> {
    let units = [("cm", 1.0), ("mm", 0.1), ("in", 2.54), ("pt", 1.0 / POINTS_PER_CENTIMETRE)];
    let given = given.trim().to_lowercase();
    for (unit, centimetres) in units {
        if let Some(number) = given.strip_suffix(unit)
            && let Ok(number) = number.trim().parse::<f64>()
            && PRINTED_WIDTHS.contains(&(number * centimetres))
        {
            return Ok(number * centimetres);
        }
    }
    let (least, most) = PRINTED_WIDTHS.into_inner();
    Err(format!("expected a length in cm, mm, in or pt, from {least}cm to {most}cm"))
}
