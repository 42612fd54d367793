//! Reads MFEM's `.mesh`: elements and boundary faces with their attributes, and then either the vertices or
//! a finite-element field of nodes.

mod nodes;
mod space;

use std::collections::BTreeMap;

use super::cells::Cells;
use super::content::{Content, check_dimension};
use super::error::{Result, quoted};
use super::scanner::{Scalar, Scanner, equals_any_case, words};
use super::shape::CellShape;
use super::{encoding, number};
use crate::progress::Progress;

/// The shape and the number of vertices of each geometry, indexed by MFEM's number for it.
const GEOMETRIES: [(CellShape, usize); 8] = [
    (CellShape::Curve, 1),
    (CellShape::Curve, 2),
    (CellShape::Triangle, 3),
    (CellShape::Surface, 4),
    (CellShape::Tet, 4),
    (CellShape::Hexahedron, 8),
    (CellShape::Prism, 6),
    (CellShape::Pyramid, 5),
];

/// The name of a set is cut to this length. Each of its attributes gets a copy, so a long name on a long
/// list would otherwise cost their product.
const MAX_NAME_BYTES: usize = 256;

const NON_CONFORMING_ERROR: &str = "this is a non-conforming MFEM mesh, whose tets need not meet face to face; \
    refine it without EnsureNCMesh, and save that";

/// What the sections before `vertices` hold.
#[derive(Default)]
struct ElementSections {
    cells: Cells,
    region_names: BTreeMap<i64, String>,
    boundary_names: BTreeMap<i64, String>,
}

pub(super) fn read(bytes: &[u8], progress: &Progress) -> Result<Content> {
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    let header = read_header(scanner)?;
    let ElementSections { cells, region_names, boundary_names } = read_element_sections(scanner)?;

    let vertex_count = scanner.text_count("vertices", 1)?;
    let mut content = if scanner.accept("nodes") {
        nodes::read(scanner, cells, vertex_count)?
    } else {
        read_vertices(scanner, cells, vertex_count)?
    };

    if has_closing_keyword(header) && scanner.last_word_may_be_cut() {
        return Err(scanner.cut_short_error("mfem_mesh_end"));
    }
    if scanner.accept("mfem_serial_mesh_end") && scanner.accept("communication_groups") {
        content.warn("this is one process's part of a parallel mesh; ParMesh::PrintAsSerial saves the whole");
    }
    content.attributes.regions.names = region_names;
    content.attributes.face_labels.names = boundary_names;
    Ok(content)
}

/// Finds and returns the header line, such as `MFEM mesh v1.0`. It refuses MFEM's other kinds of mesh.
fn read_header<'a>(scanner: &mut Scanner<'a>) -> Result<&'a [u8]> {
    while scanner.peek_word().is_some_and(|word| !equals_any_case(word, "MFEM")) {
        scanner.line();
    }
    let header = scanner.line().unwrap_or_default();
    let second_word = words(header).nth(1).unwrap_or_default();
    match second_word.to_ascii_lowercase().as_slice() {
        b"mesh" => Ok(header),
        b"nc" => Err(scanner.error(NON_CONFORMING_ERROR)),
        _ => Err(scanner.error(format!(
            "{} lists no tets; load it in MFEM, and save it with Mesh::PrintVTK or the mesh-explorer miniapp",
            quoted(header)
        ))),
    }
}

/// Whether a file with this header ends with a keyword, as it does from version 1.2 on.
fn has_closing_keyword(header: &[u8]) -> bool {
    !header.ends_with(b"1.0") && !header.ends_with(b"1.1")
}

/// Reads up to and including the keyword `vertices`.
fn read_element_sections(scanner: &mut Scanner) -> Result<ElementSections> {
    let mut sections = ElementSections::default();
    loop {
        let keyword = scanner.expect_word("the vertices")?;
        match keyword.to_ascii_lowercase().as_slice() {
            b"dimension" => {
                // The value is not checked, since only the elements and the vertices tell a flat mesh from
                // a surface in space.
                scanner.text_integer("the dimension")?;
            }
            b"elements" | b"boundary" => read_cells(scanner, &mut sections.cells)?,
            b"attribute_sets" => sections.region_names = read_attribute_names(scanner)?,
            b"bdr_attribute_sets" => sections.boundary_names = read_attribute_names(scanner)?,
            b"vertex_parents" | b"coarse_elements" => return Err(scanner.error(NON_CONFORMING_ERROR)),
            b"vertices" => return Ok(sections),
            _ => return Err(scanner.unexpected("dimension, elements, boundary or vertices", keyword)),
        }
    }
}

fn read_cells(scanner: &mut Scanner, cells: &mut Cells) -> Result<()> {
    let count = scanner.text_count("elements", 3)?;
    for _ in 0..count {
        let [attribute, geometry] = scanner.integers(Scalar::INT, "an element's attribute or geometry")?;
        let known_geometry = usize::try_from(geometry).ok().and_then(|index| GEOMETRIES.get(index));
        let Some(&(shape, vertex_count)) = known_geometry else {
            return Err(scanner.error(format!("{geometry} is not one of MFEM's geometries")));
        };
        cells.read(scanner, shape, vertex_count, Scalar::INT, attribute)?;
    }
    scanner.check_list_end(count, "elements")
}

/// Reads the coordinates of a straight mesh, and joins the `cells` to them.
fn read_vertices(scanner: &mut Scanner, cells: Cells, count: usize) -> Result<Content> {
    let dimension = scanner.text_integer("the number of coordinates")?;
    check_dimension(dimension).map_err(|error| scanner.locate(error))?;

    let points = (0..count).map(|_| scanner.point(Scalar::DOUBLE)).collect::<Result<_>>()?;
    scanner.check_list_end(count, "vertices")?;
    cells.resolve_consecutive(scanner, points, 0)
}

/// A named group of attributes, which are MFEM's labels.
struct AttributeSet {
    name: String,
    attributes: Vec<i64>,
}

/// Reads a section of attribute sets. Each attribute takes the name of the smallest set that holds it.
fn read_attribute_names(scanner: &mut Scanner) -> Result<BTreeMap<i64, String>> {
    let mut sets = Vec::new();
    for _ in 0..scanner.text_count("sets", 2)? {
        sets.push(read_attribute_set(scanner)?);
    }
    sets.sort_by_key(|set| set.attributes.len());

    let mut names = BTreeMap::new();
    for AttributeSet { name, attributes } in sets {
        let name = &name[..name.floor_char_boundary(MAX_NAME_BYTES)];
        for attribute in attributes {
            names.entry(attribute).or_insert_with(|| name.to_owned());
        }
    }
    Ok(names)
}

/// A set is written as its name, a count, and that many attributes.
fn read_attribute_set(scanner: &mut Scanner) -> Result<AttributeSet> {
    let name = read_set_name(scanner);
    let count = scanner.text_count("attributes", 1)?;
    let attributes = (0..count).map_while(|_| scanner.word().and_then(number::integer)).collect();
    Ok(AttributeSet { name, attributes })
}

/// A name runs to the last double quote of its line. On a line without one, it is a single word.
fn read_set_name(scanner: &mut Scanner) -> String {
    // Peeking moves past any blanks and comments.
    scanner.skip_to_next_byte();
    let start = scanner.position();
    let line = scanner.rest_of_line();
    let length = match memchr::memrchr(b'"', line) {
        Some(last_quote) => last_quote + 1,
        None => words(line).next().unwrap_or_default().len(),
    };
    scanner.seek(start + length);
    encoding::unquoted(&line[..length])
}
