//! Figures as SVG, and any of our SVGs as PDF.

use std::fmt::Write;
use std::io;
use std::path::Path;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use dualvol_core::internal::formats::{extension_of, write_atomically};
use dualvol_core::internal::palette::hex;
use dualvol_pictures::plots::{self, Plot};
use dualvol_pictures::scene::carriers::{Png, svg_metadata};
use dualvol_pictures::scene::style::POINTS_PER_CENTIMETRE;
use dualvol_pictures::scene::{Scene, SceneError};
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use quick_xml::escape::escape;

use super::embedded::{BOLD_FONT, REGULAR_FONT};
use super::lettering::fonts::{SYSTEM_FONTS, has_own};
use super::lettering::{Graphic, Place, Text};
use super::page::Page;

/// A plot's text is then 9 points, like a figure's.
const PLOT_WIDTH: f64 = plots::SIZE[0] * 9.0 / 14.0;

/// The rules that put the fonts into an SVG.
fn font_faces() -> String {
    let face = |(weight, font): (u32, &[u8])| {
        let source = format!("url(data:font/otf;base64,{})", STANDARD.encode(font));
        format!("@font-face {{ font-family: Inter; font-weight: {weight}; src: {source} }}\n")
    };
    format!("<style>\n{}</style>", [(400, REGULAR_FONT), (600, BOLD_FONT)].map(face).concat())
}

fn element(ink: &Graphic, number: usize) -> String {
    let listed =
        |places: &[Place]| places.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ");
    match ink {
        Graphic::Text(Text { words, is_bold, place: [x, y], is_centered, size, color }) => format!(
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.3}" fill="{}"{}{}>{}</text>"#,
            hex(*color),
            if *is_bold { r#" font-weight="600""# } else { "" },
            if *is_centered { r#" text-anchor="middle""# } else { "" },
            escape(words)
        ),
        Graphic::Polygon { corners, color } => {
            format!(r#"<polygon points="{}" fill="{}"/>"#, listed(corners), hex(*color))
        }
        Graphic::Disc { center: [x, y], radius, color } => {
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" fill="{}"/>"#, hex(*color))
        }
        Graphic::Line { points, width, color } => format!(
            r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{width:.2}"/>"#,
            listed(points),
            hex(*color)
        ),
        Graphic::Ramp { low: [left, top], high: [right, bottom], colors } => {
            let mut ramp = format!(r#"<linearGradient id="ramp{number}">"#);
            for (stop, &color) in colors.iter().enumerate() {
                let offset = stop as f32 / (colors.len() - 1) as f32;
                _ = write!(ramp, r#"<stop offset="{offset}" stop-color="{}"/>"#, hex(color));
            }
            let corners = listed(&[[*left, *top], [*right, *top], [*right, *bottom], [*left, *bottom]]);
            format!(r#"{ramp}</linearGradient><polygon points="{corners}" fill="url(#ramp{number})"/>"#)
        }
    }
}

impl Page {
    /// The picture is an image with alpha, and all else is text and shapes. `carried` is the text of the scene.
    pub(super) fn svg(&self, scene: &Scene, carried: &str) -> io::Result<String> {
        let ([width, height], mut png) = (self.picture.size, Vec::new());
        Png {
            size: self.picture.size,
            pixels: &self.picture.pixels,
            has_alpha: true,
            width: None,
            scene: None,
        }
        .write(&mut png)?;
        let extent = scene.image.width.map_or(format!(r#"width="{width}" height="{height}""#), |printed| {
            format!(r#"width="{printed}cm" height="{:.4}cm""#, printed * f64::from(height) / f64::from(width))
        });
        let whole = format!(r#"width="{width}" height="{height}""#);
        let background = format!(r#"<rect {whole} fill="{}"/>"#, hex(scene.style.theme.background()));
        let parts = [
            format!(r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {extent} viewBox="0 0 {width} {height}""#),
            r#"  font-family="Inter, Helvetica, Arial, sans-serif" style="font-kerning: none" xml:space="preserve""#.to_owned(),
            r#"  stroke-linecap="round" stroke-linejoin="round">"#.to_owned(),
            svg_metadata(carried),
            font_faces(),
            if scene.image.transparent { String::new() } else { background },
            format!(r#"<image {whole} xlink:href="data:image/png;base64,{}"/>"#, STANDARD.encode(png)),
        ];
        let ink = self.ink.iter().enumerate().map(|(number, ink)| element(ink, number));
        Ok(parts.into_iter().chain(ink).chain(["</svg>\n".to_owned()]).collect::<Vec<_>>().join("\n"))
    }

    /// In points. With no width stated, it is the one at which the text has its size.
    pub(super) fn printed_width(&self, scene: &Scene) -> f64 {
        let by_text = f64::from(self.picture.size[0]) * scene.image.font_size / self.text_size;
        scene.image.width.map_or(by_text, |width| width * POINTS_PER_CENTIMETRE)
    }
}

/// One page that is `width` points wide, with the fonts embedded.
pub(super) fn pdf(svg: &str, width: f64) -> io::Result<Vec<u8>> {
    let mut fonts = usvg::fontdb::Database::new();
    [REGULAR_FONT, BOLD_FONT].into_iter().for_each(|font| fonts.load_font_data(font.to_vec()));
    if !svg.chars().all(|letter| letter.is_ascii() || has_own(letter)) {
        SYSTEM_FONTS.faces().for_each(|face| _ = fonts.push_face_info(face.clone()));
    }
    let options = usvg::Options { fontdb: Arc::new(fonts), ..usvg::Options::default() };
    let tree = usvg::Tree::from_str(svg, &options).map_err(io::Error::other)?;
    // The SVG's sides are rounded, and their ratio has no more digits than these.
    let height = (100.0 * width as f32 * tree.size().height() / tree.size().width()).round() / 100.0;
    let size =
        krilla::geom::Size::from_wh(width as f32, height).ok_or(io::Error::other("the page has no area"))?;
    // pdfTeX includes no later version without a warning.
    let configuration = krilla::configure::ConfigurationBuilder::new()
        .with_version(krilla::configure::PdfVersion::Pdf15)
        .finish()
        .map_err(|cause| io::Error::other(format!("{cause:?}")))?;
    let mut document =
        krilla::Document::new_with(krilla::SerializeSettings { configuration, ..Default::default() });
    document.set_metadata(krilla::metadata::Metadata::new().creator("dualvol".to_owned()));
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    document.finish().map_err(|cause| io::Error::other(format!("the PDF cannot be made: {cause:?}")))
}

/// Writes a table, a PDF or an SVG, as the name ends.
pub fn save_plot(plot: &Plot, path: &Path) -> Result<(), SceneError> {
    let write = |out: &mut dyn io::Write| match extension_of(path).as_str() {
        "csv" => plots::write_csv(plot, out),
        "pdf" => {
            let mut svg = Vec::new();
            plots::write_svg(plot, "", &mut svg)?;
            out.write_all(&pdf(&String::from_utf8_lossy(&svg), PLOT_WIDTH)?)
        }
        _ => plots::write_svg(plot, &font_faces(), out),
    };
    write_atomically(path, write).map_err(SceneError::new)
}
