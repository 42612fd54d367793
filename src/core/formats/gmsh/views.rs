//! Turns Gmsh's views into fields.
//!
//! One view may come in many sections, one for each time step and partition. Each step becomes a field, which
//! the sections of all partitions fill together.

use std::collections::HashMap;

use super::elements::{GmshElements, TetNumbering};
use crate::formats::content::Content;
use crate::formats::error::{Result, quoted};
use crate::formats::limits::{self, FieldBudget};
use crate::formats::numbering::Numbering;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::{POINT_LABEL_ARRAY, encoding, number};
use crate::mesh::{Field, Location};

/// Where a view has its values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ViewKind {
    Nodes,
    Elements,
    /// The view has a value at each node of each element.
    ElementNodes,
}

/// A section of a view, which is set aside until the mesh is known.
pub(super) struct ViewSection<'a> {
    kind: ViewKind,
    /// A scanner at the part of the section that is yet to be read.
    scanner: Scanner<'a>,
}

/// What the sections that fill one field have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
struct FieldKey {
    name: String,
    kind: ViewKind,
    step: i64,
    components: usize,
}

/// What a section says before its records.
struct SectionHeader {
    key: FieldKey,
    record_count: usize,
}

impl<'a> ViewSection<'a> {
    /// The section that `scanner` is at the start of, if its name, in lower case, is that of a view's
    /// section.
    pub(super) fn named(lower_name: &[u8], scanner: Scanner<'a>) -> Option<Self> {
        let kind = match lower_name {
            b"nodedata" => ViewKind::Nodes,
            b"elementdata" => ViewKind::Elements,
            b"elementnodedata" => ViewKind::ElementNodes,
            _ => return None,
        };
        Some(Self { kind, scanner })
    }

    /// Reads the header, which is text even in a binary file. It has lists of strings, times and integers.
    fn read_header(&mut self) -> Result<SectionHeader> {
        let scanner = &mut self.scanner;
        let name = read_first_string(scanner)?;

        let time_count = scanner.text_count("times", 1)?;
        for _ in 0..time_count {
            scanner.expect_word("a time")?;
        }

        let integer_count = scanner.text_count("integers", 1)?;
        let mut integers = Vec::new();
        for _ in 0..integer_count {
            integers.push(scanner.text_integer("a whole number")?);
        }
        let [step, components, record_count, ..] = integers[..] else {
            return Err(scanner.error("it does not give its step, its components and its length"));
        };
        let components = limits::check_components(components).map_err(|error| scanner.locate(error))?;
        let record_count = scanner.check_count(record_count, "values", 1 + components)?;

        scanner.start_binary_data();
        Ok(SectionHeader { key: FieldKey { name, kind: self.kind, step, components }, record_count })
    }

    /// Reads `count` records into their rows of `field`, and tells whether any was for a point or tet of the
    /// mesh.
    fn read_records(&mut self, count: usize, field: &mut Field, rows: &Rows) -> Result<FillState> {
        let scanner = &mut self.scanner;
        let components = field.components;
        let mut state = FillState::Empty;
        for _ in 0..count {
            let tag = scanner.integer(Scalar::INT, "the number of a node or an element")?;
            let nodes = match self.kind {
                ViewKind::ElementNodes => scanner.count(Scalar::INT, "nodes", components)?,
                ViewKind::Nodes | ViewKind::Elements => 1,
            };
            let values = scanner.reals(nodes * components, Scalar::DOUBLE)?;

            if let Some(row) = rows.index_of(field.location, tag)
                && nodes > 0
            {
                average_corners(&values, nodes, &mut field.values[row * components..][..components]);
                state = FillState::Filled;
            }
        }

        const END: &str = "the end of the view";
        let next = scanner.expect_word(END)?;
        if !next.starts_with(b"$") {
            return Err(scanner.unexpected(END, next));
        }
        Ok(state)
    }
}

/// Reads a list of strings, one to a line, and returns the first, which is the view's name.
fn read_first_string(scanner: &mut Scanner) -> Result<String> {
    let count = scanner.text_count("strings", 1)?;
    let mut first = String::new();
    for index in 0..count {
        // Peeking moves past blanks, and so to the string's line.
        scanner.skip_to_next_byte();
        let line = scanner.rest_of_line();
        if index == 0 {
            first = encoding::unquoted(line);
        }
    }
    Ok(first)
}

/// Sets `row` to the mean of the values at the corners, which are the first four of the `nodes`.
#[inline]
fn average_corners(values: &[f64], nodes: usize, row: &mut [f64]) {
    let components = row.len();
    let corners = nodes.min(4);
    for (component, mean) in row.iter_mut().enumerate() {
        let sum: f64 = values[component..].iter().step_by(components).take(corners).sum();
        *mean = sum / corners as f64;
    }
}

/// The rows of the mesh's fields, and which tag belongs to which.
struct Rows<'a> {
    point_count: usize,
    tet_count: usize,
    points: &'a Numbering,
    tets: TetNumbering,
}

impl Rows<'_> {
    fn count(&self, location: Location) -> usize {
        match location {
            Location::Points => self.point_count,
            Location::Tets => self.tet_count,
        }
    }

    fn index_of(&self, location: Location, tag: i64) -> Option<usize> {
        match location {
            Location::Points => self.points.index_of(tag),
            Location::Tets => self.tets.index_of(tag),
        }
    }
}

/// What reading has made of a field. Of the states that its sections give, the last in this order holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FillState {
    Empty,
    Filled,
    Damaged,
}

/// A field that further sections may still fill.
struct PendingField {
    key: FieldKey,
    field: Field,
    state: FillState,
}

/// The fields that the sections have begun, in the order of the file.
struct PendingFields {
    fields: Vec<PendingField>,
    indices: HashMap<FieldKey, usize>,
    budget: FieldBudget,
}

impl PendingFields {
    /// Reads the records of a section into its field. An error in them marks the field as damaged.
    fn read_section(&mut self, section: &mut ViewSection, header: &SectionHeader, rows: &Rows) -> Result<()> {
        let pending = self.find_or_create(&header.key, rows)?;
        match section.read_records(header.record_count, &mut pending.field, rows) {
            Ok(state) => {
                pending.state = pending.state.max(state);
                Ok(())
            }
            Err(error) => {
                pending.state = FillState::Damaged;
                Err(error)
            }
        }
    }

    fn find_or_create(&mut self, key: &FieldKey, rows: &Rows) -> Result<&mut PendingField> {
        if !self.indices.contains_key(key) {
            let location = if key.kind == ViewKind::Nodes { Location::Points } else { Location::Tets };
            let values = self.budget.allocate(rows.count(location), key.components)?;
            let field = Field::new(&key.name, location, key.components, values);
            self.indices.insert(key.clone(), self.fields.len());
            self.fields.push(PendingField { key: key.clone(), field, state: FillState::Empty });
        }
        Ok(&mut self.fields[self.indices[key]])
    }
}

/// Reads the views' `sections`, and adds their fields to `content`. A damaged view is left out with a
/// warning.
pub(super) fn add_fields(
    content: &mut Content,
    sections: Vec<ViewSection>,
    points: &Numbering,
    elements: &GmshElements,
    file_bytes: usize,
) -> Result<()> {
    if sections.is_empty() {
        return Ok(());
    }
    let rows = Rows {
        point_count: content.points.len(),
        tet_count: content.tets.len(),
        points,
        tets: elements.tet_numbering(),
    };
    let budget = FieldBudget::for_file(file_bytes);
    let mut pending = PendingFields { fields: Vec::new(), indices: HashMap::new(), budget };

    for mut section in sections {
        let header = match section.read_header() {
            Ok(header) => header,
            Err(cause) => {
                content.remarks.leave_out("a view", cause.ruling_out_cut())?;
                continue;
            }
        };
        if let Err(cause) = pending.read_section(&mut section, &header, &rows) {
            let name = quoted(header.key.name.as_bytes());
            content.remarks.leave_out(format!("the view {name}"), cause.ruling_out_cut())?;
        }
    }
    add_filled_fields(content, pending.fields);
    Ok(())
}

fn add_filled_fields(content: &mut Content, fields: Vec<PendingField>) {
    let mut step_counts: HashMap<(String, ViewKind), usize> = HashMap::new();
    for PendingField { key, .. } in &fields {
        *step_counts.entry((key.name.clone(), key.kind)).or_default() += 1;
    }

    for PendingField { key, field, state } in fields {
        match state {
            FillState::Empty => {
                let name = quoted(key.name.as_bytes());
                content.remarks.note(format!("the view {name} has no value on a point or a tet"));
            }
            FillState::Filled => {
                let has_several_steps = step_counts[&(key.name.clone(), key.kind)] > 1;
                add_field(content, &key, field, has_several_steps);
            }
            // The warning was given when the damage was found.
            FillState::Damaged => {}
        }
    }
}

fn add_field(content: &mut Content, key: &FieldKey, mut field: Field, has_several_steps: bool) {
    if let Some(labels) = as_point_labels(key, &field) {
        content.attributes.point_labels.values = labels;
        return;
    }
    if key.kind == ViewKind::ElementNodes {
        let name = quoted(key.name.as_bytes());
        content
            .remarks
            .note(format!("the view {name} has values at each tet's corners; the tet takes their mean"));
    }
    if has_several_steps {
        field.name = format!("{} (step {})", key.name, key.step);
    }
    content.attributes.fields.push(field);
}

/// The labels of the points, if this is the view in which an export keeps them.
fn as_point_labels(key: &FieldKey, field: &Field) -> Option<Vec<i64>> {
    if key.name != POINT_LABEL_ARRAY || key.kind != ViewKind::Nodes || key.components != 1 {
        return None;
    }
    field.values.iter().copied().map(number::whole).collect()
}
