//! Builds the graphics that follow the camera: a scene's annotations, and the inset's frames and leader line.

use dualvol_core::internal::mesh::one_line;
use dualvol_pictures::drawing::caption::TEXT_SIZE;
use dualvol_pictures::drawing::inset::Inset;
use dualvol_pictures::drawing::layout::Layout;
use dualvol_pictures::drawing::pixels::pixel_at;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::annotation::{Annotation, Stroke};
use nalgebra::Vector2;

use super::graphic::{Graphic, Position, Text};

/// A point in pixels, from a pane's top left.
type PanePoint = Vector2<f64>;

/// The width of a line with its rim, as a multiple of the line's own.
const RIM_WIDTH: f64 = 2.2;
/// How much larger than ordinary text an annotation's label is, unless all text has one size.
const LABEL_ENLARGEMENT: f64 = 1.25;
/// The width of the inset's lines, in [`Layout::line_unit`]s.
const INSET_LINE_WIDTH: f64 = 1.8;

/// The graphics over all panes, in pixels from the picture's top left.
pub fn overlay_graphics(scene: &Scene, layout: &Layout) -> Vec<Graphic> {
    let mut graphics = Vec::new();
    for (rect, method) in layout.panes.iter().zip(scene.panes()) {
        let mut overlay = PaneOverlay { scene, layout, graphics: Vec::new() };
        for annotation in &scene.annotations {
            if annotation.method.is_none_or(|only| only == method) {
                overlay.add_annotation(annotation);
            }
        }
        if let Some(inset) = layout.inset {
            overlay.add_inset(inset);
        }

        let origin = rect.origin.map(|pixels| pixels as f32);
        graphics.extend(overlay.graphics.into_iter().map(|graphic| graphic.translated(origin)));
    }
    graphics
}

/// Collects the graphics over one pane.
struct PaneOverlay<'a> {
    scene: &'a Scene,
    layout: &'a Layout,
    graphics: Vec<Graphic>,
}

impl PaneOverlay<'_> {
    fn add_annotation(&mut self, annotation: &Annotation) {
        let points = self.project(annotation);
        let color = annotation.color.unwrap_or(self.scene.style.theme.text_color());
        let width = annotation.width * self.layout.line_unit / self.scene.style.line_width;

        match annotation.stroke {
            Stroke::Solid => {
                for segment in self.visible_segments(&points) {
                    self.add_line(&segment, width, color);
                }
            }
            Stroke::Dashed => {
                for segment in self.visible_segments(&points) {
                    self.add_dashes(segment, width, color);
                }
            }
            Stroke::Dots => self.add_dots(&points, width, color),
        }

        if let Some(&last) = points.last()
            && self.contains(last)
            && !annotation.label.is_empty()
        {
            self.add_label(annotation, last, color, 0.7 * width);
        }
    }

    /// Where an annotation's points lie in the pane. Those behind the eye are left out.
    fn project(&self, annotation: &Annotation) -> Vec<PanePoint> {
        let projection = self.layout.projection(self.scene);
        let in_view = annotation.points.iter().filter_map(|&point| projection.project(point.into()));
        in_view.map(|projected| pixel_at(projected.position, self.layout.pane_size()).into()).collect()
    }

    /// The segments of a polyline, clipped to the pane.
    fn visible_segments(&self, points: &[PanePoint]) -> Vec<[PanePoint; 2]> {
        points.windows(2).filter_map(|ends| self.clip(ends[0], ends[1])).collect()
    }

    /// The part of a segment that lies in the pane.
    fn clip(&self, from: PanePoint, to: PanePoint) -> Option<[PanePoint; 2]> {
        // These are the fractions of the way at which it enters and leaves the pane.
        let mut enter = 0.0_f64;
        let mut leave = 1.0_f64;
        for axis in 0..2 {
            let crossing = |edge: f64| (edge - from[axis]) / (to[axis] - from[axis]);
            let first = crossing(0.0);
            let second = crossing(self.size()[axis]);
            enter = enter.max(first.min(second));
            leave = leave.min(first.max(second));
        }
        (enter < leave).then(|| [from.lerp(&to, enter), from.lerp(&to, leave)])
    }

    fn add_line(&mut self, points: &[PanePoint], width: f64, color: [u8; 3]) {
        let points = points.iter().copied().map(to_position).collect();
        self.graphics.push(Graphic::Line { points, width: width as f32, color });
    }

    /// Adds a line with a rim in the background's colour, so that it shows on anything.
    fn add_rimmed_line(&mut self, points: &[PanePoint], width: f64, color: [u8; 3]) {
        self.add_line(points, RIM_WIDTH * width, self.background());
        self.add_line(points, width, color);
    }

    fn add_dashes(&mut self, [from, to]: [PanePoint; 2], width: f64, color: [u8; 3]) {
        // Dashes and gaps alternate, so an odd number of parts begins and ends with a dash.
        let period = (5.0 * width).max(2.0);
        let parts = ((to - from).norm() / period) as usize * 2 + 1;
        let start_of = |part: usize| from.lerp(&to, part as f64 / parts as f64);
        for part in (0..parts).step_by(2) {
            self.add_line(&[start_of(part), start_of(part + 1)], width, color);
        }
    }

    /// Adds a dot with a rim at each point that lies in the pane.
    fn add_dots(&mut self, points: &[PanePoint], width: f64, color: [u8; 3]) {
        for &point in points {
            if self.contains(point) {
                self.add_disc(point, 0.62 * width, self.background());
                self.add_disc(point, 0.5 * width, color);
            }
        }
    }

    fn add_disc(&mut self, center: PanePoint, radius: f64, color: [u8; 3]) {
        self.graphics.push(Graphic::Disc { center: to_position(center), radius: radius as f32, color });
    }

    /// Adds a label on a plate that stays within the pane, with a leader line that stops `gap` short of `target`.
    fn add_label(&mut self, annotation: &Annotation, target: PanePoint, color: [u8; 3], gap: f64) {
        let enlargement = if self.layout.has_one_text_size { 1.0 } else { LABEL_ENLARGEMENT };
        let em = TEXT_SIZE * self.layout.text_unit * enlargement;
        let words = one_line(&annotation.label);
        let mut text =
            Text { words, is_bold: true, position: [0.0; 2], is_centered: true, size: em as f32, color };

        let half_plate = PanePoint::new(f64::from(text.width()) / 2.0 + 0.3 * em, 0.7 * em);
        let [right, up] = annotation.label_offset;
        let wanted_center = target + PanePoint::new(right, -up) * em;
        let center = wanted_center.inf(&(self.size() - half_plate)).sup(&half_plate);

        if let Some(direction) = (center - target).try_normalize(gap) {
            self.add_rimmed_line(&[target + direction * gap, center], 0.08 * em, color);
        }
        let top_left = to_position(center - half_plate);
        let bottom_right = to_position(center + half_plate);
        self.graphics.push(Graphic::rectangle(top_left, bottom_right, self.background()));

        // The baseline lies half a capital's height below the middle.
        text.position = to_position(center + PanePoint::new(0.0, 0.36 * em));
        self.graphics.push(Graphic::Text(text));
    }

    /// Adds a frame around the inset and another around what it magnifies, and a line between them.
    fn add_inset(&mut self, inset: Inset) {
        let color = self.scene.style.theme.text_color();
        let width = INSET_LINE_WIDTH * self.layout.line_unit;
        let small = Square {
            center: pixel_at(inset.center, self.layout.pane_size()).into(),
            half_side: inset.half_side * self.size().min() / 2.0,
        };
        let half_side = f64::from(inset.area.size[0]) / 2.0;
        let large = Square {
            center: PanePoint::from(inset.area.origin.map(f64::from)).add_scalar(half_side),
            half_side,
        };

        let between = large.center - small.center;
        let leaves_small = small.center + between * (small.half_side / between.amax());
        let enters_large = large.center - between * (large.half_side / between.amax());
        self.add_rimmed_line(&[leaves_small, enters_large], width, color);

        for square in [small, large] {
            let outline = square.outline().map(|point| point.inf(&self.size()).sup(&PanePoint::zeros()));
            self.add_rimmed_line(&outline, width, color);
        }
    }

    fn size(&self) -> PanePoint {
        self.layout.pane_size().into()
    }

    fn contains(&self, point: PanePoint) -> bool {
        point.min() >= 0.0 && (self.size() - point).min() >= 0.0
    }

    fn background(&self) -> [u8; 3] {
        self.scene.style.theme.background()
    }
}

/// An upright square in a pane.
struct Square {
    center: PanePoint,
    half_side: f64,
}

impl Square {
    /// A closed polyline around it. It starts in the middle of the top, so that every corner is a join.
    fn outline(&self) -> [PanePoint; 6] {
        let offsets = [[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [0.0, -1.0]];
        offsets.map(|offset| self.center + PanePoint::from(offset) * self.half_side)
    }
}

fn to_position(point: PanePoint) -> Position {
    point.cast::<f32>().into()
}
