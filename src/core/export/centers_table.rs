//! Writes face or tet centres as CSV: each simplex's vertices, its centre, and the centre's barycentric coordinates.

use std::io::{self, Write};

use crate::mesh::Point;
use crate::mesh::simplex::point_at;

/// Writes a row for each simplex. `noun` heads the first column, which numbers them.
pub(super) fn write<const N: usize>(
    out: &mut dyn Write,
    noun: &str,
    points: &[Point],
    simplices: &[[usize; N]],
    centers: &[[f64; N]],
) -> io::Result<()> {
    writeln!(out, "{noun},{},x,y,z,{}", numbered_headings("vertex", N), numbered_headings("weight", N))?;
    for (number, (vertices, weights)) in simplices.iter().zip(centers).enumerate() {
        write!(out, "{number}")?;
        for vertex in vertices {
            write!(out, ",{vertex}")?;
        }
        let center = point_at(&vertices.map(|vertex| points[vertex]), weights);
        for value in center.iter().chain(weights) {
            write!(out, ",{value:?}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// The headings of `count` columns, such as `vertex_0,vertex_1,vertex_2`.
fn numbered_headings(name: &str, count: usize) -> String {
    let headings: Vec<String> = (0..count).map(|index| format!("{name}_{index}")).collect();
    headings.join(",")
}
