//! Face or tet centres as CSV: each simplex's vertices, its centre, and the centre's barycentric weights.

use std::io::{self, Write};

use crate::mesh::Point;
use crate::mesh::simplex::point_at;

pub(super) fn write<const N: usize>(
    out: &mut dyn Write,
    noun: &str,
    points: &[Point],
    simplices: &[[usize; N]],
    centers: &[[f64; N]],
) -> io::Result<()> {
    let columns = |name: &str| (0..N).map(|corner| format!("{name}_{corner}")).collect::<Vec<_>>().join(",");
    writeln!(out, "{noun},{},x,y,z,{}", columns("vertex"), columns("weight"))?;
    for (number, (vertices, weights)) in simplices.iter().zip(centers).enumerate() {
        let center = point_at(&vertices.map(|vertex| points[vertex]), weights);
        write!(out, "{number}")?;
        vertices.iter().try_for_each(|vertex| write!(out, ",{vertex}"))?;
        center.iter().chain(weights).try_for_each(|value| write!(out, ",{value:?}"))?;
        writeln!(out)?;
    }
    Ok(())
}
