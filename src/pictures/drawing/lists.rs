//! Lists the visible parts of one pane for the vertex shaders, in the encodings of [`entries`].

use dualvol_core::internal::mesh::{EDGE_CORNERS, TopologyExt};
use dualvol_core::mesh::Topology;

use super::depth_layers::{DepthLayers, OuterLayer};
use super::entries::{self, TET_CENTER};
use super::marks::TetFaults;
use super::records::SurfaceRecord;
use super::surface::surface_triangles;
use super::visibility::Visibility;
use crate::scene::view::{Element, Layer, Shape, View};
use crate::stage::Stage;

/// What to draw in one pane. The lists of the shapes and layers that the view does not show are empty.
#[derive(Default)]
pub struct VisibleLists {
    pub cells: DepthLayers,
    pub tets: DepthLayers,
    /// The outermost layer of the cells or the tets.
    pub outer_layer: OuterLayer,
    /// The tets whose ellipsoids are drawn.
    pub ellipsoids: Vec<u32>,
    pub edges: Vec<u32>,
    /// The edges of the selected tet or face.
    pub selected_edges: Vec<u32>,
    /// The centres that are drawn as dots.
    pub dots: Vec<u32>,
    /// The centres that are joined to their circumcentres by a line.
    pub shifts: Vec<u32>,
    /// The triangles of the cut surface, three corners each.
    pub surface: Vec<SurfaceRecord>,
    /// The triangles of the whole mesh's boundary, which is drawn translucent.
    pub ghost: Vec<SurfaceRecord>,
}

impl VisibleLists {
    pub(super) fn new(stage: &Stage, view: &View, visible: &Visibility, faults: &[TetFaults]) -> Self {
        let topology = stage.mesh.topology();
        let mut lists = Self::default();
        lists.add_shape(stage, view.shape(), visible, faults);

        if view.has_layer(Layer::Ghost) {
            let all_tets = vec![true; visible.tets.len()];
            lists.ghost = surface_triangles(&stage.mesh, &all_tets, &[]);
        }
        if needs_edge_list(view) {
            lists.edges = edges(topology, visible);
        }
        if view.has_layer(Layer::FaceCenters)
            || view.has_layer(Layer::TetCenters)
            || view.has_layer(Layer::Shifts)
        {
            for tet in visible.full_color_tets() {
                lists.add_centers(topology, view, visible, tet);
            }
        }
        if let Some(element) = view.selection {
            lists.selected_edges = edges_of_element(stage, element);
        }
        lists
    }

    fn add_shape(&mut self, stage: &Stage, shape: Shape, visible: &Visibility, faults: &[TetFaults]) {
        match shape {
            Shape::Cells => {
                (self.cells, self.outer_layer) = DepthLayers::of_cells(&stage.source, visible, faults);
            }
            Shape::Tets => {
                (self.tets, self.outer_layer) = DepthLayers::of_tets(&stage.source, visible);
            }
            Shape::Ellipsoids => {
                self.ellipsoids = visible.drawn_tets().map(|tet| visible.tet_entry(tet)).collect();
            }
            Shape::Surface => {
                self.surface = surface_triangles(&stage.mesh, &visible.surface_tets, &visible.level_sets);
            }
            Shape::Wireframe => {}
        }
    }

    /// Lists the dots and the shift lines of one tet's centres.
    fn add_centers(&mut self, topology: &Topology, view: &View, visible: &Visibility, tet: usize) {
        let shows_any_dots = view.has_layer(Layer::FaceCenters) || view.has_layer(Layer::TetCenters);
        for center in 0..=TET_CENTER {
            let is_face_center = center != TET_CENTER;
            if is_face_center && !is_first_tet_of_face(topology, visible, tet, center) {
                continue;
            }

            let has_dot = view.has_layer(if is_face_center { Layer::FaceCenters } else { Layer::TetCenters });
            if has_dot {
                self.dots.push(entries::center(tet, center));
            }
            // If only one kind of centre is shown, only that kind has lines.
            if view.has_layer(Layer::Shifts) && (has_dot || !shows_any_dots) {
                self.shifts.push(entries::center(tet, center));
            }
        }
    }
}

/// Whether `tet` is the first visible tet of its face opposite a corner. That tet draws the face's centre.
fn is_first_tet_of_face(topology: &Topology, visible: &Visibility, tet: usize, opposite: usize) -> bool {
    let face = topology.tet_faces()[tet][opposite];
    topology.face_tets(face).iter().find(|&&other| visible.tets[other]) == Some(&tet)
}

fn needs_edge_list(view: &View) -> bool {
    match view.shape() {
        Shape::Wireframe => true,
        // The surface's shader paints the edges itself.
        Shape::Surface => false,
        Shape::Cells | Shape::Tets | Shape::Ellipsoids => view.has_layer(Layer::Edges),
    }
}

/// Each edge of the tets that are drawn in full colour, once.
fn edges(topology: &Topology, visible: &Visibility) -> Vec<u32> {
    let mut list = Vec::new();
    let mut is_listed = vec![false; topology.edges().len()];
    for tet in visible.full_color_tets() {
        for (corners, edge) in EDGE_CORNERS.into_iter().zip(topology.tet_edges()[tet]) {
            if !is_listed[edge] {
                is_listed[edge] = true;
                list.push(entries::edge(tet, corners));
            }
        }
    }
    list
}

/// The edges of a tet or a face. A vertex has none, and nor has an element that the mesh lacks.
fn edges_of_element(stage: &Stage, element: Element) -> Vec<u32> {
    let vertices = stage.source.vertices_of(element);
    if vertices.is_empty() {
        return Vec::new();
    }
    let tet = match element {
        Element::Tet(tet) => tet,
        Element::Face(face) => stage.mesh.topology().face_tets(face)[0],
        Element::Vertex(_) => return Vec::new(),
    };

    let tet_vertices = stage.mesh.tets()[tet];
    EDGE_CORNERS
        .into_iter()
        .filter(|corners| corners.iter().all(|&corner| vertices.contains(&tet_vertices[corner])))
        .map(|corners| entries::edge(tet, corners))
        .collect()
}
