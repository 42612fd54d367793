//! The two halves of a frame, each on its own: the window's thread, and the GPU's drawing.

use std::error::Error;
use std::time::Duration;

use dualvol_core::progress::Progress;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::stage::Stage;
use dualvol_render::FigureRenderer;
use dualvol_viewer::headless::{ButtonChange, Headless};

use super::input::jittered_scene;

/// The viewer's frames with no window: its panels, jobs and buffers, and no drawing.
pub struct Window(Headless);

impl Window {
    /// Begins to open an `INPUT` with this jitter.
    pub fn open(input: &str, amplitude: f64) -> Result<Self, Box<dyn Error>> {
        Ok(Self(Headless::with_gpu(jittered_scene(input, amplitude)?)?))
    }

    /// Runs a frame, this long after the last.
    pub fn update(&mut self, elapsed: Duration) {
        self.0.update(elapsed);
        self.0.answer_picks(None);
    }

    /// What the status bar says.
    pub fn status(&self) -> &'static str {
        self.0.status()
    }

    /// The middle of a widget, by the name that `DUALVOL_PROBE` has for it.
    pub fn widget_center(&self, name: &str) -> Option<[f32; 2]> {
        Some(self.0.widget_rect(name)?.center().into())
    }

    /// Moves the pointer, and then presses or releases the primary button if `button` says so.
    pub fn move_pointer(&mut self, position: [f32; 2], button: ButtonChange) {
        self.0.move_pointer(position.into(), button);
    }

    /// Selects a vertex.
    pub fn select(&mut self, vertex: usize) {
        self.0.edit_scene(|scene| scene.view.selection = Some(Element::Vertex(vertex)));
    }
}

/// The time that the GPU took for each frame.
pub struct FrameTimes {
    /// Without supersampling and ambient occlusion, as during a drag.
    pub draft: Vec<Duration>,
    /// With both.
    pub full: Vec<Duration>,
}

/// Times `count` frames of an orbit around an `INPUT`, at 800×600.
pub fn frame_times(input: &str, count: u32) -> Result<FrameTimes, Box<dyn Error>> {
    let mut scene = jittered_scene(input, 0.0)?;
    let mut stage = Stage::load(&scene, &Progress::default())?;
    stage.complete_scene(&mut scene, &Progress::default())?;
    scene.camera.framing = Some(stage.framing(&scene));
    scene.image.size = [800, 600];
    let mut renderer = FigureRenderer::new(stage)?;

    scene.image.supersampling = 1;
    scene.style.ambient_occlusion = false;
    let draft = time_orbit(&mut renderer, &mut scene, count)?;

    scene.image.supersampling = 2;
    scene.style.ambient_occlusion = true;
    let full = time_orbit(&mut renderer, &mut scene, count)?;
    Ok(FrameTimes { draft, full })
}

fn time_orbit(
    renderer: &mut FigureRenderer,
    scene: &mut Scene,
    count: u32,
) -> Result<Vec<Duration>, Box<dyn Error>> {
    // The first frame compiles the shaders, and is not counted.
    renderer.time_frame(scene)?;
    let mut times = Vec::new();
    for _ in 0..count {
        scene.camera.orbit([360.0 / f64::from(count), 0.0]);
        times.push(renderer.time_frame(scene)?);
    }
    Ok(times)
}
