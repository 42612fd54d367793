//! `dualvol export`: several files from one solve.

use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use dualvol_core::centers::Centers;
use dualvol_core::export::{self, Kind, Source};
use dualvol_core::internal::centers::CentersExt;
use dualvol_core::internal::export::{KindExt, check_path, write_operator};
use dualvol_core::internal::formats::{is_same_file, source_and_companion_files};
use dualvol_pictures::scene::view::Side;

use super::geometry_input::GeometryInput;
use super::input::OpenArguments;
use super::method_flags::{MethodArguments, fraction, pinned_side};
use super::outcome::Outcome;
use super::terminal::with_progress;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A mesh file, a scene, builtin:NAME, or a file of edge lengths
    input: PathBuf,
    #[command(flatten)]
    open: OpenArguments,
    #[command(flatten)]
    method: MethodArguments,
    /// For --cells: how far each cell shrinks toward its vertex
    #[arg(long, value_name = "0..1", default_value_t = 0.2, value_parser = fraction)]
    #[arg(allow_negative_numbers = true)]
    explode: f64,
    /// For --fields: how many eigenvectors
    #[arg(short = 'k', long, value_name = "N", default_value_t = 10)]
    modes: usize,
    /// For --fields: hold the eigenvectors at zero on one side
    #[arg(long, value_name = "SIDE", value_parser = pinned_side(), ignore_case = true)]
    pin: Option<Side>,
    /// Build L and M from the connectivity and the edge lengths alone
    #[arg(long)]
    intrinsic: bool,
    /// Let an output replace the input
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    outputs: Box<Outputs>,
}

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
#[command(next_help_heading = "Outputs (one or more)")]
struct Outputs {
    /// The Laplacian L, as Matrix Market
    #[arg(long, value_name = "L.mtx")]
    laplacian: Option<PathBuf>,
    /// The mass matrix M, as Matrix Market
    #[arg(long, value_name = "M.mtx")]
    mass: Option<PathBuf>,
    /// The centre of each face
    #[arg(long, value_name = "FILE.csv", alias = "face-centres")]
    face_centers: Option<PathBuf>,
    /// The centre of each tet
    #[arg(long, value_name = "FILE.csv", alias = "tet-centres")]
    tet_centers: Option<PathBuf>,
    /// The mesh, as .mesh, .msh or .vtu
    #[arg(long, value_name = "FILE")]
    mesh: Option<PathBuf>,
    /// The mesh with masses, eigenvectors and tensors, for ParaView
    #[arg(long, value_name = "FILE.vtu")]
    fields: Option<PathBuf>,
    /// The exploded, coloured cells, as .ply, .obj, .glb or .gltf
    #[arg(long, value_name = "FILE")]
    cells: Option<PathBuf>,
    /// The connectivity and edge lengths, to edit and give back as INPUT
    #[arg(long, value_name = "FILE.lengths")]
    lengths: Option<PathBuf>,
}

/// One file that was asked for.
#[derive(Clone, Copy)]
struct OutputFile<'a> {
    kind: Kind,
    path: &'a Path,
}

impl Outputs {
    fn list(&self) -> Vec<OutputFile<'_>> {
        let flags = [
            (Kind::Laplacian, &self.laplacian),
            (Kind::Mass, &self.mass),
            (Kind::FaceCenters, &self.face_centers),
            (Kind::TetCenters, &self.tet_centers),
            (Kind::Mesh, &self.mesh),
            (Kind::Fields, &self.fields),
            (Kind::Cells, &self.cells),
            (Kind::Lengths, &self.lengths),
        ];
        let mut outputs = Vec::new();
        for (kind, flag) in flags {
            if let Some(path) = flag {
                outputs.push(OutputFile { kind, path });
            }
        }
        outputs
    }
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let outputs = arguments.outputs.list();
    if let Err(message) = check_usage(&outputs, arguments.intrinsic) {
        clap::Error::raw(ErrorKind::ValueValidation, message + "\n").exit();
    }
    for output in &outputs {
        check_path(output.kind, output.path)?;
    }

    let input = GeometryInput::load(&arguments.input, arguments.open, arguments.intrinsic)?;
    if !arguments.force {
        protect_input(input.paths(), &outputs)?;
    }
    if outputs.iter().all(|output| output.kind.is_matrix()) {
        write_matrices(arguments, &input, &outputs)
    } else {
        write_with_positions(arguments, &input, &outputs)
    }
}

/// Writes `L` and `M`, which need only edge lengths.
fn write_matrices(arguments: &Arguments, input: &GeometryInput, outputs: &[OutputFile]) -> Outcome {
    let provenance = input.provenance(&arguments.method);
    let centers = input.compute_centers(&arguments.method)?;
    for &OutputFile { kind, path } in outputs {
        with_progress(|progress| {
            write_operator(kind, path, input.geometry(), &centers, &provenance, progress)
        })?;
    }
    Ok(())
}

fn write_with_positions(arguments: &Arguments, input: &GeometryInput, outputs: &[OutputFile]) -> Outcome {
    let mesh = input.require_positions("every output but --laplacian and --mass")?;
    let centers = if outputs.iter().any(|output| output.kind.needs_centers()) {
        input.compute_centers(&arguments.method)?
    } else {
        // Converting a mesh must not wait for a solver. These centres are never read.
        Centers::barycentric(mesh)
    };
    let pinned = arguments.pin.map(|side| side.vertices(mesh)).unwrap_or_default();

    let mut source = Source::new(mesh, &centers);
    source.provenance = input.provenance(&arguments.method);
    source.explode = arguments.explode;
    source.mode_count = arguments.modes;
    source.pinned = &pinned;
    for output in outputs {
        with_progress(|progress| export::write(output.kind, output.path, &source, progress))?;
    }
    Ok(())
}

/// Refuses outputs that are wrong whatever the input is.
fn check_usage(outputs: &[OutputFile], is_intrinsic: bool) -> Result<(), String> {
    for (index, &OutputFile { kind, path }) in outputs.iter().enumerate() {
        let name = path.display();
        if is_intrinsic && !kind.is_matrix() {
            return Err(format!("{name}: --intrinsic gives only --laplacian and --mass"));
        }
        kind.check_extension(path).map_err(|cause| format!("{name}: {cause}"))?;
        // A device such as /dev/null can take several outputs.
        let is_device = path.exists() && !path.is_file();
        if !is_device && outputs[..index].iter().any(|earlier| is_same_file(earlier.path, path)) {
            return Err(format!("{name}: two outputs would go to this one file"));
        }
    }
    Ok(())
}

/// Refuses an output that would replace the input, or a file that the input includes.
fn protect_input(inputs: &[PathBuf], outputs: &[OutputFile]) -> Outcome {
    let input_files: Vec<PathBuf> = inputs.iter().flat_map(source_and_companion_files).collect();
    for output in outputs {
        if input_files.iter().any(|file| is_same_file(file, output.path)) {
            let cause = "this would overwrite the input; choose another name, or add --force";
            return Err(format!("{}: {cause}", output.path.display()).into());
        }
    }
    Ok(())
}
