//! Holds what a deck defines: its parts, their instances, and what lies outside both.

use std::collections::HashMap;

use super::placement::RigidMotion;
use super::sets::ScopeSets;
use crate::formats::cells::{Cells, ParsedCell};
use crate::mesh::Point;

/// The index of the scope that lies outside all parts and instances.
pub(super) const TOP_LEVEL: usize = 0;

/// A part, an instance or the top level. Each has tags and names of sets of its own.
#[derive(Default)]
pub(super) struct Scope {
    /// A part's name as the deck spells it. It is empty for any other scope.
    pub part_name: String,
    pub points: Vec<Point>,
    pub node_tags: Vec<i64>,
    /// A triangle's tag stands in for its label until the sets are known.
    pub cells: Cells,
    pub tet_tags: Vec<i64>,
    pub sets: ScopeSets,
}

impl Scope {
    pub(super) fn add_node(&mut self, tag: i64, point: Point) {
        self.node_tags.push(tag);
        self.points.push(point);
    }

    /// Adds an element whose record stands at this global `offset`.
    pub(super) fn add_element(&mut self, tag: i64, cell: ParsedCell, offset: usize) {
        if matches!(cell, ParsedCell::Tet(_)) {
            self.tet_tags.push(tag);
            self.cells.add(cell, 0, offset);
        } else {
            self.cells.add(cell, tag, offset);
        }
    }

    /// Whether more digits could turn the last tet's last corner into the tag of another node.
    pub(super) fn last_corner_could_be_longer(&self) -> bool {
        let Some(&[.., corner]) = self.cells.tets.last() else { return false };
        self.node_tags.iter().any(|&tag| extends_digits_of(tag, corner))
    }
}

/// Whether `number` is written as `prefix` and at least one more digit.
fn extends_digits_of(mut number: i64, prefix: i64) -> bool {
    while number >= 10 {
        number /= 10;
        if number == prefix {
            return true;
        }
    }
    false
}

/// An `*INSTANCE`: a copy of a part, which may be moved.
pub(super) struct DeckInstance {
    /// The name in upper case.
    pub name: String,
    /// The name of its part, as the deck spells it here.
    pub part: String,
    /// The global offset of its keyword.
    pub offset: usize,
    /// The index of its own scope. An independent instance has its mesh there, and its part is empty.
    pub scope: usize,
    pub motion: Option<RigidMotion>,
}

pub(super) struct DeckModel {
    /// The top level comes first, and then the parts and instances in the order of the deck.
    pub scopes: Vec<Scope>,
    /// The index of each part's scope, by the part's name in upper case.
    pub part_scopes: HashMap<String, usize>,
    pub instances: Vec<DeckInstance>,
    /// Whether the points of the top level come before those of the instances. They come after them if the
    /// top level had no nodes before the first part or instance.
    pub top_level_comes_first: bool,
    /// The index of the scope that the deck's lines are being added to.
    current: usize,
}

impl DeckModel {
    pub(super) fn new() -> Self {
        Self {
            scopes: vec![Scope::default()],
            part_scopes: HashMap::new(),
            instances: Vec::new(),
            top_level_comes_first: true,
            current: TOP_LEVEL,
        }
    }

    pub(super) fn current_scope(&mut self) -> &mut Scope {
        &mut self.scopes[self.current]
    }

    pub(super) fn is_at_top_level(&self) -> bool {
        self.current == TOP_LEVEL
    }

    pub(super) fn open_part(&mut self, name: &str) {
        self.open_scope(Scope { part_name: name.to_owned(), ..Scope::default() });
        self.part_scopes.insert(name.to_uppercase(), self.current);
    }

    pub(super) fn open_instance(&mut self, name: &str, part: &str, offset: usize) {
        self.open_scope(Scope::default());
        self.instances.push(DeckInstance {
            name: name.to_uppercase(),
            part: part.to_owned(),
            offset,
            scope: self.current,
            motion: None,
        });
    }

    pub(super) fn move_last_instance(&mut self, motion: Option<RigidMotion>) {
        if let Some(instance) = self.instances.last_mut() {
            instance.motion = motion;
        }
    }

    pub(super) fn return_to_top_level(&mut self) {
        self.current = TOP_LEVEL;
    }

    fn open_scope(&mut self, scope: Scope) {
        if let [top_level] = self.scopes.as_slice() {
            self.top_level_comes_first = !top_level.points.is_empty();
        }
        self.current = self.scopes.len();
        self.scopes.push(scope);
    }
}
