//! Finds the repository's `assets/meshes`, which this crate compiles in.
//!
//! A crate can only package what lies in its own folder, so it has links to them, which `cargo package` turns into
//! copies. Git on Windows checks a link out as a text file, and there the build goes to the top of the checkout.

fn main() {
    let root = if std::path::Path::new("assets/meshes").is_dir() { "." } else { "../.." };
    println!("cargo::rustc-env=DUALVOL_ROOT={root}");
    println!("cargo::rerun-if-changed=build.rs");
}
