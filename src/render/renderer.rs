//! The order of the passes.

use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::layout::{DrawArea, Layout, PixelRect};
use dualvol_pictures::drawing::{Drawing, Explosion};
use dualvol_pictures::scene::{Scene, SceneError};
use wgpu::BindingResource::{self, Sampler, TextureView};

use super::buffers::{Geometry, SOLID_PASSES};
use super::gpu::{begin_masked_pass, begin_pass};
use super::pipelines::{COLOR_FORMAT, DEPTH_FORMAT, OCCLUSION_FORMAT, Pass, Pipelines, SAMPLE_FORMAT};
use super::tiles::Tile;
use super::uniform::{FrameUniform, LINE_WIDTH};
use super::{Gpu, Pick, Picture};

/// Occlusion is soft, so a large panel computes it at no more than this many texels a side.
const GUIDE_SIDE: u32 = 2400;
const NOTHING: Option<wgpu::Color> = Some(wgpu::Color::TRANSPARENT);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RenderQuality {
    pub supersampling: u32,
    pub has_occlusion: bool,
    pub is_transparent: bool,
    pub marks_selection: bool,
}

/// Everything that decides a picture.
#[derive(Clone, Copy)]
pub struct RenderRequest<'a> {
    pub scene: &'a Scene,
    pub drawing: &'a Drawing,
    pub geometry: &'a Geometry,
    pub layout: &'a Layout,
    pub quality: RenderQuality,
}

impl RenderRequest<'_> {
    pub(super) fn explosion(&self, pane: usize) -> Explosion {
        Explosion::new(self.drawing, self.scene, self.layout, pane)
    }
}

/// The working textures of one tile.
#[derive(Clone)]
struct Targets {
    size: [u32; 2],
    samples: wgpu::TextureView,
    depths: wgpu::TextureView,
    shaded: wgpu::TextureView,
}

pub struct Renderer {
    pub gpu: Gpu,
    pipelines: Pipelines,
    frame: wgpu::Buffer,
    hovered: wgpu::Buffer,
    sampler: wgpu::Sampler,
    /// The last few sizes: a draft and its refinement, or a guide and its tiles, and those of an inset.
    targets: Vec<Targets>,
    /// Noisy and blurred.
    occlusion: [wgpu::TextureView; 2],
}

impl Renderer {
    pub fn new(gpu: Gpu) -> Self {
        let smooth = wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        };
        Self {
            pipelines: Pipelines::default(),
            frame: gpu.buffer(size_of::<FrameUniform>() as u64, wgpu::BufferUsages::UNIFORM),
            hovered: gpu.buffer(16, wgpu::BufferUsages::UNIFORM),
            sampler: gpu.device.create_sampler(&smooth),
            targets: Vec::new(),
            occlusion: [(); 2].map(|()| gpu.texture([1, 1], OCCLUSION_FORMAT)),
            gpu,
        }
    }

    /// Draws every panel. With `progress` it waits for each tile, so that it can be cancelled.
    pub fn draw(
        &mut self,
        shot: &RenderRequest,
        picture: &Picture,
        progress: Option<&Progress>,
    ) -> Result<(), SceneError> {
        let [r, g, b] = shot.scene.style.theme.background().map(|channel| f64::from(channel) / 255.0);
        let background = wgpu::Color { r, g, b, a: f64::from(!shot.quality.is_transparent) };
        self.gpu.submit(|encoder| {
            begin_pass(encoder, (&picture.color, None), Some(background));
            picture
                .window
                .iter()
                .for_each(|window| drop(begin_pass(encoder, (&window.identities, None), NOTHING)));
        });
        let ports = shot.layout.ports();
        for (number, &port) in ports.iter().enumerate().filter(|(_, port)| port.area.fits(picture.size)) {
            let DrawArea { pane, area, .. } = port;
            let margin = (2.5 * LINE_WIDTH * shot.layout.line_unit) as u32 + 2;
            let tiles = Tile::cover(area.size, shot.quality.supersampling, margin);
            let longest = area.size[0].max(area.size[1]);
            let needs_guide = tiles.len() > 1 || (longest > GUIDE_SIDE && picture.window.is_none());
            if shot.quality.has_occlusion && needs_guide {
                let guide =
                    Tile::whole(area.size.map(|side| (side * GUIDE_SIDE.min(longest) / longest).max(1)), 1);
                let targets = self.draw_samples(shot, port, &guide);
                self.find_occlusion(&guide, &targets);
            }
            for (index, tile) in tiles.iter().enumerate() {
                let targets = self.draw_samples(shot, port, tile);
                if shot.quality.has_occlusion && !needs_guide {
                    self.find_occlusion(tile, &targets);
                }
                let origin = [0, 1].map(|axis| area.origin[axis] + tile.origin[axis]);
                self.finish_tile(
                    shot,
                    pane,
                    &targets,
                    picture,
                    PixelRect { origin, size: tile.visible_size() },
                );
                if let Some(progress) = progress {
                    self.gpu.finish()?;
                    let done = (number * tiles.len() + index + 1) as f32 / (ports.len() * tiles.len()) as f32;
                    progress.report("drawing", done).map_err(SceneError::new)?;
                }
            }
        }
        Ok(())
    }

    /// Brings the picture to the window.
    pub fn present(&self, picture: &Picture, hovered: Option<Pick>) {
        let Some(window) = &picture.window else { return };
        self.gpu.queue.write_buffer(
            &self.hovered,
            0,
            &hovered.map_or(0, |pick| pick.identity()).to_ne_bytes(),
        );
        let resources = [
            (1, TextureView(&picture.color)),
            (2, TextureView(&window.identities)),
            (3, self.hovered.as_entire_binding()),
        ];
        self.gpu.submit(|encoder| {
            self.cover(&mut begin_pass(encoder, (&window.display, None), NOTHING), Pass::Present, &resources)
        });
    }

    fn draw_samples(&mut self, shot: &RenderRequest, port: DrawArea, tile: &Tile) -> Targets {
        let (size, pane) = (tile.samples(), port.pane);
        let known = self
            .targets
            .iter()
            .position(|targets| targets.size == size)
            .map(|place| self.targets.remove(place));
        let targets = known.unwrap_or_else(|| {
            let [samples, depths, shaded] =
                [SAMPLE_FORMAT, DEPTH_FORMAT, COLOR_FORMAT].map(|format| self.gpu.texture(size, format));
            Targets { size, samples, depths, shaded }
        });
        self.targets.insert(0, targets.clone());
        self.targets.truncate(if shot.layout.inset.is_some() { 4 } else { 2 });
        self.gpu.queue.write_buffer(
            &self.frame,
            0,
            bytemuck::bytes_of(&FrameUniform::new(shot, port, tile, self.gpu.batch_size())),
        );
        self.gpu.submit(|encoder| {
            let mut pass = begin_pass(encoder, (&targets.samples, Some(&targets.depths)), NOTHING);
            let is_wanted = |&kind: &Pass| kind != Pass::SelectedEdges || shot.quality.marks_selection;
            SOLID_PASSES
                .into_iter()
                .filter(is_wanted)
                .for_each(|kind| self.draw_geometry(&mut pass, shot, pane, kind));
        });
        targets
    }

    fn find_occlusion(&mut self, tile: &Tile, targets: &Targets) {
        let texture = self.occlusion[0].texture();
        if [texture.width(), texture.height()] != tile.size {
            self.occlusion = [(); 2].map(|()| self.gpu.texture(tile.size, OCCLUSION_FORMAT));
        }
        let [noisy, blurred] = &self.occlusion;
        self.gpu.submit(|encoder| {
            let resources =
                [self.frame(), (1, TextureView(&targets.samples)), (2, TextureView(&targets.depths))];
            self.cover(&mut begin_pass(encoder, (noisy, None), NOTHING), Pass::GatherOcclusion, &resources);
            let resources = [self.frame(), (3, TextureView(noisy))];
            self.cover(&mut begin_pass(encoder, (blurred, None), NOTHING), Pass::BlurOcclusion, &resources);
        });
    }

    fn finish_tile(
        &self,
        shot: &RenderRequest,
        pane: usize,
        targets: &Targets,
        picture: &Picture,
        area: PixelRect,
    ) {
        let Some(shadow) = &shot.geometry.shadow else { return };
        let sampled = [self.frame(), (1, TextureView(&targets.samples)), (2, TextureView(&targets.depths))];
        self.gpu.submit(|encoder| {
            let resources = [&sampled[..], &[(3, TextureView(&self.occlusion[1]))]].concat();
            self.cover(
                &mut begin_masked_pass(encoder, &targets.shaded, &targets.depths),
                Pass::Shade,
                &resources,
            );
            if shot.geometry.panes[pane].draws(Pass::Ghost, shot.explosion(pane)).next().is_some() {
                self.draw_geometry(
                    &mut begin_pass(encoder, (&targets.shaded, Some(&targets.depths)), None),
                    shot,
                    pane,
                    Pass::Ghost,
                );
            }
            let mut resolve = |target, kind, resources: &[_]| {
                let mut pass = begin_pass(encoder, (target, None), None);
                pass.set_scissor_rect(area.origin[0], area.origin[1], area.size[0], area.size[1]);
                self.cover(&mut pass, kind, resources);
            };
            let resources = [
                self.frame(),
                (4, TextureView(shadow)),
                (5, Sampler(&self.sampler)),
                (6, TextureView(&targets.shaded)),
            ];
            resolve(&picture.color, Pass::ResolveColor, &resources);
            picture
                .window
                .iter()
                .for_each(|window| resolve(&window.identities, Pass::ResolveIdentity, &sampled));
        });
    }

    fn draw_geometry(&self, pass: &mut wgpu::RenderPass, shot: &RenderRequest, pane: usize, kind: Pass) {
        let explosion = shot.explosion(pane);
        let is_solid = matches!(
            kind,
            Pass::BoundaryPieces | Pass::InnerPieces | Pass::Walls | Pass::Tets | Pass::TetFaces
        );
        for mut draw in shot.geometry.panes[pane].draws(kind, explosion) {
            draw.resources.push(self.frame());
            self.gpu.bind(
                pass,
                self.pipelines.get(&self.gpu.device, kind, is_solid && explosion.is_one_sided),
                &draw.resources,
            );
            pass.draw(0..draw.vertices, 0..draw.instances);
        }
    }

    /// Runs a fragment shader over the whole target.
    fn cover(&self, pass: &mut wgpu::RenderPass, kind: Pass, resources: &[(u32, BindingResource)]) {
        self.gpu.bind(pass, self.pipelines.get(&self.gpu.device, kind, false), resources);
        pass.draw(0..3, 0..1);
    }

    fn frame(&self) -> (u32, BindingResource<'_>) {
        (0, self.frame.as_entire_binding())
    }
}
