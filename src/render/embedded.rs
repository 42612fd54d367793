//! The fonts and the icon, compiled in. `build.rs` says where their folder is.

/// Inter Regular, as an OpenType file.
pub const REGULAR_FONT: &[u8] =
    include_bytes!(concat!(env!("DUALVOL_ROOT"), "/assets/fonts/Inter-Regular.otf"));
/// Inter SemiBold, as an OpenType file.
pub const BOLD_FONT: &[u8] =
    include_bytes!(concat!(env!("DUALVOL_ROOT"), "/assets/fonts/Inter-SemiBold.otf"));
/// The window's icon.
pub const ICON_PNG: &[u8] = include_bytes!(concat!(env!("DUALVOL_ROOT"), "/assets/icon/dualvol-64.png"));
