//! The regions that the mesh's file sorts its tets into.

use dualvol_core::mesh::{Labels, TetMesh};

use super::{Inputs, NaturalRange, Quantity, Site};
use crate::scene::view::View;

pub(super) struct Region;

impl Quantity for Region {
    fn name(&self) -> &'static str {
        "region"
    }

    fn about(&self) -> &'static str {
        "The region of each tet, with a legend"
    }

    fn site(&self, _inputs: &Inputs) -> Site {
        Site::Tets
    }

    fn is_of_the_mesh(&self) -> bool {
        true
    }

    fn lack(&self, _view: &View, mesh: &TetMesh) -> Option<String> {
        mesh.regions().is_none().then(|| "no regions".to_owned())
    }

    fn value(&self, inputs: &Inputs, tet: usize) -> f64 {
        inputs.mesh.regions().map_or(f64::NAN, |regions| regions.values()[tet] as f64)
    }

    fn span(&self, view: &View) -> NaturalRange {
        if view.difference.is_some() { NaturalRange::About(0.0) } else { NaturalRange::Regions }
    }
}

/// One region, as legends and panels list it.
#[derive(Clone, Debug, PartialEq)]
pub struct RegionEntry {
    pub label: i64,
    /// The file's, or else one made of the label.
    pub name: String,
    pub tets: usize,
}

impl RegionEntry {
    /// By ascending label.
    pub fn all(regions: &Labels) -> Vec<Self> {
        let name = |label| regions.name(label).map_or_else(|| format!("region {label}"), str::to_owned);
        regions.counts().into_iter().map(|(label, tets)| Self { label, name: name(label), tets }).collect()
    }

    /// A number means a label, unless no region has that label.
    pub fn answers_to(&self, given: &str, all: &[Self]) -> bool {
        match given.parse() {
            Ok(label) if all.binary_search_by_key(&label, |entry| entry.label).is_ok() => label == self.label,
            _ => given == self.name,
        }
    }

    pub fn is_hidden(&self, view: &View, all: &[Self]) -> bool {
        view.hidden_regions.iter().any(|given| self.answers_to(given, all))
    }
}
