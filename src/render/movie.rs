//! Animations, as a GIF, an MP4 or numbered PNGs.

use std::io;
use std::path::{Path, PathBuf};

use dualvol_core::internal::formats::{extension_of, write_atomically};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::scene::animation::{Animation, Motion};
use dualvol_pictures::scene::camera::{Camera, Framing};
use dualvol_pictures::scene::{Scene, SceneError};

use super::figure::FigureRenderer;
use super::gif::GifWriter;
use super::mp4::{self, Mp4Writer};

pub const MOVIE_EXTENSIONS: &[&str] = &["gif", "mp4", "png"];

pub fn is_one_file(path: &Path) -> bool {
    extension_of(path) != "png"
}

/// `turn.png` becomes `turn-0001.png`, and so on.
pub fn frame_path(path: &Path, frame: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{:04}.png", frame + 1));
    path.with_file_name(name)
}

impl FigureRenderer {
    /// Writes a GIF or MP4 if `path` names one, else a PNG for each frame.
    pub fn save_animation(
        &mut self,
        scene: &Scene,
        animation: &Animation,
        path: &Path,
        progress: &Progress,
    ) -> Result<(), SceneError> {
        animation.check(scene)?;
        if extension_of(path) == "mp4" {
            mp4::require_ffmpeg()?;
        }
        // Halfway through, every motion is at its furthest, so that frame has the widest range of values.
        let drawing = self.prepare(&animation.frame(scene, animation.frames / 2), progress)?;
        let mut scene = steady(animation.motion, scene, drawing);
        let quiet = progress.muted();
        let announce = |frame: u32| {
            let stage = format!("frame {} of {}", frame + 1, animation.frames);
            progress.report(&stage, frame as f32 / animation.frames as f32).map_err(SceneError::new)
        };
        scene.image.transparent &= extension_of(path) != "mp4";
        let crop =
            self.find_crop((0..animation.frames).map(|frame| animation.frame(&scene, frame)), &quiet)?;
        if !is_one_file(path) {
            return (0..animation.frames).try_for_each(|frame| {
                announce(frame)?;
                self.save_cropped(&animation.frame(&scene, frame), crop, &frame_path(path, frame), &quiet)
            });
        }
        let size = crop.map_or(scene.image.size, |crop| crop.size);
        let mut draw = |frame: u32| {
            let page = self.draw_page(&animation.frame(&scene, frame), crop, &quiet);
            page.map(|page| page.flattened().pixels).map_err(io::Error::other)
        };
        let write = |out: &mut dyn io::Write| {
            let mut frames =
                (0..animation.frames).map(|frame| announce(frame).map(|()| frame).map_err(io::Error::other));
            if extension_of(path) == "mp4" {
                let mut movie = Mp4Writer::new((&scene, size), animation.frames_per_second)?;
                frames.try_for_each(|frame| movie.add(&draw(frame?)?))?;
                return movie.finish(out);
            }
            let training = [draw(animation.frames / 2)?, draw(animation.frames / 4)?, draw(0)?].concat();
            let mut gif = GifWriter::new(out, (&scene, size), animation.frames_per_second, &training)?;
            frames.try_for_each(|frame| gif.add(&draw(frame?)?))?;
            gif.finish()
        };
        write_atomically(path, write).map_err(SceneError::new)
    }
}

/// Fixes the framing and the colour range of `drawing`, so that neither wobbles between frames.
fn steady(motion: Motion, scene: &Scene, drawing: &Drawing) -> Scene {
    let mut scene = scene.clone();
    scene.view.range = drawing.scale.as_ref().map(|scale| scale.range);
    let mut framing = drawing.source.framing(&scene, &scene.camera);
    if motion == Motion::Turntable && scene.camera.framing.is_none() {
        let points = &drawing.source.framed_points(&scene);
        let (low, high) = points
            .iter()
            .fold((points[0], points[0]), |(low, high), point| (low.inf(point), high.sup(point)));
        framing = Framing { target: ((low + high) / 2.0).into(), half_size: [0.0; 2] };
        for step in 0..36 {
            let turned = Camera { azimuth: 10.0 * f64::from(step), ..scene.camera.clone() };
            let needed = turned.fit_around(framing.target.into(), points).half_size;
            framing.half_size = [0, 1].map(|side| framing.half_size[side].max(needed[side]));
        }
    }
    scene.camera.framing = Some(framing);
    scene
}
