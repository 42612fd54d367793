//! The Cut section, which clips part of the mesh away to show its inside.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::centers::Method;
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::Camera;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::cut::{CENTER_RANGE, Cut, CutShape};
use dualvol_pictures::scene::requests::NewCut;
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::stage::{SourceMesh, Stage};

use crate::document::{Document, DocumentStage};
use crate::panels::fields::{slider, vector_fields};
use crate::panels::settings::setting_controls;
use crate::panels::widgets::{GridButton, button, button_grid, choice_buttons, drop_down, labeled_row};
use crate::pointer::flight::Fly;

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

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&mut Document, &DocumentStage)>,
) {
    let (mut document, stage) = open.into_inner();
    let scene = &mut document.scene;
    let before = scene.view.cut.clone();
    let was_square_on = scene.is_flat_diagram() && scene.is_square_on();

    let is_shape_chosen = choice_buttons(ui, CutShape::ALL.len(), CutShape::ALL, &mut scene.view.cut.shape);
    if is_shape_chosen {
        commands.trigger(Fly::To(place_chosen_shape(scene, &stage.source, before.shape)));
    }
    if scene.view.cut.shape == CutShape::None {
        return;
    }
    shape_controls(ui, scene, &stage.source);
    setting_controls(ui, scene, Section::Cut);
    if scene.view.cut.is_section() {
        section_controls(ui, &mut commands, scene);
    }
    if !is_shape_chosen && let Some(camera) = camera_after_edit(scene, stage, &before, was_square_on) {
        commands.trigger(Fly::To(camera));
    }
}

/// Places a cut whose shape was just chosen, and returns the camera that looks into it. A plane or slab is placed only
/// if the mesh was whole before. A sphere is moved to the camera's side each time it is chosen.
fn place_chosen_shape(scene: &mut Scene, source: &SourceMesh, earlier_shape: CutShape) -> Camera {
    let is_placed_freely = earlier_shape == CutShape::None || scene.view.cut.shape == CutShape::Sphere;
    let mut camera = scene.camera.clone();
    let request = NewCut { is_placed_freely, may_turn_camera: !scene.view.is_close_up() };
    source.arrange_new_cut(&mut scene.view.cut, &mut camera, request);
    camera
}

/// Where the camera should go now that the cut has changed from `before`, if anywhere.
fn camera_after_edit(scene: &Scene, stage: &Stage, before: &Cut, was_square_on: bool) -> Option<Camera> {
    let mut cut = scene.view.cut.clone();
    let mut camera = scene.camera.clone();
    if scene.view.is_close_up() {
        return None;
    }
    if cut.normal != before.normal || cut.invert != before.invert {
        stage.source.arrange_new_cut(
            &mut cut,
            &mut camera,
            NewCut { is_placed_freely: false, may_turn_camera: true },
        );
        if was_square_on {
            camera.look_square_on(cut.open_side());
        }
        return Some(camera);
    }

    // A framing that followed the plane would breathe as that moves, so the camera draws back to the whole mesh.
    let has_moved = cut.position != before.position || cut.thickness != before.thickness;
    if has_moved && camera.framing.is_none() {
        let mut uncut = scene.clone();
        uncut.view.cut.shape = CutShape::None;
        return Some(Camera { framing: Some(stage.framing(&uncut)), ..camera });
    }
    None
}

/// The controls of the present shape that are not declared as settings.
fn shape_controls(ui: &mut Ui, scene: &mut Scene, source: &SourceMesh) {
    let [_, _, toward_camera] = scene.camera.axes();
    let cut = &mut scene.view.cut;
    match cut.shape {
        CutShape::None => {}
        CutShape::Plane | CutShape::Slab => normal_buttons(ui, cut, toward_camera),
        CutShape::Sphere => {
            vector_fields(ui, "Centre", "In fractions of the bounding box", &mut cut.center, 0.004);
            cut.center =
                cut.center.map(|fraction| fraction.clamp(*CENTER_RANGE.start(), *CENTER_RANGE.end()));
        }
        CutShape::Peel => {
            let deepest = source.depths().iter().copied().fold(1, u32::max);
            slider(ui, "Depth", "How many layers of vertices are taken off", &mut cut.depth, 0..=deepest);
        }
    }
}

fn section_controls(ui: &mut Ui, commands: &mut Commands, scene: &mut Scene) {
    if button(ui, "Square on", "Look straight at the plane, and show its diagram alone") {
        let mut camera = Camera { framing: None, ..scene.camera.clone() };
        camera.look_square_on(scene.view.cut.open_side());
        commands.trigger(Fly::To(camera));
    }
    let mut choices = vec![(None, "no other method".to_owned())];
    choices.extend(Method::ALL.iter().map(|&method| (Some(method), method.name().to_owned())));
    let tip = "Lay another method's walls over the section, where they differ";
    drop_down(ui, "Walls of", tip, &mut scene.view.walls_of, &choices);
}

fn normal_buttons(ui: &mut Ui, cut: &mut Cut, toward_camera: Point) {
    let clicked = labeled_row(ui, "Across", "The direction that the cut faces", |ui| {
        button_grid(ui, NormalButton::ALL.len(), &NormalButton::ALL, |choice| choice.describe(cut))
    });
    if let Some(choice) = clicked {
        cut.normal = choice.normal(toward_camera);
    }
}
