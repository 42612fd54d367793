//! Walks through a deck and the files that it includes, line by line.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::Path;

use super::model::Model;
use super::placement::{Coordinates, Motion};
use super::sets::Listing;
use super::survey::Survey;
use super::syntax::{self, Keyword, fields, next_line};
use super::{element_types, find_included, records};
use crate::formats::Reading;
use crate::formats::cells::Cell;
use crate::formats::content::Content;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::inclusions::{Inclusions, Origin};
use crate::formats::scanner::Scanner;
use crate::formats::shape::Shape;
use crate::progress::Progress;

/// Keywords that make or move nodes and elements by rule.
const GENERATORS: &[&str] =
    &["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "SYMMETRICMODELGENERATION"];

/// What the data lines are, after the last keyword.
#[derive(Clone, Copy)]
enum Block {
    Nodes(Coordinates),
    Elements(Shape, Option<usize>),
    Set,
    Surface,
    Instance,
    System,
    Other,
}

/// The main file as it was saved, and the survey that few decks need.
struct Source<'a> {
    bytes: &'a [u8],
    path: Option<&'a Path>,
    reading: Reading,
    progress: &'a Progress,
    survey: OnceCell<Survey>,
}

struct Deck<'a> {
    source: &'a Source<'a>,
    model: Model,
    block: Block,
    /// The set that the block's elements go into.
    listing: Option<Listing>,
    /// The data lines of the `*INSTANCE` or `*SYSTEM` being read, and where the last of them stands.
    placement: (Vec<Vec<f64>>, usize),
    system: Option<Motion>,
    inclusions: Inclusions,
    has_damaged_set: bool,
    has_solids: bool,
}

pub(in crate::formats) fn read(
    bytes: &[u8],
    path: Option<&Path>,
    reading: Reading,
    progress: &Progress,
) -> Result<Content> {
    let source = &Source { bytes, path, reading, progress, survey: OnceCell::new() };
    let bytes = &source.substitute(bytes);
    let mut deck = Deck {
        source,
        model: Model::new(),
        block: Block::Other,
        listing: None,
        placement: (Vec::new(), 0),
        system: None,
        inclusions: Inclusions::beside(bytes),
        has_damaged_set: false,
        has_solids: false,
    };
    let scanner = &mut Scanner::new(bytes, progress);
    deck.read_file(scanner, Origin::first(path))?;
    if deck.model.is_scope_open() {
        return Err(scanner.cut_short("*End Part or *End Instance"));
    }
    let could_go_on = matches!(deck.block, Block::Elements(Shape::Tet, Some(4)))
        && bytes.last().is_some_and(u8::is_ascii_digit)
        && deck.model.scope().has_node_like_last_corner();
    let outcome = deck.model.assemble(|error, offset| deck.inclusions.locate(error, offset, scanner));
    let mut content = deck.inclusions.conclude(outcome, scanner)?;
    if could_go_on {
        content.doubt_last_corner();
    }
    if deck.has_damaged_set {
        content.assume(
            "a line of a generated *ELSET is not a first, a last and a step, so regions may be incomplete",
        );
    }
    Ok(content)
}

impl Source<'_> {
    fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| Survey::of(self.bytes, self.path, self.progress))
    }

    fn substitute<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        if self.reading.is_corrected() && memchr::memchr(b'<', bytes).is_some() {
            self.survey().substitute(bytes)
        } else {
            Cow::Borrowed(bytes)
        }
    }
}

impl Deck<'_> {
    fn read_file(&mut self, scanner: &mut Scanner, origin: Origin) -> Result<()> {
        while let Some(line) = next_line(scanner) {
            scanner.report()?;
            let offset = origin.base + scanner.mark();
            let Some(keyword) = Keyword::read(line, scanner, self.source.reading) else {
                self.read_data(line, scanner, offset)?;
                continue;
            };
            // An included file's data lines go on with the block before it.
            if keyword.name != "INCLUDE" {
                self.end_block().map_err(|error| {
                    self.inclusions.locate_within(error, self.placement.1, scanner, origin)
                })?;
                self.start_block(&keyword, offset).map_err(|error| scanner.locate(error))?;
            }
            match (keyword.name.as_str(), keyword.parameter("INPUT")) {
                ("INCLUDE" | "NODE" | "ELEMENT", Some(name)) => {
                    self.include(name, origin, offset).map_err(|error| scanner.locate(error))?;
                }
                ("INCLUDE", None) => self.inclusions.omit("an *INCLUDE names no INPUT".into(), offset),
                _ => {}
            }
        }
        Ok(())
    }

    fn read_data<'a>(&mut self, line: &'a [u8], scanner: &mut Scanner<'a>, offset: usize) -> Result<()> {
        let scope = self.model.scope();
        match self.block {
            Block::Other => {}
            _ if fields(line).next().is_none() => {}
            Block::Nodes(coordinates) => {
                let (tag, values) = records::read_node(line, scanner, self.source.reading)?;
                let point = coordinates.point(values);
                scope.tags.push(tag);
                scope.points.push(self.system.map_or(point, |system| system.apply(point)));
            }
            Block::Elements(shape, nodes) => {
                let (tag, cell) = match (shape, nodes) {
                    (Shape::Tet, Some(nodes)) => records::read_tet(line, scanner, nodes)?,
                    _ => records::read_other(line, scanner, shape, nodes),
                };
                let is_tet = matches!(cell, Cell::Tet(_));
                scope.tet_tags.extend(is_tet.then_some(tag));
                // A triangle's number stands in for its label until the sets are known.
                scope.cells.add(cell, if is_tet { 0 } else { tag }, offset);
                self.listing.iter().for_each(|listing| scope.sets.add_element(listing, tag));
            }
            Block::Set => {
                self.has_damaged_set |=
                    self.listing.as_ref().is_some_and(|listing| !scope.sets.read_members(listing, line));
            }
            Block::Surface => scope.sets.read_side(line),
            Block::Instance | Block::System => {
                let values =
                    fields(line).map(|field| syntax::coordinate(field, scanner)).collect::<Result<_>>()?;
                self.placement.0.push(values);
                self.placement.1 = offset;
            }
        }
        Ok(())
    }

    /// A placement is judged only when all its lines are known: its first alone may define no axes.
    fn end_block(&mut self) -> Result<()> {
        let lines = std::mem::take(&mut self.placement.0);
        match std::mem::replace(&mut self.block, Block::Other) {
            Block::System => self.system = Motion::of_system(&lines)?,
            Block::Instance => self.model.move_instance(Motion::of_instance(&lines)?),
            _ => {}
        }
        Ok(())
    }

    fn start_block(&mut self, keyword: &Keyword, offset: usize) -> Result<()> {
        let required = |name| {
            keyword.parameter(name).ok_or_else(|| ReadError::new(format!("*{} needs a {name}", keyword.name)))
        };
        let sets = &mut self.model.scope().sets;
        match keyword.name.as_str() {
            "NODE" => self.block = Block::Nodes(Coordinates::named(keyword.parameter("SYSTEM"))),
            "ELEMENT" => {
                let name = required("TYPE")?;
                if self.source.reading.is_corrected() && name.starts_with('<') {
                    return Err(syntax::explain(
                        ReadError::new(format!("the type is {}", quoted(name.as_bytes()))),
                        name.as_bytes(),
                    ));
                }
                let name = syntax::normalized(name);
                let (shape, nodes) = match self.source.reading {
                    Reading::Version1 => element_types::describe_for_version_1(&name, &mut self.has_solids),
                    Reading::Corrected => {
                        element_types::describe(&name, || self.source.survey().is_flow_model())
                    }
                };
                (self.block, self.listing) = (Block::Elements(shape, nodes), sets.open(keyword));
            }
            "ELSET" => (self.block, self.listing) = (Block::Set, sets.open(keyword)),
            "SOLIDSECTION" | "FLUIDSECTION" => sets.add_section(keyword),
            "SURFACE" if sets.open_surface(keyword) => self.block = Block::Surface,
            "SYSTEM" => self.block = Block::System,
            "PART" => self.model.open_part(keyword.parameter("NAME").unwrap_or_default()),
            "INSTANCE" => {
                self.model.open_instance(
                    keyword.parameter("NAME").unwrap_or_default(),
                    required("PART")?,
                    offset,
                );
                self.block = Block::Instance;
            }
            "ENDPART" | "ENDINSTANCE" | "ENDASSEMBLY" => {
                self.model.close_scope();
                self.system = None;
            }
            name if GENERATORS.contains(&name) => {
                self.inclusions.omit(format!("*{name} is not carried out"), offset)
            }
            _ => {}
        }
        Ok(())
    }

    fn include(&mut self, name: &str, origin: Origin, offset: usize) -> Result<()> {
        let Source { path: deck, reading, progress, .. } = *self.source;
        let Some(path) =
            deck.zip(origin.path).and_then(|(deck, referrer)| find_included(deck, referrer, name, reading))
        else {
            self.inclusions.omit_missing(name, offset);
            return Ok(());
        };
        let mut bytes = self.inclusions.read(&path, origin.depth, progress)?;
        if let Cow::Owned(substituted) = self.source.substitute(&bytes) {
            bytes = substituted;
        }
        let file = self.inclusions.place(path, bytes, origin);
        let outcome = self.read_file(&mut Scanner::new(&file.bytes, progress), file.origin());
        self.inclusions.finish(file, outcome)
    }
}
