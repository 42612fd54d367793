//! The arrays of `POINT_DATA`, `CELL_DATA` and `FIELD`, whose names and values could be taken for keywords.

use super::skip_surplus;
use crate::formats::content::Remarks;
use crate::formats::error::{Result, quoted};
use crate::formats::scanner::{Scalar, Scanner, words};
use crate::formats::vtk::grid::{self, Array, Data};
use crate::formats::vtk::{scalar_named, unpack_bits};
use crate::formats::{encoding, limits, number};

/// The attributes that have a name and a type, with their number of components.
const ATTRIBUTES: &[(&[u8], usize)] = &[
    (b"VECTORS", 3),
    (b"NORMALS", 3),
    (b"TENSORS", 9),
    (b"TENSORS6", 6),
    (b"GLOBAL_IDS", 1),
    (b"PEDIGREE_IDS", 1),
    (b"EDGE_FLAGS", 1),
];

const OTHER_KEYWORDS: &[&[u8]] = &[
    b"POINTS",
    b"CELLS",
    b"CELL_TYPES",
    b"POLYGONS",
    b"POINT_DATA",
    b"CELL_DATA",
    b"FIELD",
    b"SCALARS",
    b"COLOR_SCALARS",
    b"TEXTURE_COORDINATES",
    b"LOOKUP_TABLE",
];

const TEXT_TYPES: &[&[u8]] = &[b"string", b"utf8_string", b"variant"];

#[derive(Default)]
pub(super) struct Arrays {
    /// Whether the arrays are now those of the points, and how many rows they have. `None` for the whole mesh's.
    section: Option<(bool, usize)>,
    found: Vec<(Option<bool>, Array)>,
    /// The vertices and lines of polygonal data, whose rows come before the polygons'.
    pub cells_before: usize,
}

/// What precedes an array's values.
struct Header<'a> {
    name: &'a [u8],
    components: i64,
    rows: usize,
    kind: &'a [u8],
}

impl Arrays {
    /// Reads what follows `keyword`, which is in upper case. An error means that the rest cannot be found.
    pub(super) fn read(
        &mut self,
        scanner: &mut Scanner,
        keyword: &[u8],
        remarks: &mut Remarks,
    ) -> Result<()> {
        let rows = self.section.map_or(0, |(_, rows)| rows);
        match keyword {
            b"POINT_DATA" | b"CELL_DATA" => {
                let rows = scanner.text_integer("the number of points or cells")?;
                self.section = Some((keyword == b"POINT_DATA", scanner.check_count(rows, "rows", 0)?));
            }
            b"FIELD" => self.read_field(scanner, remarks)?,
            b"METADATA" => skip_metadata(scanner),
            b"LOOKUP_TABLE" if scanner.byte_order.is_some() => {
                scanner.word();
                let colors = scanner.text_count("colours", 4)?;
                scanner.start_data();
                scanner.skip(4 * colors, Scalar::Unsigned(1), "a colour")?;
            }
            _ => match read_attribute_header(scanner, keyword, rows) {
                Ok(Some(header)) => self.read_array(scanner, header, keyword, remarks)?,
                Ok(None) => _ = scanner.rest_of_line(),
                Err(cause) if scanner.byte_order.is_none() => remarks.leave_out("a field", cause)?,
                Err(cause) => return Err(cause),
            },
        }
        Ok(())
    }

    /// Gives `data` the arrays, for a mesh with so many points and cells.
    pub(super) fn fill(self, mut data: Data, points: usize, cells: usize) -> Data {
        for (is_of_points, mut array) in self.found {
            match is_of_points {
                Some(true) => data.add(array, true, points),
                Some(false) => {
                    array.values.drain(..(self.cells_before * array.components).min(array.values.len()));
                    data.add(array, false, cells);
                }
                None => data.label_names.extend(grid::names_labels(&array.name).then_some(array)),
            }
        }
        data
    }

    /// The block ends at the next section, whatever its count of arrays says.
    fn read_field(&mut self, scanner: &mut Scanner, remarks: &mut Remarks) -> Result<()> {
        // Its name may be missing, or be several words.
        let mut ahead = scanner.clone();
        let line = ahead.rest_of_line();
        (0..words(line).take_while(|word| number::integer(word).is_none()).count())
            .for_each(|_| _ = scanner.word());
        if scanner.peek_word().and_then(number::integer).is_some() {
            scanner.word();
        }
        loop {
            scanner.report()?;
            let mut ahead = scanner.clone();
            if let Some(header) = read_field_header(&mut ahead) {
                scanner.seek(ahead.position());
                self.read_array(scanner, header, b"FIELD", remarks)?;
                continue;
            }
            match scanner.peek_word().map(<[u8]>::to_ascii_uppercase).as_deref() {
                Some(b"METADATA") => {
                    scanner.word();
                    skip_metadata(scanner);
                }
                Some(word) if !is_keyword(word) => {
                    let line = scanner.line().unwrap_or_default();
                    if word != b"NULL_ARRAY" && number::real(word).is_none() {
                        remarks.leave_out(
                            "a field",
                            scanner.unexpected("a name, two counts and a type", line),
                        )?;
                    }
                }
                _ => return Ok(()),
            }
        }
    }

    fn read_array(
        &mut self,
        scanner: &mut Scanner,
        header: Header,
        keyword: &[u8],
        remarks: &mut Remarks,
    ) -> Result<()> {
        let name = decode_name(header.name);
        let (shown, kind) = (quoted(name.as_bytes()), header.kind.to_ascii_lowercase());
        let count = header.rows.saturating_mul(header.components.max(0) as usize);
        if TEXT_TYPES.contains(&kind.as_slice()) {
            if self.section.is_some() {
                remarks.note(format!("the array {shown} holds no numbers, and was left out"));
            }
            return skip_texts(scanner, count, &kind);
        }
        scanner.start_data();
        let mut ahead = scanner.clone();
        let read = read_values(&mut ahead, count, &kind).and_then(|values| {
            Ok((values, limits::check_components(header.components).map_err(|error| scanner.locate(error))?))
        });
        let (mut values, components) = match read {
            Ok(read) => read,
            // What is left of its numbers is passed like any other stray line.
            Err(cause) if scanner.byte_order.is_none() => {
                return remarks.leave_out(format!("the field {shown}"), cause);
            }
            Err(cause) => return Err(cause),
        };
        scanner.seek(ahead.position());
        // The next array's name may be a number.
        if keyword != b"FIELD" || read_field_header(&mut ahead).is_none() {
            skip_surplus(scanner, &shown, count, remarks);
        }
        // Text gives colours from 0 to 1.
        if keyword == b"COLOR_SCALARS" && scanner.byte_order.is_some() {
            values.iter_mut().for_each(|value| *value /= 255.0);
        }
        let is_integer =
            keyword != b"COLOR_SCALARS" && !matches!(scalar_named(&kind), Some(Scalar::Float(_)));
        let array = Array { name, components, values, is_integer, is_global_ids: keyword == b"GLOBAL_IDS" };
        self.found.push((self.section.map(|(is_of_points, _)| is_of_points), array));
        Ok(())
    }
}

fn is_keyword(word: &[u8]) -> bool {
    OTHER_KEYWORDS.contains(&word) || ATTRIBUTES.iter().any(|&(keyword, _)| keyword == word)
}

/// `None` if `keyword` opens no attribute.
fn read_attribute_header<'a>(
    scanner: &mut Scanner<'a>,
    keyword: &[u8],
    rows: usize,
) -> Result<Option<Header<'a>>> {
    let fixed =
        ATTRIBUTES.iter().find(|&&(known, _)| known == keyword).map(|&(_, components)| components as i64);
    if fixed.is_none() && !matches!(keyword, b"SCALARS" | b"COLOR_SCALARS" | b"TEXTURE_COORDINATES") {
        return Ok(None);
    }
    let name = scanner.name().ok_or_else(|| scanner.cut_short("an array's name"))?;
    let mut components = match fixed {
        None if keyword != b"SCALARS" => scanner.text_integer("the number of components")?,
        fixed => fixed.unwrap_or(1),
    };
    let kind = if keyword == b"COLOR_SCALARS" {
        b"unsigned_char"
    } else {
        scanner.expect_word("an array's type")?
    };
    if keyword == b"SCALARS" {
        if let Some(given) = words(scanner.clone().rest_of_line()).next().and_then(number::integer) {
            scanner.word();
            components = given;
        }
        if scanner.accept("LOOKUP_TABLE") && words(scanner.clone().rest_of_line()).next().is_some() {
            scanner.word();
        }
    }
    Ok(Some(Header { name, components, rows, kind }))
}

/// A name, the components, the rows and a type.
fn read_field_header<'a>(scanner: &mut Scanner<'a>) -> Option<Header<'a>> {
    let name = scanner.name()?;
    let (components, rows) = (number::integer(scanner.word()?)?, number::integer(scanner.word()?)?);
    let kind = scanner.word()?;
    let is_type = scalar_named(kind).is_some() || TEXT_TYPES.contains(&kind.to_ascii_lowercase().as_slice());
    is_type.then_some(Header { name, components, rows: usize::try_from(rows).ok()?, kind })
}

fn read_values(scanner: &mut Scanner, count: usize, kind: &[u8]) -> Result<Vec<f64>> {
    let scalar = scalar_named(kind)
        .ok_or_else(|| scanner.error(format!("{} is not one of VTK's types", quoted(kind))))?;
    if kind == b"bit" && scanner.byte_order.is_some() {
        return Ok(unpack_bits(&scanner.reals(count.div_ceil(8), scalar)?, count));
    }
    scanner.reals(count, scalar)
}

fn skip_texts(scanner: &mut Scanner, count: usize, kind: &[u8]) -> Result<()> {
    const EXPECTED: &str = "a string of the field";
    let has_text_after_header =
        scanner.byte_order.is_none() && words(scanner.rest_of_line()).next().is_some();
    scanner.start_data();
    if scanner.byte_order.is_none() || kind == b"variant" {
        // A string is one word on a line of its own, and may be empty.
        let mut left =
            scanner.check_room(count as i64, "strings", 0)? - usize::from(has_text_after_header && count > 0);
        while left > 0 && !scanner.rest().is_empty() {
            scanner.rest_of_line();
            left -= 1;
        }
        return Ok(());
    }
    (0..count).try_for_each(|_| {
        // The top two bits tell the width of the length: 3 for one byte, down to 0 for eight.
        let first = scanner.take(1, EXPECTED)?[0];
        let rest = scanner.take((8 >> (first >> 6)) - 1, EXPECTED)?;
        let length =
            rest.iter().fold(usize::from(first & 63), |length, &byte| length << 8 | usize::from(byte));
        scanner.take(length, EXPECTED).map(drop)
    })
}

/// Its lines are single words, such as the names of components, or begin with a keyword of its own.
fn skip_metadata(scanner: &mut Scanner) {
    loop {
        let mut ahead = scanner.clone();
        let Some(line) = ahead.line() else { return };
        let (first, is_alone) = (words(line).next().unwrap_or_default(), words(line).nth(1).is_none());
        let is_own =
            ["INFORMATION", "NAME", "DATA"].iter().any(|own| first.eq_ignore_ascii_case(own.as_bytes()));
        if !is_alone && (!is_own || read_field_header(&mut scanner.clone()).is_some()) {
            return;
        }
        *scanner = ahead;
    }
}

/// VTK writes blanks and other awkward bytes of a name as `%20`.
fn decode_name(mut name: &[u8]) -> String {
    let mut bytes = Vec::new();
    while let Some(&byte) = name.split_off_first() {
        let digits = name.get(..2).filter(|digits| byte == b'%' && digits.iter().all(u8::is_ascii_hexdigit));
        let escaped = digits.and_then(|digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok());
        name = &name[if escaped.is_some() { 2 } else { 0 }..];
        bytes.push(escaped.unwrap_or(byte));
    }
    encoding::text(&bytes)
}
