//! The fonts and the icon, compiled in. `build.rs` says where their folder is.

pub const REGULAR_FONT: &[u8] =
    include_bytes!(concat!(env!("DUALVOL_ROOT"), "/assets/fonts/Inter-Regular.otf"));
pub const BOLD_FONT: &[u8] =
    include_bytes!(concat!(env!("DUALVOL_ROOT"), "/assets/fonts/Inter-SemiBold.otf"));
pub const ICON_PNG: &[u8] = include_bytes!(concat!(env!("DUALVOL_ROOT"), "/assets/icon/dualvol-64.png"));
