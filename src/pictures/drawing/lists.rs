//! Lists the visible parts of one pane for the vertex shaders, in the encodings of [`entries`].

use dualvol_core::internal::mesh::{EDGE_CORNERS, TopologyExt};
use dualvol_core::internal::operators::CORNER_ORDERS;
use dualvol_core::mesh::Topology;

use super::depth_layers::{DepthLayers, OuterLayer, is_outer_face};
use super::entries::{self, TET_CENTER};
use super::marks::TetFaults;
use super::records::SurfaceRecord;
use super::sketch::Sketch;
use super::surface::surface_triangles;
use super::thinning::MAX_UNTHINNED;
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
    /// If the ellipsoids are thinned, the points of `surface` at which each level has them.
    pub glyph_levels: Vec<Vec<SurfaceRecord>>,
    /// The sides of the pieces behind a section that lie in the boundary, and those that face a hidden cell.
    pub boundary_behind_section: Vec<u32>,
    pub walls_behind_section: Vec<u32>,
    pub edges: Vec<u32>,
    pub negative_edges: Vec<u32>,
    /// The edges of the selected tet, face or edge.
    pub selected_edges: Vec<u32>,
    /// The centres that are drawn as dots.
    pub dots: Vec<u32>,
    /// The centres that are joined to their circumcentres by a line.
    pub shifts: Vec<u32>,
    /// The triangles of the cut surface, three corners each.
    pub surface: Vec<SurfaceRecord>,
    /// The triangles of the whole mesh's boundary, which is drawn translucent.
    pub ghost: Vec<SurfaceRecord>,
    /// The same triangles, for a locator.
    pub locator: Vec<SurfaceRecord>,
    pub sketch: Sketch,
}

impl VisibleLists {
    pub(super) fn new(stage: &Stage, view: &View, visible: &Visibility, faults: &[TetFaults]) -> Self {
        let topology = stage.mesh.topology();
        let mut lists = Self::default();
        lists.add_shape(stage, view, visible, faults);
        if view.shape() == Shape::Explanation {
            return lists;
        }

        if view.has_layer(Layer::Ghost) {
            lists.ghost = whole_boundary(stage);
        }
        if needs_edge_list(view) && !is_thinned(view, visible) {
            lists.edges = edges(topology, visible, |_| true);
        }
        let shows_centers =
            [Layer::FaceCenters, Layer::TetCenters, Layer::Shifts].iter().any(|&layer| view.has_layer(layer));
        if shows_centers && view.shape() != Shape::Section {
            for tet in visible.full_color_tets() {
                lists.add_centers(topology, view, visible, tet);
            }
        }
        if let Some(element) = view.selection.filter(|_| view.explained().is_none()) {
            lists.selected_edges = edges_of_element(stage, element);
        }
        lists
    }

    fn add_shape(&mut self, stage: &Stage, view: &View, visible: &Visibility, faults: &[TetFaults]) {
        match view.shape() {
            Shape::Cells => {
                (self.cells, self.outer_layer) = DepthLayers::of_cells(&stage.source, visible, faults);
            }
            Shape::Tets => {
                (self.tets, self.outer_layer) = DepthLayers::of_tets(&stage.source, visible);
            }
            Shape::Ellipsoids if !is_thinned(view, visible) => {
                self.ellipsoids = visible.drawn_tets().map(|tet| visible.tet_entry(tet)).collect();
            }
            Shape::Surface | Shape::Ellipsoids => {
                self.surface = surface_triangles(&stage.mesh, &visible.surface_tets, &visible.level_sets);
            }
            Shape::Section => self.add_cells_behind_section(stage.mesh.topology(), visible),
            Shape::Wireframe | Shape::Explanation => {}
        }
    }

    /// Lists the outside of the visible cells, in the tets that reach behind the plane. The shader cuts off the rest.
    fn add_cells_behind_section(&mut self, topology: &Topology, visible: &Visibility) {
        let depths = &visible.level_sets[0].values;
        for (tet, vertices) in topology.tets().iter().enumerate() {
            if !visible.region_tets[tet] || vertices.iter().all(|&vertex| depths[vertex] <= 0.0) {
                continue;
            }
            let is_outer = [0, 1, 2, 3].map(|face| is_outer_face(topology, &visible.region_tets, tet, face));
            for corner in (0..4).filter(|&corner| visible.vertices[vertices[corner]]) {
                for (side, other) in CORNER_ORDERS[corner][0].into_iter().enumerate() {
                    if is_outer[other] {
                        self.boundary_behind_section.push(entries::piece_side(tet, corner, side));
                    }
                    if !visible.vertices[vertices[other]] {
                        self.walls_behind_section.push(entries::piece_side(tet, corner, side));
                    }
                }
            }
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

/// Whether a pane draws only some of its ellipsoids, on a pale surface.
pub(super) fn is_thinned(view: &View, visible: &Visibility) -> bool {
    let may_thin = view.shape() == Shape::Ellipsoids && view.thinning && !view.is_close_up();
    may_thin && visible.drawn_tets().count() > MAX_UNTHINNED
}

/// The triangles of the whole mesh's boundary.
pub(super) fn whole_boundary(stage: &Stage) -> Vec<SurfaceRecord> {
    surface_triangles(&stage.mesh, &vec![true; stage.mesh.tets().len()], &[])
}

fn needs_edge_list(view: &View) -> bool {
    match view.shape() {
        // Among all the edges, the negative ones would be lost.
        Shape::Wireframe if !view.has_layer(Layer::NegativeWeights) => true,
        // These draw the edges in their own way.
        Shape::Surface | Shape::Section | Shape::Explanation => false,
        Shape::Cells | Shape::Tets | Shape::Ellipsoids | Shape::Wireframe => view.has_layer(Layer::Edges),
    }
}

/// Each edge of the tets that are drawn in full colour, once, if its ends are `wanted`.
pub(super) fn edges(
    topology: &Topology,
    visible: &Visibility,
    wanted: impl Fn(&[usize; 2]) -> bool,
) -> Vec<u32> {
    let mut list = Vec::new();
    let mut is_seen = vec![false; topology.edges().len()];
    for tet in visible.full_color_tets() {
        for (corners, edge) in EDGE_CORNERS.into_iter().zip(topology.tet_edges()[tet]) {
            if !is_seen[edge] && wanted(&topology.edges()[edge]) {
                list.push(entries::edge(tet, corners));
            }
            is_seen[edge] = true;
        }
    }
    list
}

/// The edges of a tet, a face or an edge. A vertex has none, and nor has an element that the mesh lacks.
fn edges_of_element(stage: &Stage, element: Element) -> Vec<u32> {
    let vertices = stage.source.vertices_of(element);
    if vertices.len() < 2 {
        return Vec::new();
    }
    let tet = stage.source.tets_of(element)[0];
    let tet_vertices = stage.mesh.tets()[tet];
    EDGE_CORNERS
        .into_iter()
        .filter(|corners| corners.iter().all(|&corner| vertices.contains(&tet_vertices[corner])))
        .map(|corners| entries::edge(tet, corners))
        .collect()
}
