//! Scenes that change with time.

use std::f64::consts::TAU;

use dualvol_core::mesh::Point;

use super::choice::choice;
use super::nudges::Jitter;
use super::{Scene, SceneError};

/// A jitter sweep starts at this share of its greatest amplitude.
const SWEEP_START: f64 = 1e-5;
const DEFAULT_JITTER: Jitter = Jitter { seed: 1, amplitude: 0.2 };

choice! {
    enum Motion {
        Turntable = "turntable": "One turn around the up axis",
        Explode = "explode": "The cells part and close again",
        Path = "path": "The selected vertex walks its path and returns; with no path, moved vertices go to and fro",
        Jitter = "jitter": "The jitter grows from nothing, evenly in its logarithm, and fades again",
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Animation {
    pub motion: Motion,
    pub frames: u32,
    pub frames_per_second: u32,
    /// Offsets from the selected vertex's place, walked in order.
    pub path: Vec<[f64; 3]>,
}

impl Animation {
    pub fn check(&self, scene: &Scene) -> Result<(), SceneError> {
        let problem = match self.motion {
            Motion::Path if !self.path.is_empty() && scene.view.selected_vertex().is_none() => {
                "a path needs a selected vertex (--select INDEX)"
            }
            Motion::Path if self.path.is_empty() && scene.nudges.moves.is_empty() => {
                "a path animation needs a moved vertex: drag one, or use --move, or --select with --path"
            }
            Motion::Explode if !scene.view.shape().can_explode() => {
                "only cells and tets can explode; show cells, mass or tets"
            }
            _ => return Ok(()),
        };
        Err(SceneError::new(problem))
    }

    /// The scene of one frame. Every motion loops.
    pub fn frame(&self, scene: &Scene, frame: u32) -> Scene {
        let time = f64::from(frame) / f64::from(self.frames);
        let swing = 0.5 - 0.5 * (TAU * time).cos();
        let mut scene = scene.clone();
        match (self.motion, scene.view.selected_vertex()) {
            (Motion::Turntable, _) => scene.camera.orbit([360.0 * time, 0.0]),
            (Motion::Explode, _) => scene.view.explode = swing * scene.view.explode.max(0.5),
            (Motion::Jitter, _) => {
                let Jitter { seed, amplitude } = scene.nudges.jitter.unwrap_or(DEFAULT_JITTER);
                scene.nudges.jitter = (frame > 0)
                    .then(|| Jitter { seed, amplitude: amplitude * SWEEP_START.powf(1.0 - swing) });
            }
            (Motion::Path, Some(vertex)) if !self.path.is_empty() => {
                scene.nudges.set_offset(vertex, along(&self.path, swing));
            }
            (Motion::Path, _) => {
                scene.nudges.moves.values_mut().flatten().for_each(|offset| *offset *= swing)
            }
        }
        scene
    }
}

/// The point `share` of the way along a polyline. A single point stands for the line to it from zero.
fn along(path: &[[f64; 3]], share: f64) -> Point {
    let points: Vec<Point> =
        (path.len() == 1).then_some([0.0; 3]).iter().chain(path).map(|&point| point.into()).collect();
    let mut left = share * points.windows(2).map(|leg| (leg[1] - leg[0]).norm()).sum::<f64>();
    for leg in points.windows(2) {
        let length = (leg[1] - leg[0]).norm();
        if left < length {
            return leg[0].lerp(&leg[1], left / length);
        }
        left -= length;
    }
    points[points.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_walked_at_one_speed() {
        let path = [[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [3.0, 1.0, 0.0]];
        assert_eq!(
            [0.5, 0.875, 1.0].map(|share| <[f64; 3]>::from(along(&path, share))),
            [[2.0, 0.0, 0.0], [3.0, 0.5, 0.0], path[2]]
        );
        assert_eq!(along(&path[1..2], 0.5), Point::new(1.5, 0.0, 0.0));
    }
}
