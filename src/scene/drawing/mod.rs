//! A stage as the graphics card wants it.
//!
//! [`Records`] describe every vertex and tet, and [`Lists`] name those that are visible. Orbiting and
//! exploding change neither, a cut changes only the lists, and a dragged vertex only a few records.

mod lists;
mod records;
mod shadow;
mod surface;
mod visibility;

use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use lists::Lists;
pub(crate) use records::{Marks, RecordPatch, Records};
pub(crate) use shadow::Shadow;
use visibility::Visibility;

use super::Scene;
use super::camera::UpAxis;
use super::coloring::{ColorScale, Quantity};
use super::source::Source;
use super::stage::{Recipe, Stage, Touched};
use super::view::{Eigenvector, Show, View};
use crate::centers::Method;

pub(crate) const HISTOGRAM_BINS: usize = 44;

/// What is known of the geometry that was last handed over.
pub(crate) struct Drawing {
    pub source: Arc<Source>,
    pub show: Show,
    /// Of the values, whether or not they colour the picture.
    pub scale: Option<ColorScale>,
    pub uses_colormap: bool,
    /// How many values of all panels fall in each part of the scale. The end bins take those beyond it.
    pub histogram: [usize; HISTOGRAM_BINS],
    pub panels: Vec<Panel>,
    record_inputs: RecordInputs,
    list_inputs: Option<(View, UpAxis)>,
}

pub(crate) struct Panel {
    pub method: Method,
    pub note: Option<String>,
    /// One for each tet if tensors are shown, else for each vertex; NaN where there is none.
    pub values: Vec<f64>,
    pub marks: Marks,
}

/// The geometry that must be handed over for a drawing to be current.
#[derive(Default)]
pub(crate) struct Changes {
    /// For each panel, as are the lists.
    pub records: Option<Vec<Records>>,
    pub lists: Option<(Vec<Lists>, Shadow)>,
}

#[derive(PartialEq)]
struct RecordInputs {
    revision: u64,
    recipes: Vec<Recipe>,
    view: View,
}

impl RecordInputs {
    fn new(stage: &Stage, scene: &Scene) -> Self {
        let View { show, difference, colormap, range, .. } = scene.view;
        let eigenvector = Eigenvector { mode: scene.view.eigenvector.mode, ..Eigenvector::default() };
        let view = View { show, difference, colormap, range, eigenvector, ..View::default() };
        Self { revision: stage.revision, recipes: scene.recipes(), view }
    }
}

fn list_inputs(scene: &Scene) -> (View, UpAxis) {
    let View { filter, isolate, .. } = scene.view;
    // A selected vertex is marked without a list.
    let selection =
        scene.view.selection.filter(|_| isolate.is_some() || scene.view.selected_vertex().is_none());
    let (cut, layers) = (scene.view.cut.clone(), scene.view.layers.clone());
    (View { filter, isolate, selection, cut, layers, ..View::default() }, scene.camera.up)
}

fn quantities<'a>(stage: &'a Stage, scene: &'a Scene) -> Option<Vec<Quantity<'a>>> {
    scene.panels().into_iter().map(|method| Quantity::new(stage, scene, method)).collect()
}

impl Drawing {
    /// Brings `drawing` up to date. While the stage lacks a method's centres it stays as it is.
    pub(crate) fn update(drawing: &mut Option<Self>, stage: &Stage, scene: &Scene) -> Changes {
        let mut changes = Changes::default();
        let Some(quantities) = quantities(stage, scene) else { return changes };
        let record_inputs = RecordInputs::new(stage, scene);
        let drawing = match drawing {
            Some(drawing) if drawing.record_inputs == record_inputs => drawing,
            _ => {
                let (fresh, records) = Self::new(&quantities, record_inputs);
                changes.records = Some(records);
                drawing.insert(fresh)
            }
        };
        let list_inputs = Some(list_inputs(scene));
        if drawing.list_inputs != list_inputs {
            drawing.list_inputs = list_inputs;
            let visible: Vec<_> = drawing
                .panels
                .iter()
                .map(|panel| Visibility::new(stage, &scene.view, &panel.values))
                .collect();
            let shadow = Shadow::cast(stage, &visible[0], scene.camera.up);
            changes.lists = Some((
                visible.par_iter().map(|visible| Lists::new(stage, &scene.view, visible)).collect(),
                shadow,
            ));
        }
        changes
    }

    fn new(quantities: &[Quantity], record_inputs: RecordInputs) -> (Self, Vec<Records>) {
        let Quantity { stage, view, .. } = quantities[0];
        let (mut records, mut panels): (Vec<_>, Vec<_>) = (Vec::new(), Vec::new());
        for quantity in quantities {
            let (own_records, values) = Records::new(quantity);
            let marks = own_records.marks(view.show);
            panels.push(Panel { method: quantity.dual.recipe.method, note: quantity.note(), values, marks });
            records.push(own_records);
        }
        let noise = match view.show {
            Show::Cells | Show::Mass => 1e-9 * stage.source.typical_edge.powi(3),
            Show::Eigenvector => 0.0,
            _ => 1e-9,
        };
        let scale = ColorScale::fit(view, panels.iter().flat_map(|panel| &panel.values).copied(), noise);
        let mut histogram = [0; HISTOGRAM_BINS];
        if let Some(scale) = &scale {
            for &value in panels.iter().flat_map(|panel| &panel.values).filter(|value| value.is_finite()) {
                histogram[((scale.place(value) * HISTOGRAM_BINS as f64) as usize).min(HISTOGRAM_BINS - 1)] +=
                    1;
            }
            records.iter_mut().zip(&panels).for_each(|(records, panel)| records.paint(&panel.values, scale));
        }
        let drawing = Self {
            source: stage.source.clone(),
            show: view.show,
            uses_colormap: scale.is_some() && (view.show != Show::Cells || view.difference.is_some()),
            scale,
            histogram,
            panels,
            record_inputs,
            list_inputs: None,
        };
        (drawing, records)
    }

    /// Follows a live change, with a patch for each panel. The colour scale and the lists stay.
    /// `None` if this drawing is not of the stage just before the change.
    pub(crate) fn follow(
        &mut self,
        stage: &Stage,
        scene: &Scene,
        touched: &Touched,
    ) -> Option<Vec<RecordPatch>> {
        let before = RecordInputs { revision: touched.from_revision, ..RecordInputs::new(stage, scene) };
        let quantities = quantities(stage, scene).filter(|_| self.record_inputs == before)?;
        self.record_inputs.revision = stage.revision;
        let patch = |(quantity, panel): (&Quantity, &mut Panel)| {
            let patch = RecordPatch::new(quantity, &touched.tets, self.scale.as_ref(), &mut panel.values);
            panel.marks = panel.marks.or(patch.records.marks(self.show));
            patch
        };
        Some(quantities.iter().zip(&mut self.panels).map(patch).collect())
    }

    /// The colour of each vertex's cell under the leading method, or `None` where it is hidden.
    pub(crate) fn cell_colors(&self, stage: &Stage, scene: &Scene) -> Vec<Option<[u8; 3]>> {
        let panel = self.panels.iter().find(|panel| panel.method == scene.leading_method());
        let (view, values) = (&scene.view, &panel.unwrap_or(&self.panels[0]).values);
        let scale = self.scale.as_ref().filter(|_| self.uses_colormap && self.show != Show::Tensors);
        let color = |vertex: usize| match scale {
            Some(scale) => scale.colormap.color(scale.place(values[vertex])),
            None => self.source.cell_colors[vertex],
        };
        let visible = Visibility::new(stage, view, values).vertices;
        visible.iter().enumerate().map(|(vertex, &is_visible)| is_visible.then(|| color(vertex))).collect()
    }
}
