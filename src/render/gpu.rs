//! The graphics device, and short ways to ask it for things.

use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};

use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::tasks::block_on;
use dualvol_pictures::drawing::TetRecord;
use dualvol_pictures::scene::SceneError;
use wgpu::{BindingResource, TextureUsages};

use super::adapters::{Connection, connect};

#[derive(Clone)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: RenderQueue,
    /// How many bytes of a buffer a shader may see.
    pub(super) binding_limit: usize,
    failure: Arc<OnceLock<String>>,
}

impl Gpu {
    pub fn new(device: &RenderDevice, queue: &RenderQueue) -> Self {
        let limits = device.limits();
        Self {
            binding_limit: limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) as usize,
            device: device.wgpu_device().clone(),
            queue: queue.clone(),
            failure: Arc::default(),
        }
    }

    /// A device of its own, which needs no display and never makes a window's frames wait.
    pub fn headless() -> Result<Self, SceneError> {
        let Connection { device, queue, .. } = connect()?;
        let gpu = Self::new(&device, &queue);
        let (on_error, on_loss) = (gpu.failure.clone(), gpu.failure.clone());
        gpu.device.on_uncaptured_error(Arc::new(move |error| drop(on_error.set(error.to_string()))));
        gpu.device.set_device_lost_callback(move |_, cause| drop(on_loss.set(cause)));
        Ok(gpu)
    }

    /// How many tets share their buffers: a power of two, so that shaders find a tet's place with a mask.
    pub(super) fn batch_size(&self) -> usize {
        1 << (self.binding_limit / size_of::<TetRecord>()).ilog2().min(20)
    }

    /// Turns running out of graphics memory on this thread into an error, where it would end the device's work.
    pub(super) fn within_memory(
        &self,
        allocate: impl FnOnce() -> Result<(), SceneError>,
    ) -> Result<(), SceneError> {
        // Using a buffer that could not be made is a validation error.
        let [invalid, full] = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::OutOfMemory]
            .map(|kind| self.device.push_error_scope(kind));
        let result = allocate();
        match (block_on(full.pop()), block_on(invalid.pop())) {
            (Some(_), _) => {
                Err(SceneError::new("the mesh is too large to draw: the graphics card has run out of memory"))
            }
            (None, Some(cause)) => Err(failure(cause)),
            (None, None) => result,
        }
    }

    pub(super) fn texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
    ) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::RENDER_ATTACHMENT
                | TextureUsages::TEXTURE_BINDING
                | TextureUsages::COPY_SRC
                | TextureUsages::COPY_DST,
            view_formats: &[],
        };
        self.device.create_texture(&descriptor).create_view(&wgpu::TextureViewDescriptor::default())
    }

    pub(super) fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Records commands and submits them.
    pub(super) fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }

    /// Selects a pipeline with exactly the bindings that its shaders use.
    pub(super) fn bind(
        &self,
        pass: &mut wgpu::RenderPass,
        pipeline: &wgpu::RenderPipeline,
        resources: &[(u32, BindingResource)],
    ) {
        let entry = |(binding, resource): (u32, _)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = resources.iter().cloned().map(entry).collect();
        let layout = pipeline.get_bind_group_layout(0);
        let group = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &layout,
            entries: &entries,
        });
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &group, &[]);
    }

    /// Submits the writes that are waiting, as each of a window's frames does.
    pub fn flush(&self) {
        self.queue.submit([]);
    }

    /// Asks for a rectangle of texels, as they are once everything submitted has been drawn.
    pub(super) fn read<T: bytemuck::Pod>(
        &self,
        view: &wgpu::TextureView,
        [x, y]: [u32; 2],
        [width, height]: [u32; 2],
    ) -> Readback<T> {
        let row_bytes = width as usize * size_of::<T>();
        let stride = (row_bytes as u32).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.buffer(u64::from(stride) * u64::from(height), wgpu::BufferUsages::MAP_READ);
        self.submit(|encoder| {
            encoder.copy_texture_to_buffer(
                wgpu::TexelCopyTextureInfo {
                    origin: wgpu::Origin3d { x, y, z: 0 },
                    ..view.texture().as_image_copy()
                },
                wgpu::TexelCopyBufferInfo {
                    buffer: &buffer,
                    layout: wgpu::TexelCopyBufferLayout {
                        offset: 0,
                        bytes_per_row: Some(stride),
                        rows_per_image: None,
                    },
                },
                wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            );
        });
        let mapped = Arc::new(OnceLock::new());
        let outcome = mapped.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = outcome.set(result));
        Readback { buffer, mapped, row_bytes, stride: stride as usize, texel: PhantomData }
    }

    /// Waits for everything submitted, and reports the first thing that went wrong.
    pub(super) fn finish(&self) -> Result<(), SceneError> {
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(failure)?;
        self.failure.get().map_or(Ok(()), |cause| Err(failure(cause)))
    }
}

/// Texels on their way from the card.
pub(super) struct Readback<T> {
    buffer: wgpu::Buffer,
    mapped: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
    row_bytes: usize,
    stride: usize,
    texel: PhantomData<T>,
}

impl<T: bytemuck::Pod> Readback<T> {
    /// Row by row, or `None` until a later submission or [`Gpu::finish`] has found them ready.
    pub(super) fn texels(&self) -> Option<Result<Vec<T>, SceneError>> {
        let copy = || {
            let mut texels = Vec::with_capacity(self.buffer.size() as usize / size_of::<T>());
            for row in self.buffer.get_mapped_range(..).chunks(self.stride) {
                texels.extend_from_slice(bytemuck::cast_slice(&row[..self.row_bytes]));
            }
            texels
        };
        // If the device has been lost since the mapping, wgpu can only panic.
        let copied = |()| catch_unwind(AssertUnwindSafe(copy)).map_err(|_| failure("the device was lost"));
        Some(self.mapped.get()?.clone().map_err(failure).and_then(copied))
    }

    pub(super) fn wait(&self, gpu: &Gpu) -> Result<Vec<T>, SceneError> {
        gpu.finish()?;
        self.texels().unwrap_or_else(|| Err(failure("it did not hand the picture back")))
    }
}

fn failure(cause: impl std::fmt::Display) -> SceneError {
    SceneError(format!("the graphics driver failed: {cause}"))
}

fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
    wgpu::Operations {
        load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
        store: wgpu::StoreOp::Store,
    }
}

/// Begins a pass that clears each target to its colour, or keeps it where that is `None`. Depth is
/// cleared along with the colour.
pub(super) fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    (target, depths): (&wgpu::TextureView, Option<&wgpu::TextureView>),
    clear: Option<wgpu::Color>,
) -> wgpu::RenderPass<'a> {
    begin(encoder, (target, clear), depths.map(|depths| (depths, Some(operations(clear.map(|_| 0.0))))))
}

/// Begins a pass that clears its target, and tests against depths that its shader may read too.
pub(super) fn begin_masked_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    target: &wgpu::TextureView,
    depths: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    begin(encoder, (target, Some(wgpu::Color::TRANSPARENT)), Some((depths, None)))
}

fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    (view, clear): (&wgpu::TextureView, Option<wgpu::Color>),
    depths: Option<(&wgpu::TextureView, Option<wgpu::Operations<f32>>)>,
) -> wgpu::RenderPass<'a> {
    let color = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: operations(clear),
    };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(color)],
        depth_stencil_attachment: depths.map(|(view, depth_ops)| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops,
            stencil_ops: None,
        }),
        ..Default::default()
    })
}
