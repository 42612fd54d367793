//! Tests of figures for a paper or a talk. PDFs are read back with Poppler's tools, and movies with ffprobe.

use std::process::Command;

use dualvol_test_support::{Folder, Run, assert_mentions};

use crate::commands::{read_png, read_scene, render, render_error};
use crate::image::{Image, WHITE, alpha};

const TWO_PANE_FIGURE: &str = "builtin:ball --show mass --compare barycentric,optimized --size 600x400";

/// Runs another program in the folder, checks that it succeeds, and returns its output.
#[track_caller]
pub fn run_tool(folder: &Folder, command_line: &str) -> String {
    let mut words = command_line.split_whitespace();
    let mut command = Command::new(words.next().unwrap());
    command.args(words).current_dir(folder.path(""));
    Run::of(&mut command).exits(0).out
}

/// Checks that `out.pdf` has text, and that all of it is 10 points high.
fn assert_pdf_text_is_ten_points(folder: &Folder) {
    // At this zoom a point is three units.
    let xml = run_tool(folder, "pdftohtml -xml -i -stdout -zoom 3 out.pdf");
    let font_count = xml.matches("<fontspec").count();
    assert!(font_count > 0, "{xml}");
    assert_eq!(xml.matches("size=\"30\"").count(), font_count, "{xml}");
}

/// Checks that `out.pdf` has fonts, and that each is embedded, is a subset and has a map to Unicode.
fn assert_pdf_fonts_are_embedded(folder: &Folder) {
    let table = run_tool(folder, "pdffonts out.pdf");
    // The table has two lines of headings.
    let fonts: Vec<&str> = table.lines().skip(2).collect();
    assert!(!fonts.is_empty(), "{table}");
    for font in fonts {
        assert!(font.contains("yes yes yes"), "{table}");
    }
}

#[test]
fn a_pdf_has_its_stated_width_real_text_in_embedded_fonts_and_the_png_s_picture() {
    let folder = Folder::new();
    let figure = format!("{TWO_PANE_FIGURE} --width 5in --font-size 10");

    folder.run(&format!("render {figure} -o out.pdf")).exits(0);

    assert_mentions(&run_tool(&folder, "pdfinfo out.pdf"), &["360 x 240 pts"]);
    assert_mentions(&run_tool(&folder, "pdftotext out.pdf -"), &["barycentric", "optimized", "mass"]);
    assert_mentions(&run_tool(&folder, "pdfimages -list out.pdf"), &["smask"]);
    assert_pdf_text_is_ten_points(&folder);
    assert_pdf_fonts_are_embedded(&folder);

    run_tool(&folder, "pdftoppm -png -r 120 -singlefile out.pdf page");
    let page = read_png(&folder, "page.png");
    let png = render(&folder, &figure);
    let difference = page.downsampled(4).difference(&png.downsampled(4));
    assert!(difference < 0.02, "{difference}");
}

/// Encodes text as little-endian UTF-16 with a byte order mark.
fn to_utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn an_svg_opens_again_and_keeps_a_user_s_words_as_text() {
    let folder = Folder::new();
    let title = "]]></svg><script>é😀&--\"";
    let mut command = folder.command(&format!("render {TWO_PANE_FIGURE} -o out.svg"));
    command.args(["--title", title]);

    Run::of(&mut command).exits(0);

    let svg = folder.text("out.svg");
    assert_mentions(&svg, &["<text", "barycentric", "@font-face"]);
    assert!(!svg.contains("<script"));

    // The file still opens after it has been converted to UTF-16.
    folder.write("wide.svg", to_utf16(&svg));
    folder.run("info wide.svg").exits(0);

    // The scene in the file gives the same picture, and the title is intact.
    let reopened = render(&folder, "out.svg --size 600x400 --save-scene again.dualvol");
    assert!(reopened == render(&folder, TWO_PANE_FIGURE));
    assert_eq!(read_scene(&folder, "again.dualvol")["title"], title);

    // An SVG from another program is refused.
    folder.write("other.svg", "<svg xmlns=\"http://www.w3.org/2000/svg\"/>");
    assert_mentions(&render_error(&folder, "other.svg"), &["other.svg", "no scene"]);
}

#[test]
fn the_key_lists_only_the_marks_that_are_there() {
    let folder = Folder::new();
    let text_of_figure = |flags: &str| {
        folder.run(&format!("render builtin:heart {flags} --size 400x300 -o out.pdf")).exits(0);
        run_tool(&folder, "pdftotext out.pdf -")
    };

    let circumcentric_text = text_of_figure("--method circumcentric");
    assert_mentions(&circumcentric_text, &["negative"]);
    assert!(!circumcentric_text.contains("indefinite"), "{circumcentric_text}");

    let default_text = text_of_figure("");
    assert_eq!(default_text.trim(), "");
}

/// A scene of two panes, with the camera so close that the mesh fills them both.
const CLOSE_UP_SCENE: &str = r#"{
    "dualvol_scene": 3,
    "scene": {
        "mesh": {"path": "builtin:grid:3"},
        "compare": ["barycentric", "alexa"],
        "view": {"explode": 0},
        "style": {"labels": false, "shadow": false},
        "camera": {"framing": {"target": [0.5, 0.5, 0.5], "half_size": [0.1, 0.1]}}
    }
}"#;

#[test]
fn a_gutter_separates_panes_that_are_full() {
    let folder = Folder::new();
    folder.write("close.dualvol", CLOSE_UP_SCENE);
    let white_fraction = |flags: &str| {
        let image = render(&folder, &format!("close.dualvol --size 800x300 {flags}"));
        image.fraction(|pixel| pixel == WHITE)
    };

    let with_no_gutter = white_fraction("--gutter 0");
    let with_default_gutter = white_fraction("");
    let with_wide_gutter = white_fraction("--gutter 100");

    assert_eq!(with_no_gutter, 0.0);
    assert!(with_default_gutter > 0.01);
    assert!(with_wide_gutter > 3.0 * with_default_gutter);
}

fn visible_pixel_count(image: &Image) -> usize {
    image.pixels.iter().filter(|&&pixel| alpha(pixel) > 0).count()
}

#[test]
fn a_crop_leaves_no_empty_margin_and_loses_nothing() {
    const STRIP_WIDTH: usize = 6;
    let folder = Folder::new();
    let figure = "builtin:ball --no-shadow --transparent --size 500x200";

    let whole = render(&folder, figure);
    let cropped = render(&folder, &format!("{figure} --crop"));

    assert_eq!(visible_pixel_count(&cropped), visible_pixel_count(&whole));
    let [width, height] = cropped.size;
    let border_strips = [
        ("left", cropped.crop([0, 0], [STRIP_WIDTH, height])),
        ("right", cropped.crop([width - STRIP_WIDTH, 0], [STRIP_WIDTH, height])),
        ("top", cropped.crop([0, 0], [width, STRIP_WIDTH])),
        ("bottom", cropped.crop([0, height - STRIP_WIDTH], [width, STRIP_WIDTH])),
    ];
    for (side, strip) in border_strips {
        assert!(visible_pixel_count(&strip) > 0, "{side}");
    }
}

#[test]
fn an_inset_magnifies_the_selection() {
    let folder = Folder::new();
    let scene = "builtin:heart --select 231 --cut plane";

    let with_inset = render(&folder, &format!("{scene} --inset"));
    let without_inset = render(&folder, scene);
    let with_other_reach = render(&folder, &format!("{scene} --inset --inset-reach 1"));

    assert!(with_inset.difference(&without_inset) > 0.05);
    assert!(with_inset.difference(&with_other_reach) > 0.02);
}

#[test]
fn a_movie_is_h264_of_even_sides_or_says_that_ffmpeg_is_missing() {
    let folder = Folder::new();
    // The sides are odd, and the file's name would be misread as a flag or by a shell.
    let movie = "render builtin:grid:2 --animate turntable --frames 6 --fps 12 --size 161x121 -o ./-a;b.mp4";

    let mut without_ffmpeg = folder.command(movie);
    without_ffmpeg.env("PATH", folder.path("nothing"));
    let message = Run::of(&mut without_ffmpeg).exits(1).err;
    assert_mentions(&message, &["ffmpeg", "not installed", ".gif"]);
    assert!(!folder.path("-a;b.mp4").exists());

    folder.run(movie).exits(0);
    let stream = run_tool(&folder, "ffprobe -v error -show_streams ./-a;b.mp4");
    assert_mentions(&stream, &["codec_name=h264", "pix_fmt=yuv420p"]);
    assert_mentions(&stream, &["width=162", "height=122"]);
    assert_mentions(&stream, &["nb_frames=6", "r_frame_rate=12/1"]);
}
