//! Checks that batches, patches and hidden layers leave a picture as it is.

use dualvol_core::mesh::Point;
use dualvol_pictures::drawing::Explosion;
use dualvol_pictures::scene::MeshReference;
use dualvol_pictures::scene::cut::CutShape;
use dualvol_pictures::scene::nudges::Jitter;
use dualvol_pictures::scene::view::{Element, Show};

use super::*;

/// wgpu's default limit on a binding, under which these meshes are one batch.
const USUAL_LIMIT: usize = 1 << 27;
/// A limit that splits the 384 tets of the small scene into twelve batches.
const TINY_LIMIT: usize = 4096;

impl FigureRenderer {
    fn with_binding_limit(scene: &Scene, binding_limit: usize) -> Self {
        let stage = Stage::load(scene, &Progress::default()).unwrap();
        let mut figures = Self::new(stage).unwrap();
        figures.renderer.gpu.binding_limit = binding_limit;
        figures
    }

    fn draw(&mut self, scene: &Scene) -> Result<Vec<[u8; 4]>, SceneError> {
        Ok(self.draw_page(scene, None, &Progress::default())?.picture.pixels)
    }
}

fn small_scene() -> Scene {
    let mut scene = Scene::of(MeshReference::builtin("grid:4"));
    scene.method = Method::Alexa;
    scene.image.size = [160, 120];
    scene.view.layers = vec![Layer::Ghost, Layer::FaceCenters, Layer::TetCenters];
    scene.view.selection = Some(Element::Tet(300));
    scene
}

fn differ_visibly(first: &[u8; 4], second: &[u8; 4]) -> bool {
    (0..4).any(|channel| first[channel].abs_diff(second[channel]) > 24)
}

/// A few pixels may differ, since the order of drawing decides some samples where surfaces meet.
#[track_caller]
fn assert_alike(first: &[[u8; 4]], second: &[[u8; 4]]) {
    let differing = first.iter().zip(second).filter(|(own, other)| differ_visibly(own, other)).count();
    assert!(differing < first.len() / 500);
    let drawn = first.iter().filter(|&&pixel| pixel != [255; 4]).count();
    assert!(drawn > first.len() / 10);
}

#[test]
fn twelve_batches_give_the_picture_of_one() {
    let mut scene = small_scene();
    let mut whole = FigureRenderer::with_binding_limit(&scene, USUAL_LIMIT);
    let mut split = FigureRenderer::with_binding_limit(&scene, TINY_LIMIT);
    for show in [Show::Mass, Show::Tets, Show::Tensors, Show::Eigenvector, Show::Wireframe] {
        scene.view.show = show;
        assert_alike(&whole.draw(&scene).unwrap(), &split.draw(&scene).unwrap());
    }
}

#[test]
fn a_patch_reaches_every_batch() {
    let mut scene = small_scene();
    let mut split = FigureRenderer::with_binding_limit(&scene, TINY_LIMIT);
    let before = split.draw(&scene).unwrap();

    scene.nudges.set_offset(52, Point::new(0.08, -0.2, 0.05));
    let tets = split.stage.follow_vertex_move(&scene).unwrap().tets;
    let patches = split.drawing.as_mut().unwrap().patch(&split.stage, &scene, &tets).unwrap();
    split.geometry.patch(&split.renderer.gpu, &patches);

    let mut whole = FigureRenderer::with_binding_limit(&small_scene(), USUAL_LIMIT);
    whole.draw(&small_scene()).unwrap();
    whole.geometry.patch(&whole.renderer.gpu, &patches);
    whole.stage = split.stage.clone();
    whole.drawing = split.drawing.clone();

    let after = split.draw(&scene).unwrap();
    assert!(after != before);
    assert_alike(&after, &whole.draw(&scene).unwrap());
}

#[test]
fn leaving_out_what_is_hidden_changes_no_picture() {
    let mut scene = Scene::of(MeshReference::builtin("grid:14"));
    scene.method = Method::Barycentric;
    scene.nudges.jitter = Some(Jitter { seed: 1, amplitude: 0.2 });
    scene.image.size = [320, 240];
    let mut figures = FigureRenderer::with_binding_limit(&scene, USUAL_LIMIT);

    for (show, explode, cut) in [
        (Show::Cells, 0.0, CutShape::None),
        (Show::Cells, 0.2, CutShape::None),
        (Show::Mass, 0.1, CutShape::Plane),
        (Show::Tets, 0.15, CutShape::Sphere),
        (Show::Cells, 0.6, CutShape::None),
    ] {
        scene.view.show = show;
        scene.view.explode = explode;
        scene.view.cut.shape = cut;
        let culled = figures.draw(&scene).unwrap();

        let drawing = figures.drawing.as_mut().unwrap();
        let layout = Layout::new(drawing, &scene, LayoutTarget::with_size(scene.image.size));
        let layers = Explosion::new(drawing, &scene, &layout, 0).layers;
        assert_eq!(layers.is_some(), explode < 0.5, "{show:?} {explode}");

        // Nothing is left out of an isolated drawing.
        drawing.is_isolated = true;
        let complete = figures.draw(&scene).unwrap();
        figures.drawing = None;
        assert_alike(&culled, &complete);
    }
}

#[test]
fn too_many_points_are_refused_with_the_limit() {
    let scene = small_scene();
    let SceneError(message) = FigureRenderer::with_binding_limit(&scene, 2048).draw(&scene).unwrap_err();
    assert!(message.contains("125 points") && message.contains("room for 64"), "{message}");
}
