//! Binary PLY, with a colour and the number of its cell on every point.

use std::io::{self, Write};

use super::{Cell, joined_triangles, totals};
use crate::export::provenance::{Record, as_comments};

pub(in crate::export) fn write(out: &mut dyn Write, cells: &[Cell], record: &Record) -> io::Result<()> {
    let (points, triangles) = totals(cells);
    writeln!(out, "ply\nformat binary_little_endian 1.0\ncomment Dual cells from dualvol")?;
    // Some readers end the header at this word wherever it stands.
    write!(out, "{}", as_comments(record, "comment").replace("end_header", "end-header"))?;
    writeln!(out, "element vertex {points}")?;
    for property in ["double x", "double y", "double z", "uchar red", "uchar green", "uchar blue", "int cell"]
    {
        writeln!(out, "property {property}")?;
    }
    writeln!(out, "element face {triangles}\nproperty list uchar uint vertex_indices\nend_header")?;
    for cell in cells {
        for point in &cell.points {
            out.write_all([point.x, point.y, point.z].map(f64::to_le_bytes).as_flattened())?;
            out.write_all(&cell.color)?;
            out.write_all(&(cell.vertex as i32).to_le_bytes())?;
        }
    }
    joined_triangles(cells).try_for_each(|triangle| {
        out.write_all(&[3])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())
    })
}
