//! Says what was drawn at a pixel.
//!
//! Every sample has an *identity*: a word with a [`SampleKind`] in its top three bits, and the number of the
//! vertex, tet or list entry in the rest.

use std::task::Poll;

use dualvol_pictures::drawing::entries::{CENTER_STRIDE, TET_CENTER};

use super::readback::Readback;

const KIND_SHIFT: u32 = 29;
const NUMBER_MASK: u32 = (1 << KIND_SHIFT) - 1;
/// The identity of a sample at which nothing was drawn.
pub(super) const NO_IDENTITY: u32 = 0;

/// What kind of thing a sample shows, numbered as in `shaders/common.wgsl`.
#[derive(Clone, Copy)]
pub(super) enum SampleKind {
    /// Its number is the cell's vertex.
    Cell = 1,
    /// Its number is the tet.
    Ellipsoid = 2,
    /// Its number is the nearest vertex.
    Surface = 3,
    /// Its number is the centre's list entry.
    Dot = 4,
    /// Its number is the tet.
    Tet = 6,
}

impl SampleKind {
    pub(super) fn identity(self, number: usize) -> u32 {
        ((self as u32) << KIND_SHIFT) | number as u32
    }
}

/// What was drawn at a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    identity: u32,
    /// The tet that it lies in.
    pub tet: usize,
    /// Its height toward the viewer, in view units.
    pub view_z: f64,
}

impl Pick {
    /// What a click on this cell would pick, for tests that have no GPU.
    pub fn of_cell(vertex: usize, tet: usize) -> Self {
        Self { identity: SampleKind::Cell.identity(vertex), tet, view_z: 0.0 }
    }

    /// Decodes what `resolve_identity` in `shaders/finish.wgsl` wrote.
    fn from_texel([identity, tet, view_z, _]: [u32; 4]) -> Option<Self> {
        if identity == NO_IDENTITY {
            return None;
        }
        Some(Self { identity, tet: tet as usize, view_z: f32::from_bits(view_z).into() })
    }

    /// The cell's vertex, or the nearest one on a surface.
    pub fn vertex(&self) -> Option<usize> {
        self.number_if(SampleKind::Cell).or(self.number_if(SampleKind::Surface))
    }

    /// For the dot of a face centre, the tet's corner opposite that face.
    pub fn face_corner(&self) -> Option<usize> {
        let center = self.number_if(SampleKind::Dot)? % CENTER_STRIDE as usize;
        (center < TET_CENTER).then_some(center)
    }

    pub(super) fn identity(&self) -> u32 {
        self.identity
    }

    fn number_if(&self, kind: SampleKind) -> Option<usize> {
        let is_of_kind = self.identity >> KIND_SHIFT == kind as u32;
        is_of_kind.then_some((self.identity & NUMBER_MASK) as usize)
    }
}

/// A pick that has been asked for, and may still be on its way from the GPU.
pub struct PendingPick {
    /// `None` if there was no such pixel to read.
    pub(super) readback: Option<Readback<[u32; 4]>>,
}

impl PendingPick {
    /// The pick once it has arrived. It is `None` if nothing was drawn there, or if the GPU failed.
    pub fn poll(&self) -> Poll<Option<Pick>> {
        let Some(readback) = &self.readback else { return Poll::Ready(None) };
        match readback.texels() {
            None => Poll::Pending,
            Some(Ok(texels)) => Poll::Ready(Pick::from_texel(texels[0])),
            Some(Err(_)) => Poll::Ready(None),
        }
    }
}
