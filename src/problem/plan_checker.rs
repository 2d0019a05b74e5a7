//! Checks a plan against its order. Like the checker of patterns, it shares no code with the search.

use super::checker::check_cutting;
use super::{Batch, Form, Matches, Options, Order, Sheet, StockSheet, Violation};

/// The first rule that a plan breaks. Patterns, sheets and items are counted from 0, as listed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanViolation {
    /// The order has no such sheet size.
    #[error("pattern {batch} is for sheet {size}, which does not exist")]
    #[non_exhaustive]
    UnknownSize {
        /// The batch.
        batch: usize,
        /// The number given.
        size: usize,
    },
    /// A pattern cannot be cut from its sheet.
    #[error("pattern {batch}: {violation}")]
    #[non_exhaustive]
    Pattern {
        /// The batch.
        batch: usize,
        /// What is wrong with its pattern.
        violation: Violation,
    },
    /// A pattern mixes materials, or its sheet is of another.
    #[error("pattern {batch} cuts item {item} from a sheet of another material")]
    #[non_exhaustive]
    WrongMaterial {
        /// The batch.
        batch: usize,
        /// The item.
        item: usize,
    },
    /// More sheets of a size are used than there are.
    #[error("sheet {size} is used {used} times, but there are only {count}")]
    #[non_exhaustive]
    StockExceeded {
        /// The size.
        size: usize,
        /// The sheets in the plan.
        used: u128,
        /// The sheets in stock.
        count: u64,
    },
    /// An item is not cut exactly as often as it is wanted.
    #[error("item {item} is cut {count} times, but its demand is {}", demand.map_or("unlimited".to_owned(), |d| d.to_string()))]
    #[non_exhaustive]
    DemandNotMet {
        /// The item.
        item: usize,
        /// The pieces in the plan.
        count: u128,
        /// The item's demand.
        demand: Option<u64>,
    },
}

/// Returns the cost of `batches` if they cut exactly the order's demands from its sheets, or
/// [at least those](Options::with_allow_surplus).
///
/// # Errors
/// The first rule broken: each batch in order, then the stock, then the demands.
pub fn check_plan(
    order: &Order,
    options: &Options,
    batches: &[Batch],
) -> Result<u128, PlanViolation> {
    let matches = Matches::new(order.items(), &options.rules);
    cost_within_order(order, options, batches, |batch, stock| {
        let Batch { size, pattern, .. } = &batches[batch];
        let setting = order.setting_of(&batches[batch], &options.rules);
        let (sheet, rules) = setting.ok_or(PlanViolation::UnknownSize { batch, size: *size })?;
        check_cutting(sheet, stock.defects(), order.items(), matches.as_ref(), &rules, pattern)
            .map_err(|violation| PlanViolation::Pattern { batch, violation })?;
        Ok(sheet)
    })
}

/// Checks the materials, the stock and the demands. `cut` checks a batch's pattern on its stock, and returns the sheet
/// that it takes.
///
/// # Errors
/// As for [`check_plan`].
pub fn cost_within_order(
    order: &Order,
    options: &Options,
    batches: &[Batch],
    cut: impl Fn(usize, &StockSheet) -> Result<Sheet, PlanViolation>,
) -> Result<u128, PlanViolation> {
    let sheets = order.sheets();
    let items = order.items();
    let mut used = vec![0_u128; sheets.len()];
    let mut counts = vec![0_u128; items.len()];
    let mut cost = 0_u128;
    for (batch, entry) in batches.iter().enumerate() {
        let size = entry.size;
        let stock = sheets.get(size).ok_or(PlanViolation::UnknownSize { batch, size })?;
        let sheet = cut(batch, stock)?;
        let material = entry.material(order);
        for (item, pieces) in entry.pattern.uses().filter(|&(_, pieces)| pieces > 0) {
            if items[item].material() != material || !stock.serves(material) {
                return Err(PlanViolation::WrongMaterial { batch, item });
            }
            counts[item] =
                counts[item].saturating_add(u128::from(pieces) * u128::from(entry.sheets));
        }
        used[size] += u128::from(entry.sheets);
        let each = u128::from(stock.cost())
            * if stock.form() == Form::Roll { sheet.length().into() } else { 1 };
        cost = cost.saturating_add(each.saturating_mul(entry.sheets.into()));
    }
    for (size, (stock, &used)) in sheets.iter().zip(&used).enumerate() {
        let count = if stock.form() == Form::Roll { None } else { stock.count() };
        if let Some(count) = count.filter(|&count| used > count.into()) {
            return Err(PlanViolation::StockExceeded { size, used, count });
        }
    }
    for (item, (entry, &count)) in items.iter().zip(&counts).enumerate() {
        let is_met = |demand| count == demand || (options.allows_surplus && count > demand);
        if !entry.demand().map(u128::from).is_some_and(is_met) {
            return Err(PlanViolation::DemandNotMet { item, count, demand: entry.demand() });
        }
    }
    Ok(cost)
}
