//! Works out how far the picture on screen can be trusted, for the status bar to say.

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use dualvol_pictures::drawing::DrawingKey;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::stage::{Freshness, Stage};

use super::geometry::{DocumentGeometry, Undrawable};
use super::solving::has_same_duals;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Status>()
        .add_systems(EguiPrimaryContextPass, update_status.after(Phase::FollowVertex).before(Phase::Report));
}

/// How closely the picture on screen matches the scene.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    NoMesh,
    Undrawable,
    /// The numbers are final, but the picture has followed them only near the vertex that moved.
    RedrawnNearby,
    /// The picture shows numbers of this freshness.
    Showing(Freshness),
}

impl Status {
    pub(crate) const EXACT: Self = Self::Showing(Freshness::Exact);
    pub(crate) const OUT_OF_DATE: Self = Self::Showing(Freshness::OutOfDate);

    /// The words for this status in the status bar.
    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::NoMesh => "No mesh is open",
            Self::Undrawable => "This picture cannot be drawn",
            Self::RedrawnNearby => "Preview: redrawn only near the vertex",
            Self::Showing(Freshness::Exact) => "Exact",
            Self::Showing(Freshness::Patched) => "Preview: solved only near the vertex",
            Self::Showing(Freshness::Converging) => "Preview: not yet the optimum",
            Self::Showing(Freshness::LacksValues) => "The colours are out of date",
            Self::Showing(Freshness::OutOfDate) => "The picture is out of date",
        }
    }

    /// The status of the geometry that is drawn, which may lag behind the stage.
    fn of_geometry(geometry: &DocumentGeometry, scene: &Scene, stage: &Stage) -> Self {
        let wanted_key = DrawingKey::new(stage, scene);
        if geometry.drawing.key == wanted_key {
            return match stage.freshness(scene) {
                Freshness::Exact if geometry.drawing.is_patched => Self::RedrawnNearby,
                freshness => Self::Showing(freshness),
            };
        }

        // An earlier iterate for this very scene is still a preview of it.
        let is_of_same_scene = has_same_duals(&geometry.scene, scene)
            && geometry.drawing.key.equals_except_revision(&wanted_key);
        if is_of_same_scene && geometry.freshness != Freshness::Exact {
            Self::Showing(geometry.freshness)
        } else {
            Self::OUT_OF_DATE
        }
    }
}

/// The components of the open document that its status depends on.
#[derive(QueryData)]
struct StatusInputs {
    document: &'static Document,
    stage: &'static DocumentStage,
    geometry: Option<&'static DocumentGeometry>,
    is_undrawable: Has<Undrawable>,
}

fn update_status(open: Option<Single<StatusInputs>>, mut status: ResMut<Status>) {
    let Some(open) = open else {
        *status = Status::NoMesh;
        return;
    };
    *status = match open.geometry {
        Some(geometry) => Status::of_geometry(geometry, &open.document.scene, open.stage),
        None if open.is_undrawable => Status::Undrawable,
        None => Status::OUT_OF_DATE,
    };
}
