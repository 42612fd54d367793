//! How far the picture on screen can be trusted.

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
        .add_systems(EguiPrimaryContextPass, judge.after(Phase::Follow).before(Phase::Report));
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    NoMesh,
    Undrawable,
    /// The numbers are final, and the picture has followed them only near the vertex that moved.
    RedrawnNearby,
    Showing(Freshness),
}

impl Status {
    pub(crate) const EXACT: Self = Self::Showing(Freshness::Exact);
    pub(crate) const OUT_OF_DATE: Self = Self::Showing(Freshness::OutOfDate);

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

    /// It speaks of the geometry that is drawn, which may be behind the stage.
    fn of(scene: &Scene, stage: &Stage, drawn: &DocumentGeometry) -> Self {
        let key = DrawingKey::new(stage, scene);
        if drawn.drawing.key == key {
            return match stage.freshness(scene) {
                Freshness::Exact if drawn.drawing.is_patched => Self::RedrawnNearby,
                freshness => Self::Showing(freshness),
            };
        }
        // An earlier iterate for this very scene is still a preview of it.
        let is_earlier = has_same_duals(&drawn.scene, scene) && drawn.drawing.key.asks_the_same(&key);
        if is_earlier && drawn.freshness != Freshness::Exact {
            Self::Showing(drawn.freshness)
        } else {
            Self::OUT_OF_DATE
        }
    }
}

type Judged<'a> = (&'a Document, &'a DocumentStage, Option<&'a DocumentGeometry>, Has<Undrawable>);

fn judge(open: Option<Single<Judged>>, mut status: ResMut<Status>) {
    *status = match open.as_deref() {
        None => Status::NoMesh,
        Some((document, stage, Some(drawn), _)) => Status::of(&document.scene, stage, drawn),
        Some((.., None, true)) => Status::Undrawable,
        Some((.., None, false)) => Status::OUT_OF_DATE,
    };
}
