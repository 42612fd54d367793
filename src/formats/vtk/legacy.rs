//! Legacy VTK up to version 5.1: keyword lines, each followed by its numbers as text or binary.

use super::{describe_other_data_set, scalar_named, shape_of};
use crate::formats::content::{Cells, Content, Shape};
use crate::formats::error::{Result, quoted};
use crate::formats::number;
use crate::formats::numbering::Numbering;
use crate::formats::scanner::{ByteOrder, Scalar, Scanner, words};
use crate::mesh::Point;
use crate::progress::Progress;

/// The `CELLS` section, which can be read only once the types after it are known.
struct CellList<'a> {
    count: usize,
    /// Since version 5, where each cell's points begin and end; before, each cell gives its own size.
    offsets: Option<(Scanner<'a>, Scalar)>,
    numbers: (Scanner<'a>, Scalar),
    /// Where the numbers end in the file.
    end: usize,
}

pub(in crate::formats) fn read(bytes: &[u8], progress: &Progress) -> Result<Content> {
    let mut scanner = Scanner::new(bytes, progress).with_comments(b'#');
    // The title can say anything, and can be blank.
    let is_binary = loop {
        let word = scanner.expect_word("ASCII or BINARY, and then DATASET,")?.to_ascii_uppercase();
        if matches!(word.as_slice(), b"ASCII" | b"BINARY") && scanner.accept("DATASET") {
            break word == b"BINARY";
        }
        scanner.rest_of_line();
    };
    let kind = scanner.expect_word("the kind of data set")?;
    if !kind.eq_ignore_ascii_case(b"UNSTRUCTURED_GRID") {
        return Err(scanner.error(describe_other_data_set(kind)));
    }
    if !is_binary {
        return read_grid(&mut scanner);
    }
    let order = byte_order(&scanner);
    scanner.byte_order = order.or(Some(ByteOrder::Big));
    // Without cell types the order is a guess, and so is any other complaint about the numbers.
    read_grid(&mut scanner).map_err(|error| {
        if order.is_some() || error.is_cancelled() { error } else { scanner.cut_short("CELL_TYPES") }
    })
}

/// The format is big-endian, but scripts forget to swap. The first cell type, a small number, shows it.
fn byte_order(scanner: &Scanner) -> Option<ByteOrder> {
    let find = |keyword: &str| memchr::memmem::rfind(scanner.rest(), keyword.as_bytes());
    let mut probe = scanner.clone();
    probe.seek(scanner.position() + find("CELL_TYPES ").or_else(|| find("cell_types "))?);
    probe.rest_of_line();
    Some(if let [1..=255, 0, 0, 0, ..] = probe.rest() { ByteOrder::Little } else { ByteOrder::Big })
}

fn read_grid(scanner: &mut Scanner) -> Result<Content> {
    let (mut points, mut list, mut shapes) = (None, None, None);
    while points.is_none() || list.is_none() || shapes.is_none() {
        let Some(keyword) = scanner.word() else { break };
        scanner.report()?;
        match keyword.to_ascii_uppercase().as_slice() {
            b"POINTS" => points = Some(read_points(scanner)?),
            b"CELLS" => list = Some(pass_cells(scanner)?),
            b"CELL_TYPES" => shapes = Some(read_shapes(scanner)?),
            b"FIELD" => skip_field(scanner)?,
            _ => _ = scanner.rest_of_line(),
        }
    }
    let points = points.ok_or_else(|| scanner.cut_short("POINTS"))?;
    let cells = match (list, shapes) {
        (Some(list), Some(shapes)) => read_cells(list, &shapes)?,
        (Some(_), None) => return Err(scanner.cut_short("CELL_TYPES")),
        (None, _) => Cells::default(),
    };
    let numbering = Numbering::Consecutive { first: 0, count: points.len() };
    cells.resolve_in(scanner, points, numbering)
}

/// Reads the name of a type, which is the last word before an array's data.
fn start_array(scanner: &mut Scanner) -> Result<Scalar> {
    const EXPECTED: &str = "a type such as float or int";
    let name = scanner.expect_word(EXPECTED)?;
    let scalar = scalar_named(name).ok_or_else(|| scanner.unexpected(EXPECTED, name))?;
    scanner.start_data();
    Ok(scalar)
}

fn read_points(scanner: &mut Scanner) -> Result<Vec<Point>> {
    let count = scanner.text_count("points", 3)?;
    let scalar = start_array(scanner)?;
    let points = (0..count).map(|_| scanner.point(scalar)).collect::<Result<_>>()?;
    scanner.check_list_end(count, "points")?;
    Ok(points)
}

fn read_shapes(scanner: &mut Scanner) -> Result<Vec<Shape>> {
    let count = scanner.text_count("cell types", 1)?;
    scanner.start_data();
    let (mut shapes, mut cell_type) = (Vec::with_capacity(count), 0);
    for _ in 0..count {
        cell_type = scanner.integer(Scalar::INT, "a cell type")?;
        if !(0..=255).contains(&cell_type) {
            return Err(scanner.error(format!("{cell_type} is not one of VTK's cell types")));
        }
        shapes.push(shape_of(cell_type));
    }
    // Half of a tet's type is the type of a vertex or a polygon, and would lose the tet unnoticed.
    let follows_tet = shapes.iter().rev().nth(1) == Some(&Shape::Tet);
    if scanner.byte_order.is_none()
        && scanner.rest().is_empty()
        && follows_tet
        && matches!(cell_type, 1 | 2 | 7)
    {
        return Err(scanner.cut_short("the rest of the last cell type"));
    }
    Ok(shapes)
}

fn pass_cells<'a>(scanner: &mut Scanner<'a>) -> Result<CellList<'a>> {
    let mut count = scanner.text_count("cells", 1)?;
    let size = scanner.text_integer("the size of the cell list")?;
    let size = scanner.check_room(size, "numbers of the cell list", 1)?;
    let (mut offsets, mut scalar) = (None, Scalar::INT);
    if scanner.accept("OFFSETS") {
        scalar = start_array(scanner)?;
        offsets = Some((scanner.clone(), scalar));
        scanner.skip(count, scalar, "an offset")?;
        while !scanner.expect_word("CONNECTIVITY")?.eq_ignore_ascii_case(b"CONNECTIVITY") {}
        scalar = start_array(scanner)?;
        count = count.saturating_sub(1);
    } else {
        scanner.start_data();
    }
    let numbers = (scanner.clone(), scalar);
    if scanner.byte_order.is_some() {
        scanner.skip(size, scalar, "the rest of the cell list")?;
    } else {
        // Scripts often miscount the size, and text does not need it.
        scanner.skip_to_keyword();
    }
    Ok(CellList { count, offsets, numbers, end: scanner.position() })
}

fn read_cells(list: CellList, shapes: &[Shape]) -> Result<Cells> {
    let CellList { count, mut offsets, numbers: (mut scanner, scalar), end } = list;
    if shapes.len() != count {
        return Err(scanner.error(format!("there are {count} cells but {} cell types", shapes.len())));
    }
    let mut next_offset = || offsets.as_mut().map(|(scanner, scalar)| scanner.integer(*scalar, "an offset"));
    let mut start = if count == 0 { 0 } else { next_offset().transpose()?.unwrap_or(0) };
    let mut cells = Cells::default();
    for &shape in shapes {
        let nodes = match next_offset().transpose()? {
            Some(stop) => stop.saturating_sub(std::mem::replace(&mut start, stop)),
            None => scanner.integer(scalar, "the size of a cell")?,
        };
        let nodes = scanner.check_room(nodes, "points of a cell", 1)?;
        cells.read(&mut scanner, shape, nodes, scalar)?;
    }
    if scanner.position() != end {
        return Err(scanner.error(format!("the {count} cells do not end where the cell list does")));
    }
    Ok(cells)
}

/// Passes the arrays of a `FIELD`, whose names and data could be taken for keywords.
fn skip_field(scanner: &mut Scanner) -> Result<()> {
    scanner.expect_word("the field's name")?;
    let mut left = scanner.text_count("arrays", 1)?;
    while left > 0 {
        let line = scanner.line().ok_or_else(|| scanner.cut_short("an array of the field"))?;
        let header: Vec<&[u8]> = words(line).take(5).collect();
        let size = |word| usize::try_from(number::integer(word)?).ok();
        match header[..] {
            [b"NULL_ARRAY"] => left -= 1,
            [_, components, tuples, kind] if kind[0].is_ascii_alphabetic() => {
                let Some(count) = size(components).zip(size(tuples)).map(|(a, b)| a.saturating_mul(b)) else {
                    continue;
                };
                skip_array(scanner, count, &kind.to_ascii_lowercase())?;
                left -= 1;
            }
            // The previous array's METADATA.
            _ => {}
        }
    }
    Ok(())
}

fn skip_array(scanner: &mut Scanner, count: usize, kind: &[u8]) -> Result<()> {
    const EXPECTED: &str = "a value of the field";
    let is_binary = scanner.byte_order.is_some();
    match kind {
        b"bit" => {
            scanner.skip(if is_binary { count.div_ceil(8) } else { count }, Scalar::Unsigned(1), EXPECTED)
        }
        b"string" | b"utf8_string" if is_binary => (0..count).try_for_each(|_| {
            // The top two bits tell the width of the length: 3 for one byte, down to 0 for eight.
            let first = scanner.take(1, EXPECTED)?[0];
            let rest = scanner.take((8 >> (first >> 6)) - 1, EXPECTED)?;
            let length =
                rest.iter().fold(usize::from(first & 63), |length, &byte| length << 8 | usize::from(byte));
            scanner.take(length, EXPECTED).map(drop)
        }),
        b"string" | b"utf8_string" | b"variant" => {
            let lines = scanner.check_room(count as i64, "strings", 1)?;
            (0..lines).for_each(|_| _ = scanner.rest_of_line());
            Ok(())
        }
        _ => match scalar_named(kind) {
            Some(scalar) => scanner.skip(count, scalar, EXPECTED),
            None => Err(scanner.error(format!("{} is not one of VTK's types", quoted(kind)))),
        },
    }
}
