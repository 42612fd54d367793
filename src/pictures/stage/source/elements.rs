//! Where the vertices, tets, faces and edges of a source mesh lie, and what surrounds them.

use dualvol_core::internal::mesh::{FindingExt, TetMeshExt, TopologyExt};
use dualvol_core::mesh::{Finding, Point};

use super::SourceMesh;
use crate::scene::view::Element;

/// The part of a mesh that lies within some rings of an element.
#[derive(Default)]
pub(crate) struct Neighborhood {
    pub vertices: Vec<usize>,
    pub tets: Vec<usize>,
}

/// The ball in which a close-up is drawn. What reaches out of it fades away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    pub center: Point,
    /// The distances from the centre at which the fading starts and ends.
    pub fade: [f64; 2],
}

impl Lens {
    /// The distance from the centre beyond which nothing is seen.
    pub fn reach(&self) -> f64 {
        self.fade[1]
    }
}

impl SourceMesh {
    /// An element's vertices. There are none if the mesh has no such element, or if it is a point in no tet.
    pub fn vertices_of(&self, element: Element) -> Vec<usize> {
        let topology = self.mesh.topology();
        match element {
            Element::Vertex(vertex) => {
                let exists = vertex < topology.vertex_count() && topology.is_used(vertex);
                if exists { vec![vertex] } else { Vec::new() }
            }
            Element::Tet(tet) => topology.tets().get(tet).map_or(Vec::new(), |tet| tet.to_vec()),
            Element::Face(face) => topology.faces().get(face).map_or(Vec::new(), |face| face.to_vec()),
            Element::Edge(ends) => {
                if self.tets_of(element).is_empty() {
                    Vec::new()
                } else {
                    ends.to_vec()
                }
            }
        }
    }

    /// The tets that an element belongs to. Unless it is an edge, the mesh must have it.
    pub fn tets_of(&self, element: Element) -> Vec<usize> {
        let topology = self.mesh.topology();
        match element {
            Element::Vertex(vertex) => topology.vertex_tets(vertex).to_vec(),
            Element::Tet(tet) => vec![tet],
            Element::Face(face) => topology.face_tets(face).to_vec(),
            Element::Edge([from, to]) if from == to || from >= topology.vertex_count() => Vec::new(),
            Element::Edge([from, to]) => {
                let around_first = topology.vertex_tets(from).iter().copied();
                around_first.filter(|&tet| topology.tets()[tet].contains(&to)).collect()
            }
        }
    }

    /// The mean of an element's vertices, without any nudges. It is `None` if the mesh has no such element.
    pub fn middle_of(&self, element: Element) -> Option<Point> {
        let vertices = self.vertices_of(element);
        let points = vertices.iter().map(|&vertex| self.mesh.points()[vertex]);
        let sum = points.reduce(|sum, point| sum + point)?;
        Some(sum / vertices.len() as f64)
    }

    /// The vertices and the tets within `rings` of an element. Both are empty if the mesh has no such element.
    pub(crate) fn neighborhood(&self, element: Element, rings: usize) -> Neighborhood {
        let mut vertices = self.vertices_of(element);
        if vertices.is_empty() {
            return Neighborhood::default();
        }

        let topology = self.mesh.topology();
        let mut tets = self.tets_of(element);
        for _ in 0..rings {
            tets = topology.tets_around(&vertices);
            vertices = topology.vertices_of(&tets);
        }
        Neighborhood { vertices, tets }
    }

    /// Points that enclose the cells and tets within `rings` of an element.
    pub(crate) fn enclosing_points(&self, element: Element, rings: usize) -> Vec<Point> {
        let topology = self.mesh.topology();
        let points = self.mesh.points();
        let Neighborhood { vertices, tets } = self.neighborhood(element, rings);
        let mut enclosing: Vec<Point> =
            topology.vertices_of(&tets).iter().map(|&vertex| points[vertex]).collect();

        // The cells of the outermost ring stick out of the tets. A cell reaches about halfway to each neighbour.
        if rings > 0 {
            for vertex in vertices {
                for neighbor in topology.neighborhood(vertex, 1) {
                    enclosing.push((points[vertex] + points[neighbor]) / 2.0);
                }
            }
        }
        enclosing
    }

    /// The lens of a section's close-up on the cells within `rings` of an element, which the mesh must have.
    pub(crate) fn lens_around(&self, element: Element, rings: usize) -> Lens {
        let center = self.middle_of(element).unwrap_or(self.center());
        let Neighborhood { vertices, .. } = self.neighborhood(element, rings);
        let distance = |&vertex: &usize| (self.mesh.points()[vertex] - center).norm();
        let radius = if rings == 0 && vertices.len() > 1 {
            // A tet, face or edge is the subject itself, and its cells only surround it.
            1.5 * vertices.iter().map(distance).fold(0.0, f64::max)
        } else {
            // A cell reaches a little over halfway to its neighbours, so this holds it and little more.
            let topology = self.mesh.topology();
            let mut beyond = topology.vertices_of(&topology.tets_around(&vertices));
            if beyond.len() > vertices.len() {
                beyond.retain(|vertex| !vertices.contains(vertex));
            }
            let mean = beyond.iter().map(distance).sum::<f64>() / beyond.len() as f64;
            mean.max(0.76 * beyond.iter().map(distance).fold(0.0, f64::max))
        };
        Lens { center, fade: [0.76 * radius, 0.95 * radius] }
    }

    /// Where one case of a finding lies, and the element that shows it best.
    pub fn locate_finding(&self, finding: &Finding, case: usize) -> (Point, Element) {
        let index = finding.indices()[case];
        let points = self.mesh.points();
        let middle = |vertices: &[usize]| {
            vertices.iter().map(|&vertex| points[vertex]).sum::<Point>() / vertices.len() as f64
        };

        match finding {
            Finding::Overlapping(_) => (middle(&self.mesh.topology().faces()[index]), Element::Face(index)),
            Finding::Flipped(_) | Finding::Flat(_) | Finding::Repeated(_) | Finding::Slivers(_) => {
                match self.mesh.tet_from_input_number(index) {
                    Ok(tet) => (middle(&self.mesh.tets()[tet]), Element::Tet(tet)),
                    // The file's tet was left out of the mesh, so one of its vertices stands for it.
                    Err(vertices) => (middle(&vertices), Element::Vertex(vertices[0])),
                }
            }
            _ => (points[index], Element::Vertex(index)),
        }
    }
}
