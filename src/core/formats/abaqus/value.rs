//! The values that a `*PARAMETER` can have, with Python's operators and functions on them.
//!
//! Every operation gives `None` where Python would fail, or where the result is in doubt.

use std::{convert, fmt};

use crate::formats::number;

/// A string may be as long as a line of a deck. The limit keeps a few definitions from doubling one for ever.
const MAX_TEXT_BYTES: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Integer(i64),
    Real(f64),
    Text(String),
}

/// Writes the text that takes the place of `<name>` in a deck.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(out, "{value}"),
            Self::Real(value) => write!(out, "{value:?}"),
            Self::Text(text) => out.write_str(text),
        }
    }
}

impl Value {
    /// A string, unless it is too long.
    pub(super) fn checked_text(text: &str) -> Option<Self> {
        if text.len() <= MAX_TEXT_BYTES { Some(Self::Text(text.to_owned())) } else { None }
    }

    /// A real, unless it is not finite.
    fn checked_real(value: f64) -> Option<Self> {
        if value.is_finite() { Some(Self::Real(value)) } else { None }
    }

    fn as_real(&self) -> Option<f64> {
        match *self {
            Self::Integer(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            Self::Text(_) => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
}

impl Operator {
    pub(super) fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::FloorDivide => "//",
            Self::Remainder => "%",
            Self::Power => "**",
        }
    }

    pub(super) fn apply(self, left: &Value, right: &Value) -> Option<Value> {
        match (left, right) {
            (Value::Text(a), Value::Text(b)) => self.apply_to_texts(a, b),
            (&Value::Integer(a), &Value::Integer(b)) => self.apply_to_integers(a, b),
            _ => self.apply_to_reals(left.as_real()?, right.as_real()?),
        }
    }

    fn apply_to_texts(self, a: &str, b: &str) -> Option<Value> {
        if self == Self::Add { Value::checked_text(&format!("{a}{b}")) } else { None }
    }

    fn apply_to_integers(self, a: i64, b: i64) -> Option<Value> {
        let result = match self {
            Self::Add => a.checked_add(b)?,
            Self::Subtract => a.checked_sub(b)?,
            Self::Multiply => a.checked_mul(b)?,
            Self::Divide => exact_quotient(a, b)?,
            Self::FloorDivide if b > 0 => a.div_euclid(b),
            Self::Remainder if b > 0 => a.rem_euclid(b),
            Self::Power if b >= 0 => a.checked_pow(b.try_into().ok()?)?,
            Self::FloorDivide | Self::Remainder | Self::Power => {
                return self.apply_to_reals(a as f64, b as f64);
            }
        };
        Some(Value::Integer(result))
    }

    fn apply_to_reals(self, a: f64, b: f64) -> Option<Value> {
        let result = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::FloorDivide => (a / b).floor(),
            Self::Remainder => a - b * (a / b).floor(),
            Self::Power => a.powf(b),
        };
        Value::checked_real(result)
    }
}

/// `a / b`, if that leaves no remainder. `1/2` is 0 in Python 2 and 0.5 in Python 3, and Abaqus has had both.
fn exact_quotient(a: i64, b: i64) -> Option<i64> {
    if a.checked_rem(b)? == 0 { Some(a / b) } else { None }
}

/// Calls the function that Python knows by `name`.
pub(super) fn call_function(name: &str, arguments: &[Value]) -> Option<Value> {
    match arguments {
        [argument] => call_with_one_argument(name, argument),
        [base, exponent] if name == "pow" => Operator::Power.apply(base, exponent),
        [y, x] if name == "atan2" => Value::checked_real(y.as_real()?.atan2(x.as_real()?)),
        _ => None,
    }
}

fn call_with_one_argument(name: &str, argument: &Value) -> Option<Value> {
    if name == "abs"
        && let Value::Integer(value) = argument
    {
        return value.checked_abs().map(Value::Integer);
    }
    match name {
        "str" => Some(Value::Text(argument.to_string())),
        "int" => number::whole(argument.as_real()?.trunc()).map(Value::Integer),
        _ => {
            let function = real_function(name)?;
            Value::checked_real(function(argument.as_real()?))
        }
    }
}

fn real_function(name: &str) -> Option<fn(f64) -> f64> {
    let function = match name {
        "float" => convert::identity,
        "abs" | "fabs" => f64::abs,
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "log" => f64::ln,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        _ => return None,
    };
    Some(function)
}
