//! The versions of Gmsh's format, and the header that tells which one a file has.

use crate::formats::error::{Result, quoted};
use crate::formats::number;
use crate::formats::scanner::{ByteOrder, Scalar, Scanner, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Version {
    /// Version 2. It also stands for version 1, which is told by the names of its sections.
    Two,
    /// Version 4.0.
    FourZero,
    /// Version 4.1, with the type of its counts and tags.
    FourOne(Scalar),
}

impl Version {
    /// Reads the content of `$MeshFormat`, and sets `scanner` to text or to the byte order that it gives.
    pub(super) fn read_header(scanner: &mut Scanner) -> Result<Self> {
        scanner.byte_order = None;
        let name = scanner.expect_word("the format's version")?;
        let is_binary = scanner.text_integer("0 for text or 1 for binary")? != 0;
        let data_size = scanner.text_integer("the size of a number")?;

        let Some(version) = Self::named(name, data_size) else {
            let name = quoted(name);
            return Err(scanner.error(format!(
                "version {name} of Gmsh's format cannot be read; convert it with \
                 `gmsh FILE -save -format msh41`"
            )));
        };
        if !is_binary {
            return Ok(version);
        }

        // The size is that of a real, except in version 4.1, where it is that of a count.
        let has_narrow_counts = version == Self::FourOne(Scalar::Unsigned(4));
        if data_size != 8 && !has_narrow_counts {
            let message = format!("binary numbers of {data_size} bytes are not part of Gmsh's format");
            return Err(scanner.error(message));
        }
        scanner.byte_order = Some(read_byte_order(scanner)?);
        Ok(version)
    }

    fn named(name: &[u8], data_size: i64) -> Option<Self> {
        match number::real(name)? {
            1.0..3.0 => Some(Self::Two),
            4.0 => Some(Self::FourZero),
            4.1..5.0 => Some(Self::FourOne(Scalar::Unsigned(if data_size == 4 { 4 } else { 8 }))),
            _ => None,
        }
    }

    /// Guesses the version of a file without `$MeshFormat`, from how many numbers open the list that
    /// `scanner` is about to read.
    pub(super) fn guess(scanner: &Scanner) -> Self {
        let first_line = scanner.clone().line().unwrap_or_default();
        match words(first_line).count() {
            2 => Self::FourZero,
            4 => Self::FourOne(Scalar::Unsigned(8)),
            _ => Self::Two,
        }
    }

    /// The type of the tags of nodes and elements.
    pub(super) fn tag_type(self) -> Scalar {
        match self {
            Self::FourOne(scalar) => scalar,
            Self::Two | Self::FourZero => Scalar::INT,
        }
    }

    /// The type of the counts in a section of version 4, whose first count `scanner` is about to read.
    ///
    /// Version 4.0 counts in C's `unsigned long`, and does not say that this has four bytes on Windows. It
    /// shows, because two such counts read as one give an absurd number.
    pub(super) fn count_type(self, scanner: &Scanner) -> Scalar {
        if let Self::FourOne(scalar) = self {
            return scalar;
        }
        let wide = Scalar::Unsigned(8);
        let is_absurd = scanner.clone().integer(wide, "").is_ok_and(|count| count >> 32 != 0);
        if is_absurd { Scalar::Unsigned(4) } else { wide }
    }
}

/// Reads the binary number 1 on the line after the version.
fn read_byte_order(scanner: &mut Scanner) -> Result<ByteOrder> {
    scanner.rest_of_line();
    match scanner.take(4, "the byte-order mark")? {
        [1, 0, 0, 0] => Ok(ByteOrder::Little),
        [0, 0, 0, 1] => Ok(ByteOrder::Big),
        other => Err(scanner.unexpected("the binary number 1", other)),
    }
}
