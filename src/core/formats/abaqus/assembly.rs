//! Joins the parts and instances of a deck into one mesh.

use std::mem;

use super::labeling;
use super::membership::{Occurrence, ScopeCatalog, ScopeCopy};
use super::model::{DeckModel, Scope, TOP_LEVEL};
use super::placement::RigidMotion;
use crate::formats::content::Content;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits;
use crate::formats::numbering::Numbering;

/// The plan for one [`Occurrence`]: which scopes are to be copied into the mesh, and where they go.
struct PlannedOccurrence {
    /// The instance's name, in upper case.
    instance: Option<String>,
    /// The part's name, if there are several parts to tell apart.
    part: Option<String>,
    /// The scope of a part, followed by that of the instance if there is one; or only the top level.
    scopes: Vec<usize>,
    motion: Option<RigidMotion>,
}

impl PlannedOccurrence {
    fn unmoved(scope: usize) -> Self {
        Self { instance: None, part: None, scopes: vec![scope], motion: None }
    }
}

/// The mesh of the whole deck, with every instance in its place and with its labels. A deck with no instance
/// gives its parts as they stand. `locate` places an error at a global offset.
pub(super) fn assemble(
    mut model: DeckModel,
    locate: impl Fn(ReadError, usize) -> ReadError,
) -> Result<Content> {
    let mut meshes = Vec::new();
    let mut catalogs = Vec::new();
    for scope in mem::take(&mut model.scopes) {
        let (mesh, catalog) = resolve_scope(scope, &locate)?;
        meshes.push(mesh);
        catalogs.push(catalog);
    }

    let plans = plan_occurrences(&model, &catalogs, &locate)?;
    limits::check_copies(plans.iter().flat_map(|plan| &plan.scopes).map(|&scope| &meshes[scope]))?;

    let mut whole = Content::default();
    let mut occurrences = Vec::new();
    for plan in plans {
        occurrences.push(append_occurrence(&mut whole, plan, &mut meshes)?);
    }
    labeling::add_labels(&mut whole, &catalogs, &occurrences);
    Ok(whole)
}

/// Joins a scope's elements to its nodes, and keeps what is needed to label them later.
fn resolve_scope(
    scope: Scope,
    locate: impl Fn(ReadError, usize) -> ReadError,
) -> Result<(Content, ScopeCatalog)> {
    let Scope { part_name, points, node_tags, cells, tet_tags, sets } = scope;
    let mesh = cells.resolve(points, &Numbering::from_tags(&node_tags), locate)?;

    let mut element_tags = tet_tags;
    element_tags.extend(mesh.attributes.triangles.iter().map(|triangle| triangle.label));
    let catalog = ScopeCatalog { part_name, sets, element_tags, tet_count: mesh.tets.len() };
    Ok((mesh, catalog))
}

/// Everything that goes into the mesh, in the order that its points will have.
fn plan_occurrences(
    model: &DeckModel,
    catalogs: &[ScopeCatalog],
    locate: impl Fn(ReadError, usize) -> ReadError,
) -> Result<Vec<PlannedOccurrence>> {
    let mut plans = Vec::new();
    for instance in &model.instances {
        let Some(&part_scope) = model.part_scopes.get(&instance.part.to_uppercase()) else {
            let part = quoted(instance.part.as_bytes());
            let error = ReadError::new(format!("an instance uses the part {part}, which is not defined"));
            return Err(locate(error, instance.offset));
        };
        plans.push(PlannedOccurrence {
            instance: Some(instance.name.clone()),
            part: None,
            scopes: vec![part_scope, instance.scope],
            motion: instance.motion,
        });
    }
    if plans.is_empty() {
        plans = (TOP_LEVEL + 1..catalogs.len()).map(PlannedOccurrence::unmoved).collect();
    }

    let has_several_parts = plans.iter().any(|plan| plan.scopes[0] != plans[0].scopes[0]);
    if has_several_parts {
        for plan in &mut plans {
            plan.part = Some(catalogs[plan.scopes[0]].part_name.clone());
        }
    }

    let top_level_position = if model.top_level_comes_first { 0 } else { plans.len() };
    plans.insert(top_level_position, PlannedOccurrence::unmoved(TOP_LEVEL));
    Ok(plans)
}

/// Adds moved copies of the plan's scopes to the `whole` mesh. `meshes` has the mesh of each scope.
fn append_occurrence(
    whole: &mut Content,
    plan: PlannedOccurrence,
    meshes: &mut [Content],
) -> Result<Occurrence> {
    let mut copies = Vec::new();
    for scope in plan.scopes {
        // The top level is used only once and is often the whole mesh, so it is moved instead of cloned.
        let mut mesh = if scope == TOP_LEVEL { mem::take(&mut meshes[scope]) } else { meshes[scope].clone() };
        if let Some(motion) = plan.motion {
            for point in &mut mesh.points {
                *point = motion.apply(*point);
            }
        }
        copies.push(ScopeCopy {
            scope,
            first_tet: whole.tets.len(),
            first_triangle: whole.attributes.triangles.len(),
        });
        whole.append(mesh)?;
    }
    Ok(Occurrence { instance: plan.instance, part: plan.part, copies })
}
