//! The status bar, which says how far the picture can be trusted, what work is going on,
//! and what the pointer is on.
//!
//! The bar is laid out with the other panels, but filled later in the frame, once their
//! edits have taken effect.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui, vec2};
use dualvol_core::internal::numbers::four_digits;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::quantities::Site;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::view::Element;
use dualvol_render::Pick;

use super::theme;
use super::widgets::{background_ui, button, progress_bar};
use crate::document::{Document, DocumentStage};
use crate::frame::{FrameStart, Gui};
use crate::jobs::{CancelJob, Job, ProgressBar};
use crate::picture::PaneViews;
use crate::pointer::picking::{Hover, Picked, element_of};
use crate::work::geometry::{DocumentGeometry, Undrawable};
use crate::work::playback::Playing;
use crate::work::solving::PausedWork;
use crate::work::status::Status;

/// A job gets a progress bar only after it has run this long, since a quicker job's bar would only flash.
const PROGRESS_BAR_DELAY: Duration = Duration::from_millis(250);
const HEIGHT: f32 = 23.0;

const STATUS_TIP: &str = "Exact: the method's own result for this very shape. A preview is a valid dual near it, \
    and the exact one replaces it when the pointer rests. Exports and figures always wait for the exact one.";

/// The rectangle that the layout has set aside for the status bar.
#[derive(Resource, Default)]
pub(super) struct StatusBarRect(Option<egui::Rect>);

pub(super) fn reserve_space(InMut(ui): InMut<Ui>, mut reserved: ResMut<StatusBarRect>) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
    reserved.0 = Some(rect);
}

pub(super) fn show(
    mut commands: Commands,
    gui: Res<Gui>,
    reserved: Res<StatusBarRect>,
    status: Res<Status>,
    playing: Query<(), With<Playing>>,
    work: BackgroundWork,
    hovered: Option<Hovered>,
) {
    let Some(rect) = reserved.0 else { return };
    background_ui(&gui, "status bar", rect).horizontal(|ui| {
        status_label(ui, *status, !playing.is_empty());
        ui.add_space(12.0);

        if let Some((entity, job, bar)) = work.foremost_job() {
            if progress_bar(ui, &bar.label, &job.progress) {
                commands.trigger(CancelJob { entity });
            }
        } else if let Ok(document) = work.stopped_documents.single() {
            if button(ui, "Resume", "The work was stopped; begin it again") {
                commands.entity(document).remove::<(PausedWork, Undrawable)>();
            }
        } else if let Some(text) = hovered.as_ref().and_then(Hovered::describe) {
            ui.add(egui::Label::new(RichText::new(text).weak()).truncate());
        }
    });
}

/// A coloured dot, and the status in words.
fn status_label(ui: &mut Ui, status: Status, is_playing: bool) {
    let (text, color) = status_text_and_color(status, is_playing);
    let (dot, _) = ui.allocate_exact_size(vec2(10.0, HEIGHT), egui::Sense::hover());
    ui.painter().circle_filled(dot.center(), 4.5, color);
    ui.label(text).on_hover_text(STATUS_TIP);
}

fn status_text_and_color(status: Status, is_playing: bool) -> (&'static str, Color32) {
    if status == Status::Undrawable {
        (status.text(), theme::BAD)
    } else if is_playing {
        // Each step of playback is exact for one frame, so the true status would only flicker.
        ("Playing: the picture follows the control", theme::CAUTION)
    } else if status == Status::EXACT {
        (status.text(), theme::GOOD)
    } else {
        (status.text(), theme::CAUTION)
    }
}

/// Matches a document whose work was cancelled or has failed.
type HasStoppedWork = Or<(With<PausedWork>, With<Undrawable>)>;

/// The work that is running, and the work that was stopped.
#[derive(SystemParam)]
pub(super) struct BackgroundWork<'w, 's> {
    now: Res<'w, FrameStart>,
    jobs: Query<'w, 's, (Entity, &'static Job, &'static ProgressBar)>,
    stopped_documents: Query<'w, 's, Entity, HasStoppedWork>,
}

impl BackgroundWork<'_, '_> {
    /// The job whose progress is shown: the one of highest rank among those that have run long enough.
    fn foremost_job(&self) -> Option<(Entity, &Job, &ProgressBar)> {
        self.jobs
            .iter()
            .filter(|(_, job, _)| !job.progress.is_cancelled() && job.age(&self.now) > PROGRESS_BAR_DELAY)
            .max_by_key(|(_, _, bar)| bar.rank)
    }
}

/// What the pointer rests on.
/// This parameter is there only while the pointer is on the picture and has a pick.
#[derive(SystemParam)]
pub(super) struct Hovered<'w, 's> {
    hover: Single<'w, 's, (&'static Hover, &'static Picked)>,
    open: Single<'w, 's, (&'static Document, &'static DocumentStage, &'static DocumentGeometry)>,
    panes: PaneViews<'w, 's>,
}

impl Hovered<'_, '_> {
    /// Names the element under the pointer, and gives the value that colours it.
    fn describe(&self) -> Option<String> {
        let (hover, picked) = *self.hover;
        let (document, stage, DocumentGeometry { drawing, .. }) = *self.open;
        let pick = picked.valid_pick(document, stage)?;

        let name = match element_of(stage, pick, hover.is_shifted) {
            Element::Vertex(vertex) if drawing.site == Site::Tets => {
                format!("Vertex {vertex}, tet {}", pick.tet)
            }
            Element::Vertex(vertex) => format!("Vertex {vertex}"),
            Element::Tet(tet) => format!("Tet {tet}"),
            Element::Face(face) => return Some(format!("Face {face}")),
            Element::Edge([from, to]) => return Some(format!("Edge {from}–{to}")),
        };
        match self.describe_value(hover, pick, &document.scene, drawing) {
            Some(value) => Some(format!("{name}    {value}")),
            None => Some(name),
        }
    }

    /// The coloured quantity and its value at the pick, or the name of the region there.
    fn describe_value(&self, hover: &Hover, pick: Pick, scene: &Scene, drawing: &Drawing) -> Option<String> {
        let pane_index = self.panes.nearest(hover.position, scene)?.index;
        let pane = drawing.panes.get(pane_index)?;
        let value_index = if drawing.site == Site::Tets {
            pick.tet
        } else if hover.is_shifted {
            // Shift points at the tet, and this quantity has no value on tets.
            return None;
        } else {
            pick.vertex()?
        };
        let scale = drawing.scale.as_ref()?;
        let value = *pane.values.get(value_index)?;

        if let Some(region) = scale.regions.iter().find(|region| region.label as f64 == value) {
            Some(region.name.clone())
        } else if scene.compare.is_empty() {
            Some(format!("{}: {}", scale.title, four_digits(value)))
        } else {
            Some(format!("{} {}: {}", pane.method, scale.title, four_digits(value)))
        }
    }
}
