//! The status bar, which says what the picture is and what work is going on.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui, vec2};
use dualvol_core::internal::numbers::short;
use dualvol_pictures::quantities::Site;
use dualvol_pictures::scene::view::Element;

use super::theme::{BAD, CAUTION, GOOD};
use super::widgets::{background, button, progress_bar};
use crate::document::{Document, DocumentStage};
use crate::frame::{FrameStart, Gui};
use crate::jobs::{Cancel, Job, ProgressBar};
use crate::picture::PaneViews;
use crate::pointer::picking::{Hover, Picked, element_of};
use crate::work::geometry::{DocumentGeometry, Undrawable};
use crate::work::playback::Playing;
use crate::work::solving::PausedWork;
use crate::work::status::Status;

/// Quicker work than this gets no progress bar, which would only flash.
const WORTH_A_BAR: Duration = Duration::from_millis(250);
const HEIGHT: f32 = 23.0;

/// The bar is laid out with the other panels, and filled once their edits have taken effect.
#[derive(Resource, Default)]
pub(super) struct Place(Option<egui::Rect>);

pub(super) fn reserve(InMut(ui): InMut<Ui>, mut place: ResMut<Place>) {
    place.0 = Some(ui.allocate_space(vec2(ui.available_width(), HEIGHT)).1);
}

type Stopped = Or<(With<PausedWork>, With<Undrawable>)>;

pub(super) fn show(
    mut commands: Commands,
    (gui, place, now): (Res<Gui>, Res<Place>, Res<FrameStart>),
    (status, playing): (Res<Status>, Query<(), With<Playing>>),
    jobs: Query<(Entity, &Job, &ProgressBar)>,
    stopped: Query<Entity, Stopped>,
    hovered: Option<Hovered>,
) {
    let Some(rect) = place.0 else { return };
    background(&gui, "status bar", rect).horizontal(|ui| {
        let (text, color) = match *status {
            Status::Undrawable => (status.text(), BAD),
            // Each step is exact for a frame, and a label that followed them would only flicker.
            _ if !playing.is_empty() => ("Playing: the picture follows the control", CAUTION),
            Status::EXACT => (status.text(), GOOD),
            _ => (status.text(), CAUTION),
        };
        let (dot, _) = ui.allocate_exact_size(vec2(10.0, HEIGHT), egui::Sense::hover());
        ui.painter().circle_filled(dot.center(), 4.5, color);
        ui.label(text).on_hover_text(
            "Exact: the method's own result for this very shape. A preview is a valid dual near it, and the exact \
             one replaces it when the hand rests. Exports and figures always wait for the exact one.",
        );
        ui.add_space(12.0);
        let running = jobs.iter().filter(|(_, job, _)| !job.progress.is_cancelled() && job.age(&now) > WORTH_A_BAR);
        if let Some((entity, job, bar)) = running.max_by_key(|(.., bar)| bar.rank) {
            if progress_bar(ui, &bar.label, &job.progress) {
                commands.trigger(Cancel { entity });
            }
        } else if let Ok(document) = stopped.single() {
            if button(ui, "Resume", "The work was stopped; begin it again") {
                commands.entity(document).remove::<(PausedWork, Undrawable)>();
            }
        } else if let Some(text) = hovered.and_then(|hovered| hovered.text()) {
            ui.add(egui::Label::new(RichText::new(text).weak()).truncate());
        }
    });
}

#[derive(SystemParam)]
pub(super) struct Hovered<'w, 's> {
    hover: Single<'w, 's, (&'static Hover, &'static Picked)>,
    open: Single<'w, 's, (&'static Document, &'static DocumentStage, &'static DocumentGeometry)>,
    screens: PaneViews<'w, 's>,
}

impl Hovered<'_, '_> {
    fn text(&self) -> Option<String> {
        let ((hover, picked), (document, stage, DocumentGeometry { drawing, .. })) =
            (*self.hover, *self.open);
        let pick = picked.on(document, stage)?;
        let name = match element_of(stage, pick, hover.is_shifted) {
            Element::Vertex(vertex) if drawing.site == Site::Tets => {
                format!("Vertex {vertex}, tet {}", pick.tet)
            }
            Element::Vertex(vertex) => format!("Vertex {vertex}"),
            Element::Tet(tet) => format!("Tet {tet}"),
            Element::Face(face) => return Some(format!("Face {face}")),
        };
        let value = || {
            let panel = drawing.panes.get(self.screens.nearest(hover.position, &document.scene)?.index)?;
            let index = if drawing.site == Site::Tets {
                pick.tet
            } else {
                pick.vertex().filter(|_| !hover.is_shifted)?
            };
            let (scale, value) = (drawing.scale.as_ref()?, *panel.values.get(index)?);
            Some(match scale.regions.iter().find(|region| region.label as f64 == value) {
                Some(region) => format!("    {}", region.name),
                None if document.scene.compare.is_empty() => format!("    {}: {}", scale.title, short(value)),
                None => format!("    {} {}: {}", panel.method, scale.title, short(value)),
            })
        };
        Some(name + &value().unwrap_or_default())
    }
}
