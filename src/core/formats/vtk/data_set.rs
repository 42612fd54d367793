//! Says what to do with VTK's other kinds of data set, which are not unstructured grids.

use crate::formats::content::FILL_ADVICE;
use crate::formats::error::quoted;

/// The message that refuses a data set of this `kind`, such as `PolyData`.
pub(super) fn describe_other_data_set(kind: &[u8]) -> String {
    let lower_kind = String::from_utf8_lossy(kind).to_ascii_lowercase();
    let kind = quoted(kind);
    if lower_kind.ends_with("polydata") {
        format!("this is a surface (VTK {kind}), with no tets; {FILL_ADVICE}")
    } else if lower_kind.contains("collection") || lower_kind.contains("multiblock") {
        format!("this is a VTK {kind}, which only lists other files; open one of those")
    } else {
        format!(
            "this is a VTK {kind}, not an unstructured grid of tets; apply ParaView's Tetrahedralize \
             filter and save that as .vtu"
        )
    }
}
