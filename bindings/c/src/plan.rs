//! Whole orders.

use twocut::{Batch, Order, Plan};

use crate::boundary::{
    Failure, bad_input, fill, free, guarded, handle, put, read, twocut_status, wrong_length,
};
use crate::context::{Context, first_cut, twocut_placement};
use crate::instance::twocut_instance;
use crate::options::{effort_of, or_default, twocut_options};
use crate::solution::twocut_stopped_by;
use crate::tree::twocut_panel;

/// A way to cut a whole order.
pub struct twocut_plan {
    pub(crate) plan: Plan,
    pub(crate) context: Context,
    pub(crate) order: Order,
}

/// The facts of a plan.
#[repr(C)]
pub struct twocut_plan_summary {
    pub sheets: u64,
    /// No plan takes fewer sheets.
    pub bound: u64,
    pub cost: u64,
    /// No plan costs less.
    pub cost_bound: u64,
    /// The distinct patterns.
    pub batches: usize,
    pub is_optimal: bool,
    pub stopped_by: twocut_stopped_by,
}

/// A pattern of a plan.
#[repr(C)]
pub struct twocut_batch {
    /// The place of its size in the instance.
    pub sheet: usize,
    /// How many sheets are cut so.
    pub sheets: u64,
    /// The pieces on one of them.
    pub pieces: u64,
    /// `TWOCUT_ALONG_LENGTH` or `TWOCUT_ALONG_WIDTH`.
    pub first_cut: i32,
}

pub(crate) fn narrowed(cost: u128) -> Result<u64, Failure> {
    u64::try_from(cost).map_err(|_| bad_input("the cost is over 64 bits; give smaller costs"))
}

impl twocut_plan {
    fn batch(&self, batch: usize) -> Result<&Batch, Failure> {
        let missing = || wrong_length(format!("the plan has no batch {batch}"));
        self.plan.batches().get(batch).ok_or_else(missing)
    }
}

/// Cuts the whole demand from the fewest or cheapest sheets. With `prove` it goes on until the plan is
/// proved or the run is stopped. The caller frees the plan with `twocut_plan_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_order(
    instance: *const twocut_instance,
    options: *const twocut_options,
    prove: bool,
    plan: *mut *mut twocut_plan,
) -> twocut_status {
    unsafe { plan_with(instance, options, prove, false, plan) }
}

/// As `twocut_plan_order`, but with too little stock it plans what that can give. `twocut_plan_uncut` has the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_partial(
    instance: *const twocut_instance,
    options: *const twocut_options,
    prove: bool,
    plan: *mut *mut twocut_plan,
) -> twocut_status {
    unsafe { plan_with(instance, options, prove, true, plan) }
}

unsafe fn plan_with(
    instance: *const twocut_instance,
    options: *const twocut_options,
    prove: bool,
    is_partial: bool,
    plan: *mut *mut twocut_plan,
) -> twocut_status {
    guarded(|| unsafe {
        let order = &read(instance, "instance")?.order;
        let context = Context { instance: order.instance().clone(), options: or_default(options) };
        let effort =
            effort_of(options, |cost| cost as f64).with_prove(prove).with_partial(is_partial);
        put(plan, "plan", || {
            let plan = twocut::plan(order, &context.options, &effort)?;
            Ok(handle(twocut_plan { plan, context, order: order.clone() }))
        })
    })
}

/// Fills the caller's array, one entry per item, with the pieces that a partial plan leaves out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_uncut(
    plan: *const twocut_plan,
    counts: *mut u64,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let twocut_plan { plan, order, .. } = read(plan, "plan")?;
        let mut all = vec![0; order.items().len()];
        plan.uncut().iter().for_each(|&(item, pieces)| all[item] = pieces);
        fill(counts, length, all.len() as u64, "counts", all.into_iter())
    })
}

/// Gives the length that a plan takes of its rolls, and a proved lower limit on it. Both are 0 without a roll. For a mix
/// of rolls and remnants the limit is 0, and the summary's `cost_bound` is what is proved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_length(
    plan: *const twocut_plan,
    length: *mut u64,
    bound: *mut u64,
) -> twocut_status {
    guarded(|| unsafe {
        let plan = &read(plan, "plan")?.plan;
        put(length, "length", || {
            put(bound, "bound", || Ok(plan.length_bound().unwrap_or(0)))?;
            Ok(plan.length().unwrap_or(0))
        })
    })
}

/// Fills the caller's summary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_summarize(
    plan: *const twocut_plan,
    summary: *mut twocut_plan_summary,
) -> twocut_status {
    guarded(|| unsafe {
        let plan = &read(plan, "plan")?.plan;
        let facts = twocut_plan_summary {
            sheets: plan.sheets(),
            bound: plan.bound(),
            cost: narrowed(plan.cost())?,
            cost_bound: narrowed(plan.cost_bound())?,
            batches: plan.batches().len(),
            is_optimal: plan.is_optimal(),
            stopped_by: plan.stopped_by().into(),
        };
        put(summary, "summary", || Ok(facts))
    })
}

/// Gives a lower bound on the sheets that holds for any way of cutting, whatever the pattern type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_any_cut_bound(
    plan: *const twocut_plan,
    sheets: *mut u64,
) -> twocut_status {
    guarded(|| unsafe { put(sheets, "sheets", || Ok(read(plan, "plan")?.plan.any_cut_bound())) })
}

/// Gives the saw's cycles. In each it cuts up to a book of equal sheets, as `twocut_options_set_book` allows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_cycles(
    plan: *const twocut_plan,
    cycles: *mut u64,
) -> twocut_status {
    guarded(|| unsafe { put(cycles, "cycles", || Ok(read(plan, "plan")?.plan.cycles())) })
}

/// Gives the most items that are begun and unfinished at once, if the batches are cut in their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_open_stacks(
    plan: *const twocut_plan,
    stacks: *mut usize,
) -> twocut_status {
    guarded(|| unsafe { put(stacks, "stacks", || Ok(read(plan, "plan")?.plan.open_stacks())) })
}

/// Gives a lower bound on the pattern LP, in sheets, and whether it is the LP's optimum. A plan ends its LP early unless
/// `twocut_options_set_converge_lp` says otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_lp_bound(
    plan: *const twocut_plan,
    bound: *mut f64,
    is_converged: *mut bool,
) -> twocut_status {
    guarded(|| unsafe {
        let plan = &read(plan, "plan")?.plan;
        put(bound, "bound", || {
            put(is_converged, "is_converged", || Ok(plan.lp_converged()))?;
            Ok(plan.lp_bound())
        })
    })
}

/// Fills the caller's `facts` for one batch, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_batch(
    plan: *const twocut_plan,
    batch: usize,
    facts: *mut twocut_batch,
) -> twocut_status {
    guarded(|| unsafe {
        let plan = read(plan, "plan")?;
        let batch = plan.batch(batch)?;
        let pieces = plan.context.pieces(batch.pattern());
        let first_cut = first_cut(batch.pattern());
        put(facts, "facts", || {
            Ok(twocut_batch { sheet: batch.size(), sheets: batch.sheets(), pieces, first_cut })
        })
    })
}

/// Fills the caller's array, one entry per item, with the pieces on one sheet of a batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_counts(
    plan: *const twocut_plan,
    batch: usize,
    counts: *mut u64,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let plan = read(plan, "plan")?;
        plan.context.fill_counts(plan.batch(batch)?.pattern(), counts, length)
    })
}

/// Fills the caller's array, whose length is the batch's `pieces`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_placements(
    plan: *const twocut_plan,
    batch: usize,
    placements: *mut twocut_placement,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let plan = read(plan, "plan")?;
        let batch = plan.batch(batch)?;
        let placed = plan.order.placements(batch, &plan.context.options);
        plan.context.fill_placements(batch.pattern(), placed, placements, length)
    })
}

/// Gives a batch's cut tree, as `twocut_solution_tree` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_tree(
    plan: *const twocut_plan,
    batch: usize,
    panels: *mut twocut_panel,
    length: *mut usize,
) -> twocut_status {
    guarded(|| unsafe {
        let plan = read(plan, "plan")?;
        plan.context.fill_tree(plan.batch(batch)?.pattern(), panels, length)
    })
}

/// Frees a plan. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_free(plan: *mut twocut_plan) {
    unsafe { free(plan) }
}
