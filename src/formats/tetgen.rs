//! TetGen's pair of files: points in `.node` and tets in `.ele`, each a header and numbered records.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::content::{Cells, Content, Shape, two_dimensional};
use super::detect::lines;
use super::error::{ReadError, Result};
use super::numbering::{Numbering, TaggedPoints};
use super::scanner::{Scalar, Scanner, words};
use super::{encoding, file, number};
use crate::mesh::Point;
use crate::progress::Progress;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Half {
    Nodes,
    Elements,
}

impl Half {
    /// Which half a file is, if it opens with a header of small integers. The format has no keywords, so
    /// the name counts for more here than elsewhere.
    pub(super) fn of(head: &[u8], extension: &str) -> Option<Self> {
        let header = header_line(head)?.split(|&byte| byte == b',').flat_map(words);
        let header: Vec<i64> = header.take(5).map(number::integer).collect::<Option<_>>()?;
        match (extension, header.as_slice()) {
            ("node", _) => Some(Self::Nodes),
            ("ele", _) => Some(Self::Elements),
            ("poly" | "smesh", _) => None,
            (_, [_, 2 | 3, _, 0 | 1]) => Some(Self::Nodes),
            (_, [_, 4 | 10, _]) => Some(Self::Elements),
            _ => None,
        }
    }

    fn sibling_path(self, path: &Path) -> PathBuf {
        path.with_extension(if self == Self::Nodes { "ele" } else { "node" })
    }
}

/// The other file of the pair, if it exists.
pub(super) fn sibling(path: &Path, half: Half) -> Option<PathBuf> {
    file::referred_to(path, Path::new(half.sibling_path(path).file_name()?))
}

pub(super) fn read(bytes: &[u8], half: Half, path: Option<&Path>, progress: &Progress) -> Result<Content> {
    let path =
        path.ok_or_else(|| ReadError::new("this is one of TetGen's two files; read the pair by its path"))?;
    let Some(other_path) = sibling(path, half) else {
        let holds = if half == Half::Nodes { "tets" } else { "points" };
        let wanted = half.sibling_path(path);
        return Err(ReadError::new(format!(
            "TetGen keeps the {holds} in {}, which is missing",
            wanted.display()
        )));
    };
    let other = file::read(&other_path, progress).map_err(|error| error.in_file(&other_path))?;
    let other = encoding::decode(&other);
    let (given, other) = ((path, bytes), (other_path.as_path(), &*other));
    let (nodes, elements) = if half == Half::Nodes { (given, other) } else { (other, given) };
    let (points, numbering) = scan(nodes, progress, read_nodes)?;
    scan(elements, progress, |scanner| read_tets(scanner)?.resolve_in(scanner, points, numbering))
}

fn scan<T>(
    (path, bytes): (&Path, &[u8]),
    progress: &Progress,
    read: impl FnOnce(&mut Scanner) -> Result<T>,
) -> Result<T> {
    // TetGen takes commas for spaces. Only a header can show that they are not decimal commas.
    let mut bytes = Cow::Borrowed(bytes);
    if header_line(&bytes).is_some_and(|header| header.contains(&b',')) {
        bytes.to_mut().iter_mut().filter(|byte| **byte == b',').for_each(|comma| *comma = b' ');
    }
    read(&mut Scanner::new(&bytes, progress).with_comments(b'#')).map_err(|error| error.in_file(path))
}

fn header_line(bytes: &[u8]) -> Option<&[u8]> {
    lines(bytes).find(|line| line[0] != b'#')?.split(|&byte| byte == b'#').next()
}

/// The header's numbers; those left out keep their defaults.
fn read_header<const N: usize>(scanner: &mut Scanner, mut values: [i64; N]) -> Result<[i64; N]> {
    let line = scanner.line().ok_or_else(|| scanner.cut_short("the header"))?;
    for (value, word) in values.iter_mut().zip(words(line)) {
        *value = number::integer(word).ok_or_else(|| scanner.unexpected("a count", word))?;
    }
    Ok(values)
}

fn read_nodes(scanner: &mut Scanner) -> Result<(Vec<Point>, Numbering)> {
    let [count, dimension, attributes, marker] = read_header(scanner, [0, 3, 0, 0])?;
    match dimension {
        3 => {}
        2 => return Err(scanner.error(two_dimensional())),
        _ => return Err(scanner.error(format!("the dimension is {dimension} instead of 3"))),
    }
    let mut nodes = TaggedPoints::default();
    read_records(scanner, count, "points", 4, attributes.saturating_add(marker), |scanner| {
        nodes.add_tag(scanner.text_integer("a point's number")?, scanner);
        scanner.point(Scalar::DOUBLE).map(|point| nodes.points.push(point))
    })?;
    let numbering = nodes.numbering(scanner)?;
    Ok((nodes.points, numbering))
}

fn read_tets(scanner: &mut Scanner) -> Result<Cells> {
    let [count, nodes, attributes] = read_header(scanner, [0, 4, 0])?;
    let (shape, nodes) = match nodes {
        4 | 10 => (Shape::Tet, nodes as usize),
        3 | 6 => (Shape::Surface, nodes as usize),
        _ => return Err(scanner.error(format!("a tet has 4 or 10 points, not {nodes}"))),
    };
    let mut cells = Cells::default();
    read_records(scanner, count, "tets", 1 + nodes, attributes, |scanner| {
        scanner.text_integer("a tet's number")?;
        cells.read(scanner, shape, nodes, Scalar::INT)
    })?;
    Ok(cells)
}

/// Lets `read` take the first `needed` numbers of each record, and passes the attributes after them.
fn read_records(
    scanner: &mut Scanner,
    count: i64,
    what: &str,
    needed: usize,
    attributes: i64,
    mut read: impl FnMut(&mut Scanner) -> Result<()>,
) -> Result<()> {
    let count = scanner.check_count(count, what, needed)?;
    let announced = needed.saturating_add(attributes.max(0) as usize);
    let first_line = scanner.clone().line().map_or(0, |line| words(line).count());
    // Records may wrap if the header accounts for every number. Otherwise each is a line, as in TetGen.
    let wraps = scanner.word_count() == count.saturating_mul(announced);
    for _ in 0..count {
        if wraps {
            read(scanner)?;
            scanner.skip(announced - needed, Scalar::DOUBLE, "an attribute")?;
            continue;
        }
        let mut ahead = scanner.clone();
        let line =
            ahead.line().ok_or_else(|| scanner.cut_short(&format!("the rest of the {count} {what}")))?;
        // A last line that lacks its attributes may lack a digit too.
        let is_last = ahead.rest().is_empty();
        let (found, least) =
            (words(line).count(), if is_last { first_line.clamp(needed, announced) } else { needed });
        if found < least {
            let advice = if is_last { "; the file may be cut short" } else { "" };
            return Err(ahead.error(format!("this line has {found} numbers instead of {least}{advice}")));
        }
        read(scanner)?;
        scanner.seek(ahead.position());
    }
    scanner.check_list_end(count, what)
}
