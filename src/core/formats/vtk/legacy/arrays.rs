//! Collects the data arrays of a legacy VTK file: those of `POINT_DATA`, `CELL_DATA` and `FIELD`.
//!
//! Every array has to be parsed, even one that is of no use, since its name or values could be taken for
//! keywords.

use super::array_header::{ArrayHeader, is_attribute_keyword};
use super::values::{read_numbers, skip_strings, skip_surplus};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::remarks::Remarks;
use crate::formats::scanner::{Scalar, Scanner, equals_any_case, words};
use crate::formats::vtk::data_array::{Association, DataArray, is_label_name};
use crate::formats::vtk::data_types::scalar_named;
use crate::formats::vtk::grid::GridBuilder;
use crate::formats::{limits, number};

/// The keywords that end a `FIELD`, besides those of the attributes.
const SECTION_KEYWORDS: &[&[u8]] = &[
    b"POINTS",
    b"CELLS",
    b"CELL_TYPES",
    b"POLYGONS",
    b"POINT_DATA",
    b"CELL_DATA",
    b"FIELD",
    b"LOOKUP_TABLE",
];

/// The keywords that open a line within `METADATA`.
const METADATA_KEYWORDS: &[&str] = &["INFORMATION", "NAME", "DATA"];

#[derive(Default)]
pub(super) struct Arrays {
    /// What the arrays being read belong to. It is `None` before the first `POINT_DATA` or `CELL_DATA`, where
    /// they belong to the whole mesh.
    association: Option<Association>,
    /// The number of rows that the current `POINT_DATA` or `CELL_DATA` announces.
    rows: usize,
    /// The arrays that have been read, each with what it belongs to.
    found: Vec<(Option<Association>, DataArray)>,
    /// How many rows of cell data come before those of the polygons. They are for vertices and lines.
    pub leading_cell_rows: usize,
}

impl Arrays {
    /// Reads what follows `keyword`, which is in upper case, and skips the line of an unknown keyword. An
    /// error means that the rest of the file cannot be found.
    pub(super) fn read(
        &mut self,
        scanner: &mut Scanner,
        keyword: &[u8],
        remarks: &mut Remarks,
    ) -> Result<()> {
        match keyword {
            b"POINT_DATA" => self.start_section(scanner, Association::Points)?,
            b"CELL_DATA" => self.start_section(scanner, Association::Cells)?,
            b"FIELD" => self.read_field(scanner, remarks)?,
            b"METADATA" => skip_metadata(scanner),
            b"LOOKUP_TABLE" if scanner.is_binary() => skip_binary_lookup_table(scanner)?,
            _ => self.read_attribute(scanner, keyword, remarks)?,
        }
        Ok(())
    }

    /// Gives the arrays to the `builder` of a grid with so many points and cells.
    pub(super) fn add_to(self, builder: &mut GridBuilder, point_count: usize, cell_count: usize) {
        for (association, mut array) in self.found {
            match association {
                Some(Association::Points) => builder.add_array(array, Association::Points, point_count),
                Some(Association::Cells) => {
                    let leading_values = (self.leading_cell_rows * array.components).min(array.values.len());
                    array.values.drain(..leading_values);
                    builder.add_array(array, Association::Cells, cell_count);
                }
                None if is_label_name(&array.name) => builder.label_names.push(array),
                None => {}
            }
        }
    }

    fn start_section(&mut self, scanner: &mut Scanner, association: Association) -> Result<()> {
        let rows = scanner.text_integer("the number of points or cells")?;
        self.rows = scanner.check_count(rows, "rows", 0)?;
        self.association = Some(association);
        Ok(())
    }

    fn read_attribute(&mut self, scanner: &mut Scanner, keyword: &[u8], remarks: &mut Remarks) -> Result<()> {
        match ArrayHeader::read_attribute(scanner, keyword, self.rows) {
            Ok(Some(header)) => self.read_array(scanner, &header, keyword, remarks),
            Ok(None) => {
                scanner.rest_of_line();
                Ok(())
            }
            Err(cause) => leave_out_if_text(scanner, "a field", cause, remarks),
        }
    }

    /// Reads the arrays of a `FIELD`. It ends at the next keyword, whatever its count of arrays says.
    fn read_field(&mut self, scanner: &mut Scanner, remarks: &mut Remarks) -> Result<()> {
        skip_field_name_and_count(scanner);
        loop {
            scanner.report_progress()?;
            let mut ahead = scanner.clone();
            if let Some(header) = ArrayHeader::read_field_member(&mut ahead) {
                scanner.seek(ahead.position());
                self.read_array(scanner, &header, b"FIELD", remarks)?;
                continue;
            }
            if scanner.accept("METADATA") {
                skip_metadata(scanner);
                continue;
            }

            let Some(word) = scanner.peek_word() else { return Ok(()) };
            let word = word.to_ascii_uppercase();
            if ends_field(&word) {
                return Ok(());
            }
            // A line of numbers is what remains of a damaged array, which has had its warning.
            let line = scanner.line().unwrap_or_default();
            if word != b"NULL_ARRAY" && number::real(&word).is_none() {
                remarks.leave_out("a field", scanner.unexpected("a name, two counts and a type", line))?;
            }
        }
    }

    /// Reads the values after a `header`. `keyword` is that of the attribute, or `FIELD`.
    fn read_array(
        &mut self,
        scanner: &mut Scanner,
        header: &ArrayHeader,
        keyword: &[u8],
        remarks: &mut Remarks,
    ) -> Result<()> {
        let shown_name = quoted(header.name().as_bytes());
        if header.holds_strings() {
            if self.association.is_some() {
                remarks.note(format!("the array {shown_name} holds no numbers, and was left out"));
            }
            return skip_strings(scanner, header.value_count(), &header.type_name);
        }

        scanner.start_binary_data();
        let array = match read_numeric_array(scanner, header, keyword) {
            Ok(array) => array,
            // The array's numbers are then skipped like any other stray lines.
            Err(cause) => {
                return leave_out_if_text(scanner, &format!("the field {shown_name}"), cause, remarks);
            }
        };

        // In a `FIELD`, a number after the values may be the name of the next array.
        let is_followed_by_member = keyword == b"FIELD" && ArrayHeader::is_field_member_next(scanner);
        if !is_followed_by_member {
            skip_surplus(scanner, &shown_name, header.value_count(), remarks);
        }
        self.found.push((self.association, array));
        Ok(())
    }
}

/// Reads the numbers of an array. If that fails, `scanner` stays at their start.
fn read_numeric_array(scanner: &mut Scanner, header: &ArrayHeader, keyword: &[u8]) -> Result<DataArray> {
    let mut ahead = scanner.clone();
    let mut values = read_numbers(&mut ahead, header.value_count(), &header.type_name)?;
    let components = limits::check_components(header.components).map_err(|error| scanner.locate(error))?;
    scanner.seek(ahead.position());

    // Colours are bytes in binary, and reals from 0 to 1 in text.
    let is_color = keyword == b"COLOR_SCALARS";
    if is_color && scanner.is_binary() {
        for value in &mut values {
            *value /= 255.0;
        }
    }

    let is_real = is_color || scalar_named(&header.type_name).is_some_and(Scalar::is_float);
    let is_global_ids = keyword == b"GLOBAL_IDS";
    Ok(DataArray { name: header.name(), components, values, is_integer: !is_real, is_global_ids })
}

/// Warns of a damaged array in text, where reading can go on at the next keyword. In binary it is an error.
fn leave_out_if_text(scanner: &Scanner, what: &str, cause: ReadError, remarks: &mut Remarks) -> Result<()> {
    if scanner.is_binary() {
        return Err(cause);
    }
    remarks.leave_out(what, cause)
}

/// Whether `word`, which is in upper case, is a keyword that cannot occur within a `FIELD`.
fn ends_field(word: &[u8]) -> bool {
    SECTION_KEYWORDS.contains(&word) || is_attribute_keyword(word)
}

/// Moves past what follows the keyword `FIELD`: a name, which may be missing or be several words, and a
/// count.
fn skip_field_name_and_count(scanner: &mut Scanner) {
    let line = scanner.clone().rest_of_line();
    let name_words = words(line).take_while(|word| number::integer(word).is_none()).count();
    for _ in 0..name_words {
        scanner.word();
    }
    scanner.accept_integer();
}

/// Moves past a table of colours, each of which has four bytes.
fn skip_binary_lookup_table(scanner: &mut Scanner) -> Result<()> {
    let _name = scanner.word();
    let colors = scanner.text_count("colours", 4)?;
    scanner.start_binary_data();
    scanner.skip(4 * colors, Scalar::Unsigned(1), "a colour")
}

/// Moves past the lines of a `METADATA` block. Each is a single word, such as the name of a component, or
/// begins with one of the block's own keywords.
fn skip_metadata(scanner: &mut Scanner) {
    loop {
        let mut ahead = scanner.clone();
        let Some(line) = ahead.line() else { return };
        let mut words = words(line);
        let first_word = words.next().unwrap_or_default();
        let has_more_words = words.next().is_some();

        if has_more_words {
            let has_own_keyword =
                METADATA_KEYWORDS.iter().any(|keyword| equals_any_case(first_word, keyword));
            // An array may have such a keyword as its name.
            if !has_own_keyword || ArrayHeader::is_field_member_next(scanner) {
                return;
            }
        }
        *scanner = ahead;
    }
}
