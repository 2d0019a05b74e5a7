//! Turns a cut list and its settings into a job in whole numbers.

use std::borrow::Cow;

use super::input::in_file;
use super::materials;
use super::units::settle_unit;
use super::{
    CutList, Entry, Job, Measure, Note, Ratio, Refusal, Scale, Setting, Settings, Unit, refusal,
    warning,
};
use crate::{Item, MAX_SIDE, MAX_VALUE, Options, Order, Sheet, StockSheet};

/// What a job is for.
#[derive(Clone, Copy)]
pub(super) struct Purpose<'a> {
    pub is_order: bool,
    /// Sizes in the unit of the results that the steps must be fine enough for.
    pub other_sizes: &'a [Ratio],
}

impl CutList {
    /// The job of cutting one sheet. It has the limits of `options`, and their rules of cutting where
    /// neither the settings nor the file give any. Kerf and margins never come from `options`.
    ///
    /// # Errors
    /// There is not exactly one sheet and one material, the units are in doubt, or a number is past
    /// the limits.
    pub fn job(&self, settings: &Settings, options: Options) -> Result<Job, Refusal> {
        self.job_with(settings, options, Purpose { is_order: false, other_sizes: &[] })
    }

    /// The job of cutting the whole order, which may have several sheet sizes and materials.
    ///
    /// # Errors
    /// There is no sheet, the units are in doubt, or a number is past the limits.
    pub fn order(&self, settings: &Settings, options: Options) -> Result<Job, Refusal> {
        self.job_with(settings, options, Purpose { is_order: true, other_sizes: &[] })
    }

    pub(super) fn job_with(
        &self,
        settings: &Settings,
        options: Options,
        purpose: Purpose,
    ) -> Result<Job, Refusal> {
        self.scaled(settings, options, purpose).map_err(|refusal| in_file(&self.name, refusal))
    }

    fn scaled(
        &self,
        settings: &Settings,
        mut options: Options,
        purpose: Purpose,
    ) -> Result<Job, Refusal> {
        let mut settings = Cow::Borrowed(settings);
        for (setting, text) in &self.settings {
            if !settings.has(*setting) {
                settings.to_mut().set(*setting, text)?;
            }
        }
        let all_sheets = self.sheets_under(&settings)?;
        let sorted = materials::sort(&self.items, &all_sheets, &settings, !purpose.is_order)?;
        let mut sheets: Vec<_> = all_sheets.iter().zip(sorted.sheets).collect();
        if !purpose.is_order {
            sheets.retain(|(_, served)| served.is_none());
            refuse_all_but_one(&sheets)?;
        }
        let (entries, labels): (Vec<&Entry>, Vec<_>) = sorted.items.into_iter().unzip();
        let (stock, served): (Vec<&Entry>, Vec<_>) = sheets.into_iter().unzip();
        let mut notes = self.notes.clone();
        let measured = Measured::new(&entries, &stock, &settings, purpose.other_sizes, &mut notes)?;
        let (values, worth) = measured.worth(&entries, stock.len(), "value")?;
        let (costs, prices) = measured.worth(&stock, 0, "cost")?;

        let sheet = |(index, (entry, served)): (usize, (&&Entry, Option<Vec<String>>))| {
            let [length, width] = measured.steps[index];
            let sheet = StockSheet::new(Sheet::new(length, width)).with_cost(prices[index]);
            let sheet = entry.demand.into_iter().fold(sheet, StockSheet::with_count);
            // No item has the empty material, so that keeps a sheet from serving any.
            let served = served.map(|labels| labels.into_iter().chain([String::new()]));
            let sheet = served.into_iter().flatten().fold(sheet, StockSheet::with_material);
            entry.name.iter().fold(sheet, StockSheet::with_name)
        };
        let item = |(index, (entry, label)): (usize, (&&Entry, Option<String>))| {
            let [length, width] = measured.steps[stock.len() + index];
            let item = Item::new(length, width).with_value(worth[index]);
            let item =
                settings.demand.unwrap_or(entry.demand).into_iter().fold(item, Item::with_demand);
            let item = entry.rotation.into_iter().fold(item, Item::with_rotation);
            entry
                .name
                .iter()
                .fold(label.into_iter().fold(item, Item::with_material), Item::with_name)
        };
        let places: Vec<_> = entries.iter().map(|entry| (entry.describe(), entry.line)).collect();
        let order = Order::new(
            stock.iter().zip(served).enumerate().map(sheet),
            entries.iter().zip(labels).enumerate().map(item),
        )
        .map_err(|error| super::job::explain(&places, &error))?;

        [
            options.kerf,
            options.margins[0],
            options.margins[1],
            options.margins[2],
            options.margins[3],
        ] = measured.saw;
        options.pattern_type = settings.pattern_type.unwrap_or(options.pattern_type);
        options.first_cut = settings.first_cut.unwrap_or(options.first_cut);
        options.cut_type = settings.cut_type.unwrap_or(options.cut_type);
        options.rotation = settings.rotate.unwrap_or(options.rotation);
        options.validate(order.instance().sheet())?;
        if entries.is_empty() {
            notes.push(warning!("the file has no items"));
        }
        let Measured { sizes, unit, .. } = measured;
        let has_costs = stock.iter().any(|sheet| sheet.value.is_some());
        Ok(Job { order, options, sizes, values, costs, has_costs, unit, notes, places }
            .with_misfits_noted())
    }

    pub(super) fn sheets_under(&self, settings: &Settings) -> Result<Vec<Entry>, Refusal> {
        let keeps_own = self.has_sheet_table || settings.sheets.is_empty();
        let own = self.sheets.iter().filter(|_| keeps_own).cloned();
        let sheets: Vec<Entry> = own
            .chain(settings.sheets.iter().map(|&sides| Entry::new("the sheet", sides)))
            .collect();
        match sheets.is_empty() {
            true => {
                Err(refusal!("the file has no sheet")
                    .advise("give {} LENGTHxWIDTH", Setting::Sheet))
            }
            false => Ok(sheets),
        }
    }
}

fn refuse_all_but_one<T>(sheets: &[(&Entry, T)]) -> Result<(), Refusal> {
    if sheets.len() == 1 {
        return Ok(());
    }
    let size = |(sheet, _): &(&Entry, T)| format!("{}x{}", sheet.sides[0], sheet.sides[1]);
    let refusal = refusal!("expected one sheet, not {}", sheets.len());
    Err(refusal.advise("choose one with {}", Setting::Sheet).offer(sheets.iter().map(size)))
}

/// All sizes in one unit and in whole steps.
struct Measured {
    unit: Option<Unit>,
    sizes: Scale,
    /// The kerf and the margins.
    saw: [u64; 5],
    /// The sides of the sheets, then of the items.
    amounts: Vec<[Ratio; 2]>,
    steps: Vec<[u64; 2]>,
}

impl Measured {
    fn new(
        items: &[&Entry],
        sheets: &[&Entry],
        settings: &Settings,
        other_sizes: &[Ratio],
        notes: &mut Vec<Note>,
    ) -> Result<Self, Refusal> {
        let none = Measure::bare(Ratio::ZERO);
        let [a, b, c, d] = settings.margins.unwrap_or([none; 4]);
        let saw = [settings.kerf.unwrap_or(none), a, b, c, d];
        let unit = settle_unit(items, sheets, &saw, settings.unit, notes)?;
        let entries = [sheets, items].concat();
        let at = |index: usize, refusal: Refusal| match index.checked_sub(saw.len()) {
            None => refusal.at(if index == 0 { "the kerf" } else { "the margin" }),
            Some(index) => {
                let (entry, side) = (entries[index / 2], ["length", "width"][index % 2]);
                let joint = if entry.place == "the sheet" { "'s" } else { "," };
                refusal.at(format!("{}{joint} {side}", entry.describe())).on_line(entry.line)
            }
        };
        let convert = |(index, measure): (usize, &Measure)| match measure.in_unit(unit) {
            None => Err(at(index, refusal!("it is too large"))),
            Some(Ratio::ZERO) if index >= saw.len() => {
                Err(at(index, refusal!("a size must be above 0")))
            }
            Some(amount) => Ok(amount),
        };
        let measures = saw.iter().chain(entries.iter().flat_map(|entry| &entry.sides));
        let amounts: Vec<Ratio> = measures.enumerate().map(convert).collect::<Result<_, _>>()?;
        let (sizes, steps) = to_steps(&amounts, other_sizes, MAX_SIDE, &at)?;
        Ok(Self {
            unit,
            sizes,
            saw: std::array::from_fn(|index| steps[index]),
            amounts: amounts[saw.len()..].as_chunks().0.to_vec(),
            steps: steps[saw.len()..].as_chunks().0.to_vec(),
        })
    }

    /// The values or costs of `entries`, whose sides start at `first`. Each defaults to the area.
    fn worth(
        &self,
        entries: &[&Entry],
        first: usize,
        what: &str,
    ) -> Result<(Scale, Vec<u64>), Refusal> {
        let at = |index: usize, refusal: Refusal| {
            refusal
                .at(format!("{}, {what}", entries[index].describe()))
                .on_line(entries[index].line)
        };
        let amount = |(index, entry): (usize, &&Entry)| {
            let [length, width] = self.amounts[first + index];
            let area = || length.times(width).filter(|area| area.denominator() <= Ratio::FINEST);
            entry.value.or_else(area).ok_or_else(|| {
                at(index, refusal!("the area is too fine to hold; use a smaller unit"))
            })
        };
        let amounts: Vec<Ratio> =
            entries.iter().enumerate().map(amount).collect::<Result<_, _>>()?;
        to_steps(&amounts, &[], MAX_VALUE, &at)
    }
}

/// The coarsest scale in which all numbers are whole, and `amounts` in it. `at` places a refusal.
fn to_steps(
    amounts: &[Ratio],
    others: &[Ratio],
    limit: u64,
    at: &dyn Fn(usize, Refusal) -> Refusal,
) -> Result<(Scale, Vec<u64>), Refusal> {
    let scale =
        amounts.iter().chain(others).try_fold(Scale::ONE, |scale, &amount| scale.including(amount));
    let steps = |amount: Ratio| scale?.steps(amount).filter(|&steps| steps <= limit);
    if let (Some(scale), Some(steps)) =
        (scale, amounts.iter().map(|&amount| steps(amount)).collect())
    {
        return Ok((scale, steps));
    }
    let is_too_large = |amount: &Ratio| {
        amount.approximate() > limit as f64 || amount.to_whole() > Some(limit.into())
    };
    if let Some(index) = amounts.iter().position(is_too_large) {
        return Err(at(index, refusal!("{} is above the limit of {limit}", amounts[index])));
    }
    let all = amounts.iter().chain(others).enumerate();
    let (index, finest) =
        all.max_by_key(|(_, amount)| amount.denominator()).unwrap_or((0, &Ratio::ZERO));
    let refusal = refusal!(
        "{finest} is too precise: in steps so fine, another number passes the limit of {limit} steps; round it"
    );
    Err(if index < amounts.len() { at(index, refusal) } else { refusal.at("a strip's width") })
}
