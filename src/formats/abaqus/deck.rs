//! Walks through a deck and the files that it includes, line by line.

use std::path::{Path, PathBuf};

use super::model::Model;
use super::placement::{Coordinates, Motion};
use super::syntax::{self, Keyword, fields, next_line};
use super::{element_types, find_included};
use crate::formats::content::{Content, Shape};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::scanner::Scanner;
use crate::formats::{encoding, file, limits};
use crate::progress::Progress;

/// Keywords that make or move nodes and elements by rule.
const GENERATORS: &[&str] = &["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY"];

/// What the data lines are, after the last keyword.
#[derive(Clone, Copy)]
enum Block {
    Nodes(Coordinates),
    Elements(Shape, Option<usize>),
    Instance,
    System,
    Other,
}

/// A file as the deck has read it. Its offsets count from `base`, so that one number says both file and place.
struct Included {
    path: PathBuf,
    bytes: Vec<u8>,
    base: usize,
}

struct Deck<'a> {
    path: Option<&'a Path>,
    progress: &'a Progress,
    model: Model,
    block: Block,
    /// The data lines of the `*INSTANCE` or `*SYSTEM` being read.
    placement: Vec<Vec<f64>>,
    system: Option<Motion>,
    has_solids: bool,
    included: Vec<Included>,
    /// The bytes of all files opened so far.
    total_bytes: usize,
    /// What could not be followed, and where. It matters only if the mesh turns out to need it.
    omissions: Vec<(String, usize)>,
}

/// The file being read.
#[derive(Clone, Copy)]
struct Origin<'a> {
    path: Option<&'a Path>,
    base: usize,
    depth: usize,
}

pub(in crate::formats) fn read(bytes: &[u8], path: Option<&Path>, progress: &Progress) -> Result<Content> {
    let mut deck = Deck {
        path,
        progress,
        model: Model::new(),
        block: Block::Other,
        placement: Vec::new(),
        system: None,
        has_solids: false,
        included: Vec::new(),
        total_bytes: bytes.len(),
        omissions: Vec::new(),
    };
    let scanner = &mut Scanner::new(bytes, progress);
    deck.read_file(scanner, Origin { path, base: 0, depth: 0 })?;
    if deck.model.is_scope_open() {
        return Err(scanner.cut_short("*End Part or *End Instance"));
    }
    // A deck has no counts and no last keyword, so this is the only sign.
    let ends_in_tet =
        matches!(deck.block, Block::Elements(Shape::Tet, _)) && bytes.last().is_some_and(u8::is_ascii_digit);
    let locate = |error: ReadError, offset: usize| {
        let holds = |file: &&Included| (file.base..file.base + file.bytes.len()).contains(&offset);
        match deck.included.iter().find(holds) {
            Some(file) => {
                error.at(Scanner::new(&file.bytes, progress).place_of(offset - file.base)).in_file(&file.path)
            }
            None => error.at(scanner.place_of(offset)),
        }
    };
    match (deck.model.assemble(locate), deck.omissions.first()) {
        (Ok(mut content), _) if !content.tets.is_empty() => {
            let warnings =
                deck.omissions.iter().map(|(what, _)| format!("{what}, so the mesh may be incomplete"));
            content.assumptions.extend(warnings);
            if ends_in_tet {
                content
                    .assumptions
                    .push("the last tet's line has no end, so the file may be cut short".into());
            }
            Ok(content)
        }
        (_, Some((what, offset))) => {
            Err(locate(ReadError::new(format!("{what}, and the mesh needs it")), *offset))
        }
        (outcome, None) => outcome,
    }
}

impl Deck<'_> {
    fn read_file(&mut self, scanner: &mut Scanner, origin: Origin) -> Result<()> {
        while let Some(line) = next_line(scanner) {
            scanner.report()?;
            let offset = origin.base + scanner.mark();
            if let Some(keyword) = Keyword::read(line, scanner) {
                self.start_block(&keyword, offset).map_err(|error| scanner.locate(error))?;
                let takes_file = matches!(keyword.name.as_str(), "INCLUDE" | "NODE" | "ELEMENT");
                if let Some(name) = keyword.parameter("INPUT").filter(|_| takes_file) {
                    self.include(name, origin, offset).map_err(|error| scanner.locate(error))?;
                }
                continue;
            }
            match self.block {
                Block::Other => {}
                _ if fields(line).next().is_none() => {}
                Block::Nodes(coordinates) => self.read_node(line, scanner, coordinates)?,
                Block::Elements(Shape::Tet, Some(nodes)) => self.read_tet(line, scanner, nodes, offset)?,
                Block::Elements(shape, nodes) => self.count_element(line, scanner, shape, nodes),
                Block::Instance | Block::System => self.read_placement(line, scanner)?,
            }
        }
        Ok(())
    }

    fn start_block(&mut self, keyword: &Keyword, offset: usize) -> Result<()> {
        // An included file's data lines go on with the block before it.
        if keyword.name == "INCLUDE" {
            return Ok(());
        }
        let required = |name| {
            keyword.parameter(name).ok_or_else(|| ReadError::new(format!("*{} needs a {name}", keyword.name)))
        };
        self.block = Block::Other;
        self.placement.clear();
        match keyword.name.as_str() {
            "NODE" => self.block = Block::Nodes(Coordinates::named(keyword.parameter("SYSTEM"))),
            "ELEMENT" => {
                let name = syntax::normalized(required("TYPE")?);
                let (shape, nodes) = element_types::describe(&name, self.has_solids);
                self.has_solids |= nodes.is_some() && !name.starts_with("F3D");
                self.block = Block::Elements(shape, nodes);
            }
            "SYSTEM" => (self.block, self.system) = (Block::System, None),
            "PART" => self.model.open_part(keyword.parameter("NAME").unwrap_or_default()),
            "INSTANCE" => {
                self.model.open_instance(required("PART")?, offset);
                self.block = Block::Instance;
            }
            "ENDPART" | "ENDINSTANCE" | "ENDASSEMBLY" => {
                self.model.close_scope();
                self.system = None;
            }
            name if GENERATORS.contains(&name) => self.omit(format!("*{name} is not carried out"), offset),
            _ => {}
        }
        Ok(())
    }

    fn omit(&mut self, what: String, offset: usize) {
        const MOST_NAMED: usize = 16;
        if self.omissions.len() < MOST_NAMED && self.omissions.iter().all(|(known, _)| *known != what) {
            self.omissions.push((what, offset));
        }
    }

    fn include(&mut self, name: &str, origin: Origin, offset: usize) -> Result<()> {
        let Some(path) =
            self.path.zip(origin.path).and_then(|(deck, referrer)| find_included(deck, referrer, name))
        else {
            self.omit(format!("the included file {} is missing", quoted(name.as_bytes())), offset);
            return Ok(());
        };
        if origin.depth == limits::MAX_INCLUDE_DEPTH {
            return Err(ReadError::new(format!(
                "files include each other in a loop, or more than {} deep",
                origin.depth
            )));
        }
        if self.included.len() >= limits::MAX_FILES || self.total_bytes as u64 > limits::MAX_FILE_BYTES {
            return Err(ReadError::new(
                "the included files are past the limit on their number or their total size",
            ));
        }
        let bytes =
            encoding::decode(&file::read(&path, self.progress).map_err(|error| error.in_file(&path))?)
                .into_owned();
        let base = self.total_bytes;
        self.total_bytes += bytes.len();
        let origin = Origin { path: Some(&path), base, depth: origin.depth + 1 };
        self.read_file(&mut Scanner::new(&bytes, self.progress), origin)
            .map_err(|error| error.in_file(&path))?;
        self.included.push(Included { path, bytes, base });
        Ok(())
    }

    fn read_node<'a>(
        &mut self,
        line: &'a [u8],
        scanner: &mut Scanner<'a>,
        coordinates: Coordinates,
    ) -> Result<()> {
        let mut record: Vec<&[u8]> = fields(line).take(4).collect();
        // Missing coordinates are zero, so a record goes on only into a line that cannot be a node itself.
        let mut last = line;
        while record.len() < 4 && last.ends_with(b",") {
            let fits = |next: &[u8]| record.len() + fields(next).count() <= 4;
            let Some(next) = continuation(scanner, fits) else { break };
            record.extend(fields(next));
            last = next;
        }
        let tag = syntax::integer(record[0], "a node's number", scanner)?;
        let mut values = [0.0; 3];
        for (value, field) in values.iter_mut().zip(&record[1..]) {
            *value = syntax::coordinate(field, scanner)?;
        }
        let point = coordinates.point(values);
        let scope = self.model.scope();
        scope.tags.push(tag);
        scope.points.push(self.system.map_or(point, |system| system.apply(point)));
        Ok(())
    }

    fn read_tet<'a>(
        &mut self,
        mut line: &'a [u8],
        scanner: &mut Scanner<'a>,
        nodes: usize,
        offset: usize,
    ) -> Result<()> {
        let start = scanner.clone();
        let (mut record, mut count) = ([0; 5], 0);
        loop {
            for field in fields(line) {
                // A node between the corners may be left blank, and some writers pad with zeros.
                let is_optional = field.is_empty() && count >= record.len();
                let number =
                    if is_optional { 0 } else { syntax::integer(field, "a node's number", scanner)? };
                if count > nodes && number != 0 {
                    return Err(
                        start.error(format!("this element does not have the {nodes} nodes of its type"))
                    );
                }
                if let Some(slot) = record.get_mut(count) {
                    *slot = number;
                }
                count += 1;
            }
            if count > nodes {
                break;
            }
            line = continuation(scanner, |_| true).ok_or_else(|| {
                let found = count - 1;
                start.error(format!(
                    "this element has {found} of its {nodes} nodes; the file may be cut short"
                ))
            })?;
        }
        let [_, corners @ ..] = record;
        self.model.scope().cells.add_tet(corners, offset);
        Ok(())
    }

    fn count_element(&mut self, line: &[u8], scanner: &mut Scanner, shape: Shape, nodes: Option<usize>) {
        /// A data line holds at most this many fields.
        const FULL_LINE: usize = 16;
        let mut count = fields(line).count();
        let mut is_full = count == FULL_LINE && line.ends_with(b",");
        while nodes.map_or(is_full, |nodes| count <= nodes) {
            let Some(next) = continuation(scanner, |_| true) else { break };
            count += fields(next).count();
            is_full = count.is_multiple_of(FULL_LINE) && next.ends_with(b",");
        }
        self.model.scope().cells.add_others(shape, 1);
    }

    fn read_placement(&mut self, line: &[u8], scanner: &Scanner) -> Result<()> {
        self.placement
            .push(fields(line).map(|field| syntax::coordinate(field, scanner)).collect::<Result<_>>()?);
        if let Block::System = self.block {
            self.system = Motion::of_system(&self.placement).map_err(|error| scanner.locate(error))?;
        } else {
            self.model
                .move_instance(Motion::of_instance(&self.placement).map_err(|error| scanner.locate(error))?);
        }
        Ok(())
    }
}

/// Takes the next line if it is data and `fits`.
fn continuation<'a>(scanner: &mut Scanner<'a>, fits: impl FnOnce(&[u8]) -> bool) -> Option<&'a [u8]> {
    let mut ahead = scanner.clone();
    let line = next_line(&mut ahead).filter(|line| line[0] != b'*' && fits(line))?;
    *scanner = ahead;
    Some(line)
}
