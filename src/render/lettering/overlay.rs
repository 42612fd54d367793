//! Builds the graphics that follow the camera: annotations, the locator's dot, and the inset's frames and leader.

use dualvol_core::internal::mesh::one_line;
use dualvol_pictures::drawing::caption::TEXT_SIZE;
use dualvol_pictures::drawing::inset::Inset;
use dualvol_pictures::drawing::layout::Layout;
use dualvol_pictures::drawing::pixels::{PixelRect, pixel_at};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::annotation::{Annotation, Stroke};

use super::graphic::{Graphic, Position, Text};
use super::label_placement::{LabelPlacer, PanePoint, PaneRect};

/// The width of a line with its rim, as a multiple of the line's own.
const RIM_WIDTH: f64 = 2.2;
/// How much larger than ordinary text an annotation's label is, unless all text has one size.
const LABEL_ENLARGEMENT: f64 = 1.25;
/// The sizes that a label which keeps clear may have, as multiples of ordinary text. A slide's text is so large that
/// it takes only the last three.
const CLEAR_LABEL_SIZES: [f64; 5] = [1.15, 1.0, 0.88, 0.78, 0.68];
/// The width of the inset's lines, in [`Layout::line_unit`]s.
const INSET_LINE_WIDTH: f64 = 1.8;
/// The length of an arrow's head, as a multiple of its line's width.
const ARROW_HEAD: f64 = 4.2;
/// The size of a label's second line, as a fraction of its first.
const DETAIL_SIZE: f64 = 0.86;
/// A clear place is sought for no more labels than this in a pane, since each search takes time in every frame.
const MAX_CLEAR_LABELS: usize = 32;

/// The graphics over all panes, in pixels from the picture's top left.
pub fn overlay_graphics(scene: &Scene, layout: &Layout) -> Vec<Graphic> {
    let mut graphics = Vec::new();
    for (index, (rect, contents)) in layout.panes.iter().zip(&layout.overlays).enumerate() {
        let locator = layout.locator.as_ref().filter(|_| index == 0);
        let small_pictures =
            locator.map(|locator| locator.area).into_iter().chain(layout.inset.map(|inset| inset.area));
        let placer = LabelPlacer {
            pane_size: layout.pane_size().into(),
            subject: &contents.subject,
            taken: small_pictures.map(to_pane_rect).collect(),
            leaders: Vec::new(),
        };

        let mut overlay = OverlayBuilder { scene, layout, placer, graphics: Vec::new() };
        for annotation in &contents.annotations {
            overlay.add_annotation(annotation);
        }
        if let Some(inset) = layout.inset {
            overlay.add_inset(inset);
        }
        if let Some(place) = locator.and_then(|locator| locator.marked_pixel()) {
            let ink = scene.style.theme.text_color();
            overlay.add_dots(&[place.into()], 12.0 * layout.line_unit / scene.style.line_width, ink);
        }

        let origin = rect.origin.map(|pixels| pixels as f32);
        graphics.extend(overlay.graphics.into_iter().map(|graphic| graphic.translated(origin)));
    }
    graphics
}

/// Collects the graphics over one pane.
struct OverlayBuilder<'a> {
    scene: &'a Scene,
    layout: &'a Layout,
    placer: LabelPlacer<'a>,
    graphics: Vec<Graphic>,
}

impl OverlayBuilder<'_> {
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
            Stroke::Arrow => self.add_arrow(&points, width, color),
            Stroke::None => {}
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

    /// Adds a polyline with a head at its last point.
    fn add_arrow(&mut self, points: &[PanePoint], width: f64, color: [u8; 3]) {
        let mut segments = self.visible_segments(points);
        let Some([from, tip]) = segments.pop() else { return };
        let head = (tip - from).cap_magnitude(ARROW_HEAD * width);
        let barb = PanePoint::new(-head.y, head.x) * 0.42;
        segments.push([from, tip - head]);
        for segment in &segments {
            self.add_line(segment, 1.6 * width, self.background());
        }
        let corners = [tip, tip - head + barb, tip - head - barb];
        self.add_line(&[corners[0], corners[1], corners[2], corners[0]], 0.6 * width, self.background());
        for segment in &segments {
            self.add_line(segment, width, color);
        }
        self.graphics.push(Graphic::Polygon { corners: corners.map(to_position).into(), color });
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

    /// Adds a label that stays within the pane, with a leader line that stops `gap` short of `target`.
    fn add_label(&mut self, annotation: &Annotation, target: PanePoint, color: [u8; 3], gap: f64) {
        let PlacedLabel { lines, rect, em, is_clear } = self.place_label(annotation, target, color);
        let PaneRect { center, half_size } = rect;
        if annotation.stroke != Stroke::None {
            self.add_leader(target, if is_clear { rect.nearest_to(target) } else { center }, gap, em, color);
        }
        if !is_clear {
            // A plate in the background's colour keeps it legible on anything.
            let [top_left, bottom_right] = [center - half_size, center + half_size].map(to_position);
            self.graphics.push(Graphic::rectangle(top_left, bottom_right, self.background()));
        }

        // A single line's baseline lies half a capital's height below the middle.
        let first_baseline = 0.36 - 0.55 * (lines.len() - 1) as f64;
        for (index, text) in lines.into_iter().enumerate() {
            let position =
                to_position(center + PanePoint::new(0.0, (first_baseline + 1.1 * index as f64) * em));
            self.graphics.push(Graphic::Text(Text { position, ..text }));
        }
    }

    /// A label that keeps clear takes the largest of its sizes that has room. Any other goes where its offset says.
    fn place_label(&mut self, annotation: &Annotation, target: PanePoint, color: [u8; 3]) -> PlacedLabel {
        let sizes = match (self.layout.has_one_text_size, annotation.keeps_clear) {
            (true, _) => &[1.0][..],
            (false, false) => &[LABEL_ENLARGEMENT],
            (false, true) if self.layout.is_presenting => &CLEAR_LABEL_SIZES[2..],
            (false, true) => &CLEAR_LABEL_SIZES[..4],
        };
        let [right, up] = annotation.label_offset;
        let offset = PanePoint::new(right, -up);
        let mut em = 0.0;
        for size in sizes {
            em = size * TEXT_SIZE * self.layout.text_unit;
            let lines = self.label_lines(annotation, color, em);
            if annotation.keeps_clear
                && self.placer.taken.len() < MAX_CLEAR_LABELS
                && let Some(rect) = self.placer.place(target, half_size_of(&lines, em), offset, em)
            {
                return PlacedLabel { lines, rect, em, is_clear: true };
            }
        }

        let lines = self.label_lines(annotation, color, em);
        let half_size = half_size_of(&lines, em);
        let center = (target + offset * em).inf(&(self.size() - half_size)).sup(&half_size);
        PlacedLabel { lines, rect: PaneRect { center, half_size }, em, is_clear: false }
    }

    /// A label's one or two lines, not yet placed.
    fn label_lines(&self, annotation: &Annotation, color: [u8; 3], em: f64) -> Vec<Text> {
        let words = one_line(&annotation.label);
        let label =
            Text { words, is_bold: true, position: [0.0; 2], is_centered: true, size: em as f32, color };
        if annotation.detail.is_empty() {
            return vec![label];
        }
        let detail = Text {
            words: one_line(&annotation.detail),
            is_bold: false,
            size: (if self.layout.has_one_text_size { em } else { DETAIL_SIZE * em }) as f32,
            color: self.scene.style.theme.text_color(),
            ..label
        };
        vec![label, detail]
    }

    fn add_leader(&mut self, target: PanePoint, end: PanePoint, gap: f64, em: f64, color: [u8; 3]) {
        if let Some(direction) = (end - target).try_normalize(gap) {
            self.add_rimmed_line(&[target + direction * gap, end], 0.08 * em, color);
        }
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

/// A label's lines, and the box that they go in.
struct PlacedLabel {
    lines: Vec<Text>,
    rect: PaneRect,
    /// The size of its first line, in pixels.
    em: f64,
    /// Whether the box covers nothing.
    is_clear: bool,
}

fn half_size_of(lines: &[Text], em: f64) -> PanePoint {
    let widest = lines.iter().map(|text| f64::from(text.width())).fold(0.0, f64::max);
    PanePoint::new(widest / 2.0 + 0.3 * em, (0.15 + 0.55 * lines.len() as f64) * em)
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

fn to_pane_rect(rect: PixelRect) -> PaneRect {
    let half_size = PanePoint::from(rect.size.map(f64::from)) / 2.0;
    PaneRect { center: PanePoint::from(rect.origin.map(f64::from)) + half_size, half_size }
}

fn to_position(point: PanePoint) -> Position {
    point.cast::<f32>().into()
}
