//! A packing with a budget: a limit on its price, and on the sheets of each size.

use super::tuning::*;
use crate::material::Material;
use smallvec::SmallVec;
use twocut_problem::Batch;
use twocut_solver::annealing::{PackedSheet, Packing, Piece};
use twocut_solver::draws::Draws;
use twocut_solver::work;

#[derive(Clone)]
pub(super) struct BudgetedPacking {
    pub packing: Packing,
    /// The most that the sheets may cost.
    pub limit: u128,
    /// The most sheets of each size.
    pub stock: Vec<u64>,
    /// Whether it has just these sheets, whatever the budget. One that has been emptied is then opened again as it was.
    pub keeps_its_sheets: bool,
}

fn used_sheets(packing: &Packing) -> impl Iterator<Item = &PackedSheet> {
    packing.sheets.iter().filter(|sheet| !sheet.is_empty())
}

fn price(material: &Material, packing: &Packing) -> u128 {
    used_sheets(packing).map(|sheet| u128::from(material.sizes[sheet.size].price)).sum()
}

impl BudgetedPacking {
    pub fn used_sheets(&self) -> impl Iterator<Item = &PackedSheet> {
        used_sheets(&self.packing)
    }

    pub fn price(&self, material: &Material) -> u128 {
        price(material, &self.packing)
    }

    /// Whether it uses more sheets of a size than the stock has.
    pub fn overdraws(&self, size: usize) -> bool {
        self.used_sheets().filter(|sheet| sheet.size == size).count() as u64 > self.stock[size]
    }

    /// The number of its pieces, placed or loose.
    pub fn piece_count(&self) -> usize {
        self.packing.loose.len() + self.used_sheets().map(PackedSheet::piece_count).sum::<usize>()
    }

    /// The free area of its emptiest sheet.
    pub fn most_free_area(&self) -> u64 {
        self.used_sheets().map(|sheet| sheet.free_area).max().unwrap_or(0)
    }

    pub fn empty_sheet(&mut self, sheet: usize) {
        self.packing.sheets[sheet].empty(&mut self.packing.loose);
    }

    /// Its sheets, each as a batch of `multiplicity`.
    pub fn to_batches(&self, material: &Material, multiplicity: u64) -> Vec<Batch> {
        let batch = |sheet: &PackedSheet| {
            Batch::new(sheet.size, sheet.to_pattern(material.fit()), multiplicity)
        };
        self.used_sheets().map(batch).collect()
    }

    /// Plays one round of ruin and recreate. A piece that finds no place gets a new sheet, of a size and a direction at
    /// random, if the budget allows. Returns the weight of the pieces that stay loose. Returns `None` as soon as that
    /// is above `most_weight`, or if a sheet breaks its placement constraints; the round must then be undone.
    pub fn round(
        &mut self,
        material: &Material,
        draws: &mut Draws,
        weights: &[f32],
        stack_cost: f32,
        most_weight: f32,
    ) -> Option<f32> {
        let Self { packing, limit, stock, keeps_its_sheets } = self;
        let sizes = &material.sizes;
        let open_sheet =
            |packing: &mut Packing, piece: Piece, may_turn: bool, draws: &mut Draws| {
                if sizes.len() == 1 && !packing.sheets.iter().any(PackedSheet::is_empty) {
                    return false;
                }
                if *keeps_its_sheets {
                    let blank = packing.sheets.iter().find(|sheet| sheet.is_empty()).cloned();
                    return blank.is_some_and(|blank| packing.open(&blank, piece, may_turn, draws));
                }
                packing.work += 2 * work::PLACE * packing.sheets.len() + sizes.len();
                let Some(funds) = limit.checked_sub(price(material, packing)) else { return false };
                let first = draws.below(sizes.len());
                let directions = material.rules.directions();
                let direction = directions[draws.below(directions.len())];
                let mut used = SmallVec::<[u64; 8]>::from_elem(0, sizes.len());
                used_sheets(packing).for_each(|sheet| used[sheet.size] += 1);
                (first..sizes.len()).chain(0..first).any(|size| {
                    let blank = || PackedSheet::new(size, &sizes[size].geometry, direction);
                    u128::from(sizes[size].price) <= funds
                        && used[size] < stock[size]
                        && packing.open(&blank(), piece, may_turn, draws)
                })
            };
        let mut loose_weight = 0.0;
        packing.ruin(MOST_REMOVALS, draws);
        packing.recreate(weights, MOST_NOISE, draws, |packing, item_type, draws| {
            let item = &material.types[item_type as usize];
            let with_kerf = |side: u64| (side + material.rules.kerf) as u32;
            let piece =
                Piece::upright(item_type, with_kerf(item.length()), with_kerf(item.width()));
            let may_turn = item.rotation() == Some(true);
            if !packing.insert(piece, may_turn, stack_cost, draws)
                && !open_sheet(packing, piece, may_turn, draws)
            {
                packing.loose.push(item_type);
                loose_weight += weights[item_type as usize];
            }
            loose_weight <= most_weight
        });
        (loose_weight <= most_weight && packing.is_sound()).then_some(loose_weight)
    }
}
