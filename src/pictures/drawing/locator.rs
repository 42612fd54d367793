//! Places the locator: a small picture of the whole mesh that marks where a close-up lies.

use dualvol_core::mesh::Point;
use nalgebra::Vector2;

use super::outline::Outline;
use super::pixels::{PixelRect, pixel_at};
use crate::scene::camera::{Camera, Framing, Projection, UpAxis};
use crate::stage::SourceMesh;

/// The sides that are tried for the locator, as fractions of the pane's shorter side. It takes the first that fits
/// beside the subject.
const SIDES: [f64; 3] = [0.26, 0.21, 0.16];
/// The corners that are tried, as fractions of the way right and down. The left ones come first.
const CORNERS: [[f64; 2]; 4] = [[0.0, 1.0], [0.0, 0.0], [1.0, 1.0], [1.0, 0.0]];

/// What a locator shows, whatever the picture's size.
#[derive(Clone, Debug, PartialEq)]
pub struct Overview {
    camera: Camera,
    framing: Framing,
    /// The middle of the close-up.
    place: Point,
}

/// A locator in the first pane.
#[derive(Clone, Debug, PartialEq)]
pub struct Locator {
    /// Its pixels, from the pane's top left.
    pub area: PixelRect,
    overview: Overview,
}

impl Overview {
    /// The mesh is seen as it was when it opened, unless the user has since chosen another way `up`.
    pub(super) fn new(source: &SourceMesh, place: Point, up: UpAxis) -> Self {
        let first_camera = source.overview_camera();
        let camera =
            if first_camera.up == up { first_camera.clone() } else { Camera { up, ..Camera::default() } };
        Self { framing: camera.fit(&source.outer_points), camera, place }
    }
}

impl Locator {
    /// `None` if no corner of the pane has room for it. Beside other panes, it keeps to the left corners.
    pub(super) fn new(
        overview: &Overview,
        subject: &Outline,
        pane_size: [f64; 2],
        is_only_pane: bool,
    ) -> Option<Self> {
        let [half_width, half_height] = overview.framing.half_size;
        let proportions = Vector2::new(half_width, half_height) / half_width.max(half_height);
        let corners = if is_only_pane { &CORNERS[..] } else { &CORNERS[..2] };
        // It would rather shrink than leap to another corner while the subject moves.
        for &corner in corners {
            for side in SIDES {
                let size = (proportions * side * pane_size[0].min(pane_size[1]))
                    .map(|pixels| pixels.floor().max(1.0));
                let origin = (Vector2::from(pane_size) - size).component_mul(&Vector2::from(corner));
                if subject.misses(origin + size / 2.0, size / 2.0) {
                    let whole = |pixels: Vector2<f64>| [pixels.x as u32, pixels.y as u32];
                    let area = PixelRect { origin: whole(origin), size: whole(size) };
                    return Some(Self { area, overview: overview.clone() });
                }
            }
        }
        None
    }

    pub fn size(&self) -> [f64; 2] {
        self.area.size.map(f64::from)
    }

    pub fn projection(&self) -> Projection {
        self.overview.camera.projection(self.overview.framing, self.size())
    }

    /// Where the close-up lies, in pixels from the pane's top left.
    pub fn marked_pixel(&self) -> Option<[f64; 2]> {
        let [x, y] = pixel_at(self.projection().project(self.overview.place)?.position, self.size());
        let [left, top] = self.area.origin.map(f64::from);
        Some([left + x, top + y])
    }
}
