//! The Cut section, which clips part of the mesh away to show its inside.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::cut::{Cut, CutShape};
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::stage::SourceMesh;

use crate::document::{Document, DocumentStage};
use crate::panels::fields::{slider, vector_fields};
use crate::panels::settings::setting_controls;
use crate::panels::widgets::{GridButton, button_grid, choice_buttons, labeled_row};

/// A direction that a plane or a slab can be turned to face.
#[derive(Clone, Copy)]
enum Facing {
    Axis(usize),
    Camera,
}

impl Facing {
    const ALL: [Self; 4] = [Self::Axis(0), Self::Axis(1), Self::Axis(2), Self::Camera];

    /// The cut's normal. Of an axis's two directions, it takes the one that points toward the camera.
    fn normal(self, toward_camera: Point) -> [f64; 3] {
        match self {
            Self::Axis(axis) => Point::ith(axis, toward_camera[axis].signum()).into(),
            Self::Camera => toward_camera.into(),
        }
    }

    fn button(self, cut: &Cut) -> GridButton {
        let name = match self {
            Self::Axis(axis) => ["x", "y", "z"][axis],
            Self::Camera => "view",
        };
        let is_selected = match self {
            Self::Axis(axis) => Point::from(cut.normal).normalize()[axis].abs() == 1.0,
            Self::Camera => false,
        };
        GridButton { label: name.to_owned(), tip: format!("Face along the {name} direction"), is_selected }
    }
}

pub(super) fn show(InMut(ui): InMut<Ui>, open: Single<(&mut Document, &DocumentStage)>) {
    let (mut document, stage) = open.into_inner();
    let scene = &mut document.scene;
    let [_, _, toward_camera] = scene.camera.axes();
    let cut = &mut scene.view.cut;

    shape_buttons(ui, cut, &stage.source, toward_camera);
    match cut.shape {
        CutShape::None => return,
        CutShape::Plane | CutShape::Slab => facing_buttons(ui, cut, toward_camera),
        CutShape::Sphere => {
            vector_fields(ui, "Centre", "In fractions of the bounding box", &mut cut.center, 0.004);
            // The centre may lie outside the box by as much as the box's own size.
            cut.center = cut.center.map(|fraction| fraction.clamp(-1.0, 2.0));
        }
        CutShape::Peel => {
            let deepest = stage.source.depths().iter().copied().fold(1, u32::max);
            slider(ui, "Depth", "How many layers of vertices are taken off", &mut cut.depth, 0..=deepest);
        }
    }
    setting_controls(ui, scene, Section::Cut);
}

/// Chooses the cut's shape, and places a new cut so that the camera looks into it.
fn shape_buttons(ui: &mut Ui, cut: &mut Cut, source: &SourceMesh, toward_camera: Point) {
    let was_whole = cut.shape == CutShape::None;
    if !choice_buttons(ui, 5, CutShape::ALL, &mut cut.shape) {
        return;
    }
    if was_whole {
        cut.normal = Facing::Axis(toward_camera.iamax()).normal(toward_camera);
    }
    if cut.shape == CutShape::Sphere
        && let Some(center) = nearest_outer_point(source, toward_camera)
    {
        cut.center = center;
    }
}

/// The outer point of the mesh that is nearest to the camera's side of it, in fractions of the bounding box.
fn nearest_outer_point(source: &SourceMesh, toward_camera: Point) -> Option<[f64; 3]> {
    let eye = source.center() + toward_camera * source.radius();
    let distance = |point: &Point| (point - eye).norm();
    let nearest = source.outer_points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let [low, high] = source.bounds;
    Some((nearest - low).component_div(&(high - low)).into())
}

fn facing_buttons(ui: &mut Ui, cut: &mut Cut, toward_camera: Point) {
    let clicked = labeled_row(ui, "Across", "The direction that the cut faces", |ui| {
        button_grid(ui, Facing::ALL.len(), &Facing::ALL, |facing| facing.button(cut))
    });
    if let Some(facing) = clicked {
        cut.normal = facing.normal(toward_camera);
    }
}
