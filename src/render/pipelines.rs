//! The shaders in `shaders/`, compiled into the binary, and the pipelines made of them.

use std::sync::OnceLock;

use wgpu::TextureFormat;

pub(super) const SAMPLE_FORMAT: TextureFormat = TextureFormat::Rgba32Uint;
pub(super) const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;
pub(super) const OCCLUSION_FORMAT: TextureFormat = TextureFormat::Rg32Float;
pub(super) const COLOR_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
pub(super) const DISPLAY_FORMAT: TextureFormat = TextureFormat::Rgba8UnormSrgb;

macro_rules! shader {
    ($($name:literal),+) => {
        concat!(include_str!("../../shaders/common.wgsl"), $(include_str!(concat!("../../shaders/", $name, ".wgsl"))),+)
    };
}

const CELLS: &str = shader!("mesh", "solids", "cells");
const TETS: &str = shader!("mesh", "solids", "tets");
const ELLIPSOIDS: &str = shader!("mesh", "ellipsoids");
const SURFACE: &str = shader!("mesh", "surface");
const LINES: &str = shader!("mesh", "lines");
const OCCLUSION: &str = shader!("occlusion");
const FINISH: &str = shader!("finish");
const PRESENT: &str = shader!("present");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pass {
    InnerPieces,
    Walls,
    BoundaryPieces,
    Tets,
    TetFaces,
    Ellipsoids,
    Dots,
    Surface,
    Edges,
    SelectedEdges,
    Shifts,
    Ghost,
    GatherOcclusion,
    BlurOcclusion,
    Shade,
    ResolveColor,
    ResolveIdentity,
    Present,
}

/// Each pipeline is built when it is first used. The second of a pass leaves out the faces that turn away.
#[derive(Default)]
pub(super) struct Pipelines([[OnceLock<wgpu::RenderPipeline>; 2]; Pass::Present as usize + 1]);

impl Pipelines {
    pub(super) fn get(&self, device: &wgpu::Device, pass: Pass, is_one_sided: bool) -> &wgpu::RenderPipeline {
        self.0[pass as usize][usize::from(is_one_sided)].get_or_init(|| build(device, pass, is_one_sided))
    }
}

fn build(device: &wgpu::Device, pass: Pass, is_one_sided: bool) -> wgpu::RenderPipeline {
    const COVER: &str = "cover_target";
    let (source, vertex, fragment, format) = match pass {
        Pass::InnerPieces => (CELLS, "inner_piece", "paint_solid", SAMPLE_FORMAT),
        Pass::Walls => (CELLS, "core_wall", "paint_solid", SAMPLE_FORMAT),
        Pass::Tets => (TETS, "whole_tet", "paint_solid", SAMPLE_FORMAT),
        Pass::TetFaces => (TETS, "core_face", "paint_solid", SAMPLE_FORMAT),
        Pass::BoundaryPieces => (CELLS, "boundary_piece", "paint_solid", SAMPLE_FORMAT),
        Pass::Ellipsoids => (ELLIPSOIDS, "tensor", "paint_quadric", SAMPLE_FORMAT),
        Pass::Dots => (ELLIPSOIDS, "center_dot", "paint_quadric", SAMPLE_FORMAT),
        Pass::Surface => (SURFACE, "solid_surface", "paint_surface", SAMPLE_FORMAT),
        Pass::Edges => (LINES, "tet_edge", "paint_line", SAMPLE_FORMAT),
        Pass::SelectedEdges => (LINES, "selected_edge", "paint_line", SAMPLE_FORMAT),
        Pass::Shifts => (LINES, "center_shift", "paint_line", SAMPLE_FORMAT),
        Pass::Ghost => (SURFACE, "ghost_surface", "paint_ghost", COLOR_FORMAT),
        Pass::GatherOcclusion => (OCCLUSION, COVER, "gather_occlusion", OCCLUSION_FORMAT),
        Pass::BlurOcclusion => (OCCLUSION, COVER, "blur_occlusion", OCCLUSION_FORMAT),
        Pass::Shade => (FINISH, COVER, "shade", COLOR_FORMAT),
        Pass::ResolveColor => (FINISH, COVER, "resolve_color", COLOR_FORMAT),
        Pass::ResolveIdentity => (FINISH, COVER, "resolve_identity", SAMPLE_FORMAT),
        Pass::Present => (PRESENT, COVER, "present", DISPLAY_FORMAT),
    };
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some(fragment),
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let is_translucent = pass == Pass::Ghost;
    // A cover lies at depth 0, behind all that was drawn.
    let is_masked = pass == Pass::Shade;
    let blend = is_translucent.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(fragment),
        layout: None,
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: Some(vertex),
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: wgpu::PrimitiveState {
            cull_mode: is_one_sided.then_some(wgpu::Face::Back),
            ..Default::default()
        },
        depth_stencil: (vertex != COVER || is_masked).then(|| wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(!is_translucent && !is_masked),
            depth_compare: Some(if is_masked {
                wgpu::CompareFunction::Less
            } else {
                wgpu::CompareFunction::Greater
            }),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: Some(fragment),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState { format, blend, write_mask: wgpu::ColorWrites::ALL })],
        }),
        multiview_mask: None,
        cache: None,
    })
}
