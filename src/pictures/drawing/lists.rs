//! The visible parts of one panel, in the encodings that `shaders/` describes.

use dualvol_core::internal::mesh::{EDGE_CORNERS, TopologyExt};

use super::Visibility;
use super::depth_layers::{DepthLayers, OuterLayer};
use super::marks::TetFaults;
use super::records::SurfaceRecord;
use super::surface::surface;
use crate::scene::view::{Element, Layer, Shape, View};
use crate::stage::Stage;

/// The tet's own centre follows its four faces'.
const TET_CENTER: usize = 4;

#[derive(Default)]
pub struct VisibleLists {
    pub cells: DepthLayers,
    pub tets: DepthLayers,
    pub outer_layer: OuterLayer,
    pub ellipsoids: Vec<u32>,
    pub edges: Vec<u32>,
    pub selected_edges: Vec<u32>,
    pub dots: Vec<u32>,
    pub shifts: Vec<u32>,
    pub surface: Vec<SurfaceRecord>,
    pub ghost: Vec<SurfaceRecord>,
}

impl VisibleLists {
    pub(super) fn new(stage: &Stage, view: &View, visible: &Visibility, faults: &[TetFaults]) -> Self {
        let mut lists = Self::default();
        let kept = || (0..visible.tets.len()).filter(|&tet| visible.tets[tet]);
        let tets = || kept().filter(|&tet| !visible.is_pale_tet(tet));
        match view.shape() {
            Shape::Cells => {
                (lists.cells, lists.outer_layer) = DepthLayers::of_cells(&stage.source, visible, faults)
            }
            Shape::Tets => (lists.tets, lists.outer_layer) = DepthLayers::of_tets(&stage.source, visible),
            Shape::Ellipsoids => lists.ellipsoids = kept().map(|tet| visible.tet_entry(tet)).collect(),
            Shape::Surface => lists.surface = surface(&stage.mesh, &visible.solid, &visible.levels),
            Shape::Wireframe => {}
        }
        if view.has(Layer::Ghost) {
            lists.ghost = surface(&stage.mesh, &vec![true; visible.tets.len()], &[]);
        }
        // A surface paints its own edges.
        if (view.has(Layer::Edges) && view.shape() != Shape::Surface) || view.shape() == Shape::Wireframe {
            let mut is_listed = vec![false; stage.mesh.topology().edges().len()];
            for tet in tets() {
                for (corners, edge) in EDGE_CORNERS.into_iter().zip(stage.mesh.topology().tet_edges()[tet]) {
                    if !std::mem::replace(&mut is_listed[edge], true) {
                        lists.edges.push(corner_pair(tet, corners));
                    }
                }
            }
        }
        if [Layer::FaceCenters, Layer::TetCenters, Layer::Shifts].into_iter().any(|layer| view.has(layer)) {
            tets().for_each(|tet| lists.add_centers(stage, view, visible, tet));
        }
        lists.outline_selection(stage, view);
        lists
    }

    fn add_centers(&mut self, stage: &Stage, view: &View, visible: &Visibility, tet: usize) {
        let topology = stage.mesh.topology();
        // The first visible tet of a face draws its centre.
        let owns = |&center: &usize| {
            let Some(&face) = topology.tet_faces()[tet].get(center) else { return true };
            topology.face_tets(face).iter().find(|&&other| visible.tets[other]) == Some(&tet)
        };
        let has_dots = view.has(Layer::FaceCenters) || view.has(Layer::TetCenters);
        for center in (0..=TET_CENTER).filter(owns) {
            let has_dot = view.has(if center == TET_CENTER { Layer::TetCenters } else { Layer::FaceCenters });
            self.dots.extend(has_dot.then_some((8 * tet + center) as u32));
            // With one kind of centre shown, only that kind has lines.
            self.shifts.extend(
                (view.has(Layer::Shifts) && (has_dot || !has_dots)).then_some((8 * tet + center) as u32),
            );
        }
    }

    fn outline_selection(&mut self, stage: &Stage, view: &View) {
        let Some(element) = view.selection else { return };
        let vertices = stage.source.vertices_of(element);
        let tet = match element {
            Element::Tet(tet) if !vertices.is_empty() => tet,
            Element::Face(face) if !vertices.is_empty() => stage.mesh.topology().face_tets(face)[0],
            _ => return,
        };
        let is_its_edge = |corners: &[usize; 2]| {
            corners.iter().all(|&corner| vertices.contains(&stage.mesh.tets()[tet][corner]))
        };
        self.selected_edges =
            EDGE_CORNERS.into_iter().filter(is_its_edge).map(|corners| corner_pair(tet, corners)).collect();
    }
}

fn corner_pair(tet: usize, [first, second]: [usize; 2]) -> u32 {
    (16 * tet + 4 * first + second) as u32
}
