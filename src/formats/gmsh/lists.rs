//! Versions 1 and 2: one list of nodes and one of elements.

use super::element_types;
use crate::formats::content::{Cells, Shape};
use crate::formats::error::Result;
use crate::formats::numbering::TaggedPoints;
use crate::formats::scanner::{Scalar, Scanner, words};

pub(super) fn read_nodes(scanner: &mut Scanner, parametric: bool, nodes: &mut TaggedPoints) -> Result<()> {
    let count = scanner.text_count("nodes", 4)?;
    scanner.start_data();
    for _ in 0..count {
        nodes.add_tag(scanner.integer(Scalar::INT, "a node's number")?, scanner);
        nodes.points.push(scanner.point(Scalar::DOUBLE)?);
        if parametric {
            let dimension = scanner.integer(Scalar::INT, "the dimension of a node's entity")?;
            scanner.skip(1, Scalar::INT, "a node's entity")?;
            let parameters = if matches!(dimension, 1 | 2) { dimension as usize } else { 0 };
            scanner.skip(parameters, Scalar::DOUBLE, "a node's parameter")?;
        }
    }
    Ok(())
}

/// Asked to save parametric coordinates, Gmsh adds them to each line and does not say so.
pub(super) fn read_first_version_nodes(scanner: &mut Scanner, nodes: &mut TaggedPoints) -> Result<()> {
    let mut ahead = scanner.clone();
    ahead.word();
    let is_parametric = ahead.line().is_some_and(|first| matches!(words(first).count(), 6..=8));
    read_nodes(scanner, is_parametric, nodes)
}

pub(super) fn read_first_version_elements(scanner: &mut Scanner, cells: &mut Cells) -> Result<()> {
    for _ in 0..scanner.text_count("elements", 6)? {
        scanner.skip(1, Scalar::INT, "an element's number")?;
        let described = element_types::describe(scanner.integer(Scalar::INT, "an element's type")?);
        scanner.skip(2, Scalar::INT, "an element's region")?;
        let nodes = scanner.count(Scalar::INT, "nodes of an element", 1)?;
        cells.read(scanner, described.map_or(Shape::Unknown, |(shape, _)| shape), nodes, Scalar::INT)?;
    }
    Ok(())
}

pub(super) fn read_elements(scanner: &mut Scanner, cells: &mut Cells) -> Result<()> {
    let mut left = scanner.text_count("elements", 3)?;
    scanner.start_data();
    // Text gives every element its type; binary gives it once for a run of elements.
    let is_binary = scanner.byte_order.is_some();
    while left > 0 {
        scanner.skip(usize::from(!is_binary), Scalar::INT, "an element's number")?;
        let element_type = scanner.integer(Scalar::INT, "an element's type")?;
        let run =
            if is_binary { scanner.integer(Scalar::INT, "the length of a run of elements")? } else { 1 };
        let Some(run) = usize::try_from(run).ok().filter(|&run| run <= left) else {
            return Err(scanner.error(format!("a run of {run} elements begins where only {left} are left")));
        };
        let tags = scanner.integer(Scalar::INT, "the number of an element's tags")?;
        let tags = scanner.check_room(tags, "tags", 1)?;
        left -= run;
        let Some((shape, nodes)) = element_types::describe(element_type) else {
            element_types::skip_unknown(scanner, element_type, cells)?;
            continue;
        };
        for _ in 0..run {
            scanner.skip(usize::from(is_binary) + tags, Scalar::INT, "an element's tag")?;
            cells.read(scanner, shape, nodes, Scalar::INT)?;
        }
    }
    Ok(())
}
