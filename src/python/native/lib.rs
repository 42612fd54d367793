//! `dualvol._native`. The Python beside it has checked the arrays' types and shapes, and gives results theirs.

mod arrays;
mod work;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;

use arrays::{Block, Given};
use dualvol::analysis::{self, EigenProblem};
use dualvol::centers::{Centers, CentersError, Options};
use dualvol::cli::embedded::{self, Attachments, Failure};
use dualvol::mesh::{Field, Location, Point, TetMesh};
use dualvol::nalgebra_sparse::CsrMatrix;
use dualvol::progress::Progress;
use dualvol::{export, operators as operator};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use rayon::prelude::*;
use work::{Warned, work};

/// The method, the solver and the blend.
#[derive(FromPyObject)]
struct Recipe(String, String, Option<f64>);

impl Recipe {
    fn solve(&self, mesh: &TetMesh, progress: &Progress) -> Result<Centers, Failure> {
        let mut options = Options::default();
        (options.solver, options.blend) = (self.1.parse().map_err(Failure::input)?, self.2);
        Centers::compute_with(mesh, self.0.parse().map_err(Failure::input)?, &options, progress).map_err(
            |error| {
                if matches!(error, CentersError::Invalid(_)) {
                    Failure::input(error)
                } else {
                    Failure::work(error)
                }
            },
        )
    }
}

/// A name, whether it is on the tets, its components, and its values.
type FieldParts<Values> = (String, bool, usize, Values);

fn coordinates<'a>(points: impl IntoIterator<Item = &'a Point>) -> Block {
    points.into_iter().flatten().copied().collect::<Vec<f64>>().into()
}

fn position(mesh: &TetMesh, vertices: &[usize], shares: &[f64]) -> Point {
    let origin = mesh.points()[vertices[0]];
    origin
        + vertices
            .iter()
            .zip(shares)
            .map(|(&vertex, &share)| (mesh.points()[vertex] - origin) * share)
            .sum::<Point>()
}

/// A row for each tet that was given. One that was left out has NaN.
fn by_given_tet<const N: usize>(mesh: &TetMesh, count: usize, row: impl Fn(usize) -> [f64; N]) -> Block {
    (0..count)
        .flat_map(|given| embedded::kept_tet(mesh, given).map_or([f64::NAN; N], &row))
        .collect::<Vec<_>>()
        .into()
}

fn compressed_rows(matrix: CsrMatrix<f64>) -> [Block; 3] {
    let (starts, columns, values) = matrix.disassemble();
    [values.into(), columns.into(), starts.into()]
}

type Contents = ([Block; 3], BTreeMap<i64, String>, Vec<FieldParts<Block>>);

#[pyfunction]
fn read(py: Python, path: PathBuf, weld: bool) -> Warned<Contents> {
    work(py, move |progress| {
        let mesh = embedded::open(&path, weld, progress)?;
        let names = mesh.regions().into_iter().flat_map(|regions| {
            regions.counts().into_keys().filter_map(|label| Some((label, regions.name(label)?.to_owned())))
        });
        let fields = mesh.fields().iter().map(|field| {
            (
                field.name().to_owned(),
                field.location() == Location::Tets,
                field.components(),
                field.values().to_vec().into(),
            )
        });
        let regions = mesh.regions().map_or(Vec::new(), |regions| regions.values().to_vec());
        let arrays = [coordinates(mesh.points()), mesh.tets().as_flattened().to_vec().into(), regions.into()];
        Ok((arrays, names.collect(), fields.collect()))
    })
}

#[pyfunction]
fn write(
    py: Python,
    given: Given,
    path: PathBuf,
    regions: Option<PyBuffer<i64>>,
    region_names: BTreeMap<i64, String>,
    fields: Vec<FieldParts<PyBuffer<f64>>>,
) -> Warned<()> {
    let field = |(name, is_on_tets, components, values): FieldParts<PyBuffer<f64>>| {
        Ok(Field::new(
            name,
            if is_on_tets { Location::Tets } else { Location::Points },
            components,
            values.to_vec(py)?,
        ))
    };
    let regions = regions.map_or(Ok(Vec::new()), |labels| labels.to_vec(py))?;
    let attached = Attachments {
        regions,
        region_names,
        fields: fields.into_iter().map(field).collect::<PyResult<_>>()?,
    };
    work(py, move |progress| {
        export::write_mesh(path, &given.with(attached, progress)?, progress).map_err(Failure::work)
    })
}

#[pyfunction]
fn operators(py: Python, given: Given, recipe: Recipe) -> Warned<[[Block; 3]; 2]> {
    work(py, move |progress| {
        let mesh = given.connect(progress)?;
        let centers = recipe.solve(&mesh, progress)?;
        Ok([operator::laplacian(&mesh, &centers), operator::mass_matrix(&mesh, &centers)]
            .map(compressed_rows))
    })
}

#[pyfunction]
fn centers(py: Python, given: Given, recipe: Recipe) -> Warned<[Block; 5]> {
    work(py, move |progress| {
        let (count, mesh) = (given.tet_count(), given.connect(progress)?);
        let (centers, topology) = (recipe.solve(&mesh, progress)?, mesh.topology());
        let edges = topology
            .edges()
            .iter()
            .enumerate()
            .map(|(edge, ends)| position(&mesh, ends, &centers.edge(edge)));
        let faces = topology
            .faces()
            .iter()
            .zip(centers.faces())
            .map(|(corners, shares)| position(&mesh, corners, shares));
        Ok([
            topology.edges().as_flattened().to_vec().into(),
            coordinates(&edges.collect::<Vec<_>>()),
            topology.faces().as_flattened().to_vec().into(),
            coordinates(&faces.collect::<Vec<_>>()),
            by_given_tet::<3>(&mesh, count, |tet| {
                position(&mesh, &mesh.tets()[tet], &centers.tets()[tet]).into()
            }),
        ])
    })
}

#[pyfunction]
fn tensors(py: Python, given: Given, recipe: Recipe) -> Warned<Block> {
    work(py, move |progress| {
        let (count, mesh) = (given.tet_count(), given.connect(progress)?);
        let tensors = operator::diffusion_tensors(&mesh, &recipe.solve(&mesh, progress)?);
        Ok(by_given_tet::<9>(&mesh, count, |tet| {
            std::array::from_fn(|entry| tensors[tet][(entry / 3, entry % 3)])
        }))
    })
}

#[pyfunction]
fn cells(py: Python, given: Given, recipe: Recipe, vertices: Vec<usize>) -> Warned<[Block; 3]> {
    work(py, move |progress| {
        let mesh = given.connect(progress)?;
        let centers = recipe.solve(&mesh, progress)?;
        let (mut corners, mut owners, mut neighbors) =
            (Vec::<f64>::new(), Vec::<usize>::new(), Vec::<i64>::new());
        for batch in vertices.chunks(4096).take_while(|_| !progress.is_cancelled()) {
            let surfaces: Vec<_> =
                batch.par_iter().map(|&vertex| operator::cell_surface(&mesh, &centers, vertex)).collect();
            for (&vertex, surface) in batch.iter().zip(surfaces) {
                corners.extend(surface.iter().flat_map(|triangle| triangle.corners.iter().flatten()));
                owners.extend(std::iter::repeat_n(vertex, surface.len()));
                neighbors.extend(
                    surface.iter().map(|triangle| triangle.neighbor.map_or(-1, |other| other as i64)),
                );
            }
        }
        Ok([corners.into(), owners.into(), neighbors.into()])
    })
}

#[derive(FromPyObject)]
enum Pins {
    Side(String),
    Vertices(Vec<usize>),
}

#[pyfunction]
fn eigenmodes(
    py: Python,
    given: Given,
    recipe: Recipe,
    count: usize,
    pins: Pins,
    unweighted: bool,
) -> Warned<[Block; 2]> {
    work(py, move |progress| {
        let (mesh, mut problem) = (given.connect(progress)?, EigenProblem::new(count));
        problem.unweighted = unweighted;
        problem.pinned = match pins {
            Pins::Side(name) => embedded::side_vertices(&mesh, &name)?,
            Pins::Vertices(vertices) => vertices,
        };
        let modes = analysis::eigenmodes(&mesh, &recipe.solve(&mesh, progress)?, &problem, progress)
            .map_err(Failure::input)?;
        Ok([modes.values.into(), modes.vectors.concat().into()])
    })
}

#[pyfunction]
fn check(py: Python, given: Given, flags: Vec<OsString>) -> Warned<String> {
    work(py, move |progress| embedded::check(given.connect(progress)?, flags, progress))
}

#[pyfunction]
fn render(py: Python, arguments: Vec<OsString>) -> Warned<()> {
    work(py, move |progress| embedded::render(arguments, progress))
}

#[pyfunction]
fn check_view(py: Python, arguments: Vec<OsString>) -> Warned<()> {
    work(py, move |progress| embedded::check_view(arguments, progress))
}

/// On the caller's thread, since a window wants the main one.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| embedded::command(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Block, cells, centers, check, check_view, command, eigenmodes, operators, read, render, tensors,
        write,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
