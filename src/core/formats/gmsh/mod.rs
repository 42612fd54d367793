//! Reads Gmsh's `.msh` in versions 1, 2, 4.0 and 4.1.
//!
//! A file is a series of sections between `$Name` and `$EndName`. The reader goes through them once, and
//! collects nodes, elements and physical groups. Then it joins the elements to the nodes, labels them by
//! their groups, and last reads the views, whose rows can be found only once the mesh is known.

mod blocks;
mod element_types;
mod elements;
mod entities;
mod group_names;
mod group_sets;
mod lists;
mod sections;
mod version;
mod views;

use super::content::Content;
use super::error::{ReadError, Result, quoted};
use super::numbering::TaggedPoints;
use super::reading::Reading;
use super::remarks::Remarks;
use super::scanner::{Scalar, Scanner, starts_with_any_case};
use crate::progress::Progress;
use elements::GmshElements;
use entities::Entities;
use group_names::GroupNames;
use version::Version;
use views::ViewSection;

/// Each section that is never closed costs a search of the whole file, so only this many are put up with.
const MAX_UNCLOSED_SECTIONS: usize = 8;

pub(super) fn read(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Content> {
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    let mut reader = GmshReader { reading, elements: GmshElements::new(reading), ..GmshReader::default() };
    while let Some(word) = scanner.word() {
        scanner.report_progress()?;
        if let Some(name) = sections::name_opened_by(word) {
            reader.read_section(scanner, name)?;
        } else {
            // Gmsh ignores whatever stands between sections.
            scanner.rest_of_line();
        }
    }
    reader.into_content(scanner, bytes.len())
}

/// What has been gathered from the sections read so far.
#[derive(Default)]
struct GmshReader<'a> {
    reading: Reading,
    /// The version, once `$MeshFormat` has given it or it has been guessed.
    version: Option<Version>,
    nodes: TaggedPoints,
    elements: GmshElements,
    entities: Entities,
    group_names: GroupNames,
    views: Vec<ViewSection<'a>>,
    remarks: Remarks,
    unclosed_sections: usize,
}

impl<'a> GmshReader<'a> {
    /// Reads the section whose opening keyword `scanner` has just passed.
    fn read_section(&mut self, scanner: &mut Scanner<'a>, name: &[u8]) -> Result<()> {
        let lower_name = name.to_ascii_lowercase();
        match lower_name.as_slice() {
            b"meshformat" => self.version = Some(Version::read_header(scanner)?),
            b"nod" | b"noe" | b"nodes" | b"parametricnodes" => {
                let nodes = self.read_nodes(scanner, &lower_name)?;
                if !self.try_add_nodes(nodes) {
                    self.remarks.warn(
                        "the file goes on to another mesh with the same node numbers; only the first \
                         was read",
                    );
                    scanner.seek_to_end();
                    return Ok(());
                }
            }
            b"elm" | b"elements" => self.read_elements(scanner, &lower_name)?,
            _ => {
                self.read_optional_section(scanner.clone(), &lower_name)?;
                return self.skip_section(scanner, name);
            }
        }
        sections::close(scanner, name)
    }

    /// The file's version. Without a header, it is guessed from the list that `scanner` is about to read.
    fn version_or_guess(&mut self, scanner: &Scanner) -> Version {
        *self.version.get_or_insert_with(|| Version::guess(scanner))
    }

    fn read_nodes(&mut self, scanner: &mut Scanner, lower_name: &[u8]) -> Result<TaggedPoints> {
        let version = self.version_or_guess(scanner);
        if matches!(lower_name, b"nod" | b"noe") {
            lists::read_version_1_nodes(scanner, &mut self.remarks)
        } else if version == Version::Two {
            let is_parametric = lower_name == b"parametricnodes";
            lists::read_nodes(scanner, is_parametric, &mut self.remarks)
        } else {
            blocks::read_nodes(scanner, version)
        }
    }

    /// Adds the nodes of a section, and returns `false` if they belong to another mesh. A file can list its
    /// nodes several times, because each view that is appended to it brings the mesh once more.
    fn try_add_nodes(&mut self, nodes: TaggedPoints) -> bool {
        if self.reading == Reading::Version1 {
            self.nodes.append(nodes);
            return true;
        }
        self.nodes.try_merge(nodes)
    }

    fn read_elements(&mut self, scanner: &mut Scanner, lower_name: &[u8]) -> Result<()> {
        self.elements.start_section();
        let version = self.version_or_guess(scanner);
        if lower_name == b"elm" {
            lists::read_version_1_elements(scanner, &mut self.elements, &mut self.remarks)
        } else if version == Version::Two {
            lists::read_elements(scanner, &mut self.elements, &mut self.remarks)
        } else {
            blocks::read_elements(scanner, version, &self.entities, &mut self.elements)
        }
    }

    /// Reads a section of groups, or sets a view aside for later, and ignores any other section. The mesh can
    /// do without all of these, so damage in them gives only a warning.
    fn read_optional_section(&mut self, mut scanner: Scanner<'a>, lower_name: &[u8]) -> Result<()> {
        // Only version 4 has entities. A file without a header is text, so the type of its counts is
        // irrelevant.
        let version = self.version.unwrap_or(Version::FourOne(Scalar::INT));
        match lower_name {
            b"physicalnames" => {
                if let Err(cause) = self.group_names.read(&mut scanner) {
                    self.remarks.leave_out("the groups' names", cause.ruling_out_cut())?;
                }
            }
            b"entities" | b"partitionedentities" if version != Version::Two => {
                let is_partitioned = lower_name == b"partitionedentities";
                let group_sets = &mut self.elements.group_sets;
                if let Err(cause) = self.entities.read(&mut scanner, version, is_partitioned, group_sets) {
                    self.remarks.leave_out("the physical groups", cause.ruling_out_cut())?;
                }
            }
            _ => {
                if let Some(view) = ViewSection::named(lower_name, scanner) {
                    self.views.push(view);
                }
            }
        }
        Ok(())
    }

    /// Moves past the end of a section. It searches for the closing keyword instead of parsing, since the
    /// section may be binary and of any layout.
    fn skip_section(&mut self, scanner: &mut Scanner, name: &[u8]) -> Result<()> {
        // A stray closing keyword opens no section.
        if starts_with_any_case(name, "End") {
            return Ok(());
        }
        let closing_keyword = sections::closing_keyword(name);
        match sections::find_keyword(scanner, &closing_keyword) {
            Some(offset) => scanner.seek(offset + closing_keyword.len()),
            None => self.skip_unclosed_section(scanner, name)?,
        }
        Ok(())
    }

    /// Moves on to the next section of nodes or elements, or else to the end of the file, with a warning.
    fn skip_unclosed_section(&mut self, scanner: &mut Scanner, name: &[u8]) -> Result<()> {
        let message = format!("the section {} never ends", quoted(name));
        self.unclosed_sections += 1;
        if self.unclosed_sections > MAX_UNCLOSED_SECTIONS {
            return Err(scanner.error(message));
        }

        let next_mesh_section = ["$Nodes", "$Elements"]
            .iter()
            .filter_map(|keyword| sections::find_keyword(scanner, keyword))
            .min();
        match next_mesh_section {
            Some(offset) => scanner.seek(offset),
            None if self.elements.has_tets() => scanner.seek_to_end(),
            None => return Err(scanner.error(message).suspecting_cut()),
        }
        self.remarks.warn(message);
        Ok(())
    }

    /// Assembles the mesh, once every section has been seen.
    fn into_content(mut self, scanner: &Scanner, file_bytes: usize) -> Result<Content> {
        let numbering = self.nodes.numbering(scanner)?;
        let cells = self.elements.take_cells(&mut self.remarks);
        let mut content = cells.resolve_in(scanner, self.nodes.points, &numbering)?;
        if content.tets.is_empty() {
            return Err(no_tets_error(&content, &self.elements, &self.entities));
        }

        self.group_names.name_labels(&mut content.attributes);
        content.remarks.add_all(self.remarks);
        views::add_fields(&mut content, self.views, &numbering, &self.elements, file_bytes)?;
        Ok(content)
    }
}

/// The error for a file without tets. The usual cause is that, once a model has any physical group, Gmsh
/// saves only the elements that are in one.
fn no_tets_error(content: &Content, elements: &GmshElements, entities: &Entities) -> ReadError {
    const ADVICE: &str =
        "Gmsh saves only the elements of physical groups, so add a Physical Volume, or set Mesh.SaveAll = 1";

    let may_lack_volume_group = elements.group_sets.has_groups()
        && !entities.has_grouped_volume()
        && content.other_cells.volume_cells().is_empty();
    if !may_lack_volume_group {
        return content.no_tets_error();
    }
    match entities.has_volumes() {
        Some(true) => ReadError::new(format!(
            "there are no tets, because the model's volume is in no physical group; {ADVICE}"
        )),
        Some(false) => content.no_tets_error(),
        None => content.no_tets_error().with_advice(&format!("or, if the model has a volume: {ADVICE}")),
    }
}
