//! Writes an animation as a GIF, an MP4 or numbered PNGs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use dualvol_core::internal::formats::{extension_of, write_atomically};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::Point;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::drawing::pixels::PixelRect;
use dualvol_pictures::scene::animation::{Animation, Motion};
use dualvol_pictures::scene::camera::{Camera, Framing};
use dualvol_pictures::scene::{Scene, SceneError};

use super::figure::FigureRenderer;
use super::gif::GifWriter;
use super::mp4::{self, Mp4Writer};

/// The file types that [`FigureRenderer::save_animation`] writes.
pub const MOVIE_EXTENSIONS: &[&str] = &["gif", "mp4", "png"];

/// Whether an animation at this path is a single file, and not a PNG for each frame.
pub fn is_single_file(path: &Path) -> bool {
    extension_of(path) != "png"
}

/// The path of one frame's PNG. For `turn.png`, frame 0 is `turn-0001.png`.
pub fn frame_path(path: &Path, frame: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{:04}.png", frame + 1));
    path.with_file_name(name)
}

impl FigureRenderer {
    /// Writes a GIF or MP4 if `path` names one, or else a PNG for each frame.
    pub fn save_animation(
        &mut self,
        scene: &Scene,
        animation: &Animation,
        path: &Path,
        progress: &Progress,
    ) -> Result<(), SceneError> {
        animation.check(scene)?;
        let is_mp4 = extension_of(path) == "mp4";
        if is_mp4 {
            mp4::require_ffmpeg()?;
        }

        // Halfway through, every motion is at its furthest, so that frame has the widest range of values.
        let drawing = self.prepare(&animation.frame(scene, animation.frames / 2), progress)?;
        let mut scene = steadied(scene, animation.motion, drawing);
        if is_mp4 {
            scene.image.transparent = false;
        }

        let frames = (0..animation.frames).map(|frame| animation.frame(&scene, frame));
        let crop = self.find_crop(frames, &progress.muted())?;
        let mut movie = Movie { figures: self, scene: &scene, animation, crop, progress };
        if !is_single_file(path) {
            return movie.save_pngs(path);
        }
        write_atomically(path, |out| if is_mp4 { movie.write_mp4(out) } else { movie.write_gif(out) })
            .map_err(SceneError::new)
    }
}

/// An animation that is ready to be drawn frame by frame.
struct Movie<'a> {
    figures: &'a mut FigureRenderer,
    scene: &'a Scene,
    animation: &'a Animation,
    /// The one crop of all frames.
    crop: Option<PixelRect>,
    /// It is told which frame is being drawn, and is muted for the work within a frame.
    progress: &'a Progress,
}

impl Movie<'_> {
    fn save_pngs(&mut self, path: &Path) -> Result<(), SceneError> {
        for frame in 0..self.animation.frames {
            self.report(frame)?;
            let scene = self.animation.frame(self.scene, frame);
            self.figures.save_cropped(&scene, self.crop, &frame_path(path, frame), &self.progress.muted())?;
        }
        Ok(())
    }

    fn write_mp4(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let background = self.scene.style.theme.background();
        let mut writer = Mp4Writer::new(self.size(), background, self.animation.frames_per_second)?;
        for frame in 0..self.animation.frames {
            self.report(frame).map_err(io::Error::other)?;
            writer.add_frame(&self.draw(frame)?)?;
        }
        writer.finish(out)
    }

    fn write_gif(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let Animation { frames, frames_per_second, .. } = *self.animation;
        let palette_sample = [self.draw(frames / 2)?, self.draw(frames / 4)?, self.draw(0)?].concat();
        let mut writer = GifWriter::new(out, self.scene, self.size(), frames_per_second, &palette_sample)?;
        for frame in 0..frames {
            self.report(frame).map_err(io::Error::other)?;
            writer.add_frame(&self.draw(frame)?)?;
        }
        writer.finish()
    }

    /// The size of a frame in pixels.
    fn size(&self) -> [u32; 2] {
        self.crop.map_or(self.scene.image.size, |crop| crop.size)
    }

    /// Reports that a frame is begun, and fails if the work has been cancelled.
    fn report(&self, frame: u32) -> Result<(), SceneError> {
        let count = self.animation.frames;
        let text = format!("frame {} of {count}", frame + 1);
        self.progress.report(&text, frame as f32 / count as f32).map_err(SceneError::new)
    }

    /// A frame's pixels, with its lettering.
    fn draw(&mut self, frame: u32) -> io::Result<Vec<[u8; 4]>> {
        let scene = self.animation.frame(self.scene, frame);
        let page =
            self.figures.draw_page(&scene, self.crop, &self.progress.muted()).map_err(io::Error::other)?;
        Ok(page.to_bitmap().pixels)
    }
}

/// The scene with the framing and the colour range of `drawing` fixed, so that neither wobbles between frames.
fn steadied(scene: &Scene, motion: Motion, drawing: &Drawing) -> Scene {
    let mut scene = scene.clone();
    scene.view.range = drawing.scale.as_ref().map(|scale| scale.range);
    let framing = if motion == Motion::Turntable && scene.camera.framing.is_none() {
        turntable_framing(&scene.camera, &drawing.framed_points(&scene))
    } else {
        drawing.framing(&scene)
    };
    scene.camera.framing = Some(framing);
    scene
}

/// A framing about the middle of `points` that holds them from every azimuth.
fn turntable_framing(camera: &Camera, points: &[Point]) -> Framing {
    let mut low = points[0];
    let mut high = points[0];
    for point in points {
        low = low.inf(point);
        high = high.sup(point);
    }
    let target = (low + high) / 2.0;

    let mut half_size = [0.0_f64; 2];
    for degrees in (0..360).step_by(10) {
        let turned = Camera { azimuth: f64::from(degrees), ..camera.clone() };
        let needed = turned.fit_around(target, points).half_size;
        half_size = [0, 1].map(|axis| half_size[axis].max(needed[axis]));
    }
    Framing { target: target.into(), half_size }
}
