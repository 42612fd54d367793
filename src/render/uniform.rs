//! The values that the shaders read from uniform buffers.
//!
//! To bring a view option to a shader, add a field to [`FrameUniform`], set it in [`FrameUniform::new`], and read
//! it there as `frame.field`. The WGSL `struct` and the padding are generated.
//!
//! Positions are in one of three spaces. *Mesh space* is normalized, so that the mesh has a radius of 1. *View
//! space* runs right, up and toward the viewer from the camera's target, in units of half the pane's shorter
//! side. *Samples* count right and down in a tile's textures, several to a pixel.

use bevy::math::{Mat3, Vec2, Vec3, Vec4};
use dualvol_core::internal::palette;
use dualvol_core::mesh::Point;
use dualvol_pictures::drawing::TET_WIDTH;
use dualvol_pictures::drawing::layout::DrawArea;
use dualvol_pictures::quantities::{ColorScale, Site, is_painted};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::Projection;
use dualvol_pictures::scene::style::Theme;
use dualvol_pictures::scene::view::{Element, Layer, Shape};

use super::pick::{NO_IDENTITY, SampleKind};
use super::request::RenderRequest;
use super::tile_placement::TilePlacement;
use super::tiles::PixelTile;
use super::uniform_layout::uniform;

/// A line's width in the layout's line units.
pub(super) const LINE_WIDTH: f64 = 1.3;
/// Outlines thin out rather than take more than this fraction of an edge.
const OUTLINE_FRACTION: f64 = 0.05;
/// How far from the mesh's centre, in radii, anything is drawn. Circumcentres can lie far out.
const DEPTH_REACH: f64 = 6.0;
/// The near plane lies at most this fraction of the way from the camera's target to the eye.
const NEAR_PLANE: f64 = 0.97;
/// The period of the stripes on inside-out pieces, in line units of the default line width.
pub(super) const STRIPE_PERIOD: f64 = 9.0;
const OCCLUSION_STRENGTH: f32 = 0.58;
const SELECTION_TINT: f32 = 0.25;
/// The grey of a surface whose colours are still being computed.
const WAITING_COLOR: [u8; 3] = [219, 222, 227];
/// The pale grey of the surface under thinned ellipsoids, in the light theme and in the dark one.
const PALE_SURFACE: [[u8; 3]; 2] = [[234, 236, 241], [92, 98, 112]];
/// The `units_per_length` that makes everything count as large on screen. `shaders/surface.wgsl` tests for it.
const ALWAYS_LARGE: f64 = 1e30;
/// The colormap is sampled at both ends of this many steps. `shaders/mesh.wgsl` has the same number.
const COLORMAP_STEPS: usize = 64;

uniform! {
    /// How one tile of one pane is seen and styled. Colours are sRGB, from 0 to 1.
    struct FrameUniform {
        /// The directions right, up and toward the viewer, in mesh space.
        axes: Mat3,
        /// The camera's target in mesh space.
        focus: Vec3,
        /// The view units in a unit of mesh space.
        zoom: f32,
        /// The factors from view space to the tile's clip space.
        clip_scale: Vec2,
        /// Where the camera's target lies in the tile's clip space.
        clip_offset: Vec2,
        /// The tile's size in samples, with its margin.
        tile_size: Vec2,
        /// Where the tile's first sample lies in the pane, in samples.
        tile_origin: Vec2,
        /// The pane's size in samples.
        pane_size: Vec2,
        /// Where the tile's first sample lies in the picture, in pixels.
        picture_origin: Vec2,
        /// One over the eye's distance in view units. It is 0 without perspective.
        convergence: f32,
        /// How far behind the camera's target the far plane lies, in view units.
        far: f32,
        /// The divisor that brings the depths between the far and the near plane into the range from 0 to 1.
        depth_span: f32,
        /// How many samples a pixel has along each side.
        supersampling: f32,
        /// The width of an ordinary line in samples.
        line_width: f32,
        /// Half the width of an outline in samples, or 0 for no outlines.
        outline_radius: f32,
        /// The period of the stripes on inside-out pieces, in samples.
        stripe_period: f32,
        /// How much full ambient occlusion darkens, from 0 to 1.
        occlusion_strength: f32,
        /// The factor by which an exploded cell or tet is scaled.
        cell_scale: f32,
        /// The factor by which an ellipsoid is scaled.
        ellipsoid_scale: f32,
        /// The distance between isolines on the colormap, or 0 for no isolines.
        isoline_step: f32,
        /// The position on the colormap of the one heavier isoline.
        isoline_anchor: f32,
        /// The shadow map's first coordinate, as a linear function of `(x, y, z, 1)` in mesh space.
        ground_u: Vec4,
        /// The shadow map's second coordinate, in the same form.
        ground_v: Vec4,
        /// The height above the ground, in the same form.
        ground_height: Vec4,
        /// The theme's background. Its alpha is 0 in a transparent picture.
        background_color: Vec4,
        /// The theme's colour for lines and text.
        ink_color: Vec4,
        /// The colour of what is negative, inside out or indefinite.
        alarm_color: Vec4,
        /// The colour of negative edges other than the worst.
        pale_alarm_color: Vec4,
        /// The colour of the selection's border and tint.
        selection_color: Vec4,
        /// The colour of the dots and shift lines of face centres.
        face_center_color: Vec4,
        /// The colour of the dots and shift lines of tet centres.
        tet_center_color: Vec4,
        /// The colour of tets, surfaces and small cells when no quantity colours them.
        plain_color: Vec4,
        /// The colour of what has no value.
        no_value_color: Vec4,
        /// The middle of the selection in mesh space. Pale neighbours in front of it shrink away.
        selection_center: Vec3,
        /// How much of the selection's colour is mixed into what is selected, from 0 to 1.
        selection_tint: f32,
        /// The identity of the highlighted cell, tet or ellipsoid, or 0 for none.
        selected_identity: u32,
        /// 1 if the values colour this pane, or else 0.
        uses_colormap: u32,
        /// How much the darkest shadow darkens the ground, from 0 to 1.
        shadow_strength: f32,
        /// A typical edge's length in view units.
        edge_length: f32,
        /// The width in samples of the tets' edges on a surface, or 0 if they are not shown.
        surface_edge_width: f32,
        /// 1 if the values belong to the tets, or 0 if they belong to the vertices.
        values_on_tets: u32,
        /// The mask that turns a tet's index in the mesh into its index in its batch.
        batch_mask: u32,
        /// The thousandths of the picture's size in a unit of mesh space. It is huge if the style does not adapt.
        units_per_length: f32,
        /// How far cells keep their own hues, from 0 to 1.
        hue_variety: f32,
        /// How many bands the colormap has, or 0 if it is smooth.
        color_bands: f32,
        /// 1 if the values colour the surface, and 0 if that is plain or only carries ellipsoids.
        paints_surface: u32,
        /// The longest semi-axis of a thinned ellipsoid, in mesh space.
        glyph_radius: f32,
        /// The depth behind a section's plane, as a linear function of `(x, y, z, 1)` in view space.
        section_plane: Vec4,
        /// The centre of the ball that a sketch fades out of, in mesh space.
        lens_center: Vec3,
        /// The distances from that centre at which the fading starts and ends, in mesh space.
        lens_fade: Vec2,
        /// 1 if a sketch also fades before the pane's edge, or else 0.
        fades_at_pane_edge: u32,
        /// 1 if a sketch shows through whatever lies in front of it, or else 0.
        sketch_shows_through: u32,
        /// The factor on the width that a stroke thins out to.
        thinned_line_factor: f32,
        /// The smooth colormap at even steps from 0 to 1.
        colormap: [Vec4; COLORMAP_STEPS + 1],
    }
}

uniform! {
    /// What the pointer is over. It is a uniform of its own, so that hovering redraws no geometry.
    struct HoverUniform {
        /// The identity of the samples to highlight, or 0 for none.
        pub identity: u32,
    }
}

impl FrameUniform {
    pub(super) fn new(request: &RenderRequest, area: DrawArea, tile: &PixelTile, batch_size: usize) -> Self {
        let RenderRequest { scene, drawing, geometry, layout, quality } = *request;
        let source = &drawing.source;
        let projection = match &layout.locator {
            Some(locator) if area.is_locator => locator.projection(),
            _ => layout.projection(scene),
        };
        let explosion = request.explosion(area.pane);
        let placement = TilePlacement::new(layout, area, tile);

        let focus = source.normalized(projection.target);
        let zoom = source.half_diagonal() / projection.unit;
        let far = (focus.norm() + DEPTH_REACH) * zoom;
        let near = far.min(NEAR_PLANE / projection.convergence);

        let samples_per_pixel = placement.samples_per_pixel();
        let line_width = LINE_WIDTH * layout.line_unit * samples_per_pixel;
        let edge_length = source.typical_edge / projection.unit;
        let edge_samples = placement.length_in_samples(edge_length);

        let has_values = drawing.panes[area.pane].values.iter().any(|value| value.is_finite());
        let uses_colormap = drawing.uses_colormap && has_values;
        let paints_surface = uses_colormap && drawing.shape == Shape::Surface;
        let glyphs = layout.glyphs(drawing, scene, area.pane);
        let isolines = if paints_surface { Isolines::new(request) } else { Isolines::NONE };
        let selection_center = scene.view.selection.and_then(|element| source.middle_of(element));
        let [right, up, toward_viewer] = projection.axes.map(vec3);

        Self {
            axes: Mat3::from_cols(right, up, toward_viewer),
            focus: vec3(focus),
            zoom: zoom as f32,
            clip_scale: per_axis(|axis| placement.clip_scale(axis)),
            clip_offset: per_axis(|axis| placement.clip_offset(axis)),
            tile_size: per_axis(|axis| placement.tile_samples[axis]),
            tile_origin: per_axis(|axis| placement.origin[axis] * placement.supersampling),
            pane_size: per_axis(|axis| placement.pane_samples[axis]),
            picture_origin: per_axis(|axis| f64::from(area.rect.origin[axis]) + placement.origin[axis]),
            convergence: projection.convergence as f32,
            far: far as f32,
            depth_span: ((near + far) / (1.0 - projection.convergence * near)) as f32,
            supersampling: placement.supersampling as f32,
            line_width: line_width as f32,
            outline_radius: outline_width(request, area, line_width, edge_samples) as f32 / 2.0,
            stripe_period: (STRIPE_PERIOD * layout.line_unit / scene.style.line_width * samples_per_pixel)
                as f32,
            occlusion_strength: if quality.has_occlusion { OCCLUSION_STRENGTH } else { 0.0 },
            cell_scale: if drawing.shape == Shape::Section { 1.0 } else { explosion.scale as f32 },
            ellipsoid_scale: scene.view.ellipsoid_size as f32,
            isoline_step: isolines.step,
            isoline_anchor: isolines.anchor,
            ground_u: geometry.ground.u.into(),
            ground_v: geometry.ground.v.into(),
            ground_height: geometry.ground.height.into(),
            background_color: opaque(scene.style.theme.background())
                .with_w(f32::from(!quality.is_transparent)),
            ink_color: opaque(scene.style.theme.text_color()),
            alarm_color: opaque(palette::ALARM),
            pale_alarm_color: opaque(palette::PALE_ALARM),
            selection_color: opaque(palette::SELECTION),
            face_center_color: opaque(palette::FACE_CENTER),
            tet_center_color: opaque(palette::TET_CENTER),
            plain_color: opaque(plain_color(request, area)),
            no_value_color: opaque(palette::NO_VALUE),
            selection_center: vec3(source.normalized(selection_center.unwrap_or(Point::zeros()))),
            selection_tint: if uses_colormap { 0.0 } else { SELECTION_TINT },
            selected_identity: selected_identity(request),
            uses_colormap: u32::from(uses_colormap),
            shadow_strength: shadow_strength(request, area),
            edge_length: edge_length as f32,
            surface_edge_width: surface_edge_width(request, area, line_width, edge_samples) as f32,
            values_on_tets: u32::from(drawing.site == Site::Tets),
            batch_mask: batch_size as u32 - 1,
            units_per_length: units_per_length(request, &placement) as f32,
            hue_variety: explosion.hue_variety as f32,
            color_bands: drawing.scale.as_ref().map_or(0, |scale| scale.bands) as f32,
            paints_surface: u32::from(paints_surface),
            glyph_radius: glyphs.map_or(0.0, |glyphs| glyphs.radius / source.half_diagonal()) as f32,
            section_plane: section_plane(request, area, &projection),
            lens_center: vec3(source.normalized(drawing.lens.center)),
            lens_fade: per_axis(|end| drawing.lens.fade[end] / source.half_diagonal()),
            fades_at_pane_edge: u32::from(drawing.shape == Shape::Explanation && area.inset.is_none()),
            sketch_shows_through: u32::from(sketch_shows_through(request, area)),
            thinned_line_factor: thinned_line_factor(scene) as f32,
            colormap: colormap(drawing.scale.as_ref()),
        }
    }
}

/// Where the isolines lie on the colormap.
struct Isolines {
    step: f32,
    anchor: f32,
}

impl Isolines {
    const NONE: Self = Self { step: 0.0, anchor: 0.0 };

    fn new(request: &RenderRequest) -> Self {
        let count = request.scene.view.isolines;
        let Some(scale) = &request.drawing.scale else { return Self::NONE };
        if count == 0 || request.drawing.site != Site::Vertices {
            return Self::NONE;
        }
        // The heavier line lies at zero, or else at the round value nearest to it.
        let round_values = scale.ticks(5).into_iter().map(|tick| tick.value);
        let anchor_value = round_values.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
        Self { step: 1.0 / count as f32, anchor: scale.position_of(anchor_value) as f32 }
    }
}

/// An outline's width in samples, given those of an ordinary line and of a typical edge.
fn outline_width(request: &RenderRequest, area: DrawArea, line_width: f64, edge_samples: f64) -> f64 {
    let drawing = request.drawing;
    let style = &request.scene.style;
    if !style.outlines {
        return 0.0;
    }
    let widest = match drawing.shape {
        Shape::Surface | Shape::Explanation => return line_width,
        _ if area.is_locator || drawing.panes[area.pane].thinning.is_some() => return line_width,
        Shape::Cells | Shape::Tets if style.adaptive => {
            let cell_samples = drawing.outer_layer.width / drawing.source.typical_edge * edge_samples;
            OUTLINE_FRACTION * 1.4 * cell_samples
        }
        Shape::Ellipsoids => 0.5 * OUTLINE_FRACTION * edge_samples,
        Shape::Cells | Shape::Tets | Shape::Wireframe | Shape::Section => OUTLINE_FRACTION * edge_samples,
    };
    line_width.min(widest * style.line_width)
}

/// The width in samples of the edges on a surface. In the adaptive style the shader thins them, tet by tet.
fn surface_edge_width(request: &RenderRequest, area: DrawArea, line_width: f64, edge_samples: f64) -> f64 {
    const EDGE_FRACTION: f64 = 0.04;
    let style = &request.scene.style;
    if !request.scene.view.has_layer(Layer::Edges) || area.is_locator {
        0.0
    } else if style.adaptive {
        line_width
    } else {
        line_width.min(EDGE_FRACTION * edge_samples * style.line_width)
    }
}

fn units_per_length(request: &RenderRequest, placement: &TilePlacement) -> f64 {
    let RenderRequest { scene, drawing, layout, .. } = *request;
    if !scene.style.adaptive {
        return ALWAYS_LARGE;
    }
    let [width, height] = layout.pane_size();
    let magnification = placement.pane_width / placement.view_half_size[0] / width.min(height);
    let units = magnification * drawing.source.half_diagonal() * layout.units_per_length(scene);
    if drawing.shape == Shape::Tets { TET_WIDTH * units } else { units }
}

fn selected_identity(request: &RenderRequest) -> u32 {
    // In a close-up of a section the selection stands out by itself, and a border would hide its walls.
    let is_section_close_up = request.drawing.shape == Shape::Section && request.drawing.is_isolated;
    if !request.quality.marks_selection || is_section_close_up {
        return NO_IDENTITY;
    }
    match request.scene.view.selection {
        Some(Element::Vertex(vertex)) => SampleKind::Cell.identity(vertex),
        Some(Element::Tet(tet)) if request.drawing.shape != Shape::Ellipsoids => {
            SampleKind::Tet.identity(tet)
        }
        Some(Element::Tet(tet)) => SampleKind::Ellipsoid.identity(tet),
        Some(Element::Face(_) | Element::Edge(_)) | None => NO_IDENTITY,
    }
}

fn shadow_strength(request: &RenderRequest, area: DrawArea) -> f32 {
    if !request.drawing.source.has_shadow(request.scene) || area.inset.is_some() {
        return 0.0;
    }
    match request.scene.style.theme {
        Theme::Light => 0.38,
        Theme::Dark => 0.85,
    }
}

fn section_plane(request: &RenderRequest, area: DrawArea, projection: &Projection) -> Vec4 {
    let Some(diagram) = &request.drawing.panes[area.pane].diagram else { return Vec4::W };
    let inward = projection.axes.map(|axis| -diagram.plane.normal().dot(&axis));
    let depth_of_target = diagram.plane.coordinates(projection.target).z / projection.unit;
    vec3(inward.into()).extend(depth_of_target as f32)
}

/// An explanation, and the dots of indefinite tensors, must not be hidden.
fn sketch_shows_through(request: &RenderRequest, area: DrawArea) -> bool {
    let pane = &request.drawing.panes[area.pane];
    let has_negative_edges = request.scene.view.has_layer(Layer::NegativeWeights) && pane.diagram.is_none();
    pane.thinning.is_some() || has_negative_edges || !pane.notes.subject.is_empty()
}

/// Strokes thin out where cells are small on screen, unless the style does not adapt to size.
pub(super) fn thinned_line_factor(scene: &Scene) -> f64 {
    const NEVER_THINNED: f64 = 1e9;
    if scene.style.adaptive { scene.style.line_width } else { NEVER_THINNED }
}

fn plain_color(request: &RenderRequest, area: DrawArea) -> [u8; 3] {
    if area.is_locator || request.drawing.panes[area.pane].thinning.is_some() {
        return PALE_SURFACE[request.scene.style.theme as usize];
    }
    let awaits_colors = request.drawing.shape == Shape::Surface && is_painted(&request.scene.view);
    if awaits_colors { WAITING_COLOR } else { palette::NEUTRAL }
}

fn colormap(scale: Option<&ColorScale>) -> [Vec4; COLORMAP_STEPS + 1] {
    let Some(scale) = scale else { return [opaque([0; 3]); COLORMAP_STEPS + 1] };
    std::array::from_fn(|step| opaque(scale.smooth_color(step as f64 / COLORMAP_STEPS as f64)))
}

fn opaque(srgb: [u8; 3]) -> Vec4 {
    let [red, green, blue] = srgb.map(|channel| f32::from(channel) / 255.0);
    Vec4::new(red, green, blue, 1.0)
}

fn vec3(point: Point) -> Vec3 {
    Vec3::new(point.x as f32, point.y as f32, point.z as f32)
}

fn per_axis(value: impl Fn(usize) -> f64) -> Vec2 {
    Vec2::new(value(0) as f32, value(1) as f32)
}
