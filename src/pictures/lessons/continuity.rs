//! The lesson in which one vertex, of a grid or of any mesh, moves along a line. One method's mass jumps, and the
//! other's glides.

use std::ops::RangeInclusive;

use dualvol_core::centers::{Method, Options};
use dualvol_core::internal::analysis::mass_along_path;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::internal::palette::OTHER_WALLS;
use dualvol_core::mesh::{Point, TetMesh};
use dualvol_core::progress::Progress;

use super::jumps::find_jumping_walk;
use super::sweep::{evenly_spaced, linear_plot, sweep_resolving_jumps};
use super::{Control, ExperimentResult, Lesson, family_member};
use crate::plots::Plot;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::camera::{AxisView, Framing};
use crate::scene::colormap::Colormap;
use crate::scene::cut::CutShape;
use crate::scene::nudges::Walk;
use crate::scene::view::{Element, Layer, Show};
use crate::scene::{Scene, SceneError};
use crate::stage::{SourceMesh, Stage};

pub(super) const LESSON: Lesson = Lesson {
    name: "continuity",
    title: "One jumps, the other glides",
    text: &[
        "This is a section through a grid's middle vertex, which moves along a line. At rest both methods give the \
         dashed square.",
        EXPLANATION,
    ],
    control: Control::continuous("Displacement, in cell widths", DISPLACEMENTS, 0.06),
    shows: &[Show::Cells, Show::Mass, Show::Tensors],
    has_mass_map: true,
    set_up,
    adjust,
    apply,
    experiment: |scene, progress| {
        let mesh = SourceMesh::load(&scene.mesh, progress)?.mesh;
        Ok(vec![plot(&mesh, scene, "displacement, in cell widths", "mass, in grid cells", progress)?])
    },
    ..Lesson::DEFAULTS
};

/// The same lesson on the user's own mesh. Its scene comes from [`continuity_scene_on_mesh`].
pub static CONTINUITY_ON_ANY_MESH: Lesson = Lesson {
    text: &[
        "This vertex was chosen because its mass jumps under alexa. Its cell is seen in a section, among its pale neighbours.",
        EXPLANATION,
    ],
    control: Control::continuous("Displacement, in shortest edges", DISPLACEMENTS, 0.0),
    shows: &[Show::Cells],
    adjust: |_| {},
    experiment: |scene, progress| {
        let mesh = SourceMesh::load(&scene.mesh, progress)?.mesh;
        plots_on_any_mesh(&mesh, scene, progress)
    },
    ..LESSON
};

const EXPLANATION: &str = "The alexa method swaps a circumcentre for the centroid the moment it leaves its triangle, so the \
    slightest nudge can make cells jump. Optimized centres stop at the triangle's edge, and the cells follow the \
    vertex smoothly. Drag the vertex any way you like: its map of mass is torn under one, and whole under the other.";

/// The mesh is `grid:CELLS`.
const CELLS: usize = 4;
/// The vertex in the middle of the grid.
const VERTEX: usize = 62;
/// The control's range: in cell widths on the grid, and in shortest edges on any other mesh.
const DISPLACEMENTS: RangeInclusive<f64> = -0.3..=0.3;
/// A unit vector across the front view. Along it triangles turn obtuse both at rest and further out.
const DIRECTION: Point = Point::new(0.8, 0.0, 0.6);
const METHODS: [Method; 2] = [Method::Alexa, Method::Optimized];
const IMAGE_SIZE: [u32; 2] = [1800, 1000];

fn set_up(scene: &mut Scene) {
    scene.mesh = family_member("grid", CELLS as f64);
    scene.compare = METHODS.into();
    scene.lesson_walk = Some(Walk { vertex: VERTEX, unit_offset: DIRECTION / CELLS as f64 });
    scene.image.size = IMAGE_SIZE;
}

/// The cells and their masses are seen in a section, and the tensors in the far half of the vertex's tets.
fn adjust(scene: &mut Scene) {
    let view = &mut scene.view;
    let is_section = view.show != Show::Tensors;
    let shows_masses = view.show == Show::Mass;
    view.cut.shape = CutShape::Plane;
    view.cut.section = is_section;
    view.selection = Some(Element::Vertex(VERTEX));
    view.isolate = Some(0);
    view.set_layer(Layer::Neighbors, is_section);
    view.set_layer(Layer::Glass, !is_section);
    view.ellipsoid_size = 0.7;
    view.color = shows_masses.then(|| "relative-mass".to_owned());
    view.range = shows_masses.then_some([0.9, 1.1]);
    view.colormap = shows_masses.then_some(Colormap::BrownTeal);
    scene.annotations = if is_section { vec![walls_at_rest()] } else { Vec::new() };

    let camera = &mut scene.camera;
    camera.orthographic = is_section;
    camera.framing = None;
    camera.look_from(AxisView::Front);
    if !is_section {
        camera.orbit([16.0, 14.0]);
        camera.framing = Some(Framing { target: [0.5, 0.6, 0.52], half_size: [0.34, 0.34] });
    }
}

/// The square that both methods give the vertex before it moves.
fn walls_at_rest() -> Annotation {
    let half_side = 0.5 / CELLS as f64;
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
    let points = corners.map(|[x, z]| Point::new(0.5 + x * half_side, 0.5, 0.5 + z * half_side));
    Annotation::through(Stroke::Dashed, points, 3.5).with_color(OTHER_WALLS).with_key("walls before")
}

fn apply(scene: &mut Scene, displacement: f64) {
    if let Some(Walk { vertex, unit_offset }) = scene.lesson_walk {
        scene.nudges.set_offset(vertex, unit_offset * displacement);
    }
}

/// The scene of [`CONTINUITY_ON_ANY_MESH`] and its stage, on the mesh of `current` and seen from the same side.
pub fn continuity_scene_on_mesh(current: &Scene, progress: &Progress) -> Result<(Scene, Stage), SceneError> {
    let mut scene = Scene::of(current.mesh.clone());
    scene.camera = current.camera.clone();
    scene.requests.camera_guess = current.requests.camera_guess;
    let stage = Stage::load(&scene, progress)?;
    stage.guess_camera(&mut scene);

    let walk = choose_walk(&scene, &stage, progress)?;
    scene.lesson_walk = Some(walk);
    scene.compare = METHODS.into();
    scene.title = Some(LESSON.title.to_owned());
    scene.image.size = IMAGE_SIZE;
    cut_through(&mut scene, &stage, walk.vertex);
    Ok((scene, stage))
}

/// The plots of [`CONTINUITY_ON_ANY_MESH`] for what [`continuity_scene_on_mesh`] gave. Unlike [`Lesson::plots`], it
/// does not read the mesh again.
pub fn continuity_plots_on_stage(
    scene: &Scene,
    stage: &Stage,
    progress: &Progress,
) -> Result<Vec<Plot>, SceneError> {
    plots_on_any_mesh(&stage.source.mesh, scene, progress).map_err(SceneError::new)
}

fn plots_on_any_mesh(mesh: &TetMesh, scene: &Scene, progress: &Progress) -> ExperimentResult<Vec<Plot>> {
    Ok(vec![plot(mesh, scene, "displacement, in shortest edges", "mass ÷ barycentric mass", progress)?])
}

/// Finds a vertex whose mass jumps, and the direction in which it does.
fn choose_walk(scene: &Scene, stage: &Stage, progress: &Progress) -> Result<Walk, SceneError> {
    // The directions lie across the view, so that the move is seen and stays in the plane of the mass map.
    let [right, up, _] = scene.camera.axes();
    let directions = [right * 0.8 + up * 0.6, right * 0.8 - up * 0.6];
    let walk = find_jumping_walk(&stage.mesh, &directions, *DISPLACEMENTS.end(), progress)
        .map_err(SceneError::new)?;
    walk.ok_or_else(|| {
        SceneError(format!(
            "{}: no vertex was found whose mass jumps when it moves a little",
            scene.mesh.name()
        ))
    })
}

/// Shows a vertex's cell from close by, in the section across the view. The vertex moves within that plane.
fn cut_through(scene: &mut Scene, stage: &Stage, vertex: usize) {
    let [_, _, toward_viewer] = scene.camera.axes();
    scene.view.isolate_among_neighbors(Element::Vertex(vertex));
    scene.view.cut = stage.source.section_through(stage.mesh.points()[vertex], toward_viewer);
    scene.camera.orthographic = true;
    scene.camera.framing = None;
}

/// Plots the moving vertex's mass over its barycentric mass. For an inner vertex of a grid, that is the volume of
/// one of the grid's cells.
fn plot(
    mesh: &TetMesh,
    scene: &Scene,
    x_label: &str,
    y_label: &str,
    progress: &Progress,
) -> ExperimentResult<Plot> {
    let Walk { vertex, unit_offset } = scene.lesson_walk.ok_or("no vertex moves")?;
    let relative_mass = |method, displacement: f64| {
        let position = mesh.points()[vertex] + unit_offset * displacement;
        let masses =
            mass_along_path(mesh, vertex, &[position], method, &Options::default(), &Progress::default())?;
        Ok(masses[0] / mesh.barycentric_mass(vertex))
    };
    let displacements = evenly_spaced(DISPLACEMENTS, 60);
    let series = sweep_resolving_jumps(&METHODS, &displacements, 0.005, progress, &relative_mass)?;
    Ok(linear_plot("Mass of the moving vertex", x_label, y_label, series))
}

#[cfg(test)]
mod tests {
    use dualvol_core::builtin;

    use super::*;
    use crate::scene::MeshReference;

    #[test]
    fn alexa_jumps_and_optimized_glides() {
        let plot = LESSON.plots(&LESSON.scene(), &Progress::default()).unwrap().remove(0);
        assert!(plot.series.iter().flat_map(|series| &series.points).all(|[_, mass]| mass.is_finite()));
        // A step that is higher than the sweep's resolution is at most 1e-7 wide, and so is a true jump.
        assert!(plot.largest_step(Method::Alexa) > 0.05);
        assert!(plot.largest_step(Method::Optimized) <= 0.005);
    }

    #[test]
    fn on_another_mesh_it_finds_a_vertex_that_jumps() {
        let progress = Progress::default();
        let (scene, _) =
            continuity_scene_on_mesh(&Scene::of(MeshReference::builtin("ball")), &progress).unwrap();
        let plot = CONTINUITY_ON_ANY_MESH.plots(&scene, &progress).unwrap().remove(0);
        assert!(plot.largest_step(Method::Alexa) > 0.02);
        assert!(plot.largest_step(Method::Optimized) <= 0.005);

        // A regular tet is far from every jump.
        let regular = builtin::mesh("morph:0").unwrap();
        assert_eq!(find_jumping_walk(&regular, &[Point::x(), Point::z()], 0.1, &progress), Ok(None));
    }

    #[test]
    fn it_can_be_cancelled() {
        let progress = Progress::default();
        progress.cancel();
        assert_eq!(LESSON.plots(&LESSON.scene(), &progress).unwrap_err().to_string(), "cancelled");
    }
}
