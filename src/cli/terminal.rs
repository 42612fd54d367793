//! Warnings and progress, on standard error. Bars appear only on a terminal.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use dualvol_core::progress::Progress;
use indicatif::{ProgressBar, ProgressStyle};

pub(super) const REDRAW_EVERY: Duration = Duration::from_millis(150);

pub(super) fn tell(text: impl Display) {
    // With standard error closed there is nobody left to tell.
    writeln!(io::stderr().lock(), "{text}").ok();
}

pub(super) fn warn(warning: impl Display) {
    tell(format_args!("warning: {warning}"));
}

/// Reports a failure that the command goes on past.
pub(super) fn complain(error: impl Display) {
    tell(format_args!("error: {error}"));
}

/// A bar of `length` steps, with `counter` as indicatif's template for what stands beside it.
pub(super) fn bar(length: u64, counter: &str) -> ProgressBar {
    let template = format!("{{elapsed:>4}} [{{bar:30}}] {counter} {{wide_msg}}");
    let style = ProgressStyle::with_template(&template).expect("the template is well formed");
    ProgressBar::new(length).with_style(style.progress_chars("=> "))
}

/// Runs `work` under a progress bar, then prints the warnings that it left. Quick work shows no bar.
pub(super) fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let result = thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            let bar = bar(100, "{percent:>3}%");
            while finished.recv_timeout(REDRAW_EVERY) == Err(RecvTimeoutError::Timeout) {
                let (stage, fraction) = progress.stage();
                bar.set_position((100.0 * fraction) as u64);
                bar.set_message(stage);
            }
            bar.finish_and_clear();
        });
        work(progress)
    });
    progress.take_warnings().into_iter().for_each(warn);
    result
}
