//! The staged LP on the fillings known so far. Its floats only propose.
//!
//! Strips must cover each item type's demand, and sheets must hold each class's strips, where a wider place may stand
//! in for a narrower one. A limited size has a row, and so has each branch on sheets or strips. A branch on a filling
//! bounds its column. Any row may fall short, at a penalty.

use super::branch::{Branch, Count, Filling};
use super::pricing::Duals;
use super::view::View;
use crate::lp::{ColumnBounds, Entry, Simplex, WHOLE};
use crate::material::Material;
use crate::oracle::Oracle;
use twocut_problem::FastMap;

/// At first, a shortfall of 1 in any row costs this many sheets.
const FIRST_PENALTY: f64 = 3.0;
/// The penalty grows by this factor while a node has a shortfall and is not closed.
const PENALTY_GROWTH: f64 = 8.0;
/// The penalty stops growing at this many sheets.
const MOST_PENALTY: f64 = 1e6;
/// Columns are dropped once there are more than this many for each row.
const CROWDED: usize = 5;
/// When columns are dropped, this many fillings are kept for each row.
const KEPT: usize = 2;

enum Variable {
    Shortfall,
    /// A place for a strip is given to the next narrower class.
    Narrowing,
    Uses(Filling),
}

/// The row `sign · count ≥ need`, for all branches on one side of a count.
struct BranchRow {
    count: Count,
    sign: i64,
}

/// A filling of the LP's solution.
#[derive(Clone, Copy)]
pub(super) struct Used<'a> {
    pub filling: &'a Filling,
    pub uses: f64,
}

pub(super) struct StagedLp {
    pub views: Vec<View>,
    simplex: Simplex,
    /// The simplex's columns after its surpluses.
    variables: Vec<Variable>,
    /// The variable of each filling.
    known: FastMap<Filling, usize>,
    /// For each view: the row of its first class. The item types' rows come before all of those.
    class_rows: Vec<usize>,
    /// For each size: the row of its stock, if that is limited.
    stock_rows: Vec<Option<usize>>,
    /// The last rows.
    branch_rows: Vec<BranchRow>,
    /// For each size: its price, in units of the highest one.
    prices: Vec<f64>,
    /// This is more than any count in a plan.
    ceiling: f64,
    penalty: f64,
}

impl StagedLp {
    pub fn new(material: &Material, views: Vec<View>) -> Self {
        let mut needs = Vec::from_iter(material.demands.iter().map(|&demand| demand as f64));
        let ceiling = needs.iter().sum::<f64>() + 1.0;
        let mut class_rows = Vec::new();
        let mut narrowings = Vec::new();
        for view in &views {
            class_rows.push(needs.len());
            narrowings.extend(needs.len() + 1..needs.len() + view.classes.len());
            needs.resize(needs.len() + view.classes.len(), 0.0);
        }
        let mut stock_rows = Vec::new();
        for count in material.stock().into_iter().map(|count| count as f64) {
            stock_rows.push((count < ceiling).then_some(needs.len()));
            needs.extend((count < ceiling).then_some(-count));
        }
        let highest = material.highest_price() as f64;
        let mut lp = Self {
            views,
            simplex: Simplex::new(needs),
            variables: Vec::new(),
            known: FastMap::default(),
            class_rows,
            stock_rows,
            branch_rows: Vec::new(),
            prices: material.sizes.iter().map(|size| size.price as f64 / highest).collect(),
            ceiling,
            penalty: FIRST_PENALTY,
        };
        for row in 0..lp.simplex.rows() {
            lp.add_shortfall(row);
        }
        for row in narrowings {
            lp.simplex.add([Entry::new(row - 1, -1.0), Entry::new(row, 1.0)], 0.0, ceiling);
            lp.variables.push(Variable::Narrowing);
        }
        lp
    }

    fn add_shortfall(&mut self, row: usize) {
        self.simplex.add([Entry::new(row, 1.0)], self.penalty, 2.0 * self.ceiling);
        self.variables.push(Variable::Shortfall);
    }

    fn first_branch_row(&self) -> usize {
        self.simplex.rows() - self.branch_rows.len()
    }

    fn column(&self, variable: usize) -> usize {
        self.simplex.rows() + variable
    }

    fn cost_of(&self, filling: &Filling) -> f64 {
        if filling.class.is_some() { 0.0 } else { self.prices[self.views[filling.view].size] }
    }

    fn entries_of(&self, filling: &Filling) -> Vec<Entry> {
        let view = &self.views[filling.view];
        let first_class_row = self.class_rows[filling.view];
        let mut entries = Vec::with_capacity(filling.selection.len() + 4);
        for &(part, count) in &filling.selection {
            let row = if filling.class.is_some() {
                view.shapes[part].item_type
            } else {
                first_class_row + part
            };
            entries.push(Entry::new(row, count as f64));
        }
        // A strip takes a place of its class, and a sheet takes one of its stock.
        let taken =
            filling.class.map(|class| first_class_row + class).or(self.stock_rows[view.size]);
        entries.extend(taken.map(|row| Entry::new(row, -1.0)));
        for (branch_row, row) in self.branch_rows.iter().zip(self.first_branch_row()..) {
            if branch_row.count.includes(filling) {
                entries.push(Entry::new(row, branch_row.sign as f64));
            }
        }
        entries
    }

    /// It is `None` for a filling that the LP has.
    pub fn reduced_cost(&self, filling: &Filling) -> Option<f64> {
        let worth = |entry: &Entry| entry.value * self.simplex.dual(entry.row);
        let is_new = !self.known.contains_key(filling);
        is_new.then(|| {
            self.cost_of(filling) - self.entries_of(filling).iter().map(worth).sum::<f64>()
        })
    }

    /// Adds the filling if it is new, and returns its simplex column.
    pub fn add(&mut self, filling: &Filling) -> usize {
        if let Some(&variable) = self.known.get(filling) {
            return self.column(variable);
        }
        self.known.insert(filling.clone(), self.variables.len());
        self.variables.push(Variable::Uses(filling.clone()));
        self.simplex.add(self.entries_of(filling), self.cost_of(filling), self.ceiling)
    }

    /// Makes the LP that of the node at the end of `path`.
    pub fn restrict(&mut self, path: &[Branch]) {
        self.set_penalty(FIRST_PENALTY);
        self.drop_idle_rows(path);
        self.drop_idle_columns();
        for &variable in self.known.values() {
            self.simplex.set_bounds(
                self.column(variable),
                ColumnBounds { lower: 0.0, upper: self.ceiling },
            );
        }
        for row in self.first_branch_row()..self.simplex.rows() {
            self.simplex.set_demand(row, -self.ceiling);
        }
        // Of the branches on one count and side, the last is the tightest.
        for branch in path {
            let need = branch.need() as f64;
            if let Count::Uses(filling) = &branch.count {
                let column = self.add(filling);
                let mut bounds = self.simplex.bounds(column);
                if branch.is_above {
                    bounds.lower = need;
                } else {
                    bounds.upper = -need;
                }
                self.simplex.set_bounds(column, bounds);
            } else {
                let row = self.row_of(branch).unwrap_or_else(|| self.add_row(branch));
                self.simplex.set_demand(row, need);
            }
        }
    }

    fn row_of(&self, branch: &Branch) -> Option<usize> {
        let is_same = |row: &BranchRow| row.sign == branch.sign() && row.count == branch.count;
        Some(self.first_branch_row() + self.branch_rows.iter().position(is_same)?)
    }

    fn add_row(&mut self, branch: &Branch) -> usize {
        let sign = branch.sign();
        let entry = |variable: &Variable| match variable {
            Variable::Uses(filling) if branch.count.includes(filling) => sign as f64,
            _ => 0.0,
        };
        let row = self.simplex.rows();
        self.simplex.add_row(&Vec::from_iter(self.variables.iter().map(entry)));
        self.branch_rows.push(BranchRow { count: branch.count.clone(), sign });
        self.add_shortfall(row);
        row
    }

    fn drop_idle_rows(&mut self, path: &[Branch]) {
        let used = Vec::from_iter(path.iter().filter_map(|branch| self.row_of(branch)));
        let first = self.first_branch_row();
        for row in (first..self.simplex.rows()).rev() {
            if !used.contains(&row) && self.simplex.remove_slack_row(row) {
                self.branch_rows.remove(row - first);
            }
        }
    }

    /// Keeps the fillings of least reduced cost, if there are too many.
    pub fn drop_idle_columns(&mut self) {
        let simplex = &self.simplex;
        if self.variables.len() <= CROWDED * simplex.rows() {
            return;
        }
        let cost = |&variable: &usize| simplex.reduced_cost(self.column(variable));
        let mut costs = Vec::from_iter(self.known.values().map(cost));
        costs.sort_unstable_by(f64::total_cmp);
        let most = costs.get(KEPT * simplex.rows()).copied().unwrap_or(f64::INFINITY);
        let is_needed = |variable: &Variable, column: usize| match variable {
            _ if simplex.is_basic(column) => true,
            Variable::Uses(_) => {
                simplex.reduced_cost(column) < most
                    || simplex.value(column) > 0.0
                    || simplex.bounds(column).upper < self.ceiling
            }
            // The shortfall of a row that was removed has no entry.
            Variable::Shortfall | Variable::Narrowing => !simplex.entries(column).is_empty(),
        };
        let columns = self.variables.iter().zip(simplex.rows()..);
        let stays = Vec::from_iter(columns.map(|(variable, column)| is_needed(variable, column)));
        self.simplex.retain(&stays);
        let mut stays = stays.into_iter();
        self.variables.retain(|_| stays.next() == Some(true));
        self.known =
            self.fillings().map(|(variable, filling)| (filling.clone(), variable)).collect();
    }

    /// Each filling, after the number of its variable.
    fn fillings(&self) -> impl Iterator<Item = (usize, &Filling)> {
        self.variables.iter().enumerate().filter_map(|(number, variable)| match variable {
            Variable::Uses(filling) => Some((number, filling)),
            Variable::Shortfall | Variable::Narrowing => None,
        })
    }

    fn shortfall_columns(&self) -> impl Iterator<Item = usize> {
        let columns = self.variables.iter().zip(self.simplex.rows()..);
        columns.filter_map(|(variable, column)| {
            matches!(variable, Variable::Shortfall).then_some(column)
        })
    }

    /// Makes a shortfall dearer. Returns false if the penalty is at its limit.
    pub fn raise_penalty(&mut self) -> bool {
        self.set_penalty(PENALTY_GROWTH * self.penalty);
        self.penalty < PENALTY_GROWTH * MOST_PENALTY
    }

    fn set_penalty(&mut self, penalty: f64) {
        if std::mem::replace(&mut self.penalty, penalty) != penalty {
            for column in Vec::from_iter(self.shortfall_columns()) {
                self.simplex.set_cost(column, penalty);
            }
        }
    }

    pub fn falls_short(&self) -> bool {
        self.shortfall_columns().any(|column| self.simplex.value(column) > WHOLE)
    }

    /// Returns the optimum, in units of the highest price, if it reaches that.
    pub fn solve(&mut self, oracle: &mut Oracle) -> Option<f64> {
        oracle.spend(10 * self.variables.len());
        self.simplex.solve(oracle, u64::MAX).then(|| self.simplex.objective())
    }

    /// Of the branches on one count and side, the last is the tightest, and gets the dual.
    pub fn duals(&self, path: &[Branch]) -> Duals<f64> {
        let dual = |(depth, branch): (usize, &Branch)| {
            let is_same =
                |other: &Branch| other.is_above == branch.is_above && other.count == branch.count;
            match &branch.count {
                _ if path[depth + 1..].iter().any(is_same) => 0.0,
                Count::Uses(filling) => {
                    let cost = self.simplex.reduced_cost(self.column(self.known[filling]));
                    (branch.sign() as f64 * cost).max(0.0)
                }
                _ => self.row_of(branch).map_or(0.0, |row| self.simplex.dual(row)),
            }
        };
        Duals {
            types: (0..self.class_rows[0]).map(|row| self.simplex.dual(row)).collect(),
            branches: path.iter().enumerate().map(dual).collect(),
        }
    }

    /// The fillings of the last solution.
    pub fn usage(&self) -> Vec<Used<'_>> {
        let used =
            |(variable, filling)| Used { filling, uses: self.simplex.value(self.column(variable)) };
        self.fillings().map(used).filter(|used| used.uses > WHOLE).collect()
    }
}
