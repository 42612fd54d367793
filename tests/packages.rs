//! What `cargo package` puts into each crate. `scripts/test-installs` goes on to build and run the packages.

// Git on Windows makes no links, so packages cannot be made there.
#![cfg(unix)]

use std::process::Command;

use dualvol_test_support::{Run, repository};

#[test]
fn each_crate_packages_the_files_that_it_compiles_in() {
    for (package, folders) in [
        ("dualvol-core", ["assets/meshes"].as_slice()),
        ("dualvol-render", ["shaders", "assets/fonts", "assets/icon"].as_slice()),
    ] {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["package", "--list", "--allow-dirty", "--package", package]).current_dir(repository());
        let listed = Run::of(&mut cargo).exits(0).out;

        let mut needed = vec!["LICENSE-MIT".to_owned(), "LICENSE-APACHE".to_owned()];
        for folder in folders {
            for entry in std::fs::read_dir(repository().join(folder)).unwrap() {
                needed.push(format!("{folder}/{}", entry.unwrap().file_name().display()));
            }
        }
        for file in needed {
            assert!(listed.lines().any(|line| line == file), "{package} lacks {file}:\n{listed}");
        }
    }
}
