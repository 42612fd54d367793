//! How a command ends, and the exit code that goes with it.

use std::error::Error;
use std::fmt::Display;
use std::io;

/// An error's message names the file, the place and the cause.
pub(super) type CommandError = Box<dyn Error + Send + Sync>;

pub(super) type Outcome<T = ()> = Result<T, CommandError>;

/// Flags that each parse, and together make no sense.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct UsageError(String);

/// An error that ends the command with code 2, as clap's own do.
pub(super) fn usage_error(cause: impl Display) -> CommandError {
    Box::new(UsageError(cause.to_string()))
}

/// Prints the error, if there is one, and returns the exit code.
pub(super) fn finish(outcome: Outcome) -> u8 {
    let Err(error) = outcome else { return 0 };
    // The program that reads our output, such as `head`, has seen enough.
    if error.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe) {
        return 0;
    }
    eprintln!("error: {error}");
    if error.is::<UsageError>() { 2 } else { 1 }
}
