//! Parts, their instances, and the nodes outside both, each with node numbers of its own.

use std::collections::HashMap;

use super::labeling::{self, Catalog, Unit};
use super::placement::Motion;
use super::sets::Sets;
use crate::formats::cells::Cells;
use crate::formats::content::Content;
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
    pub tet_tags: Vec<i64>,
    pub sets: Sets,
    /// The part's name as it was given.
    name: String,
}

impl Scope {
    /// Whether the number of the last tet's last node is the start of another node's.
    pub(super) fn has_node_like_last_corner(&self) -> bool {
        let Some(&[.., corner]) = self.cells.tets.last() else { return false };
        let shorter = |tag: &i64| (*tag >= 10).then_some(tag / 10);
        self.tags.iter().any(|tag| std::iter::successors(shorter(tag), shorter).any(|start| start == corner))
    }
}

struct Instance {
    name: String,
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
        name.clone_into(&mut self.scope().name);
        self.parts.insert(name.to_uppercase(), self.current);
    }

    pub(super) fn open_instance(&mut self, name: &str, part: &str, offset: usize) {
        self.open_scope();
        self.instances.push(Instance {
            name: name.to_uppercase(),
            part: part.to_owned(),
            offset,
            scope: self.current,
            motion: None,
        });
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
        let (mut contents, mut catalogs, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for Scope { points, tags, cells, mut tet_tags, sets, name } in self.scopes {
            let content = cells.resolve(points, &Numbering::from_tags(&tags), &locate)?;
            tet_tags.extend(content.attributes.triangles.iter().map(|&(_, tag)| tag));
            catalogs.push(Catalog { sets, tags: tet_tags, tets: content.tets.len() });
            contents.push(content);
            names.push(name);
        }
        // Each with its name, its scopes, of which the first is its part, and its motion.
        let mut placed = Vec::new();
        for instance in self.instances {
            let Some(&part) = self.parts.get(&instance.part.to_uppercase()) else {
                let message = format!(
                    "an instance uses the part {}, which is not defined",
                    quoted(instance.part.as_bytes())
                );
                return Err(locate(ReadError::new(message), instance.offset));
            };
            placed.push((Some(instance.name), vec![part, instance.scope], instance.motion));
        }
        if placed.is_empty() {
            placed.extend((1..contents.len()).map(|part| (None, vec![part], None)));
        }
        let has_several_parts = placed.iter().any(|(_, scopes, _)| scopes[0] != placed[0].1[0]);
        placed.insert(if self.outer_first { 0 } else { placed.len() }, (None, vec![0], None));

        limits::check_copies(placed.iter().flat_map(|(_, scopes, _)| scopes).map(|&scope| &contents[scope]))?;
        let (mut whole, mut units) = (Content::default(), Vec::new());
        for (instance, scopes, motion) in placed {
            let part = (has_several_parts && scopes[0] != 0).then(|| names[scopes[0]].clone());
            let mut unit = Unit { instance, part, copies: Vec::new() };
            for scope in scopes {
                let mut copy =
                    if scope == 0 { std::mem::take(&mut contents[0]) } else { contents[scope].clone() };
                if let Some(motion) = motion {
                    copy.points.iter_mut().for_each(|point| *point = motion.apply(*point));
                }
                unit.copies.push((scope, [whole.tets.len(), whole.attributes.triangles.len()]));
                whole.append(copy)?;
            }
            units.push(unit);
        }
        labeling::label(&mut whole, &catalogs, &units);
        Ok(whole)
    }
}
