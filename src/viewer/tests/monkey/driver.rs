//! Runs the monkey's frames. After each it checks the viewer, and then plays the job threads and the GPU,
//! which answer late and in any order.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::Pos2;
use dualvol_core::centers::Solver;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::DrawingKey;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::stage::SourceMesh;
use dualvol_render::Pick;

use super::dice::Dice;
use crate::document::Document;
use crate::headless::ButtonChange;
use crate::jobs::{CancelJob, HandOverResult, ProgressBar};
use crate::tests::harness::{FRAME, Harness, grid_scene};
use crate::tests::invariants::watch_nudges;
use crate::work::geometry::DocumentGeometry;
use crate::work::solving::SolveJob;
use crate::work::status::Status;

/// The monkey cancels any solve on more tets than this, to keep the test quick.
pub(super) const MAX_TETS: usize = 800;
/// One frame in three is slow.
const FRAME_TIMES: [Duration; 3] = [FRAME, FRAME, Duration::from_millis(300)];
/// The files that can be drawn only with a GPU.
const FIGURE_EXTENSIONS: [&str; 5] = [".png", ".gif", ".pdf", ".svg", ".mp4"];

/// The chance, after a frame, that one more pending job is run.
const RUN_JOB_CHANCE: f64 = 0.6;
/// The chance, after a frame, that the viewer is given the result of one more job.
const END_JOB_CHANCE: f64 = 0.7;
/// The chance, after a frame, that the picks are answered.
const ANSWER_PICKS_CHANCE: f64 = 0.6;
/// The chance that the answer to the picks is a cell, and not the background.
const HIT_CELL_CHANCE: f64 = 0.8;

pub(super) struct Monkey {
    pub harness: Harness,
    pub dice: Dice,
    /// The folder that the viewer writes into.
    pub home: PathBuf,
    pub pointer: Pos2,
    /// The endings of jobs whose work is done, and which the viewer has not been told of yet.
    pub endings: Vec<HandOverResult>,
    /// Every mesh that has been on screen in an exact picture.
    pub seen_meshes: Vec<Weak<SourceMesh>>,
    /// The key of the last exact picture that was checked, so that it is not checked again on every frame.
    last_checked: Option<DrawingKey>,
    pub exact_pictures: usize,
    pub steps_undone: usize,
}

impl Monkey {
    pub(super) fn new(seed: u64, home: &Path) -> Self {
        let mut harness = Harness::open(grid_scene(), home);
        watch_nudges(&mut harness.app);
        Self {
            harness,
            dice: Dice::new(seed),
            home: home.to_owned(),
            pointer: Pos2::ZERO,
            endings: Vec::new(),
            seen_meshes: Vec::new(),
            last_checked: None,
            exact_pictures: 0,
            steps_undone: 0,
        }
    }

    pub(super) fn frame(&mut self) {
        self.harness.frame(self.dice.one_of(&FRAME_TIMES));
        self.harness.assert_sound();
        if *self.harness.world().resource::<Status>() == Status::EXACT {
            self.check_exact_picture();
        }

        self.advance_some_jobs();
        if self.dice.chance(ANSWER_PICKS_CHANCE) {
            let pick = self.random_pick();
            self.harness.answer_picks(pick);
        }
    }

    /// Runs a frame in which the pointer goes to `position`, and its button may be pressed or released.
    pub(super) fn pointer_frame(&mut self, position: Pos2, button: ButtonChange) {
        self.pointer = position;
        self.harness.move_pointer(position, button);
        self.frame();
    }

    fn check_exact_picture(&mut self) {
        let drawing = &self.harness.single::<DocumentGeometry>().unwrap().drawing;
        self.seen_meshes.push(Arc::downgrade(&drawing.source));
        let is_new = self.last_checked.as_ref() != Some(&drawing.key);
        self.last_checked = Some(drawing.key.clone());
        if is_new {
            self.harness.assert_exact();
            self.exact_pictures += 1;
        }
    }

    fn advance_some_jobs(&mut self) {
        while !self.harness.pending_jobs.is_empty() && self.dice.chance(RUN_JOB_CHANCE) {
            let index = self.dice.below(self.harness.pending_jobs.len());
            self.run_job(index);
        }
        while !self.endings.is_empty() && self.dice.chance(END_JOB_CHANCE) {
            let index = self.dice.below(self.endings.len());
            let ending = self.endings.swap_remove(index);
            ending();
        }
    }

    /// Does the work of one pending job, and holds its ending back.
    pub(super) fn run_job(&mut self, index: usize) {
        let job = self.harness.pending_jobs.swap_remove(index);
        if self.saves_figure(job.entity) || self.is_slow_solve(job.entity) {
            self.harness.world().trigger(CancelJob { entity: job.entity });
            self.harness.world().flush();
        }
        self.endings.push(job.run());
    }

    fn saves_figure(&mut self, job: Entity) -> bool {
        let Some(bar) = self.harness.world().get::<ProgressBar>(job) else { return false };
        FIGURE_EXTENSIONS.iter().any(|extension| bar.label.contains(extension))
    }

    fn is_slow_solve(&mut self, job: Entity) -> bool {
        let is_solve = self.harness.world().get::<SolveJob>(job).is_some();
        is_solve
            && self.harness.single::<Document>().is_some_and(|document| is_slow_to_solve(&document.scene))
    }

    /// Any cell of the mesh on screen, or now and then nothing.
    fn random_pick(&mut self) -> Option<Pick> {
        let mesh = &self.harness.single::<DocumentGeometry>()?.drawing.source.mesh;
        if !self.dice.chance(HIT_CELL_CHANCE) {
            return None;
        }
        let tet = self.dice.below(mesh.tets().len());
        let vertex = self.dice.one_of(&mesh.tets()[tet]);
        Some(Pick::of_cell(vertex, tet))
    }
}

fn is_slow_to_solve(scene: &Scene) -> bool {
    let source = SourceMesh::load(&scene.mesh, &Progress::default());
    let is_large = source.is_ok_and(|source| source.mesh.tets().len() > MAX_TETS);
    is_large || scene.solver != Solver::default()
}
