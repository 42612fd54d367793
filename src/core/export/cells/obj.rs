//! Wavefront OBJ, with a group for each cell. Colours follow the coordinates, as Blender and MeshLab
//! read them, so no material file is needed.

use std::io::{self, Write};

use super::Cell;
use crate::export::provenance::{Record, as_comments};

pub(in crate::export) fn write(out: &mut dyn Write, cells: &[Cell], record: &Record) -> io::Result<()> {
    writeln!(out, "# Dual cells from dualvol\n{}o cells", as_comments(record, "#"))?;
    let mut first = 1;
    for cell in cells {
        let color = cell.color.map(|channel| format!("{:.4}", f64::from(channel) / 255.0)).join(" ");
        writeln!(out, "g cell_{}", cell.vertex)?;
        for point in &cell.points {
            writeln!(out, "v {:?} {:?} {:?} {color}", point.x, point.y, point.z)?;
        }
        for triangle in &cell.triangles {
            let [a, b, c] = triangle.map(|point| first + point as usize);
            writeln!(out, "f {a} {b} {c}")?;
        }
        first += cell.points.len();
    }
    Ok(())
}
