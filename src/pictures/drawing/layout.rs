//! Decides where the panes and captions of a picture go. All sizes follow the picture's own.
//!
//! From top to bottom a picture has the key to its marks, a grid of panes with a label below each, and the colorbar.

use super::Drawing;
use super::caption::{Caption, LABEL_HEIGHT, SMALL_TEXT_SIZE, TEXT_SIZE, key_height};
use super::inset::Inset;
use super::legend::Legend;
use super::locator::Locator;
use super::outline::Outline;
use super::picture_key::{PictureKey, fill_in_count};
use super::pixels::PixelRect;
use super::thinning::Glyphs;
use crate::scene::Scene;
use crate::scene::annotation::Annotation;
use crate::scene::camera::{Framing, Projection};
use crate::scene::style::POINTS_PER_CENTIMETRE;
use crate::scene::view::Shape;

/// How much larger the text of a presented picture is.
const PRESENTING_TEXT_FACTOR: f64 = 2.1;
/// How much thicker the lines of a presented picture are.
const PRESENTING_LINE_FACTOR: f64 = 1.6;

/// What a picture is laid out for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayoutTarget {
    /// The picture's size in pixels.
    pub size: [u32; 2],
    /// How many pixels of its width a crop will leave.
    pub cropped_width: u32,
    /// Whether it is to be read from across a room.
    pub is_presenting: bool,
}

impl LayoutTarget {
    /// A picture of this size that is neither cropped nor presented.
    pub fn with_size(size: [u32; 2]) -> Self {
        Self { size, cropped_width: size[0], is_presenting: false }
    }
}

/// A rectangle that one pane's geometry is drawn into: the pane itself, its inset or the locator.
#[derive(Clone, Copy)]
pub struct DrawArea {
    /// The pane's index.
    pub pane: usize,
    /// Its pixels, from the picture's top left.
    pub rect: PixelRect,
    /// The inset, if this is one.
    pub inset: Option<Inset>,
    pub is_locator: bool,
}

/// What lies over one pane.
#[derive(Clone, Debug, PartialEq)]
pub struct PaneOverlay {
    /// The scene's annotations for this pane, and then the drawing's own.
    pub annotations: Vec<Annotation>,
    /// The subject's outline. It is empty if nothing has to keep clear of it.
    pub subject: Outline,
}

/// A caption, and the part of the picture that it fills.
#[derive(Clone, Debug, PartialEq)]
pub struct PlacedCaption {
    pub rect: PixelRect,
    pub caption: Caption,
}

/// The positions and sizes of everything in one picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    /// The picture's size in pixels.
    pub size: [u32; 2],
    /// The rectangle of each pane. All have the same size.
    pub panes: Vec<PixelRect>,
    pub inset: Option<Inset>,
    /// The locator in the first pane.
    pub locator: Option<Locator>,
    /// One for each pane.
    pub overlays: Vec<PaneOverlay>,
    /// The part of space that each pane shows.
    pub framing: Framing,
    pub captions: Vec<PlacedCaption>,
    /// The pixels in a thousandth of the picture's size.
    pub unit: f64,
    /// The pixels in a unit of line width.
    pub line_unit: f64,
    /// The pixels in a unit of text size.
    pub text_unit: f64,
    /// Whether labels and ticks have the size of ordinary text too, as they do at a stated printed width.
    pub has_one_text_size: bool,
    /// Whether it is to be read from across a room.
    pub is_presenting: bool,
}

impl Layout {
    pub fn new(drawing: &Drawing, scene: &Scene, target: LayoutTarget) -> Self {
        let [width, height] = target.size;
        let units = LayoutUnits::new(scene, target);
        let framing = drawing.framing(scene);

        // Marks come and go during a drag and must not shift the picture, so their key takes room only in a
        // figure for print. A comparison fills its panes, and leaves room for it except on a slide, which has none to spare.
        let has_labels = scene.style.labels && drawing.panes.len() > 1;
        let is_for_print = scene.image.crop || units.has_printed_width;
        let key = PictureKey::new(drawing, scene);
        let is_key_lasting = key.is_lasting();
        let key_text_size = if units.has_printed_width { TEXT_SIZE } else { SMALL_TEXT_SIZE };
        let mut key_rows = key.rows(f64::from(target.cropped_width) / units.text_unit, key_text_size);
        let key_height = units.caption_pixels(key_height(key_rows.len()));
        let keeps_room = has_labels && !(target.is_presenting && key_rows.is_empty());
        let top = if keeps_room || is_key_lasting || (!key_rows.is_empty() && is_for_print) {
            key_height
        } else {
            0
        };

        let colors = color_caption(drawing, scene, f64::from(width) / units.text_unit);
        let colors_height = colors.as_ref().map_or(0, |caption| units.caption_pixels(caption.height()));

        let room = PixelRect { origin: [0, top], size: [width, height - top - colors_height] };
        let label_height = if has_labels { units.caption_pixels(LABEL_HEIGHT) } else { 0 };
        let half_gutter = (scene.style.gutter * units.unit / 2.0) as u32;
        let grid = PaneGrid::new(room, drawing.panes.len() as u32, &framing, label_height, half_gutter);

        let mut panes = Vec::new();
        let mut captions = Vec::new();
        for (index, pane) in (0..).zip(&drawing.panes) {
            panes.push(grid.pane_rect(index));
            let label = Caption::Label { name: pane.method.name(), note: pane.note.clone() };
            captions.push(PlacedCaption { rect: grid.label_rect(index), caption: label });
        }
        if let Some(colors) = colors {
            let rect = PixelRect { origin: [0, grid.bottom], size: [width, colors_height] };
            captions.push(PlacedCaption { rect, caption: colors });
        }

        let pane_size = panes[0].size.map(f64::from);
        let projection = scene.camera.projection(framing, pane_size);
        let overview = drawing.overview.as_ref().filter(|_| scene.style.labels);
        let overlays: Vec<PaneOverlay> = (0..panes.len())
            .map(|pane| PaneOverlay::new(drawing, scene, pane, &projection, pane_size))
            .collect();
        let mut layout = Self {
            size: target.size,
            panes,
            inset: Inset::new(&drawing.source, scene, &projection, pane_size),
            locator: overview.and_then(|overview| {
                Locator::new(overview, &overlays[0].subject, pane_size, overlays.len() == 1)
            }),
            overlays,
            framing,
            captions,
            unit: units.unit,
            line_unit: units.line_unit,
            text_unit: units.text_unit,
            has_one_text_size: units.has_printed_width,
            is_presenting: target.is_presenting,
        };

        if let Some(glyphs) = layout.glyphs(drawing, scene, 0)
            && let Some(thinning) = &drawing.panes[0].thinning
        {
            fill_in_count(&mut key_rows, glyphs, thinning.tet_count);
        }
        if !key_rows.is_empty() {
            // A lasting key belongs to the panes, and stays just above them.
            let key_top = if is_key_lasting { grid.top - key_height } else { 0 };
            let rect = PixelRect { origin: [0, key_top], size: [width, key_height] };
            let caption = Caption::Key { rows: key_rows, is_centered: scene.image.crop || is_key_lasting };
            layout.captions.push(PlacedCaption { rect, caption });
        }
        layout.captions.retain(|PlacedCaption { rect, .. }| rect.size[1] > 0 && rect.fits(target.size));
        layout
    }

    /// Each pane followed by its inset, and then the locator, which is the order in which they are drawn.
    pub fn draw_areas(&self) -> Vec<DrawArea> {
        let mut areas = Vec::new();
        for (pane, &rect) in self.panes.iter().enumerate() {
            let area = DrawArea { pane, rect, inset: None, is_locator: false };
            areas.push(area);
            if let Some(inset) = self.inset {
                areas.push(DrawArea { rect: inset.area.translated(rect.origin), inset: Some(inset), ..area });
            }
        }
        if let Some(locator) = &self.locator {
            let rect = locator.area.translated(self.panes[0].origin);
            areas.push(DrawArea { pane: 0, rect, inset: None, is_locator: true });
        }
        areas
    }

    /// The ellipsoids that a thinned pane shows at the present zoom.
    pub fn glyphs(&self, drawing: &Drawing, scene: &Scene, pane: usize) -> Option<Glyphs> {
        let thinning = drawing.panes[pane].thinning.as_ref()?;
        Some(thinning.at_zoom(self.units_per_length(scene), scene.view.ellipsoid_size))
    }

    /// The projection that all panes share. A camera's own framing counts even if it is newer than the layout.
    pub fn projection(&self, scene: &Scene) -> Projection {
        let framing = scene.camera.framing.unwrap_or(self.framing);
        scene.camera.projection(framing, self.pane_size())
    }

    /// How many [`unit`](Self::unit)s a length of 1 in the mesh covers, at the camera's target.
    pub fn units_per_length(&self, scene: &Scene) -> f64 {
        let [width, height] = self.pane_size();
        width.min(height) / 2.0 / self.projection(scene).unit / self.unit
    }

    /// The size of each pane in pixels.
    pub fn pane_size(&self) -> [f64; 2] {
        self.panes[0].size.map(f64::from)
    }
}

impl PaneOverlay {
    fn new(
        drawing: &Drawing,
        scene: &Scene,
        pane: usize,
        projection: &Projection,
        pane_size: [f64; 2],
    ) -> Self {
        let method = drawing.panes[pane].method;
        let notes = &drawing.panes[pane].notes;
        let of_scene =
            scene.annotations.iter().filter(|annotation| annotation.method.is_none_or(|only| only == method));
        let mut annotations: Vec<Annotation> = of_scene.cloned().collect();
        for annotation in &notes.annotations {
            let label = if scene.style.labels { annotation.label.clone() } else { String::new() };
            annotations.push(Annotation { label, ..annotation.clone() });
        }

        let subject = if drawing.shape == Shape::Explanation {
            Outline::around(&notes.subject, projection, pane_size)
        } else if drawing.overview.is_some() || annotations.iter().any(|annotation| annotation.keeps_clear) {
            Outline::around(&drawing.framed_points(scene), projection, pane_size)
        } else {
            Outline::default()
        };
        Self { annotations, subject }
    }
}

/// The colorbar or the legend of regions, if the picture has one. `width` is the picture's, in text units.
fn color_caption(drawing: &Drawing, scene: &Scene, width: f64) -> Option<Caption> {
    if !drawing.uses_colormap || !scene.style.colorbar {
        return None;
    }
    let mut scale = drawing.scale.clone()?;
    if let Some(legend) = Legend::new(&scale, &scene.view, width) {
        return Some(Caption::Legend(legend));
    }

    // A single pane has no label, so its note joins the title.
    if drawing.panes.len() == 1
        && let Some(note) = &drawing.panes[0].note
    {
        scale.title = format!("{},  {note}", scale.title);
    }
    Some(Caption::Colorbar(scale))
}

/// The units of a [`Layout`], which are needed before anything can be placed.
struct LayoutUnits {
    unit: f64,
    line_unit: f64,
    text_unit: f64,
    /// Whether the text is sized in points, for a figure whose width on paper is stated.
    has_printed_width: bool,
    /// No caption is taller than this many pixels.
    max_caption_height: f64,
}

impl LayoutUnits {
    fn new(scene: &Scene, target: LayoutTarget) -> Self {
        // A picture's size is the geometric mean of its sides, but a long strip is measured by its shorter side.
        let [width, height] = target.size.map(f64::from);
        let unit = ((width * height).sqrt() / 1000.0).min(width.min(height) / 520.0);

        let text_factor = if target.is_presenting { PRESENTING_TEXT_FACTOR } else { 1.0 };
        let line_factor = if target.is_presenting { PRESENTING_LINE_FACTOR } else { 1.0 };
        let printed_width = if target.is_presenting { None } else { scene.image.width };
        let text_unit = match printed_width {
            Some(centimeters) => {
                let points = centimeters * POINTS_PER_CENTIMETRE;
                scene.image.font_size / TEXT_SIZE * f64::from(target.cropped_width) / points
            }
            None => unit * scene.style.text_size * text_factor,
        };
        Self {
            unit,
            line_unit: unit * scene.style.line_width * line_factor,
            text_unit,
            has_printed_width: printed_width.is_some(),
            max_caption_height: if printed_width.is_some() { height / 3.0 } else { height / 5.0 },
        }
    }

    /// The pixels that a caption gets, given its height in text units.
    fn caption_pixels(&self, height: f64) -> u32 {
        (height * self.text_unit).min(self.max_caption_height) as u32
    }
}

/// Rows and columns of equal slots, each of which holds a pane and the label below it. Lengths are in pixels.
struct PaneGrid {
    columns: u32,
    top: u32,
    bottom: u32,
    slot_size: [u32; 2],
    label_height: u32,
    /// What a pane gives up at its left and right, and at its top and bottom, to make the gutters.
    padding: [u32; 2],
}

impl PaneGrid {
    /// Choosing the columns counts a slot's width this much more, which favours a single row.
    const WIDTH_BONUS: f64 = 1.15;
    /// A single row of panes is at most this many times as tall as the mesh needs.
    const MAX_ROW_HEIGHT: f64 = 1.1;

    /// The grid for `count` panes in `room`, which starts at the picture's left edge.
    fn new(room: PixelRect, count: u32, framing: &Framing, label_height: u32, half_gutter: u32) -> Self {
        let aspect = (framing.half_size[0] / framing.half_size[1]).clamp(0.3, 4.0);
        let columns = Self::best_columns(room.size, count, aspect);
        let [slot_width, full_height] = Self::slot_size(room.size, count, columns);
        let label_height = label_height.min(full_height / 2);

        // In a tall picture a single row leaves room above and below, so that the labels stay near the meshes.
        let mut spare_height = 0;
        if columns == count && count > 1 {
            let pane_height = (Self::MAX_ROW_HEIGHT * f64::from(slot_width) / aspect) as u32 + 1;
            spare_height = full_height.saturating_sub(pane_height + label_height);
        }
        let slot_height = full_height - spare_height;

        // There are gutters only in a direction in which panes meet.
        let padding_x = if columns > 1 { half_gutter.min(slot_width / 4) } else { 0 };
        let padding_y = if columns < count { half_gutter.min((slot_height - label_height) / 4) } else { 0 };
        Self {
            columns,
            top: room.origin[1] + spare_height / 2,
            bottom: room.origin[1] + room.size[1] - spare_height / 2,
            slot_size: [slot_width, slot_height],
            label_height,
            padding: [padding_x, padding_y],
        }
    }

    /// The number of columns that fills every row, and draws a mesh of this aspect ratio widest.
    fn best_columns(room: [u32; 2], count: u32, aspect: f64) -> u32 {
        let mesh_width = |&columns: &u32| {
            let [width, height] = Self::slot_size(room, count, columns).map(f64::from);
            (Self::WIDTH_BONUS * width).min(aspect * height) as u32
        };
        (1..=count).filter(|&columns| count.is_multiple_of(columns)).max_by_key(mesh_width).unwrap_or(1)
    }

    fn slot_size([width, height]: [u32; 2], count: u32, columns: u32) -> [u32; 2] {
        let rows = count.div_ceil(columns);
        [(width / columns).max(1), (height / rows).max(1)]
    }

    fn slot_origin(&self, index: u32) -> [u32; 2] {
        let [width, height] = self.slot_size;
        [index % self.columns * width, self.top + index / self.columns * height]
    }

    fn pane_rect(&self, index: u32) -> PixelRect {
        let [width, height] = self.slot_size;
        let [padding_x, padding_y] = self.padding;
        let size = [width - 2 * padding_x, height - self.label_height - 2 * padding_y];
        PixelRect { origin: self.padding, size }.translated(self.slot_origin(index))
    }

    fn label_rect(&self, index: u32) -> PixelRect {
        let [width, height] = self.slot_size;
        let in_slot = PixelRect { origin: [0, height - self.label_height], size: [width, self.label_height] };
        in_slot.translated(self.slot_origin(index))
    }
}
