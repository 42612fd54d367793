//! Compares the methods on a mesh file, or on the built-in heart:
//! `cargo run --no-default-features --example compare_methods [-- FILE]`.

use dualvol::analysis::{EigenError, EigenProblem, Properties, eigenmodes};
use dualvol::centers::{Centers, Method};
use dualvol::progress::Progress;
use dualvol::{builtin, formats};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mesh = match std::env::args_os().nth(1) {
        Some(path) => formats::read_mesh(path)?,
        None => builtin::mesh("heart")?,
    };
    let progress = Progress::default();
    println!("method         symmetric  semidefinite  negative masses  lowest eigenvalues");
    for &method in Method::ALL {
        let centers = Centers::compute(&mesh, method)?;
        let Properties { symmetric, semidefinite, negative_masses, .. } =
            Properties::measure(&mesh, &centers, &progress)?;
        let spectrum = match eigenmodes(&mesh, &centers, &EigenProblem::new(3), &progress) {
            Ok(modes) => format!("{:.4?}", modes.values),
            Err(EigenError::MassNotPositive { .. }) => "none: M is not positive".to_owned(),
            Err(error) => return Err(error.into()),
        };
        println!("{method:13}  {symmetric:9}  {semidefinite:12}  {negative_masses:<15}  {spectrum}");
    }
    Ok(())
}
