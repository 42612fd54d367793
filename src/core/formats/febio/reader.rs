//! Walks through the XML of a `.feb` file and of the files that it includes.

use std::path::{Path, PathBuf};

use super::assembly::assemble;
use super::model::FebioModel;
use crate::formats::content::Content;
use crate::formats::error::{ReadError, Result};
use crate::formats::inclusions::{self, FileContext, Inclusions};
use crate::formats::scanner::Scanner;
use crate::formats::xml::{self, XmlElement};
use crate::formats::{encoding, file};
use crate::progress::Progress;

/// The sections that hold a mesh and its materials.
const MESH_SECTIONS: &[&str] = &["geometry", "mesh", "material", "meshdomains"];

pub(in crate::formats) fn read(bytes: &[u8], path: Option<&Path>, progress: &Progress) -> Result<Content> {
    let mut reader =
        FebioReader { model: FebioModel::default(), inclusions: Inclusions::for_main_file(bytes), progress };
    reader.read_file(FebioDocument { bytes, context: FileContext::main_file(path), wanted: &[] })?;

    let FebioReader { model, inclusions, .. } = reader;
    let scanner = Scanner::new(bytes, progress);
    let outcome = assemble(model, |error, offset| inclusions.locate(error, offset, &scanner));
    inclusions.report_omissions(outcome, &scanner)
}

/// The files that the one at `path` includes, directly or not.
pub(in crate::formats) fn included_files(bytes: &[u8], path: &Path) -> Vec<PathBuf> {
    inclusions::all_included_files(bytes, path, directly_included_files)
}

fn directly_included_files(bytes: &[u8], referrer: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let outcome = xml::walk(&Scanner::new(bytes, &Progress::default()), |element, ancestors| {
        if let Some(name) = included_name(&element, ancestors, bytes)
            && let Some(path) = file::find_referenced(referrer, Path::new(&name))
        {
            files.push(path);
        }
        Ok(())
    });
    // An error is ignored, since the files that were found before the fault are still wanted.
    drop(outcome);
    files
}

/// The name of the file that an `<Include>` holds, or that a section or a part takes its content `from`.
fn included_name(element: &XmlElement, ancestors: &[XmlElement], bytes: &[u8]) -> Option<String> {
    let is_section = ancestors.len() == 1;
    if is_section && element.name == "include" {
        let text = element.text(bytes).bytes;
        return Some(unescaped(encoding::unquoted(&text)));
    }

    let is_mesh_section = is_section && MESH_SECTIONS.contains(&element.name.as_str());
    let is_part = ancestors.len() == 2 && element.name == "part";
    if is_mesh_section || is_part {
        return element.attribute("from").map(str::to_owned);
    }
    None
}

/// Replaces entities such as `&amp;`. Text with a broken entity stays as it is.
fn unescaped(text: String) -> String {
    match quick_xml::escape::unescape(&text) {
        Ok(plain) => plain.into_owned(),
        Err(_) => text,
    }
}

/// A file that is being read.
#[derive(Clone, Copy)]
struct FebioDocument<'a> {
    bytes: &'a [u8],
    context: FileContext<'a>,
    /// The tags that lead from the root to the one section or part that is wanted from this file. There are
    /// none if the whole file is wanted.
    wanted: &'a [XmlElement],
}

impl FebioDocument<'_> {
    /// Whether `element` lies in the wanted section or part, or on the way to it.
    fn wants(&self, element: &XmlElement, ancestors: &[XmlElement]) -> bool {
        self.wanted
            .iter()
            .zip(tags_below_root(element, ancestors))
            .all(|(wanted, found)| is_same_tag(wanted, found))
    }
}

/// The tags that lead from the root to `element`, which is the last of them. The root itself is left out.
fn tags_below_root<'a>(
    element: &'a XmlElement,
    ancestors: &'a [XmlElement],
) -> impl Iterator<Item = &'a XmlElement> {
    ancestors.iter().chain([element]).skip(1)
}

/// Whether two tags stand for the same section, or for the same part.
fn is_same_tag(a: &XmlElement, b: &XmlElement) -> bool {
    a.name == b.name && (a.name != "part" || a.attribute("name") == b.attribute("name"))
}

struct FebioReader<'a> {
    model: FebioModel,
    inclusions: Inclusions,
    progress: &'a Progress,
}

impl FebioReader<'_> {
    fn read_file(&mut self, document: FebioDocument) -> Result<()> {
        let scanner = Scanner::new(document.bytes, self.progress);
        let unclosed = xml::walk(&scanner, |element, ancestors| {
            if document.wants(&element, ancestors) {
                self.read_tag(&element, ancestors, document)?;
            }
            Ok(())
        })?;

        // The sections after the mesh name its materials, so even the root must be closed.
        if !unclosed.is_empty() {
            let last_line = scanner.place_of(document.bytes.len().saturating_sub(1));
            return Err(ReadError::new("the file ends before its model does").suspecting_cut().at(last_line));
        }
        Ok(())
    }

    /// Takes a tag that has just been closed.
    fn read_tag(
        &mut self,
        element: &XmlElement,
        ancestors: &[XmlElement],
        document: FebioDocument,
    ) -> Result<()> {
        let offset = document.context.start + element.offset;
        if let Some(name) = included_name(element, ancestors, document.bytes) {
            let wanted: Vec<XmlElement> =
                tags_below_root(element, ancestors).filter(|tag| tag.name != "include").cloned().collect();
            return self.include(&name, &wanted, document.context, offset);
        }
        let text = element.text(document.bytes).bytes;
        self.model.add_tag(element, ancestors, &text, offset)
    }

    /// Reads what is `wanted` from the file that `referrer` calls `name`.
    fn include(
        &mut self,
        name: &str,
        wanted: &[XmlElement],
        referrer: FileContext,
        offset: usize,
    ) -> Result<()> {
        let Some(path) = referrer.find_included(name) else {
            self.inclusions.note_missing_file(name, offset);
            return Ok(());
        };
        let bytes = self.inclusions.load(&path, referrer.depth, self.progress)?;

        let file = self.inclusions.begin(path, bytes, referrer);
        let outcome = self.read_file(FebioDocument { bytes: &file.bytes, context: file.context(), wanted });
        self.inclusions.finish(file, outcome)
    }
}
