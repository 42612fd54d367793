//! Copies texels from the GPU back to the CPU.

use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};

use bytemuck::Pod;
use dualvol_pictures::drawing::pixels::PixelRect;
use dualvol_pictures::scene::SceneError;

use super::gpu::{Gpu, driver_failure};

/// Texels of type `T` on their way from the GPU.
pub(super) struct Readback<T> {
    buffer: wgpu::Buffer,
    /// Set once the buffer has been mapped into memory, or that has failed.
    mapping: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
    /// The bytes of texels in a row.
    row_bytes: usize,
    /// The bytes from one row to the next, with the padding that wgpu requires.
    stride: usize,
    texel: PhantomData<T>,
}

impl<T: Pod> Readback<T> {
    /// Asks for a rectangle of texels, as they are once everything submitted has been drawn. It does not wait.
    pub(super) fn start(gpu: &Gpu, view: &wgpu::TextureView, rect: PixelRect) -> Self {
        let PixelRect { origin: [x, y], size: [width, height] } = rect;
        let row_bytes = width as usize * size_of::<T>();
        let stride = (row_bytes as u32).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = gpu.buffer(u64::from(stride) * u64::from(height), wgpu::BufferUsages::MAP_READ);

        let source = wgpu::TexelCopyTextureInfo {
            origin: wgpu::Origin3d { x, y, z: 0 },
            ..view.texture().as_image_copy()
        };
        let layout =
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        let extent = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        gpu.submit(|encoder| encoder.copy_texture_to_buffer(source, destination, extent));

        let mapping = Arc::new(OnceLock::new());
        let outcome = mapping.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| {
            outcome.get_or_init(|| result);
        });
        Self { buffer, mapping, row_bytes, stride: stride as usize, texel: PhantomData }
    }

    /// The texels row by row, or `None` until a later submission or [`Gpu::finish`] has found them ready.
    pub(super) fn texels(&self) -> Option<Result<Vec<T>, SceneError>> {
        if let Err(cause) = self.mapping.get()? {
            return Some(Err(driver_failure(cause)));
        }
        // If the device has been lost since the mapping, wgpu can only panic.
        let copied = catch_unwind(AssertUnwindSafe(|| self.copy_rows()));
        Some(copied.map_err(|_| driver_failure("the device was lost")))
    }

    /// Waits for the GPU, and returns the texels row by row.
    pub(super) fn wait(&self, gpu: &Gpu) -> Result<Vec<T>, SceneError> {
        gpu.finish()?;
        match self.texels() {
            Some(result) => result,
            None => Err(driver_failure("it did not hand the picture back")),
        }
    }

    fn copy_rows(&self) -> Vec<T> {
        let mut texels = Vec::with_capacity(self.buffer.size() as usize / size_of::<T>());
        for row in self.buffer.get_mapped_range(..).chunks(self.stride) {
            texels.extend_from_slice(bytemuck::cast_slice(&row[..self.row_bytes]));
        }
        texels
    }
}
