//! The picture on the graphics card. It is shown as one of egui's textures.

use std::sync::{Arc, OnceLock};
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

const DRAFT: RenderQuality =
    RenderQuality { supersampling: 1, has_occlusion: false, is_transparent: false, marks_selection: true };

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, reserve_image)
        .add_systems(PreUpdate, answer_picks.in_set(Phase::Collect).run_if(resource_exists::<Canvas>))
        .add_systems(
            Last,
            (paint, present, ask_picks, note_time)
                .chain()
                .in_set(Phase::Paint)
                .run_if(resource_exists::<Canvas>),
        );
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, lend_picture);
}

/// It lasts as long as its device.
#[derive(Resource)]
pub(super) struct Canvas {
    renderer: Renderer,
    picture: Option<Picture>,
    /// The highlight that the picture was last presented with; `None` after it was drawn again.
    presented: Option<Option<Pick>>,
    /// Of a full-quality picture that the card is working on.
    stopwatch: Option<Arc<OnceLock<Duration>>>,
}

impl Canvas {
    pub(super) fn new(gpu: Gpu) -> Self {
        Self { renderer: Renderer::new(gpu), picture: None, presented: None, stopwatch: None }
    }
}

#[derive(Resource)]
struct PictureImage(Handle<Image>);

/// Beside a [`PickAt`] that the card is working on.
#[derive(Component)]
pub(super) struct Reading(PendingPick, Arc<SourceMesh>);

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

fn paint(
    mut canvas: ResMut<Canvas>,
    open: Single<(&PictureInputs, &DocumentGeometry), Changed<PictureInputs>>,
    viewport: Res<Viewport>,
) -> Result {
    let (PictureInputs { scene, layout, is_draft, .. }, DocumentGeometry { drawing, geometry, .. }) = *open;
    let fits = |&side: &u32| fits_one_tile(layout.panes[0].size, side);
    // A dense display has done part of the supersampling.
    let wanted = (scene.image.supersampling as f32 / viewport.pixels_per_point.max(1.0)).round() as u32;
    let supersampling = (1..=wanted).rfind(fits).unwrap_or(1);
    let fine = RenderQuality { supersampling, has_occlusion: scene.style.ambient_occlusion, ..DRAFT };
    let shot =
        RenderRequest { scene, drawing, geometry, layout, quality: if *is_draft { DRAFT } else { fine } };
    let Canvas { renderer, picture, presented, stopwatch } = &mut *canvas;
    picture.take_if(|picture| picture.size != layout.size);
    let picture = picture.get_or_insert_with(|| Picture::for_window(&renderer.gpu, layout.size));
    *presented = None;
    let started = Instant::now();
    // Only waiting for the card can fail, and the window never waits.
    renderer.draw(&shot, picture, None)?;
    if !is_draft && stopwatch.is_none() {
        let time = stopwatch.insert(Arc::default()).clone();
        renderer.gpu.queue.on_submitted_work_done(move || _ = time.set(started.elapsed()));
    }
    Ok(())
}

/// The card is heard only when a frame submits, so frames run until it is done.
fn note_time(
    mut canvas: ResMut<Canvas>,
    mut viewport: ResMut<Viewport>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    match canvas.stopwatch.as_ref().map(|time| time.get().copied()) {
        Some(Some(time)) => (viewport.full_quality_time, canvas.stopwatch) = (time, None),
        Some(None) => frame_requests.run_another_frame(),
        None => {}
    }
}

fn present(mut canvas: ResMut<Canvas>, hover: Option<Single<&Picked, With<Hover>>>, viewport: Res<Viewport>) {
    // A presenter's pointer rests anywhere, and what it lit would be taken for part of the slide.
    let hovered = hover.and_then(|picked| picked.pick).filter(|_| !viewport.is_projected);
    if canvas.presented.replace(hovered) != Some(hovered)
        && let Some(picture) = &canvas.picture
    {
        canvas.renderer.present(picture, hovered);
    }
}

fn ask_picks(
    mut commands: Commands,
    canvas: Res<Canvas>,
    questions: Query<(Entity, &PickAt), Without<Reading>>,
    drawn: Single<&DocumentGeometry, With<PictureInputs>>,
) {
    let Some(picture) = &canvas.picture else { return };
    for (entity, &PickAt(pixel)) in &questions {
        commands
            .entity(entity)
            .insert(Reading(picture.pick(&canvas.renderer.gpu, pixel), drawn.drawing.source.clone()));
    }
}

/// Every frame's submission lets the card hand over what it has finished, so nothing here waits.
fn answer_picks(mut commands: Commands, readings: Query<(Entity, &Reading)>) {
    for (entity, Reading(pending, source)) in &readings {
        if let std::task::Poll::Ready(pick) = pending.poll() {
            commands
                .entity(entity)
                .try_remove::<(PickAt, Reading)>()
                .try_insert(Picked { pick, source: source.clone() });
        }
    }
}

/// Files the picture among Bevy's images, where egui looks for its textures.
fn lend_picture(
    canvas: Extract<Option<Res<Canvas>>>,
    handle: Extract<Option<Res<PictureImage>>>,
    device: Res<RenderDevice>,
    mut images: ResMut<RenderAssets<GpuImage>>,
) {
    let (Some(canvas), Some(handle)) = (&*canvas, &*handle) else { return };
    let Some(view) = canvas.picture.as_ref().and_then(Picture::display) else { return };
    if images.get(&handle.0).is_some_and(|image| *image.texture_view == *view) {
        return;
    }
    let texture = view.texture();
    let image = GpuImage {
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
    };
    images.insert(&handle.0, image);
}
