//! Options that are declared once. One entry of a `settings!` block gives a field, its default, its limits,
//! its command-line flag and its control in the panels.

use super::Scene;
use super::choice::{Choice, ChoiceWords};

/// A switch, number or choice of a scene, described so that the command line and the panels can offer it
/// without knowing which field it is.
pub struct Setting {
    /// The command-line flag, without its leading dashes.
    pub flag: &'static str,
    /// The text beside the control in the panels.
    pub label: &'static str,
    /// The control's tooltip, and the flag's help unless there is a `negation`.
    pub about: &'static str,
    pub section: Section,
    /// The flag's help, if the flag turns the switch off.
    pub negation: Option<&'static str>,
    /// The least and greatest value that a scene may hold.
    pub limits: [f64; 2],
    /// The part of the limits that the slider covers.
    pub slider: [f64; 2],
    /// Whether the panels offer the setting for this scene.
    pub is_offered: fn(&Scene) -> bool,
    /// Whether the setting is read only as pixels are drawn, so that changing it builds no geometry.
    pub is_cosmetic: bool,
    pub kind: SettingKind,
    /// Reads the field. Every kind passes as a number: a switch as 0 or 1, and a choice as its index.
    pub get: fn(&Scene) -> f64,
    /// Writes the field, from a number such as `get` returns.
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

/// The type of a setting's value, which decides its control and how its flag is parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SettingKind {
    Switch,
    Number,
    /// A whole number that is not negative.
    Count,
    /// One of several alternatives, each given by its name and a line about it.
    Choice(&'static [ChoiceWords]),
}

impl Setting {
    /// A setting that is always offered, and whose limits let any switch, count or choice pass.
    pub(super) const fn new(
        section: Section,
        flag: &'static str,
        label: &'static str,
        about: &'static str,
    ) -> Self {
        const WIDEST_LIMITS: [f64; 2] = [0.0, u32::MAX as f64];
        Self {
            flag,
            label,
            about,
            section,
            negation: None,
            limits: WIDEST_LIMITS,
            slider: WIDEST_LIMITS,
            is_offered: |_| true,
            is_cosmetic: false,
            // `settings!` replaces these three with the field's own.
            kind: SettingKind::Number,
            get: |_| 0.0,
            set: |_, _| {},
        }
    }

    /// Sets the limits, and makes the slider cover all of them.
    pub(super) const fn within(self, low: f64, high: f64) -> Self {
        Self { limits: [low, high], slider: [low, high], ..self }
    }

    /// Narrows the slider. This must come after [`within`](Self::within).
    pub(super) const fn slider(self, low: f64, high: f64) -> Self {
        Self { slider: [low, high], ..self }
    }

    /// Marks a switch that its flag turns off, and gives that flag's help.
    pub(super) const fn negated(self, help: &'static str) -> Self {
        Self { negation: Some(help), ..self }
    }

    /// Shows the control only for scenes where it has an effect. The flag is accepted regardless.
    pub(super) const fn offered_if(self, is_offered: fn(&Scene) -> bool) -> Self {
        Self { is_offered, ..self }
    }

    pub(super) const fn cosmetic(self) -> Self {
        Self { is_cosmetic: true, ..self }
    }
}

/// A type that a setting's field may have. It converts to and from the number that [`Setting::get`] and
/// [`Setting::set`] pass.
pub(super) trait SettingValue: Copy {
    const KIND: SettingKind;
    fn to_number(self) -> f64;
    fn from_number(number: f64) -> Self;
}

impl SettingValue for bool {
    const KIND: SettingKind = SettingKind::Switch;

    fn to_number(self) -> f64 {
        f64::from(self)
    }

    fn from_number(number: f64) -> Self {
        number != 0.0
    }
}

impl SettingValue for f64 {
    const KIND: SettingKind = SettingKind::Number;

    fn to_number(self) -> f64 {
        self
    }

    fn from_number(number: f64) -> Self {
        number
    }
}

impl SettingValue for u32 {
    const KIND: SettingKind = SettingKind::Count;

    fn to_number(self) -> f64 {
        f64::from(self)
    }

    fn from_number(number: f64) -> Self {
        number as u32
    }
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

/// Declares a struct that is part of a scene, together with its defaults and its settings.
///
/// The path after `at` says where in a [`Scene`] the struct lies. Each field is written `name: Type = default`,
/// followed by `=> Setting` if it is to have a flag and a control. For example,
///
/// ```ignore
/// settings! {
///     struct Cut at view.cut {
///         normal: [f64; 3] = [0.0, -1.0, 0.0],
///         position: f64 = 0.5
///             => Setting::new(Section::Cut, "cut-position", "Position", "Where the plane lies")
///                 .within(0.0, 1.0),
///     }
/// }
/// ```
///
/// stands for
///
/// ```ignore
/// #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
/// #[serde(default, deny_unknown_fields)]
/// pub struct Cut {
///     pub normal: [f64; 3],
///     pub position: f64,
/// }
///
/// impl Default for Cut {
///     fn default() -> Self {
///         Self { normal: [0.0, -1.0, 0.0], position: 0.5 }
///     }
/// }
///
/// impl Cut {
///     pub(super) const SETTINGS: &[Setting] = &[Setting {
///         kind: SettingKind::Number,
///         get: |scene| scene.view.cut.position,
///         set: |scene, number| scene.view.cut.position = number,
///         ..Setting::new(Section::Cut, "cut-position", "Position", "Where the plane lies").within(0.0, 1.0)
///     }];
/// }
/// ```
///
/// Once [`Scene::settings`] lists `Cut::SETTINGS`, there is a flag `--cut-position` and a slider "Position", and
/// [`Scene::validate`] refuses a position outside 0 to 1. `normal` is saved too, but its flag, its control and
/// its check are written by hand.
macro_rules! settings {
    (
        $(#[$struct_attribute:meta])*
        struct $part:ident at $($path:ident).+ {
            $(
                $(#[$field_attribute:meta])*
                $field:ident: $type:ty = $default:expr $(=> $setting:expr)?,
            )+
        }
    ) => {
        $(#[$struct_attribute])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $part {
            $($(#[$field_attribute])* pub $field: $type,)+
        }

        impl Default for $part {
            fn default() -> Self {
                Self { $($field: $default),+ }
            }
        }

        impl $part {
            pub(super) const SETTINGS: &[$crate::scene::settings::Setting] = {
                use $crate::scene::Scene;
                use $crate::scene::settings::{Setting, SettingValue};

                // The path repeats apart from the fields, so it cannot be spelled out inside their repetition.
                fn part(scene: &Scene) -> &$part {
                    &scene.$($path).+
                }

                fn part_mut(scene: &mut Scene) -> &mut $part {
                    &mut scene.$($path).+
                }

                // There is one entry for each field that has a setting.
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
