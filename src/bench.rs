//! What the benchmarks need beyond the public interface. It may change in any release.

use std::error::Error;
use std::path::Path;

use dualvol_core::centers::{Centers, CentersError};
use dualvol_core::internal::centers::clarabel_centers;
use dualvol_core::internal::mesh::{reach, shortest_edge};
use dualvol_core::internal::noise::signed_noise;
use dualvol_core::mesh::{Point, TetMesh};
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::scene::nudges::Jitter;
use dualvol_pictures::scene::{Scene, file};
use dualvol_pictures::stage::{Accuracy, AnalysisLevel, Stage};

/// Clarabel with the factorization that it calls `back_end`.
pub fn clarabel(mesh: &TetMesh, back_end: &str, progress: &Progress) -> Result<Centers, CentersError> {
    clarabel_centers(mesh, back_end, progress)
}

/// The window's work on an open mesh, up to the records that it hands to the graphics card.
pub struct Session {
    scene: Scene,
    stage: Stage,
    drawing: Option<Drawing>,
}

impl Session {
    /// Opens an `INPUT`, jitters it, solves it and builds its geometry.
    pub fn open(input: &str, amplitude: f64) -> Result<Self, Box<dyn Error>> {
        let scene = jittered_scene(input, amplitude)?;
        let mut session = Self { stage: Stage::load(&scene, &Progress::default())?, scene, drawing: None };
        session.rest()?;
        Drawing::update(&mut session.drawing, &session.stage, &session.scene);
        Ok(session)
    }

    /// The nudged mesh and its present centres.
    pub fn shown(&self) -> (&TetMesh, &Centers) {
        let dual = self.stage.dual(self.scene.recipe(self.scene.method));
        (&self.stage.mesh, &dual.expect("a session is solved when it opens").centers)
    }

    /// Moves a vertex in a direction drawn from `seed`, each coordinate by up to `amplitude` times its
    /// shortest edge. Returns whether a patch could follow.
    pub fn nudge(&mut self, vertex: usize, seed: u64, amplitude: f64) -> bool {
        let (scene, stage) = (&mut self.scene, &mut self.stage);
        let step = Point::from_fn(|axis, _| signed_noise(seed, axis as u64));
        let target =
            stage.mesh.points()[vertex] + step * (amplitude * shortest_edge(&stage.jittered, vertex));
        let end = reach(&stage.mesh, vertex, target).position;
        scene.nudges.set_offset(vertex, end - stage.jittered.points()[vertex]);
        if let Some((touched, drawing)) = stage.follow(scene).zip(self.drawing.as_mut()) {
            std::hint::black_box(drawing.follow(stage, scene, &touched.tets));
        }
        Drawing::update(&mut self.drawing, stage, scene);
        stage.dual(scene.recipe(scene.method)).is_some_and(|dual| dual.accuracy != Accuracy::Converging)
    }

    /// A session at the same point, without its geometry.
    pub fn fork(&self) -> Self {
        Self { scene: self.scene.clone(), stage: self.stage.clone(), drawing: None }
    }

    /// Finishes the solve as a figure or an export does.
    pub fn rest_as_for_files(&mut self) -> Result<(), Box<dyn Error>> {
        self.stage = self.stage.clone().for_files(&self.scene, &Progress::default())?;
        Ok(())
    }

    /// Finishes the exact solve, as the window does when the hand rests.
    pub fn rest(&mut self) -> Result<(), Box<dyn Error>> {
        self.stage.advance(
            &self.scene,
            AnalysisLevel::PictureOnly,
            &Progress::default(),
            Some(&mut |_| {}),
        )?;
        Ok(())
    }
}

/// The viewer's frames with no window: its panels, jobs and buffers, and no drawing.
#[cfg(feature = "viewer")]
pub struct Window(dualvol_viewer::headless::Headless);

#[cfg(feature = "viewer")]
impl Window {
    /// Begins to open an `INPUT` with this jitter.
    pub fn open(input: &str, amplitude: f64) -> Result<Self, Box<dyn Error>> {
        Ok(Self(dualvol_viewer::headless::Headless::with_device(jittered_scene(input, amplitude)?)?))
    }

    /// Runs a frame, this long after the last.
    pub fn update(&mut self, elapsed: std::time::Duration) {
        self.0.update(elapsed);
        self.0.answer_picks(None);
    }

    /// What the status bar says.
    pub fn status(&self) -> &'static str {
        self.0.status()
    }

    /// The middle of a widget, by the name that `DUALVOL_PROBE` has for it.
    pub fn place(&self, name: &str) -> Option<[f32; 2]> {
        Some(self.0.place(name)?.center().into())
    }

    /// Moves the pointer, and then presses or releases the primary button if `is_pressed` is given.
    pub fn point(&mut self, position: [f32; 2], is_pressed: Option<bool>) {
        self.0.point(position.into(), is_pressed);
    }

    /// Selects a vertex.
    pub fn select(&mut self, vertex: usize) {
        self.0.edit(|scene| {
            scene.view.selection = Some(dualvol_pictures::scene::view::Element::Vertex(vertex))
        });
    }
}

/// The time of each of `count` frames around an `INPUT` at 800×600, as a draft and then in full quality.
#[cfg(feature = "viewer")]
pub fn frame_times(input: &str, count: u32) -> Result<[Vec<std::time::Duration>; 2], Box<dyn Error>> {
    let mut scene = jittered_scene(input, 0.0)?;
    let stage = Stage::load(&scene, &Progress::default())?;
    stage.pose(&mut scene);
    (scene.image.size, scene.camera.framing) =
        ([800, 600], Some(stage.source.framing(&scene, &scene.camera)));
    let mut figure_renderer = dualvol_render::FigureRenderer::new(stage)?;
    let [draft, full] = [(1, false), (2, true)].map(|quality| {
        (scene.image.supersampling, scene.style.ambient_occlusion) = quality;
        // The first frame compiles the shaders.
        figure_renderer.time_frame(&scene)?;
        let turn = |_| {
            scene.camera.orbit([360.0 / f64::from(count), 0.0]);
            figure_renderer.time_frame(&scene)
        };
        (0..count).map(turn).collect::<Result<Vec<_>, _>>()
    });
    Ok([draft?, full?])
}

fn jittered_scene(input: &str, amplitude: f64) -> Result<Scene, Box<dyn Error>> {
    let mut scene = file::open(Path::new(input), None)?;
    scene.nudges.jitter = (amplitude > 0.0).then_some(Jitter { seed: 1, amplitude });
    Ok(scene)
}
