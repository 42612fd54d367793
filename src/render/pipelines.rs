//! Builds and keeps the render pipeline of each pass.

use std::sync::OnceLock;

use wgpu::{CompareFunction, RenderPipeline, TextureFormat};

use super::pass::{COLOR_FORMAT, DEPTH_FORMAT, DISPLAY_FORMAT, OCCLUSION_FORMAT, Pass, SAMPLE_FORMAT};
use super::shader_sources::Shader;

/// The pipelines of one device. Each is built when it is first used.
#[derive(Default)]
pub(super) struct Pipelines {
    two_sided: [OnceLock<RenderPipeline>; Pass::COUNT],
    back_faces_culled: [OnceLock<RenderPipeline>; Pass::COUNT],
}

impl Pipelines {
    pub(super) fn get(&self, device: &wgpu::Device, pass: Pass, culls_back_faces: bool) -> &RenderPipeline {
        let pipelines = if culls_back_faces { &self.back_faces_culled } else { &self.two_sided };
        pipelines[pass as usize].get_or_init(|| PipelineSpec::of(pass).build(device, culls_back_faces))
    }
}

/// How a pass uses the depths. Nearer depths are greater.
#[derive(Clone, Copy, PartialEq)]
enum DepthUse {
    /// It draws what is nearest, and records its depth.
    Opaque,
    /// It draws over whatever is there, and records its depth. It must come first.
    InOrder,
    /// It is blended over whatever lies behind it, and records no depth.
    Translucent,
    /// It runs only where something has been drawn, since a full-screen triangle lies at depth 0.
    WhereDrawn,
    /// It has no depth texture.
    None,
}

impl DepthUse {
    fn state(self) -> Option<wgpu::DepthStencilState> {
        let compare = match self {
            Self::Opaque | Self::Translucent => CompareFunction::Greater,
            Self::InOrder => CompareFunction::Always,
            Self::WhereDrawn => CompareFunction::Less,
            Self::None => return None,
        };
        Some(wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(matches!(self, Self::Opaque | Self::InOrder)),
            depth_compare: Some(compare),
            stencil: Default::default(),
            bias: Default::default(),
        })
    }
}

/// What the pipelines of different passes differ in.
struct PipelineSpec {
    shader: Shader,
    /// The name of the vertex entry point.
    vertex: &'static str,
    /// The name of the fragment entry point.
    fragment: &'static str,
    format: TextureFormat,
    depth: DepthUse,
}

impl PipelineSpec {
    fn of(pass: Pass) -> Self {
        match pass {
            Pass::InnerPieces => Self::opaque(Shader::CELLS, "inner_piece", "paint_solid"),
            Pass::CoreWalls => Self::opaque(Shader::CELLS, "core_wall", "paint_solid"),
            Pass::BoundaryPieces => Self::opaque(Shader::CELLS, "boundary_piece", "paint_solid"),
            Pass::Tets => Self::opaque(Shader::TETS, "whole_tet", "paint_solid"),
            Pass::CoreFaces => Self::opaque(Shader::TETS, "core_face", "paint_solid"),
            Pass::Ellipsoids => Self::opaque(Shader::ELLIPSOIDS, "tensor", "paint_quadric"),
            Pass::ThinnedEllipsoids => Self::opaque(Shader::ELLIPSOIDS, "thinned_tensor", "paint_quadric"),
            Pass::SectionFills => Self {
                depth: DepthUse::InOrder,
                ..Self::opaque(Shader::SKETCH, "section_fill", "paint_fill")
            },
            Pass::BoundaryBehindSection => Self::opaque(Shader::CELLS, "boundary_piece", "paint_cut_solid"),
            Pass::WallsBehindSection => Self::opaque(Shader::CELLS, "core_wall", "paint_cut_solid"),
            Pass::NegativeEdges => Self::opaque(Shader::LINES, "negative_edge", "paint_line"),
            Pass::Dots => Self::opaque(Shader::ELLIPSOIDS, "center_dot", "paint_quadric"),
            Pass::Surface => Self::opaque(Shader::SURFACE, "solid_surface", "paint_surface"),
            Pass::Edges => Self::opaque(Shader::LINES, "tet_edge", "paint_line"),
            Pass::SelectedEdges => Self::opaque(Shader::LINES, "selected_edge", "paint_line"),
            Pass::Shifts => Self::opaque(Shader::LINES, "center_shift", "paint_line"),
            Pass::Ghost => Self::translucent(Shader::SURFACE, "ghost_surface", "paint_ghost"),
            Pass::Glass => Self::translucent(Shader::SKETCH, "glass_corner", "paint_glass"),
            Pass::Strokes => Self::translucent(Shader::SKETCH, "stroke_corner", "paint_stroke"),
            Pass::GatherOcclusion => {
                Self::full_screen(Shader::OCCLUSION, "gather_occlusion", OCCLUSION_FORMAT)
            }
            Pass::BlurOcclusion => Self::full_screen(Shader::OCCLUSION, "blur_occlusion", OCCLUSION_FORMAT),
            Pass::Shade => Self {
                depth: DepthUse::WhereDrawn,
                ..Self::full_screen(Shader::FINISH, "shade", COLOR_FORMAT)
            },
            Pass::ResolveColor => Self::full_screen(Shader::FINISH, "resolve_color", COLOR_FORMAT),
            Pass::ResolveIdentity => Self::full_screen(Shader::FINISH, "resolve_identity", SAMPLE_FORMAT),
            Pass::Present => Self::full_screen(Shader::PRESENT, "present", DISPLAY_FORMAT),
        }
    }

    /// A pass that draws geometry into the samples.
    fn opaque(shader: Shader, vertex: &'static str, fragment: &'static str) -> Self {
        Self { shader, vertex, fragment, format: SAMPLE_FORMAT, depth: DepthUse::Opaque }
    }

    /// A pass that blends geometry over the shaded samples.
    fn translucent(shader: Shader, vertex: &'static str, fragment: &'static str) -> Self {
        Self { shader, vertex, fragment, format: COLOR_FORMAT, depth: DepthUse::Translucent }
    }

    /// A pass that runs a fragment shader over its whole target.
    fn full_screen(shader: Shader, fragment: &'static str, format: TextureFormat) -> Self {
        Self { shader, vertex: "full_screen_triangle", fragment, format, depth: DepthUse::None }
    }

    fn build(&self, device: &wgpu::Device, culls_back_faces: bool) -> RenderPipeline {
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some(self.fragment),
            source: wgpu::ShaderSource::Wgsl(self.shader.source().into()),
        });
        let is_translucent = self.depth == DepthUse::Translucent;
        let target = wgpu::ColorTargetState {
            format: self.format,
            blend: is_translucent.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            write_mask: wgpu::ColorWrites::ALL,
        };

        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(self.fragment),
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: Some(self.vertex),
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: wgpu::PrimitiveState {
                cull_mode: culls_back_faces.then_some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: self.depth.state(),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: Some(self.fragment),
                compilation_options: Default::default(),
                targets: &[Some(target)],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
