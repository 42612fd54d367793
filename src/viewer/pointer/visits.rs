//! Takes the user to one place in the mesh, and back.

use bevy::prelude::*;
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::camera::{Camera, Framing};
use dualvol_pictures::scene::cut::CutShape;
use dualvol_pictures::scene::view::{Element, Layer, Measure, Shape, Show, View};
use dualvol_pictures::stage::Stage;
use dualvol_pictures::stage::flaws::{Flaw, Ranking};

use super::flight::Fly;
use crate::document::{Document, DocumentStage};

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<Document, WorstTour>()
        .add_observer(visit)
        .add_observer(toggle_isolation)
        .add_observer(visit_worst);
}

#[derive(Event)]
pub(crate) enum GoTo {
    /// It is selected and shown among its pale neighbours, since it may lie deep inside.
    Element(Element),
    /// A point in no tet has nothing to select, and gets a [`Marker`].
    Place(Point),
}

/// On a document.
#[derive(Component)]
pub(crate) struct Marker(pub Point);

#[derive(Event)]
pub(crate) struct ToggleIsolation;

#[derive(Event, Clone, Copy)]
pub(crate) enum GoToWorst {
    /// Counting from 0.
    Ranked(Flaw, usize),
    /// This many places further down the list of the last visit.
    Further(isize),
}

/// On a document.
#[derive(Component)]
pub(crate) struct WorstTour {
    /// The list that is shown.
    pub flaw: Flaw,
    /// What a visit has set aside.
    before: Option<(View, Camera)>,
}

impl WorstTour {
    pub(crate) fn is_under_way(&self) -> bool {
        self.before.is_some()
    }
}

impl Default for WorstTour {
    fn default() -> Self {
        Self { flaw: Flaw::Cell, before: None }
    }
}

/// Under the leading method, and perhaps of an earlier shape.
pub(crate) fn ranking<'a>(document: &Document, stage: &'a Stage, flaw: Flaw) -> Option<&'a Ranking> {
    let dual = stage.any_dual(document.scene.recipe(document.scene.leading_method()))?;
    Some(dual.flaws.value.as_ref().filter(|_| document.is_numbered_like(stage))?.of(flaw))
}

impl WorstTour {
    /// Returns the way there.
    fn go_to(
        &mut self,
        (document, stage): (&mut Document, &Stage),
        element: Element,
        turn: impl FnOnce(&mut View),
    ) -> Fly {
        let view = &mut document.scene.view;
        if view.isolate.is_none() {
            self.before = Some((view.clone(), document.scene.camera.clone()));
        }
        turn(view);
        (view.selection, view.isolate) = (Some(element), Some(0));
        (view.filter, view.cut.shape, view.hidden_regions) = (None, CutShape::None, Vec::new());
        view.set_layer(Layer::Neighbors, true);
        view.set_layer(Layer::Edges, !view.shape().can_explode());
        Fly::To(stage.close_up(&document.scene, element))
    }
}

type Toured<'a> = (Entity, &'a mut Document, &'a DocumentStage, &'a mut WorstTour);

fn visit(event: On<GoTo>, mut commands: Commands, open: Single<Toured>) {
    let (entity, mut document, stage, mut tour) = open.into_inner();
    if !document.is_numbered_like(stage) {
        return;
    }
    match *event {
        GoTo::Element(element) => {
            let flight = tour.go_to((&mut document, stage), element, |view| match element {
                Element::Vertex(_) => {}
                Element::Tet(_) => view.change_shape(Show::Tets),
                Element::Face(_) => view.turn_to(Show::Wireframe),
            });
            commands.trigger(flight);
        }
        GoTo::Place(place) => {
            (document.scene.view.selection, document.scene.view.isolate) = (None, None);
            let framing = Framing { target: place.into(), half_size: [2.0 * stage.source.typical_edge; 2] };
            let mut camera = Camera { framing: Some(framing), ..document.scene.camera.clone() };
            (place - stage.source.center())
                .try_normalize(0.0)
                .into_iter()
                .for_each(|outward| camera.face(outward));
            commands.trigger(Fly::To(camera));
            commands.entity(entity).insert(Marker(place));
        }
    }
}

fn toggle_isolation(
    _: On<ToggleIsolation>,
    mut commands: Commands,
    open: Single<(&mut Document, &mut WorstTour)>,
) {
    let (mut document, mut tour) = open.into_inner();
    let view = &mut document.scene.view;
    if let Some((before, camera)) = tour.before.take().filter(|_| view.isolate.is_some()) {
        *view = View { selection: view.selection, explode: view.explode, ..before };
        commands.trigger(Fly::To(camera));
    } else if view.selection.is_some() || view.isolate.is_some() {
        view.isolate = view.isolate.xor(Some(1));
        commands.trigger(Fly::ToFrame);
    }
}

fn visit_worst(event: On<GoToWorst>, mut commands: Commands, open: Single<Toured>) {
    let (_, mut document, stage, mut tour) = open.into_inner();
    if let GoToWorst::Ranked(flaw, _) = *event {
        tour.flaw = flaw;
    }
    let flaw = tour.flaw;
    let Some(Ranking { worst, .. }) = ranking(&document, stage, flaw) else { return };
    let here = worst.iter().position(|&(element, _)| Some(element) == document.scene.view.selection);
    let place = match *event {
        GoToWorst::Ranked(_, place) => place,
        GoToWorst::Further(steps) => here.map_or(0, |here| here.saturating_add_signed(steps)),
    };
    let Some(&(element, _)) = worst.get(place) else { return };
    let flight = tour.go_to((&mut document, stage), element, |view| match flaw {
        Flaw::Cell if view.shape() == Shape::Cells => {}
        Flaw::Cell => view.turn_to(Show::Cells),
        Flaw::Tensor => view.turn_to(Show::Tensors),
        Flaw::Face => view.turn_to(Show::Wireframe),
        Flaw::Tet => {
            view.turn_to(Show::Tets);
            (view.color, view.quality, view.difference) =
                (Some("quality".to_owned()), Measure::MinDihedral, None);
        }
    });
    commands.trigger(flight);
}
