//! The panels' fonts and colours.

use std::sync::Arc;

use bevy::prelude::{Local, Res, Single};
use bevy_egui::egui::epaint::FontColorTransferFunction;
use bevy_egui::egui::{self, Color32, FontFamily, FontId, Stroke, TextStyle, vec2};
use dualvol_pictures::scene::style::Theme;
use dualvol_render::embedded::{BOLD_FONT, REGULAR_FONT};

use crate::document::Document;
use crate::frame::Gui;

/// A button's text and padding.
pub(super) const ROW_HEIGHT: f32 = 22.0;

pub(super) const GOOD: Color32 = Color32::from_rgb(30, 150, 100);
pub(super) const CAUTION: Color32 = Color32::from_rgb(214, 130, 10);
pub(super) const BAD: Color32 = Color32::from_rgb(222, 52, 78);
pub(super) const ACCENT: Color32 = Color32::from_rgb(44, 118, 204);

pub(super) fn color([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub(super) fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// It runs before the panels, since egui takes up new fonts only as a pass begins.
pub(super) fn dress(gui: Res<Gui>, document: Option<Single<&Document>>, mut worn: Local<Option<Theme>>) {
    let theme = document.map_or(Theme::Light, |document| document.scene.style.theme);
    if worn.replace(theme) != Some(theme) {
        apply(&gui, theme);
    }
}

fn apply(context: &egui::Context, theme: Theme) {
    let mut fonts = egui::FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (name, bytes, family) in
        [("regular", REGULAR_FONT, FontFamily::Proportional), ("bold", BOLD_FONT, bold(1.0).family)]
    {
        fonts.font_data.insert(name.to_owned(), Arc::new(egui::FontData::from_static(bytes)));
        fonts.families.insert(family, [vec![name.to_owned()], fallbacks.clone()].concat());
    }
    context.set_fonts(fonts);

    let (preference, [panel, field, button, hover, line, chosen]) = match theme {
        Theme::Light => (
            egui::Theme::Light,
            [[246, 247, 249], [255; 3], [230, 233, 238], [216, 222, 231], [219, 223, 229], [196, 219, 247]],
        ),
        Theme::Dark => (
            egui::Theme::Dark,
            [[33, 36, 43], [22, 24, 29], [51, 56, 66], [66, 73, 87], [56, 61, 72], [44, 84, 138]],
        ),
    };
    context.set_theme(preference);
    context.global_style_mut(|style| {
        let regular = FontId::proportional;
        style.text_styles.extend([
            (TextStyle::Body, regular(13.0)),
            (TextStyle::Button, regular(13.0)),
            (TextStyle::Small, regular(11.0)),
            (TextStyle::Heading, bold(18.0)),
        ]);
        let spacing = &mut style.spacing;
        (spacing.item_spacing, spacing.button_padding, spacing.interact_size) =
            (vec2(6.0, 5.0), vec2(7.0, 3.0), vec2(52.0, ROW_HEIGHT));
        (spacing.slider_width, spacing.slider_rail_height, spacing.tooltip_width) = (128.0, 4.0, 320.0);
        spacing.scroll = egui::style::ScrollStyle::thin();
        (spacing.scroll.floating_allocated_width, spacing.scroll.fade.strength) = (0.0, 0.0);
        style.interaction.selectable_labels = false;
        // Nothing moves on its own, so an idle window draws nothing.
        (style.animation_time, style.scroll_animation) = (0.0, egui::style::ScrollAnimation::none());
        let visuals = &mut style.visuals;
        visuals.text_cursor.blink = false;
        // bevy_egui blends in linear light, which thins dark text and muddies whatever is translucent.
        let (coverage, weak) = match theme {
            Theme::Light => (FontColorTransferFunction::TwoCoverageMinusCoverageSq, [104, 112, 126]),
            Theme::Dark => (FontColorTransferFunction::Off, [148, 156, 170]),
        };
        visuals.text_options.color_transfer_function = coverage;
        (visuals.weak_text_color, visuals.disabled_alpha) = (Some(color(weak)), 1.0);
        visuals.hyperlink_color = if theme == Theme::Light { ACCENT } else { color([120, 176, 245]) };
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
            (color(panel), color(panel), color(field));
        (visuals.slider_trailing_fill, visuals.indent_has_left_vline) = (true, false);
        visuals.selection =
            egui::style::Selection { bg_fill: color(chosen), stroke: Stroke::new(1.0, color(theme.ink())) };
        visuals.widgets.noninteractive.bg_stroke = Stroke::new(1.0, color(line));
        visuals.window_stroke = Stroke::new(1.0, color(line));
        let widgets = &mut visuals.widgets;
        for (state, fill) in [
            (&mut widgets.noninteractive, panel),
            (&mut widgets.inactive, button),
            (&mut widgets.hovered, hover),
            (&mut widgets.active, chosen),
            (&mut widgets.open, hover),
        ] {
            (state.bg_fill, state.weak_bg_fill, state.fg_stroke.color) =
                (color(fill), color(fill), color(theme.ink()));
            (state.corner_radius, state.expansion) = (4.into(), 0.0);
        }
    });
}
