//! FEBio's `.feb` in versions 1 to 4: XML, with a tag for every node and element.

mod model;

use std::path::{Path, PathBuf};

use super::cells::Cell;
use super::content::Content;
use super::error::{ReadError, Result};
use super::inclusions::{self, Inclusions, Origin};
use super::scanner::{Scanner, is_blank};
use super::shape::Shape;
use super::xml::{self, Element};
use super::{encoding, file, number};
use crate::mesh::Point;
use crate::progress::Progress;
use model::{Domain, Instance, Model};

/// The sections that a mesh and its materials are in.
const SECTIONS: &[&str] = &["geometry", "mesh", "material", "meshdomains"];

struct Reader<'a> {
    model: Model,
    files: Inclusions,
    progress: &'a Progress,
}

/// The file being read, and the one section or part that is wanted from it, if not all.
#[derive(Clone, Copy)]
struct Source<'a> {
    bytes: &'a [u8],
    origin: Origin<'a>,
    wanted: &'a [Element],
}

pub(super) fn read(bytes: &[u8], path: Option<&Path>, progress: &Progress) -> Result<Content> {
    let mut reader = Reader { model: Model::default(), files: Inclusions::beside(bytes), progress };
    reader.read_file(Source { bytes, origin: Origin::first(path), wanted: &[] })?;
    let (Reader { model, files, .. }, scanner) = (reader, &Scanner::new(bytes, progress));
    files.conclude(model.assemble(|error, offset| files.locate(error, offset, scanner)), scanner)
}

pub(super) fn included_files(bytes: &[u8], path: &Path) -> Vec<PathBuf> {
    inclusions::all_included(bytes, path, |bytes, referrer| {
        let mut files = Vec::new();
        // What was found before a fault is still wanted.
        xml::walk(&Scanner::new(bytes, &Progress::default()), |element, around| {
            files.extend(
                included_name(&element, around, bytes)
                    .and_then(|name| file::referred_to(referrer, Path::new(&name))),
            );
            Ok(())
        })
        .ok();
        files
    })
}

/// The file that an `<Include>` names, or that a section or a part takes its content `from`.
fn included_name(element: &Element, around: &[Element], bytes: &[u8]) -> Option<String> {
    match (around.len(), element.name.as_str()) {
        (1, "include") => {
            let name = encoding::unquoted(&element.text(bytes).0);
            Some(quick_xml::escape::unescape(&name).map_or_else(|_| name.clone(), Into::into))
        }
        (1, section) if SECTIONS.contains(&section) => element.attribute("from").map(str::to_owned),
        (2, "part") => element.attribute("from").map(str::to_owned),
        _ => None,
    }
}

impl Reader<'_> {
    fn read_file(&mut self, source: Source) -> Result<()> {
        let markup = Scanner::new(source.bytes, self.progress);
        let open = xml::walk(&markup, |element, around| {
            let path = around.iter().chain([&element]).skip(1);
            let is_wanted = |(wanted, found): (&Element, &Element)| {
                wanted.name == found.name
                    && (wanted.name != "part" || wanted.attribute("name") == found.attribute("name"))
            };
            if source.wanted.iter().zip(path).all(is_wanted) {
                self.close(&element, around, source)
            } else {
                Ok(())
            }
        })?;
        // The sections after the mesh name its materials, so the root must be closed too.
        if !open.is_empty() {
            let error = ReadError::new("the file ends before its model does").suspecting_cut();
            return Err(error.at(markup.place_of(source.bytes.len().saturating_sub(1))));
        }
        Ok(())
    }

    fn close(&mut self, element: &Element, around: &[Element], source: Source) -> Result<()> {
        let offset = source.origin.base + element.offset;
        if let Some(name) = included_name(element, around, source.bytes) {
            let wanted: Vec<Element> =
                around.iter().chain([element]).skip(1).filter(|tag| tag.name != "include").cloned().collect();
            return self.include(&name, Source { wanted: &wanted, ..source }, offset);
        }
        let named = |element: &Element, name| element.attribute(name).map(str::to_owned);
        let mut names = [""; 4];
        names.iter_mut().zip(around.iter().skip(1)).for_each(|(name, tag)| *name = &tag.name);
        let (model, text) = (&mut self.model, &element.text(source.bytes).0);
        match (names, element.name.as_str(), around.last()) {
            (
                ["geometry" | "mesh", "part", list, ""]
                | ["geometry" | "mesh", list @ ("nodes" | "elements" | "surface"), "", ""],
                _,
                Some(parent),
            ) => {
                let part = if names[1] == "part" { &mut model.open_part } else { &mut model.outer };
                match list {
                    "nodes" => {
                        let tag = element.attribute("id").and_then(|id| number::integer(id.as_bytes()));
                        part.tags.push(tag.unwrap_or(part.points.len() as i64 + 1));
                        part.points.push(Point::from(coordinates(text)?));
                    }
                    "elements" => {
                        // Version 1 names the type by the tag, and gives each element its material.
                        let kind = if element.name == "elem" {
                            parent.attribute("type").unwrap_or_default()
                        } else {
                            &element.name
                        };
                        let name = parent.attribute("name").or(parent.attribute("elset"));
                        let material = element.attribute("mat").or(parent.attribute("mat"));
                        let cell = read_cell(kind, text)?;
                        let label = if let Cell::Tet(_) = cell { part.label_of(name, material) } else { 0 };
                        part.cells.add(cell, label, offset);
                    }
                    "surface" => {
                        if let (Ok(Cell::Triangle(corners)), Some(name)) =
                            (read_cell(&element.name, text), parent.attribute("name"))
                        {
                            part.cells.triangles.push((corners, model.surfaces.label(name)));
                        }
                    }
                    _ => {}
                }
            }
            (["geometry", "", ..], "part", _) => {
                model.close_part(named(element, "name"), element.has("type", "instance"), offset)
            }
            (["geometry", "instance", "", _], "elements", _) => {
                model
                    .open_instance
                    .materials
                    .push(Domain { name: named(element, "name"), material: named(element, "mat") });
            }
            (["geometry", "instance", "", _], _, _) => model.open_instance.read_motion(element, text)?,
            (["geometry", "", ..], "instance", _) => {
                let part = named(element, "part");
                model.instances.push(Instance { part, offset, ..std::mem::take(&mut model.open_instance) });
            }
            (["material", "", ..], "material", _) => model.materials.push(named(element, "name")),
            (["meshdomains", "", ..], _, _) => {
                model.domains.push(Domain { name: named(element, "name"), material: named(element, "mat") })
            }
            _ => {}
        }
        Ok(())
    }

    fn include(&mut self, name: &str, referrer: Source, offset: usize) -> Result<()> {
        let Some(path) = referrer.origin.path.and_then(|own| file::referred_to(own, Path::new(name))) else {
            self.files.omit_missing(name, offset);
            return Ok(());
        };
        let bytes = self.files.read(&path, referrer.origin.depth, self.progress)?;
        let file = self.files.place(path, bytes, referrer.origin);
        let outcome =
            self.read_file(Source { bytes: &file.bytes, origin: file.origin(), wanted: referrer.wanted });
        self.files.finish(file, outcome)
    }
}

fn fields(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b',' || is_blank(byte)).filter(|field| !field.is_empty())
}

fn unexpected(expected: &str, found: &[u8]) -> ReadError {
    ReadError::new(format!("expected {expected}, found {}", super::error::quoted(found.trim_ascii())))
}

fn coordinates<const N: usize>(text: &[u8]) -> Result<[f64; N]> {
    let values =
        fields(text).map(number::real).collect::<Option<Vec<_>>>().and_then(|values| values.try_into().ok());
    let values: [f64; N] = values.ok_or_else(|| unexpected(&format!("{N} numbers"), text))?;
    values.iter().try_for_each(|&value| number::finite(value).map(drop))?;
    Ok(values)
}

/// A type is a shape, its number of nodes, and perhaps a rule of integration: `tet4`, `TET10G8`.
fn read_cell(kind: &str, text: &[u8]) -> Result<Cell> {
    const SHAPES: &[(&str, Shape)] = &[
        ("tet", Shape::Tet),
        ("ut4", Shape::Tet),
        ("hex", Shape::Hexahedron),
        ("penta", Shape::Prism),
        ("pyra", Shape::Pyramid),
        ("tri", Shape::Triangle),
        ("quad", Shape::Surface),
        ("q4", Shape::Surface),
        ("line", Shape::Curve),
        ("truss", Shape::Curve),
        ("beam", Shape::Curve),
    ];
    let is_named = |(start, _): &&(&str, Shape)| super::scanner::starts_with_any_case(kind.as_bytes(), start);
    let shape = SHAPES.iter().find(is_named).map_or(Shape::Unknown, |&(_, shape)| shape);
    let nodes: Option<Vec<i64>> = fields(text).take(4).map(number::integer).collect();
    match nodes.and_then(|nodes| Cell::of(shape, &nodes)) {
        None if shape == Shape::Tet => Err(unexpected("the numbers of a tet's nodes", text)),
        cell => Ok(cell.unwrap_or(Cell::Other(shape))),
    }
}
