//! Pictures, and what can be measured in them.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use dualvol_test_support::Folder;

pub type Pixel = [u8; 4];

pub const WHITE: Pixel = [255; 4];

#[derive(PartialEq)]
pub struct Image {
    pub size: [usize; 2],
    pub pixels: Vec<Pixel>,
}

/// Nothing but the mesh, seen squarely, so that areas on the page are areas in space.
pub const PLAIN: &str = "--view front --orthographic --no-shadow --no-colorbar --no-labels --size 300x300";

/// The side of the framed unit cube, as a share of the picture's.
pub const CUBE: f64 = 1.0 / 1.14;

/// Renders to `out.png`, small unless the arguments give a size.
#[track_caller]
pub fn render(folder: &Folder, arguments: &str) -> Image {
    let size = if arguments.contains("--size") { "" } else { "--size 320x240" };
    folder.run(&format!("render {arguments} {size} -o out.png")).exits(0);
    Image::read(&folder.path("out.png"))
}

/// The crimson of what is negative, inside out or indefinite, under any light.
pub fn is_alarm([red, green, blue, _]: Pixel) -> bool {
    red > 110 && green < red / 3 && blue < red / 2
}

impl Image {
    pub fn read(path: &Path) -> Self {
        let mut reader = png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        let pixel =
            |channels: &[u8]| [0, 1, 2, 3].map(|channel| channels.get(channel).copied().unwrap_or(255));
        let pixels = bytes.chunks(frame.color_type.samples()).map(pixel).collect();
        Self { size: [frame.width as usize, frame.height as usize], pixels }
    }

    /// The pixel at these shares of the width and height.
    pub fn at(&self, x: f64, y: f64) -> Pixel {
        let [width, height] = self.size;
        self.pixels[(y * height as f64) as usize * width + (x * width as f64) as usize]
    }

    pub fn share(&self, is_counted: impl Fn(Pixel) -> bool) -> f64 {
        self.pixels.iter().filter(|&&pixel| is_counted(pixel)).count() as f64 / self.pixels.len() as f64
    }

    pub fn opaque_share(&self) -> f64 {
        self.pixels.iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum::<f64>() / self.pixels.len() as f64
    }

    /// The share of a light picture that is clearly not background.
    pub fn coverage(&self) -> f64 {
        self.share(|pixel| distance(pixel, WHITE) > 20)
    }

    /// The share of pixels that clearly differ.
    pub fn difference(&self, other: &Self) -> f64 {
        assert_eq!(self.size, other.size);
        let pairs = self.pixels.iter().zip(&other.pixels);
        pairs.filter(|&(&own, &other)| distance(own, other) > 24).count() as f64 / self.pixels.len() as f64
    }

    pub fn crop(&self, [left, top]: [usize; 2], size: [usize; 2]) -> Self {
        let rows = self.pixels.chunks(self.size[0]).skip(top).take(size[1]);
        Self { size, pixels: rows.flat_map(|row| &row[left..left + size[0]]).copied().collect() }
    }

    /// The mean of each square of `factor` pixels a side.
    pub fn shrunk(&self, factor: usize) -> Self {
        let size = self.size.map(|side| side / factor);
        let mean = |index: usize| {
            let square = self.crop([index % size[0] * factor, index / size[0] * factor], [factor; 2]).pixels;
            let sum = |channel: usize| square.iter().map(|pixel| usize::from(pixel[channel])).sum::<usize>();
            [0, 1, 2, 3].map(|channel| (sum(channel) / square.len()) as u8)
        };
        Self { size, pixels: (0..size[0] * size[1]).map(mean).collect() }
    }

    /// As it looks on a page of this grey.
    pub fn over(&self, page: u8) -> Self {
        let blend = |pixel: &Pixel| {
            let alpha = f64::from(pixel[3]) / 255.0;
            let mix =
                |channel: u8| (f64::from(channel) * alpha + f64::from(page) * (1.0 - alpha)).round() as u8;
            [mix(pixel[0]), mix(pixel[1]), mix(pixel[2]), 255]
        };
        Self { size: self.size, pixels: self.pixels.iter().map(blend).collect() }
    }
}

pub fn distance(first: Pixel, second: Pixel) -> u8 {
    first.into_iter().zip(second).map(|(own, other)| own.abs_diff(other)).max().unwrap()
}
