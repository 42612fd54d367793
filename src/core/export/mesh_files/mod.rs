//! Writes a mesh with its labels and fields, and holds what the formats share. Points keep their order, and unused
//! ones are written too.

pub(super) mod gmsh;
pub(super) mod medit;
pub(super) mod vtu;
mod vtu_arrays;

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use super::losses::Losses;
use crate::mesh::labels::LabelsExt;
use crate::mesh::simplex::{FACE_CORNERS, ascending};
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Labels, TetMesh};

/// A face that is written as an element of its own.
struct Triangle {
    corners: [usize; 3],
    label: i64,
    /// A tet that the face bounds. The triangle takes that tet's values where a format wants one for every element.
    tet: usize,
}

/// Which faces a format writes as triangles.
#[derive(Clone, Copy, PartialEq)]
enum FaceSelection {
    Labeled,
    LabeledAndBoundary,
}

/// The selected faces. Those on the boundary face outward, and inner ones face as they did in the input.
fn triangles(mesh: &TetMesh, selection: FaceSelection) -> Vec<Triangle> {
    let topology = mesh.topology();
    let attributes = mesh.attributes();
    let input_corners: HashMap<[usize; 3], [usize; 3]> =
        attributes.triangles.iter().map(|triangle| (ascending(triangle.corners), triangle.corners)).collect();

    let mut triangles = Vec::new();
    for (tet, (vertices, faces)) in mesh.tets().iter().zip(topology.tet_faces()).enumerate() {
        for (outward_corners, &face) in FACE_CORNERS.iter().zip(faces) {
            let label = attributes.face_labels.label_at(face);
            let is_labeled = label != 0;
            if !is_labeled && selection == FaceSelection::Labeled {
                continue;
            }
            if topology.is_boundary_face(face) {
                triangles.push(Triangle {
                    corners: outward_corners.map(|corner| vertices[corner]),
                    label,
                    tet,
                });
            } else if is_labeled && topology.face_tets(face)[0] == tet {
                // An inner face is met twice, and is written for its first tet.
                triangles.push(Triangle { corners: input_corners[&topology.faces()[face]], label, tet });
            }
        }
    }
    triangles
}

/// The number that a file has for each label.
type LabelNumbers = BTreeMap<i64, i64>;

/// Chooses what to write for each label in use, and for 0: the label itself if the format `allows` it, or else a free
/// number. `noun` names the labels in the warning of that.
fn renumber_labels(
    labels: &Labels,
    allows: RangeInclusive<i64>,
    noun: &str,
    losses: &mut Losses,
) -> LabelNumbers {
    let mut used = labels.counts();
    used.insert(0, 0);
    let mut free_numbers = (1..).filter(|number| !used.contains_key(number));
    let mut numbers = LabelNumbers::new();
    for &label in used.keys() {
        let number = if allows.contains(&label) { label } else { free_numbers.next().unwrap_or(0) };
        numbers.insert(label, number);
    }

    let changes = numbers.iter().filter(|(old, new)| old != new).map(|(old, new)| format!("{old} as {new}"));
    losses.add_cases(&format!("{noun} that are out of the format's range were renumbered"), changes);
    numbers
}
