//! Joins the pieces of a partitioned mesh, each of which has its own copy of the points that they share.
//!
//! 1. The pieces' points, tets and fields are put one after the other.
//! 2. The copies of each point are found: by their global ids, or else by their position.
//! 3. The tets are changed to use the first of the copies, which is called the survivor. The other copies
//!    stay as points in no tet, so that no row changes its number.
//!
//! "Notes on each format" in `docs/formats.md` states the rules.

use std::collections::HashMap;
use std::{iter, mem};

use super::grid::Grid;
use crate::formats::content::Content;
use crate::formats::error::Result;
use crate::formats::limits::FieldBudget;
use crate::formats::reading::Reading;
use crate::mesh::welding::{position_bits, survivors};
use crate::mesh::{Field, Location, Point};

/// Points with one global id may be this fraction of the mesh's size apart, since each process rounds its own
/// way.
const ID_TOLERANCE: f64 = 1e-6;

/// Joins the `pieces` into one mesh. `file_bytes` is the size of all the files that they came from.
pub(super) fn join(mut pieces: Vec<Grid>, file_bytes: usize, reading: Reading) -> Result<Content> {
    let is_single = pieces.len() == 1;
    if !is_single {
        pieces.retain(|piece| !piece.content.points.is_empty());
    }
    let ghosts: usize = pieces.iter().map(|piece| piece.duplicate_cells).sum();
    let ids_by_piece: Option<Vec<Vec<i64>>> =
        pieces.iter_mut().map(|piece| piece.global_ids.take()).collect();
    let owners = owners(&pieces);
    let mut whole = concatenate(pieces, file_bytes)?;

    // The ghost cells of a single piece are missing from the mesh, while those of several are only repeats.
    if ghosts > 0 && is_single {
        whole.warn(format!("left out ghost cells, which belong to other pieces: {ghosts}"));
    } else if ghosts > 0 {
        whole.remarks.note(format!("left out ghost cells, which repeat those of other pieces: {ghosts}"));
    }

    let may_have_copies = ids_by_piece.is_some() || owners.is_some();
    if reading.is_corrected() && may_have_copies && !whole.tets.is_empty() {
        join_copies(&mut whole, ids_by_piece.as_deref(), owners.as_deref());
    }
    Ok(whole)
}

/// Gives each point an owner, which is a number that no copy of that point has too. Returns `None` if there
/// cannot be any copies.
fn owners(pieces: &[Grid]) -> Option<Vec<usize>> {
    if let [only] = pieces {
        return owners_within_piece(&only.is_duplicate_point);
    }
    let mut owners = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        owners.extend(iter::repeat_n(index, piece.content.points.len()));
    }
    Some(owners)
}

/// Pieces that were saved as one still mark their copies. The originals all get the owner 0, and each copy
/// gets an owner of its own.
fn owners_within_piece(is_duplicate: &[bool]) -> Option<Vec<usize>> {
    if !is_duplicate.contains(&true) {
        return None;
    }
    let owner_of = |point: usize| if is_duplicate[point] { point + 1 } else { 0 };
    Some((0..is_duplicate.len()).map(owner_of).collect())
}

/// Finds the copies of each point, and lets the tets use only one of them.
fn join_copies(whole: &mut Content, ids_by_piece: Option<&[Vec<i64>]>, owners: Option<&[usize]>) {
    let used = used_points(whole);
    if let Some(ids_by_piece) = ids_by_piece {
        if let Some(survivors) = survivors_by_global_id(&whole.points, &used, &ids_by_piece.concat()) {
            use_survivors(whole, &used, &survivors);
            return;
        }
        if owners.is_some() {
            whole.warn("points with one global id lie apart, so the pieces were joined by position instead");
        }
    }
    if let Some(owners) = owners {
        let survivors = survivors_by_position(&whole.points, &used, owners);
        use_survivors(whole, &used, &survivors);
    }
}

/// The points that are in a tet, in ascending order.
fn used_points(content: &Content) -> Vec<usize> {
    let mut is_used = vec![false; content.points.len()];
    for &point in content.tets.as_flattened() {
        is_used[point] = true;
    }
    (0..is_used.len()).filter(|&point| is_used[point]).collect()
}

/// The survivor of each point among those with its global id. Returns `None` if points with one id lie apart,
/// so that the ids cannot be global, as when each piece counts from 0.
fn survivors_by_global_id(points: &[Point], used: &[usize], ids: &[i64]) -> Option<Vec<usize>> {
    let distance = |first: usize, second: usize| (points[first] - points[second]).amax();
    let mesh_size = used.iter().map(|&point| distance(point, used[0])).fold(0.0, f64::max);

    let keyed = used.iter().map(|&point| (ids[point], point)).collect();
    let survivors = survivors(points.len(), keyed, |_| true);
    let all_are_near =
        used.iter().all(|&point| distance(point, survivors[point]) <= ID_TOLERANCE * mesh_size);
    all_are_near.then_some(survivors)
}

/// The survivor of each point among those at exactly its position.
///
/// If two points at a position have one owner, they are the sides of a crack. Nothing tells which side
/// another piece is on, so all the points at that position stay apart.
fn survivors_by_position(points: &[Point], used: &[usize], owners: &[usize]) -> Vec<usize> {
    let keyed = used.iter().map(|&point| (position_bits(&points[point]), point)).collect();
    survivors(points.len(), keyed, |coincident| {
        let mut their_owners: Vec<usize> = coincident.iter().map(|&(_, point)| owners[point]).collect();
        their_owners.sort_unstable();
        their_owners.windows(2).all(|pair| pair[0] != pair[1])
    })
}

/// Replaces each corner of a tet by its survivor, and notes how many points that leaves in no tet.
fn use_survivors(whole: &mut Content, used: &[usize], survivors: &[usize]) {
    let replaced = used.iter().filter(|&&point| survivors[point] != point).count();
    if replaced == 0 {
        return;
    }
    for corner in whole.tets.as_flattened_mut() {
        *corner = survivors[*corner];
    }
    // Fields that differ between copies get no warning, since some always do, such as the number of the
    // process.
    whole.attributes.merge_points(survivors);
    whole.remarks.note(format!(
        "the pieces were joined; points that repeat another piece's are now in no tet: {replaced}"
    ));
}

/// The fields of one piece, and where that piece's rows begin in the whole mesh.
struct PieceFields {
    first_point: usize,
    first_tet: usize,
    fields: Vec<Field>,
}

/// Identifies a field across the pieces.
#[derive(Clone, PartialEq, Eq, Hash)]
struct JoinedFieldKey {
    name: String,
    location: Location,
    components: usize,
    /// How many fields like this one come before it in its piece. A piece may have two arrays of one name,
    /// and they must not become one.
    occurrence: usize,
}

/// Puts the pieces one after the other, without joining any points.
fn concatenate(pieces: Vec<Grid>, file_bytes: usize) -> Result<Content> {
    // A single piece keeps its fields as they are.
    let is_single = pieces.len() == 1;
    let mut whole = Content::default();
    let mut fields_by_piece = Vec::new();
    for Grid { mut content, .. } in pieces {
        if !is_single {
            fields_by_piece.push(PieceFields {
                first_point: whole.points.len(),
                first_tet: whole.tets.len(),
                fields: mem::take(&mut content.attributes.fields),
            });
        }
        whole.append(content)?;
    }
    concatenate_fields(&mut whole, fields_by_piece, FieldBudget::for_file(file_bytes))?;
    Ok(whole)
}

/// Gives the `whole` mesh every field that any piece has. The rows of a piece that lacks a field have no
/// values.
fn concatenate_fields(whole: &mut Content, pieces: Vec<PieceFields>, mut budget: FieldBudget) -> Result<()> {
    let mut field_indices: HashMap<JoinedFieldKey, usize> = HashMap::new();
    for piece in pieces {
        let mut occurrences: HashMap<_, usize> = HashMap::new();
        for Field { name, location, components, values } in piece.fields {
            let occurrence = occurrences.entry((name.clone(), location, components)).or_default();
            let key = JoinedFieldKey { name, location, components, occurrence: *occurrence };
            *occurrence += 1;

            let (first_row, total_rows) = match location {
                Location::Points => (piece.first_point, whole.points.len()),
                Location::Tets => (piece.first_tet, whole.tets.len()),
            };
            let fields = &mut whole.attributes.fields;
            if !field_indices.contains_key(&key) {
                match budget.allocate(total_rows, components) {
                    Ok(no_values) => fields.push(Field::new(&key.name, location, components, no_values)),
                    Err(cause) => {
                        whole.remarks.leave_out("some fields", cause)?;
                        continue;
                    }
                }
                field_indices.insert(key.clone(), fields.len() - 1);
            }

            let joined = &mut fields[field_indices[&key]];
            joined.values[first_row * components..][..values.len()].copy_from_slice(&values);
        }
    }
    Ok(())
}
