//! What follows the camera: a scene's annotations, and the inset's outline and leader.

use dualvol_core::internal::mesh::one_line;
use dualvol_pictures::drawing::inset::{Inset, pixel_at};
use dualvol_pictures::drawing::layout::{Layout, TEXT_SIZE};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::annotation::{Annotation, Stroke};
use nalgebra::Vector2;

use super::{Graphic, Text};

type Pixel = Vector2<f64>;

/// Ink for one panel, from its top left.
struct Pen<'a> {
    scene: &'a Scene,
    layout: &'a Layout,
    ink: Vec<Graphic>,
}

/// In pixels, from the picture's top left.
pub fn overlay_ink(scene: &Scene, layout: &Layout) -> Vec<Graphic> {
    let of_pane = |(area, method): (&dualvol_pictures::drawing::layout::PixelRect, _)| {
        let mut pen = Pen { scene, layout, ink: Vec::new() };
        let own =
            scene.annotations.iter().filter(|annotation| annotation.method.is_none_or(|only| only == method));
        own.for_each(|annotation| pen.annotate(annotation));
        layout.inset.into_iter().for_each(|inset| pen.frame(inset));
        let origin = area.origin.map(|pixels| pixels as f32);
        pen.ink.into_iter().map(move |ink| ink.placed(1.0, origin))
    };
    layout.panes.iter().zip(scene.panes()).flat_map(of_pane).collect()
}

fn narrow(pixel: Pixel) -> [f32; 2] {
    pixel.cast::<f32>().into()
}

impl Pen<'_> {
    fn size(&self) -> Pixel {
        self.layout.pane_size().into()
    }

    fn holds(&self, place: &Pixel) -> bool {
        place.min() >= 0.0 && (self.size() - place).min() >= 0.0
    }

    /// The part of a segment that lies in the panel.
    fn clip(&self, from: Pixel, to: Pixel) -> Option<[Pixel; 2]> {
        let [mut enter, mut leave] = [0.0_f64, 1.0];
        for axis in 0..2 {
            let [near, far] =
                [0.0, self.size()[axis]].map(|edge| (edge - from[axis]) / (to[axis] - from[axis]));
            (enter, leave) = (enter.max(near.min(far)), leave.min(near.max(far)));
        }
        (enter < leave).then(|| [enter, leave].map(|share| from.lerp(&to, share)))
    }

    fn line(&mut self, places: &[Pixel], width: f64, color: [u8; 3]) {
        self.ink.push(Graphic::Line {
            points: places.iter().copied().map(narrow).collect(),
            width: width as f32,
            color,
        });
    }

    /// With a rim in the background's colour, so that it shows on anything.
    fn rimmed_line(&mut self, places: &[Pixel], width: f64, color: [u8; 3]) {
        self.line(places, 2.2 * width, self.scene.style.theme.background());
        self.line(places, width, color);
    }

    fn annotate(&mut self, annotation: &Annotation) {
        let (projection, theme) = (self.layout.projection(self.scene), self.scene.style.theme);
        let seen = annotation.points.iter().filter_map(|&point| projection.project(point.into()));
        let places: Vec<Pixel> =
            seen.map(|(place, _)| pixel_at(place, self.layout.pane_size()).into()).collect();
        let color = annotation.color.unwrap_or(theme.ink());
        let width = annotation.width * self.layout.line_unit / self.scene.style.line_width;
        let legs: Vec<[Pixel; 2]> = places.windows(2).filter_map(|leg| self.clip(leg[0], leg[1])).collect();
        match annotation.stroke {
            Stroke::Solid => legs.iter().for_each(|leg| self.line(leg, width, color)),
            Stroke::Dashed => {
                for [from, to] in legs {
                    // An odd number of parts begins and ends with a dash.
                    let parts = ((to - from).norm() / (5.0 * width).max(2.0)) as usize * 2 + 1;
                    let at = |part: usize| from.lerp(&to, part as f64 / parts as f64);
                    (0..parts).step_by(2).for_each(|part| self.line(&[at(part), at(part + 1)], width, color));
                }
            }
            Stroke::Dots => {
                let disc = |place: &Pixel, radius: f64, color| Graphic::Disc {
                    center: narrow(*place),
                    radius: radius as f32,
                    color,
                };
                let dots = places.iter().filter(|place| self.holds(place));
                let dots = dots.flat_map(|place| {
                    [disc(place, 0.62 * width, theme.background()), disc(place, 0.5 * width, color)]
                });
                self.ink.extend(dots.collect::<Vec<_>>());
            }
        }
        if let Some(&place) = places.last().filter(|place| self.holds(place) && !annotation.label.is_empty())
        {
            self.label(annotation, place, color, 0.7 * width);
        }
    }

    /// On a plate that stays within the panel, with a leader that stops `gap` short of `target`.
    fn label(&mut self, annotation: &Annotation, target: Pixel, color: [u8; 3], gap: f64) {
        let em = TEXT_SIZE * self.layout.text_unit * if self.layout.has_one_text_size { 1.0 } else { 1.25 };
        let words = one_line(&annotation.label);
        let mut text =
            Text { words, is_bold: true, place: [0.0; 2], is_centered: true, size: em as f32, color };
        let half = Pixel::new(f64::from(text.width()) / 2.0 + 0.3 * em, 0.7 * em);
        let [right, up] = annotation.label_offset;
        let middle = (target + Pixel::new(right, -up) * em).inf(&(self.size() - half)).sup(&half);
        if let Some(way) = (middle - target).try_normalize(gap) {
            self.rimmed_line(&[target + way * gap, middle], 0.08 * em, color);
        }
        text.place = narrow(middle + Pixel::new(0.0, 0.36 * em));
        let plate = Graphic::rectangle(
            narrow(middle - half),
            narrow(middle + half),
            self.scene.style.theme.background(),
        );
        self.ink.extend([plate, Graphic::Text(text)]);
    }

    fn frame(&mut self, Inset { area, center, half_side }: Inset) {
        let (color, width) = (self.scene.style.theme.ink(), 1.8 * self.layout.line_unit);
        let small =
            (Pixel::from(pixel_at(center, self.layout.pane_size())), half_side * self.size().min() / 2.0);
        let half = f64::from(area.size[0]) / 2.0;
        let large = (Pixel::from(area.origin.map(f64::from)).add_scalar(half), half);
        let way = large.0 - small.0;
        self.rimmed_line(
            &[small.0 + way * (small.1 / way.amax()), large.0 - way * (large.1 / way.amax())],
            width,
            color,
        );
        for (middle, half) in [small, large] {
            let corners = [[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [0.0, -1.0]];
            let corners = corners
                .map(|corner| (middle + Pixel::from(corner) * half).inf(&self.size()).sup(&Pixel::zeros()));
            self.rimmed_line(&corners, width, color);
        }
    }
}
