//! Versions 4.0 and 4.1: nodes and elements in blocks, one for each entity of the model.

use super::{Version, element_types};
use crate::formats::content::Cells;
use crate::formats::error::Result;
use crate::formats::numbering::TaggedPoints;
use crate::formats::scanner::{Scalar, Scanner};

struct Block {
    dimension: i64,
    /// For nodes whether they are parametric, for elements their type.
    kind: i64,
    count: usize,
}

pub(super) fn read_nodes(scanner: &mut Scanner, version: Version, nodes: &mut TaggedPoints) -> Result<()> {
    for_each_block(scanner, version, "nodes", |scanner, block| {
        let parameters = if block.kind == 0 { 0 } else { block.dimension.clamp(0, 3) as usize };
        let mut read_tag = |scanner: &mut Scanner| {
            scanner.integer(tag_type(version), "a node's number").map(|tag| nodes.add_tag(tag, scanner))
        };
        // Version 4.1 lists a block's tags before its coordinates.
        let is_interleaved = version == Version::Four;
        if !is_interleaved {
            (0..block.count).try_for_each(|_| read_tag(scanner))?;
        }
        let mut points = Vec::new();
        for _ in 0..block.count {
            if is_interleaved {
                read_tag(scanner)?;
            }
            points.push(scanner.point(Scalar::DOUBLE)?);
            scanner.skip(parameters, Scalar::DOUBLE, "a node's parameter")?;
        }
        nodes.points.append(&mut points);
        Ok(())
    })
}

pub(super) fn read_elements(scanner: &mut Scanner, version: Version, cells: &mut Cells) -> Result<()> {
    for_each_block(scanner, version, "elements", |scanner, block| {
        let described = element_types::describe(block.kind);
        for _ in 0..block.count {
            scanner.skip(1, tag_type(version), "an element's number")?;
            match described {
                Some((shape, nodes)) => cells.read(scanner, shape, nodes, tag_type(version))?,
                None => element_types::skip_unknown(scanner, block.kind, cells)?,
            }
        }
        Ok(())
    })
}

fn for_each_block(
    scanner: &mut Scanner,
    version: Version,
    what: &str,
    mut read: impl FnMut(&mut Scanner, Block) -> Result<()>,
) -> Result<()> {
    scanner.start_data();
    let size = count_type(scanner, version);
    let blocks = scanner.count(size, "blocks", 4)?;
    // The blocks' own counts decide; some writers get this total wrong, and Gmsh reads their files.
    scanner.count(size, what, 2)?;
    if version != Version::Four {
        scanner.skip(2, size, "the range of the tags")?;
    }
    for _ in 0..blocks {
        let [first, second] = scanner.integers(Scalar::INT, "a block's entity")?;
        let dimension = if version == Version::Four { second } else { first };
        let kind = scanner.integer(Scalar::INT, "a block's type")?;
        let count = scanner.count(size, what, 2)?;
        read(scanner, Block { dimension, kind, count })?;
    }
    Ok(())
}

fn tag_type(version: Version) -> Scalar {
    if let Version::FourOne(size) = version { size } else { Scalar::INT }
}

/// Version 4.0 counts in C's `unsigned long`, and does not say that it has four bytes on Windows. Two
/// such counts read as one give an absurd number.
fn count_type(scanner: &Scanner, version: Version) -> Scalar {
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
