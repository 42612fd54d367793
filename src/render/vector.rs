//! Writes figures and plots as SVG, and turns any of our SVGs into a PDF.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use dualvol_core::internal::formats::{extension_of, write_atomically};
use dualvol_core::internal::palette::hex;
use dualvol_pictures::plots::{self, Plot};
use dualvol_pictures::scene::carriers::{Png, svg_metadata};
use dualvol_pictures::scene::style::POINTS_PER_CENTIMETRE;
use dualvol_pictures::scene::{Scene, SceneError};
use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::{Document, SerializeSettings};
use krilla_svg::{SurfaceExt, SvgSettings};
use quick_xml::escape::escape;
use usvg::fontdb::Database;

use super::embedded::{BOLD_FONT, REGULAR_FONT};
use super::lettering::fonts::{SYSTEM_FONTS, is_in_embedded_font};
use super::lettering::{Graphic, Position, Text};
use super::page::Page;

/// The width of a plot's PDF in points. Its text of size 14 then has 9 points, like a figure's.
const PLOT_WIDTH: f64 = plots::SVG_SIZE[0] * 9.0 / 14.0;

/// Writes a plot as a table, a PDF or an SVG, as the path's extension says.
pub fn save_plot(plot: &Plot, path: &Path) -> Result<(), SceneError> {
    let write = |out: &mut dyn Write| match extension_of(path).as_str() {
        "csv" => plots::write_csv(plot, out),
        "pdf" => {
            let mut svg = Vec::new();
            plots::write_svg(plot, "", &mut svg)?;
            out.write_all(&svg_to_pdf(&String::from_utf8_lossy(&svg), PLOT_WIDTH)?)
        }
        _ => plots::write_svg(plot, &font_style(), out),
    };
    write_atomically(path, write).map_err(SceneError::new)
}

impl Page {
    /// An SVG that carries `scene_text`. The picture is paths or an image with alpha, and all else is text and shapes.
    pub(super) fn to_svg(&self, scene: &Scene, scene_text: &str) -> io::Result<String> {
        let [width, height] = self.picture.size;
        let pixel_size = format!(r#"width="{width}" height="{height}""#);
        let outer_size = match scene.image.width {
            Some(printed_width) => {
                let printed_height = printed_width * f64::from(height) / f64::from(width);
                format!(r#"width="{printed_width}cm" height="{printed_height:.4}cm""#)
            }
            None => pixel_size.clone(),
        };
        let background = if scene.image.transparent {
            String::new()
        } else {
            format!(r#"<rect {pixel_size} fill="{}"/>"#, hex(scene.style.theme.background()))
        };

        let mut lines = vec![
            format!(r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {outer_size} viewBox="0 0 {width} {height}""#),
            r#"  font-family="Inter, Helvetica, Arial, sans-serif" style="font-kerning: none" xml:space="preserve""#.to_owned(),
            r#"  stroke-linecap="round" stroke-linejoin="round">"#.to_owned(),
            svg_metadata(scene_text),
            font_style(),
            background,
        ];
        lines.extend(self.paths.clone());
        if self.paths.is_none() || self.picture.pixels.iter().any(|&[_, _, _, alpha]| alpha > 0) {
            let image = BASE64.encode(self.picture_as_png()?);
            lines.push(format!(r#"<image {pixel_size} xlink:href="data:image/png;base64,{image}"/>"#));
        }
        for (index, graphic) in self.lettering.iter().enumerate() {
            lines.push(svg_element(graphic, index));
        }
        lines.push("</svg>\n".to_owned());
        Ok(lines.join("\n"))
    }

    /// The page's width in points. With no width stated, it is the one at which the text has its stated size.
    pub(super) fn printed_width(&self, scene: &Scene) -> f64 {
        match scene.image.width {
            Some(centimeters) => centimeters * POINTS_PER_CENTIMETRE,
            None => f64::from(self.picture.size[0]) * scene.image.font_size / self.text_size,
        }
    }

    /// The picture without its lettering.
    fn picture_as_png(&self) -> io::Result<Vec<u8>> {
        let picture = &self.picture;
        let png = Png {
            size: picture.size,
            pixels: &picture.pixels,
            has_alpha: true,
            printed_width: None,
            scene_text: None,
        };
        let mut bytes = Vec::new();
        png.write(&mut bytes)?;
        Ok(bytes)
    }
}

/// The `<style>` element that embeds our fonts in an SVG.
fn font_style() -> String {
    format!("<style>\n{}{}</style>", font_face(400, REGULAR_FONT), font_face(600, BOLD_FONT))
}

fn font_face(weight: u32, font: &[u8]) -> String {
    let source = format!("url(data:font/otf;base64,{})", BASE64.encode(font));
    format!("@font-face {{ font-family: Inter; font-weight: {weight}; src: {source} }}\n")
}

/// The SVG of a graphic. `index` makes any id in it unique.
fn svg_element(graphic: &Graphic, index: usize) -> String {
    match graphic {
        Graphic::Text(text) => svg_text(text),
        Graphic::Polygon { corners, color } => {
            format!(r#"<polygon points="{}" fill="{}"/>"#, svg_points(corners), hex(*color))
        }
        Graphic::Disc { center: [x, y], radius, color } => {
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" fill="{}"/>"#, hex(*color))
        }
        Graphic::Line { points, width, color } => format!(
            r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{width:.2}"/>"#,
            svg_points(points),
            hex(*color)
        ),
        Graphic::Ramp { top_left, bottom_right, colors } => {
            let stops = svg_gradient_stops(colors);
            let corners = svg_points(&Graphic::rectangle_corners(*top_left, *bottom_right));
            format!(
                r#"<linearGradient id="ramp{index}">{stops}</linearGradient><polygon points="{corners}" fill="url(#ramp{index})"/>"#
            )
        }
    }
}

fn svg_text(text: &Text) -> String {
    let [x, y] = text.position;
    let size = text.size;
    let color = hex(text.color);
    let weight = if text.is_bold { r#" font-weight="600""# } else { "" };
    let anchor = if text.is_centered { r#" text-anchor="middle""# } else { "" };
    let words = escape(&text.words);
    format!(
        r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.3}" fill="{color}"{weight}{anchor}>{words}</text>"#
    )
}

fn svg_points(points: &[Position]) -> String {
    points.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

fn svg_gradient_stops(colors: &[[u8; 3]]) -> String {
    let mut stops = String::new();
    for (stop, &color) in colors.iter().enumerate() {
        let offset = stop as f32 / (colors.len() - 1) as f32;
        stops.push_str(&format!(r#"<stop offset="{offset}" stop-color="{}"/>"#, hex(color)));
    }
    stops
}

/// A PDF of one page that is `width` points wide, with the fonts embedded.
pub(super) fn svg_to_pdf(svg: &str, width: f64) -> io::Result<Vec<u8>> {
    let options = usvg::Options { fontdb: Arc::new(fonts_for(svg)), ..usvg::Options::default() };
    let tree = usvg::Tree::from_str(svg, &options).map_err(io::Error::other)?;

    // The SVG's sides are rounded, so their ratio gives the height to no more than two decimals.
    let height = (100.0 * width as f32 * tree.size().height() / tree.size().width()).round() / 100.0;
    let size = Size::from_wh(width as f32, height).ok_or(io::Error::other("the page has no area"))?;

    let mut document = empty_pdf()?;
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    document.finish().map_err(|cause| io::Error::other(format!("the PDF cannot be made: {cause:?}")))
}

/// Our own fonts, and the system's too if the SVG has a letter that ours lack.
fn fonts_for(svg: &str) -> Database {
    let mut fonts = Database::new();
    fonts.load_font_data(REGULAR_FONT.to_vec());
    fonts.load_font_data(BOLD_FONT.to_vec());
    if !svg.chars().all(|letter| letter.is_ascii() || is_in_embedded_font(letter)) {
        for face in SYSTEM_FONTS.faces() {
            fonts.push_face_info(face.clone());
        }
    }
    fonts
}

fn empty_pdf() -> io::Result<Document> {
    // pdfTeX warns when it includes a PDF of any version after 1.5.
    let configuration = ConfigurationBuilder::new()
        .with_version(PdfVersion::Pdf15)
        .finish()
        .map_err(|cause| io::Error::other(format!("{cause:?}")))?;
    let mut document = Document::new_with(SerializeSettings { configuration, ..Default::default() });
    document.set_metadata(Metadata::new().creator("dualvol".to_owned()));
    Ok(document)
}
