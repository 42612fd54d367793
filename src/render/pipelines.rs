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
        concat!(include_str!(concat!(env!("DUALVOL_ROOT"), "/shaders/common.wgsl")), $(include_str!(concat!(env!("DUALVOL_ROOT"), "/shaders/", $name, ".wgsl"))),+)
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

#[cfg(test)]
mod tests {
    use naga::back::{hlsl, msl};
    use naga::valid::{Capabilities, ValidationFlags, Validator};
    use naga::{Expression, Module, Statement, TypeInner};

    use super::*;

    const ALL: [&str; 8] = [CELLS, TETS, ELLIPSOIDS, SURFACE, LINES, OCCLUSION, FINISH, PRESENT];

    fn checked(source: &str) -> (Module, naga::valid::ModuleInfo) {
        let module = naga::front::wgsl::parse_str(source).unwrap();
        let info = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
        (module, info)
    }

    #[test]
    fn every_shader_translates_to_hlsl_and_msl() {
        for file in std::fs::read_dir(concat!(env!("DUALVOL_ROOT"), "/shaders")).unwrap() {
            let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
            assert!(ALL.iter().any(|source| source.contains(&text)), "not translated: {text}");
        }
        for (module, info) in ALL.map(checked) {
            // FXC, which every Windows has, stops at this model.
            let options = hlsl::Options { shader_model: hlsl::ShaderModel::V5_1, ..Default::default() };
            let mut text = String::new();
            let written = hlsl::Writer::new(&mut text, &options, &Default::default())
                .write(&module, &info, None)
                .unwrap();
            assert!(written.entry_point_names.iter().all(Result::is_ok), "{:?}", written.entry_point_names);

            let options = msl::Options { lang_version: (2, 1), ..Default::default() };
            let (_, written) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
            assert!(written.entry_point_names.iter().all(Result::is_ok), "{:?}", written.entry_point_names);
        }
    }

    fn stores(block: &naga::Block) -> Vec<naga::Handle<Expression>> {
        let of_statement = |statement: &Statement| match statement {
            Statement::Store { pointer, .. } => vec![*pointer],
            Statement::Block(inner) => stores(inner),
            Statement::If { accept: first, reject: second, .. }
            | Statement::Loop { body: first, continuing: second, .. } => {
                [stores(first), stores(second)].concat()
            }
            Statement::Switch { cases, .. } => cases.iter().flat_map(|case| stores(&case.body)).collect(),
            _ => Vec::new(),
        };
        block.iter().flat_map(of_statement).collect()
    }

    /// The functions that assign to a part of a vector or matrix which they choose at run time.
    fn dynamic_stores(source: &str) -> Vec<String> {
        let (module, info) = checked(source);
        let helpers = module.functions.iter().map(|(handle, function)| (function, &info[handle]));
        let entries = module
            .entry_points
            .iter()
            .enumerate()
            .map(|(index, entry)| (&entry.function, info.get_entry_point(index)));
        let offenders = helpers.chain(entries).filter(|(function, info)| {
            stores(&function.body).into_iter().any(|mut pointer| {
                while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } = function.expressions[pointer] {
                    let is_array = matches!(*info[base].ty.inner_with(&module.types),
                        TypeInner::Pointer { base, .. } if matches!(module.types[base].inner, TypeInner::Array { .. }));
                    if matches!(function.expressions[pointer], Expression::Access { .. }) && !is_array {
                        return true;
                    }
                    pointer = base;
                }
                false
            })
        });
        offenders.filter_map(|(function, _)| function.name.clone()).collect()
    }

    /// naga translates such a store, and FXC then fails with X3500.
    #[test]
    fn no_shader_stores_through_a_vector_s_run_time_index() {
        assert_eq!(
            dynamic_stores("fn bad(at: u32) { var v = vec3(0.0); if at > 0 { v[at] = 1.0; } }"),
            ["bad"]
        );
        assert_eq!(ALL.map(dynamic_stores).concat(), [""; 0]);
    }
}
