//! The record of how a validated mesh differs from its input.

use std::mem;

use super::Finding;

/// How a mesh differs from its input. Tets have their numbers in the input here.
#[derive(Clone, Debug, Default)]
pub(super) struct Repairs {
    pub findings: Vec<Finding>,
    /// How many of the kept tets were reoriented.
    pub flipped_count: usize,
    /// The flat and the repeated tets, in ascending order.
    pub left_out: Vec<LeftOutTet>,
}

/// A tet of the input that is not in the mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LeftOutTet {
    pub input_number: usize,
    pub vertices: [usize; 4],
}

impl Repairs {
    /// The input numbers of the tets that were left out, ascending.
    pub(super) fn left_out_numbers(&self) -> Vec<usize> {
        self.left_out.iter().map(|tet| tet.input_number).collect()
    }

    /// Turns the repairs of a second validation, as after welding, into those of both validations together.
    ///
    /// The second validation was given the tets that the `earlier` one kept, which have these `input_numbers`.
    pub(super) fn merge_earlier(&mut self, earlier: &Self, input_numbers: &[usize]) {
        for tet in &mut self.left_out {
            tet.input_number = input_numbers[tet.input_number];
        }
        let newly_left_out = self.left_out_numbers();
        self.left_out.extend(&earlier.left_out);
        self.left_out.sort_unstable();

        let later_findings = mem::take(&mut self.findings);
        self.carry_over(&earlier.findings, &newly_left_out, input_numbers.len() - newly_left_out.len());
        for finding in later_findings {
            match finding {
                // These are among the tets newly left out, which `carry_over` has listed.
                Finding::Repeated(_) => {}
                Finding::Slivers(tets) => {
                    let tets = tets.iter().map(|&tet| input_numbers[tet]).collect();
                    self.findings.push(Finding::Slivers(tets));
                }
                other => self.findings.push(other),
            }
        }
    }

    /// Adds the findings of an earlier validation that still hold, and then the repeated tets of both.
    ///
    /// Welding moves no point, so every tet that is `newly_left_out` has become the copy of another.
    fn carry_over(&mut self, earlier: &[Finding], newly_left_out: &[usize], kept_count: usize) {
        let mut repeated = newly_left_out.to_vec();
        for finding in earlier {
            match finding {
                Finding::Mirrored => {
                    self.flipped_count = kept_count;
                    self.findings.push(Finding::Mirrored);
                }
                Finding::Flipped(tets) => {
                    let mut kept = tets.clone();
                    kept.retain(|tet| newly_left_out.binary_search(tet).is_err());
                    self.flipped_count = kept.len();
                    self.add_unless_empty(Finding::Flipped, kept);
                }
                Finding::Repeated(tets) => repeated.extend(tets),
                // The second validation has looked for these afresh.
                Finding::Overlapping(_)
                | Finding::Slivers(_)
                | Finding::Unused(_)
                | Finding::Coincident(_)
                | Finding::SeparateTets => {}
                other => self.findings.push(other.clone()),
            }
        }
        repeated.sort_unstable();
        self.add_unless_empty(Finding::Repeated, repeated);
    }

    /// Adds a finding about these tets, faces or points, if there are any.
    pub(super) fn add_unless_empty(&mut self, finding: fn(Vec<usize>) -> Finding, indices: Vec<usize>) {
        if !indices.is_empty() {
            self.findings.push(finding(indices));
        }
    }
}
