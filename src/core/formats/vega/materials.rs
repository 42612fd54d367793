//! Works out the material of each tet from the `*SET`, `*MATERIAL` and `*REGION` sections of a `.veg` file.

use std::collections::HashMap;
use std::mem;

use crate::formats::error::quoted;
use crate::formats::names::NameLabels;
use crate::formats::remarks::Remarks;
use crate::mesh::Labels;

/// The name of the set that holds every element, unless the file defines it otherwise.
const ALL_ELEMENTS: &str = "allElements";

/// A `*REGION`, which gives the elements of a set a material.
struct MaterialRegion {
    set: String,
    material: String,
}

#[derive(Default)]
pub(super) struct Materials {
    /// The numbers of the elements in each set, by the set's name.
    sets: HashMap<String, Vec<i64>>,
    /// A later region overrides an earlier one.
    regions: Vec<MaterialRegion>,
    labels: NameLabels,
}

impl Materials {
    /// Gives a material its label, so that the labels follow the order of the `*MATERIAL` sections.
    pub(super) fn declare(&mut self, material: &str) {
        self.labels.label_for(material);
    }

    pub(super) fn extend_set(&mut self, set: String, members: Vec<i64>) {
        self.sets.entry(set).or_default().extend(members);
    }

    pub(super) fn add_region(&mut self, set: &str, material: &str) {
        self.regions.push(MaterialRegion { set: set.to_owned(), material: material.to_owned() });
    }

    /// The material of each tet. The sets count the tets from `first_tag`.
    ///
    /// The regions are taken from the last to the first, and a tet keeps the first material that it gets.
    /// Each set thus needs only one visit, so that the work is no more than the file's length.
    pub(super) fn into_labels(mut self, tet_count: usize, first_tag: i64, remarks: &mut Remarks) -> Labels {
        let mut values = vec![0; tet_count];
        let mut all_tets = 0..tet_count;
        for MaterialRegion { set, material } in self.regions.iter().rev() {
            let unvisited: Vec<usize> = if let Some(members) = self.sets.get_mut(set) {
                members.drain(..).filter_map(|tag| index_of(tag, first_tag)).collect()
            } else if set.eq_ignore_ascii_case(ALL_ELEMENTS) {
                mem::take(&mut all_tets).collect()
            } else {
                remarks
                    .warn(format!("left out a region, whose set {} is not defined", quoted(set.as_bytes())));
                continue;
            };

            let label = self.labels.label_for(material);
            for tet in unvisited {
                if tet < tet_count && values[tet] == 0 {
                    values[tet] = label;
                }
            }
        }
        Labels { values, names: self.labels.into_names() }
    }
}

fn index_of(tag: i64, first_tag: i64) -> Option<usize> {
    usize::try_from(tag.checked_sub(first_tag)?).ok()
}
