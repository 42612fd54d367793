//! Finds a place for a label that is clear of the subject and of other labels, with as short a leader as that allows.

use std::f64::consts::TAU;

use dualvol_pictures::drawing::outline::Outline;
use nalgebra::Vector2;

/// A point in pixels, from a pane's top left.
pub(super) type PanePoint = Vector2<f64>;

/// How many directions from its target a label is tried in.
const DIRECTIONS: u32 = 48;
/// Along each, it moves out in steps of this many ems.
const STEP: f64 = 0.25;
/// The shortest leader, in ems.
const SHORTEST_LEADER: f64 = 0.9;
/// The side opposite the preferred one costs as much as a leader of this many ems. That keeps a label on one side
/// while the picture moves.
const WRONG_SIDE_COST: f64 = 10.0;
/// Lying across another leader costs this much.
const CROSSING_COST: f64 = 40.0;

/// An upright rectangle in a pane.
#[derive(Clone, Copy)]
pub(super) struct PaneRect {
    pub center: PanePoint,
    pub half_size: PanePoint,
}

impl PaneRect {
    /// The point of it that is nearest to `point`.
    pub(super) fn nearest_to(&self, point: PanePoint) -> PanePoint {
        point.sup(&(self.center - self.half_size)).inf(&(self.center + self.half_size))
    }

    fn overlaps(&self, other: &Self) -> bool {
        ((self.center - other.center).abs() - self.half_size - other.half_size).max() < 0.0
    }

    /// Whether a segment that starts outside it passes through it.
    fn is_crossed_by(&self, segment: [PanePoint; 2]) -> bool {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]]
            .map(|signs| self.center + self.half_size.component_mul(&PanePoint::from(signs)));
        corners.array_windows().any(|&side| segments_cross(segment, side))
    }
}

fn segments_cross(first: [PanePoint; 2], second: [PanePoint; 2]) -> bool {
    let parts = |[from, to]: [PanePoint; 2], [a, b]: [PanePoint; 2]| {
        (to - from).perp(&(a - from)) * (to - from).perp(&(b - from)) < 0.0
    };
    parts(first, second) && parts(second, first)
}

/// What is taken in one pane.
pub(super) struct LabelPlacer<'a> {
    pub pane_size: PanePoint,
    pub subject: &'a Outline,
    /// The labels so far, and the locator and the inset.
    pub taken: Vec<PaneRect>,
    pub leaders: Vec<[PanePoint; 2]>,
}

impl LabelPlacer<'_> {
    /// Takes the best place for a label that points at `target`, preferably from the direction `side`. It is `None` if
    /// there is no room.
    pub(super) fn place(
        &mut self,
        target: PanePoint,
        half_size: PanePoint,
        side: PanePoint,
        em: f64,
    ) -> Option<PaneRect> {
        let side = side.try_normalize(0.0).unwrap_or_default();
        let mut best: Option<(f64, PaneRect)> = None;
        for index in 0..DIRECTIONS {
            let (sine, cosine) = (TAU * f64::from(index) / f64::from(DIRECTIONS)).sin_cos();
            let direction = PanePoint::new(cosine, sine);
            let Some(rect) = self.first_clear_place(target, half_size, direction, em) else { continue };

            let leader = [target, rect.nearest_to(target)];
            if self.taken.iter().any(|other| other.is_crossed_by(leader)) {
                continue;
            }
            let wrongness = 2.0 * direction.angle(&side) / TAU;
            let cost = (leader[1] - target).norm() / em
                + WRONG_SIDE_COST * wrongness
                + CROSSING_COST * self.crossings(leader, &rect) as f64;
            if best.is_none_or(|(least_cost, _)| cost < least_cost) {
                best = Some((cost, rect));
            }
        }
        let (_, rect) = best?;
        self.taken.push(rect);
        self.leaders.push([target, rect.nearest_to(target)]);
        Some(rect)
    }

    /// Moves a label out from its target until it is clear. At the pane's edge it slides along that.
    fn first_clear_place(
        &self,
        target: PanePoint,
        half_size: PanePoint,
        direction: PanePoint,
        em: f64,
    ) -> Option<PaneRect> {
        if (self.pane_size - 2.0 * half_size).min() < 0.0 {
            return None;
        }
        let steps = (self.pane_size.norm() / (STEP * em)).min(400.0) as u32;
        let place = |step: u32| {
            let wanted = target + direction * (f64::from(step) * STEP * em);
            PaneRect { center: wanted.inf(&(self.pane_size - half_size)).sup(&half_size), half_size }
        };
        (0..steps).map(place).find(|rect| {
            (rect.nearest_to(target) - target).norm() >= SHORTEST_LEADER * em
                && self.subject.misses(rect.center, half_size)
                && !self.taken.iter().any(|other| other.overlaps(rect))
        })
    }

    fn crossings(&self, leader: [PanePoint; 2], rect: &PaneRect) -> usize {
        self.leaders
            .iter()
            .filter(|&&other| segments_cross(leader, other) || rect.is_crossed_by(other))
            .count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leader_is_no_longer_than_it_must_be_to_clear_what_is_taken() {
        const EM: f64 = 20.0;
        let target = PanePoint::new(300.0, 300.0);
        let half_size = PanePoint::new(40.0, 12.0);
        for clearance in [0.0, 60.0, 150.0] {
            let obstacle = PaneRect { center: target, half_size: PanePoint::repeat(clearance) };
            let mut placer = LabelPlacer {
                pane_size: 2.0 * target,
                subject: &Outline::default(),
                taken: vec![obstacle],
                leaders: Vec::new(),
            };
            let label = placer.place(target, half_size, PanePoint::x(), EM).unwrap();
            let leader = label.nearest_to(target) - target;
            let shortest = f64::max(clearance, SHORTEST_LEADER * EM);
            assert!(leader.x >= shortest && leader.norm() <= shortest + STEP * EM, "{leader}");
        }
    }
}
