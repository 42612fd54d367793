//! Pictures made without a window.

use std::path::Path;
use std::time::{Duration, Instant};

use dualvol_core::centers::Method;
use dualvol_core::internal::formats::{extension_of, write_atomically};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::drawing::layout::{Layout, LayoutTarget, PixelRect, TEXT_SIZE};
use dualvol_pictures::quantities::{self, needs_spectrum};
use dualvol_pictures::scene::carriers::Png;
use dualvol_pictures::scene::view::{Layer, Shape};
use dualvol_pictures::scene::{Scene, SceneError, file};
use dualvol_pictures::stage::{AnalysisLevel, Stage};

use super::lettering::{Bitmap, caption_ink, overlay_ink};
use super::page::{Page, joined};
use super::vector::pdf;
use super::{Geometry, Gpu, Picture, RenderQuality, RenderRequest, Renderer};

pub const FIGURE_EXTENSIONS: &[&str] = &["png", "pdf", "svg"];

/// Text of a stated size and the crop depend on each other, and settle within these many rounds.
const CROPPING_ROUNDS: usize = 4;

/// Draws scenes one after another, computing only what changes between them.
pub struct FigureRenderer {
    pub stage: Stage,
    renderer: Renderer,
    drawing: Option<Drawing>,
    geometry: Geometry,
}

impl FigureRenderer {
    /// `stage` may be at any point of its work.
    pub fn new(stage: Stage) -> Result<Self, SceneError> {
        Ok(Self {
            stage,
            renderer: Renderer::new(Gpu::headless()?),
            drawing: None,
            geometry: Geometry::default(),
        })
    }

    /// Writes the scene's figure as the name's extension says. A PNG or SVG carries the scene.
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
        let (extension, mut drawn) = (extension_of(path), scene.clone());
        drawn.image.transparent |= extension != "png";
        let page = self.draw_page(&drawn, crop, progress)?;
        if scene.image.width.is_some() && page.has_shrunken_text() {
            progress
                .warn(format!("some text did not fit at {} points, and is smaller", scene.image.font_size));
        }
        let write = |out: &mut dyn std::io::Write| {
            let carried = file::to_text(&self.stage.pinned_down(scene), path)?;
            match extension.as_str() {
                "svg" => out.write_all(page.svg(scene, &carried)?.as_bytes()),
                "pdf" => out.write_all(&pdf(&page.svg(scene, "")?, page.printed_width(scene))?),
                _ => {
                    let (Bitmap { size, pixels }, image) = (page.flattened(), &scene.image);
                    Png {
                        size,
                        pixels: &pixels,
                        has_alpha: image.transparent,
                        width: image.width,
                        scene: Some(carried),
                    }
                    .write(out)
                }
            }
        };
        write_atomically(path, write).map_err(SceneError::new)
    }

    /// The rectangle that holds all of these frames, if they ask for a crop.
    pub(super) fn find_crop(
        &mut self,
        frames: impl Iterator<Item = Scene> + Clone,
        progress: &Progress,
    ) -> Result<Option<PixelRect>, SceneError> {
        let Some(image) = frames.clone().next().map(|scene| scene.image).filter(|image| image.crop) else {
            return Ok(None);
        };
        let mut crop = PixelRect { origin: [0; 2], size: image.size };
        for round in 0..CROPPING_ROUNDS {
            let mut bounds = Vec::new();
            for mut scene in frames.clone() {
                (scene.image.supersampling, scene.style.ambient_occlusion) = (1, false);
                bounds.extend(self.draw_whole(&scene, crop.size[0], progress)?.bounds(&scene));
            }
            let Some([low, high]) = bounds.into_iter().reduce(joined) else { return Ok(None) };
            let (assumed, size) = (crop.size[0], [0, 1].map(|axis| high[axis] + 1 - low[axis]));
            crop = PixelRect { origin: low, size };
            if image.width.is_none() {
                break;
            }
            if round > 0 && size[0] <= assumed {
                // The text was sized for this width, so the few pixels to spare stay.
                crop.origin[0] = low[0].saturating_sub((assumed - size[0]) / 2).min(image.size[0] - assumed);
                crop.size[0] = assumed;
                break;
            }
        }
        Ok(Some(crop))
    }

    /// Finishes all solves and hands the geometry over.
    pub(super) fn prepare(&mut self, scene: &Scene, progress: &Progress) -> Result<&Drawing, SceneError> {
        let cheapest = Scene { method: Method::Barycentric, ..scene.clone() };
        let scene = if shows_a_method(scene) { scene } else { &cheapest };
        self.stage.advance(scene, AnalysisLevel::PictureOnly, progress, None)?;
        self.require_values(scene)?;
        self.geometry.take(&self.renderer.gpu, &Drawing::update(&mut self.drawing, &self.stage, scene))?;
        Ok(self.drawing.as_ref().expect("a finished stage can be drawn"))
    }

    pub(super) fn draw_page(
        &mut self,
        scene: &Scene,
        crop: Option<PixelRect>,
        progress: &Progress,
    ) -> Result<Page, SceneError> {
        let page = self.draw_whole(scene, crop.map_or(scene.image.size, |crop| crop.size)[0], progress)?;
        Ok(crop.into_iter().fold(page, Page::cropped))
    }

    fn draw_whole(
        &mut self,
        scene: &Scene,
        printed_pixels: u32,
        progress: &Progress,
    ) -> Result<Page, SceneError> {
        let medium = LayoutTarget { printed_pixels, ..LayoutTarget::of(scene.image.size) };
        let layout = Layout::new(self.prepare(scene, progress)?, scene, medium);
        let pixels = self.shoot(scene, &layout, progress)?.pixels(&self.renderer.gpu)?;
        let mut ink = overlay_ink(scene, &layout);
        for (area, caption) in &layout.captions {
            let own = caption_ink(caption, area.size, &layout, scene.style.theme).into_iter();
            ink.extend(own.map(|ink| ink.placed(1.0, area.origin.map(|pixels| pixels as f32))));
        }
        Ok(Page {
            picture: Bitmap { size: layout.size, pixels },
            ink,
            text_size: TEXT_SIZE * layout.text_unit,
        })
    }

    /// How long the card takes over one frame, with nothing read back.
    pub fn time_frame(&mut self, scene: &Scene) -> Result<Duration, SceneError> {
        let layout = Layout::new(
            self.prepare(scene, &Progress::default())?,
            scene,
            LayoutTarget::of(scene.image.size),
        );
        let started = Instant::now();
        self.shoot(scene, &layout, &Progress::default())?;
        Ok(started.elapsed())
    }

    /// Draws the prepared geometry, and waits for the card.
    fn shoot(&mut self, scene: &Scene, layout: &Layout, progress: &Progress) -> Result<Picture, SceneError> {
        let drawing = self.drawing.as_ref().expect("it has been prepared");
        let quality = RenderQuality {
            supersampling: scene.image.supersampling,
            has_occlusion: scene.style.ambient_occlusion,
            is_transparent: scene.image.transparent,
            marks_selection: scene.image.mark_selection,
        };
        progress.report("drawing", 0.0).map_err(SceneError::new)?;
        let picture = Picture::for_figure(&self.renderer.gpu, layout.size);
        let shot = RenderRequest { scene, drawing, geometry: &self.geometry, layout, quality };
        self.renderer.draw(&shot, &picture, Some(progress))?;
        Ok(picture)
    }

    /// A panel without its values says so in a comparison, but a figure with none at all is a failure.
    fn require_values(&self, scene: &Scene) -> Result<(), SceneError> {
        let mode = scene.view.eigenvector.mode;
        let problem = |method| {
            let dual = self.stage.dual(scene.recipe(method))?;
            let modes =
                dual.spectrum.as_ref().filter(|_| needs_spectrum(&scene.view)).map(|found| &found.modes);
            let cause = match modes {
                None => dual.solved(&scene.view)?.as_ref().err()?.to_string(),
                Some(Ok(modes)) if mode <= modes.values.len() => return None,
                Some(Ok(modes)) => format!("there is no mode {mode}, only {}", modes.values.len()),
                Some(Err(failure)) if failure.is_mass => format!("{} (--unweighted)", failure.message),
                Some(Err(failure)) => failure.message.clone(),
            };
            Some(SceneError(format!("{}: {method}: {cause}", scene.mesh.name())))
        };
        let of_all_panes =
            scene.panes().into_iter().map(problem).collect::<Option<Vec<_>>>().and_then(|mut all| all.pop());
        scene.view.difference.and_then(problem).or(of_all_panes).map_or(Ok(()), Err)
    }
}

/// A picture of the mesh alone need not wait for a solver.
fn shows_a_method(Scene { view, .. }: &Scene) -> bool {
    !matches!(view.shape(), Shape::Tets | Shape::Surface)
        || view
            .layers
            .iter()
            .any(|layer| matches!(layer, Layer::FaceCenters | Layer::TetCenters | Layer::Shifts))
        || !quantities::of(view).is_some_and(|quantity| quantity.is_of_the_mesh())
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::Point;
    use dualvol_pictures::drawing::Explosion;
    use dualvol_pictures::scene::MeshReference;
    use dualvol_pictures::scene::cut::CutShape;
    use dualvol_pictures::scene::nudges::Jitter;
    use dualvol_pictures::scene::view::{Element, Layer, Show};

    use super::*;

    impl FigureRenderer {
        fn draw(&mut self, scene: &Scene, progress: &Progress) -> Result<Vec<[u8; 4]>, SceneError> {
            Ok(self.draw_page(scene, None, progress)?.picture.pixels)
        }
    }

    fn figure_renderer(scene: &Scene, binding_limit: usize) -> FigureRenderer {
        let mut figure_renderer =
            FigureRenderer::new(Stage::load(scene, &Progress::default()).unwrap()).unwrap();
        figure_renderer.renderer.gpu.binding_limit = binding_limit;
        figure_renderer
    }

    fn small_scene() -> Scene {
        let mut scene = Scene::of(MeshReference::builtin("grid:4"));
        (scene.method, scene.image.size) = (dualvol_core::centers::Method::Alexa, [160, 120]);
        scene.view.layers = vec![Layer::Ghost, Layer::FaceCenters, Layer::TetCenters];
        scene.view.selection = Some(Element::Tet(300));
        scene
    }

    /// Where surfaces meet, the order of drawing decides a few samples.
    #[track_caller]
    fn assert_alike(first: &[[u8; 4]], second: &[[u8; 4]]) {
        let differs = |(own, other): &(&[u8; 4], &[u8; 4])| (0..4).any(|at| own[at].abs_diff(other[at]) > 24);
        assert!(first.iter().zip(second).filter(differs).count() < first.len() / 500);
        assert!(first.iter().filter(|&&pixel| pixel != [255; 4]).count() > first.len() / 10);
    }

    #[test]
    fn twelve_batches_give_the_picture_of_one() {
        let (mut scene, progress) = (small_scene(), Progress::default());
        let [mut whole, mut split] = [1 << 27, 4096].map(|limit| figure_renderer(&scene, limit));
        for show in [Show::Mass, Show::Tets, Show::Tensors, Show::Eigenvector, Show::Wireframe] {
            scene.view.show = show;
            assert_alike(&whole.draw(&scene, &progress).unwrap(), &split.draw(&scene, &progress).unwrap());
        }
    }

    #[test]
    fn a_patch_reaches_every_batch() {
        let (mut scene, progress) = (small_scene(), Progress::default());
        let mut split = figure_renderer(&scene, 4096);
        let before = split.draw(&scene, &progress).unwrap();
        scene.nudges.set_offset(52, Point::new(0.08, -0.2, 0.05));
        let tets = split.stage.follow(&scene).unwrap().tets;
        let patches = split.drawing.as_mut().unwrap().follow(&split.stage, &scene, &tets).unwrap();
        split.geometry.patch(&split.renderer.gpu, &patches);
        let mut whole = figure_renderer(&small_scene(), 1 << 27);
        whole.draw(&small_scene(), &progress).unwrap();
        whole.geometry.patch(&whole.renderer.gpu, &patches);
        (whole.stage, whole.drawing) = (split.stage.clone(), split.drawing.clone());
        let after = split.draw(&scene, &progress).unwrap();
        assert!(after != before);
        assert_alike(&after, &whole.draw(&scene, &progress).unwrap());
    }

    #[test]
    fn leaving_out_what_is_hidden_changes_no_picture() {
        let (mut scene, progress) = (Scene::of(MeshReference::builtin("grid:14")), Progress::default());
        (scene.method, scene.nudges.jitter, scene.image.size) =
            (Method::Barycentric, Some(Jitter { seed: 1, amplitude: 0.2 }), [320, 240]);
        let mut figure_renderer = figure_renderer(&scene, 1 << 27);
        for (show, explode, cut) in [
            (Show::Cells, 0.0, CutShape::None),
            (Show::Cells, 0.2, CutShape::None),
            (Show::Mass, 0.1, CutShape::Plane),
            (Show::Tets, 0.15, CutShape::Sphere),
            (Show::Cells, 0.6, CutShape::None),
        ] {
            (scene.view.show, scene.view.explode, scene.view.cut.shape) = (show, explode, cut);
            let culled = figure_renderer.draw(&scene, &progress).unwrap();
            let layout = Layout::new(
                figure_renderer.drawing.as_ref().unwrap(),
                &scene,
                LayoutTarget::of(scene.image.size),
            );
            let layers = Explosion::new(figure_renderer.drawing.as_ref().unwrap(), &scene, &layout, 0).layers;
            assert_eq!(layers.is_some(), explode < 0.5, "{show:?} {explode}");

            figure_renderer.drawing.as_mut().unwrap().is_isolated = true;
            let all = figure_renderer.draw(&scene, &progress).unwrap();
            figure_renderer.drawing = None;
            assert_alike(&culled, &all);
        }
    }

    #[test]
    fn too_many_points_are_refused_with_the_limit() {
        let refusal =
            figure_renderer(&small_scene(), 2048).draw(&small_scene(), &Progress::default()).unwrap_err();
        assert!(refusal.0.contains("125 points") && refusal.0.contains("room for 64"), "{refusal}");
    }
}
