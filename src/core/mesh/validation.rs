//! Turns points and tets, as a file gives them, into a mesh that the numerics can trust.
//!
//! Input that makes no mesh is refused with a [`MeshError`]. Otherwise flat and repeated tets are left out, flipped
//! ones are reoriented, the rest are connected, and every imperfection is recorded as a [`Finding`].

use rayon::prelude::*;

use super::quality::{SLIVER_THICKNESS, thickness};
use super::repairs::{LeftOutTet, Repairs};
use super::simplex::{FACE_CORNERS, area_vectors, ascending, signed_volume, winding};
use super::topology::TopologyExt;
use super::welding::{keyed_by_position, later_copies};
use super::{Finding, MeshError, Point, Topology};
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// Coordinates must be below this, since circumcentres need sixth powers of lengths, which must fit in an `f64`.
const MAX_COORDINATE: f64 = 1e45;

/// A tet of no more volume than this counts as flat, since those sixth powers would underflow.
const MIN_VOLUME: f64 = 1e-140;

/// Checks the input, and gives the connectivity of the tets that are kept with the record of what was mended.
pub(super) fn validate(
    points: &[Point],
    tets: Vec<[usize; 4]>,
    progress: &Progress,
) -> Result<(Topology, Repairs), MeshError> {
    const STAGE: &str = "checking the tets";
    if tets.is_empty() {
        return Err(MeshError::NoTets);
    }
    check_coordinates(points)?;
    check_indices(&tets, points.len())?;

    progress.report(STAGE, 0.0)?;
    let keyed = tets.par_iter().enumerate().map(|(tet, &vertices)| (ascending(vertices), tet));
    let repeats = later_copies(keyed.collect());

    progress.report(STAGE, 0.4)?;
    let shapes: Vec<TetShape> =
        tets.par_iter().map(|tet| TetShape::of(&tet.map(|vertex| points[vertex]))).collect();

    progress.report(STAGE, 0.8)?;
    let Screened { kept, input_numbers, defects } = screen(tets, &shapes, &repeats);
    if kept.is_empty() {
        return Err(MeshError::AllFlat { count: defects.left_out.len() });
    }
    let topology = Topology::with_progress(points.len(), kept, progress)
        .map_err(|error| error.renumbered(&input_numbers))?;

    progress.report("looking for imperfections", 0.5)?;
    let mut repairs = record_tet_defects(defects, &topology);
    repairs.add_unless_empty(Finding::Unused, unused_points(&topology));
    repairs.findings.extend(coincidence_findings(points, &topology));
    Ok((topology, repairs))
}

pub(super) fn check_coordinates(points: &[Point]) -> Result<(), MeshError> {
    for (point, position) in points.iter().enumerate() {
        if let Some(&value) = position.iter().find(|value| value.is_nan() || value.abs() >= MAX_COORDINATE) {
            return Err(MeshError::BadCoordinate { point, value });
        }
    }
    Ok(())
}

fn check_indices(tets: &[[usize; 4]], point_count: usize) -> Result<(), MeshError> {
    for (tet, vertices) in tets.iter().enumerate() {
        if let Some(&point) = vertices.iter().find(|&&point| point >= point_count) {
            return Err(MeshError::IndexOutOfRange { tet, point, count: point_count });
        }
    }
    Ok(())
}

/// Whether a tet's volume is positive, by more than the rounding of its coordinates could account for.
pub(super) fn is_positively_oriented(corners: &[Point; 4]) -> bool {
    TetShape::of(corners).orientation == Orientation::Positive
}

/// The sign of a tet's volume.
#[derive(Clone, Copy, PartialEq)]
enum Orientation {
    Positive,
    Negative,
    /// Rounding the tet's coordinates could account for all of its volume.
    Flat,
}

/// What validation needs to know about the positions of one tet's corners.
#[derive(Clone, Copy)]
struct TetShape {
    orientation: Orientation,
    is_sliver: bool,
}

impl TetShape {
    fn of(corners: &[Point; 4]) -> Self {
        let volume = signed_volume(corners);
        let orientation = if volume > 0.0 { Orientation::Positive } else { Orientation::Negative };
        if is_clearly_thick(corners, volume) {
            return Self { orientation, is_sliver: false };
        }

        let areas = area_vectors(corners);
        let largest_coordinate = corners.iter().map(|corner| corner.amax()).fold(0.0, f64::max);
        let largest_area = areas.iter().map(|area| area.amax()).fold(0.0, f64::max);
        let rounding = 2.0 * f64::EPSILON * largest_coordinate * largest_area;
        if volume.abs() <= rounding.max(MIN_VOLUME) {
            return Self { orientation: Orientation::Flat, is_sliver: false };
        }
        Self { orientation, is_sliver: thickness(corners, volume, &areas) < SLIVER_THICKNESS }
    }
}

/// A cheap test, which nearly every tet passes, that a tet is neither flat nor a sliver.
fn is_clearly_thick(corners: &[Point; 4], volume: f64) -> bool {
    // No edge is longer than 3.5 extents, and no face is larger than 6 square extents.
    let extent = (1..4).map(|corner| (corners[corner] - corners[0]).amax()).fold(0.0, f64::max);
    let safe_height = 7.0 * SLIVER_THICKNESS * extent + 12.0 * f64::EPSILON * (corners[0].amax() + extent);
    volume.abs() > safe_height * extent * extent + MIN_VOLUME
}

/// The input's tets, divided into those that are kept and those that are not.
struct Screened {
    /// The vertices of each kept tet, positively oriented.
    kept: Vec<[usize; 4]>,
    /// The number that each kept tet has in the input.
    input_numbers: Vec<usize>,
    defects: TetDefects,
}

/// The tets that have each defect, by their numbers in the input.
#[derive(Default)]
struct TetDefects {
    flat: Vec<usize>,
    repeated: Vec<usize>,
    flipped: Vec<usize>,
    slivers: Vec<usize>,
    /// The flat and the repeated tets together.
    left_out: Vec<LeftOutTet>,
}

/// Leaves out the flat tets and the `repeats`, which ascend, and reorients the flipped ones.
fn screen(tets: Vec<[usize; 4]>, shapes: &[TetShape], repeats: &[usize]) -> Screened {
    let mut kept = Vec::with_capacity(tets.len());
    let mut input_numbers = Vec::with_capacity(tets.len());
    let mut defects = TetDefects::default();
    for (tet, vertices) in tets.into_iter().enumerate() {
        let TetShape { orientation, is_sliver } = shapes[tet];
        if orientation == Orientation::Flat || has_repeated_vertex(vertices) {
            defects.flat.push(tet);
            defects.left_out.push(LeftOutTet { input_number: tet, vertices });
            continue;
        }
        if repeats.binary_search(&tet).is_ok() {
            defects.repeated.push(tet);
            defects.left_out.push(LeftOutTet { input_number: tet, vertices });
            continue;
        }

        if is_sliver {
            defects.slivers.push(tet);
        }
        if orientation == Orientation::Negative {
            let [a, b, c, d] = vertices;
            kept.push([a, b, d, c]);
            defects.flipped.push(tet);
        } else {
            kept.push(vertices);
        }
        input_numbers.push(tet);
    }
    Screened { kept, input_numbers, defects }
}

pub(super) fn has_repeated_vertex([a, b, c, d]: [usize; 4]) -> bool {
    a == b || a == c || a == d || b == c || b == d || c == d
}

/// Starts the record of repairs with the findings about tets and their faces.
fn record_tet_defects(defects: TetDefects, topology: &Topology) -> Repairs {
    let TetDefects { flat, repeated, flipped, slivers, left_out } = defects;
    let mut repairs = Repairs { findings: Vec::new(), flipped_count: flipped.len(), left_out };
    if flipped.len() == topology.tets().len() {
        repairs.findings.push(Finding::Mirrored);
    } else {
        repairs.add_unless_empty(Finding::Flipped, flipped);
    }
    repairs.add_unless_empty(Finding::Overlapping, folded_faces(topology));
    repairs.add_unless_empty(Finding::Flat, flat);
    repairs.add_unless_empty(Finding::Repeated, repeated);
    repairs.add_unless_empty(Finding::Slivers, slivers);
    repairs
}

/// The faces whose two tets lie on the same side.
fn folded_faces(topology: &Topology) -> Vec<usize> {
    // Two positive tets on opposite sides of a face run around it in opposite directions, so their windings cancel.
    let mut windings = vec![0_i8; topology.faces().len()];
    for (vertices, faces) in topology.tets().iter().zip(topology.tet_faces()) {
        for (corners, &face) in FACE_CORNERS.iter().zip(faces) {
            windings[face] += winding(corners.map(|corner| vertices[corner]));
        }
    }
    (0..windings.len()).filter(|&face| windings[face].abs() == 2).collect()
}

fn unused_points(topology: &Topology) -> Vec<usize> {
    (0..topology.vertex_count()).filter(|&point| !topology.is_used(point)).collect()
}

/// The findings about vertices that lie exactly on others, if any do.
fn coincidence_findings(points: &[Point], topology: &Topology) -> Vec<Finding> {
    let keyed = keyed_by_position(points, topology.used_vertices());
    let tets_share_no_vertex = keyed.len() == 4 * topology.tets().len();
    let coincident = later_copies(keyed);
    if coincident.is_empty() {
        Vec::new()
    } else if tets_share_no_vertex {
        vec![Finding::SeparateTets, Finding::Coincident(coincident)]
    } else {
        vec![Finding::Coincident(coincident)]
    }
}
