//! Walks through a deck and the files that it includes, line by line. A keyword starts a *block*, and the
//! data lines up to the next keyword belong to it.

use std::borrow::Cow;
use std::mem;
use std::path::Path;

use super::assembly::assemble;
use super::element_types::ElementType;
use super::keyword::{Keyword, normalized};
use super::lines::{fields, next_line, parse_coordinate, with_parameter_advice};
use super::main_file::MainFile;
use super::model::DeckModel;
use super::placement::{CoordinateSystem, RigidMotion};
use super::records::{self, ElementRecord, NodeRecord};
use super::sets::OpenSet;
use crate::formats::Reading;
use crate::formats::content::Content;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::inclusions::{FileContext, Inclusions};
use crate::formats::scanner::Scanner;
use crate::progress::Progress;

/// These keywords make or move nodes and elements by rule. They are not carried out.
const GENERATOR_KEYWORDS: &[&str] =
    &["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "SYMMETRICMODELGENERATION"];

pub(in crate::formats) fn read(
    bytes: &[u8],
    path: Option<&Path>,
    reading: Reading,
    progress: &Progress,
) -> Result<Content> {
    let main_file = MainFile::new(bytes, path, reading, progress);
    let bytes = main_file.substitute_parameters(bytes);
    let mut scanner = Scanner::new(&bytes, progress);
    let mut reader = DeckReader::new(&main_file, Inclusions::for_main_file(&bytes));

    reader.read_file(&mut scanner, FileContext::main_file(path))?;
    if !reader.model.is_at_top_level() {
        return Err(scanner.cut_short_error("*End Part or *End Instance"));
    }
    let may_be_cut = reader.may_end_within_last_corner(&bytes);

    let DeckReader { model, inclusions, has_damaged_set, .. } = reader;
    let outcome = assemble(model, |error, offset| inclusions.locate(error, offset, &scanner));
    let mut content = inclusions.report_omissions(outcome, &scanner)?;
    if may_be_cut {
        content.warn_if_last_corner_misfits();
    }
    if has_damaged_set {
        content.warn(
            "a line of a generated *ELSET is not a first, a last and a step, so regions may be incomplete",
        );
    }
    Ok(content)
}

/// What the data lines after the last keyword are.
#[derive(Clone, Copy)]
enum DataBlock {
    Nodes(CoordinateSystem),
    Elements(ElementType),
    /// The members of an `*ELSET`.
    Set,
    /// The entries of a `*SURFACE`.
    Surface,
    /// The translation and rotation of an `*INSTANCE`.
    Instance,
    /// The origin and axes of a `*SYSTEM`.
    System,
    /// Data that the mesh does not need.
    Ignored,
}

struct DeckReader<'a> {
    main_file: &'a MainFile<'a>,
    inclusions: Inclusions,
    model: DeckModel,
    block: DataBlock,
    /// The set that the elements or members of the block go into.
    open_set: Option<OpenSet>,
    /// The data lines so far of the `*INSTANCE` or `*SYSTEM` that is being read.
    placement_lines: Vec<Vec<f64>>,
    /// The global offset of the last such line.
    placement_offset: usize,
    /// The `*SYSTEM` in which nodes are now given.
    node_system: Option<RigidMotion>,
    has_damaged_set: bool,
    /// Whether there has been a block of solid elements. Only the reading of version 1 scenes keeps track.
    has_seen_solid: bool,
}

impl<'a> DeckReader<'a> {
    fn new(main_file: &'a MainFile<'a>, inclusions: Inclusions) -> Self {
        Self {
            main_file,
            inclusions,
            model: DeckModel::new(),
            block: DataBlock::Ignored,
            open_set: None,
            placement_lines: Vec::new(),
            placement_offset: 0,
            node_system: None,
            has_damaged_set: false,
            has_seen_solid: false,
        }
    }

    fn read_file(&mut self, scanner: &mut Scanner, current: FileContext) -> Result<()> {
        while let Some(line) = next_line(scanner) {
            scanner.report_progress()?;
            let offset = current.start + scanner.last_read_offset();
            match Keyword::read(line, scanner, self.main_file.reading) {
                Some(keyword) => self.follow_keyword(&keyword, scanner, current, offset)?,
                None => self.read_data(line, scanner, offset)?,
            }
        }
        Ok(())
    }

    /// Acts on the `keyword` that `scanner` has just read, at this global `offset`.
    fn follow_keyword(
        &mut self,
        keyword: &Keyword,
        scanner: &Scanner,
        current: FileContext,
        offset: usize,
    ) -> Result<()> {
        // `*INCLUDE` starts no block, since the data lines of an included file go on with the block before
        // it.
        let is_include = keyword.name == "INCLUDE";
        if !is_include {
            if let Err(error) = self.end_block() {
                return Err(self.inclusions.locate_while_reading(
                    error,
                    self.placement_offset,
                    scanner,
                    current,
                ));
            }
            self.block = self.start_block(keyword, offset).map_err(|error| scanner.locate(error))?;
        }

        let takes_input = is_include || keyword.name == "NODE" || keyword.name == "ELEMENT";
        if takes_input && let Some(name) = keyword.parameter("INPUT") {
            self.include(name, current, offset).map_err(|error| scanner.locate(error))?;
        } else if is_include {
            self.inclusions.note_omission("an *INCLUDE names no INPUT".into(), offset);
        }
        Ok(())
    }

    /// Reads the file that `referrer` calls `name`.
    fn include(&mut self, name: &str, referrer: FileContext, offset: usize) -> Result<()> {
        let Some(path) = self.main_file.find_included(referrer, name) else {
            self.inclusions.note_missing_file(name, offset);
            return Ok(());
        };
        let progress = self.main_file.progress;
        let mut bytes = self.inclusions.load(&path, referrer.depth, progress)?;
        if let Cow::Owned(substituted) = self.main_file.substitute_parameters(&bytes) {
            bytes = substituted;
        }

        let file = self.inclusions.begin(path, bytes, referrer);
        let outcome = self.read_file(&mut Scanner::new(&file.bytes, progress), file.context());
        self.inclusions.finish(file, outcome)
    }

    /// Works out the motion of a `*SYSTEM` or an `*INSTANCE`, if that is the block which ends. This has to
    /// wait until all its lines are known, since the first alone may define no axes.
    fn end_block(&mut self) -> Result<()> {
        let lines = mem::take(&mut self.placement_lines);
        match self.block {
            DataBlock::System => self.node_system = RigidMotion::of_system(&lines)?,
            DataBlock::Instance => self.model.move_last_instance(RigidMotion::of_instance(&lines)?),
            _ => {}
        }
        Ok(())
    }

    /// Adds what `keyword` itself defines to the model, and returns what its data lines are.
    fn start_block(&mut self, keyword: &Keyword, offset: usize) -> Result<DataBlock> {
        let block = match keyword.name.as_str() {
            "NODE" => DataBlock::Nodes(CoordinateSystem::from_parameter(keyword.parameter("SYSTEM"))),
            "ELEMENT" => {
                let element_type = self.element_type(keyword)?;
                self.open_set = self.model.current_scope().sets.open_set(keyword);
                DataBlock::Elements(element_type)
            }
            "ELSET" => {
                self.open_set = self.model.current_scope().sets.open_set(keyword);
                DataBlock::Set
            }
            "SURFACE" => {
                let lists_elements = self.model.current_scope().sets.open_surface(keyword);
                if lists_elements { DataBlock::Surface } else { DataBlock::Ignored }
            }
            "SYSTEM" => DataBlock::System,
            "INSTANCE" => {
                let name = keyword.parameter("NAME").unwrap_or_default();
                self.model.open_instance(name, keyword.required_parameter("PART")?, offset);
                DataBlock::Instance
            }
            _ => {
                self.follow_keyword_without_data(keyword, offset);
                DataBlock::Ignored
            }
        };
        Ok(block)
    }

    /// Acts on a keyword whose data lines, if it has any, the mesh does not need.
    fn follow_keyword_without_data(&mut self, keyword: &Keyword, offset: usize) {
        match keyword.name.as_str() {
            "SOLIDSECTION" | "FLUIDSECTION" => self.model.current_scope().sets.add_section(keyword),
            "PART" => self.model.open_part(keyword.parameter("NAME").unwrap_or_default()),
            "ENDPART" | "ENDINSTANCE" | "ENDASSEMBLY" => {
                self.model.return_to_top_level();
                self.node_system = None;
            }
            name if GENERATOR_KEYWORDS.contains(&name) => {
                self.inclusions.note_omission(format!("*{name} is not carried out"), offset);
            }
            _ => {}
        }
    }

    /// The type that an `*ELEMENT` names.
    fn element_type(&mut self, keyword: &Keyword) -> Result<ElementType> {
        let name = keyword.required_parameter("TYPE")?;
        if self.main_file.reading == Reading::Version1 {
            return Ok(ElementType::from_name_in_version_1(&normalized(name), &mut self.has_seen_solid));
        }
        if name.starts_with('<') {
            let error = ReadError::new(format!("the type is {}", quoted(name.as_bytes())));
            return Err(with_parameter_advice(error));
        }
        Ok(ElementType::from_name(&normalized(name), || self.main_file.survey().is_flow_model()))
    }

    /// Takes the data `line` that `scanner` has just read, at this global `offset`.
    fn read_data<'s>(&mut self, line: &'s [u8], scanner: &mut Scanner<'s>, offset: usize) -> Result<()> {
        if matches!(self.block, DataBlock::Ignored) || fields(line).next().is_none() {
            return Ok(());
        }
        match self.block {
            DataBlock::Nodes(system) => self.read_node(line, scanner, system)?,
            DataBlock::Elements(element_type) => self.read_element(line, scanner, element_type, offset)?,
            DataBlock::Set => self.read_set_line(line),
            DataBlock::Surface => self.model.current_scope().sets.read_surface_line(line),
            DataBlock::Instance | DataBlock::System => self.read_placement_line(line, scanner, offset)?,
            DataBlock::Ignored => {}
        }
        Ok(())
    }

    fn read_node<'s>(
        &mut self,
        line: &'s [u8],
        scanner: &mut Scanner<'s>,
        system: CoordinateSystem,
    ) -> Result<()> {
        let NodeRecord { tag, coordinates } = records::read_node(line, scanner, self.main_file.reading)?;
        let mut point = system.to_point(coordinates);
        if let Some(motion) = &self.node_system {
            point = motion.apply(point);
        }
        self.model.current_scope().add_node(tag, point);
        Ok(())
    }

    fn read_element<'s>(
        &mut self,
        line: &'s [u8],
        scanner: &mut Scanner<'s>,
        element_type: ElementType,
        offset: usize,
    ) -> Result<()> {
        let ElementRecord { tag, cell } = records::read_element(line, scanner, element_type)?;
        let scope = self.model.current_scope();
        scope.add_element(tag, cell, offset);
        if let Some(set) = &self.open_set {
            scope.sets.add_element(set, tag);
        }
        Ok(())
    }

    fn read_set_line(&mut self, line: &[u8]) {
        let Some(set) = &self.open_set else { return };
        let is_understood = self.model.current_scope().sets.read_set_line(set, line);
        if !is_understood {
            self.has_damaged_set = true;
        }
    }

    fn read_placement_line(&mut self, line: &[u8], scanner: &Scanner, offset: usize) -> Result<()> {
        let values = fields(line).map(|field| parse_coordinate(field, scanner)).collect::<Result<_>>()?;
        self.placement_lines.push(values);
        self.placement_offset = offset;
        Ok(())
    }

    /// Whether the deck, whose main file has these `bytes`, may have been cut within its last tet's last
    /// corner.
    fn may_end_within_last_corner(&mut self, bytes: &[u8]) -> bool {
        matches!(self.block, DataBlock::Elements(ElementType::LINEAR_TET))
            && bytes.last().is_some_and(u8::is_ascii_digit)
            && self.model.current_scope().last_corner_could_be_longer()
    }
}
