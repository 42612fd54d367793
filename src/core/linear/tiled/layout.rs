//! Gives each unknown its front, and its place there.

use std::ops::Range;

use rayon::prelude::*;

use super::dropping::Scale;
use super::front::Front;
use super::tile::{Elements, HELD, Tile};

/// What the solver is told of an unknown.
#[derive(Clone, Copy, Default)]
pub(crate) struct Unknown {
    /// Its stiffness without slivers and bounds. Entries are dropped against this.
    pub softness: f64,
    /// What the energy of its error is multiplied by, before it is held against a [`Tolerance`](super::Tolerance).
    pub strictness: f64,
    /// Within a front, the lowest is eliminated first.
    pub rank: f32,
    /// The coarse node that it belongs to.
    pub node: u32,
    pub is_jump: bool,
}

/// The tree over a power of two of tiles, in which neighbours in the list are joined first.
pub(super) fn lay_out(tiles: Vec<Elements>, unknowns: &[Unknown]) -> (Front, Vec<Tile>) {
    // Fronts are numbered as in a heap: the root is 1, and the halves of `n` are `2n` and `2n + 1`.
    let mut homes = vec![0_u32; unknowns.len()];
    for (leaf, elements) in (tiles.len() as u32..).zip(&tiles) {
        for unknown in elements.unknowns().filter(|&unknown| unknown != HELD) {
            let home = &mut homes[unknown as usize];
            if *home == 0 {
                *home = leaf;
            } else {
                let ancestor = leaf >> (home.leading_zeros() - leaf.leading_zeros());
                *home >>= u32::BITS - (ancestor ^ *home).leading_zeros();
            }
        }
    }
    // Deeper fronts come first. The bits of a rank that is not negative sort as it does.
    let key = |unknown: usize| u64::from(!homes[unknown]) << 32 | u64::from(unknowns[unknown].rank.to_bits());
    let mut order: Vec<(u64, u32)> =
        (0..unknowns.len()).map(|unknown| (key(unknown), unknown as u32)).collect();
    order.par_sort_unstable();
    let mut places = homes;
    order.iter().enumerate().for_each(|(place, &(_, unknown))| places[unknown as usize] = place as u32);
    let (mut root, border, tiles) = Layout { unknowns, order, places }.front(1, tiles);
    // Only the held unknown is left.
    root.in_parent = vec![0; border.len()];
    (root, tiles)
}

struct Layout<'a> {
    unknowns: &'a [Unknown],
    order: Vec<(u64, u32)>,
    places: Vec<u32>,
}

impl Layout<'_> {
    fn own_places(&self, front: u32) -> Range<u32> {
        let start = |front: u32| self.order.partition_point(|&(key, _)| key < u64::from(!front) << 32) as u32;
        start(front)..start(front - 1)
    }

    /// A front, the places of its border, and its tiles.
    fn front(&self, number: u32, mut tiles: Vec<Elements>) -> (Front, Vec<u32>, Vec<Tile>) {
        let own = self.own_places(number);
        if tiles.len() == 1 {
            let mut elements = tiles.swap_remove(0);
            elements.renumber(|unknown| self.places.get(unknown as usize).copied().unwrap_or(HELD));
            let border = beyond(&own, elements.unknowns());
            elements.renumber(|place| local_number(&own, &border, place));
            let front = self.with_unknowns(own, &border);
            let tile = Tile::new(elements, front.values.len());
            return (front, border, vec![tile]);
        }
        let later = tiles.split_off(tiles.len() / 2);
        let ((mut first, first_border, mut tiles), (mut second, second_border, later)) =
            rayon::join(|| self.front(2 * number, tiles), || self.front(2 * number + 1, later));
        tiles.extend(later);
        let border = beyond(&own, first_border.iter().chain(&second_border).copied());
        for (half, places) in [(&mut first, first_border), (&mut second, second_border)] {
            half.in_parent = places.into_iter().map(|place| local_number(&own, &border, place)).collect();
        }
        (Front { halves: Some([first, second].into()), ..self.with_unknowns(own, &border) }, border, tiles)
    }

    fn with_unknowns(&self, own: Range<u32>, border: &[u32]) -> Front {
        let unknown = |place: u32| &self.unknowns[self.order[place as usize].1 as usize];
        let scale = |place: u32| {
            if place == HELD {
                // Nothing that ties an unknown to it is dropped, so it adds nothing to the leaks.
                return Scale { soft: 0.0, inverse_soft: 0.0, level: 1.0 };
            }
            let soft = unknown(place).softness.sqrt();
            Scale { soft, inverse_soft: soft.recip(), level: f64::from(!unknown(place).is_jump) }
        };
        let mut nodes: Vec<u32> = own.clone().map(|place| unknown(place).node).collect();
        let mut node_places = nodes.clone();
        nodes.sort_unstable();
        nodes.dedup();
        nodes.shrink_to_fit();
        node_places.iter_mut().for_each(|node| *node = nodes.partition_point(|other| other < node) as u32);
        Front {
            scales: own.clone().chain(border.iter().copied()).map(scale).collect(),
            strictness: own.clone().map(|place| unknown(place).strictness).collect(),
            values: vec![0.0; own.len() + border.len() + 1],
            residual: vec![0.0; own.len()],
            direction: vec![0.0; own.len()],
            node_sums: vec![0.0; nodes.len()],
            nodes,
            node_places,
            ..Front::default()
        }
    }
}

/// Those of the places that a later front owns, ascending.
fn beyond(own: &Range<u32>, places: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut border: Vec<u32> = places.filter(|&place| place >= own.end).collect();
    border.sort_unstable();
    border.dedup();
    border
}

fn local_number(own: &Range<u32>, border: &[u32], place: u32) -> u32 {
    if place < own.end {
        place - own.start
    } else {
        (own.len() + border.partition_point(|&other| other < place)) as u32
    }
}
