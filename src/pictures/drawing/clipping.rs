//! Clips lines and polygons to a box, in the plane or in space.
//!
//! A sliver's circumcentre can lie a billion edges away, where 32-bit floats could not place a line that leads to it.

use nalgebra::SVector;

/// A square or a cube with its sides along the axes.
#[derive(Clone, Copy)]
pub(super) struct ClipBox<const D: usize> {
    pub center: SVector<f64, D>,
    pub half_side: f64,
}

impl<const D: usize> ClipBox<D> {
    fn contains(&self, point: &SVector<f64, D>) -> bool {
        (point - self.center).amax() <= self.half_side
    }

    /// For each side of the box, a function that gives how far a point lies within that side.
    fn sides(&self) -> impl Iterator<Item = impl Fn(&SVector<f64, D>) -> f64> {
        let Self { center, half_side } = *self;
        let side = move |axis: usize, sign: f64| {
            move |point: &SVector<f64, D>| half_side - sign * (point[axis] - center[axis])
        };
        (0..D).flat_map(move |axis| [side(axis, 1.0), side(axis, -1.0)])
    }

    /// The part of a segment that lies in the box.
    pub(super) fn clip_segment(&self, mut ends: [SVector<f64, D>; 2]) -> Option<[SVector<f64, D>; 2]> {
        for depth in self.sides() {
            let [from, to] = ends;
            ends = match [depth(&from) >= 0.0, depth(&to) >= 0.0] {
                [true, true] => ends,
                [true, false] => [from, crossing(from, to, &depth)],
                [false, true] => [crossing(to, from, &depth), to],
                [false, false] => return None,
            };
        }
        Some(ends)
    }

    /// Clips a closed polygon, which need not be convex. It winds around each point of the box as often as before.
    pub(super) fn clip_polygon(&self, mut corners: Vec<SVector<f64, D>>) -> Vec<SVector<f64, D>> {
        if corners.iter().all(|corner| self.contains(corner)) {
            return corners;
        }
        for depth in self.sides() {
            let mut kept = Vec::new();
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                match [depth(&from) >= 0.0, depth(&to) >= 0.0] {
                    [true, true] => kept.push(from),
                    [true, false] => kept.extend([from, crossing(from, to, &depth)]),
                    [false, true] => kept.push(crossing(to, from, &depth)),
                    [false, false] => {}
                }
            }
            corners = kept;
        }
        corners
    }
}

/// Where `depth` falls to zero on the way from a point inside to one outside.
fn crossing<const D: usize>(
    inside: SVector<f64, D>,
    outside: SVector<f64, D>,
    depth: impl Fn(&SVector<f64, D>) -> f64,
) -> SVector<f64, D> {
    inside + (outside - inside) * (depth(&inside) / (depth(&inside) - depth(&outside)))
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector2;

    use super::*;

    #[test]
    fn a_very_long_spike_is_cut_off_square() {
        let square = ClipBox { center: Vector2::zeros(), half_side: 1.0 };
        let spike = [[0.0, 0.5], [0.0, -0.5], [1e12, 0.0]].map(Vector2::from);
        let corners = square.clip_polygon(spike.to_vec());
        assert_eq!(corners.len(), 4);
        assert!(corners.iter().all(|corner| (corner.y.abs() - 0.5).abs() < 1e-9 && corner.x <= 1.0));

        assert_eq!(square.clip_segment([Vector2::zeros(), spike[2]]), Some([Vector2::zeros(), Vector2::x()]));
        assert_eq!(square.clip_segment([Vector2::new(2.0, 0.0), spike[2]]), None);
    }
}
