//! Tries every way to complete a lead with listed strips, widest first, within the demands.

use std::cmp::Reverse;

use super::strips::{MAX_DEPTH, Seen, Strip, TOO_DEEP};
use super::tables::{Cells, Tables};
use crate::budget::Budget;
use crate::fault::{Fault, ensure};

struct Listed {
    strip: Strip,
    gain: i128,
    /// Its place among the rests.
    rest: usize,
}

pub(super) struct Others<'a> {
    tables: &'a Tables<'a>,
    /// Those of each width, both by falling gain and by falling width.
    classes: Vec<Vec<Listed>>,
    /// The most that the strips up to some width gain, by width.
    rests: Vec<Cells>,
}

/// A lead and the strips chosen so far.
#[derive(Clone)]
struct Partial {
    room: u64,
    value: i128,
    left: Vec<u64>,
    strips: usize,
}

impl<'a> Others<'a> {
    pub fn new(tables: &'a Tables, listed: Seen, budget: &mut Budget) -> Result<Self, Fault> {
        let gain = |lots: &[(usize, u64)]| -> i128 {
            lots.iter().map(|&(kind, count)| tables.gains[kind] * i128::from(count)).sum()
        };
        let mut all = Vec::from_iter(
            listed.widths.into_iter().map(|(lots, width)| (gain(&lots), Strip { width, lots })),
        );
        all.sort_by_key(|(gain, strip)| (strip.width, Reverse(*gain)));
        let (mut classes, mut rests) = (Vec::<Vec<Listed>>::new(), vec![Cells::new(tables.across)]);
        for (gain, strip) in all {
            let (size, mut rest) = (tables.width(strip.width), rests.len() - 1);
            if gain > rests[rest].at(size) {
                budget.hold(rests.len() * rests[0].bytes())?;
                rests.push(rests[rest].clone());
                rest += 1;
                rests[rest].add_any(size, gain, budget)?;
            }
            match classes.last_mut().filter(|class| class[0].strip.width == strip.width) {
                Some(class) => class.push(Listed { strip, gain, rest }),
                None => classes.push(vec![Listed { strip, gain, rest }]),
            }
        }
        classes.reverse();
        Ok(Self { tables, classes, rests })
    }

    fn within(&self, widest: u64) -> &[Vec<Listed>] {
        &self.classes[self.classes.partition_point(|class| class[0].strip.width > widest)..]
    }

    /// The most that listed strips no wider than `widest` gain in so many cells.
    pub fn gain(&self, widest: u64, cells: usize) -> i128 {
        self.within(widest).first().map_or(0, |class| self.rests[class[0].rest].at(cells))
    }

    /// Fails if the lead and listed strips no wider than `widest` reach the needed value.
    pub fn refute(&self, lead: &Strip, widest: u64, budget: &mut Budget) -> Result<(), Fault> {
        let (model, mut next) = (self.tables.model, Vec::new());
        let left = model.kinds.iter().map(|kind| kind.demand).collect();
        let partial = self.with(&Partial { room: model.width, value: 0, left, strips: 0 }, lead)?;
        let classes = self.within(widest.min(partial.room));
        let owed = (0..model.kinds.len()).map(|kind| self.owed(&partial, kind)).sum();
        for class in classes {
            let is_enough =
                |listed: &&Listed| self.may_reach(&partial, owed, listed, classes[0][0].rest);
            next.extend(class.iter().take_while(is_enough));
        }
        budget.spend(20 * (classes.len() + next.len() + model.kinds.len()))?;
        next.retain(|listed| is_wanted(&partial, listed));
        self.complete(&partial, &next, budget)
    }

    fn with(&self, partial: &Partial, strip: &Strip) -> Result<Partial, Fault> {
        let mut next = Partial {
            room: partial.room - strip.width,
            strips: partial.strips + 1,
            ..partial.clone()
        };
        for &(kind, count) in &strip.lots {
            next.left[kind] -= count;
            next.value += i128::from(self.tables.model.kinds[kind].value) * i128::from(count);
        }
        ensure(next.value < self.tables.model.needed, "a better pattern exists")?;
        if next.strips > MAX_DEPTH { Err(TOO_DEEP) } else { Ok(next) }
    }

    /// λ times the demand left.
    fn owed(&self, partial: &Partial, kind: usize) -> i128 {
        (i128::from(self.tables.model.kinds[kind].value) - self.tables.gains[kind])
            * i128::from(partial.left[kind])
    }

    fn may_reach(&self, partial: &Partial, owed: i128, listed: &Listed, rest: usize) -> bool {
        partial.room.checked_sub(listed.strip.width).is_some_and(|room| {
            let gain = listed.gain + self.rests[rest].at(self.tables.width(room));
            partial.value + owed + gain >= self.tables.model.needed
        })
    }

    /// A strip is followed only by itself and those after it, so a kind that none of them has owes nothing.
    fn complete(
        &self,
        partial: &Partial,
        strips: &[&Listed],
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let (mut is_owed, mut owed) = (vec![false; partial.left.len()], 0);
        for (at, listed) in strips.iter().enumerate().rev() {
            for &(kind, _) in &listed.strip.lots {
                if !std::mem::replace(&mut is_owed[kind], true) {
                    owed += self.owed(partial, kind);
                }
            }
            if self.may_reach(partial, owed, listed, listed.rest) {
                budget.spend(100 + partial.left.len() + 20 * (strips.len() - at))?;
                let next = self.with(partial, &listed.strip)?;
                let owed = owed - (next.value - partial.value - listed.gain);
                let may_follow = |other: &&Listed| {
                    self.may_reach(&next, owed, other, listed.rest) && is_wanted(&next, other)
                };
                let later = Vec::from_iter(strips[at..].iter().copied().filter(may_follow));
                budget
                    .hold(next.strips * (size_of_val(&later[..]) + size_of_val(&next.left[..])))?;
                self.complete(&next, &later, budget)?;
            }
        }
        Ok(())
    }
}

fn is_wanted(partial: &Partial, listed: &Listed) -> bool {
    listed.strip.lots.iter().all(|&(kind, count)| count <= partial.left[kind])
}
