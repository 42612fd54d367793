//! Versions 4.0 and 4.1: nodes and elements in blocks, one for each entity of the model.

use super::elements::Elements;
use super::lists::has_record;
use super::{Version, element_types};
use crate::formats::error::Result;
use crate::formats::numbering::TaggedPoints;
use crate::formats::scanner::{Scalar, Scanner};

const TET: i64 = 4;

struct Block {
    dimension: i64,
    entity: i64,
    /// For nodes whether they are parametric, for elements their type.
    kind: i64,
    count: usize,
}

pub(super) fn read_nodes(scanner: &mut Scanner, version: Version) -> Result<TaggedPoints> {
    let mut nodes = TaggedPoints::default();
    for_each_block(scanner, version, "nodes", (0, 4), |scanner, block| {
        let parameters = if block.kind == 0 { 0 } else { block.dimension.clamp(0, 3) as usize };
        // Version 4.1 lists a block's tags before its coordinates.
        let is_interleaved = version == Version::Four;
        let read_tag = |scanner: &mut Scanner, nodes: &mut TaggedPoints| {
            scanner.integer(tag_type(version), "a node's number").map(|tag| nodes.add_tag(tag, scanner))
        };
        if !is_interleaved {
            (0..block.count).try_for_each(|_| read_tag(scanner, &mut nodes))?;
        }
        for _ in 0..block.count {
            if is_interleaved {
                read_tag(scanner, &mut nodes)?;
            }
            nodes.points.push(scanner.point(Scalar::DOUBLE)?);
            scanner.skip(parameters, Scalar::DOUBLE, "a node's parameter")?;
        }
        Ok(())
    })?;
    Ok(nodes)
}

pub(super) fn read_elements(scanner: &mut Scanner, version: Version, elements: &mut Elements) -> Result<()> {
    for_each_block(scanner, version, "elements", (TET, 5), |scanner, block| {
        let described = element_types::describe(block.kind);
        let membership = elements.groups.of_entity(block.dimension, block.entity);
        let is_ghost = !elements.keeps_ghosts && elements.groups.is_ghost(block.dimension, block.entity);
        for _ in 0..block.count {
            let tag = scanner.integer(tag_type(version), "an element's number")?;
            let cell = element_types::read(scanner, block.kind, described, tag_type(version))?;
            if is_ghost { elements.add_ghost() } else { elements.add(tag, cell, membership, scanner.mark()) }
        }
        Ok(())
    })
}

/// The IPC simulators write version 4.0 with one block, and may leave out its header. Such a block is of
/// `bare_kind`, with records of `bare_width` numbers.
fn for_each_block(
    scanner: &mut Scanner,
    version: Version,
    what: &str,
    (bare_kind, bare_width): (i64, usize),
    mut read: impl FnMut(&mut Scanner, Block) -> Result<()>,
) -> Result<()> {
    scanner.start_data();
    let (size, is_text) = (count_type(scanner, version), scanner.byte_order.is_none());
    let blocks = scanner.count(size, "blocks", 4)?;
    // The blocks' own counts decide; some writers get this total wrong, and Gmsh reads their files.
    let total = scanner.count(size, what, 0)?;
    if version != Version::Four {
        scanner.skip(2, size, "the range of the tags")?;
    } else if is_text && blocks == 1 && is_bare(scanner, total, bare_width) {
        return read(scanner, Block { dimension: 3, entity: 0, kind: bare_kind, count: total });
    }
    for done in 0.. {
        if !(if is_text { has_record(scanner, done < blocks) } else { done < blocks }) {
            break;
        }
        let [first, second] = scanner.integers(Scalar::INT, "a block's entity")?;
        let (dimension, entity) = if version == Version::Four { (second, first) } else { (first, second) };
        let kind = scanner.integer(Scalar::INT, "a block's type")?;
        let count = scanner.count(size, what, 2)?;
        read(scanner, Block { dimension, entity, kind, count })?;
    }
    Ok(())
}

/// Whether the section holds `count` records of `width` numbers, and nothing else.
fn is_bare(scanner: &Scanner, count: usize, width: usize) -> bool {
    // A header and one node less than announced would have the same length.
    let header = scanner.clone().integers::<4>(Scalar::INT, "");
    let is_miscounted =
        width == 4 && header.is_ok_and(|[.., kind, own]| kind == 0 && own == count as i64 - 1);
    let mut ahead = scanner.clone();
    !is_miscounted
        && std::iter::from_fn(|| ahead.word()).position(|word| word[0] == b'$') == Some(count * width)
}

fn tag_type(version: Version) -> Scalar {
    if let Version::FourOne(size) = version { size } else { Scalar::INT }
}

/// Version 4.0 counts in C's `unsigned long`, and does not say that it has four bytes on Windows. Two
/// such counts read as one give an absurd number.
pub(super) fn count_type(scanner: &Scanner, version: Version) -> Scalar {
    if let Version::FourOne(size) = version {
        return size;
    }
    let wide = Scalar::Unsigned(8);
    if scanner.clone().integer(wide, "").is_ok_and(|count| count >> 32 != 0) {
        Scalar::Unsigned(4)
    } else {
        wide
    }
}
