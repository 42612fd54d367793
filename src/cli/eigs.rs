//! `dualvol eigs`.

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: &Arguments) -> super::Outcome {
    Err("eigs is not available".into())
}
