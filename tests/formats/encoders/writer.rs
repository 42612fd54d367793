//! Writes the lines and numbers of a mesh file, as text or as binary in either byte order.

use std::io::Write;

use dualvol::mesh::Point;

// The widths of numbers in bytes. Text has no widths, and ignores them.
pub const INT8: usize = 1;
pub const INT16: usize = 2;
pub const INT32: usize = 4;
pub const INT64: usize = 8;
pub const FLOAT32: usize = 4;
pub const FLOAT64: usize = 8;

/// How numbers are written: as text, or as little-endian or big-endian binary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Text,
    Little,
    Big,
}

pub struct Writer {
    pub bytes: Vec<u8>,
    mode: Mode,
}

impl Writer {
    pub fn new(mode: Mode) -> Self {
        Self { bytes: Vec::new(), mode }
    }

    /// Writes text and a line end, in any mode.
    pub fn line(&mut self, text: impl AsRef<str>) -> &mut Self {
        writeln!(self.bytes, "{}", text.as_ref()).unwrap();
        self
    }

    pub fn integers(&mut self, width: usize, values: impl IntoIterator<Item = usize>) -> &mut Self {
        for value in values {
            self.number(&value.to_string(), &(value as u64).to_le_bytes()[..width]);
        }
        self
    }

    pub fn point(&mut self, width: usize, point: &Point) -> &mut Self {
        for &value in point {
            let text = format!("{value:.17e}");
            if width == FLOAT32 {
                self.number(&text, &(value as f32).to_le_bytes());
            } else {
                self.number(&text, &value.to_le_bytes());
            }
        }
        self
    }

    /// In text, replaces the space after the last number by a line end. Binary records have no separator.
    pub fn end_record(&mut self) {
        if self.mode == Mode::Text {
            self.bytes.pop();
            self.bytes.push(b'\n');
        }
    }

    fn number(&mut self, text: &str, little_endian: &[u8]) {
        match self.mode {
            Mode::Text => write!(self.bytes, "{text} ").unwrap(),
            Mode::Little => self.bytes.extend(little_endian),
            Mode::Big => self.bytes.extend(little_endian.iter().rev()),
        }
    }
}

/// The tag of the first point, which is the largest.
pub const LARGEST_TAG: usize = 9000;

/// The tag of the point with this index. The gaps grow, so that small meshes have dense tags and larger ones
/// sparse tags.
pub fn point_tag(index: usize) -> usize {
    LARGEST_TAG - index - index * index / 2
}

/// A tet's vertices, for the formats that count points from 1.
pub fn one_based(tet: &[usize; 4]) -> [usize; 4] {
    tet.map(|vertex| vertex + 1)
}
