//! Tests of `render --animate`, which writes numbered PNGs or a GIF.

use std::fs::File;
use std::path::Path;

use dualvol_test_support::{Folder, assert_mentions};

use crate::commands::read_png;
use crate::image::{Image, alpha};

const FOUR_SMALL_FRAMES: &str = "--frames 4 --size 160x120";

/// Renders an animation to numbered PNGs, checks that there is no fifth, and reads the four.
fn render_numbered_frames(folder: &Folder, flags: &str) -> [Image; 4] {
    folder.run(&format!("render builtin:grid:2 {flags} {FOUR_SMALL_FRAMES} -o frame.png")).exits(0);
    assert!(!folder.path("frame-0005.png").exists());
    [1, 2, 3, 4].map(|number| read_png(folder, &format!("frame-000{number}.png")))
}

fn read_gif_frames(path: &Path) -> Vec<gif::Frame<'static>> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let decoder = options.read_info(File::open(path).unwrap()).unwrap();
    decoder.into_iter().map(Result::unwrap).collect()
}

/// Draws a GIF's frame as a player does: where it is transparent, the previous frame stays.
fn draw_gif_frame(screen: &mut Image, frame: &gif::Frame) {
    let (new_pixels, _) = frame.buffer.as_chunks::<4>();
    for (pixel, &new_pixel) in screen.pixels.iter_mut().zip(new_pixels) {
        if alpha(new_pixel) > 0 {
            *pixel = new_pixel;
        }
    }
}

#[test]
fn every_motion_moves_and_each_frame_carries_its_scene() {
    let folder = Folder::new();
    for motion in ["turntable", "explode", "jitter", "path --select 0 --path=-0.2,-0.2,0"] {
        let frames = render_numbered_frames(&folder, &format!("--animate {motion}"));
        assert!(frames.iter().all(|frame| frame.coverage() > 0.1), "{motion}");
        let [first, _, third, _] = frames;
        assert!(first.difference(&third) > 0.005, "{motion}");

        folder.run("render frame-0003.png -o again.png").exits(0);
        assert!(read_png(&folder, "again.png") == third, "{motion}");
    }
}

#[test]
fn a_gif_shows_the_same_frames_at_its_pace() {
    let folder = Folder::new();
    let expected_frames = render_numbered_frames(&folder, "--animate explode");

    let command = format!("render builtin:grid:2 --animate explode {FOUR_SMALL_FRAMES} --fps 10 -o loop.gif");
    folder.run(&command).exits(0);

    let frames = read_gif_frames(&folder.path("loop.gif"));
    assert_eq!(frames.len(), 4);
    let mut screen = Image { size: [160, 120], pixels: vec![[0; 4]; 160 * 120] };
    for (frame, expected) in frames.iter().zip(&expected_frames) {
        draw_gif_frame(&mut screen, frame);
        // A GIF's delays are in hundredths of a second.
        assert_eq!(frame.delay, 10);
        let difference = screen.difference(expected);
        assert!(difference < 0.01, "{difference}");
    }
}

#[test]
fn a_motion_with_nothing_to_move_is_a_usage_error() {
    let folder = Folder::new();
    let message = folder.run("render builtin:tet --animate path -o a.gif").exits(2).err;
    assert_mentions(&message, &["moved vertex"]);
}
