//! `dualvol export`.

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: &Arguments) -> super::Outcome {
    Err("export is not available".into())
}
