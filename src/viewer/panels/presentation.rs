//! Lays the window out as a slide: a headline and the picture, and for a lesson its plot and its control, all
//! large enough to be read from the back of a room.

use bevy::prelude::*;
use bevy_egui::egui::{self, Margin, RichText, Ui};

use super::plots::PlotView;
use super::widget_rects::{Named, record_rect};
use super::widgets::{background_ui, run_on};
use super::{lesson_control, mass_map, theme, viewport};
use crate::document::Document;
use crate::document::lesson::{DrawnControlValue, LessonControlValue};
use crate::frame::Gui;
use crate::slide_show::SlideShow;
use crate::work::curves::LessonPlots;

/// The sizes in this file are for a slide of this size, and grow with the screen.
const REFERENCE_SIZE: egui::Vec2 = egui::vec2(1280.0, 720.0);
const PLOT_WIDTH: f32 = 400.0;
/// How much larger text is on a slide than in the side panels.
const ENLARGEMENT: f32 = 1.85;

/// How much larger the screen is than [`REFERENCE_SIZE`].
fn screen_scale(ui: &Ui) -> f32 {
    (ui.ctx().viewport_rect().size() / REFERENCE_SIZE).min_elem()
}

pub(super) fn show(world: &mut World) {
    let gui = world.resource::<Gui>();
    let mut root = background_ui(gui, "slide", gui.viewport_rect());
    let scale = screen_scale(&root);

    let document = world.query::<&Document>().single(world).ok();
    let is_lesson = document.is_some_and(|document| document.lesson.is_some());
    let has_mass_map = document.is_some_and(Document::has_mass_map);
    let background = match document {
        Some(document) => theme::color(document.scene.style.theme.background()),
        None => root.visuals().panel_fill,
    };

    let margin = Margin::symmetric((26.0 * scale) as i8, (10.0 * scale) as i8);
    let frame = egui::Frame::NONE.fill(background).inner_margin(margin);
    let borderless = |panel: egui::Panel| panel.frame(frame).resizable(false).show_separator_line(false);

    borderless(egui::Panel::top("headline")).show(&mut root, |ui| run_on(world, ui, headline));
    if is_lesson {
        borderless(egui::Panel::bottom("control")).show(&mut root, |ui| {
            enlarge(ui.style_mut(), ENLARGEMENT * scale);
            run_on(world, ui, lesson_control::show);
        });
        let plot_panel = borderless(egui::Panel::right("plot")).exact_size(PLOT_WIDTH * scale);
        let shown = plot_panel.show(&mut root, |ui| {
            if has_mass_map {
                run_on(world, ui, mass_map::show);
            }
            run_on(world, ui, first_plot);
        });
        record_rect(root.ctx(), "slide's plot", shown.response.rect);
    }
    egui::CentralPanel::no_frame().show(&mut root, |ui| viewport::show(world, ui));
}

fn enlarge(style: &mut egui::Style, factor: f32) {
    for font in style.text_styles.values_mut() {
        font.size *= factor;
    }
    let spacing = &mut style.spacing;
    spacing.interact_size *= factor;
    spacing.item_spacing *= factor;
    spacing.button_padding *= factor;
    spacing.slider_rail_height *= factor;
}

fn headline(InMut(ui): InMut<Ui>, document: Single<&Document>, slide_show: Res<SlideShow>) {
    let text =
        RichText::new(headline_text(&document, &slide_show)).font(theme::bold(44.0 * screen_scale(ui)));
    ui.add(egui::Label::new(text).wrap()).named("slide's headline");
}

/// The scene's own title, or else the name of the slide's file, or else that of the lesson or mesh.
fn headline_text(document: &Document, slide_show: &SlideShow) -> String {
    if let Some(title) = &document.scene.title {
        return title.clone();
    }
    if let Some(path) = &slide_show.slide
        && let Some(name) = path.file_stem()
    {
        return name.to_string_lossy().into_owned();
    }
    document.name()
}

/// Shows the lesson's first plot, centred in the height that is left.
fn first_plot(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(Entity, &Document, &LessonControlValue, &DrawnControlValue)>,
    plots: Single<&LessonPlots>,
) {
    let (entity, document, &LessonControlValue(value), drawn) = *open;
    let LessonPlots(plots) = *plots;
    let scale = ENLARGEMENT * screen_scale(ui);
    let (Some(lesson), Some(plot)) = (document.lesson, plots.first()) else {
        ui.label(RichText::new("Computing the plot…").size(13.0 * scale).weak());
        return;
    };

    // The axes' two labels and the legend take about this much of the height.
    let legend_rows = plot.series.len().div_ceil(2);
    let text_height = (42.0 + 15.0 * legend_rows as f32) * scale;
    let free_height = ui.available_height() - text_height;
    let height = free_height.clamp(40.0, 210.0 * scale);
    ui.add_space((free_height - height).max(0.0) / 2.0);

    let view = PlotView { plot, cursor: lesson.x_in_plot(plot, drawn.0.unwrap_or(value)), height, scale };
    if let Some(pressed) = view.show(ui) {
        lesson_control::follow_plot(&mut commands, entity, lesson, value, pressed);
    }
}
