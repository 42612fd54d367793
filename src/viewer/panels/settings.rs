//! Makes controls from the settings that a scene declares, so that a new setting needs no code in the panels.

use bevy_egui::egui::{self, Ui};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::choice::ChoiceWords;
use dualvol_pictures::scene::settings::{Section, Setting, SettingKind};

use super::fields::slider;
use super::widgets::{GridButton, button_grid, checkbox, name_as_label};

const SWITCHES_PER_ROW: usize = 2;
const CHOICES_PER_ROW: usize = 3;

/// The controls of one section that apply to this scene. Choices and numbers come first, and switches last.
pub(super) fn setting_controls(ui: &mut Ui, scene: &mut Scene, section: Section) {
    let (switches, others): (Vec<_>, Vec<_>) = Scene::settings()
        .filter(|setting| setting.section == section && (setting.is_offered)(scene))
        .partition(|setting| setting.kind == SettingKind::Switch);

    for setting in others {
        control(ui, scene, setting);
    }
    if switches.is_empty() {
        return;
    }
    egui::Grid::new("switches").show(ui, |ui| {
        for row in switches.chunks(SWITCHES_PER_ROW) {
            for setting in row {
                control(ui, scene, setting);
            }
            ui.end_row();
        }
    });
}

/// The control of one setting. Every kind of setting is read and written as an `f64`.
fn control(ui: &mut Ui, scene: &mut Scene, setting: &Setting) {
    let Setting { label, about, slider: [low, high], .. } = *setting;
    let mut value = (setting.get)(scene);
    match setting.kind {
        SettingKind::Switch => {
            let mut is_on = value != 0.0;
            checkbox(ui, label, about, &mut is_on);
            value = is_on.into();
        }
        SettingKind::Number => {
            slider(ui, label, about, &mut value, low..=high);
        }
        SettingKind::Count => {
            let mut count = value as u32;
            slider(ui, label, about, &mut count, low as u32..=high as u32);
            value = count.into();
        }
        SettingKind::Choice(choices) => {
            if let Some(index) = choice_control(ui, choices, value) {
                value = index as f64;
            }
        }
    }
    (setting.set)(scene, value);
}

/// Buttons for choices that each have a name and a description.
/// Returns the index of the one that was clicked.
fn choice_control(ui: &mut Ui, choices: &[ChoiceWords], selected_index: f64) -> Option<usize> {
    let indices: Vec<usize> = (0..choices.len()).collect();
    button_grid(ui, choices.len().min(CHOICES_PER_ROW), &indices, |index| {
        let ChoiceWords { name, about } = choices[index];
        GridButton {
            label: name_as_label(name),
            tip: about.to_owned(),
            is_selected: index as f64 == selected_index,
        }
    })
}
