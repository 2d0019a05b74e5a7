//! Makes the solver's order and options from what has been chosen and measured.

use super::chosen::{Chosen, Purpose};
use super::steps::Measured;
use crate::job::explain;
use crate::tape::Tape;
use crate::{Entry, Job, Note, Ratio, Refusal, Settings};
use twocut_problem::{Form, Item, MAX_SIDE, Options, Order, Sheet, StockSheet};

pub(super) fn job(
    chosen: Chosen,
    measured: &Measured,
    settings: &Settings,
    purpose: Purpose,
    options: Options,
    notes: Vec<Note>,
) -> Result<Job, Refusal> {
    let Chosen { items, labels, on_bars, sheets, served } = chosen;
    let (values, worth) = measured.worth(&items, sheets.len(), "value")?;
    let (costs, prices) = measured.worth(&sheets, 0, "cost")?;
    let of_items = &measured.steps[sheets.len()..];
    let stock = served.into_iter().enumerate().map(|(at, served)| {
        stock_sheet(sheets[at], measured, at).with_cost(prices[at]).serving(served)
    });
    let wanted = labels
        .into_iter()
        .enumerate()
        .map(|(at, label)| item(items[at], of_items[at], worth[at], label, settings));
    let wanted = wanted
        .zip(&on_bars)
        .map(|(own, &on_bar)| if on_bar { own.with_rotation(false) } else { own });
    let [items, sheets] = [&items, &sheets].map(|own| Vec::from_iter(own.iter().copied().cloned()));
    let order = Order::new(stock, wanted).map_err(|error| explain(&items, &sheets, &error))?;
    let mut options = Options { rules: settings.rules(&measured.saw), ..options };
    options.settings = Some(crate::provenance::record(&settings.texts).into());
    options.preference = settings.preference.unwrap_or(options.preference);
    options.book = settings.book.map_or(options.book, |sheets| sheets as u64);
    if let Some(cost) = settings.cycle_cost.map(Ratio::approximate).or(options.cycle_cost) {
        options = options.with_cycle_cost(cost / costs.show(1_u64).approximate());
    }
    if !purpose.is_order {
        options.rules = options.rules.on(&order.sheets()[0]);
    }
    options.rules.validate_for(&order)?;
    // Free offcuts beside sheets that count by their area are no prices.
    let has_costs = sheets.iter().all(|sheet| sheet.value.is_some())
        || sheets.iter().any(|sheet| sheet.value.is_some_and(|cost| cost != Ratio::ZERO));
    let Measured { sizes, unit, .. } = *measured;
    let tape = Tape::new(unit, &measured.amounts[sheets.len()..], sizes);
    Ok(Job {
        order,
        is_order: purpose.is_order,
        options,
        sizes,
        values,
        costs,
        has_costs,
        ignores_rules: settings.ignore_rules,
        unit,
        tape,
        notes,
        items,
        sheets,
        parts: measured.parts.clone(),
        on_bars,
        title: settings
            .title
            .as_deref()
            .map(str::trim)
            .filter(|title| !title.is_empty())
            .map(str::to_owned),
        settings: settings.texts.clone(),
        skipped: None,
        not_cut: Vec::new(),
    })
}

fn stock_sheet(entry: &Entry, measured: &Measured, at: usize) -> StockSheet {
    let [length, width] = measured.steps[at];
    let length = if entry.form == Form::Roll { MAX_SIDE } else { length };
    let sheet = StockSheet::new(Sheet::new(length, width)).in_form(entry.form);
    let sheet = measured.margins[at]
        .into_iter()
        .fold(sheet, StockSheet::with_margins)
        .with_defects(measured.defects[at].iter().copied());
    entry
        .name
        .iter()
        .fold(entry.demand.into_iter().fold(sheet, StockSheet::with_count), StockSheet::with_name)
}

fn item(
    entry: &Entry,
    [length, width]: [u64; 2],
    value: u64,
    label: Option<String>,
    settings: &Settings,
) -> Item {
    let item = Item::new(length, width).with_value(value).with_least(entry.least);
    let item = settings.demand.unwrap_or(entry.demand).into_iter().fold(item, Item::with_demand);
    let item = entry.rotation.into_iter().fold(item, Item::with_rotation);
    let item = entry.matching.iter().fold(item, Item::with_match);
    entry.name.iter().fold(label.into_iter().fold(item, Item::with_material), Item::with_name)
}
