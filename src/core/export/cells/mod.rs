//! The dual cells as closed, coloured triangle surfaces.

mod gltf;
mod obj;
mod ply;

use rayon::prelude::*;

pub(super) use gltf::write as write_gltf;
pub(super) use obj::write as write_obj;
pub(super) use ply::write as write_ply;

use super::Source;
use crate::mesh::Point;
use crate::mesh::topology::TopologyExt;
use crate::operators::cell_surface;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Corners nearer than this share of their cell's size are one corner. Two tets compute the centre of
/// their common face apart, and some methods put several centres in one place.
const WELD_TOLERANCE: f64 = 1e-10;

const CELLS_PER_REPORT: usize = 4096;

pub(super) struct Cell {
    vertex: usize,
    color: [u8; 3],
    points: Vec<Point>,
    /// Counterclockwise from outside, in the cell's own points.
    triangles: Vec<[u32; 3]>,
}

/// The cells that are shown, by ascending vertex.
pub(super) fn build(source: &Source, progress: &Progress) -> Result<Vec<Cell>, Cancelled> {
    let colors = source.colors();
    let color_of = |vertex: usize| Some((vertex, colors.get(vertex).copied()??));
    let shown: Vec<_> = source.mesh.topology().used_vertices().filter_map(color_of).collect();
    let mut cells = Vec::with_capacity(shown.len());
    for batch in shown.chunks(CELLS_PER_REPORT) {
        progress.report("building the cells", 0.5 * cells.len() as f32 / shown.len() as f32)?;
        cells.par_extend(batch.par_iter().map(|&(vertex, color)| build_cell(source, vertex, color)));
    }
    cells.retain(|cell| !cell.triangles.is_empty());
    Ok(cells)
}

fn build_cell(source: &Source, vertex: usize, color: [u8; 3]) -> Cell {
    let apex = source.mesh.points()[vertex];
    let surface = cell_surface(source.mesh, source.centers, vertex);
    let corners: Vec<Point> =
        surface.iter().flat_map(|triangle| triangle.corners.map(|corner| corner - apex)).collect();
    let size = corners.iter().map(Point::amax).fold(0.0, f64::max);
    let welded = weld(&corners, WELD_TOLERANCE * size + 8.0 * f64::EPSILON * apex.amax());

    let mut points = Vec::new();
    let mut numbers = vec![None; corners.len()];
    let mut number_of = |corner: usize| {
        *numbers[corner].get_or_insert_with(|| {
            points.push(apex + corners[corner] * (1.0 - source.explode));
            points.len() as u32 - 1
        })
    };
    let triangles =
        enclosing(welded.as_chunks().0).into_iter().map(|triangle| triangle.map(&mut number_of)).collect();
    Cell { vertex, color, points, triangles }
}

/// For each corner, the one that stands for all within `tolerance` of it.
fn weld(corners: &[Point], tolerance: f64) -> Vec<usize> {
    // Along a skew unit vector, so that even on a grid only near corners are neighbours in the order.
    let direction = Point::new(1.0, 2.0_f64.sqrt(), std::f64::consts::PI).normalize();
    let mut order: Vec<(f64, usize)> = corners.iter().map(|corner| corner.dot(&direction)).zip(0..).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut distinct, mut welded) = (Vec::<(f64, usize)>::new(), vec![0; corners.len()]);
    for (height, corner) in order {
        let mut near = distinct.iter().rev().take_while(|(other, _)| height - other <= tolerance);
        let twin = near.find(|&&(_, other)| (corners[other] - corners[corner]).norm() <= tolerance);
        welded[corner] = twin.map_or(corner, |&(_, other)| other);
        if welded[corner] == corner {
            distinct.push((height, corner));
        }
    }
    welded
}

/// Drops triangles that welding collapsed, and pairs that lie back to back. The rest is still closed.
fn enclosing(triangles: &[[usize; 3]]) -> Vec<[usize; 3]> {
    let proper = triangles.iter().filter(|[a, b, c]| a != b && b != c && c != a);
    let mut signed: Vec<([usize; 3], isize)> = proper
        .map(|&[a, b, c]| {
            let mut sorted = [a, b, c];
            sorted.sort_unstable();
            (sorted, if (a < b) ^ (b < c) ^ (a < c) { 1 } else { -1 })
        })
        .collect();
    signed.sort_unstable();
    let net = signed.chunk_by(|first, second| first.0 == second.0).flat_map(|copies| {
        let ([a, b, c], winding) = (copies[0].0, copies.iter().map(|copy| copy.1).sum::<isize>());
        std::iter::repeat_n(if winding > 0 { [a, b, c] } else { [a, c, b] }, winding.unsigned_abs())
    });
    net.collect()
}

/// How many points and triangles the cells have together.
fn totals(cells: &[Cell]) -> (usize, usize) {
    (cells.iter().map(|cell| cell.points.len()).sum(), cells.iter().map(|cell| cell.triangles.len()).sum())
}

/// Every triangle, with points counted through all the cells.
fn joined_triangles(cells: &[Cell]) -> impl Iterator<Item = [u32; 3]> {
    let mut next = 0;
    cells.iter().flat_map(move |cell| {
        let first = next;
        next += cell.points.len() as u32;
        cell.triangles.iter().map(move |triangle| triangle.map(|point| first + point))
    })
}
