//! The fixed colours of cells, marks and curves, in sRGB.

use crate::centers::Method;
use crate::mesh::Topology;
use crate::mesh::topology::TopologyExt;
use crate::noise::signed_noise;

/// Calm sRGB colours of like lightness. None is near the crimson that marks what is inside out.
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

/// An sRGB colour for each vertex's cell. It depends on the connectivity alone, so it survives nudges
/// and changes of method.
pub fn cell_colors(topology: &Topology) -> Vec<[u8; 3]> {
    let mut choices = vec![0; topology.vertex_count()];
    for vertex in topology.used_vertices() {
        let mut uses = [0_u32; CELL_COLORS.len()];
        let neighbors = topology.vertex_tets(vertex).iter().flat_map(|&tet| topology.tets()[tet]);
        neighbors.filter(|&neighbor| neighbor < vertex).for_each(|neighbor| uses[choices[neighbor]] += 1);
        // A scattered start keeps grids from forming stripes.
        let start = (signed_noise(1, vertex as u64).abs() * uses.len() as f64) as usize;
        let candidates = (start..start + uses.len()).map(|choice| choice % uses.len());
        choices[vertex] = candidates.min_by_key(|&choice| uses[choice]).unwrap_or(0);
    }
    choices.into_iter().map(|choice| CELL_COLORS[choice]).collect()
}

/// `#rrggbb`.
pub fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// How many regions get a colour of their own before the colours come round again.
pub const REGION_COLORS: usize = 3 * CELL_COLORS.len();

/// The cells' colours, then darker, then paler.
pub fn region_color(index: usize) -> [u8; 3] {
    CELL_COLORS[index % CELL_COLORS.len()].map(|channel| match index % REGION_COLORS / CELL_COLORS.len() {
        0 => channel,
        1 => channel - channel / 3,
        _ => channel + (255 - channel) / 2,
    })
}

/// The one colour that tets have, and that cells near as they grow small on screen.
pub const CALM: [u8; 3] = [150, 196, 234];
/// Where a quantity has no value.
pub const NO_VALUE: [u8; 3] = [178, 178, 182];
/// What is inside out, negative or indefinite.
pub const ALARM: [u8; 3] = [214, 24, 62];
pub const SELECTION: [u8; 3] = [255, 138, 0];
pub const FACE_CENTER: [u8; 3] = [32, 116, 220];
pub const TET_CENTER: [u8; 3] = [240, 150, 20];

/// The colour of a curve. A method has the same one in every plot.
pub fn series_color(name: &str, index: usize) -> [u8; 3] {
    const COLORS: [[u8; 3]; 7] = [
        [128, 134, 146],
        [230, 159, 0],
        [213, 62, 79],
        [153, 102, 204],
        [160, 110, 70],
        [0, 158, 115],
        [24, 110, 200],
    ];
    match Method::ALL.iter().position(|method| name.starts_with(method.name())) {
        Some(method) => COLORS[method % COLORS.len()],
        None => COLORS[[6, 1, 5, 2, 3, 4, 0][index % COLORS.len()]],
    }
}
