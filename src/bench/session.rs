//! The window's work on an open mesh, with no window and no GPU.

use std::error::Error;

use dualvol_core::centers::Centers;
use dualvol_core::internal::mesh::{limit_move, shortest_edge};
use dualvol_core::internal::noise::signed_noise;
use dualvol_core::mesh::{Point, TetMesh};
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::cut::{Cut, CutShape};
use dualvol_pictures::stage::{Accuracy, AnalysisLevel, Dual, Stage};

use super::input::jittered_scene;

/// An open mesh, kept up to date as far as the records that the window would hand to the GPU.
pub struct Session {
    scene: Scene,
    stage: Stage,
    drawing: Option<Drawing>,
}

impl Session {
    /// Opens an `INPUT`, jitters it, solves it and builds its geometry.
    pub fn open(input: &str, amplitude: f64) -> Result<Self, Box<dyn Error>> {
        let scene = jittered_scene(input, amplitude)?;
        let stage = Stage::load(&scene, &Progress::default())?;
        let mut session = Self { scene, stage, drawing: None };
        session.solve_as_window()?;
        Drawing::update(&mut session.drawing, &session.stage, &session.scene);
        Ok(session)
    }

    /// The mesh with its nudges.
    pub fn mesh(&self) -> &TetMesh {
        &self.stage.mesh
    }

    /// The present centres, which after a nudge are not exact.
    pub fn centers(&self) -> &Centers {
        &self.dual().expect("a session is solved when it opens").centers
    }

    fn dual(&self) -> Option<&Dual> {
        self.stage.dual(self.scene.recipe(self.scene.method))
    }

    /// Moves a vertex in a direction drawn from `seed`, each coordinate by up to `amplitude` times its
    /// shortest edge. Returns whether a patch solve could follow.
    pub fn nudge(&mut self, vertex: usize, seed: u64, amplitude: f64) -> bool {
        let direction = Point::from_fn(|axis, _| signed_noise(seed, axis as u64));
        let length = amplitude * shortest_edge(&self.stage.jittered, vertex);
        let target = self.stage.mesh.points()[vertex] + direction * length;
        let end = limit_move(&self.stage.mesh, vertex, target).position;
        self.scene.nudges.set_offset(vertex, end - self.stage.jittered.points()[vertex]);

        if let Some(changes) = self.stage.follow_vertex_move(&self.scene)
            && let Some(drawing) = &mut self.drawing
        {
            std::hint::black_box(drawing.patch(&self.stage, &self.scene, &changes.tets));
        }
        Drawing::update(&mut self.drawing, &self.stage, &self.scene);
        self.dual().is_some_and(|dual| dual.accuracy != Accuracy::Converging)
    }

    /// Cuts the mesh with a plane across one axis, between whole cells or as a section, and builds what is visible.
    pub fn cut(&mut self, axis: usize, position: f64, section: bool) {
        let normal = Point::ith(axis, 1.0).into();
        self.scene.view.cut = Cut { shape: CutShape::Plane, normal, position, section, ..Cut::default() };
        std::hint::black_box(Drawing::update(&mut self.drawing, &self.stage, &self.scene));
    }

    /// A session at the same point, without its geometry.
    pub fn fork(&self) -> Self {
        Self { scene: self.scene.clone(), stage: self.stage.clone(), drawing: None }
    }

    /// Finishes the solve as a figure or an export does, without the baseline.
    pub fn solve_as_export(&mut self) -> Result<(), Box<dyn Error>> {
        self.stage = self.stage.clone().finished_for_files(&self.scene, &Progress::default())?;
        Ok(())
    }

    /// Finishes the solve as the window does when a drag pauses, from the baseline where it can.
    pub fn solve_as_window(&mut self) -> Result<(), Box<dyn Error>> {
        self.stage.advance_interactively(
            &self.scene,
            AnalysisLevel::PictureOnly,
            &Progress::default(),
            &mut |_| {},
        )?;
        Ok(())
    }
}
