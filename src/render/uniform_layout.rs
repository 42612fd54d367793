//! The `uniform!` macro, which makes a uniform's bytes and its WGSL `struct` from one Rust declaration.

use bevy::math::{Mat3, Vec2, Vec3, Vec4};
use encase::internal::WriteInto;
use encase::{ShaderSize, UniformBuffer};

/// Declares a Rust struct that implements [`Uniform`]. The shaders know it by the same name and fields.
///
/// The fields may come in any order, and need no padding. The first is aligned to 16 bytes, which makes the whole
/// size a multiple of 16, as some OpenGL drivers require.
macro_rules! uniform {
    (
        $(#[$struct_doc:meta])*
        struct $name:ident {
            $( $(#[$field_doc:meta])* $visibility:vis $field:ident: $type:ty, )+
        }
    ) => {
        $(#[$struct_doc])*
        #[derive(encase::ShaderType)]
        pub(crate) struct $name {
            #[shader(align(16))]
            $( $(#[$field_doc])* $visibility $field: $type, )+
        }

        impl $crate::uniform_layout::Uniform for $name {
            fn wgsl_struct() -> String {
                use $crate::uniform_layout::WgslType;
                let members = [$( format!("    {}: {},\n", stringify!($field), <$type>::wgsl_name()) ),+];
                format!("struct {} {{\n    @align(16)\n{}}}\n", stringify!($name), members.concat())
            }
        }
    };
}
pub(super) use uniform;

/// A struct that shaders read from a uniform buffer.
pub(super) trait Uniform: ShaderSize + WriteInto + Sized {
    /// Its declaration in WGSL.
    fn wgsl_struct() -> String;

    /// Its bytes, laid out by WGSL's rules.
    fn to_bytes(&self) -> Vec<u8> {
        let mut buffer = UniformBuffer::new(Vec::new());
        buffer.write(self).expect("a vector grows to fit");
        buffer.into_inner()
    }
}

/// A type that a uniform's field may have. WGSL allows no `bool` there, so a switch is a `u32`.
pub(super) trait WgslType {
    fn wgsl_name() -> String;
}

macro_rules! wgsl_types {
    ($($type:ty => $name:literal),+) => {
        $(impl WgslType for $type {
            fn wgsl_name() -> String {
                $name.to_owned()
            }
        })+
    };
}

wgsl_types!(f32 => "f32", u32 => "u32", Vec2 => "vec2f", Vec3 => "vec3f", Vec4 => "vec4f", Mat3 => "mat3x3f");

impl<T: WgslType, const N: usize> WgslType for [T; N] {
    fn wgsl_name() -> String {
        format!("array<{}, {N}>", T::wgsl_name())
    }
}
