//! The sections `SolAtVertices` and `SolAtTetrahedra`: several fields, side by side in each record.

use crate::formats::content::Content;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};
use crate::mesh::field::LocationExt;
use crate::mesh::{Field, Location};

/// Each section's keyword, its code in binary files, and what it has values for.
pub(super) const KINDS: &[(&str, i64, Location)] =
    &[("SolAtVertices", 62, Location::Points), ("SolAtTetrahedra", 66, Location::Tets)];

pub(super) struct Solution {
    code: i64,
    location: Location,
    count: usize,
    /// For each field, where in a record its components stand.
    columns: Vec<Vec<usize>>,
    values: Vec<f64>,
}

impl Solution {
    pub(super) fn read(
        scanner: &mut Scanner,
        &(_, code, location): &(&str, i64, Location),
        [real, integer]: [Scalar; 2],
    ) -> Result<Self> {
        let count = scanner.count(integer, "records", 1)?;
        let (mut columns, mut width) = (Vec::new(), 0);
        for _ in 0..scanner.count(Scalar::INT, "fields", 1)? {
            let order: &[usize] = match scanner.integer(Scalar::INT, "a field's type")? {
                1 => &[0],
                2 => &[0, 1, 2],
                // Medit stores a symmetric matrix as xx, xy, yy, xz, yz, zz.
                3 => &[0, 2, 5, 1, 4, 3],
                4 => &[0, 1, 2, 3, 4, 5, 6, 7, 8],
                other => return Err(scanner.error(format!("a field's type is {other} instead of 1 to 4"))),
            };
            columns.push(order.iter().map(|column| width + column).collect());
            width += order.len();
        }
        let values = scanner.reals(count.saturating_mul(width), real)?;
        scanner.check_list_end(count, "records")?;
        Ok(Self { code, location, count, columns, values })
    }
}

/// `names` are as in [`Sections`](super::Sections), and `origin` tells a warning where the solutions are from.
pub(super) fn add_fields(
    content: &mut Content,
    solutions: Vec<Solution>,
    names: &[(i64, i64, String)],
    origin: &str,
) {
    for Solution { code, location, count, columns, values } in solutions {
        let rows = if location == Location::Points { content.points.len() } else { content.tets.len() };
        if count != rows {
            content.assume(format!(
                "left out the solution{origin}: it is for {count} {}, and the mesh has {rows}",
                location.name()
            ));
            continue;
        }
        let width = columns.iter().map(Vec::len).sum();
        let stem = if location == Location::Points { "solution" } else { "tet_solution" };
        for (number, own) in (1..).zip(&columns) {
            let name = match names.iter().find(|name| (name.0, name.1) == (code, number)) {
                Some((.., name)) => name.clone(),
                None if columns.len() == 1 => stem.to_owned(),
                None => format!("{stem}_{number}"),
            };
            let picked = values.chunks(width).flat_map(|record| own.iter().map(|&column| record[column]));
            content.attributes.fields.push(Field::new(name, location, own.len(), picked.collect()));
        }
    }
}
