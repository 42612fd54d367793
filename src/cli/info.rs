//! `dualvol info`: a mesh's counts, labels, fields and imperfections.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use dualvol_core::internal::mesh::{LabelsExt, LocationExt, TetMeshExt, TopologyExt};
use dualvol_core::internal::quality::ThinnestTet;
use dualvol_core::mesh::{Field, Labels, TetMesh};
use serde::Serialize;

use super::input::{Input, OpenArguments};
use super::outcome::Outcome;
use super::terminal::{print, print_warnings, with_progress};

/// Some meshers give every patch a label of its own. Listing them all would bury the rest of the summary.
const MAX_LISTED_LABELS: usize = 20;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A mesh file, a scene, or builtin:NAME
    input: PathBuf,
    #[command(flatten)]
    open: OpenArguments,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// The fields' names are the keys of `--json`.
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
    worst_tet: WorstTetSummary,
    regions: BTreeMap<i64, usize>,
    region_names: BTreeMap<i64, String>,
    boundary_labels: BTreeMap<i64, usize>,
    boundary_label_names: BTreeMap<i64, String>,
    fields: Vec<String>,
    findings: Vec<String>,
}

/// The thinnest tet, by its number in the file.
#[derive(Serialize)]
struct WorstTetSummary {
    tet: usize,
    vertices: [usize; 4],
    thickness: f64,
    least_dihedral_angle: f64,
    digits_lost: u32,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let input = with_progress(|progress| Input::open(&arguments.input, arguments.open, progress))?;
    // On a terminal the summary lists the same findings, so they would appear twice.
    if arguments.json || !io::stdout().is_terminal() {
        print_warnings(input.warnings());
    }
    let summary = Summary::of(&input.mesh);
    if arguments.json {
        print(serde_json::to_string_pretty(&summary)?)
    } else {
        print(summary.to_text(input.mesh.fields()))
    }
}

impl Summary {
    fn of(mesh: &TetMesh) -> Self {
        let topology = mesh.topology();
        let face_count = topology.faces().len();
        let mut boundary_labels = mesh.face_labels().map(Labels::counts).unwrap_or_default();
        // A face with label 0 has none.
        boundary_labels.remove(&0);
        Self {
            vertices: mesh.points().len(),
            tets: mesh.tets().len(),
            volume: mesh.volume(),
            flipped_tets: mesh.flipped_tet_count(),
            unused_vertices: mesh.points().len() - topology.used_vertices().count(),
            components: topology.component_count(),
            faces: face_count,
            boundary_faces: (0..face_count).filter(|&face| topology.is_boundary_face(face)).count(),
            edges: topology.edges().len(),
            bounds: mesh.bounds().map(Into::into),
            worst_tet: WorstTetSummary::of(mesh),
            regions: mesh.regions().map(Labels::counts).unwrap_or_default(),
            region_names: mesh.attributes().regions.names().clone(),
            boundary_labels,
            boundary_label_names: mesh.attributes().face_labels.names().clone(),
            fields: mesh.fields().iter().map(|field| field.name().to_owned()).collect(),
            findings: mesh.findings().iter().map(ToString::to_string).collect(),
        }
    }

    fn to_text(&self, fields: &[Field]) -> String {
        let [low, high] = self.bounds.map(|corner| corner.map(|value| to_digits(value, 10)).join(", "));
        let mut lines = Vec::new();
        let mut add = |title: &str, value: String| lines.push(format!("{title:<12}{value}"));

        add("vertices", format!("{} ({} unused)", self.vertices, self.unused_vertices));
        add("tets", format!("{} ({} flipped)", self.tets, self.flipped_tets));
        add("faces", format!("{} ({} on the boundary)", self.faces, self.boundary_faces));
        add("edges", self.edges.to_string());
        add("components", self.components.to_string());
        add("volume", to_digits(self.volume, 10));
        add("bounds", format!("({low}) to ({high})"));
        add("worst tet", self.worst_tet.to_text());
        for region in describe_labels(&self.regions, &self.region_names, "tet") {
            add("region", region);
        }
        for label in describe_labels(&self.boundary_labels, &self.boundary_label_names, "face") {
            add("boundary", label);
        }
        for field in fields {
            add("field", describe_field(field));
        }
        for finding in &self.findings {
            add("found", finding.clone());
        }
        lines.join("\n")
    }
}

impl WorstTetSummary {
    fn of(mesh: &TetMesh) -> Self {
        let ThinnestTet { tet, thickness, least_dihedral_angle } = ThinnestTet::of(mesh);
        Self {
            tet: mesh.input_number(tet),
            vertices: mesh.tets()[tet],
            thickness,
            least_dihedral_angle,
            digits_lost: (-thickness.log10()).min(16.0) as u32,
        }
    }

    fn to_text(&self) -> String {
        let thickness = to_digits(self.thickness, 3);
        let angle = to_digits(self.least_dihedral_angle, 3);
        let loss = match self.digits_lost {
            0..3 => String::new(),
            digits => format!("; about {digits} of 16 digits are lost there"),
        };
        format!("{} (height {thickness} of its longest edge, least dihedral angle {angle}°){loss}", self.tet)
    }
}

/// A line for each label, such as `2 "steel": 113 tets`.
fn describe_labels(counts: &BTreeMap<i64, usize>, names: &BTreeMap<i64, String>, noun: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for (label, &count) in counts.iter().take(MAX_LISTED_LABELS) {
        let name = names.get(label).map(|name| format!(" \"{name}\"")).unwrap_or_default();
        let plural = if count == 1 { "" } else { "s" };
        lines.push(format!("{label}{name}: {count} {noun}{plural}"));
    }
    if counts.len() > MAX_LISTED_LABELS {
        lines.push(format!("and {} more, which --json lists", counts.len() - MAX_LISTED_LABELS));
    }
    lines
}

fn describe_field(field: &Field) -> String {
    let name = field.name();
    let location = field.location().name();
    let range = describe_range(field.values());
    match field.components() {
        1 => format!("\"{name}\" on the {location}, {range}"),
        components => format!("\"{name}\" on the {location}, {components} components, {range}"),
    }
}

fn describe_range(values: &[f64]) -> String {
    let known = values.iter().copied().filter(|value| !value.is_nan());
    match (known.clone().reduce(f64::min), known.reduce(f64::max)) {
        (Some(low), Some(high)) => format!("{} to {}", to_digits(low, 6), to_digits(high, 6)),
        _ => "no values".to_owned(),
    }
}

/// Rounds to this many significant digits, and drops trailing zeros.
fn to_digits(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    format!("{rounded:?}").trim_end_matches(".0").to_owned()
}
