//! The flags that a scene's settings declare.

use clap::builder::TypedValueParser;
use clap::{Arg, ArgMatches, Command};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::settings::{Section, Setting, SettingKind};

use crate::cli::values::one_of;

pub(crate) type ViewSettings = Given<false>;
/// Those that only `render` takes.
pub(crate) type ImageSettings = Given<true>;

/// The settings that were given, with their values.
pub(crate) struct Given<const IS_IMAGE: bool>(Vec<(&'static Setting, f64)>);

impl<const IS_IMAGE: bool> Given<IS_IMAGE> {
    fn settings() -> impl Iterator<Item = &'static Setting> {
        Scene::settings().filter(|setting| (setting.section == Section::Figure) == IS_IMAGE)
    }

    pub(crate) fn has(&self, flag: &str) -> bool {
        self.0.iter().any(|(setting, _)| setting.flag == flag)
    }

    pub(crate) fn apply(&self, scene: &mut Scene) {
        self.0.iter().for_each(|&(setting, value)| (setting.set)(scene, value));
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
    let (about, default, [low, high]) = (setting.about, (setting.get)(&Scene::default()), setting.limits);
    match setting.kind {
        // It is on alone, and takes `=false` to override a scene.
        SettingKind::Switch => flag
            .help(setting.negation.unwrap_or(about))
            .value_name("BOOL")
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true")
            .hide_possible_values(true)
            .value_parser(
                clap::builder::BoolValueParser::new()
                    .map(|is_on| f64::from(is_on != setting.negation.is_some())),
            ),
        SettingKind::Choice(words) => flag
            .help(format!("{about} [default: {}]", words[default as usize].0))
            .value_name("NAME")
            .value_parser(
                one_of(words.iter().copied())
                    .map(move |given| words.iter().take_while(|(name, _)| *name != given).count() as f64),
            ),
        SettingKind::Number | SettingKind::Count => {
            let is_whole = setting.kind == SettingKind::Count;
            let noun = if is_whole { "a whole number" } else { "a number" };
            let parse = move |given: &str| {
                let fits = |value: &f64| (low..=high).contains(value) && (!is_whole || value.fract() == 0.0);
                given.parse().ok().filter(fits).ok_or_else(|| format!("expected {noun} from {low} to {high}"))
            };
            flag.help(format!("{about} [{low} to {high}; default: {default}]"))
                .value_name(if is_whole { "N" } else { "NUMBER" })
                .allow_negative_numbers(true)
                .value_parser(parse)
        }
    }
}

impl<const IS_IMAGE: bool> clap::Args for Given<IS_IMAGE> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::settings().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const IS_IMAGE: bool> clap::FromArgMatches for Given<IS_IMAGE> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(
            Self::settings().filter_map(|setting| Some((setting, *matches.get_one(setting.flag)?))).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|newer| self.0.extend(newer.0))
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
                SettingKind::Choice(words) => (format!("={}", words[1].0), 1.0),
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
