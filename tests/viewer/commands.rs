//! Helpers that run the binary's commands in a scratch folder and read what they write.

use dualvol_test_support::Folder;
use serde_json::Value;

use crate::image::Image;

/// Flags that show only the mesh, from the front and without perspective, so that areas in the picture are
/// proportional to areas in space.
pub const FLAT_VIEW: &str =
    "--view front --orthographic --no-shadow --no-colorbar --no-labels --size 300x300";

/// The side of the unit cube in `FLAT_VIEW`, as a fraction of the picture's side. The rest is the margin.
pub const CUBE_SIDE: f64 = 1.0 / 1.14;

/// Renders to `out.png` and reads that file. The picture is 320×240 unless the arguments give a size.
#[track_caller]
pub fn render(folder: &Folder, arguments: &str) -> Image {
    let size = if arguments.contains("--size") { "" } else { "--size 320x240" };
    folder.run(&format!("render {arguments} {size} -o out.png")).exits(0);
    read_png(folder, "out.png")
}

/// Runs a render to `out.png` that must fail with exit code 1, and returns its error message.
#[track_caller]
pub fn render_error(folder: &Folder, arguments: &str) -> String {
    folder.run(&format!("render {arguments} -o out.png")).exits(1).err
}

/// Renders a mesh of the unit cube, unexploded, and returns the fraction of its front face that is covered.
#[track_caller]
pub fn covered_fraction_of_cube(folder: &Folder, mesh: &str, flags: &str) -> f64 {
    let image = render(folder, &format!("{mesh} --explode 0 {flags} --transparent {FLAT_VIEW}"));
    image.mean_opacity() / CUBE_SIDE.powi(2)
}

/// What `info --json` reports about a mesh or a scene.
#[track_caller]
pub fn info(folder: &Folder, input: &str) -> Value {
    folder.run(&format!("info {input} --json")).exits(0).json()
}

pub fn read_png(folder: &Folder, name: &str) -> Image {
    Image::read(&folder.path(name))
}

/// The scene in a `.dualvol` file, as JSON.
#[track_caller]
pub fn read_scene(folder: &Folder, name: &str) -> Value {
    let file: Value = serde_json::from_str(&folder.text(name)).unwrap();
    file["scene"].clone()
}
