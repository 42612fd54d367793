//! What the tests share: a small mesh, a scratch folder, and the binary.

use std::alloc::{GlobalAlloc, Layout, System};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use dualvol::formats::parse_mesh;
use dualvol::mesh::{self, TetMesh};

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

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    assert_mentions(&parse_mesh(bytes.as_ref()).expect_err("it should be refused").to_string(), parts);
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{text:?} should mention {parts:?}");
}

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path
    }

    pub fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the binary in this folder, with arguments that are separated by spaces.
    pub fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dualvol"));
        let output = command.args(arguments.split(' ')).current_dir(&self.0).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), out, err }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}", self.err);
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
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
