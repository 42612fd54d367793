//! One pane's part of a drawing: its method, its values and its warning marks.

use std::sync::{Arc, OnceLock};

use dualvol_core::centers::Method;

use super::marks::{Marks, TetFaults};
use super::negative_edges::NegativeEdges;
use super::notes::Notes;
use super::pane_data::PaneData;
use super::records::{RecordPatch, Records};
use super::section::Diagram;
use super::thinning::Thinning;
use super::visibility::Visibility;
use crate::quantities::{ColorScale, Site, is_painted};
use crate::scene::view::Shape;

/// What a drawing remembers of one method's pane.
#[derive(Clone)]
pub struct PaneDrawing {
    pub method: Method,
    /// What to say beside the method's name, such as an eigenvalue.
    pub note: Option<String>,
    /// The value at each vertex or tet, as the drawing's site says. NaN where there is none.
    pub values: Arc<Vec<f64>>,
    /// The marks on what the cut, the filter and isolation leave visible.
    pub marks: Marks,
    /// Whether any centre lies outside its tet.
    pub has_folds: bool,
    /// The faults of each tet. Like the lists, they are not updated by a patch.
    pub(super) faults: Arc<Vec<TetFaults>>,
    pub notes: Notes,
    /// The section, if the picture is one.
    pub diagram: Option<Arc<Diagram>>,
    /// How many ellipsoids are drawn at each zoom, if they are thinned.
    pub thinning: Option<Thinning>,
    /// These are found on first use, and not updated by a patch.
    negative_edges: Arc<OnceLock<NegativeEdges>>,
}

impl PaneDrawing {
    /// A pane that has no marks yet, since those depend on what is visible.
    pub(super) fn new(data: &PaneData, values: Vec<f64>, records: &Records) -> Self {
        let faults = records.faults();
        Self {
            method: data.dual.recipe.method,
            note: data.note(),
            values: Arc::new(values),
            marks: Marks::default(),
            has_folds: faults.iter().any(|faults| faults.is_folded),
            faults: Arc::new(faults),
            notes: Notes::default(),
            diagram: None,
            thinning: None,
            negative_edges: Arc::default(),
        }
    }

    pub(super) fn negative_edges(&self, data: &PaneData) -> &NegativeEdges {
        self.negative_edges.get_or_init(|| NegativeEdges::find(&data.stage.mesh, &data.dual.centers))
    }

    /// Updates the values around `tets`, and returns the new records there. Marks are added, never removed.
    pub(super) fn patch(
        &mut self,
        data: &PaneData,
        shape: Shape,
        tets: &[usize],
        scale: Option<&ColorScale>,
    ) -> RecordPatch {
        let values: &mut Vec<f64> = Arc::make_mut(&mut self.values);
        let patch = RecordPatch::new(data, tets, scale, values);
        for (&tet, faults) in tets.iter().zip(patch.records.faults()) {
            let masses = data.stage.mesh.tets()[tet].map(|vertex| Some(data.dual.masses[vertex]));
            self.marks = self.marks.or(Marks::of_tet(shape, faults, masses, true));
            self.has_folds |= faults.is_folded;
        }
        patch
    }

    /// The marks on everything that is drawn in full colour.
    pub(super) fn visible_marks(&self, data: &PaneData, visible: &Visibility) -> Marks {
        let tets = data.stage.mesh.tets();
        let shape = data.view.shape();
        if matches!(shape, Shape::Section | Shape::Explanation) {
            return Marks::default();
        }
        let site = data.site();
        let shows_values = is_painted(data.view) && self.values.iter().any(|value| value.is_finite());
        let lacks_value = |tet: usize| match site {
            Site::Tets => !self.values[tet].is_finite(),
            Site::Vertices => tets[tet].iter().any(|&vertex| !self.values[vertex].is_finite()),
        };
        let mass_if_drawn = |vertex: usize| {
            let is_drawn = visible.vertices[vertex] && !visible.is_pale_cell(vertex);
            is_drawn.then(|| data.dual.masses[vertex])
        };

        let mut marks = Marks::default();
        for tet in (0..tets.len()).filter(|&tet| visible.region_tets[tet]) {
            let is_drawn = visible.tets[tet] && !visible.is_pale_tet(tet);
            let masses = tets[tet].map(mass_if_drawn);
            marks = marks.or(Marks::of_tet(shape, self.faults[tet], masses, is_drawn));
            marks.no_value |= shows_values && is_drawn && lacks_value(tet);
        }
        marks
    }
}
