//! Gathers element sets, sections and surfaces as a deck states them. Which elements they hold is worked out
//! later, by `membership`.

use std::collections::HashMap;
use std::rc::Rc;

use super::keyword::Keyword;
use super::lines::fields;
use crate::formats::{encoding, number};

/// The element tags `first`, `first + step` and so on, up to and including `last`. The step is positive.
#[derive(Clone, Copy)]
pub(super) struct TagRange {
    pub first: i64,
    pub last: i64,
    pub step: i64,
}

impl TagRange {
    pub(super) fn single(tag: i64) -> Self {
        Self { first: tag, last: tag, step: 1 }
    }

    /// Parses a data line of `*ELSET, GENERATE`. A step that is missing or zero is 1.
    fn parse(line: &[u8]) -> Option<Self> {
        let numbers: Vec<i64> = filled_fields(line).map(number::integer).collect::<Option<_>>()?;
        match numbers[..] {
            [first, last] | [first, last, 0] => Some(Self { first, last, step: 1 }),
            [first, last, step] if step > 0 => Some(Self { first, last, step }),
            _ => None,
        }
    }

    /// How many steps lie between the two ends.
    pub(super) fn step_count(self) -> usize {
        usize::try_from(self.last.abs_diff(self.first) / self.step as u64).unwrap_or(usize::MAX)
    }

    pub(super) fn tags(self) -> impl Iterator<Item = i64> {
        (self.first..=self.last).step_by(self.step as usize)
    }

    pub(super) fn contains(self, tag: i64) -> bool {
        (self.first..=self.last).contains(&tag) && tag.abs_diff(self.first).is_multiple_of(self.step as u64)
    }
}

/// One entry in the list of a set or a surface. Its names are in upper case, since case means nothing in
/// them.
pub(super) enum SetMember {
    /// Elements of this instance. Without an instance, they are those of the scope that defines the set.
    Elements { instance: Option<Rc<str>>, range: TagRange },
    /// Another set, or `instance.set`, or `instance.element`.
    Named(String),
}

impl SetMember {
    /// Parses a field that holds a tag or a name, either of which belongs to `instance` if there is one.
    fn parse(field: &[u8], instance: Option<&Rc<str>>) -> Self {
        if let Some(tag) = number::integer(field) {
            return Self::Elements { instance: instance.cloned(), range: TagRange::single(tag) };
        }
        let name = encoding::unquoted(field).to_uppercase();
        match instance {
            Some(instance) => Self::Named(format!("{instance}.{name}")),
            None => Self::Named(name),
        }
    }
}

pub(super) struct ElementSet {
    /// The name as the deck first spells it.
    pub name: String,
    pub members: Vec<SetMember>,
    /// Whether it has an `*ELSET` of its own, and was not only named by an `*ELEMENT`.
    pub is_explicit: bool,
    /// Whether the preprocessor made it for its own use.
    pub is_internal: bool,
}

/// A `*SOLID SECTION` or `*FLUID SECTION`, which gives the elements of a set their material.
pub(super) struct MaterialSection {
    pub set: String,
    pub material: Option<String>,
}

/// A `*SURFACE` that is made of faces of elements.
pub(super) struct ElementSurface {
    pub name: String,
    pub entries: Vec<SurfaceEntry>,
}

/// A data line of a `*SURFACE`.
pub(super) struct SurfaceEntry {
    pub elements: SetMember,
    /// Which side of each element is meant, counted from 0. Without one, all their free faces are meant.
    pub side: Option<usize>,
}

/// The set that the data lines of an `*ELSET` or an `*ELEMENT` are added to, and how they are to be read.
pub(super) struct OpenSet {
    /// The set's index in [`ScopeSets::sets`].
    index: usize,
    /// The instance that the listed elements belong to, in upper case.
    instance: Option<Rc<str>>,
    /// Whether each line is a range instead of a list.
    is_generated: bool,
}

/// The sets, sections and surfaces of one part or instance, or of the top level.
#[derive(Default)]
pub(super) struct ScopeSets {
    pub sets: Vec<ElementSet>,
    pub sections: Vec<MaterialSection>,
    pub surfaces: Vec<ElementSurface>,
    /// The index of each set, by its name in upper case.
    set_indices: HashMap<String, usize>,
}

impl ScopeSets {
    /// The set whose name, in upper case, is `name`.
    pub(super) fn find(&self, name: &str) -> Option<&ElementSet> {
        self.set_indices.get(name).map(|&index| &self.sets[index])
    }

    /// Opens the set that an `*ELSET` or an `*ELEMENT` names, if it names one. A new name makes a new set.
    pub(super) fn open_set(&mut self, keyword: &Keyword) -> Option<OpenSet> {
        let name = keyword.parameter("ELSET")?;
        let index = *self.set_indices.entry(name.to_uppercase()).or_insert(self.sets.len());
        if index == self.sets.len() {
            self.sets.push(ElementSet {
                name: name.to_owned(),
                members: Vec::new(),
                is_explicit: false,
                is_internal: name.starts_with('_') || keyword.has_parameter("INTERNAL"),
            });
        }
        if keyword.name == "ELSET" {
            self.sets[index].is_explicit = true;
        }

        let instance = keyword.parameter("INSTANCE").map(|instance| Rc::from(instance.to_uppercase()));
        Some(OpenSet { index, instance, is_generated: keyword.has_parameter("GENERATE") })
    }

    /// Adds one element to a set. Consecutive tags are kept as one range.
    pub(super) fn add_element(&mut self, set: &OpenSet, tag: i64) {
        if let Some(SetMember::Elements { instance, range }) = self.sets[set.index].members.last_mut()
            && range.step == 1
            && *instance == set.instance
            && range.last.checked_add(1) == Some(tag)
        {
            range.last = tag;
        } else {
            self.add_range(set, TagRange::single(tag));
        }
    }

    fn add_range(&mut self, set: &OpenSet, range: TagRange) {
        self.sets[set.index].members.push(SetMember::Elements { instance: set.instance.clone(), range });
    }

    /// Takes a data line of an `*ELSET`. Returns whether the line could be understood.
    pub(super) fn read_set_line(&mut self, set: &OpenSet, line: &[u8]) -> bool {
        if set.is_generated {
            let Some(range) = TagRange::parse(line) else { return false };
            self.add_range(set, range);
            return true;
        }
        for field in filled_fields(line) {
            match number::integer(field) {
                Some(tag) => self.add_element(set, tag),
                None => self.sets[set.index].members.push(SetMember::parse(field, set.instance.as_ref())),
            }
        }
        true
    }

    pub(super) fn add_section(&mut self, keyword: &Keyword) {
        let Some(set) = keyword.parameter("ELSET") else { return };
        let material = keyword.parameter("MATERIAL").map(str::to_owned);
        self.sections.push(MaterialSection { set: set.to_owned(), material });
    }

    /// Begins a surface, if the `keyword` names one that lists elements. Returns whether it does, in which
    /// case [`read_surface_line`](Self::read_surface_line) takes its data lines.
    pub(super) fn open_surface(&mut self, keyword: &Keyword) -> bool {
        let Some(name) = keyword.parameter("NAME") else { return false };
        let is_of_elements =
            keyword.parameter("TYPE").is_none_or(|type_name| type_name.starts_with(['E', 'e']));
        let is_of_other_surfaces = keyword.has_parameter("COMBINE") || keyword.has_parameter("CROP");
        if !is_of_elements || is_of_other_surfaces {
            return false;
        }
        self.surfaces.push(ElementSurface { name: name.to_owned(), entries: Vec::new() });
        true
    }

    /// Takes a data line of the last `*SURFACE`: an element or a set, and perhaps a side such as `S2`.
    pub(super) fn read_surface_line(&mut self, line: &[u8]) {
        let Some(surface) = self.surfaces.last_mut() else { return };
        let mut line_fields = fields(line);
        let Some(elements) = line_fields.next() else { return };
        let side = match line_fields.next() {
            Some(&[b'S' | b's', digit @ b'1'..=b'9']) => Some(usize::from(digit - b'1')),
            _ => None,
        };
        surface.entries.push(SurfaceEntry { elements: SetMember::parse(elements, None), side });
    }
}

fn filled_fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    fields(line).filter(|field| !field.is_empty())
}
