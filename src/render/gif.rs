//! A looping GIF with one palette, so that still parts do not shimmer.

use std::io::{self, Write};

use color_quant::NeuQuant;
use dualvol_pictures::scene::Scene;

/// The background has an exact entry: a page shows the slightest tint.
const BACKGROUND: u8 = 254;
const CLEAR: u8 = 255;

pub(super) struct GifWriter<'a> {
    encoder: gif::Encoder<&'a mut dyn Write>,
    colors: NeuQuant,
    background: [u8; 3],
    size: [u16; 2],
    is_transparent: bool,
    frames_per_second: u32,
    count: u32,
    previous: Vec<u8>,
}

impl<'a> GifWriter<'a> {
    /// The palette is learnt from the `training` pixels.
    pub(super) fn new(
        out: &'a mut dyn Write,
        (scene, size): (&Scene, [u32; 2]),
        frames_per_second: u32,
        training: &[[u8; 4]],
    ) -> io::Result<Self> {
        let background = scene.style.theme.background();
        let drawn = training.iter().filter(|pixel| pixel[3] >= 128 && pixel[..3] != background);
        let mut drawn: Vec<u8> = drawn.flat_map(|&[red, green, blue, _]| [red, green, blue, 255]).collect();
        drawn.extend([0, 0, 0, 255]);
        let colors = NeuQuant::new((drawn.len() / 2_000_000).clamp(1, 30) as i32, BACKGROUND.into(), &drawn);
        let palette = [colors.color_map_rgb(), background.repeat(2)].concat();
        let size = size.map(|side| side as u16);
        let mut encoder = gif::Encoder::new(out, size[0], size[1], &palette).map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        let is_transparent = scene.image.transparent;
        Ok(Self {
            encoder,
            colors,
            background,
            size,
            is_transparent,
            frames_per_second,
            count: 0,
            previous: Vec::new(),
        })
    }

    pub(super) fn add(&mut self, pixels: &[[u8; 4]]) -> io::Result<()> {
        let index_of = |&[red, green, blue, alpha]: &[u8; 4]| match alpha {
            ..128 => CLEAR,
            _ if [red, green, blue]
                .iter()
                .zip(self.background)
                .all(|(own, other)| own.abs_diff(other) < 2) =>
            {
                BACKGROUND
            }
            _ => self.colors.index_of(&[red, green, blue, 255]) as u8,
        };
        let indices: Vec<u8> = pixels.iter().map(index_of).collect();
        // An opaque GIF stores only what changed.
        let mut changes = indices.clone();
        changes
            .iter_mut()
            .zip(&self.previous)
            .filter(|(new, old)| new == old)
            .for_each(|(index, _)| *index = CLEAR);
        self.previous = if self.is_transparent { Vec::new() } else { indices };
        // Delays are whole hundredths of a second; rounding the running total keeps the pace.
        let hundredths = |frames: u32| frames * 100 / self.frames_per_second;
        let frame = gif::Frame {
            delay: (hundredths(self.count + 1) - hundredths(self.count)) as u16,
            dispose: if self.is_transparent {
                gif::DisposalMethod::Background
            } else {
                gif::DisposalMethod::Keep
            },
            ..gif::Frame::from_indexed_pixels(self.size[0], self.size[1], changes, Some(CLEAR))
        };
        self.count += 1;
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map(drop).map_err(io::Error::other)
    }
}
