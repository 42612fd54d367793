//! The three unrelated formats that go by `.tet`. All count their points from 0.

use super::cells::{Cell, Cells};
use super::content::Content;
use super::error::Result;
use super::number;
use super::scanner::lines;
use super::scanner::{Scalar, Scanner, words};
use super::shape::Shape;
use crate::mesh::Point;
use crate::progress::Progress;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// `N vertices` and `M tets`, then the points, then each cell behind its number of points: AIM@SHAPE,
    /// Geogram and CinoLib.
    Counted,
    /// `tet N M`, then the points, then the tets: Quartet.
    Bare,
    /// `v x y z` and `t a b c d`: PhysX.
    Marked,
}

impl Layout {
    pub(super) fn of(head: &[u8], extension: &str) -> Option<Self> {
        let data = || lines(head).filter(|line| line[0] != b'#');
        let first: Vec<&[u8]> = data().flat_map(words).take(3).collect();
        let is_count = |word| number::integer(word).is_some();
        let is_tet =
            |line: &[u8]| words(line).next().is_some_and(|mark| is(mark, "t")) && words(line).count() == 5;
        match first[..] {
            [count, noun, ..] if is_count(count) && is(noun, "vertices") => Some(Self::Counted),
            [keyword, points, tets] if is(keyword, "tet") && is_count(points) && is_count(tets) => {
                Some(Self::Bare)
            }
            // The points of a large file fill the head, and look like those of an OBJ.
            [mark, ..] if is(mark, "v") && (extension == "tet" || data().any(is_tet)) => Some(Self::Marked),
            _ => None,
        }
    }
}

fn is(word: &[u8], keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword.as_bytes())
}

pub(super) fn read(bytes: &[u8], layout: Layout, progress: &Progress) -> Result<Content> {
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    if layout != Layout::Marked {
        return read_lists(scanner, layout);
    }
    let (points, cells) = read_marked(scanner)?;
    cells.resolve_from(scanner, points, 0)
}

fn read_lists(scanner: &mut Scanner, layout: Layout) -> Result<Content> {
    scanner.accept("tet");
    let point_count = scanner.text_count("vertices", 3)?;
    scanner.accept("vertices");
    let cell_count = scanner.text_count("tets", 4)?;
    // Meshers that fill the convex hull list the tets around the solid after those in it.
    let mut outer_count = 0;
    if scanner.accept("inner") {
        scanner.accept("tets");
        outer_count = scanner.text_count("outer tets", 0)?;
        scanner.accept("outer");
    }
    if layout == Layout::Counted && !["tets", "tetrahedra", "cells"].iter().any(|noun| scanner.accept(noun)) {
        let found = scanner.expect_word("tets")?;
        return Err(scanner.unexpected("tets", found));
    }
    let points = (0..point_count).map(|_| scanner.point(Scalar::DOUBLE)).collect::<Result<_>>()?;
    let mut cells = Cells::default();
    for _ in 0..cell_count {
        let nodes =
            if layout == Layout::Bare { 4 } else { scanner.text_integer("a cell's number of points")? };
        let shape = match nodes {
            4 => Shape::Tet,
            5 => Shape::Pyramid,
            6 => Shape::Prism,
            8 => Shape::Hexahedron,
            _ => return Err(scanner.error(format!("a cell has 4, 5, 6 or 8 points, not {nodes}"))),
        };
        cells.read(scanner, shape, nodes as usize, Scalar::INT, 0)?;
    }
    if outer_count == 0 {
        scanner.check_list_end(cell_count, "tets")?;
    }
    let mut content = cells.resolve_from(scanner, points, 0)?;
    if outer_count > 0 {
        content.assume(format!("left out tets that the file places outside the solid: {outer_count}"));
    }
    Ok(content)
}

fn read_marked(scanner: &mut Scanner) -> Result<(Vec<Point>, Cells)> {
    let (mut points, mut cells) = (Vec::new(), Cells::default());
    while let Some(mark) = scanner.word() {
        match mark {
            b"v" | b"V" => points.push(scanner.point(Scalar::DOUBLE)?),
            b"t" | b"T" => cells.read(scanner, Shape::Tet, 4, Scalar::INT, 0)?,
            b"f" | b"F" => cells.add(Cell::Other(Shape::Surface), 0, 0),
            // These tie a drawn surface to the tets.
            b"l" | b"L" => {}
            _ => return Err(scanner.unexpected("v or t", mark)),
        }
        scanner.rest_of_line();
    }
    Ok((points, cells))
}
