//! The histogram of the coloured quantity, its filter, and its colours.

use bevy::prelude::*;
use bevy_egui::egui::{self, Rect, Ui, pos2, vec2};
use dualvol_core::centers::Method;
use dualvol_core::internal::numbers::{grouped, short};
use dualvol_pictures::drawing::{Drawing, HISTOGRAM_BINS};
use dualvol_pictures::quantities::{self, ColorScale, QUANTITIES, field_names};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::colormap::Colormap;
use dualvol_pictures::scene::cut::CutShape;
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::scene::view::{Measure, Shape};
use dualvol_pictures::stage::SourceMesh;

use crate::document::{Document, DocumentStage};
use crate::panels::fields::{number, settings};
use crate::panels::places::Named;
use crate::panels::theme;
use crate::panels::widgets::{check, hint, menu, offer, row};
use crate::work::geometry::DocumentGeometry;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    open: Single<(&mut Document, &DocumentStage, Option<&DocumentGeometry>)>,
) {
    let (mut document, stage, drawn) = open.into_inner();
    let scene = &mut document.scene;
    if scene.view.shape() != Shape::Wireframe {
        quantity(ui, scene, &stage.source);
    }
    for recipe in scene.recipes() {
        if let Some(Err(cause)) = stage.dual(recipe).and_then(|dual| dual.solved(&scene.view)) {
            ui.label(egui::RichText::new(format!("{}: {cause}", recipe.method)).size(12.0).color(theme::BAD));
        }
    }
    let view = &mut scene.view;
    let scaled = drawn.and_then(|DocumentGeometry { drawing, .. }| Some((drawing, drawing.scale.as_ref()?)));
    if let Some((drawing, scale)) = scaled.filter(|(_, scale)| scale.regions.is_empty()) {
        hint(ui, format!("{}: {} to {}", scale.title, short(scale.extremes[0]), short(scale.extremes[1])));
        histogram(ui, drawing, scale, &mut view.filter);
        if check(ui, "Logarithmic", "A signed quantity then gives its size", &mut view.log) {
            view.forget_limits();
        }
        limits(
            ui,
            "Filter",
            "Show only what has a value in this range. You can also drag across the histogram.",
            &mut view.filter,
            scale.extremes,
            scale,
        );
        if drawing.uses_colormap {
            limits(
                ui,
                "Range",
                "The values at the colormap's ends; by default all but the outliers",
                &mut view.range,
                scale.range,
                scale,
            );
            view.range.take_if(|[low, _]| view.log && *low <= 0.0);
            let maps = Colormap::ALL.iter().map(|map| (Some(*map), map.name().to_owned()));
            menu(
                ui,
                "Colormap",
                "All are even in lightness",
                &mut view.colormap,
                &[(None, "automatic".to_owned())].into_iter().chain(maps).collect::<Vec<_>>(),
            );
        }
    }
    if quantities::is_painted(view) {
        settings(ui, scene, Section::Color);
    }
    let view = &mut scene.view;
    let methods = Method::ALL.iter().map(|&method| (Some(method), format!("from {method}")));
    let choices: Vec<_> = [(None, "none".to_owned())].into_iter().chain(methods).collect();
    if menu(ui, "Difference", "Colour by the difference from another method", &mut view.difference, &choices)
    {
        view.forget_limits();
    }
}

fn quantity(ui: &mut Ui, scene: &mut Scene, source: &SourceMesh) {
    let mesh = &source.mesh;
    let (view, fields) = (&mut scene.view, field_names(mesh));
    let own = QUANTITIES.iter().filter(|quantity| quantity.is_offered(mesh)).map(|quantity| quantity.name());
    let named = own.chain(fields.iter().map(String::as_str)).map(|name| (Some(name), name.to_owned()));
    let choices: Vec<_> = [(None, "automatic".to_owned())].into_iter().chain(named).collect();
    let before = view.color.clone();
    let mut chosen = before.as_deref();
    let tip = "What colours the shape; by default the one that it comes with";
    if menu(ui, "Quantity", tip, &mut chosen, &choices) {
        view.color_by(chosen.map(str::to_owned));
        if view.cut.shape == CutShape::None
            && quantities::of(view).is_some_and(|found| found.is_only_inside())
        {
            (view.cut.shape, view.cut.normal) =
                (CutShape::Plane, scene.camera.facing_axis(source.size()).into());
        }
    }
    let measures: Vec<_> =
        Measure::ALL.iter().map(|&measure| (measure, measure.title().to_owned())).collect();
    if quantities::of(view).is_some_and(|found| found.name() == "quality")
        && menu(ui, "Measure", view.quality.about(), &mut view.quality, &measures)
    {
        view.forget_limits();
    }
}

/// Two fields that show `automatic` until one is edited.
fn limits(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    limits: &mut Option<[f64; 2]>,
    automatic: [f64; 2],
    scale: &ColorScale,
) {
    row(ui, label, tip, |ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 2.0);
        let before = limits.unwrap_or(automatic);
        let mut edited = before;
        for (value, end) in edited.iter_mut().zip(["low", "high"]) {
            let speed =
                if scale.is_log { value.abs() / 50.0 } else { (scale.range[1] - scale.range[0]) / 200.0 };
            let field = number(ui, value, speed, short).max_decimals(15);
            ui.add_sized(vec2(68.0, 21.0), field).on_hover_text(tip).named(&format!("{label} {end}"));
        }
        if edited != before && edited[0] < edited[1] && edited.iter().all(|value| value.abs() < 1e300) {
            *limits = Some(edited);
        }
        if offer(ui, "clear", limits.is_some()).named(&format!("{label} clear")).clicked() {
            *limits = None;
        }
    });
}

/// The end bars hold the outliers too, so a drag that reaches an end leaves that end open.
fn histogram(ui: &mut Ui, drawing: &Drawing, scale: &ColorScale, filter: &mut Option<[f64; 2]>) {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), 46.0), egui::Sense::click_and_drag());
    let [low, high] = scale.range;
    let share_at = |x: f32| f64::from((x - rect.left()) / rect.width());
    let value_at = |x: f32| match share_at(x) {
        ..0.01 => scale.extremes[0].min(low),
        0.99.. => scale.extremes[1].max(high),
        share => scale.value_at(share),
    };
    let dragged = ui
        .input(|input| input.pointer.press_origin())
        .zip(response.interact_pointer_pos())
        .filter(|_| response.dragged());
    if let Some((from, to)) = dragged {
        *filter = Some([value_at(from.x.min(to.x)), value_at(from.x.max(to.x))]);
    } else if response.clicked() {
        *filter = None;
    }
    ui.painter().rect_filled(rect, 3.0, ui.visuals().extreme_bg_color);
    let tallest = drawing.histogram.iter().copied().fold(1, usize::max) as f32;
    let width = rect.width() / HISTOGRAM_BINS as f32;
    for (bin, &count) in drawing.histogram.iter().enumerate().filter(|&(_, &count)| count > 0) {
        let (left, share) = (rect.left() + width * bin as f32, (bin as f64 + 0.5) / HISTOGRAM_BINS as f64);
        // The root keeps a bin of one visible beside a bin of thousands.
        let top = rect.bottom() - ((count as f32 / tallest).sqrt() * (rect.height() - 3.0)).max(2.0);
        let is_kept = filter.is_none_or(|[from, to]| from <= value_at(left + width) && value_at(left) <= to);
        let color = if drawing.uses_colormap {
            theme::color(scale.color(share).map(|channel| channel - channel / 12))
        } else {
            theme::ACCENT
        };
        let bar = Rect::from_min_max(pos2(left + 0.5, top), pos2(left + width - 0.5, rect.bottom()));
        ui.painter().rect_filled(
            bar,
            0.0,
            if is_kept { color } else { ui.visuals().widgets.hovered.bg_fill },
        );
    }
    let pointed = response.hover_pos().map_or(0, |pointer| {
        ((share_at(pointer.x) * HISTOGRAM_BINS as f64) as usize).min(HISTOGRAM_BINS - 1)
    });
    let middle = scale.value_at((pointed as f64 + 0.5) / HISTOGRAM_BINS as f64);
    let tip = format!(
        "{} near {}. Drag to filter, click to show all.",
        grouped(drawing.histogram[pointed]),
        short(middle)
    );
    response.on_hover_text(tip).named("histogram");
}
