//! Builds the dual cells as closed, coloured triangle surfaces, for the formats in this folder to write.

pub(super) mod gltf;
pub(super) mod obj;
pub(super) mod ply;
mod welding;

use rayon::prelude::*;

use welding::{weld_corners, without_degenerate_triangles};

use super::Source;
use crate::mesh::Point;
use crate::mesh::topology::TopologyExt;
use crate::operators::cell_surface;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Corners that are nearer than this fraction of their cell's size are one corner. Two tets each compute the centre
/// of their common face for themselves, and some methods put several centres in one place.
const WELD_TOLERANCE: f64 = 1e-10;

const CELLS_PER_REPORT: usize = 4096;

/// One vertex's dual cell, exploded, as a closed surface whose triangles share their points.
pub(super) struct ExportedCell {
    vertex: usize,
    color: [u8; 3],
    points: Vec<Point>,
    /// Indices into `points`, counterclockwise from outside.
    triangles: Vec<[u32; 3]>,
}

/// Builds the cells that have a colour and enclose something, by ascending vertex.
pub(super) fn build(source: &Source, progress: &Progress) -> Result<Vec<ExportedCell>, Cancelled> {
    let colors = source.colors();
    let mut shown = Vec::new();
    for vertex in source.mesh.topology().used_vertices() {
        if let Some(&Some(color)) = colors.get(vertex) {
            shown.push((vertex, color));
        }
    }

    let mut cells = Vec::with_capacity(shown.len());
    for batch in shown.chunks(CELLS_PER_REPORT) {
        progress.report("building the cells", 0.5 * cells.len() as f32 / shown.len() as f32)?;
        cells.par_extend(batch.par_iter().map(|&(vertex, color)| build_cell(source, vertex, color)));
    }
    cells.retain(|cell| !cell.triangles.is_empty());
    Ok(cells)
}

fn build_cell(source: &Source, vertex: usize, color: [u8; 3]) -> ExportedCell {
    // The corners, three for each triangle, are taken relative to the cell's vertex.
    let apex = source.mesh.points()[vertex];
    let surface = cell_surface(source.mesh, source.centers, vertex);
    let corners: Vec<Point> =
        surface.iter().flat_map(|triangle| triangle.corners.map(|corner| corner - apex)).collect();

    let size = corners.iter().map(Point::amax).fold(0.0, f64::max);
    let rounding = 8.0 * f64::EPSILON * apex.amax();
    let survivors = weld_corners(&corners, WELD_TOLERANCE * size + rounding);
    let (welded_triangles, _) = survivors.as_chunks::<3>();

    // A corner becomes a point of the cell when the first triangle uses it.
    let mut points = Vec::new();
    let mut point_indices = vec![None; corners.len()];
    let mut point_index = |corner: usize| {
        *point_indices[corner].get_or_insert_with(|| {
            points.push(apex + corners[corner] * (1.0 - source.explode));
            points.len() as u32 - 1
        })
    };
    let kept = without_degenerate_triangles(welded_triangles);
    let triangles = kept.into_iter().map(|triangle| triangle.map(&mut point_index)).collect();
    ExportedCell { vertex, color, points, triangles }
}

fn point_count(cells: &[ExportedCell]) -> usize {
    cells.iter().map(|cell| cell.points.len()).sum()
}

fn triangle_count(cells: &[ExportedCell]) -> usize {
    cells.iter().map(|cell| cell.triangles.len()).sum()
}

/// The triangles of all cells, with their points numbered on from one cell to the next.
fn joined_triangles(cells: &[ExportedCell]) -> impl Iterator<Item = [u32; 3]> {
    let mut next_point = 0;
    cells.iter().flat_map(move |cell| {
        let first_point = next_point;
        next_point += cell.points.len() as u32;
        cell.triangles.iter().map(move |triangle| triangle.map(|point| first_point + point))
    })
}
