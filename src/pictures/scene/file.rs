//! Scenes on disk: their JSON text, its versions, and how a file is recognised as a scene.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use dualvol_core::internal::formats::{Reading, decode_text, extension_of, write_atomically};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::carriers::{text_in_png, text_in_svg};
use super::mesh_reference::{MeshReference, folder_of};
use super::requests::CameraGuess;
use super::{MAX_SCENE_BYTES, Scene, SceneError};

pub const EXTENSION: &str = "dualvol";

/// The version of the format. Raise it whenever a field is added or changes meaning, and extend [`migrate`].
const VERSION: u64 = 4;
const VERSION_KEY: &str = "dualvol_scene";
const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// How much of a file is read to tell whether it holds a scene.
const HEAD_BYTES: u64 = 256;

/// The outermost JSON object of a scene's text.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    /// The version of the format.
    dualvol_scene: u64,
    scene: Scene,
}

/// A kind of file that holds a scene's text.
enum Container {
    SceneFile,
    Png,
    Svg,
}

impl Container {
    /// Tells the kind from the file's first bytes and its extension. It is `None` for any other file, and for
    /// one that cannot be read.
    fn of(path: &Path) -> Option<Self> {
        // Looking into a pipe would take the start of the mesh from its reader.
        if !path.is_file() {
            return None;
        }
        let mut head = Vec::new();
        File::open(path).ok()?.take(HEAD_BYTES).read_to_end(&mut head).ok()?;

        if head.starts_with(PNG_SIGNATURE) {
            return Some(Self::Png);
        }
        if extension_of(path) == "svg" {
            return Some(Self::Svg);
        }
        let starts_like_json = head.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{');
        let has_scene_extension = path.extension().is_some_and(|found| found.eq_ignore_ascii_case(EXTENSION));
        (starts_like_json || has_scene_extension).then_some(Self::SceneFile)
    }

    fn read_text(self, path: &Path) -> Result<String, String> {
        match self {
            Self::SceneFile => text_in_scene_file(path),
            Self::Png => text_in_png(path),
            Self::Svg => text_in_svg(path),
        }
    }
}

/// The scene in a scene file, PNG or SVG, or `None` if `input` is none of these and so may be a mesh.
pub fn read(input: &Path) -> Result<Option<Scene>, SceneError> {
    let Some(container) = Container::of(input) else {
        return Ok(None);
    };
    let in_file = |cause: String| SceneError(format!("{}: {cause}", input.display()));
    let text = container.read_text(input).map_err(in_file)?;
    let mut scene = parse(&text).map_err(in_file)?;
    scene.mesh = scene.mesh.resolved_from(&folder_of(input));
    Ok(Some(scene))
}

/// The scene that a command's `INPUT` stands for: the one that it holds, or the default view of a mesh.
/// `replacement_mesh` takes the place of the scene's mesh, whatever its hash.
pub fn open(input: &Path, replacement_mesh: Option<&Path>) -> Result<Scene, SceneError> {
    let saved = read(input)?;
    let is_saved = saved.is_some();
    let mut scene = saved.unwrap_or_else(|| Scene::of(MeshReference::from_input(input)));

    let is_mesh_in_file = scene.mesh.builtin_name().is_none();
    if is_mesh_in_file && !is_saved {
        scene.requests.camera_guess = Some(CameraGuess::default());
    }

    if let Some(replacement) = replacement_mesh {
        scene.mesh = MeshReference {
            weld: scene.mesh.weld,
            reading: scene.mesh.reading,
            ..MeshReference::from_input(replacement)
        };
    } else if is_saved && is_mesh_in_file && !scene.mesh.path.exists() {
        return Err(SceneError(format!(
            "{}: its mesh {} is missing; put the mesh beside the scene, or open the scene with --use-mesh FILE",
            input.display(),
            scene.mesh.path.display()
        )));
    }
    Ok(scene)
}

/// The text of a scene that is to be saved at `path`. The mesh's path in it is relative to that file.
pub fn to_text(scene: &Scene, path: &Path) -> io::Result<String> {
    let scene = Scene { mesh: scene.mesh.relative_to(&folder_of(path)), ..scene.clone() };
    let saved = Saved { dualvol_scene: VERSION, scene };
    Ok(serde_json::to_string_pretty(&saved)? + "\n")
}

pub fn write(scene: &Scene, path: &Path) -> Result<(), SceneError> {
    write_atomically(path, |out| out.write_all(to_text(scene, path)?.as_bytes())).map_err(SceneError::new)
}

fn text_in_scene_file(path: &Path) -> Result<String, String> {
    let file = File::open(path).map_err(|error| error.to_string())?;
    let mut bytes = Vec::new();
    // One byte beyond the limit shows whether the file is too long.
    file.take(MAX_SCENE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    if bytes.len() > MAX_SCENE_BYTES {
        return Err(format!("a scene file can hold at most {} MiB", MAX_SCENE_BYTES >> 20));
    }
    String::from_utf8(decode_text(&bytes).into_owned())
        .map_err(|error| format!("a scene must be saved as UTF-8: {error}"))
}

fn parse(text: &str) -> Result<Scene, String> {
    let damaged = |error: serde_json::Error| format!("the scene is not valid: {error}");
    let json: Value = serde_json::from_str(text).map_err(damaged)?;
    check_version(&json)?;

    // Reading the text again, not the JSON value, keeps line numbers in the errors.
    let Saved { dualvol_scene: version, mut scene } = serde_json::from_str(text).map_err(damaged)?;
    migrate(&mut scene, version);
    scene.validate().map_err(|SceneError(message)| message)?;
    Ok(scene)
}

/// Refuses JSON that is not a scene, or whose version this release cannot read.
fn check_version(json: &Value) -> Result<(), String> {
    let Some(version) = json.get(VERSION_KEY) else {
        return Err(format!("this is not a dualvol scene: it has no \"{VERSION_KEY}\" version number"));
    };
    match version.as_u64() {
        Some(1..=VERSION) => Ok(()),
        Some(newer) if newer > VERSION => Err(format!(
            "the scene has format version {newer}, and this dualvol reads up to {VERSION}; update dualvol"
        )),
        _ => Err(format!("\"{VERSION_KEY}\" must be a whole number such as {VERSION}, not {version}")),
    }
}

/// Makes a scene of an older version look as it did then. Later versions have only added fields, so this sets
/// those whose defaults would change the picture.
fn migrate(scene: &mut Scene, version: u64) {
    if version < 2 && scene.mesh.builtin_name().is_none() {
        scene.mesh.reading = Reading::Version1;
    }
    if version < 3 {
        scene.style.adaptive = false;
        scene.style.gutter = 0.0;
        scene.image.mark_selection = scene.view.selection.is_some();
    }
    if version < 4 {
        scene.view.thinning = false;
        scene.camera.frames_cut = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_1_scene_keeps_its_reading_when_saved_again() {
        let scene = parse(r#"{"dualvol_scene": 1, "scene": {"mesh": {"path": "a.vtu"}}}"#).unwrap();
        let again = parse(&to_text(&scene, Path::new("a.dualvol")).unwrap()).unwrap();
        assert_eq!(again.mesh.reading, Reading::Version1);
    }

    #[test]
    fn bad_scenes_are_refused_with_the_cause() {
        let cases = [
            (r#"{"dualvol_scene": 5, "scene": {"hologram": true}}"#, "update dualvol"),
            (r#"{"asset": {}}"#, "not a dualvol scene"),
            (r#"{"dualvol_scene": "1", "scene": {}}"#, "whole number such as 4, not \"1\""),
            ("{\"dualvol_scene\": 1,\n\"scene\": {\"veiw\": {}}}", "line 2"),
            (
                r#"{"dualvol_scene": 1, "scene": {"view": {"explode": 7}}}"#,
                "explode must be from 0 to 1, not 7",
            ),
            (r#"{"dualvol_scene": 1, "scene": {"image": {"size": [0, 9]}}}"#, "side of the image"),
            (r#"{"dualvol_scene": 1, "scene": {"#, "EOF"),
        ];
        for (text, cause) in cases {
            assert!(parse(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
