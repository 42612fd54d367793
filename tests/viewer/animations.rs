//! Numbered PNGs and GIFs.

use std::fs::File;

use dualvol_test_support::{Folder, assert_mentions};

use crate::image::Image;

const SMALL: &str = "--frames 4 --size 160x120";

fn numbered_frames(folder: &Folder, flags: &str) -> [Image; 4] {
    folder.run(&format!("render builtin:grid:2 {flags} {SMALL} -o frame.png")).exits(0);
    assert!(!folder.path("frame-0005.png").exists());
    [1, 2, 3, 4].map(|number| Image::read(&folder.path(&format!("frame-000{number}.png"))))
}

#[test]
fn every_motion_moves_and_each_frame_carries_its_scene() {
    let folder = Folder::new();
    for flags in ["turntable", "explode", "jitter", "path --select 0 --path=-0.2,-0.2,0"] {
        let frames = numbered_frames(&folder, &format!("--animate {flags}"));
        assert!(frames.iter().all(|frame| frame.coverage() > 0.1), "{flags}");
        assert!(frames[0].difference(&frames[2]) > 0.005, "{flags}");
        folder.run("render frame-0003.png -o again.png").exits(0);
        assert!(Image::read(&folder.path("again.png")) == frames[2], "{flags}");
    }
}

#[test]
fn a_gif_shows_the_same_frames_at_its_pace() {
    let folder = Folder::new();
    let expected = numbered_frames(&folder, "--animate explode");
    folder.run(&format!("render builtin:grid:2 --animate explode {SMALL} --fps 10 -o loop.gif")).exits(0);
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames: Vec<_> =
        options.read_info(File::open(folder.path("loop.gif")).unwrap()).unwrap().into_iter().collect();
    assert_eq!(frames.len(), 4);
    let mut screen = Image { size: [160, 120], pixels: vec![[0; 4]; 160 * 120] };
    for (frame, expected) in frames.into_iter().map(Result::unwrap).zip(&expected) {
        let changes = screen.pixels.iter_mut().zip(frame.buffer.as_chunks::<4>().0);
        changes.filter(|(_, new)| new[3] > 0).for_each(|(old, new)| *old = *new);
        assert_eq!(frame.delay, 10);
        assert!(screen.difference(expected) < 0.01, "{}", screen.difference(expected));
    }
}

#[test]
fn a_motion_with_nothing_to_move_is_a_wrong_call() {
    assert_mentions(
        &Folder::new().run("render builtin:tet --animate path -o a.gif").exits(2).err,
        &["moved vertex"],
    );
}
