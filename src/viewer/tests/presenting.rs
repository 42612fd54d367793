//! Slides, as a clicker steps through them.

use bevy_egui::egui::{Key, Modifiers};
use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::style::Theme;
use dualvol_pictures::scene::{Scene, file};

use super::rig::{Rig, grid};
use crate::document::Document;
use crate::files::navigation::Destination;

/// A slide that has Play never comes to rest.
fn press(rig: &mut Rig, key: Key) {
    rig.press(Modifiers::NONE, key);
    (0..12).for_each(|_| rig.step());
}

#[test]
fn a_clicker_steps_through_lessons_that_keep_the_theme_and_the_text_size() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.open_lesson(LESSONS[3].name);
    let plain = rig.scene().style.text_size;
    [Key::F5, Key::D, Key::Equals].into_iter().for_each(|key| press(&mut rig, key));
    assert!(rig.place("slide's headline").is_some() && rig.place("Show all controls").is_none());
    let size = rig.scene().style.text_size;
    assert!(size > plain);
    for (key, lesson) in [(Key::PageDown, 4), (Key::ArrowLeft, 3), (Key::ArrowRight, 4), (Key::PageUp, 3)] {
        press(&mut rig, key);
        assert_eq!(rig.the::<Document>().unwrap().lesson.unwrap().name, LESSONS[lesson].name);
        assert_eq!((rig.scene().style.theme, rig.scene().style.text_size), (Theme::Dark, size));
    }
    press(&mut rig, Key::Escape);
    assert!(rig.place("slide's headline").is_none());
}

#[test]
fn a_folder_of_scenes_is_a_lecture_in_the_order_of_its_numbers() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("lecture");
    std::fs::create_dir(&folder).unwrap();
    for name in ["10 last", "1 first", "2 second"] {
        let (path, scene) =
            (folder.join(format!("{name}.dualvol")), Scene { title: Some(name.to_owned()), ..grid() });
        std::fs::write(&path, file::to_text(&scene, &path).unwrap()).unwrap();
    }
    let mut rig = Rig::open(grid(), home.path());
    rig.depart(Destination::File(folder));
    rig.settle();
    for title in ["1 first", "2 second", "10 last", "10 last"] {
        assert_eq!(rig.scene().title.as_deref(), Some(title));
        press(&mut rig, Key::PageDown);
    }
}
