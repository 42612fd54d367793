//! Checks several meshes at once, and hands on their reports in the order of the inputs.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;

use dualvol_core::progress::Progress;

use super::arguments::Arguments;
use super::measure::{MeshReport, check_path};
use crate::cli::outcome::Outcome;
use crate::cli::terminal::{REDRAW_EVERY, progress_bar};

/// The inputs that the worker threads share out among themselves.
struct Queue<'a> {
    paths: &'a [PathBuf],
    /// One for each path.
    progress: Vec<Progress>,
    /// The index of the first path that no worker has taken.
    next: AtomicUsize,
}

/// A report, with the index of its path.
type Finished = (usize, MeshReport);

/// Calls `show` on each report as soon as all earlier ones have been shown. If it fails, the rest is cancelled.
pub(super) fn check_all(
    paths: &[PathBuf],
    arguments: &Arguments,
    show: impl Fn(&MeshReport) -> Outcome,
) -> Outcome<Vec<MeshReport>> {
    let cores = thread::available_parallelism().ok();
    let workers = arguments.jobs.or(cores).map_or(1, NonZero::get).min(paths.len());
    let progress = paths.iter().map(|_| Progress::default()).collect();
    let queue = &Queue { paths, progress, next: AtomicUsize::new(0) };

    // Not rayon's threads: one that waits would take up another mesh, and count that mesh's time as its own.
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, workers) {
            scope.spawn(move || queue.work(arguments, &sender));
        }
        let reports = queue.collect_in_order(receiver, show);
        if reports.is_err() {
            queue.cancel();
        }
        reports
    })
}

impl Queue<'_> {
    /// Checks one path after another, until none is left or nobody listens.
    fn work(&self, arguments: &Arguments, sender: &Sender<Finished>) {
        loop {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(path) = self.paths.get(index) else { return };
            let report = check_path(path, arguments, &self.progress[index]);
            if sender.send((index, report)).is_err() {
                return;
            }
        }
    }

    fn collect_in_order(
        &self,
        receiver: Receiver<Finished>,
        show: impl Fn(&MeshReport) -> Outcome,
    ) -> Outcome<Vec<MeshReport>> {
        let bar = progress_bar(self.paths.len() as u64, "{pos}/{len}");
        let mut shown = Vec::new();
        let mut waiting = BTreeMap::new();
        while shown.len() < self.paths.len() {
            match receiver.recv_timeout(REDRAW_EVERY) {
                Ok((index, report)) => {
                    waiting.insert(index, report);
                    bar.inc(1);
                }
                Err(RecvTimeoutError::Timeout) => bar.set_message(self.describe_progress(shown.len())),
                Err(RecvTimeoutError::Disconnected) => break,
            }
            while let Some(report) = waiting.remove(&shown.len()) {
                bar.suspend(|| show(&report))?;
                shown.push(report);
            }
        }
        bar.finish_and_clear();
        Ok(shown)
    }

    fn describe_progress(&self, index: usize) -> String {
        let name = self.paths[index].file_name().unwrap_or_default().display();
        let (stage, fraction) = self.progress[index].stage();
        format!("{name}: {stage} {:.0}%", 100.0 * fraction)
    }

    fn cancel(&self) {
        for progress in &self.progress {
            progress.cancel();
        }
    }
}
