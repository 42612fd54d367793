//! Joins the pieces of a partitioned mesh, each of which has its own copy of the points that they share.

use std::collections::HashMap;

use super::grid::Grid;
use crate::formats::Reading;
use crate::formats::content::Content;
use crate::formats::error::Result;
use crate::formats::limits::FieldRoom;
use crate::mesh::welding::{position_bits, survivors};
use crate::mesh::{Field, Location, Point};

/// Points with one global id may be this share of the mesh's size apart, since each process rounds its own way.
const ID_TOLERANCE: f64 = 1e-6;

/// `file_bytes` is the size of all the files that the pieces came from.
pub(super) fn join(mut pieces: Vec<Grid>, file_bytes: usize, reading: Reading) -> Result<Content> {
    let is_single = pieces.len() == 1;
    pieces.retain(|piece| !piece.content.points.is_empty() || is_single);
    let duplicates: usize = pieces.iter().map(|piece| piece.duplicate_cells).sum();
    let ids: Option<Vec<Vec<i64>>> = pieces.iter_mut().map(|piece| piece.global_ids.take()).collect();
    let owners = owners(&pieces);
    let mut whole = concatenate(pieces, file_bytes)?;
    if duplicates > 0 && is_single {
        whole.assume(format!("left out ghost cells, which belong to other pieces: {duplicates}"));
    } else if duplicates > 0 {
        whole.remarks.note(format!("left out ghost cells, which repeat those of other pieces: {duplicates}"));
    }
    if reading == Reading::Version1 || whole.tets.is_empty() || (ids.is_none() && owners.is_none()) {
        return Ok(whole);
    }

    let mut is_used = vec![false; whole.points.len()];
    whole.tets.as_flattened().iter().for_each(|&point| is_used[point] = true);
    let used: Vec<usize> = (0..is_used.len()).filter(|&point| is_used[point]).collect();
    let by_id = ids.map(|ids| by_global_id(&whole.points, &used, &ids.concat()));
    if matches!(by_id, Some(None)) && owners.is_some() {
        whole.assume("points with one global id lie apart, so the pieces were joined by position instead");
    }
    let Some(survivors) = by_id.flatten().or_else(|| Some(by_position(&whole.points, &used, &owners?)))
    else {
        return Ok(whole);
    };
    if let joined @ 1.. = used.iter().filter(|&&point| survivors[point] != point).count() {
        whole.tets.as_flattened_mut().iter_mut().for_each(|point| *point = survivors[*point]);
        // Copies disagree as a matter of course, as in the number of their process.
        whole.attributes.merge_points(&survivors);
        whole.remarks.note(format!(
            "the pieces were joined; points that repeat another piece's are now in no tet: {joined}"
        ));
    }
    Ok(whole)
}

/// For each point, a number that it shares with no copy of it. `None` if there are no copies.
fn owners(pieces: &[Grid]) -> Option<Vec<usize>> {
    match pieces {
        // Pieces that were saved as one still mark their copies.
        [only] => only.duplicate_points.contains(&true).then(|| {
            only.duplicate_points
                .iter()
                .zip(1..)
                .map(|(&is_copy, own)| if is_copy { own } else { 0 })
                .collect()
        }),
        _ => {
            Some((0..).zip(pieces).flat_map(|(piece, grid)| vec![piece; grid.content.points.len()]).collect())
        }
    }
}

/// `None` if the ids cannot be global, as when each piece counts from 0.
fn by_global_id(points: &[Point], used: &[usize], ids: &[i64]) -> Option<Vec<usize>> {
    let size = used.iter().map(|&point| (points[point] - points[used[0]]).amax()).fold(0.0, f64::max);
    let survivors =
        survivors(points.len(), used.iter().map(|&point| (ids[point], point)).collect(), |_| true);
    let is_near = |&point: &usize| (points[point] - points[survivors[point]]).amax() <= ID_TOLERANCE * size;
    used.iter().all(is_near).then_some(survivors)
}

/// Two points of one piece at one place are a crack, and nothing tells which side another piece is on.
fn by_position(points: &[Point], used: &[usize], owners: &[usize]) -> Vec<usize> {
    let keyed = used.iter().map(|&point| (position_bits(&points[point]), point)).collect();
    survivors(points.len(), keyed, |copies| {
        let mut owners: Vec<usize> = copies.iter().map(|&(_, point)| owners[point]).collect();
        owners.sort_unstable();
        owners.windows(2).all(|pair| pair[0] != pair[1])
    })
}

/// A piece that lacks a field gives it no values.
fn concatenate(pieces: Vec<Grid>, file_bytes: usize) -> Result<Content> {
    let (mut whole, mut parts) = (Content::default(), Vec::new());
    let is_single = pieces.len() == 1;
    for Grid { mut content, .. } in pieces {
        if !is_single {
            parts.push((
                [whole.points.len(), whole.tets.len()],
                std::mem::take(&mut content.attributes.fields),
            ));
        }
        whole.append(content)?;
    }
    let (mut room, mut places) = (FieldRoom::for_file(file_bytes), HashMap::new());
    for ([first_point, first_tet], fields) in parts {
        // A piece may have two arrays of one name, which must not become one.
        let mut seen: HashMap<_, usize> = HashMap::new();
        for Field { name, location, components, values } in fields {
            let (first, rows) = match location {
                Location::Points => (first_point, whole.points.len()),
                Location::Tets => (first_tet, whole.tets.len()),
            };
            let key = (name.clone(), location, components);
            let key = (*seen.entry(key.clone()).and_modify(|copy| *copy += 1).or_default(), key);
            if !places.contains_key(&key) {
                match room.take(rows, components) {
                    Ok(empty) => whole.attributes.fields.push(Field::new(name, location, components, empty)),
                    Err(cause) => {
                        whole.remarks.leave_out("some fields", cause)?;
                        continue;
                    }
                }
                places.insert(key.clone(), whole.attributes.fields.len() - 1);
            }
            whole.attributes.fields[places[&key]].values[first * components..][..values.len()]
                .copy_from_slice(&values);
        }
    }
    Ok(whole)
}
