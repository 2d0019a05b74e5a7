//! How many pieces a state of the beam has taken of each item type whose demand two shapes share.

use super::pieces::Piece;
use crate::model::Problem;

/// A tally has this many words, where any demand is shared. With more item types than that counts, the
/// multipliers guide a beam too poorly.
pub(super) const WORDS: usize = 4;

/// The counts, packed. An item type's bits are cleared after its last piece and go to a later item type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tally<const N: usize> {
    pub words: [u64; N],
}

/// Where a piece's item type is counted, and its demand.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    word: usize,
    shift: u32,
    mask: u64,
    pub demand: u64,
    /// Whether no later piece is of this item type.
    pub is_last: bool,
}

impl<const N: usize> Tally<N> {
    pub fn count(&self, counter: &Counter) -> u64 {
        self.words[counter.word] >> counter.shift & counter.mask
    }

    pub fn set(&mut self, counter: &Counter, count: u64) {
        let word = &mut self.words[counter.word];
        *word = *word & !(counter.mask << counter.shift) | count << counter.shift;
    }
}

/// A counter for each piece that shares a demand. `None` if they do not fit a tally.
pub(super) fn counters(problem: &Problem, pieces: &[Piece]) -> Option<Vec<Option<Counter>>> {
    let mut last = vec![0; problem.item_types.len()];
    pieces.iter().enumerate().for_each(|(index, piece)| last[piece.item_type] = index);
    let mut places = vec![None; last.len()];
    let mut taken = [0_u64; WORDS];
    let mut counters = vec![None; pieces.len()];
    for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.shares_demand) {
        let demand = problem.item_types[piece.item_type].demand;
        let spare_bits = demand.leading_zeros();
        let mask = u64::MAX >> spare_bits;
        let mut all = (0..WORDS).flat_map(|word| (0..=spare_bits).map(move |shift| (word, shift)));
        let place = &mut places[piece.item_type];
        *place = place.or_else(|| all.find(|&(word, shift)| taken[word] & mask << shift == 0));
        let (word, shift) = (*place)?;
        let is_last = last[piece.item_type] == index;
        taken[word] =
            if is_last { taken[word] & !(mask << shift) } else { taken[word] | mask << shift };
        counters[index] = Some(Counter { word, shift, mask, demand, is_last });
    }
    Some(counters)
}
