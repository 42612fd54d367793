//! What `check` prints: a table for each mesh or JSON, and the paper's survey over all of them.

use dualvol_core::analysis::Properties;
use dualvol_core::centers::Method;
use dualvol_core::internal::analysis::{Candidate, advice};
use serde_json::{Value, json};

use super::measure::{Checked, Row};

/// `None` if no method gave a result.
pub(super) fn table(checked: &Checked) -> Option<String> {
    let Checked { name, vertices, tets, .. } = checked;
    let accuracy = if checked.rows.first()?.poisson_error.is_some() { "  Poisson error" } else { "" };
    let mut lines = vec![
        format!("{name}: {vertices} vertices, {tets} tets"),
        format!("  circumcentres outside: {}", outside(&[checked])?),
        format!("  method         symmetric  psd  negative masses     objective   seconds{accuracy}"),
    ];
    let answer = |holds| if holds { "yes" } else { "no" };
    lines.extend(checked.rows.iter().map(|Row { method, properties, seconds, poisson_error }| {
        let (symmetric, semidefinite) = (answer(properties.symmetric), answer(properties.semidefinite));
        let Properties { negative_masses, objective, .. } = properties;
        let accuracy = match poisson_error {
            Some(Ok(error)) => format!("  {error:>13.3e}"),
            Some(Err(reason)) => format!("  none: {reason}"),
            None => String::new(),
        };
        format!("  {method:<13}  {symmetric:<9}  {semidefinite:<3}  {negative_masses:>15}  {objective:>12.5e}  {seconds:>8.3}{accuracy}")
    }));
    let candidates: Vec<_> = checked.rows.iter().filter_map(Row::candidate).collect();
    lines.extend((candidates.len() > 1).then(|| format!("  {}", advice(&candidates))));
    Some(lines.join("\n"))
}

impl Row {
    fn candidate(&self) -> Option<Candidate<'_>> {
        let poisson_error = self.poisson_error.clone()?.ok();
        Some(Candidate { method: self.method, properties: &self.properties, poisson_error })
    }
}

pub(super) fn json(results: &[Checked]) -> Vec<Value> {
    let entry = |checked: &Checked, Row { method, properties, seconds, poisson_error }: &Row| {
        let mut entry = json!({
            "input": checked.name,
            "method": method,
            "symmetric": properties.symmetric,
            "psd": properties.semidefinite,
            "negative_masses": properties.negative_masses,
            "objective": properties.objective,
            "seconds": seconds,
            "asymmetry": properties.asymmetry,
            "nonpositive_masses": properties.nonpositive_masses,
            "smallest_tensor_eigenvalue": properties.smallest_tensor_eigenvalue,
            "vertices": checked.vertices,
            "faces": checked.faces,
            "tets": checked.tets,
            "faces_outside": properties.faces_outside,
            "tets_outside": properties.tets_outside,
        });
        if let Some(outcome) = poisson_error {
            entry["poisson_error"] = json!(outcome.as_ref().ok());
            entry["poisson_error_reason"] = json!(outcome.as_ref().err().map(ToString::to_string));
        }
        entry
    };
    results.iter().flat_map(|checked| checked.rows.iter().map(move |row| entry(checked, row))).collect()
}

/// `None` if no mesh gave a result.
pub(super) fn survey(results: &[Checked]) -> Option<String> {
    let meshes: Vec<&Checked> = results.iter().filter(|checked| !checked.rows.is_empty()).collect();
    let affected = meshes.iter().filter(|checked| checked.rows[0].properties.tets_outside > 0).count();
    let mut lines = vec![
        format!("Survey of {} mesh{}", meshes.len(), if meshes.len() == 1 { "" } else { "es" }),
        format!("  circumcentres outside: {}", outside(&meshes)?),
        format!("  meshes with a tet's circumcentre outside: {}", percent(affected, meshes.len())),
        "  meshes with        a negative mass    an asymmetric L  an indefinite energy".to_owned(),
    ];
    for &method in Method::ALL {
        let rows: Vec<&Row> =
            meshes.iter().flat_map(|checked| &checked.rows).filter(|row| row.method == method).collect();
        let share = |has: fn(&Properties) -> bool| {
            let count = rows.iter().filter(|row| has(&row.properties)).count();
            format!("{} ({count}/{})", percent(count, rows.len()), rows.len())
        };
        if !rows.is_empty() {
            let negative = share(|properties| properties.negative_masses > 0);
            let asymmetric = share(|properties| !properties.symmetric);
            let indefinite = share(|properties| !properties.semidefinite);
            lines.push(format!("  {method:<13}  {negative:>19}{asymmetric:>19}{indefinite:>22}"));
        }
    }
    Some(lines.join("\n"))
}

/// The shares of all these meshes' tets and faces whose circumcentre lies outside them.
fn outside(meshes: &[&Checked]) -> Option<String> {
    let (mut tets, mut faces) = ([0; 2], [0; 2]);
    for checked in meshes {
        // The same under every method.
        let properties = &checked.rows.first()?.properties;
        tets = [tets[0] + properties.tets_outside, tets[1] + checked.tets];
        faces = [faces[0] + properties.faces_outside, faces[1] + checked.faces];
    }
    (!meshes.is_empty())
        .then(|| format!("{} of tets, {} of faces", percent(tets[0], tets[1]), percent(faces[0], faces[1])))
}

fn percent(part: usize, whole: usize) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole as f64)
}
