//! The Cut section, which clips part of the mesh away to show its inside.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::cut::{CENTER_RANGE, Cut, CutShape};
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::stage::SourceMesh;

use crate::document::{Document, DocumentStage};
use crate::panels::fields::{slider, vector_fields};
use crate::panels::settings::setting_controls;
use crate::panels::widgets::{GridButton, button_grid, choice_buttons, labeled_row};

/// A button that sets the normal of a plane or slab.
#[derive(Clone, Copy)]
enum NormalButton {
    Axis(usize),
    Camera,
}

impl NormalButton {
    const ALL: [Self; 4] = [Self::Axis(0), Self::Axis(1), Self::Axis(2), Self::Camera];

    /// The cut's normal. Of an axis's two directions, it takes the one that points toward the camera.
    fn normal(self, toward_camera: Point) -> [f64; 3] {
        match self {
            Self::Axis(axis) => Point::ith(axis, toward_camera[axis].signum()).into(),
            Self::Camera => toward_camera.into(),
        }
    }

    fn describe(self, cut: &Cut) -> GridButton {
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
        CutShape::Plane | CutShape::Slab => normal_buttons(ui, cut, toward_camera),
        CutShape::Sphere => {
            vector_fields(ui, "Centre", "In fractions of the bounding box", &mut cut.center, 0.004);
            cut.center =
                cut.center.map(|fraction| fraction.clamp(*CENTER_RANGE.start(), *CENTER_RANGE.end()));
        }
        CutShape::Peel => {
            let deepest = stage.source.depths().iter().copied().fold(1, u32::max);
            slider(ui, "Depth", "How many layers of vertices are taken off", &mut cut.depth, 0..=deepest);
        }
    }
    setting_controls(ui, scene, Section::Cut);
}

/// Chooses the cut's shape, so that the camera looks into the cut. A plane or slab is turned to the camera only if the
/// mesh was whole before. A sphere is moved to the camera's side each time it is chosen.
fn shape_buttons(ui: &mut Ui, cut: &mut Cut, source: &SourceMesh, toward_camera: Point) {
    let was_whole = cut.shape == CutShape::None;
    let columns = CutShape::ALL.len();
    if !choice_buttons(ui, columns, CutShape::ALL, &mut cut.shape) {
        return;
    }
    if was_whole {
        cut.normal = NormalButton::Axis(toward_camera.iamax()).normal(toward_camera);
    }
    if cut.shape == CutShape::Sphere
        && let Some(center) = nearest_boundary_point(source, toward_camera)
    {
        cut.center = center;
    }
}

/// The boundary vertex nearest to an eye just outside the mesh on the camera's side, in fractions of the bounding box.
fn nearest_boundary_point(source: &SourceMesh, toward_camera: Point) -> Option<[f64; 3]> {
    let eye = source.center() + toward_camera * source.half_diagonal();
    let distance = |point: &Point| (point - eye).norm();
    let nearest = source.outer_points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some(source.fractions_of_bounds(nearest))
}

fn normal_buttons(ui: &mut Ui, cut: &mut Cut, toward_camera: Point) {
    let clicked = labeled_row(ui, "Across", "The direction that the cut faces", |ui| {
        button_grid(ui, NormalButton::ALL.len(), &NormalButton::ALL, |choice| choice.describe(cut))
    });
    if let Some(choice) = clicked {
        cut.normal = choice.normal(toward_camera);
    }
}
