//! Sorts the visible cells or tets into layers from the outside in, so that hidden ones need not be drawn.
//!
//! Where cells touch, only the outside of the outermost layer can be seen. Where they are exploded, a few layers
//! show through the gaps, and all that lies deeper can be drawn as one closed core. The steps are:
//!
//! 1. Find the exposed vertices: the visible ones on the outer faces of the tets that are kept and, for cells,
//!    those that share a tet with a hidden vertex.
//! 2. Give each vertex a layer by a breadth-first search: the number of edges between it and an exposed vertex, up
//!    to [`DEEPEST_LAYER`]. A cell lies in its vertex's layer, and a tet in that of its outermost vertex.
//! 3. For each layer, list its *body*, which is all its cells or tets, and its *skin*, which is the walls or faces
//!    that look outward once all shallower layers are taken away.
//!
//! A picture with `n` exploded layers draws the bodies of the layers `0..n`, and the skin of layer `n` unexploded.
//! `explosion.rs` chooses `n` for each picture. Every `n` is only a choice among these lists, so zooming and
//! exploding build nothing. See "Hidden layers" in `docs/methods.md`.

use dualvol_core::internal::mesh::FACE_CORNERS;
use dualvol_core::internal::operators::CORNER_ORDERS;
use dualvol_core::mesh::{Point, Topology};

use super::entries;
use super::marks::TetFaults;
use super::visibility::Visibility;
use crate::stage::SourceMesh;

/// The last layer, which also holds all that lies deeper.
pub(super) const DEEPEST_LAYER: usize = 12;

/// A list of [`entries`] for each layer.
type ListPerLayer = [Vec<u32>; DEEPEST_LAYER + 1];

/// The visible cells, or the visible tets, by layer.
#[derive(Default)]
pub struct DepthLayers {
    /// The pieces of each layer's cells, or its whole tets.
    pub bodies: ListPerLayer,
    /// The walls of cells, or faces of tets, that look outward once all shallower layers are gone.
    pub skins: ListPerLayer,
    /// The sides of pieces where cells meet the boundary or a hidden region.
    pub boundary_pieces: Vec<u32>,
    /// The pieces of tets with a centre outside them, which may reach out through the skin.
    pub folded_pieces: Vec<u32>,
}

impl DepthLayers {
    /// The layers of the visible cells, and the measurements of the outermost one.
    pub(super) fn of_cells(
        source: &SourceMesh,
        visible: &Visibility,
        faults: &[TetFaults],
    ) -> (Self, OuterLayer) {
        let topology = source.mesh.topology();
        let exposed = exposed_cells(topology, visible);
        let vertex_layers = vertex_layers(topology, &visible.region_tets, &exposed);

        let mut layers = Self::default();
        for (tet, vertices) in topology.tets().iter().enumerate() {
            if !visible.region_tets[tet] {
                continue;
            }
            for corner in (0..4).filter(|&corner| visible.vertices[vertices[corner]]) {
                layers.add_piece(topology, visible, &vertex_layers, tet, corner);
                if faults[tet].is_folded {
                    layers.folded_pieces.push(entries::piece(tet, corner));
                }
            }
        }
        (layers, OuterLayer::new(source, &exposed))
    }

    /// Lists a piece of a cell in its layer's body, and those of its sides that look outward.
    #[inline]
    fn add_piece(
        &mut self,
        topology: &Topology,
        visible: &Visibility,
        vertex_layers: &[u8],
        tet: usize,
        corner: usize,
    ) {
        let vertices = &topology.tets()[tet];
        let layer = vertex_layers[vertices[corner]];
        let is_pale = visible.is_pale_cell(vertices[corner]);
        self.bodies[usize::from(layer)].push(entries::pale_if(is_pale, entries::piece(tet, corner)));

        for (side, other_corner) in CORNER_ORDERS[corner][0].into_iter().enumerate() {
            let entry = entries::piece_side(tet, corner, side);
            let neighbor = vertices[other_corner];
            if !visible.vertices[neighbor] || vertex_layers[neighbor] < layer {
                self.skins[usize::from(layer)].push(entry);
            }
            if layer == 0 && is_outer_face(topology, &visible.region_tets, tet, other_corner) {
                self.boundary_pieces.push(entries::pale_if(is_pale, entry));
            }
        }
    }

    /// The layers of the visible tets, and the measurements of the outermost one.
    pub(super) fn of_tets(source: &SourceMesh, visible: &Visibility) -> (Self, OuterLayer) {
        let topology = source.mesh.topology();
        let kept = &visible.tets;
        let exposed = outer_vertices(topology, kept);
        let vertex_layers = vertex_layers(topology, kept, &exposed);
        let layer_of = |vertices: &[usize; 4]| {
            vertices.iter().map(|&vertex| vertex_layers[vertex]).fold(u8::MAX, u8::min)
        };

        let mut layers = Self::default();
        for (tet, vertices) in topology.tets().iter().enumerate().filter(|&(tet, _)| kept[tet]) {
            let layer = layer_of(vertices);
            layers.bodies[usize::from(layer)].push(visible.tet_entry(tet));

            let is_gone = |other: usize| !kept[other] || layer_of(&topology.tets()[other]) < layer;
            for (opposite, corners) in FACE_CORNERS.iter().enumerate() {
                // Only a face that lies wholly in this layer can have a shallower tet behind it.
                if corners.iter().any(|&corner| vertex_layers[vertices[corner]] != layer) {
                    continue;
                }
                let face = topology.tet_faces()[tet][opposite];
                if topology.face_tets(face).iter().all(|&other| other == tet || is_gone(other)) {
                    layers.skins[usize::from(layer)].push(entries::face(tet, opposite));
                }
            }
        }
        (layers, OuterLayer::new(source, &exposed))
    }
}

/// Whether no kept tet lies behind the face of `tet` that is opposite a corner.
pub(super) fn is_outer_face(topology: &Topology, kept: &[bool], tet: usize, opposite: usize) -> bool {
    let face = topology.tet_faces()[tet][opposite];
    topology.face_tets(face).iter().all(|&other| other == tet || !kept[other])
}

/// For each vertex, whether it lies on an outer face of the `kept` tets.
fn outer_vertices(topology: &Topology, kept: &[bool]) -> Vec<bool> {
    let mut is_outer = vec![false; topology.vertex_count()];
    for (face, vertices) in topology.faces().iter().enumerate() {
        let kept_sides = topology.face_tets(face).iter().filter(|&&tet| kept[tet]).count();
        if kept_sides == 1 {
            for &vertex in vertices {
                is_outer[vertex] = true;
            }
        }
    }
    is_outer
}

/// For each vertex, whether its cell is visible and touches the boundary, a hidden region or a hidden cell.
fn exposed_cells(topology: &Topology, visible: &Visibility) -> Vec<bool> {
    let mut exposed = outer_vertices(topology, &visible.region_tets);
    for (tet, vertices) in topology.tets().iter().enumerate() {
        if visible.region_tets[tet] && vertices.iter().any(|&vertex| !visible.vertices[vertex]) {
            for &vertex in vertices {
                exposed[vertex] = true;
            }
        }
    }
    for (is_exposed, is_visible) in exposed.iter_mut().zip(&visible.vertices) {
        *is_exposed &= is_visible;
    }
    exposed
}

/// Each vertex's layer: how many edges of `kept` tets it is from an `exposed` vertex.
fn vertex_layers(topology: &Topology, kept: &[bool], exposed: &[bool]) -> Vec<u8> {
    let deepest = DEEPEST_LAYER as u8;
    let mut layers: Vec<u8> =
        exposed.iter().map(|&is_exposed| if is_exposed { 0 } else { deepest }).collect();
    let mut frontier: Vec<usize> = (0..exposed.len()).filter(|&vertex| exposed[vertex]).collect();
    for layer in 1..deepest {
        for vertex in std::mem::take(&mut frontier) {
            let tets = topology.vertex_tets(vertex).iter().filter(|&&tet| kept[tet]);
            for neighbor in tets.flat_map(|&tet| topology.tets()[tet]) {
                if layers[neighbor] > layer {
                    layers[neighbor] = layer;
                    frontier.push(neighbor);
                }
            }
        }
    }
    layers
}

/// The measurements of the outermost layer that decide how far a picture is exploded.
#[derive(Clone, Copy, Default)]
pub struct OuterLayer {
    /// The width of the cells that cover most of it, in the mesh's units.
    pub width: f64,
    /// The lowest and the highest corner of its bounding box.
    pub bounds: [Point; 2],
}

impl OuterLayer {
    /// If no vertex is exposed, the measurements are those of the whole mesh.
    fn new(source: &SourceMesh, exposed: &[bool]) -> Self {
        let vertices = (0..exposed.len()).filter(|&vertex| exposed[vertex]);
        let widths = vertices.clone().map(|vertex| source.cell_widths[vertex]).collect();
        let points = vertices.map(|vertex| source.mesh.points()[vertex]);
        Self {
            width: median_by_area(widths).unwrap_or(source.typical_edge),
            bounds: bounding_box(points).unwrap_or(source.bounds),
        }
    }
}

/// The median of `widths`, where each is weighted by its square.
fn median_by_area(mut widths: Vec<f64>) -> Option<f64> {
    widths.sort_unstable_by(f64::total_cmp);
    let mut area_to_go = widths.iter().map(|width| width * width).sum::<f64>() / 2.0;
    for width in widths {
        area_to_go -= width * width;
        if area_to_go <= 0.0 {
            return Some(width);
        }
    }
    None
}

fn bounding_box(mut points: impl Iterator<Item = Point>) -> Option<[Point; 2]> {
    let mut low = points.next()?;
    let mut high = low;
    for point in points {
        low = low.inf(&point);
        high = high.sup(&point);
    }
    Some([low, high])
}
