//! The flags of `dualvol check`.

use std::num::NonZero;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use dualvol_core::centers::Method;

use crate::cli::input::OpenArguments;
use crate::cli::method_flags::OptionArguments;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Mesh files, folders of them, scenes, or builtin:NAME
    #[arg(required = true, value_name = "INPUT")]
    pub(super) inputs: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) open: OpenArguments,
    /// One method, several with commas between, or all [default: optimized]
    #[arg(long = "method", value_name = "NAME", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()).chain(["all"])))]
    methods: Vec<String>,
    #[command(flatten)]
    pub(super) options: OptionArguments,
    /// Also solve a Poisson problem with a known answer, and give its error
    #[arg(long)]
    pub(super) accuracy: bool,
    /// How many meshes are checked at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub(super) jobs: Option<NonZero<usize>>,
    /// Print a JSON list, and the survey on standard error
    #[arg(long)]
    pub(super) json: bool,
}

impl Arguments {
    /// The methods asked for, each once and in the order given. An empty list leaves the choice to the input.
    pub(super) fn chosen_methods(&self) -> Vec<Method> {
        let mut chosen = Vec::new();
        for name in &self.methods {
            let named = match name.parse() {
                Ok(method) => vec![method],
                // The flag's parser lets only one other name through, which is "all".
                Err(_) => Method::ALL.to_vec(),
            };
            for method in named {
                if !chosen.contains(&method) {
                    chosen.push(method);
                }
            }
        }
        chosen
    }
}
