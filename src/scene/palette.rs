//! Colours that tell neighbouring cells apart.

use crate::mesh::Topology;
use crate::mesh::motion::signed_noise;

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
pub(crate) fn cell_colors(topology: &Topology) -> Vec<[u8; 3]> {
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
