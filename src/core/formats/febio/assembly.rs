//! Joins the parts and instances of an FEBio model into one mesh.

use std::collections::HashMap;

use super::instance::PartInstance;
use super::model::{FebioModel, Part};
use super::regions::{Domain, RegionLabels};
use crate::formats::content::Content;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits;
use crate::formats::numbering::Numbering;

/// A part whose cells have been joined to their points.
struct PartMesh {
    content: Content,
    domains: Vec<Domain>,
}

/// The mesh that lies in no part, followed by a copy for each instance. A model with no instance gives its
/// parts as they stand. `locate` places an error at a global offset.
pub(super) fn assemble(model: FebioModel, locate: impl Fn(ReadError, usize) -> ReadError) -> Result<Content> {
    let FebioModel { top_level, parts, mut instances, material_names, mesh_domains, surface_labels, .. } =
        model;
    if instances.is_empty() {
        instances = parts.iter().map(|part| PartInstance::unmoved(part.name.clone(), 0)).collect();
    }

    let mut regions = RegionLabels::new(&material_names, &mesh_domains);
    let PartMesh { content: mut whole, domains } = resolve_part(top_level, &locate)?;
    regions.relabel(&mut whole, &domains, &[]);

    let mut meshes_by_name = HashMap::new();
    for part in parts {
        meshes_by_name.insert(part.name.clone(), resolve_part(part, &locate)?);
    }
    let mut instance_meshes = Vec::new();
    for instance in &instances {
        let Some(mesh) = meshes_by_name.get(&instance.part) else {
            return Err(locate(undefined_part_error(instance), instance.offset));
        };
        instance_meshes.push(mesh);
    }
    limits::check_copies(instance_meshes.iter().map(|mesh| &mesh.content))?;

    for (instance, mesh) in instances.iter().zip(instance_meshes) {
        let mut copy = mesh.content.clone();
        for point in &mut copy.points {
            *point = instance.transform(*point);
        }
        regions.relabel(&mut copy, &mesh.domains, &instance.material_overrides);
        whole.append(copy)?;
    }

    whole.attributes.regions.names = regions.into_names();
    whole.attributes.face_labels.names = surface_labels.into_names();
    Ok(whole)
}

fn resolve_part(part: Part, locate: impl Fn(ReadError, usize) -> ReadError) -> Result<PartMesh> {
    let numbering = Numbering::from_tags(&part.node_tags);
    let content = part.cells.resolve(part.points, &numbering, locate)?;
    Ok(PartMesh { content, domains: part.domains })
}

fn undefined_part_error(instance: &PartInstance) -> ReadError {
    let name = instance.part.as_deref().unwrap_or_default();
    ReadError::new(format!("an instance uses the part {}, which is not defined", quoted(name.as_bytes())))
}
