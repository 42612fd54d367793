//! Turns the sections and sets of an assembled deck into regions, and its surfaces into boundary labels.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::sets::{Member, Sets};
use crate::formats::content::Content;
use crate::formats::names::Namer;
use crate::formats::number;
use crate::formats::numbering::Numbering;

/// The corners of a tet's sides `S1` to `S4`, facing outward.
const SIDES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]];

/// Sets may name each element this many times over. Sets of sets could otherwise take for ever.
const VISITS_PER_ELEMENT: usize = 256;
const SPARE_VISITS: usize = 1 << 22;

/// The sets of a part, and the numbers of its tets and then of its triangles.
pub(super) struct Catalog {
    pub sets: Sets,
    pub tags: Vec<i64>,
    pub tets: usize,
}

/// An instance, or what lies outside all instances.
pub(super) struct Unit {
    /// In upper case.
    pub instance: Option<String>,
    /// The part's name, where there are several parts to tell apart.
    pub part: Option<String>,
    /// Its catalogs, each with where its tets and its triangles begin in the whole mesh.
    pub copies: Vec<(usize, [usize; 2])>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Element {
    Tet(usize),
    Triangle(usize),
}

/// Of the groups that hold an element, the one of the first kind labels it, and among those the smallest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Section,
    Set,
    /// What one `*ELEMENT` lists, which says more of the mesher than of the model.
    Block,
    SetOfAll,
    BlockOfAll,
    Part,
}

struct Labeler<'a> {
    catalogs: &'a [Catalog],
    numberings: Vec<Numbering>,
    units: &'a [Unit],
    instances: HashMap<&'a str, usize>,
    visits_left: usize,
}

/// For each tet or triangle, the best of the groups that were offered.
struct Contest {
    groups: Vec<(Kind, usize, String)>,
    winners: Vec<Option<u32>>,
}

/// `content`'s triangles come with their element numbers, and leave with their labels.
pub(super) fn label(content: &mut Content, catalogs: &[Catalog], units: &[Unit]) {
    let named = units.iter().zip(0..).filter_map(|(unit, place)| Some((unit.instance.as_deref()?, place)));
    let mut labeler = Labeler {
        catalogs,
        numberings: catalogs.iter().map(|catalog| Numbering::from_tags(&catalog.tags)).collect(),
        units,
        instances: named.collect(),
        visits_left: SPARE_VISITS
            + VISITS_PER_ELEMENT * (content.tets.len() + content.attributes.triangles.len()),
    };
    if labeler.label(content).is_none() {
        content.attributes = Default::default();
        content.assume("left out the regions and boundary labels: the sets are past the limit on how often they name each element");
    }
}

impl<'a> Labeler<'a> {
    fn label(&mut self, content: &mut Content) -> Option<()> {
        let triangles = std::mem::take(&mut content.attributes.triangles);
        let mut contests = [content.tets.len(), triangles.len()].map(Contest::among);
        (0..self.units.len()).try_for_each(|unit| self.offer_groups(unit, &mut contests))?;
        let (mut regions, mut faces) = (Namer::default(), Namer::default());
        content.attributes.regions.values = contests[0].labels(&mut regions);
        content.attributes.regions.names = regions.into_names();

        let free_faces = OnceCell::new();
        for (place, unit) in self.units.iter().enumerate() {
            for surface in self.sets_of(place).flat_map(|sets| &sets.surfaces) {
                for (member, side) in &surface.sides {
                    let elements = self.elements(place, std::slice::from_ref(member))?;
                    let corners_of = |element| match element {
                        Element::Triangle(triangle) => vec![triangles[triangle].0],
                        Element::Tet(tet) => {
                            let all = SIDES.map(|side| side.map(|corner| content.tets[tet][corner]));
                            let is_free = |face: &[usize; 3]| {
                                free_faces.get_or_init(|| free(&content.tets)).contains(&sorted(*face))
                            };
                            side.map_or_else(
                                || all.into_iter().filter(is_free).collect(),
                                |side| Vec::from_iter(all.get(side).copied()),
                            )
                        }
                    };
                    let label =
                        if elements.is_empty() { 0 } else { faces.label(&unit.qualify(&surface.name)) };
                    let labelled = elements.into_iter().flat_map(corners_of).map(|corners| (corners, label));
                    content.attributes.triangles.extend(labelled);
                }
            }
        }
        let labelled = triangles.iter().map(|&(corners, _)| corners).zip(contests[1].labels(&mut faces));
        content.attributes.triangles.extend(labelled.filter(|&(_, label)| label != 0));
        content.attributes.face_labels.names = faces.into_names();
        Some(())
    }

    fn offer_groups(&mut self, place: usize, contests: &mut [Contest; 2]) -> Option<()> {
        let (unit, catalogs) = (&self.units[place], self.catalogs);
        let own_tets =
            || unit.copies.iter().flat_map(|&(catalog, [first, _])| first..first + catalogs[catalog].tets);
        if let Some(part) = &unit.part {
            contests[0].offer(Kind::Part, part.clone(), own_tets().collect());
        }
        let total = if unit.instance.is_some() || unit.part.is_some() {
            own_tets().count()
        } else {
            contests[0].winners.len()
        };
        let mut offer = |kinds: [Kind; 2], name: String, elements: Vec<Element>| {
            let (mut tets, mut triangles) = (Vec::new(), Vec::new());
            elements.into_iter().for_each(|element| match element {
                Element::Tet(tet) => tets.push(tet),
                Element::Triangle(triangle) => triangles.push(triangle),
            });
            let kind = kinds[usize::from(tets.len() == total)];
            contests[1].offer(kind, name.clone(), triangles);
            contests[0].offer(kind, name, tets);
        };
        for sets in self.sets_of(place) {
            for section in &sets.sections {
                let key = section.set.to_uppercase();
                // A name such as `_PickedSet2` means nothing to the model's author.
                let material =
                    section.material.clone().filter(|_| sets.find(&key).is_some_and(|set| set.is_internal));
                let name = material.unwrap_or_else(|| unit.qualify(&section.set));
                offer([Kind::Section; 2], name, self.elements(place, &[Member::Named(key)])?);
            }
            for set in sets.sets.iter().filter(|set| !set.is_internal) {
                let kinds = if set.is_explicit {
                    [Kind::Set, Kind::SetOfAll]
                } else {
                    [Kind::Block, Kind::BlockOfAll]
                };
                offer(kinds, unit.qualify(&set.name), self.elements(place, &set.members)?);
            }
        }
        Some(())
    }

    fn sets_of(&self, unit: usize) -> impl Iterator<Item = &'a Sets> + use<'a> {
        let catalogs = self.catalogs;
        self.units[unit].copies.iter().map(move |&(catalog, _)| &catalogs[catalog].sets)
    }

    /// The tets and triangles that `members` stand for in a unit, each once. `None` past the limit.
    fn elements(&mut self, unit: usize, members: &[Member]) -> Option<Vec<Element>> {
        let (mut elements, mut seen) = (Vec::new(), HashSet::new());
        let mut waiting: Vec<(usize, &Member)> = members.iter().rev().map(|member| (unit, member)).collect();
        while let Some((unit, member)) = waiting.pop() {
            self.visits_left = self.visits_left.checked_sub(1)?;
            match member {
                &Member::Run { ref instance, first, last, step } => {
                    let unit =
                        instance.as_deref().map_or(Some(unit), |name| self.instances.get(name).copied());
                    unit.into_iter()
                        .try_for_each(|unit| self.add_run(unit, [first, last, step], &mut elements))?;
                }
                Member::Named(name) => {
                    let in_instance = |(at, _)| Some((*self.instances.get(&name[..at])?, &name[at + 1..]));
                    let is_own = self.sets_of(unit).any(|sets| sets.find(name).is_some());
                    let qualified = name.match_indices('.').find_map(in_instance).filter(|_| !is_own);
                    let (unit, name) = qualified.unwrap_or((unit, name));
                    if let Some(tag) = number::integer(name.as_bytes()) {
                        self.add_run(unit, [tag, tag, 1], &mut elements)?;
                    } else if seen.insert((unit, name)) {
                        let sets = self.sets_of(unit).filter_map(|sets| sets.find(name));
                        waiting.extend(
                            sets.flat_map(|set| set.members.iter().rev()).map(|member| (unit, member)),
                        );
                    }
                }
            }
        }
        elements.sort_unstable();
        elements.dedup();
        Some(elements)
    }

    fn add_run(
        &mut self,
        unit: usize,
        [first, last, step]: [i64; 3],
        elements: &mut Vec<Element>,
    ) -> Option<()> {
        for &(catalog, [first_tet, first_triangle]) in &self.units[unit].copies {
            let Catalog { tags, tets, .. } = &self.catalogs[catalog];
            let element = |index: usize| match index.checked_sub(*tets) {
                None => Element::Tet(first_tet + index),
                Some(triangle) => Element::Triangle(first_triangle + triangle),
            };
            // A run may be far longer than the part has elements.
            let length = usize::try_from(last.abs_diff(first) / step as u64).unwrap_or(usize::MAX);
            self.visits_left = self.visits_left.checked_sub(length.min(tags.len()))?;
            if length < tags.len() {
                let indices = (first..=last)
                    .step_by(step as usize)
                    .filter_map(|tag| self.numberings[catalog].index_of(tag));
                elements.extend(indices.map(element));
            } else {
                let is_in_run = |tag: i64| {
                    (first..=last).contains(&tag) && tag.abs_diff(first).is_multiple_of(step as u64)
                };
                elements.extend((0..tags.len()).filter(|&index| is_in_run(tags[index])).map(element));
            }
        }
        Some(())
    }
}

impl Unit {
    fn qualify(&self, name: &str) -> String {
        self.part.as_ref().map_or_else(|| name.to_owned(), |part| format!("{part}.{name}"))
    }
}

impl Contest {
    fn among(count: usize) -> Self {
        Self { groups: Vec::new(), winners: vec![None; count] }
    }

    fn offer(&mut self, kind: Kind, name: String, members: Vec<usize>) {
        let (group, size) = (self.groups.len() as u32, members.len());
        for member in members {
            let rank = |winner: u32| (self.groups[winner as usize].0, self.groups[winner as usize].1);
            if self.winners[member].is_none_or(|winner| (kind, size) < rank(winner)) {
                self.winners[member] = Some(group);
            }
        }
        self.groups.extend((size > 0).then_some((kind, size, name)));
    }

    /// The groups that won anything are numbered in the order in which they were offered.
    fn labels(&self, namer: &mut Namer) -> Vec<i64> {
        let mut has_won = vec![false; self.groups.len()];
        self.winners.iter().flatten().for_each(|&group| has_won[group as usize] = true);
        let label = |((.., name), has_won): (&(Kind, usize, String), bool)| {
            if has_won { namer.label(name) } else { 0 }
        };
        let labels: Vec<i64> = self.groups.iter().zip(has_won).map(label).collect();
        self.winners.iter().map(|winner| winner.map_or(0, |group| labels[group as usize])).collect()
    }
}

fn sorted(mut face: [usize; 3]) -> [usize; 3] {
    face.sort_unstable();
    face
}

/// The faces that only one tet has.
fn free(tets: &[[usize; 4]]) -> HashSet<[usize; 3]> {
    let mut faces = HashSet::new();
    for face in tets.iter().flat_map(|tet| SIDES.map(|side| sorted(side.map(|corner| tet[corner])))) {
        if !faces.remove(&face) {
            faces.insert(face);
        }
    }
    faces
}
