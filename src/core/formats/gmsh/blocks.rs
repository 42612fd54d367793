//! The nodes and elements of Gmsh's versions 4.0 and 4.1, which come in blocks, one for each entity of the
//! model.
//!
//! The IPC simulators write version 4.0 with a single block, and may leave out that block's header. Such a
//! block is called bare here.

use std::iter;

use super::element_types::{ElementType, LINEAR_TET};
use super::elements::GmshElements;
use super::entities::{Entities, Entity, VOLUME_DIMENSION};
use super::sections::has_another_record;
use super::version::Version;
use crate::formats::error::Result;
use crate::formats::numbering::TaggedPoints;
use crate::formats::scanner::{Scalar, Scanner};

/// The type code of a block whose nodes have no parametric coordinates.
const NOT_PARAMETRIC: i64 = 0;

/// What the blocks of a section hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockRecords {
    Nodes,
    Elements,
}

impl BlockRecords {
    /// The word for them in messages.
    fn noun(self) -> &'static str {
        match self {
            Self::Nodes => "nodes",
            Self::Elements => "elements",
        }
    }

    /// The type code that a bare block is taken to have.
    fn bare_type_code(self) -> i64 {
        match self {
            Self::Nodes => NOT_PARAMETRIC,
            Self::Elements => LINEAR_TET,
        }
    }

    /// How many numbers each record of a bare block has: a tag, and then three coordinates or four corners.
    fn bare_width(self) -> usize {
        match self {
            Self::Nodes => 4,
            Self::Elements => 5,
        }
    }
}

struct BlockHeader {
    entity: Entity,
    /// For nodes, whether they are parametric. For elements, their type.
    type_code: i64,
    /// The number of records in the block.
    count: usize,
}

pub(super) fn read_nodes(scanner: &mut Scanner, version: Version) -> Result<TaggedPoints> {
    let mut nodes = TaggedPoints::default();
    read_blocks(scanner, version, BlockRecords::Nodes, |scanner, header| {
        read_node_block(scanner, version, &header, &mut nodes)
    })?;
    Ok(nodes)
}

fn read_node_block(
    scanner: &mut Scanner,
    version: Version,
    header: &BlockHeader,
    nodes: &mut TaggedPoints,
) -> Result<()> {
    let is_parametric = header.type_code != NOT_PARAMETRIC;
    let parameters = if is_parametric { header.entity.dimension.clamp(0, 3) as usize } else { 0 };

    // Version 4.0 gives each tag with its coordinates, and version 4.1 gives all of a block's tags first.
    let is_interleaved = version == Version::FourZero;
    if !is_interleaved {
        for _ in 0..header.count {
            read_node_tag(scanner, version, nodes)?;
        }
    }
    for _ in 0..header.count {
        if is_interleaved {
            read_node_tag(scanner, version, nodes)?;
        }
        nodes.points.push(scanner.point(Scalar::DOUBLE)?);
        scanner.skip(parameters, Scalar::DOUBLE, "a node's parameter")?;
    }
    Ok(())
}

#[inline]
fn read_node_tag(scanner: &mut Scanner, version: Version, nodes: &mut TaggedPoints) -> Result<()> {
    let tag = scanner.integer(version.tag_type(), "a node's number")?;
    nodes.add_tag(tag, scanner);
    Ok(())
}

pub(super) fn read_elements(
    scanner: &mut Scanner,
    version: Version,
    entities: &Entities,
    elements: &mut GmshElements,
) -> Result<()> {
    let tag_type = version.tag_type();
    read_blocks(scanner, version, BlockRecords::Elements, |scanner, header| {
        let element_type = ElementType::from_code(header.type_code);
        let groups = entities.groups_of(header.entity);
        let is_left_out = elements.leaves_out_ghosts() && entities.is_ghost(header.entity);
        for _ in 0..header.count {
            let tag = scanner.integer(tag_type, "an element's number")?;
            let cell = element_type.read_cell(scanner, tag_type)?;
            if is_left_out {
                elements.count_ghost();
            } else {
                elements.add(tag, cell, groups, scanner.last_read_offset());
            }
        }
        Ok(())
    })
}

/// Reads the header of a section and of each of its blocks, and calls `read_block` for each block's records.
fn read_blocks(
    scanner: &mut Scanner,
    version: Version,
    records: BlockRecords,
    mut read_block: impl FnMut(&mut Scanner, BlockHeader) -> Result<()>,
) -> Result<()> {
    scanner.start_binary_data();
    let count_type = version.count_type(scanner);
    let announced_blocks = scanner.count(count_type, "blocks", 4)?;
    // The blocks' own counts decide. Some writers get this total wrong, and Gmsh reads their files.
    let total = scanner.count(count_type, records.noun(), 0)?;

    if version != Version::FourZero {
        scanner.skip(2, count_type, "the range of the tags")?;
    } else if scanner.is_text() && announced_blocks == 1 && is_bare_block(scanner, records, total) {
        let entity = Entity { dimension: VOLUME_DIMENSION, tag: 0 };
        return read_block(
            scanner,
            BlockHeader { entity, type_code: records.bare_type_code(), count: total },
        );
    }

    let mut blocks_read = 0;
    while has_another_record(scanner, blocks_read < announced_blocks) {
        let entity = read_block_entity(scanner, version)?;
        let type_code = scanner.integer(Scalar::INT, "a block's type")?;
        let count = scanner.count(count_type, records.noun(), 2)?;
        read_block(scanner, BlockHeader { entity, type_code, count })?;
        blocks_read += 1;
    }
    Ok(())
}

/// Reads the dimension and the tag of a block's entity, whose order was swapped in version 4.1.
fn read_block_entity(scanner: &mut Scanner, version: Version) -> Result<Entity> {
    let [first, second] = scanner.integers(Scalar::INT, "a block's entity")?;
    if version == Version::FourZero {
        Ok(Entity { tag: first, dimension: second })
    } else {
        Ok(Entity { dimension: first, tag: second })
    }
}

/// Whether the rest of the section is exactly `count` records, with no block header before them.
fn is_bare_block(scanner: &Scanner, records: BlockRecords, count: usize) -> bool {
    // A header has as many numbers as a node, so a header and one node too few would have the right length.
    if records == BlockRecords::Nodes
        && let Ok([_, _, type_code, block_count]) = scanner.clone().integers(Scalar::INT, "")
        && type_code == NOT_PARAMETRIC
        && block_count == count as i64 - 1
    {
        return false;
    }
    let mut ahead = scanner.clone();
    let words_before_keyword = iter::from_fn(|| ahead.word()).position(|word| word[0] == b'$');
    words_before_keyword == Some(count * records.bare_width())
}
