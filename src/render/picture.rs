//! A finished picture on the graphics card, and what lies under each of its pixels.

use std::task::Poll;

use dualvol_pictures::scene::SceneError;

use super::Gpu;
use super::gpu::Readback;
use super::pipelines::{COLOR_FORMAT, DISPLAY_FORMAT, SAMPLE_FORMAT};

const KIND_SHIFT: u32 = 29;

/// As `shaders/common.wgsl` numbers them.
#[derive(Clone, Copy)]
pub(super) enum PickKind {
    Cell = 1,
    Ellipsoid = 2,
    Surface = 3,
    Dot = 4,
    Tet = 6,
}

pub(super) fn identity(kind: PickKind, number: usize) -> u32 {
    (kind as u32) << KIND_SHIFT | number as u32
}

pub struct Picture {
    pub size: [u32; 2],
    pub(super) color: wgpu::TextureView,
    pub(super) window: Option<WindowTextures>,
}

pub(super) struct WindowTextures {
    pub identities: wgpu::TextureView,
    pub display: wgpu::TextureView,
}

/// What was drawn at a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    identity: u32,
    pub tet: usize,
    /// Its height toward the viewer, in view units.
    pub toward: f64,
}

pub struct PendingPick(Option<Readback<[u32; 4]>>);

impl PendingPick {
    pub fn poll(&self) -> Poll<Option<Pick>> {
        match self.0.as_ref().map(Readback::texels) {
            Some(None) => Poll::Pending,
            Some(Some(Ok(texels))) => {
                let [identity, tet, toward, _] = texels[0];
                let pick = Pick { identity, tet: tet as usize, toward: f32::from_bits(toward).into() };
                Poll::Ready((identity != 0).then_some(pick))
            }
            None | Some(Some(Err(_))) => Poll::Ready(None),
        }
    }
}

impl Pick {
    /// What a click on this cell would pick, for tests that have no GPU.
    pub fn of_cell(vertex: usize, tet: usize) -> Self {
        Self { identity: identity(PickKind::Cell, vertex), tet, toward: 0.0 }
    }

    fn number_of(&self, kind: PickKind) -> Option<usize> {
        (self.identity >> KIND_SHIFT == kind as u32).then_some((self.identity % (1 << KIND_SHIFT)) as usize)
    }

    /// The cell's vertex, or the nearest one on a surface.
    pub fn vertex(&self) -> Option<usize> {
        self.number_of(PickKind::Cell).or(self.number_of(PickKind::Surface))
    }

    /// For the dot of a face centre, the tet's corner opposite that face.
    pub fn face_corner(&self) -> Option<usize> {
        self.number_of(PickKind::Dot).map(|entry| entry % 8).filter(|&center| center < 4)
    }

    pub(super) fn identity(&self) -> u32 {
        self.identity
    }
}

impl Picture {
    pub(super) fn for_figure(gpu: &Gpu, size: [u32; 2]) -> Self {
        Self { size, color: gpu.texture(size, COLOR_FORMAT), window: None }
    }

    pub fn for_window(gpu: &Gpu, size: [u32; 2]) -> Self {
        let window = WindowTextures {
            identities: gpu.texture(size, SAMPLE_FORMAT),
            display: gpu.texture(size, DISPLAY_FORMAT),
        };
        Self { window: Some(window), ..Self::for_figure(gpu, size) }
    }

    /// What the window shows.
    pub fn display(&self) -> Option<&wgpu::TextureView> {
        self.window.as_ref().map(|window| &window.display)
    }

    /// Asks what is drawn at a pixel, and does not wait.
    pub fn pick(&self, gpu: &Gpu, pixel: [u32; 2]) -> PendingPick {
        let window = self.window.as_ref().filter(|_| pixel[0] < self.size[0] && pixel[1] < self.size[1]);
        PendingPick(window.map(|window| gpu.read(&window.identities, pixel, [1, 1])))
    }

    /// Straight-alpha sRGB, row by row.
    pub(super) fn pixels(&self, gpu: &Gpu) -> Result<Vec<[u8; 4]>, SceneError> {
        const BAND: u32 = 1024;
        let [width, height] = self.size;
        let mut pixels = Vec::with_capacity((width * height) as usize);
        for top in (0..height).step_by(BAND as usize) {
            pixels.extend(
                gpu.read::<[u8; 4]>(&self.color, [0, top], [width, BAND.min(height - top)]).wait(gpu)?,
            );
        }
        Ok(pixels)
    }
}
