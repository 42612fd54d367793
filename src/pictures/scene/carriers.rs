//! Scenes inside figures. A PNG or SVG carries the text of the scene that it shows, so that it can be opened again.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::Path;

use dualvol_core::internal::formats::decode_text;
use png::text_metadata::ITXtChunk;
use quick_xml::escape::{escape, resolve_xml_entity};
use quick_xml::events::Event;

use super::MAX_SCENE_BYTES;

/// The keyword of the PNG text chunk that holds the scene.
const PNG_KEYWORD: &str = "dualvol scene";
/// The name of the SVG element that holds the scene.
const SVG_ELEMENT: &str = "dualvol:scene";
/// The largest SVG that is opened. It is more than the largest figure takes.
const MAX_SVG_BYTES: u64 = 512 << 20;
/// The first character after printable ASCII.
const ASCII_DELETE: u16 = 127;

/// An image that is to be written as a PNG.
pub struct Png<'a> {
    pub size: [u32; 2],
    /// The pixels row by row, in sRGB with straight alpha.
    pub pixels: &'a [[u8; 4]],
    /// Whether the file keeps the alpha channel.
    pub has_alpha: bool,
    /// The width on paper, in centimetres.
    pub printed_width: Option<f64>,
    /// The text of the scene that the image shows.
    pub scene_text: Option<String>,
}

impl Png<'_> {
    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        let [columns, rows] = self.size;
        let mut encoder = png::Encoder::new(out, columns, rows);
        encoder.set_color(if self.has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_pixel_dims(self.print_resolution());
        if let Some(text) = self.scene_text {
            encoder.add_itxt_chunk(PNG_KEYWORD.to_owned(), text)?;
        }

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

    /// The pixels per metre that give the image its width on paper, if it has one.
    fn print_resolution(&self) -> Option<png::PixelDimensions> {
        let centimeters = self.printed_width?;
        let per_meter = (100.0 * f64::from(self.size[0]) / centimeters).round() as u32;
        Some(png::PixelDimensions { xppu: per_meter, yppu: per_meter, unit: png::Unit::Meter })
    }
}

/// The text of the scene that a PNG carries.
pub(super) fn text_in_png(path: &Path) -> Result<String, String> {
    let damaged = |error: png::DecodingError| format!("the PNG is damaged: {error}");
    let file = File::open(path).map_err(|error| error.to_string())?;
    let mut reader = png::Decoder::new(BufReader::new(file)).read_info().map_err(damaged)?;

    // dualvol writes the scene before the pixels, but an optimizer may move it behind them.
    if scene_chunk(reader.info()).is_none() {
        reader.finish().map_err(damaged)?;
    }
    let mut chunk = scene_chunk(reader.info()).ok_or(
        "this PNG holds no scene: dualvol did not make it, or another program has removed its metadata",
    )?;
    chunk.decompress_text_with_limit(MAX_SCENE_BYTES).map_err(damaged)?;
    chunk.get_text().map_err(damaged)
}

fn scene_chunk(info: &png::Info) -> Option<ITXtChunk> {
    info.utf8_text.iter().find(|chunk| chunk.keyword == PNG_KEYWORD).cloned()
}

/// The element of an SVG that holds a scene's text.
pub fn svg_metadata(scene: &str) -> String {
    // As ASCII the text has nothing that XML forbids, and survives being saved in any code page.
    let text = escape(json_as_ascii(scene));
    format!("<metadata><{SVG_ELEMENT} xmlns:dualvol=\"urn:dualvol\">{text}</{SVG_ELEMENT}></metadata>")
}

/// The same JSON, with every character after printable ASCII written as a `\u` escape.
fn json_as_ascii(json: &str) -> String {
    let mut ascii = String::with_capacity(json.len());
    for unit in json.encode_utf16() {
        if unit < ASCII_DELETE {
            ascii.push(char::from(unit as u8));
        } else {
            ascii.push_str(&format!("\\u{unit:04x}"));
        }
    }
    ascii
}

/// The text of the scene that an SVG carries.
pub(super) fn text_in_svg(path: &Path) -> Result<String, String> {
    let bytes = read_svg(path)?;
    let decoded = decode_text(&bytes);
    let svg = String::from_utf8_lossy(&decoded);

    let mut reader = quick_xml::Reader::from_str(&svg);
    skip_to_scene_element(&mut reader)?;
    let text = read_scene_element(&mut reader)?;
    if text.contains(char::REPLACEMENT_CHARACTER) {
        return Err("the SVG's scene is not Unicode; save it as UTF-8".to_owned());
    }
    Ok(text)
}

fn read_svg(path: &Path) -> Result<Vec<u8>, String> {
    let file = File::open(path).map_err(|error| error.to_string())?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_SVG_BYTES) {
        return Err(format!("an SVG can be opened up to {} MiB", MAX_SVG_BYTES >> 20));
    }
    let mut bytes = Vec::new();
    file.take(MAX_SVG_BYTES).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}

/// Reads on until just after the start tag of the scene's element.
fn skip_to_scene_element(reader: &mut quick_xml::Reader<&[u8]>) -> Result<(), String> {
    loop {
        match reader.read_event().map_err(damaged_svg)? {
            Event::Start(tag) if tag.name().as_ref() == SVG_ELEMENT => return Ok(()),
            Event::Eof => {
                return Err("this SVG holds no scene: it is no figure of dualvol's, or another program has removed its metadata".to_owned());
            }
            _ => {}
        }
    }
}

/// Collects the text up to the next end tag, with XML's references resolved.
fn read_scene_element(reader: &mut quick_xml::Reader<&[u8]>) -> Result<String, String> {
    let mut text = String::new();
    while text.len() <= MAX_SCENE_BYTES {
        match reader.read_event().map_err(damaged_svg)? {
            Event::Text(part) => text.push_str(&part),
            Event::CData(part) => text.push_str(&part),
            Event::GeneralRef(reference) => match reference.resolve_char_ref().map_err(damaged_svg)? {
                Some(character) => text.push(character),
                None => text.push_str(resolve_xml_entity(&reference).unwrap_or_default()),
            },
            Event::End(_) => return Ok(text),
            Event::Eof => return Err("the SVG is damaged: it ends within its scene".to_owned()),
            _ => {}
        }
    }
    Err(format!("a scene can hold at most {} MiB", MAX_SCENE_BYTES >> 20))
}

fn damaged_svg(error: quick_xml::Error) -> String {
    format!("the SVG is damaged: {error}")
}
