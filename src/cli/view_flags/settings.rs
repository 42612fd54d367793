//! A flag for each entry of the scene's `settings!` blocks, made from that entry's name, help and limits.

use clap::builder::{BoolValueParser, TypedValueParser};
use clap::{Arg, ArgMatches, Command};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::choice::ChoiceWords;
use dualvol_pictures::scene::settings::{Section, Setting, SettingKind};

use super::values::one_of;

/// The settings that the viewer and `render` both take.
pub(crate) type ViewSettings = GivenSettings<false>;
/// The settings that only `render` takes.
pub(crate) type ImageSettings = GivenSettings<true>;

/// The settings whose flags were given.
pub(crate) struct GivenSettings<const IS_IMAGE: bool> {
    /// Each with its value as a number, which is how [`Setting`] passes switches and choices too.
    values: Vec<(&'static Setting, f64)>,
}

impl<const IS_IMAGE: bool> GivenSettings<IS_IMAGE> {
    fn settings() -> impl Iterator<Item = &'static Setting> {
        Scene::settings().filter(|setting| (setting.section == Section::Figure) == IS_IMAGE)
    }

    /// Whether this flag, named without its dashes, was given.
    pub(crate) fn has(&self, flag: &str) -> bool {
        self.values.iter().any(|(setting, _)| setting.flag == flag)
    }

    pub(crate) fn apply(&self, scene: &mut Scene) {
        for &(setting, value) in &self.values {
            (setting.set)(scene, value);
        }
    }
}

fn flag(setting: &'static Setting) -> Arg {
    let heading = match setting.section {
        Section::Show => "View",
        Section::Color => "Colour",
        Section::Cut => "Cutting",
        Section::Camera => "Camera",
        Section::Style => "Style",
        Section::Figure => "Image",
    };
    let flag = Arg::new(setting.flag).long(setting.flag).help_heading(heading);
    match setting.kind {
        SettingKind::Switch => switch_flag(flag, setting),
        SettingKind::Choice(words) => choice_flag(flag, setting, words),
        SettingKind::Number | SettingKind::Count => number_flag(flag, setting),
    }
}

fn default_value(setting: &Setting) -> f64 {
    (setting.get)(&Scene::default())
}

/// A switch needs no value, and takes `=false` to override a scene.
fn switch_flag(flag: Arg, setting: &Setting) -> Arg {
    // A flag such as `--no-shadow` turns its setting off.
    let is_negated = setting.negation.is_some();
    flag.help(setting.negation.unwrap_or(setting.about))
        .value_name("BOOL")
        .num_args(0..=1)
        .require_equals(true)
        .default_missing_value("true")
        .hide_possible_values(true)
        .value_parser(BoolValueParser::new().map(move |is_given| f64::from(is_given != is_negated)))
}

fn choice_flag(flag: Arg, setting: &Setting, words: &'static [ChoiceWords]) -> Arg {
    let default = words[default_value(setting) as usize].name;
    let index_of = move |given: String| {
        let index = words.iter().position(|choice| choice.name == given);
        index.expect("the parser allows no other name") as f64
    };
    flag.help(format!("{} [default: {default}]", setting.about))
        .value_name("NAME")
        .value_parser(one_of(words.iter().copied()).map(index_of))
}

fn number_flag(flag: Arg, setting: &Setting) -> Arg {
    let [low, high] = setting.limits;
    let is_whole = setting.kind == SettingKind::Count;
    let noun = if is_whole { "a whole number" } else { "a number" };
    let parse = move |given: &str| match given.parse::<f64>() {
        Ok(value) if (low..=high).contains(&value) && (!is_whole || value.fract() == 0.0) => Ok(value),
        _ => Err(format!("expected {noun} from {low} to {high}")),
    };
    flag.help(format!("{} [{low} to {high}; default: {}]", setting.about, default_value(setting)))
        .value_name(if is_whole { "N" } else { "NUMBER" })
        .allow_negative_numbers(true)
        .value_parser(parse)
}

impl<const IS_IMAGE: bool> clap::Args for GivenSettings<IS_IMAGE> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::settings().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const IS_IMAGE: bool> clap::FromArgMatches for GivenSettings<IS_IMAGE> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Self { values: Vec::new() };
        given.update_from_arg_matches(matches)?;
        Ok(given)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for setting in Self::settings() {
            if let Some(&value) = matches.get_one(setting.flag) {
                self.values.push((setting, value));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use clap::{Args, FromArgMatches};

    use super::*;

    #[test]
    fn every_flag_sets_its_own_field_and_no_other() {
        for setting in ViewSettings::settings() {
            let default = (setting.get)(&Scene::default());
            let (value, expected) = match setting.kind {
                SettingKind::Switch => (String::new(), 1.0 - default),
                SettingKind::Choice(words) => (format!("={}", words[1].name), 1.0),
                SettingKind::Number | SettingKind::Count => {
                    (format!("={}", setting.limits[1]), setting.limits[1])
                }
            };
            let call = ["dualvol".to_owned(), format!("--{}{value}", setting.flag)];
            let matches = ViewSettings::augment_args(Command::new("dualvol")).get_matches_from(call);
            let mut scene = Scene::default();
            ViewSettings::from_arg_matches(&matches).unwrap().apply(&mut scene);
            assert!(expected != default && (setting.get)(&scene) == expected, "{}", setting.flag);
            (setting.set)(&mut scene, default);
            assert_eq!(scene, Scene::default());
        }
    }
}
