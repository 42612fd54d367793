//! The part of Python that `*PARAMETER` allows: arithmetic, the common functions, and joining strings.

use std::collections::HashMap;
use std::fmt;

/// Deeper than anyone nests, and a bound on the stack.
const MAX_DEPTH: usize = 64;

/// As long as a line of a deck, which keeps a few definitions from doubling a string for ever.
const MAX_TEXT_BYTES: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Integer(i64),
    Real(f64),
    Text(String),
}

use Value::{Integer, Real, Text};

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Integer(value) => write!(out, "{value}"),
            Real(value) => write!(out, "{value:?}"),
            Text(text) => out.write_str(text),
        }
    }
}

impl Value {
    fn real(&self) -> Option<f64> {
        match *self {
            Integer(value) => Some(value as f64),
            Real(value) => Some(value),
            Text(_) => None,
        }
    }
}

/// `None` for anything that is not understood, so that no value is ever guessed.
pub(super) fn evaluate(text: &str, known: &HashMap<String, Value>) -> Option<Value> {
    let mut parser = Parser { rest: text, known, depth: 0 };
    let value = parser.sum()?;
    (parser.accept("#") || parser.rest.is_empty()).then_some(value)
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

struct Parser<'a> {
    rest: &'a str,
    known: &'a HashMap<String, Value>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn accept(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn chain(&mut self, operators: &[&str], operand: fn(&mut Self) -> Option<Value>) -> Option<Value> {
        let mut value = operand(self)?;
        while let Some(operator) = operators.iter().find(|operator| self.accept(operator)) {
            value = apply(operator, value, operand(self)?)?;
        }
        Some(value)
    }

    fn sum(&mut self) -> Option<Value> {
        self.chain(&["+", "-"], |parser| parser.chain(&["*", "//", "/", "%"], Self::signed))
    }

    fn signed(&mut self) -> Option<Value> {
        self.depth += 1;
        let value = if self.depth > MAX_DEPTH {
            None
        } else if self.accept("-") {
            apply("*", Integer(-1), self.signed()?)
        } else if self.accept("+") {
            self.signed()
        } else {
            let base = self.atom()?;
            if self.accept("**") { apply("**", base, self.signed()?) } else { Some(base) }
        };
        self.depth -= 1;
        value
    }

    fn atom(&mut self) -> Option<Value> {
        if self.accept("(") {
            return self.sum().filter(|_| self.accept(")"));
        }
        if let Some(quote) = ["'", "\""].into_iter().find(|quote| self.accept(quote)) {
            let text = self.take(self.rest.find(quote)?);
            return (self.accept(quote) && text.len() <= MAX_TEXT_BYTES).then(|| Text(text.to_owned()));
        }
        if self.rest.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            let bytes = self.rest.as_bytes();
            let goes_on = |at: usize| match bytes[at] {
                b'+' | b'-' => bytes[at - 1].eq_ignore_ascii_case(&b'e'),
                byte => byte.is_ascii_alphanumeric() || byte == b'.',
            };
            let number = self.take((1..bytes.len()).find(|&at| !goes_on(at)).unwrap_or(bytes.len()));
            return number.parse().map(Integer).or_else(|_| number.parse().map(Real)).ok();
        }
        let name = self.take(self.rest.find(|next| !is_name_character(next)).unwrap_or(self.rest.len()));
        if !self.accept("(") {
            return self.known.get(name).cloned().or((name == "pi").then_some(Real(std::f64::consts::PI)));
        }
        let mut arguments = vec![self.sum()?];
        while self.accept(",") {
            arguments.push(self.sum()?);
        }
        call(name, &arguments).filter(|_| self.accept(")"))
    }
}

fn apply(operator: &str, left: Value, right: Value) -> Option<Value> {
    match (operator, &left, &right) {
        ("+", Text(a), Text(b)) => (a.len() + b.len() <= MAX_TEXT_BYTES).then(|| Text(format!("{a}{b}"))),
        ("+", &Integer(a), &Integer(b)) => a.checked_add(b).map(Integer),
        ("-", &Integer(a), &Integer(b)) => a.checked_sub(b).map(Integer),
        ("*", &Integer(a), &Integer(b)) => a.checked_mul(b).map(Integer),
        // 1/2 is 0 in Python 2 and 0.5 in Python 3, and Abaqus has had both.
        ("/", &Integer(a), &Integer(b)) => (a.checked_rem(b)? == 0).then(|| Integer(a / b)),
        ("//", &Integer(a), &Integer(b @ 1..)) => Some(Integer(a.div_euclid(b))),
        ("%", &Integer(a), &Integer(b @ 1..)) => Some(Integer(a.rem_euclid(b))),
        ("**", &Integer(a), &Integer(b @ 0..)) => a.checked_pow(b.try_into().ok()?).map(Integer),
        _ => {
            let (a, b) = (left.real()?, right.real()?);
            finite(match operator {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "/" => a / b,
                "//" => (a / b).floor(),
                "%" => a - b * (a / b).floor(),
                _ => a.powf(b),
            })
        }
    }
}

fn call(name: &str, arguments: &[Value]) -> Option<Value> {
    match (name, arguments) {
        ("str", [value]) => Some(Text(value.to_string())),
        ("abs", &[Integer(value)]) => value.checked_abs().map(Integer),
        ("int", [value]) => crate::formats::number::whole(value.real()?.trunc()).map(Integer),
        ("pow", [base, exponent]) => apply("**", base.clone(), exponent.clone()),
        ("atan2", [y, x]) => finite(y.real()?.atan2(x.real()?)),
        (_, [value]) => {
            let function = match name {
                "float" => std::convert::identity,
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
            finite(function(value.real()?))
        }
        _ => None,
    }
}

fn finite(value: f64) -> Option<Value> {
    value.is_finite().then_some(Real(value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expressions_have_the_values_that_python_gives() {
        let known = HashMap::from([("h_1".to_owned(), Real(2.5)), ("n".to_owned(), Integer(4))]);
        for (text, value) in [
            ("1 + 2*3 - 4", "3"),
            ("-2**2", "-4"),
            ("2**-1", "0.5"),
            ("2**3**2", "512"),
            ("(h_1 - .5) / n  # a comment", "0.5"),
            ("1e-1*10", "1.0"),
            ("-7 // 2 + -7 % 2", "-3"),
            ("sqrt(pow(n, 2)) * cos(pi)", "-4.0"),
            ("'C3D' + str(int(h_1*2) - 1)", "C3D4"),
        ] {
            assert_eq!(
                evaluate(text, &known).map(|value| value.to_string()).as_deref(),
                Some(value),
                "{text}"
            );
        }
        let nested = "(".repeat(100_000);
        for text in
            ["", "1/2", "1/0", "H_1", "1 2", "'a' * 2", "sqrt(-1)", "open('a')", "'a", "9**99", &nested]
        {
            assert_eq!(evaluate(text, &known), None, "{text}");
        }
    }
}
