//! Geometry that is built on the CPU and drawn as it is: a section's diagram, and the glass and lines of an
//! explanation.
//!
//! Each `…Record` mirrors a struct in `shaders/sketch.wgsl`, and has normalized positions.

use std::f64::consts::{PI, TAU};

use bytemuck::{Pod, Zeroable};
use dualvol_core::internal::mesh::{EDGE_CORNERS, FACE_CORNERS};
use dualvol_core::mesh::Point;

use super::clipping::ClipBox;
use super::records::to_f32;
use crate::stage::{Lens, SourceMesh};

/// A dashed circle has this many dashes.
const CIRCLE_DASHES: usize = 48;
/// An ellipsoid has this many bands from pole to pole, and twice as many around.
const ELLIPSOID_BANDS: usize = 20;

/// The bit of [`FillRecord::flags`] that has it striped.
pub(super) const STRIPED: u32 = 1;
/// The bit that makes a fill a tet's, and not a cell's.
pub(super) const OF_TET: u32 = 2;

/// An opaque, unlit triangle of a section, which can be picked.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct FillRecord {
    pub(super) corners: [[f32; 4]; 3],
    pub(super) color: [u8; 4],
    /// The vertex whose cell it belongs to.
    pub(super) vertex: u32,
    pub(super) tet: u32,
    pub(super) flags: u32,
}

/// A corner of a translucent, lit triangle.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct GlassRecord {
    position: [f32; 3],
    color: [u8; 4],
    normal: [f32; 3],
    /// 1 if it is drawn only where its normal faces the eye, as on a solid.
    is_one_sided: u32,
}

/// A segment with round ends. One of no length is a dot.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct StrokeRecord {
    start: [f32; 3],
    width: f32,
    end: [f32; 3],
    max_width: f32,
    color: [u8; 4],
    padding: [u32; 3],
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineStyle {
    pub color: [u8; 3],
    pub opacity: f64,
    /// The width on screen, as a multiple of an ordinary line's.
    pub width: f64,
    /// It thins out rather than be wider than this, in the mesh's units.
    pub max_width: f64,
}

impl LineStyle {
    /// An opaque line that keeps its width at any zoom.
    pub(super) fn new(color: [u8; 3], width: f64) -> Self {
        Self { color, opacity: 1.0, width, max_width: f64::INFINITY }
    }

    /// The same line in another colour, and `factor` times as wide at any zoom.
    pub(super) fn recolored_and_scaled(self, color: [u8; 3], factor: f64) -> Self {
        Self { color, width: factor * self.width, max_width: factor * self.max_width, ..self }
    }

    pub(super) fn with_opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }
}

/// The triangles and lines of one pane. Glass is blended in its order here, and the strokes over it.
#[derive(Default)]
pub struct Sketch {
    pub fills: Vec<FillRecord>,
    pub glass: Vec<GlassRecord>,
    pub strokes: Vec<StrokeRecord>,
}

impl Sketch {
    /// Draws another sketch over this one.
    pub(super) fn append(&mut self, other: Self) {
        self.fills.extend(other.fills);
        self.glass.extend(other.glass);
        self.strokes.extend(other.strokes);
    }
}

/// Adds shapes to a sketch, given in the mesh's coordinates. What lies beyond the lens is left out.
pub(super) struct Sketcher<'a> {
    source: &'a SourceMesh,
    bounds: ClipBox<3>,
    pub sketch: Sketch,
}

impl<'a> Sketcher<'a> {
    pub(super) fn new(source: &'a SourceMesh, lens: Lens) -> Self {
        let bounds = ClipBox { center: lens.center, half_side: lens.reach() };
        Self { source, bounds, sketch: Sketch::default() }
    }

    fn position(&self, point: Point) -> [f32; 3] {
        to_f32(self.source.normalized(point))
    }

    /// Adds a flat pane of glass.
    pub(super) fn triangle(&mut self, corners: [Point; 3], color: [u8; 3], opacity: f64) {
        let [a, b, c] = corners;
        let Some(normal) = (b - a).cross(&(c - a)).try_normalize(0.0) else { return };
        let polygon = self.bounds.clip_polygon(corners.to_vec());
        for last in 2..polygon.len() {
            for corner in [polygon[0], polygon[last - 1], polygon[last]] {
                self.sketch.glass.push(GlassRecord {
                    position: self.position(corner),
                    color: with_alpha(color, opacity),
                    normal: to_f32(normal),
                    is_one_sided: 0,
                });
            }
        }
    }

    pub(super) fn tet_faces(&mut self, corners: &[Point; 4], color: [u8; 3], opacity: f64) {
        for face in FACE_CORNERS {
            self.triangle(face.map(|corner| corners[corner]), color, opacity);
        }
    }

    /// Adds the front of an ellipsoid with these orthogonal semi-axes, and returns enough points on it to frame it by.
    pub(super) fn ellipsoid(
        &mut self,
        center: Point,
        axes: [Point; 3],
        color: [u8; 3],
        opacity: f64,
    ) -> Vec<Point> {
        let mut points = Vec::new();
        let step = PI / ELLIPSOID_BANDS as f64;
        for band in 0..ELLIPSOID_BANDS {
            for sector in 0..2 * ELLIPSOID_BANDS {
                for [down, around] in [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]] {
                    let (ring, height) = (step * (band + down) as f64).sin_cos();
                    let (sine, cosine) = (step * (sector + around) as f64).sin_cos();
                    let on_sphere = [height, ring * cosine, ring * sine];
                    let offset: Point = (0..3).map(|axis| axes[axis] * on_sphere[axis]).sum();
                    let normal: Point =
                        (0..3).map(|axis| axes[axis] * (on_sphere[axis] / axes[axis].norm_squared())).sum();
                    self.sketch.glass.push(GlassRecord {
                        position: self.position(center + offset),
                        color: with_alpha(color, opacity),
                        normal: to_f32(normal.normalize()),
                        is_one_sided: 1,
                    });
                    if [down, around] == [0, 1] {
                        points.push(center + offset);
                    }
                }
            }
        }
        points
    }

    pub(super) fn line(&mut self, points: &[Point], style: LineStyle) {
        for &ends in points.array_windows() {
            let Some([start, end]) = self.bounds.clip_segment(ends) else { continue };
            self.sketch.strokes.push(StrokeRecord {
                start: self.position(start),
                width: style.width as f32,
                end: self.position(end),
                max_width: (style.max_width / self.source.half_diagonal()).min(1e6) as f32,
                color: with_alpha(style.color, style.opacity),
                padding: [0; 3],
            });
        }
    }

    pub(super) fn dot(&mut self, point: Point, style: LineStyle) {
        self.line(&[point, point], style);
    }

    pub(super) fn tet_edges(&mut self, corners: &[Point; 4], style: LineStyle) {
        for ends in EDGE_CORNERS {
            self.line(&ends.map(|corner| corners[corner]), style);
        }
    }

    pub(super) fn dashed_circle(&mut self, circle: &Circle, style: LineStyle) {
        for dash in 0..CIRCLE_DASHES {
            let ends = [0.0, 0.55].map(|part| circle.point_at((dash as f64 + part) / CIRCLE_DASHES as f64));
            self.line(&ends, style);
        }
    }
}

/// A circle in space.
pub(super) struct Circle {
    pub center: Point,
    /// Two radii at a right angle.
    radii: [Point; 2],
}

impl Circle {
    /// The circle about `center` that passes through `through`, across the unit vector `normal`.
    pub(super) fn new(center: Point, through: Point, normal: Point) -> Self {
        let first = through - center;
        Self { center, radii: [first, normal.cross(&first)] }
    }

    pub(super) fn radius(&self) -> f64 {
        self.radii[0].norm()
    }

    fn point_at(&self, turns: f64) -> Point {
        let (sine, cosine) = (TAU * turns).sin_cos();
        self.center + self.radii[0] * cosine + self.radii[1] * sine
    }

    /// Enough points around it to frame it by.
    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        (0..CIRCLE_DASHES).map(|step| self.point_at(step as f64 / CIRCLE_DASHES as f64))
    }
}

pub(super) fn with_alpha([red, green, blue]: [u8; 3], opacity: f64) -> [u8; 4] {
    [red, green, blue, (255.0 * opacity).round() as u8]
}
