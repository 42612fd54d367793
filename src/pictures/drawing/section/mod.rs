//! The section: the two-dimensional diagram that a plane cuts out of the cells.
//!
//! `cells.rs` does the geometry, and `coloring.rs` turns it into a [`Diagram`]. The window and PNGs draw a diagram as
//! a [`Sketch`], and a PDF or SVG holds it as paths.

mod cells;
mod coloring;
mod difference;
mod polylines;
#[cfg(test)]
mod tests;
mod winding;

use super::clipping::ClipBox;
use super::marks::Marks;
use super::records::to_f32;
use super::sketch::{FillRecord, LineStyle, OF_TET, STRIPED, Sketch, Sketcher, with_alpha};
use crate::stage::{CutPlane, Lens, SourceMesh};
use cells::{CellSection, Tile};

pub(super) use coloring::{SectionInputs, WALL_COLOR};
pub(super) use difference::plane_of_greatest_difference;
pub use polylines::PlanePoint;
pub(super) use winding::winding_number;

/// A section, ready to be drawn.
pub struct Diagram {
    pub plane: CutPlane,
    pub lens: Lens,
    /// In the order in which they are painted.
    pub areas: Vec<Area>,
    /// In the order in which they are painted, over all areas.
    pub lines: Vec<Line>,
    pub(super) marks: Marks,
}

/// The section of one cell, or of one tet where the values belong to the tets.
pub struct Area {
    pub color: [u8; 3],
    shape: AreaShape,
}

enum AreaShape {
    Cell {
        section: CellSection,
        /// About how wide the cell is.
        width: f64,
        /// Whether its inside-out parts are striped. Those of a negative cell are crimson like the rest.
        has_stripes: bool,
    },
    Tet(Tile),
}

/// A polyline of a diagram.
pub struct Line {
    pub points: Vec<PlanePoint>,
    pub style: LineStyle,
}

impl Area {
    /// The vertex whose cell it is.
    pub fn vertex(&self) -> Option<usize> {
        match &self.shape {
            AreaShape::Cell { section, .. } => Some(section.vertex),
            AreaShape::Tet(_) => None,
        }
    }

    fn tiles(&self) -> &[Tile] {
        match &self.shape {
            AreaShape::Cell { section, .. } => &section.tiles,
            AreaShape::Tet(tile) => std::slice::from_ref(tile),
        }
    }

    fn is_striped(&self, tile: &Tile) -> bool {
        tile.winding < 0 && matches!(self.shape, AreaShape::Cell { has_stripes: true, .. })
    }

    /// The convex parts of it that are striped.
    pub fn striped_parts(&self) -> impl Iterator<Item = [PlanePoint; 4]> {
        self.tiles().iter().filter(|tile| self.is_striped(tile)).map(|tile| tile.corners)
    }
}

impl Diagram {
    /// The closed polygons around an area. It covers whatever they wind around, in either sense.
    pub fn outline_of(&self, area: &Area) -> Vec<Vec<PlanePoint>> {
        match &area.shape {
            AreaShape::Cell { section, width, .. } => {
                section.loops(*width, bounds_of(&self.plane, self.lens))
            }
            AreaShape::Tet(tile) => vec![tile.corners.to_vec()],
        }
    }

    /// The diagram as triangles and strokes for the GPU.
    pub(super) fn to_sketch(&self, source: &SourceMesh) -> Sketch {
        let mut sketcher = Sketcher::new(source, self.lens);
        let mut points = Vec::new();
        for line in &self.lines {
            points.clear();
            points.extend(line.points.iter().map(|&point| self.plane.point_at(point)));
            sketcher.line(&points, line.style);
        }

        // All fills lie at one depth, where the last one drawn wins.
        let mut sketch = sketcher.sketch;
        for is_striped in [false, true] {
            for area in &self.areas {
                for tile in area.tiles().iter().filter(|tile| area.is_striped(tile) == is_striped) {
                    self.add_fills(&mut sketch.fills, source, area, tile);
                }
            }
        }
        sketch
    }

    fn add_fills(&self, fills: &mut Vec<FillRecord>, source: &SourceMesh, area: &Area, tile: &Tile) {
        let [a, b, c, d] = tile.corners.map(|corner| {
            let [x, y, z] = to_f32(source.normalized(self.plane.point_at(corner)));
            [x, y, z, 0.0]
        });
        let striped = if area.is_striped(tile) { STRIPED } else { 0 };
        let of_tet = if area.vertex().is_none() { OF_TET } else { 0 };
        let fill = FillRecord {
            corners: [a, b, c],
            color: with_alpha(area.color, 1.0),
            vertex: area.vertex().unwrap_or(0) as u32,
            tet: tile.tet as u32,
            flags: striped | of_tet,
        };
        fills.push(fill);
        if c != d {
            fills.push(FillRecord { corners: [a, c, d], ..fill });
        }
    }
}

/// The square in a plane that holds all that a lens shows of it.
fn bounds_of(plane: &CutPlane, lens: Lens) -> ClipBox<2> {
    ClipBox { center: plane.coordinates(lens.center).xy(), half_side: lens.reach() }
}
