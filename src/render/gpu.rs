//! A graphics device with its queue, and short ways to make resources and submit work on it.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::tasks::block_on;
use dualvol_pictures::drawing::TetRecord;
use dualvol_pictures::scene::SceneError;
use wgpu::{BufferUsages, ErrorFilter, TextureUsages};

use super::uniform_layout::Uniform;

/// A batch has at most two to this power of tets, which fill wgpu's default binding of 128 MiB.
const MAX_BATCH_BITS: u32 = 20;

/// A device and its queue. A clone is another handle to the same device.
#[derive(Clone)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: RenderQueue,
    /// How many bytes of a buffer a shader may see.
    pub(super) binding_limit: usize,
    /// The first thing that went wrong since [`Self::record_failures`].
    first_failure: Arc<OnceLock<String>>,
}

impl Gpu {
    pub fn new(device: &RenderDevice, queue: &RenderQueue) -> Self {
        let limits = device.limits();
        Self {
            device: device.wgpu_device().clone(),
            queue: queue.clone(),
            binding_limit: limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) as usize,
            first_failure: Arc::default(),
        }
    }

    /// Keeps the device's first error, or its loss, for [`Self::finish`] to report. The window's device has
    /// Bevy's handlers instead.
    pub(super) fn record_failures(&self) {
        let first_failure = self.first_failure.clone();
        self.device.on_uncaptured_error(Arc::new(move |error| {
            first_failure.get_or_init(|| error.to_string());
        }));
        let first_failure = self.first_failure.clone();
        self.device.set_device_lost_callback(move |_, cause| {
            first_failure.get_or_init(|| cause);
        });
    }

    /// How many tets share their buffers. It is a power of two, so that shaders find a tet's index with a mask.
    pub(super) fn batch_size(&self) -> usize {
        let tets_per_binding = self.binding_limit / size_of::<TetRecord>();
        1 << tets_per_binding.ilog2().min(MAX_BATCH_BITS)
    }

    /// Runs `allocate`. If GPU memory runs out on this thread, that is returned as an error, where it would
    /// otherwise end the device's work.
    pub(super) fn catch_out_of_memory(
        &self,
        allocate: impl FnOnce() -> Result<(), SceneError>,
    ) -> Result<(), SceneError> {
        // Using a buffer that could not be made is a validation error, so those are caught too.
        let validation_scope = self.device.push_error_scope(ErrorFilter::Validation);
        let memory_scope = self.device.push_error_scope(ErrorFilter::OutOfMemory);
        let result = allocate();
        let memory_error = block_on(memory_scope.pop());
        let validation_error = block_on(validation_scope.pop());

        if memory_error.is_some() {
            return Err(SceneError::new("the mesh is too large to draw: the GPU has run out of memory"));
        }
        if let Some(cause) = validation_error {
            return Err(driver_failure(cause));
        }
        result
    }

    /// A texture that can be drawn into, read by shaders, and copied from and to.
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

    /// A buffer of `size` bytes that can be written to, beside its `usage`.
    pub(super) fn buffer(&self, size: u64, usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage: usage | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }

    pub(super) fn uniform_buffer<T: Uniform>(&self) -> wgpu::Buffer {
        self.buffer(T::SHADER_SIZE.get(), BufferUsages::UNIFORM)
    }

    /// Records commands and submits them.
    pub(super) fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }

    /// Selects a pipeline and binds its resources, which must be exactly those that its shaders use.
    pub(super) fn bind(
        &self,
        render_pass: &mut wgpu::RenderPass,
        pipeline: &wgpu::RenderPipeline,
        resources: &[wgpu::BindGroupEntry],
    ) {
        let group = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: resources,
        });
        render_pass.set_pipeline(pipeline);
        render_pass.set_bind_group(0, &group, &[]);
    }

    /// Submits the writes that are waiting, as each of a window's frames does.
    pub fn flush(&self) {
        self.queue.submit([]);
    }

    /// Waits for everything submitted, and reports the first thing that went wrong.
    pub(super) fn finish(&self) -> Result<(), SceneError> {
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(driver_failure)?;
        match self.first_failure.get() {
            Some(cause) => Err(driver_failure(cause)),
            None => Ok(()),
        }
    }
}

pub(super) fn driver_failure(cause: impl Display) -> SceneError {
    SceneError(format!("the graphics driver failed: {cause}"))
}
