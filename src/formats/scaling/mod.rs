//! Turns a cut list and its settings into a job in whole numbers: merge the settings, choose the items
//! and sheets, measure them, and build.

mod build;
mod plausibility;
mod steps;

use steps::Measured;

use super::input::in_file;
use super::materials;
use super::{CutList, Entry, Job, Note, Ratio, Refusal, Setting, Settings, note, refusal, warning};
use twocut_problem::{Form, Options};

/// What a job is for.
#[derive(Clone, Copy)]
pub(super) struct Purpose<'a> {
    pub is_order: bool,
    /// Whether oversize items are skipped, whatever the settings say.
    pub skips: bool,
    /// Sizes in the unit of the results that the steps must be fine enough for.
    pub other_sizes: &'a [Ratio],
}

/// The items and the sheets of a job.
struct Chosen<'a> {
    items: Vec<&'a Entry>,
    /// For each item: its material.
    labels: Vec<Option<String>>,
    /// For each item: whether its material comes as bars.
    on_bars: Vec<bool>,
    sheets: Vec<&'a Entry>,
    /// For each sheet: the materials that it serves, unless that is all.
    served: Vec<Option<Vec<String>>>,
}

impl CutList {
    /// The job of cutting one sheet. It has the limits of `options`, and their rules of cutting where
    /// neither the settings nor the file give any. Their sizes are then in the list's unit.
    ///
    /// # Errors
    /// There is not exactly one sheet and one material, the units are in doubt, or a number is past
    /// the limits.
    pub fn job(&self, settings: &Settings, options: Options) -> Result<Job, Refusal> {
        self.job_with(
            settings,
            options,
            Purpose { is_order: false, skips: false, other_sizes: &[] },
        )
    }

    /// The job of cutting the whole order, which may have several sheet sizes and materials.
    ///
    /// # Errors
    /// There is no sheet, the units are in doubt, or a number is past the limits.
    pub fn order(&self, settings: &Settings, options: Options) -> Result<Job, Refusal> {
        self.job_with(settings, options, Purpose { is_order: true, skips: false, other_sizes: &[] })
    }

    pub(super) fn job_with(
        &self,
        settings: &Settings,
        options: Options,
        purpose: Purpose,
    ) -> Result<Job, Refusal> {
        let settings = settings.or(&self.settings)?.or_rules_of(&options)?;
        self.scaled(settings, options, purpose).map_err(|refusal| in_file(&self.name, refusal))
    }

    fn scaled(
        &self,
        settings: Settings,
        options: Options,
        purpose: Purpose,
    ) -> Result<Job, Refusal> {
        let mut notes = self.notes.clone();
        let mut sheets = self.sheets_under(&settings)?;
        if purpose.is_order && !settings.defects.is_empty() {
            return Err(refusal!(
                "an order has many sheets, so give a defect in its sheet's row of the stock"
            )
            .advise("{} is for one sheet", Setting::Defect));
        }
        for sheet in sheets
            .iter_mut()
            .filter(|own| purpose.is_order && !own.defects.is_empty() && own.demand.is_none())
        {
            notes.push(note!(
                "{} has defects and no quantity, so there is one of it",
                sheet.describe()
            ));
            sheet.demand = Some(1);
        }
        let chosen = self.choose(&sheets, &settings, purpose, &mut notes)?;
        let measured = Measured::new(&chosen, &settings, purpose.other_sizes, &mut notes)?;
        notes.extend(plausibility::warnings(&chosen, &measured, &settings));
        let is_cut_list = self.items.iter().any(|item| item.is_from_a_table);
        if purpose.is_order && is_cut_list && !settings.has(Setting::Kerf) {
            notes.push(
                note!("no kerf is given, so the parts touch each other")
                    .advise("for a saw, give {}", Setting::Kerf),
            );
        }
        let job = build::job(chosen, &measured, (&settings, purpose), options, notes)?;
        Ok(job.with_misfits(purpose.is_order && (purpose.skips || settings.skip_oversize)))
    }

    fn choose<'a>(
        &'a self,
        sheets: &'a [Entry],
        settings: &Settings,
        purpose: Purpose,
        notes: &mut Vec<Note>,
    ) -> Result<Chosen<'a>, Refusal> {
        let mut sorted = materials::sort(&self.items, sheets, settings, !purpose.is_order)?;
        let mut sheets: Vec<_> = sheets.iter().zip(sorted.sheets).collect();
        if !purpose.is_order {
            self.value_gap.clone().map_or(Ok(()), Err)?;
            if let Some(rule) = self.one_sheet_rule.clone().filter(|_| !settings.ignore_rules) {
                return Err(rule.ignorable());
            }
            sheets.retain(|(_, served)| served.is_none());
            refuse_all_but_one(&sheets)?;
            if sheets[0].0.form == Form::Roll {
                return Err(refusal!("a roll has no length to fill; it is for a whole order")
                    .at(sheets[0].0.describe()));
            }
        }
        notes.append(&mut sorted.notes);
        notes.extend(sorted.items.is_empty().then(|| warning!("the file has no items")));
        let mut on_sheets =
            sorted.items.iter().zip(&sorted.on_bars).filter(|own| !own.1).map(|own| own.0.0);
        if let Some(item) = on_sheets.find(|item| item.form == Form::Bar) {
            let refusal =
                refusal!("it is empty").at(format!("{}, width", item.describe())).about(item);
            return Err(refusal
                .advise("a part without a width is cut from bars, which {} gives", Setting::Bar));
        }
        let ((items, labels), (sheets, served)) =
            (sorted.items.into_iter().unzip(), sheets.into_iter().unzip());
        Ok(Chosen { items, labels, on_bars: sorted.on_bars, sheets, served })
    }

    pub(super) fn sheets_under(&self, settings: &Settings) -> Result<Vec<Entry>, Refusal> {
        let keeps_own = self.has_sheet_table || settings.sheets.is_empty();
        let own = self.sheets.iter().filter(|_| keeps_own).cloned();
        let mut sheets: Vec<Entry> = own.chain(settings.sheets.iter().cloned()).collect();
        for sheet in &mut sheets {
            sheet.is_sheet = true;
            sheet.defects.retain(|_| !settings.ignore_defects);
            sheet.defects.extend(&settings.defects);
        }
        match sheets.is_empty() {
            true if self.items.first().is_some_and(|item| item.form == Form::Bar) => {
                Err(refusal!("the file has lengths and no widths, and no bar")
                    .advise("give {} LENGTH, or name the width with {columns}", Setting::Bar))
            }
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
