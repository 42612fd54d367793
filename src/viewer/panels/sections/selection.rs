//! The controls of the selection: selecting by index, isolating, and moving the selected vertex.

use bevy::prelude::*;
use bevy_egui::egui::{self, Response, Ui};
use dualvol_core::mesh::Point;
use dualvol_pictures::plots::MassTrack;
use dualvol_pictures::scene::view::{Element, Shape};
use dualvol_pictures::stage::Stage;

use crate::document::{Document, DocumentStage};
use crate::notices::{Notify, Severity};
use crate::panels::fields::{slider, vector_fields};
use crate::panels::plots::PlotView;
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{button, checkbox, hint, is_submitted};
use crate::pointer::flight::Fly;
use crate::pointer::nudging::MoveVertex;
use crate::pointer::visits::{ToggleExplanation, ToggleIsolation};
use crate::work::curves::{MassCurves, MassPlot};
use crate::work::solving::PanelNeeds;

/// Dragging a coordinate's field this many points moves the vertex by the length of a typical edge.
const DRAG_POINTS_PER_EDGE: f64 = 300.0;
/// A drag in the plot of mass goes no further than this fraction of the way to either end of the plot.
const MAX_PLOT_REACH: f64 = 0.999;

#[derive(Clone, Copy, Default, PartialEq)]
enum ElementKind {
    #[default]
    Vertex,
    Tet,
    Face,
}

impl ElementKind {
    const ALL: [Self; 3] = [Self::Vertex, Self::Tet, Self::Face];

    fn name(self) -> &'static str {
        match self {
            Self::Vertex => "vertex",
            Self::Tet => "tet",
            Self::Face => "face",
        }
    }

    fn element(self, index: usize) -> Element {
        match self {
            Self::Vertex => Element::Vertex(index),
            Self::Tet => Element::Tet(index),
            Self::Face => Element::Face(index),
        }
    }

    fn count_in(self, stage: &Stage) -> usize {
        let topology = stage.mesh.topology();
        match self {
            Self::Vertex => topology.vertex_count(),
            Self::Tet => topology.tets().len(),
            Self::Face => topology.faces().len(),
        }
    }
}

/// The row in which the user picks a kind of element and types its index.
#[derive(Default)]
pub(super) struct IndexEntry {
    kind: ElementKind,
    text: String,
    /// The selection that `kind` and `text` were last set from.
    last_selection: Option<Element>,
}

impl IndexEntry {
    /// Fills the row in from the selection whenever that changes, and otherwise leaves what
    /// the user has typed.
    fn follow(&mut self, selection: Option<Element>) {
        if self.last_selection == selection {
            return;
        }
        self.last_selection = selection;
        match selection {
            None | Some(Element::Edge(_)) => self.text.clear(),
            Some(Element::Vertex(index)) => self.set(ElementKind::Vertex, index),
            Some(Element::Tet(index)) => self.set(ElementKind::Tet, index),
            Some(Element::Face(index)) => self.set(ElementKind::Face, index),
        }
    }

    fn set(&mut self, kind: ElementKind, index: usize) {
        self.kind = kind;
        self.text = index.to_string();
    }

    /// Returns the response of the text field.
    fn show(&mut self, ui: &mut Ui) -> Response {
        for kind in ElementKind::ALL {
            ui.selectable_value(&mut self.kind, kind, kind.name()).named(&format!("select {}", kind.name()));
        }
        let editor =
            egui::TextEdit::singleline(&mut self.text).hint_text("index").desired_width(f32::INFINITY);
        ui.add(editor).on_hover_text("Counting from 0, as the rows of L do; then Enter").named("index")
    }

    /// The selection that the row asks for, which is none if its field is empty, or a message for the user.
    fn parse(&self, stage: &Stage) -> Result<Option<Element>, String> {
        let text = self.text.trim();
        if text.is_empty() {
            return Ok(None);
        }
        let index = text.parse::<usize>().ok();
        if let Some(element) = index.map(|index| self.kind.element(index))
            && !stage.source.vertices_of(element).is_empty()
        {
            return Ok(Some(element));
        }

        let count = self.kind.count_in(stage);
        let cause = if index.is_some_and(|index| index < count) {
            "that point is in no tet".to_owned()
        } else {
            format!("they run from 0 to {}", count - 1)
        };
        Err(format!("There is no {} {text}: {cause}", self.kind.name()))
    }
}

pub(super) fn by_index(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&mut Document, &DocumentStage)>,
    mut entry: Local<IndexEntry>,
) {
    let (mut document, stage) = open.into_inner();
    let is_numbered_alike = document.is_numbered_like(stage);
    let selection = &mut document.scene.view.selection;

    entry.follow(*selection);
    let field = ui.horizontal(|ui| entry.show(ui)).inner;
    if is_numbered_alike && is_submitted(ui, &field) {
        match entry.parse(stage) {
            Ok(typed) => *selection = typed,
            Err(message) => commands.trigger(Notify(Severity::Caution, message)),
        }
    }
}

/// The controls that hide everything but the selection's neighbourhood, and that centre the camera on it.
pub(super) fn isolation(InMut(ui): InMut<Ui>, mut commands: Commands, mut document: Single<&mut Document>) {
    let view = &mut document.scene.view;
    if view.selection.is_none() {
        hint(ui, "Click a cell to select it, then drag it to move its vertex. Shift-click selects a tet.");
        return;
    }

    ui.horizontal(|ui| {
        let mut is_isolated = view.is_close_up();
        if checkbox(ui, "Isolate", "Show only the selection and its neighbours (I)", &mut is_isolated) {
            commands.trigger(ToggleIsolation);
        }
        let mut is_explained = view.shape() == Shape::Explanation;
        if checkbox(
            ui,
            "Explain",
            "Show why it is as it is: its tets, and the one to blame (E)",
            &mut is_explained,
        ) {
            commands.trigger(ToggleExplanation);
        }
        if button(ui, "Orbit", "Centre the camera on the selection (C)") {
            commands.trigger(Fly::AroundSelection);
        }
    });
    if !view.explain
        && let Some(rings) = &mut view.isolate
        && slider(ui, "Rings", "How many rings of neighbours stay visible", rings, 0..=5).changed()
    {
        commands.trigger(Fly::ToFrame);
    }
}

/// Fields for the selected vertex's position, and for its offset from where it would be unmoved.
pub(super) fn position(
    InMut(ui): InMut<Ui>,
    open: Single<(&Document, &DocumentStage)>,
    mut moves: MessageWriter<MoveVertex>,
) {
    let (document, stage) = *open;
    let Some(Element::Vertex(vertex)) = document.selection_on(stage) else { return };
    let speed = stage.source.typical_edge / DRAG_POINTS_PER_EDGE;

    let mut position: [f64; 3] = stage.mesh.points()[vertex].into();
    if vector_fields(ui, "Position", "In the mesh's units. Drag or type.", &mut position, speed) {
        moves.write(MoveVertex { vertex, target: position.into() });
    }

    let mut offset: [f64; 3] = stage.applied_nudges.offset(vertex).into();
    if vector_fields(ui, "Offset", "From the vertex's own place. Drag or type.", &mut offset, speed) {
        moves.write(MoveVertex { vertex, target: stage.jittered.points()[vertex] + Point::from(offset) });
    }
}

/// Plots the selected vertex's mass against its displacement along a line.
/// A drag in the plot slides it along that.
pub(super) fn mass_plot(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage)>,
    computed: Option<Single<&MassPlot>>,
    mut needs: ResMut<PanelNeeds>,
    mut moves: MessageWriter<MoveVertex>,
) {
    let (document, stage) = *open;
    let Some(Element::Vertex(vertex)) = document.selection_on(stage) else { return };
    needs.plotted_vertex = Some(vertex);

    let latest = computed.as_ref().and_then(|computed| computed.latest.as_ref());
    let Some(MassCurves { track, plot }) = latest.filter(|curves| curves.track.vertex == vertex) else {
        hint(ui, "Plotting its mass…");
        return;
    };
    let displacement = stage.applied_nudges.offset(vertex).dot(&track.direction) / track.unit;
    let view = PlotView { plot, cursor: Some(displacement), height: 150.0, scale: 1.0 };

    if let Some(pressed) = view.show_with_header(ui, &mut commands)
        && track.covers(&MassTrack::new(stage, vertex))
    {
        let reach = MAX_PLOT_REACH * track.span;
        let offset = track.direction * (pressed.clamp(-reach, reach) * track.unit);
        moves.write(MoveVertex { vertex, target: stage.jittered.points()[vertex] + offset });
    }
}
