//! Options that are declared once. The declaration gives the field, its default, its limits, its flag and its
//! control in the panels.

use super::Scene;
use super::choice::Choice;

/// A switch, number or choice of a scene.
pub struct Setting {
    /// Without its dashes.
    pub flag: &'static str,
    pub label: &'static str,
    pub about: &'static str,
    pub section: Section,
    /// The flag's help, if the flag turns the switch off.
    pub negation: Option<&'static str>,
    /// What a scene may hold, and the part of that which the slider covers.
    pub limits: [f64; 2],
    pub slider: [f64; 2],
    /// Whether the panels offer it for this scene.
    pub is_offered: fn(&Scene) -> bool,
    /// Whether it is read only as pixels are drawn, so that changing it builds no geometry.
    pub is_cosmetic: bool,
    pub kind: SettingKind,
    /// Every kind passes as a number: a switch as 0 or 1, and a choice as its index.
    pub get: fn(&Scene) -> f64,
    pub set: fn(&mut Scene, f64),
}

/// Where the panels and the help list a setting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Show,
    Color,
    Cut,
    Camera,
    Style,
    Figure,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SettingKind {
    Switch,
    Number,
    Count,
    Choice(&'static [(&'static str, &'static str)]),
}

impl Setting {
    pub(super) const fn new(
        section: Section,
        flag: &'static str,
        label: &'static str,
        about: &'static str,
    ) -> Self {
        const ANY: [f64; 2] = [0.0, u32::MAX as f64];
        Self {
            flag,
            label,
            about,
            section,
            negation: None,
            limits: ANY,
            slider: ANY,
            is_offered: |_| true,
            is_cosmetic: false,
            // `settings!` replaces these three with the field's own.
            kind: SettingKind::Number,
            get: |_| 0.0,
            set: |_, _| {},
        }
    }

    pub(super) const fn within(self, low: f64, high: f64) -> Self {
        Self { limits: [low, high], slider: [low, high], ..self }
    }

    pub(super) const fn slider(self, low: f64, high: f64) -> Self {
        Self { slider: [low, high], ..self }
    }

    pub(super) const fn negated(self, help: &'static str) -> Self {
        Self { negation: Some(help), ..self }
    }

    pub(super) const fn offered_if(self, is_offered: fn(&Scene) -> bool) -> Self {
        Self { is_offered, ..self }
    }

    pub(super) const fn cosmetic(self) -> Self {
        Self { is_cosmetic: true, ..self }
    }
}

/// What a setting's field may be.
pub(super) trait SettingValue: Copy {
    const KIND: SettingKind;
    fn to_number(self) -> f64;
    fn from_number(number: f64) -> Self;
}

macro_rules! plain {
    ($($type:ty: $kind:ident, $from:expr;)+) => {$(
        impl SettingValue for $type {
            const KIND: SettingKind = SettingKind::$kind;

            fn to_number(self) -> f64 {
                self.into()
            }

            fn from_number(number: f64) -> Self {
                $from(number)
            }
        }
    )+};
}

plain! {
    bool: Switch, |number| number != 0.0;
    f64: Number, std::convert::identity;
    u32: Count, |number| number as u32;
}

impl<T: Choice> SettingValue for T {
    const KIND: SettingKind = SettingKind::Choice(T::WORDS);

    fn to_number(self) -> f64 {
        self.index() as f64
    }

    fn from_number(number: f64) -> Self {
        T::ALL[number as usize]
    }
}

/// Declares a part of a scene, with one entry a field: `name: Type = default`, then `=> Setting` if it has one.
macro_rules! settings {
    ($(#[$meta:meta])* struct $part:ident at $($place:ident).+ {
        $($(#[$field_meta:meta])* $field:ident: $type:ty = $default:expr $(=> $setting:expr)?,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $part {
            $($(#[$field_meta])* pub $field: $type,)+
        }

        impl Default for $part {
            fn default() -> Self {
                Self { $($field: $default),+ }
            }
        }

        impl $part {
            pub(super) const SETTINGS: &[$crate::scene::settings::Setting] = {
                use $crate::scene::Scene;
                use $crate::scene::settings::{SettingValue, Setting};
                fn part(scene: &Scene) -> &$part {
                    &scene.$($place).+
                }
                fn part_mut(scene: &mut Scene) -> &mut $part {
                    &mut scene.$($place).+
                }
                &[$($(Setting {
                    kind: <$type>::KIND,
                    get: |scene| part(scene).$field.to_number(),
                    set: |scene, number| part_mut(scene).$field = SettingValue::from_number(number),
                    ..$setting
                },)?)+]
            };
        }
    };
}

pub(super) use settings;
