//! Computes the map of mass that the panels are showing, coarsely at first.

use bevy::prelude::*;
use dualvol_pictures::plots::{MassMap, Plane};
use dualvol_pictures::scene::{Scene, SceneError};

use super::solving::PanelNeeds;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::jobs::{Finished, Job, Published, aside};
use crate::picture::Viewport;
use crate::pointer::flight::Flight;

/// Samples a side, in each round.
const COARSE_SIDE: usize = 12;
const FINE_SIDE: usize = 40;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|event: On<Published<MassMap>>, mut mapped: Single<&mut MassMapPlot>| {
        mapped.take(Some(&event.value))
    })
    .add_observer(|event: On<Finished<MassMap>>, mut mapped: Single<&mut MassMapPlot>| {
        mapped.take(event.value.as_ref())
    })
    .add_systems(Last, start.in_set(Phase::Start));
}

/// A child of the document, with its job as a child.
#[derive(Component)]
pub(crate) struct MassMapPlot {
    pub latest: Option<MassMap>,
    /// How many maps it has had.
    pub count: usize,
    /// The last plane that was begun, and everything else that its map depends on.
    begun: (Plane, Scene),
}

impl MassMapPlot {
    fn take(&mut self, map: Option<&MassMap>) {
        if let Some(map) = map {
            (self.latest, self.count) = (Some(map.clone()), self.count + 1);
        }
    }
}

fn start(
    mut commands: Commands,
    open: Single<(Entity, &Document, &DocumentStage)>,
    mapped: Option<Single<(Entity, &MassMapPlot)>>,
    (wanted, viewport, flights): (Res<PanelNeeds>, Res<Viewport>, Query<(), With<Flight>>),
) {
    let (owner, Document { scene, .. }, stage) = *open;
    // An orbit turns the plane, so it is waited out.
    let is_still =
        stage.has_shape_of(scene) && flights.is_empty() && !(viewport.is_handled && mapped.is_some());
    let Some(vertex) = wanted.mapped_vertex.filter(|_| is_still) else { return };
    let rest = Scene { compare: scene.panes(), ..scene.around(vertex) };
    let begun = (Plane::new(stage, scene, vertex), rest);
    match mapped.as_deref() {
        Some((_, mapped)) if mapped.begun == begun => return,
        Some(&(entity, _)) => commands.entity(entity).despawn(),
        None => {}
    }
    let (stage, (plane, rest)) = (stage.0.clone(), begun.clone());
    let job = Job::publishing(move |progress, publish| {
        let map = |side| aside(|| plane.map(&stage, &rest, side, progress)).map_err(SceneError::new);
        publish(map(COARSE_SIDE)?);
        map(FINE_SIDE)
    });
    commands.spawn((MassMapPlot { latest: None, count: 0, begun }, ChildOf(owner), children![job]));
}
