//! Plans for a saw that cuts a book of equal sheets in one cycle.
//!
//! The demands are divided by the book's height and planned. Each sheet of that plan becomes a full book, but for the
//! few that waste most, and the rest is planned apart. Then a few cycles at a time are cut again in fewer
//! (`finish/repeats`).

use twocut_problem::{Batch, Form, Order, Plan, Preference, StockSheet};

use crate::clock::{Period, take_share};
use crate::finish::{Book, Yardstick, reduce_cycles, tidy};
use crate::hand_out::take_back;
use crate::material::{Material, Wanted};
use crate::oracle::Oracle;
use crate::planning::Planning;
use crate::result::batches_of_items;
use crate::shortage::is_short;
use crate::solution::{Partial, Solution, merged};

/// By default a cycle costs this share of the material's dearest sheet.
const CYCLE_SHARE: f64 = 0.25;
/// So many sheets of the divided plan are left out, in turn, until the whole plan is as cheap as one without books.
const LEFT_OUT: [u64; 2] = [1, 2];
/// Each plan on the way, and the first search from each start, gets one part in this many of the work.
const START_PARTS: u64 = 6;
/// Each plan on the way gets this share of what is left of a time limit.
const START_SHARE: f64 = 0.35;
/// At the end, the search goes on this often with one more sheet.
const VENTURES: usize = 2;

/// The search for one material's books.
struct Stacking<'a> {
    order: &'a Order,
    /// Equal items stay apart in it, since a book has the same items on each sheet.
    material: Material,
    book: Book,
    /// The area, and the duals of the plan without books.
    yardsticks: [Yardstick; 2],
    planning: Planning<'a>,
    work: u64,
}

/// Replaces the batches of each material of a plan, where that lowers its cost with the cycles' cost added.
pub(super) fn stack(order: &Order, plan: &mut Plan, planning: &Planning) {
    let order = &order.without(&plan.uncut);
    let materials = order.materials();
    let mut period = planning.period.clone();
    for (done, items) in materials.iter().enumerate() {
        let period = take_share(&mut period, 1.0 / (materials.len() - done) as f64);
        let groups = Vec::from_iter(items.iter().map(|&item| vec![item]));
        let material = Material::of_groups(order, planning.options, &groups, true);
        let Some(material) = material.ok().filter(|material| material.form != Form::Roll) else {
            continue;
        };
        let cycle_price = match planning.options.cycle_cost {
            Some(cost) => cost / material.unit.max(1) as f64,
            None => CYCLE_SHARE * material.highest_price() as f64,
        };
        let stacking = Stacking {
            order,
            book: Book { height: planning.options.book, cycle_price, ventures_a_sheet: false },
            yardsticks: [Yardstick::by_area(&material), by_duals(&material, plan)],
            material,
            planning: Planning { period, ..*planning },
            work: planning.effort.work_of_a_step() / materials.len().isqrt() as u64,
        };
        let material = &stacking.material;
        let before = Solution::new(material, take_back(material, &plan.batches));
        let after = stacking.improved(&before);

        let cost = |solution: &Solution| solution.score.price * u128::from(material.unit);
        plan.is_optimal &= after.score <= before.score;
        plan.totals.cost = plan.totals.cost - cost(&before) + cost(&after);
        plan.totals.sheets = plan.totals.sheets - before.sheets() + after.sheets();
        let name = order.items()[items[0]].material();
        plan.batches.retain(|batch| batch.material(order) != name);
        plan.batches.append(&mut batches_of_items(material, &after.batches, &[]));
    }
}

/// Where pieces are large, the duals know better than the area what a sheet can hold.
fn by_duals(material: &Material, plan: &Plan) -> Yardstick {
    let dual = |members: &Vec<Wanted>| plan.duals[members[0].item] as f64;
    let values = material.members.iter().map(dual).collect();
    let mut yardstick = Yardstick { values, capacities: vec![1.0; material.sizes.len()] };
    // A size is taken to hold as much as the plan's fullest sheet of it does.
    for batch in take_back(material, &plan.batches) {
        yardstick.capacities[batch.size] *= yardstick.fill(&batch).max(1.0);
    }
    yardstick
}

impl Stacking<'_> {
    fn improved(&self, plain: &Solution) -> Solution {
        let Self { material, book, yardsticks, planning, work, .. } = self;
        if book.is_full(&plain.batches) {
            return plain.clone();
        }
        let stop = || planning.clock.is_past(&planning.period);
        let oracle = &mut Oracle::new(planning.options, &stop, 0);
        let mut period = planning.period.clone();
        let mut next_period = || take_share(&mut period, START_SHARE);
        let divided = self.divided(next_period()).unwrap_or_default();
        let mut starts = Vec::new();
        for left_out in LEFT_OUT {
            if starts.iter().all(|start: &Solution| start.score > plain.score) {
                starts.extend(self.completed(&divided, left_out, next_period()));
            }
        }
        let mut best = plain.clone();
        for mut solution in starts.into_iter().chain([plain.clone()]) {
            reduce_cycles(material, oracle, &mut solution, *book, yardsticks, work / START_PARTS);
            if book.prefers(&solution, &best) {
                best = solution;
            }
        }
        reduce_cycles(material, oracle, &mut best, *book, yardsticks, *work);
        let mut solution = best.clone();
        for _ in 0..VENTURES {
            let venturing = Book { ventures_a_sheet: true, ..*book };
            reduce_cycles(material, oracle, &mut solution, venturing, yardsticks, *work);
            if book.prefers(&solution, &best) {
                best = solution.clone();
            }
        }
        tidy(material, &mut best);
        best
    }

    /// Plans so many pieces of each item type from so many sheets of each size.
    fn plan(
        &self,
        wanted: &Partial,
        preference: Preference,
        partial: bool,
        period: Period,
    ) -> Option<Vec<Batch>> {
        let Self { order, material, .. } = self;
        let mut demands = vec![0; order.items().len()];
        for (members, &pieces) in material.members.iter().zip(&wanted.demands) {
            demands[members[0].item] = pieces;
        }
        let mut stock: Vec<StockSheet> = order.sheets().to_vec();
        for (size, &count) in material.sizes.iter().zip(&wanted.stock) {
            if size.count < u64::MAX {
                stock[size.number] = stock[size.number].clone().with_count(count.min(size.count));
            }
        }
        let part = order.part(stock, &demands).ok()?;
        let plan = Planning { period, ..self.planning }
            .plan_part(&part, preference, self.work / START_PARTS, partial)
            .ok()?;
        Some(take_back(material, &plan.batches))
    }

    /// A plan for the demands and the stock divided by the book's height, with the fullest sheets first.
    fn divided(&self, period: Period) -> Option<Vec<Batch>> {
        let mut wanted = Partial::empty(&self.material);
        for count in wanted.demands.iter_mut().chain(&mut wanted.stock) {
            *count /= self.book.height;
        }
        let mut batches = self.plan(&wanted, Preference::Offcut, true, period)?;
        let [_, by_duals] = &self.yardsticks;
        batches.sort_by(|a, b| by_duals.fill(b).total_cmp(&by_duals.fill(a)));
        Some(batches)
    }

    /// Full books for all but the last few sheets of a divided plan, and a plan for the pieces that they leave.
    fn completed(&self, divided: &[Batch], left_out: u64, period: Period) -> Option<Solution> {
        let mut books = divided.iter().map(Batch::sheets).sum::<u64>().checked_sub(left_out)?;
        let mut partial = Partial::empty(&self.material);
        for batch in divided {
            let count = batch.sheets.min(books);
            books -= count;
            partial.add(Batch { sheets: count * self.book.height, ..batch.clone() });
        }
        let rest = self.plan(&partial, Preference::Speed, false, period)?;
        let solution =
            Solution::new(&self.material, merged(partial.batches.into_iter().chain(rest)));
        (!is_short(&self.material, &solution)).then_some(solution)
    }
}
