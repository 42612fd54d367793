//! Makes a scene from an `INPUT` and the `VIEW` flags. A flag that is not given leaves the scene's value alone.

use std::path::Path;

use dualvol_pictures::quantities::{self, needs_spectrum};
use dualvol_pictures::scene::camera::UpAxis;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::cut::{Cut, CutShape};
use dualvol_pictures::scene::nudges::{Jitter, Nudges};
use dualvol_pictures::scene::view::{Element, Show, Side, View};
use dualvol_pictures::scene::{Scene, SceneError, file};

use super::flags::ViewFlags;
use crate::cli::outcome::{Outcome, usage_error};

impl ViewFlags {
    /// The scene of `input`, with the flags applied.
    pub(crate) fn scene(&self, input: Option<&Path>) -> Outcome<Scene> {
        // Flags that fail even on the default scene are a usage error, whatever the input.
        self.apply(&mut Scene::default()).map_err(usage_error)?;

        let mut scene = match input.or(self.mesh.as_deref()) {
            Some(input) => file::open(input, self.mesh.as_deref())?,
            None => Scene::default(),
        };
        self.check_weld(&scene)?;
        self.apply(&mut scene)?;
        self.check_selection(&scene)?;
        self.check_requests(&scene)?;
        Ok(scene)
    }

    /// Nudges name their vertices by number, and welding changes those numbers.
    fn check_weld(&self, scene: &Scene) -> Outcome {
        let changes_weld = self.weld.is_some_and(|weld| weld != scene.mesh.weld);
        let is_file = scene.mesh.builtin_name().is_none();
        if changes_weld && is_file && scene.nudges != Nudges::default() {
            let cause = "the scene has nudges, and --weld would change what they mean";
            return Err(format!("{}: {cause}", scene.mesh.name()).into());
        }
        Ok(())
    }

    fn check_selection(&self, scene: &Scene) -> Outcome {
        if scene.view.selection.is_some() || self.worst.is_some() {
            return Ok(());
        }
        if self.isolate.is_some() {
            return Err(usage_error("--isolate needs a selection (--select INDEX)"));
        }
        if self.settings.has("explain") && scene.view.explain {
            return Err(usage_error("--explain needs a selection (--select INDEX)"));
        }
        if self.settings.has("inset") && scene.style.inset {
            return Err(usage_error("--inset needs a selection (--select INDEX)"));
        }
        Ok(())
    }

    fn apply(&self, scene: &mut Scene) -> Result<(), SceneError> {
        if self.compare.len() == 1 {
            return Err(SceneError::new("--compare needs two to four methods"));
        }
        set_some(&mut scene.title, self.title.clone());
        set(&mut scene.mesh.weld, self.weld);
        let earlier_cut = scene.view.cut.clone();
        self.apply_to_method(scene);
        self.apply_to_view(scene);
        self.apply_to_cut(scene);
        self.apply_to_nudges(&mut scene.nudges);
        self.apply_to_camera(scene);
        self.add_requests(scene, &earlier_cut);
        scene.image.mark_selection |= self.select.is_some();
        scene.validate()
    }

    fn apply_to_method(&self, scene: &mut Scene) {
        // `--method` alone ends a scene's comparison.
        if self.method.method.is_some() || !self.compare.is_empty() {
            scene.compare.clone_from(&self.compare);
        }
        set(&mut scene.method, self.method.method);
        set(&mut scene.solver, self.method.options.solver);
        set_some(&mut scene.blend, self.method.options.blend);
    }

    fn apply_to_view(&self, scene: &mut Scene) {
        let before = scene.view.clone();
        let up = self.up.unwrap_or(scene.camera.up);
        self.settings.apply(scene);

        let view = &mut scene.view;
        self.apply_to_quantity(view);
        self.apply_to_eigenvector(view, up);
        // The scene's range, filter and eigenvector signs were meant for other values.
        if !shows_same_values(view, &before) {
            view.clear_range_and_filter();
            view.eigenvector.samples.clear();
        }

        set_some(&mut view.range, self.range);
        set_some(&mut view.filter, self.filter);
        set_some(&mut view.colormap, self.colormap);
        set_some(&mut view.selection, self.select);
        set_some(&mut view.walls_of, self.walls_of);
        set_some(&mut view.isolate, self.isolate);
        set(&mut view.hidden_regions, self.hide_regions.clone());
        set(&mut view.layers, self.layers.clone());
    }

    /// Decides the shape and the quantity that colours it.
    fn apply_to_quantity(&self, view: &mut View) {
        if let Some(show) = self.show {
            view.show = show;
            // Each value of `--show` brings its own quantity.
            view.color = None;
        }
        // What there is to explain about a tet is its tensor, unless `--show cells` asks for its pieces.
        if self.show.is_none() && view.explain && matches!(self.select, Some(Element::Tet(_))) {
            view.show = Show::Tensors;
        }
        if self.settings.has("quality") {
            view.color = Some("quality".to_owned());
        }
        set_some(&mut view.color, self.color.clone());
        if self.mode.is_some() {
            self.show_the_mode(view);
        }
        set_some(&mut view.difference, self.difference);
    }

    /// `--mode` asks to see an eigenvector, unless another flag says what to show.
    fn show_the_mode(&self, view: &mut View) {
        match self.show {
            None if self.color.is_none() && !needs_spectrum(view) => {
                view.show = Show::Eigenvector;
                view.color = None;
            }
            // These two shapes come with no quantity, so a mode can only be meant as their colour. Cells come with
            // none either, but released commands rely on `--show cells --mode` drawing plain cells.
            Some(Show::Tets | Show::Surface) if view.color.is_none() => {
                view.color = Some("eigenvector".to_owned());
            }
            _ => {}
        }
    }

    fn apply_to_eigenvector(&self, view: &mut View, up: UpAxis) {
        let eigenvector = &mut view.eigenvector;
        set(&mut eigenvector.mode, self.mode);
        set(&mut eigenvector.unweighted, self.unweighted);
        if let Some(pin) = self.pin.as_deref() {
            eigenvector.pin_base = pin != "none";
            eigenvector.pin_side = match pin {
                "bottom" => Side::under(up),
                "none" | "base" => Side::LeastZ,
                side => Side::named(side).expect("the flag's parser allows no other name"),
            };
        }
    }

    fn apply_to_cut(&self, scene: &mut Scene) {
        let implied_shape = self.implied_cut_shape(&scene.view);
        let up = self.up.unwrap_or(scene.camera.up);
        let cut = &mut scene.view.cut;
        if cut.shape == CutShape::None {
            // A new cut opens toward the front.
            if self.up.is_some() || cut.normal == Cut::default().normal {
                let [_, _, front] = up.axes();
                cut.normal = front.into();
            }
            set(&mut cut.shape, implied_shape);
        }
        cut.section |= self.walls_of.is_some();
        set(&mut cut.shape, self.cut);
        set(&mut cut.normal, self.cut_normal);
        set(&mut cut.center, self.cut_center);
        set(&mut cut.depth, self.cut_depth);
    }

    /// The cut that the other flags ask for without `--cut`, as `--cut-radius` asks for a sphere.
    fn implied_cut_shape(&self, view: &View) -> Option<CutShape> {
        if self.settings.has("cut-thickness") {
            Some(CutShape::Slab)
        } else if self.cut_normal.is_some()
            || self.settings.has("cut-position")
            || self.asks_for_section(view)
        {
            Some(CutShape::Plane)
        } else if self.cut_center.is_some() || self.settings.has("cut-radius") {
            Some(CutShape::Sphere)
        } else if self.cut_depth.is_some() {
            Some(CutShape::Peel)
        } else if self.is_color_hidden_inside(view) {
            Some(CutShape::Plane)
        } else {
            None
        }
    }

    pub(super) fn asks_for_section(&self, view: &View) -> bool {
        (self.settings.has("section") && view.cut.section) || self.walls_of.is_some()
    }

    /// Whether `--color` names a quantity that is zero on the boundary, and nothing else opens the mesh.
    fn is_color_hidden_inside(&self, view: &View) -> bool {
        let Some(quantity) = self.color.as_deref().and_then(quantities::named) else { return false };
        quantity.is_zero_on_boundary() && view.filter.is_none() && view.isolate.is_none()
    }

    fn apply_to_nudges(&self, nudges: &mut Nudges) {
        let mut jitter = nudges.jitter.unwrap_or(Jitter { seed: 1, amplitude: 0.0 });
        set(&mut jitter.seed, self.seed);
        set(&mut jitter.amplitude, self.jitter);
        nudges.jitter = (jitter.amplitude > 0.0).then_some(jitter);
        for &(vertex, offset) in &self.moves {
            nudges.set_offset(vertex, offset.into());
        }
    }

    fn apply_to_camera(&self, scene: &mut Scene) {
        let camera = &mut scene.camera;
        set(&mut camera.up, self.up);
        if let Some(side) = self.view {
            camera.look_from(side);
        }
        if let Some([azimuth, elevation]) = self.angles {
            camera.azimuth = azimuth;
            camera.elevation = elevation;
        }

        let is_aimed = self.up.is_some() || self.view.is_some() || self.angles.is_some();
        // The saved framing was for another direction or another subject.
        let has_new_subject = self.isolate.is_some() || self.mesh.is_some() || self.settings.has("explain");
        if is_aimed || has_new_subject {
            camera.framing = None;
        }
    }
}

fn shows_same_values(view: &View, other: &View) -> bool {
    view.show == other.show
        && view.color == other.color
        && view.difference == other.difference
        && view.eigenvector == other.eigenvector
        && view.quality == other.quality
        && view.log == other.log
}

/// Overwrites a field if its flag was given.
fn set<T>(field: &mut T, flag: Option<T>) {
    if let Some(value) = flag {
        *field = value;
    }
}

/// As [`set`], for a field that is optional itself.
fn set_some<T>(field: &mut Option<T>, flag: Option<T>) {
    if flag.is_some() {
        *field = flag;
    }
}
