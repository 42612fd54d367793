//! `dualvol check`.

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: &Arguments) -> super::Outcome {
    Err("check is not available".into())
}
