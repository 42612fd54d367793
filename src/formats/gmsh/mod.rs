//! Gmsh's `.msh` in versions 1, 2, 4.0 and 4.1: sections between `$Name` and `$EndName`.

mod blocks;
mod element_types;
mod lists;

use super::content::{Cells, Content};
use super::error::{Result, quoted};
use super::number;
use super::numbering::TaggedPoints;
use super::scanner::{ByteOrder, Scalar, Scanner, starts_with_any_case};
use crate::progress::Progress;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    /// Also 1, whose sections have other names.
    Two,
    Four,
    /// With the type of its counts and tags.
    FourOne(Scalar),
}

pub(super) fn read(bytes: &[u8], progress: &Progress) -> Result<Content> {
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    let (mut nodes, mut cells) = (TaggedPoints::default(), Cells::default());
    let mut version = Version::Two;
    while let Some(word) = scanner.word() {
        scanner.report()?;
        // Gmsh ignores whatever stands between sections.
        let Some(name) =
            word.strip_prefix(b"$").filter(|name| name.first().is_some_and(u8::is_ascii_alphabetic))
        else {
            scanner.rest_of_line();
            continue;
        };
        match (name.to_ascii_lowercase().as_slice(), version) {
            (b"meshformat", _) => version = read_header(scanner)?,
            (b"nod" | b"noe", _) => lists::read_first_version_nodes(scanner, &mut nodes)?,
            (b"nodes", Version::Two) => lists::read_nodes(scanner, false, &mut nodes)?,
            (b"parametricnodes", Version::Two) => lists::read_nodes(scanner, true, &mut nodes)?,
            (b"elm", _) => lists::read_first_version_elements(scanner, &mut cells)?,
            (b"elements", Version::Two) => lists::read_elements(scanner, &mut cells)?,
            (b"nodes" | b"parametricnodes", _) => blocks::read_nodes(scanner, version, &mut nodes)?,
            (b"elements", _) => blocks::read_elements(scanner, version, &mut cells)?,
            _ => {
                skip_section(scanner, name)?;
                continue;
            }
        }
        close_section(scanner, name)?;
    }
    let numbering = nodes.numbering(scanner)?;
    cells.resolve_in(scanner, nodes.points, numbering)
}

fn read_header(scanner: &mut Scanner) -> Result<Version> {
    let name = scanner.expect_word("the format's version")?;
    let is_binary = scanner.text_integer("0 for text or 1 for binary")? != 0;
    let size = scanner.text_integer("the size of a number")?;
    let version = match number::real(name) {
        Some(1.0..3.0) => Version::Two,
        Some(4.0) => Version::Four,
        Some(4.1..5.0) => Version::FourOne(Scalar::Unsigned(if size == 4 { 4 } else { 8 })),
        _ => {
            let name = quoted(name);
            return Err(scanner.error(format!(
                "version {name} of Gmsh's format cannot be read; convert it with `gmsh FILE -save -format msh41`"
            )));
        }
    };
    if is_binary {
        if size != 8 && version != Version::FourOne(Scalar::Unsigned(4)) {
            return Err(
                scanner.error(format!("binary numbers of {size} bytes are not part of Gmsh's format"))
            );
        }
        scanner.rest_of_line();
        scanner.byte_order = Some(match scanner.take(4, "the byte-order mark")? {
            [1, 0, 0, 0] => ByteOrder::Little,
            [0, 0, 0, 1] => ByteOrder::Big,
            other => return Err(scanner.unexpected("the binary number 1", other)),
        });
    }
    Ok(version)
}

/// The closing keyword may be missing, provided that the last number is known to be whole.
fn close_section(scanner: &mut Scanner, name: &[u8]) -> Result<()> {
    let expected = || format!("$End{}", String::from_utf8_lossy(name));
    match scanner.peek_word() {
        Some(word) if word[0] == b'$' && !starts_with_any_case(word, "$End") => Ok(()),
        None if scanner.byte_order.is_some() || !scanner.rest().is_empty() => Ok(()),
        _ => match scanner.expect_word(&expected())? {
            [b'$', ..] => Ok(()),
            other => {
                Err(scanner.unexpected(&format!("{} after as many records as announced", expected()), other))
            }
        },
    }
}

/// Searches instead of parsing, since the section may be binary and of any layout.
fn skip_section(scanner: &mut Scanner, name: &[u8]) -> Result<()> {
    if starts_with_any_case(name, "End") {
        return Ok(());
    }
    let (rest, end) = (scanner.rest(), format!("$End{}", String::from_utf8_lossy(name)));
    let Some(length) = memchr::memchr_iter(b'$', rest).find(|&at| starts_with_any_case(&rest[at..], &end))
    else {
        return Err(scanner.error(format!("the file is cut short: the section {} never ends", quoted(name))));
    };
    scanner.seek(scanner.position() + length + end.len());
    Ok(())
}
