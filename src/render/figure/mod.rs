//! Makes figures without a window: it finishes the stage, draws a page, crops it, and writes the file.

#[cfg(test)]
mod framing_tests;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use dualvol_core::centers::Method;
use dualvol_core::internal::formats::{extension_of, write_atomically};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::drawing::layout::{Layout, LayoutTarget};
use dualvol_pictures::drawing::pixels::PixelRect;
use dualvol_pictures::quantities::{self, needs_spectrum};
use dualvol_pictures::scene::view::{Layer, Shape, View};
use dualvol_pictures::scene::{Scene, SceneError, file};
use dualvol_pictures::stage::{AnalysisLevel, Stage};

use super::buffers::GpuGeometry;
use super::gpu::Gpu;
use super::page::{Page, PixelBounds};
use super::picture::Picture;
use super::renderer::Renderer;
use super::request::{RenderQuality, RenderRequest};
use super::section_svg::section_elements;
use super::vector::svg_to_pdf;

/// The file types that [`FigureRenderer::save_figure`] writes.
pub const FIGURE_EXTENSIONS: &[&str] = &["png", "pdf", "svg"];

/// Text of a stated size and the crop depend on each other, and settle within this many rounds.
const CROPPING_ROUNDS: usize = 4;

/// Draws scenes one after another on a device of its own, computing only what changes between them.
pub struct FigureRenderer {
    pub stage: Stage,
    renderer: Renderer,
    /// The drawing of the last scene, whose buffers `geometry` holds.
    drawing: Option<Drawing>,
    geometry: GpuGeometry,
}

impl FigureRenderer {
    /// `stage` may be at any point of its work.
    pub fn new(stage: Stage) -> Result<Self, SceneError> {
        let renderer = Renderer::new(Gpu::headless()?);
        Ok(Self { stage, renderer, drawing: None, geometry: GpuGeometry::default() })
    }

    /// Writes the scene's figure in the format that the path's extension names. A PNG or SVG carries the scene.
    pub fn save_figure(&mut self, scene: &Scene, path: &Path, progress: &Progress) -> Result<(), SceneError> {
        let crop = self.find_crop([scene.clone()].into_iter(), progress)?;
        self.save_cropped(scene, crop, path, progress)
    }

    pub(super) fn save_cropped(
        &mut self,
        scene: &Scene,
        crop: Option<PixelRect>,
        path: &Path,
        progress: &Progress,
    ) -> Result<(), SceneError> {
        // A vector figure has its background as a shape, behind a transparent picture.
        let mut drawn_scene = scene.clone();
        let is_vector = extension_of(path) != "png";
        drawn_scene.image.transparent |= is_vector;
        let cropped_width = crop.map_or(scene.image.size[0], |crop| crop.size[0]);
        let (mut page, layout) = self.draw_uncropped(&drawn_scene, cropped_width, progress)?;
        if is_vector
            && let Some(drawing) = &self.drawing
            && let Some(paths) = section_elements(scene, drawing, &layout)
        {
            page.replace_panes(&layout, paths);
        }
        let page = page.cropped(crop);

        if scene.image.width.is_some() && page.has_shrunken_text() {
            progress
                .warn(format!("some text did not fit at {} points, and is smaller", scene.image.font_size));
        }
        write_atomically(path, |out| self.write_page(&page, scene, path, out)).map_err(SceneError::new)
    }

    /// Encodes a page for the file at `path`.
    fn write_page(&self, page: &Page, scene: &Scene, path: &Path, out: &mut dyn Write) -> io::Result<()> {
        let scene_text = file::to_text(&self.stage.scene_for_saving(scene), path)?;
        match extension_of(path).as_str() {
            "svg" => out.write_all(page.to_svg(scene, &scene_text)?.as_bytes()),
            "pdf" => out.write_all(&svg_to_pdf(&page.to_svg(scene, "")?, page.printed_width(scene))?),
            _ => page.write_png(scene, scene_text, out),
        }
    }

    /// The rectangle that holds everything in these frames. `None` if they ask for no crop, or are empty.
    pub(super) fn find_crop(
        &mut self,
        frames: impl Iterator<Item = Scene> + Clone,
        progress: &Progress,
    ) -> Result<Option<PixelRect>, SceneError> {
        let Some(Scene { image, .. }) = frames.clone().next() else { return Ok(None) };
        if !image.crop {
            return Ok(None);
        }

        let mut crop = PixelRect { origin: [0; 2], size: image.size };
        for round in 0..CROPPING_ROUNDS {
            let assumed_width = crop.size[0];
            let Some(bounds) = self.bounds_of_frames(frames.clone(), assumed_width, progress)? else {
                return Ok(None);
            };
            crop = bounds.to_rect();

            // Without a printed width, the text does not depend on the crop.
            if image.width.is_none() {
                break;
            }
            if round > 0 && crop.size[0] <= assumed_width {
                // The text was sized for the assumed width, so the few pixels to spare stay.
                let spare = assumed_width - crop.size[0];
                crop.origin[0] = crop.origin[0].saturating_sub(spare / 2).min(image.size[0] - assumed_width);
                crop.size[0] = assumed_width;
                break;
            }
        }
        Ok(Some(crop))
    }

    /// Draws a draft of each frame, and returns the bounds of everything in them.
    fn bounds_of_frames(
        &mut self,
        frames: impl Iterator<Item = Scene>,
        cropped_width: u32,
        progress: &Progress,
    ) -> Result<Option<PixelBounds>, SceneError> {
        let mut all_bounds = Vec::new();
        for mut draft in frames {
            draft.image.supersampling = 1;
            draft.style.ambient_occlusion = false;
            let (page, _) = self.draw_uncropped(&draft, cropped_width, progress)?;
            if let Some(bounds) = page.bounds(&draft) {
                all_bounds.push(bounds);
            }
        }
        Ok(all_bounds.into_iter().reduce(PixelBounds::union))
    }

    /// Finishes all solves that the scene's picture needs, and uploads its geometry.
    pub(super) fn prepare(&mut self, scene: &Scene, progress: &Progress) -> Result<&Drawing, SceneError> {
        // A picture of the mesh alone need not wait for a solver.
        let with_cheapest_method = Scene { method: Method::Barycentric, ..scene.clone() };
        let scene = if depends_on_method(&scene.view) { scene } else { &with_cheapest_method };

        self.stage.advance_by_whole_solves(scene, AnalysisLevel::PictureOnly, progress)?;
        require_values(&self.stage, scene)?;
        let changes = Drawing::update(&mut self.drawing, &self.stage, scene);
        self.geometry.upload(&self.renderer.gpu, &changes)?;
        Ok(self.drawing.as_ref().expect("a finished stage can be drawn"))
    }

    pub(super) fn draw_page(
        &mut self,
        scene: &Scene,
        crop: Option<PixelRect>,
        progress: &Progress,
    ) -> Result<Page, SceneError> {
        let cropped_width = crop.map_or(scene.image.size[0], |crop| crop.size[0]);
        let (page, _) = self.draw_uncropped(scene, cropped_width, progress)?;
        Ok(page.cropped(crop))
    }

    /// Draws the whole page, with its text sized for a crop of `cropped_width` pixels.
    fn draw_uncropped(
        &mut self,
        scene: &Scene,
        cropped_width: u32,
        progress: &Progress,
    ) -> Result<(Page, Layout), SceneError> {
        self.draw_for(
            scene,
            LayoutTarget { cropped_width, ..LayoutTarget::with_size(scene.image.size) },
            progress,
        )
    }

    fn draw_for(
        &mut self,
        scene: &Scene,
        target: LayoutTarget,
        progress: &Progress,
    ) -> Result<(Page, Layout), SceneError> {
        let drawing = self.prepare(scene, progress)?;
        let layout = Layout::new(drawing, scene, target);
        let picture = self.render(scene, &layout, progress)?;
        let pixels = picture.read_pixels(&self.renderer.gpu)?;
        Ok((Page::new(scene, &layout, pixels), layout))
    }

    /// How long the GPU takes over one frame, with nothing read back.
    pub fn time_frame(&mut self, scene: &Scene) -> Result<Duration, SceneError> {
        let progress = Progress::default();
        let drawing = self.prepare(scene, &progress)?;
        let layout = Layout::new(drawing, scene, LayoutTarget::with_size(scene.image.size));

        let started = Instant::now();
        self.render(scene, &layout, &progress)?;
        Ok(started.elapsed())
    }

    /// Draws the prepared geometry, and waits for the GPU.
    fn render(&mut self, scene: &Scene, layout: &Layout, progress: &Progress) -> Result<Picture, SceneError> {
        let drawing = self.drawing.as_ref().expect("it has been prepared");
        let quality = RenderQuality {
            supersampling: scene.image.supersampling,
            has_occlusion: scene.style.ambient_occlusion,
            is_transparent: scene.image.transparent,
            marks_selection: scene.image.mark_selection,
        };
        progress.report("drawing", 0.0).map_err(SceneError::new)?;

        let picture = Picture::for_figure(&self.renderer.gpu, layout.size);
        let request = RenderRequest { scene, drawing, geometry: &self.geometry, layout, quality };
        self.renderer.draw(&request, &picture, Some(progress))?;
        Ok(picture)
    }
}

/// Whether the view shows anything that differs from one method to another.
fn depends_on_method(view: &View) -> bool {
    let shows_dual_shapes = !matches!(view.shape(), Shape::Tets | Shape::Surface);
    let shows_centers = view.has_layer(Layer::FaceCenters)
        || view.has_layer(Layer::TetCenters)
        || view.has_layer(Layer::Shifts)
        || view.has_layer(Layer::NegativeWeights)
        || view.explained().is_some();
    let has_mesh_quantity = quantities::of(view).is_some_and(|quantity| quantity.depends_only_on_mesh());
    shows_dual_shapes || shows_centers || !has_mesh_quantity
}

/// Fails if no pane has its values, or if the method that a difference is taken from has none. A single pane of a
/// comparison may lack them, and then says so in its label.
fn require_values(stage: &Stage, scene: &Scene) -> Result<(), SceneError> {
    let error =
        |method: Method, cause: String| SceneError(format!("{}: {method}: {cause}", scene.mesh.name()));

    if let Some(method) = scene.view.difference
        && let Some(cause) = why_no_values(stage, scene, method)
    {
        return Err(error(method, cause));
    }

    let mut outcome = Ok(());
    for method in scene.panes() {
        let Some(cause) = why_no_values(stage, scene, method) else { return Ok(()) };
        outcome = Err(error(method, cause));
    }
    outcome
}

/// Why a method has no values for the scene's quantity, or `None` if nothing has failed.
fn why_no_values(stage: &Stage, scene: &Scene, method: Method) -> Option<String> {
    let dual = stage.dual(scene.recipe(method))?;
    if let Some(spectrum) = &dual.spectrum
        && needs_spectrum(&scene.view)
    {
        let mode = scene.view.eigenvector.mode;
        return match &spectrum.modes {
            Ok(modes) if mode <= modes.values.len() => None,
            Ok(modes) => Some(format!("there is no mode {mode}, only {}", modes.values.len())),
            Err(failure) if failure.is_mass_not_positive => {
                Some(format!("{} (--unweighted)", failure.message))
            }
            Err(failure) => Some(failure.message.clone()),
        };
    }
    let failure = dual.quantity_solution(&scene.view)?.as_ref().err()?;
    Some(failure.to_string())
}
