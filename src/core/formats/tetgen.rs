//! TetGen's pair of files: points in `.node` and tets in `.ele`, each a header and numbered records.
//! A `.face` beside them gives boundary labels.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::cells::{Cell, Cells};
use super::content::{Content, check_dimension};
use super::error::{ReadError, Result};
use super::numbering::{Numbering, TaggedPoints};
use super::scanner::lines;
use super::scanner::{Scalar, Scanner, words};
use super::shape::Shape;
use super::{file, number};
use crate::mesh::{Field, Labels, Location};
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

    fn other_extension(self) -> &'static str {
        if self == Self::Nodes { "ele" } else { "node" }
    }

    /// The other file of the pair, if it exists.
    pub(super) fn sibling(self, path: &Path) -> Option<PathBuf> {
        file::sibling(path, self.other_extension())
    }
}

pub(super) fn face_file(path: &Path) -> Option<PathBuf> {
    file::companion(path, "face")
}

pub(super) fn read(bytes: &[u8], half: Half, path: Option<&Path>, progress: &Progress) -> Result<Content> {
    let path =
        path.ok_or_else(|| ReadError::new("this is one of TetGen's two files; read the pair by its path"))?;
    let Some(other_path) = half.sibling(path) else {
        let holds = if half == Half::Nodes { "tets" } else { "points" };
        let wanted = file::unpacked_name(path).with_extension(half.other_extension());
        return Err(ReadError::new(format!(
            "TetGen keeps the {holds} in {}, which is missing",
            wanted.display()
        )));
    };
    let other = file::read_text(&other_path, progress)?;
    let (given, other) = ((path, bytes), (other_path.as_path(), &*other));
    let (nodes, elements) = if half == Half::Nodes { (given, other) } else { (other, given) };
    let (nodes, numbering, mut point_columns) = scan(nodes, progress, read_nodes)?;
    let faces = face_file(path).map(|path| {
        file::read_text(&path, progress).and_then(|bytes| scan((&path, &bytes), progress, read_faces))
    });
    let mut content = scan(elements, progress, |scanner| {
        let (mut cells, mut columns) = read_tets(scanner)?;
        if let Some(Ok(faces)) = &faces {
            cells.triangles.clone_from(&faces.triangles);
        }
        // TetGen adds the region after any other attributes.
        cells.regions = columns.take_labels();
        let mut content = cells.resolve_in(scanner, nodes.points, &numbering)?;
        content.attributes.fields.extend(columns.into_fields("attribute", Location::Tets));
        Ok(content)
    })?;
    if let Some(Err(cause)) = faces {
        content.remarks.leave_out("the boundary labels", cause)?;
    }
    if point_columns.has_marker {
        content.attributes.point_labels = point_columns.take_labels();
    }
    content.attributes.fields.extend(point_columns.into_fields("point_attribute", Location::Points));
    Ok(content)
}

/// The numbers that follow what each record must have. NaN stands for one that a line leaves out.
#[derive(Default)]
struct Columns {
    columns: Vec<Vec<f64>>,
    /// Whether the last is a boundary marker.
    has_marker: bool,
}

impl Columns {
    /// Takes the last column, if it holds only whole numbers.
    fn take_labels(&mut self) -> Labels {
        let label = |&value: &f64| if value.is_nan() { Some(0) } else { number::whole(value) };
        let values =
            self.columns.last().and_then(|column| column.iter().map(label).collect::<Option<Vec<_>>>());
        self.columns.truncate(self.columns.len() - usize::from(values.is_some()));
        Labels { values: values.unwrap_or_default(), ..Labels::default() }
    }

    fn into_fields(self, name: &str, location: Location) -> impl Iterator<Item = Field> {
        let is_alone = self.columns.len() == 1;
        self.columns.into_iter().zip(1..).map(move |(values, number): (_, usize)| {
            Field::new(
                if is_alone { name.to_owned() } else { format!("{name}_{number}") },
                location,
                1,
                values,
            )
        })
    }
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

fn read_nodes(scanner: &mut Scanner) -> Result<(TaggedPoints, Numbering, Columns)> {
    let [count, dimension, attributes, marker] = read_header(scanner, [0, 3, 0, 0])?;
    check_dimension(dimension).map_err(|error| scanner.locate(error))?;
    let (mut nodes, extra) = (TaggedPoints::default(), attributes.saturating_add(marker));
    let mut columns = read_records(scanner, count, "points", 4, extra, |scanner| {
        nodes.add_tag(scanner.text_integer("a point's number")?, scanner);
        scanner.point(Scalar::DOUBLE).map(|point| nodes.points.push(point))
    })?;
    columns.has_marker = marker > 0 && columns.columns.len() as i64 == extra;
    let numbering = nodes.numbering(scanner)?;
    Ok((nodes, numbering, columns))
}

fn read_tets(scanner: &mut Scanner) -> Result<(Cells, Columns)> {
    let [count, nodes, attributes] = read_header(scanner, [0, 4, 0])?;
    let (shape, nodes) = match nodes {
        4 | 10 => (Shape::Tet, nodes as usize),
        3 | 6 => (Shape::Surface, nodes as usize),
        _ => return Err(scanner.error(format!("a tet has 4 or 10 points, not {nodes}"))),
    };
    let mut cells = Cells::default();
    let columns = read_records(scanner, count, "tets", 1 + nodes, attributes, |scanner| {
        scanner.text_integer("a tet's number")?;
        cells.read(scanner, shape, nodes, Scalar::INT, 0)
    })?;
    Ok((cells, columns))
}

fn read_faces(scanner: &mut Scanner) -> Result<Cells> {
    let [count, marker] = read_header(scanner, [0, 0])?;
    let mut cells = Cells::default();
    if marker == 0 {
        return Ok(cells);
    }
    // The header does not tell of the three more points at second order, nor of the two tets after the marker.
    let nodes = if scanner.clone().line().is_some_and(|line| words(line).count() >= 8) { 6 } else { 3 };
    read_records(scanner, count, "faces", nodes + 2, 0, |scanner| {
        scanner.text_integer("a face's number")?;
        let face = Cell::read(scanner, Shape::Triangle, nodes, Scalar::INT)?;
        scanner.text_integer("a boundary marker").map(|marker| cells.add(face, marker, 0))
    })?;
    Ok(cells)
}

/// Lets `read` take the first `needed` numbers of each record, and gathers the attributes after them.
fn read_records(
    scanner: &mut Scanner,
    count: i64,
    what: &str,
    needed: usize,
    attributes: i64,
    mut read: impl FnMut(&mut Scanner) -> Result<()>,
) -> Result<Columns> {
    let count = scanner.check_count(count, what, needed)?;
    let announced = needed.saturating_add(attributes.max(0) as usize);
    let first_line = scanner.clone().line().map_or(0, |line| words(line).count());
    // Records may wrap if the header accounts for every number. Otherwise each is a line, as in TetGen.
    let total = scanner.word_count();
    let wraps = total == count.saturating_mul(announced);
    // The file's own length bounds the columns, whatever the header claims.
    let width = announced.min(total.div_ceil(count.max(1))).saturating_sub(needed);
    let mut columns = vec![Vec::new(); width];
    for _ in 0..count {
        if wraps {
            read(scanner)?;
            for column in &mut columns {
                column.push(scanner.real(Scalar::DOUBLE, "an attribute")?);
            }
            continue;
        }
        let mut ahead = scanner.clone();
        let line =
            ahead.line().ok_or_else(|| scanner.cut_short(&format!("the rest of the {count} {what}")))?;
        // A last line that lacks its end and its attributes may lack a digit too.
        let is_unfinished = ahead.is_at_open_end();
        let (found, least) =
            (words(line).count(), if is_unfinished { first_line.clamp(needed, announced) } else { needed });
        if found < least {
            let error = ahead.error(format!("this line has {found} numbers instead of {least}"));
            return Err(if is_unfinished { error.suspecting_cut() } else { error });
        }
        read(scanner)?;
        let mut given = words(line).skip(needed).map(number::real);
        columns.iter_mut().for_each(|column| column.push(given.next().flatten().unwrap_or(f64::NAN)));
        scanner.seek(ahead.position());
    }
    scanner.check_list_end(count, what)?;
    Ok(Columns { columns, has_marker: false })
}
