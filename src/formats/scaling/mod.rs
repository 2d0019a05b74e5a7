//! Turns a cut list and its settings into a job in whole numbers: merge the settings, choose the items
//! and sheets, measure them, and build.

pub(crate) mod chosen;
mod steps;
mod units;

use twocut_problem::{Item, Options, Order};

use chosen::Purpose;
use steps::Sizes;

use crate::job::explain;
use crate::materials::Chosen;
use crate::tape::Tape;
use crate::{
    CutList, Entry, Job, NotCut, Ratio, Refusal, Setting, Settings, note, provenance, refusal,
};

impl CutList {
    /// The job of cutting one sheet. It has the limits of `options`, and their rules of cutting where
    /// neither the settings nor the file give any. Their sizes are then in the list's unit.
    ///
    /// # Errors
    /// There is not exactly one sheet and one material, the units or the kerf are in doubt, or a
    /// number is past the limits.
    pub fn job(&self, settings: &Settings, options: Options) -> Result<Job, Refusal> {
        self.job_with(settings, options, Purpose::default())
    }

    /// The same sheet for a pricer or a model. No plan for a saw comes of it, so it needs no kerf.
    #[doc(hidden)]
    pub fn job_to_model(&self, settings: &Settings, options: Options) -> Result<Job, Refusal> {
        self.job_with(settings, options, Purpose { is_model: true, ..Purpose::default() })
    }

    /// The job of cutting the whole order, which may have several sheet sizes and materials.
    ///
    /// # Errors
    /// There is no sheet, the units, the kerf or the costs are in doubt, or a number is past the limits.
    pub fn order(&self, settings: &Settings, options: Options) -> Result<Job, Refusal> {
        self.job_with(settings, options, Purpose { is_order: true, ..Purpose::default() })
    }

    pub(super) fn job_with(
        &self,
        settings: &Settings,
        options: Options,
        purpose: Purpose,
    ) -> Result<Job, Refusal> {
        if let Some(doubt) = self.doubts.first() {
            return Err(doubt.clone());
        }
        let settings = settings.or(&self.settings)?.or_rules_of(&options)?;
        let job = self
            .scaled(&settings, options, purpose)
            .map_err(|refusal| refusal.in_file(&self.name))?;
        Ok(job.with_misfits(purpose.is_order && (purpose.skips_oversize || settings.skip_oversize)))
    }

    fn scaled(
        &self,
        settings: &Settings,
        mut options: Options,
        purpose: Purpose,
    ) -> Result<Job, Refusal> {
        let Purpose { is_order, .. } = purpose;
        let mut notes = self.notes.clone();
        let mut sheets = self.sheets_under(settings)?;
        if is_order && !settings.defects.is_empty() {
            let refusal = refusal!(
                "an order has many sheets, so give a defect in its sheet's row of the stock"
            );
            return Err(refusal.advise("{} is for one sheet", Setting::Defect));
        }
        for sheet in &mut sheets {
            if is_order && !sheet.defects.is_empty() && sheet.demand.is_none() {
                let place = sheet.describe();
                notes.push(note!("{place} has defects and no quantity, so there is one of it"));
                sheet.demand = Some(1);
            }
        }
        let chosen = Chosen::new(self, &sheets, settings, is_order)?;
        let sizes = Sizes::new(&chosen, settings, purpose.claimed_sizes, &mut notes)?;
        if !purpose.is_check {
            units::refuse_doubtful(&chosen, settings, sizes.unit)?;
            if is_order {
                chosen.refuse_mixed_costs()?;
            }
            if self.needs_kerf && !purpose.is_model && (is_order || sizes.unit.is_some()) {
                chosen.refuse_missing_kerf(settings)?;
            }
        }
        if self.value_gap.is_some() {
            notes.push(note!("an order needs no values, so those of the list are not used"));
        }

        let (values, item_values) = sizes.worth_in_steps(&chosen.items, &sizes.items, "value")?;
        let (costs, sheet_costs) = sizes.worth_in_steps(&chosen.sheets, &sizes.sheets, "cost")?;
        let items = Vec::from_iter(chosen.items.iter().copied().cloned());
        let sheets = Vec::from_iter(chosen.sheets.iter().copied().cloned());
        let stock = sheets.iter().enumerate().map(|(index, entry)| {
            let sheet = sizes.stock_sheet(index, entry).with_cost(sheet_costs[index]);
            sheet.serving(chosen.served[index].clone())
        });
        let wanted = sizes.items.iter().enumerate().map(|(index, sides)| {
            let item = Item::new(sizes.steps(sides[0]), sizes.steps(sides[1]));
            described(item.with_value(item_values[index]), &chosen, index, settings)
        });
        let order = Order::new(stock, wanted).map_err(|error| explain(&items, &sheets, &error))?;
        options.rules = settings.rules(|size| sizes.steps_of(size));
        options.settings = Some(provenance::record(&settings.texts).into());
        options.preference = settings.preference.unwrap_or(options.preference);
        options.book = settings.book.map_or(options.book, |sheets| sheets as u64);
        if let Some(cost) = settings.cycle_cost.map(Ratio::approximate).or(options.cycle_cost) {
            options = options.with_cycle_cost(cost / costs.show(1_u64).approximate());
        }
        if !is_order {
            options.rules = options.rules.on(&order.sheets()[0]);
        }
        options.rules.validate_for(&order)?;

        let mut not_cut = self.not_cut.clone();
        for (entry, item) in items.iter().zip(order.items()) {
            if entry.is_from_a_table && item.demand() == Some(0) {
                not_cut.push(NotCut::of(entry, "its quantity is 0"));
            }
        }
        not_cut.sort_by_key(|row| row.line);
        let title = settings.title.as_deref().map(str::trim).filter(|title| !title.is_empty());
        Ok(Job {
            order,
            is_order,
            options,
            sizes: sizes.scale,
            values,
            costs,
            // Free offcuts beside sheets that count by their area are no prices.
            has_costs: sheets.iter().all(|sheet| sheet.value.is_some())
                || sheets.iter().any(Entry::is_priced),
            ignores_rules: settings.ignore_rules,
            unit: sizes.unit,
            tape: Tape::new(sizes.unit, &sizes.items, sizes.scale),
            notes,
            items,
            on_bars: chosen.on_bars,
            sheets,
            parts: sizes.parts,
            title: title.map(str::to_owned),
            settings: settings.texts.clone(),
            skipped: None,
            not_cut,
        })
    }
}

/// Gives the solver's `item` all that the chosen entry at `index` says beyond its sides and its value.
fn described(mut item: Item, chosen: &Chosen, index: usize, settings: &Settings) -> Item {
    let entry = chosen.items[index];
    if let Some(demand) = settings.demand.unwrap_or(entry.demand) {
        item = item.with_demand(demand);
    }
    if let Some(may_turn) = if chosen.on_bars[index] { Some(false) } else { entry.rotation } {
        item = item.with_rotation(may_turn);
    }
    if let Some(word) = &entry.matching {
        item = item.with_match(word);
    }
    if let Some(material) = &chosen.labels[index] {
        item = item.with_material(material);
    }
    if let Some(name) = &entry.name {
        item = item.with_name(name);
    }
    item.with_least(entry.least)
}
