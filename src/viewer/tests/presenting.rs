//! Tests of slide shows, stepped through with the keys that a presentation clicker sends.

use bevy_egui::egui::{Key, Modifiers};
use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::style::Theme;
use dualvol_pictures::scene::{Scene, file};

use super::harness::{Harness, grid_scene};
use crate::document::Document;
use crate::files::navigation::Destination;

/// Presses a key and runs a fixed number of steps, since a slide that is playing never comes to rest.
fn press_and_wait(harness: &mut Harness, key: Key) {
    harness.press(Modifiers::NONE, key);
    for _ in 0..12 {
        harness.step();
    }
}

#[test]
fn a_clicker_steps_through_lessons_that_keep_the_theme_and_the_text_size() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.open_lesson(LESSONS[3].name);
    let usual_size = harness.scene().style.text_size;

    // These keys begin the slide show, turn to the dark theme, and enlarge the text.
    for key in [Key::F5, Key::D, Key::Equals] {
        press_and_wait(&mut harness, key);
    }
    assert!(harness.widget_rect("slide's headline").is_some());
    assert!(harness.widget_rect("Show all controls").is_none());
    let enlarged_size = harness.scene().style.text_size;
    assert!(enlarged_size > usual_size);

    for (key, lesson) in [(Key::PageDown, 4), (Key::ArrowLeft, 3), (Key::ArrowRight, 4), (Key::PageUp, 3)] {
        press_and_wait(&mut harness, key);
        assert_eq!(harness.single::<Document>().unwrap().lesson.unwrap().name, LESSONS[lesson].name);
        assert_eq!(harness.scene().style.theme, Theme::Dark);
        assert_eq!(harness.scene().style.text_size, enlarged_size);
    }

    press_and_wait(&mut harness, Key::Escape);
    assert!(harness.widget_rect("slide's headline").is_none());
}

#[test]
fn a_folder_of_scenes_is_a_slide_show_in_the_order_of_its_numbers() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("slides");
    std::fs::create_dir(&folder).unwrap();
    for name in ["10 last", "1 first", "2 second"] {
        let path = folder.join(format!("{name}.dualvol"));
        let scene = Scene { title: Some(name.to_owned()), ..grid_scene() };
        std::fs::write(&path, file::to_text(&scene, &path).unwrap()).unwrap();
    }

    let mut harness = Harness::open(grid_scene(), home.path());
    harness.navigate(Destination::File(folder));
    harness.settle();
    for title in ["1 first", "2 second", "10 last", "10 last"] {
        assert_eq!(harness.scene().title.as_deref(), Some(title));
        press_and_wait(&mut harness, Key::PageDown);
    }
}
