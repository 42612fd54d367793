//! Helpers that dualvol's other crates need. They are no part of the library's interface, and may change in any
//! release.
//!
//! A helper that is a method of a public type belongs to an extension trait, such as [`mesh::TopologyExt`].

pub mod analysis {
    pub use crate::analysis::accuracy::{AccuracyError, poisson_error, poisson_vertex_errors};
    pub use crate::analysis::advice::{Candidate, recommend_method};
    pub use crate::analysis::dirichlet::{DirichletError, solve_dirichlet};
    pub use crate::analysis::eigen::modes::ModesExt;
    pub use crate::analysis::path::mass_along_path;
    pub use crate::analysis::weights::{EdgeWeight, edge_weights};
}

pub mod builtin {
    pub use crate::builtin::catalog::{CATALOG, CatalogEntry, mesh_with_progress, wrench_parameter};
    pub use crate::builtin::families::{SINKING_CORNER, SLIVER_TET, morph, sliver, wrench};
    pub use crate::builtin::stored::{SHELL_LEVELS, shell};
}

pub mod centers {
    pub use crate::centers::blend::largest_inside_blend;
    pub use crate::centers::ext::CentersExt;
    pub use crate::centers::follow::{UpdatedCenters, follow_vertex};
    pub use crate::centers::inside::is_inside;
    pub use crate::centers::method::MethodExt;
    pub use crate::centers::optimized::baseline::Baseline;
    pub use crate::centers::optimized::clarabel_centers;
}

pub mod export {
    pub use crate::export::kind::KindExt;
    pub use crate::export::operator::write_operator;
    pub use crate::export::provenance::ProvenanceExt;
    pub use crate::export::saving::check_path;
    pub use crate::export::source::SourceExt;
}

pub mod formats {
    pub use crate::formats::atomic::{check_destination, is_same_file, write_atomically};
    pub use crate::formats::encoding::decode_text;
    pub use crate::formats::error::ReadErrorExt;
    pub use crate::formats::file::{extension_of, unpacked_name};
    pub use crate::formats::lengths::{is_lengths_file, read_lengths};
    pub use crate::formats::read::{EXTENSIONS, read_mesh_as, read_mesh_with};
    pub use crate::formats::reading::Reading;
    pub use crate::formats::source_files::{source_and_companion_files, source_files, source_files_as};
}

pub mod mesh {
    pub use crate::mesh::attributes::{Attributes, LabeledTriangle};
    pub use crate::mesh::field::{FieldExt, LocationExt};
    pub use crate::mesh::findings::FindingExt;
    pub use crate::mesh::labels::{LabelsExt, one_line};
    pub use crate::mesh::motion::{Jittered, MoveEnd, jitter, limit_move, shortest_edge};
    pub use crate::mesh::simplex::{
        EDGE_CORNERS, FACE_CORNERS, area_vectors, centroid, longest_edge, point_at, signed_volume,
        tet_circumcenter, triangle_circumcenter,
    };
    pub use crate::mesh::tet_mesh::TetMeshExt;
    pub use crate::mesh::topology::{TopologyExt, sorted_unique};
}

pub mod noise {
    pub use crate::noise::signed_noise;
}

pub mod numbers {
    pub use crate::numbers::{
        Tick, counted, four_digits, log_ticks, quantiles, significant, smooth_step, three_digits_true_minus,
        ticks, with_commas,
    };
}

pub mod operators {
    pub use crate::operators::assembly::{laplacian_row, vertex_mass};
    pub use crate::operators::cells::CORNER_ORDERS;
    pub use crate::operators::tet_dual::TetDual;
}

pub mod palette {
    pub use crate::palette::{
        ALARM, FACE_CENTER, NEUTRAL, NO_VALUE, OTHER_WALLS, PALE_ALARM, PALE_STRIPE, PIECE,
        REGION_COLOR_COUNT, SELECTION, TET_CENTER, WALL, cell_colors, hex, mixed, region_color, series_color,
    };
}

pub mod progress {
    pub use crate::progress::ext::ProgressExt;
}

pub mod quality {
    pub use crate::mesh::quality::{
        ThinnestTet, aspect_ratio, dihedral_angles, edge_ratio, mean_ratio, radius_ratio, scaled_jacobian,
    };
}
