//! MFEM's `.mesh`: elements and boundary faces with their attributes, and then vertices or a field of nodes.

mod nodes;

use std::collections::BTreeMap;

use super::cells::{Cell, Cells};
use super::content::{Content, check_dimension};
use super::error::{Result, quoted};
use super::scanner::{Scalar, Scanner, words};
use super::shape::Shape;
use super::{encoding, number};
use crate::progress::Progress;

/// The shapes by MFEM's numbers for them, with their vertices.
const GEOMETRIES: [(Shape, usize); 8] = [
    (Shape::Curve, 1),
    (Shape::Curve, 2),
    (Shape::Triangle, 3),
    (Shape::Surface, 4),
    (Shape::Tet, 4),
    (Shape::Hexahedron, 8),
    (Shape::Prism, 6),
    (Shape::Pyramid, 5),
];

const HANGING_ADVICE: &str = "this is a non-conforming MFEM mesh, whose tets need not meet face to face; refine it \
    without EnsureNCMesh, and save that";

pub(super) fn read(bytes: &[u8], progress: &Progress) -> Result<Content> {
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    let has_closing = read_header(scanner)?;
    let (mut cells, mut names) = (Cells::default(), [BTreeMap::new(), BTreeMap::new()]);
    loop {
        const EXPECTED: &str = "dimension, elements, boundary or vertices";
        let keyword = scanner.expect_word("the vertices")?;
        match keyword.to_ascii_lowercase().as_slice() {
            // Only the elements and the vertices tell a flat mesh from a surface in space.
            b"dimension" => _ = scanner.text_integer("the dimension")?,
            b"elements" | b"boundary" => read_cells(scanner, &mut cells)?,
            b"attribute_sets" => names[0] = read_names(scanner)?,
            b"bdr_attribute_sets" => names[1] = read_names(scanner)?,
            b"vertex_parents" | b"coarse_elements" => return Err(scanner.error(HANGING_ADVICE)),
            b"vertices" => break,
            _ => return Err(scanner.unexpected(EXPECTED, keyword)),
        }
    }
    let count = scanner.text_count("vertices", 1)?;
    let mut content = if scanner.accept("nodes") {
        nodes::read(scanner, cells, count)?
    } else {
        check_dimension(scanner.text_integer("the number of coordinates")?)
            .map_err(|error| scanner.locate(error))?;
        let points = (0..count).map(|_| scanner.point(Scalar::DOUBLE)).collect::<Result<_>>()?;
        scanner.check_list_end(count, "vertices")?;
        cells.resolve_from(scanner, points, 0)?
    };
    if has_closing && scanner.is_at_open_end() {
        return Err(scanner.cut_short("mfem_mesh_end"));
    }
    if scanner.accept("mfem_serial_mesh_end") && scanner.accept("communication_groups") {
        content
            .assume("this is one process's part of a parallel mesh; ParMesh::PrintAsSerial saves the whole");
    }
    [content.attributes.regions.names, content.attributes.face_labels.names] = names;
    Ok(content)
}

/// Returns whether the version ends with a keyword.
fn read_header(scanner: &mut Scanner) -> Result<bool> {
    while scanner.peek_word().is_some_and(|word| !word.eq_ignore_ascii_case(b"MFEM")) {
        scanner.line();
    }
    let header = scanner.line().unwrap_or_default();
    match words(header).nth(1).unwrap_or_default().to_ascii_lowercase().as_slice() {
        b"mesh" => Ok(!header.ends_with(b"1.0") && !header.ends_with(b"1.1")),
        b"nc" => Err(scanner.error(HANGING_ADVICE)),
        _ => Err(scanner.error(format!(
            "{} lists no tets; load it in MFEM, and save it with Mesh::PrintVTK or the mesh-explorer miniapp",
            quoted(header)
        ))),
    }
}

fn read_cells(scanner: &mut Scanner, cells: &mut Cells) -> Result<()> {
    let count = scanner.text_count("elements", 3)?;
    for _ in 0..count {
        let [attribute, geometry] = scanner.integers(Scalar::INT, "an element's attribute or geometry")?;
        let Some(&(shape, nodes)) =
            usize::try_from(geometry).ok().and_then(|geometry| GEOMETRIES.get(geometry))
        else {
            return Err(scanner.error(format!("{geometry} is not one of MFEM's geometries")));
        };
        let cell = Cell::read(scanner, shape, nodes, Scalar::INT)?;
        cells.add(cell, attribute, scanner.mark());
    }
    scanner.check_list_end(count, "elements")
}

/// Each set is a name in quotes, a count and that many attributes. An attribute takes its smallest set's name.
fn read_names(scanner: &mut Scanner) -> Result<BTreeMap<i64, String>> {
    let mut sets = Vec::new();
    for _ in 0..scanner.text_count("sets", 2)? {
        scanner.peek_byte();
        let start = scanner.position();
        let line = scanner.rest_of_line();
        let length =
            memchr::memrchr(b'"', line).map_or(words(line).next().map_or(0, <[u8]>::len), |quote| quote + 1);
        scanner.seek(start + length);
        let count = scanner.text_count("attributes", 1)?;
        let attributes: Vec<i64> =
            (0..count).map_while(|_| scanner.word().and_then(number::integer)).collect();
        sets.push((encoding::unquoted(&line[..length]), attributes));
    }
    sets.sort_by_key(|(_, attributes)| attributes.len());
    let mut names = BTreeMap::new();
    for (name, attributes) in sets {
        // A long name on a long list would otherwise cost their product.
        let name = &name[..name.floor_char_boundary(256)];
        attributes
            .into_iter()
            .for_each(|attribute| _ = names.entry(attribute).or_insert_with(|| name.to_owned()));
    }
    Ok(names)
}
