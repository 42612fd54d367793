//! Turns the sections and sets of an assembled deck into regions, and its surfaces into boundary labels.
//!
//! 1. Every part, section and set is a group of elements. Each tet and triangle keeps the best group that
//!    holds it, as `ranking` defines that. A tet's group is its region.
//! 2. Each `*SURFACE` labels the faces that it lists.
//! 3. Each triangle labels its face with its group. A face keeps its first label, so a surface counts for
//!    more.
//!
//! "Regions, boundary labels and fields" in `docs/formats.md` states the rules.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::{mem, slice};

use super::membership::{MeshElement, Occurrence, ScopeCatalog, SetResolver, TooManyVisits};
use super::ranking::{BestGroups, GroupKind};
use super::sets::{MaterialSection, ScopeSets, SetMember};
use crate::formats::content::Content;
use crate::formats::names::NameLabels;
use crate::mesh::attributes::{Attributes, LabeledTriangle};

/// The corners of a tet's sides `S1` to `S4`, facing outward.
const SIDE_CORNERS: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]];

/// The three points of a triangle, or of a side of a tet.
type FacePoints = [usize; 3];

/// Gives the assembled mesh its regions and boundary labels. Its triangles come with their tags, and leave
/// with their labels. If the sets are past the limit, the mesh gets no labels and a warning.
pub(super) fn add_labels(content: &mut Content, catalogs: &[ScopeCatalog], occurrences: &[Occurrence]) {
    let tagged_triangles = mem::take(&mut content.attributes.triangles);
    let triangles: Vec<FacePoints> = tagged_triangles.into_iter().map(|triangle| triangle.corners).collect();
    let mut resolver = SetResolver::new(catalogs, occurrences, content.tets.len() + triangles.len());

    if try_add_labels(content, &triangles, &mut resolver).is_err() {
        content.attributes = Attributes::default();
        content.warn(
            "left out the regions and boundary labels: the sets are past the limit on how often they name each \
             element",
        );
    }
}

fn try_add_labels(
    content: &mut Content,
    triangles: &[FacePoints],
    resolver: &mut SetResolver,
) -> Result<(), TooManyVisits> {
    let mut groups = ElementGroups {
        tets: BestGroups::new(content.tets.len()),
        triangles: BestGroups::new(triangles.len()),
    };
    for occurrence in 0..resolver.occurrences().len() {
        groups.add_groups_of(occurrence, resolver)?;
    }

    let mut region_labels = NameLabels::default();
    content.attributes.regions.values = groups.tets.element_labels(&mut region_labels);
    content.attributes.regions.names = region_labels.into_names();

    let mut boundary_labels = NameLabels::default();
    let faces = FaceFinder { tets: &content.tets, triangles, free_faces: OnceCell::new() };
    let mut labeled_faces = label_surfaces(&faces, resolver, &mut boundary_labels)?;
    for (&corners, label) in triangles.iter().zip(groups.triangles.element_labels(&mut boundary_labels)) {
        if label != 0 {
            labeled_faces.push(LabeledTriangle { corners, label });
        }
    }
    content.attributes.triangles = labeled_faces;
    content.attributes.face_labels.names = boundary_labels.into_names();
    Ok(())
}

/// The best group of every tet and of every triangle.
struct ElementGroups {
    tets: BestGroups,
    triangles: BestGroups,
}

impl ElementGroups {
    /// Adds the part, the sections and the sets of the occurrence that has this `index`.
    fn add_groups_of(&mut self, index: usize, resolver: &mut SetResolver) -> Result<(), TooManyVisits> {
        let occurrence = &resolver.occurrences()[index];
        if let Some(part) = &occurrence.part {
            let tets: Vec<usize> = resolver.tets_of(index).collect();
            self.tets.add_group(GroupKind::Part, part.clone(), &tets);
        }

        // At the top level, and in an only part that has no instance, "all the tets" are the whole mesh's.
        let is_named = occurrence.instance.is_some() || occurrence.part.is_some();
        let all_tets = if is_named { resolver.tets_of(index).count() } else { self.tets.element_count() };

        for sets in resolver.sets_of(index) {
            for section in &sets.sections {
                let elements =
                    resolver.elements_of(index, &[SetMember::Named(section.set.to_uppercase())])?;
                self.add_group(
                    GroupKind::Section,
                    section_name(section, sets, occurrence),
                    elements,
                    all_tets,
                );
            }
            for set in sets.sets.iter().filter(|set| !set.is_internal) {
                let kind = if set.is_explicit { GroupKind::Set } else { GroupKind::Block };
                let elements = resolver.elements_of(index, &set.members)?;
                self.add_group(kind, occurrence.qualified_name(&set.name), elements, all_tets);
            }
        }
        Ok(())
    }

    /// Adds a group, which counts as holding all the tets if it has `all_tets` of them.
    fn add_group(&mut self, kind: GroupKind, name: String, elements: Vec<MeshElement>, all_tets: usize) {
        let mut tets = Vec::new();
        let mut triangles = Vec::new();
        for element in elements {
            match element {
                MeshElement::Tet(tet) => tets.push(tet),
                MeshElement::Triangle(triangle) => triangles.push(triangle),
            }
        }

        let kind = if tets.len() == all_tets { kind.holding_all_tets() } else { kind };
        self.triangles.add_group(kind, name.clone(), &triangles);
        self.tets.add_group(kind, name, &tets);
    }
}

/// A section is named by its set. An internal name such as `_PickedSet2` means nothing to the model's author,
/// so the material's name then takes its place.
fn section_name(section: &MaterialSection, sets: &ScopeSets, occurrence: &Occurrence) -> String {
    let is_internal = sets.find(&section.set.to_uppercase()).is_some_and(|set| set.is_internal);
    match &section.material {
        Some(material) if is_internal => material.clone(),
        _ => occurrence.qualified_name(&section.set),
    }
}

/// The faces of all surfaces, each with its surface's label. A surface without elements gets no label.
fn label_surfaces(
    faces: &FaceFinder,
    resolver: &mut SetResolver,
    labels: &mut NameLabels,
) -> Result<Vec<LabeledTriangle>, TooManyVisits> {
    let mut labeled_faces = Vec::new();
    for (index, occurrence) in resolver.occurrences().iter().enumerate() {
        for surface in resolver.sets_of(index).flat_map(|sets| &sets.surfaces) {
            for entry in &surface.entries {
                let elements = resolver.elements_of(index, slice::from_ref(&entry.elements))?;
                if elements.is_empty() {
                    continue;
                }
                let label = labels.label_for(&occurrence.qualified_name(&surface.name));
                for element in elements {
                    for corners in faces.faces_of(element, entry.side) {
                        labeled_faces.push(LabeledTriangle { corners, label });
                    }
                }
            }
        }
    }
    Ok(labeled_faces)
}

/// Finds the faces that an entry of a surface means.
struct FaceFinder<'a> {
    tets: &'a [[usize; 4]],
    triangles: &'a [FacePoints],
    /// The faces that only one tet has, with their points sorted. They are found when first needed.
    free_faces: OnceCell<HashSet<FacePoints>>,
}

impl FaceFinder<'_> {
    /// A triangle is its own face. A tet gives its `side`, or all its free faces if no side is named.
    fn faces_of(&self, element: MeshElement, side: Option<usize>) -> Vec<FacePoints> {
        let sides = match element {
            MeshElement::Triangle(triangle) => return vec![self.triangles[triangle]],
            MeshElement::Tet(tet) => sides_of(&self.tets[tet]),
        };
        match side {
            Some(side) if side < sides.len() => vec![sides[side]],
            Some(_) => Vec::new(),
            None => sides.into_iter().filter(|&face| self.is_free(face)).collect(),
        }
    }

    fn is_free(&self, face: FacePoints) -> bool {
        self.free_faces.get_or_init(|| find_free_faces(self.tets)).contains(&sorted(face))
    }
}

fn find_free_faces(tets: &[[usize; 4]]) -> HashSet<FacePoints> {
    let mut free_faces = HashSet::new();
    for face in tets.iter().flat_map(sides_of).map(sorted) {
        let was_seen = free_faces.remove(&face);
        if !was_seen {
            free_faces.insert(face);
        }
    }
    free_faces
}

fn sides_of(tet: &[usize; 4]) -> [FacePoints; 4] {
    SIDE_CORNERS.map(|side| side.map(|corner| tet[corner]))
}

fn sorted(mut face: FacePoints) -> FacePoints {
    face.sort_unstable();
    face
}
