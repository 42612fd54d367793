//! Evaluates the part of Python that `*PARAMETER` allows: arithmetic, the common functions, and joining
//! strings.
//!
//! The parser descends through this grammar, with a method for each rule, and works out the value as it goes.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = factor { ("*" | "//" | "/" | "%") factor }
//! factor  = ("-" | "+") factor | atom [ "**" factor ]
//! atom    = "(" sum ")" | string | number | name | name "(" sum { "," sum } ")"
//! ```

use std::collections::HashMap;
use std::f64::consts::PI;

use super::value::{Operator, Value, call_function};

/// How deep an expression may nest. This is deeper than anyone nests, and a bound on the stack.
const MAX_DEPTH: usize = 64;

/// The value of the expression `text`, which may use `parameters` and end with a `#` comment. It is `None`
/// for anything that is not understood, so that no value is ever guessed.
pub(super) fn evaluate(text: &str, parameters: &HashMap<String, Value>) -> Option<Value> {
    let mut parser = ExpressionParser { rest: text, parameters, depth: 0 };
    let value = parser.sum()?;
    let is_at_end = parser.accept("#") || parser.rest.is_empty();
    is_at_end.then_some(value)
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The name that opens `text`, which may be empty, and what follows it.
pub(super) fn split_name(text: &str) -> (&str, &str) {
    let length = text.find(|character| !is_name_character(character)).unwrap_or(text.len());
    text.split_at(length)
}

struct ExpressionParser<'a> {
    /// The text that is still to be parsed.
    rest: &'a str,
    parameters: &'a HashMap<String, Value>,
    /// How many calls of [`factor`](Self::factor) are under way. Every kind of nesting goes through it.
    depth: usize,
}

impl ExpressionParser<'_> {
    fn sum(&mut self) -> Option<Value> {
        self.left_to_right(&[Operator::Add, Operator::Subtract], Self::product)
    }

    fn product(&mut self) -> Option<Value> {
        // `//` must be tried before `/`.
        let operators = [Operator::Multiply, Operator::FloorDivide, Operator::Divide, Operator::Remainder];
        self.left_to_right(&operators, Self::factor)
    }

    /// Parses operands with any of the `operators` between them, and applies those from the left.
    fn left_to_right(
        &mut self,
        operators: &[Operator],
        operand: fn(&mut Self) -> Option<Value>,
    ) -> Option<Value> {
        let mut value = operand(self)?;
        while let Some(operator) = operators.iter().find(|operator| self.accept(operator.symbol())) {
            value = operator.apply(&value, &operand(self)?)?;
        }
        Some(value)
    }

    fn factor(&mut self) -> Option<Value> {
        if self.depth >= MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let value = self.sign_or_power();
        self.depth -= 1;
        value
    }

    fn sign_or_power(&mut self) -> Option<Value> {
        if self.accept("-") {
            return Operator::Multiply.apply(&Value::Integer(-1), &self.factor()?);
        }
        if self.accept("+") {
            return self.factor();
        }
        let base = self.atom()?;
        if self.accept(Operator::Power.symbol()) {
            return Operator::Power.apply(&base, &self.factor()?);
        }
        Some(base)
    }

    fn atom(&mut self) -> Option<Value> {
        if self.accept("(") {
            let value = self.sum()?;
            self.expect(")")?;
            return Some(value);
        }
        for quote in ["'", "\""] {
            if self.accept(quote) {
                return self.string(quote);
            }
        }
        if self.rest.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            return self.number();
        }

        let (name, rest) = split_name(self.rest);
        self.rest = rest;
        if self.accept("(") { self.function_call(name) } else { self.named_value(name) }
    }

    /// Parses the rest of a string that was opened with `quote`.
    fn string(&mut self, quote: &str) -> Option<Value> {
        let (text, rest) = self.rest.split_once(quote)?;
        self.rest = rest;
        Value::checked_text(text)
    }

    fn number(&mut self) -> Option<Value> {
        let (literal, rest) = self.rest.split_at(number_length(self.rest.as_bytes()));
        self.rest = rest;
        if let Ok(integer) = literal.parse() {
            return Some(Value::Integer(integer));
        }
        literal.parse().ok().map(Value::Real)
    }

    fn named_value(&self, name: &str) -> Option<Value> {
        match self.parameters.get(name) {
            Some(value) => Some(value.clone()),
            None if name == "pi" => Some(Value::Real(PI)),
            None => None,
        }
    }

    /// Parses the rest of a call, after its opening bracket.
    fn function_call(&mut self, name: &str) -> Option<Value> {
        let mut arguments = vec![self.sum()?];
        while self.accept(",") {
            arguments.push(self.sum()?);
        }
        self.expect(")")?;
        call_function(name, &arguments)
    }

    /// Moves past any blanks, and then past `symbol` if it is next. Returns whether it was.
    fn accept(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start();
        let Some(rest) = self.rest.strip_prefix(symbol) else { return false };
        self.rest = rest;
        true
    }

    fn expect(&mut self, symbol: &str) -> Option<()> {
        self.accept(symbol).then_some(())
    }
}

/// The length of the number that opens `text`. A sign belongs to it only after the `e` of an exponent.
fn number_length(text: &[u8]) -> usize {
    let is_in_number = |index: usize| match text[index] {
        b'+' | b'-' => text[index - 1].eq_ignore_ascii_case(&b'e'),
        byte => byte.is_ascii_alphanumeric() || byte == b'.',
    };
    (1..text.len()).find(|&index| !is_in_number(index)).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expressions_have_the_values_that_python_gives() {
        let parameters =
            HashMap::from([("h_1".to_owned(), Value::Real(2.5)), ("n".to_owned(), Value::Integer(4))]);

        let understood = [
            ("1 + 2*3 - 4", "3"),
            ("-2**2", "-4"),
            ("2**-1", "0.5"),
            ("2**3**2", "512"),
            ("(h_1 - .5) / n  # a comment", "0.5"),
            ("1e-1*10", "1.0"),
            ("-7 // 2 + -7 % 2", "-3"),
            ("sqrt(pow(n, 2)) * cos(pi)", "-4.0"),
            ("'C3D' + str(int(h_1*2) - 1)", "C3D4"),
        ];
        for (text, expected) in understood {
            let value = evaluate(text, &parameters).map(|value| value.to_string());
            assert_eq!(value.as_deref(), Some(expected), "{text}");
        }

        let too_deep = "(".repeat(100_000);
        let refused =
            ["", "1/2", "1/0", "H_1", "1 2", "'a' * 2", "sqrt(-1)", "open('a')", "'a", "9**99", &too_deep];
        for text in refused {
            assert_eq!(evaluate(text, &parameters), None, "{text}");
        }
    }
}
