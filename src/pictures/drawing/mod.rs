//! Turns a stage into the arrays that the shaders read, and lays out a picture of it.
//!
//! [`Records`] describe every vertex and tet, and [`VisibleLists`] name those that are visible. Orbiting and
//! exploding change neither, a cut changes only the lists, and a dragged vertex changes only a few records.
//! Sections and explanations are small, and are built whole as a [`Sketch`].

pub mod caption;
mod clipping;
mod depth_layers;
pub mod entries;
mod explanation;
mod explosion;
mod framing;
pub mod inset;
mod key;
pub mod layout;
pub mod legend;
mod lists;
pub mod locator;
mod marks;
mod negative_edges;
pub mod notes;
pub mod outline;
mod pane_data;
mod pane_drawing;
mod pane_geometry;
mod picture_key;
pub mod pixels;
mod records;
pub mod section;
mod shadow;
mod sketch;
mod surface;
mod thinning;
mod visibility;
mod visits;

use std::sync::Arc;

use rayon::prelude::*;

use crate::quantities::{ColorScale, ScaleRequest, Site, is_painted};
use crate::scene::Scene;
use crate::scene::view::Shape;
use crate::stage::{Lens, SourceMesh, Stage};
use depth_layers::OuterLayer;
use explanation::Explanation;
use locator::Overview;
use pane_data::PaneData;
use pane_geometry::{PaneBuilder, SharedInputs};
use visibility::Visibility;

pub use explosion::{Explosion, TET_WIDTH};
pub use key::DrawingKey;
pub use lists::VisibleLists;
pub use marks::Marks;
pub use pane_drawing::PaneDrawing;
pub use records::{EllipsoidRecord, RecordPatch, Records, SurfaceRecord, TetRecord, VertexRecord};
pub use shadow::{Ground, Shadow};
pub use sketch::{FillRecord, GlassRecord, LineStyle, Sketch, StrokeRecord};
pub use thinning::Glyphs;

/// How many bins [`Drawing::histogram`] has.
pub const HISTOGRAM_BINS: usize = 44;
/// A close-up has a locator only on a mesh of more tets than this.
const MAX_TETS_WITHOUT_LOCATOR: usize = 400;

/// What the CPU remembers of the geometry that it last handed to the GPU. A clone shares the large arrays.
#[derive(Clone)]
pub struct Drawing {
    pub source: Arc<SourceMesh>,
    pub shape: Shape,
    /// Whether the panes' values belong to the vertices or to the tets.
    pub site: Site,
    /// The scale of the panes' values, whether or not they colour the picture.
    pub scale: Option<ColorScale>,
    /// Whether the values colour the picture.
    pub uses_colormap: bool,
    /// How many values of all panes fall in each part of the scale. The end bins take those beyond it.
    pub histogram: [usize; HISTOGRAM_BINS],
    pub panes: Vec<PaneDrawing>,
    /// The outermost depth layer of the first pane.
    pub outer_layer: OuterLayer,
    /// Whether only the selection and its neighbours are shown.
    pub is_isolated: bool,
    /// The ball that the panes' sketches fade out of.
    pub lens: Lens,
    /// What the locator shows, if the picture is a close-up that has one.
    pub overview: Option<Overview>,
    pub key: DrawingKey,
    /// Whether it has followed a moving vertex, and so has the colour scale and the lists of an earlier mesh.
    pub is_patched: bool,
}

/// What must be uploaded to the GPU after [`Drawing::update`]. A part that has not changed is `None`.
#[derive(Default)]
pub struct DrawingChanges {
    /// The records of each pane.
    pub records: Option<Vec<Records>>,
    pub visible: Option<VisibleGeometry>,
}

/// The part of the geometry that depends on what is visible.
pub struct VisibleGeometry {
    /// The lists of each pane.
    pub lists: Vec<VisibleLists>,
    /// The first pane's shadow, which all panes share.
    pub shadow: Shadow,
}

impl Drawing {
    /// Brings `drawing` up to date. While the stage lacks a method's centres it stays as it is.
    pub fn update(drawing: &mut Option<Self>, stage: &Stage, scene: &Scene) -> DrawingChanges {
        let mut changes = DrawingChanges::default();
        let Some(pane_data) = PaneData::all(stage, scene) else { return changes };

        let key = DrawingKey::new(stage, scene);
        let drawing = match drawing {
            Some(drawing) if drawing.key == key => return changes,
            Some(drawing) if drawing.key.records == key.records => drawing,
            _ => {
                let (new_drawing, records) = Self::with_records(&pane_data, key.clone());
                changes.records = Some(records);
                drawing.insert(new_drawing)
            }
        };
        drawing.key = key;
        changes.visible = Some(drawing.update_visible(stage, scene, &pane_data));
        changes
    }

    /// A new drawing and the records of each pane. It still needs [`Self::update_visible`].
    fn with_records(pane_data: &[PaneData], key: DrawingKey) -> (Self, Vec<Records>) {
        let first = &pane_data[0];
        let values: Vec<Vec<f64>> = pane_data.iter().map(PaneData::values).collect();
        let scale = fit_scale(first, &values);
        let histogram = match &scale {
            Some(scale) => histogram(scale, &values),
            None => [0; HISTOGRAM_BINS],
        };

        let mut panes = Vec::new();
        let mut all_records = Vec::new();
        for (data, values) in pane_data.iter().zip(values) {
            let records = Records::new(data, &values, scale.as_ref());
            panes.push(PaneDrawing::new(data, values, &records));
            all_records.push(records);
        }

        let drawing = Self {
            source: first.stage.source.clone(),
            shape: first.view.shape(),
            site: first.site(),
            uses_colormap: scale.is_some() && is_painted(first.view),
            scale,
            histogram,
            panes,
            outer_layer: OuterLayer::default(),
            is_isolated: false,
            lens: first.stage.source.whole_lens(),
            overview: None,
            key,
            is_patched: false,
        };
        (drawing, all_records)
    }

    /// Finds what is visible in each pane, and recomputes everything that depends on that.
    fn update_visible(&mut self, stage: &Stage, scene: &Scene, pane_data: &[PaneData]) -> VisibleGeometry {
        let visibilities: Vec<Visibility> =
            self.panes.iter().map(|pane| self.visibility(stage, scene, pane)).collect();
        let source = &stage.source;
        let exact_cut = if self.shape == Shape::Section { &visibilities[0].level_sets[..1] } else { &[] };
        let shadow = Shadow::cast(stage, &visibilities[0], exact_cut, scene.camera.up);

        let explanation = Explanation::new(stage, scene);
        let faults: Vec<_> = self.panes.iter().map(|pane| pane.faults.clone()).collect();
        let shared = SharedInputs {
            scene,
            scale: self.scale.as_ref().filter(|_| self.uses_colormap),
            explanation: explanation.as_ref(),
            faults: &faults,
        };
        let build = |(index, pane)| {
            PaneBuilder {
                shared: &shared,
                index,
                data: &pane_data[index],
                visible: &visibilities[index],
                pane,
            }
            .build()
        };
        let mut lists: Vec<VisibleLists> = self.panes.par_iter_mut().enumerate().map(build).collect();

        self.outer_layer = lists[0].outer_layer;
        self.is_isolated = source.isolation(scene).is_some();
        self.lens = match &explanation {
            _ if self.shape == Shape::Section => source.section_lens(scene),
            Some(explanation) => explanation.lens,
            None => source.whole_lens(),
        };
        let is_flat_close_up = self.is_isolated && matches!(self.shape, Shape::Section | Shape::Explanation);
        let has_locator = is_flat_close_up && source.mesh.tets().len() > MAX_TETS_WITHOUT_LOCATOR;
        self.overview = has_locator.then(|| Overview::new(source, self.lens.center, scene.camera.up));
        if has_locator {
            lists[0].locator = lists::whole_boundary(stage);
        }
        VisibleGeometry { lists, shadow }
    }

    /// The revision of the stage that it shows.
    pub fn revision(&self) -> u64 {
        self.key.records.revision
    }

    /// Catches up with a stage in which only `tets` have changed, and returns a patch for each pane.
    ///
    /// The colour scale and the lists stay as they are. `None` if the scene asks for different records, so
    /// that no patch is enough.
    pub fn patch(&mut self, stage: &Stage, scene: &Scene, tets: &[usize]) -> Option<Vec<RecordPatch>> {
        let mut wanted = DrawingKey::new(stage, scene).records;
        wanted.revision = self.revision();
        let pane_data = PaneData::all(stage, scene)?;
        if self.key.records != wanted {
            return None;
        }

        self.key.records.revision = stage.revision;
        self.is_patched = true;
        let mut patches = Vec::new();
        for (pane, data) in self.panes.iter_mut().zip(&pane_data) {
            patches.push(pane.patch(data, self.shape, tets, self.scale.as_ref()));
        }
        Some(patches)
    }

    /// The colour of each vertex's cell under the leading method, or `None` where the cell is hidden.
    pub fn cell_colors(&self, stage: &Stage, scene: &Scene) -> Vec<Option<[u8; 3]>> {
        let leading_pane = self.panes.iter().find(|pane| pane.method == scene.leading_method());
        let pane = leading_pane.unwrap_or(&self.panes[0]);
        let values_color_cells = self.uses_colormap && self.site == Site::Vertices;
        let color_of = |vertex: usize| match &self.scale {
            Some(scale) if values_color_cells => scale.color(scale.position_of(pane.values[vertex])),
            _ => self.source.cell_colors[vertex],
        };

        let is_visible = self.visibility(stage, scene, pane).vertices;
        (0..is_visible.len()).map(|vertex| is_visible[vertex].then(|| color_of(vertex))).collect()
    }

    fn visibility(&self, stage: &Stage, scene: &Scene, pane: &PaneDrawing) -> Visibility {
        Visibility::new(stage, &scene.view, self.site, &pane.values)
    }
}

/// One colour scale for the values of all panes. `None` if there is no quantity, or no finite value.
fn fit_scale(first: &PaneData, values: &[Vec<f64>]) -> Option<ColorScale> {
    let quantity = first.quantity?;
    let title = quantity.title(&first.inputs);
    let source = &first.stage.source;
    let all_values = values.iter().flatten().copied();
    let request = ScaleRequest {
        quantity,
        title,
        view: first.view,
        typical_edge: source.typical_edge,
        regions: &source.regions,
    };
    ColorScale::fit(request, all_values)
}

fn histogram(scale: &ColorScale, values: &[Vec<f64>]) -> [usize; HISTOGRAM_BINS] {
    let mut counts = [0; HISTOGRAM_BINS];
    for &value in values.iter().flatten().filter(|value| value.is_finite()) {
        let bin = (scale.position_of(value) * HISTOGRAM_BINS as f64) as usize;
        counts[bin.min(HISTOGRAM_BINS - 1)] += 1;
    }
    counts
}
