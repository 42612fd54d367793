//! Views, which become fields. One view may come in many sections: one for each time step and partition.

use std::collections::HashMap;

use super::elements::Elements;
use crate::formats::content::Content;
use crate::formats::error::{Result, quoted};
use crate::formats::limits::{self, FieldRoom};
use crate::formats::numbering::Numbering;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::{POINT_LABEL_ARRAY, encoding, number};
use crate::mesh::{Field, Location};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Nodes,
    Elements,
    /// A value at each node of each element.
    ElementNodes,
}

/// A section that is read once the mesh is known.
pub(super) struct View<'a> {
    kind: Kind,
    scanner: Scanner<'a>,
}

/// What the sections of one field have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Header {
    name: String,
    kind: Kind,
    step: i64,
    components: usize,
}

impl<'a> View<'a> {
    pub(super) fn of_section(name: &[u8], scanner: Scanner<'a>) -> Option<Self> {
        let kind = match name {
            b"nodedata" => Kind::Nodes,
            b"elementdata" => Kind::Elements,
            b"elementnodedata" => Kind::ElementNodes,
            _ => return None,
        };
        Some(Self { kind, scanner })
    }

    /// With the number of records.
    fn read_header(&mut self) -> Result<(Header, usize)> {
        let scanner = &mut self.scanner;
        let mut name = None;
        for _ in 0..scanner.text_count("strings", 1)? {
            scanner.peek_byte();
            name.get_or_insert(encoding::unquoted(scanner.rest_of_line()));
        }
        for _ in 0..scanner.text_count("times", 1)? {
            scanner.expect_word("a time")?;
        }
        let integers =
            (0..scanner.text_count("integers", 1)?).map(|_| scanner.text_integer("a whole number"));
        let &[step, components, count, ..] = integers.collect::<Result<Vec<_>>>()?.as_slice() else {
            return Err(scanner.error("it does not give its step, its components and its length"));
        };
        let components = limits::check_components(components).map_err(|error| scanner.locate(error))?;
        let count = scanner.check_count(count, "values", 1 + components)?;
        scanner.start_data();
        Ok((Header { name: name.unwrap_or_default(), kind: self.kind, step, components }, count))
    }

    /// Fills the rows that `row_of` finds for the records' tags, and tells whether there was any.
    fn read_values(
        &mut self,
        count: usize,
        field: &mut Field,
        row_of: impl Fn(i64) -> Option<usize>,
    ) -> Result<bool> {
        let (scanner, width, mut has_any) = (&mut self.scanner, field.components, false);
        for _ in 0..count {
            let row = row_of(scanner.integer(Scalar::INT, "the number of a node or an element")?);
            let nodes = if self.kind == Kind::ElementNodes {
                scanner.count(Scalar::INT, "nodes", width)?
            } else {
                1
            };
            let values = scanner.reals(nodes * width, Scalar::DOUBLE)?;
            let Some(row) = row.filter(|_| nodes > 0) else { continue };
            let corners = nodes.min(4);
            for (component, value) in field.values[row * width..][..width].iter_mut().enumerate() {
                *value =
                    values[component..].iter().step_by(width).take(corners).sum::<f64>() / corners as f64;
            }
            has_any = true;
        }
        match scanner.word() {
            Some([b'$', ..]) => Ok(has_any),
            Some(other) => Err(scanner.unexpected("the end of the view", other)),
            None => Err(scanner.cut_short("the end of the view")),
        }
    }
}

pub(super) fn add_fields(
    content: &mut Content,
    views: Vec<View>,
    nodes: &Numbering,
    elements: &Elements,
    file_bytes: usize,
) -> Result<()> {
    if views.is_empty() {
        return Ok(());
    }
    let (tets, aliases) =
        (Numbering::from_tags(&elements.tags), HashMap::<_, _>::from_iter(elements.aliases.iter().copied()));
    let mut room = FieldRoom::for_file(file_bytes);
    let mut fields: Vec<(Header, Field, State)> = Vec::new();
    let mut places: HashMap<Header, usize> = HashMap::new();
    for mut view in views {
        let (header, count) = match view.read_header() {
            Ok(read) => read,
            Err(cause) => {
                content.remarks.leave_out("a view", cause.in_whole_file())?;
                continue;
            }
        };
        let (location, rows) = match header.kind {
            Kind::Nodes => (Location::Points, content.points.len()),
            _ => (Location::Tets, content.tets.len()),
        };
        let row_of = |tag| match location {
            Location::Points => nodes.index_of(tag),
            Location::Tets => tets.index_of(tag).or_else(|| aliases.get(&tag).copied()),
        };
        let mut read = || {
            if !places.contains_key(&header) {
                let field = Field::new(
                    &header.name,
                    location,
                    header.components,
                    room.take(rows, header.components)?,
                );
                places.insert(header.clone(), fields.len());
                fields.push((header.clone(), field, State::Empty));
            }
            let (_, field, state) = &mut fields[places[&header]];
            let outcome = view.read_values(count, field, row_of);
            *state = (*state).max(
                outcome
                    .as_ref()
                    .map_or(State::Damaged, |&any| if any { State::Filled } else { State::Empty }),
            );
            outcome
        };
        if let Err(cause) = read() {
            content
                .remarks
                .leave_out(format!("the view {}", quoted(header.name.as_bytes())), cause.in_whole_file())?;
        }
    }
    keep(content, fields);
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Empty,
    Filled,
    Damaged,
}

fn keep(content: &mut Content, fields: Vec<(Header, Field, State)>) {
    let mut steps: HashMap<(String, Kind), usize> = HashMap::new();
    fields.iter().for_each(|(header, ..)| *steps.entry((header.name.clone(), header.kind)).or_default() += 1);
    for (Header { name, kind, step, components }, mut field, state) in fields {
        let shown = quoted(name.as_bytes());
        if state == State::Empty {
            content.remarks.note(format!("the view {shown} has no value on a point or a tet"));
        }
        if state != State::Filled {
            continue;
        }
        if name == POINT_LABEL_ARRAY
            && (kind, components) == (Kind::Nodes, 1)
            && let Some(labels) = field.values.iter().copied().map(number::whole).collect()
        {
            content.attributes.point_labels.values = labels;
            continue;
        }
        if kind == Kind::ElementNodes {
            content
                .remarks
                .note(format!("the view {shown} has values at each tet's corners; the tet takes their mean"));
        }
        if steps[&(name.clone(), kind)] > 1 {
            field.name = format!("{name} (step {step})");
        }
        content.attributes.fields.push(field);
    }
}
