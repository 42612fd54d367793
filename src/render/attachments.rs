//! Begins render passes, saying which textures they draw into and whether those are cleared first.

use wgpu::{
    Color, CommandEncoder, LoadOp, Operations, RenderPass, RenderPassDepthStencilAttachment, TextureView,
};

/// Nearer depths are greater, so 0 lies behind everything.
const FARTHEST_DEPTH: f32 = 0.0;

/// The textures of a render pass.
pub(super) struct RenderTargets<'a> {
    color: &'a TextureView,
    color_load: LoadOp<Color>,
    depths: Option<RenderPassDepthStencilAttachment<'a>>,
}

impl<'a> RenderTargets<'a> {
    /// Clears `target` to zeros.
    pub(super) fn cleared(target: &'a TextureView) -> Self {
        Self::cleared_to(target, Color::TRANSPARENT)
    }

    pub(super) fn cleared_to(target: &'a TextureView, color: Color) -> Self {
        Self { color: target, color_load: LoadOp::Clear(color), depths: None }
    }

    /// Draws over what `target` holds.
    pub(super) fn kept(target: &'a TextureView) -> Self {
        Self { color: target, color_load: LoadOp::Load, depths: None }
    }

    pub(super) fn with_cleared_depths(self, depths: &'a TextureView) -> Self {
        self.with_depths(depths, Some(stored(LoadOp::Clear(FARTHEST_DEPTH))))
    }

    pub(super) fn with_kept_depths(self, depths: &'a TextureView) -> Self {
        self.with_depths(depths, Some(stored(LoadOp::Load)))
    }

    /// Tests against depths that the pass's shader may read too.
    pub(super) fn with_read_only_depths(self, depths: &'a TextureView) -> Self {
        self.with_depths(depths, None)
    }

    fn with_depths(self, view: &'a TextureView, depth_ops: Option<Operations<f32>>) -> Self {
        Self { depths: Some(RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None }), ..self }
    }

    /// Begins the pass, which ends when it is dropped.
    pub(super) fn begin(self, encoder: &mut CommandEncoder) -> RenderPass<'_> {
        let color = wgpu::RenderPassColorAttachment {
            view: self.color,
            depth_slice: None,
            resolve_target: None,
            ops: stored(self.color_load),
        };
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(color)],
            depth_stencil_attachment: self.depths,
            ..Default::default()
        })
    }
}

fn stored<V>(load: LoadOp<V>) -> Operations<V> {
    Operations { load, store: wgpu::StoreOp::Store }
}
