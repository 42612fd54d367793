//! One face in the frame of its longest edge, where a sliver's two directions do not mix their rounding.
//!
//! Corners 0 and 1 end the longest edge, and corner 2 is the apex. A *shift* of the centre has one part
//! along that edge, in edge lengths, and one across it, in heights.

use crate::linear::lanes::{LANES, Lanes, Real};
use crate::mesh::Point;

/// A shift of a face's centre, or a force on it, as `[along, across]`.
pub(super) type Planar<R = f64> = [R; 2];

/// Sorts squared lengths, or their inverses, into steps of sixteen times the length. The steps start from the
/// largest, so that units do not matter.
pub(super) fn levels(squares: &[f64]) -> Vec<u8> {
    let unit = squares.iter().fold(0.0, |largest, &square| square.larger(largest)).recip();
    squares.iter().map(|square| ((square * unit).to_bits() >> 55) as u8).collect()
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FaceShape<R = f64, Corner = u8> {
    /// The squared length of the longest edge.
    pub size: R,
    /// The squared height over the squared length.
    pub aspect: R,
    pub inverse_size: R,
    pub inverse_aspect: R,
    /// The two shares into which the apex's foot cuts the longest edge.
    pub foot: [R; 2],
    /// Which of the mesh's corners is the apex.
    apex: Corner,
}

/// A face in each lane.
pub(super) type FaceShapes = FaceShape<Lanes, [u8; LANES]>;

impl FaceShapes {
    pub(super) fn pack(shapes: &[FaceShape; LANES]) -> Self {
        let [size, aspect, inverse_size, inverse_aspect] = Lanes::pack(
            shapes.map(|shape| [shape.size, shape.aspect, shape.inverse_size, shape.inverse_aspect]),
        );
        let (foot, apex) = (Lanes::pack(shapes.map(|shape| shape.foot)), shapes.map(|shape| shape.apex));
        Self { size, aspect, inverse_size, inverse_aspect, foot, apex }
    }

    pub(super) fn lane(&self, lane: usize) -> FaceShape {
        let [size, aspect, inverse_size, inverse_aspect] =
            [self.size, self.aspect, self.inverse_size, self.inverse_aspect].map(|lanes| lanes.0[lane]);
        let (foot, apex) = (Lanes::unpack(self.foot)[lane], self.apex[lane]);
        FaceShape { size, aspect, inverse_size, inverse_aspect, foot, apex }
    }
}

impl FaceShape {
    pub(super) fn new(corners: &[Point; 3]) -> Self {
        let lengths = [0, 1, 2].map(|i| (corners[(i + 1) % 3] - corners[(i + 2) % 3]).norm_squared());
        let apex = (1..3).fold(0, |best, i| if lengths[i] > lengths[best] { i } else { best });
        let [first, second, top] = [1, 2, 0].map(|i| corners[(apex + i) % 3]);
        let base = (second - first) / lengths[apex];
        let (rise, fall) = (top - first, second - top);
        let shorter = if rise.norm_squared() < fall.norm_squared() { rise } else { fall };
        let (size, aspect) = (lengths[apex], base.cross(&shorter).norm_squared());
        Self {
            size,
            aspect,
            inverse_size: size.recip(),
            inverse_aspect: aspect.recip(),
            foot: [base.dot(&rise), base.dot(&fall)],
            apex: apex as u8,
        }
    }

    /// The equilateral face of this size.
    pub(super) fn regular(&self) -> Self {
        Self { aspect: 0.75, inverse_aspect: 4.0 / 3.0, foot: [0.5; 2], ..*self }
    }

    /// Reorders values from the mesh's corners to this frame's.
    pub(super) fn to_frame<T: Copy>(self, values: [T; 3]) -> [T; 3] {
        [1, 2, 0].map(|i| values[(usize::from(self.apex) + i) % 3])
    }

    /// Reorders values from this frame's corners to the mesh's.
    pub(super) fn to_mesh<T: Copy>(self, values: [T; 3]) -> [T; 3] {
        [2, 3, 4].map(|i| values[(i - usize::from(self.apex)) % 3])
    }

    /// The height of each corner over the longest edge's length. As weights of the barrier they keep the
    /// close bounds of a thin face from outweighing its objective, which saves iterations.
    pub(super) fn heights(&self) -> [f64; 3] {
        let [near, far] = self.foot;
        [far * far + self.aspect, near * near + self.aspect, 1.0].map(|base| (self.aspect / base).sqrt())
    }

    /// The squared length of the edge opposite each corner.
    pub(super) fn squared_lengths(&self) -> [f64; 3] {
        let [near, far] = self.foot;
        [far * far + self.aspect, near * near + self.aspect, 1.0].map(|share| share * self.size)
    }

    pub(super) fn circumcenter(&self) -> [f64; 3] {
        let apex = self.apex_product() / (2.0 * self.aspect);
        [0.5 - self.foot[1] * apex, 0.5 - self.foot[0] * apex, apex]
    }

    /// The change of barycentric coordinates under a shift.
    pub(super) fn coordinates_of(&self, [along, across]: Planar) -> [f64; 3] {
        [-along - self.foot[1] * across, along - self.foot[0] * across, across]
    }

    /// The force on the centre from forces on its three coordinates.
    pub(super) fn resultant(&self, forces: [f64; 3]) -> Planar {
        [forces[1] - forces[0], forces[2] - self.foot[1] * forces[0] - self.foot[0] * forces[1]]
    }

    /// The shift from the centroid that values on the edges give, each edge named by the corner opposite.
    /// It is the gradient of the linear function with those values at those corners.
    pub(super) fn shift_from_edges(&self, values: [f64; 3]) -> Planar {
        self.shift_from_differences([values[0] - values[2], values[1] - values[2]])
    }

    /// Values on the edges that give this shift from the centroid.
    pub(super) fn edges_from_shift(&self, [along, across]: Planar) -> [f64; 3] {
        [-self.foot[0] * along, self.foot[1] * along, self.aspect * across].map(|value| value * self.size)
    }
}

impl<R: Real, Corner> FaceShape<R, Corner> {
    /// The dot product of the two edges at the apex, over `size`. It is negative on an obtuse face.
    #[inline(always)]
    pub(super) fn apex_product(&self) -> R {
        self.aspect - self.foot[0] * self.foot[1]
    }

    /// The gradient of `|center − circumcentre|² / (2·size)`. Unlike the circumcentre it is never large.
    #[inline(always)]
    pub(super) fn gradient(&self, center: [R; 3]) -> Planar<R> {
        [
            center[1] + self.foot[0] * center[2] - R::from(0.5),
            self.aspect * center[2] - R::from(0.5) * self.apex_product(),
        ]
    }

    /// `|center − circumcentre|² / 2`.
    #[inline(always)]
    pub(super) fn objective(&self, center: [R; 3]) -> R {
        let [along, across] = self.gradient(center);
        R::from(0.5) * self.size * (along * along + across * across * self.inverse_aspect)
    }

    /// The inverse of [`coordinates_of`](Self::coordinates_of).
    #[inline(always)]
    pub(super) fn shift_of(&self, change: [R; 3]) -> Planar<R> {
        [self.foot[1] * change[1] - self.foot[0] * change[0], change[2]]
    }

    /// Forces on the coordinates that have this resultant.
    #[inline(always)]
    pub(super) fn spread(&self, [along, across]: Planar<R>) -> [R; 3] {
        [-self.foot[0] * along, self.foot[1] * along, across]
    }

    /// The same from the values on the two shorter edges, less that on the longest.
    #[inline(always)]
    pub(super) fn shift_from_differences(&self, [first, second]: [R; 2]) -> Planar<R> {
        let across = -(self.foot[1] * first + self.foot[0] * second);
        [(second - first) * self.inverse_size, across * self.inverse_size * self.inverse_aspect]
    }

    /// What a force on the centre, given per `size`, does to those differences.
    #[inline(always)]
    pub(super) fn force_on_differences(&self, [along, across]: Planar<R>) -> [R; 2] {
        let across = across * self.inverse_aspect;
        [-along - self.foot[1] * across, along - self.foot[0] * across]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::simplex::triangle_circumcenter;

    #[test]
    fn squared_lengths_on_the_edges_give_the_circumcenter() {
        let mut corners = [[0.1, 0.0, 0.0], [1.0, 0.2, 0.0], [-0.6, 0.5, 0.1]].map(Point::from);
        for _ in 0..3 {
            corners.rotate_left(1);
            let shape = FaceShape::new(&corners);
            let length = |i: usize| (corners[(i + 1) % 3] - corners[(i + 2) % 3]).norm_squared();
            let shift = shape.shift_from_edges(shape.to_frame([0, 1, 2].map(|i| -length(i) / 6.0)));
            let from_edges = shape.to_mesh(shape.coordinates_of(shift));
            let direct = shape.to_mesh(shape.circumcenter());
            for (corner, expected) in triangle_circumcenter(&corners).into_iter().enumerate() {
                assert!((from_edges[corner] + 1.0 / 3.0 - expected).abs() < 1e-13);
                assert!((direct[corner] - expected).abs() < 1e-13);
            }
            let again = shape.shift_from_edges(shape.edges_from_shift(shift));
            assert!((again[0] - shift[0]).abs() < 1e-13 && (again[1] - shift[1]).abs() < 1e-13);
        }
    }
}
