//! `dualvol info`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use serde::Serialize;

use super::input::{self, with_progress};
use super::terminal::warn;
use super::{Outcome, print};
use crate::mesh::TetMesh;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A mesh file, a scene, or builtin:NAME
    input: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Summary {
    vertices: usize,
    tets: usize,
    volume: f64,
    flipped_tets: usize,
    unused_vertices: usize,
    components: usize,
    faces: usize,
    boundary_faces: usize,
    edges: usize,
    bounds: [[f64; 3]; 2],
    findings: Vec<String>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let input = with_progress(|progress| input::open(&arguments.input, progress))?;
    // On a terminal the summary's own list is enough.
    if arguments.json || !io::stdout().is_terminal() {
        input.warnings().for_each(warn);
    }
    let summary = Summary::of(&input.mesh);
    print(if arguments.json { serde_json::to_string_pretty(&summary)? } else { summary.as_text() })
}

impl Summary {
    fn of(mesh: &TetMesh) -> Self {
        let topology = mesh.topology();
        Self {
            vertices: mesh.points().len(),
            tets: mesh.tets().len(),
            volume: mesh.volume(),
            flipped_tets: mesh.flipped_tet_count(),
            unused_vertices: mesh.points().len() - topology.used_vertices().count(),
            components: topology.component_count(),
            faces: topology.faces().len(),
            boundary_faces: (0..topology.faces().len())
                .filter(|&face| topology.is_boundary_face(face))
                .count(),
            edges: topology.edges().len(),
            bounds: mesh.bounds().map(Into::into),
            findings: mesh.findings().iter().map(ToString::to_string).collect(),
        }
    }

    fn as_text(&self) -> String {
        let [low, high] = self.bounds.map(|corner| corner.map(rounded).join(", "));
        let rows = [
            ("vertices", format!("{} ({} unused)", self.vertices, self.unused_vertices)),
            ("tets", format!("{} ({} flipped)", self.tets, self.flipped_tets)),
            ("faces", format!("{} ({} on the boundary)", self.faces, self.boundary_faces)),
            ("edges", self.edges.to_string()),
            ("components", self.components.to_string()),
            ("volume", rounded(self.volume)),
            ("bounds", format!("({low}) to ({high})")),
        ];
        let findings = self.findings.iter().map(|finding| ("found", finding.clone()));
        let lines = rows.into_iter().chain(findings).map(|(name, value)| format!("{name:<12}{value}"));
        lines.collect::<Vec<_>>().join("\n")
    }
}

/// To ten digits, without trailing zeros.
fn rounded(value: f64) -> String {
    let value = format!("{value:.9e}").parse().unwrap_or(value);
    format!("{value:?}").trim_end_matches(".0").to_owned()
}
