//! Works out the region of each domain. A region is a material, and a domain that has no material is a region
//! of its own, numbered after the materials.

use std::collections::{BTreeMap, HashMap};

use crate::formats::content::Content;
use crate::formats::names::NameLabels;
use crate::formats::xml::XmlElement;

/// A list of elements that have one material.
pub(super) struct Domain {
    pub name: Option<String>,
    /// The material's name, or its number among the materials, counted from 1.
    pub material: Option<String>,
}

impl Domain {
    /// The domain that a tag names and gives a material.
    pub(super) fn from_tag(element: &XmlElement) -> Self {
        Self::new(element.attribute("name"), element.attribute("mat"))
    }

    pub(super) fn new(name: Option<&str>, material: Option<&str>) -> Self {
        Self { name: name.map(str::to_owned), material: material.map(str::to_owned) }
    }
}

/// The material of each domain that has both a name and a material, by that name.
type MaterialByDomain<'a> = HashMap<&'a str, &'a str>;

fn material_by_domain(domains: &[Domain]) -> MaterialByDomain<'_> {
    let mut materials = HashMap::new();
    for domain in domains {
        if let Some(name) = &domain.name
            && let Some(material) = &domain.material
        {
            materials.insert(name.as_str(), material.as_str());
        }
    }
    materials
}

/// Hands out the region labels of one model.
pub(super) struct RegionLabels<'a> {
    /// The names of the model's materials, which have the labels from 1 on.
    material_names: &'a [Option<String>],
    label_by_material: HashMap<&'a str, i64>,
    /// What the section `<MeshDomains>` says.
    mesh_domains: MaterialByDomain<'a>,
    /// The regions that are none of the model's materials, counted from 1 among themselves.
    extra_regions: NameLabels,
}

impl<'a> RegionLabels<'a> {
    pub(super) fn new(material_names: &'a [Option<String>], mesh_domains: &'a [Domain]) -> Self {
        let mut label_by_material = HashMap::new();
        for (label, name) in (1..).zip(material_names) {
            if let Some(name) = name {
                label_by_material.insert(name.as_str(), label);
            }
        }
        Self {
            material_names,
            label_by_material,
            mesh_domains: material_by_domain(mesh_domains),
            extra_regions: NameLabels::default(),
        }
    }

    /// Relabels the tets of a `part` with their regions. They come labelled with their number among
    /// `domains`, counted from 1. `overrides` are the materials that an instance gives its domains.
    pub(super) fn relabel(&mut self, part: &mut Content, domains: &[Domain], overrides: &[Domain]) {
        let overrides = material_by_domain(overrides);
        let regions: Vec<i64> = domains.iter().map(|domain| self.region_of(domain, &overrides)).collect();
        for label in &mut part.attributes.regions.values {
            *label = regions[*label as usize - 1];
        }
    }

    /// The name of each region that has one.
    pub(super) fn into_names(self) -> BTreeMap<i64, String> {
        let material_count = self.material_count();
        let mut names = BTreeMap::new();
        for (label, name) in (1..).zip(self.material_names) {
            if let Some(name) = name {
                names.insert(label, name.clone());
            }
        }
        for (number, name) in self.extra_regions.into_names() {
            names.insert(material_count + number, name);
        }
        names
    }

    /// A domain's material is the instance's, or else that of `<MeshDomains>`, or else its own.
    fn region_of(&mut self, domain: &Domain, overrides: &MaterialByDomain) -> i64 {
        if let Some(name) = domain.name.as_deref()
            && let Some(&material) = overrides.get(name).or(self.mesh_domains.get(name))
        {
            self.material_label(material)
        } else if let Some(material) = &domain.material {
            self.material_label(material)
        } else if let Some(name) = &domain.name {
            self.extra_label(name)
        } else {
            0
        }
    }

    /// The label of a material that is given by name or by number. One that is not defined is an extra
    /// region.
    fn material_label(&mut self, material: &str) -> i64 {
        if let Some(&label) = self.label_by_material.get(material) {
            return label;
        }
        if let Ok(number) = material.parse()
            && (1..=self.material_count()).contains(&number)
        {
            return number;
        }
        self.extra_label(material)
    }

    fn extra_label(&mut self, name: &str) -> i64 {
        self.material_count() + self.extra_regions.label_for(name)
    }

    fn material_count(&self) -> i64 {
        self.material_names.len() as i64
    }
}
