//! The pricing step of column generation.

use twocut::{Column, PriceOptions, Priced, Pricer, Status};

use crate::boundary::{
    Failure, MAX_LENGTH, array, change, free, guarded, handle, put, read, twocut_status,
    wrong_length,
};
use crate::context::{Context, first_cut, twocut_placement};
use crate::instance::twocut_instance;
use crate::options::{duration, or_default, twocut_options};
use crate::solution::twocut_stopped_by;
use crate::tree::twocut_panel;

/// A pricer, with the columns of its last call.
pub struct twocut_pricer {
    pricer: Pricer,
    context: Context,
    last: Option<Priced>,
    rules: CallRules,
}

/// The rules and limits that hold for each call, until they are replaced.
#[derive(Default)]
struct CallRules {
    time_limit: Option<std::time::Duration>,
    work_limit: Option<u64>,
    least: Vec<u64>,
    apart: Vec<[usize; 2]>,
    together: Vec<[usize; 2]>,
}

impl CallRules {
    fn added_to(&self, options: PriceOptions) -> PriceOptions {
        let mut options = options
            .with_least(&self.least)
            .with_apart(self.apart.iter().copied())
            .with_together(self.together.iter().copied());
        if let Some(limit) = self.time_limit {
            options = options.with_time_limit(limit);
        }
        if let Some(work) = self.work_limit {
            options = options.with_work_limit(work);
        }
        options
    }
}

/// Two items, by their places in the instance.
#[repr(C)]
pub struct twocut_pair {
    pub first: usize,
    pub second: usize,
}

unsafe fn pairs_of(pairs: *const twocut_pair, count: usize) -> Result<Vec<[usize; 2]>, Failure> {
    let pairs = unsafe { array(pairs, count, 0..=MAX_LENGTH, "pairs") }?;
    Ok(pairs.iter().map(|pair| [pair.first, pair.second]).collect())
}

/// What one call should look for. All zero means the one best pattern, to within 1e-6.
#[repr(C)]
pub struct twocut_price_options {
    /// Only patterns worth more are returned; usually the sheet's cost.
    pub threshold: f64,
    /// The absolute gap that counts as optimal; 0 means 1e-6.
    pub tolerance: f64,
    /// The most columns to return; 0 means 1.
    pub max_columns: usize,
    /// Whether to end soon after the first pattern above the threshold.
    pub stop_at_first: bool,
}

/// What a call found.
#[repr(C)]
pub struct twocut_priced {
    /// The patterns above the threshold, the best first. It may be 0.
    pub columns: usize,
    /// The best one's sum of duals, or 0.
    pub value: f64,
    /// No pattern is worth more.
    pub bound: f64,
    pub is_optimal: bool,
    pub stopped_by: twocut_stopped_by,
}

impl twocut_pricer {
    unsafe fn price(
        &mut self,
        duals: *const f64,
        length: usize,
        options: PriceOptions,
        priced: *mut twocut_priced,
    ) -> Result<(), Failure> {
        let items = self.pricer.demands().len();
        let duals = unsafe { array(duals, length, items..=items, "duals") }?;
        let call = || {
            let options = self.rules.added_to(options);
            let last = self.last.insert(self.pricer.price(duals, &options)?);
            Ok(twocut_priced {
                columns: last.columns().len(),
                value: last.best().map_or(0.0, Column::value),
                bound: last.bound(),
                is_optimal: last.status() == Status::Optimal,
                stopped_by: last.stopped_by().into(),
            })
        };
        unsafe { put(priced, "priced", call) }
    }

    fn column(&self, column: usize) -> Result<&Column, Failure> {
        let found = self.last.as_ref().and_then(|last| last.columns().get(column));
        found.ok_or_else(|| wrong_length(format!("the last call found no column {column}")))
    }
}

/// Makes a pricer for an instance with one sheet or bar. The caller frees it with `twocut_pricer_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_new(
    instance: *const twocut_instance,
    options: *const twocut_options,
    pricer: *mut *mut twocut_pricer,
) -> twocut_status {
    guarded(|| unsafe {
        let context = read(instance, "instance")?.one_sheet(&or_default(options))?;
        put(pricer, "pricer", || {
            Ok(handle(twocut_pricer {
                pricer: Pricer::new(&context.instance, &context.options)?,
                context,
                last: None,
                rules: CallRules::default(),
            }))
        })
    })
}

/// Replaces the demands, one per item, for the calls that follow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_set_demands(
    pricer: *mut twocut_pricer,
    demands: *const u64,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let pricer = &mut change(pricer, "pricer")?.pricer;
        let items = pricer.demands().len();
        Ok(pricer.set_demands(array(demands, length, items..=items, "demands")?)?)
    })
}

/// Limits each of the calls that follow, in seconds and in work; 0 is no limit of its own. Work counts in about
/// nanoseconds, and on one thread gives the same result on any machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_set_limits(
    pricer: *mut twocut_pricer,
    seconds: f64,
    work: u64,
) -> twocut_status {
    guarded(|| {
        let rules = &mut unsafe { change(pricer, "pricer") }?.rules;
        rules.time_limit = Some(duration(seconds)?).filter(|limit| !limit.is_zero());
        rules.work_limit = (work > 0).then_some(work);
        Ok(())
    })
}

/// The calls that follow return only columns with at least so many pieces of each item, and their bound holds for those.
/// `least` has one entry per item, in place of the instance's own. A length of 0 ends the rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_set_least(
    pricer: *mut twocut_pricer,
    least: *const u64,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let pricer = change(pricer, "pricer")?;
        let expected = if length == 0 { 0 } else { pricer.pricer.demands().len() };
        pricer.rules.least = array(least, length, expected..=expected, "least")?.to_vec();
        Ok(())
    })
}

/// Likewise, a column has at most one item of each pair. These pairs replace the earlier ones. The next call refuses a
/// pair that is not of two different items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_set_apart(
    pricer: *mut twocut_pricer,
    pairs: *const twocut_pair,
    pair_count: usize,
) -> twocut_status {
    guarded(|| unsafe {
        change(pricer, "pricer")?.rules.apart = pairs_of(pairs, pair_count)?;
        Ok(())
    })
}

/// Likewise, a column has both items of each pair or neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_set_together(
    pricer: *mut twocut_pricer,
    pairs: *const twocut_pair,
    pair_count: usize,
) -> twocut_status {
    guarded(|| unsafe {
        change(pricer, "pricer")?.rules.together = pairs_of(pairs, pair_count)?;
        Ok(())
    })
}

/// The call for column generation: up to 30 good columns above the threshold, soon, or the proof that there is none.
/// It takes one dual per item, and fills the caller's `priced`. After an error the pricer is still usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_improve(
    pricer: *mut twocut_pricer,
    duals: *const f64,
    length: usize,
    threshold: f64,
    priced: *mut twocut_priced,
) -> twocut_status {
    guarded(|| unsafe {
        change(pricer, "pricer")?.price(duals, length, PriceOptions::improving(threshold), priced)
    })
}

/// As `twocut_improve`, but finds the best column, which can take far longer. `options` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_price(
    pricer: *mut twocut_pricer,
    duals: *const f64,
    length: usize,
    options: *const twocut_price_options,
    priced: *mut twocut_priced,
) -> twocut_status {
    unsafe { twocut_price_excluding(pricer, duals, length, options, std::ptr::null(), 0, priced) }
}

/// As `twocut_price`, but returns none of the columns in `exclude`. That holds `exclude_length` counts:
/// one per item, column after column. The bound holds for all other columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_price_excluding(
    pricer: *mut twocut_pricer,
    duals: *const f64,
    length: usize,
    options: *const twocut_price_options,
    exclude: *const u64,
    exclude_length: usize,
    priced: *mut twocut_priced,
) -> twocut_status {
    guarded(|| unsafe {
        let pricer = change(pricer, "pricer")?;
        let items = pricer.pricer.demands().len();
        let options = options.as_ref().map_or(PriceOptions::new().with_threshold(0.0), |given| {
            let options = PriceOptions::new()
                .with_threshold(given.threshold)
                .with_max_columns(given.max_columns)
                .with_stop_at_first(given.stop_at_first);
            if given.tolerance == 0.0 { options } else { options.with_tolerance(given.tolerance) }
        });
        let exclude = array(exclude, exclude_length, 0..=MAX_LENGTH, "exclude")?;
        pricer.price(duals, length, options.with_exclude(exclude.chunks(items.max(1))), priced)
    })
}

/// Fills the caller's array, one entry per item, with a column of the last call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_column(
    pricer: *const twocut_pricer,
    column: usize,
    counts: *mut u64,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let pricer = read(pricer, "pricer")?;
        pricer.context.fill_counts(pricer.column(column)?.pattern(), counts, length)
    })
}

/// Fills the caller's array, whose length is the sum of that column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_placements(
    pricer: *const twocut_pricer,
    column: usize,
    placements: *mut twocut_placement,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let pricer = read(pricer, "pricer")?;
        pricer.context.place(pricer.column(column)?.pattern(), placements, length)
    })
}

/// Gives the way that a column's strips run: `TWOCUT_ALONG_LENGTH` or `TWOCUT_ALONG_WIDTH`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_first_cut(
    pricer: *const twocut_pricer,
    column: usize,
    way: *mut i32,
) -> twocut_status {
    guarded(|| unsafe {
        let pattern = read(pricer, "pricer")?.column(column)?.pattern();
        put(way, "way", || Ok(first_cut(pattern)))
    })
}

/// Gives a column's cut tree, as `twocut_solution_tree` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_tree(
    pricer: *const twocut_pricer,
    column: usize,
    panels: *mut twocut_panel,
    length: *mut usize,
) -> twocut_status {
    guarded(|| unsafe {
        let pricer = read(pricer, "pricer")?;
        pricer.context.fill_tree(pricer.column(column)?.pattern(), panels, length)
    })
}

/// Frees a pricer. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_pricer_free(pricer: *mut twocut_pricer) {
    unsafe { free(pricer) }
}
