//! The flags that choose a method and its options, and the parsers that several commands share.

use std::error::Error;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use dualvol_core::centers::{Method, Options, Solver};
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::view::Side;

// `--method`, `--solver` and `--blend`. A doc comment here would become the help of each command.
#[derive(clap::Args)]
pub(super) struct MethodArguments {
    /// How centres are placed [default: optimized]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = named(Method::ALL, Method::name))]
    pub method: Option<Method>,
    #[command(flatten)]
    pub options: OptionArguments,
}

#[derive(clap::Args)]
pub(super) struct OptionArguments {
    /// How `optimized` is solved; clarabel is the paper's form [default: auto]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = named(Solver::ALL, Solver::name))]
    pub solver: Option<Solver>,
    /// For `blend`: 0 gives centroids, 1 circumcentres [default: the most that keeps all centres inside]
    #[arg(long, value_name = "0..1", value_parser = fraction, allow_negative_numbers = true)]
    pub blend: Option<f64>,
}

impl OptionArguments {
    /// `options`, with what the flags give in place of its own values.
    pub(super) fn override_options(&self, mut options: Options) -> Options {
        options.solver = self.solver.unwrap_or(options.solver);
        options.blend = self.blend.or(options.blend);
        options
    }
}

/// Parses one of `all` by its name, and lists the names in the help.
pub(super) fn named<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + FromStr<Err: Error + Send + Sync>,
{
    let names = all.iter().map(|&item| name(item));
    PossibleValuesParser::new(names).try_map(|given| given.parse::<T>())
}

/// Parses the side that `--pin` holds.
pub(super) fn pinned_side() -> impl TypedValueParser<Value = Side> {
    let mut names = vec![PossibleValue::new("base").help("The same as z-min")];
    names.extend(Side::ALL.iter().map(|side| PossibleValue::new(side.name())));
    PossibleValuesParser::new(names)
        .try_map(|given| Side::from_pin_name(&given.to_lowercase()).ok_or("no such side"))
}

/// Parses a number from 0 to 1.
pub(super) fn fraction(given: &str) -> Result<f64, &'static str> {
    match given.parse() {
        Ok(value) if (0.0..=1.0).contains(&value) => Ok(value),
        _ => Err("expected a number from 0 to 1"),
    }
}
