//! Remembers level-2 states, and skips one that was reached before in a better way.
//!
//! Two nodes with the same empty strips, and the same demand left of every item type that fits them,
//! have the same completions. The one with the lower value cannot lead to an optimum. At equal
//! value, the one whose filled strips are lexicographically smaller cannot lead to the canonical
//! optimum of `filling_walk`. Neither argument needs the other node to be searched to its end, so the
//! memo cannot clash with the other rules, and it may forget at any time.

use std::collections::hash_map::Entry;

use twocut_problem::FastMap;

use crate::model::Problem;
use crate::two_stage::node::StripNode;

/// A state or a sequence of strips, as numbers.
type Code = Box<[u64]>;

/// How a state was reached. Of two ways, the greater is the better.
#[derive(PartialEq, PartialOrd)]
struct Way {
    value: i64,
    strips: Code,
}

#[derive(Default)]
pub(crate) struct Memo {
    /// The best way to each state.
    reached: FastMap<Code, Way>,
    bytes: usize,
    /// Scratch for the item types of a node's filled strips, each with a number of pieces.
    used: Vec<(u32, u64)>,
}

impl Memo {
    /// Records `node`, and returns whether a better way to its state is known. In a listing, two
    /// states are equal only if they have cut the same pieces.
    pub fn is_dominated(
        &mut self,
        problem: &Problem,
        node: &StripNode,
        max_bytes: usize,
        is_listing: bool,
    ) -> bool {
        if self.bytes > max_bytes {
            #[cfg(test)]
            support::reached::note("the memo forgets");
            *self = Self::default();
        }
        let state = self.state(problem, node, is_listing);
        let way = Way { value: node.value, strips: sequence(node) };
        let bytes = 160 + 8 * (state.len() + way.strips.len());
        match self.reached.entry(state) {
            Entry::Occupied(known) if *known.get() > way => return true,
            Entry::Occupied(mut known) => *known.get_mut() = way,
            Entry::Vacant(unknown) => {
                unknown.insert(way);
                self.bytes += bytes;
            }
        }
        false
    }

    fn state(&mut self, problem: &Problem, node: &StripNode, is_listing: bool) -> Code {
        let shapes = &problem.views[node.view].shapes;
        let widest = node.profile.first().map_or(u32::MAX, |strips| strips.class);
        self.used.clear();
        for strip in &node.filled {
            for lot in &strip.lots {
                let shape = &shapes[lot.shape as usize];
                let twin_class = shape.twin.map_or(0, |twin| shapes[twin as usize].class);
                if is_listing || shape.class.max(twin_class) >= widest {
                    self.used
                        .push((shape.item_type, u64::from(lot.count) * u64::from(strip.repeat)));
                }
            }
        }
        self.used.sort_unstable();
        // With equally many filled strips, neither sequence can be a mere prefix of the other.
        let filled: u64 = node.filled.iter().map(|strip| u64::from(strip.repeat)).sum();
        let mut state = vec![node.view as u64, filled, node.profile.len() as u64];
        state.extend(node.profile.iter().map(|strips| pair(strips.class, strips.count)));
        for of_type in self.used.chunk_by(|(a, _), (b, _)| a == b) {
            let (item_type, _) = of_type[0];
            state
                .extend([item_type.into(), of_type.iter().map(|&(_, pieces)| pieces).sum::<u64>()]);
        }
        state.into()
    }
}

/// The filled strips as numbers that compare as the strips do.
fn sequence(node: &StripNode) -> Code {
    let strips = node.filled.iter().flat_map(|strip| {
        let lots = strip.lots.iter().map(|lot| pair(u32::MAX - lot.shape, lot.count));
        lots.chain([u64::from(strip.repeat)])
    });
    strips.collect()
}

fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Lot;
    use twocut_problem::{Instance, Item, Options, Sheet, Sizes};

    /// Random cases seldom depend on this, as it matters only where ordering removes the twin.
    #[test]
    fn at_equal_value_the_greater_sequence_survives_in_either_order() {
        let items = [5, 4, 3, 2, 1].map(|length| Item::new(length, 1).with_demand(1));
        let instance = Instance::new(Sheet::new(9, 3), items).unwrap();
        let sizes = Sizes::new(&instance, &Options::new().rules).unwrap();
        let problem = Problem::new(&sizes, |_| (1, 1));
        let [greater, smaller] = [[[0, 1], [2, 3]], [[0, 2], [1, 3]]].map(|strips| {
            let mut node = StripNode::root(&problem, 0, &[0; 5]);
            (0..3).for_each(|_| node.open_strip(&problem, 0));
            for shapes in strips {
                let lots = shapes.into_iter().map(|shape| Lot { shape, count: 1 });
                node.fill_strips(&problem, 0, lots.collect(), 1);
            }
            node
        });
        let mut memo = Memo::default();
        let verdicts = [&smaller, &greater, &smaller, &greater]
            .map(|node| memo.is_dominated(&problem, node, usize::MAX, false));
        assert_eq!(verdicts, [false, false, true, false]);
    }
}
