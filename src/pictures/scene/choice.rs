//! Enums that the user picks from by name, in files, flags and panels alike.

pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    const ALL: &'static [Self];
    /// The name and a line about it, in the order of [`Self::ALL`].
    const WORDS: &'static [(&'static str, &'static str)];

    fn index(self) -> usize;

    fn name(self) -> &'static str {
        Self::WORDS[self.index()].0
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.name().eq_ignore_ascii_case(name))
    }

    fn about(self) -> &'static str {
        Self::WORDS[self.index()].1
    }

    /// The choice `steps` further on, going round.
    fn after(self, steps: usize) -> Self {
        Self::ALL[(self.index() + steps) % Self::ALL.len()]
    }
}

/// Declares a [`Choice`], with one line a variant: `Variant = "name": "about"`.
macro_rules! choice {
    ($(#[$meta:meta])* enum $choice:ident { $($variant:ident = $name:literal: $about:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $choice {
            $(#[serde(rename = $name)] $variant,)+
        }

        impl $crate::scene::choice::Choice for $choice {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const WORDS: &'static [(&'static str, &'static str)] = &[$(($name, $about)),+];

            fn index(self) -> usize {
                self as usize
            }
        }
    };
}

pub(super) use choice;
