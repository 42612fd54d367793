//! Scenes that change with time. An animation makes the scene of each frame of a movie from one still scene.

use std::f64::consts::TAU;

use dualvol_core::mesh::Point;

use super::choice::choice;
use super::nudges::Jitter;
use super::{Scene, SceneError};

/// A jitter sweep starts at this fraction of its greatest amplitude.
const SWEEP_START: f64 = 1e-5;
/// The jitter that is swept if the scene has none.
const DEFAULT_JITTER: Jitter = Jitter { seed: 1, amplitude: 0.2 };
/// An animated explosion goes at least this far, however little the scene itself is exploded.
const LEAST_PEAK_EXPLOSION: f64 = 0.5;

choice! {
    /// What moves in an animation.
    enum Motion {
        Turntable = "turntable": "One turn around the up axis",
        Explode = "explode": "The cells part and close again",
        Path = "path": "The selected vertex walks its path and returns; with no path, moved vertices go to and fro",
        Jitter = "jitter": "The jitter grows from nothing, evenly in its logarithm, and fades again",
    }
}

/// A motion, with the length and the speed of its movie.
#[derive(Clone, Debug, PartialEq)]
pub struct Animation {
    pub motion: Motion,
    pub frames: u32,
    pub frames_per_second: u32,
    /// For [`Motion::Path`], the offsets that the selected vertex passes through, in order.
    pub path: Vec<[f64; 3]>,
}

impl Animation {
    /// Refuses a scene that has nothing for this motion to move.
    pub fn check(&self, scene: &Scene) -> Result<(), SceneError> {
        let problem = match self.motion {
            Motion::Path
                if !self.path.is_empty()
                    && scene.view.selected_vertex().is_none()
                    && scene.requests.worst.is_none() =>
            {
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
        // The swing eases from 0 to 1 and back as the time goes from 0 to 1.
        let swing = 0.5 - 0.5 * (TAU * time).cos();

        let mut scene = scene.clone();
        match self.motion {
            Motion::Turntable => scene.camera.orbit([360.0 * time, 0.0]),
            Motion::Explode => scene.view.explode = swing * scene.view.explode.max(LEAST_PEAK_EXPLOSION),
            Motion::Jitter if frame == 0 => scene.nudges.jitter = None,
            Motion::Jitter => sweep_jitter(&mut scene, swing),
            Motion::Path => self.move_vertices(&mut scene, swing),
        }
        scene
    }

    /// Takes the selected vertex `fraction` of the way along the path. Without a path, it takes every moved
    /// vertex that fraction of its own way.
    fn move_vertices(&self, scene: &mut Scene, fraction: f64) {
        if let Some(vertex) = scene.view.selected_vertex()
            && !self.path.is_empty()
        {
            scene.nudges.set_offset(vertex, point_along(&self.path, fraction));
        } else {
            for coordinate in scene.nudges.moves.values_mut().flatten() {
                *coordinate *= fraction;
            }
        }
    }
}

/// Shrinks the scene's jitter to `fraction` of the way up its sweep, which is even in the amplitude's logarithm.
fn sweep_jitter(scene: &mut Scene, fraction: f64) {
    let jitter = scene.nudges.jitter.get_or_insert(DEFAULT_JITTER);
    jitter.amplitude *= SWEEP_START.powf(1.0 - fraction);
}

/// The point `fraction` of the way along a polyline. A single point stands for the line to it from zero.
fn point_along(path: &[[f64; 3]], fraction: f64) -> Point {
    let mut points: Vec<Point> = path.iter().map(|&point| point.into()).collect();
    if points.len() == 1 {
        points.insert(0, Point::zeros());
    }

    let total_length: f64 = points.array_windows().map(|[from, to]| (to - from).norm()).sum();
    let mut remaining = fraction * total_length;
    for [from, to] in points.array_windows() {
        let length = (to - from).norm();
        if remaining < length {
            return from.lerp(to, remaining / length);
        }
        remaining -= length;
    }
    points[points.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_walked_at_one_speed() {
        let path = [[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [3.0, 1.0, 0.0]];
        assert_eq!(point_along(&path, 0.5), Point::new(2.0, 0.0, 0.0));
        assert_eq!(point_along(&path, 0.875), Point::new(3.0, 0.5, 0.0));
        assert_eq!(point_along(&path, 1.0), Point::from(path[2]));
        assert_eq!(point_along(&path[1..2], 0.5), Point::new(1.5, 0.0, 0.0));
    }
}
