//! The fixed colours of cells, marks and curves, in sRGB.

use crate::centers::Method;
use crate::mesh::Topology;
use crate::mesh::topology::TopologyExt;
use crate::noise::signed_noise;

/// The pale blue that all tets have, and that cells fade to as they grow small on screen.
pub const NEUTRAL: [u8; 3] = [150, 196, 234];
/// The grey that is shown where a quantity has no value.
pub const NO_VALUE: [u8; 3] = [178, 178, 182];
/// The crimson that marks what is inside out, negative or indefinite.
pub const ALARM: [u8; 3] = [214, 24, 62];
/// The colour of negative edges other than the worst.
pub const PALE_ALARM: [u8; 3] = [236, 164, 178];
/// The pale pink between the crimson stripes on what is inside out.
pub const PALE_STRIPE: [u8; 3] = [255, 237, 235];
/// The orange that marks what the user has selected.
pub const SELECTION: [u8; 3] = [255, 138, 0];
/// The blue that marks the centre of a face.
pub const FACE_CENTER: [u8; 3] = [32, 116, 220];
/// The amber that marks the centre of a tet.
pub const TET_CENTER: [u8; 3] = [240, 150, 20];
/// The violet of another method's walls, where they lie over a section.
pub const OTHER_WALLS: [u8; 3] = [146, 40, 232];
/// The green of a wall that stands for its weight in `L`.
pub const WALL: [u8; 3] = [0, 158, 115];
/// The purple of a cell's piece that stands for its mass in `M`.
pub const PIECE: [u8; 3] = [153, 102, 204];

/// Muted colours of similar lightness. None is near the crimson of [`ALARM`].
const CELL_COLORS: [[u8; 3]; 12] = [
    [110, 163, 208],
    [240, 196, 112],
    [128, 192, 168],
    [236, 160, 128],
    [168, 156, 208],
    [184, 206, 134],
    [150, 202, 222],
    [244, 222, 168],
    [92, 158, 168],
    [222, 180, 192],
    [132, 146, 196],
    [204, 200, 190],
];

/// How many regions get a colour of their own before the colours repeat.
pub const REGION_COLOR_COUNT: usize = 3 * CELL_COLORS.len();

/// The colours of the curves in plots, in the order of [`Method::ALL`]. None is the crimson of [`ALARM`].
const SERIES_COLORS: [[u8; 3]; 7] = [
    [128, 134, 146],
    [230, 159, 0],
    [200, 96, 170],
    [153, 102, 204],
    [160, 110, 70],
    [0, 158, 115],
    [24, 110, 200],
];

/// The order in which curves that belong to no method take the [`SERIES_COLORS`].
const OTHER_SERIES_ORDER: [usize; SERIES_COLORS.len()] = [6, 1, 5, 2, 3, 4, 0];

/// A colour for each vertex's cell, chosen greedily to differ from those of its neighbours.
///
/// The colours depend on the connectivity alone, so they survive nudges and changes of method.
pub fn cell_colors(topology: &Topology) -> Vec<[u8; 3]> {
    let mut choices = vec![0; topology.vertex_count()];
    for vertex in topology.used_vertices() {
        choices[vertex] = least_used_color(topology, vertex, &choices);
    }
    choices.into_iter().map(|choice| CELL_COLORS[choice]).collect()
}

/// The index of the cell colour that is rarest in the `choices` of a vertex's lower-numbered neighbours.
fn least_used_color(topology: &Topology, vertex: usize, choices: &[usize]) -> usize {
    const COUNT: usize = CELL_COLORS.len();
    let mut uses = [0_u32; COUNT];
    for &tet in topology.vertex_tets(vertex) {
        for neighbor in topology.tets()[tet] {
            if neighbor < vertex {
                uses[choices[neighbor]] += 1;
            }
        }
    }

    // Ties go to the first candidate, and a random first one keeps grids from forming stripes.
    let first = (signed_noise(1, vertex as u64).abs() * COUNT as f64) as usize;
    let candidates = (first..first + COUNT).map(|choice| choice % COUNT);
    candidates.min_by_key(|&choice| uses[choice]).unwrap_or(0)
}

/// The colour of the region with this index. Regions take the cells' colours, then darker ones, then paler ones.
pub fn region_color(index: usize) -> [u8; 3] {
    let color = CELL_COLORS[index % CELL_COLORS.len()];
    match index % REGION_COLOR_COUNT / CELL_COLORS.len() {
        0 => color,
        1 => color.map(|channel| channel - channel / 3),
        _ => color.map(|channel| channel + (255 - channel) / 2),
    }
}

/// The colour of the curve with this name and index in its plot. A curve whose name starts with a method's has that
/// method's colour in every plot, and those of `L` and `M` have the colours that stand for them in pictures.
pub fn series_color(name: &str, index: usize) -> [u8; 3] {
    match name {
        "L" => return WALL,
        "M" => return PIECE,
        _ => {}
    }
    match Method::ALL.iter().position(|method| name.starts_with(method.name())) {
        Some(method) => SERIES_COLORS[method % SERIES_COLORS.len()],
        None => SERIES_COLORS[OTHER_SERIES_ORDER[index % SERIES_COLORS.len()]],
    }
}

/// The colour `fraction` of the way from one colour to another.
pub fn mixed(from: [u8; 3], to: [u8; 3], fraction: f64) -> [u8; 3] {
    [0, 1, 2].map(|channel| {
        (f64::from(from[channel]) * (1.0 - fraction) + f64::from(to[channel]) * fraction).round() as u8
    })
}

/// A colour as `#rrggbb`.
pub fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
