//! Times the solvers. `cargo bench --no-default-features --bench solvers -- --help` lists the cases.

mod comparing;
mod moving;
mod solving;
mod support;

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use support::Outcome;

/// A MESH is a file, or a number N for a grid of N³ cells jittered by ±0.2 cells.
#[derive(Parser)]
struct Arguments {
    /// By default, a short run of each case.
    #[command(subcommand)]
    case: Option<Case>,
    /// Cargo passes this to every benchmark.
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Case {
    /// The edge form against Clarabel with each of its factorizations.
    Compare { meshes: Vec<String> },
    /// This build against another one's `dualvol`, by the seconds that `check` reports. The meshes are files.
    Against { binary: PathBuf, meshes: Vec<String> },
    /// The edge form alone, with each time as a multiple of the first.
    Solve { meshes: Vec<String> },
    /// The closed-form methods, from points and tets to L and M.
    ClosedForm { meshes: Vec<String> },
    /// From a vertex's move to new geometry, over 40 drags of 10 moves each.
    Drag { meshes: Vec<String> },
    /// From a rest after one vertex's move to the exact dual, against the same with no baseline.
    Nudge { meshes: Vec<String> },
    /// From a move of the cutting plane to new geometry, for a section and for a plain cut.
    Cut { meshes: Vec<String> },
    /// How long a cancel takes to act, at twenty moments of a solve.
    Cancel { meshes: Vec<String> },
}

fn main() -> Outcome {
    match Arguments::parse().case {
        Some(case) => run(case),
        None => {
            let named = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
            run(Case::Compare { meshes: named(&["8"]) })?;
            run(Case::Solve { meshes: named(&["8", "17"]) })?;
            run(Case::ClosedForm { meshes: named(&["55"]) })?;
            run(Case::Drag { meshes: named(&["12"]) })
        }
    }
}

fn run(case: Case) -> Outcome {
    match case {
        Case::Compare { meshes } => comparing::summarize(&meshes, |_, mesh| comparing::with_clarabel(mesh)),
        Case::Against { binary, meshes } => {
            comparing::summarize(&meshes, |name, _| comparing::with_binary(&binary, name))
        }
        Case::Solve { meshes } => solving::edge_form(&meshes),
        Case::ClosedForm { meshes } => on_each(&meshes, solving::closed_form),
        Case::Cancel { meshes } => on_each(&meshes, solving::cancel),
        Case::Drag { meshes } => on_each(&meshes, moving::drag),
        Case::Cut { meshes } => on_each(&meshes, moving::cut),
        Case::Nudge { meshes } => on_each(&meshes, moving::nudge),
    }
}

fn on_each(meshes: &[String], case: fn(&str) -> Outcome) -> Outcome {
    for name in meshes {
        case(name)?;
    }
    Ok(())
}
