//! Shares one material's pieces between several rolls, and the remnants or sheets beside them.
//!
//! A first share comes from an order in which each strip across a roll is a sheet that costs its length. Another has
//! all pieces on one roll. Pieces then move from roll to roll while short plans of each roll show a saving. At last each
//! roll is planned in full. The bound is that of the area, so such a plan is seldom proved.

use std::collections::{BTreeSet, HashMap};

use twocut_problem::{
    Batch, Error, Form, Options, Order, Plan, PlanProgress, Preference, Sheet, StockSheet,
    StoppedBy,
};
use twocut_solver::draws::Draws;

use crate::clock::take_share;
use crate::material::usable_stock;
use crate::planning::Run;

/// The order of strips has at most about this many sizes.
const MOST_STRIP_SIZES: usize = 90;
/// That order gets one part in this many of the effort.
const STRIPS_PARTS: u64 = 4;
/// A short plan of one roll gets this much work.
const SHORT_WORK: u64 = 3_000_000;
/// For each item and each roll, this many moves in a row may fail.
const PATIENCE: usize = 20;
/// The choice of the shares gets this share of a time limit.
const CHOICE_SHARE: f64 = 0.5;

/// Whether the items of a material may be cut from a roll and from other rolls or sheets.
pub(crate) fn is_mixed(order: &Order, options: &Options, items: &[usize]) -> bool {
    let stock = usable_stock(order, &options.rules, items);
    let has = |form| stock.iter().any(|(_, stock)| stock.form() == form);
    stock.len() > 1 && has(Form::Roll) && !has(Form::Bar)
}

/// A way to share the pieces.
#[derive(Clone)]
struct Shares {
    /// What is cut from sheets.
    sheets: Plan,
    /// For each roll, its pieces of each of the order's items.
    rolls: Vec<Vec<u64>>,
}

struct Mix<'a> {
    order: &'a Order,
    items: &'a [usize],
    /// The rolls' places in the order.
    rolls: Vec<usize>,
    /// The short plans so far, by the roll's place and its pieces.
    known: HashMap<(usize, Vec<u64>), Option<Plan>>,
    work: u64,
}

/// Plans the items of a material that [is mixed](is_mixed).
pub(crate) fn plan(order: &Order, items: &[usize], run: &Run) -> Result<Plan, Error> {
    let stock = usable_stock(order, &run.options.rules, items).into_iter();
    let rolls = stock.filter(|(_, stock)| stock.form() == Form::Roll).map(|(number, _)| number);
    let mut mix = Mix { order, items, rolls: rolls.collect(), known: HashMap::new(), work: 0 };
    let mut period = run.period.clone();
    let choice = take_share(&mut period, CHOICE_SHARE);

    // Every pattern type makes the same choice if it can, so that a wider one is never dearer.
    let rules = run.options.rules;
    let two_stages = rules.narrowed_to(twocut_problem::PatternType::TwoStage);
    let mut choose = |rules| {
        let options = &Options { rules, ..run.options.clone() };
        mix.known.clear();
        mix.choose(&Run { options, period: choice.clone(), ..*run })
    };
    let shares = choose(two_stages).or_else(|error| match rules == two_stages {
        true => Err(error),
        false => choose(rules),
    })?;

    let used = mix.rolls.iter().zip(shares.rolls);
    let used = Vec::from_iter(used.filter(|(_, pieces)| pieces.iter().any(|&count| count > 0)));
    let mut plan = shares.sheets;
    for (done, (roll, pieces)) in used.iter().enumerate() {
        let period = take_share(&mut period, 1.0 / (used.len() - done) as f64);
        let work = run.effort.work_of_a_step() / used.len() as u64;
        let full = mix.plan_roll(**roll, pieces, work, &Run { period, ..*run });
        let short = mix.known.get(&(**roll, pieces.clone())).cloned().flatten();
        let cheaper = full.into_iter().chain(short).min_by_key(Plan::cost);
        plan.append(cheaper.ok_or(Error::DoesNotFitRoll)?);
    }
    Ok(mix.with_bounds(plan, run))
}

impl Mix<'_> {
    fn demands(&self) -> Vec<u64> {
        let mut demands = vec![0; self.order.items().len()];
        for &item in self.items {
            demands[item] = self.order.items()[item].demand().unwrap_or(0);
        }
        demands
    }

    /// The order's stock, of which only the chosen sizes serve any material.
    fn stock_where(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<StockSheet> {
        let restricted = |(number, stock): (usize, &StockSheet)| match is_chosen(number) {
            true => stock.clone(),
            false => stock.clone().serving(Some(Vec::new())),
        };
        self.order.sheets().iter().enumerate().map(restricted).collect()
    }

    fn plan_roll(&self, roll: usize, pieces: &[u64], work: u64, run: &Run) -> Option<Plan> {
        let order = self.order.part(self.stock_where(|number| number == roll), pieces).ok()?;
        run.plan_part(&order, Preference::Speed, work, false).ok()
    }

    /// What the shares cost by short plans, or `None` if a roll cannot cut its pieces.
    fn cost(&mut self, shares: &Shares, run: &Run) -> Option<u128> {
        let mut cost = shares.sheets.cost();
        for (&roll, pieces) in self.rolls.iter().zip(&shares.rolls) {
            let key = (roll, pieces.clone());
            if !self.known.contains_key(&key) {
                let plan = self.plan_roll(roll, pieces, SHORT_WORK, run);
                self.work += plan.as_ref().map_or(0, |plan| plan.work);
                self.known.insert(key.clone(), plan);
            }
            cost += self.known[&key].as_ref()?.cost();
        }
        Some(cost)
    }

    fn choose(&mut self, run: &Run) -> Result<Shares, Error> {
        let by_strips = self.by_strips(run);
        let nothing = vec![vec![0; self.order.items().len()]; self.rolls.len()];
        let mut on_rolls = Shares { sheets: Plan::of_nothing(), rolls: nothing };
        on_rolls.rolls[0] = self.demands();
        let mut candidates = Vec::from_iter(by_strips.iter().cloned());
        for shares in by_strips.iter().chain([&on_rolls]) {
            let gathered = (0..self.rolls.len()).map(|roll| self.gathered(shares, roll, run));
            candidates.extend(gathered);
        }
        let priced = |shares: Shares| Some((self.cost(&shares, run)?, shares));
        let cheapest = candidates.into_iter().filter_map(priced).min_by_key(|&(cost, _)| cost);
        match cheapest {
            Some((cost, shares)) => Ok(self.improved(shares, cost, run)),
            None => Err(by_strips.err().unwrap_or(Error::DoesNotFitRoll)),
        }
    }

    /// Plans the sheets together with strips across the rolls, as sheets whose length is a side of an item.
    fn by_strips(&self, run: &Run) -> Result<Shares, Error> {
        let rules = &run.options.rules;
        let mut sides = BTreeSet::new();
        for item in self.items.iter().map(|&item| &self.order.items()[item]) {
            sides.insert(item.length());
            sides.extend(rules.may_turn(item).then_some(item.width()));
        }
        let stride = (sides.len() * self.rolls.len()).div_ceil(MOST_STRIP_SIZES);
        let mut stock =
            self.stock_where(|number| self.order.sheets()[number].form() == Form::Sheet);
        // The roll of each size, by its place among the rolls.
        let mut roll_of = vec![None; stock.len()];
        for (place, &roll) in self.rolls.iter().enumerate() {
            let roll = &self.order.sheets()[roll];
            let [.., near, far] = rules.on(roll).margins;
            for &side in sides.iter().rev().step_by(stride) {
                let strip = StockSheet::new(Sheet::new(side, roll.sheet().width()));
                let cost = roll.cost().saturating_mul(side + rules.kerf);
                stock.push(strip.with_margins([0, 0, near, far]).with_cost(cost));
                roll_of.push(Some(place));
            }
        }
        let order = self.order.part(stock, &self.demands())?;
        let plan = run.plan_part(
            &order,
            Preference::Speed,
            run.effort.work_of_a_step() / STRIPS_PARTS,
            run.effort.partial,
        )?;

        let mut sheets = Plan { uncut: plan.uncut, ..Plan::of_nothing() };
        let mut rolls = vec![vec![0; order.items().len()]; self.rolls.len()];
        for batch in plan.batches {
            let Batch { size, sheets: count, .. } = batch;
            if let Some(roll) = roll_of[size] {
                batch.pattern.uses().for_each(|(item, pieces)| rolls[roll][item] += pieces * count);
            } else {
                sheets.totals.sheets += count;
                sheets.totals.cost += u128::from(order.sheets()[size].cost()) * u128::from(count);
                sheets.batches.push(batch);
            }
        }
        Ok(Shares { sheets, rolls })
    }

    /// The shares with all pieces of the rolls on one of them. Those that it is too narrow for go on the first that
    /// holds them.
    fn gathered(&self, shares: &Shares, roll: usize, run: &Run) -> Shares {
        let mut gathered = shares.clone();
        for &item in self.items {
            let mut places = [roll].into_iter().chain(0..self.rolls.len());
            let place = places.find(|&place| self.holds(place, item, run)).unwrap_or(roll);
            let pieces = gathered.rolls.iter_mut().map(|pieces| std::mem::take(&mut pieces[item]));
            gathered.rolls[place][item] = pieces.sum();
        }
        gathered
    }

    fn holds(&self, roll: usize, item: usize, run: &Run) -> bool {
        let roll = &self.order.sheets()[self.rolls[roll]];
        run.options.rules.on(roll).has_room_for(&self.order.items()[item], roll.sheet())
    }

    /// Moves pieces of one or two items to other rolls at random, and keeps each move that costs no more.
    fn improved(&mut self, mut best: Shares, mut best_cost: u128, run: &Run) -> Shares {
        let end = self.work + run.effort.work_of_a_step();
        let mut draws = Draws::new(run.options.trial.seed_of(0));
        let mut failures = 0;
        let patience = PATIENCE * self.items.len() * (self.rolls.len() - 1) * self.rolls.len();
        while failures < patience && self.work < end && !run.clock.is_past(&run.period) {
            let mut shares = best.clone();
            for _ in 0..=draws.below(2) {
                let item = self.items[draws.below(self.items.len())];
                let [from, to] = [(); 2].map(|()| draws.below(self.rolls.len()));
                let all = shares.rolls[from][item];
                let some = 1 + (draws.share() * all as f64) as u64;
                let pieces = [1, some, all][draws.below(3)].min(all);
                if self.holds(to, item, run) {
                    shares.rolls[from][item] -= pieces;
                    shares.rolls[to][item] += pieces;
                }
            }
            failures += 1;
            self.work += (self.rolls.len() * self.order.items().len()) as u64;
            if let Some(cost) = self.cost(&shares, run).filter(|&cost| cost < best_cost) {
                best = shares;
                best_cost = cost;
                failures = 0;
            }
        }
        best
    }

    /// Replaces the bounds of the plan's parts, which hold only for these shares, by bounds for any shares.
    ///
    /// All sizes have the kerf added. The pieces' area then lies within that of the stock which is used, and the
    /// cheapest way to buy so much area takes the stock by rising cost for its area.
    fn with_bounds(&self, plan: Plan, run: &Run) -> Plan {
        /// So many units of stock, each with an area and a cost.
        struct Offer {
            area: u128,
            cost: u128,
            count: u128,
        }
        let rules = &run.options.rules;
        let cut = |side: u64| u128::from(side + rules.kerf);
        let order = self.order.without(&plan.uncut);
        let items = self.items.iter().map(|&item| &order.items()[item]);
        let area_of = |item: &twocut_problem::Item| {
            cut(item.length()) * cut(item.width()) * u128::from(item.demand().unwrap_or(0))
        };
        let mut needed: u128 = items.map(area_of).sum();
        let mut offers = Vec::new();
        for (_, stock) in usable_stock(self.order, rules, self.items) {
            let rules = rules.on(stock);
            let (length, width) = rules.inside(stock.sheet());
            let cost = stock.cost().into();
            if stock.form() == Form::Roll {
                // The kerf after a roll's last piece is not paid for, unless the margins make up for it.
                let unpaid = rules.kerf.saturating_sub(rules.margins[0] + rules.margins[1]);
                needed = needed.saturating_sub(u128::from(unpaid) * cut(width));
                offers.push(Offer { area: cut(width), cost, count: length.into() });
            } else {
                let count = stock.count().unwrap_or(u64::MAX).into();
                offers.push(Offer { area: cut(length) * cut(width), cost, count });
            }
        }
        offers.sort_by(|a, b| (a.cost * b.area).cmp(&(b.cost * a.area)));
        let mut cost_bound = 0;
        for Offer { area, cost, count } in offers {
            let taken = needed.min(area * count);
            cost_bound += taken / area * cost + taken % area * cost / area;
            needed -= taken;
        }

        let is_optimal = plan.uncut.is_empty() && plan.cost() <= cost_bound;
        let mut totals: PlanProgress = plan.totals;
        totals.bound = totals.sheets.min(1);
        totals.cost_bound = cost_bound;
        Plan {
            totals,
            is_optimal,
            any_cut_bound: totals.bound,
            lp_bound: 0.0,
            lp_converged: false,
            lengths: plan.lengths.map(|(length, _)| (length, 0)),
            stopped_by: run.effort.prove.then_some(StoppedBy::Exhausted),
            ..plan
        }
    }
}
