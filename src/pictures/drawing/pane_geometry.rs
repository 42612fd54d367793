//! Builds all that is drawn in one pane: its lists, and the section, explanation or thinning that the view asks for.

use std::sync::Arc;

use dualvol_core::centers::Method;
use dualvol_core::internal::mesh::{centroid, shortest_edge};
use dualvol_core::internal::numbers::{significant, with_commas};
use dualvol_core::internal::palette::{ALARM, OTHER_WALLS, PALE_ALARM, SELECTION, mixed};
use dualvol_core::mesh::Geometry;

use super::explanation::Explanation;
use super::lists::{self, VisibleLists};
use super::marks::TetFaults;
use super::notes::{KeyEntry, Notes, Swatch};
use super::pane_data::PaneData;
use super::pane_drawing::PaneDrawing;
use super::section::{SectionInputs, WALL_COLOR};
use super::sketch::{LineStyle, Sketcher};
use super::thinning::{Thinning, choose_levels};
use super::visibility::Visibility;
use crate::quantities::ColorScale;
use crate::scene::Scene;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::view::{Layer, Shape};

/// The layer `glass` scales each tet by this much about its centroid.
const GLASS_TET_SCALE: f64 = 0.8;
/// That layer is drawn for no more tets than this.
const MAX_GLASS_TETS: usize = 2000;

/// What the geometry of every pane is built from, beside the pane's own data.
pub(super) struct SharedInputs<'a> {
    pub scene: &'a Scene,
    /// The scale that colours the picture, if one does.
    pub scale: Option<&'a ColorScale>,
    pub explanation: Option<&'a Explanation<'a>>,
    /// The faults of each tet, for each pane.
    pub faults: &'a [Arc<Vec<TetFaults>>],
}

/// Builds one pane's lists, and brings what the pane remembers of them up to date.
pub(super) struct PaneBuilder<'a> {
    pub shared: &'a SharedInputs<'a>,
    pub index: usize,
    pub data: &'a PaneData<'a>,
    pub visible: &'a Visibility,
    pub pane: &'a mut PaneDrawing,
}

impl PaneBuilder<'_> {
    pub(super) fn build(mut self) -> VisibleLists {
        let PaneData { stage, view, .. } = *self.data;
        let mut lists = VisibleLists::new(stage, view, self.visible, &self.pane.faults);
        self.pane.marks = self.pane.visible_marks(self.data, self.visible);
        self.pane.notes = Notes::default();
        self.pane.diagram = None;
        self.pane.thinning = None;

        if view.shape() == Shape::Section {
            self.add_section(&mut lists);
        } else if lists::is_thinned(view, self.visible) {
            self.thin_ellipsoids(&mut lists);
        } else if view.shape() == Shape::Ellipsoids && view.has_layer(Layer::Glass) {
            self.add_glass_tets(&mut lists);
        }
        if view.has_layer(Layer::NegativeWeights)
            && !matches!(view.shape(), Shape::Section | Shape::Explanation)
        {
            self.add_negative_edges(&mut lists);
        }
        if let Some(explanation) = self.shared.explanation {
            let (sketch, notes) = explanation.draw(self.index);
            lists.sketch.append(sketch);
            self.pane.notes.append(notes);
        }
        lists
    }

    fn add_negative_edges(&mut self, lists: &mut VisibleLists) {
        let stage = self.data.stage;
        let negative = self.pane.negative_edges(self.data);
        lists.negative_edges =
            lists::edges(stage.mesh.topology(), self.visible, |ends| negative.contains(ends));
        let heavy = negative.heavy(&stage.mesh, self.visible);

        let mut sketcher = Sketcher::new(&stage.source, stage.source.whole_lens());
        for ends in &heavy {
            sketcher.line(&ends.map(|vertex| stage.mesh.points()[vertex]), LineStyle::new(ALARM, 3.4));
        }
        lists.sketch.append(sketcher.sketch);

        let other_count = lists.negative_edges.len() - heavy.len();
        for (count, color, name) in [
            (heavy.len(), ALARM, "most negative weights"),
            (other_count, PALE_ALARM, "other negative weights"),
        ] {
            if count > 0 {
                let name = self.counted(count, name);
                self.pane.notes.key.push(KeyEntry { swatch: Swatch::Line(color), name });
            }
        }
    }

    fn is_only_pane(&self) -> bool {
        self.shared.faults.len() == 1
    }

    /// A name for the key, with its count unless other panes share that key.
    fn counted(&self, count: usize, name: &str) -> String {
        if self.is_only_pane() { format!("{} {name}", with_commas(count)) } else { name.to_owned() }
    }

    fn add_section(&mut self, lists: &mut VisibleLists) {
        let PaneData { stage, view, dual, .. } = *self.data;
        let scene = self.shared.scene;
        let other_method = view.other_walls().filter(|&method| method != dual.recipe.method);
        let other_dual = other_method.and_then(|method| stage.dual(scene.recipe(method)));
        let has_negative_walls = view.has_layer(Layer::NegativeWeights);
        let has_values = self.pane.values.iter().any(|value| value.is_finite());

        let inputs = SectionInputs {
            stage,
            dual,
            other_centers: other_dual.map(|dual| &*dual.centers),
            plane: stage.source.cut_plane(&view.cut),
            lens: stage.source.section_lens(scene),
            is_close_up: view.is_close_up(),
            is_backdrop: self.shared.explanation.is_some(),
            focus: view.selected_vertex().filter(|_| view.is_close_up()),
            visible: self.visible,
            site: self.data.site(),
            values: &self.pane.values,
            scale: self.shared.scale.filter(|_| has_values),
            negative_edges: if has_negative_walls {
                &self.pane.negative_edges(self.data).ascending
            } else {
                &[]
            },
            theme: scene.style.theme,
        };
        let diagram = inputs.diagram();
        lists.sketch = diagram.to_sketch(&stage.source);
        self.pane.marks = diagram.marks;
        self.pane.diagram = Some(Arc::new(diagram));

        self.name_lines_of_section(other_method);
        if let Some(vertex) = view.selected_vertex()
            && stage.source.isolation(scene).is_some()
        {
            self.mark_vertex(vertex);
        }
    }

    fn name_lines_of_section(&mut self, other_method: Option<Method>) {
        let is_only_pane = self.is_only_pane();
        let mut add = |swatch: Swatch, name: String| self.pane.notes.key.push(KeyEntry { swatch, name });
        // A lesson and an explanation have keys of their own, and no room for more.
        let has_own_key = self.shared.scene.annotations.iter().any(|annotation| !annotation.key.is_empty());
        if !has_own_key && self.shared.explanation.is_none() {
            let owner = if is_only_pane { self.data.dual.recipe.method.name() } else { "the cells" };
            add(Swatch::OnCell(WALL_COLOR, 4.0), format!("walls of {owner}"));
            add(Swatch::OnCell([255; 3], 2.0), "tets, in section".to_owned());
        }
        if let Some(method) = other_method {
            add(Swatch::Line(OTHER_WALLS), format!("walls of {method}, where they differ"));
        }
    }

    /// Marks the vertex of a section's close-up, and where it was if it has been moved.
    fn mark_vertex(&mut self, vertex: usize) {
        let stage = self.data.stage;
        let position = stage.mesh.points()[vertex];
        let offset = stage.applied_nudges.offset(vertex);
        let dot = Annotation::through(Stroke::Dots, [position], 13.0).with_color(SELECTION);
        let annotations = &mut self.pane.notes.annotations;
        if offset.norm() == 0.0 {
            annotations.push(dot.with_key(format!("vertex {vertex}")));
            return;
        }

        let percent = 100.0 * offset.norm() / shortest_edge(&stage.jittered, vertex);
        let at_rest = position - offset;
        annotations.push(Annotation::through(Stroke::Solid, [at_rest, position], 4.0));
        annotations.push(Annotation::through(Stroke::Dots, [at_rest], 19.0).with_key("vertex before"));
        annotations.push(dot.with_key(format!("moved by {}% of an edge", significant(percent, 2))));
    }

    /// Chooses the ellipsoids to draw. Every indefinite tensor also gets a dot, which shows through the surface.
    fn thin_ellipsoids(&mut self, lists: &mut VisibleLists) {
        let stage = self.data.stage;
        // All panes put the same tets first, and so choose the same ones.
        let is_indefinite_in_any =
            |tet: usize| self.shared.faults.iter().any(|faults| faults[tet].is_indefinite);
        lists.glyph_levels = choose_levels(&stage.source, &lists.surface, is_indefinite_in_any);
        let tet_count = self.visible.drawn_tets().count();
        self.pane.thinning = Some(Thinning::new(&stage.source, &lists.glyph_levels, tet_count));

        let indefinite: Vec<usize> =
            self.visible.drawn_tets().filter(|&tet| self.pane.faults[tet].is_indefinite).collect();
        // The more there are, the finer their dots, so that they shade the surface and do not hide it.
        let width = (40.0 / (indefinite.len() as f64).powf(0.4)).clamp(1.2, 7.0);
        let mut sketcher = Sketcher::new(&stage.source, stage.source.whole_lens());
        for &tet in &indefinite {
            sketcher.dot(centroid(&stage.mesh.tet_corners(tet)), LineStyle::new(ALARM, width));
        }
        lists.sketch = sketcher.sketch;

        if !indefinite.is_empty() {
            self.pane.marks.indefinite_tensor = false;
            let name = self.counted(indefinite.len(), "indefinite, as ellipsoids or dots");
            self.pane.notes.key.push(KeyEntry { swatch: Swatch::Disc(ALARM), name });
        }
    }

    fn add_glass_tets(&self, lists: &mut VisibleLists) {
        let stage = self.data.stage;
        let theme = self.shared.scene.style.theme;
        let edge_style = LineStyle::new(mixed(theme.text_color(), theme.background(), 0.3), 1.4);
        let mut sketcher = Sketcher::new(&stage.source, stage.source.whole_lens());
        for tet in self.visible.full_color_tets().take(MAX_GLASS_TETS) {
            let corners = stage.mesh.tet_corners(tet);
            let middle = centroid(&corners);
            let parted = corners.map(|corner| middle.lerp(&corner, GLASS_TET_SCALE));
            sketcher.tet_faces(&parted, [150, 170, 196], 0.1);
            sketcher.tet_edges(&parted, edge_style);
        }
        lists.sketch = sketcher.sketch;
    }
}
