//! Writes cells as Wavefront OBJ, with a group for each cell.
//!
//! Each point's colour follows its coordinates, as Blender and MeshLab read it, so no material file is needed.

use std::io::{self, Write};

use super::ExportedCell;
use crate::export::provenance::{Entry, as_comments};

pub(in crate::export) fn write(
    out: &mut dyn Write,
    cells: &[ExportedCell],
    provenance: &[Entry],
) -> io::Result<()> {
    writeln!(out, "# Dual cells from dualvol")?;
    write!(out, "{}", as_comments(provenance, "#"))?;
    writeln!(out, "o cells")?;

    // OBJ numbers the points of the whole file from 1.
    let mut first_point = 1;
    for cell in cells {
        let color = cell.color.map(|channel| format!("{:.4}", f64::from(channel) / 255.0)).join(" ");
        writeln!(out, "g cell_{}", cell.vertex)?;
        for point in &cell.points {
            writeln!(out, "v {:?} {:?} {:?} {color}", point.x, point.y, point.z)?;
        }
        for triangle in &cell.triangles {
            let [a, b, c] = triangle.map(|point| first_point + point as usize);
            writeln!(out, "f {a} {b} {c}")?;
        }
        first_point += cell.points.len();
    }
    Ok(())
}
