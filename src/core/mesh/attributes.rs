//! A mesh's labels and fields, and how they are kept in step when tets are left out or points are merged.

use std::collections::{HashMap, HashSet};

use super::field::LocationExt;
use super::labels::{LabelsExt, one_line};
use super::simplex::ascending;
use super::{Field, Labels, Location, Topology};

/// A triangle that gives its label to the face that it lies on.
///
/// `Index` is how it names its corners: by their indices in the mesh, or by a file's own numbers.
#[derive(Clone, Copy, Debug)]
pub struct LabeledTriangle<Index = usize> {
    /// The corners in the file's order, which is all that orients an inner face.
    pub corners: [Index; 3],
    /// The boundary label.
    pub label: i64,
}

/// What a mesh carries beside its shape: labels and fields.
///
/// A reader fills it in with a row for each tet of the input. Once it is part of a mesh, it has a row for each tet
/// that was kept.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The region of each tet.
    pub regions: Labels,
    /// The label of each point.
    pub point_labels: Labels,
    /// The label of each face. Readers give only the names; the values follow from `triangles`.
    pub face_labels: Labels,
    /// A triangle for each labelled face.
    pub triangles: Vec<LabeledTriangle>,
    /// The fields on the points and on the tets.
    pub fields: Vec<Field>,
}

impl Attributes {
    /// Removes the rows of these tets, which must ascend.
    pub(super) fn remove_tets(&mut self, tets: &[usize]) {
        if tets.is_empty() {
            return;
        }
        remove_rows(&mut self.regions.values, 1, tets);
        for field in &mut self.fields {
            if field.location == Location::Tets {
                remove_rows(&mut field.values, field.components, tets);
            }
        }
    }

    /// Completes the labels for a mesh of this `topology`, and names the fields. Returns a note for the user on each
    /// kind of thing that did not fit.
    pub(super) fn fit_to(&mut self, topology: &Topology) -> Vec<String> {
        let mut notes = self.label_faces(topology);
        self.regions.normalize(topology.tets().len());
        self.point_labels.normalize(topology.vertex_count());
        self.face_labels.normalize(topology.faces().len());
        notes.extend(self.make_field_names_unique());
        notes
    }

    /// Gives each face the label of the first triangle that lies on it, and drops all other triangles. Returns notes
    /// on the labels that were lost.
    fn label_faces(&mut self, topology: &Topology) -> Vec<String> {
        let mut labels = if self.triangles.is_empty() { Vec::new() } else { vec![0; topology.faces().len()] };
        let mut stray_count = 0;
        let mut conflict_count = 0;
        self.triangles.retain(|&LabeledTriangle { corners, label }| {
            let Ok(face) = topology.faces().binary_search(&ascending(corners)) else {
                stray_count += 1;
                return false;
            };
            let is_first = labels[face] == 0;
            if is_first {
                labels[face] = label;
            } else if labels[face] != label {
                conflict_count += 1;
            }
            is_first
        });
        self.face_labels.values = labels;

        let mut notes = Vec::new();
        if stray_count > 0 {
            notes.push(format!("labelled triangles that are no face of a tet were left out: {stray_count}"));
        }
        if conflict_count > 0 {
            notes.push(format!("faces with a second label keep only their first: {conflict_count}"));
        }
        notes
    }

    /// Gives each field a one-line name of its own. Returns a note on each field whose name another had.
    pub(super) fn make_field_names_unique(&mut self) -> Vec<String> {
        let mut names = UniqueNames::default();
        let mut notes = Vec::new();
        for field in &mut self.fields {
            let mut given = one_line(&field.name);
            if given.is_empty() {
                given = "field".to_owned();
            }
            field.name = names.claim(&given, field.location.name());
            if field.name != given {
                notes.push(format!("a second field named \"{given}\" is called \"{}\"", field.name));
            }
        }
        notes
    }

    /// Lets point `survivors[i]` stand for point `i`. Returns the names of the fields in which merged points differ.
    ///
    /// Every point keeps its own label and values. Where a survivor has none, it takes those of a point merged into it.
    pub(crate) fn merge_points(&mut self, survivors: &[usize]) -> Vec<String> {
        for triangle in &mut self.triangles {
            triangle.corners = triangle.corners.map(|point| survivors[point]);
        }
        for (point, survivor) in merged_points(survivors) {
            if self.point_labels.label_at(survivor) == 0 {
                self.point_labels.set(survivor, self.point_labels.label_at(point));
            }
        }

        let mut disputed_fields = Vec::new();
        for field in &mut self.fields {
            if field.location == Location::Points {
                let values_agree = merge_field_values(field, survivors);
                if !values_agree {
                    disputed_fields.push(field.name.clone());
                }
            }
        }
        disputed_fields
    }
}

/// Each point that is merged into another, as `(point, survivor)`.
fn merged_points(survivors: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    survivors.iter().copied().enumerate().filter(|(point, survivor)| point != survivor)
}

/// Fills in each survivor's missing values from the points merged into it. Returns whether all given values agree.
fn merge_field_values(field: &mut Field, survivors: &[usize]) -> bool {
    let width = field.components;
    let mut values_agree = true;
    for (point, survivor) in merged_points(survivors) {
        for component in 0..width {
            let merged = field.values[point * width + component];
            let kept = &mut field.values[survivor * width + component];
            if kept.is_nan() {
                *kept = merged;
            }
            if !merged.is_nan() && *kept != merged {
                values_agree = false;
            }
        }
    }
    values_agree
}

/// Removes `rows`, which must ascend, from a table of `width` columns that is stored row by row.
fn remove_rows<T>(values: &mut Vec<T>, width: usize, rows: &[usize]) {
    let mut rows_ahead = rows.iter().copied().peekable();
    let mut index = 0;
    values.retain(|_| {
        let row = index / width;
        index += 1;
        while rows_ahead.peek().is_some_and(|&removed| removed < row) {
            rows_ahead.next();
        }
        rows_ahead.peek() != Some(&row)
    });
}

/// Hands out names, none of them twice.
#[derive(Default)]
pub(crate) struct UniqueNames {
    taken: HashSet<String>,
    /// How often each name was refused, so that many claims of one name do not try all the numbers again.
    refusals: HashMap<String, usize>,
}

impl UniqueNames {
    /// Takes `name` if it is free, or else the first free one of `name (hint)`, `name (hint 2)` and so on.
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
