//! The view of one tile, as `Frame` in `shaders/common.wgsl` reads it.

use bytemuck::{Pod, Zeroable};
use dualvol_core::internal::palette;
use dualvol_core::mesh::Point;
use dualvol_pictures::drawing::TET_WIDTH;
use dualvol_pictures::drawing::layout::DrawArea;
use dualvol_pictures::quantities::{Site, is_painted};
use dualvol_pictures::scene::camera::half_pane;
use dualvol_pictures::scene::style::Theme;
use dualvol_pictures::scene::view::{Element, Layer, Shape};

use super::RenderRequest;
use super::picture::{PickKind, identity};
use super::tiles::Tile;

/// A line's width in [`Layout::line_unit`](dualvol_pictures::drawing::layout::Layout::line_unit)s.
pub(super) const LINE_WIDTH: f64 = 1.3;
/// Outlines thin out rather than take more than this share of an edge.
const OUTLINE_SHARE: f64 = 0.05;
/// How far from the mesh's centre, in radii, anything is drawn. Circumcentres can lie far out.
const DEPTH_REACH: f64 = 6.0;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct FrameUniform {
    axes: [[f32; 4]; 3],
    focus: [f32; 3],
    zoom: f32,
    window_scale: [f32; 2],
    window_offset: [f32; 2],
    tile_size: [f32; 2],
    tile_origin: [f32; 2],
    pane_size: [f32; 2],
    picture_origin: [f32; 2],
    convergence: f32,
    far: f32,
    depth_span: f32,
    supersampling: f32,
    line_width: f32,
    outline_radius: f32,
    stripe_period: f32,
    occlusion_strength: f32,
    cell_scale: f32,
    ellipsoid_scale: f32,
    isoline_step: f32,
    isoline_anchor: f32,
    ground: [[f32; 4]; 3],
    background: [f32; 4],
    ink: [f32; 4],
    alarm: [f32; 4],
    selection_color: [f32; 4],
    face_center_color: [f32; 4],
    tet_center_color: [f32; 4],
    plain_color: [f32; 4],
    no_value_color: [f32; 4],
    nest: [f32; 3],
    selection_tint: f32,
    selected: u32,
    uses_colormap: u32,
    shadow_strength: f32,
    edge_length: f32,
    surface_edge_width: f32,
    values_on_tets: u32,
    batch_mask: u32,
    units_per_length: f32,
    variety: f32,
    bands: f32,
    padding: [f32; 2],
    colormap: [[f32; 4]; 64],
    colormap_end: [f32; 4],
}

fn color(srgb: [u8; 3]) -> [f32; 4] {
    let [red, green, blue] = srgb.map(|channel| f32::from(channel) / 255.0);
    [red, green, blue, 1.0]
}

impl FrameUniform {
    pub(super) fn new(
        shot: &RenderRequest,
        DrawArea { pane, area, inset }: DrawArea,
        tile: &Tile,
        batch_size: usize,
    ) -> Self {
        let RenderRequest { scene, drawing, geometry, layout, quality } = *shot;
        let (projection, explosion) = (layout.projection(scene), shot.explosion(pane));
        let (view, style, source) = (&scene.view, &scene.style, &drawing.source);
        let (focus, zoom) = (source.normalized(projection.target), source.radius() / projection.unit);
        let far = (focus.norm() + DEPTH_REACH) * zoom;
        let near = far.min(0.97 / projection.convergence);

        let supersampling = f64::from(tile.supersampling);
        // An inset is a window on its panel's own view, so it has the same perspective.
        let (center, half) = inset
            .map_or(([0.0; 2], half_pane(layout.pane_size())), |inset| (inset.center, [inset.half_side; 2]));
        let magnification =
            f64::from(area.size[0]) / half[0] / layout.pane_size()[0].min(layout.pane_size()[1]);
        let pane_size = tile.pane_size.map(|side| f64::from(side) * supersampling);
        let tile_size = tile.samples().map(f64::from);
        let origin = tile.origin.map(|start| f64::from(start) - f64::from(tile.margin));
        let pair = |value: &dyn Fn(usize) -> f64| [value(0) as f32, value(1) as f32];
        let beyond_center =
            |axis: usize| (pane_size[axis] - 2.0 * origin[axis] * supersampling) / tile_size[axis] - 1.0;

        // A guide for occlusion is smaller than its panel, and its lines with it.
        let samples_per_pixel = pane_size[0] / f64::from(area.size[0]);
        let line_width = LINE_WIDTH * layout.line_unit * samples_per_pixel;
        let edge_length = source.typical_edge / projection.unit;
        let edge_samples = edge_length * pane_size[0] / half[0] / 2.0;
        let window_scale = |axis: usize| pane_size[axis] / tile_size[axis] / half[axis];
        let outline_width = match drawing.shape {
            _ if !style.outlines => 0.0,
            Shape::Surface => line_width,
            Shape::Cells | Shape::Tets if style.adaptive => {
                let width = drawing.outer_layer.width / source.typical_edge * edge_samples;
                line_width.min(OUTLINE_SHARE * 1.4 * width * style.line_width)
            }
            Shape::Ellipsoids => line_width.min(0.5 * OUTLINE_SHARE * edge_samples * style.line_width),
            _ => line_width.min(OUTLINE_SHARE * edge_samples * style.line_width),
        };

        let scale = drawing.scale.as_ref();
        let paint = |place: f64| color(scale.map_or([0; 3], |scale| scale.smooth_color(place)));
        let has_values = drawing.panes[pane].values.iter().any(|value| value.is_finite());
        let uses_colormap = drawing.uses_colormap && has_values;
        let has_isolines = view.isolines > 0 && uses_colormap && drawing.site == Site::Vertices;
        let (isoline_step, isoline_anchor) = scale.filter(|_| has_isolines).map_or((0.0, 0.0), |scale| {
            // The anchor is the heavier line: zero, or else a round value.
            let round =
                scale.ticks(5).into_iter().map(|(value, _)| value).min_by(|a, b| a.abs().total_cmp(&b.abs()));
            (1.0 / view.isolines as f32, scale.place(round.unwrap_or(0.0)) as f32)
        });
        let nest = view.selection.and_then(|element| source.middle_of(element)).unwrap_or(Point::zeros());
        let units_per_length = magnification * source.radius() * layout.units_per_length(scene);
        let mut background = color(style.theme.background());
        background[3] = f32::from(!quality.is_transparent);
        Self {
            axes: projection.axes.map(|axis| axis.cast::<f32>().push(0.0).into()),
            focus: focus.cast::<f32>().into(),
            zoom: zoom as f32,
            window_scale: pair(&window_scale),
            window_offset: pair(&|axis| {
                [1.0, -1.0][axis] * beyond_center(axis) - center[axis] * window_scale(axis)
            }),
            tile_size: pair(&|axis| tile_size[axis]),
            tile_origin: pair(&|axis| origin[axis] * supersampling),
            pane_size: pair(&|axis| pane_size[axis]),
            picture_origin: pair(&|axis| f64::from(area.origin[axis]) + origin[axis]),
            convergence: projection.convergence as f32,
            far: far as f32,
            depth_span: ((near + far) / (1.0 - projection.convergence * near)) as f32,
            supersampling: supersampling as f32,
            line_width: line_width as f32,
            outline_radius: outline_width as f32 / 2.0,
            stripe_period: (9.0 * layout.line_unit / style.line_width * samples_per_pixel) as f32,
            occlusion_strength: if quality.has_occlusion { 0.58 } else { 0.0 },
            cell_scale: explosion.scale as f32,
            ellipsoid_scale: view.ellipsoid_size as f32,
            isoline_step,
            isoline_anchor,
            ground: geometry.ground,
            background,
            ink: color(style.theme.ink()),
            alarm: color(palette::ALARM),
            selection_color: color(palette::SELECTION),
            face_center_color: color(palette::FACE_CENTER),
            tet_center_color: color(palette::TET_CENTER),
            // A surface that waits for its colours is grey.
            plain_color: color(if drawing.shape == Shape::Surface && is_painted(view) {
                [219, 222, 227]
            } else {
                palette::CALM
            }),
            no_value_color: color(palette::NO_VALUE),
            nest: source.normalized(nest).cast::<f32>().into(),
            selection_tint: if uses_colormap { 0.0 } else { 0.25 },
            selected: match view.selection.filter(|_| quality.marks_selection) {
                Some(Element::Vertex(vertex)) => identity(PickKind::Cell, vertex),
                Some(Element::Tet(tet)) if drawing.shape == Shape::Tets => identity(PickKind::Tet, tet),
                Some(Element::Tet(tet)) => identity(PickKind::Ellipsoid, tet),
                _ => 0,
            },
            uses_colormap: uses_colormap.into(),
            shadow_strength: match style.theme {
                _ if !source.has_shadow(scene) || inset.is_some() => 0.0,
                Theme::Light => 0.38,
                Theme::Dark => 0.85,
            },
            edge_length: edge_length as f32,
            surface_edge_width: if view.has(Layer::Edges) && style.adaptive {
                line_width as f32
            } else if view.has(Layer::Edges) {
                line_width.min(0.04 * edge_samples * style.line_width) as f32
            } else {
                0.0
            },
            values_on_tets: (drawing.site == Site::Tets).into(),
            batch_mask: batch_size as u32 - 1,
            units_per_length: match drawing.shape {
                _ if !style.adaptive => 1e30,
                Shape::Tets => TET_WIDTH * units_per_length,
                _ => units_per_length,
            } as f32,
            variety: explosion.variety as f32,
            bands: scale.map_or(0, |scale| scale.bands) as f32,
            padding: [0.0; 2],
            colormap: std::array::from_fn(|step| paint(step as f64 / 64.0)),
            colormap_end: paint(1.0),
        }
    }
}
