//! What `check` prints: a table for each mesh or JSON, and the paper's survey over all of them.

use dualvol_core::analysis::Properties;
use dualvol_core::centers::Method;
use dualvol_core::internal::analysis::{Candidate, recommend_method};
use serde_json::{Value, json};

use super::measure::{MeshReport, MethodReport};

/// A row for each method. `None` if no method gave a result.
pub(super) fn table(mesh: &MeshReport) -> Option<String> {
    let has_accuracy = mesh.methods.first()?.poisson_error.is_some();
    let accuracy = if has_accuracy { "  Poisson error" } else { "" };
    let mut lines = vec![
        format!("{}: {} vertices, {} tets", mesh.name, mesh.vertices, mesh.tets),
        format!("  circumcentres outside: {}", describe_outside(&[mesh])),
        format!(
            "  method         symmetric  psd  negative masses  negative weights     objective   seconds{accuracy}"
        ),
    ];
    lines.extend(mesh.methods.iter().map(table_row));

    let candidates: Vec<_> = mesh.methods.iter().filter_map(candidate).collect();
    if candidates.len() > 1 {
        lines.push(format!("  {}", recommend_method(&candidates)));
    }
    Some(lines.join("\n"))
}

fn table_row(report: &MethodReport) -> String {
    let MethodReport { method, properties, seconds, poisson_error } = report;
    let Properties { negative_masses, negative_weights, objective, .. } = properties;
    let symmetric = yes_or_no(properties.symmetric);
    let semidefinite = yes_or_no(properties.semidefinite);
    let accuracy = match poisson_error {
        Some(Ok(error)) => format!("  {error:>13.3e}"),
        Some(Err(reason)) => format!("  none: {reason}"),
        None => String::new(),
    };
    format!(
        "  {method:<13}  {symmetric:<9}  {semidefinite:<3}  {negative_masses:>15}  {negative_weights:>16}  \
         {objective:>12.5e}  {seconds:>8.3}{accuracy}"
    )
}

fn yes_or_no(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}

/// A method can be recommended only if its accuracy was asked for.
fn candidate(report: &MethodReport) -> Option<Candidate<'_>> {
    let poisson_error = report.poisson_error.clone()?.ok();
    Some(Candidate { method: report.method, properties: &report.properties, poisson_error })
}

/// An object for each mesh and method.
pub(crate) fn json(meshes: &[MeshReport]) -> Vec<Value> {
    let mut entries = Vec::new();
    for mesh in meshes {
        entries.extend(mesh.methods.iter().map(|method| json_entry(mesh, method)));
    }
    entries
}

fn json_entry(mesh: &MeshReport, report: &MethodReport) -> Value {
    let MethodReport { method, properties, seconds, poisson_error } = report;
    let mut entry = json!({
        "input": mesh.name,
        "method": method,
        "symmetric": properties.symmetric,
        "psd": properties.semidefinite,
        "negative_masses": properties.negative_masses,
        "objective": properties.objective,
        "seconds": seconds,
        "asymmetry": properties.asymmetry,
        "nonpositive_masses": properties.nonpositive_masses,
        "smallest_tensor_eigenvalue": properties.smallest_tensor_eigenvalue,
        "vertices": mesh.vertices,
        "faces": mesh.faces,
        "tets": mesh.tets,
        "faces_outside": properties.faces_outside,
        "tets_outside": properties.tets_outside,
        "negative_weights": properties.negative_weights,
    });
    if let Some(outcome) = poisson_error {
        entry["poisson_error"] = json!(outcome.as_ref().ok());
        entry["poisson_error_reason"] = json!(outcome.as_ref().err().map(ToString::to_string));
    }
    entry
}

/// How often each method fails each property. `None` if no mesh gave a result.
pub(super) fn survey(meshes: &[MeshReport]) -> Option<String> {
    let meshes: Vec<&MeshReport> = meshes.iter().filter(|mesh| !mesh.methods.is_empty()).collect();
    if meshes.is_empty() {
        return None;
    }
    let plural = if meshes.len() == 1 { "" } else { "es" };
    let affected = meshes.iter().filter(|mesh| mesh.methods[0].properties.tets_outside > 0).count();
    let mut lines = vec![
        format!("Survey of {} mesh{plural}", meshes.len()),
        format!("  circumcentres outside: {}", describe_outside(&meshes)),
        format!("  meshes with a tet's circumcentre outside: {}", percent(affected, meshes.len())),
        "  meshes with        a negative mass    an asymmetric L  an indefinite energy".to_owned(),
    ];
    lines.extend(Method::ALL.iter().filter_map(|&method| survey_row(&meshes, method)));
    Some(lines.join("\n"))
}

/// `None` if the method ran on no mesh.
fn survey_row(meshes: &[&MeshReport], method: Method) -> Option<String> {
    let reports: Vec<&MethodReport> =
        meshes.iter().flat_map(|mesh| &mesh.methods).filter(|report| report.method == method).collect();
    if reports.is_empty() {
        return None;
    }
    let how_often = |fails: fn(&Properties) -> bool| {
        let count = reports.iter().filter(|report| fails(&report.properties)).count();
        format!("{} ({count}/{})", percent(count, reports.len()), reports.len())
    };
    let negative = how_often(|properties| properties.negative_masses > 0);
    let asymmetric = how_often(|properties| !properties.symmetric);
    let indefinite = how_often(|properties| !properties.semidefinite);
    Some(format!("  {method:<13}  {negative:>19}{asymmetric:>19}{indefinite:>22}"))
}

/// The fractions of tets and faces whose circumcentre lies outside them. Each mesh must have a result.
fn describe_outside(meshes: &[&MeshReport]) -> String {
    // These counts are the same under every method, so the first one's will do.
    let tets_outside = meshes.iter().map(|mesh| mesh.methods[0].properties.tets_outside).sum();
    let faces_outside = meshes.iter().map(|mesh| mesh.methods[0].properties.faces_outside).sum();
    let tets = meshes.iter().map(|mesh| mesh.tets).sum();
    let faces = meshes.iter().map(|mesh| mesh.faces).sum();
    format!("{} of tets, {} of faces", percent(tets_outside, tets), percent(faces_outside, faces))
}

fn percent(part: usize, whole: usize) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole as f64)
}
