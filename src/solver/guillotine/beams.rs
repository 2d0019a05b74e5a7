//! A series of beams. Each has more blocks or more breadth than the last, whichever has cost less.

use super::beam;
use super::blocks::{Blocks, Narrowing};
use super::grid::Grid;
use super::pass::{Pass, Tables};
use super::schedule::{Search, knob};
use crate::knapsack::{Interrupted, Meter};
use crate::solver::listed::Overrun;
use crate::solver::model::area_multipliers;

pub(super) struct Beams {
    /// The share of the gap by which the blocks of a whole sheet may fall below the inside table.
    share: f64,
    per_size: f64,
    breadth: f64,
    /// Its own, if it takes large pieces first.
    tables: Option<Tables>,
    pub is_over: bool,
}

impl Beams {
    pub fn new(thread: usize) -> Self {
        let breadth = knob("BREADTH", 8.0) * (1 + thread) as f64;
        Self { share: knob("SHARE", 0.01), per_size: knob("PER", 4.0), breadth, tables: None, is_over: false }
    }

    pub fn turn_large_first(&mut self, search: &Search, spent: u64, meter: &mut Meter) -> Result<(), Interrupted> {
        let problem = search.problem;
        let tables = match self.tables.take() {
            Some(tables) => tables,
            None => {
                let grid = Grid::new(&problem.views[0], search.tuning.guillotine.cells.min(knob("CELLS", 2e5) as usize), search.tuning.guillotine.lines);
                let mut multipliers = area_multipliers(problem);
                let largest = problem.kinds.iter().map(|kind| kind.size.area()).max().unwrap_or(1) as f64;
                for (own, kind) in multipliers.iter_mut().zip(&problem.kinds) {
                    let kept = (kind.size.area() as f64 / largest).powf(knob("EPS", 0.03));
                    *own = if kind.scarce { kind.value - ((kind.value - *own) as f64 * kept) as i64 } else { 0 };
                }
                for shape in &problem.views[0].shapes {
                    if grid.column(shape.length) == 0 || grid.row(shape.width) == 0 {
                        multipliers[shape.kind as usize] = problem.kinds[shape.kind as usize].value;
                    }
                }
                let mut tables = Tables::default();
                tables.relaxation.fill(problem, grid, &multipliers, meter)?;
                tables.outside.fill(&tables.relaxation.inside, tables.relaxation.floor_for(problem, search.shell.incumbent.needed()), meter)?;
                tables
            }
        };
        let outcome = self.turn(search, &tables, spent, meter);
        self.tables = Some(tables);
        outcome
    }

    pub fn turn(&mut self, search: &Search, tables: &Tables, spent: u64, meter: &mut Meter) -> Result<(), Interrupted> {
        let (pass, sheet) = (Pass::new(search, tables, 0), search.grid.sheet);
        let most = f64::from(tables.relaxation.inside.at(sheet));
        let gap = (most - f64::from(pass.need())).min(most * knob("GAP", 0.02));
        let narrowing = Narrowing { loss: (self.share * gap / sheet.area() as f64) as f32, per_size: self.per_size as usize };
        let (start, time) = (meter.work(), std::time::Instant::now());
        let allowance = spent.max(meter.work() / 4).max(search.tuning.guillotine.least_allowance);
        let outcome = meter.within(allowance, |meter| Blocks::list(&pass, Some(narrowing), meter)).and_then(|blocks| {
            let listing = meter.work() - start;
            loop {
                let before = meter.work();
                let is_full = meter.within(2 * allowance, |meter| beam::search(&pass, &blocks, self.breadth as usize, meter))?;
                if knob("LOG", 0.0) > 0.0 {
                    eprintln!("   share {:.3} per {:.0} breadth {:.0} blocks {} sizes {} w {}; beam {:?} w {}", self.share, self.per_size, self.breadth, blocks.store.len(), blocks.sizes.len(), listing / 1000, time.elapsed(), (meter.work() - before) / 1000);
                }
                if !is_full || (meter.work() - before) as f64 >= knob("BAL", 0.6) * listing as f64 {
                    return Ok(is_full);
                }
                self.breadth *= knob("GB2", 2.5);
            }
        });
        match outcome {
            Ok(is_full) => {
                self.share *= knob("GSHARE", 1.6);
                self.per_size *= knob("GPER", 1.25);
                self.breadth *= if is_full { knob("GB1", 1.2) } else { 1.0 };
                self.is_over = self.share > 1e4;
            }
            Err(Overrun::Work) => self.share /= knob("BACK", 1.3),
            Err(_) => self.is_over = true,
        }
        Ok(())
    }
}
