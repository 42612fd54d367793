//! Holds every lesson and every picture of the gallery to the rules of framing in `docs/architecture.md`.
//!
//! The rules are checked on the pixels that were drawn, and on the boxes of the lettering.

use std::fs;

use dualvol_pictures::drawing::caption::Caption;
use dualvol_pictures::drawing::layout::DrawArea;
use dualvol_pictures::drawing::notes::Swatch;
use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::MeshReference;
use dualvol_pictures::scene::annotation::{Annotation, Stroke};
use dualvol_pictures::scene::camera::Framing;

use super::*;
use crate::lettering::{Bitmap, Graphic, Text, overlay_graphics};

/// The least fraction of its pane's width or height that a subject spans.
const LEAST_SPAN: f64 = 0.7;
/// A pixel belongs to the subject if it is more opaque than this. Less is the rim of what fades out.
const LEAST_ALPHA: u8 = 20;
/// What is left for the picture on a slide of 1280×720.
const SLIDE_PICTURE: [u32; 2] = [880, 570];
/// What is left for it in a window of 1440×900.
const WINDOW_PICTURE: [u32; 2] = [1040, 840];

/// What one picture is made of.
struct Measured {
    layout: Layout,
    /// The subject alone, with the strokes of its annotations and without its shadow.
    subject: Bitmap,
    /// The picture as the GPU drew it, with the inset and the locator.
    drawn: Bitmap,
    texts: Vec<Text>,
}

impl Measured {
    fn new(figures: &mut FigureRenderer, scene: &Scene, target: LayoutTarget) -> Self {
        let progress = Progress::default();
        let mut scene = scene.clone();
        scene.camera.framing = Some(figures.prepare(&scene, &progress).unwrap().framing(&scene));
        scene.style.shadow = false;
        scene.style.ambient_occlusion = false;
        scene.image.transparent = true;
        scene.image.supersampling = 1;
        let (page, layout) = figures.draw_for(&scene, target, &progress).unwrap();

        let mut unlabelled = Layout { inset: None, locator: None, ..layout.clone() };
        for annotation in unlabelled.overlays.iter_mut().flat_map(|overlay| &mut overlay.annotations) {
            annotation.label.clear();
        }
        let mut subject = Bitmap {
            size: layout.size,
            pixels: figures
                .render(&scene, &unlabelled, &progress)
                .unwrap()
                .read_pixels(&figures.renderer.gpu)
                .unwrap(),
        };
        for graphic in overlay_graphics(&scene, &unlabelled) {
            subject.paint(&graphic);
        }

        let text_of = |graphic| match graphic {
            Graphic::Text(text) => Some(text),
            _ => None,
        };
        Self {
            layout,
            subject,
            drawn: page.picture,
            texts: page.lettering.into_iter().filter_map(text_of).collect(),
        }
    }

    /// The bounds of the subject in any pane, from that pane's top left.
    fn bounds_in_panes(&self) -> Option<PixelBounds> {
        let in_pane = |pane: &PixelRect| {
            let [left, top] = pane.origin;
            let bounds =
                filled_pixels(&self.subject, *pane).map(|[x, y]| PixelBounds::of_pixel([x - left, y - top]));
            bounds.reduce(PixelBounds::union)
        };
        self.layout.panes.iter().filter_map(in_pane).reduce(PixelBounds::union)
    }

    /// The rules that this picture breaks on its own.
    fn faults(&self) -> Vec<String> {
        [self.faults_of_subject(), self.faults_of_text(), self.faults_of_key()].concat()
    }

    fn faults_of_subject(&self) -> Vec<String> {
        let mut faults = Vec::new();
        let PixelRect { origin, size } = self.bounds_in_panes().expect("the picture is empty").to_rect();
        let pane_size = self.layout.panes[0].size;
        if (0..2).any(|axis| origin[axis] == 0 || origin[axis] + size[axis] == pane_size[axis]) {
            faults.push("the subject is cut off".to_owned());
        }
        if self.small_pictures().any(|area| filled_pixels(&self.subject, area.rect).next().is_some()) {
            faults.push("an inset or the locator covers the subject".to_owned());
        }
        faults
    }

    fn small_pictures(&self) -> impl Iterator<Item = DrawArea> {
        self.layout.draw_areas().into_iter().filter(|area| area.inset.is_some() || area.is_locator)
    }

    fn faults_of_text(&self) -> Vec<String> {
        let mut faults = Vec::new();
        for (index, text) in self.texts.iter().enumerate() {
            let words = &text.words;
            let Some(rect) = box_of(text).filter(|rect| rect.fits(self.layout.size)) else {
                faults.push(format!("{words:?} is clipped"));
                continue;
            };
            if [&self.subject, &self.drawn].iter().any(|bitmap| filled_pixels(bitmap, rect).next().is_some())
            {
                faults.push(format!("{words:?} covers the picture"));
            }
            for other in &self.texts[..index] {
                if box_of(other).is_some_and(|other| overlap(rect, other)) {
                    faults.push(format!("{words:?} covers {:?}", other.words));
                }
            }
        }
        faults
    }

    fn faults_of_key(&self) -> Vec<String> {
        let mut entries = Vec::new();
        for placed in &self.layout.captions {
            if let Caption::Key { rows, .. } = &placed.caption {
                entries.extend(rows.iter().flatten().filter(|entry| entry.swatch != Swatch::None));
            }
        }
        let mut faults = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            if let Some(other) = entries[..index].iter().find(|other| other.swatch == entry.swatch) {
                faults.push(format!("{:?} and {:?} look alike", other.name, entry.name));
            }
        }
        faults
    }
}

fn filled_pixels(bitmap: &Bitmap, rect: PixelRect) -> impl Iterator<Item = [u32; 2]> {
    let PixelRect { origin: [left, top], size: [width, height] } = rect;
    let pixels = (top..top + height).flat_map(move |y| (left..left + width).map(move |x| [x, y]));
    pixels.filter(|[x, y]| bitmap.pixels[(y * bitmap.size[0] + x) as usize][3] > LEAST_ALPHA)
}

/// The box from the top of a text's capitals to its descenders. `None` if it starts outside the picture.
fn box_of(text: &Text) -> Option<PixelRect> {
    let origin = [text.left(), text.position[1] - 0.73 * text.size];
    let size = [text.width(), 0.92 * text.size].map(|pixels| pixels as u32);
    origin
        .iter()
        .all(|&pixels| pixels >= 0.0)
        .then(|| PixelRect { origin: origin.map(|pixels| pixels as u32), size })
}

fn overlap(first: PixelRect, second: PixelRect) -> bool {
    let starts_before_end =
        |a: PixelRect, b: PixelRect| (0..2).all(|i| a.origin[i] < b.origin[i] + b.size[i]);
    starts_before_end(first, second) && starts_before_end(second, first)
}

/// The rules that the steps of one motion break.
fn faults_of(steps: &[Scene], target: LayoutTarget) -> Vec<String> {
    let mut figures = FigureRenderer::new(Stage::load(&steps[0], &Progress::default()).unwrap()).unwrap();
    let pictures: Vec<Measured> =
        steps.iter().map(|scene| Measured::new(&mut figures, scene, target)).collect();

    let mut faults = Vec::new();
    for (step, picture) in pictures.iter().enumerate() {
        faults.extend(picture.faults().into_iter().map(|fault| format!("step {step}: {fault}")));
    }
    let bounds = pictures.iter().filter_map(Measured::bounds_in_panes).reduce(PixelBounds::union).unwrap();
    let [width, height] = bounds.to_rect().size.map(f64::from);
    let [pane_width, pane_height] = pictures[0].layout.pane_size();
    let span = (width / pane_width).max(height / pane_height);
    if span < LEAST_SPAN {
        faults.push(format!("the subject spans only {:.0}%", 100.0 * span));
    }
    faults
}

#[test]
fn every_lesson_is_well_framed_at_the_start_middle_and_end_of_its_control() {
    let mut faults = Vec::new();
    for lesson in LESSONS {
        for &show in lesson.shows {
            let [least, greatest] = [*lesson.control.range.start(), *lesson.control.range.end()];
            let steps = [least, f64::midpoint(least, greatest), greatest].map(|value| {
                let mut scene = lesson.scene();
                lesson.switch_to(&mut scene, show);
                (lesson.apply)(&mut scene, lesson.control.nearest_value(value));
                scene
            });
            let slide = LayoutTarget { is_presenting: true, ..LayoutTarget::with_size(SLIDE_PICTURE) };
            for (place, target) in [("slide", slide), ("window", LayoutTarget::with_size(WINDOW_PICTURE))] {
                let name = format!("{}, {show:?}, {place}", lesson.name);
                faults.extend(faults_of(&steps, target).into_iter().map(|fault| format!("{name}: {fault}")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_picture_of_the_gallery_is_well_framed() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let page = fs::read_to_string(docs.join("gallery.md")).unwrap();
    let names: Vec<&str> = page.split_whitespace().filter(|word| word.ends_with(".png")).collect();
    assert!(names.len() >= 7);

    let mut faults = Vec::new();
    for name in names {
        let scene = file::open(&docs.join("images").join(name), None).unwrap();
        let target = LayoutTarget::with_size(scene.image.size);
        faults.extend(faults_of(&[scene], target).into_iter().map(|fault| format!("{name}: {fault}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_rules_find_a_subject_that_is_cut_off_or_small_and_a_label_that_covers_it() {
    let faults_with = |half_size: f64, annotations: Vec<Annotation>| {
        let mut scene = Scene { annotations, ..Scene::of(MeshReference::builtin("grid:2")) };
        scene.camera.framing = Some(Framing { target: [0.5; 3], half_size: [half_size; 2] });
        faults_of(&[scene], LayoutTarget::with_size([300, 300])).join("; ")
    };
    assert_eq!(faults_with(0.95, Vec::new()), "");
    assert!(faults_with(0.3, Vec::new()).contains("cut off"));
    assert!(faults_with(2.0, Vec::new()).contains("spans only"));

    let label =
        Annotation { label: "middle".into(), ..Annotation::through(Stroke::Dots, [[0.5; 3].into()], 9.0) };
    let twice = faults_with(0.95, vec![label.clone(), label.clone()]);
    assert!(twice.contains("covers the picture") && twice.contains(r#"covers "middle""#), "{twice}");
    let clear = Annotation { keeps_clear: true, ..label };
    assert_eq!(faults_with(0.95, vec![clear.clone(), clear]), "");
}
