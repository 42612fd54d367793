//! Runs the passes that make a picture, in order.
//!
//! Each pane, inset or locator is split into tiles, and each tile goes through these steps (see "Drawing" in
//! `docs/architecture.md`):
//!
//! 1. The opaque geometry is drawn into the samples and depths.
//! 2. Ambient occlusion is gathered from those, and blurred. A pane that has several tiles, or is very large, does
//!    this once beforehand, on a smaller preview of the whole pane.
//! 3. The samples are shaded with occlusion and outlines, and what is translucent is blended over them.
//! 4. The shaded samples are averaged into the picture's pixels.

use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::layout::{DrawArea, Layout};
use dualvol_pictures::drawing::pixels::PixelRect;
use dualvol_pictures::scene::SceneError;
use wgpu::{BindGroupEntry, CommandEncoder, RenderPass, TextureView};

use super::attachments::RenderTargets;
use super::bindings;
use super::gpu::Gpu;
use super::pass::{COLOR_FORMAT, DEPTH_FORMAT, OCCLUSION_FORMAT, Pass, SAMPLE_FORMAT};
use super::pick::{NO_IDENTITY, Pick};
use super::picture::Picture;
use super::pipelines::Pipelines;
use super::request::RenderRequest;
use super::tiles::PixelTile;
use super::uniform::{FrameUniform, HoverUniform, LINE_WIDTH};
use super::uniform_layout::Uniform;

/// Occlusion is soft, so a large pane computes it on a preview with no more than this many texels a side.
const MAX_PREVIEW_SIDE: u32 = 2400;
/// The selection's border, which is the farthest that shading looks from a sample, in widths of a line.
const WIDEST_OUTLINE: f64 = 2.5;

/// The working textures of one tile.
#[derive(Clone)]
struct TileTextures {
    /// Their size in samples.
    size: [u32; 2],
    samples: TextureView,
    depths: TextureView,
    shaded: TextureView,
}

impl TileTextures {
    fn new(gpu: &Gpu, size: [u32; 2]) -> Self {
        Self {
            size,
            samples: gpu.texture(size, SAMPLE_FORMAT),
            depths: gpu.texture(size, DEPTH_FORMAT),
            shaded: gpu.texture(size, COLOR_FORMAT),
        }
    }
}

/// The ambient occlusion of a whole pane.
struct OcclusionTextures {
    size: [u32; 2],
    noisy: TextureView,
    blurred: TextureView,
}

impl OcclusionTextures {
    fn new(gpu: &Gpu, size: [u32; 2]) -> Self {
        Self {
            size,
            noisy: gpu.texture(size, OCCLUSION_FORMAT),
            blurred: gpu.texture(size, OCCLUSION_FORMAT),
        }
    }
}

/// Draws pictures on one device, and keeps its pipelines and working textures from one to the next.
pub struct Renderer {
    pub gpu: Gpu,
    pipelines: Pipelines,
    frame_uniform: wgpu::Buffer,
    hover_uniform: wgpu::Buffer,
    linear_sampler: wgpu::Sampler,
    /// The textures of the last few sizes, the most recently used first.
    recent_textures: Vec<TileTextures>,
    occlusion: OcclusionTextures,
}

impl Renderer {
    pub fn new(gpu: Gpu) -> Self {
        let linear = wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        };
        Self {
            pipelines: Pipelines::default(),
            frame_uniform: gpu.uniform_buffer::<FrameUniform>(),
            hover_uniform: gpu.uniform_buffer::<HoverUniform>(),
            linear_sampler: gpu.device.create_sampler(&linear),
            recent_textures: Vec::new(),
            occlusion: OcclusionTextures::new(&gpu, [1, 1]),
            gpu,
        }
    }

    /// Draws every pane. With `progress` it waits for each tile, so that it can be cancelled.
    pub fn draw(
        &mut self,
        request: &RenderRequest,
        picture: &Picture,
        progress: Option<&Progress>,
    ) -> Result<(), SceneError> {
        self.clear(request, picture);

        let areas = request.layout.draw_areas();
        let margin = (WIDEST_OUTLINE * LINE_WIDTH * request.layout.line_unit) as u32 + 2;
        for (area_index, &area) in areas.iter().enumerate() {
            if !area.rect.fits(picture.size) {
                continue;
            }
            let tiles = PixelTile::cover(area.rect.size, request.quality.supersampling, margin);
            let preview = occlusion_preview(area.rect.size, tiles.len(), picture);
            if request.quality.has_occlusion
                && let Some(preview) = &preview
            {
                let textures = self.draw_samples(request, area, preview);
                self.compute_occlusion(preview, &textures);
            }

            for (tile_index, tile) in tiles.iter().enumerate() {
                let textures = self.draw_samples(request, area, tile);
                if request.quality.has_occlusion && preview.is_none() {
                    self.compute_occlusion(tile, &textures);
                }
                self.finish_tile(request, area, tile, &textures, picture);

                if let Some(progress) = progress {
                    self.gpu.finish()?;
                    let tiles_done = area_index * tiles.len() + tile_index + 1;
                    let fraction = tiles_done as f32 / (areas.len() * tiles.len()) as f32;
                    progress.report("drawing", fraction).map_err(SceneError::new)?;
                }
            }
        }
        Ok(())
    }

    /// Copies the picture to the texture that the window shows, with a highlight on what is `hovered`.
    pub fn present(&self, picture: &Picture, hovered: Option<Pick>) {
        let Some(window) = &picture.window else { return };
        let hover = HoverUniform { identity: hovered.map_or(NO_IDENTITY, |pick| pick.identity()) };
        self.gpu.queue.write_buffer(&self.hover_uniform, 0, &hover.to_bytes());

        let resources = [
            bindings::texture(bindings::PICTURE, &picture.color),
            bindings::texture(bindings::IDENTITIES, &window.identities),
            bindings::buffer(bindings::HOVER, &self.hover_uniform),
        ];
        self.gpu.submit(|encoder| {
            let render_pass = RenderTargets::cleared(&window.display).begin(encoder);
            self.draw_full_screen(render_pass, Pass::Present, &resources);
        });
    }

    /// Fills the whole picture with the background, at which there is nothing to pick.
    fn clear(&self, request: &RenderRequest, picture: &Picture) {
        let [r, g, b] = request.scene.style.theme.background().map(|channel| f64::from(channel) / 255.0);
        let background = wgpu::Color { r, g, b, a: f64::from(!request.quality.is_transparent) };
        self.gpu.submit(|encoder| {
            RenderTargets::cleared_to(&picture.color, background).begin(encoder);
            if let Some(window) = &picture.window {
                RenderTargets::cleared(&window.identities).begin(encoder);
            }
        });
    }

    /// Sets the frame's uniform for a tile, and draws the opaque geometry into the textures that it returns.
    fn draw_samples(&mut self, request: &RenderRequest, area: DrawArea, tile: &PixelTile) -> TileTextures {
        // Two sizes are a draft and its refinement, or a preview and its tiles. So has an inset or a locator.
        let Layout { inset, locator, .. } = request.layout;
        let sizes_to_keep = 2 * (1 + usize::from(inset.is_some()) + usize::from(locator.is_some()));
        let textures = self.textures_of_size(tile.size_in_samples(), sizes_to_keep);

        let frame = FrameUniform::new(request, area, tile, self.gpu.batch_size());
        self.gpu.queue.write_buffer(&self.frame_uniform, 0, &frame.to_bytes());

        self.gpu.submit(|encoder| {
            let mut render_pass = RenderTargets::cleared(&textures.samples)
                .with_cleared_depths(&textures.depths)
                .begin(encoder);
            for pass in Pass::OPAQUE {
                if pass != Pass::SelectedEdges || request.quality.marks_selection {
                    self.draw_geometry(&mut render_pass, pass, request, area);
                }
            }
        });
        textures
    }

    /// Reuses recent textures of this size, or else makes new ones.
    fn textures_of_size(&mut self, size: [u32; 2], sizes_to_keep: usize) -> TileTextures {
        let textures = match self.recent_textures.iter().position(|textures| textures.size == size) {
            Some(index) => self.recent_textures.remove(index),
            None => TileTextures::new(&self.gpu, size),
        };
        self.recent_textures.insert(0, textures.clone());
        self.recent_textures.truncate(sizes_to_keep);
        textures
    }

    /// Computes `self.occlusion` from the samples of a tile that holds a whole pane.
    fn compute_occlusion(&mut self, tile: &PixelTile, textures: &TileTextures) {
        if self.occlusion.size != tile.size {
            self.occlusion = OcclusionTextures::new(&self.gpu, tile.size);
        }
        let OcclusionTextures { noisy, blurred, .. } = &self.occlusion;
        self.gpu.submit(|encoder| {
            let render_pass = RenderTargets::cleared(noisy).begin(encoder);
            self.draw_full_screen(render_pass, Pass::GatherOcclusion, &self.sample_bindings(textures));

            let render_pass = RenderTargets::cleared(blurred).begin(encoder);
            let resources = [self.frame_binding(), bindings::texture(bindings::OCCLUSION, noisy)];
            self.draw_full_screen(render_pass, Pass::BlurOcclusion, &resources);
        });
    }

    /// Turns a tile's samples into its pixels of the picture.
    fn finish_tile(
        &self,
        request: &RenderRequest,
        area: DrawArea,
        tile: &PixelTile,
        textures: &TileTextures,
        picture: &Picture,
    ) {
        let Some(shadow) = &request.geometry.shadow else { return };
        let rect = PixelRect { origin: tile.origin, size: tile.visible_size() }.translated(area.rect.origin);
        self.gpu.submit(|encoder| {
            self.shade(encoder, textures);
            self.draw_translucent(encoder, textures, request, area);

            let resources = [
                self.frame_binding(),
                bindings::texture(bindings::SHADOW, shadow),
                bindings::sampler(bindings::LINEAR_SAMPLER, &self.linear_sampler),
                bindings::texture(bindings::SHADED, &textures.shaded),
            ];
            self.draw_full_screen(
                begin_within(encoder, &picture.color, rect),
                Pass::ResolveColor,
                &resources,
            );

            if let Some(window) = &picture.window {
                let render_pass = begin_within(encoder, &window.identities, rect);
                self.draw_full_screen(render_pass, Pass::ResolveIdentity, &self.sample_bindings(textures));
            }
        });
    }

    fn shade(&self, encoder: &mut CommandEncoder, textures: &TileTextures) {
        let [frame, samples, depths] = self.sample_bindings(textures);
        let occlusion = bindings::texture(bindings::OCCLUSION, &self.occlusion.blurred);
        let render_pass =
            RenderTargets::cleared(&textures.shaded).with_read_only_depths(&textures.depths).begin(encoder);
        self.draw_full_screen(render_pass, Pass::Shade, &[frame, samples, depths, occlusion]);
    }

    fn draw_translucent(
        &self,
        encoder: &mut CommandEncoder,
        textures: &TileTextures,
        request: &RenderRequest,
        area: DrawArea,
    ) {
        let buffers = &request.geometry.panes[area.pane];
        let conditions = request.conditions(area);
        if Pass::TRANSLUCENT.iter().all(|&pass| buffers.draw_calls(pass, conditions).next().is_none()) {
            return;
        }
        let mut render_pass =
            RenderTargets::kept(&textures.shaded).with_kept_depths(&textures.depths).begin(encoder);
        for pass in Pass::TRANSLUCENT {
            self.draw_geometry(&mut render_pass, pass, request, area);
        }
    }

    /// Draws all of a pane's lists that belong to `pass`.
    fn draw_geometry(
        &self,
        render_pass: &mut RenderPass,
        pass: Pass,
        request: &RenderRequest,
        area: DrawArea,
    ) {
        let conditions = request.conditions(area);
        let culls_back_faces = pass.draws_solids() && conditions.explosion.culls_back_faces;
        for mut call in request.geometry.panes[area.pane].draw_calls(pass, conditions) {
            call.resources.push(self.frame_binding());
            let pipeline = self.pipelines.get(&self.gpu.device, pass, culls_back_faces);
            self.gpu.bind(render_pass, pipeline, &call.resources);
            render_pass.draw(0..call.vertex_count, 0..call.instance_count);
        }
    }

    /// Runs a fragment shader over the whole target, and ends the render pass.
    fn draw_full_screen(&self, mut render_pass: RenderPass, pass: Pass, resources: &[BindGroupEntry]) {
        let pipeline = self.pipelines.get(&self.gpu.device, pass, false);
        self.gpu.bind(&mut render_pass, pipeline, resources);
        render_pass.draw(0..3, 0..1);
    }

    fn frame_binding(&self) -> BindGroupEntry<'_> {
        bindings::buffer(bindings::FRAME, &self.frame_uniform)
    }

    /// What a shader needs to read a tile's samples.
    fn sample_bindings<'a>(&'a self, textures: &'a TileTextures) -> [BindGroupEntry<'a>; 3] {
        [
            self.frame_binding(),
            bindings::texture(bindings::SAMPLES, &textures.samples),
            bindings::texture(bindings::DEPTHS, &textures.depths),
        ]
    }
}

/// The whole pane at a reduced size, if its occlusion is not to be computed from its one tile.
fn occlusion_preview(pane_size: [u32; 2], tile_count: usize, picture: &Picture) -> Option<PixelTile> {
    let longest = pane_size[0].max(pane_size[1]);
    let is_large_figure = longest > MAX_PREVIEW_SIDE && picture.window.is_none();
    if tile_count <= 1 && !is_large_figure {
        return None;
    }
    let size = pane_size.map(|side| (side * MAX_PREVIEW_SIDE.min(longest) / longest).max(1));
    Some(PixelTile::whole(size, 1))
}

/// Begins a render pass that changes only a rectangle of `target`.
fn begin_within<'a>(
    encoder: &'a mut CommandEncoder,
    target: &TextureView,
    rect: PixelRect,
) -> RenderPass<'a> {
    let PixelRect { origin: [left, top], size: [width, height] } = rect;
    let mut render_pass = RenderTargets::kept(target).begin(encoder);
    render_pass.set_scissor_rect(left, top, width, height);
    render_pass
}
