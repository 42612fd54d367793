//! `dualvol export`.

use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use dualvol_core::centers::Centers;
use dualvol_core::export::{self, Kind, Source};
use dualvol_core::internal::centers::CentersExt;
use dualvol_core::internal::export::KindExt;
use dualvol_core::internal::formats::{all_files, is_same_file};
use dualvol_pictures::scene::view::Side;

use super::Outcome;
use super::input::{self, MethodArguments, OpenArguments, with_progress};
use super::subject::Subject;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A mesh file, a scene, builtin:NAME, or a file of edge lengths
    input: PathBuf,
    #[command(flatten)]
    open: OpenArguments,
    #[command(flatten)]
    method: MethodArguments,
    /// For --cells: how far each cell shrinks toward its vertex
    #[arg(long, value_name = "0..1", default_value_t = 0.2, value_parser = input::share)]
    #[arg(allow_negative_numbers = true)]
    explode: f64,
    /// For --fields: how many eigenvectors
    #[arg(short = 'k', long, value_name = "N", default_value_t = 10)]
    modes: usize,
    /// For --fields: hold the eigenvectors at zero on one side
    #[arg(long, value_name = "SIDE", value_parser = input::pinned_side(), ignore_case = true)]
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

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let outputs = arguments.outputs.list();
    if let Err(message) = check_call(&outputs, arguments.intrinsic) {
        clap::Error::raw(ErrorKind::ValueValidation, message + "\n").exit();
    }
    outputs.iter().try_for_each(|&(kind, path)| dualvol_core::internal::export::check_path(kind, path))?;
    let subject = Subject::load(&arguments.input, arguments.open, arguments.intrinsic)?;
    if !arguments.force {
        protect_input(subject.paths(), &outputs)?;
    }
    let provenance = &subject.provenance(&arguments.method);
    if outputs.iter().all(|(kind, _)| kind.is_matrix()) {
        let (_, centers) = subject.centers(&arguments.method)?;
        for (kind, path) in outputs {
            with_progress(|progress| {
                dualvol_core::internal::export::write_operator(
                    kind,
                    path,
                    subject.geometry(),
                    &centers,
                    provenance,
                    progress,
                )
            })?;
        }
        return Ok(());
    }

    let mesh = subject.placed("every output but --laplacian and --mass")?;
    // Converting a mesh must not wait for a solver.
    let needs_centers = outputs.iter().any(|(kind, _)| kind.needs_centers());
    let centers =
        if needs_centers { subject.centers(&arguments.method)?.1 } else { Centers::barycentric(mesh) };
    let pinned = arguments.pin.map_or(Vec::new(), |side| side.vertices(mesh));
    let mut source = Source::new(mesh, &centers);
    source.provenance = provenance.clone();
    source.explode = arguments.explode;
    source.mode_count = arguments.modes;
    source.pinned = &pinned;
    for (kind, path) in outputs {
        with_progress(|progress| export::write(kind, path, &source, progress))?;
    }
    Ok(())
}

impl Outputs {
    fn list(&self) -> Vec<(Kind, &Path)> {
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
        flags.into_iter().filter_map(|(kind, path)| Some((kind, path.as_deref()?))).collect()
    }
}

fn check_call(outputs: &[(Kind, &Path)], is_intrinsic: bool) -> Result<(), String> {
    for (place, &(kind, path)) in outputs.iter().enumerate() {
        if is_intrinsic && !kind.is_matrix() {
            return Err(format!("{}: --intrinsic gives only --laplacian and --mass", path.display()));
        }
        kind.check_extension(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
        // A device such as /dev/null can take several.
        let is_device = path.exists() && !path.is_file();
        if !is_device && outputs[..place].iter().any(|(_, earlier)| is_same_file(earlier, path)) {
            return Err(format!("{}: two outputs would go to this one file", path.display()));
        }
    }
    Ok(())
}

fn protect_input(inputs: &[PathBuf], outputs: &[(Kind, &Path)]) -> Outcome {
    let sources: Vec<PathBuf> = inputs.iter().flat_map(all_files).collect();
    match outputs.iter().find(|(_, path)| sources.iter().any(|source| is_same_file(source, path))) {
        Some((_, path)) => Err(format!(
            "{}: this would overwrite the input; choose another name, or add --force",
            path.display()
        )
        .into()),
        None => Ok(()),
    }
}
