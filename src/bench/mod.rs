//! What the benchmarks need beyond the public interface. It may change in any release.

mod input;
mod session;
#[cfg(feature = "viewer")]
mod window;

pub use dualvol_core::internal::centers::clarabel_centers as clarabel;
#[cfg(feature = "viewer")]
pub use dualvol_viewer::headless::ButtonChange;
pub use session::Session;
#[cfg(feature = "viewer")]
pub use window::{FrameTimes, Window, frame_times};
