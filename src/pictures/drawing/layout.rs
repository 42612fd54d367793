//! Where the panels and captions of a picture go. All sizes follow the picture's own.

use super::inset::Inset;
use super::legend::Legend;
use super::{Drawing, Marks};
use crate::quantities::ColorScale;
use crate::scene::Scene;
use crate::scene::camera::{Framing, Projection};
use crate::scene::style::POINTS_PER_CENTIMETRE;

/// The em of ordinary text, in units of text size.
pub const TEXT_SIZE: f64 = 18.18;
const LABEL_HEIGHT: f64 = 44.0;
const COLORBAR_HEIGHT: f64 = 90.0;
const KEY_HEIGHT: f64 = 40.0;
/// Factors on the text and the lines of a projected picture.
const PROJECTED: [f64; 2] = [2.1, 1.6];

/// In pixels, from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelRect {
    pub origin: [u32; 2],
    pub size: [u32; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub enum Caption {
    Label {
        name: &'static str,
        note: Option<String>,
    },
    Colorbar(ColorScale),
    Legend(Legend),
    /// Centred, or else in the corner.
    Key(Marks, bool),
}

/// What a picture is laid out for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayoutTarget {
    pub size: [u32; 2],
    /// How many pixels of its width a crop will leave.
    pub printed_pixels: u32,
    /// Whether it is to be read from across a room.
    pub is_projected: bool,
}

impl LayoutTarget {
    pub fn of(size: [u32; 2]) -> Self {
        Self { size, printed_pixels: size[0], is_projected: false }
    }
}

/// A rectangle that one panel's geometry is drawn into: the panel's own, or its inset.
#[derive(Clone, Copy)]
pub struct DrawArea {
    pub pane: usize,
    pub area: PixelRect,
    pub inset: Option<Inset>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub size: [u32; 2],
    /// All of one size.
    pub panes: Vec<PixelRect>,
    pub inset: Option<Inset>,
    /// What each panel holds.
    pub framing: Framing,
    pub captions: Vec<(PixelRect, Caption)>,
    /// The pixels to a thousandth of the picture's size.
    pub unit: f64,
    /// The pixels to a unit of line width, and to a unit of text size.
    pub line_unit: f64,
    pub text_unit: f64,
    /// Whether labels and ticks have the size of ordinary text too.
    pub has_one_text_size: bool,
}

impl Layout {
    pub fn new(drawing: &Drawing, scene: &Scene, medium: LayoutTarget) -> Self {
        let size = medium.size;
        let (style, framing) = (&scene.style, drawing.source.framing(scene, &scene.camera));
        let aspect = (framing.half_size[0] / framing.half_size[1]).clamp(0.3, 4.0);
        let [width, height] = size.map(f64::from);
        let unit = ((width * height).sqrt() / 1000.0).min(width.min(height) / 520.0);
        let [text_factor, line_factor] = if medium.is_projected { PROJECTED } else { [1.0; 2] };
        let printed = scene.image.width.filter(|_| !medium.is_projected).map(|width| {
            scene.image.font_size / TEXT_SIZE * f64::from(medium.printed_pixels)
                / (width * POINTS_PER_CENTIMETRE)
        });
        let text_unit = printed.unwrap_or(unit * style.text_size * text_factor);
        let pixels =
            |units: f64| (units * text_unit).min(height / if printed.is_some() { 3.0 } else { 5.0 }) as u32;
        let count = drawing.panes.len() as u32;
        let mut captions = Vec::new();

        let has_labels = style.labels && count > 1;
        let scale = drawing.scale.as_ref().filter(|_| drawing.uses_colormap && style.colorbar);
        // Marks come and go during a drag and must not shift the picture, so their key takes room only in a
        // figure for print. A comparison fills its panels, and always leaves room for it.
        let marks = drawing.panes.iter().fold(Marks::default(), |marks, pane| marks.or(pane.marks));
        let has_key = style.labels && marks != Marks::default();
        let is_for_print = scene.image.crop || printed.is_some();
        let top = if has_labels || has_key && is_for_print { pixels(KEY_HEIGHT) } else { 0 };
        let colors = scale.cloned().map(|mut scale| {
            if let (1, Some(note)) = (count, &drawing.panes[0].note) {
                scale.title = format!("{},  {note}", scale.title);
            }
            Legend::of(&scale, &scene.view, width / text_unit)
                .map_or(Caption::Colorbar(scale), Caption::Legend)
        });
        let colorbar_height = colors.as_ref().map_or(0, |colors| pixels(colors.height()));
        let room = [size[0], size[1] - top - colorbar_height];

        // The arrangement that gives the mesh the most room, with a taste for a single row.
        let shape = |columns: u32| [(room[0] / columns).max(1), (room[1] / count.div_ceil(columns)).max(1)];
        let merit = |&columns: &u32| {
            (1.15 * f64::from(shape(columns)[0])).min(aspect * f64::from(shape(columns)[1])) as u32
        };
        let columns =
            (1..=count).filter(|&columns| count.is_multiple_of(columns)).max_by_key(merit).unwrap_or(1);
        let mut cell = shape(columns);
        let label_height = if has_labels { pixels(LABEL_HEIGHT).min(cell[1] / 2) } else { 0 };
        // Labels stay near their panels in a tall picture.
        let spare = if columns == count && count > 1 {
            cell[1].saturating_sub((1.1 * f64::from(cell[0]) / aspect) as u32 + 1 + label_height)
        } else {
            0
        };
        cell[1] -= spare;
        let free = [cell[0], cell[1] - label_height];
        // Each panel gives up half a gutter on the sides where panels meet.
        let [across, down] = [(0, columns > 1), (1, columns < count)].map(|(axis, is_shared)| {
            (u32::from(is_shared) * (style.gutter * unit / 2.0) as u32).min(free[axis] / 4)
        });
        let mut panes = Vec::new();
        for (index, pane) in (0..).zip(&drawing.panes) {
            let origin = [index % columns * cell[0], top + index / columns * cell[1] + spare / 2];
            panes.push(PixelRect {
                origin: [origin[0] + across, origin[1] + down],
                size: [free[0] - 2 * across, free[1] - 2 * down],
            });
            let below = PixelRect {
                origin: [origin[0], origin[1] + cell[1] - label_height],
                size: [cell[0], label_height],
            };
            captions.push((below, Caption::Label { name: pane.method.name(), note: pane.note.clone() }));
        }

        let area = PixelRect { origin: [0, top + room[1] - spare / 2], size: [size[0], colorbar_height] };
        captions.extend(colors.map(|colors| (area, colors)));
        if has_key {
            captions.push((
                PixelRect { origin: [0, 0], size: [size[0], pixels(KEY_HEIGHT)] },
                Caption::Key(marks, scene.image.crop),
            ));
        }
        captions.retain(|(area, _)| area.size[1] > 0 && area.fits(size));
        let pane_size = panes[0].size.map(f64::from);
        Self {
            size,
            panes,
            inset: Inset::new(
                &drawing.source,
                scene,
                &scene.camera.projection(framing, pane_size),
                pane_size,
            ),
            framing,
            captions,
            unit,
            line_unit: unit * style.line_width * line_factor,
            text_unit,
            has_one_text_size: printed.is_some(),
        }
    }

    /// In the order in which they are drawn.
    pub fn ports(&self) -> Vec<DrawArea> {
        let of_pane = |(pane, &area): (usize, &PixelRect)| {
            let within = |inset: Inset| PixelRect {
                origin: [0, 1].map(|axis| area.origin[axis] + inset.area.origin[axis]),
                ..inset.area
            };
            let inset = self.inset.map(|inset| DrawArea { pane, area: within(inset), inset: Some(inset) });
            [DrawArea { pane, area, inset: None }].into_iter().chain(inset)
        };
        self.panes.iter().enumerate().flat_map(of_pane).collect()
    }

    /// The view of each panel. A camera's own framing counts even if it is newer than the layout.
    pub fn projection(&self, scene: &Scene) -> Projection {
        scene.camera.projection(scene.camera.framing.unwrap_or(self.framing), self.pane_size())
    }

    /// How many [`unit`](Self::unit)s a length of 1 in the mesh covers, at the camera's target.
    pub fn units_per_length(&self, scene: &Scene) -> f64 {
        let [width, height] = self.pane_size();
        width.min(height) / 2.0 / self.projection(scene).unit / self.unit
    }

    pub fn pane_size(&self) -> [f64; 2] {
        self.panes[0].size.map(f64::from)
    }
}

impl Caption {
    /// In [`Layout::text_unit`]s.
    pub fn height(&self) -> f64 {
        match self {
            Self::Label { .. } => LABEL_HEIGHT,
            Self::Colorbar(_) => COLORBAR_HEIGHT,
            Self::Legend(legend) => legend.height(),
            Self::Key(..) => KEY_HEIGHT,
        }
    }
}

impl PixelRect {
    pub fn fits(&self, size: [u32; 2]) -> bool {
        (0..2).all(|axis| self.origin[axis] + self.size[axis] <= size[axis])
    }
}
