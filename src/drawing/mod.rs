//! A stage as the graphics card wants it.
//!
//! [`Records`] describe every vertex and tet, and [`Lists`] name those that are visible. Orbiting and
//! exploding change neither, a cut changes only the lists, and a dragged vertex only a few records.

mod basis;
mod framing;
pub(crate) mod inset;
pub(crate) mod layout;
pub(crate) mod legend;
mod lists;
mod marks;
mod onion;
mod opening;
mod records;
mod shadow;
mod subject;
mod surface;
mod visibility;

use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use basis::Basis;
pub(crate) use lists::Lists;
use marks::Faults;
pub(crate) use marks::Marks;
use onion::Exposure;
pub(crate) use onion::PALE;
pub(crate) use opening::{Opening, TET_WIDTH};
pub(crate) use records::{RecordPatch, Records, TetRecord};
pub(crate) use shadow::Shadow;
use subject::Subject;
use visibility::Visibility;

use crate::centers::Method;
use crate::quantities::{ColorScale, Site, is_painted};
use crate::scene::Scene;
use crate::scene::view::Shape;
use crate::stage::{Source, Stage};

pub(crate) const HISTOGRAM_BINS: usize = 44;

/// What is known of the geometry that was last handed over. A clone shares the values.
#[derive(Clone)]
pub(crate) struct Drawing {
    pub source: Arc<Source>,
    pub shape: Shape,
    pub site: Site,
    /// Of the values, whether or not they colour the picture.
    pub scale: Option<ColorScale>,
    pub uses_colormap: bool,
    /// How many values of all panels fall in each part of the scale. The end bins take those beyond it.
    pub histogram: [usize; HISTOGRAM_BINS],
    pub panels: Vec<Panel>,
    pub exposure: Exposure,
    pub is_isolated: bool,
    pub basis: Basis,
    /// Whether it has followed a vertex, and so has the colour scale and the lists of an earlier shape.
    pub is_patched: bool,
}

#[derive(Clone)]
pub(crate) struct Panel {
    pub method: Method,
    pub note: Option<String>,
    /// One for each of the drawing's sites; NaN where there is none.
    pub values: Arc<Vec<f64>>,
    /// Of what the cut, the filter and isolation leave.
    pub marks: Marks,
    /// Whether any centre lies outside its tet.
    pub has_folds: bool,
    /// For each tet. Like the lists, they do not follow a patch.
    faults: Arc<Vec<Faults>>,
}

/// The geometry that must be handed over for a drawing to be current.
#[derive(Default)]
pub(crate) struct Changes {
    /// For each panel, as are the lists.
    pub records: Option<Vec<Records>>,
    pub lists: Option<(Vec<Lists>, Shadow)>,
}

impl Drawing {
    /// Brings `drawing` up to date. While the stage lacks a method's centres it stays as it is.
    pub(crate) fn update(drawing: &mut Option<Self>, stage: &Stage, scene: &Scene) -> Changes {
        let mut changes = Changes::default();
        let Some(subjects) = Subject::all(stage, scene) else { return changes };
        let basis = Basis::new(stage, scene);
        let drawing = match drawing {
            Some(drawing) if drawing.basis == basis => return changes,
            Some(drawing) if drawing.basis.records == basis.records => drawing,
            _ => {
                let (fresh, records) = Self::new(&subjects, basis.clone());
                changes.records = Some(records);
                drawing.insert(fresh)
            }
        };
        drawing.basis = basis;
        let visible: Vec<_> =
            drawing.panels.iter().map(|panel| drawing.visibility(stage, scene, panel)).collect();
        let shadow = Shadow::cast(stage, &visible[0], scene.camera.up);
        let list = |(panel, visible): (&Panel, _)| Lists::new(stage, &scene.view, visible, &panel.faults);
        let lists: Vec<Lists> = drawing.panels.par_iter().zip(&visible).map(list).collect();
        for ((panel, subject), visible) in drawing.panels.iter_mut().zip(&subjects).zip(&visible) {
            panel.marks = panel.visible_marks(subject, visible);
        }
        (drawing.exposure, drawing.is_isolated) =
            (lists[0].exposure, stage.source.isolation(scene).is_some());
        changes.lists = Some((lists, shadow));
        changes
    }

    fn new(subjects: &[Subject], basis: Basis) -> (Self, Vec<Records>) {
        let Subject { stage, view, quantity, .. } = subjects[0];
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
        let panel = |(subject, values): (&Subject, Vec<f64>)| {
            let records = Records::new(subject, &values, scale.as_ref());
            let faults = Arc::new(records.faults());
            let panel = Panel {
                method: subject.dual.recipe.method,
                note: subject.note(),
                values: Arc::new(values),
                marks: Marks::default(),
                has_folds: faults.iter().any(|faults| faults.is_folded),
                faults,
            };
            (panel, records)
        };
        let (panels, records) = subjects.iter().zip(values).map(panel).unzip();
        let drawing = Self {
            source: stage.source.clone(),
            shape: view.shape(),
            site: subjects[0].site(),
            uses_colormap: scale.is_some() && is_painted(view),
            scale,
            histogram,
            panels,
            exposure: Exposure::default(),
            is_isolated: false,
            basis,
            is_patched: false,
        };
        (drawing, records)
    }

    /// The revision of the stage that it shows.
    pub(crate) fn revision(&self) -> u64 {
        self.basis.records.revision
    }

    /// Follows the stage with a patch for each panel, where only `tets` have changed since its revision. The
    /// colour scale and the lists stay. `None` if the scene asks for other records.
    pub(crate) fn follow(
        &mut self,
        stage: &Stage,
        scene: &Scene,
        tets: &[usize],
    ) -> Option<Vec<RecordPatch>> {
        let mut wanted = Basis::new(stage, scene).records;
        wanted.revision = self.revision();
        let subjects = Subject::all(stage, scene).filter(|_| self.basis.records == wanted)?;
        (self.basis.records.revision, self.is_patched) = (stage.revision, true);
        let patch = |(subject, panel): (&Subject, &mut Panel)| {
            let values: &mut Vec<f64> = Arc::make_mut(&mut panel.values);
            let patch = RecordPatch::new(subject, tets, self.scale.as_ref(), values);
            for (&tet, faults) in tets.iter().zip(patch.records.faults()) {
                let masses = stage.mesh.tets()[tet].map(|vertex| Some(subject.dual.masses[vertex]));
                panel.marks = panel.marks.or(Marks::of(self.shape, faults, masses, true));
                panel.has_folds |= faults.is_folded;
            }
            patch
        };
        Some(subjects.iter().zip(&mut self.panels).map(patch).collect())
    }

    /// The colour of each vertex's cell under the leading method, or `None` where it is hidden.
    pub(crate) fn cell_colors(&self, stage: &Stage, scene: &Scene) -> Vec<Option<[u8; 3]>> {
        let panel = self.panels.iter().find(|panel| panel.method == scene.leading_method());
        let panel = panel.unwrap_or(&self.panels[0]);
        let scale = self.scale.as_ref().filter(|_| self.uses_colormap && self.site == Site::Vertices);
        let color = |vertex: usize| match scale {
            Some(scale) => scale.color(scale.place(panel.values[vertex])),
            None => self.source.cell_colors[vertex],
        };
        let visible = self.visibility(stage, scene, panel).vertices;
        visible.iter().enumerate().map(|(vertex, &is_visible)| is_visible.then(|| color(vertex))).collect()
    }

    fn visibility(&self, stage: &Stage, scene: &Scene, panel: &Panel) -> Visibility {
        Visibility::new(stage, &scene.view, self.site, &panel.values)
    }
}

impl Panel {
    fn visible_marks(&self, subject: &Subject, visible: &Visibility) -> Marks {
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
