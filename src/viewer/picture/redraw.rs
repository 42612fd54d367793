//! Decides when the picture is drawn again, and at what quality.
//!
//! Where drawing is slow, each change is first drawn as a quick draft, which is refined once the user pauses.

use std::time::{Duration, Instant};

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use dualvol_pictures::drawing::layout::{Layout, LayoutTarget};
use dualvol_pictures::scene::Scene;

use super::viewport::Viewport;
use crate::document::Document;
use crate::frame::{FrameRequests, FrameStart};
use crate::work::geometry::DocumentGeometry;
use crate::work::playback::Playing;
use crate::work::solving::PausedWork;
use crate::work::status::Status;

/// A draft is refined once nothing has changed for this long.
const REFINE_DELAY: Duration = Duration::from_millis(220);
/// If a full-quality picture takes longer than this, it would make the pointer lag, so drafts are drawn
/// first.
const MAX_FLUENT_DRAW_TIME: Duration = Duration::from_millis(50);

/// Everything that the picture on screen is drawn from, apart from the [`DocumentGeometry`].
///
/// It sits on a document while that has a picture. Inserting it makes the window draw the picture again.
#[derive(Component)]
pub(crate) struct PictureInputs {
    pub scene: Scene,
    pub layout: Layout,
    pub is_draft: bool,
    /// The size and kind of display that the layout was made for.
    target: LayoutTarget,
    requested_at: Instant,
}

/// The components of the open document that decide whether its picture is drawn again.
#[derive(QueryData)]
pub(super) struct PicturedDocument {
    entity: Entity,
    document: &'static Document,
    geometry: Ref<'static, DocumentGeometry>,
    picture: Option<&'static PictureInputs>,
    is_playing: Has<Playing>,
    is_work_paused: Has<PausedWork>,
}

/// What is to be drawn in this frame.
enum Redraw {
    Draft,
    FullQuality,
    /// The draft on screen is up to date, but it is too early to refine it.
    NotYet,
    /// The picture on screen is up to date, and of full quality.
    Nothing,
}

pub(super) fn remove_picture_with_geometry(event: On<Remove, DocumentGeometry>, mut commands: Commands) {
    commands.entity(event.entity).try_remove::<PictureInputs>();
}

pub(super) fn request_redraw(
    mut commands: Commands,
    open: Single<PicturedDocument>,
    mut viewport: ResMut<Viewport>,
    status: Res<Status>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let target = LayoutTarget {
        is_presenting: viewport.is_presenting,
        ..LayoutTarget::with_size(viewport.pixel_size())
    };
    if target.size.contains(&0) {
        return;
    }
    let is_draft = match choose_redraw(&open, target, &viewport, *status, &now) {
        Redraw::Draft => true,
        Redraw::FullQuality => false,
        Redraw::NotYet => {
            frame_requests.keep_waiting();
            return;
        }
        Redraw::Nothing => return,
    };

    let scene = &open.document.scene;
    let layout = Layout::new(&open.geometry.drawing, &scene_to_lay_out(&open, *status), target);
    let inputs = PictureInputs { scene: scene.clone(), layout, is_draft, target, requested_at: now.0 };
    commands.entity(open.entity).insert(inputs);
    viewport.draw_count += 1;
    // The panels lay the captions over the picture, which they can do only in the next frame.
    frame_requests.run_another_frame();
}

/// While a lesson's geometry lags behind its control, the labels wait for it, so that both show the same step.
fn scene_to_lay_out(open: &PicturedDocumentItem, status: Status) -> Scene {
    let mut scene = open.document.scene.clone();
    if open.document.lesson.is_some() && status == Status::OUT_OF_DATE {
        scene.annotations.clone_from(&open.geometry.scene.annotations);
    }
    scene
}

fn choose_redraw(
    open: &PicturedDocumentItem,
    target: LayoutTarget,
    viewport: &Viewport,
    status: Status,
    now: &FrameStart,
) -> Redraw {
    let is_up_to_date = |picture: &&PictureInputs| {
        !open.geometry.is_changed() && picture.scene == open.document.scene && picture.target == target
    };
    let Some(picture) = open.picture.filter(is_up_to_date) else {
        let is_slow = viewport.full_quality_time > MAX_FLUENT_DRAW_TIME;
        return if is_slow { Redraw::Draft } else { Redraw::FullQuality };
    };
    if !picture.is_draft {
        return Redraw::Nothing;
    }

    // Refining would hold up a gesture. It would also be wasted on a picture that a solve is about to
    // replace.
    let is_moving = viewport.is_button_down || open.is_playing;
    let is_final = status == Status::EXACT || open.is_work_paused;
    if !is_moving && is_final && now.duration_since(picture.requested_at) >= REFINE_DELAY {
        Redraw::FullQuality
    } else {
        Redraw::NotYet
    }
}
