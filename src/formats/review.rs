//! Checks anyone's result against a job, and says what is wrong in the user's units.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Serialize;
use twocut_problem::{
    Options, PatternType, PlanViolation, StoppedBy, Violation, check, check_plan,
    cost_within_order, value_within_demand,
};

use super::coordinates::Cuts;
use super::figures::{Figure, false_figures};
use super::identify::ItemsBySize;
use super::json::result::ResultJson;
use super::json::settings::SettingsJson;
use super::json::values::Raw;
use super::read::piece_table::ListedSheet;
use super::scaling::chosen::Purpose;
use super::settings::STOCK;
use super::write::{Outcome, PlanBounds};
use super::{
    Claim, CutList, Job, Message, Ratio, Refusal, Report, Scope, Setting, Settings, counted, note,
    quoted, refusal, warning,
};

/// A result that is proved has this status, with its quotes.
const OPTIMAL: &str = "\"optimal\"";

/// What a check has found, as each interface gives it.
#[derive(Serialize)]
pub struct Finding<'a> {
    /// Whether it can be cut, and its figures are true.
    pub valid: bool,
    /// Why it is not valid.
    pub violation: Option<String>,
    /// The true figures, if it can be cut.
    value: Option<Ratio>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheets: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Ratio>,
    /// For coordinates: the stages that their cuts need, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stages: Option<usize>,
    /// The figures of the file that are false.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    claimed: BTreeMap<&'static str, &'a Raw>,
    /// The rules that it was checked under.
    settings: SettingsJson,
    /// The report, if it can be cut.
    #[serde(skip)]
    pub report: Option<Report<'a>>,
}

impl CutList {
    /// The job to [`check`](Job::check) a claim against: [`job`](Self::job) or [`order`](Self::order), in steps that are
    /// fine enough for the claim's strips. The claim's own rules and stock hold only where the settings, the list and
    /// the options give none, so that it cannot loosen those. A table of one sheet is a plan if the options allow a
    /// surplus, or if the list is no job for one sheet.
    ///
    /// # Errors
    /// As for those.
    pub fn job_for(
        &self,
        claim: &Claim,
        settings: &Settings,
        options: Options,
    ) -> Result<Job, Refusal> {
        let demanded = settings.or(&self.settings)?.or_rules_of(&options)?;
        let mut stock = claim.selection.clone();
        stock.retain(|(setting, _)| STOCK.contains(setting) && self.sheets.is_empty());
        let settings = demanded.or(&claim.rules)?.or(&stock)?;
        let mut job = self.job_in_steps_of(claim, &settings, options)?;
        if let Some(sheets) = &claim.table {
            let items = ItemsBySize::new(&job);
            sheets.iter().try_for_each(|sheet| items.material(sheet).map(drop))?;
        }
        let taken = settings.texts[demanded.texts.len()..].iter();
        let taken = taken.map(|(setting, text)| format!("{} {}", setting.name(), quoted(text)));
        let taken = Vec::from_iter(taken).join(", ");
        if !taken.is_empty() {
            job.notes.push(note!("it is checked under the result's own {taken}"));
        }
        Ok(job)
    }

    /// The job that a result of this list was made for, to [`restate`](Job::restate) and write it. It has the result's
    /// rules and selection, but for those that the settings give.
    ///
    /// # Errors
    /// As for [`job_for`](Self::job_for).
    pub fn original_job(
        &self,
        result: &Claim,
        settings: &Settings,
        options: Options,
    ) -> Result<Job, Refusal> {
        self.job_in_steps_of(result, &settings.or(&result.rules)?.or(&result.selection)?, options)
    }

    /// The job of a claim's kind, in steps that are fine enough for the claim's sizes.
    fn job_in_steps_of(
        &self,
        claim: &Claim,
        settings: &Settings,
        options: Options,
    ) -> Result<Job, Refusal> {
        let mut purpose = Purpose {
            is_order: claim.is_plan(),
            is_check: true,
            skips_oversize: claim.stated.skipped.is_some(),
            ..Purpose::default()
        };
        if claim.table.is_some() && !purpose.is_order {
            purpose.is_order = options.allows_surplus
                || self.job_with(settings, options.clone(), purpose).is_err();
        }
        let job = self.job_with(settings, options.clone(), purpose)?;
        match claim.sizes_between_steps(job.sizes).as_slice() {
            [] => Ok(job),
            claimed_sizes => self.job_with(settings, options, Purpose { claimed_sizes, ..purpose }),
        }
    }
}

impl Job {
    /// The report of a claim that can be cut. It takes no bound and no status from the claim. The patterns of a
    /// table are its cuts without the gaps between the pieces, so they do not show where those lie beside defects.
    ///
    /// # Errors
    /// The first rule that the claim breaks, or a value, a cost or a count of sheets that it states falsely.
    pub fn check(&self, claim: &Claim) -> Result<Report<'_>, Refusal> {
        let report = self.check_patterns(claim, &mut None)?;
        match false_figures(claim, &report).first() {
            Some(figure) => Err(figure.refusal()),
            None => Ok(report),
        }
    }

    /// The same check with all its figures. `word` puts a violation into the interface's words.
    #[doc(hidden)]
    pub fn finding<'a>(&'a self, claim: &'a Claim, word: fn(&Message) -> String) -> Finding<'a> {
        let mut stages = None;
        let checked = self.check_patterns(claim, &mut stages);
        let figures =
            checked.as_ref().map(|report| false_figures(claim, report)).unwrap_or_default();
        let violation =
            checked.as_ref().err().cloned().or_else(|| figures.first().map(Figure::refusal));
        let report = checked.ok();
        let worth = report.as_ref().map(Report::worth);
        Finding {
            valid: violation.is_none(),
            violation: violation.map(|refusal| word(&refusal)),
            value: worth.filter(|_| !self.is_order),
            sheets: report.as_ref().map(Report::sheets),
            cost: worth.filter(|_| self.is_order),
            stages,
            claimed: figures.iter().map(|figure| (figure.key, figure.claimed)).collect(),
            settings: SettingsJson::new(&self.settings, Scope::Rule),
            report,
        }
    }

    /// Checks the patterns of a claim, and none of its figures. For a table it also sets the `stages` that its cuts need.
    fn check_patterns(
        &self,
        claim: &Claim,
        stages: &mut Option<usize>,
    ) -> Result<Report<'_>, Refusal> {
        let checked = match &claim.table {
            Some(sheets) => self.check_table(sheets, stages),
            None => self.check_trees(claim),
        };
        let recorded = [&claim.rules[..], &claim.selection].concat();
        let recorded = if claim.has_settings { &recorded } else { &self.settings };
        let mut report = checked.map_err(|refusal| self.with_other_options(refusal, recorded))?;
        let beyond_demand = |(item, count): (usize, u128)| {
            count.saturating_sub(self.order.items()[item].demand().unwrap_or(u64::MAX).into())
        };
        let surplus = report.pieces().into_iter().map(beyond_demand).fold(0, u128::saturating_add);
        let uncut: u128 = claim.uncut.iter().map(|&(_, count)| u128::from(count)).sum();
        let notes = &mut report.notes;
        if let Some((advice, first)) = self.other_options(recorded) {
            notes.push(note!("the result is checked under other options").advise(advice, first));
        }
        if uncut > 0 {
            notes.push(warning!(
                "the plan is partial, and leaves {} uncut",
                counted(uncut, "piece")
            ));
        }
        if surplus > 0 {
            notes.push(note!("the plan cuts {} more than the demand", counted(surplus, "piece")));
        }
        Ok(report)
    }

    /// Checks a table of coordinates.
    fn check_table(
        &self,
        listed: &[ListedSheet],
        stages: &mut Option<usize>,
    ) -> Result<Report<'_>, Refusal> {
        let Cuts { batches, sheets } = self.find_cuts(listed, stages)?;
        let outcome = if self.is_order {
            let sheet_of = |batch, _: &_| Ok(sheets[batch]);
            let cost = cost_within_order(&self.order, &self.options, &batches, sheet_of);
            let explain = |violation| match violation {
                PlanViolation::WrongMaterial { batch, .. } => {
                    listed[batch].place(refusal!("it has pieces of several materials"))
                }
                _ => self.explain_plan(&violation, None),
            };
            Outcome::Order { cost: cost.map_err(explain)?, bounds: None }
        } else {
            let value = value_within_demand(self.instance(), batches[0].pattern());
            let value = value.map_err(|violation| self.explain_pattern(&violation, None))?;
            Outcome::Sheet { value, bound: None }
        };
        Ok(Report::new(self, batches, outcome, Duration::ZERO))
    }

    /// Checks patterns that are given as trees of strips and stacks.
    fn check_trees(&self, claim: &Claim) -> Result<Report<'_>, Refusal> {
        claim.check_lists()?;
        for &(item, count) in &claim.uncut {
            if self.order.items().get(item).is_none_or(|item| item.demand() < Some(count)) {
                return Err(refusal!("uncut: there are no {count} pieces of item {item}"));
            }
        }
        let batches = claim.in_steps(self.sizes);
        let claimed = claim.pattern_type;
        let outcome = if claim.is_plan() {
            let cost = check_plan(&self.order.without(&claim.uncut), &self.options, &batches);
            let cost = cost.map_err(|violation| self.explain_plan(&violation, claimed))?;
            Outcome::Order { cost, bounds: None }
        } else {
            let value = check(self.instance(), &self.options, batches[0].pattern());
            let value = value.map_err(|violation| self.explain_pattern(&violation, claimed))?;
            Outcome::Sheet { value, bound: None }
        };
        let report = Report::new(self, batches, outcome, Duration::ZERO);
        Ok(Report { uncut: claim.uncut.clone(), ..report })
    }

    /// The report of a claim that can be cut, with its true figures, and with the bounds and the status that it states.
    /// Those are not checked, so this is for showing a result of twocut's own.
    ///
    /// # Errors
    /// The first rule that the claim breaks; or it is a table.
    pub fn restate(&self, claim: &Claim) -> Result<Report<'_>, Refusal> {
        if claim.table.is_some() {
            return Err(refusal!(
                "a table of coordinates can only be checked; give the result as JSON"
            ));
        }
        let mut report = self.check_patterns(claim, &mut None)?;
        let stated = &claim.stated;
        let is_credible = false_figures(claim, &report).is_empty();
        match &mut report.outcome {
            Outcome::Sheet { value, bound } if is_credible && stated.value.is_some() => {
                let steps = number(&stated.bound).and_then(|bound| self.values.nearly_steps(bound));
                let is_optimal = is_written(&stated.status, OPTIMAL);
                *bound =
                    if is_optimal { Some(*value) } else { steps.filter(|steps| steps > value) };
            }
            Outcome::Order { bounds, .. } if is_credible && stated.cost.is_some() => {
                *bounds = self.stated_bounds(stated);
            }
            _ => {}
        }
        let reasons = [
            StoppedBy::Time,
            StoppedBy::Signal,
            StoppedBy::Memory,
            StoppedBy::Depth,
            StoppedBy::Exhausted,
        ];
        let is_stated =
            |reason: &StoppedBy| is_written(&stated.stopped_by, &format!("\"{reason}\""));
        report.stopped_by = reasons.into_iter().find(is_stated).filter(|_| is_credible);
        let seconds = number(&stated.seconds).map_or(0.0, Ratio::approximate);
        report.elapsed = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        Ok(report)
    }

    /// The bounds that a plan's result states, if it has those on the sheets and on the cost.
    fn stated_bounds(&self, stated: &ResultJson<Raw>) -> Option<PlanBounds> {
        let count = |raw| u64::try_from(number(raw)?.to_whole()?).ok();
        let cost = number(&stated.cost_bound)?.approximate() / self.cost(1_u64).approximate();
        Some(PlanBounds {
            sheets: count(&stated.bound)?,
            any_cut: count(&stated.any_cut_bound).unwrap_or(0),
            has_fewest_sheets: is_written(&stated.fewest_sheets, "true"),
            cost: cost.round() as u128,
            length: number(&stated.length_bound).and_then(|length| self.sizes.nearly_steps(length)),
            lp: number(&stated.lp_bound).map_or(0.0, Ratio::approximate),
            lp_converged: false,
            is_optimal: is_written(&stated.status, OPTIMAL),
        })
    }

    fn explain_plan(&self, violation: &PlanViolation, claimed: Option<PatternType>) -> Refusal {
        match violation {
            PlanViolation::Pattern { batch, violation, .. } => {
                self.explain_pattern(violation, claimed).at(format!("pattern {batch}"))
            }
            PlanViolation::WrongMaterial { item, .. }
            | PlanViolation::DemandNotMet { item, .. } => self.naming(violation, *item),
            _ => refusal!("{violation}"),
        }
    }

    /// A violation in the user's units, with the setting that would allow it. `claimed` is the type that the result states.
    pub(crate) fn explain_pattern(
        &self,
        violation: &Violation,
        claimed: Option<PatternType>,
    ) -> Refusal {
        let has_saw = self.options.rules.kerf > 0 || self.has_margins();
        let saw = if has_saw { ", counting kerf and margin" } else { "" };
        let refusal = Refusal::new(violation.worded(|steps| self.size(steps).to_string(), saw));
        match *violation {
            Violation::StacksForbidden { .. } => {
                let claimed = claimed.filter(|&claimed| claimed != self.options.rules.pattern_type);
                refusal
                    .advise("{=} allows them", Setting::PatternType)
                    .offer([claimed.unwrap_or(PatternType::ThreeStage)])
            }
            Violation::StripsForbidden { .. } => refusal
                .advise("{=} allows them", Setting::PatternType)
                .offer([PatternType::Guillotine]),
            Violation::InStack { strip, stack, ref violation, .. } => {
                self.explain_pattern(violation, claimed).at(format!("strip {strip}, stack {stack}"))
            }
            Violation::WrongFirstCut => refusal.advise("{} asks for the other", Setting::FirstCut),
            Violation::RotationForbidden { item, .. }
                if self.order.items()[item].rotation().is_none() =>
            {
                self.naming(violation, item)
                    .advise("{=} allows that", Setting::Rotate)
                    .offer(["true"])
            }
            Violation::PieceTooShort { item, .. } | Violation::NeedsTrimming { item, .. } => self
                .naming(violation, item)
                .advise("{=} allows it", Setting::CutType)
                .offer(["non-exact"]),
            Violation::RotationForbidden { item, .. }
            | Violation::OnDefect { item, .. }
            | Violation::MatchBroken { item, .. }
            | Violation::PieceTooWide { item, .. }
            | Violation::PieceTooLong { item, .. }
            | Violation::BelowLeast { item, .. }
            | Violation::DemandExceeded { item, .. } => self.naming(violation, item),
            _ => refusal,
        }
    }

    /// A violation with the name of its item.
    fn naming(&self, violation: &impl std::fmt::Display, item: usize) -> Refusal {
        match self.order.items()[item].name() {
            Some(name) => refusal!("{violation} (item {item} is {})", quoted(name)),
            None => refusal!("{violation}"),
        }
    }
}

fn number(stated: &Option<Raw>) -> Option<Ratio> {
    stated.as_ref()?.number().ok()
}

fn is_written(stated: &Option<Raw>, text: &str) -> bool {
    stated.as_ref().is_some_and(|raw| raw.written() == text)
}
