//! The window as a slide: the picture, a headline, the plot and the one control, large enough for the back row.

use bevy::prelude::*;
use bevy_egui::egui::{self, Margin, RichText, Ui};

use super::places::{Named, note_place};
use super::sections::{lesson_control, take_control};
use super::widgets::{background, fill};
use super::{mass_map, plots, theme, viewport};
use crate::document::Document;
use crate::document::lesson::ControlValue;
use crate::frame::Gui;
use crate::presenting::SlideShow;
use crate::work::curves::LessonPlots;

/// Sizes are for a slide of this size, and grow with the screen.
const SLIDE: egui::Vec2 = egui::vec2(1280.0, 720.0);
const PLOT_WIDTH: f32 = 400.0;
/// How much larger than in the panels the type is.
const ENLARGEMENT: f32 = 1.85;

fn scale_of(ui: &Ui) -> f32 {
    (ui.ctx().viewport_rect().size() / SLIDE).min_elem()
}

pub(super) fn show(world: &mut World) {
    let gui = world.resource::<Gui>();
    let mut root = background(gui, "slide", gui.viewport_rect());
    let document = world.query::<&Document>().single(world).ok();
    let (lesson, has_map) =
        (document.and_then(|document| document.lesson), document.is_some_and(Document::has_mass_map));
    let page = document
        .map_or(root.visuals().panel_fill, |document| theme::color(document.scene.style.theme.background()));
    let scale = scale_of(&root);
    let frame = egui::Frame::NONE
        .fill(page)
        .inner_margin(Margin::symmetric((26.0 * scale) as i8, (10.0 * scale) as i8));
    let bare = |panel: egui::Panel| panel.frame(frame).resizable(false).show_separator_line(false);

    bare(egui::Panel::top("headline")).show(&mut root, |ui| fill(world, ui, headline));
    if lesson.is_some() {
        bare(egui::Panel::bottom("control")).show(&mut root, |ui| {
            enlarge(ui.style_mut(), ENLARGEMENT * scale);
            fill(world, ui, lesson_control);
        });
        let shown = bare(egui::Panel::right("plot")).exact_size(PLOT_WIDTH * scale).show(&mut root, |ui| {
            if has_map {
                fill(world, ui, mass_map::show);
            }
            fill(world, ui, plot);
        });
        note_place(root.ctx(), "slide's plot", shown.response.rect);
    }
    egui::CentralPanel::no_frame().show(&mut root, |ui| viewport::show(world, ui));
}

fn enlarge(style: &mut egui::Style, factor: f32) {
    style.text_styles.values_mut().for_each(|font| font.size *= factor);
    let spacing = &mut style.spacing;
    for size in [&mut spacing.interact_size, &mut spacing.item_spacing, &mut spacing.button_padding] {
        *size *= factor;
    }
    spacing.slider_rail_height *= factor;
}

fn headline(InMut(ui): InMut<Ui>, document: Single<&Document>, slide_show: Res<SlideShow>) {
    let file_name = || Some(slide_show.slide.as_ref()?.file_stem()?.to_string_lossy().into_owned());
    let words = document.scene.title.clone().or_else(file_name).unwrap_or_else(|| document.name());
    let text = RichText::new(words).font(theme::bold(44.0 * scale_of(ui)));
    ui.add(egui::Label::new(text).wrap()).named("slide's headline");
}

fn plot(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(Entity, &Document, &ControlValue)>,
    computed: Single<&LessonPlots>,
) {
    let ((entity, document, &ControlValue(value)), scale) = (*open, ENLARGEMENT * scale_of(ui));
    let Some((lesson, plot)) = document.lesson.zip(computed.0.first()) else {
        ui.label(RichText::new("Computing the plot…").size(13.0 * scale).weak());
        return;
    };
    // Its two labels and its legend take about this much.
    let lettering = (42.0 + 15.0 * plot.series.len().div_ceil(2) as f32) * scale;
    let height = (ui.available_height() - lettering).clamp(40.0, 210.0 * scale);
    ui.add_space((ui.available_height() - lettering - height).max(0.0) / 2.0);
    let pointed = plots::bare(ui, plot, lesson.place_on(plot, value), height, scale);
    if let Some(pointed) = pointed.filter(|&pointed| !lesson.control.is_whole() && pointed != value) {
        take_control(&mut commands, entity, pointed);
    }
}
