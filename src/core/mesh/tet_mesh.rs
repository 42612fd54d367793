//! A validated mesh with positions.

use std::sync::Arc;

use rayon::prelude::*;

use super::attributes::Attributes;
use super::labels::LabelsExt;
use super::repairs::Repairs;
use super::simplex::signed_volume;
use super::topology::TopologyExt;
use super::validation::{check_coordinates, is_positively_oriented, validate};
use super::welding::{keyed_by_position, survivors};
use super::{Field, Finding, Geometry, Labels, Location, MeshError, Point, Topology, sealed};
use crate::progress::Progress;

/// A vertex lies on a side of the bounding box if it is within this fraction of the mesh's size from it.
const SIDE_TOLERANCE: f64 = 1e-9;

const Z_AXIS: usize = 2;

/// A tetrahedral mesh: points, and positively oriented tets that refer to them by number.
///
/// Points keep the numbers they were given, whether or not a tet uses them. A clone copies the points and
/// shares the connectivity, the labels and the fields.
#[derive(Clone, Debug)]
pub struct TetMesh {
    points: Vec<Point>,
    topology: Arc<Topology>,
    repairs: Arc<Repairs>,
    attributes: Arc<Attributes>,
}

impl TetMesh {
    /// Builds a mesh from points and from tets, each of which lists four points, counting from 0.
    ///
    /// The input is validated. Flipped tets are reoriented, and flat and repeated ones are left out;
    /// [`findings`](Self::findings) lists all of that.
    pub fn new(points: Vec<Point>, tets: Vec<[usize; 4]>) -> Result<Self, MeshError> {
        Self::with_attributes(points, tets, Attributes::default(), &Progress::default())
    }

    /// Adds a field, which replaces any field of the same name.
    ///
    /// The field must have a row for each of [`points`](Self::points) or for each of [`tets`](Self::tets).
    pub fn with_field(mut self, field: Field) -> Result<Self, MeshError> {
        let rows = match field.location {
            Location::Points => self.points.len(),
            Location::Tets => self.tets().len(),
        };
        let given = field.values.len();
        let components = field.components;
        if components == 0 || Some(given) != rows.checked_mul(components) {
            return Err(MeshError::FieldLength { name: field.name, given, components, rows });
        }

        let attributes = Arc::make_mut(&mut self.attributes);
        attributes.fields.retain(|other| other.name != field.name);
        attributes.fields.push(field);
        attributes.make_field_names_unique();
        Ok(self)
    }

    /// The same mesh with its points at other positions, which must not flatten or invert a tet.
    pub fn with_points(&self, points: Vec<Point>) -> Result<Self, MeshError> {
        if points.len() != self.points.len() {
            return Err(MeshError::PointCount { given: points.len(), expected: self.points.len() });
        }
        check_coordinates(&points)?;

        let mesh = Self {
            points,
            topology: self.topology.clone(),
            repairs: self.repairs.clone(),
            attributes: self.attributes.clone(),
        };
        let tets = (0..mesh.tets().len()).into_par_iter();
        match tets.find_first(|&tet| !is_positively_oriented(&mesh.tet_corners(tet))) {
            Some(tet) => Err(MeshError::Inverted { tet }),
            None => Ok(mesh),
        }
    }

    /// The mesh with its tets joined wherever their vertices coincide exactly.
    ///
    /// The first of the points at one place stands for all of them. The others stay as points in no tet, so no
    /// row changes its number. Labels and fields stay in step. It fails if a face would then have three tets.
    pub fn welded(&self) -> Result<Self, MeshError> {
        let point_count = self.points.len();
        let keyed = keyed_by_position(&self.points, self.topology.used_vertices());
        let survivors = survivors(point_count, keyed, |_| true);
        let merged: Vec<usize> = (0..point_count).filter(|&point| survivors[point] != point).collect();
        if merged.is_empty() {
            return Ok(self.clone());
        }

        let mut attributes = self.attributes().clone();
        let disputed_fields = attributes.merge_points(&survivors);
        let tets = self.tets().iter().map(|tet| tet.map(|vertex| survivors[vertex])).collect();
        let input_numbers = self.input_numbers();
        let mut mesh = Self::with_attributes(self.points.clone(), tets, attributes, &Progress::default())
            .map_err(|error| error.renumbered(&input_numbers))?;

        Arc::make_mut(&mut mesh.repairs).merge_earlier(&self.repairs, &input_numbers);
        mesh.add_finding(Finding::Welded(merged));
        for name in disputed_fields {
            mesh.add_finding(Finding::Assumed(format!(
                "the field \"{name}\" differs between points that were welded; each vertex has its first point's value"
            )));
        }
        Ok(mesh)
    }

    /// Every point of the input, in the input's order.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The vertices of each tet, positively oriented.
    #[inline]
    pub fn tets(&self) -> &[[usize; 4]] {
        self.topology.tets()
    }

    /// The mesh's connectivity.
    #[inline]
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// The region of each tet, if the file gave any tet one.
    #[inline]
    pub fn regions(&self) -> Option<&Labels> {
        self.attributes.regions.non_empty()
    }

    /// The boundary label of each of [`Topology::faces`], if the file gave any face one. Inner faces
    /// may have one too.
    #[inline]
    pub fn face_labels(&self) -> Option<&Labels> {
        self.attributes.face_labels.non_empty()
    }

    /// The label of each point, if the file gave any point one.
    #[inline]
    pub fn point_labels(&self) -> Option<&Labels> {
        self.attributes.point_labels.non_empty()
    }

    /// The fields on the points and tets, in the order of the file.
    #[inline]
    pub fn fields(&self) -> &[Field] {
        &self.attributes.fields
    }

    /// The imperfections that validation found in the input, and what it did about them.
    #[inline]
    pub fn findings(&self) -> &[Finding] {
        &self.repairs.findings
    }

    /// How many tets were negatively oriented in the input.
    #[inline]
    pub fn flipped_tet_count(&self) -> usize {
        self.repairs.flipped_count
    }

    /// The sum of the tets' volumes.
    pub fn volume(&self) -> f64 {
        // Kahan's compensated sum, so that a million terms still give the last digit.
        let mut sum = 0.0;
        let mut lost = 0.0;
        for tet in 0..self.tets().len() {
            let term = signed_volume(&self.tet_corners(tet)) + lost;
            let next_sum = sum + term;
            lost = term - (next_sum - sum);
            sum = next_sum;
        }
        sum
    }

    /// The low and high corners of the axis-aligned box around the vertices that tets use.
    pub fn bounds(&self) -> [Point; 2] {
        bounding_box(self.topology.used_vertices().map(|vertex| &self.points[vertex]))
    }

    /// The vertices that the mesh stands on: the used ones of least z, to within 1e-9 of the mesh's size.
    pub fn base_vertices(&self) -> Vec<usize> {
        self.side_vertices(Z_AXIS, false)
    }

    pub(crate) fn add_finding(&mut self, finding: Finding) {
        Arc::make_mut(&mut self.repairs).findings.push(finding);
    }

    /// The number that each tet had in the input.
    fn input_numbers(&self) -> Vec<usize> {
        (0..).filter(|&number| self.tet_from_input_number(number).is_ok()).take(self.tets().len()).collect()
    }
}

/// The low and high corners of the axis-aligned box around some points.
pub(crate) fn bounding_box<'a>(points: impl Iterator<Item = &'a Point>) -> [Point; 2] {
    let empty = [Point::repeat(f64::INFINITY), Point::repeat(f64::NEG_INFINITY)];
    points.fold(empty, |[low, high], point| [low.inf(point), high.sup(point)])
}

impl sealed::Sealed for TetMesh {}

impl Geometry for TetMesh {
    #[inline]
    fn topology(&self) -> &Topology {
        &self.topology
    }

    #[inline]
    fn tet_corners(&self, tet: usize) -> [Point; 4] {
        self.topology.tets()[tet].map(|vertex| self.points[vertex])
    }

    #[inline]
    fn face_corners(&self, face: usize) -> [Point; 3] {
        self.topology.faces()[face].map(|vertex| self.points[vertex])
    }
}

/// The methods of [`TetMesh`] that only dualvol's own crates use.
pub trait TetMeshExt: Sized {
    /// As [`TetMesh::new`], with labels and fields, and with progress, since millions of tets take seconds.
    ///
    /// The fields must have a row for each of the points or tets given.
    fn with_attributes(
        points: Vec<Point>,
        tets: Vec<[usize; 4]>,
        attributes: Attributes,
        progress: &Progress,
    ) -> Result<Self, MeshError>;

    /// The used vertices that are least or greatest along an axis, to within 1e-9 of the mesh's size.
    fn side_vertices(&self, axis: usize, is_greatest: bool) -> Vec<usize>;

    /// A quarter of the volume of a vertex's tets, which is its mass under `barycentric`.
    fn barycentric_mass(&self, vertex: usize) -> f64;

    /// Whether some vertices lie exactly on others, so that [`TetMesh::welded`] would change the mesh.
    fn has_coincident_points(&self) -> bool;

    /// Whether [`TetMesh::welded`] has merged points of this mesh.
    fn is_welded(&self) -> bool;

    /// All of the mesh's labels and fields.
    fn attributes(&self) -> &Attributes;

    /// Moves one point without any check. The caller must keep every tet positively oriented, for example by
    /// going no further than [`limit_move`](crate::internal::mesh::limit_move) allows.
    fn set_point(&mut self, vertex: usize, position: Point);

    /// The number that a tet had in the input, where the tets that were left out count too.
    fn input_number(&self, tet: usize) -> usize;

    /// The number that a tet of the input has now or, if it was left out, its vertices as the error.
    fn tet_from_input_number(&self, number: usize) -> Result<usize, [usize; 4]>;
}

impl TetMeshExt for TetMesh {
    fn with_attributes(
        points: Vec<Point>,
        tets: Vec<[usize; 4]>,
        mut attributes: Attributes,
        progress: &Progress,
    ) -> Result<Self, MeshError> {
        let (topology, mut repairs) = validate(&points, tets, progress)?;
        attributes.remove_tets(&repairs.left_out_numbers());
        let notes = attributes.fit_to(&topology);
        repairs.findings.extend(notes.into_iter().map(Finding::Note));
        Ok(Self { points, topology: topology.into(), repairs: repairs.into(), attributes: attributes.into() })
    }

    fn side_vertices(&self, axis: usize, is_greatest: bool) -> Vec<usize> {
        let [low, high] = self.bounds();
        // Along an axis that points into the mesh, the side is the least coordinate in both cases.
        let inward = if is_greatest { -1.0 } else { 1.0 };
        let side = if is_greatest { -high[axis] } else { low[axis] };
        let limit = side + SIDE_TOLERANCE * (high - low).max() + 4.0 * f64::EPSILON * side.abs();
        self.topology.used_vertices().filter(|&vertex| inward * self.points[vertex][axis] <= limit).collect()
    }

    #[inline]
    fn barycentric_mass(&self, vertex: usize) -> f64 {
        let tets = self.topology.vertex_tets(vertex);
        let volume: f64 = tets.iter().map(|&tet| signed_volume(&self.tet_corners(tet))).sum();
        volume / 4.0
    }

    fn has_coincident_points(&self) -> bool {
        self.findings().iter().any(|finding| matches!(finding, Finding::Coincident(_)))
    }

    fn is_welded(&self) -> bool {
        self.findings().iter().any(|finding| matches!(finding, Finding::Welded(_)))
    }

    #[inline]
    fn attributes(&self) -> &Attributes {
        &self.attributes
    }

    #[inline]
    fn set_point(&mut self, vertex: usize, position: Point) {
        self.points[vertex] = position;
    }

    #[inline]
    fn input_number(&self, tet: usize) -> usize {
        let mut number = tet;
        for left_out in &self.repairs.left_out {
            if left_out.input_number <= number {
                number += 1;
            }
        }
        number
    }

    #[inline]
    fn tet_from_input_number(&self, number: usize) -> Result<usize, [usize; 4]> {
        let left_out = &self.repairs.left_out;
        match left_out.binary_search_by_key(&number, |tet| tet.input_number) {
            Ok(index) => Err(left_out[index].vertices),
            Err(left_out_before) => Ok(number - left_out_before),
        }
    }
}
