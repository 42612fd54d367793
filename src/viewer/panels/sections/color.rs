//! The Colour section: which quantity colours the picture, the filter on its values, and its colour scale.

use bevy::prelude::*;
use bevy_egui::egui::{Ui, vec2};
use dualvol_core::centers::Method;
use dualvol_core::internal::numbers::four_digits;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::quantities::{self, ColorScale, QUANTITIES, field_names};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::colormap::Colormap;
use dualvol_pictures::scene::cut::CutShape;
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::scene::view::{Measure, View};
use dualvol_pictures::stage::{SourceMesh, Stage};

use super::histogram;
use crate::document::{Document, DocumentStage};
use crate::panels::fields::{number_field, tighten_row};
use crate::panels::settings::setting_controls;
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{button_enabled_if, checkbox, drop_down, error_label, hint, labeled_row};
use crate::work::geometry::DocumentGeometry;

/// A limit of this magnitude or more is refused.
const MAX_LIMIT: f64 = 1e300;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    open: Single<(&mut Document, &DocumentStage, Option<&DocumentGeometry>)>,
) {
    let (mut document, stage, geometry) = open.into_inner();
    let scene = &mut document.scene;
    if scene.view.shape().takes_color() {
        quantity_list(ui, scene, &stage.source);
        measure_list(ui, &mut scene.view);
    }
    failed_solves(ui, scene, stage);

    if let Some(DocumentGeometry { drawing, .. }) = geometry
        && let Some(scale) = &drawing.scale
        && scale.regions.is_empty()
    {
        filter_controls(ui, &mut scene.view, drawing, scale);
        if drawing.uses_colormap {
            colormap_controls(ui, &mut scene.view, scale);
        }
    }
    if quantities::is_painted(&scene.view) {
        setting_controls(ui, scene, Section::Color);
    }
    difference_list(ui, &mut scene.view);
}

/// Lists the quantities that suit this mesh, and the fields that its file holds.
fn quantity_list(ui: &mut Ui, scene: &mut Scene, source: &SourceMesh) {
    let fields = field_names(&source.mesh);
    let mut choices = vec![(None, "automatic".to_owned())];
    for quantity in QUANTITIES.iter().filter(|quantity| quantity.is_offered(&source.mesh)) {
        choices.push((Some(quantity.name()), quantity.name().to_owned()));
    }
    for field in &fields {
        choices.push((Some(field.as_str()), field.clone()));
    }

    let before = scene.view.color.clone();
    let mut chosen = before.as_deref();
    let tip = "What colours the shape; by default the one that it comes with";
    if drop_down(ui, "Quantity", tip, &mut chosen, &choices) {
        scene.view.color_by(chosen.map(str::to_owned));
        cut_open_if_needed(scene, source);
    }
}

/// Cuts a whole mesh open toward the camera, if its quantity shows only on the inside.
fn cut_open_if_needed(scene: &mut Scene, source: &SourceMesh) {
    let view = &mut scene.view;
    let is_whole = view.cut.shape == CutShape::None;
    if is_whole && quantities::of(view).is_some_and(|quantity| quantity.is_zero_on_boundary()) {
        view.cut.shape = CutShape::Plane;
        view.cut.normal = scene.camera.facing_axis(source.size()).into();
    }
}

/// Lists the measures of a tet's quality, while quality is what colours the picture.
fn measure_list(ui: &mut Ui, view: &mut View) {
    if quantities::of(view).is_none_or(|quantity| quantity.name() != "quality") {
        return;
    }
    let choices: Vec<_> = Measure::ALL.iter().map(|&measure| (measure, measure.title().to_owned())).collect();
    if drop_down(ui, "Measure", view.quality.about(), &mut view.quality, &choices) {
        view.clear_range_and_filter();
    }
}

/// Says why, for each method under which the quantity could not be solved for.
fn failed_solves(ui: &mut Ui, scene: &Scene, stage: &Stage) {
    for recipe in scene.recipes() {
        if let Some(dual) = stage.dual(recipe)
            && let Some(Err(cause)) = dual.quantity_solution(&scene.view)
        {
            error_label(ui, format!("{}: {cause}", recipe.method));
        }
    }
}

/// The quantity's extremes and histogram, the switch to a logarithmic scale, and the filter's limits.
fn filter_controls(ui: &mut Ui, view: &mut View, drawing: &Drawing, scale: &ColorScale) {
    let [least, greatest] = scale.extremes;
    hint(ui, format!("{}: {} to {}", scale.title, four_digits(least), four_digits(greatest)));
    histogram::show(ui, drawing, scale, &mut view.filter);
    if checkbox(ui, "Logarithmic", "A signed quantity then gives its size", &mut view.log) {
        view.clear_range_and_filter();
    }
    let tip = "Show only what has a value in this range. You can also drag across the histogram.";
    limit_fields(ui, "Filter", tip, &mut view.filter, scale.extremes, scale);
}

fn colormap_controls(ui: &mut Ui, view: &mut View, scale: &ColorScale) {
    let tip = "The values at the colormap's ends; by default all but the outliers";
    limit_fields(ui, "Range", tip, &mut view.range, scale.range, scale);
    // A logarithmic scale cannot reach down to zero.
    if view.log && view.range.is_some_and(|[low, _]| low <= 0.0) {
        view.range = None;
    }

    let mut choices = vec![(None, "automatic".to_owned())];
    choices.extend(Colormap::ALL.iter().map(|&colormap| (Some(colormap), colormap.name().to_owned())));
    drop_down(ui, "Colormap", "All are even in lightness", &mut view.colormap, &choices);
}

fn difference_list(ui: &mut Ui, view: &mut View) {
    let mut choices = vec![(None, "none".to_owned())];
    choices.extend(Method::ALL.iter().map(|&method| (Some(method), format!("from {method}"))));
    let tip = "Colour by the difference from another method";
    if drop_down(ui, "Difference", tip, &mut view.difference, &choices) {
        view.clear_range_and_filter();
    }
}

/// Fields for a lower and an upper limit, and a button that clears them.
/// They show `automatic` until one is edited.
fn limit_fields(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    limits: &mut Option<[f64; 2]>,
    automatic: [f64; 2],
    scale: &ColorScale,
) {
    labeled_row(ui, label, tip, |ui| {
        tighten_row(ui);
        let before = limits.unwrap_or(automatic);
        let mut edited = before;
        for (value, end) in edited.iter_mut().zip(["low", "high"]) {
            let speed = drag_speed(*value, scale);
            let field = number_field(ui, value, speed, four_digits).max_decimals(15);
            ui.add_sized(vec2(68.0, 21.0), field).on_hover_text(tip).named(&format!("{label} {end}"));
        }
        if edited != before && are_valid_limits(edited) {
            *limits = Some(edited);
        }
        if button_enabled_if(ui, "clear", limits.is_some()).named(&format!("{label} clear")).clicked() {
            *limits = None;
        }
    });
}

/// How much a limit changes for each point that its field is dragged.
fn drag_speed(limit: f64, scale: &ColorScale) -> f64 {
    let [low, high] = scale.range;
    if scale.is_log { limit.abs() / 50.0 } else { (high - low) / 200.0 }
}

fn are_valid_limits([low, high]: [f64; 2]) -> bool {
    low < high && low.abs() < MAX_LIMIT && high.abs() < MAX_LIMIT
}
