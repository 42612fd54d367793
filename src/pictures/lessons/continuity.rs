//! One vertex, of a grid or of any mesh, moves along a line: one method's mass jumps, and the other's glides.

use std::ops::RangeInclusive;

use dualvol_core::centers::{Method, Options};
use dualvol_core::internal::analysis::mass_along_path;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::Point;
use dualvol_core::progress::Progress;

use super::sweep::{evenly, labelled, sweep_resolving_jumps};
use super::{Control, Lesson, Outcome, jumps, look, member};
use crate::plots::Plot;
use crate::scene::camera::Framing;
use crate::scene::cut::CutShape;
use crate::scene::view::{Element, Layer, Show};
use crate::scene::{Scene, SceneError};
use crate::stage::{SourceMesh, Stage};

pub(super) const LESSON: Lesson = Lesson {
    name: "continuity",
    title: "One jumps, the other glides",
    text: &[
        "A grid is cut open at its middle vertex, which moves along a line. At rest both methods give cubes.",
        WHY,
    ],
    control: Control::smooth("Displacement, in cell widths", DISPLACEMENTS, 0.04),
    shows: &[Show::Cells, Show::Mass, Show::Tensors],
    has_mass_map: true,
    set_up: |scene| {
        (scene.mesh, scene.compare) = (member("grid", CELLS as f64), METHODS.into());
        (scene.view.cut.shape, scene.view.selection) = (CutShape::Plane, Some(Element::Vertex(VERTEX)));
        scene.walker = Some((VERTEX, DIRECTION / CELLS as f64));
        look(scene, 16.0, 14.0, [1800, 1000]);
        scene.camera.framing = Some(Framing { target: [0.5, 0.5, 0.5], half_size: [0.6, 0.6] });
    },
    apply: |scene, displacement| {
        scene
            .walker
            .into_iter()
            .for_each(|(vertex, way)| scene.nudges.set_offset(vertex, way * displacement));
    },
    plots: |scene, progress| {
        Ok(vec![plot(scene, ["displacement, in cell widths", "mass, in grid cells"], progress)?])
    },
    ..Lesson::PLAIN
};

/// Its scene comes from [`on_mesh`].
pub static ON_ANY_MESH: Lesson = Lesson {
    text: &[
        "This vertex was chosen because its mass jumps under alexa. Its cell is seen among its pale neighbours.",
        WHY,
    ],
    control: Control::smooth("Displacement, in shortest edges", DISPLACEMENTS, 0.0),
    shows: &[Show::Cells],
    plots: |scene, progress| {
        Ok(vec![plot(scene, ["displacement, in shortest edges", "mass ÷ barycentric mass"], progress)?])
    },
    ..LESSON
};

const WHY: &str = "The alexa method swaps a circumcentre for the centroid the moment it leaves its triangle, so the \
    slightest nudge can make cells jump. Optimized centres stop at the triangle's edge, and the cells follow the \
    vertex smoothly. Drag the vertex any way you like: its map of mass is torn under one, and whole under the other.";

/// The mesh is `grid:CELLS`.
const CELLS: usize = 4;
const VERTEX: usize = 62;
/// In cell widths.
const DISPLACEMENTS: RangeInclusive<f64> = -0.3..=0.3;
/// A unit vector across the front view. Along it triangles turn obtuse both at rest and further out.
const DIRECTION: Point = Point::new(0.8, 0.0, 0.6);
const METHODS: [Method; 2] = [Method::Alexa, Method::Optimized];

/// The lesson's scene on the mesh of `seen`, from the side that it is seen from.
pub fn on_mesh(seen: &Scene, progress: &Progress) -> Result<(Scene, Stage), SceneError> {
    let mut scene = Scene { camera: seen.camera.clone(), guess: seen.guess, ..Scene::of(seen.mesh.clone()) };
    let stage = Stage::load(&scene, progress)?;
    stage.pose(&mut scene);
    // Across the view, so that the move is seen and stays in the plane of the map.
    let [right, up, _] = scene.camera.axes();
    let directions = [right * 0.8 + up * 0.6, right * 0.8 - up * 0.6];
    let found =
        jumps::find(&stage.mesh, &directions, *DISPLACEMENTS.end(), progress).map_err(SceneError::new)?;
    let (vertex, way) = found.ok_or_else(|| {
        SceneError(format!(
            "{}: no vertex was found whose mass jumps when it moves a little",
            scene.mesh.name()
        ))
    })?;
    (scene.walker, scene.compare, scene.title) =
        (Some((vertex, way)), METHODS.into(), Some(LESSON.title.to_owned()));
    (scene.view.selection, scene.view.isolate) = (Some(Element::Vertex(vertex)), Some(0));
    (scene.view.layers, scene.view.explode, scene.image.size) = (vec![Layer::Neighbors], 0.12, [1800, 1000]);
    let middle = stage.mesh.points()[vertex];
    let star = stage.source.surroundings(Element::Vertex(vertex), 0);
    scene.camera.framing = Some(scene.camera.fit_around(middle, &star).zoomed(1.15, middle));
    Ok((scene, stage))
}

/// The barycentric mass of a grid's inner vertex is that of one cell.
fn plot(scene: &Scene, [x_label, y_label]: [&str; 2], progress: &Progress) -> Outcome<Plot> {
    let (mesh, (vertex, way)) =
        (SourceMesh::load(&scene.mesh, progress)?.mesh, scene.walker.ok_or("no vertex moves")?);
    let mass = |method, displacement: f64| {
        let position = [mesh.points()[vertex] + way * displacement];
        let masses =
            mass_along_path(&mesh, vertex, &position, method, &Options::default(), &Progress::default())?;
        Ok(masses[0] / mesh.barycentric_mass(vertex))
    };
    let series = sweep_resolving_jumps(&METHODS, &evenly(DISPLACEMENTS, 60), 0.005, progress, &mass)?;
    Ok(labelled("Mass of the moving vertex", x_label, y_label, series))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alexa_jumps_and_optimized_glides() {
        let plot = LESSON.plots(&LESSON.scene(), &Progress::default()).unwrap().remove(0);
        assert!(plot.series.iter().flat_map(|series| &series.points).all(|[_, mass]| mass.is_finite()));
        // Steps above the resolution are at most 1e-7 wide.
        assert!(plot.largest_step(Method::Alexa) > 0.05);
        assert!(plot.largest_step(Method::Optimized) <= 0.005);
    }

    #[test]
    fn on_another_mesh_it_finds_a_vertex_that_jumps() {
        let (progress, of) =
            (Progress::default(), |name| Scene::of(crate::scene::MeshReference::builtin(name)));
        let (scene, _) = on_mesh(&of("ball"), &progress).unwrap();
        let plot = ON_ANY_MESH.plots(&scene, &progress).unwrap().remove(0);
        assert!(plot.largest_step(Method::Alexa) > 0.02 && plot.largest_step(Method::Optimized) <= 0.005);
        // A regular tet is far from every jump.
        let regular = dualvol_core::builtin::mesh("morph:0").unwrap();
        assert_eq!(jumps::find(&regular, &[Point::x(), Point::z()], 0.1, &progress), Ok(None));
    }

    #[test]
    fn it_can_be_cancelled() {
        let progress = Progress::default();
        progress.cancel();
        assert_eq!(LESSON.plots(&LESSON.scene(), &progress).unwrap_err().to_string(), "cancelled");
    }
}
