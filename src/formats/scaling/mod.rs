//! Turns a cut list and its settings into a job in whole numbers: merge the settings, choose the items
//! and sheets, measure them, and build.

mod build;
pub(crate) mod chosen;
mod plausibility;
mod steps;

use twocut_problem::Options;

use chosen::{Chosen, Purpose};
use steps::Measured;

use crate::input::in_file;
use crate::{CutList, Entry, Job, NotCut, Refusal, Setting, Settings, note, refusal};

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
        let flawed = sheets.iter_mut().filter(|sheet| !sheet.defects.is_empty());
        for sheet in flawed.filter(|sheet| purpose.is_order && sheet.demand.is_none()) {
            notes.push(note!(
                "{} has defects and no quantity, so there is one of it",
                sheet.describe()
            ));
            sheet.demand = Some(1);
        }
        let chosen = Chosen::new(self, &sheets, &settings, purpose)?;
        let measured = Measured::new(&chosen, &settings, purpose.other_sizes, &mut notes)?;
        if !purpose.is_check {
            plausibility::refuse_doubtful_units(&chosen, &settings, measured.unit)?;
            if purpose.is_order {
                plausibility::refuse_mixed_costs(&chosen)?;
            }
            if self.needs_kerf && !purpose.is_model && (purpose.is_order || measured.unit.is_some())
            {
                plausibility::refuse_missing_kerf(&chosen, &settings)?;
            }
        }
        if self.value_gap.is_some() {
            notes.push(note!("an order needs no values, so those of the list are not used"));
        }
        let is_unwanted = |item: &&&Entry| {
            item.is_from_a_table && settings.demand.unwrap_or(item.demand) == Some(0)
        };
        let unwanted = chosen
            .items
            .iter()
            .filter(is_unwanted)
            .map(|item| NotCut::of(item, "its quantity is 0"));
        let mut not_cut = Vec::from_iter(self.not_cut.iter().cloned().chain(unwanted));
        not_cut.sort_by_key(|row| row.line);
        let job =
            Job { not_cut, ..build::job(chosen, &measured, &settings, purpose, options, notes)? };
        Ok(job.with_misfits(purpose.is_order && (purpose.skips || settings.skip_oversize)))
    }
}
