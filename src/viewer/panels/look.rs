//! egui's fonts and colours, matched to the drawing's.

use std::sync::Arc;

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Shadow, Stroke, TextStyle};

use crate::text::{Font, font_for};
use crate::{Colour, Theme};

pub(in crate::viewer) fn install_look(context: &Context) {
    let (mut fonts, bundled) = (FontDefinitions::default(), Font::bundled());
    fonts.font_data.insert(bundled.family.clone(), Arc::new(FontData::from_static(bundled.bytes)));
    fonts.families.entry(FontFamily::Proportional).or_default().insert(0, bundled.family.clone());
    context.set_fonts(fonts);

    context.all_styles_mut(|style| {
        for (kind, size) in [
            (TextStyle::Body, 12.0),
            (TextStyle::Button, 12.0),
            (TextStyle::Small, 10.5),
            (TextStyle::Heading, 15.0),
        ] {
            style.text_styles.insert(kind, FontId::proportional(size));
        }
        // Fades and a blinking caret would keep an idle window drawing.
        style.animation_time = 0.0;
        style.visuals.text_cursor.blink = false;
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing.y = 5.0;
        style.spacing.button_padding = egui::vec2(7.0, 2.0);

        let visuals = &mut style.visuals;
        let palette = if visuals.dark_mode { Theme::Dark } else { Theme::Light }.palette();
        let shade = |share| to_egui(palette.background.mix(palette.ink, share));
        (visuals.window_shadow, visuals.popup_shadow) = (Shadow::NONE, Shadow::NONE);
        (visuals.window_fill, visuals.window_stroke) = (shade(0.05), Stroke::new(1.0, shade(0.22)));
        (visuals.extreme_bg_color, visuals.faint_bg_color) = (shade(0.09), shade(0.04));
        visuals.weak_text_color = Some(shade(0.6));
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke.color = shade(0.16);
        for (state, fill) in
            [(&mut widgets.noninteractive, 0.05), (&mut widgets.inactive, 0.13), (&mut widgets.hovered, 0.22)]
        {
            (state.bg_fill, state.weak_bg_fill, state.fg_stroke.color) =
                (shade(fill), shade(fill), shade(0.88));
        }
    });
}

pub(in crate::viewer) fn to_egui(Colour([red, green, blue, alpha]): Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

/// A user's text on one line, after giving egui whatever system fonts it needs.
pub(super) fn displayable(context: &Context, text: &str) -> String {
    const MOST_CHARACTERS: usize = 600;
    let visible = |letter: char| if letter.is_control() { '\u{fffd}' } else { letter };
    let text: String = text.chars().take(MOST_CHARACTERS).map(visible).collect();
    for font in text.chars().filter_map(font_for).filter(|&font| font != Font::bundled()) {
        let data = FontData { index: font.index, ..FontData::from_static(font.bytes) };
        let family = InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Lowest };
        context.add_font(FontInsert::new(&font.family, data, vec![family]));
    }
    text
}
