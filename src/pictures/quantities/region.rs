//! The regions that the mesh's file sorts its tets into.

use dualvol_core::mesh::{Labels, TetMesh};

use super::{NaturalRange, Quantity, QuantityInputs, Site};
use crate::scene::view::View;

pub(super) struct Region;

impl Quantity for Region {
    fn name(&self) -> &'static str {
        "region"
    }

    fn about(&self) -> &'static str {
        "The region of each tet, with a legend"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Tets
    }

    fn depends_only_on_mesh(&self) -> bool {
        true
    }

    fn missing_data(&self, _view: &View, mesh: &TetMesh) -> Option<String> {
        if mesh.regions().is_none() { Some("no regions".to_owned()) } else { None }
    }

    fn value(&self, inputs: &QuantityInputs, tet: usize) -> f64 {
        inputs.mesh.regions().map_or(f64::NAN, |regions| regions.values()[tet] as f64)
    }

    fn natural_range(&self, view: &View) -> NaturalRange {
        if view.difference.is_some() { NaturalRange::About(0.0) } else { NaturalRange::Regions }
    }
}

/// One region, as legends and panels list it.
#[derive(Clone, Debug, PartialEq)]
pub struct RegionEntry {
    pub label: i64,
    /// The region's name in the file, or else one made of its label.
    pub name: String,
    /// How many tets the region has.
    pub tet_count: usize,
}

impl RegionEntry {
    /// The entries of all regions, by ascending label.
    pub fn all(regions: &Labels) -> Vec<Self> {
        let mut entries = Vec::new();
        for (label, tet_count) in regions.counts() {
            let name = match regions.name(label) {
                Some(name) => name.to_owned(),
                None => format!("region {label}"),
            };
            entries.push(Self { label, name, tet_count });
        }
        entries
    }

    /// Whether the user means this region, among `all`, by the text `given`. A number is taken as a label if some
    /// region has that label, and anything else as a name.
    pub fn is_named_by(&self, given: &str, all: &[Self]) -> bool {
        if let Ok(label) = given.parse()
            && all.binary_search_by_key(&label, |entry| entry.label).is_ok()
        {
            return label == self.label;
        }
        given == self.name
    }

    /// Whether the view hides this region, which is one of `all`.
    pub fn is_hidden(&self, view: &View, all: &[Self]) -> bool {
        view.hidden_regions.iter().any(|given| self.is_named_by(given, all))
    }
}
