//! What the cut, the filter and isolation leave visible.

use dualvol_core::internal::mesh::TopologyExt;
use dualvol_core::mesh::{Point, TetMesh};

use crate::quantities::Site;
use crate::scene::cut::{Cut, CutShape};
use crate::scene::view::{Shape, View};
use crate::stage::Stage;

/// Keeps what lies exactly on a cut, as a grid's vertices do, from being decided by rounding.
const TIE: f64 = 1e-9;

/// A function on the vertices, linear in each tet. What is kept has a positive value.
pub struct Level {
    pub values: Vec<f64>,
    /// The centre, where the level is a sphere: its normals are then known exactly.
    pub center: Option<Point>,
}

pub(crate) struct Visibility {
    /// Whose cell is drawn.
    pub vertices: Vec<bool>,
    /// Whose ellipsoid, edges and centres are drawn.
    pub tets: Vec<bool>,
    /// The tets in no hidden region. Cells end where these do.
    pub present: Vec<bool>,
    /// The vertices and tets that keep their colour, where a pale ring surrounds them.
    core: Option<(Vec<bool>, Vec<bool>)>,
    /// The tets that the levels cut a surface from.
    pub solid: Vec<bool>,
    pub levels: Vec<Level>,
}

impl Visibility {
    /// `values` are the panel's, for the filter.
    pub fn new(stage: &Stage, view: &View, site: Site, values: &[f64]) -> Self {
        let topology = stage.mesh.topology();
        // Whole cells are chosen on the mesh at rest, so that none blinks as it is nudged.
        let mesh = if view.shape() == Shape::Surface { &stage.mesh } else { &stage.source.mesh };
        let mut levels = cut_levels(stage, mesh, &view.cut);
        let filter = view.filter.filter(|_| values.iter().any(|value| value.is_finite()));
        let passes =
            |element: usize| filter.is_none_or(|[low, high]| (low..=high).contains(&values[element]));
        let is_per_tet = site == Site::Tets;

        let (chosen, mut solid) = isolated(stage, view, view.rings()).unwrap_or_else(|| {
            (
                (0..topology.vertex_count()).map(|vertex| topology.is_used(vertex)).collect(),
                vec![true; topology.tets().len()],
            )
        });
        let present = present_tets(stage, view);
        solid.iter_mut().zip(&present).for_each(|(is_solid, is_present)| *is_solid &= is_present);
        let is_cell_kept = |vertex: usize| {
            let own_tets = || topology.vertex_tets(vertex).iter().filter(|&&tet| present[tet]);
            chosen[vertex]
                && levels.iter().all(|level| level.values[vertex] > 0.0)
                && if is_per_tet {
                    own_tets().any(|&tet| passes(tet))
                } else {
                    passes(vertex) && own_tets().next().is_some()
                }
        };
        let vertices: Vec<bool> = (0..topology.vertex_count()).map(is_cell_kept).collect();
        let is_tet_kept = |(tet, corners): (usize, &[usize; 4])| {
            let is_inside =
                |level: &Level| corners.iter().map(|&vertex| level.values[vertex]).sum::<f64>() > 0.0;
            let is_wanted =
                if is_per_tet { passes(tet) } else { corners.iter().any(|&vertex| passes(vertex)) };
            solid[tet] && is_wanted && levels.iter().all(is_inside)
        };
        let tets = topology.tets().iter().enumerate().map(is_tet_kept).collect();

        // A filter keeps or hides whole tets by their own values, and cuts through them by their vertices'.
        if is_per_tet {
            solid.iter_mut().enumerate().for_each(|(tet, is_solid)| *is_solid &= passes(tet));
        } else if let Some([low, high]) = filter {
            for (bound, sign) in [(low, 1.0), (high, -1.0)] {
                // What has no value lies in no range.
                let room = |value: &f64| (sign * (value - bound) + TIE * (high - low)).max(-1e300);
                levels.push(Level { values: values.iter().map(room).collect(), center: None });
            }
        }
        let core = isolated(stage, view, view.isolate.filter(|_| view.isolate != view.rings()));
        Self { vertices, tets, present, core, solid, levels }
    }

    pub(super) fn is_pale_cell(&self, vertex: usize) -> bool {
        self.core.as_ref().is_some_and(|(vertices, _)| !vertices[vertex])
    }

    /// A whole tet as a list holds it.
    pub(super) fn tet_entry(&self, tet: usize) -> u32 {
        tet as u32 | if self.is_pale_tet(tet) { super::PALE } else { 0 }
    }

    pub(super) fn is_pale_tet(&self, tet: usize) -> bool {
        self.core.as_ref().is_some_and(|(_, tets)| !tets[tet])
    }
}

fn present_tets(stage: &Stage, view: &View) -> Vec<bool> {
    let regions = &stage.source.regions;
    let hidden: Vec<i64> =
        regions.iter().filter(|region| region.is_hidden(view, regions)).map(|region| region.label).collect();
    match stage.mesh.regions() {
        Some(labels) => labels.values().iter().map(|label| hidden.binary_search(label).is_err()).collect(),
        None => vec![true; stage.mesh.tets().len()],
    }
}

/// The vertices and the tets around the selection.
fn isolated(stage: &Stage, view: &View, rings: Option<usize>) -> Option<(Vec<bool>, Vec<bool>)> {
    let (element, rings) = view.selection.zip(rings)?;
    let topology = stage.mesh.topology();
    let (vertices, tets) =
        Some(stage.source.neighborhood(element, rings)).filter(|(_, tets)| !tets.is_empty())?;
    let mask = |members: Vec<usize>, count: usize| {
        let mut mask = vec![false; count];
        members.into_iter().for_each(|member| mask[member] = true);
        mask
    };
    Some((mask(vertices, topology.vertex_count()), mask(tets, topology.tets().len())))
}

fn cut_levels(stage: &Stage, mesh: &TetMesh, cut: &Cut) -> Vec<Level> {
    let source = &stage.source;
    let side: f64 = if cut.invert { -1.0 } else { 1.0 };
    let level = |value: &dyn Fn(&Point) -> f64, center: Option<Point>| Level {
        values: mesh.points().iter().map(|point| value(point) + TIE).collect(),
        center,
    };
    let normal = Point::from(cut.normal).normalize();
    let [low, high] = source.extent_along(normal);
    let behind = |point: &Point| cut.position - (point.dot(&normal) - low) / (high - low);
    match cut.shape {
        CutShape::None => Vec::new(),
        CutShape::Plane => vec![level(&|point| side * behind(point), None)],
        CutShape::Slab => [1.0, -1.0]
            .map(|side: f64| level(&|point| cut.thickness / 2.0 + side * behind(point), None))
            .into(),
        CutShape::Sphere => {
            let center = source.bounds[0]
                + (source.bounds[1] - source.bounds[0]).component_mul(&Point::from(cut.center));
            vec![level(
                &|point| side * ((point - center).norm() / source.radius() - cut.radius),
                Some(center),
            )]
        }
        CutShape::Peel => {
            let beneath = |&depth: &u32| side * (f64::from(depth) - f64::from(cut.depth) + 0.5);
            vec![Level { values: source.depths().iter().map(beneath).collect(), center: None }]
        }
    }
}
