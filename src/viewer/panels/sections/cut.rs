//! Cutting the mesh open.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::cut::CutShape;
use dualvol_pictures::scene::settings::Section;

use crate::document::{Document, DocumentStage};
use crate::panels::fields::{settings, slider, vector};
use crate::panels::widgets::{choose, row, tiles};

pub(super) fn show(InMut(ui): InMut<Ui>, open: Single<(&mut Document, &DocumentStage)>) {
    let (mut document, stage) = open.into_inner();
    let scene = &mut document.scene;
    let toward_viewer = scene.camera.axes()[2];
    let facing = |axis: usize| Point::ith(axis, toward_viewer[axis].signum()).into();
    let cut = &mut scene.view.cut;
    let was_whole = cut.shape == CutShape::None;
    if choose(ui, 5, CutShape::ALL, &mut cut.shape) {
        // A new cut opens toward the viewer.
        if was_whole {
            cut.normal = facing(toward_viewer.iamax());
        }
        if cut.shape == CutShape::Sphere {
            let (source, [low, high]) = (&stage.source, stage.source.bounds);
            let eye = source.center() + toward_viewer * source.radius();
            let nearest =
                source.outer_points.iter().min_by(|a, b| (*a - eye).norm().total_cmp(&(*b - eye).norm()));
            cut.center =
                nearest.map_or(cut.center, |point| (point - low).component_div(&(high - low)).into());
        }
    }
    match cut.shape {
        CutShape::None => return,
        CutShape::Plane | CutShape::Slab => {
            let clicked = row(ui, "Across", "The direction that the cut faces", |ui| {
                tiles(ui, 4, &[0, 1, 2, 3], |axis| {
                    let is_on = axis < 3 && Point::from(cut.normal).normalize()[axis].abs() == 1.0;
                    let name = ["x", "y", "z", "view"][axis];
                    (name.to_owned(), format!("Face along the {name} direction"), is_on)
                })
            });
            cut.normal =
                clicked.map_or(cut.normal, |axis| if axis < 3 { facing(axis) } else { toward_viewer.into() });
        }
        CutShape::Sphere => {
            vector(ui, "Centre", "In shares of the bounding box", &mut cut.center, 0.004);
            cut.center = cut.center.map(|share| share.clamp(-1.0, 2.0));
        }
        CutShape::Peel => {
            let deepest = stage.source.depths().iter().copied().fold(1, u32::max);
            slider(ui, "Depth", "How many layers of vertices are taken off", &mut cut.depth, 0..=deepest);
        }
    }
    settings(ui, scene, Section::Cut);
}
