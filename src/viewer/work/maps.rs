//! Computes the mass map that the panels are showing, first coarsely and then finely.
//!
//! A mass map shows the mass that a vertex would have at each position in a plane across the view.

use bevy::prelude::*;
use dualvol_pictures::plots::{MassMap, MassMapSquare};
use dualvol_pictures::scene::{Scene, SceneError};
use dualvol_pictures::stage::Stage;

use super::solving::PanelNeeds;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::jobs::{Finished, Job, Published, on_separate_threads};
use crate::picture::Viewport;
use crate::pointer::flight::Flight;

/// The number of samples along each side of the first, coarse map.
const COARSE_SIDE: usize = 12;
/// The number of samples along each side of the final map.
const FINE_SIDE: usize = 40;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(receive_coarse_map)
        .add_observer(receive_fine_map)
        .add_systems(Last, start_map.in_set(Phase::StartJobs));
}

/// The mass map of one vertex. Its entity is a child of the document, and is replaced when the map's inputs
/// change.
///
/// The job that computes the map is its child, so despawning it cancels the job.
#[derive(Component)]
pub(crate) struct MassMapPlot {
    pub latest: Option<MassMap>,
    /// How many maps it has received, from which a panel can tell that `latest` has changed.
    pub revision: usize,
    inputs: MapInputs,
}

/// Everything that a mass map depends on.
#[derive(Clone, PartialEq)]
struct MapInputs {
    square: MassMapSquare,
    /// The scene, cut down to what affects the vertex's mass.
    scene: Scene,
}

impl MassMapPlot {
    /// Takes a job's map. A job that failed has none, and the previous map then stays.
    fn receive(&mut self, map: Option<&MassMap>) {
        if let Some(map) = map {
            self.latest = Some(map.clone());
            self.revision += 1;
        }
    }
}

fn receive_coarse_map(event: On<Published<MassMap>>, mut plot: Single<&mut MassMapPlot>) {
    plot.receive(Some(&event.value));
}

fn receive_fine_map(event: On<Finished<MassMap>>, mut plot: Single<&mut MassMapPlot>) {
    plot.receive(event.value.as_ref());
}

fn start_map(
    mut commands: Commands,
    open: Single<(Entity, &Document, &DocumentStage)>,
    existing: Option<Single<(Entity, &MassMapPlot)>>,
    panel_needs: Res<PanelNeeds>,
    viewport: Res<Viewport>,
    flights: Query<(), With<Flight>>,
) {
    let (document_entity, Document { scene, .. }, stage) = *open;
    let Some(vertex) = panel_needs.mapped_vertex else { return };
    // The plane turns with the camera, so a new map waits until the camera has stopped.
    let may_be_orbiting = !flights.is_empty() || (viewport.is_button_down && existing.is_some());
    if may_be_orbiting || !stage.has_shape_of(scene) {
        return;
    }

    let inputs = MapInputs {
        square: MassMapSquare::new(stage, scene, vertex),
        scene: Scene { compare: scene.panes(), ..scene.reduced_for_mass_of(vertex) },
    };
    if let Some(existing) = existing {
        let (plot_entity, plot) = *existing;
        if plot.inputs == inputs {
            return;
        }
        commands.entity(plot_entity).despawn();
    }

    let job = map_job(Stage::clone(stage), inputs.clone());
    commands.spawn((
        MassMapPlot { latest: None, revision: 0, inputs },
        ChildOf(document_entity),
        children![job],
    ));
}

fn map_job(stage: Stage, inputs: MapInputs) -> Job {
    let MapInputs { square, scene } = inputs;
    Job::publishing(move |progress, publish| {
        let compute_map = |side| {
            on_separate_threads(|| square.map(&stage, &scene, side, progress)).map_err(SceneError::new)
        };
        publish(compute_map(COARSE_SIDE)?);
        compute_map(FINE_SIDE)
    })
}
