//! Orders a material's patterns so that few stacks of parts are open at once.
//!
//! This is the minimisation of open stacks problem. An order of patterns follows from the order in which the items are
//! closed (Yanasse). The next to close is the item that opens the fewest new stacks, and of many such runs with noise the
//! best is kept.

use std::collections::BTreeMap;

use twocut_problem::{Batch, Preference, open_stacks};
use twocut_solver::draws::Draws;

/// All runs together get this much work, which is a few hundredths of a second.
const WORK: usize = 20_000_000;
/// A single run is still made if it takes up to this many times as much.
const MOST_WORK_FACTOR: usize = 10;
/// There are at most this many runs for each pair of patterns, so that small plans take no time.
const RUNS_PER_PAIR: usize = 2;
/// In a run with noise, up to this many stacks are added at random to what closing an item opens.
const MOST_NOISE: f64 = 3.0;

/// Which items share a pattern. Items are numbered as they first come.
struct Graph {
    /// The patterns of each item.
    patterns: Vec<Vec<usize>>,
    /// The items that are open while each is cut, itself included.
    neighbours: Vec<Vec<usize>>,
}

/// An order in which the items are closed, and the most stacks that are open on the way.
struct Closing {
    items: Vec<usize>,
    most_open: usize,
}

/// Reorders the batches, if that leaves fewer stacks open.
pub(super) fn keep_few_stacks_open(batches: &mut [Batch], preference: Preference) {
    let contents = items_of_each(batches);
    let item_count = contents.iter().flatten().max().map_or(0, |last| last + 1);
    let pairs: usize = contents.iter().map(|items| items.len().pow(2)).sum();
    let work_per_run = (pairs + item_count.pow(2)).max(1);
    // No order has fewer stacks than one pattern opens.
    let least = contents.iter().map(Vec::len).max().unwrap_or(0);
    let as_it_is = open_stacks(batches);
    if as_it_is == least || work_per_run > MOST_WORK_FACTOR * WORK {
        return;
    }
    let runs = match preference {
        Preference::Speed => 1,
        _ => (WORK / work_per_run).clamp(1, RUNS_PER_PAIR * batches.len().pow(2)),
    };

    let graph = Graph::new(&contents, item_count);
    let mut draws = Draws::new(0);
    let mut best = Closing { items: Vec::new(), most_open: as_it_is };
    for run in 0..runs {
        // Half of the runs keep the start of the best order.
        let kept = if run % 2 == 0 { 0 } else { draws.below(best.items.len() + 1) };
        let noise = if run == 0 { 0.0 } else { MOST_NOISE * draws.share() };
        let closing = graph.close_all(&best.items[..kept], noise, &mut draws);
        if closing.most_open < as_it_is && closing.most_open <= best.most_open {
            best = closing;
        }
    }

    let mut is_cut = vec![false; batches.len()];
    let patterns = best.items.iter().flat_map(|&item| &graph.patterns[item]);
    let first_mentions =
        patterns.filter(|&&pattern| !std::mem::replace(&mut is_cut[pattern], true));
    let ordered = Vec::from_iter(first_mentions.map(|&pattern| batches[pattern].clone()));
    if ordered.len() == batches.len() {
        batches.clone_from_slice(&ordered);
    }
}

/// The distinct items of each batch, numbered as they first come.
fn items_of_each(batches: &[Batch]) -> Vec<Vec<usize>> {
    let mut numbers = BTreeMap::new();
    let items_of = |batch: &Batch| {
        let mut items = Vec::from_iter(batch.pattern.uses().map(|(item, _)| {
            let next = numbers.len();
            *numbers.entry(item).or_insert(next)
        }));
        items.sort_unstable();
        items.dedup();
        items
    };
    batches.iter().map(items_of).collect()
}

impl Graph {
    fn new(contents: &[Vec<usize>], item_count: usize) -> Self {
        let mut patterns = vec![Vec::new(); item_count];
        for (pattern, items) in contents.iter().enumerate() {
            items.iter().for_each(|&item| patterns[item].push(pattern));
        }
        let neighbours_in = |patterns: &Vec<usize>| {
            let mut items: Vec<usize> =
                patterns.iter().flat_map(|&pattern| &contents[pattern]).copied().collect();
            items.sort_unstable();
            items.dedup();
            items
        };
        Self { neighbours: patterns.iter().map(neighbours_in).collect(), patterns }
    }

    /// Closes the items of `start`, and then always the one that opens the fewest stacks, give or take the `noise`.
    fn close_all(&self, start: &[usize], noise: f64, draws: &mut Draws) -> Closing {
        let item_count = self.neighbours.len();
        // For each item, the neighbours whose stacks have not been opened yet.
        let mut unopened = Vec::from_iter(self.neighbours.iter().map(Vec::len));
        let mut is_opened = vec![false; item_count];
        let mut opened = 0;
        let mut left = Vec::from_iter(0..item_count);
        let bias = Vec::from_iter(left.iter().map(|_| noise * draws.share()));
        let mut closing = Closing { items: Vec::new(), most_open: 0 };
        loop {
            // An item that opens nothing is closed at once.
            let cost = |item: usize| match unopened[item] {
                0 => 0.0,
                stacks => stacks as f64 + bias[item],
            };
            let place = match start.get(closing.items.len()) {
                Some(given) => left.iter().position(|item| item == given),
                None => (0..left.len()).min_by(|&a, &b| cost(left[a]).total_cmp(&cost(left[b]))),
            };
            let Some(item) = place.map(|place| left.swap_remove(place)) else { return closing };
            for &neighbour in &self.neighbours[item] {
                if !std::mem::replace(&mut is_opened[neighbour], true) {
                    opened += 1;
                    self.neighbours[neighbour].iter().for_each(|&other| unopened[other] -= 1);
                }
            }
            closing.most_open = closing.most_open.max(opened - closing.items.len());
            closing.items.push(item);
        }
    }
}
