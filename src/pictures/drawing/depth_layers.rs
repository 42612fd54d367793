//! Visible cells or tets, in layers from the outside in.
//!
//! Where they touch, only the skin of the outermost layer can be seen. Where they are exploded, a few layers show
//! through the gaps, and the skin of the rest closes the view. Every choice of depth is a choice of lists, so
//! zooming and exploding build nothing.

use dualvol_core::internal::mesh::FACE_CORNERS;
use dualvol_core::internal::operators::CORNER_ORDERS;
use dualvol_core::mesh::{Point, Topology};

use super::Visibility;
use super::marks::TetFaults;
use crate::stage::SourceMesh;

/// The last layer, which holds all that lies deeper.
pub(crate) const DEEPEST: usize = 12;
/// In a list's entry: it is drawn pale.
pub const PALE: u32 = 1 << 31;

type Layers = [Vec<u32>; DEEPEST + 1];

#[derive(Default)]
pub struct DepthLayers {
    /// Whole pieces of cells, as `4·tet + corner`, or whole tets.
    pub bodies: Layers,
    /// What faces outward once all the layers before are gone: walls, as `16·tet + 4·corner + place`, or
    /// faces, as `4·tet + face`.
    pub skins: Layers,
    /// Where cells meet the boundary or a hidden region.
    pub boundary_pieces: Vec<u32>,
    /// Pieces that may reach out through the skin.
    pub folded_pieces: Vec<u32>,
}

/// What a camera needs to know of the outermost layer.
#[derive(Clone, Copy, Default)]
pub struct OuterLayer {
    /// The width of the cells that cover most of it, in the mesh's units.
    pub width: f64,
    pub bounds: [Point; 2],
}

fn is_outer_face(topology: &Topology, kept: &[bool], tet: usize, opposite: usize) -> bool {
    topology.face_tets(topology.tet_faces()[tet][opposite]).iter().all(|&other| other == tet || !kept[other])
}

/// Each vertex's layer: how many edges of `kept` tets it is from an `exposed` one.
fn layers_from(topology: &Topology, kept: &[bool], exposed: &[bool]) -> Vec<u8> {
    let mut layers: Vec<u8> =
        exposed.iter().map(|&is_exposed| if is_exposed { 0 } else { DEEPEST as u8 }).collect();
    let mut front: Vec<usize> = (0..exposed.len()).filter(|&vertex| exposed[vertex]).collect();
    for layer in 1..DEEPEST as u8 {
        for vertex in std::mem::take(&mut front) {
            let tets = topology.vertex_tets(vertex).iter().filter(|&&tet| kept[tet]);
            for other in tets.flat_map(|&tet| topology.tets()[tet]) {
                if layers[other] > layer {
                    layers[other] = layer;
                    front.push(other);
                }
            }
        }
    }
    layers
}

/// The vertices on the outer faces of the `kept` tets.
fn outer_vertices(topology: &Topology, kept: &[bool]) -> Vec<bool> {
    let mut is_outer = vec![false; topology.vertex_count()];
    for (face, vertices) in topology.faces().iter().enumerate() {
        if topology.face_tets(face).iter().filter(|&&tet| kept[tet]).count() == 1 {
            vertices.iter().for_each(|&vertex| is_outer[vertex] = true);
        }
    }
    is_outer
}

impl DepthLayers {
    pub(super) fn of_cells(
        source: &SourceMesh,
        visible: &Visibility,
        faults: &[TetFaults],
    ) -> (Self, OuterLayer) {
        let (topology, Visibility { vertices: is_shown, present, .. }) = (source.mesh.topology(), visible);
        let tets = || topology.tets().iter().enumerate().filter(|&(tet, _)| present[tet]);
        let mut exposed = outer_vertices(topology, present);
        for (_, corners) in tets().filter(|(_, corners)| corners.iter().any(|&vertex| !is_shown[vertex])) {
            corners.iter().for_each(|&vertex| exposed[vertex] = true);
        }
        exposed.iter_mut().zip(is_shown).for_each(|(is_exposed, is_shown)| *is_exposed &= is_shown);
        let (layers, mut depth_layers) = (layers_from(topology, present, &exposed), Self::default());
        for (tet, corners) in tets() {
            for (corner, &vertex) in corners.iter().enumerate().filter(|&(_, &vertex)| is_shown[vertex]) {
                let pale = if visible.is_pale_cell(vertex) { PALE } else { 0 };
                let (layer, piece) = (layers[vertex], (4 * tet + corner) as u32);
                depth_layers.bodies[usize::from(layer)].push(piece | pale);
                depth_layers.folded_pieces.extend(faults[tet].is_folded.then_some(piece));
                for (place, other) in (0..).zip(CORNER_ORDERS[corner][0]) {
                    if !is_shown[corners[other]] || layers[corners[other]] < layer {
                        depth_layers.skins[usize::from(layer)].push(4 * piece + place);
                    }
                    if layer == 0 && is_outer_face(topology, present, tet, other) {
                        depth_layers.boundary_pieces.push((4 * piece + place) | pale);
                    }
                }
            }
        }
        (depth_layers, OuterLayer::of(source, &exposed))
    }

    /// A tet lies in the layer of its outermost vertex.
    pub(super) fn of_tets(source: &SourceMesh, visible: &Visibility) -> (Self, OuterLayer) {
        let (topology, kept) = (source.mesh.topology(), &visible.tets);
        let exposed = outer_vertices(topology, kept);
        let (layers, mut depth_layers) = (layers_from(topology, kept, &exposed), Self::default());
        for (tet, corners) in topology.tets().iter().enumerate().filter(|&(tet, _)| kept[tet]) {
            let layer_of =
                |corners: &[usize; 4]| corners.iter().map(|&vertex| layers[vertex]).fold(u8::MAX, u8::min);
            let layer = layer_of(corners);
            depth_layers.bodies[usize::from(layer)].push(visible.tet_entry(tet));
            // Only a face that lies all in this layer can have a shallower tet behind it.
            let is_level =
                |&opposite: &usize| FACE_CORNERS[opposite].iter().all(|&at| layers[corners[at]] == layer);
            for opposite in (0..4).filter(is_level) {
                let mut beyond = topology.face_tets(topology.tet_faces()[tet][opposite]).iter();
                if beyond
                    .all(|&other| other == tet || !kept[other] || layer_of(&topology.tets()[other]) < layer)
                {
                    depth_layers.skins[usize::from(layer)].push((4 * tet + opposite) as u32);
                }
            }
        }
        (depth_layers, OuterLayer::of(source, &exposed))
    }
}

impl OuterLayer {
    fn of(source: &SourceMesh, exposed: &[bool]) -> Self {
        let vertices = || (0..exposed.len()).filter(|&vertex| exposed[vertex]);
        let mut widths: Vec<f64> = vertices().map(|vertex| source.cell_widths[vertex]).collect();
        widths.sort_unstable_by(f64::total_cmp);
        let mut area = widths.iter().map(|width| width * width).sum::<f64>() / 2.0;
        let median = widths.into_iter().find(|width| {
            area -= width * width;
            area <= 0.0
        });
        let points = vertices().map(|vertex| source.mesh.points()[vertex]);
        let bounds =
            points.map(|point| [point; 2]).reduce(|[low, high], [at, _]| [low.inf(&at), high.sup(&at)]);
        Self { width: median.unwrap_or(source.typical_edge), bounds: bounds.unwrap_or(source.bounds) }
    }
}
