//! Runs long work without the GIL, on another thread, so that Ctrl+C can stop it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use dualvol::cli::embedded::Failure;
use dualvol::progress::Progress;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// How often the calling thread looks for Ctrl+C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// Cancelled work that takes longer than this to stop is left to end by itself.
const CANCEL_TIMEOUT: Duration = Duration::from_secs(1);
/// The workers get as much stack as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// A result, and the warnings that Python raises for it.
pub(crate) type Warned<T> = PyResult<(T, Vec<String>)>;

pub(crate) fn run_interruptibly<T: Send + 'static>(
    py: Python,
    task: impl FnOnce(&Progress) -> Result<T, Failure> + Send + 'static,
) -> Warned<T> {
    // Each call has threads of its own: after a fork, as by multiprocessing, rayon's usual ones are gone.
    let threads = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let threads = threads.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;

    let progress = Progress::default();
    let task_progress = progress.clone();
    let (sender, receiver) = mpsc::channel();
    threads.spawn(move || {
        // rayon would abort Python on a panic. Caught, it only drops the sender, which the loop below reports.
        if let Ok(result) = catch_unwind(AssertUnwindSafe(|| task(&task_progress))) {
            // Nobody listens any more after Ctrl+C.
            sender.send(result).ok();
        }
    });

    // `detach` takes only what may be shared between threads, which a bare receiver may not.
    let receiver = Mutex::new(receiver);
    let wait = |timeout| py.detach(|| receiver.lock().expect("one thread uses it").recv_timeout(timeout));
    loop {
        match wait(SIGNAL_INTERVAL) {
            Ok(Ok(value)) => return Ok((value, progress.take_warnings())),
            Ok(Err(Failure::Input(cause))) => return Err(PyValueError::new_err(cause)),
            Ok(Err(Failure::Work(cause))) => return Err(PyRuntimeError::new_err(cause)),
            Err(RecvTimeoutError::Disconnected) => {
                let cause = "an internal error stopped dualvol; standard error has its cause";
                return Err(PyRuntimeError::new_err(cause));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(interrupt) = py.check_signals() {
            progress.cancel();
            wait(CANCEL_TIMEOUT).ok();
            return Err(interrupt);
        }
    }
}
