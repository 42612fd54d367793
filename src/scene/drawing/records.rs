//! Vertices, tets and ellipsoids in the layout that `shaders/` reads. Positions are
//! [normalized](crate::scene::source::Source::normalized).

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use crate::mesh::motion::shortest_edge;
use crate::mesh::simplex::{EDGE_CORNERS, centroid, point_at, signed_volume};
use crate::mesh::{Geometry, Point};
use crate::operators::{CORNER_ORDERS, TetDual};
use crate::scene::coloring::{ColorScale, Quantity};
use crate::scene::view::Show;

/// A piece counts as inside out below this share of its tet, which rounding does not reach.
const INSIDE_OUT: f64 = -1e-7;
/// A sphere's radius over the cube root of its tet's volume: neighbours on a grid just clear each other.
const ELLIPSOID_RADIUS: f64 = 0.29;
/// Flat ellipsoids stay visible, and those of slivers stay near their tet.
const SEMI_AXIS_LIMITS: [f64; 2] = [0.07, 3.0];

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(crate) struct VertexRecord {
    position: [f32; 3],
    value: f32,
    color: [u8; 4],
    is_negative: u32,
    size: f32,
    padding: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(crate) struct TetRecord {
    vertices: [u32; 4],
    centers: [[f32; 4]; 5],
    edge_centers: [f32; 6],
    negative_volumes: u32,
    negative_areas: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(crate) struct EllipsoidRecord {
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
pub(crate) struct SurfaceRecord {
    pub weights: [f32; 4],
    pub normal: [f32; 3],
    pub tet: u32,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Records {
    pub vertices: Vec<VertexRecord>,
    pub tets: Vec<TetRecord>,
    /// Empty unless tensors are shown.
    pub ellipsoids: Vec<EllipsoidRecord>,
}

/// New records for these vertices and tets.
pub(crate) struct RecordPatch {
    pub vertices: Vec<usize>,
    pub tets: Vec<usize>,
    pub records: Records,
}

/// Which warning marks a panel has, for the key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub negative_cell: bool,
    pub inside_out_piece: bool,
    pub indefinite_tensor: bool,
    pub asymmetric_tensor: bool,
}

impl Marks {
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            negative_cell: self.negative_cell || other.negative_cell,
            inside_out_piece: self.inside_out_piece || other.inside_out_piece,
            indefinite_tensor: self.indefinite_tensor || other.indefinite_tensor,
            asymmetric_tensor: self.asymmetric_tensor || other.asymmetric_tensor,
        }
    }
}

pub(super) fn narrow(point: Point) -> [f32; 3] {
    point.cast::<f32>().into()
}

impl Records {
    /// The records of the whole mesh, not yet painted, and the values to paint them with.
    pub(super) fn new(quantity: &Quantity) -> (Self, Vec<f64>) {
        let topology = quantity.stage.mesh.topology();
        Self::of(
            quantity,
            (0..topology.vertex_count()).into_par_iter(),
            (0..topology.tets().len()).into_par_iter(),
        )
    }

    fn of(
        quantity: &Quantity,
        vertices: impl IndexedParallelIterator<Item = usize> + Clone,
        tets: impl IndexedParallelIterator<Item = usize> + Clone,
    ) -> (Self, Vec<f64>) {
        // Small jobs stay on this thread: the pool may be busy with a solve.
        let (vertices, tets) = (vertices.with_min_len(2048), tets.with_min_len(2048));
        let (ellipsoids, values) = if quantity.view.show == Show::Tensors {
            tets.clone().map(|tet| ellipsoid_record(quantity, tet)).unzip()
        } else {
            (
                Vec::new(),
                vertices.clone().map(|vertex| quantity.at_vertex(vertex).unwrap_or(f64::NAN)).collect(),
            )
        };
        let vertices = vertices.map(|vertex| vertex_record(quantity, vertex)).collect();
        (Self { vertices, tets: tets.map(|tet| tet_record(quantity, tet)).collect(), ellipsoids }, values)
    }

    pub(super) fn paint(&mut self, values: &[f64], scale: &ColorScale) {
        let places = values.iter().map(|&value| if value.is_nan() { 0.5 } else { scale.place(value) as f32 });
        if self.ellipsoids.is_empty() {
            self.vertices.iter_mut().zip(places).for_each(|(record, place)| record.value = place);
        } else {
            self.ellipsoids.iter_mut().zip(places).for_each(|(record, place)| record.value = place);
        }
    }

    pub(super) fn marks(&self, show: Show) -> Marks {
        Marks {
            negative_cell: show.has_cells() && self.vertices.iter().any(|vertex| vertex.is_negative != 0),
            inside_out_piece: show.has_cells() && self.tets.iter().any(|tet| tet.negative_volumes != 0),
            indefinite_tensor: self.ellipsoids.iter().any(|shape| shape.is_indefinite != 0),
            asymmetric_tensor: self.ellipsoids.iter().any(|shape| shape.is_asymmetric != 0),
        }
    }
}

impl RecordPatch {
    /// Also writes the new values into `all_values`.
    pub(super) fn new(
        quantity: &Quantity,
        tets: &[usize],
        scale: Option<&ColorScale>,
        all_values: &mut [f64],
    ) -> Self {
        let vertices = quantity.stage.mesh.topology().vertices_of(tets);
        let (mut records, values) =
            Records::of(quantity, vertices.par_iter().copied(), tets.par_iter().copied());
        scale.into_iter().for_each(|scale| records.paint(&values, scale));
        let owners = if records.ellipsoids.is_empty() { &vertices } else { tets };
        owners.iter().zip(values).for_each(|(&owner, value)| all_values[owner] = value);
        Self { vertices, tets: tets.to_vec(), records }
    }
}

fn vertex_record(Quantity { stage, dual, .. }: &Quantity, vertex: usize) -> VertexRecord {
    let [red, green, blue] = stage.source.cell_colors[vertex];
    VertexRecord {
        position: narrow(stage.source.normalized(stage.mesh.points()[vertex])),
        value: 0.0,
        color: [red, green, blue, 255],
        is_negative: (dual.masses[vertex] < 0.0).into(),
        size: (shortest_edge(&stage.source.mesh, vertex) / stage.source.radius()) as f32,
        padding: 0,
    }
}

fn tet_record(Quantity { stage, dual, .. }: &Quantity, tet: usize) -> TetRecord {
    let share = TetDual::new(&*stage.mesh, &dual.centers, tet);
    let corners = share.corners.map(|corner| stage.source.normalized(corner));
    let place = |coordinates: &[f64; 4]| point_at(&corners, coordinates).cast::<f32>().push(1.0).into();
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

fn ellipsoid_record(quantity: &Quantity, tet: usize) -> (EllipsoidRecord, f64) {
    let (tensor, value) = quantity.at_tet(tet);
    let corners = quantity.stage.mesh.tet_corners(tet).map(|corner| quantity.stage.source.normalized(corner));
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
    let record = EllipsoidRecord {
        center: narrow(centroid(&corners)),
        value: 0.0,
        first,
        is_indefinite: tensor.is_indefinite().into(),
        second,
        is_asymmetric: tensor.is_asymmetric().into(),
        third,
        padding: 0,
    };
    (record, value)
}
