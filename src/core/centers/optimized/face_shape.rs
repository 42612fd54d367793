//! One face in the frame of its longest edge, where a sliver's two directions do not mix their rounding.
//!
//! In the frame, corners 0 and 1 end the longest edge, and corner 2 is the apex. An edge has the number of the corner
//! opposite. A *shift* of the centre has one part along the longest edge, in lengths of that edge, and one across it,
//! in heights of the apex. "The edge form" in `docs/methods.md` derives how values on the edges shift the centre.

use crate::linear::lanes::{LANES, Lanes, Real};
use crate::mesh::Point;

/// A shift of a face's centre, or a force on it, as `[along, across]`.
pub(super) type Planar<R = f64> = [R; 2];

/// A triangle, described in the frame of its longest edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct FaceShape<R = f64, Corner = u8> {
    /// The squared length of the longest edge.
    pub size: R,
    /// The squared height of the apex over `size`.
    pub aspect: R,
    pub inverse_size: R,
    pub inverse_aspect: R,
    /// The two fractions into which the foot of the apex cuts the longest edge: from corner 0, and from corner 1.
    pub foot: [R; 2],
    /// Which of the mesh's corners is the apex.
    apex: Corner,
}

/// The shape of a face in each lane.
pub(super) type FaceShapes = FaceShape<Lanes, [u8; LANES]>;

impl FaceShapes {
    pub(super) fn pack(shapes: &[FaceShape; LANES]) -> Self {
        Self {
            size: Lanes(shapes.map(|shape| shape.size)),
            aspect: Lanes(shapes.map(|shape| shape.aspect)),
            inverse_size: Lanes(shapes.map(|shape| shape.inverse_size)),
            inverse_aspect: Lanes(shapes.map(|shape| shape.inverse_aspect)),
            foot: Lanes::pack(shapes.map(|shape| shape.foot)),
            apex: shapes.map(|shape| shape.apex),
        }
    }

    pub(super) fn lane(&self, lane: usize) -> FaceShape {
        FaceShape {
            size: self.size.lane(lane),
            aspect: self.aspect.lane(lane),
            inverse_size: self.inverse_size.lane(lane),
            inverse_aspect: self.inverse_aspect.lane(lane),
            foot: Lanes::unpack(self.foot)[lane],
            apex: self.apex[lane],
        }
    }
}

impl FaceShape {
    pub(super) fn new(corners: &[Point; 3]) -> Self {
        let squared_lengths = [0, 1, 2].map(|i| (corners[(i + 1) % 3] - corners[(i + 2) % 3]).norm_squared());
        let mut apex = 0;
        for corner in 1..3 {
            if squared_lengths[corner] > squared_lengths[apex] {
                apex = corner;
            }
        }
        let size = squared_lengths[apex];

        let first = corners[(apex + 1) % 3];
        let second = corners[(apex + 2) % 3];
        let base = (second - first) / size;
        let to_apex = corners[apex] - first;
        let from_apex = second - corners[apex];
        let shortest = if to_apex.norm_squared() < from_apex.norm_squared() { to_apex } else { from_apex };
        let aspect = base.cross(&shortest).norm_squared();
        Self {
            size,
            aspect,
            inverse_size: size.recip(),
            inverse_aspect: aspect.recip(),
            foot: [base.dot(&to_apex), base.dot(&from_apex)],
            apex: apex as u8,
        }
    }

    /// The equilateral face of this size.
    pub(super) fn equilateral(&self) -> Self {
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

    /// The squared length of each edge, over `size`.
    fn relative_squared_lengths(&self) -> [f64; 3] {
        let [near, far] = self.foot;
        [far * far + self.aspect, near * near + self.aspect, 1.0]
    }

    /// The squared length of each edge.
    pub(super) fn squared_lengths(&self) -> [f64; 3] {
        self.relative_squared_lengths().map(|relative| relative * self.size)
    }

    /// The weight of each corner's bound in the barrier: that corner's height over the longest edge's length. These
    /// weights keep the close bounds of a thin face from outweighing its objective, which saves iterations.
    pub(super) fn barrier_weights(&self) -> [f64; 3] {
        self.relative_squared_lengths().map(|relative| (self.aspect / relative).sqrt())
    }

    /// The barycentric coordinates of the circumcentre.
    pub(super) fn circumcenter(&self) -> [f64; 3] {
        let at_apex = self.apex_product() / (2.0 * self.aspect);
        [0.5 - self.foot[1] * at_apex, 0.5 - self.foot[0] * at_apex, at_apex]
    }

    /// The change of barycentric coordinates under a shift.
    pub(super) fn coordinate_change(&self, [along, across]: Planar) -> [f64; 3] {
        [-along - self.foot[1] * across, along - self.foot[0] * across, across]
    }

    /// The force on the centre from forces on its three coordinates.
    pub(super) fn force_on_center(&self, forces: [f64; 3]) -> Planar {
        [forces[1] - forces[0], forces[2] - self.foot[1] * forces[0] - self.foot[0] * forces[1]]
    }

    /// The shift from the centroid that values on the edges give. It is the gradient of the linear function that has
    /// each edge's value at the corner opposite.
    pub(super) fn shift_from_edge_values(&self, values: [f64; 3]) -> Planar {
        self.shift_from_differences([values[0] - values[2], values[1] - values[2]])
    }

    /// Values on the edges that give this shift from the centroid.
    pub(super) fn edge_values_from_shift(&self, [along, across]: Planar) -> [f64; 3] {
        [-self.foot[0] * along, self.foot[1] * along, self.aspect * across].map(|value| value * self.size)
    }
}

impl<R: Real, Corner> FaceShape<R, Corner> {
    /// The dot product of the two edges at the apex, over `size`. It is negative on an obtuse face.
    #[inline(always)]
    pub(super) fn apex_product(&self) -> R {
        self.aspect - self.foot[0] * self.foot[1]
    }

    /// The gradient of the [`objective`](Self::objective), over `size`. Unlike the circumcentre it is never large.
    #[inline(always)]
    pub(super) fn objective_gradient(&self, center: [R; 3]) -> Planar<R> {
        [
            center[1] + self.foot[0] * center[2] - R::from(0.5),
            self.aspect * center[2] - R::from(0.5) * self.apex_product(),
        ]
    }

    /// The face's term of the objective: `|center − circumcentre|² / 2`.
    #[inline(always)]
    pub(super) fn objective(&self, center: [R; 3]) -> R {
        let [along, across] = self.objective_gradient(center);
        R::from(0.5) * self.size * (along * along + across * across * self.inverse_aspect)
    }

    /// The shift that makes this change of coordinates: the inverse of [`FaceShape::coordinate_change`].
    #[inline(always)]
    pub(super) fn shift_of(&self, change: [R; 3]) -> Planar<R> {
        [self.foot[1] * change[1] - self.foot[0] * change[0], change[2]]
    }

    /// Forces on the three coordinates that add up to this force on the centre.
    #[inline(always)]
    pub(super) fn forces_on_coordinates(&self, [along, across]: Planar<R>) -> [R; 3] {
        [-self.foot[0] * along, self.foot[1] * along, across]
    }

    /// The shift from the face's two *differences*: the values on its two shorter edges, each less that on the longest.
    #[inline(always)]
    pub(super) fn shift_from_differences(&self, [first, second]: [R; 2]) -> Planar<R> {
        let across = -(self.foot[1] * first + self.foot[0] * second);
        [(second - first) * self.inverse_size, across * self.inverse_size * self.inverse_aspect]
    }

    /// The forces on the two differences from a force on the centre, which is given over `size`.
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
            let squared_length = |i: usize| (corners[(i + 1) % 3] - corners[(i + 2) % 3]).norm_squared();
            let edge_values = [0, 1, 2].map(|i| -squared_length(i) / 6.0);
            let shift = shape.shift_from_edge_values(shape.to_frame(edge_values));

            let from_edges = shape.to_mesh(shape.coordinate_change(shift));
            let direct = shape.to_mesh(shape.circumcenter());
            for (corner, expected) in triangle_circumcenter(&corners).into_iter().enumerate() {
                assert!((from_edges[corner] + 1.0 / 3.0 - expected).abs() < 1e-13);
                assert!((direct[corner] - expected).abs() < 1e-13);
            }

            let again = shape.shift_from_edge_values(shape.edge_values_from_shift(shift));
            assert!((again[0] - shift[0]).abs() < 1e-13 && (again[1] - shift[1]).abs() < 1e-13);
        }
    }
}
