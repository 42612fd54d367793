//! The choice of method, or of several side by side.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::centers::{Method, Solver};
use dualvol_core::internal::centers::MethodExt;
use dualvol_pictures::scene::MAX_PANES;

use crate::document::{Document, DocumentStage};
use crate::panels::fields::slider;
use crate::panels::widgets::{check, hint, tiles};

pub(super) fn show(InMut(ui): InMut<Ui>, open: Single<(&mut Document, &DocumentStage)>) {
    let (mut document, stage) = open.into_inner();
    let scene = &mut document.scene;
    let (shown, mut is_comparing) = (scene.panes(), !scene.compare.is_empty());
    let describe =
        |method: Method| (method.name().to_owned(), method.tooltip().to_owned(), shown.contains(&method));
    match tiles(ui, 3, Method::ALL, describe) {
        None => {}
        Some(method) if !is_comparing => scene.method = method,
        Some(method) if shown.contains(&method) => {
            scene.compare.retain(|&other| other != method || shown.len() == 1)
        }
        Some(method) => {
            scene.compare.drain(..(shown.len() + 1).saturating_sub(MAX_PANES));
            scene.compare.push(method);
        }
    }
    ui.horizontal(|ui| {
        if check(
            ui,
            "Compare",
            "Two to four methods side by side, with one camera, one colour scale and the same nudges",
            &mut is_comparing,
        ) {
            let other =
                if scene.method == Method::Barycentric { Method::Optimized } else { Method::Barycentric };
            scene.method = if shown.contains(&scene.method) { scene.method } else { shown[0] };
            scene.compare = if is_comparing { vec![other, scene.method] } else { Vec::new() };
        }
        let mut is_reference = scene.solver == Solver::Clarabel;
        let tip = "Solve optimized in the paper's own form with Clarabel: the same answer, far more slowly";
        if shown.contains(&Method::Optimized) && check(ui, "Reference solver", tip, &mut is_reference) {
            scene.solver = if is_reference { Solver::Clarabel } else { Solver::Auto };
        }
    });
    if is_comparing {
        hint(ui, "Click methods to add or remove them.");
    }
    if shown.contains(&Method::Blend) {
        let mut share =
            scene.blend.or_else(|| stage.any_dual(scene.recipe(Method::Blend))?.blend_share).unwrap_or(0.0);
        if slider(ui, "Share s", "0 gives centroids, 1 circumcentres", &mut share, 0.0..=1.0).changed() {
            scene.blend = Some(share);
        }
        let mut is_automatic = scene.blend.is_none();
        if check(
            ui,
            "As large as keeps centres inside",
            "One bad tet holds back the whole mesh",
            &mut is_automatic,
        ) {
            scene.blend = (!is_automatic).then_some(share);
        }
    }
}
