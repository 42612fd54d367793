//! Notes in a scene which choices the flags have left open, so that they can be made once the mesh has been read.

use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::cut::{Cut, CutShape};
use dualvol_pictures::scene::requests::{CameraGuess, Flaw, NewCut, Worst};
use dualvol_pictures::scene::view::Shape;

use super::flags::ViewFlags;
use crate::cli::outcome::{Outcome, usage_error};

impl ViewFlags {
    /// `earlier_cut` is the scene's own, from before the flags were applied.
    pub(super) fn add_requests(&self, scene: &mut Scene, earlier_cut: &Cut) {
        // The rankings are those of the leading method.
        if let Some(&first) = self.compare.first()
            && self.worst.is_some()
        {
            scene.method = first;
        }

        let is_aimed = self.view.is_some() || self.angles.is_some();
        let requests = &mut scene.requests;
        if is_aimed || self.up.is_some() {
            requests.camera_guess = None;
        } else if requests.camera_guess.is_some() {
            requests.camera_guess = Some(CameraGuess {
                cut_normal: self.cut_normal.is_none(),
                pin_side: self.pin.as_deref() == Some("bottom"),
            });
        }

        let cut = &scene.view.cut;
        let is_turned = cut.normal != earlier_cut.normal || cut.invert != earlier_cut.invert;
        if cut.shape != CutShape::None && (earlier_cut.shape == CutShape::None || is_turned) {
            let is_placed_freely = earlier_cut.shape == CutShape::None && !self.places_cut(cut);
            requests.new_cut = Some(NewCut { is_placed_freely, may_turn_camera: !is_aimed });
        }

        let rank = self.rank.map_or(0, |rank| rank as usize - 1);
        requests.worst = self.worst.map(|flaw| Worst { flaw, rank, may_turn_camera: !is_aimed });
        let is_newly_explained = self.settings.has("explain") || self.select.is_some();
        requests.faces_explanation =
            scene.view.shape() == Shape::Explanation && is_newly_explained && !is_aimed;
        requests.faces_plane = self.square_on == Some(true);
    }

    /// Whether any flag says where the cut lies.
    fn places_cut(&self, cut: &Cut) -> bool {
        if cut.shape == CutShape::Sphere {
            self.cut_center.is_some() || self.settings.has("cut-radius") || cut.invert
        } else {
            self.cut_normal.is_some() || self.settings.has("cut-position")
        }
    }

    /// Refuses flags that ask for something that the scene has no means for.
    pub(super) fn check_requests(&self, scene: &Scene) -> Outcome {
        let cut = &scene.view.cut;
        let cause = if self.asks_for_section(&scene.view) && cut.shape != CutShape::Plane {
            "a section needs a plane (--cut plane)"
        } else if scene.requests.faces_plane && !matches!(cut.shape, CutShape::Plane | CutShape::Slab) {
            "--square-on needs a plane or a slab (--cut plane)"
        } else if scene.requests.faces_plane && (self.view.is_some() || self.angles.is_some()) {
            "--square-on aims the camera, so it cannot go with --view or --angles"
        } else if self.worst == Some(Flaw::Difference) && scene.compared_recipes().is_empty() {
            "--worst difference needs two methods (--compare NAME,NAME or --walls-of NAME)"
        } else {
            return Ok(());
        };
        Err(usage_error(cause))
    }
}
