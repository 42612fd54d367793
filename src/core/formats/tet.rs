//! Reads the three unrelated formats that go by `.tet`. All count their points from 0.

use super::cells::{Cells, ParsedCell};
use super::content::Content;
use super::error::Result;
use super::number;
use super::scanner::{Scalar, Scanner, equals_any_case, lines, words};
use super::shape::CellShape;
use crate::progress::Progress;

/// Which of the three formats a file has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TetFileLayout {
    /// The format of AIM@SHAPE, Geogram and CinoLib: `N vertices` and `M tets`, then the points, and then
    /// the cells, each of which begins with its number of points.
    AimAtShape,
    /// The format of Quartet: `tet N M`, then the points, and then the tets.
    Quartet,
    /// The format of PhysX: a line `v x y z` for each point, and `t a b c d` for each tet.
    PhysX,
}

impl TetFileLayout {
    /// The layout of a file that begins with `head`, or `None` if it is no `.tet` file.
    pub(super) fn detect(head: &[u8], extension: &str) -> Option<Self> {
        let first_words: Vec<&[u8]> = data_lines(head).flat_map(words).take(3).collect();
        if let [count, noun, ..] = first_words[..]
            && is_integer(count)
            && equals_any_case(noun, "vertices")
        {
            return Some(Self::AimAtShape);
        }
        if let [keyword, point_count, tet_count] = first_words[..]
            && equals_any_case(keyword, "tet")
            && is_integer(point_count)
            && is_integer(tet_count)
        {
            return Some(Self::Quartet);
        }
        // The points of a large file fill the head and look like those of an OBJ, so the extension counts
        // too.
        if equals_any_case(first_words.first()?, "v")
            && (extension == "tet" || data_lines(head).any(is_physx_tet))
        {
            return Some(Self::PhysX);
        }
        None
    }
}

fn data_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    lines(text).filter(|line| line[0] != b'#')
}

fn is_integer(word: &[u8]) -> bool {
    number::integer(word).is_some()
}

/// Whether the line is `t` and four more words.
fn is_physx_tet(line: &[u8]) -> bool {
    words(line).next().is_some_and(|first| equals_any_case(first, "t")) && words(line).count() == 5
}

pub(super) fn read(bytes: &[u8], layout: TetFileLayout, progress: &Progress) -> Result<Content> {
    let mut scanner = Scanner::new(bytes, progress).with_comments(b'#');
    match layout {
        TetFileLayout::AimAtShape | TetFileLayout::Quartet => read_counted_lists(&mut scanner, layout),
        TetFileLayout::PhysX => read_physx(&mut scanner),
    }
}

/// The counts that open a file of AIM@SHAPE or Quartet.
struct Header {
    point_count: usize,
    cell_count: usize,
    /// Meshers that fill the convex hull list the tets around the solid after those in it. They are not read.
    outer_tet_count: usize,
}

fn read_counted_lists(scanner: &mut Scanner, layout: TetFileLayout) -> Result<Content> {
    let Header { point_count, cell_count, outer_tet_count } = read_header(scanner, layout)?;
    let points = (0..point_count).map(|_| scanner.point(Scalar::DOUBLE)).collect::<Result<_>>()?;
    let cells = read_cells(scanner, layout, cell_count)?;
    if outer_tet_count == 0 {
        scanner.check_list_end(cell_count, "tets")?;
    }

    let mut content = cells.resolve_consecutive(scanner, points, 0)?;
    if outer_tet_count > 0 {
        content.warn(format!("left out tets that the file places outside the solid: {outer_tet_count}"));
    }
    Ok(content)
}

fn read_header(scanner: &mut Scanner, layout: TetFileLayout) -> Result<Header> {
    scanner.accept("tet");
    let point_count = scanner.text_count("vertices", 3)?;
    scanner.accept("vertices");
    let cell_count = scanner.text_count("tets", 4)?;

    let mut outer_tet_count = 0;
    if scanner.accept("inner") {
        scanner.accept("tets");
        outer_tet_count = scanner.text_count("outer tets", 0)?;
        scanner.accept("outer");
    }

    if layout == TetFileLayout::AimAtShape {
        let has_noun = scanner.accept("tets") || scanner.accept("tetrahedra") || scanner.accept("cells");
        if !has_noun {
            let found = scanner.expect_word("tets")?;
            return Err(scanner.unexpected("tets", found));
        }
    }
    Ok(Header { point_count, cell_count, outer_tet_count })
}

fn read_cells(scanner: &mut Scanner, layout: TetFileLayout, count: usize) -> Result<Cells> {
    let mut cells = Cells::default();
    for _ in 0..count {
        let node_count = if layout == TetFileLayout::Quartet {
            4
        } else {
            scanner.text_integer("a cell's number of points")?
        };
        let shape = match node_count {
            4 => CellShape::Tet,
            5 => CellShape::Pyramid,
            6 => CellShape::Prism,
            8 => CellShape::Hexahedron,
            _ => return Err(scanner.error(format!("a cell has 4, 5, 6 or 8 points, not {node_count}"))),
        };
        cells.read(scanner, shape, node_count as usize, Scalar::INT, 0)?;
    }
    Ok(cells)
}

fn read_physx(scanner: &mut Scanner) -> Result<Content> {
    let mut points = Vec::new();
    let mut cells = Cells::default();
    while let Some(letter) = scanner.word() {
        match letter {
            b"v" | b"V" => points.push(scanner.point(Scalar::DOUBLE)?),
            b"t" | b"T" => cells.read(scanner, CellShape::Tet, 4, Scalar::INT, 0)?,
            b"f" | b"F" => cells.add(ParsedCell::Other(CellShape::Surface), 0, 0),
            // These links tie a drawn surface to the tets, and are no part of the mesh.
            b"l" | b"L" => {}
            _ => return Err(scanner.unexpected("v or t", letter)),
        }
        scanner.rest_of_line();
    }
    cells.resolve_consecutive(scanner, points, 0)
}
