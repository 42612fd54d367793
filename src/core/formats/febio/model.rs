//! Gathers the parts, instances and materials of an FEBio model, one tag at a time.
//!
//! A tag arrives when it is closed, and so after the tags inside it. The nodes of a part are therefore
//! gathered before the part's name is known, and likewise the settings of an instance.

use std::mem;

use super::instance::PartInstance;
use super::regions::Domain;
use super::values::{parse_cell, parse_reals};
use crate::formats::cells::{Cells, ParsedCell};
use crate::formats::error::Result;
use crate::formats::names::NameLabels;
use crate::formats::number;
use crate::formats::xml::XmlElement;
use crate::mesh::Point;
use crate::mesh::attributes::LabeledTriangle;

/// A mesh with node numbers of its own.
#[derive(Default)]
pub(super) struct Part {
    pub name: Option<String>,
    pub points: Vec<Point>,
    /// The number that the file gives each point.
    pub node_tags: Vec<i64>,
    /// Each tet's label is the number of its domain among `domains`, counted from 1.
    pub cells: Cells,
    pub domains: Vec<Domain>,
}

#[derive(Default)]
pub(super) struct FebioModel {
    /// What lies in no part, which in most files is everything.
    pub top_level: Part,
    pub parts: Vec<Part>,
    pub instances: Vec<PartInstance>,
    /// The names of the materials, in the order that numbers them from 1.
    pub material_names: Vec<Option<String>>,
    /// Since version 3, the section `<MeshDomains>` gives the domains their materials.
    pub mesh_domains: Vec<Domain>,
    pub surface_labels: NameLabels,
    /// The contents of the `<Part>` that has yet to be closed.
    open_part: Part,
    /// The contents of the `<Instance>` that has yet to be closed.
    open_instance: PartInstance,
}

impl FebioModel {
    /// Takes a tag with its `text` and its global `offset`. Its `ancestors` begin with the root.
    pub(super) fn add_tag(
        &mut self,
        element: &XmlElement,
        ancestors: &[XmlElement],
        text: &[u8],
        offset: usize,
    ) -> Result<()> {
        let Some(parent) = ancestors.last() else { return Ok(()) };
        let name = element.name.as_str();
        match names_below_root(ancestors) {
            ["geometry" | "mesh", "part", list, ""] => {
                let item = ListItem { list, element, parent, text, offset };
                self.open_part.add_item(&item, &mut self.surface_labels)?;
            }
            ["geometry" | "mesh", list @ ("nodes" | "elements" | "surface"), "", ""] => {
                let item = ListItem { list, element, parent, text, offset };
                self.top_level.add_item(&item, &mut self.surface_labels)?;
            }
            ["geometry", "instance", "", _] => self.open_instance.add_tag(element, text)?,
            ["geometry", "", ..] if name == "part" => self.close_part(element, offset),
            ["geometry", "", ..] if name == "instance" => self.close_instance(element, offset),
            ["material", "", ..] if name == "material" => {
                self.material_names.push(element.attribute("name").map(str::to_owned));
            }
            ["meshdomains", "", ..] => self.mesh_domains.push(Domain::from_tag(element)),
            _ => {}
        }
        Ok(())
    }

    fn close_part(&mut self, element: &XmlElement, offset: usize) {
        let mut part = mem::take(&mut self.open_part);
        part.name = element.attribute("name").map(str::to_owned);
        if element.has_attribute_value("type", "instance") {
            self.instances.push(PartInstance::unmoved(part.name.clone(), offset));
        }
        self.parts.push(part);
    }

    fn close_instance(&mut self, element: &XmlElement, offset: usize) {
        let mut instance = mem::take(&mut self.open_instance);
        instance.part = element.attribute("part").map(str::to_owned);
        instance.offset = offset;
        self.instances.push(instance);
    }
}

/// The names of the first four `ancestors` after the root, with `""` for each that there is not.
fn names_below_root(ancestors: &[XmlElement]) -> [&str; 4] {
    let mut names = [""; 4];
    for (name, ancestor) in names.iter_mut().zip(ancestors.iter().skip(1)) {
        *name = &ancestor.name;
    }
    names
}

/// A tag within a list such as `<Nodes>`, `<Elements>` or `<Surface>`.
struct ListItem<'a> {
    /// The name of the list, in lower case.
    list: &'a str,
    element: &'a XmlElement,
    /// The list's own tag.
    parent: &'a XmlElement,
    text: &'a [u8],
    offset: usize,
}

impl Part {
    fn add_item(&mut self, item: &ListItem, surface_labels: &mut NameLabels) -> Result<()> {
        match item.list {
            "nodes" => self.add_node(item)?,
            "elements" => self.add_element(item)?,
            "surface" => self.add_face(item, surface_labels),
            _ => {}
        }
        Ok(())
    }

    /// A node without an `id` is numbered by its position in the part, counted from 1.
    fn add_node(&mut self, item: &ListItem) -> Result<()> {
        let id = item.element.attribute("id").and_then(|id| number::integer(id.as_bytes()));
        self.node_tags.push(id.unwrap_or(self.points.len() as i64 + 1));
        self.points.push(Point::from(parse_reals(item.text)?));
        Ok(())
    }

    fn add_element(&mut self, item: &ListItem) -> Result<()> {
        let ListItem { element, parent, .. } = item;
        // Version 1 names the type by the tag, and gives each element its material. Later versions say both
        // in the tag of the list.
        let type_name =
            if element.name == "elem" { parent.attribute("type").unwrap_or_default() } else { &element.name };
        let material = element.attribute("mat").or(parent.attribute("mat"));
        let domain_name = parent.attribute("name").or(parent.attribute("elset"));

        let cell = parse_cell(type_name, item.text)?;
        let label =
            if matches!(cell, ParsedCell::Tet(_)) { self.domain_number(domain_name, material) } else { 0 };
        self.cells.add(cell, label, item.offset);
        Ok(())
    }

    /// Only a triangle of a surface with a name gives a boundary label. Any other face is passed over.
    fn add_face(&mut self, item: &ListItem, surface_labels: &mut NameLabels) {
        if let Ok(ParsedCell::Triangle(corners)) = parse_cell(&item.element.name, item.text)
            && let Some(surface) = item.parent.attribute("name")
        {
            self.cells.triangles.push(LabeledTriangle { corners, label: surface_labels.label_for(surface) });
        }
    }

    /// The number of the domain for the next tet. A new domain begins unless the last has this name and
    /// material.
    fn domain_number(&mut self, name: Option<&str>, material: Option<&str>) -> i64 {
        let is_same =
            |domain: &Domain| domain.name.as_deref() == name && domain.material.as_deref() == material;
        if !self.domains.last().is_some_and(is_same) {
            self.domains.push(Domain::new(name, material));
        }
        self.domains.len() as i64
    }
}
