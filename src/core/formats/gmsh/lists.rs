//! Versions 1 and 2: one list of nodes and one of elements.

use super::element_types;
use super::elements::Elements;
use crate::formats::cells::Cell;
use crate::formats::content::Remarks;
use crate::formats::error::Result;
use crate::formats::limits;
use crate::formats::numbering::TaggedPoints;
use crate::formats::scanner::{Scalar, Scanner, words};
use crate::formats::shape::Shape;

/// Calls `read` for each record of a list, and `read` tells how many it took, of so many that are left.
/// In text the section's end decides, since scripts that edit a list forget its count.
fn for_each_record(
    scanner: &mut Scanner,
    what: &str,
    remarks: &mut Remarks,
    mut read: impl FnMut(&mut Scanner, usize) -> Result<usize>,
) -> Result<()> {
    let is_text = scanner.byte_order.is_none();
    let announced = scanner.text_count(what, if is_text { 0 } else { 3 })?;
    scanner.start_data();
    let mut count = 0;
    while if is_text { has_record(scanner, count < announced) } else { count < announced } {
        count += read(scanner, announced.saturating_sub(count))?;
        limits::check_count(count, what)?;
    }
    if count != announced {
        remarks.assume(format!("the file announces {announced} {what} and lists {count}, which were read"));
    }
    Ok(())
}

/// Whether a list in text goes on, where its count says that it `should`.
pub(super) fn has_record(scanner: &mut Scanner, should: bool) -> bool {
    match scanner.peek_byte() {
        // What is left of a closing keyword does not show that the list was whole.
        Some(b'$') => should && scanner.rest().len() < "$End".len(),
        Some(b'0'..=b'9') => true,
        _ => should,
    }
}

pub(super) fn read_nodes(
    scanner: &mut Scanner,
    parametric: bool,
    remarks: &mut Remarks,
) -> Result<TaggedPoints> {
    let mut nodes = TaggedPoints::default();
    for_each_record(scanner, "nodes", remarks, |scanner, _| {
        nodes.add_tag(scanner.integer(Scalar::INT, "a node's number")?, scanner);
        nodes.points.push(scanner.point(Scalar::DOUBLE)?);
        if parametric {
            let dimension = scanner.integer(Scalar::INT, "the dimension of a node's entity")?;
            scanner.skip(1, Scalar::INT, "a node's entity")?;
            let parameters = if matches!(dimension, 1 | 2) { dimension as usize } else { 0 };
            scanner.skip(parameters, Scalar::DOUBLE, "a node's parameter")?;
        }
        Ok(1)
    })?;
    Ok(nodes)
}

/// Asked to save parametric coordinates, Gmsh adds them to each line and does not say so.
pub(super) fn read_first_version_nodes(scanner: &mut Scanner, remarks: &mut Remarks) -> Result<TaggedPoints> {
    let mut ahead = scanner.clone();
    ahead.word();
    let is_parametric = ahead.line().is_some_and(|first| matches!(words(first).count(), 6..=8));
    read_nodes(scanner, is_parametric, remarks)
}

pub(super) fn read_first_version_elements(
    scanner: &mut Scanner,
    elements: &mut Elements,
    remarks: &mut Remarks,
) -> Result<()> {
    for_each_record(scanner, "elements", remarks, |scanner, _| {
        let [tag, element_type, group, _entity] =
            scanner.integers(Scalar::INT, "an element's number, type or region")?;
        let shape = element_types::describe(element_type).map_or(Shape::Unknown, |(shape, _)| shape);
        let nodes = scanner.count(Scalar::INT, "nodes of an element", 1)?;
        let (cell, membership) =
            (Cell::read(scanner, shape, nodes, Scalar::INT)?, elements.groups.single(group));
        elements.add(tag, cell, membership, scanner.mark());
        Ok(1)
    })
}

pub(super) fn read_elements(
    scanner: &mut Scanner,
    elements: &mut Elements,
    remarks: &mut Remarks,
) -> Result<()> {
    const NUMBER: &str = "an element's number";
    // Text gives every element its type; binary gives it once for a run of elements.
    let is_binary = scanner.byte_order.is_some();
    for_each_record(scanner, "elements", remarks, |scanner, left| {
        let mut tag = if is_binary { 0 } else { scanner.integer(Scalar::INT, NUMBER)? };
        let element_type = scanner.integer(Scalar::INT, "an element's type")?;
        let run = if is_binary { read_run(scanner, left)? } else { 1 };
        let tags = scanner.integer(Scalar::INT, "the number of an element's tags")?;
        let tags = scanner.check_room(tags, "tags", 1)?;
        let described = element_types::describe(element_type);
        for _ in 0..run {
            if is_binary {
                tag = scanner.integer(Scalar::INT, NUMBER)?;
            }
            let (group, is_ghost) = read_tags(scanner, tags)?;
            let cell = element_types::read(scanner, element_type, described, Scalar::INT)?;
            if is_ghost
                && !elements.keeps_ghosts
                && described.is_none_or(|(shape, _)| shape.may_have_volume())
            {
                elements.add_ghost();
            } else {
                let membership = elements.groups.single(group);
                elements.add(tag, cell, membership, scanner.mark());
            }
        }
        Ok(run)
    })
}

fn read_run(scanner: &mut Scanner, left: usize) -> Result<usize> {
    let run = scanner.integer(Scalar::INT, "the length of a run of elements")?;
    let fitting = usize::try_from(run).ok().filter(|&run| run <= left);
    fitting.ok_or_else(|| scanner.error(format!("a run of {run} elements begins where only {left} are left")))
}

/// An element's physical group, and whether it is only a ghost. The tags are its group, its entity, the
/// number of its partitions and then those, negative where it is a ghost.
#[inline]
fn read_tags(scanner: &mut Scanner, count: usize) -> Result<(i64, bool)> {
    let (mut group, mut partitions, mut haunted) = (0, 0, 0);
    for place in 0..count {
        let tag = scanner.label(Scalar::INT, "an element's tag")?.unwrap_or(0);
        match place {
            0 => group = tag,
            2 => partitions = tag,
            3.. if place as i64 - 3 < partitions => haunted += i64::from(tag < 0),
            _ => {}
        }
    }
    Ok((group, partitions > 0 && haunted == partitions))
}
