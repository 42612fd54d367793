//! `dualvol check`.

mod folders;
mod measure;
mod report;

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use clap::builder::PossibleValuesParser;
use dualvol_core::centers::Method;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;

use super::input::{Input, OpenArguments, OptionArguments};
use super::terminal::{self, REDRAW_EVERY};
use super::{Outcome, print};
use measure::Checked;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Mesh files, folders of them, scenes, or builtin:NAME
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    open: OpenArguments,
    /// One method, several with commas between, or all [default: optimized]
    #[arg(long = "method", value_name = "NAME", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()).chain(["all"])))]
    methods: Vec<String>,
    #[command(flatten)]
    options: OptionArguments,
    /// Also solve a Poisson problem with a known answer, and give its error
    #[arg(long)]
    accuracy: bool,
    /// How many meshes are checked at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Print a JSON list, and the survey on standard error
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (inputs, folder_errors) = folders::expand(&arguments.inputs);
    folder_errors.iter().for_each(terminal::complain);
    let is_survey = inputs.len() > 1 || arguments.inputs.iter().any(|input| input.is_dir());
    let results = check_all(&inputs, arguments, |checked| {
        checked.warnings.iter().for_each(terminal::warn);
        if let Some(table) = report::table(checked).filter(|_| !arguments.json) {
            print(format_args!("{table}{}", if is_survey { "\n" } else { "" }))?;
        }
        checked.errors.iter().for_each(terminal::complain);
        Ok(())
    })?;

    let survey = report::survey(&results).filter(|_| is_survey);
    if arguments.json {
        print(serde_json::to_string_pretty(&report::json(&results))?)?;
        survey.into_iter().for_each(terminal::tell);
    } else {
        survey.into_iter().try_for_each(print)?;
    }
    let failed = folder_errors.len() + results.iter().filter(|checked| !checked.errors.is_empty()).count();
    match (failed, folder_errors.len() + results.len()) {
        (0, _) => Ok(()),
        // Its one message has been given.
        (_, 1) => std::process::exit(1),
        (failed, total) => Err(format!("{failed} of {total} inputs could not be checked").into()),
    }
}

/// The list that `--json` prints, for a mesh that is open already.
pub(super) fn as_json(input: &Input, arguments: &Arguments, progress: &Progress) -> Outcome<String> {
    let checked = measure::check_open(input, &chosen_methods(&arguments.methods), arguments, progress);
    if !checked.errors.is_empty() {
        return Err(checked.errors.join("; ").into());
    }
    checked.warnings.iter().for_each(|warning| progress.warn(warning));
    Ok(serde_json::to_string(&report::json(&[checked]))?)
}

/// The methods asked for, each once and in the order given. Empty leaves the choice to the input.
fn chosen_methods(names: &[String]) -> Vec<Method> {
    let mut methods = Vec::new();
    // The one name that the parser lets through and that is no method is "all".
    for method in
        names.iter().flat_map(|name| name.parse().map_or(Method::ALL.to_vec(), |method| vec![method]))
    {
        if !methods.contains(&method) {
            methods.push(method);
        }
    }
    methods
}

/// Checks the inputs side by side, and hands each result to `show` in the order of the inputs.
fn check_all(
    inputs: &[PathBuf],
    arguments: &Arguments,
    show: impl Fn(&Checked) -> Outcome,
) -> Outcome<Vec<Checked>> {
    let methods = &chosen_methods(&arguments.methods);
    let jobs = arguments.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let watches: &Vec<Progress> = &inputs.iter().map(|_| Progress::default()).collect();
    let next = &AtomicUsize::new(0);
    // Threads of our own: a waiting rayon worker would take up another mesh, and count its time as its own.
    thread::scope(|scope| {
        let (sender, finished) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, jobs.min(inputs.len())) {
            scope.spawn(move || {
                let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                turns.take_while(|&turn| turn < inputs.len()).try_for_each(|turn| {
                    let checked = measure::check(&inputs[turn], methods, arguments, &watches[turn]);
                    sender.send((turn, checked)).ok()
                })
            });
        }
        let bar = terminal::bar(inputs.len() as u64, "{pos}/{len}");
        let (mut results, mut early) = (Vec::new(), BTreeMap::new());
        while results.len() < inputs.len() {
            match finished.recv_timeout(REDRAW_EVERY) {
                Ok((turn, checked)) => {
                    early.insert(turn, checked);
                    bar.inc(1);
                }
                Err(RecvTimeoutError::Timeout) => {
                    let (stage, fraction) = watches[results.len()].stage();
                    let name = inputs[results.len()].file_name().unwrap_or_default().display();
                    bar.set_message(format!("{name}: {stage} {:.0}%", 100.0 * fraction));
                }
                Err(RecvTimeoutError::Disconnected) => break,
            }
            while let Some(checked) = early.remove(&results.len()) {
                bar.suspend(|| show(&checked)).inspect_err(|_| watches.iter().for_each(Progress::cancel))?;
                results.push(checked);
            }
        }
        bar.finish_and_clear();
        Ok(results)
    })
}
