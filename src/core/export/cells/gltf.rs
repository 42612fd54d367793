//! Writes cells as glTF 2.0 in one file: a binary `.glb`, or a `.gltf` with its buffer as base64.
//!
//! There are no normals, which tells a viewer to shade the triangles flat.

use std::f64::consts::FRAC_1_SQRT_2;
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::{ExportedCell, joined_triangles, point_count, triangle_count};
use crate::export::provenance::Entry;
use crate::mesh::Point;
use crate::mesh::tet_mesh::bounding_box;

// glTF's codes for the types of numbers, and for buffers of vertices and of indices.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// A position, a colour and a triangle are each three numbers of four bytes.
const ITEM_BYTES: usize = 12;

/// Cells that are more than this many times their own size from the origin would lose visible digits as `f32`.
const MAX_RELATIVE_OFFSET: f64 = 16.0;

/// Writes a `.gltf` file.
pub(in crate::export) fn write_text(
    out: &mut dyn Write,
    cells: &[ExportedCell],
    provenance: &[Entry],
) -> io::Result<()> {
    let Gltf { mut document, buffer } = Gltf::new(cells, provenance)?;
    let uri = format!("data:application/octet-stream;base64,{}", STANDARD.encode(buffer));
    document["buffers"][0]["uri"] = uri.into();
    writeln!(out, "{document}")
}

/// Writes a `.glb` file: a header, a chunk with the document, and a chunk with the buffer.
pub(in crate::export) fn write_binary(
    out: &mut dyn Write,
    cells: &[ExportedCell],
    provenance: &[Entry],
) -> io::Result<()> {
    const VERSION: u32 = 2;
    const FILE_HEADER_BYTES: usize = 12;
    const CHUNK_HEADER_BYTES: usize = 8;

    let Gltf { document, buffer } = Gltf::new(cells, provenance)?;
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let Ok(file_bytes) =
        u32::try_from(FILE_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + text.len() + buffer.len())
    else {
        return Err(io::Error::other(
            "the cells need more than the 4 GiB that .glb can hold; write PLY instead",
        ));
    };

    out.write_all([*b"glTF", VERSION.to_le_bytes(), file_bytes.to_le_bytes()].as_flattened())?;
    write_chunk(out, *b"JSON", &text)?;
    write_chunk(out, *b"BIN\0", &buffer)
}

fn write_chunk(out: &mut dyn Write, chunk_type: [u8; 4], bytes: &[u8]) -> io::Result<()> {
    out.write_all([(bytes.len() as u32).to_le_bytes(), chunk_type].as_flattened())?;
    out.write_all(bytes)
}

/// The two parts of a glTF file.
struct Gltf {
    /// The JSON that describes the scene.
    document: Value,
    /// The positions, the colours and the triangles, in that order.
    buffer: Vec<u8>,
}

impl Gltf {
    fn new(cells: &[ExportedCell], provenance: &[Entry]) -> io::Result<Self> {
        // Cells that are far away are stored around their own middle, and the scene moves them back.
        let [low, high] = bounding_box(cells.iter().flat_map(|cell| &cell.points));
        let is_far = low.amax() > MAX_RELATIVE_OFFSET * (high - low).max();
        let origin = if is_far { (low + high) / 2.0 } else { Point::zeros() };

        let bounds = [stored_position(&low, &origin), stored_position(&high, &origin)];
        if !bounds.as_flattened().iter().all(|value| value.is_finite()) {
            return Err(io::Error::other(
                "the cells are too large for glTF's 32-bit numbers; write PLY instead",
            ));
        }

        let mut document = describe_scene(cells, origin, bounds);
        document["asset"]["extras"] =
            provenance.iter().map(|entry| (entry.key, entry.value.as_str())).collect();
        Ok(Self { document, buffer: fill_buffer(cells, &origin) })
    }
}

fn stored_position(point: &Point, origin: &Point) -> [f32; 3] {
    (point - origin).cast::<f32>().into()
}

fn fill_buffer(cells: &[ExportedCell], origin: &Point) -> Vec<u8> {
    let mut buffer = Vec::with_capacity(ITEM_BYTES * (2 * point_count(cells) + triangle_count(cells)));
    for cell in cells {
        for point in &cell.points {
            buffer.extend_from_slice(stored_position(point, origin).map(f32::to_le_bytes).as_flattened());
        }
    }
    for cell in cells {
        let color_bytes = cell.color.map(srgb_to_linear).map(f32::to_le_bytes);
        for _ in &cell.points {
            buffer.extend_from_slice(color_bytes.as_flattened());
        }
    }
    for triangle in joined_triangles(cells) {
        buffer.extend_from_slice(triangle.map(u32::to_le_bytes).as_flattened());
    }
    buffer
}

/// The document for a buffer whose positions are relative to `origin`, and lie between `low` and `high`.
fn describe_scene(cells: &[ExportedCell], origin: Point, [low, high]: [[f32; 3]; 2]) -> Value {
    let points = point_count(cells);
    let triangles = triangle_count(cells);
    json!({
        "asset": {"version": "2.0", "generator": "dualvol"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        // glTF has y up, so the node turns z to y. Blender turns it back, and so shows the mesh's own coordinates.
        "nodes": [{
            "name": "cells",
            "mesh": 0,
            "rotation": [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2],
            // Subtracting from zero never gives −0, as negating would.
            "translation": [origin.x, origin.z, 0.0 - origin.y],
        }],
        "meshes": [{
            "name": "cells",
            "primitives": [{"attributes": {"POSITION": 0, "COLOR_0": 1}, "indices": 2, "material": 0}],
        }],
        // Both sides are drawn, since a cell can be inside out.
        "materials": [{
            "name": "cells",
            "doubleSided": true,
            "pbrMetallicRoughness": {"metallicFactor": 0.0, "roughnessFactor": 0.6},
        }],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "count": points, "type": "VEC3", "min": low, "max": high},
            {"bufferView": 1, "componentType": FLOAT, "count": points, "type": "VEC3"},
            {"bufferView": 2, "componentType": UNSIGNED_INT, "count": 3 * triangles, "type": "SCALAR"},
        ],
        "bufferViews": [
            buffer_view(0, points, ARRAY_BUFFER),
            buffer_view(points, points, ARRAY_BUFFER),
            buffer_view(2 * points, triangles, ELEMENT_ARRAY_BUFFER),
        ],
        "buffers": [{"byteLength": ITEM_BYTES * (2 * points + triangles)}],
    })
}

/// Describes `count` items of the buffer, from item `start` on.
fn buffer_view(start: usize, count: usize, target: u32) -> Value {
    json!({"buffer": 0, "byteOffset": ITEM_BYTES * start, "byteLength": ITEM_BYTES * count, "target": target})
}

/// Converts one channel of a colour, since glTF's vertex colours are linear.
fn srgb_to_linear(srgb: u8) -> f32 {
    let value = f32::from(srgb) / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}
