//! The measured properties of the operators: a section for the leading method, and a table of all methods.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui};
use dualvol_core::analysis::Properties;
use dualvol_core::centers::Method;
use dualvol_core::internal::analysis::{Candidate, recommend_method};
use dualvol_core::internal::centers::MethodExt;
use dualvol_core::internal::numbers::{significant, with_commas};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::stage::{AnalysisLevel, Stage};

use crate::actions::TABLE;
use crate::document::{Document, DocumentStage};
use crate::panels::readouts::readout;
use crate::panels::theme;
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{button, hint, subheading};
use crate::work::solving::PanelNeeds;

/// The text in place of a number that has not been computed yet.
const PENDING: &str = "…";
/// A tensor's eigenvalue counts as negative only from this far below zero.
const EIGENVALUE_TOLERANCE: f64 = 1e-6;

/// The value of a property, as it is shown.
struct PropertyReading {
    text: String,
    /// `None` is the colour of ordinary text.
    color: Option<Color32>,
}

impl PropertyReading {
    fn neutral(text: impl Into<String>) -> Self {
        Self { text: text.into(), color: None }
    }

    fn judged(is_good: bool, text: impl Into<String>) -> Self {
        Self { text: text.into(), color: Some(if is_good { theme::GOOD } else { theme::BAD }) }
    }
}

/// A property that both the section and the table list.
struct ListedProperty {
    name: &'static str,
    tip: &'static str,
    read: fn(&Properties) -> PropertyReading,
}

const LISTED_PROPERTIES: [ListedProperty; 6] = [
    ListedProperty {
        name: "Asymmetry of L",
        tip: "max |L − Lᵀ| over max |L|",
        read: |properties| {
            let text =
                if properties.symmetric { "none".to_owned() } else { significant(properties.asymmetry, 3) };
            PropertyReading::judged(properties.symmetric, text)
        },
    },
    ListedProperty {
        name: "Energy",
        tip: "Whether any function has a negative energy −fᵀLf",
        read: |properties| {
            let text = if properties.semidefinite { "semidefinite" } else { "indefinite" };
            PropertyReading::judged(properties.semidefinite, text)
        },
    },
    ListedProperty {
        name: "Masses not positive",
        tip: "Cells whose volume is zero or negative",
        read: |properties| {
            let count = properties.nonpositive_masses;
            PropertyReading::judged(count == 0, with_commas(count))
        },
    },
    ListedProperty {
        name: "Negative weights",
        tip: "Edges whose entry in the symmetric part of L is below zero, which breaks the maximum principle",
        read: |properties| {
            let count = properties.negative_weights;
            PropertyReading {
                text: with_commas(count),
                color: Some(if count == 0 { theme::GOOD } else { theme::CAUTION }),
            }
        },
    },
    ListedProperty {
        name: "Least tensor eigenvalue",
        tip: "Over all tets; centroids give 1, and below 0 a tensor is indefinite",
        read: |properties| {
            let least = properties.smallest_tensor_eigenvalue;
            PropertyReading::judged(least > -EIGENVALUE_TOLERANCE, significant(least, 3))
        },
    },
    ListedProperty {
        name: "Objective",
        tip: "The sum of squared distances from face centres to circumcentres",
        read: |properties| PropertyReading::neutral(significant(properties.objective, 5)),
    },
];

/// Reads one property of a method. The reading is dots until the property has been measured, and faint unless
/// it was measured on the present shape.
fn take_reading(
    ui: &Ui,
    scene: &Scene,
    stage: &Stage,
    method: Method,
    read: impl Fn(&Properties) -> PropertyReading,
) -> PropertyReading {
    let latest = stage.latest_dual(scene.recipe(method)).map(|dual| &dual.properties);
    let mut reading = match latest.and_then(|latest| latest.value.as_ref()) {
        Some(properties) => read(properties),
        None => PropertyReading::neutral(PENDING),
    };
    let is_current = latest.is_some_and(|latest| latest.is_current) && stage.has_shape_of(scene);
    if !is_current {
        reading.color = Some(ui.visuals().weak_text_color());
    }
    reading
}

/// The Properties section.
pub(super) fn show(InMut(ui): InMut<Ui>, mut commands: Commands, open: Single<(&Document, &DocumentStage)>) {
    let (Document { scene, .. }, stage) = *open;
    let method = scene.leading_method();
    if scene.compare.is_empty() {
        hint(ui, format!("of {method}"));
    } else {
        hint(ui, format!("of {method}; click another pane for its own"));
    }

    for property in LISTED_PROPERTIES {
        let reading = take_reading(ui, scene, stage, method, property.read);
        readout(ui, property.name, property.tip, reading.text, reading.color);
    }
    let outside = take_reading(ui, scene, stage, method, |properties| read_outside(properties, stage));
    let tip = "The fraction of faces, and of tets, whose circumcentre lies outside them";
    readout(ui, "Circumcentres outside", tip, outside.text, outside.color);

    let tip = "These properties and the accuracy of every method on this mesh, and which to use (T)";
    if button(ui, "Table of all methods", tip) {
        commands.queue(TABLE.run);
    }
}

/// The percentages of faces and of tets whose circumcentre lies outside them.
fn read_outside(properties: &Properties, stage: &Stage) -> PropertyReading {
    let topology = stage.mesh.topology();
    let percent = |count: usize, total: usize| 100.0 * count as f64 / total as f64;
    let faces = percent(properties.faces_outside, topology.faces().len());
    let tets = percent(properties.tets_outside, topology.tets().len());
    PropertyReading::neutral(format!("{faces:.1}%, {tets:.1}%"))
}

/// The table of all methods, and under it the advice on which to use.
pub(in crate::panels) fn method_table(
    InMut(ui): InMut<Ui>,
    open: Single<(&Document, &DocumentStage)>,
    mut needs: ResMut<PanelNeeds>,
) {
    let (Document { scene, .. }, stage) = *open;
    needs.analysis_level = AnalysisLevel::AllProperties;
    egui::Grid::new("methods").striped(true).spacing([18.0, 3.0]).show(ui, |ui| {
        header_row(ui);
        for &method in Method::ALL {
            method_row(ui, scene, stage, method);
        }
    });

    ui.add_space(6.0);
    if let Some(candidates) = all_candidates(scene, stage) {
        ui.label(RichText::new(recommend_method(&candidates)).font(theme::bold(13.0))).named("advice");
    } else {
        ui.weak("Measuring, to say which method suits this mesh…");
    }
    hint(ui, "A method is sound if its L is symmetric and semidefinite, and its masses are positive.");
}

fn header_row(ui: &mut Ui) {
    subheading(ui, "Method").on_hover_text("");
    for property in LISTED_PROPERTIES {
        subheading(ui, property.name).on_hover_text(property.tip);
    }
    subheading(ui, "Poisson error")
        .on_hover_text("The root mean square error on a Poisson problem whose answer is known");
    subheading(ui, "Seconds").on_hover_text("The time to place the centres");
    ui.end_row();
}

fn method_row(ui: &mut Ui, scene: &Scene, stage: &Stage, method: Method) {
    ui.label(method.name()).on_hover_text(method.tooltip());
    for property in LISTED_PROPERTIES {
        let reading = take_reading(ui, scene, stage, method, property.read);
        ui.colored_label(reading.color.unwrap_or(ui.visuals().text_color()), reading.text);
    }
    poisson_error_label(ui, scene, stage, method);
    match stage.dual(scene.recipe(method)) {
        Some(dual) => ui.label(format!("{:.3}", dual.seconds)),
        None => ui.label(PENDING),
    };
    ui.end_row();
}

fn poisson_error_label(ui: &mut Ui, scene: &Scene, stage: &Stage, method: Method) {
    let latest = stage.latest_dual(scene.recipe(method)).map(|dual| &dual.poisson_error);
    let is_current = latest.is_some_and(|latest| latest.is_current);
    let faint = ui.visuals().weak_text_color();
    let color = if is_current { ui.visuals().text_color() } else { faint };
    match latest.and_then(|latest| latest.value.as_ref()) {
        None => ui.colored_label(faint, PENDING),
        Some(Ok(error)) => ui.colored_label(color, format!("{error:.2e}")),
        Some(Err(reason)) => ui.colored_label(faint, "none").on_hover_text(reason.to_string()),
    };
}

/// What the advice is based on. It is `None` until every method has been measured on the present shape.
fn all_candidates<'a>(scene: &Scene, stage: &'a Stage) -> Option<Vec<Candidate<'a>>> {
    let mut candidates = Vec::new();
    for &method in Method::ALL {
        let dual = stage.dual(scene.recipe(method))?;
        if !dual.poisson_error.is_current {
            return None;
        }
        let poisson_error = dual.poisson_error.value.clone()?.ok();
        let properties = dual.properties.value.as_ref()?;
        candidates.push(Candidate { method, properties, poisson_error });
    }
    stage.has_shape_of(scene).then_some(candidates)
}
