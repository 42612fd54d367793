//! Pictures read from PNG files, and the measurements that the tests take of them.

use std::array;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

/// Red, green, blue and alpha. The colours are not premultiplied.
pub type Pixel = [u8; 4];

pub const WHITE: Pixel = [255; 4];
pub const OPAQUE: u8 = 255;

/// A pixel that is further than this from white is not background.
const BACKGROUND_TOLERANCE: u8 = 20;

/// Two pixels that are further apart than this clearly differ.
const DIFFERENCE_TOLERANCE: u8 = 24;

pub fn alpha([_, _, _, alpha]: Pixel) -> u8 {
    alpha
}

/// How far red exceeds blue: about zero for a grey, and large for a red.
pub fn redness([red, _, blue, _]: Pixel) -> i32 {
    i32::from(red) - i32::from(blue)
}

/// Whether a pixel has, under any lighting, the crimson that marks what is negative, inverted or indefinite.
pub fn is_crimson([red, green, blue, _]: Pixel) -> bool {
    red > 110 && green < red / 3 && blue < red / 2
}

/// The largest difference between two pixels in any channel.
pub fn distance(first: Pixel, second: Pixel) -> u8 {
    (0..4).map(|channel| first[channel].abs_diff(second[channel])).max().unwrap()
}

#[derive(PartialEq)]
pub struct Image {
    /// The width and the height.
    pub size: [usize; 2],
    /// The pixels, row by row from the top.
    pub pixels: Vec<Pixel>,
}

impl Image {
    pub fn read(path: &Path) -> Self {
        let file = BufReader::new(File::open(path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();

        let size = [frame.width as usize, frame.height as usize];
        let pixels = bytes.chunks(frame.color_type.samples()).map(pixel_from_channels).collect();
        Self { size, pixels }
    }

    /// The pixel at these fractions of the width and the height, measured from the top left corner.
    pub fn at(&self, x: f64, y: f64) -> Pixel {
        let [width, height] = self.size;
        let column = (x * width as f64) as usize;
        let row = (y * height as f64) as usize;
        self.pixels[row * width + column]
    }

    /// The fraction of the pixels that pass a test.
    pub fn fraction(&self, is_counted: impl Fn(Pixel) -> bool) -> f64 {
        let count = self.pixels.iter().filter(|&&pixel| is_counted(pixel)).count();
        count as f64 / self.pixels.len() as f64
    }

    /// The mean alpha, from 0 to 1. On a transparent background, it is the fraction that is covered.
    pub fn mean_opacity(&self) -> f64 {
        let total: f64 = self.pixels.iter().map(|&pixel| opacity(pixel)).sum();
        total / self.pixels.len() as f64
    }

    /// The fraction of a picture on a white background that is clearly not background.
    pub fn coverage(&self) -> f64 {
        self.fraction(|pixel| distance(pixel, WHITE) > BACKGROUND_TOLERANCE)
    }

    /// The fraction of the pixels that clearly differ between two pictures of the same size.
    pub fn difference(&self, other: &Self) -> f64 {
        assert_eq!(self.size, other.size);
        let pairs = self.pixels.iter().zip(&other.pixels);
        let count = pairs.filter(|&(&own, &other)| distance(own, other) > DIFFERENCE_TOLERANCE).count();
        count as f64 / self.pixels.len() as f64
    }

    pub fn crop(&self, [left, top]: [usize; 2], [width, height]: [usize; 2]) -> Self {
        let [full_width, _] = self.size;
        let rows = self.pixels.chunks(full_width).skip(top).take(height);
        let pixels = rows.flat_map(|row| &row[left..left + width]).copied().collect();
        Self { size: [width, height], pixels }
    }

    /// A smaller picture, in which each pixel is the mean of a square of `factor` pixels a side.
    pub fn downsampled(&self, factor: usize) -> Self {
        let [width, height] = self.size.map(|side| side / factor);
        let mut pixels = Vec::new();
        for row in 0..height {
            for column in 0..width {
                let square = self.crop([column * factor, row * factor], [factor; 2]);
                pixels.push(square.mean_pixel());
            }
        }
        Self { size: [width, height], pixels }
    }

    fn mean_pixel(&self) -> Pixel {
        array::from_fn(|channel| {
            let total: usize = self.pixels.iter().map(|pixel| usize::from(pixel[channel])).sum();
            (total / self.pixels.len()) as u8
        })
    }

    /// The picture as it looks on a white page.
    pub fn over_white(&self) -> Self {
        let pixels = self.pixels.iter().copied().map(blend_over_white).collect();
        Self { size: self.size, pixels }
    }
}

/// Makes a pixel from the channels that a PNG stores. It is opaque if they include no alpha.
fn pixel_from_channels(channels: &[u8]) -> Pixel {
    let mut pixel = WHITE;
    pixel[..channels.len()].copy_from_slice(channels);
    pixel
}

fn opacity(pixel: Pixel) -> f64 {
    f64::from(alpha(pixel)) / 255.0
}

fn blend_over_white(pixel: Pixel) -> Pixel {
    let [red, green, blue, _] = pixel;
    let opacity = opacity(pixel);
    let blend = |channel: u8| (f64::from(channel) * opacity + 255.0 * (1.0 - opacity)).round() as u8;
    [blend(red), blend(green), blend(blue), OPAQUE]
}
