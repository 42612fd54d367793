//! Scenes inside the pictures that show them.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::Path;

use dualvol_core::internal::formats::decode;
use quick_xml::escape::{escape, resolve_xml_entity};
use quick_xml::events::Event;

use super::file::MAX_SCENE_BYTES;

const PNG_KEYWORD: &str = "dualvol scene";
const SVG_ELEMENT: &str = "dualvol:scene";
/// More than the largest figure takes.
const MAX_SVG_BYTES: u64 = 512 << 20;

/// Straight-alpha sRGB, row by row.
pub struct Png<'a> {
    pub size: [u32; 2],
    pub pixels: &'a [[u8; 4]],
    pub has_alpha: bool,
    /// On paper, in centimetres.
    pub width: Option<f64>,
    /// The text of its scene.
    pub scene: Option<String>,
}

impl Png<'_> {
    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(out, self.size[0], self.size[1]);
        encoder.set_color(if self.has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let per_metre = self.width.map(|width| (100.0 * f64::from(self.size[0]) / width).round() as u32);
        encoder.set_pixel_dims(per_metre.map(|count| png::PixelDimensions {
            xppu: count,
            yppu: count,
            unit: png::Unit::Meter,
        }));
        self.scene.into_iter().try_for_each(|text| encoder.add_itxt_chunk(PNG_KEYWORD.to_owned(), text))?;
        let mut writer = encoder.write_header()?;
        if self.has_alpha {
            writer.write_image_data(self.pixels.as_flattened())?;
        } else {
            let opaque: Vec<[u8; 3]> =
                self.pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
            writer.write_image_data(opaque.as_flattened())?;
        }
        Ok(writer.finish()?)
    }
}

pub(super) fn text_in_png(path: &Path) -> Result<String, String> {
    let damaged = |error: png::DecodingError| format!("the PNG is damaged: {error}");
    let file = File::open(path).map_err(|error| error.to_string())?;
    let mut reader = png::Decoder::new(BufReader::new(file)).read_info().map_err(damaged)?;
    let find = |info: &png::Info| info.utf8_text.iter().find(|chunk| chunk.keyword == PNG_KEYWORD).cloned();
    // We write the scene before the pixels, but an optimizer may move it behind them.
    if find(reader.info()).is_none() {
        reader.finish().map_err(damaged)?;
    }
    let mut chunk = find(reader.info()).ok_or(
        "this PNG holds no scene: dualvol did not make it, or another program has removed its metadata",
    )?;
    chunk.decompress_text_with_limit(MAX_SCENE_BYTES).map_err(damaged)?;
    chunk.get_text().map_err(damaged)
}

/// The element of an SVG that holds a scene's text.
pub fn svg_metadata(scene: &str) -> String {
    // As ASCII it has nothing that XML forbids, and survives being saved in any code page.
    let spell =
        |unit: u16| if unit < 127 { char::from(unit as u8).to_string() } else { format!("\\u{unit:04x}") };
    let scene: String = scene.encode_utf16().map(spell).collect();
    format!(
        "<metadata><{SVG_ELEMENT} xmlns:dualvol=\"urn:dualvol\">{}</{SVG_ELEMENT}></metadata>",
        escape(scene)
    )
}

pub(super) fn text_in_svg(path: &Path) -> Result<String, String> {
    let damaged = |error: quick_xml::Error| format!("the SVG is damaged: {error}");
    let file = File::open(path).map_err(|error| error.to_string())?;
    if file.metadata().is_ok_and(|about| about.len() > MAX_SVG_BYTES) {
        return Err(format!("an SVG can be opened up to {} MiB", MAX_SVG_BYTES >> 20));
    }
    let mut bytes = Vec::new();
    file.take(MAX_SVG_BYTES).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    let decoded = decode(&bytes);
    let whole = String::from_utf8_lossy(&decoded);
    let mut reader = quick_xml::Reader::from_str(&whole);
    let mut found: Option<String> = None;
    while found.as_ref().is_none_or(|text| text.len() <= MAX_SCENE_BYTES) {
        match (reader.read_event().map_err(damaged)?, &mut found) {
            (Event::Start(tag), None) if tag.name().as_ref() == SVG_ELEMENT => found = Some(String::new()),
            (Event::Text(part), Some(text)) => text.push_str(&part),
            (Event::CData(part), Some(text)) => text.push_str(&part),
            (Event::GeneralRef(name), Some(text)) => match name.resolve_char_ref().map_err(damaged)? {
                Some(letter) => text.push(letter),
                None => text.push_str(resolve_xml_entity(&name).unwrap_or_default()),
            },
            (Event::End(_), Some(text)) if text.contains(char::REPLACEMENT_CHARACTER) => {
                return Err("the SVG's scene is not Unicode; save it as UTF-8".to_owned());
            }
            (Event::End(_), Some(text)) => return Ok(std::mem::take(text)),
            (Event::Eof, Some(_)) => return Err("the SVG is damaged: it ends within its scene".to_owned()),
            (Event::Eof, None) => {
                return Err("this SVG holds no scene: it is no figure of dualvol's, or another program has removed its metadata".to_owned());
            }
            _ => {}
        }
    }
    Err(format!("a scene can hold at most {} MiB", MAX_SCENE_BYTES >> 20))
}
