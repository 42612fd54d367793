//! Vertices, tets and ellipsoids in the layout of the shaders' storage buffers.
//!
//! Each `…Record` mirrors a struct in `shaders/`, and a test in `src/render/shader_sources.rs` compares their
//! sizes. Positions and lengths are [normalized](crate::stage::SourceMesh::normalized). A `value` is a position
//! on the colormap, which runs from 0 to 1, or else [`NO_VALUE`].

use bytemuck::{Pod, Zeroable};
use dualvol_core::internal::mesh::{
    EDGE_CORNERS, TopologyExt, centroid, point_at, shortest_edge, signed_volume,
};
use dualvol_core::internal::operators::{CORNER_ORDERS, TetDual};
use dualvol_core::mesh::{Geometry, Point};
use rayon::prelude::*;

use super::marks::TetFaults;
use super::pane_data::{MIN_PARALLEL_CHUNK, PaneData};
use crate::quantities::{ColorScale, Site, Tensor};
use crate::scene::view::Shape;

/// A sub-tet counts as inside out below this fraction of its tet, which rounding does not reach.
const INSIDE_OUT_FRACTION: f64 = -1e-7;
/// Each corner's piece of a tet consists of this many sub-tets (corner, edge centre, face centre, tet centre).
const SUB_TETS_PER_CORNER: usize = 6;
/// Stands for the position on the colormap of what has no value.
const NO_VALUE: f32 = -1e20;
/// A sphere's radius over the cube root of its tet's volume. Neighbours on a grid then just clear each other.
const ELLIPSOID_RADIUS: f64 = 0.29;
/// The shortest semi-axis, in such radii, which keeps flat ellipsoids visible.
const MIN_SEMI_AXIS: f64 = 0.07;
/// The longest semi-axis, in such radii, which keeps the ellipsoids of slivers near their tets.
const MAX_SEMI_AXIS: f64 = 3.0;

/// Mirrors `Vertex` in `shaders/mesh.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct VertexRecord {
    position: [f32; 3],
    value: f32,
    /// The cell's own colour, for pictures without a colormap.
    color: [u8; 4],
    /// 1 if the cell's mass is negative, or else 0.
    is_negative: u32,
    shortest_edge: f32,
    /// Roughly the width of the cell.
    width: f32,
}

/// Mirrors `Tet` in `shaders/mesh.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct TetRecord {
    vertices: [u32; 4],
    /// The centres of the four faces and then the tet's own. The fourth number of each is the tet's value.
    centers: [[f32; 4]; 5],
    /// How far along each edge of `EDGE_CORNERS` its centre lies.
    edge_centers: [f32; 6],
    /// One bit for each of the 24 sub-tets, set if it is inside out.
    negative_volumes: u32,
    /// One bit for each sub-tet, set if its triangle on the tet's surface is inside out.
    negative_areas: u32,
}

/// Mirrors `Ellipsoid` in `shaders/ellipsoids.wgsl`. The flags fill the gaps after the three semi-axes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct EllipsoidRecord {
    center: [f32; 3],
    value: f32,
    first_axis: [f32; 3],
    is_indefinite: u32,
    second_axis: [f32; 3],
    is_asymmetric: u32,
    third_axis: [f32; 3],
    padding: u32,
}

/// A corner of a surface triangle. Mirrors `SurfacePoint` in `shaders/surface.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct SurfaceRecord {
    /// Its barycentric coordinates in `tet`, so that it moves with the tet.
    pub weights: [f32; 4],
    pub normal: [f32; 3],
    pub tet: u32,
}

/// The records of one pane: of the whole mesh, or of the part that a [`RecordPatch`] names.
#[derive(Debug, PartialEq)]
pub struct Records {
    pub vertices: Vec<VertexRecord>,
    pub tets: Vec<TetRecord>,
    /// One for each tet if the view's shape is ellipsoids, or else none.
    pub ellipsoids: Vec<EllipsoidRecord>,
}

impl Records {
    /// The records of the whole mesh.
    pub(super) fn new(pane: &PaneData, values: &[f64], scale: Option<&ColorScale>) -> Self {
        let mesh = &pane.stage.mesh;
        let vertices = (0..mesh.points().len()).into_par_iter();
        let tets = (0..mesh.tets().len()).into_par_iter();
        Self::of_elements(pane, vertices, tets, values, scale)
    }

    fn of_elements(
        pane: &PaneData,
        vertices: impl IndexedParallelIterator<Item = usize>,
        tets: impl IndexedParallelIterator<Item = usize> + Clone,
        values: &[f64],
        scale: Option<&ColorScale>,
    ) -> Self {
        let vertices = vertices.with_min_len(MIN_PARALLEL_CHUNK);
        let tets = tets.with_min_len(MIN_PARALLEL_CHUNK);

        let site = pane.site();
        let vertex_value = |vertex: usize| match site {
            Site::Vertices => colormap_position(scale, values[vertex]),
            Site::Tets => 0.0,
        };
        let tet_value = |tet: usize| match site {
            Site::Vertices => {
                let sum: f64 = pane.stage.mesh.tets()[tet].iter().map(|&vertex| values[vertex]).sum();
                colormap_position(scale, sum / 4.0)
            }
            Site::Tets => colormap_position(scale, values[tet]),
        };

        let ellipsoids = if pane.view.shape() == Shape::Ellipsoids {
            tets.clone().map(|tet| ellipsoid_record(pane, tet, tet_value(tet))).collect()
        } else {
            Vec::new()
        };
        Self {
            vertices: vertices.map(|vertex| vertex_record(pane, vertex, vertex_value(vertex))).collect(),
            tets: tets.map(|tet| tet_record(pane, tet, tet_value(tet))).collect(),
            ellipsoids,
        }
    }

    /// The faults of each of its tets.
    pub(super) fn faults(&self) -> Vec<TetFaults> {
        self.tets.iter().enumerate().map(|(index, tet)| tet.faults(self.ellipsoids.get(index))).collect()
    }
}

impl TetRecord {
    fn faults(&self, ellipsoid: Option<&EllipsoidRecord>) -> TetFaults {
        const ONE_CORNER: u32 = (1 << SUB_TETS_PER_CORNER) - 1;
        let bits_of = |corner: usize| (self.negative_volumes >> (SUB_TETS_PER_CORNER * corner)) & ONE_CORNER;
        TetFaults {
            inside_out: [0, 1, 2, 3].map(|corner| bits_of(corner) != 0),
            is_folded: (self.negative_volumes | self.negative_areas) != 0,
            is_indefinite: ellipsoid.is_some_and(|ellipsoid| ellipsoid.is_indefinite != 0),
            is_asymmetric: ellipsoid.is_some_and(|ellipsoid| ellipsoid.is_asymmetric != 0),
        }
    }
}

/// New records for a few vertices and tets, which overwrite the old ones on the GPU.
pub struct RecordPatch {
    /// The index in the mesh of each of `records.vertices`.
    pub vertices: Vec<usize>,
    /// The index in the mesh of each of `records.tets` and `records.ellipsoids`.
    pub tets: Vec<usize>,
    pub records: Records,
}

impl RecordPatch {
    /// The records of `tets` and their vertices. It also brings the pane's `values` up to date there.
    pub(super) fn new(
        pane: &PaneData,
        tets: &[usize],
        scale: Option<&ColorScale>,
        values: &mut [f64],
    ) -> Self {
        let vertices = pane.stage.mesh.topology().vertices_of(tets);
        let sites = if pane.site() == Site::Tets { tets } else { &vertices };
        for &index in sites {
            values[index] = pane.value(index);
        }
        let records =
            Records::of_elements(pane, vertices.par_iter().copied(), tets.par_iter().copied(), values, scale);
        Self { vertices, tets: tets.to_vec(), records }
    }
}

pub(super) fn to_f32(point: Point) -> [f32; 3] {
    point.cast::<f32>().into()
}

fn colormap_position(scale: Option<&ColorScale>, value: f64) -> f32 {
    match scale {
        Some(scale) if value.is_finite() => scale.position_of(value) as f32,
        _ => NO_VALUE,
    }
}

fn vertex_record(pane: &PaneData, vertex: usize, value: f32) -> VertexRecord {
    let source = &pane.stage.source;
    let [red, green, blue] = source.cell_colors[vertex];
    VertexRecord {
        position: to_f32(source.normalized(pane.stage.mesh.points()[vertex])),
        value,
        color: [red, green, blue, 255],
        is_negative: u32::from(pane.dual.masses[vertex] < 0.0),
        shortest_edge: (shortest_edge(&source.mesh, vertex) / source.half_diagonal()) as f32,
        width: (source.cell_widths[vertex] / source.half_diagonal()) as f32,
    }
}

fn tet_record(pane: &PaneData, tet: usize, value: f32) -> TetRecord {
    let stage = pane.stage;
    let dual = TetDual::new(&*stage.mesh, &pane.dual.centers, tet);

    let mut negative_volumes = 0;
    let mut negative_areas = 0;
    for (corner, orders) in CORNER_ORDERS.iter().enumerate() {
        // A sub-tet has the centre of the edge to `neighbor`, and that of the face opposite `face`.
        let sub_tets = orders.iter().flat_map(|&[j, k, l]| [[j, k, l], [j, l, k]]);
        for (sub_tet, [neighbor, face, last]) in sub_tets.enumerate() {
            let area_fraction = dual.edge_centers[corner][neighbor] * dual.face_centers[face][last];
            let volume_fraction = area_fraction * dual.tet_center[face];
            let bit = SUB_TETS_PER_CORNER * corner + sub_tet;
            negative_areas |= u32::from(area_fraction < INSIDE_OUT_FRACTION) << bit;
            negative_volumes |= u32::from(volume_fraction < INSIDE_OUT_FRACTION) << bit;
        }
    }

    let corners = dual.corners.map(|corner| stage.source.normalized(corner));
    let [first, second, third, fourth] = &dual.face_centers;
    let centers = [first, second, third, fourth, &dual.tet_center]
        .map(|weights| point_at(&corners, weights).cast::<f32>().push(value).into());
    TetRecord {
        vertices: stage.mesh.tets()[tet].map(|vertex| vertex as u32),
        centers,
        edge_centers: EDGE_CORNERS.map(|[from, to]| dual.edge_centers[from][to] as f32),
        negative_volumes,
        negative_areas,
    }
}

fn ellipsoid_record(pane: &PaneData, tet: usize, value: f32) -> EllipsoidRecord {
    let stage = pane.stage;
    let tensor = Tensor::new(TetDual::new(&*stage.mesh, &pane.dual.centers, tet).tensor());
    let corners = stage.mesh.tet_corners(tet).map(|corner| stage.source.normalized(corner));
    let radius = ELLIPSOID_RADIUS * signed_volume(&corners).abs().cbrt();
    let shrink = (MAX_SEMI_AXIS / tensor.eigenvalues.amax()).min(1.0);
    let semi_axis = |axis: usize| {
        let length = (tensor.eigenvalues[axis].abs() * shrink).max(MIN_SEMI_AXIS);
        to_f32(tensor.eigenvectors.column(axis) * radius * length)
    };
    EllipsoidRecord {
        center: to_f32(centroid(&corners)),
        value,
        first_axis: semi_axis(0),
        is_indefinite: u32::from(tensor.is_indefinite()),
        second_axis: semi_axis(1),
        is_asymmetric: u32::from(tensor.is_asymmetric()),
        third_axis: semi_axis(2),
        padding: 0,
    }
}
