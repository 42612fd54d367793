//! glTF 2.0 in one file: binary `.glb`, or `.gltf` with its buffer as base64. There are no normals,
//! which asks for flat shading.

use std::f64::consts::FRAC_1_SQRT_2;
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::{Cell, joined_triangles, totals};
use crate::export::provenance::Record;
use crate::mesh::Point;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// A mesh this many times its own size from the origin would lose visible digits as `f32`.
const FAR: f64 = 16.0;

pub(in crate::export) fn write(
    out: &mut dyn Write,
    cells: &[Cell],
    record: &Record,
    is_binary: bool,
) -> io::Result<()> {
    let points = || cells.iter().flat_map(|cell| &cell.points);
    let empty = [Point::repeat(f64::INFINITY), Point::repeat(f64::NEG_INFINITY)];
    let [low, high] = points().fold(empty, |[low, high], point| [low.inf(point), high.sup(point)]);
    let origin = if low.amax() > FAR * (high - low).max() { (low + high) / 2.0 } else { Point::zeros() };
    let local = |point: &Point| <[f32; 3]>::from((point - origin).cast());
    let bounds = [local(&low), local(&high)];
    if !bounds.as_flattened().iter().all(|value| value.is_finite()) {
        return Err(io::Error::other("the cells are too large for glTF's 32-bit numbers; write PLY instead"));
    }

    let colors = cells.iter().flat_map(|cell| std::iter::repeat_n(cell.color.map(linear), cell.points.len()));
    let mut buffer: Vec<u8> =
        points().map(local).chain(colors).flatten().flat_map(f32::to_le_bytes).collect();
    buffer.extend(joined_triangles(cells).flatten().flat_map(u32::to_le_bytes));
    let mut document = describe(totals(cells), origin, bounds);
    document["asset"]["extras"] = record.iter().cloned().collect();
    if is_binary {
        return write_container(out, &document, &buffer);
    }
    document["buffers"][0]["uri"] =
        format!("data:application/octet-stream;base64,{}", STANDARD.encode(buffer)).into();
    writeln!(out, "{document}")
}

/// The buffer holds positions, colours and triangles, in that order and twelve bytes each.
fn describe((points, triangles): (usize, usize), origin: Point, [low, high]: [[f32; 3]; 2]) -> Value {
    let view = |start: usize, count: usize, target: u32| json!({"buffer": 0, "byteOffset": 12 * start, "byteLength": 12 * count, "target": target});
    json!({
        "asset": {"version": "2.0", "generator": "dualvol"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        // glTF has y up. Blender turns it back, and so shows the mesh's own coordinates.
        "nodes": [{
            "name": "cells",
            "mesh": 0,
            "rotation": [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2],
            "translation": [origin.x, origin.z, 0.0 - origin.y],
        }],
        "meshes": [{
            "name": "cells",
            "primitives": [{"attributes": {"POSITION": 0, "COLOR_0": 1}, "indices": 2, "material": 0}],
        }],
        // Both sides, since a cell can be inside out.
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
            view(0, points, ARRAY_BUFFER),
            view(points, points, ARRAY_BUFFER),
            view(2 * points, triangles, ELEMENT_ARRAY_BUFFER),
        ],
        "buffers": [{"byteLength": 12 * (2 * points + triangles)}],
    })
}

fn write_container(out: &mut dyn Write, document: &Value, buffer: &[u8]) -> io::Result<()> {
    const HEADER_BYTES: usize = 12 + 2 * 8;
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let total = u32::try_from(HEADER_BYTES + text.len() + buffer.len()).map_err(|_| {
        io::Error::other("the cells need more than the 4 GiB that .glb can hold; write PLY instead")
    })?;
    out.write_all([*b"glTF", 2_u32.to_le_bytes(), total.to_le_bytes()].as_flattened())?;
    [(*b"JSON", text.as_slice()), (*b"BIN\0", buffer)].into_iter().try_for_each(|(kind, chunk)| {
        out.write_all([(chunk.len() as u32).to_le_bytes(), kind].as_flattened())?;
        out.write_all(chunk)
    })
}

/// glTF's vertex colours are linear.
fn linear(srgb: u8) -> f32 {
    let value = f32::from(srgb) / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}
