//! The entities of a Gmsh model: its points, curves, surfaces and volumes. In version 4, an element is in the
//! physical groups of its entity.

use std::collections::{HashMap, HashSet};

use super::group_sets::{GroupSetId, GroupSets, NO_GROUPS};
use super::version::Version;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};

const POINT_DIMENSION: i64 = 0;
pub(super) const SURFACE_DIMENSION: i64 = 2;
pub(super) const VOLUME_DIMENSION: i64 = 3;

const ENTITY_NUMBER: &str = "an entity's number";

/// Identifies an entity. Each dimension has tags of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Entity {
    pub dimension: i64,
    pub tag: i64,
}

/// What `$Entities` and `$PartitionedEntities` say.
#[derive(Default)]
pub(super) struct Entities {
    groups: HashMap<Entity, GroupSetId>,
    /// The tags of the volumes whose elements another partition owns.
    ghost_volumes: HashSet<i64>,
    has_volumes: Option<bool>,
}

impl Entities {
    pub(super) fn groups_of(&self, entity: Entity) -> GroupSetId {
        self.groups.get(&entity).copied().unwrap_or(NO_GROUPS)
    }

    pub(super) fn is_ghost(&self, entity: Entity) -> bool {
        entity.dimension == VOLUME_DIMENSION && self.ghost_volumes.contains(&entity.tag)
    }

    /// Whether the model has a volume, or `None` if the file does not list its entities.
    pub(super) fn has_volumes(&self) -> Option<bool> {
        self.has_volumes
    }

    /// Whether any volume is in a physical group.
    pub(super) fn has_grouped_volume(&self) -> bool {
        self.groups
            .iter()
            .any(|(entity, &groups)| entity.dimension == VOLUME_DIMENSION && groups != NO_GROUPS)
    }

    /// Reads a section of entities. Those before an error are kept.
    pub(super) fn read(
        &mut self,
        scanner: &mut Scanner,
        version: Version,
        is_partitioned: bool,
        group_sets: &mut GroupSets,
    ) -> Result<()> {
        scanner.start_binary_data();
        let layout = SectionLayout { version, count_type: version.count_type(scanner), is_partitioned };
        if is_partitioned {
            self.read_ghost_volumes(scanner, layout.count_type)?;
        }

        let counts_by_dimension: [i64; 4] = scanner.integers(layout.count_type, "a number of entities")?;
        let [.., volume_count] = counts_by_dimension;
        self.has_volumes = Some(volume_count > 0 || self.has_volumes == Some(true));

        for (dimension, count) in (0..).zip(counts_by_dimension) {
            let count = scanner.check_count(count, "entities", 5)?;
            for _ in 0..count {
                let record = layout.read_record(scanner, dimension)?;
                // The surface between two partitions may list the groups of the volume that it runs through,
                // and those are not groups of its own.
                if record.parent_dimension == dimension {
                    let entity = Entity { dimension, tag: record.tag };
                    self.groups.insert(entity, group_sets.id_of(record.groups));
                }
            }
        }
        Ok(())
    }

    fn read_ghost_volumes(&mut self, scanner: &mut Scanner, count_type: Scalar) -> Result<()> {
        scanner.skip(1, count_type, "the number of partitions")?;
        let count = scanner.count(count_type, "ghost entities", 2)?;
        for _ in 0..count {
            let [tag, _partition] = scanner.integers(Scalar::INT, ENTITY_NUMBER)?;
            self.ghost_volumes.insert(tag);
        }
        Ok(())
    }
}

/// How the records of a section of entities are written.
struct SectionLayout {
    version: Version,
    count_type: Scalar,
    is_partitioned: bool,
}

/// What matters of one entity's record.
struct EntityRecord {
    tag: i64,
    /// The dimension of the entity that partitioning made this one from, or else its own.
    parent_dimension: i64,
    groups: Vec<i64>,
}

impl SectionLayout {
    fn read_record(&self, scanner: &mut Scanner, dimension: i64) -> Result<EntityRecord> {
        let tag = scanner.integer(Scalar::INT, ENTITY_NUMBER)?;
        let mut parent_dimension = dimension;
        if self.is_partitioned {
            let [given_dimension, _parent_tag] = scanner.integers(Scalar::INT, ENTITY_NUMBER)?;
            parent_dimension = given_dimension;
            let _partitions = self.read_tags(scanner)?;
        }

        // Version 4.1 gives a point its position. Everything else has the two corners of a bounding box.
        let has_position = dimension == POINT_DIMENSION && self.version != Version::FourZero;
        scanner.skip(if has_position { 3 } else { 6 }, Scalar::DOUBLE, "an entity's bounds")?;

        let groups = self.read_tags(scanner)?;
        if dimension > POINT_DIMENSION {
            let _bounding_entities = self.read_tags(scanner)?;
        }
        Ok(EntityRecord { tag, parent_dimension, groups })
    }

    /// Reads a count, and then so many tags.
    fn read_tags(&self, scanner: &mut Scanner) -> Result<Vec<i64>> {
        let count = scanner.count(self.count_type, "tags", 1)?;
        (0..count).map(|_| scanner.integer(Scalar::INT, "a tag")).collect()
    }
}
