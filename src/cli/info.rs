//! `dualvol info`.

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: &Arguments) -> super::Outcome {
    Err("info is not available".into())
}
