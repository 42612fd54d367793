//! What a mesh carries beside its shape, and how that follows the tets that are kept.

use std::collections::{HashMap, HashSet};

use super::labels::one_line;
use super::{Field, Labels, Location, Topology};
use crate::mesh::field::LocationExt;
use crate::mesh::labels::LabelsExt;

/// Indexed by the tets as they were given, until [`fit`](Self::fit).
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    pub regions: Labels,
    pub point_labels: Labels,
    /// Readers give only the names; the values follow from `triangles`.
    pub face_labels: Labels,
    /// Labelled faces with their corners in the file's order, which is all that orients an inner one.
    pub triangles: Vec<([usize; 3], i64)>,
    pub fields: Vec<Field>,
}

impl Attributes {
    /// Forgets these tets, which ascend.
    pub(crate) fn remove_tets(&mut self, tets: &[usize]) {
        if tets.is_empty() {
            return;
        }
        remove_rows(&mut self.regions.values, 1, tets);
        for field in self.fields.iter_mut().filter(|field| field.location == Location::Tets) {
            remove_rows(&mut field.values, field.components, tets);
        }
    }

    /// Ties the labels to `topology`, and returns a note on each kind of thing that did not fit.
    pub(super) fn fit(&mut self, topology: &Topology) -> Vec<String> {
        let mut notes = Vec::new();
        let (mut strays, mut contested) = (0, 0);
        let faces = &mut self.face_labels;
        faces.values = if self.triangles.is_empty() { Vec::new() } else { vec![0; topology.faces().len()] };
        self.triangles.retain(|&(mut corners, label)| {
            corners.sort_unstable();
            let Ok(face) = topology.faces().binary_search(&corners) else {
                strays += 1;
                return false;
            };
            let is_first = faces.values[face] == 0;
            if is_first {
                faces.values[face] = label;
            }
            contested += usize::from(faces.values[face] != label);
            is_first
        });
        if strays > 0 {
            notes.push(format!("labelled triangles that are no face of a tet were left out: {strays}"));
        }
        if contested > 0 {
            notes.push(format!("faces with a second label keep only their first: {contested}"));
        }
        self.regions.settle(topology.tets().len());
        self.point_labels.settle(topology.vertex_count());
        self.face_labels.settle(topology.faces().len());
        notes.extend(self.name_fields());
        notes
    }

    /// Gives each field a name of its own, and returns a note on each that had another's.
    pub(super) fn name_fields(&mut self) -> Vec<String> {
        let (mut names, mut notes) = (UniqueNames::default(), Vec::new());
        for field in &mut self.fields {
            let given = Some(one_line(&field.name)).filter(|name| !name.is_empty()).unwrap_or("field".into());
            field.name = names.claim(&given, field.location.name());
            if field.name != given {
                notes.push(format!("a second field named \"{given}\" is called \"{}\"", field.name));
            }
        }
        notes
    }

    /// Lets point `survivors[i]` stand for point `i`. Each keeps its own values, and a survivor takes a
    /// copy's where it has none. Returns the names of the fields whose copies disagree.
    pub(crate) fn merge_points(&mut self, survivors: &[usize]) -> Vec<String> {
        let merged = || survivors.iter().copied().enumerate().filter(|(point, survivor)| point != survivor);
        for (corners, _) in &mut self.triangles {
            *corners = corners.map(|point| survivors[point]);
        }
        for (point, survivor) in merged() {
            if self.point_labels.of(survivor) == 0 {
                self.point_labels.set(survivor, self.point_labels.of(point));
            }
        }
        let mut disputed = Vec::new();
        for field in self.fields.iter_mut().filter(|field| field.location == Location::Points) {
            let (width, mut is_disputed) = (field.components, false);
            for (point, survivor) in merged() {
                for component in 0..width {
                    let copy = field.values[point * width + component];
                    let kept = &mut field.values[survivor * width + component];
                    if kept.is_nan() {
                        *kept = copy;
                    }
                    is_disputed |= !copy.is_nan() && *kept != copy;
                }
            }
            disputed.extend(is_disputed.then(|| field.name.clone()));
        }
        disputed
    }
}

/// Removes `rows`, which ascend, from a table of `width` columns.
pub(crate) fn remove_rows<T>(values: &mut Vec<T>, width: usize, rows: &[usize]) {
    let (mut rows, mut index) = (rows.iter().copied().peekable(), 0);
    values.retain(|_| {
        let row = index / width;
        index += 1;
        while rows.next_if(|&removed| removed < row).is_some() {}
        rows.peek() != Some(&row)
    });
}

/// Hands out names, none of them twice.
#[derive(Default)]
pub(crate) struct UniqueNames {
    taken: HashSet<String>,
    /// How often each name was refused, so that many of one name do not try all the numbers again.
    refusals: HashMap<String, usize>,
}

impl UniqueNames {
    /// `name` if it is free, or else `name (hint)`, `name (hint 2)` and so on.
    pub(crate) fn claim(&mut self, name: &str, hint: &str) -> String {
        let mut unique = name.to_owned();
        while !self.taken.insert(unique.clone()) {
            let count = self.refusals.entry(name.to_owned()).or_default();
            *count += 1;
            unique =
                if *count == 1 { format!("{name} ({hint})") } else { format!("{name} ({hint} {count})") };
        }
        unique
    }
}
