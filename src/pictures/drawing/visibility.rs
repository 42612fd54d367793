//! Decides which cells and tets are left visible by the cut, the filter, hidden regions and isolation.
//!
//! `scene/cut.rs` lists the steps for adding a cut shape.

use dualvol_core::internal::mesh::TopologyExt;
use dualvol_core::mesh::{Point, TetMesh, Topology};

use super::entries;
use crate::quantities::Site;
use crate::scene::cut::{Cut, CutShape};
use crate::scene::view::{Shape, View};
use crate::stage::{Neighborhood, SourceMesh, Stage};

/// Added to a level set, so that rounding does not decide about what lies exactly on a cut, as a grid's vertices do.
const TIE_BREAK: f64 = 1e-9;
/// The filter's level at a vertex that has no value, which lies in no range.
const FAR_OUTSIDE: f64 = -1e300;
/// A close-up of a section has this many more rings of pale cells, so that they fill its lens.
const LENS_FILLING_RINGS: usize = 3;

/// A function on the vertices, linear in each tet, that is positive where the mesh is kept.
pub(super) struct LevelSet {
    pub values: Vec<f64>,
    /// The centre, if the function is zero on a sphere. The cut surface then has exact normals. Otherwise its
    /// piece in each tet is shaded flat.
    pub sphere_center: Option<Point>,
}

impl LevelSet {
    /// Samples a function of position at the vertices. Its values should not depend on the mesh's units.
    fn sample(mesh: &TetMesh, function: impl Fn(&Point) -> f64) -> Self {
        let values = mesh.points().iter().map(|point| function(point) + TIE_BREAK).collect();
        Self { values, sphere_center: None }
    }
}

/// The level sets of each cut shape. The mesh is kept where all of them are positive. Cells, tets, ellipsoids, the
/// cut surface and the shadow all follow from them, with no change to a shader.
///
/// A shape that is a function of position needs only [`LevelSet::sample`]. It is sampled at the vertices of `mesh`,
/// which may be nudged. It is placed by the size of `source`, which never is, so that the cut stays still in a drag.
fn cut_level_sets(source: &SourceMesh, mesh: &TetMesh, cut: &Cut) -> Vec<LevelSet> {
    // Each shape that offers "Show the other side" must multiply by this itself.
    let sign: f64 = if cut.invert { -1.0 } else { 1.0 };
    match cut.shape {
        CutShape::None => Vec::new(),
        CutShape::Plane => {
            let behind = distance_behind_plane(source, cut);
            vec![LevelSet::sample(mesh, |point| sign * behind(point))]
        }
        CutShape::Slab => {
            let behind = distance_behind_plane(source, cut);
            let behind_front = LevelSet::sample(mesh, |point| cut.thickness / 2.0 + behind(point));
            let before_back = LevelSet::sample(mesh, |point| cut.thickness / 2.0 - behind(point));
            vec![behind_front, before_back]
        }
        CutShape::Sphere => {
            let center = source.point_in_bounds(cut.center);
            let outside = |point: &Point| (point - center).norm() / source.half_diagonal() - cut.radius;
            let level_set = LevelSet::sample(mesh, |point| sign * outside(point));
            vec![LevelSet { sphere_center: Some(center), ..level_set }]
        }
        CutShape::Peel => {
            // The cut runs halfway between the last layer of vertices that is peeled off and the next.
            let beneath = |depth: u32| f64::from(depth) - f64::from(cut.depth) + 0.5;
            let values = source.depths().iter().map(|&depth| sign * beneath(depth)).collect();
            vec![LevelSet { values, sphere_center: None }]
        }
    }
}

/// How far a point lies behind the cut's plane, as a fraction of the mesh's extent along the normal.
fn distance_behind_plane(source: &SourceMesh, cut: &Cut) -> impl Fn(&Point) -> f64 {
    let normal = Point::from(cut.normal).normalize();
    let [low, high] = source.extent_along(normal);
    move |point| cut.position - (point.dot(&normal) - low) / (high - low)
}

/// What is visible in one pane. Each `Vec<bool>` has an entry for every vertex or for every tet.
pub(super) struct Visibility {
    /// The vertices whose cells are drawn.
    pub vertices: Vec<bool>,
    /// The tets that are drawn, or whose ellipsoids, edges and centres are.
    pub tets: Vec<bool>,
    /// The tets that lie in no hidden region. Cells end where these do.
    pub region_tets: Vec<bool>,
    /// The tets that make up the shape `Surface` before it is cut. `level_sets` then slice through them.
    pub surface_tets: Vec<bool>,
    pub level_sets: Vec<LevelSet>,
    /// What keeps its colour, if a pale ring of neighbours surrounds it.
    full_color: Option<MeshMask>,
}

impl Visibility {
    /// `values` are the pane's at each `site`, which the filter tests.
    pub(super) fn new(stage: &Stage, view: &View, site: Site, values: &[f64]) -> Self {
        let topology = stage.mesh.topology();
        // Whole cells and tets are chosen on the mesh at rest, so that none blinks as it is nudged.
        let is_section = view.shape() == Shape::Section;
        let mesh =
            if view.shape() == Shape::Surface || is_section { &stage.mesh } else { &stage.source.mesh };
        let mut level_sets = cut_level_sets(&stage.source, mesh, &view.cut);
        // A section's plane passes through the cells, and hides no whole one.
        let choosing_sets = if is_section { &[][..] } else { &level_sets };
        let filter = ValueFilter::new(view, site, values);
        let region_tets = region_tets(stage, view);
        // Both count rings of neighbours. More are drawn than are isolated if the layer `neighbors` is on.
        let has_pale_ring = view.isolate.is_some() && view.isolate != view.drawn_rings();
        let extra_rings = if is_section && has_pale_ring { LENS_FILLING_RINGS } else { 0 };
        let shown_rings = view.drawn_rings().map(|rings| rings + extra_rings);
        let shown = around_selection(stage, view, shown_rings).unwrap_or_else(|| MeshMask::whole(topology));

        let mut surface_tets = shown.tets;
        for (is_in_surface, is_in_region) in surface_tets.iter_mut().zip(&region_tets) {
            *is_in_surface &= is_in_region;
        }

        // The cut keeps a cell if it keeps its vertex, and a tet if it keeps its centroid.
        let is_cell_visible = |vertex: usize| {
            shown.vertices[vertex]
                && choosing_sets.iter().all(|level_set| level_set.values[vertex] > 0.0)
                && filter.keeps_cell(topology, &region_tets, vertex)
        };
        let is_tet_visible = |(tet, vertices): (usize, &[usize; 4])| {
            let keeps_centroid = |level_set: &LevelSet| {
                vertices.iter().map(|&vertex| level_set.values[vertex]).sum::<f64>() > 0.0
            };
            surface_tets[tet] && filter.keeps_tet(tet, vertices) && choosing_sets.iter().all(keeps_centroid)
        };
        let vertices = (0..topology.vertex_count()).map(is_cell_visible).collect();
        let tets = topology.tets().iter().enumerate().map(is_tet_visible).collect();

        // This comes last, since it changes the two lists that were just read.
        filter.restrict_surface(&mut surface_tets, &mut level_sets);
        let full_color = if has_pale_ring { around_selection(stage, view, view.isolate) } else { None };
        Self { vertices, tets, region_tets, surface_tets, level_sets, full_color }
    }

    pub(super) fn is_pale_cell(&self, vertex: usize) -> bool {
        self.full_color.as_ref().is_some_and(|mask| !mask.vertices[vertex])
    }

    pub(super) fn is_pale_tet(&self, tet: usize) -> bool {
        self.full_color.as_ref().is_some_and(|mask| !mask.tets[tet])
    }

    pub(super) fn drawn_tets(&self) -> impl Iterator<Item = usize> {
        (0..self.tets.len()).filter(|&tet| self.tets[tet])
    }

    pub(super) fn full_color_tets(&self) -> impl Iterator<Item = usize> {
        self.drawn_tets().filter(|&tet| !self.is_pale_tet(tet))
    }

    /// The list entry of a whole tet or its ellipsoid.
    pub(super) fn tet_entry(&self, tet: usize) -> u32 {
        entries::pale_if(self.is_pale_tet(tet), tet as u32)
    }
}

/// Applies the view's `filter`, which hides what has a value outside a range.
struct ValueFilter<'a> {
    /// `None` keeps everything.
    range: Option<[f64; 2]>,
    site: Site,
    values: &'a [f64],
}

impl<'a> ValueFilter<'a> {
    /// A pane that has no values at all is not filtered.
    fn new(view: &View, site: Site, values: &'a [f64]) -> Self {
        let applies = view.filter.is_some() && values.iter().any(|value| value.is_finite());
        Self { range: if applies { view.filter } else { None }, site, values }
    }

    /// Whether the value at a vertex or tet, as the site says, is in the range.
    fn passes(&self, index: usize) -> bool {
        self.range.is_none_or(|[low, high]| (low..=high).contains(&self.values[index]))
    }

    /// Whether a cell has a piece that passes the filter and lies in no hidden region.
    fn keeps_cell(&self, topology: &Topology, region_tets: &[bool], vertex: usize) -> bool {
        let mut tets = topology.vertex_tets(vertex).iter();
        match self.site {
            Site::Tets => tets.any(|&tet| region_tets[tet] && self.passes(tet)),
            Site::Vertices => self.passes(vertex) && tets.any(|&tet| region_tets[tet]),
        }
    }

    fn keeps_tet(&self, tet: usize, vertices: &[usize; 4]) -> bool {
        match self.site {
            Site::Tets => self.passes(tet),
            Site::Vertices => vertices.iter().any(|&vertex| self.passes(vertex)),
        }
    }

    /// Values on tets keep or hide whole tets of the surface. Values on vertices cut through the tets, by a level
    /// set for each end of the range.
    fn restrict_surface(&self, surface_tets: &mut [bool], level_sets: &mut Vec<LevelSet>) {
        let Some([low, high]) = self.range else { return };
        match self.site {
            Site::Tets => {
                for (tet, is_in_surface) in surface_tets.iter_mut().enumerate() {
                    *is_in_surface &= self.passes(tet);
                }
            }
            Site::Vertices => {
                for (bound, sign) in [(low, 1.0), (high, -1.0)] {
                    // `max` returns the other argument for NaN, which is how a vertex with no value ends up outside.
                    let level =
                        |value: &f64| (sign * (value - bound) + TIE_BREAK * (high - low)).max(FAR_OUTSIDE);
                    level_sets.push(LevelSet {
                        values: self.values.iter().map(level).collect(),
                        sphere_center: None,
                    });
                }
            }
        }
    }
}

/// For each tet, whether it lies in no hidden region.
fn region_tets(stage: &Stage, view: &View) -> Vec<bool> {
    let Some(labels) = stage.mesh.regions() else { return vec![true; stage.mesh.tets().len()] };
    // The regions are sorted by label.
    let regions = &stage.source.regions;
    let hidden: Vec<i64> =
        regions.iter().filter(|region| region.is_hidden(view, regions)).map(|region| region.label).collect();
    labels.values().iter().map(|label| hidden.binary_search(label).is_err()).collect()
}

/// A part of the mesh, as a flag for every vertex and for every tet.
struct MeshMask {
    vertices: Vec<bool>,
    tets: Vec<bool>,
}

impl MeshMask {
    /// All tets, and the vertices that they use.
    fn whole(topology: &Topology) -> Self {
        Self {
            vertices: (0..topology.vertex_count()).map(|vertex| topology.is_used(vertex)).collect(),
            tets: vec![true; topology.tets().len()],
        }
    }
}

/// What lies within `rings` of the selection. `None` without rings, or without a selection that the mesh has.
fn around_selection(stage: &Stage, view: &View, rings: Option<usize>) -> Option<MeshMask> {
    let Neighborhood { vertices, tets } = stage.source.neighborhood(view.selection?, rings?);
    if tets.is_empty() {
        return None;
    }
    let topology = stage.mesh.topology();
    Some(MeshMask {
        vertices: flags_of(&vertices, topology.vertex_count()),
        tets: flags_of(&tets, topology.tets().len()),
    })
}

/// `count` flags, of which those of the `members` are set.
fn flags_of(members: &[usize], count: usize) -> Vec<bool> {
    let mut flags = vec![false; count];
    for &member in members {
        flags[member] = true;
    }
    flags
}
