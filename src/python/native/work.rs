//! Long work, away from the GIL and open to Ctrl+C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use dualvol::cli::embedded::Failure;
use dualvol::progress::Progress;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

const GLANCE: Duration = Duration::from_millis(50);
/// Cancelled work that takes longer than this to stop is left to end by itself.
const GRACE: Duration = Duration::from_secs(1);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// A result and its warnings.
pub(crate) type Warned<T> = PyResult<(T, Vec<String>)>;

pub(crate) fn work<T: Send + 'static>(
    py: Python,
    task: impl FnOnce(&Progress) -> Result<T, Failure> + Send + 'static,
) -> Warned<T> {
    // Each call has threads of its own: after a fork, as by multiprocessing, rayon's usual ones are gone.
    let threads = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let threads = threads.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
    let (progress, (sender, receiver)) = (Progress::default(), mpsc::channel());
    let (watched, receiver) = (progress.clone(), Mutex::new(receiver));
    threads.spawn(move || _ = catch_unwind(AssertUnwindSafe(|| sender.send(task(&watched)).is_ok())));
    let wait = |time| py.detach(|| receiver.lock().expect("one thread uses it").recv_timeout(time));
    loop {
        match wait(GLANCE) {
            Ok(Ok(value)) => return Ok((value, progress.take_warnings())),
            Ok(Err(Failure::Input(cause))) => return Err(PyValueError::new_err(cause)),
            Ok(Err(Failure::Work(cause))) => return Err(PyRuntimeError::new_err(cause)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "an internal error stopped dualvol; standard error has its cause",
                ));
            }
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| {
                progress.cancel();
                wait(GRACE).ok();
            })?,
        }
    }
}
