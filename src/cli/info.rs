//! `dualvol info`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use dualvol_core::internal::mesh::{LabelsExt, LocationExt, TetMeshExt, TopologyExt};
use dualvol_core::internal::quality::WorstTet;
use dualvol_core::mesh::{Field, Labels, TetMesh};
use serde::Serialize;

use super::input::{self, OpenArguments, with_progress};
use super::terminal::warn;
use super::{Outcome, print};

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
    worst_tet: Worst,
    regions: BTreeMap<i64, usize>,
    region_names: BTreeMap<i64, String>,
    boundary_labels: BTreeMap<i64, usize>,
    boundary_label_names: BTreeMap<i64, String>,
    fields: Vec<String>,
    findings: Vec<String>,
}

#[derive(Serialize)]
struct Worst {
    tet: usize,
    vertices: [usize; 4],
    thickness: f64,
    least_dihedral_angle: f64,
    digits_lost: u32,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let input = with_progress(|progress| input::open(&arguments.input, arguments.open, progress))?;
    // On a terminal the summary's own list is enough.
    if arguments.json || !io::stdout().is_terminal() {
        input.warnings().for_each(warn);
    }
    let summary = Summary::of(&input.mesh);
    print(if arguments.json {
        serde_json::to_string_pretty(&summary)?
    } else {
        summary.as_text(input.mesh.fields())
    })
}

impl Summary {
    fn of(mesh: &TetMesh) -> Self {
        let topology = mesh.topology();
        let WorstTet { tet, thickness, least_dihedral_angle } = WorstTet::of(mesh);
        let counts = |labels: Option<&Labels>| labels.map(Labels::counts).unwrap_or_default();
        let mut boundary_labels = counts(mesh.face_labels());
        boundary_labels.remove(&0);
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
            worst_tet: Worst {
                tet: mesh.input_number(tet),
                vertices: mesh.tets()[tet],
                thickness,
                least_dihedral_angle,
                digits_lost: (-thickness.log10()).min(16.0) as u32,
            },
            regions: counts(mesh.regions()),
            region_names: mesh.attributes().regions.names().clone(),
            boundary_labels,
            boundary_label_names: mesh.attributes().face_labels.names().clone(),
            fields: mesh.fields().iter().map(|field| field.name().to_owned()).collect(),
            findings: mesh.findings().iter().map(ToString::to_string).collect(),
        }
    }

    fn as_text(&self, fields: &[Field]) -> String {
        let [low, high] = self.bounds.map(|corner| corner.map(rounded).join(", "));
        let rows = [
            ("vertices", format!("{} ({} unused)", self.vertices, self.unused_vertices)),
            ("tets", format!("{} ({} flipped)", self.tets, self.flipped_tets)),
            ("faces", format!("{} ({} on the boundary)", self.faces, self.boundary_faces)),
            ("edges", self.edges.to_string()),
            ("components", self.components.to_string()),
            ("volume", rounded(self.volume)),
            ("bounds", format!("({low}) to ({high})")),
            ("worst tet", self.worst_tet.as_text()),
        ];
        let findings = self.findings.iter().map(|finding| ("found", finding.clone()));
        let lines = (rows.into_iter())
            .chain(label_rows("region", &self.regions, &self.region_names, "tet"))
            .chain(label_rows("boundary", &self.boundary_labels, &self.boundary_label_names, "face"))
            .chain(fields.iter().map(|field| ("field", describe_field(field))))
            .chain(findings)
            .map(|(name, value)| format!("{name:<12}{value}"));
        lines.collect::<Vec<_>>().join("\n")
    }
}

impl Worst {
    fn as_text(&self) -> String {
        let [thickness, angle] = [self.thickness, self.least_dihedral_angle].map(|value| to_digits(value, 3));
        let loss = match self.digits_lost {
            0..3 => String::new(),
            digits => format!("; about {digits} of 16 digits are lost there"),
        };
        format!("{} (height {thickness} of its longest edge, least dihedral angle {angle}°){loss}", self.tet)
    }
}

/// Some meshers give every patch a label of its own, which would bury the rest.
fn label_rows(
    title: &'static str,
    counts: &BTreeMap<i64, usize>,
    names: &BTreeMap<i64, String>,
    noun: &str,
) -> Vec<(&'static str, String)> {
    const LISTED: usize = 20;
    let listed = counts.iter().take(LISTED).map(|(label, &count)| {
        let name = names.get(label).map(|name| format!(" \"{name}\"")).unwrap_or_default();
        format!("{label}{name}: {count} {noun}{}", if count == 1 { "" } else { "s" })
    });
    let rest =
        (counts.len() > LISTED).then(|| format!("and {} more, which --json lists", counts.len() - LISTED));
    listed.chain(rest).map(|row| (title, row)).collect()
}

fn describe_field(field: &Field) -> String {
    let (name, location) = (field.name(), field.location().name());
    let known = field.values().iter().copied().filter(|value| !value.is_nan());
    let range = known.clone().reduce(f64::min).zip(known.reduce(f64::max));
    let range = range
        .map_or("no values".into(), |(low, high)| format!("{} to {}", to_digits(low, 6), to_digits(high, 6)));
    match field.components() {
        1 => format!("\"{name}\" on the {location}, {range}"),
        components => format!("\"{name}\" on the {location}, {components} components, {range}"),
    }
}

fn rounded(value: f64) -> String {
    to_digits(value, 10)
}

/// Without trailing zeros.
fn to_digits(value: f64, digits: usize) -> String {
    let value = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    format!("{value:?}").trim_end_matches(".0").to_owned()
}
