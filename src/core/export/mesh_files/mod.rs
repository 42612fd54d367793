//! The mesh with its labels and fields. Points keep their order, unused ones too.

pub(super) mod gmsh;
pub(super) mod medit;
pub(super) mod vtu;

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use crate::mesh::labels::LabelsExt;
use crate::mesh::simplex::FACE_CORNERS;
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Labels, TetMesh};

/// A sentence for each thing that a format could not hold as it was.
pub(super) type Losses = Vec<String>;

/// A face as a cell of its own.
struct Triangle {
    corners: [usize; 3],
    label: i64,
    /// A tet that it bounds, whose values it shows where a format wants one for every cell.
    tet: usize,
}

/// The labelled faces, and with `whole_boundary` the rest of the boundary too. Those on the boundary face
/// outward, and inner ones as they did in the input.
fn triangles(mesh: &TetMesh, whole_boundary: bool) -> Vec<Triangle> {
    let (topology, attributes) = (mesh.topology(), mesh.attributes());
    let sorted = |mut corners: [usize; 3]| {
        corners.sort_unstable();
        corners
    };
    let given: HashMap<_, _> =
        attributes.triangles.iter().map(|&(corners, _)| (sorted(corners), corners)).collect();
    let mut triangles = Vec::new();
    for (tet, (vertices, faces)) in mesh.tets().iter().zip(topology.tet_faces()).enumerate() {
        for (outward, &face) in FACE_CORNERS.iter().zip(faces) {
            let label = attributes.face_labels.of(face);
            if (whole_boundary || label != 0) && topology.is_boundary_face(face) {
                triangles.push(Triangle { corners: outward.map(|corner| vertices[corner]), label, tet });
            } else if label != 0 && topology.face_tets(face)[0] == tet {
                triangles.push(Triangle { corners: given[&topology.faces()[face]], label, tet });
            }
        }
    }
    triangles
}

/// What to write for each label, and for 0: the label itself if it is `allowed`, or else a free number.
fn renumbering(
    labels: &Labels,
    allowed: RangeInclusive<i64>,
    what: &str,
    losses: &mut Losses,
) -> BTreeMap<i64, i64> {
    let mut used = labels.counts();
    used.insert(0, 0);
    let mut free = (1..).filter(|number| !used.contains_key(number));
    let fitting =
        |&label: &i64| (label, if allowed.contains(&label) { label } else { free.next().unwrap_or(0) });
    let numbers: BTreeMap<i64, i64> = used.keys().map(fitting).collect();
    let changed = numbers.iter().filter(|(old, new)| old != new).map(|(old, new)| format!("{old} as {new}"));
    report(losses, &format!("{what} that are out of the format's range were renumbered"), changed);
    numbers
}

/// Tells of a loss with its first few `cases`, if there are any.
fn report(losses: &mut Losses, loss: &str, mut cases: impl Iterator<Item = String>) {
    const NAMED: usize = 8;
    let named: Vec<String> = cases.by_ref().take(NAMED).collect();
    let more = if cases.next().is_some() { ", …" } else { "" };
    if !named.is_empty() {
        losses.push(format!("{loss}: {}{more}", named.join(", ")));
    }
}

fn in_quotes(name: &str) -> String {
    format!("\"{name}\"")
}
