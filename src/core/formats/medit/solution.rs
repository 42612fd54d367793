//! Reads the sections `SolAtVertices` and `SolAtTetrahedra`, and splits them into fields.

use super::keywords::SolutionKeyword;
use super::records::{NumberTypes, ReferenceString};
use crate::formats::content::Content;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};
use crate::mesh::field::LocationExt;
use crate::mesh::{Field, Location};

/// A table with a record for each point or tet, in which the values of several fields stand side by side.
pub(super) struct MeditSolution {
    keyword: &'static SolutionKeyword,
    record_count: usize,
    /// How many values each record has.
    record_width: usize,
    /// For each field, where in a record its components stand.
    field_columns: Vec<Vec<usize>>,
    values: Vec<f64>,
}

impl MeditSolution {
    /// Reads the section that follows `keyword`.
    pub(super) fn read(
        scanner: &mut Scanner,
        keyword: &'static SolutionKeyword,
        types: NumberTypes,
    ) -> Result<Self> {
        let record_count = scanner.count(types.integer, "records", 1)?;
        let field_count = scanner.count(Scalar::INT, "fields", 1)?;

        let mut field_columns = Vec::new();
        let mut record_width = 0;
        for _ in 0..field_count {
            let components = read_component_order(scanner)?;
            field_columns.push(components.iter().map(|component| record_width + component).collect());
            record_width += components.len();
        }

        let values = scanner.reals(record_count.saturating_mul(record_width), types.real)?;
        scanner.check_list_end(record_count, "records")?;
        Ok(Self { keyword, record_count, record_width, field_columns, values })
    }

    /// The field that has this `index` among the solution's own.
    fn field(&self, index: usize, names: &[ReferenceString]) -> Field {
        let columns = &self.field_columns[index];
        let records = self.values.chunks(self.record_width);
        let values = records.flat_map(|record| columns.iter().map(|&column| record[column])).collect();
        Field::new(self.field_name(index, names), self.keyword.location, columns.len(), values)
    }

    /// The name that the file gives a field, or else one such as `solution` or `tet_solution_2`.
    fn field_name(&self, index: usize, names: &[ReferenceString]) -> String {
        let number = index as i64 + 1;
        if let Some(given) = names.iter().find(|name| name.code == self.keyword.code && name.number == number)
        {
            return given.name.clone();
        }
        let stem = if self.keyword.location == Location::Points { "solution" } else { "tet_solution" };
        if self.field_columns.len() == 1 { stem.to_owned() } else { format!("{stem}_{number}") }
    }
}

/// Reads a field's type. For each component in dualvol's order, it returns which of the file's that is.
fn read_component_order(scanner: &mut Scanner) -> Result<&'static [usize]> {
    const SCALAR: i64 = 1;
    const VECTOR: i64 = 2;
    const SYMMETRIC_MATRIX: i64 = 3;
    const MATRIX: i64 = 4;

    match scanner.integer(Scalar::INT, "a field's type")? {
        SCALAR => Ok(&[0]),
        VECTOR => Ok(&[0, 1, 2]),
        // Medit's order is xx, xy, yy, xz, yz, zz, and dualvol's is xx, yy, zz, xy, yz, xz.
        SYMMETRIC_MATRIX => Ok(&[0, 2, 5, 1, 4, 3]),
        MATRIX => Ok(&[0, 1, 2, 3, 4, 5, 6, 7, 8]),
        other => Err(scanner.error(format!("a field's type is {other} instead of 1 to 4"))),
    }
}

/// Adds the fields of each solution that fits the mesh. One that does not is left out with a warning, which
/// calls it `description`.
pub(super) fn add_fields(
    content: &mut Content,
    solutions: Vec<MeditSolution>,
    names: &[ReferenceString],
    description: &str,
) {
    for solution in solutions {
        let location = solution.keyword.location;
        let row_count = if location == Location::Points { content.points.len() } else { content.tets.len() };
        if solution.record_count != row_count {
            content.warn(format!(
                "left out {description}: it is for {} {}, and the mesh has {row_count}",
                solution.record_count,
                location.name()
            ));
            continue;
        }
        for index in 0..solution.field_columns.len() {
            content.attributes.fields.push(solution.field(index, names));
        }
    }
}
