//! Sets a scene up to show one place in the mesh, such as its worst cell, and makes the choices that flags left open.

use dualvol_core::centers::Centers;
use dualvol_core::progress::Progress;

use super::explanation::Explanation;
use super::section::plane_of_greatest_difference;
use crate::scene::camera::Camera;
use crate::scene::cut::CutShape;
use crate::scene::requests::{Flaw, Requests, Worst};
use crate::scene::view::{Element, Layer, Measure, Show, View};
use crate::scene::{Scene, SceneError};
use crate::stage::{AnalysisLevel, Stage};

impl Stage {
    /// Makes all the choices that a scene's requests leave open. Some need the exact duals, which it then solves.
    pub fn complete_scene(&mut self, scene: &mut Scene, progress: &Progress) -> Result<(), SceneError> {
        self.guess_camera(scene);
        let Requests { new_cut, worst, faces_explanation, faces_plane, .. } =
            std::mem::take(&mut scene.requests);
        if let Some(request) = new_cut {
            self.source.arrange_new_cut(&mut scene.view.cut, &mut scene.camera, request);
        }
        if faces_plane {
            scene.camera.look_square_on(scene.view.cut.open_side());
            scene.camera.framing = None;
        }

        if let Some(worst) = worst {
            self.advance_by_whole_solves(scene, AnalysisLevel::PictureOnly, progress)?;
            self.visit_worst(scene, worst)?;
        } else if faces_explanation {
            self.advance_by_whole_solves(scene, AnalysisLevel::PictureOnly, progress)?;
            scene.camera = self.explaining_camera(scene).unwrap_or(scene.camera.clone());
        }
        Ok(())
    }

    fn visit_worst(&mut self, scene: &mut Scene, worst: Worst) -> Result<(), SceneError> {
        let Worst { flaw, rank, may_turn_camera } = worst;
        self.rank_now(scene, flaw);
        let ranked = self.ranking(scene, flaw).map_or(&[][..], |ranking| &ranking.worst);
        let Some(element) = ranked.get(rank).map(|ranked| ranked.element) else {
            let cause = match ranked.len() {
                0 if flaw == Flaw::Difference => "the methods give the same cells everywhere".to_owned(),
                count => format!("there is no rank {}, since the list has only {count}", rank + 1),
            };
            return Err(SceneError(format!("{}: {cause}", scene.mesh.name())));
        };

        let camera = self.visit(scene, flaw, element);
        scene.camera =
            if may_turn_camera { camera } else { Camera { framing: None, ..scene.camera.clone() } };
        Ok(())
    }

    /// Changes the view to the picture that shows a flaw of one element, and returns the camera for it.
    pub fn visit(&self, scene: &mut Scene, flaw: Flaw, element: Element) -> Camera {
        let view = &mut scene.view;
        match flaw {
            Flaw::Cell | Flaw::Weight | Flaw::Face => {}
            Flaw::Tensor => view.switch_to(Show::Tensors),
            Flaw::Tet => show_least_angles(view),
            Flaw::Difference => {
                view.change_shape(if view.show == Show::Mass { Show::Mass } else { Show::Cells })
            }
        }
        view.explain = !matches!(flaw, Flaw::Tet | Flaw::Difference);
        view.isolate_among_neighbors(element);

        match element {
            Element::Vertex(vertex) if flaw == Flaw::Difference => self.cut_through_difference(scene, vertex),
            _ => self.explaining_camera(scene).unwrap_or_else(|| self.close_up(scene, element)),
        }
    }

    /// The camera that shows the scene's explanation best. It is `None` until the stage has the panes' centres.
    pub fn explaining_camera(&self, scene: &Scene) -> Option<Camera> {
        let explanation = Explanation::new(self, scene).filter(|_| scene.view.explain)?;
        let mut camera = scene.camera.clone();
        explanation.turn_camera(&mut camera);
        Some(Camera { framing: Some(camera.fit(&explanation.subject())), ..camera })
    }

    /// Makes a section through a vertex, in the plane where its cell differs most, and returns the camera square on to
    /// that. One method's walls lie over the others'.
    fn cut_through_difference(&self, scene: &mut Scene, vertex: usize) -> Camera {
        let recipes = scene.compared_recipes();
        let duals = recipes.iter().filter_map(|&recipe| self.dual(recipe));
        let centers: Vec<&Centers> = duals.map(|dual| &*dual.centers).collect();
        let reach = self.source.lens_around(Element::Vertex(vertex), 0).fade[0];
        let normal = plane_of_greatest_difference(&self.mesh, &centers, vertex, reach);

        let [_, _, toward_viewer] = scene.camera.axes();
        let normal = normal * normal.dot(&toward_viewer).signum();
        scene.view.cut = self.source.section_through(self.mesh.points()[vertex], normal);
        scene.view.walls_of = scene.view.walls_of.or(recipes.first().map(|recipe| recipe.method));

        let mut camera = Camera { framing: None, ..scene.camera.clone() };
        camera.look_square_on(normal);
        camera
    }
}

fn show_least_angles(view: &mut View) {
    view.switch_to(Show::Tets);
    view.color = Some("quality".to_owned());
    view.quality = Measure::MinDihedral;
    view.difference = None;
}

impl View {
    /// Selects an element and shows it alone among its pale neighbours, with everything that could hide it turned off.
    pub fn isolate_among_neighbors(&mut self, element: Element) {
        self.selection = Some(element);
        self.isolate = Some(0);
        self.filter = None;
        self.cut.shape = CutShape::None;
        self.hidden_regions = Vec::new();
        self.set_layer(Layer::Neighbors, true);
        self.set_layer(Layer::Edges, !self.show.shape().can_explode());
    }
}
