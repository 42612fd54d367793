//! Pictures made without a window.

use std::path::Path;

use super::lettering::{Sticker, over};
use super::{Gpu, Picture, Quality, Renderer, Shot};
use crate::progress::Progress;
use crate::scene::drawing::Drawing;
use crate::scene::layout::Layout;
use crate::scene::stage::{Stage, Survey};
use crate::scene::view::Show;
use crate::scene::{Scene, SceneError, file};

/// Draws scenes one after another, computing only what changes between them.
pub(crate) struct Studio {
    pub stage: Stage,
    renderer: Renderer,
    drawing: Option<Drawing>,
}

impl Studio {
    /// `stage` may be at any point of its work.
    pub(crate) fn new(stage: Stage) -> Result<Self, SceneError> {
        Ok(Self { stage, renderer: Renderer::new(Gpu::headless()?), drawing: None })
    }

    /// Writes the scene's figure as a PNG that carries the scene.
    pub(crate) fn save_png(
        &mut self,
        scene: &Scene,
        path: &Path,
        progress: &Progress,
    ) -> Result<(), SceneError> {
        let pixels = self.draw(scene, progress)?;
        file::write_png(&self.stage.pinned_down(scene), &pixels, path)
    }

    /// Finishes all solves and hands the geometry over.
    pub(super) fn prepare(&mut self, scene: &Scene, progress: &Progress) -> Result<&Drawing, SceneError> {
        self.stage.advance(scene, Survey::PictureOnly, progress, None)?;
        self.require_eigenvectors(scene)?;
        self.renderer.take(&Drawing::update(&mut self.drawing, &self.stage, scene))?;
        Ok(self.drawing.as_ref().expect("a finished stage can be drawn"))
    }

    /// Straight-alpha sRGB, row by row.
    pub(super) fn draw(&mut self, scene: &Scene, progress: &Progress) -> Result<Vec<[u8; 4]>, SceneError> {
        let layout = Layout::new(self.prepare(scene, progress)?, scene, scene.image.size);
        let drawing = self.drawing.as_ref().expect("it was just prepared");
        let quality = Quality {
            supersampling: scene.image.supersampling,
            has_occlusion: scene.style.ambient_occlusion,
            is_transparent: scene.image.transparent,
        };
        progress.report("drawing", 0.0).map_err(SceneError::new)?;
        let picture = Picture::for_figure(&self.renderer.gpu, layout.size);
        self.renderer.draw(&Shot { scene, drawing, layout: &layout, quality }, &picture, Some(progress))?;
        let mut pixels = picture.pixels(&self.renderer.gpu)?;
        for (area, caption) in &layout.captions {
            let sticker = Sticker::new(caption, area.size, layout.text_unit, scene.style.theme);
            for (y, row) in (area.origin[1]..).zip(sticker.pixels.chunks(area.size[0] as usize)) {
                let start = (y * layout.size[0] + area.origin[0]) as usize;
                pixels[start..].iter_mut().zip(row).for_each(|(pixel, &top)| over(pixel, top, 1.0));
            }
        }
        Ok(pixels)
    }

    /// A panel without its eigenvector says so in a comparison, but a figure with none at all is a failure.
    fn require_eigenvectors(&self, scene: &Scene) -> Result<(), SceneError> {
        let mode = scene.view.eigenvector.mode;
        let problem = |method| {
            let spectrum = self.stage.dual(scene.recipe(method))?.spectrum.as_ref()?;
            let cause = match &spectrum.modes {
                Ok(modes) if mode <= modes.values.len() => return None,
                Ok(modes) => format!("there is no mode {mode}, only {}", modes.values.len()),
                Err(failure) if failure.is_mass => format!("{} (--unweighted)", failure.message),
                Err(failure) => failure.message.clone(),
            };
            Some(SceneError(format!("{}: {method}: {cause}", scene.mesh.name())))
        };
        let of_all_panels =
            scene.panels().into_iter().map(problem).collect::<Option<Vec<_>>>().and_then(|mut all| all.pop());
        let problem = scene.view.difference.and_then(problem).or(of_all_panels);
        problem.filter(|_| scene.view.show == Show::Eigenvector).map_or(Ok(()), Err)
    }
}
