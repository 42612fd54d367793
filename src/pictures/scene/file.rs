//! Scenes on disk: their text, its versions, and how a file is known for one.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use dualvol_core::internal::formats::{Reading, decode, extension_of, write_atomically};
use serde::Serialize;
use serde_json::Value;

use super::carriers::{text_in_png, text_in_svg};
use super::mesh_reference::{MeshReference, folder_of, found_from, seen_from};
use super::{CameraGuess, Scene, SceneError};

/// Raise it whenever a field is added or changes meaning, and see to [`migrate`].
const VERSION: u64 = 3;
const VERSION_KEY: &str = "dualvol_scene";
const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
pub(super) const MAX_SCENE_BYTES: usize = 64 << 20;

pub const EXTENSION: &str = "dualvol";

/// The scene in a scene file, PNG or SVG, or `None` if `input` is neither and so may be a mesh.
pub fn read(input: &Path) -> Result<Option<Scene>, SceneError> {
    let in_file = |cause: String| SceneError(format!("{}: {cause}", input.display()));
    let mut head = Vec::new();
    // Looking into a pipe would take the start of the mesh from its reader.
    if !input.is_file() || File::open(input).and_then(|file| file.take(256).read_to_end(&mut head)).is_err() {
        return Ok(None);
    }
    let first_mark = head.iter().find(|byte| byte.is_ascii_graphic());
    let text = if head.starts_with(PNG_SIGNATURE) {
        text_in_png(input).map_err(in_file)?
    } else if extension_of(input) == "svg" {
        text_in_svg(input).map_err(in_file)?
    } else if first_mark == Some(&b'{')
        || input.extension().is_some_and(|found| found.eq_ignore_ascii_case(EXTENSION))
    {
        text_in_file(input).map_err(in_file)?
    } else {
        return Ok(None);
    };
    let mut scene = parse(&text).map_err(in_file)?;
    scene.mesh = found_from(&scene.mesh, &folder_of(input));
    Ok(Some(scene))
}

/// The scene that an `INPUT` stands for: its own, or the default view of a mesh. `mesh` replaces a
/// scene's mesh, whatever its hash.
pub fn open(input: &Path, mesh: Option<&Path>) -> Result<Scene, SceneError> {
    let saved = read(input)?;
    let is_saved = saved.is_some();
    let mut scene = saved.unwrap_or_else(|| Scene::of(MeshReference::given(input)));
    scene.guess = (!is_saved && scene.mesh.builtin_name().is_none()).then(CameraGuess::default);
    if let Some(mesh) = mesh {
        scene.mesh = MeshReference {
            weld: scene.mesh.weld,
            reading: scene.mesh.reading,
            ..MeshReference::given(mesh)
        };
    } else if is_saved && scene.mesh.builtin_name().is_none() && !scene.mesh.path.exists() {
        return Err(SceneError(format!(
            "{}: its mesh {} is missing; put the mesh beside the scene, or open the scene with --use-mesh FILE",
            input.display(),
            scene.mesh.path.display()
        )));
    }
    Ok(scene)
}

fn text_in_file(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let limit = MAX_SCENE_BYTES as u64 + 1;
    File::open(path)
        .and_then(|file| file.take(limit).read_to_end(&mut bytes))
        .map_err(|error| error.to_string())?;
    if bytes.len() > MAX_SCENE_BYTES {
        return Err(format!("a scene file can hold at most {} MiB", MAX_SCENE_BYTES >> 20));
    }
    String::from_utf8(decode(&bytes).into_owned())
        .map_err(|error| format!("a scene must be saved as UTF-8: {error}"))
}

fn parse(text: &str) -> Result<Scene, String> {
    let damaged = |error: serde_json::Error| format!("the scene is not valid: {error}");
    let value: Value = serde_json::from_str(text).map_err(damaged)?;
    let version = value
        .get(VERSION_KEY)
        .ok_or_else(|| format!("this is not a dualvol scene: it has no \"{VERSION_KEY}\" version number"))?;
    match version.as_u64() {
        Some(1..=VERSION) => {}
        Some(newer @ 1..) => {
            return Err(format!(
                "the scene has format version {newer}, and this dualvol reads up to {VERSION}; update dualvol"
            ));
        }
        _ => {
            return Err(format!("\"{VERSION_KEY}\" must be a whole number such as {VERSION}, not {version}"));
        }
    }
    // Reading the text again, not the value, keeps line numbers in the errors.
    let Saved { dualvol_scene, mut scene } = serde_json::from_str::<Saved<Scene>>(text).map_err(damaged)?;
    migrate(&mut scene, dualvol_scene);
    scene.validate().map_err(|error| error.0)?;
    Ok(scene)
}

/// Later versions have only added fields. These are the ones whose defaults would change an older picture.
fn migrate(scene: &mut Scene, version: u64) {
    if version < 2 && scene.mesh.builtin_name().is_none() {
        scene.mesh.reading = Reading::Version1;
    }
    if version < 3 {
        (scene.style.adaptive, scene.style.gutter) = (false, 0.0);
        scene.image.mark_selection = scene.view.selection.is_some();
    }
}

#[derive(Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved<S> {
    dualvol_scene: u64,
    scene: S,
}

/// The text of a scene that is to be saved at `path`.
pub fn to_text(scene: &Scene, path: &Path) -> io::Result<String> {
    let scene = Scene { mesh: seen_from(&scene.mesh, &folder_of(path)), ..scene.clone() };
    Ok(serde_json::to_string_pretty(&Saved { dualvol_scene: VERSION, scene })? + "\n")
}

pub fn write(scene: &Scene, path: &Path) -> Result<(), SceneError> {
    write_atomically(path, |out| out.write_all(to_text(scene, path)?.as_bytes())).map_err(SceneError::new)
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
        for (text, cause) in [
            (r#"{"dualvol_scene": 4, "scene": {"hologram": true}}"#, "update dualvol"),
            (r#"{"asset": {}}"#, "not a dualvol scene"),
            (r#"{"dualvol_scene": "1", "scene": {}}"#, "whole number such as 3, not \"1\""),
            ("{\"dualvol_scene\": 1,\n\"scene\": {\"veiw\": {}}}", "line 2"),
            (
                r#"{"dualvol_scene": 1, "scene": {"view": {"explode": 7}}}"#,
                "explode must be from 0 to 1, not 7",
            ),
            (r#"{"dualvol_scene": 1, "scene": {"image": {"size": [0, 9]}}}"#, "side of the image"),
            (r#"{"dualvol_scene": 1, "scene": {"#, "EOF"),
        ] {
            assert!(parse(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
