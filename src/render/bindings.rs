//! The `@binding` numbers of the shaders' resources, all of which are in group 0.

use wgpu::{BindGroupEntry, BindingResource};

/// The frame's uniform, in `shaders/common.wgsl`.
pub(super) const FRAME: u32 = 0;

// In `shaders/mesh.wgsl`, `shaders/ellipsoids.wgsl` and `shaders/sketch.wgsl`.
pub(super) const VERTICES: u32 = 1;
pub(super) const TETS: u32 = 2;
pub(super) const LIST: u32 = 3;
pub(super) const ELLIPSOIDS: u32 = 4;
pub(super) const SURFACE: u32 = 5;
pub(super) const FILLS: u32 = 6;
pub(super) const GLASS: u32 = 7;
pub(super) const STROKES: u32 = 8;

// In `shaders/occlusion.wgsl` and `shaders/finish.wgsl`.
pub(super) const SAMPLES: u32 = 1;
pub(super) const DEPTHS: u32 = 2;
pub(super) const OCCLUSION: u32 = 3;
pub(super) const SHADOW: u32 = 4;
pub(super) const LINEAR_SAMPLER: u32 = 5;
pub(super) const SHADED: u32 = 6;

// In `shaders/present.wgsl`.
pub(super) const PICTURE: u32 = 1;
pub(super) const IDENTITIES: u32 = 2;
pub(super) const HOVER: u32 = 3;

pub(super) fn buffer(binding: u32, buffer: &wgpu::Buffer) -> BindGroupEntry<'_> {
    BindGroupEntry { binding, resource: buffer.as_entire_binding() }
}

pub(super) fn texture(binding: u32, view: &wgpu::TextureView) -> BindGroupEntry<'_> {
    BindGroupEntry { binding, resource: BindingResource::TextureView(view) }
}

pub(super) fn sampler(binding: u32, sampler: &wgpu::Sampler) -> BindGroupEntry<'_> {
    BindGroupEntry { binding, resource: BindingResource::Sampler(sampler) }
}
