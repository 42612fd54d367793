//! Takes the user to a close-up of one place in the mesh, such as its worst cell, and back to the view from
//! before.

use bevy::prelude::*;
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::{Camera, Framing};
use dualvol_pictures::scene::requests::Flaw;
use dualvol_pictures::scene::view::{Element, Shape, Show, View};
use dualvol_pictures::stage::Stage;
use dualvol_pictures::stage::flaws::Ranking;

use super::flight::Fly;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;

/// The close-up of a point reaches this many typical edges to each side of it.
const CLOSE_UP_EDGES: f64 = 2.0;

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<Document, Visits>()
        .add_observer(go_to)
        .add_observer(toggle_isolation)
        .add_observer(toggle_explanation)
        .add_observer(go_to_worst)
        .add_systems(Update, follow_explained.before(Phase::Animate));
}

/// Flies the camera to a close-up of something in the open document.
#[derive(Event)]
pub(crate) enum GoTo {
    /// The element is selected and isolated among its pale neighbours, since it may lie deep inside the mesh.
    Element(Element),
    /// A point that is in no tet has nothing to select, so it gets a [`MarkedPoint`].
    Point(Point),
}

/// A point that is ringed in the picture while this sits on the document. The next selecting click removes
/// it.
#[derive(Component)]
pub(crate) struct MarkedPoint(pub Point);

/// Shows only the selection and its neighbours, or the whole mesh again.
#[derive(Event)]
pub(crate) struct ToggleIsolation;

/// Shows why the selection is as it is, or goes back to the view from before.
#[derive(Event)]
pub(crate) struct ToggleExplanation;

/// Goes to one of the elements that are ranked worst for a flaw.
#[derive(Event, Clone, Copy)]
pub(crate) enum GoToWorst {
    /// The element of this rank for this flaw. The very worst has rank 0.
    Ranked(Flaw, usize),
    /// The element this many places further down the list that was visited last.
    Further(isize),
}

/// The state of the user's visits to single elements. Every document is spawned with one.
#[derive(Component)]
pub(crate) struct Visits {
    /// The flaw whose list of worst elements is shown.
    pub flaw: Flaw,
    /// What to go back to when the isolation ends. It is `None` unless an element is being visited.
    overview: Option<Overview>,
    /// The element whose explanation the camera last turned to.
    explained: Option<Element>,
}

/// The view and the camera from before the first of a series of visits.
struct Overview {
    view: View,
    camera: Camera,
}

impl Default for Visits {
    fn default() -> Self {
        Self { flaw: Flaw::Cell, overview: None, explained: None }
    }
}

impl Visits {
    /// Whether an element is being visited.
    pub(crate) fn is_visiting(&self) -> bool {
        self.overview.is_some()
    }

    /// Keeps the scene's view and camera to go back to, unless the scene already isolates something.
    fn remember_overview(&mut self, scene: &Scene) {
        if !scene.view.is_close_up() {
            self.overview = Some(Overview { view: scene.view.clone(), camera: scene.camera.clone() });
        }
    }
}

/// The worst elements for a flaw under the scene's leading method. They may be those of an earlier shape of
/// the mesh.
pub(crate) fn ranking<'a>(document: &Document, stage: &'a Stage, flaw: Flaw) -> Option<&'a Ranking> {
    if document.is_numbered_like(stage) { stage.ranking(&document.scene, flaw) } else { None }
}

type VisitedDocument<'a> = (Entity, &'a mut Document, &'a DocumentStage, &'a mut Visits);

fn go_to(event: On<GoTo>, mut commands: Commands, open: Single<VisitedDocument>) {
    let (entity, mut document, stage, mut tour) = open.into_inner();
    if !document.is_numbered_like(stage) {
        return;
    }
    let scene = &mut document.scene;
    match *event {
        GoTo::Element(element) => {
            tour.remember_overview(scene);
            choose_picture_for_element(&mut scene.view, element);
            scene.view.isolate_among_neighbors(element);
            commands.trigger(Fly::To(stage.close_up(scene, element)));
        }
        GoTo::Point(point) => {
            scene.view.selection = None;
            scene.view.isolate = None;
            commands.trigger(Fly::To(close_up_of_point(point, &scene.camera, stage)));
            commands.entity(entity).insert(MarkedPoint(point));
        }
    }
}

fn go_to_worst(event: On<GoToWorst>, mut commands: Commands, open: Single<VisitedDocument>) {
    let (_, mut document, stage, mut tour) = open.into_inner();
    if let GoToWorst::Ranked(flaw, _) = *event {
        tour.flaw = flaw;
    }
    let Some(ranking) = ranking(&document, stage, tour.flaw) else { return };
    let Some(element) = requested_element(*event, ranking, document.scene.view.selection) else { return };

    let scene = &mut document.scene;
    tour.remember_overview(scene);
    tour.explained = None;
    commands.trigger(Fly::To(stage.visit(scene, tour.flaw, element)));
}

fn toggle_explanation(_: On<ToggleExplanation>, mut commands: Commands, open: Single<VisitedDocument>) {
    let (_, mut document, stage, mut tour) = open.into_inner();
    if document.scene.view.shape() == Shape::Explanation {
        commands.trigger(ToggleIsolation);
    } else if let Some(element) = document.selection_on(stage) {
        tour.remember_overview(&document.scene);
        commands.trigger(Fly::To(stage.visit(&mut document.scene, flaw_that_explains(element), element)));
    }
}

/// The flaw whose picture explains this kind of element.
fn flaw_that_explains(element: Element) -> Flaw {
    match element {
        Element::Vertex(_) => Flaw::Cell,
        Element::Tet(_) => Flaw::Tensor,
        Element::Face(_) => Flaw::Face,
        Element::Edge(_) => Flaw::Weight,
    }
}

/// When another element is selected during an explanation, as by a link in the panels, goes on to explain that one.
fn follow_explained(mut commands: Commands, open: Single<VisitedDocument>) {
    let (_, mut document, stage, mut tour) = open.into_inner();
    if !document.scene.view.explain || document.lesson.is_some() {
        tour.explained = None;
        return;
    }
    let Some(element) = document.selection_on(stage) else {
        document.scene.view.explain = false;
        return;
    };
    if tour.explained.replace(element).is_some_and(|before| before != element) {
        commands.trigger(Fly::To(stage.visit(&mut document.scene, flaw_that_explains(element), element)));
    }
}

/// Steps along the list count from the selection. If that is not on the list, any step leads to the very
/// worst.
fn requested_element(request: GoToWorst, ranking: &Ranking, selection: Option<Element>) -> Option<Element> {
    let rank = match request {
        GoToWorst::Ranked(_, rank) => rank,
        GoToWorst::Further(steps) => {
            let selected_rank = ranking.worst.iter().position(|ranked| Some(ranked.element) == selection);
            selected_rank.map_or(0, |rank| rank.saturating_add_signed(steps))
        }
    };
    let element = ranking.worst.get(rank)?.element;
    Some(element)
}

/// Turns to a picture in which this kind of element can be seen.
fn choose_picture_for_element(view: &mut View, element: Element) {
    view.explain = false;
    match element {
        Element::Vertex(_) => {}
        Element::Tet(_) => view.change_shape(Show::Tets),
        Element::Face(_) | Element::Edge(_) => view.switch_to(Show::Wireframe),
    }
}

/// A camera that looks at a point from close by, on the side away from the middle of the mesh.
fn close_up_of_point(point: Point, current: &Camera, stage: &Stage) -> Camera {
    let half_size = CLOSE_UP_EDGES * stage.source.typical_edge;
    let framing = Framing { target: point.into(), half_size: [half_size; 2] };
    let mut camera = Camera { framing: Some(framing), ..current.clone() };
    if let Some(outward) = (point - stage.source.center()).try_normalize(0.0) {
        camera.look_from_direction(outward);
    }
    camera
}

fn toggle_isolation(
    _: On<ToggleIsolation>,
    mut commands: Commands,
    open: Single<(&mut Document, &mut Visits)>,
) {
    let (mut document, mut tour) = open.into_inner();
    let view = &mut document.scene.view;
    let overview = tour.overview.take();

    if !view.is_close_up() {
        if view.selection.is_some() {
            // The selection is shown with one ring of neighbours.
            view.isolate = Some(1);
            commands.trigger(Fly::ToFrame);
        }
    } else if let Some(overview) = overview {
        *view = View { selection: view.selection, explode: view.explode, ..overview.view };
        commands.trigger(Fly::To(overview.camera));
    } else {
        view.isolate = None;
        view.explain = false;
        commands.trigger(Fly::ToFrame);
    }
}
