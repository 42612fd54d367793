//! What the tests share: a small mesh, and a watch on allocations.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering};

use dualvol::formats::{parse_mesh, read_mesh};
use dualvol::mesh::{self, TetMesh};

pub use dualvol_test_support::{Folder, Run, assert_mentions, repository};

/// One tet of volume 1/6, a record on each line.
pub const ONE_TET: &str = "MeshVersionFormatted 2\nDimension 3\nVertices\n4\n\
    0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\nTetrahedra\n1\n1 2 3 4 0\nEnd\n";

/// A jittered cube whose coordinates are exact in `f32`, so that every encoding holds them.
pub fn sample_mesh(cells: usize, seed: u64) -> TetMesh {
    let jittered = mesh::jittered(&mesh::grid(cells).unwrap(), seed, 0.1);
    let points = jittered.points().iter().map(|point| point.map(|value| f64::from(value as f32)));
    jittered.with_points(points.collect()).unwrap()
}

pub fn is_same(first: &TetMesh, second: &TetMesh) -> bool {
    first.points() == second.points() && first.tets() == second.tets()
}

#[track_caller]
pub fn parsed(bytes: impl AsRef<[u8]>) -> TetMesh {
    parse_mesh(bytes.as_ref()).unwrap_or_else(|error| panic!("{error}"))
}

/// A file of `cases/`.
#[track_caller]
pub fn case(name: &str) -> TetMesh {
    read_mesh(repository().join("tests/formats/cases").join(name)).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn field<'a>(mesh: &'a TetMesh, name: &str) -> &'a [f64] {
    let found = mesh.fields().iter().find(|field| field.name() == name);
    found.unwrap_or_else(|| panic!("no field {name}: {:?}", findings(mesh))).values()
}

/// The name of each tet's region.
#[track_caller]
pub fn regions_by_name(mesh: &TetMesh) -> Vec<&str> {
    let regions = mesh.regions().expect("the mesh should have regions");
    regions.values().iter().map(|&label| regions.name(label).unwrap_or_default()).collect()
}

pub fn findings(mesh: &TetMesh) -> Vec<String> {
    mesh.findings().iter().map(ToString::to_string).collect()
}

#[track_caller]
pub fn assert_finds(mesh: &TetMesh, parts: &[&str]) {
    assert_mentions(&findings(mesh).join("\n"), parts);
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    assert_mentions(&parse_mesh(bytes.as_ref()).expect_err("it should be refused").to_string(), parts);
}

/// Fails if any test so far has asked for more memory at once than these small files can explain.
#[track_caller]
pub fn assert_no_large_allocation() {
    assert!(LARGEST_ALLOCATION.load(Ordering::Relaxed) < 64 << 20);
}

static LARGEST_ALLOCATION: AtomicUsize = AtomicUsize::new(0);

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST_ALLOCATION.fetch_max(layout.size(), Ordering::Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}
