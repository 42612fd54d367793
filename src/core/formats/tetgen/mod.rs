//! Reads TetGen's pair of files: the points in a `.node` and the tets in an `.ele`. A `.face` beside them
//! gives boundary labels.

mod lists;
mod records;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::cells::Cells;
use super::content::Content;
use super::error::{ReadError, Result};
use super::numbering::Numbering;
use super::scanner::{Scanner, lines, words};
use super::{file, number};
use crate::mesh::{Location, Point};
use crate::progress::Progress;
use lists::{NodeList, TetList};

/// One file of TetGen's pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TetGenFile {
    /// The `.node` file.
    Nodes,
    /// The `.ele` file.
    Elements,
}

impl TetGenFile {
    /// Which of the pair a file is, if it opens with a header of small integers. The format has no keywords, so
    /// the extension counts for more here than elsewhere.
    pub(super) fn detect(head: &[u8], extension: &str) -> Option<Self> {
        let header_words = header_line(head)?.split(|&byte| byte == b',').flat_map(words);
        let header: Vec<i64> = header_words.take(5).map(number::integer).collect::<Option<_>>()?;
        match extension {
            "node" => Some(Self::Nodes),
            "ele" => Some(Self::Elements),
            // These are TetGen's input, and begin as a `.node` does.
            "poly" | "smesh" => None,
            _ => Self::from_header(&header),
        }
    }

    fn from_header(header: &[i64]) -> Option<Self> {
        match header {
            // The number of points, the dimension, the number of attributes, and whether there are markers.
            [_, 2 | 3, _, 0 | 1] => Some(Self::Nodes),
            // The number of tets, the points of each, and the number of attributes.
            [_, 4 | 10, _] => Some(Self::Elements),
            _ => None,
        }
    }

    /// The other file of the pair, if it exists.
    pub(super) fn find_other_file(self, path: &Path) -> Option<PathBuf> {
        file::find_sibling(path, self.other_extension())
    }

    fn other_extension(self) -> &'static str {
        match self {
            Self::Nodes => "ele",
            Self::Elements => "node",
        }
    }

    fn missing_sibling_error(self, path: &Path) -> ReadError {
        let contents = match self {
            Self::Nodes => "tets",
            Self::Elements => "points",
        };
        let sibling = file::unpacked_name(path).with_extension(self.other_extension());
        ReadError::new(format!("TetGen keeps the {contents} in {}, which is missing", sibling.display()))
    }
}

/// The `.face` file beside either file of a pair, if there is one.
pub(super) fn find_face_file(path: &Path) -> Option<PathBuf> {
    file::find_companion(path, "face")
}

/// Reads a pair, given the `bytes` and the `path` of one of its files. `which_file` says which one that is.
pub(super) fn read(
    bytes: &[u8],
    which_file: TetGenFile,
    path: Option<&Path>,
    progress: &Progress,
) -> Result<Content> {
    let Some(path) = path else {
        return Err(ReadError::new("this is one of TetGen's two files; read the pair by its path"));
    };
    let Some(sibling_path) = which_file.find_other_file(path) else {
        return Err(which_file.missing_sibling_error(path));
    };
    let sibling_bytes = file::read_text(&sibling_path, progress)?;

    let given = LoadedFile { path, bytes };
    let sibling = LoadedFile { path: &sibling_path, bytes: &sibling_bytes };
    let node_file = if which_file == TetGenFile::Nodes { given } else { sibling };
    let element_file = if which_file == TetGenFile::Nodes { sibling } else { given };

    let NodeList { points, numbering, mut columns, has_markers } =
        node_file.scan(progress, lists::read_nodes)?;
    let faces = read_face_file(path, progress);
    let mut content = element_file
        .scan(progress, |scanner| read_elements(scanner, points, &numbering, faces.as_ref().ok()))?;
    if let Err(cause) = faces {
        content.remarks.leave_out("the boundary labels", cause)?;
    }

    if has_markers {
        content.attributes.point_labels = columns.take_last_as_labels();
    }
    content.attributes.fields.extend(columns.into_fields("point_attribute", Location::Points));
    Ok(content)
}

/// The labelled triangles of the `.face` file beside `path`. There are none if there is no such file.
fn read_face_file(path: &Path, progress: &Progress) -> Result<Cells> {
    let Some(path) = find_face_file(path) else { return Ok(Cells::default()) };
    let bytes = file::read_text(&path, progress)?;
    LoadedFile { path: &path, bytes: &bytes }.scan(progress, lists::read_faces)
}

/// Reads the `.ele` file, and joins its tets and the `faces` to their points.
fn read_elements(
    scanner: &mut Scanner,
    points: Vec<Point>,
    numbering: &Numbering,
    faces: Option<&Cells>,
) -> Result<Content> {
    let TetList { mut cells, mut columns } = lists::read_tets(scanner)?;
    if let Some(faces) = faces {
        cells.triangles.clone_from(&faces.triangles);
    }
    // TetGen adds the region after any other attributes.
    cells.regions = columns.take_last_as_labels();

    let mut content = cells.resolve_in(scanner, points, numbering)?;
    content.attributes.fields.extend(columns.into_fields("attribute", Location::Tets));
    Ok(content)
}

/// A `.node`, `.ele` or `.face` file in memory.
#[derive(Clone, Copy)]
struct LoadedFile<'a> {
    path: &'a Path,
    bytes: &'a [u8],
}

impl LoadedFile<'_> {
    /// Runs `read` on a scanner of this file, and adds the file's name to any error.
    fn scan<T>(self, progress: &Progress, read: impl FnOnce(&mut Scanner) -> Result<T>) -> Result<T> {
        let bytes = without_separating_commas(self.bytes);
        let mut scanner = Scanner::new(&bytes, progress).with_comments(b'#');
        read(&mut scanner).map_err(|error| error.in_file(self.path))
    }
}

/// TetGen takes commas for spaces. They are replaced only if the header has one, since only that shows that
/// they are not decimal commas.
fn without_separating_commas(bytes: &[u8]) -> Cow<'_, [u8]> {
    let header_has_comma = header_line(bytes).is_some_and(|header| header.contains(&b','));
    if !header_has_comma {
        return Cow::Borrowed(bytes);
    }
    bytes.iter().map(|&byte| if byte == b',' { b' ' } else { byte }).collect()
}

/// The first line that is not a comment, without any comment at its end.
fn header_line(bytes: &[u8]) -> Option<&[u8]> {
    let line = lines(bytes).find(|line| line[0] != b'#')?;
    line.split(|&byte| byte == b'#').next()
}
