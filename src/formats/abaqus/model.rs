//! Parts, their instances, and the nodes outside both, each with node numbers of its own.

use std::collections::HashMap;

use super::placement::Motion;
use crate::formats::content::{Cells, Content};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits;
use crate::formats::numbering::Numbering;
use crate::mesh::Point;

/// A range within which node numbers mean something.
#[derive(Default)]
pub(super) struct Scope {
    pub points: Vec<Point>,
    pub tags: Vec<i64>,
    pub cells: Cells,
}

struct Instance {
    part: String,
    offset: usize,
    /// An independent instance carries the mesh itself, and its part is empty.
    scope: usize,
    motion: Option<Motion>,
}

pub(super) struct Model {
    /// The first is the one outside all parts and instances.
    scopes: Vec<Scope>,
    current: usize,
    /// By name in upper case.
    parts: HashMap<String, usize>,
    instances: Vec<Instance>,
    /// Whether the outer scope had nodes before the first part.
    outer_first: bool,
}

impl Model {
    pub(super) fn new() -> Self {
        let scopes = vec![Scope::default()];
        Self { scopes, current: 0, parts: HashMap::new(), instances: Vec::new(), outer_first: true }
    }

    pub(super) fn scope(&mut self) -> &mut Scope {
        &mut self.scopes[self.current]
    }

    pub(super) fn is_scope_open(&self) -> bool {
        self.current != 0
    }

    pub(super) fn open_part(&mut self, name: &str) {
        self.open_scope();
        self.parts.insert(name.to_uppercase(), self.current);
    }

    pub(super) fn open_instance(&mut self, part: &str, offset: usize) {
        self.open_scope();
        self.instances.push(Instance { part: part.to_owned(), offset, scope: self.current, motion: None });
    }

    pub(super) fn move_instance(&mut self, motion: Option<Motion>) {
        if let Some(instance) = self.instances.last_mut() {
            instance.motion = motion;
        }
    }

    pub(super) fn close_scope(&mut self) {
        self.current = 0;
    }

    fn open_scope(&mut self) {
        if self.scopes.len() == 1 {
            self.outer_first = !self.scopes[0].points.is_empty();
        }
        self.current = self.scopes.len();
        self.scopes.push(Scope::default());
    }

    /// Every instance in its place. A deck with no instance gives its parts as they stand.
    pub(super) fn assemble(self, locate: impl Fn(ReadError, usize) -> ReadError) -> Result<Content> {
        let resolve =
            |scope: Scope| scope.cells.resolve(scope.points, Numbering::from_tags(&scope.tags), &locate);
        let mut contents = self.scopes.into_iter().map(resolve).collect::<Result<Vec<_>>>()?;
        if contents.len() == 1 {
            return Ok(contents.remove(0));
        }
        let mut copies = Vec::new();
        for instance in &self.instances {
            let Some(&part) = self.parts.get(&instance.part.to_uppercase()) else {
                let message = format!(
                    "an instance uses the part {}, which is not defined",
                    quoted(instance.part.as_bytes())
                );
                return Err(locate(ReadError::new(message), instance.offset));
            };
            copies.extend([(part, instance.motion), (instance.scope, instance.motion)]);
        }
        if copies.is_empty() {
            copies.extend((1..contents.len()).map(|part| (part, None)));
        }
        copies.insert(if self.outer_first { 0 } else { copies.len() }, (0, None));

        // Checked first, since a few lines can ask for any number of copies.
        limits::check_count(copies.iter().map(|&(scope, _)| contents[scope].points.len()).sum(), "points")?;
        limits::check_count(copies.iter().map(|&(scope, _)| contents[scope].tets.len()).sum(), "tets")?;
        let mut whole = Content::default();
        for (scope, motion) in copies {
            let mut copy = contents[scope].clone();
            if let Some(motion) = motion {
                copy.points.iter_mut().for_each(|point| *point = motion.apply(*point));
            }
            whole.append(copy)?;
        }
        Ok(whole)
    }
}
