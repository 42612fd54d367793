//! What was measured: for the shown method, and in a table for all.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui};
use dualvol_core::analysis::Properties;
use dualvol_core::centers::Method;
use dualvol_core::internal::analysis::{Candidate, advice};
use dualvol_core::internal::centers::MethodExt;
use dualvol_core::internal::numbers::{grouped, significant};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::stage::{AnalysisLevel, Stage};

use crate::commands::TABLE;
use crate::document::{Document, DocumentStage};
use crate::panels::places::Named;
use crate::panels::theme::{self, BAD, GOOD};
use crate::panels::widgets::{button, fact, hint};
use crate::work::solving::PanelNeeds;

type Reading = (String, Option<Color32>);

fn verdict(is_good: bool, text: String) -> Reading {
    (text, Some(if is_good { GOOD } else { BAD }))
}

/// A property's name, meaning and reading.
type Measure = (&'static str, &'static str, fn(&Properties) -> Reading);

const MEASURES: [Measure; 5] = [
    ("Asymmetry of L", "max |L − Lᵀ| over max |L|", |found| {
        verdict(
            found.symmetric,
            if found.symmetric { "none".to_owned() } else { significant(found.asymmetry, 3) },
        )
    }),
    ("Energy", "Whether any function has a negative energy −fᵀLf", |found| {
        verdict(found.semidefinite, if found.semidefinite { "semidefinite" } else { "indefinite" }.to_owned())
    }),
    ("Masses not positive", "Cells whose volume is zero or negative", |found| {
        verdict(found.nonpositive_masses == 0, grouped(found.nonpositive_masses))
    }),
    (
        "Least tensor eigenvalue",
        "Over all tets; centroids give 1, and below 0 a tensor is indefinite",
        |found| {
            let least = found.smallest_tensor_eigenvalue;
            verdict(least > -1e-6, significant(least, 3))
        },
    ),
    ("Objective", "The sum of squared distances from face centres to circumcentres", |found| {
        (significant(found.objective, 5), None)
    }),
];

/// `None` until it was measured; faint while it is of an earlier shape.
fn reading(
    scene: &Scene,
    stage: &Stage,
    method: Method,
    read: impl Fn(&Properties) -> Reading,
    faint: Color32,
) -> Reading {
    let dual = stage.any_dual(scene.recipe(method));
    let (text, color) =
        dual.and_then(|dual| dual.properties.value.as_ref()).map_or(("…".to_owned(), None), read);
    (
        text,
        if dual.is_some_and(|dual| dual.properties.is_current) && stage.has_shape_of(scene) {
            color
        } else {
            Some(faint)
        },
    )
}

pub(super) fn show(InMut(ui): InMut<Ui>, mut commands: Commands, open: Single<(&Document, &DocumentStage)>) {
    let (Document { scene, .. }, stage) = *open;
    let method = scene.leading_method();
    let faint = ui.visuals().weak_text_color();
    hint(
        ui,
        format!(
            "of {method}{}",
            if scene.compare.is_empty() { "" } else { "; click another pane for its own" }
        ),
    );
    for (name, tip, read) in MEASURES {
        let (text, color) = reading(scene, stage, method, read, faint);
        fact(ui, name, tip, text, color);
    }
    let topology = stage.mesh.topology();
    let outside = |found: &Properties| {
        let [faces, tets] =
            [(found.faces_outside, topology.faces().len()), (found.tets_outside, topology.tets().len())]
                .map(|(count, all)| 100.0 * count as f64 / all as f64);
        (format!("{faces:.1}%, {tets:.1}%"), None)
    };
    let (text, color) = reading(scene, stage, method, outside, faint);
    fact(
        ui,
        "Circumcentres outside",
        "The share of faces, and of tets, whose circumcentre lies outside them",
        text,
        color,
    );

    if button(
        ui,
        "Table of all methods",
        "These properties and the accuracy of every method on this mesh, and which to use (T)",
    ) {
        commands.queue(TABLE.run);
    }
}

pub(crate) fn table(
    InMut(ui): InMut<Ui>,
    open: Single<(&Document, &DocumentStage)>,
    mut wanted: ResMut<PanelNeeds>,
) {
    let (Document { scene, .. }, stage) = *open;
    wanted.analysis_level = AnalysisLevel::AllProperties;
    let faint = ui.visuals().weak_text_color();
    egui::Grid::new("methods").striped(true).spacing([18.0, 3.0]).show(ui, |ui| {
        let seconds = ("Seconds", "The time to place the centres");
        let error =
            ("Poisson error", "The root mean square error on a Poisson problem whose answer is known");
        for (name, tip) in [("Method", "")]
            .into_iter()
            .chain(MEASURES.map(|(name, tip, _)| (name, tip)))
            .chain([error, seconds])
        {
            ui.label(RichText::new(name).font(theme::bold(12.5))).on_hover_text(tip);
        }
        ui.end_row();
        for &method in Method::ALL {
            ui.label(method.name()).on_hover_text(method.tooltip());
            for (_, _, read) in MEASURES {
                let (text, color) = reading(scene, stage, method, read, faint);
                ui.colored_label(color.unwrap_or(ui.visuals().text_color()), text);
            }
            let latest = stage.any_dual(scene.recipe(method)).map(|dual| &dual.poisson_error);
            let color = if latest.is_some_and(|latest| latest.is_current) {
                ui.visuals().text_color()
            } else {
                faint
            };
            match latest.and_then(|latest| latest.value.as_ref()) {
                None => ui.colored_label(faint, "…"),
                Some(Ok(error)) => ui.colored_label(color, format!("{error:.2e}")),
                Some(Err(reason)) => ui.colored_label(faint, "none").on_hover_text(reason.to_string()),
            };
            ui.label(
                stage
                    .dual(scene.recipe(method))
                    .map_or("…".to_owned(), |dual| format!("{:.3}", dual.seconds)),
            );
            ui.end_row();
        }
    });
    let candidate = |&method: &Method| {
        let dual = stage.dual(scene.recipe(method)).filter(|dual| dual.poisson_error.is_current)?;
        let poisson_error = dual.poisson_error.value.clone()?.ok();
        Some(Candidate { method, properties: dual.properties.value.as_ref()?, poisson_error })
    };
    ui.add_space(6.0);
    match Method::ALL.iter().map(candidate).collect::<Option<Vec<_>>>().filter(|_| stage.has_shape_of(scene))
    {
        Some(all) => _ = ui.label(RichText::new(advice(&all)).font(theme::bold(13.0))).named("advice"),
        None => _ = ui.weak("Measuring, to say which method suits this mesh…"),
    }
    hint(ui, "A method is sound if its L is symmetric and semidefinite, and its masses are positive.");
}
