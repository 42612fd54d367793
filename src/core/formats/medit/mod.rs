//! Medit's `.mesh` and its binary twin `.meshb`, as libMeshb defines them.

mod binary;
mod high_order;
mod solution;
mod text;

use std::path::{Path, PathBuf};

use super::cells::{Cell, Cells};
use super::content::{Content, Remarks};
use super::detect::{Format, format_of};
use super::error::{ReadError, Result};
use super::scanner::{ByteOrder, Scalar, Scanner};
use super::shape::Shape;
use super::{Reading, file};
use crate::mesh::{Labels, Point};
use crate::progress::Progress;
use solution::Solution;

/// A kind of cell: its keyword, its code in binary files, its shape and its number of points.
type CellKind = (&'static str, i64, Shape, usize);

const CELL_KINDS: &[CellKind] = &[
    ("Edges", 5, Shape::Curve, 2),
    ("Triangles", 6, Shape::Triangle, 3),
    ("Quadrilaterals", 7, Shape::Surface, 4),
    ("Tetrahedra", 8, Shape::Tet, 4),
    ("Prisms", 9, Shape::Prism, 6),
    ("Pentahedra", 9, Shape::Prism, 6),
    ("Hexahedra", 10, Shape::Hexahedron, 8),
    ("Hexaedra", 10, Shape::Hexahedron, 8),
    ("TrianglesP2", 24, Shape::Triangle, 6),
    ("QuadrilateralsQ2", 27, Shape::Surface, 9),
    ("TetrahedraP2", 30, Shape::Tet, 10),
    ("HexahedraQ2", 33, Shape::Hexahedron, 27),
    ("Pyramids", 49, Shape::Pyramid, 5),
    ("PrismsP2", 86, Shape::Prism, 18),
    ("PyramidsP2", 87, Shape::Pyramid, 14),
    ("QuadrilateralsQ3", 88, Shape::Surface, 16),
    ("QuadrilateralsQ4", 89, Shape::Surface, 25),
    ("TrianglesP3", 90, Shape::Triangle, 10),
    ("TrianglesP4", 91, Shape::Triangle, 15),
    ("TetrahedraP3", 96, Shape::Tet, 20),
    ("TetrahedraP4", 97, Shape::Tet, 35),
    ("HexahedraQ3", 98, Shape::Hexahedron, 64),
    ("HexahedraQ4", 99, Shape::Hexahedron, 125),
    ("PyramidsP3", 100, Shape::Pyramid, 30),
    ("PyramidsP4", 101, Shape::Pyramid, 55),
    ("PrismsP3", 102, Shape::Prism, 40),
    ("PrismsP4", 103, Shape::Prism, 75),
    ("Polyhedra", 46, Shape::Polyhedron, 32),
    ("Prisms9", 200, Shape::Prism, 9),
    ("Hexahedra12", 201, Shape::Hexahedron, 12),
    ("Quadrilaterals6", 202, Shape::Surface, 6),
    // These give where each one's list of vertices or faces begins.
    ("BoundaryPolygonHeaders", 203, Shape::Surface, 1),
    ("PolyhedraHeaders", 207, Shape::Polyhedron, 1),
];

/// What a mesh file or a solution file holds.
#[derive(Default)]
struct Sections {
    points: Vec<Point>,
    point_labels: Labels,
    cells: Cells,
    solutions: Vec<Solution>,
    /// From `ReferenceStrings`: a keyword's code, a reference number or the number of a field, and its name.
    names: Vec<(i64, i64, String)>,
    remarks: Remarks,
}

pub(super) fn solution_file(mesh: &Path) -> Option<PathBuf> {
    // A text mesh usually has a text solution, and a binary one a binary one.
    let is_binary = file::extension_of(&file::unpacked_name(mesh)) == "meshb";
    let extensions = if is_binary { ["solb", "sol"] } else { ["sol", "solb"] };
    extensions
        .into_iter()
        .find_map(|extension| file::companion(mesh, extension))
        .filter(|found| found != mesh)
}

/// `order` is that of a binary file.
pub(super) fn read(
    bytes: &[u8],
    order: Option<ByteOrder>,
    path: Option<&Path>,
    reading: Reading,
    progress: &Progress,
) -> Result<Content> {
    let (scanner, sections) = read_sections(bytes, order, reading, progress)?;
    let Sections { points, point_labels, cells, solutions, names, remarks } = sections;
    if points.is_empty() && !solutions.is_empty() {
        return Err(ReadError::new(
            "this is a Medit solution; open the .mesh beside it, which brings it along",
        ));
    }
    let mut content = cells.resolve_from(&scanner, points, 1)?;
    content.remarks.add_all(remarks);
    content.attributes.point_labels = point_labels;
    for (code, reference, name) in &names {
        let labels = match CELL_KINDS.iter().find(|kind| kind.1 == *code) {
            Some((_, _, Shape::Tet, _)) => &mut content.attributes.regions,
            Some((_, _, Shape::Triangle, _)) => &mut content.attributes.face_labels,
            _ => continue,
        };
        labels.names.insert(*reference, name.clone());
    }
    solution::add_fields(&mut content, solutions, &names, "");
    if let Some(path) = path.and_then(solution_file) {
        match read_solution_file(&path, progress) {
            Ok(beside) => {
                let origin = format!(" of {}", path.file_name().unwrap_or_default().display());
                solution::add_fields(&mut content, beside.solutions, &beside.names, &origin);
                content.remarks.add_from(path.file_name().unwrap_or_default().display(), beside.remarks);
            }
            Err(cause) => content.remarks.leave_out("the solution", cause.in_file(&path))?,
        }
    }
    Ok(content)
}

fn read_solution_file(path: &Path, progress: &Progress) -> Result<Sections> {
    let bytes = file::read_text(path, progress)?;
    let order = match format_of(&bytes, None) {
        Ok(Format::MeditText) => None,
        Ok(Format::MeditBinary(order)) => Some(order),
        _ => return Err(ReadError::new("it is not in Medit's format")),
    };
    read_sections(&bytes, order, Reading::Corrected, progress).map(|(_, sections)| sections)
}

fn read_sections<'a>(
    bytes: &'a [u8],
    order: Option<ByteOrder>,
    reading: Reading,
    progress: &'a Progress,
) -> Result<(Scanner<'a>, Sections)> {
    let mut scanner = Scanner::new(bytes, progress).with_comments(b'#');
    scanner.byte_order = order;
    let sections =
        if order.is_some() { binary::read(&mut scanner)? } else { text::read(&mut scanner, reading)? };
    Ok((scanner, sections))
}

impl Sections {
    /// Reads `count` vertices, each with its reference number if it `has_reference`.
    fn read_points(
        &mut self,
        scanner: &mut Scanner,
        count: usize,
        [real, integer]: [Scalar; 2],
        has_reference: bool,
    ) -> Result<()> {
        self.points.reserve(count);
        for _ in 0..count {
            self.points.push(scanner.point(real)?);
            if has_reference {
                let label = self.read_reference(scanner, integer)?;
                self.point_labels.set(self.points.len() - 1, label);
            }
        }
        Ok(())
    }

    /// Reads `count` records of `width` numbers: those of `nodes` points, and then any reference number.
    fn read_cells(
        &mut self,
        scanner: &mut Scanner,
        shape: Shape,
        count: usize,
        [nodes, width]: [usize; 2],
        integer: Scalar,
    ) -> Result<()> {
        for _ in 0..count {
            let cell = Cell::read(scanner, shape, nodes, integer)?;
            let offset = scanner.mark();
            let label = if width > nodes { self.read_reference(scanner, integer)? } else { 0 };
            self.cells.add(cell, label, offset);
        }
        Ok(())
    }

    fn read_reference(&mut self, scanner: &mut Scanner, integer: Scalar) -> Result<i64> {
        Ok(scanner.label(integer, "a reference number")?.unwrap_or_else(|| {
            self.remarks.assume("reference numbers that are not whole numbers were taken for 0");
            0
        }))
    }
}
