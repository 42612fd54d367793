//! Enums that the user picks from by name, in files, flags and panels alike.

/// What the user reads of one variant of a [`Choice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChoiceWords {
    /// The name in scene files and on the command line.
    pub name: &'static str,
    /// A line for the help and the tooltip. It is empty where the name says enough.
    pub about: &'static str,
}

/// An enum whose variants each have a name and a line of help. The `choice!` macro implements it.
pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    /// Every variant, in the order of its declaration.
    const ALL: &'static [Self];
    /// Each variant's name and a line about it, in the order of [`Self::ALL`].
    const WORDS: &'static [ChoiceWords];

    /// The variant's position in [`Self::ALL`].
    fn index(self) -> usize;

    /// The variant's name in scene files and on the command line.
    fn name(self) -> &'static str {
        Self::WORDS[self.index()].name
    }

    /// The variant of this name, in upper or lower case.
    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.name().eq_ignore_ascii_case(name))
    }

    /// A line for the help and the tooltip. It is empty where the name says enough.
    fn about(self) -> &'static str {
        Self::WORDS[self.index()].about
    }

    /// The variant `steps` further on, where the first follows the last.
    fn after(self, steps: usize) -> Self {
        Self::ALL[(self.index() + steps) % Self::ALL.len()]
    }
}

/// Declares an enum that implements [`Choice`]. Each variant is written `Variant = "name": "about"`. For example,
///
/// ```ignore
/// choice! {
///     enum Theme {
///         Light = "light": "On white, for paper",
///         Dark = "dark": "On near black, for slides",
///     }
/// }
/// ```
///
/// stands for
///
/// ```ignore
/// #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
/// pub enum Theme {
///     #[serde(rename = "light")]
///     Light,
///     #[serde(rename = "dark")]
///     Dark,
/// }
///
/// impl Choice for Theme {
///     const ALL: &[Self] = &[Self::Light, Self::Dark];
///     const WORDS: &[ChoiceWords] = &[
///         ChoiceWords { name: "light", about: "On white, for paper" },
///         ChoiceWords { name: "dark", about: "On near black, for slides" },
///     ];
///
///     fn index(self) -> usize {
///         self as usize
///     }
/// }
/// ```
///
/// So `"theme": "dark"` in a scene file and `--theme dark` on the command line both give `Theme::Dark`.
macro_rules! choice {
    (
        $(#[$attribute:meta])*
        enum $choice:ident {
            $($variant:ident = $name:literal: $about:literal,)+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $choice {
            $(#[serde(rename = $name)] $variant,)+
        }

        impl $crate::scene::choice::Choice for $choice {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const WORDS: &'static [$crate::scene::choice::ChoiceWords] =
                &[$($crate::scene::choice::ChoiceWords { name: $name, about: $about }),+];

            fn index(self) -> usize {
                self as usize
            }
        }
    };
}

pub(super) use choice;
