//! Writes cells as binary PLY, with a colour and the number of its cell on every point.

use std::io::{self, Write};

use super::{ExportedCell, joined_triangles, point_count, triangle_count};
use crate::export::provenance::{Entry, as_comments};

/// The type and the name of each value that a point has, in the order in which they are written.
const POINT_PROPERTIES: [&str; 7] =
    ["double x", "double y", "double z", "uchar red", "uchar green", "uchar blue", "int cell"];

const CORNERS_PER_FACE: u8 = 3;

pub(in crate::export) fn write(
    out: &mut dyn Write,
    cells: &[ExportedCell],
    provenance: &[Entry],
) -> io::Result<()> {
    write_header(out, cells, provenance)?;
    for cell in cells {
        for point in &cell.points {
            out.write_all([point.x, point.y, point.z].map(f64::to_le_bytes).as_flattened())?;
            out.write_all(&cell.color)?;
            out.write_all(&(cell.vertex as i32).to_le_bytes())?;
        }
    }
    for triangle in joined_triangles(cells) {
        out.write_all(&[CORNERS_PER_FACE])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}

fn write_header(out: &mut dyn Write, cells: &[ExportedCell], provenance: &[Entry]) -> io::Result<()> {
    writeln!(out, "ply")?;
    writeln!(out, "format binary_little_endian 1.0")?;
    writeln!(out, "comment Dual cells from dualvol")?;
    // Some readers end the header at this word wherever it stands, even in a comment.
    write!(out, "{}", as_comments(provenance, "comment").replace("end_header", "end-header"))?;

    writeln!(out, "element vertex {}", point_count(cells))?;
    for property in POINT_PROPERTIES {
        writeln!(out, "property {property}")?;
    }
    writeln!(out, "element face {}", triangle_count(cells))?;
    writeln!(out, "property list uchar uint vertex_indices")?;
    writeln!(out, "end_header")
}
