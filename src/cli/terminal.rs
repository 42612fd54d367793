//! Results on standard output; warnings and progress on standard error. Bars appear only on a terminal.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use dualvol_core::progress::Progress;
use indicatif::{ProgressBar, ProgressStyle};

use super::outcome::Outcome;

pub(super) const REDRAW_EVERY: Duration = Duration::from_millis(150);

/// Prints a result. Unlike `println!`, it does not panic on a closed pipe.
pub(super) fn print(text: impl Display) -> Outcome {
    Ok(writeln!(io::stdout().lock(), "{text}")?)
}

/// Prints to standard error. If that is closed, there is nowhere left to report it.
pub(super) fn print_note(text: impl Display) {
    writeln!(io::stderr().lock(), "{text}").ok();
}

pub(super) fn print_warnings(warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        print_note(format_args!("warning: {warning}"));
    }
}

/// Reports failures that do not end the command.
pub(super) fn print_errors(errors: &[String]) {
    for error in errors {
        print_note(format_args!("error: {error}"));
    }
}

/// A bar of `length` steps, with `counter` as indicatif's template for what stands beside it.
pub(super) fn progress_bar(length: u64, counter: &str) -> ProgressBar {
    let template = format!("{{elapsed:>4}} [{{bar:30}}] {counter} {{wide_msg}}");
    let style = ProgressStyle::with_template(&template).expect("the template is well formed");
    ProgressBar::new(length).with_style(style.progress_chars("=> "))
}

/// Runs `work` under a progress bar, then prints the warnings that it left. Quick work shows no bar.
pub(super) fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let result = thread::scope(|scope| {
        // Nothing is ever sent. The bar ends when the sender is dropped, which a panic in `work` does too.
        let (_sender, receiver) = mpsc::channel();
        scope.spawn(move || show_until_disconnected(progress, &receiver));
        work(progress)
    });
    print_warnings(progress.take_warnings());
    result
}

fn show_until_disconnected(progress: &Progress, receiver: &Receiver<()>) {
    let bar = progress_bar(100, "{percent:>3}%");
    while receiver.recv_timeout(REDRAW_EVERY) == Err(RecvTimeoutError::Timeout) {
        let (stage, fraction) = progress.stage();
        bar.set_position((100.0 * fraction) as u64);
        bar.set_message(stage);
    }
    bar.finish_and_clear();
}
