//! A packing within a limit on its price and on the sheets of each size.

use super::tuning::*;
use crate::material::Material;
use twocut_problem::Batch;
use twocut_solver::annealing::{PackedSheet, Packing, Piece};
use twocut_solver::draws::Draws;
use twocut_solver::work;

#[derive(Clone)]
pub(super) struct Purchase {
    pub packing: Packing,
    /// The most that the sheets may cost, and the most sheets of each size.
    pub limit: u128,
    pub stock: Vec<u64>,
    /// An empty length of a roll, which takes the place of all sizes.
    pub roll: Option<PackedSheet>,
}

pub(super) fn used(packing: &Packing) -> impl Iterator<Item = &PackedSheet> {
    packing.sheets.iter().filter(|sheet| !sheet.is_empty())
}

pub(super) fn price(material: &Material, packing: &Packing) -> u128 {
    used(packing).map(|sheet| u128::from(material.sizes[sheet.size].price)).sum()
}

/// How many more sheets of a size the stock has, or lacks.
pub(super) fn spare(stock: &[u64], packing: &Packing, size: usize) -> i128 {
    i128::from(stock[size]) - used(packing).filter(|sheet| sheet.size == size).count() as i128
}

pub(super) fn to_batches(material: &Material, packing: &Packing, times: u64) -> Vec<Batch> {
    used(packing)
        .map(|sheet| Batch::new(sheet.size, sheet.to_pattern(material.fit()), times))
        .collect()
}

impl Purchase {
    /// One round of ruin and recreate. A piece without a place gets a new sheet, of a size and a direction at
    /// random, if the limit and the stock allow. Returns the weight of those that stay out, or `None` once that
    /// is above `most`, or if a sheet could not be cut.
    pub fn round(
        &mut self,
        material: &Material,
        draws: &mut Draws,
        weights: &[f32],
        stack_cost: f32,
        most: f32,
    ) -> Option<f32> {
        let (Self { packing, limit, stock, roll }, mut left_out) = (self, 0.0);
        let open = |packing: &mut Packing, piece: Piece, turns: bool, draws: &mut Draws| {
            if let Some(roll) = &roll {
                return packing.open(roll, piece, turns, draws);
            }
            let (sizes, directions) = (&material.sizes, material.rules.directions());
            packing.work += 2 * work::PLACE * packing.sheets.len() + sizes.len();
            let Some(left) = limit.checked_sub(price(material, packing)) else { return false };
            let (first, direction) =
                (draws.below(sizes.len()), directions[draws.below(directions.len())]);
            (first..sizes.len()).chain(0..first).any(|size| {
                u128::from(sizes[size].price) <= left
                    && spare(stock, packing, size) > 0
                    && packing.open(
                        &PackedSheet::new(size, &sizes[size].geometry, direction),
                        piece,
                        turns,
                        draws,
                    )
            })
        };
        packing.ruin(MOST_TAKEN, draws);
        packing.recreate(weights, MOST_NOISE, draws, |packing, kind, draws| {
            let (item, kerf) = (&material.types[kind as usize], material.rules.kerf);
            let piece =
                Piece::new(kind, ((item.length() + kerf) as u32, (item.width() + kerf) as u32));
            let turns = item.rotation() == Some(true);
            let may_open = |own: &Packing| {
                material.sizes.len() > 1 || own.sheets.iter().any(PackedSheet::is_empty)
            };
            if !(packing.insert(piece, turns, stack_cost, draws)
                || (may_open(packing) && open(packing, piece, turns, draws)))
            {
                packing.loose.push(kind);
                left_out += weights[kind as usize];
            }
            left_out <= most
        });
        (left_out <= most && packing.is_sound()).then_some(left_out)
    }
}
