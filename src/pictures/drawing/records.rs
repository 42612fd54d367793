//! Vertices, tets and ellipsoids in the layout that `shaders/` reads. Positions are
//! [normalized](crate::stage::SourceMesh::normalized).

use bytemuck::{Pod, Zeroable};
use dualvol_core::internal::mesh::{
    EDGE_CORNERS, TopologyExt, centroid, point_at, shortest_edge, signed_volume,
};
use dualvol_core::internal::operators::{CORNER_ORDERS, TetDual};
use dualvol_core::mesh::{Geometry, Point};
use rayon::prelude::*;

use super::marks::TetFaults;
use super::subject::PaneData;
use crate::quantities::{ColorScale, Site, Tensor};
use crate::scene::view::Shape;

/// A piece counts as inside out below this share of its tet, which rounding does not reach.
const INSIDE_OUT: f64 = -1e-7;
/// Stands for the place on the colormap of what has no value.
const NO_VALUE: f32 = -1e20;
/// A sphere's radius over the cube root of its tet's volume: neighbours on a grid just clear each other.
const ELLIPSOID_RADIUS: f64 = 0.29;
/// Flat ellipsoids stay visible, and those of slivers stay near their tet.
const SEMI_AXIS_LIMITS: [f64; 2] = [0.07, 3.0];

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct VertexRecord {
    position: [f32; 3],
    value: f32,
    color: [u8; 4],
    is_negative: u32,
    shortest_edge: f32,
    width: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct TetRecord {
    vertices: [u32; 4],
    /// Each is followed by the tet's value.
    centers: [[f32; 4]; 5],
    edge_centers: [f32; 6],
    negative_volumes: u32,
    negative_areas: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct EllipsoidRecord {
    center: [f32; 3],
    value: f32,
    first: [f32; 3],
    is_indefinite: u32,
    second: [f32; 3],
    is_asymmetric: u32,
    third: [f32; 3],
    padding: u32,
}

/// A corner of a surface triangle. It is held in barycentric coordinates, so it moves with its tet.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct SurfaceRecord {
    pub weights: [f32; 4],
    pub normal: [f32; 3],
    pub tet: u32,
}

#[derive(Debug, PartialEq)]
pub struct Records {
    pub vertices: Vec<VertexRecord>,
    pub tets: Vec<TetRecord>,
    /// Empty unless they are the shape.
    pub ellipsoids: Vec<EllipsoidRecord>,
}

/// New records for these vertices and tets.
pub struct RecordPatch {
    pub vertices: Vec<usize>,
    pub tets: Vec<usize>,
    pub records: Records,
}

pub(super) fn narrow(point: Point) -> [f32; 3] {
    point.cast::<f32>().into()
}

/// Small jobs stay on their thread: the pool may be busy with a solve.
const LEAST_SHARE: usize = 2048;

/// A panel's value at each of its sites.
pub(super) fn values(subject: &PaneData) -> Vec<f64> {
    let mesh = &subject.stage.mesh;
    let count = if subject.site() == Site::Tets { mesh.tets().len() } else { mesh.points().len() };
    (0..count).into_par_iter().with_min_len(LEAST_SHARE).map(|index| subject.value(index)).collect()
}

impl Records {
    /// Of the whole mesh.
    pub(super) fn new(subject: &PaneData, values: &[f64], scale: Option<&ColorScale>) -> Self {
        let mesh = &subject.stage.mesh;
        let [vertices, tets] =
            [mesh.points().len(), mesh.tets().len()].map(|count| (0..count).into_par_iter());
        Self::of(subject, vertices, tets, values, scale)
    }

    fn of(
        subject: &PaneData,
        vertices: impl IndexedParallelIterator<Item = usize>,
        tets: impl IndexedParallelIterator<Item = usize> + Clone,
        values: &[f64],
        scale: Option<&ColorScale>,
    ) -> Self {
        let (vertices, tets) = (vertices.with_min_len(LEAST_SHARE), tets.with_min_len(LEAST_SHARE));
        let place = |value: f64| {
            scale.filter(|_| value.is_finite()).map_or(NO_VALUE, |scale| scale.place(value) as f32)
        };
        let is_per_tet = subject.site() == Site::Tets;
        let at_vertex = |vertex: usize| if is_per_tet { 0.0 } else { place(values[vertex]) };
        let at_tet = |tet: usize| match subject.stage.mesh.tets()[tet] {
            _ if is_per_tet => place(values[tet]),
            corners => place(corners.iter().map(|&vertex| values[vertex]).sum::<f64>() / 4.0),
        };
        let ellipsoids = (subject.view.shape() == Shape::Ellipsoids)
            .then(|| tets.clone().map(|tet| ellipsoid_record(subject, tet, at_tet(tet))).collect());
        Self {
            vertices: vertices.map(|vertex| vertex_record(subject, vertex, at_vertex(vertex))).collect(),
            tets: tets.map(|tet| tet_record(subject, tet, at_tet(tet))).collect(),
            ellipsoids: ellipsoids.unwrap_or_default(),
        }
    }

    /// For each of its tets.
    pub(super) fn faults(&self) -> Vec<TetFaults> {
        let faults = |(tet, record): (usize, &TetRecord)| TetFaults {
            inside_out: [0, 1, 2, 3].map(|corner| record.negative_volumes >> (6 * corner) & 0x3f != 0),
            is_folded: record.negative_volumes | record.negative_areas != 0,
            is_indefinite: self.ellipsoids.get(tet).is_some_and(|shape| shape.is_indefinite != 0),
            is_asymmetric: self.ellipsoids.get(tet).is_some_and(|shape| shape.is_asymmetric != 0),
        };
        self.tets.iter().enumerate().map(faults).collect()
    }
}

impl RecordPatch {
    /// Also brings `values` up to date.
    pub(super) fn new(
        subject: &PaneData,
        tets: &[usize],
        scale: Option<&ColorScale>,
        values: &mut [f64],
    ) -> Self {
        let vertices = subject.stage.mesh.topology().vertices_of(tets);
        let sites = if subject.site() == Site::Tets { tets } else { &vertices };
        sites.iter().for_each(|&index| values[index] = subject.value(index));
        let records =
            Records::of(subject, vertices.par_iter().copied(), tets.par_iter().copied(), values, scale);
        Self { vertices, tets: tets.to_vec(), records }
    }
}

fn vertex_record(PaneData { stage, dual, .. }: &PaneData, vertex: usize, value: f32) -> VertexRecord {
    let [red, green, blue] = stage.source.cell_colors[vertex];
    VertexRecord {
        position: narrow(stage.source.normalized(stage.mesh.points()[vertex])),
        value,
        color: [red, green, blue, 255],
        is_negative: (dual.masses[vertex] < 0.0).into(),
        shortest_edge: (shortest_edge(&stage.source.mesh, vertex) / stage.source.radius()) as f32,
        width: (stage.source.cell_widths[vertex] / stage.source.radius()) as f32,
    }
}

fn tet_record(PaneData { stage, dual, .. }: &PaneData, tet: usize, value: f32) -> TetRecord {
    let share = TetDual::new(&*stage.mesh, &dual.centers, tet);
    let corners = share.corners.map(|corner| stage.source.normalized(corner));
    let place = |coordinates: &[f64; 4]| point_at(&corners, coordinates).cast::<f32>().push(value).into();
    let (mut negative_volumes, mut negative_areas) = (0, 0);
    for (corner, orders) in CORNER_ORDERS.iter().enumerate() {
        let pieces = orders.iter().flat_map(|&[j, k, l]| [[j, k, l], [j, l, k]]);
        for (piece, [neighbor, face, last]) in pieces.enumerate() {
            let area = share.edges[corner][neighbor] * share.faces[face][last];
            negative_areas |= u32::from(area < INSIDE_OUT) << (6 * corner + piece);
            negative_volumes |= u32::from(area * share.center[face] < INSIDE_OUT) << (6 * corner + piece);
        }
    }
    TetRecord {
        vertices: stage.mesh.tets()[tet].map(|vertex| vertex as u32),
        centers: [0, 1, 2, 3, 4].map(|center| place(share.faces.get(center).unwrap_or(&share.center))),
        edge_centers: EDGE_CORNERS.map(|[from, to]| share.edges[from][to] as f32),
        negative_volumes,
        negative_areas,
    }
}

fn ellipsoid_record(PaneData { stage, dual, .. }: &PaneData, tet: usize, value: f32) -> EllipsoidRecord {
    let tensor = Tensor::new(TetDual::new(&*stage.mesh, &dual.centers, tet).tensor());
    let corners = stage.mesh.tet_corners(tet).map(|corner| stage.source.normalized(corner));
    let radius = ELLIPSOID_RADIUS * signed_volume(&corners).abs().cbrt();
    let [thinnest, longest] = SEMI_AXIS_LIMITS;
    let shrink = (longest / tensor.eigenvalues.amax()).min(1.0);
    let [first, second, third] = [0, 1, 2].map(|axis| {
        narrow(
            tensor.eigenvectors.column(axis)
                * radius
                * (tensor.eigenvalues[axis].abs() * shrink).max(thinnest),
        )
    });
    EllipsoidRecord {
        center: narrow(centroid(&corners)),
        value,
        first,
        is_indefinite: tensor.is_indefinite().into(),
        second,
        is_asymmetric: tensor.is_asymmetric().into(),
        third,
        padding: 0,
    }
}
