//! A stage as the graphics card wants it.
//!
//! [`Records`] describe every vertex and tet, and [`VisibleLists`] name those that are visible. Orbiting and
//! exploding change neither, a cut changes only the lists, and a dragged vertex only a few records.

mod depth_layers;
mod explosion;
mod framing;
pub mod inset;
mod key;
pub mod layout;
pub mod legend;
mod lists;
mod marks;
mod records;
mod shadow;
mod subject;
mod surface;
mod visibility;

use std::sync::Arc;

use rayon::prelude::*;

use depth_layers::OuterLayer;
pub use depth_layers::PALE;
use dualvol_core::centers::Method;
pub use explosion::{Explosion, TET_WIDTH};
pub use key::DrawingKey;
pub use lists::VisibleLists;
pub use marks::Marks;
use marks::TetFaults;
pub use records::{RecordPatch, Records, TetRecord};
pub use shadow::Shadow;

use crate::quantities::{ColorScale, Site, is_painted};
use crate::scene::Scene;
use crate::scene::view::Shape;
use crate::stage::{SourceMesh, Stage};
use subject::PaneData;
use visibility::Visibility;

pub const HISTOGRAM_BINS: usize = 44;

/// What is known of the geometry that was last handed over. A clone shares the values.
#[derive(Clone)]
pub struct Drawing {
    pub source: Arc<SourceMesh>,
    pub shape: Shape,
    pub site: Site,
    /// Of the values, whether or not they colour the picture.
    pub scale: Option<ColorScale>,
    pub uses_colormap: bool,
    /// How many values of all panels fall in each part of the scale. The end bins take those beyond it.
    pub histogram: [usize; HISTOGRAM_BINS],
    pub panes: Vec<PaneDrawing>,
    pub outer_layer: OuterLayer,
    pub is_isolated: bool,
    pub key: DrawingKey,
    /// Whether it has followed a vertex, and so has the colour scale and the lists of an earlier shape.
    pub is_patched: bool,
}

#[derive(Clone)]
pub struct PaneDrawing {
    pub method: Method,
    pub note: Option<String>,
    /// One for each of the drawing's sites; NaN where there is none.
    pub values: Arc<Vec<f64>>,
    /// Of what the cut, the filter and isolation leave.
    pub marks: Marks,
    /// Whether any centre lies outside its tet.
    pub has_folds: bool,
    /// For each tet. Like the lists, they do not follow a patch.
    faults: Arc<Vec<TetFaults>>,
}

/// The geometry that must be handed over for a drawing to be current.
#[derive(Default)]
pub struct Changes {
    /// For each panel, as are the lists.
    pub records: Option<Vec<Records>>,
    pub lists: Option<(Vec<VisibleLists>, Shadow)>,
}

impl Drawing {
    /// Brings `drawing` up to date. While the stage lacks a method's centres it stays as it is.
    pub fn update(drawing: &mut Option<Self>, stage: &Stage, scene: &Scene) -> Changes {
        let mut changes = Changes::default();
        let Some(subjects) = PaneData::all(stage, scene) else { return changes };
        let key = DrawingKey::new(stage, scene);
        let drawing = match drawing {
            Some(drawing) if drawing.key == key => return changes,
            Some(drawing) if drawing.key.records == key.records => drawing,
            _ => {
                let (fresh, records) = Self::new(&subjects, key.clone());
                changes.records = Some(records);
                drawing.insert(fresh)
            }
        };
        drawing.key = key;
        let visible: Vec<_> =
            drawing.panes.iter().map(|pane| drawing.visibility(stage, scene, pane)).collect();
        let shadow = Shadow::cast(stage, &visible[0], scene.camera.up);
        let list =
            |(pane, visible): (&PaneDrawing, _)| VisibleLists::new(stage, &scene.view, visible, &pane.faults);
        let lists: Vec<VisibleLists> = drawing.panes.par_iter().zip(&visible).map(list).collect();
        for ((pane, subject), visible) in drawing.panes.iter_mut().zip(&subjects).zip(&visible) {
            pane.marks = pane.visible_marks(subject, visible);
        }
        (drawing.outer_layer, drawing.is_isolated) =
            (lists[0].outer_layer, stage.source.isolation(scene).is_some());
        changes.lists = Some((lists, shadow));
        changes
    }

    fn new(subjects: &[PaneData], key: DrawingKey) -> (Self, Vec<Records>) {
        let PaneData { stage, view, quantity, .. } = subjects[0];
        let values: Vec<Vec<f64>> = subjects.iter().map(records::values).collect();
        let all = || values.iter().flatten().copied();
        let titled = quantity.map(|quantity| (quantity, quantity.title(&subjects[0].own)));
        let of_mesh = (stage.source.typical_edge, &stage.source.regions[..]);
        let scale = titled.and_then(|titled| ColorScale::fit(titled, view, all(), of_mesh));
        let mut histogram = [0; HISTOGRAM_BINS];
        for place in scale
            .iter()
            .flat_map(|scale| all().filter(|value| value.is_finite()).map(|value| scale.place(value)))
        {
            histogram[((place * HISTOGRAM_BINS as f64) as usize).min(HISTOGRAM_BINS - 1)] += 1;
        }
        let pane = |(subject, values): (&PaneData, Vec<f64>)| {
            let records = Records::new(subject, &values, scale.as_ref());
            let faults = Arc::new(records.faults());
            let pane = PaneDrawing {
                method: subject.dual.recipe.method,
                note: subject.note(),
                values: Arc::new(values),
                marks: Marks::default(),
                has_folds: faults.iter().any(|faults| faults.is_folded),
                faults,
            };
            (pane, records)
        };
        let (panes, records) = subjects.iter().zip(values).map(pane).unzip();
        let drawing = Self {
            source: stage.source.clone(),
            shape: view.shape(),
            site: subjects[0].site(),
            uses_colormap: scale.is_some() && is_painted(view),
            scale,
            histogram,
            panes,
            outer_layer: OuterLayer::default(),
            is_isolated: false,
            key,
            is_patched: false,
        };
        (drawing, records)
    }

    /// The revision of the stage that it shows.
    pub fn revision(&self) -> u64 {
        self.key.records.revision
    }

    /// Follows the stage with a patch for each panel, where only `tets` have changed since its revision. The
    /// colour scale and the lists stay. `None` if the scene asks for other records.
    pub fn follow(&mut self, stage: &Stage, scene: &Scene, tets: &[usize]) -> Option<Vec<RecordPatch>> {
        let mut wanted = DrawingKey::new(stage, scene).records;
        wanted.revision = self.revision();
        let subjects = PaneData::all(stage, scene).filter(|_| self.key.records == wanted)?;
        (self.key.records.revision, self.is_patched) = (stage.revision, true);
        let patch = |(subject, pane): (&PaneData, &mut PaneDrawing)| {
            let values: &mut Vec<f64> = Arc::make_mut(&mut pane.values);
            let patch = RecordPatch::new(subject, tets, self.scale.as_ref(), values);
            for (&tet, faults) in tets.iter().zip(patch.records.faults()) {
                let masses = stage.mesh.tets()[tet].map(|vertex| Some(subject.dual.masses[vertex]));
                pane.marks = pane.marks.or(Marks::of(self.shape, faults, masses, true));
                pane.has_folds |= faults.is_folded;
            }
            patch
        };
        Some(subjects.iter().zip(&mut self.panes).map(patch).collect())
    }

    /// The colour of each vertex's cell under the leading method, or `None` where it is hidden.
    pub fn cell_colors(&self, stage: &Stage, scene: &Scene) -> Vec<Option<[u8; 3]>> {
        let pane = self.panes.iter().find(|pane| pane.method == scene.leading_method());
        let pane = pane.unwrap_or(&self.panes[0]);
        let scale = self.scale.as_ref().filter(|_| self.uses_colormap && self.site == Site::Vertices);
        let color = |vertex: usize| match scale {
            Some(scale) => scale.color(scale.place(pane.values[vertex])),
            None => self.source.cell_colors[vertex],
        };
        let visible = self.visibility(stage, scene, pane).vertices;
        visible.iter().enumerate().map(|(vertex, &is_visible)| is_visible.then(|| color(vertex))).collect()
    }

    fn visibility(&self, stage: &Stage, scene: &Scene, pane: &PaneDrawing) -> Visibility {
        Visibility::new(stage, &scene.view, self.site, &pane.values)
    }
}

impl PaneDrawing {
    fn visible_marks(&self, subject: &PaneData, visible: &Visibility) -> Marks {
        let (tets, shape) = (subject.stage.mesh.tets(), subject.view.shape());
        let is_unvalued = |index: usize| !self.values[index].is_finite();
        let has_values = is_painted(subject.view) && !(0..self.values.len()).all(is_unvalued);
        let of_tet = |tet: usize| {
            let is_in_color = |vertex: usize| visible.vertices[vertex] && !visible.is_pale_cell(vertex);
            let masses = tets[tet].map(|vertex| is_in_color(vertex).then(|| subject.dual.masses[vertex]));
            let is_drawn = visible.tets[tet] && !visible.is_pale_tet(tet);
            let lacks_value = if subject.site() == Site::Tets {
                is_unvalued(tet)
            } else {
                tets[tet].into_iter().any(is_unvalued)
            };
            Marks {
                no_value: has_values && is_drawn && lacks_value,
                ..Marks::of(shape, self.faults[tet], masses, is_drawn)
            }
        };
        (0..tets.len()).filter(|&tet| visible.present[tet]).map(of_tet).fold(Marks::default(), Marks::or)
    }
}
