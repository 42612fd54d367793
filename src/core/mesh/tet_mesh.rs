//! A validated mesh with positions.

use std::sync::Arc;

use rayon::prelude::*;

use super::attributes::Attributes;
use super::simplex::signed_volume;
use super::validation::{Repairs, check_coordinates, orientation, validate};
use super::{Field, Finding, Geometry, Labels, Location, MeshError, Point, Topology, sealed};
use crate::mesh::labels::LabelsExt;
use crate::mesh::topology::TopologyExt;
use crate::progress::Progress;

/// Points and positively oriented tets. Points keep the numbers they were given, used or not.
///
/// A clone copies the points and shares the connectivity, the labels and the fields.
#[derive(Clone, Debug)]
pub struct TetMesh {
    points: Vec<Point>,
    topology: Arc<Topology>,
    repairs: Arc<Repairs>,
    attributes: Arc<Attributes>,
}

impl TetMesh {
    /// Validates the input. Flipped tets are reoriented, and flat and repeated ones left out;
    /// [`findings`](Self::findings) lists all of that.
    pub fn new(points: Vec<Point>, tets: Vec<[usize; 4]>) -> Result<Self, MeshError> {
        Self::with_attributes(points, tets, Attributes::default())
    }

    /// As [`new`](Self::new). The fields must have a row for each of the points or tets given.
    pub(crate) fn with_attributes(
        points: Vec<Point>,
        tets: Vec<[usize; 4]>,
        attributes: Attributes,
    ) -> Result<Self, MeshError> {
        Self::connect(points, tets, attributes, &Progress::default())
    }

    /// Adds a field, in the place of any that has its name. One on the tets has a row for each of
    /// [`tets`](Self::tets).
    pub fn with_field(mut self, field: Field) -> Result<Self, MeshError> {
        let rows = if field.location == Location::Points { self.points.len() } else { self.tets().len() };
        let (given, components) = (field.values.len(), field.components);
        if components == 0 || Some(given) != rows.checked_mul(components) {
            return Err(MeshError::FieldLength { name: field.name, given, components, rows });
        }
        let attributes = Arc::make_mut(&mut self.attributes);
        attributes.fields.retain(|other| other.name != field.name);
        attributes.fields.push(field);
        attributes.name_fields();
        Ok(self)
    }

    /// The same connectivity at other positions, which must not flatten or invert a tet.
    pub fn with_points(&self, points: Vec<Point>) -> Result<Self, MeshError> {
        if points.len() != self.points.len() {
            return Err(MeshError::PointCount { given: points.len(), expected: self.points.len() });
        }
        check_coordinates(&points)?;
        let (topology, repairs) = (self.topology.clone(), self.repairs.clone());
        let mesh = Self { points, topology, repairs, attributes: self.attributes.clone() };
        let tets = (0..mesh.tets().len()).into_par_iter();
        match tets.find_first(|&tet| orientation(&mesh.tet_corners(tet)) <= 0) {
            Some(tet) => Err(MeshError::Inverted { tet }),
            None => Ok(mesh),
        }
    }

    /// Every point of the input, in its order.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The vertices of each tet, positively oriented.
    pub fn tets(&self) -> &[[usize; 4]] {
        self.topology.tets()
    }

    /// The connectivity.
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// The region of each tet, if the file gave any tet one.
    pub fn regions(&self) -> Option<&Labels> {
        self.attributes.regions.present()
    }

    /// The boundary label of each of [`Topology::faces`], if the file gave any face one. Inner faces
    /// may have one too.
    pub fn face_labels(&self) -> Option<&Labels> {
        self.attributes.face_labels.present()
    }

    /// The label of each point, if the file gave any point one.
    pub fn point_labels(&self) -> Option<&Labels> {
        self.attributes.point_labels.present()
    }

    /// The fields on the points and tets, in the order of the file.
    pub fn fields(&self) -> &[Field] {
        &self.attributes.fields
    }

    /// What validation found and mended.
    pub fn findings(&self) -> &[Finding] {
        &self.repairs.findings
    }

    /// How many tets were given negatively oriented.
    pub fn flipped_tet_count(&self) -> usize {
        self.repairs.flipped_count
    }

    /// The sum of the tets' volumes.
    pub fn volume(&self) -> f64 {
        // Compensated, so that a million terms still give the last digit.
        let (mut sum, mut lost) = (0.0, 0.0);
        for tet in 0..self.tets().len() {
            let term = signed_volume(&self.tet_corners(tet)) + lost;
            let next = sum + term;
            (sum, lost) = (next, term - (next - sum));
        }
        sum
    }

    /// The low and high corners of the box around the used vertices.
    pub fn bounds(&self) -> [Point; 2] {
        let empty = [Point::repeat(f64::INFINITY), Point::repeat(f64::NEG_INFINITY)];
        let used = self.topology.used_vertices().map(|vertex| &self.points[vertex]);
        used.fold(empty, |[low, high], point| [low.inf(point), high.sup(point)])
    }

    /// The used vertices of least z, to within 1e-9 of the mesh's size.
    pub fn base_vertices(&self) -> Vec<usize> {
        self.side_vertices(2, false)
    }

    pub(crate) fn add_finding(&mut self, finding: Finding) {
        self.repairs_mut().findings.push(finding);
    }

    pub(super) fn repairs(&self) -> &Repairs {
        &self.repairs
    }

    pub(super) fn repairs_mut(&mut self) -> &mut Repairs {
        Arc::make_mut(&mut self.repairs)
    }
}

impl sealed::Sealed for TetMesh {}

impl Geometry for TetMesh {
    fn topology(&self) -> &Topology {
        &self.topology
    }

    fn tet_corners(&self, tet: usize) -> [Point; 4] {
        self.topology.tets()[tet].map(|vertex| self.points[vertex])
    }

    fn face_corners(&self, face: usize) -> [Point; 3] {
        self.topology.faces()[face].map(|vertex| self.points[vertex])
    }
}

/// The part of [`TetMesh`] that only dualvol's own crates use.
pub trait TetMeshExt: Sized {
    /// As [`with_attributes`](Self::with_attributes), which takes seconds for millions of tets.
    fn connect(
        points: Vec<Point>,
        tets: Vec<[usize; 4]>,
        attributes: Attributes,
        progress: &Progress,
    ) -> Result<Self, MeshError>;

    /// The used vertices that are least or greatest along an axis, to within 1e-9 of the mesh's size.
    fn side_vertices(&self, axis: usize, is_greatest: bool) -> Vec<usize>;

    /// A quarter of the volume of a vertex's tets, which is its mass under `barycentric`.
    fn barycentric_mass(&self, vertex: usize) -> f64;

    /// Whether [`welded`](Self::welded) would change it.
    fn has_coincident_points(&self) -> bool;

    /// Whether [`welded`](Self::welded) has changed it.
    fn is_welded(&self) -> bool;

    fn attributes(&self) -> &Attributes;

    /// The caller keeps the tets positive; see [`motion`](super::motion).
    fn set_point(&mut self, vertex: usize, position: Point);

    /// The number that a tet had in the input, where those that were left out count too.
    fn input_number(&self, tet: usize) -> usize;

    /// The number that a tet of the input has now, or its vertices if it was left out.
    fn input_tet(&self, number: usize) -> Result<usize, [usize; 4]>;
}

impl TetMeshExt for TetMesh {
    fn connect(
        points: Vec<Point>,
        tets: Vec<[usize; 4]>,
        mut attributes: Attributes,
        progress: &Progress,
    ) -> Result<Self, MeshError> {
        let (topology, mut repairs) = validate(&points, tets, progress)?;
        attributes.remove_tets(&repairs.left_out.iter().map(|&(tet, _)| tet).collect::<Vec<_>>());
        repairs.findings.extend(attributes.fit(&topology).into_iter().map(Finding::Note));
        Ok(Self { points, topology: topology.into(), repairs: repairs.into(), attributes: attributes.into() })
    }

    fn side_vertices(&self, axis: usize, is_greatest: bool) -> Vec<usize> {
        let [low, high] = self.bounds();
        let (end, inward) = if is_greatest { (-high[axis], -1.0) } else { (low[axis], 1.0) };
        let level = end + 1e-9 * (high - low).max() + 4.0 * f64::EPSILON * end.abs();
        self.topology.used_vertices().filter(|&vertex| inward * self.points[vertex][axis] <= level).collect()
    }

    fn barycentric_mass(&self, vertex: usize) -> f64 {
        let volumes =
            self.topology.vertex_tets(vertex).iter().map(|&tet| signed_volume(&self.tet_corners(tet)));
        volumes.sum::<f64>() / 4.0
    }

    fn has_coincident_points(&self) -> bool {
        self.findings().iter().any(|finding| matches!(finding, Finding::Coincident(_)))
    }

    fn is_welded(&self) -> bool {
        self.findings().iter().any(|finding| matches!(finding, Finding::Welded(_)))
    }

    fn attributes(&self) -> &Attributes {
        &self.attributes
    }

    fn set_point(&mut self, vertex: usize, position: Point) {
        self.points[vertex] = position;
    }

    fn input_number(&self, tet: usize) -> usize {
        self.repairs
            .left_out
            .iter()
            .fold(tet, |number, &(left_out, _)| number + usize::from(left_out <= number))
    }

    fn input_tet(&self, number: usize) -> Result<usize, [usize; 4]> {
        let left_out = &self.repairs.left_out;
        match left_out.binary_search_by_key(&number, |&(number, _)| number) {
            Ok(found) => Err(left_out[found].1),
            Err(earlier) => Ok(number - earlier),
        }
    }
}
