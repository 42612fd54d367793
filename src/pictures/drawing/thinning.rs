//! Chooses which ellipsoids are drawn when there are too many to read: an evenly spaced few on the visible surface.
//!
//! Each tet that the surface passes through is a candidate, in a fixed order with the indefinite ones first. Level 0
//! takes every candidate that lies far enough from those taken before it. Each further level shrinks that spacing by
//! √2, and adds to those of the levels before. A picture draws as many levels as its zoom has room for, so zooming in
//! only adds ellipsoids, and orbiting changes none. The spacing is measured on the mesh at rest, so a drag changes
//! none either.

use std::collections::HashMap;
use std::f64::consts::SQRT_2;

use dualvol_core::internal::noise::signed_noise;
use dualvol_core::mesh::Point;
use nalgebra::Vector4;

use super::records::SurfaceRecord;
use super::surface::corner_position;
use crate::stage::SourceMesh;

/// As many ellipsoids as this can all be read, and are not thinned.
pub(super) const MAX_UNTHINNED: usize = 200;
/// The least spacing of the ellipsoids on screen, in thousandths of the picture's size.
const SPACING_ON_SCREEN: f64 = 31.0;
/// An ellipsoid's longest semi-axis, as a fraction of that spacing.
const RADIUS_PER_SPACING: f64 = 0.6;
/// The last level takes all that are left, once those are no more than this fraction of the candidates.
const LAST_LEVEL_FRACTION: f64 = 0.05;
const MAX_LEVELS: usize = 40;

/// How many ellipsoids a pane shows at each zoom.
#[derive(Clone, Debug, PartialEq)]
pub struct Thinning {
    /// The spacing of level 0, in the mesh's units.
    widest_spacing: f64,
    /// How many ellipsoids each level adds.
    level_sizes: Vec<usize>,
    /// How many tets are visible, and would have an ellipsoid without thinning.
    pub tet_count: usize,
}

/// What a thinned pane shows at one zoom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Glyphs {
    /// How many levels are drawn.
    pub levels: usize,
    /// How many ellipsoids those hold.
    pub count: usize,
    /// Each one's longest semi-axis, in the mesh's units.
    pub radius: f64,
}

impl Thinning {
    pub(super) fn new(source: &SourceMesh, levels: &[Vec<SurfaceRecord>], tet_count: usize) -> Self {
        Self {
            widest_spacing: source.half_diagonal(),
            level_sizes: levels.iter().map(Vec::len).collect(),
            tet_count,
        }
    }

    /// `units_per_length` says how many thousandths of the picture's size a length of 1 covers, and `size` is the
    /// user's factor on the ellipsoids.
    pub fn at_zoom(&self, units_per_length: f64, size: f64) -> Glyphs {
        let spacing = size * SPACING_ON_SCREEN / units_per_length;
        let finest_level = (self.widest_spacing / spacing).log(SQRT_2).floor() as usize;
        let levels = finest_level.saturating_add(1).min(self.level_sizes.len());
        Glyphs {
            levels,
            count: self.level_sizes[..levels].iter().sum(),
            radius: RADIUS_PER_SPACING * spacing,
        }
    }
}

/// A point on the surface at which a tet's ellipsoid would stand.
struct Candidate {
    anchor: SurfaceRecord,
    position: Point,
    /// The area of the triangle that it lies in the middle of.
    area: f64,
}

/// For each level, the points of `surface` at which its ellipsoids stand.
pub(super) fn choose_levels(
    source: &SourceMesh,
    surface: &[SurfaceRecord],
    is_indefinite: impl Fn(usize) -> bool,
) -> Vec<Vec<SurfaceRecord>> {
    let mut waiting = candidates(source, surface);
    waiting.sort_by_cached_key(|candidate| {
        let tet = candidate.anchor.tet;
        (!is_indefinite(tet as usize), signed_noise(1, tet.into()).to_bits())
    });

    let last_level_size = (LAST_LEVEL_FRACTION * waiting.len() as f64) as usize;
    let mut levels = Vec::new();
    let mut taken = Vec::new();
    let mut spacing = source.half_diagonal();
    while waiting.len() > last_level_size && levels.len() < MAX_LEVELS {
        let mut grid = SpacingGrid::new(source.center(), spacing, &taken);
        let mut level = Vec::new();
        waiting.retain(|candidate| {
            let is_crowded = grid.has_point_near(candidate.position);
            if !is_crowded {
                grid.insert(candidate.position);
                taken.push(candidate.position);
                level.push(candidate.anchor);
            }
            is_crowded
        });
        levels.push(level);
        spacing /= SQRT_2;
    }
    levels.push(waiting.iter().map(|candidate| candidate.anchor).collect());
    levels
}

/// One candidate for each tet of the surface, in the middle of its largest triangle. A tet's triangles are adjacent.
fn candidates(source: &SourceMesh, surface: &[SurfaceRecord]) -> Vec<Candidate> {
    let in_middle = |triangle: &[SurfaceRecord]| {
        let [a, b, c] = [0, 1, 2].map(|corner| corner_position(&source.mesh, &triangle[corner]));
        let weights: Vector4<f32> = triangle.iter().map(|corner| Vector4::from(corner.weights) / 3.0).sum();
        let anchor = SurfaceRecord { weights: weights.into(), ..triangle[0] };
        Candidate { anchor, position: (a + b + c) / 3.0, area: (b - a).cross(&(c - a)).norm() / 2.0 }
    };
    let largest =
        |corners: &[SurfaceRecord]| corners.chunks(3).map(in_middle).max_by(|a, b| a.area.total_cmp(&b.area));
    surface.chunk_by(|first, second| first.tet == second.tet).filter_map(largest).collect()
}

/// Points in cubic buckets that are twice the spacing wide, so that those near any point lie in eight buckets.
struct SpacingGrid {
    origin: Point,
    spacing: f64,
    buckets: HashMap<[i32; 3], Vec<Point>>,
}

impl SpacingGrid {
    fn new(origin: Point, spacing: f64, points: &[Point]) -> Self {
        let mut grid = Self { origin, spacing, buckets: HashMap::new() };
        for &point in points {
            grid.insert(point);
        }
        grid
    }

    /// A point's position, in widths of a bucket.
    fn scaled(&self, point: Point) -> Point {
        (point - self.origin) / (2.0 * self.spacing)
    }

    fn insert(&mut self, point: Point) {
        let bucket = self.scaled(point).map(|coordinate| coordinate.floor() as i32);
        self.buckets.entry(bucket.into()).or_default().push(point);
    }

    fn has_point_near(&self, point: Point) -> bool {
        // Along each axis these are the point's own bucket, and the one beside it that it is nearer to.
        let scaled = self.scaled(point);
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let own = scaled[axis].floor();
            [own as i32, own as i32 + if scaled[axis] - own < 0.5 { -1 } else { 1 }]
        });
        (0..8).any(|corner: usize| {
            let bucket = [xs[corner & 1], ys[corner >> 1 & 1], zs[corner >> 2]];
            let is_near = |other: &Point| (other - point).norm_squared() < self.spacing * self.spacing;
            self.buckets.get(&bucket).is_some_and(|points| points.iter().any(is_near))
        })
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::progress::Progress;

    use super::*;
    use crate::drawing::surface::surface_triangles;
    use crate::scene::MeshReference;

    #[test]
    fn every_level_is_evenly_spaced_and_starts_with_the_indefinite() {
        let source = SourceMesh::load(&MeshReference::builtin("knot"), &Progress::default()).unwrap();
        let surface = surface_triangles(&source.mesh, &vec![true; source.mesh.tets().len()], &[]);
        let all = candidates(&source, &surface);
        let rare = all[all.len() / 3].anchor.tet as usize;
        let levels = choose_levels(&source, &surface, |tet| tet == rare);
        assert_eq!(levels[0][0].tet as usize, rare);
        assert_eq!(levels.concat().len(), all.len());

        let mut shown: Vec<Point> = Vec::new();
        for (index, level) in levels[..levels.len() - 1].iter().enumerate() {
            let spacing = source.half_diagonal() / SQRT_2.powi(index as i32);
            for anchor in level {
                let position = corner_position(&source.mesh, anchor);
                assert!(shown.iter().all(|other| (other - position).norm() > 0.999 * spacing));
                shown.push(position);
            }
            let is_covered =
                |position: Point| shown.iter().any(|other| (other - position).norm() < 1.001 * spacing);
            assert!(all.iter().all(|candidate| is_covered(candidate.position)));
        }

        let thinning = Thinning::new(&source, &levels, all.len());
        let counts =
            [0.0, 300.0, 900.0, 1e9].map(|zoom| thinning.at_zoom(zoom / source.half_diagonal(), 1.0).count);
        assert!(counts.is_sorted() && counts[1] < counts[2] && counts[3] == all.len(), "{counts:?}");
    }
}
