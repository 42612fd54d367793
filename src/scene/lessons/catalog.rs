//! Each lesson's words and scene. Its numbers, and the tests of its claims, are in
//! [`crate::analysis::experiments`].

use super::{Control, Lesson, construction};
use crate::analysis::Plot;
use crate::analysis::experiments::{
    continuity, design, grid_bias, morph, negative_energy, negative_mass, shells, tensors,
};
use crate::builtin;
use crate::centers::Method::{Alexa, Barycentric, Blend, Circumcentric, Optimized, Snapping};
use crate::mesh::Geometry;
use crate::mesh::simplex::{point_at, tet_circumcenter, triangle_circumcenter};
use crate::scene::camera::Framing;
use crate::scene::source::MeshReference;
use crate::scene::view::{CutShape, Element, Layer, Show};
use crate::scene::{Scene, SceneError};

const fn share(label: &'static str, start: f64) -> Control {
    Control { label, range: 0.0..=1.0, start, is_whole: false }
}

const fn count(label: &'static str, range: &std::ops::RangeInclusive<usize>, start: f64) -> Control {
    Control { label, range: *range.start() as f64..=*range.end() as f64, start, is_whole: true }
}

fn member(family: &str, parameter: f64) -> MeshReference {
    MeshReference::builtin(&format!("{family}:{}", (parameter * 1e4).round() / 1e4))
}

fn one(plot: Result<Plot, impl std::fmt::Display>) -> Result<Vec<Plot>, SceneError> {
    Ok(vec![plot.map_err(SceneError::new)?])
}

fn look(scene: &mut Scene, azimuth: f64, elevation: f64, size: [u32; 2]) {
    (scene.camera.azimuth, scene.camera.elevation, scene.image.size) = (azimuth, elevation, size);
}

pub(crate) static LESSONS: &[Lesson] = &[
    Lesson {
        name: "construction",
        title: "One tet, four hexahedra",
        text: &[
            "Give each edge, face and tet a centre. They cut the tet into four hexahedra, one for each corner. \
             A vertex's dual cell is all of its hexahedra together.",
            "The volumes make the mass matrix M, and the walls between them make the Laplacian L. Drag a blue \
             face centre and L changes. Drag the orange tet centre and only M does: it bends the walls, but \
             their rims stay put.",
        ],
        control: Control {
            label: "Move a face centre, then the tet centre",
            range: 0.0..=2.0,
            start: 0.0,
            is_whole: false,
        },
        shows: &[Show::Cells, Show::Tensors],
        has_center_handles: true,
        set_up: |scene| {
            (scene.mesh, scene.method) = (MeshReference::builtin(construction::MESH), Barycentric);
            (scene.view.explode, scene.view.ellipsoid_size) = (0.25, 1.3);
            scene.view.layers = vec![Layer::Edges, Layer::FaceCenters, Layer::TetCenters];
            look(scene, 20.0, 18.0, [1400, 1200]);
        },
        apply: |scene, value| scene.nudges = construction::nudges(value),
        plots: |_| one(construction::plot()),
    },
    Lesson {
        name: "grid-bias",
        title: "Centroids lean on a grid",
        text: &[
            "This cube is mirror symmetric, but its tets all follow one diagonal. The base is pinned, and the \
             colours are the fifth eigenvector.",
            "Barycentric cells stretch along that diagonal, and the eigenvector leans with them. Optimized \
             cells are the cubes of finite differences, and the eigenvector stands straight at every size.",
        ],
        control: count("Cells a side", &grid_bias::CELLS, 4.0),
        shows: &[Show::Eigenvector, Show::Cells],
        has_center_handles: false,
        set_up: |scene| {
            scene.compare = grid_bias::METHODS.into();
            (scene.view.eigenvector.mode, scene.view.eigenvector.pin_base, scene.view.explode) =
                (grid_bias::MODE, true, 0.3);
            look(scene, 28.0, 24.0, [1800, 1100]);
        },
        apply: |scene, cells| scene.mesh = member("grid", cells),
        plots: |progress| one(grid_bias::plot(progress)),
    },
    Lesson {
        name: "continuity",
        title: "One jumps, the other glides",
        text: &[
            "A grid is cut open at its middle vertex, which moves along a line. At rest both methods give cubes.",
            "The alexa method keeps a circumcentre while it is inside its triangle and swaps it for the centroid \
             the moment it leaves, so the slightest nudge makes cells jump. Optimized centres stop at the \
             triangle's edge, and the cells follow the vertex smoothly.",
        ],
        control: Control {
            label: "Displacement, in cell widths",
            range: continuity::DISPLACEMENTS,
            start: 0.04,
            is_whole: false,
        },
        shows: &[Show::Cells, Show::Mass, Show::Tensors],
        has_center_handles: false,
        set_up: |scene| {
            (scene.mesh, scene.compare) =
                (member("grid", continuity::CELLS as f64), continuity::METHODS.into());
            (scene.view.cut.shape, scene.view.selection) =
                (CutShape::Plane, Some(Element::Vertex(continuity::VERTEX)));
            look(scene, 16.0, 14.0, [1800, 1000]);
            scene.camera.framing = Some(Framing { target: [0.5, 0.66, 0.47], half_size: [0.7, 0.7] });
        },
        apply: |scene, displacement| {
            scene.nudges.set_offset(continuity::VERTEX, continuity::offset(displacement))
        },
        plots: |progress| one(continuity::plot(progress)),
    },
    Lesson {
        name: "morph",
        title: "Circumcentres leave the tet",
        text: &[
            "A regular tet sinks until it is obtuse. Its circumcentre (orange) leaves through the base, and later \
             the circumcentres of its sides (blue) leave through their edges. Lines run from each circumcentre \
             to the centre that the method uses.",
            "Circumcentric follows them out, and its pieces turn inside out. Alexa jumps to the centroids. \
             Snapping stops at the boundary. Optimized does too, and shifts the other face centres to keep the \
             tensor symmetric.",
        ],
        control: share("From regular to obtuse", 0.8),
        shows: &[Show::Wireframe, Show::Cells],
        has_center_handles: false,
        set_up: |scene| {
            scene.compare = vec![Circumcentric, Alexa, Snapping, Optimized];
            scene.view.layers =
                vec![Layer::Edges, Layer::Ghost, Layer::FaceCenters, Layer::TetCenters, Layer::Shifts];
            (scene.view.explode, scene.style.shadow) = (0.3, false);
            look(scene, 20.0, 16.0, [1700, 1400]);
        },
        apply: |scene, stage| {
            scene.mesh = member("morph", stage);
            // The circumcentres stay in the picture as they leave the tet.
            let tet = builtin::morph(stage);
            let corners = tet.tet_corners(0);
            let of_face =
                |face| point_at(&tet.face_corners(face), &triangle_circumcenter(&tet.face_corners(face)));
            let centers = (0..4).map(of_face).chain([point_at(&corners, &tet_circumcenter(&corners))]);
            scene.camera.framing = Some(scene.camera.fit(&centers.chain(corners).collect::<Vec<_>>()));
        },
        plots: |progress| one(morph::plot(progress)),
    },
    Lesson {
        name: "tensors",
        title: "Every dual is a diffusion tensor",
        text: &[
            "Whatever its centres, a tet adds to L as a linear finite element would with some diffusion tensor. \
             Each ellipsoid shows one: it is long where heat would flow easily.",
            "Centroids give spheres, the cotangent Laplacian, and then the six edges that touch a cube's diagonal \
             carry twice the flow of the other six. Circumcentres stretch the ellipsoids along those other \
             edges until all twelve are equal: finite differences.",
        ],
        control: share("From centroids to circumcentres", 0.5),
        shows: &[Show::Tensors, Show::Cells],
        has_center_handles: false,
        set_up: |scene| {
            (scene.mesh, scene.compare) =
                (member("grid", tensors::CELLS as f64), vec![Barycentric, Blend, Circumcentric]);
            (scene.view.layers, scene.view.explode, scene.style.shadow) = (vec![Layer::Ghost], 0.3, false);
            look(scene, 14.0, 14.0, [2100, 960]);
        },
        apply: |scene, share| scene.blend = Some(share),
        plots: |progress| one(tensors::plot(progress)),
    },
    Lesson {
        name: "negative-mass",
        title: "Cells turn inside out",
        text: &[
            "This heart's tets are not Delaunay. On the way from centroids to circumcentres, pieces of cells fold \
             over (striped) until whole cells have a negative volume (red).",
            "A negative mass makes heat flow backward. Barycentric and optimized keep every centre inside, so \
             their cells stay positive.",
        ],
        control: share("From centroids to circumcentres", 0.7),
        shows: &[Show::Cells, Show::Mass],
        has_center_handles: false,
        set_up: |scene| {
            scene.mesh = MeshReference::builtin(negative_mass::MESH);
            (scene.compare, scene.view.explode) = (vec![Barycentric, Blend, Circumcentric, Optimized], 0.12);
            look(scene, 18.0, 14.0, [1800, 1700]);
        },
        apply: |scene, share| scene.blend = Some(share),
        plots: |progress| one(negative_mass::plot(progress)),
    },
    Lesson {
        name: "negative-energy",
        title: "Less energy than a constant",
        text: &[
            "The colours are the unit function of least Dirichlet energy, on a ball in which one tet \
             flattens. It ought to be a constant, with energy λ = 0.",
            "Alexa's tensors are not symmetric, and beside the flat tet a spike has negative energy: smoothing \
             with that Laplacian would blow up. Optimized tensors are semidefinite, so the constant stays the \
             minimum.",
        ],
        control: share("Flattening of one tet", 1.0),
        shows: &[Show::Eigenvector, Show::Tensors],
        has_center_handles: false,
        set_up: |scene| {
            (scene.compare, scene.view.eigenvector.mode) = (vec![Alexa, Optimized], 1);
            (scene.view.range, scene.view.isolines) = (Some([-7.0, 7.0]), 0);
            scene.view.layers = vec![Layer::Edges];
            look(scene, -30.0, 12.0, [1800, 1150]);
        },
        apply: |scene, stage| scene.mesh = member("sliver", stage),
        plots: |progress| one(negative_energy::plot(progress)),
    },
    Lesson {
        name: "shells",
        title: "How round is a harmonic function?",
        text: &[
            "Hold the value 1 on a sphere of radius 0.5 and 0 on one of radius 1, and minimise the energy in \
             between. The true answer is 1/3 all over the sphere of radius 0.75, so any variance there is error.",
            "Refine the mesh and compare. Alexa is the least accurate, then barycentric. Optimized comes close to \
             circumcentric without its negative masses, and pays for that in time.",
        ],
        control: count("Refinement", &shells::LEVELS, 2.0),
        shows: &[Show::Harmonic],
        has_center_handles: false,
        set_up: |scene| {
            scene.compare = vec![Alexa, Barycentric, Optimized];
            (scene.view.cut.shape, scene.view.range, scene.view.isolines) =
                (CutShape::Plane, Some([0.0, 1.0]), 10);
            look(scene, 16.0, 14.0, [2100, 960]);
        },
        apply: |scene, level| scene.mesh = member("shell", level),
        plots: |progress| {
            shells::plots(progress).map(|plots| vec![plots.variance, plots.seconds]).map_err(SceneError::new)
        },
    },
    Lesson {
        name: "design",
        title: "Smooth enough to optimize",
        text: &[
            "A wrench changes its design and keeps its tets. The plot follows one integral over it, the squared \
             norm of a sinusoid, against the barycentric value.",
            "A shape optimizer needs such numbers to change smoothly. Alexa's cells flicker as triangles turn \
             obtuse, and its curve is rough. The other methods have a slope to follow.",
        ],
        control: share("Design", 0.5),
        shows: &[Show::Cells, Show::Mass],
        has_center_handles: false,
        set_up: |scene| {
            (scene.compare, scene.view.explode) = (vec![Alexa, Optimized], 0.15);
            look(scene, 6.0, 52.0, [1800, 1300]);
            // Both ends are framed at once, so that the camera holds still while the design changes.
            let ends = [0.0, 1.0].map(|stage| builtin::wrench(stage).points().to_vec());
            scene.camera.framing = Some(scene.camera.fit(&ends.concat()));
        },
        apply: |scene, stage| scene.mesh = member("wrench", stage),
        plots: |progress| one(design::plot(progress)),
    },
];
