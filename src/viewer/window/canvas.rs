//! Draws the picture on the GPU, reads picks from it, and hands it to egui as one of its textures.

use std::sync::{Arc, OnceLock};
use std::task::Poll;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::SamplerDescriptor;
use bevy::render::renderer::RenderDevice;
use bevy::render::texture::GpuImage;
use bevy::render::{Extract, ExtractSchedule, RenderApp};
use bevy_egui::{EguiTextureHandle, EguiUserTextures};
use dualvol_pictures::stage::SourceMesh;
use dualvol_render::{
    Gpu, PendingPick, Pick, Picture, RenderQuality, RenderRequest, Renderer, fits_one_tile,
};

use crate::frame::{FrameRequests, Phase};
use crate::picture::{PictureInputs, Viewport};
use crate::pointer::picking::{Hover, PickAt, Picked};
use crate::work::geometry::DocumentGeometry;

const DRAFT_QUALITY: RenderQuality =
    RenderQuality { supersampling: 1, has_occlusion: false, is_transparent: false, marks_selection: true };

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, reserve_image)
        .add_systems(PreUpdate, collect_picks.in_set(Phase::Collect).run_if(resource_exists::<Canvas>))
        .add_systems(
            Last,
            (draw_picture, present_picture, start_picks, collect_draw_time)
                .chain()
                .in_set(Phase::Paint)
                .run_if(resource_exists::<Canvas>),
        );
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, share_picture_with_egui);
}

/// The renderer and the picture that it draws into. The resource is removed when the GPU device fails, and a
/// new one is made for the next device.
#[derive(Resource)]
pub(super) struct Canvas {
    renderer: Renderer,
    picture: Option<Picture>,
    presentation: Presentation,
    /// Exists while a full-quality picture is being timed. The GPU's callback puts the time in it.
    pending_draw_time: Option<Arc<OnceLock<Duration>>>,
}

/// Whether the picture has been copied to the texture that egui shows.
#[derive(Clone, Copy, PartialEq)]
enum Presentation {
    /// The picture has been drawn again since it was last presented.
    Outdated,
    /// It was presented with this pick highlighted.
    Current { highlight: Option<Pick> },
}

impl Canvas {
    pub(super) fn new(gpu: Gpu) -> Self {
        Self {
            renderer: Renderer::new(gpu),
            picture: None,
            presentation: Presentation::Outdated,
            pending_draw_time: None,
        }
    }

    /// Measures the time from `started` until the GPU has done all that has been submitted.
    fn start_timing(&mut self, started: Instant) {
        let draw_time = Arc::new(OnceLock::new());
        self.pending_draw_time = Some(Arc::clone(&draw_time));
        self.renderer.gpu.queue.on_submitted_work_done(move || {
            draw_time.set(started.elapsed()).ok();
        });
    }
}

/// The handle by which Bevy and egui know the picture. No image asset stands behind it.
#[derive(Resource)]
struct PictureImage(Handle<Image>);

/// A pick that the GPU is working on. It sits beside the [`PickAt`] that asked for it, which keeps that from
/// being asked twice. Both are removed when the answer arrives.
#[derive(Component)]
struct PickInProgress {
    pending: PendingPick,
    /// The mesh that was on screen.
    source: Arc<SourceMesh>,
}

fn reserve_image(
    mut commands: Commands,
    images: Res<Assets<Image>>,
    mut textures: ResMut<EguiUserTextures>,
    mut viewport: ResMut<Viewport>,
) {
    let image = images.reserve_handle();
    viewport.texture = textures.add_image(EguiTextureHandle::Strong(image.clone()));
    commands.insert_resource(PictureImage(image));
}

/// Draws the picture whenever the document has new [`PictureInputs`].
fn draw_picture(
    mut canvas: ResMut<Canvas>,
    open: Single<(&PictureInputs, &DocumentGeometry), Changed<PictureInputs>>,
    viewport: Res<Viewport>,
) -> Result {
    let (inputs, DocumentGeometry { drawing, buffers, .. }) = *open;
    let layout = &inputs.layout;
    let quality = if inputs.is_draft { DRAFT_QUALITY } else { full_quality(inputs, &viewport) };
    let request = RenderRequest { scene: &inputs.scene, drawing, geometry: buffers, layout, quality };

    let canvas = &mut *canvas;
    // A picture of another size is freed before its successor is made.
    if canvas.picture.as_ref().is_some_and(|picture| picture.size != layout.size) {
        canvas.picture = None;
    }
    let picture =
        canvas.picture.get_or_insert_with(|| Picture::for_window(&canvas.renderer.gpu, layout.size));
    canvas.presentation = Presentation::Outdated;

    let started = Instant::now();
    // Drawing can fail only while it waits for the GPU, and the window never waits.
    canvas.renderer.draw(&request, picture, None)?;
    if !inputs.is_draft && canvas.pending_draw_time.is_none() {
        canvas.start_timing(started);
    }
    Ok(())
}

/// The quality that the scene asks for, with no more supersampling than lets a pane fit in one tile.
fn full_quality(inputs: &PictureInputs, viewport: &Viewport) -> RenderQuality {
    let PictureInputs { scene, layout, .. } = inputs;
    // A dense display does part of the supersampling with its own pixels.
    let wanted = (scene.image.supersampling as f32 / viewport.pixels_per_point.max(1.0)).round() as u32;
    let largest_that_fits = (1..=wanted).rfind(|&factor| fits_one_tile(layout.panes[0].size, factor));
    RenderQuality {
        supersampling: largest_that_fits.unwrap_or(1),
        has_occlusion: scene.style.ambient_occlusion,
        ..DRAFT_QUALITY
    }
}

/// Stores the time that a full-quality picture took, once it is known.
fn collect_draw_time(
    mut canvas: ResMut<Canvas>,
    mut viewport: ResMut<Viewport>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let Some(pending_draw_time) = &canvas.pending_draw_time else { return };
    if let Some(&draw_time) = pending_draw_time.get() {
        viewport.full_quality_time = draw_time;
        canvas.pending_draw_time = None;
    } else {
        // The GPU calls back only when a frame submits work, so frames must run until it has.
        frame_requests.run_another_frame();
    }
}

/// Copies the picture to egui's texture if it is new, or if the pointer has moved on to something else.
fn present_picture(
    mut canvas: ResMut<Canvas>,
    hovered: Option<Single<&Picked, With<Hover>>>,
    viewport: Res<Viewport>,
) {
    // A presenter leaves the pointer anywhere, and the audience would take its highlight for part of the
    // slide.
    let highlight = if viewport.is_presenting { None } else { hovered.and_then(|picked| picked.pick) };
    let wanted = Presentation::Current { highlight };
    let previous = std::mem::replace(&mut canvas.presentation, wanted);
    if previous != wanted
        && let Some(picture) = &canvas.picture
    {
        canvas.renderer.present(picture, highlight);
    }
}

fn start_picks(
    mut commands: Commands,
    canvas: Res<Canvas>,
    requests: Query<(Entity, &PickAt), Without<PickInProgress>>,
    geometry: Single<&DocumentGeometry, With<PictureInputs>>,
) {
    let Some(picture) = &canvas.picture else { return };
    for (entity, &PickAt(pixel)) in &requests {
        let pending = picture.pick(&canvas.renderer.gpu, pixel);
        commands.entity(entity).insert(PickInProgress { pending, source: geometry.drawing.source.clone() });
    }
}

/// Delivers the picks that are ready. It need not wait: the GPU hands over finished work whenever a frame
/// submits.
fn collect_picks(mut commands: Commands, picks: Query<(Entity, &PickInProgress)>) {
    for (entity, PickInProgress { pending, source }) in &picks {
        if let Poll::Ready(pick) = pending.poll() {
            commands
                .entity(entity)
                .try_remove::<(PickAt, PickInProgress)>()
                .try_insert(Picked { pick, source: source.clone() });
        }
    }
}

/// Registers the picture's texture among the render world's images, where egui looks for its textures.
fn share_picture_with_egui(
    canvas: Extract<Option<Res<Canvas>>>,
    picture_image: Extract<Option<Res<PictureImage>>>,
    device: Res<RenderDevice>,
    mut images: ResMut<RenderAssets<GpuImage>>,
) {
    let Some(canvas) = canvas.as_deref() else { return };
    let Some(PictureImage(handle)) = picture_image.as_deref() else { return };
    let Some(view) = canvas.picture.as_ref().and_then(Picture::display) else { return };

    let is_registered = images.get(handle).is_some_and(|image| *image.texture_view == *view);
    if !is_registered {
        images.insert(handle, gpu_image_of(view, &device));
    }
}

fn gpu_image_of(view: &wgpu::TextureView, device: &RenderDevice) -> GpuImage {
    let texture = view.texture();
    GpuImage {
        texture: texture.clone().into(),
        texture_view: view.clone().into(),
        sampler: device.create_sampler(&SamplerDescriptor::default()),
        texture_descriptor: wgpu::TextureDescriptor {
            size: texture.size(),
            format: texture.format(),
            ..Image::default().texture_descriptor
        },
        texture_view_descriptor: None,
        had_data: true,
    }
}
