//! Element sets, sections and surfaces, as a deck states them.

use std::collections::HashMap;
use std::rc::Rc;

use super::syntax::{Keyword, fields};
use crate::formats::{encoding, number};

/// Names are in upper case, since case means nothing in them.
pub(super) enum Member {
    /// Element numbers, in this instance or else where the set is defined.
    Run { instance: Option<Rc<str>>, first: i64, last: i64, step: i64 },
    /// Another set, or `instance.set` or `instance.element`.
    Named(String),
}

pub(super) struct Set {
    pub name: String,
    pub members: Vec<Member>,
    /// Whether it has an `*ELSET` of its own, and was not only named by an `*ELEMENT`.
    pub is_explicit: bool,
    /// Whether the preprocessor made it for its own use.
    pub is_internal: bool,
}

pub(super) struct Section {
    pub set: String,
    pub material: Option<String>,
}

pub(super) struct Surface {
    pub name: String,
    /// Elements with their side, counted from 0. Without one, all their free faces are meant.
    pub sides: Vec<(Member, Option<usize>)>,
}

/// Where the data lines of an `*ELSET` go.
#[derive(Clone)]
pub(super) struct Listing {
    set: usize,
    instance: Option<Rc<str>>,
    is_generated: bool,
}

#[derive(Default)]
pub(super) struct Sets {
    pub sets: Vec<Set>,
    places: HashMap<String, usize>,
    pub sections: Vec<Section>,
    pub surfaces: Vec<Surface>,
}

impl Member {
    fn of(field: &[u8], instance: Option<&Rc<str>>) -> Self {
        match (number::integer(field), instance) {
            (Some(tag), _) => Self::Run { instance: instance.cloned(), first: tag, last: tag, step: 1 },
            (None, Some(instance)) => {
                Self::Named(format!("{instance}.{}", encoding::unquoted(field).to_uppercase()))
            }
            (None, None) => Self::Named(encoding::unquoted(field).to_uppercase()),
        }
    }
}

impl Sets {
    pub(super) fn find(&self, name: &str) -> Option<&Set> {
        self.places.get(name).map(|&place| &self.sets[place])
    }

    /// The set that an `*ELSET` or an `*ELEMENT` adds to, if it names one.
    pub(super) fn open(&mut self, keyword: &Keyword) -> Option<Listing> {
        let name = keyword.parameter("ELSET")?;
        let set = *self.places.entry(name.to_uppercase()).or_insert_with(|| {
            let is_internal = name.starts_with('_') || keyword.parameter("INTERNAL").is_some();
            self.sets.push(Set {
                name: name.to_owned(),
                members: Vec::new(),
                is_explicit: false,
                is_internal,
            });
            self.sets.len() - 1
        });
        self.sets[set].is_explicit |= keyword.name == "ELSET";
        let instance = keyword.parameter("INSTANCE").map(|name| name.to_uppercase().into());
        Some(Listing { set, instance, is_generated: keyword.parameter("GENERATE").is_some() })
    }

    pub(super) fn add_element(&mut self, listing: &Listing, tag: i64) {
        let members = &mut self.sets[listing.set].members;
        match members.last_mut() {
            Some(Member::Run { instance, last, step: 1, .. })
                if *instance == listing.instance && last.checked_add(1) == Some(tag) =>
            {
                *last = tag;
            }
            _ => members.push(Member::Run {
                instance: listing.instance.clone(),
                first: tag,
                last: tag,
                step: 1,
            }),
        }
    }

    /// Returns whether the line could be understood.
    pub(super) fn read_members(&mut self, listing: &Listing, line: &[u8]) -> bool {
        let given = fields(line).filter(|field| !field.is_empty());
        if listing.is_generated {
            let (first, last, step) = match given.map(number::integer).collect::<Option<Vec<_>>>().as_deref()
            {
                Some(&[first, last] | &[first, last, 0]) => (first, last, 1),
                Some(&[first, last, step]) if step > 0 => (first, last, step),
                _ => return false,
            };
            self.sets[listing.set].members.push(Member::Run {
                instance: listing.instance.clone(),
                first,
                last,
                step,
            });
            return true;
        }
        for field in given {
            match number::integer(field) {
                Some(tag) => self.add_element(listing, tag),
                None => self.sets[listing.set].members.push(Member::of(field, listing.instance.as_ref())),
            }
        }
        true
    }

    pub(super) fn add_section(&mut self, keyword: &Keyword) {
        let material = keyword.parameter("MATERIAL").map(str::to_owned);
        self.sections.extend(keyword.parameter("ELSET").map(|set| Section { set: set.to_owned(), material }));
    }

    /// Returns whether it is a surface of elements, whose data lines [`read_side`](Self::read_side) takes.
    pub(super) fn open_surface(&mut self, keyword: &Keyword) -> bool {
        let is_of_elements = keyword.parameter("TYPE").is_none_or(|kind| kind.starts_with(['E', 'e']));
        let is_derived = keyword.parameter("COMBINE").or(keyword.parameter("CROP")).is_some();
        let name = keyword.parameter("NAME").filter(|_| is_of_elements && !is_derived);
        name.map(|name| self.surfaces.push(Surface { name: name.to_owned(), sides: Vec::new() })).is_some()
    }

    pub(super) fn read_side(&mut self, line: &[u8]) {
        let mut given = fields(line);
        let (Some(surface), Some(elements)) = (self.surfaces.last_mut(), given.next()) else { return };
        let side = match given.next() {
            Some(&[b'S' | b's', digit @ b'1'..=b'9']) => Some(usize::from(digit - b'1')),
            _ => None,
        };
        surface.sides.push((Member::of(elements, None), side));
    }
}
