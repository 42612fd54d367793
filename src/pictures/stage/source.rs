//! A scene's mesh as it was read.

use std::fs::File;
use std::io::Read;
use std::sync::OnceLock;

use dualvol_core::internal::mesh::{FACE_CORNERS, FindingExt, TetMeshExt, TopologyExt, shortest_edge};
use dualvol_core::internal::palette;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::{Finding, Geometry, Point, TetMesh};
use dualvol_core::progress::Progress;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::quantities::{self, RegionEntry};
use crate::scene::view::{Element, View};
use crate::scene::{MeshReference, Scene, SceneError};

/// A mesh as it was read, and what depends on nothing else.
pub struct SourceMesh {
    /// With the hash of what was read.
    pub reference: MeshReference,
    pub mesh: TetMesh,
    pub bounds: [Point; 2],
    pub cell_colors: Vec<[u8; 3]>,
    /// The median of the vertices' shortest edges.
    pub typical_edge: f64,
    /// The vertices that can touch the mesh's outline.
    pub outer_points: Vec<Point>,
    /// About how wide each vertex's cell is; on the boundary, as it shows there.
    pub cell_widths: Vec<f64>,
    pub regions: Vec<RegionEntry>,
    depths: OnceLock<Vec<u32>>,
}

impl SourceMesh {
    pub fn load(reference: &MeshReference, progress: &Progress) -> Result<Self, SceneError> {
        let (mesh, sha256) = match reference.builtin_name() {
            Some(name) => {
                (dualvol_core::internal::builtin::mesh_with(name, progress).map_err(SceneError::new)?, None)
            }
            None => (
                dualvol_core::internal::formats::read_mesh_as(&reference.path, reference.reading, progress)
                    .map_err(SceneError::new)?,
                hash(reference),
            ),
        };
        if reference.sha256.as_ref().zip(sha256.as_ref()).is_some_and(|(saved, found)| saved != found) {
            return Err(SceneError(format!(
                "{} has changed since the scene was saved; restore it, or open the scene with --use-mesh FILE to accept it",
                reference.path.display()
            )));
        }
        let mesh = if reference.weld && mesh.has_coincident_points() {
            mesh.welded()
                .map_err(|cause| SceneError(format!("{}: after welding, {cause}", reference.name())))?
        } else {
            mesh
        };
        progress.report("colouring the cells", 0.5).map_err(SceneError::new)?;
        let topology = mesh.topology();
        let stride = (topology.vertex_count() / 2000).max(1);
        let edges = topology.used_vertices().step_by(stride).map(|vertex| shortest_edge(&mesh, vertex));
        let on_boundary = topology.boundary_vertices();
        let is_closed = !on_boundary.contains(&true);
        let outer = topology.used_vertices().filter(|&vertex| on_boundary[vertex] || is_closed);
        Ok(Self {
            reference: MeshReference { fallback: None, sha256, ..reference.clone() },
            bounds: mesh.bounds(),
            cell_colors: palette::cell_colors(topology),
            typical_edge: dualvol_core::internal::numbers::quantiles(edges, [0.5])
                .map_or(1.0, |[median]| median),
            outer_points: outer.map(|vertex| mesh.points()[vertex]).collect(),
            cell_widths: (0..on_boundary.len())
                .into_par_iter()
                .map(|vertex| cell_width(&mesh, vertex))
                .collect(),
            regions: mesh.regions().map_or(Vec::new(), RegionEntry::all),
            depths: OnceLock::new(),
            mesh,
        })
    }

    pub fn center(&self) -> Point {
        (self.bounds[0] + self.bounds[1]) / 2.0
    }

    /// Of the bounding box.
    pub fn size(&self) -> Point {
        self.bounds[1] - self.bounds[0]
    }

    /// Half the diagonal of the bounding box.
    pub fn radius(&self) -> f64 {
        self.size().norm() / 2.0
    }

    /// A position in the unit ball, where 32-bit floats lose nothing to units or offset.
    pub fn normalized(&self, position: Point) -> Point {
        (position - self.center()) / self.radius()
    }

    /// The least and greatest of `point · direction` over the mesh.
    pub(crate) fn extent_along(&self, direction: Point) -> [f64; 2] {
        let along = self.outer_points.iter().map(|point| point.dot(&direction));
        along.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
    }

    /// How many edges each vertex is from the boundary.
    pub fn depths(&self) -> &[u32] {
        self.depths.get_or_init(|| {
            let topology = self.mesh.topology();
            let on_boundary = topology.boundary_vertices();
            let mut depths = vec![0; on_boundary.len()];
            let mut layer: Vec<usize> =
                topology.used_vertices().filter(|&vertex| on_boundary[vertex]).collect();
            for depth in 1.. {
                layer = topology.vertices_of(&topology.tets_around(&layer));
                layer.retain(|&vertex| !on_boundary[vertex] && depths[vertex] == 0);
                if layer.is_empty() {
                    break;
                }
                layer.iter().for_each(|&vertex| depths[vertex] = depth);
            }
            depths
        })
    }

    /// An element's vertices; none if the mesh has no such element.
    pub fn vertices_of(&self, element: Element) -> Vec<usize> {
        let topology = self.mesh.topology();
        match element {
            Element::Vertex(vertex) if vertex < topology.vertex_count() && topology.is_used(vertex) => {
                vec![vertex]
            }
            Element::Vertex(_) => Vec::new(),
            Element::Tet(tet) => topology.tets().get(tet).map_or(Vec::new(), |tet| tet.to_vec()),
            Element::Face(face) => topology.faces().get(face).map_or(Vec::new(), |face| face.to_vec()),
        }
    }

    /// The mean of an element's vertices, at rest.
    pub fn middle_of(&self, element: Element) -> Option<Point> {
        let vertices = self.vertices_of(element);
        let sum = vertices.iter().map(|&vertex| self.mesh.points()[vertex]).reduce(|sum, point| sum + point);
        sum.map(|sum| sum / vertices.len() as f64)
    }

    /// The vertices and tets within `rings` of an element; none if the mesh has no such element.
    pub(crate) fn neighborhood(&self, element: Element, rings: usize) -> (Vec<usize>, Vec<usize>) {
        let topology = self.mesh.topology();
        let vertices = self.vertices_of(element);
        let tets = match element {
            _ if vertices.is_empty() => Vec::new(),
            Element::Vertex(vertex) => topology.vertex_tets(vertex).to_vec(),
            Element::Tet(tet) => vec![tet],
            Element::Face(face) => topology.face_tets(face).to_vec(),
        };
        (0..rings).fold((vertices, tets), |(inner, _), _| {
            let tets = topology.tets_around(&inner);
            (topology.vertices_of(&tets), tets)
        })
    }

    /// Points that enclose the cells and tets of a neighbourhood.
    pub(crate) fn surroundings(&self, element: Element, rings: usize) -> Vec<Point> {
        let (topology, points) = (self.mesh.topology(), self.mesh.points());
        let (vertices, tets) = self.neighborhood(element, rings);
        let mut around: Vec<Point> =
            topology.vertices_of(&tets).into_iter().map(|vertex| points[vertex]).collect();
        // A cell reaches about halfway to each neighbour.
        for vertex in vertices.into_iter().filter(|_| rings > 0) {
            around.extend(
                topology
                    .neighborhood(vertex, 1)
                    .into_iter()
                    .map(|other| (points[vertex] + points[other]) / 2.0),
            );
        }
        around
    }

    /// Where one case of a finding lies, and the element that shows it best.
    pub fn place_of(&self, finding: &Finding, case: usize) -> (Point, Element) {
        let (index, points) = (finding.places()[case], self.mesh.points());
        let middle = |vertices: &[usize]| {
            vertices.iter().map(|&vertex| points[vertex]).sum::<Point>() / vertices.len() as f64
        };
        match finding {
            Finding::Overlapping(_) => (middle(&self.mesh.topology().faces()[index]), Element::Face(index)),
            Finding::Flipped(_) | Finding::Flat(_) | Finding::Repeated(_) | Finding::Slivers(_) => {
                match self.mesh.input_tet(index) {
                    Ok(tet) => (middle(&self.mesh.tets()[tet]), Element::Tet(tet)),
                    Err(vertices) => (middle(&vertices), Element::Vertex(vertices[0])),
                }
            }
            _ => (points[index], Element::Vertex(index)),
        }
    }

    /// Refuses a scene that names what this mesh does not have.
    pub fn check(&self, scene: &Scene) -> Result<(), SceneError> {
        scene.view.quantity_name().map_or(Ok(()), quantities::require_known)?;
        if let Some(lack) = self.lack(&scene.view) {
            return Err(SceneError(format!("{} has {lack}", self.reference.name())));
        }
        let nudges = &scene.nudges;
        let mut named = (nudges.moves.keys().copied().map(Element::Vertex))
            .chain(nudges.face_centers.keys().copied().map(Element::Face))
            .chain(nudges.tet_centers.keys().copied().map(Element::Tet))
            .chain(scene.view.selection);
        let what = match named.find(|&element| self.vertices_of(element).is_empty()) {
            None => return Ok(()),
            Some(Element::Vertex(vertex)) => format!("vertex {vertex} in any tet"),
            Some(Element::Tet(tet)) => format!("tet {tet}"),
            Some(Element::Face(face)) => format!("face {face}"),
        };
        Err(SceneError(format!("{} has no {what} (counting from 0)", self.reference.name())))
    }

    /// The field or region that a view names and the mesh does not have.
    fn lack(&self, view: &View) -> Option<String> {
        let is_known =
            |given: &&String| self.regions.iter().any(|region| region.answers_to(given, &self.regions));
        let Some(unknown) = view.hidden_regions.iter().find(|given| !is_known(given)) else {
            return quantities::of(view)?.lack(view, &self.mesh);
        };
        let listed = self.regions.iter().take(20).map(|region| format!("{} ({})", region.label, region.name));
        Some(match listed.collect::<Vec<_>>().join(", ") {
            all if all.is_empty() => "no regions".to_owned(),
            all => format!(
                "no region \"{unknown}\"; it has {all}{}",
                if self.regions.len() > 20 { ", …" } else { "" }
            ),
        })
    }
}

/// From the area of the boundary around a vertex, or else from the volume around it.
fn cell_width(mesh: &TetMesh, vertex: usize) -> f64 {
    let (topology, mut area) = (mesh.topology(), 0.0);
    for &tet in topology.vertex_tets(vertex) {
        let faces =
            FACE_CORNERS[topology.corner_of(tet, vertex)].map(|opposite| topology.tet_faces()[tet][opposite]);
        for face in faces.into_iter().filter(|&face| topology.is_boundary_face(face)) {
            let [a, b, c] = mesh.face_corners(face);
            area += (b - a).cross(&(c - a)).norm() / 6.0;
        }
    }
    if area > 0.0 { area.sqrt() } else { mesh.barycentric_mass(vertex).cbrt() }
}

/// `None` for what cannot be read a second time, such as a pipe.
fn hash(reference: &MeshReference) -> Option<String> {
    let mut hasher = Sha256::new();
    let mut block = vec![0; 1 << 16];
    for path in reference.files() {
        let mut file = path.is_file().then(|| File::open(&path).ok())??;
        while let count @ 1.. = file.read(&mut block).ok()? {
            hasher.update(&block[..count]);
        }
    }
    Some(hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}
