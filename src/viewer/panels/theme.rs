//! The panels' fonts, spacing and colours.

use std::sync::Arc;

use bevy::prelude::{Local, Res, Single};
use bevy_egui::egui::epaint::FontColorTransferFunction;
use bevy_egui::egui::style::{ScrollAnimation, ScrollStyle, Selection, Spacing, Widgets};
use bevy_egui::egui::{self, Color32, FontFamily, FontId, Stroke, TextStyle, Visuals, vec2};
use dualvol_pictures::scene::style::Theme;
use dualvol_render::embedded::{BOLD_FONT, REGULAR_FONT};

use crate::document::Document;
use crate::frame::Gui;

/// The height of a row of controls, which is that of a button's text and padding.
pub(super) const ROW_HEIGHT: f32 = 22.0;

pub(super) const GOOD: Color32 = Color32::from_rgb(30, 150, 100);
pub(super) const CAUTION: Color32 = Color32::from_rgb(214, 130, 10);
pub(super) const BAD: Color32 = Color32::from_rgb(222, 52, 78);
pub(super) const ACCENT: Color32 = Color32::from_rgb(44, 118, 204);

/// What differs between the light and the dark panels.
struct Palette {
    /// The theme of egui's that supplies everything else.
    base: egui::Theme,
    panel: Color32,
    text_field: Color32,
    button: Color32,
    hovered: Color32,
    selected: Color32,
    border: Color32,
    weak_text: Color32,
    link: Color32,
    /// Makes up for bevy_egui's blending in linear light, which thins dark text.
    text_coverage: FontColorTransferFunction,
}

const LIGHT: Palette = Palette {
    base: egui::Theme::Light,
    panel: color([246, 247, 249]),
    text_field: color([255, 255, 255]),
    button: color([230, 233, 238]),
    hovered: color([216, 222, 231]),
    selected: color([196, 219, 247]),
    border: color([219, 223, 229]),
    weak_text: color([104, 112, 126]),
    link: ACCENT,
    text_coverage: FontColorTransferFunction::TwoCoverageMinusCoverageSq,
};

const DARK: Palette = Palette {
    base: egui::Theme::Dark,
    panel: color([33, 36, 43]),
    text_field: color([22, 24, 29]),
    button: color([51, 56, 66]),
    hovered: color([66, 73, 87]),
    selected: color([44, 84, 138]),
    border: color([56, 61, 72]),
    weak_text: color([148, 156, 170]),
    link: color([120, 176, 245]),
    text_coverage: FontColorTransferFunction::Off,
};

pub(super) const fn color([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub(super) fn bold(size: f32) -> FontId {
    FontId::new(size, bold_family())
}

fn bold_family() -> FontFamily {
    FontFamily::Name("bold".into())
}

/// Gives the panels the theme of the open scene.
/// It runs before the panels, since egui takes up new fonts only as a pass begins.
pub(super) fn follow_scene(
    gui: Res<Gui>,
    document: Option<Single<&Document>>,
    mut applied: Local<Option<Theme>>,
) {
    let theme = document.map_or(Theme::Light, |document| document.scene.style.theme);
    if *applied != Some(theme) {
        *applied = Some(theme);
        apply(&gui, theme);
    }
}

fn apply(context: &egui::Context, theme: Theme) {
    let palette = match theme {
        Theme::Light => &LIGHT,
        Theme::Dark => &DARK,
    };
    context.set_fonts(font_definitions());
    context.set_theme(palette.base);
    context.global_style_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Body, FontId::proportional(13.0)),
            (TextStyle::Button, FontId::proportional(13.0)),
            (TextStyle::Small, FontId::proportional(11.0)),
            (TextStyle::Heading, bold(18.0)),
        ]);
        style.interaction.selectable_labels = false;
        set_spacing(&mut style.spacing);
        set_visuals(&mut style.visuals, palette, color(theme.text_color()));

        // Nothing moves on its own, so that an idle window draws no frames.
        style.animation_time = 0.0;
        style.scroll_animation = ScrollAnimation::none();
        style.visuals.text_cursor.blink = false;
    });
}

/// The fonts that figures use, with egui's own behind them for any character that they lack.
fn font_definitions() -> egui::FontDefinitions {
    let mut fonts = egui::FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    let mut add_font = |name: &str, bytes: &'static [u8], family: FontFamily| {
        fonts.font_data.insert(name.to_owned(), Arc::new(egui::FontData::from_static(bytes)));
        let mut names = vec![name.to_owned()];
        names.extend_from_slice(&fallbacks);
        fonts.families.insert(family, names);
    };
    add_font("regular", REGULAR_FONT, FontFamily::Proportional);
    add_font("bold", BOLD_FONT, bold_family());
    fonts
}

fn set_spacing(spacing: &mut Spacing) {
    spacing.item_spacing = vec2(6.0, 5.0);
    spacing.button_padding = vec2(7.0, 3.0);
    spacing.interact_size = vec2(52.0, ROW_HEIGHT);
    spacing.slider_width = 128.0;
    spacing.slider_rail_height = 4.0;
    spacing.tooltip_width = 320.0;

    spacing.scroll = ScrollStyle::thin();
    spacing.scroll.floating_allocated_width = 0.0;
    spacing.scroll.fade.strength = 0.0;
}

fn set_visuals(visuals: &mut Visuals, palette: &Palette, ink: Color32) {
    visuals.text_options.color_transfer_function = palette.text_coverage;
    // Weak text and disabled widgets are opaque, since blending in linear light muddies
    // whatever is translucent.
    visuals.weak_text_color = Some(palette.weak_text);
    visuals.disabled_alpha = 1.0;
    visuals.hyperlink_color = palette.link;

    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.extreme_bg_color = palette.text_field;
    visuals.window_stroke = Stroke::new(1.0, palette.border);
    visuals.selection = Selection { bg_fill: palette.selected, stroke: Stroke::new(1.0, ink) };
    visuals.slider_trailing_fill = true;
    visuals.indent_has_left_vline = false;
    set_widget_visuals(&mut visuals.widgets, palette, ink);
}

fn set_widget_visuals(widgets: &mut Widgets, palette: &Palette, ink: Color32) {
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, palette.border);
    for (state, fill) in [
        (&mut widgets.noninteractive, palette.panel),
        (&mut widgets.inactive, palette.button),
        (&mut widgets.hovered, palette.hovered),
        (&mut widgets.active, palette.selected),
        (&mut widgets.open, palette.hovered),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.fg_stroke.color = ink;
        state.corner_radius = 4.into();
        state.expansion = 0.0;
    }
}
