//! Selecting by index, isolating, and moving the selected vertex.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use dualvol_core::mesh::Point;
use dualvol_pictures::plots::Track;
use dualvol_pictures::scene::view::Element;

use crate::document::{Document, DocumentStage};
use crate::notices::{Notify, Severity};
use crate::panels::fields::{slider, vector};
use crate::panels::places::Named;
use crate::panels::plots;
use crate::panels::widgets::{button, check, hint};
use crate::pointer::flight::Fly;
use crate::pointer::nudging::MoveVertex;
use crate::pointer::visits::ToggleIsolation;
use crate::work::curves::MassPlot;
use crate::work::solving::PanelNeeds;

type SettingKind = (&'static str, fn(usize) -> Element);

const KINDS: [SettingKind; 3] = [("vertex", Element::Vertex), ("tet", Element::Tet), ("face", Element::Face)];

#[derive(Default)]
pub(super) struct Typed {
    /// An index into [`KINDS`].
    kind: usize,
    text: String,
    /// The selection that the two fields above were last set from.
    mirrored: Option<Element>,
}

pub(super) fn by_index(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&mut Document, &DocumentStage)>,
    mut typed: Local<Typed>,
) {
    let (mut document, stage) = open.into_inner();
    let is_numbered_alike = document.is_numbered_like(stage);
    let selection = &mut document.scene.view.selection;
    if std::mem::replace(&mut typed.mirrored, *selection) != *selection {
        (typed.kind, typed.text) = match *selection {
            None => (typed.kind, String::new()),
            Some(Element::Vertex(index)) => (0, index.to_string()),
            Some(Element::Tet(index)) => (1, index.to_string()),
            Some(Element::Face(index)) => (2, index.to_string()),
        };
    }
    let field = ui.horizontal(|ui| {
        for (kind, (name, _)) in KINDS.into_iter().enumerate() {
            ui.selectable_value(&mut typed.kind, kind, name).named(&format!("select {name}"));
        }
        let field =
            egui::TextEdit::singleline(&mut typed.text).hint_text("index").desired_width(f32::INFINITY);
        ui.add(field).on_hover_text("Counting from 0, as the rows of L do; then Enter").named("index")
    });
    if !(is_numbered_alike
        && field.inner.lost_focus()
        && ui.input(|input| input.key_pressed(egui::Key::Enter)))
    {
        return;
    }
    let ((name, element), text) = (KINDS[typed.kind], typed.text.trim());
    match text.parse().map(element) {
        Ok(element) if !stage.source.vertices_of(element).is_empty() => *selection = Some(element),
        _ if text.is_empty() => *selection = None,
        _ => {
            let topology = stage.mesh.topology();
            let count = [topology.vertex_count(), topology.tets().len(), topology.faces().len()][typed.kind];
            let is_unused = text.parse().is_ok_and(|index: usize| index < count);
            let cause = if is_unused {
                "that point is in no tet".to_owned()
            } else {
                format!("they run from 0 to {}", count - 1)
            };
            commands.trigger(Notify(Severity::Caution, format!("There is no {name} {text}: {cause}")));
        }
    }
}

pub(super) fn isolation(InMut(ui): InMut<Ui>, mut commands: Commands, mut document: Single<&mut Document>) {
    let view = &mut document.scene.view;
    if view.selection.is_none() {
        return hint(
            ui,
            "Click a cell to select it, then drag it to move its vertex. Shift-click selects a tet.",
        );
    }
    ui.horizontal(|ui| {
        if check(ui, "Isolate", "Show only the selection and its neighbours (I)", &mut view.isolate.is_some())
        {
            commands.trigger(ToggleIsolation);
        }
        if button(ui, "Orbit around it", "Centre the camera on the selection (C)") {
            commands.trigger(Fly::AroundSelection);
        }
    });
    if let Some(rings) = &mut view.isolate
        && slider(ui, "Rings", "How many rings of neighbours stay visible", rings, 0..=5).changed()
    {
        commands.trigger(Fly::ToFrame);
    }
}

pub(super) fn position(
    InMut(ui): InMut<Ui>,
    open: Single<(&Document, &DocumentStage)>,
    mut moves: MessageWriter<MoveVertex>,
) {
    let (document, stage) = *open;
    let Some(Element::Vertex(vertex)) = document.selection_on(stage) else { return };
    let (speed, home) = (stage.source.typical_edge / 300.0, stage.jittered.points()[vertex]);
    let mut position: [f64; 3] = stage.mesh.points()[vertex].into();
    if vector(ui, "Position", "In the mesh's units. Drag or type.", &mut position, speed) {
        moves.write(MoveVertex { vertex, target: position.into() });
    }
    let mut offset: [f64; 3] = stage.applied.offset(vertex).into();
    if vector(ui, "Offset", "From the vertex's own place. Drag or type.", &mut offset, speed) {
        moves.write(MoveVertex { vertex, target: home + Point::from(offset) });
    }
}

/// The vertex's mass against its displacement.
pub(super) fn plot(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage)>,
    plotted: Option<Single<&MassPlot>>,
    (mut wanted, mut moves): (ResMut<PanelNeeds>, MessageWriter<MoveVertex>),
) {
    let (document, stage) = *open;
    let Some(Element::Vertex(vertex)) = document.selection_on(stage) else { return };
    wanted.plotted_vertex = Some(vertex);
    let latest = plotted.as_ref().and_then(|plotted| plotted.latest.as_ref());
    let Some((track, plot)) = latest.filter(|(track, _)| track.vertex == vertex) else {
        return hint(ui, "Plotting its mass…");
    };
    let cursor = stage.applied.offset(vertex).dot(&track.direction) / track.unit;
    let pointed = plots::show(ui, &mut commands, plot, Some(cursor), 150.0);
    // Dragging in the plot slides the vertex along the plotted line.
    if let Some(displacement) = pointed.filter(|_| track.serves(&Track::new(stage, vertex))) {
        let offset =
            track.direction * (displacement.clamp(-0.999 * track.span, 0.999 * track.span) * track.unit);
        moves.write(MoveVertex { vertex, target: stage.jittered.points()[vertex] + offset });
    }
}
