//! Builds the tree of fronts over the tiles, and gives each unknown its front and its number there.
//!
//! An unknown belongs to the lowest front that has all its tiles below it. Its *position* is its turn in the whole
//! order of elimination: deeper fronts come first, and within a front the lower ranks.
//!
//! Fronts are numbered as in a binary heap: the root is 1, and the children of `n` are `2n` and `2n + 1`.

use std::ops::Range;

use rayon::prelude::*;

use super::dropping::UnknownScale;
use super::elements::{Elements, HELD};
use super::factor::Factor;
use super::front::Front;
use super::tile::Tile;

const ROOT: u32 = 1;

/// The owner of an unknown that no tile has shown yet.
const NO_FRONT: u32 = 0;

/// What the solver is told of an unknown.
#[derive(Clone, Copy, Default)]
pub(crate) struct Unknown {
    /// Its stiffness without slivers and bounds. The drop tolerance is relative to this.
    pub softness: f64,
    /// What the energy of its error is multiplied by, before it is compared with a [`Tolerance`](super::Tolerance).
    pub strictness: f64,
    /// Within a front, the unknown of the lowest rank is eliminated first. No rank may be negative.
    pub rank: f32,
    /// The node of the coarse Laplacian that it belongs to.
    pub coarse_node: u32,
    /// Whether elements depend on it through a [`Jump`](super::Jump), and not as a corner.
    pub is_jump: bool,
}

/// Returns the root of the tree over a power of two of tiles, and the tiles. Neighbours in the list are joined first.
pub(super) fn lay_out(tiles: Vec<Elements>, unknowns: &[Unknown]) -> (Front, Vec<Tile>) {
    let order = elimination_order(&owning_fronts(&tiles, unknowns.len()), unknowns);
    let mut positions = vec![0; unknowns.len()];
    for (position, turn) in order.iter().enumerate() {
        positions[turn.unknown as usize] = position as u32;
    }

    let layout = FrontLayout { unknowns, order, positions };
    let Subtree { mut front, border, tiles } = layout.subtree(ROOT, tiles);
    // Only the held unknown can be left on the root's border.
    front.border_in_parent = vec![0; border.len()];
    (front, tiles)
}

/// The number of the front that eliminates each unknown.
fn owning_fronts(tiles: &[Elements], unknown_count: usize) -> Vec<u32> {
    let mut owners = vec![NO_FRONT; unknown_count];
    let first_leaf = tiles.len() as u32;
    for (leaf, elements) in (first_leaf..).zip(tiles) {
        for unknown in elements.unknowns().filter(|&unknown| unknown != HELD) {
            let owner = &mut owners[unknown as usize];
            *owner = if *owner == NO_FRONT { leaf } else { common_ancestor(*owner, leaf) };
        }
    }
    owners
}

/// The lowest front at or above both. The bits of a front's number are its path from the root, so this is the
/// prefix that the two numbers share.
fn common_ancestor(front: u32, leaf: u32) -> u32 {
    let at_same_depth = leaf >> (front.leading_zeros() - leaf.leading_zeros());
    let differing_bits = u32::BITS - (at_same_depth ^ front).leading_zeros();
    front >> differing_bits
}

/// An unknown, with the key that sorts it into the order of elimination.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    key: u64,
    unknown: u32,
}

/// The lowest key of a front's unknowns. Fronts with higher numbers, which lie deeper, sort first.
fn first_key(front: u32) -> u64 {
    u64::from(!front) << 32
}

fn elimination_order(owners: &[u32], unknowns: &[Unknown]) -> Vec<Turn> {
    let turn = |unknown: usize| Turn {
        // The bits of a float that is not negative sort as it does.
        key: first_key(owners[unknown]) | u64::from(unknowns[unknown].rank.to_bits()),
        unknown: unknown as u32,
    };
    let mut order: Vec<Turn> = (0..unknowns.len()).map(turn).collect();
    order.par_sort_unstable();
    order
}

/// A front with all that lies below it.
struct Subtree {
    front: Front,
    /// The positions of the unknowns on the front's border, ascending.
    border: Vec<u32>,
    tiles: Vec<Tile>,
}

/// The order of elimination, from which the fronts are built.
struct FrontLayout<'a> {
    unknowns: &'a [Unknown],
    order: Vec<Turn>,
    /// The position of each unknown in `order`.
    positions: Vec<u32>,
}

impl FrontLayout<'_> {
    /// The positions of the unknowns that a front eliminates.
    fn own_positions(&self, front: u32) -> Range<u32> {
        let start = |front: u32| self.order.partition_point(|turn| turn.key < first_key(front)) as u32;
        start(front)..start(front - 1)
    }

    fn unknown_at(&self, position: u32) -> &Unknown {
        &self.unknowns[self.order[position as usize].unknown as usize]
    }

    /// Builds the front with this number over its tiles.
    fn subtree(&self, number: u32, mut tiles: Vec<Elements>) -> Subtree {
        let own = self.own_positions(number);
        if tiles.len() == 1 {
            return self.leaf(own, tiles.swap_remove(0));
        }
        let second_tiles = tiles.split_off(tiles.len() / 2);
        let (mut first, mut second) =
            rayon::join(|| self.subtree(2 * number, tiles), || self.subtree(2 * number + 1, second_tiles));

        let border = border_among(&own, first.border.iter().chain(&second.border).copied());
        for child in [&mut first, &mut second] {
            child.front.border_in_parent =
                child.border.iter().map(|&position| number_in_front(&own, &border, position)).collect();
        }
        let mut front = self.childless_front(own, &border);
        front.children = Some(Box::new([first.front, second.front]));

        let mut tiles = first.tiles;
        tiles.extend(second.tiles);
        Subtree { front, border, tiles }
    }

    /// Builds the front of one tile, and renumbers the tile's unknowns as that front does.
    fn leaf(&self, own: Range<u32>, mut elements: Elements) -> Subtree {
        elements.renumber(|unknown| self.positions.get(unknown as usize).copied().unwrap_or(HELD));
        let border = border_among(&own, elements.unknowns());
        elements.renumber(|position| number_in_front(&own, &border, position));

        let front = self.childless_front(own, &border);
        let tile = Tile::new(elements, front.values.len());
        Subtree { front, border, tiles: vec![tile] }
    }

    /// A front with these unknowns that is not yet linked into the tree.
    fn childless_front(&self, own: Range<u32>, border: &[u32]) -> Front {
        let coarse_node_at = |position: u32| self.unknown_at(position).coarse_node;
        let mut coarse_nodes: Vec<u32> = own.clone().map(coarse_node_at).collect();
        let mut coarse_slots = coarse_nodes.clone();
        coarse_nodes.sort_unstable();
        coarse_nodes.dedup();
        coarse_nodes.shrink_to_fit();
        for slot in &mut coarse_slots {
            *slot = coarse_nodes.partition_point(|node| node < slot) as u32;
        }

        let positions = own.clone().chain(border.iter().copied());
        Front {
            children: None,
            border_in_parent: Vec::new(),
            scales: positions.map(|position| self.scale_at(position)).collect(),
            strictness: own.clone().map(|position| self.unknown_at(position).strictness).collect(),
            factor: Factor::default(),
            values: vec![0.0; own.len() + border.len() + 1],
            residual: vec![0.0; own.len()],
            direction: vec![0.0; own.len()],
            coarse_values: vec![0.0; coarse_nodes.len()],
            coarse_nodes,
            coarse_slots,
        }
    }

    fn scale_at(&self, position: u32) -> UnknownScale {
        if position == HELD {
            // No entry that ties an unknown to the held one is dropped, so those add nothing to the column sums.
            return UnknownScale { root_softness: 0.0, inverse_root_softness: 0.0, null_vector_entry: 1.0 };
        }
        let unknown = self.unknown_at(position);
        let root_softness = unknown.softness.sqrt();
        UnknownScale {
            root_softness,
            inverse_root_softness: root_softness.recip(),
            null_vector_entry: if unknown.is_jump { 0.0 } else { 1.0 },
        }
    }
}

/// Those of the positions that a later front owns, ascending and each once.
fn border_among(own: &Range<u32>, positions: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut border: Vec<u32> = positions.filter(|&position| position >= own.end).collect();
    border.sort_unstable();
    border.dedup();
    border
}

/// A front's number for the unknown at this position. Its own unknowns come first, and then its border.
fn number_in_front(own: &Range<u32>, border: &[u32], position: u32) -> u32 {
    if position < own.end {
        position - own.start
    } else {
        (own.len() + border.partition_point(|&other| other < position)) as u32
    }
}
