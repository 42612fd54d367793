//! The names of Gmsh's physical groups, from `$PhysicalNames`.

use std::collections::HashMap;

use super::entities::{SURFACE_DIMENSION, VOLUME_DIMENSION};
use crate::formats::encoding;
use crate::formats::error::Result;
use crate::formats::scanner::Scanner;
use crate::mesh::Labels;
use crate::mesh::attributes::Attributes;

#[derive(Default)]
pub(super) struct GroupNames {
    names: HashMap<GroupKey, String>,
}

/// Identifies a physical group. Each dimension has tags of its own.
#[derive(PartialEq, Eq, Hash)]
struct GroupKey {
    /// The oldest files leave out the dimension.
    dimension: Option<i64>,
    tag: i64,
}

impl GroupNames {
    /// Reads the section, up to its end whatever its count says. The names before an error are kept.
    pub(super) fn read(&mut self, scanner: &mut Scanner) -> Result<()> {
        scanner.text_integer("the number of names")?;
        while scanner.skip_to_next_byte().is_some_and(|byte| byte != b'$') {
            let first = scanner.text_integer("a group's number")?;
            let key = match scanner.accept_integer() {
                Some(second) => GroupKey { dimension: Some(first), tag: second },
                None => GroupKey { dimension: None, tag: first },
            };
            self.names.insert(key, encoding::unquoted(scanner.rest_of_line()));
        }
        Ok(())
    }

    /// Names the regions after the groups of volumes, and the boundary labels after the groups of surfaces.
    pub(super) fn name_labels(&self, attributes: &mut Attributes) {
        // A name that has a dimension comes second, and so replaces one that has none.
        self.copy_names(None, &mut attributes.regions);
        self.copy_names(Some(VOLUME_DIMENSION), &mut attributes.regions);
        self.copy_names(None, &mut attributes.face_labels);
        self.copy_names(Some(SURFACE_DIMENSION), &mut attributes.face_labels);
    }

    fn copy_names(&self, dimension: Option<i64>, labels: &mut Labels) {
        for (key, name) in &self.names {
            if key.dimension == dimension {
                labels.names.insert(key.tag, name.clone());
            }
        }
    }
}
