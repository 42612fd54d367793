//! Assembles the WGSL of each shader from the files in `shaders/`, which are compiled into the binary.

use super::uniform::{FrameUniform, HoverUniform};
use super::uniform_layout::Uniform;

macro_rules! wgsl_file {
    ($name:literal) => {
        include_str!(concat!(env!("DUALVOL_ROOT"), "/shaders/", $name))
    };
}

const COMMON: &str = wgsl_file!("common.wgsl");
const MESH: &str = wgsl_file!("mesh.wgsl");
const SOLIDS: &str = wgsl_file!("solids.wgsl");

/// A shader module, as the files that it has beside `common.wgsl`.
#[derive(Clone, Copy)]
pub(super) struct Shader {
    files: &'static [&'static str],
}

impl Shader {
    pub(super) const CELLS: Self = Self { files: &[MESH, SOLIDS, wgsl_file!("cells.wgsl")] };
    pub(super) const TETS: Self = Self { files: &[MESH, SOLIDS, wgsl_file!("tets.wgsl")] };
    pub(super) const ELLIPSOIDS: Self = Self { files: &[MESH, wgsl_file!("ellipsoids.wgsl")] };
    pub(super) const SURFACE: Self = Self { files: &[MESH, wgsl_file!("surface.wgsl")] };
    pub(super) const LINES: Self = Self { files: &[MESH, wgsl_file!("lines.wgsl")] };
    pub(super) const SKETCH: Self = Self { files: &[MESH, wgsl_file!("sketch.wgsl")] };
    pub(super) const OCCLUSION: Self = Self { files: &[wgsl_file!("occlusion.wgsl")] };
    pub(super) const FINISH: Self = Self { files: &[wgsl_file!("finish.wgsl")] };
    pub(super) const PRESENT: Self = Self { files: &[wgsl_file!("present.wgsl")] };

    /// The whole text: the uniforms' structs, `common.wgsl`, and then its own files.
    pub(super) fn source(self) -> String {
        let mut source = FrameUniform::wgsl_struct();
        source.push_str(&HoverUniform::wgsl_struct());
        source.push_str(COMMON);
        for file in self.files {
            source.push_str(file);
        }
        source
    }
}

#[cfg(test)]
mod tests {
    use dualvol_pictures::drawing::{
        EllipsoidRecord, FillRecord, GlassRecord, StrokeRecord, SurfaceRecord, TetRecord, VertexRecord,
    };
    use encase::internal::CreateFrom;
    use encase::{ShaderType, UniformBuffer};
    use naga::back::{hlsl, msl};
    use naga::valid::{Capabilities, FunctionInfo, ModuleInfo, ValidationFlags, Validator};
    use naga::{Block, Expression, Function, Handle, Module, Statement, TypeInner};

    use super::*;

    const ALL_SHADERS: [Shader; 9] = [
        Shader::CELLS,
        Shader::TETS,
        Shader::ELLIPSOIDS,
        Shader::SURFACE,
        Shader::LINES,
        Shader::SKETCH,
        Shader::OCCLUSION,
        Shader::FINISH,
        Shader::PRESENT,
    ];

    fn validated(source: &str) -> (Module, ModuleInfo) {
        let module = naga::front::wgsl::parse_str(source).unwrap();
        let info = Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
        (module, info)
    }

    /// How naga lays a WGSL struct out, in bytes.
    struct StructLayout {
        offsets: Vec<u64>,
        size: usize,
    }

    fn struct_layout(shader: Shader, name: &str) -> StructLayout {
        let (module, _) = validated(&shader.source());
        let (_, found) = module.types.iter().find(|(_, found)| found.name.as_deref() == Some(name)).unwrap();
        let TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is not a struct") };
        let offsets = members.iter().map(|member| u64::from(member.offset)).collect();
        StructLayout { offsets, size: *span as usize }
    }

    /// How many bytes are written for a uniform that is all zeros.
    fn written_size<T: Uniform + CreateFrom>() -> usize {
        let zeros = vec![0_u8; T::SHADER_SIZE.get() as usize];
        let uniform: T = UniformBuffer::new(zeros).create().unwrap();
        uniform.to_bytes().len()
    }

    #[test]
    fn uniforms_are_written_where_the_shaders_read_them() {
        let frame = struct_layout(Shader::FINISH, "FrameUniform");
        assert_eq!(frame.offsets, FrameUniform::METADATA.extra.offsets);
        assert_eq!(frame.size, written_size::<FrameUniform>());

        let hover = struct_layout(Shader::PRESENT, "HoverUniform");
        assert_eq!(hover.offsets, HoverUniform::METADATA.extra.offsets);
        assert_eq!(hover.size, written_size::<HoverUniform>());
    }

    #[test]
    fn records_have_the_sizes_of_their_wgsl_structs() {
        assert_eq!(struct_layout(Shader::CELLS, "Vertex").size, size_of::<VertexRecord>());
        assert_eq!(struct_layout(Shader::CELLS, "Tet").size, size_of::<TetRecord>());
        assert_eq!(struct_layout(Shader::ELLIPSOIDS, "Ellipsoid").size, size_of::<EllipsoidRecord>());
        assert_eq!(struct_layout(Shader::SURFACE, "SurfacePoint").size, size_of::<SurfaceRecord>());
        assert_eq!(struct_layout(Shader::SKETCH, "Fill").size, size_of::<FillRecord>());
        assert_eq!(struct_layout(Shader::SKETCH, "GlassPoint").size, size_of::<GlassRecord>());
        assert_eq!(struct_layout(Shader::SKETCH, "Stroke").size, size_of::<StrokeRecord>());
    }

    #[test]
    fn every_shader_translates_to_hlsl_and_msl() {
        let sources = ALL_SHADERS.map(Shader::source);
        for file in std::fs::read_dir(concat!(env!("DUALVOL_ROOT"), "/shaders")).unwrap() {
            let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
            assert!(sources.iter().any(|source| source.contains(&text)), "not translated: {text}");
        }

        for source in &sources {
            let (module, info) = validated(source);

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

    /// The pointers that a block stores through, at any depth.
    fn store_pointers(block: &Block) -> Vec<Handle<Expression>> {
        let mut pointers = Vec::new();
        for statement in block {
            match statement {
                Statement::Store { pointer, .. } => pointers.push(*pointer),
                Statement::Block(inner) => pointers.extend(store_pointers(inner)),
                Statement::If { accept: first, reject: second, .. }
                | Statement::Loop { body: first, continuing: second, .. } => {
                    pointers.extend(store_pointers(first));
                    pointers.extend(store_pointers(second));
                }
                Statement::Switch { cases, .. } => {
                    pointers.extend(cases.iter().flat_map(|case| store_pointers(&case.body)));
                }
                _ => {}
            }
        }
        pointers
    }

    fn is_pointer_to_array(module: &Module, pointer_type: &TypeInner) -> bool {
        let TypeInner::Pointer { base, .. } = pointer_type else { return false };
        matches!(module.types[*base].inner, TypeInner::Array { .. })
    }

    /// Whether a function assigns to a part of a vector or matrix that it chooses at run time.
    fn has_dynamic_store(module: &Module, function: &Function, info: &FunctionInfo) -> bool {
        for mut pointer in store_pointers(&function.body) {
            loop {
                match function.expressions[pointer] {
                    Expression::AccessIndex { base, .. } => pointer = base,
                    Expression::Access { base, .. } => {
                        if !is_pointer_to_array(module, info[base].ty.inner_with(&module.types)) {
                            return true;
                        }
                        pointer = base;
                    }
                    _ => break,
                }
            }
        }
        false
    }

    fn functions_with_dynamic_stores(source: &str) -> Vec<String> {
        let (module, info) = validated(source);
        let mut names = Vec::new();
        for (handle, function) in module.functions.iter() {
            if has_dynamic_store(&module, function, &info[handle]) {
                names.extend(function.name.clone());
            }
        }
        for (index, entry_point) in module.entry_points.iter().enumerate() {
            if has_dynamic_store(&module, &entry_point.function, info.get_entry_point(index)) {
                names.push(entry_point.name.clone());
            }
        }
        names
    }

    /// naga translates such a store, and FXC then fails with X3500.
    #[test]
    fn no_shader_stores_through_a_vector_s_run_time_index() {
        let bad = "fn bad(at: u32) { var v = vec3(0.0); if at > 0 { v[at] = 1.0; } }";
        assert_eq!(functions_with_dynamic_stores(bad), ["bad"]);
        for shader in ALL_SHADERS {
            assert_eq!(functions_with_dynamic_stores(&shader.source()), [""; 0]);
        }
    }
}
