//! Checks that a mesh has every region, field and element that a scene names.

use super::SourceMesh;
use crate::quantities;
use crate::scene::view::{Element, View};
use crate::scene::{Scene, SceneError};

/// A message lists no more regions than these.
const MAX_LISTED_REGIONS: usize = 20;

impl SourceMesh {
    /// Refuses a scene that names what this mesh does not have.
    pub fn check_scene(&self, scene: &Scene) -> Result<(), SceneError> {
        if let Some(name) = scene.view.quantity_name() {
            quantities::require_known(name)?;
        }
        if let Some(missing) = self.missing_data(&scene.view) {
            return Err(SceneError(format!("{} has {missing}", self.reference.name())));
        }
        if let Some(element) = self.first_missing_element(scene) {
            let missing = match element {
                Element::Vertex(vertex) => format!("vertex {vertex} in any tet"),
                other => other.to_string(),
            };
            return Err(SceneError(format!("{} has no {missing} (counting from 0)", self.reference.name())));
        }
        Ok(())
    }

    /// The region or field that a view names and the mesh lacks, in words that follow "the mesh has".
    fn missing_data(&self, view: &View) -> Option<String> {
        for given in &view.hidden_regions {
            let is_known = self.regions.iter().any(|region| region.is_named_by(given, &self.regions));
            if !is_known {
                return Some(self.describe_missing_region(given));
            }
        }
        quantities::of(view)?.missing_data(view, &self.mesh)
    }

    fn describe_missing_region(&self, given: &str) -> String {
        if self.regions.is_empty() {
            return "no regions".to_owned();
        }
        let listed = self.regions.iter().take(MAX_LISTED_REGIONS);
        let names: Vec<String> = listed.map(|region| format!("{} ({})", region.label, region.name)).collect();
        let ellipsis = if self.regions.len() > MAX_LISTED_REGIONS { ", …" } else { "" };
        format!("no region \"{given}\"; it has {}{ellipsis}", names.join(", "))
    }

    /// The first element that the scene nudges or selects and the mesh lacks.
    fn first_missing_element(&self, scene: &Scene) -> Option<Element> {
        let vertices = scene.nudges.moves.keys().copied().map(Element::Vertex);
        let faces = scene.nudges.face_centers.keys().copied().map(Element::Face);
        let tets = scene.nudges.tet_centers.keys().copied().map(Element::Tet);
        let mut named = vertices.chain(faces).chain(tets).chain(scene.view.selection);
        named.find(|&element| self.vertices_of(element).is_empty())
    }
}
