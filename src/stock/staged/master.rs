//! The staged LP on the fillings known so far. Its floats only propose.
//!
//! Strips must cover each type's demand, and sheets must hold each class's strips, where a wider place
//! may stand in for a narrower one. A limited size has a row, and so has each branch on sheets or
//! strips; a branch on a filling bounds its column. Any row may fall short, at a penalty.

use super::branch::{Branch, Count, Filling};
use super::pricing::Duals;
use super::tuning::{CROWDED, FIRST_PENALTY, KEPT, WHOLE};
use super::view::View;
use crate::cutter::Cutter;
use crate::lp::Simplex;
use crate::material::Material;
use twocut_problem::FastMap;

enum Variable {
    Shortfall,
    /// A place for a strip is given to the next narrower class.
    Narrowing,
    Uses(Filling),
}

pub(super) struct Master {
    simplex: Simplex,
    /// The simplex's columns after its surpluses.
    variables: Vec<Variable>,
    known: FastMap<Filling, usize>,
    /// By view: the row of its first class. The types' rows come before all of those.
    class_rows: Vec<usize>,
    /// By size.
    stock_rows: Vec<Option<usize>>,
    /// The last rows, each `sign · count ≥ need`.
    branch_rows: Vec<(Count, i64)>,
    /// By view, in units of the highest price.
    prices: Vec<f64>,
    /// More than any count in a plan.
    ceiling: f64,
    penalty: f64,
}

impl Master {
    pub fn new(material: &Material, views: &[View]) -> Self {
        let mut needs: Vec<f64> = material.demands.iter().map(|&demand| demand as f64).collect();
        let ceiling = needs.iter().sum::<f64>() + 1.0;
        let rows_for = |view: &View| {
            needs.resize(needs.len() + view.classes.len(), 0.0);
            needs.len() - view.classes.len()
        };
        let class_rows: Vec<usize> = views.iter().map(rows_for).collect();
        let row_for = |count: u64| {
            needs.extend(((count as f64) < ceiling).then_some(-(count as f64)));
            ((count as f64) < ceiling).then(|| needs.len() - 1)
        };
        let stock_rows = material.stock().into_iter().map(row_for).collect();
        let price =
            |view: &View| material.sizes[view.size].price as f64 / material.highest_price() as f64;
        let mut master = Self {
            simplex: Simplex::new(needs),
            variables: Vec::new(),
            known: FastMap::default(),
            class_rows,
            stock_rows,
            branch_rows: Vec::new(),
            prices: views.iter().map(price).collect(),
            ceiling,
            penalty: FIRST_PENALTY,
        };
        (0..master.simplex.rows()).for_each(|row| master.add_shortfall(row));
        for (view, &first) in views.iter().zip(&master.class_rows) {
            for row in first + 1..first + view.classes.len() {
                master.simplex.add([(row - 1, -1.0), (row, 1.0)], 0.0, ceiling);
                master.variables.push(Variable::Narrowing);
            }
        }
        master
    }

    fn add_shortfall(&mut self, row: usize) {
        self.simplex.add([(row, 1.0)], self.penalty, 2.0 * self.ceiling);
        self.variables.push(Variable::Shortfall);
    }

    fn first_branch_row(&self) -> usize {
        self.simplex.rows() - self.branch_rows.len()
    }

    fn column(&self, variable: usize) -> usize {
        self.simplex.rows() + variable
    }

    /// Its cost and its entries.
    fn column_for(&self, views: &[View], filling: &Filling) -> (f64, Vec<(usize, f64)>) {
        let (view, first) = (&views[filling.view], self.class_rows[filling.view]);
        let lots = filling.selection.iter();
        let (cost, mut entries): (f64, Vec<_>) = match filling.class {
            Some(class) => {
                let pieces = lots.map(|&(shape, count)| (view.shapes[shape].kind, count as f64));
                (0.0, pieces.chain([(first + class, -1.0)]).collect())
            }
            None => {
                let strips = lots.map(|&(class, count)| (first + class, count as f64));
                let stock = self.stock_rows[view.size].map(|row| (row, -1.0));
                (self.prices[filling.view], strips.chain(stock).collect())
            }
        };
        let rows = self.branch_rows.iter().zip(self.first_branch_row()..);
        let rows = rows.filter(|((count, _), _)| count.includes(filling));
        entries.extend(rows.map(|(&(_, sign), row)| (row, sign as f64)));
        (cost, entries)
    }

    /// `None` for a filling that the LP has.
    pub fn reduced_cost(&self, views: &[View], filling: &Filling) -> Option<f64> {
        let (cost, entries) = self.column_for(views, filling);
        let worth = entries.iter().map(|&(row, entry)| entry * self.simplex.dual(row));
        (!self.known.contains_key(filling)).then(|| cost - worth.sum::<f64>())
    }

    /// Returns the filling's variable.
    pub fn add(&mut self, views: &[View], filling: &Filling) -> usize {
        if let Some(&variable) = self.known.get(filling) {
            return variable;
        }
        let (cost, entries) = self.column_for(views, filling);
        self.simplex.add(entries, cost, self.ceiling);
        self.known.insert(filling.clone(), self.variables.len());
        self.variables.push(Variable::Uses(filling.clone()));
        self.variables.len() - 1
    }

    /// Makes the LP that of the node at the end of `path`.
    pub fn restrict(&mut self, views: &[View], path: &[Branch]) {
        self.set_penalty(FIRST_PENALTY);
        self.drop_idle_rows(path);
        self.drop_idle_columns();
        for variable in self.known.values() {
            self.simplex.set_bounds(self.column(*variable), (0.0, self.ceiling));
        }
        let mut needs = vec![-self.ceiling; self.branch_rows.len()];
        for branch in path {
            let need = branch.need();
            if let Count::Uses(filling) = &branch.count {
                let variable = self.add(views, filling);
                let (least, most) = self.simplex.bounds(self.column(variable));
                let bounds =
                    if branch.is_above { (need as f64, most) } else { (least, -need as f64) };
                self.simplex.set_bounds(self.column(variable), bounds);
            } else {
                let place = self.place_of(branch).unwrap_or_else(|| self.add_row(branch));
                needs.resize(self.branch_rows.len(), 0.0);
                needs[place] = need as f64;
            }
        }
        let rows = (self.first_branch_row()..).zip(needs);
        rows.for_each(|(row, need)| self.simplex.set_demand(row, need));
    }

    fn place_of(&self, branch: &Branch) -> Option<usize> {
        self.branch_rows.iter().position(|row| row.1 == branch.sign() && row.0 == branch.count)
    }

    fn add_row(&mut self, branch: &Branch) -> usize {
        let sign = branch.sign();
        let entry = |variable: &Variable| match variable {
            Variable::Uses(filling) if branch.count.includes(filling) => sign as f64,
            _ => 0.0,
        };
        self.simplex.add_row(self.variables.iter().map(entry));
        self.branch_rows.push((branch.count.clone(), sign));
        self.add_shortfall(self.simplex.rows() - 1);
        self.branch_rows.len() - 1
    }

    fn drop_idle_rows(&mut self, path: &[Branch]) {
        let used: Vec<usize> = path.iter().filter_map(|branch| self.place_of(branch)).collect();
        for place in (0..self.branch_rows.len()).rev().filter(|place| !used.contains(place)) {
            if self.simplex.remove_slack_row(self.first_branch_row() + place) {
                self.branch_rows.remove(place);
            }
        }
    }

    /// Keeps the fillings of least reduced cost, if there are too many.
    pub fn drop_idle_columns(&mut self) {
        let rows = self.simplex.rows();
        if self.variables.len() <= CROWDED * rows {
            return;
        }
        let cost = |variable: usize| self.simplex.reduced_cost(self.column(variable));
        let mut costs: Vec<f64> = self.known.values().map(|&variable| cost(variable)).collect();
        costs.sort_unstable_by(f64::total_cmp);
        let most = costs.get(KEPT * rows).copied().unwrap_or(f64::INFINITY);
        let stays = |(variable, own): (usize, &Variable)| {
            let column = self.column(variable);
            self.simplex.is_basic(column)
                || match own {
                    Variable::Uses(_) => {
                        cost(variable) < most
                            || self.simplex.value(column) > 0.0
                            || self.simplex.bounds(column).1 < self.ceiling
                    }
                    _ => self.simplex.rows_of(column).next().is_some(),
                }
        };
        let stays: Vec<bool> = self.variables.iter().enumerate().map(stays).collect();
        self.simplex.retain(&stays);
        let mut stays = stays.into_iter();
        self.variables.retain(|_| stays.next() == Some(true));
        self.known = self.fillings().map(|(variable, own)| (own.clone(), variable)).collect();
    }

    fn fillings(&self) -> impl Iterator<Item = (usize, &Filling)> {
        self.variables.iter().enumerate().filter_map(|(variable, own)| match own {
            Variable::Uses(filling) => Some((variable, filling)),
            _ => None,
        })
    }

    fn shortfalls(&self) -> impl Iterator<Item = usize> {
        let variables = self.variables.iter().zip(self.simplex.rows()..);
        variables.filter(|own| matches!(own.0, Variable::Shortfall)).map(|own| own.1)
    }

    pub fn penalty(&self) -> f64 {
        self.penalty
    }

    pub fn set_penalty(&mut self, penalty: f64) {
        if std::mem::replace(&mut self.penalty, penalty) != penalty {
            for column in Vec::from_iter(self.shortfalls()) {
                self.simplex.set_cost(column, penalty);
            }
        }
    }

    pub fn falls_short(&self) -> bool {
        self.shortfalls().any(|column| self.simplex.value(column) > WHOLE)
    }

    /// Whether it reached the optimum.
    pub fn solve(&mut self, cutter: &mut Cutter) -> bool {
        let is_solved = self.simplex.solve(|_| cutter.is_stopped());
        cutter.spend(self.simplex.take_work() + 40 * self.variables.len());
        is_solved
    }

    /// In units of the highest price.
    pub fn objective(&self) -> f64 {
        self.simplex.objective()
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
                _ => self
                    .place_of(branch)
                    .map_or(0.0, |place| self.simplex.dual(self.first_branch_row() + place)),
            }
        };
        Duals {
            types: (0..self.class_rows[0]).map(|row| self.simplex.dual(row)).collect(),
            branches: path.iter().enumerate().map(dual).collect(),
        }
    }

    /// The fillings of the last solution, with their uses.
    pub fn usage(&self) -> Vec<(&Filling, f64)> {
        let uses = |(variable, filling)| (filling, self.simplex.value(self.column(variable)));
        self.fillings().map(uses).filter(|used| used.1 > WHOLE).collect()
    }
}
