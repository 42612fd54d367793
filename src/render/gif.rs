//! Writes a looping GIF with one palette for all frames, so that still parts do not shimmer.

use std::io::{self, Write};

use color_quant::NeuQuant;
use dualvol_pictures::scene::Scene;

/// How many colours of the palette are learnt from the picture. The two indices below follow them.
const LEARNT_COLORS: usize = 254;
/// The background has an exact entry, since the slightest tint would show against a page.
const BACKGROUND_INDEX: u8 = 254;
/// The index of a pixel that is clear or, in an opaque GIF, the same as in the frame before.
const CLEAR_INDEX: u8 = 255;
/// A GIF has no partial transparency, so a pixel with less alpha than this is clear.
const MIN_ALPHA: u8 = 128;
/// Learning the palette skips pixels, so as to read about this many bytes.
const LEARNING_BYTES: usize = 2_000_000;

/// Maps pixels to a GIF's 256 colours.
struct GifPalette {
    learnt: NeuQuant,
    background: [u8; 3],
}

impl GifPalette {
    fn learn(pixels: &[[u8; 4]], background: [u8; 3]) -> Self {
        let mut drawn: Vec<u8> = Vec::new();
        for &[red, green, blue, alpha] in pixels {
            if alpha >= MIN_ALPHA && [red, green, blue] != background {
                drawn.extend([red, green, blue, 255]);
            }
        }
        // One black pixel keeps the sample from being empty.
        drawn.extend([0, 0, 0, 255]);

        let sampling_step = (drawn.len() / LEARNING_BYTES).clamp(1, 30) as i32;
        Self { learnt: NeuQuant::new(sampling_step, LEARNT_COLORS, &drawn), background }
    }

    /// The red, green and blue of each index. The clear one has the background's too.
    fn to_bytes(&self) -> Vec<u8> {
        [self.learnt.color_map_rgb(), self.background.repeat(2)].concat()
    }

    fn index_of(&self, [red, green, blue, alpha]: [u8; 4]) -> u8 {
        if alpha < MIN_ALPHA {
            return CLEAR_INDEX;
        }
        let is_background =
            [red, green, blue].iter().zip(self.background).all(|(own, other)| own.abs_diff(other) < 2);
        if is_background { BACKGROUND_INDEX } else { self.learnt.index_of(&[red, green, blue, 255]) as u8 }
    }
}

/// A GIF that is being written, a frame at a time.
pub(super) struct GifWriter<'a> {
    encoder: gif::Encoder<&'a mut dyn Write>,
    palette: GifPalette,
    size: [u16; 2],
    is_transparent: bool,
    frames_per_second: u32,
    frames_written: u32,
    /// The indices of the last frame of an opaque GIF. In a transparent one it stays empty.
    previous_indices: Vec<u8>,
}

impl<'a> GifWriter<'a> {
    /// Writes the header, with a palette that is learnt from the pixels of `palette_sample`.
    pub(super) fn new(
        out: &'a mut dyn Write,
        scene: &Scene,
        size: [u32; 2],
        frames_per_second: u32,
        palette_sample: &[[u8; 4]],
    ) -> io::Result<Self> {
        let palette = GifPalette::learn(palette_sample, scene.style.theme.background());
        let [width, height] = size.map(|side| side as u16);
        let mut encoder =
            gif::Encoder::new(out, width, height, &palette.to_bytes()).map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        Ok(Self {
            encoder,
            palette,
            size: [width, height],
            is_transparent: scene.image.transparent,
            frames_per_second,
            frames_written: 0,
            previous_indices: Vec::new(),
        })
    }

    pub(super) fn add_frame(&mut self, pixels: &[[u8; 4]]) -> io::Result<()> {
        let mut indices: Vec<u8> = pixels.iter().map(|&pixel| self.palette.index_of(pixel)).collect();
        let mut dispose = gif::DisposalMethod::Background;
        if !self.is_transparent {
            // An opaque GIF keeps each frame on screen, and the next stores only what has changed.
            dispose = gif::DisposalMethod::Keep;
            self.clear_unchanged(&mut indices);
        }

        let [width, height] = self.size;
        let frame = gif::Frame {
            delay: self.next_delay(),
            dispose,
            ..gif::Frame::from_indexed_pixels(width, height, indices, Some(CLEAR_INDEX))
        };
        self.frames_written += 1;
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map_err(io::Error::other)?;
        Ok(())
    }

    /// Remembers a frame, and clears the pixels in which it equals the one before.
    fn clear_unchanged(&mut self, indices: &mut [u8]) {
        let previous = std::mem::replace(&mut self.previous_indices, indices.to_vec());
        for (index, previous_index) in indices.iter_mut().zip(previous) {
            if *index == previous_index {
                *index = CLEAR_INDEX;
            }
        }
    }

    /// The next frame's delay, in whole hundredths of a second. Rounding the running total keeps the pace.
    fn next_delay(&self) -> u16 {
        let hundredths_after = |frames: u32| frames * 100 / self.frames_per_second;
        (hundredths_after(self.frames_written + 1) - hundredths_after(self.frames_written)) as u16
    }
}
