//! Gmsh's `.msh` in versions 1, 2, 4.0 and 4.1: sections between `$Name` and `$EndName`.

mod blocks;
mod element_types;
mod elements;
mod groups;
mod lists;
mod views;

use super::content::{Content, Remarks};
use super::error::{ReadError, Result, quoted};
use super::numbering::TaggedPoints;
use super::scanner::{ByteOrder, Scalar, Scanner, starts_with_any_case, words};
use super::{Reading, number};
use crate::progress::Progress;
use elements::Elements;
use views::View;

const MAX_UNCLOSED_SECTIONS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    /// Also 1, whose sections have other names.
    Two,
    Four,
    /// With the type of its counts and tags.
    FourOne(Scalar),
}

#[derive(Default)]
struct Model<'a> {
    reading: Reading,
    version: Option<Version>,
    nodes: TaggedPoints,
    elements: Elements,
    views: Vec<View<'a>>,
    remarks: Remarks,
    unclosed_sections: usize,
}

pub(super) fn read(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Content> {
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    let mut model = Model { reading, elements: Elements::new(reading), ..Model::default() };
    while let Some(word) = scanner.word() {
        scanner.report()?;
        // Gmsh ignores whatever stands between sections.
        match word.strip_prefix(b"$").filter(|name| name.first().is_some_and(u8::is_ascii_alphabetic)) {
            Some(name) => model.read_section(scanner, name)?,
            None => _ = scanner.rest_of_line(),
        }
    }
    let Model { nodes, mut elements, views, mut remarks, .. } = model;
    let numbering = nodes.numbering(scanner)?;
    let cells = elements.take_cells(&mut remarks);
    let mut content = cells.resolve_in(scanner, nodes.points, &numbering)?;
    if content.tets.is_empty() {
        return Err(why_no_tets(content, &elements));
    }
    elements.groups.name(&mut content.attributes);
    content.remarks.add_all(remarks);
    views::add_fields(&mut content, views, &numbering, &elements, bytes.len())?;
    Ok(content)
}

impl<'a> Model<'a> {
    fn read_section(&mut self, scanner: &mut Scanner<'a>, name: &[u8]) -> Result<()> {
        let lower = name.to_ascii_lowercase();
        match lower.as_slice() {
            b"meshformat" => self.version = Some(read_header(scanner)?),
            b"nod" | b"noe" | b"nodes" | b"parametricnodes" => {
                let nodes = self.read_nodes(scanner, &lower)?;
                // Each view that is appended to a file brings the mesh once more.
                if self.reading == Reading::Version1 {
                    self.nodes.append(nodes);
                } else if !self.nodes.merge(nodes) {
                    self.remarks.assume("the file goes on to another mesh with the same node numbers; only the first was read");
                    scanner.seek(usize::MAX);
                    return Ok(());
                }
            }
            b"elm" | b"elements" => {
                self.elements.start_section();
                let (elements, remarks) = (&mut self.elements, &mut self.remarks);
                match *self.version.get_or_insert_with(|| guess_version(scanner)) {
                    _ if lower == b"elm" => lists::read_first_version_elements(scanner, elements, remarks)?,
                    Version::Two => lists::read_elements(scanner, elements, remarks)?,
                    version => blocks::read_elements(scanner, version, elements)?,
                }
            }
            _ => {
                self.read_optional(scanner.clone(), &lower)?;
                return self.skip_section(scanner, name);
            }
        }
        close_section(scanner, name)
    }

    fn read_nodes(&mut self, scanner: &mut Scanner, name: &[u8]) -> Result<TaggedPoints> {
        match *self.version.get_or_insert_with(|| guess_version(scanner)) {
            _ if name.len() == 3 => lists::read_first_version_nodes(scanner, &mut self.remarks),
            Version::Two => lists::read_nodes(scanner, name != b"nodes", &mut self.remarks),
            version => blocks::read_nodes(scanner, version),
        }
    }

    /// Reads a section that the mesh can do without, if it has groups or a view.
    fn read_optional(&mut self, mut scanner: Scanner<'a>, name: &[u8]) -> Result<()> {
        let groups = &mut self.elements.groups;
        // Only version 4 has entities, and a file without its header is text.
        let version = self.version.unwrap_or(Version::FourOne(Scalar::INT));
        let (what, outcome) = match name {
            b"physicalnames" => ("the groups' names", groups.read_names(&mut scanner)),
            b"entities" | b"partitionedentities" if version != Version::Two => {
                ("the physical groups", groups.read_entities(&mut scanner, version, name != b"entities"))
            }
            _ => {
                self.views.extend(View::of_section(name, scanner));
                return Ok(());
            }
        };
        outcome.or_else(|cause| self.remarks.leave_out(what, cause.in_whole_file()))
    }

    /// Searches instead of parsing, since the section may be binary and of any layout.
    fn skip_section(&mut self, scanner: &mut Scanner, name: &[u8]) -> Result<()> {
        if starts_with_any_case(name, "End") {
            return Ok(());
        }
        let (rest, end) = (scanner.rest(), format!("$End{}", String::from_utf8_lossy(name)));
        let find =
            |text: &str| memchr::memchr_iter(b'$', rest).find(|&at| starts_with_any_case(&rest[at..], text));
        if let Some(length) = find(&end) {
            scanner.seek(scanner.position() + length + end.len());
            return Ok(());
        }
        let message = format!("the section {} never ends", quoted(name));
        // Each costs a search of the whole file.
        self.unclosed_sections += 1;
        if self.unclosed_sections > MAX_UNCLOSED_SECTIONS {
            return Err(scanner.error(message));
        }
        match ["$Nodes", "$Elements"].into_iter().filter_map(find).min() {
            None if self.elements.is_empty() => return Err(scanner.error(message).suspecting_cut()),
            length => scanner.seek(length.map_or(usize::MAX, |length| scanner.position() + length)),
        }
        self.remarks.assume(message);
        Ok(())
    }
}

/// For a file without `$MeshFormat`, from how many numbers open its first list.
fn guess_version(scanner: &Scanner) -> Version {
    match scanner.clone().line().map_or(0, |line| words(line).count()) {
        2 => Version::Four,
        4 => Version::FourOne(Scalar::Unsigned(8)),
        _ => Version::Two,
    }
}

fn read_header(scanner: &mut Scanner) -> Result<Version> {
    scanner.byte_order = None;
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
        None if scanner.byte_order.is_some() || !scanner.ends_in_word() => Ok(()),
        _ => match scanner.expect_word(&expected())? {
            [b'$', ..] => Ok(()),
            other => {
                Err(scanner.unexpected(&format!("{} after as many records as announced", expected()), other))
            }
        },
    }
}

/// Once a model has any physical group, Gmsh saves only the elements that are in one.
fn why_no_tets(content: Content, elements: &Elements) -> ReadError {
    const ADVICE: &str =
        "Gmsh saves only the elements of physical groups, so add a Physical Volume, or set Mesh.SaveAll = 1";
    let groups = &elements.groups;
    let may_lack_group = groups.has_only_lower_groups() && content.others.volume_cells().is_empty();
    match (content.with_tets().err(), groups.has_volumes) {
        (_, Some(true)) if may_lack_group => ReadError::new(format!(
            "there are no tets, because the model's volume is in no physical group; {ADVICE}"
        )),
        (Some(error), None) if may_lack_group => {
            error.advising(&format!("or, if the model has a volume: {ADVICE}"))
        }
        (error, _) => error.expect("the mesh has no tets"),
    }
}
