//! Figures for a paper or a talk, as other programs read them.

use std::process::Command;

use dualvol_test_support::{Folder, Run, assert_mentions};

use crate::image::{Image, WHITE, render};

const FIGURE: &str = "builtin:ball --show mass --compare barycentric,optimized --size 600x400";

#[track_caller]
fn tool(folder: &Folder, line: &str) -> String {
    let mut words = line.split_whitespace();
    Run::of(Command::new(words.next().unwrap()).args(words).current_dir(folder.path(""))).exits(0).out
}

#[test]
fn a_pdf_has_its_stated_width_real_text_in_embedded_fonts_and_the_png_s_picture() {
    let folder = Folder::new();
    let flags = format!("{FIGURE} --width 5in --font-size 10");
    folder.run(&format!("render {flags} -o out.pdf")).exits(0);
    assert_mentions(&tool(&folder, "pdfinfo out.pdf"), &["360 x 240 pts"]);
    assert_mentions(&tool(&folder, "pdftotext out.pdf -"), &["barycentric", "optimized", "mass"]);
    assert_mentions(&tool(&folder, "pdfimages -list out.pdf"), &["smask"]);
    // At this zoom a point is three units.
    let sizes = tool(&folder, "pdftohtml -xml -i -stdout -zoom 3 out.pdf");
    assert!(
        sizes.contains("<fontspec")
            && sizes.matches("<fontspec").count() == sizes.matches("size=\"30\"").count(),
        "{sizes}"
    );
    let fonts = tool(&folder, "pdffonts out.pdf");
    assert!(
        fonts.lines().count() > 2 && fonts.lines().skip(2).all(|font| font.contains("yes yes yes")),
        "{fonts}"
    );

    tool(&folder, "pdftoppm -png -r 120 -singlefile out.pdf page");
    let difference =
        Image::read(&folder.path("page.png")).shrunk(4).difference(&render(&folder, &flags).shrunk(4));
    assert!(difference < 0.02, "{difference}");
}

#[test]
fn an_svg_opens_again_and_keeps_a_user_s_words_as_text() {
    let (folder, title) = (Folder::new(), "]]></svg><script>é😀&--\"");
    Run::of(folder.command(&format!("render {FIGURE} -o out.svg")).args(["--title", title])).exits(0);
    let svg = folder.text("out.svg");
    assert_mentions(&svg, &["<text", "barycentric", "@font-face"]);
    assert!(!svg.contains("<script"));
    let wide: Vec<u8> = format!("\u{feff}{svg}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("wide.svg", wide);
    folder.run("info wide.svg").exits(0);
    assert!(render(&folder, "out.svg --size 600x400 --save-scene again.dualvol") == render(&folder, FIGURE));
    let again: serde_json::Value = serde_json::from_str(&folder.text("again.dualvol")).unwrap();
    assert_eq!(again["scene"]["title"], title);

    folder.write("other.svg", "<svg xmlns=\"http://www.w3.org/2000/svg\"/>");
    assert_mentions(&folder.run("render other.svg -o out.png").exits(1).err, &["other.svg", "no scene"]);
}

#[test]
fn the_key_lists_only_the_marks_that_are_there() {
    let folder = Folder::new();
    let words = |flags: &str| {
        folder.run(&format!("render builtin:heart {flags} --size 400x300 -o out.pdf")).exits(0);
        tool(&folder, "pdftotext out.pdf -")
    };
    assert_mentions(&words("--method circumcentric"), &["negative"]);
    assert!(!words("--method circumcentric").contains("indefinite") && words("").trim().is_empty());
}

#[test]
fn a_gutter_parts_panes_that_are_full() {
    let folder = Folder::new();
    let close = r#"{"dualvol_scene": 3, "scene": {"mesh": {"path": "builtin:grid:3"}, "compare": ["barycentric", "alexa"],
        "view": {"explode": 0}, "style": {"labels": false, "shadow": false}, 
        "camera": {"framing": {"target": [0.5, 0.5, 0.5], "half_size": [0.1, 0.1]}}}}"#;
    folder.write("close.dualvol", close);
    let blank = |flags: &str| {
        render(&folder, &format!("close.dualvol --size 800x300 {flags}")).share(|pixel| pixel == WHITE)
    };
    assert!(blank("--gutter 0") == 0.0 && blank("") > 0.01 && blank("--gutter 100") > 3.0 * blank(""));
}

#[test]
fn a_crop_leaves_no_empty_margin_and_loses_nothing() {
    let folder = Folder::new();
    let flags = "builtin:ball --no-shadow --transparent --size 500x200";
    let (whole, cropped) = (render(&folder, flags), render(&folder, &format!("{flags} --crop")));
    let ink = |image: &Image| image.pixels.iter().filter(|pixel| pixel[3] > 0).count();
    let [width, height] = cropped.size;
    assert_eq!(ink(&cropped), ink(&whole));
    for (origin, size) in [
        ([0, 0], [6, height]),
        ([width - 6, 0], [6, height]),
        ([0, 0], [width, 6]),
        ([0, height - 6], [width, 6]),
    ] {
        assert!(ink(&cropped.crop(origin, size)) > 0, "{origin:?}");
    }
}

#[test]
fn an_inset_magnifies_the_selection() {
    let folder = Folder::new();
    let with = |flags: &str| render(&folder, &format!("builtin:heart --select 231 --cut plane {flags}"));
    assert!(with("--inset").difference(&with("")) > 0.05);
    assert!(with("--inset").difference(&with("--inset --inset-reach 1")) > 0.02);
}

#[test]
fn a_movie_is_h264_of_even_sides_or_says_that_ffmpeg_is_missing() {
    let folder = Folder::new();
    let movie = "render builtin:grid:2 --animate turntable --frames 6 --fps 12 --size 161x121 -o ./-a;b.mp4";
    assert_mentions(
        &Run::of(folder.command(movie).env("PATH", folder.path("nothing"))).exits(1).err,
        &["ffmpeg", "not installed", ".gif"],
    );
    assert!(!folder.path("-a;b.mp4").exists());
    folder.run(movie).exits(0);
    let stream = tool(&folder, "ffprobe -v error -show_streams ./-a;b.mp4");
    assert_mentions(
        &stream,
        &[
            "codec_name=h264",
            "pix_fmt=yuv420p",
            "width=162",
            "height=122",
            "nb_frames=6",
            "r_frame_rate=12/1",
        ],
    );
}
