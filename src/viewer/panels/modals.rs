//! Questions that need an answer, and the windows that float over the picture.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy_egui::egui::{self, Context, Key, RichText, Ui};

use super::places::Named;
use super::widgets::{button, fill, hint};
use super::{sections, theme};
use crate::commands::{ALL, Floating};
use crate::document::Document;
use crate::files::dialogs::{Answer, FileDialog, OverwritePrompt, Prompt, Purpose, SaveScene, typed_path};
use crate::files::navigation::Navigation;
use crate::files::saving::Save;
use crate::frame::{FrameRequests, Gui};

const MOUSE: [(&str, &str); 8] = [
    ("Drag", "Orbit"),
    ("Right or Shift drag", "Pan"),
    ("Scroll, pinch", "Zoom toward the pointer"),
    ("Click", "Select a cell, tet or centre"),
    ("Shift click", "Select the tet under a cell"),
    ("Drag the selection", "Move its vertex"),
    ("Double click", "Orbit around that point"),
    ("Drop a file", "Open it"),
];

pub(super) fn floating_windows(world: &mut World) {
    let context = world.resource::<Gui>().0.clone();
    let Floating { mut has_help, mut has_table } = *world.resource::<Floating>();
    floating(&context, "Mouse and keys", &mut has_help, help);
    floating(&context, "All methods on this mesh", &mut has_table, |ui| fill(world, ui, sections::table));
    *world.resource_mut::<Floating>() = Floating { has_help, has_table };
}

fn floating(context: &Context, title: &str, is_open: &mut bool, fill: impl FnOnce(&mut Ui)) {
    let room = context.content_rect();
    let window = egui::Window::new(RichText::new(title).font(theme::bold(14.0)))
        .open(is_open)
        .collapsible(false)
        .resizable(false);
    // It starts small and grows with its contents, which scroll only in a window too small for them.
    let most = room.size() - egui::vec2(40.0, 70.0);
    let contents = egui::ScrollArea::both()
        .max_width(most.x)
        .max_height(most.y)
        .min_scrolled_width(most.x)
        .min_scrolled_height(most.y);
    window.pivot(egui::Align2::CENTER_CENTER).default_pos(room.center()).default_size([200.0, 100.0]).show(
        context,
        |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            contents.show(ui, fill)
        },
    );
}

/// Returns whether the user dismissed it with Escape or a click outside.
fn question(context: &Context, title: &str, fill: impl FnOnce(&mut Ui)) -> bool {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(16);
    let shown = egui::Modal::new(title.to_owned().into()).frame(frame).show(context, |ui| {
        ui.set_width(440.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.label(RichText::new(title).font(theme::bold(15.0)));
        fill(ui);
    });
    shown.should_close()
}

pub(super) fn unsaved(
    mut commands: Commands,
    gui: Res<Gui>,
    navigation: Single<(Entity, &mut Navigation)>,
    documents: Query<&Document, Allow<Disabled>>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let (entity, mut navigation) = navigation.into_inner();
    let Some((at_risk, document)) =
        navigation.at_risk.and_then(|at_risk| Some((at_risk, documents.get(at_risk).ok()?)))
    else {
        return;
    };
    let mut is_staying = false;
    let is_dismissed = question(&gui, "Save the nudges?", |ui| {
        let name = document.scene.mesh.name();
        ui.label(format!(
            "{name} has nudges that no scene file holds yet. The mesh's own file is never changed."
        ));
        ui.horizontal(|ui| {
            if button(ui, "Save", "Save the scene, then go on") {
                commands.trigger(SaveScene { entity: at_risk });
            }
            if button(ui, "Discard", "Go on, and lose the nudges") {
                navigation.forfeit(at_risk, document.scene.nudges.clone());
                frame_requests.run_another_frame();
            }
            is_staying = button(ui, "Stay", "Keep this scene open");
        });
    });
    if is_staying || is_dismissed {
        commands.entity(entity).despawn();
        frame_requests.run_another_frame();
    }
}

pub(super) fn prompt(
    mut commands: Commands,
    gui: Res<Gui>,
    asked: Single<(Entity, &FileDialog, &mut Prompt)>,
) {
    let (entity, asked, mut prompt) = asked.into_inner();
    let (title, verb, help) = match &asked.purpose {
        Purpose::Open => (
            "Open".to_owned(),
            "Open",
            "A mesh, a scene, a PNG that dualvol made, or builtin:NAME".to_owned(),
        ),
        Purpose::Save { output, .. } => (
            format!("Save: {}", output.label()),
            "Save",
            format!("Ending in .{}", output.extensions().join(" or .")),
        ),
    };
    let (mut is_accepted, mut is_refused) = (false, false);
    let is_dismissed = question(&gui, &title, |ui| {
        let field = ui
            .add(egui::TextEdit::singleline(&mut prompt.0).desired_width(f32::INFINITY))
            .named("path prompt");
        is_accepted = ui.input(|input| input.key_pressed(Key::Enter));
        field.request_focus();
        hint(ui, help);
        ui.horizontal(|ui| {
            is_accepted |= button(ui, verb, "Use this path (Enter)");
            is_refused = button(ui, "Cancel", "Go back (Escape)");
        });
    });
    if is_accepted && !prompt.0.trim().is_empty() {
        commands.trigger(Answer { entity, path: typed_path(&prompt.0), is_approved: false });
    } else if is_dismissed || is_refused {
        commands.entity(entity).despawn();
    }
}

pub(super) fn replacement(
    mut commands: Commands,
    gui: Res<Gui>,
    asked: Query<(Entity, &OverwritePrompt, &ChildOf)>,
) {
    let Some((entity, OverwritePrompt { output, path, is_input }, document)) = asked.iter().next() else {
        return;
    };
    let mut is_answered = false;
    let is_dismissed = question(&gui, "Replace the file?", |ui| {
        ui.label(format!(
            "{} {}",
            path.display(),
            if *is_input { "is the mesh that is open." } else { "exists already." }
        ));
        ui.horizontal(|ui| {
            if button(ui, "Replace", "Write over it") {
                commands.trigger(Save {
                    entity: document.parent(),
                    output: output.clone(),
                    path: path.clone(),
                });
                is_answered = true;
            }
            is_answered |= button(ui, "Keep", "Leave it as it is");
        });
    });
    if is_answered || is_dismissed {
        commands.entity(entity).despawn();
    }
}

fn help(ui: &mut Ui) {
    let keys =
        ALL.into_iter().flatten().map(|action| (ui.ctx().format_shortcut(&action.shortcut), action.label));
    let entries: Vec<(String, &str)> =
        MOUSE.into_iter().map(|(gesture, effect)| (gesture.to_owned(), effect)).chain(keys).collect();
    let (left, right) = entries.split_at(entries.len().div_ceil(2));
    egui::Grid::new("help").spacing([18.0, 0.0]).show(ui, |ui| {
        for (row, entry) in left.iter().enumerate() {
            for (input, effect) in [entry].into_iter().chain(right.get(row)) {
                ui.label(RichText::new(input).font(theme::bold(12.5)));
                ui.label(*effect);
            }
            ui.end_row();
        }
    });
    ui.add_space(6.0);
    hint(
        ui,
        format!(
            "dualvol {}, after A. Jacobson, Optimized Dual-Volumes for Tetrahedral Meshes (2024)",
            env!("CARGO_PKG_VERSION")
        ),
    );
}
