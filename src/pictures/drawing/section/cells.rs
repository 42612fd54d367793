//! Cuts the cells with a plane. See "The section" in `docs/methods.md`.
//!
//! Everything here is in the plane's own coordinates. Each centre is computed from its own simplex alone, so the tets
//! that share it get the same bits, and the segments of an outline meet exactly.

use dualvol_core::centers::Centers;
use dualvol_core::internal::centers::is_inside;
use dualvol_core::internal::mesh::{EDGE_CORNERS, TopologyExt, point_at};
use dualvol_core::internal::operators::CORNER_ORDERS;
use dualvol_core::mesh::{Point, TetMesh, Topology};
use rayon::prelude::*;

use super::polylines::{PlanePoint, Segment, join, straighten};
use super::winding::{Trapezoid, trapezoids};
use crate::drawing::clipping::ClipBox;
use crate::drawing::depth_layers::is_outer_face;
use crate::drawing::pane_data::MIN_PARALLEL_CHUNK;
use crate::stage::CutPlane;

/// A length counts as rounding below this fraction of its cell's width.
pub(super) const ROUNDING: f64 = 1e-8;

/// A convex part of a section. A triangle repeats its last corner.
pub(super) struct Tile {
    pub corners: [PlanePoint; 4],
    /// How often its cell covers it. A negative number means that the cell is inside out there.
    pub winding: i32,
    /// The tet that it lies in, or in a folded cell one of that cell's tets.
    pub tet: usize,
}

impl Tile {
    pub(super) fn area(&self) -> f64 {
        let [a, b, c, d] = self.corners;
        (c - a).perp(&(d - b)).abs() / 2.0
    }
}

/// A part of a cell's outline, with the cell on its left.
#[derive(Clone, Copy)]
pub(super) struct OutlineSegment {
    pub ends: Segment,
    /// The vertex whose cell lies beyond it, or `None` at the mesh's boundary.
    pub neighbor: Option<usize>,
}

/// What a plane holds of one cell.
pub(super) struct CellSection {
    pub vertex: usize,
    pub outline: Vec<OutlineSegment>,
    pub tiles: Vec<Tile>,
}

/// The corners and centres of a tet that the plane cuts, or whose pieces reach through it.
pub(super) struct CutTet {
    pub tet: usize,
    pub corners: [Point; 4],
    /// The centre of the edge between each two corners.
    edge_centers: [[Point; 4]; 4],
    /// The centre of the face opposite each corner.
    face_centers: [Point; 4],
    tet_center: Point,
    /// Whether a centre lies outside its simplex.
    is_folded: bool,
}

impl CutTet {
    fn new(topology: &Topology, centers: &Centers, points: &[Point], tet: usize) -> Self {
        let corners = topology.tets()[tet].map(|vertex| points[vertex]);
        let mut edge_centers = [corners; 4];
        for ([i, j], edge) in EDGE_CORNERS.into_iter().zip(topology.tet_edges()[tet]) {
            edge_centers[i][j] =
                point_at(&topology.edges()[edge].map(|vertex| points[vertex]), &centers.edge(edge));
            edge_centers[j][i] = edge_centers[i][j];
        }
        let face_center = |face: usize| {
            point_at(&topology.faces()[face].map(|vertex| points[vertex]), &centers.faces()[face])
        };
        Self {
            tet,
            corners,
            edge_centers,
            face_centers: topology.tet_faces()[tet].map(face_center),
            tet_center: point_at(&corners, &centers.tets()[tet]),
            is_folded: is_folded(topology, centers, tet),
        }
    }

    fn reaches_both_sides(&self) -> bool {
        let centers =
            self.edge_centers.as_flattened().iter().chain(&self.face_centers).chain([&self.tet_center]);
        lies_on_both_sides(centers.chain(&self.corners))
    }
}

fn is_folded(topology: &Topology, centers: &Centers, tet: usize) -> bool {
    !is_inside(&centers.tets()[tet])
        || topology.tet_faces()[tet].iter().any(|&face| !is_inside(&centers.faces()[face]))
        || topology.tet_edges()[tet].iter().any(|&edge| !is_inside(&centers.edge(edge)))
}

fn lies_on_both_sides<'a>(mut points: impl Iterator<Item = &'a Point>) -> bool {
    let is_first_kept = points.next().is_some_and(|point| point.z > 0.0);
    points.any(|point| (point.z > 0.0) != is_first_kept)
}

/// The triangle or quad in which the plane cuts a tet.
pub(super) fn cut_tet(corners: [Point; 4]) -> Option<[PlanePoint; 4]> {
    let kept_count = corners.iter().filter(|corner| corner.z > 0.0).count();
    // Each pair is a kept corner and a removed one, once the kept ones have been sorted to the front.
    let crossed_edges = match kept_count {
        1 => [[0, 1], [0, 2], [0, 3], [0, 3]],
        2 => [[0, 2], [0, 3], [1, 3], [1, 2]],
        3 => [[0, 3], [1, 3], [2, 3], [2, 3]],
        _ => return None,
    };
    let mut sorted = corners;
    sorted.sort_by_key(|corner| corner.z <= 0.0);
    Some(crossed_edges.map(|[kept, removed]| CutPlane::crossing(sorted[kept], sorted[removed])))
}

/// One dual, cut by a plane.
pub(super) struct CutDual<'a> {
    topology: &'a Topology,
    /// For each tet, whether it belongs to the picture. Cells end where these do.
    is_solid: &'a [bool],
    /// In ascending order.
    pub tets: Vec<CutTet>,
}

impl<'a> CutDual<'a> {
    pub(super) fn new(mesh: &'a TetMesh, centers: &Centers, plane: &CutPlane, is_solid: &'a [bool]) -> Self {
        let topology = mesh.topology();
        let points: Vec<Point> = mesh.points().iter().map(|&point| plane.coordinates(point)).collect();
        let may_be_cut = |&tet: &usize| {
            let corners = topology.tets()[tet].iter().map(|&vertex| &points[vertex]);
            is_solid[tet] && (lies_on_both_sides(corners) || is_folded(topology, centers, tet))
        };
        let tets = (0..mesh.tets().len())
            .into_par_iter()
            .with_min_len(MIN_PARALLEL_CHUNK)
            .filter(may_be_cut)
            .map(|tet| CutTet::new(topology, centers, &points, tet))
            .filter(CutTet::reaches_both_sides)
            .collect();
        Self { topology, is_solid, tets }
    }

    /// The vertices whose cells the plane may cut, in ascending order.
    pub(super) fn vertices(&self) -> Vec<usize> {
        let tets: Vec<usize> = self.tets.iter().map(|cut| cut.tet).collect();
        self.topology.vertices_of(&tets)
    }

    /// The cut tets around a vertex, each with the corner that the vertex is.
    fn tets_around(&self, vertex: usize) -> Vec<(&CutTet, usize)> {
        let cut_tet = |&tet: &usize| {
            let index = self.tets.binary_search_by_key(&tet, |cut| cut.tet).ok()?;
            Some((&self.tets[index], self.topology.corner_of(tet, vertex)))
        };
        self.topology.vertex_tets(vertex).iter().filter_map(cut_tet).collect()
    }

    /// The section of a vertex's cell, which is about `width` wide. A folded cell is clipped to `bounds`.
    pub(super) fn cell(&self, vertex: usize, width: f64, bounds: ClipBox<2>) -> CellSection {
        let tets = self.tets_around(vertex);
        let mut cell = CellSection { vertex, outline: Vec::new(), tiles: Vec::new() };
        for &(cut, corner) in &tets {
            self.add_outline(&mut cell.outline, cut, corner);
        }

        // The pieces of a folded cell overlap, and most of what is inside out in one is made up for by another.
        if let Some((folded, _)) = tets.iter().find(|(cut, _)| cut.is_folded) {
            let loops = cell.loops(width, bounds);
            let closed = loops.iter().flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1)));
            let segments: Vec<Segment> = closed.map(|(&from, &to)| [from, to]).collect();
            for Trapezoid { winding, corners } in trapezoids(&segments) {
                cell.tiles.push(Tile { corners, winding, tet: folded.tet });
            }
        } else {
            for &(cut, corner) in &tets {
                add_sub_tets(&mut cell.tiles, cut, corner);
            }
        }
        cell.tiles.retain(|tile| tile.area() > (ROUNDING * width).powi(2));
        cell
    }

    /// Cuts the triangles that a corner's piece has in its cell's surface. They are those of `cell_surface`.
    fn add_outline(&self, outline: &mut Vec<OutlineSegment>, cut: &CutTet, corner: usize) {
        let mut add = |triangle: [Point; 3], neighbor: Option<usize>| {
            outline.extend(CutPlane::cut_triangle(triangle).map(|ends| OutlineSegment { ends, neighbor }));
        };
        let edge_centers = cut.edge_centers[corner];
        for [j, k, l] in CORNER_ORDERS[corner] {
            let neighbor = Some(self.topology.tets()[cut.tet][j]);
            add([edge_centers[j], cut.face_centers[l], cut.tet_center], neighbor);
            add([edge_centers[j], cut.tet_center, cut.face_centers[k]], neighbor);
            if is_outer_face(self.topology, self.is_solid, cut.tet, l) {
                add([cut.corners[corner], cut.face_centers[l], edge_centers[j]], None);
                add([cut.corners[corner], edge_centers[k], cut.face_centers[l]], None);
            }
        }
    }
}

/// Cuts the six sub-tets (corner, edge centre, face centre, tet centre) of a corner's piece.
fn add_sub_tets(tiles: &mut Vec<Tile>, cut: &CutTet, corner: usize) {
    for [j, k, l] in CORNER_ORDERS[corner] {
        for face in [k, l] {
            let sub_tet =
                [cut.corners[corner], cut.edge_centers[corner][j], cut.face_centers[face], cut.tet_center];
            tiles.extend(cut_tet(sub_tet).map(|corners| Tile { corners, winding: 1, tet: cut.tet }));
        }
    }
}

impl CellSection {
    /// Its outline as closed loops, clipped to `bounds`.
    pub(super) fn loops(&self, width: f64, bounds: ClipBox<2>) -> Vec<Vec<PlanePoint>> {
        let polylines = join(self.outline.iter().map(|segment| segment.ends).collect());
        polylines
            .into_iter()
            .map(|points| bounds.clip_polygon(straighten(points, ROUNDING * width)))
            .collect()
    }
}
