//! Plans one material: shares the work between the methods, and keeps what they find.

use super::common::Common;
use super::cutter::Cutter;
use super::material::Material;
use super::methods::{self, Method, Turn};
use super::record::Record;
use super::tuning::TURN_WORK;

pub(super) struct Planner<'a> {
    common: Common<'a>,
    accounts: Vec<Account<'a>>,
}

struct Account<'a> {
    method: Box<dyn Method + 'a>,
    /// Its share of the work, as of the latest turn.
    weight: f64,
    /// Its work, divided by its weight at the time.
    charged: f64,
    turns: u32,
}

impl<'a> Planner<'a> {
    pub fn new(material: &'a Material, record: &'a Record, is_helper: bool) -> Self {
        let account = |method| Account { method, weight: 0.0, charged: 0.0, turns: 0 };
        let accounts = methods::all(material, is_helper).into_iter().map(account).collect();
        Self { common: Common::new(material, record, is_helper), accounts }
    }

    /// Gives the method that is furthest behind one turn, which ends by the work `end`.
    pub fn step(&mut self, cutter: &mut Cutter, end: u64) {
        let common = &mut self.common;
        self.accounts.iter_mut().for_each(|own| own.weight = own.method.weight(common));
        let open = self.accounts.iter_mut().filter(|account| account.weight > 0.0);
        let Some(account) = open.min_by(|a, b| a.charged.total_cmp(&b.charged)) else {
            return cutter.spend(TURN_WORK);
        };
        let (before, level) = (cutter.work(), account.charged);
        if let Some(draft) = account.method.run(common, cutter, Turn { number: account.turns, end })
        {
            common.offer(&draft);
        }
        cutter.spend(TURN_WORK);
        account.charged += (cutter.work() - before) as f64 / account.weight;
        account.turns += 1;
        common.work += cutter.work() - before;
        // A method that has to wait saves up no claim.
        let waiting = self.accounts.iter_mut().filter(|account| account.weight == 0.0);
        waiting.for_each(|account| account.charged = account.charged.max(level));
    }

    pub fn can_prove(&self) -> bool {
        self.accounts.iter().any(|own| own.method.can_prove(&self.common))
    }

    /// Generates columns until the LP is solved, or until the work `end`.
    pub fn converge(&mut self, cutter: &mut Cutter, end: u64) {
        while self.common.can_generate() && !cutter.is_past(end) {
            self.common.generate(cutter, end);
        }
    }
}
