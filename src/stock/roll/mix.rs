//! Shares one material's pieces between several rolls, and the remnants or sheets beside them.
//!
//! Each roll is a *source*, and all sheets together are one more. A first share comes from an order in which each strip
//! across a roll is a sheet that costs its length. Others fill the sheets, or have all pieces on one roll. Pieces then
//! move between the sources while short plans show a saving. At last each source is planned in full.
//!
//! The shares are chosen for each pattern type in turn, from the narrowest on, so that a wider type is never dearer.

use std::collections::{BTreeSet, HashMap};

use twocut_problem::{
    Error, Form, Options, Order, Plan, Preference, Rules, Sheet, StockSheet, StoppedBy, ruled_out,
};
use twocut_solver::draws::Draws;

use super::mix_bound::with_bounds;
use crate::clock::take_share;
use crate::material::usable_stock;
use crate::planning::Planning;

/// The order of strips has at most about this many sizes.
const MOST_STRIP_SIZES: usize = 90;
/// A plan that gives a first share gets one part in this many of the effort.
const START_PARTS: u64 = 4;
/// A short plan of one source gets this much work.
const SHORT_WORK: u64 = 3_000_000;
/// For each item and each pair of sources, this many moves in a row may fail.
const PATIENCE: usize = 12;
/// The choice of the shares gets this share of a time limit.
const CHOICE_SHARE: f64 = 0.5;
/// The sheets are the first source, and each roll is one of the others.
const SHEETS: usize = 0;

/// Whether the items of a material may be cut from a roll, and from other rolls or sheets.
pub(crate) fn is_mixed(order: &Order, options: &Options, items: &[usize]) -> bool {
    let stock = usable_stock(order, &options.rules, items);
    let has = |form| stock.iter().any(|(_, stock)| stock.form() == form);
    stock.len() > 1 && has(Form::Roll) && !has(Form::Bar)
}

/// For each source, its pieces of each of the order's items.
type Shares = Vec<Vec<u64>>;

struct Mix<'a> {
    order: Order,
    items: &'a [usize],
    /// The places in the order of each source's stock.
    sources: Vec<Vec<usize>>,
    /// The short plans under the present rules, by their source and its pieces.
    known: HashMap<(usize, Vec<u64>), Option<Plan>>,
    work: u64,
}

/// Plans the items of a material that [is mixed](is_mixed).
pub(crate) fn plan(order: &Order, items: &[usize], planning: &Planning) -> Result<Plan, Error> {
    let rules = planning.options.rules;
    let mut mix = Mix::new(order, items, &rules);
    let uncut = mix.shortage(planning)?;
    mix.order = order.without(&uncut);

    let narrower = |rules: &Rules| Some(rules.narrowed_to(rules.pattern_type.narrower()?));
    let chain = Vec::from_iter(std::iter::successors(Some(rules), narrower));
    let mut period = planning.period.clone();
    let mut shares = None;
    let mut plans = Vec::new();
    for (wider, &rules) in chain.iter().enumerate().rev() {
        let mut period = take_share(&mut period, 1.0 / (wider + 1) as f64);
        let options = &Options { rules, ..planning.options.clone() };
        let choice =
            Planning { options, period: take_share(&mut period, CHOICE_SHARE), ..*planning };
        let chosen = mix.choose(shares.as_ref(), &choice);
        if let Some(chosen) = chosen.filter(|chosen| Some(chosen) != shares.as_ref()) {
            plans.extend(mix.plan_in_full(&chosen, &Planning { period, ..*planning }));
            shares = Some(chosen);
        }
    }
    let plan = plans.into_iter().min_by_key(Plan::cost).ok_or(Error::DoesNotFitRoll)?;
    let plan = with_bounds(Plan { uncut, ..plan }, &mix.order, items, &rules);
    Ok(Plan { stopped_by: planning.effort.prove.then_some(StoppedBy::Exhausted), ..plan })
}

impl<'a> Mix<'a> {
    fn new(order: &Order, items: &'a [usize], rules: &Rules) -> Self {
        let mut sources = vec![Vec::new()];
        for (number, stock) in usable_stock(order, rules, items) {
            match stock.form() {
                Form::Roll => sources.push(vec![number]),
                Form::Sheet | Form::Bar => sources[SHEETS].push(number),
            }
        }
        Self { order: order.clone(), items, sources, known: HashMap::new(), work: 0 }
    }

    /// The pieces of each of the order's items, for those of the material that are chosen.
    fn demands(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<u64> {
        let mut demands = vec![0; self.order.items().len()];
        for &item in self.items.iter().filter(|&&item| is_chosen(item)) {
            demands[item] = self.order.items()[item].demand().unwrap_or(0);
        }
        demands
    }

    /// Whether a source is large enough for an item, and no limit rules that out.
    fn holds(&self, source: usize, item: usize, rules: &Rules) -> bool {
        let item = &self.order.items()[item];
        self.sources[source].iter().map(|&number| &self.order.sheets()[number]).any(|stock| {
            let is_ruled_out = |side| ruled_out(item, side, stock, rules).is_some();
            rules.on(stock).has_room_for(item, stock.sheet())
                && !(is_ruled_out(u64::MAX) && is_ruled_out(self.order.shortest_side(self.items)))
        })
    }

    fn rolls(&self) -> std::ops::Range<usize> {
        SHEETS + 1..self.sources.len()
    }

    /// Plans the items that no roll holds. Returns what a partial plan leaves of them, or else any error.
    fn shortage(&self, planning: &Planning) -> Result<Vec<(usize, u64)>, Error> {
        let rules = &planning.options.rules;
        let pieces = self.demands(|item| !self.rolls().any(|roll| self.holds(roll, item, rules)));
        let work = planning.effort.work_of_a_step() / START_PARTS;
        Ok(self.plan_source(SHEETS, &pieces, work, planning.effort.partial, planning)?.uncut)
    }

    /// The order's stock, of which only that of one source serves any material.
    fn stock_of(&self, source: usize) -> Vec<StockSheet> {
        let restricted =
            |(number, stock): (usize, &StockSheet)| match self.sources[source].contains(&number) {
                true => stock.clone(),
                false => stock.clone().serving(Some(Vec::new())),
            };
        self.order.sheets().iter().enumerate().map(restricted).collect()
    }

    fn plan_source(
        &self,
        source: usize,
        pieces: &[u64],
        work: u64,
        partial: bool,
        planning: &Planning,
    ) -> Result<Plan, Error> {
        let order = self.order.part(self.stock_of(source), pieces)?;
        planning.plan_part(&order, Preference::Speed, work, partial)
    }

    /// For each source, the cheaper of its short plan and one with its share of the effort.
    fn plan_in_full(&self, shares: &Shares, planning: &Planning) -> Option<Plan> {
        let is_used = |&source: &usize| shares[source].iter().any(|&pieces| pieces > 0);
        let used = Vec::from_iter((0..shares.len()).filter(is_used));
        let work = planning.effort.work_of_a_step() / used.len().max(1) as u64;
        let mut period = planning.period.clone();
        let mut plan = Plan::of_nothing();
        for (done, &source) in used.iter().enumerate() {
            let period = take_share(&mut period, 1.0 / (used.len() - done) as f64);
            let order = self.order.part(self.stock_of(source), &shares[source]).ok()?;
            let full = Planning { period, ..*planning }.plan_part(
                &order,
                planning.options.preference,
                work,
                false,
            );
            let short = self.known.get(&(source, shares[source].clone())).cloned().flatten();
            plan.append(full.into_iter().chain(short).min_by_key(Plan::cost)?);
        }
        Some(plan)
    }

    /// What the shares cost by short plans, or `None` if a source cannot cut its pieces.
    fn cost(&mut self, shares: &Shares, planning: &Planning) -> Option<u128> {
        let mut cost = 0;
        for (source, pieces) in shares.iter().enumerate() {
            let key = (source, pieces.clone());
            if !self.known.contains_key(&key) {
                let plan = self.plan_source(source, pieces, SHORT_WORK, false, planning).ok();
                self.work += plan.as_ref().map_or(SHORT_WORK, |plan| plan.work);
                self.known.insert(key.clone(), plan);
            }
            cost += self.known[&key].as_ref()?.cost();
        }
        Some(cost)
    }

    /// The cheapest shares that it finds, perhaps from those for a `narrower` pattern type.
    fn choose(&mut self, narrower: Option<&Shares>, planning: &Planning) -> Option<Shares> {
        self.known.clear();
        let all = self.demands(|_| true);
        let mut on_rolls = vec![vec![0; all.len()]; self.sources.len()];
        on_rolls[SHEETS + 1].clone_from(&all);
        let mut sheets_first = on_rolls.clone();
        let work = planning.effort.work_of_a_step() / START_PARTS;
        let fitting = self.demands(|item| self.holds(SHEETS, item, &planning.options.rules));
        for batch in
            self.plan_source(SHEETS, &fitting, work, true, planning).iter().flat_map(Plan::batches)
        {
            for (item, pieces) in batch.pattern.uses() {
                sheets_first[SHEETS][item] += pieces * batch.sheets;
                sheets_first[SHEETS + 1][item] -= pieces * batch.sheets;
            }
        }
        let first = narrower.cloned().or_else(|| self.by_strips(work, planning).ok());
        let mut candidates = Vec::from_iter(first.clone());
        for shares in first.iter().chain([&sheets_first, &on_rolls]) {
            candidates.extend(self.rolls().map(|roll| self.gathered(shares, roll, planning)));
        }
        let priced = |shares: Shares| Some((self.cost(&shares, planning)?, shares));
        let (cost, shares) =
            candidates.into_iter().filter_map(priced).min_by_key(|&(cost, _)| cost)?;
        Some(self.improved(shares, cost, planning))
    }

    /// Plans the sheets together with strips across the rolls, as sheets whose length is a side of an item.
    fn by_strips(&self, work: u64, planning: &Planning) -> Result<Shares, Error> {
        let rules = Rules { min_strip: 0, max_strip: None, min_waste: 0, ..planning.options.rules };
        let mut sides = BTreeSet::new();
        for item in self.items.iter().map(|&item| &self.order.items()[item]) {
            sides.insert(item.length());
            sides.extend(rules.may_turn(item).then_some(item.width()));
        }
        let stride = (sides.len() * self.rolls().len()).div_ceil(MOST_STRIP_SIZES);
        let mut stock = self.stock_of(SHEETS);
        let mut source_of = vec![SHEETS; stock.len()];
        for source in self.rolls() {
            let roll = &self.order.sheets()[self.sources[source][0]];
            let [.., near, far] = rules.on(roll).margins;
            for &side in sides.iter().rev().step_by(stride) {
                let strip = StockSheet::new(Sheet::new(side, roll.sheet().width()));
                let cost = roll.cost().saturating_mul(side + rules.kerf);
                stock.push(strip.with_margins([0, 0, near, far]).with_cost(cost));
                source_of.push(source);
            }
        }
        let order = self.order.part(stock, &self.demands(|_| true))?;
        let options = &Options { rules, ..planning.options.clone() };
        let planning = Planning { options, period: planning.period.clone(), ..*planning };
        let mut shares = vec![vec![0; order.items().len()]; self.sources.len()];
        for batch in planning.plan_part(&order, Preference::Speed, work, false)?.batches {
            for (item, pieces) in batch.pattern.uses() {
                shares[source_of[batch.size]][item] += pieces * batch.sheets;
            }
        }
        Ok(shares)
    }

    /// The shares with the pieces of all rolls on one. Those that it does not hold go to the first source that does.
    fn gathered(&self, shares: &Shares, roll: usize, planning: &Planning) -> Shares {
        let mut gathered = shares.clone();
        for &item in self.items {
            let mut sources = [roll].into_iter().chain(self.rolls());
            let source = sources.find(|&source| self.holds(source, item, &planning.options.rules));
            let pieces = self.rolls().map(|roll| std::mem::take(&mut gathered[roll][item]));
            let pieces: u64 = pieces.sum();
            gathered[source.unwrap_or(SHEETS)][item] += pieces;
        }
        gathered
    }

    /// Moves pieces of one or two items to other sources at random, and keeps each move that saves anything.
    fn improved(&mut self, mut best: Shares, mut best_cost: u128, planning: &Planning) -> Shares {
        let end = self.work + planning.effort.work_of_a_step().max(START_PARTS * SHORT_WORK);
        let mut draws = Draws::new(planning.options.trial.seed_of(0));
        let patience = PATIENCE * self.items.len() * self.sources.len().pow(2);
        let mut failures = 0;
        while failures < patience && self.work < end && !planning.clock.is_past(&planning.period) {
            let mut shares = best.clone();
            for _ in 0..=draws.below(2) {
                let item = self.items[draws.below(self.items.len())];
                let [from, to] = [(); 2].map(|()| draws.below(self.sources.len()));
                let all = shares[from][item];
                let some = 1 + (draws.share() * all as f64) as u64;
                let pieces = [1, some, all][draws.below(3)].min(all);
                if self.holds(to, item, &planning.options.rules) {
                    shares[from][item] -= pieces;
                    shares[to][item] += pieces;
                }
            }
            failures += 1;
            self.work += (self.sources.len() * self.order.items().len()) as u64;
            if let Some(cost) = self.cost(&shares, planning).filter(|&cost| cost < best_cost) {
                best = shares;
                best_cost = cost;
                failures = 0;
            }
        }
        best
    }
}
