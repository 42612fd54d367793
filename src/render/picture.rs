//! The textures of a finished picture on the GPU.

use dualvol_pictures::drawing::pixels::PixelRect;
use dualvol_pictures::scene::SceneError;

use super::gpu::Gpu;
use super::pass::{COLOR_FORMAT, DISPLAY_FORMAT, SAMPLE_FORMAT};
use super::pick::PendingPick;
use super::readback::Readback;

/// A picture is read back this many rows at a time, which keeps the buffer small.
const ROWS_PER_READ: u32 = 1024;

/// What a [`Renderer`](crate::Renderer) draws into.
pub struct Picture {
    /// Its size in pixels.
    pub size: [u32; 2],
    pub(super) color: wgpu::TextureView,
    /// `None` in a figure.
    pub(super) window: Option<WindowTextures>,
}

/// The textures that only the window's picture needs.
pub(super) struct WindowTextures {
    /// What was drawn at each pixel, for picking and hovering.
    pub identities: wgpu::TextureView,
    /// The picture with the highlight on what the pointer is over.
    pub display: wgpu::TextureView,
}

impl Picture {
    pub(super) fn for_figure(gpu: &Gpu, size: [u32; 2]) -> Self {
        Self { size, color: gpu.texture(size, COLOR_FORMAT), window: None }
    }

    /// A picture that can be shown and picked from.
    pub fn for_window(gpu: &Gpu, size: [u32; 2]) -> Self {
        let window = WindowTextures {
            identities: gpu.texture(size, SAMPLE_FORMAT),
            display: gpu.texture(size, DISPLAY_FORMAT),
        };
        Self { window: Some(window), ..Self::for_figure(gpu, size) }
    }

    /// The texture that the window shows.
    pub fn display(&self) -> Option<&wgpu::TextureView> {
        self.window.as_ref().map(|window| &window.display)
    }

    /// Asks what is drawn at a pixel, and does not wait.
    pub fn pick(&self, gpu: &Gpu, pixel: [u32; 2]) -> PendingPick {
        let is_inside = pixel[0] < self.size[0] && pixel[1] < self.size[1];
        let readback = match &self.window {
            Some(window) if is_inside => {
                Some(Readback::start(gpu, &window.identities, PixelRect { origin: pixel, size: [1, 1] }))
            }
            _ => None,
        };
        PendingPick { readback }
    }

    /// Waits for the GPU, and returns the pixels row by row, in sRGB with straight alpha.
    pub(super) fn read_pixels(&self, gpu: &Gpu) -> Result<Vec<[u8; 4]>, SceneError> {
        let [width, height] = self.size;
        let mut pixels = Vec::with_capacity((width * height) as usize);
        for top in (0..height).step_by(ROWS_PER_READ as usize) {
            let rows = PixelRect { origin: [0, top], size: [width, ROWS_PER_READ.min(height - top)] };
            pixels.extend(Readback::<[u8; 4]>::start(gpu, &self.color, rows).wait(gpu)?);
        }
        Ok(pixels)
    }
}
