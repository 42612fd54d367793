//! Writes a section that is seen square on as SVG paths: one for each cell, and one for each line.

use std::fmt::Write;

use dualvol_core::internal::palette::{ALARM, PALE_STRIPE, SELECTION, hex};
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::drawing::layout::Layout;
use dualvol_pictures::drawing::pixels::{PixelRect, pixel_at};
use dualvol_pictures::drawing::section::{Diagram, Line, PlanePoint};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::Projection;
use dualvol_pictures::scene::view::Layer;

use super::uniform::{LINE_WIDTH, STRIPE_PERIOD, thinned_line_factor};

/// The width of the selected cell's border, as a multiple of an ordinary line's.
const SELECTION_WIDTH: f64 = 4.0;

/// The elements for all panes, in the picture's pixels. `None` unless the picture is a section seen square on.
pub(super) fn section_elements(scene: &Scene, drawing: &Drawing, layout: &Layout) -> Option<String> {
    if !scene.is_square_on() || scene.view.has_layer(Layer::Ghost) || scene.view.explained().is_some() {
        return None;
    }
    let mut svg = stripe_pattern(STRIPE_PERIOD * layout.line_unit / scene.style.line_width);
    for (index, (pane, &rect)) in drawing.panes.iter().zip(&layout.panes).enumerate() {
        let writer = PaneWriter {
            scene,
            layout,
            diagram: pane.diagram.as_ref()?,
            projection: layout.projection(scene),
            rect,
        };
        let fades = drawing.is_isolated || pane.has_folds;
        let marked_vertex =
            scene.view.selected_vertex().filter(|_| scene.image.mark_selection && !drawing.is_isolated);
        svg += &writer.group(index, fades, marked_vertex);
    }
    Some(svg)
}

/// Diagonal stripes that repeat after `period` pixels along a row.
fn stripe_pattern(period: f64) -> String {
    let side = period / std::f64::consts::SQRT_2;
    let tile = format!(r#"width="{side:.3}" height="{side:.3}""#);
    let pale = format!(r#"<rect {tile} fill="{}"/>"#, hex(PALE_STRIPE));
    let stripe = format!(r#"<rect width="{:.3}" height="{side:.3}" fill="{}"/>"#, side / 2.0, hex(ALARM));
    let placement = r#"patternUnits="userSpaceOnUse" patternTransform="rotate(45)""#;
    format!("<pattern id=\"stripes\" {tile} {placement}>{pale}{stripe}</pattern>\n")
}

/// Writes one pane's diagram.
struct PaneWriter<'a> {
    scene: &'a Scene,
    layout: &'a Layout,
    diagram: &'a Diagram,
    projection: Projection,
    rect: PixelRect,
}

impl PaneWriter<'_> {
    /// A group that is clipped to the pane. If it `fades`, it does so at the rim of its lens.
    fn group(&self, index: usize, fades: bool, marked_vertex: Option<usize>) -> String {
        let PixelRect { origin: [x, y], size: [width, height] } = self.rect;
        let pane = format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#);
        let mut svg = format!("<clipPath id=\"pane{index}\"><rect {pane}/></clipPath>\n");
        let mut effects = format!(r#"clip-path="url(#pane{index})""#);
        if fades {
            svg += &self.lens_mask(index, &pane);
            effects += &format!(r#" mask="url(#lens{index})""#);
        }

        svg += &format!("<g {effects}>\n");
        svg += &self.areas();
        for line in &self.diagram.lines {
            svg += &self.line(line);
        }
        if let Some(area) =
            self.diagram.areas.iter().find(|area| marked_vertex.is_some() && area.vertex() == marked_vertex)
        {
            let outline = self.closed_path(self.diagram.outline_of(area));
            let width = SELECTION_WIDTH * LINE_WIDTH * self.layout.line_unit;
            svg += &format!(
                "<path d=\"{outline}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{width:.2}\"/>\n",
                hex(SELECTION)
            );
        }
        svg + "</g>\n"
    }

    fn lens_mask(&self, index: usize, pane: &str) -> String {
        let center = self.diagram.plane.coordinates(self.diagram.lens.center);
        let in_plane = |radius: f64| (radius * radius - center.z * center.z).max(0.0).sqrt();
        let [inner, outer] = self.diagram.lens.fade.map(|radius| in_plane(radius) * self.pixels_per_length());
        let [x, y] = self.pixel_of(center.xy());
        let solid_part = inner / outer.max(1e-9);
        let stops = format!(
            r##"<stop offset="{solid_part:.3}" stop-color="#fff"/><stop offset="1" stop-color="#000"/>"##
        );
        let circle = format!(r#"gradientUnits="userSpaceOnUse" cx="{x:.2}" cy="{y:.2}" r="{outer:.2}""#);
        format!(
            "<radialGradient id=\"fade{index}\" {circle}>{stops}</radialGradient>\n\
             <mask id=\"lens{index}\" maskUnits=\"userSpaceOnUse\" {pane}><rect {pane} fill=\"url(#fade{index})\"/></mask>\n"
        )
    }

    fn areas(&self) -> String {
        let mut svg = String::new();
        for area in &self.diagram.areas {
            let id = area.vertex().map_or(String::new(), |vertex| format!(r#" data-vertex="{vertex}""#));
            let outline = self.closed_path(self.diagram.outline_of(area));
            svg += &format!("<path{id} d=\"{outline}\" fill=\"{}\"/>\n", hex(area.color));
        }
        let striped =
            self.closed_path(self.diagram.areas.iter().flat_map(|area| area.striped_parts()).map(Vec::from));
        if !striped.is_empty() {
            svg += &format!("<path d=\"{striped}\" fill=\"url(#stripes)\"/>\n");
        }
        svg
    }

    fn line(&self, Line { points, style }: &Line) -> String {
        // `shaders/sketch.wgsl` finds the same width.
        let widest = style.max_width * self.pixels_per_length() * thinned_line_factor(self.scene);
        let width = (style.width * LINE_WIDTH * self.layout.line_unit).min(widest);
        let opacity = if style.opacity < 1.0 {
            format!(r#" stroke-opacity="{}""#, style.opacity)
        } else {
            String::new()
        };
        let stroke = format!(r#"stroke="{}" stroke-width="{width:.3}"{opacity}"#, hex(style.color));
        format!("<path d=\"{}\" fill=\"none\" {stroke}/>\n", self.open_path(points))
    }

    fn open_path(&self, points: &[PlanePoint]) -> String {
        let mut path = String::new();
        for (index, &point) in points.iter().enumerate() {
            let [x, y] = self.pixel_of(point);
            let command = if index == 0 { 'M' } else { 'L' };
            write!(path, "{command}{x:.2} {y:.2}").expect("a string grows to fit");
        }
        path
    }

    fn closed_path(&self, polygons: impl IntoIterator<Item = Vec<PlanePoint>>) -> String {
        let with_area = polygons.into_iter().filter(|corners| corners.len() >= 3);
        with_area.map(|corners| self.open_path(&corners) + "Z").collect()
    }

    /// A plane behind the eye collapses into the pane's middle, and so shows nothing.
    fn pixel_of(&self, point: PlanePoint) -> [f64; 2] {
        let projected = self.projection.project(self.diagram.plane.point_at(point));
        let [x, y] =
            pixel_at(projected.map_or([0.0; 2], |projected| projected.position), self.layout.pane_size());
        let [left, top] = self.rect.origin.map(f64::from);
        [left + x, top + y]
    }

    fn pixels_per_length(&self) -> f64 {
        let step = self.projection.unit;
        let [from_x, from_y] = self.pixel_of(PlanePoint::zeros());
        let [to_x, to_y] = self.pixel_of(PlanePoint::new(step, 0.0));
        (to_x - from_x).hypot(to_y - from_y) / step
    }
}
