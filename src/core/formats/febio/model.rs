//! A model's parts and their instances, and the material of each domain.

use std::collections::HashMap;

use nalgebra::{Quaternion, UnitQuaternion};

use super::coordinates;
use crate::formats::cells::Cells;
use crate::formats::content::Content;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits;
use crate::formats::names::Namer;
use crate::formats::numbering::Numbering;
use crate::formats::xml::Element;
use crate::mesh::Point;

/// A list of elements. Its material is given by name, or by its place among the materials.
pub(super) struct Domain {
    pub name: Option<String>,
    pub material: Option<String>,
}

#[derive(Default)]
pub(super) struct Part {
    pub points: Vec<Point>,
    pub tags: Vec<i64>,
    /// Each tet's label is its place in `domains`, counted from 1.
    pub cells: Cells,
    domains: Vec<Domain>,
}

#[derive(Default)]
pub(super) struct Instance {
    pub part: Option<String>,
    pub offset: usize,
    /// Applied in this order.
    pub scale: Option<Point>,
    pub rotation: Option<UnitQuaternion<f64>>,
    pub translation: Option<Point>,
    /// Those that replace the part's own.
    pub materials: Vec<Domain>,
}

#[derive(Default)]
pub(super) struct Model {
    /// What lies in no part, which in most files is everything.
    pub outer: Part,
    pub open_part: Part,
    parts: Vec<(Option<String>, Part)>,
    pub open_instance: Instance,
    pub instances: Vec<Instance>,
    /// Their names, in the order that numbers them from 1.
    pub materials: Vec<Option<String>>,
    /// Since version 3, a section of its own gives the domains their materials.
    pub domains: Vec<Domain>,
    pub surfaces: Namer,
}

impl Part {
    pub(super) fn label_of(&mut self, name: Option<&str>, material: Option<&str>) -> i64 {
        if self
            .domains
            .last()
            .is_none_or(|last| (last.name.as_deref(), last.material.as_deref()) != (name, material))
        {
            self.domains
                .push(Domain { name: name.map(str::to_owned), material: material.map(str::to_owned) });
        }
        self.domains.len() as i64
    }
}

impl Instance {
    pub(super) fn read_motion(&mut self, element: &Element, text: &[u8]) -> Result<()> {
        let radians = || coordinates::<3>(text).map(|degrees| degrees.map(f64::to_radians));
        match element.name.as_str() {
            "scale" => self.scale = Some(coordinates(text)?.into()),
            "translate" => self.translation = Some(coordinates(text)?.into()),
            "rotate" if element.has("type", "vector") => {
                self.rotation = Some(UnitQuaternion::new(Point::from(radians()?)))
            }
            "rotate" if element.has("type", "Euler") => {
                let [x, y, z] = radians()?;
                self.rotation = Some(UnitQuaternion::from_euler_angles(x, y, z));
            }
            "rotate" => {
                let [x, y, z, w] = coordinates(text)?;
                self.rotation = UnitQuaternion::try_new(Quaternion::new(w, x, y, z), 0.0);
            }
            _ => {}
        }
        Ok(())
    }

    fn place(&self, point: Point) -> Point {
        let point = self.scale.map_or(point, |scale| point.component_mul(&scale));
        let point = self.rotation.map_or(point, |rotation| rotation * point);
        self.translation.map_or(point, |translation| point + translation)
    }
}

impl Model {
    pub(super) fn close_part(&mut self, name: Option<String>, is_instance: bool, offset: usize) {
        self.instances.extend(is_instance.then(|| Instance {
            part: name.clone(),
            offset,
            ..Instance::default()
        }));
        self.parts.push((name, std::mem::take(&mut self.open_part)));
    }

    /// Every instance in its place. A model with no instance gives its parts as they stand.
    pub(super) fn assemble(mut self, locate: impl Fn(ReadError, usize) -> ReadError) -> Result<Content> {
        let resolve = |part: Part| {
            part.cells
                .resolve(part.points, &Numbering::from_tags(&part.tags), &locate)
                .map(|content| (content, part.domains))
        };
        if self.instances.is_empty() {
            self.instances.extend(
                self.parts.iter().map(|(name, _)| Instance { part: name.clone(), ..Instance::default() }),
            );
        }
        let mut regions = Regions::new(&self.materials, &self.domains);
        let (mut whole, domains) = resolve(self.outer)?;
        regions.assign(&mut whole, &domains, &[]);
        let parts: HashMap<_, _> =
            self.parts.into_iter().map(|(name, part)| Ok((name, resolve(part)?))).collect::<Result<_>>()?;
        let mut copies = Vec::new();
        for instance in &self.instances {
            let name = quoted(instance.part.as_deref().unwrap_or_default().as_bytes());
            let undefined = || {
                locate(
                    ReadError::new(format!("an instance uses the part {name}, which is not defined")),
                    instance.offset,
                )
            };
            copies.push((instance, parts.get(&instance.part).ok_or_else(undefined)?));
        }
        limits::check_copies(copies.iter().map(|(_, (content, _))| content))?;
        for (instance, (content, domains)) in copies {
            let mut copy = content.clone();
            copy.points.iter_mut().for_each(|point| *point = instance.place(*point));
            regions.assign(&mut copy, domains, &instance.materials);
            whole.append(copy)?;
        }
        let names = self.materials.iter().zip(1..).filter_map(|(name, label)| Some((label, name.clone()?)));
        let own_names =
            regions.others.into_names().into_iter().map(|(label, name)| (regions.count + label, name));
        whole.attributes.regions.names = names.chain(own_names).collect();
        whole.attributes.face_labels.names = self.surfaces.into_names();
        Ok(whole)
    }
}

/// A region is a material. A domain that has none is a region of its own, numbered after the materials.
struct Regions<'a> {
    count: i64,
    numbers: HashMap<&'a str, i64>,
    of_domains: HashMap<&'a str, &'a str>,
    others: Namer,
}

impl<'a> Regions<'a> {
    fn new(materials: &'a [Option<String>], domains: &'a [Domain]) -> Self {
        let numbers =
            materials.iter().zip(1..).filter_map(|(name, label)| Some((name.as_deref()?, label))).collect();
        Self {
            count: materials.len() as i64,
            numbers,
            of_domains: by_name(domains),
            others: Namer::default(),
        }
    }

    /// Turns the labels of `content` from places in `domains` into regions.
    fn assign(&mut self, content: &mut Content, domains: &[Domain], overrides: &[Domain]) {
        let overrides = by_name(overrides);
        let mut region_of = |Domain { name, material }: &Domain| {
            let given =
                name.as_deref().and_then(|name| overrides.get(name).or(self.of_domains.get(name)).copied());
            let Some(material) = given.or(material.as_deref()) else {
                return name.as_ref().map_or(0, |name| self.count + self.others.label(name));
            };
            let by_place = material.parse().ok().filter(|place| (1..=self.count).contains(place));
            self.numbers
                .get(material)
                .copied()
                .or(by_place)
                .unwrap_or_else(|| self.count + self.others.label(material))
        };
        let regions: Vec<i64> = domains.iter().map(&mut region_of).collect();
        content.attributes.regions.values.iter_mut().for_each(|label| *label = regions[*label as usize - 1]);
    }
}

fn by_name(domains: &[Domain]) -> HashMap<&str, &str> {
    domains.iter().filter_map(|domain| domain.name.as_deref().zip(domain.material.as_deref())).collect()
}
