//! Makes a diagram of the cut cells: each in its colour, with heavy walls, and the tets in light lines.

use dualvol_core::centers::Centers;
use dualvol_core::internal::mesh::FACE_CORNERS;
use dualvol_core::internal::palette::{ALARM, NO_VALUE, OTHER_WALLS, mixed};
use rayon::prelude::*;

use super::cells::{CellSection, CutDual, ROUNDING, Tile, cut_tet};
use super::polylines::{PlanePoint, Segment, join, straighten};
use super::{Area, AreaShape, Diagram, Line, bounds_of};
use crate::drawing::clipping::ClipBox;
use crate::drawing::depth_layers::is_outer_face;
use crate::drawing::marks::Marks;
use crate::drawing::sketch::LineStyle;
use crate::drawing::visibility::Visibility;
use crate::quantities::{ColorScale, Site};
use crate::scene::style::Theme;
use crate::stage::{CutPlane, Dual, Lens, Stage};

/// Walls are dark in either theme, since the cells are light in both.
pub(in crate::drawing) const WALL_COLOR: [u8; 3] = [38, 42, 54];
/// The colour of a close-up's own cell, on which both its walls and another method's stand out.
const FOCUS_COLOR: [u8; 3] = [252, 220, 128];
/// The width of a wall, as a multiple of an ordinary line's.
const WALL_WIDTH: f64 = 2.0;
/// A wall thins out rather than take more than this fraction of its cell's width.
const WALL_FRACTION: f64 = 0.055;
/// The same for the tets' lines, which all but vanish where the cells are small on screen.
const TET_LINE_WIDTH: f64 = 0.9;
const TET_LINE_FRACTION: f64 = 0.011;
/// In a close-up there is room for walls this many times as wide.
const CLOSE_UP_WIDENING: f64 = 1.7;
/// How far a pale cell's colour is mixed with the background.
const PALENESS: f64 = 0.74;
/// An inside-out part is in the key if it has this fraction of the square of its cell's width.
const NOTICEABLE_AREA: f64 = 1e-5;
/// The fewest cells that rayon hands to another thread.
const MIN_PARALLEL_CELLS: usize = 64;

/// Everything that one pane's diagram is made from.
pub(in crate::drawing) struct SectionInputs<'a> {
    pub stage: &'a Stage,
    pub dual: &'a Dual,
    /// The centres of a method whose walls are drawn too.
    pub other_centers: Option<&'a Centers>,
    pub plane: CutPlane,
    pub lens: Lens,
    pub is_close_up: bool,
    /// Whether an explanation lies over it, whose lines the walls must not be taken for.
    pub is_backdrop: bool,
    /// The vertex that a close-up is of.
    pub focus: Option<usize>,
    pub visible: &'a Visibility,
    pub site: Site,
    pub values: &'a [f64],
    /// `None` if the cells have their own colours.
    pub scale: Option<&'a ColorScale>,
    /// The edges whose walls are crimson, in ascending order.
    pub negative_edges: &'a [[usize; 2]],
    pub theme: Theme,
}

/// The part of a cell's outline that it shares with one neighbour, or with the outside.
struct Wall {
    vertex: usize,
    neighbor: Option<usize>,
    points: Vec<PlanePoint>,
}

impl SectionInputs<'_> {
    pub(in crate::drawing) fn diagram(&self) -> Diagram {
        let cut = CutDual::new(&self.stage.mesh, &self.dual.centers, &self.plane, &self.visible.region_tets);
        let cells = self.cells(&cut);

        // Another method's walls lie under the pane's own, and so show only where the two differ.
        let mut lines = self.tet_lines(&cut);
        let mut walls = self.walls(&cells);
        walls.sort_by_key(|wall| !self.is_pale(wall));
        let pale_count = walls.partition_point(|wall| self.is_pale(wall));
        let mut walls =
            walls.into_iter().map(|wall| Line { style: self.wall_style(&wall), points: wall.points });
        lines.extend(walls.by_ref().take(pale_count));
        lines.extend(self.other_walls());
        lines.extend(walls);

        let areas = match self.scale {
            Some(_) if self.site == Site::Tets => self.tet_areas(&cut),
            _ => self.cell_areas(cells),
        };
        let mut marks = self.marks(&areas);
        marks.negative_weight = lines.iter().any(|line| line.style.color == ALARM);
        Diagram { plane: self.plane, lens: self.lens, areas, lines, marks }
    }

    fn bounds(&self) -> ClipBox<2> {
        bounds_of(&self.plane, self.lens)
    }

    fn width_of(&self, vertex: usize) -> f64 {
        self.stage.source.cell_widths[vertex]
    }

    /// The visible cells that the plane cuts.
    fn cells(&self, cut: &CutDual) -> Vec<CellSection> {
        let vertices = cut.vertices().into_par_iter().with_min_len(MIN_PARALLEL_CELLS);
        vertices
            .filter(|&vertex| self.visible.vertices[vertex])
            .map(|vertex| cut.cell(vertex, self.width_of(vertex), self.bounds()))
            .filter(|cell| !cell.tiles.is_empty())
            .collect()
    }

    fn color_of_value(&self, index: usize) -> Option<[u8; 3]> {
        let scale = self.scale?;
        let value = self.values[index];
        Some(if value.is_finite() { scale.color(scale.position_of(value)) } else { NO_VALUE })
    }

    /// A cell's own colour, which is lighter if another method's walls have to be seen on it.
    fn plain_color(&self, vertex: usize) -> [u8; 3] {
        let lightening = if self.other_centers.is_some() && !self.is_close_up { 0.45 } else { 0.0 };
        mixed(self.stage.source.cell_colors[vertex], [255; 3], lightening)
    }

    fn paled_if(&self, is_pale: bool, color: [u8; 3]) -> [u8; 3] {
        // A colour that stands for a value must match the colorbar.
        if is_pale && self.scale.is_none() { mixed(color, self.theme.background(), PALENESS) } else { color }
    }

    /// Where cells overlap, those in full colour lie over the pale ones, and negative ones over the rest.
    fn cell_areas(&self, mut cells: Vec<CellSection>) -> Vec<Area> {
        let is_negative = |vertex: usize| self.dual.masses[vertex] < 0.0;
        cells.sort_by_key(|cell| (!self.visible.is_pale_cell(cell.vertex), is_negative(cell.vertex)));

        let area = |section: CellSection| {
            let vertex = section.vertex;
            let is_pale = self.visible.is_pale_cell(vertex);
            let is_in_focus = self.focus == Some(vertex);
            let plain_color = if is_in_focus { FOCUS_COLOR } else { self.plain_color(vertex) };
            let own_color = self.color_of_value(vertex).unwrap_or(plain_color);
            let color = self.paled_if(is_pale, if is_negative(vertex) { ALARM } else { own_color });
            let has_stripes = !is_pale && !is_negative(vertex);
            Area { color, shape: AreaShape::Cell { section, width: self.width_of(vertex), has_stripes } }
        };
        cells.into_iter().map(area).collect()
    }

    fn tet_areas(&self, cut: &CutDual) -> Vec<Area> {
        let mut areas = Vec::new();
        for cut in cut.tets.iter().filter(|cut| self.visible.tets[cut.tet]) {
            if let Some(corners) = cut_tet(cut.corners)
                && let Some(color) = self.color_of_value(cut.tet)
            {
                areas.push(Area { color, shape: AreaShape::Tet(Tile { corners, winding: 1, tet: cut.tet }) });
            }
        }
        areas
    }

    fn marks(&self, areas: &[Area]) -> Marks {
        let has_stripes = |area: &Area| {
            let Some(vertex) = area.vertex() else { return false };
            let striped: f64 = area.tiles().iter().filter(|tile| area.is_striped(tile)).map(Tile::area).sum();
            striped > NOTICEABLE_AREA * self.width_of(vertex).powi(2)
        };
        Marks {
            negative_cell: areas.iter().any(|area| area.color == ALARM),
            inside_out_piece: areas.iter().any(has_stripes),
            no_value: self.scale.is_some() && areas.iter().any(|area| area.color == NO_VALUE),
            ..Marks::default()
        }
    }

    /// Each wall of these cells, once.
    fn walls(&self, cells: &[CellSection]) -> Vec<Wall> {
        cells.par_iter().with_min_len(MIN_PARALLEL_CELLS).flat_map_iter(|cell| self.walls_of(cell)).collect()
    }

    /// The walls that a cell draws. It leaves to a visible neighbour of lower number those that they share.
    fn walls_of(&self, cell: &CellSection) -> Vec<Wall> {
        let vertex = cell.vertex;
        let tolerance = ROUNDING * self.width_of(vertex);
        let mut outline = cell.outline.clone();
        outline.retain(|segment| {
            segment.neighbor.is_none_or(|other| other > vertex || !self.visible.vertices[other])
        });
        outline.sort_by_key(|segment| segment.neighbor);

        let mut walls = Vec::new();
        for shared in outline.chunk_by(|first, second| first.neighbor == second.neighbor) {
            let segments = shared.iter().filter_map(|segment| self.bounds().clip_segment(segment.ends));
            for points in join(segments.collect()) {
                let points = straighten(points, tolerance);
                if points.iter().any(|point| (point - points[0]).norm() > tolerance) {
                    walls.push(Wall { vertex, neighbor: shared[0].neighbor, points });
                }
            }
        }
        walls
    }

    fn is_pale(&self, wall: &Wall) -> bool {
        if self.is_backdrop {
            return true;
        }
        self.visible.is_pale_cell(wall.vertex)
            && wall.neighbor.is_none_or(|other| self.visible.is_pale_cell(other))
    }

    /// The style of a wall that is neither pale nor negative.
    fn plain_wall_style(&self, wall: &Wall) -> LineStyle {
        let other = wall.neighbor.unwrap_or(wall.vertex);
        let max_width = WALL_FRACTION * f64::midpoint(self.width_of(wall.vertex), self.width_of(other));
        let width = if self.is_close_up { CLOSE_UP_WIDENING * WALL_WIDTH } else { WALL_WIDTH };
        LineStyle { max_width, ..LineStyle::new(WALL_COLOR, width) }
    }

    fn wall_style(&self, wall: &Wall) -> LineStyle {
        let other = wall.neighbor.unwrap_or(wall.vertex);
        let edge = [wall.vertex.min(other), wall.vertex.max(other)];
        let plain = self.plain_wall_style(wall);
        if self.negative_edges.binary_search(&edge).is_ok() {
            plain.recolored_and_scaled(ALARM, 2.0)
        } else if self.is_pale(wall) {
            let color = mixed(self.theme.text_color(), self.theme.background(), 0.55);
            LineStyle { color, width: 0.5 * plain.width, ..plain }
        } else {
            plain
        }
    }

    /// The other method's walls between cells, apart from the pale ones.
    fn other_walls(&self) -> Vec<Line> {
        let Some(centers) = self.other_centers else { return Vec::new() };
        let cut = CutDual::new(&self.stage.mesh, centers, &self.plane, &self.visible.region_tets);
        let mut walls = self.walls(&self.cells(&cut));
        walls.retain(|wall| wall.neighbor.is_some() && !self.is_pale(wall));

        let line = |wall: Wall| {
            let style = self.plain_wall_style(&wall).recolored_and_scaled(OTHER_WALLS, 0.8);
            Line { points: wall.points, style }
        };
        walls.into_iter().map(line).collect()
    }

    /// The lines in which the plane cuts the inner faces of the visible tets.
    fn tet_lines(&self, cut: &CutDual) -> Vec<Line> {
        let topology = self.stage.mesh.topology();
        let mut segments: Vec<(Segment, f64)> = Vec::new();
        for cut in cut.tets.iter().filter(|cut| self.visible.tets[cut.tet]) {
            let width =
                topology.tets()[cut.tet].iter().map(|&vertex| self.width_of(vertex)).sum::<f64>() / 4.0;
            for (opposite, corners) in FACE_CORNERS.iter().enumerate() {
                if let Some(ends) = CutPlane::cut_triangle(corners.map(|corner| cut.corners[corner]))
                    && !is_outer_face(topology, &self.visible.region_tets, cut.tet, opposite)
                {
                    segments.push((ends, width));
                }
            }
        }

        // A face has two tets, and an edge that lies in the plane has many faces, but each line is drawn once.
        let resolution = 1e-6 * self.stage.source.half_diagonal();
        let rounded = |ends: &Segment| {
            let [from, to] = ends.map(|end| [end.x, end.y].map(|value| (value / resolution + 0.31) as i64));
            [from.min(to), from.max(to)]
        };
        segments.retain(|(ends, _)| (ends[1] - ends[0]).norm() > resolution);
        segments.sort_by_cached_key(|(ends, _)| rounded(ends));
        segments.dedup_by_key(|(ends, _)| rounded(ends));

        let line = |(ends, cell_width): (Segment, f64)| {
            let style = LineStyle::new([255; 3], TET_LINE_WIDTH).with_opacity(0.85);
            Line {
                points: ends.to_vec(),
                style: LineStyle { max_width: TET_LINE_FRACTION * cell_width, ..style },
            }
        };
        segments.into_iter().map(line).collect()
    }
}
