//! The nodes and elements of Gmsh's versions 1 and 2, which have one flat list of each.

use super::element_types::ElementType;
use super::elements::GmshElements;
use super::sections::has_another_record;
use crate::formats::cells::ParsedCell;
use crate::formats::error::Result;
use crate::formats::limits;
use crate::formats::numbering::TaggedPoints;
use crate::formats::remarks::Remarks;
use crate::formats::scanner::{Scalar, Scanner, words};

const ELEMENT_NUMBER: &str = "an element's number";

/// Reads a list's count, and then its records by calling `read_records` until the list ends.
///
/// `read_records` is told how many records are left by the count, reads one or a run of them, and returns how
/// many it has read.
fn read_list(
    scanner: &mut Scanner,
    what: &str,
    remarks: &mut Remarks,
    mut read_records: impl FnMut(&mut Scanner, usize) -> Result<usize>,
) -> Result<()> {
    // A list in text does not go by its count, so the count need not fit the file.
    let numbers_each = if scanner.is_text() { 0 } else { 3 };
    let announced = scanner.text_count(what, numbers_each)?;
    scanner.start_binary_data();

    let mut count = 0;
    while has_another_record(scanner, count < announced) {
        count += read_records(scanner, announced.saturating_sub(count))?;
        limits::check_count(count, what)?;
    }
    if count != announced {
        remarks.warn(format!("the file announces {announced} {what} and lists {count}, which were read"));
    }
    Ok(())
}

pub(super) fn read_nodes(
    scanner: &mut Scanner,
    is_parametric: bool,
    remarks: &mut Remarks,
) -> Result<TaggedPoints> {
    let mut nodes = TaggedPoints::default();
    read_list(scanner, "nodes", remarks, |scanner, _| {
        let tag = scanner.integer(Scalar::INT, "a node's number")?;
        nodes.add_tag(tag, scanner);
        nodes.points.push(scanner.point(Scalar::DOUBLE)?);
        if is_parametric {
            skip_parametric_coordinates(scanner)?;
        }
        Ok(1)
    })?;
    Ok(nodes)
}

/// Moves past a node's entity and its coordinates in that entity: one on a curve, and two on a surface.
fn skip_parametric_coordinates(scanner: &mut Scanner) -> Result<()> {
    let dimension = scanner.integer(Scalar::INT, "the dimension of a node's entity")?;
    scanner.skip(1, Scalar::INT, "a node's entity")?;
    let parameters = if matches!(dimension, 1 | 2) { dimension as usize } else { 0 };
    scanner.skip(parameters, Scalar::DOUBLE, "a node's parameter")
}

/// Reads the nodes of version 1. When asked to save parametric coordinates, Gmsh adds them to each line and
/// does not say so, so the length of the first node's line decides.
pub(super) fn read_version_1_nodes(scanner: &mut Scanner, remarks: &mut Remarks) -> Result<TaggedPoints> {
    let mut ahead = scanner.clone();
    let _count = ahead.word();
    let first_node = ahead.line().unwrap_or_default();
    let is_parametric = matches!(words(first_node).count(), 6..=8);
    read_nodes(scanner, is_parametric, remarks)
}

pub(super) fn read_version_1_elements(
    scanner: &mut Scanner,
    elements: &mut GmshElements,
    remarks: &mut Remarks,
) -> Result<()> {
    read_list(scanner, "elements", remarks, |scanner, _| {
        let [number, type_code, group, _entity] =
            scanner.integers(Scalar::INT, "an element's number, type or region")?;
        let shape = ElementType::from_code(type_code).shape();
        let nodes = scanner.count(Scalar::INT, "nodes of an element", 1)?;
        let cell = ParsedCell::read(scanner, shape, nodes, Scalar::INT)?;

        let groups = elements.group_sets.single(group);
        elements.add(number, cell, groups, scanner.last_read_offset());
        Ok(1)
    })
}

/// Reads the elements of version 2.
pub(super) fn read_elements(
    scanner: &mut Scanner,
    elements: &mut GmshElements,
    remarks: &mut Remarks,
) -> Result<()> {
    read_list(scanner, "elements", remarks, |scanner, left| {
        if scanner.is_binary() {
            return read_binary_run(scanner, elements, left);
        }
        read_text_element(scanner, elements)?;
        Ok(1)
    })
}

/// Reads one element of a text file, where each gives its own type and its own count of tags.
fn read_text_element(scanner: &mut Scanner, elements: &mut GmshElements) -> Result<()> {
    let number = scanner.integer(Scalar::INT, ELEMENT_NUMBER)?;
    let element_type = read_element_type(scanner)?;
    let tag_count = read_tag_count(scanner)?;
    read_tags_and_nodes(scanner, elements, number, element_type, tag_count)
}

/// Reads a run of elements of a binary file, which gives the type and the count of tags once for all of them.
/// Returns the length of the run, which must not be more than the elements that are `left`.
fn read_binary_run(scanner: &mut Scanner, elements: &mut GmshElements, left: usize) -> Result<usize> {
    let element_type = read_element_type(scanner)?;
    let length = read_run_length(scanner, left)?;
    let tag_count = read_tag_count(scanner)?;
    for _ in 0..length {
        let number = scanner.integer(Scalar::INT, ELEMENT_NUMBER)?;
        read_tags_and_nodes(scanner, elements, number, element_type, tag_count)?;
    }
    Ok(length)
}

#[inline]
fn read_element_type(scanner: &mut Scanner) -> Result<ElementType> {
    let code = scanner.integer(Scalar::INT, "an element's type")?;
    Ok(ElementType::from_code(code))
}

fn read_run_length(scanner: &mut Scanner, left: usize) -> Result<usize> {
    let given = scanner.integer(Scalar::INT, "the length of a run of elements")?;
    match usize::try_from(given) {
        Ok(length) if length <= left => Ok(length),
        _ => Err(scanner.error(format!("a run of {given} elements begins where only {left} are left"))),
    }
}

#[inline]
fn read_tag_count(scanner: &mut Scanner) -> Result<usize> {
    let count = scanner.integer(Scalar::INT, "the number of an element's tags")?;
    scanner.check_room(count, "tags", 1)
}

/// Reads the rest of the element with this `number`, and adds it to `elements`.
#[inline]
fn read_tags_and_nodes(
    scanner: &mut Scanner,
    elements: &mut GmshElements,
    number: i64,
    element_type: ElementType,
    tag_count: usize,
) -> Result<()> {
    let tags = ElementTags::read(scanner, tag_count)?;
    let cell = element_type.read_cell(scanner, Scalar::INT)?;
    if tags.is_ghost && elements.leaves_out_ghosts() && element_type.shape().may_have_volume() {
        elements.count_ghost();
    } else {
        let groups = elements.group_sets.single(tags.group);
        elements.add(number, cell, groups, scanner.last_read_offset());
    }
    Ok(())
}

/// What the numbers before an element's nodes say, which version 2 calls its tags.
struct ElementTags {
    /// Its physical group, or 0.
    group: i64,
    /// Whether it is a ghost in every partition that it is in.
    is_ghost: bool,
}

impl ElementTags {
    /// Reads `count` tags. They are the element's group, its entity, the number of its partitions, and then
    /// those partitions, each negative if the element is a ghost there.
    #[inline]
    fn read(scanner: &mut Scanner, count: usize) -> Result<Self> {
        const GROUP: usize = 0;
        const PARTITION_COUNT: usize = 2;
        const FIRST_PARTITION: usize = 3;

        let mut group = 0;
        let mut partitions = 0;
        let mut ghost_partitions = 0;
        for index in 0..count {
            let tag = scanner.label(Scalar::INT, "an element's tag")?.unwrap_or(0);
            match index {
                GROUP => group = tag,
                PARTITION_COUNT => partitions = tag,
                FIRST_PARTITION.. => {
                    let is_partition = ((index - FIRST_PARTITION) as i64) < partitions;
                    if is_partition && tag < 0 {
                        ghost_partitions += 1;
                    }
                }
                _ => {}
            }
        }
        Ok(Self { group, is_ghost: partitions > 0 && ghost_partitions == partitions })
    }
}
