//! Checks anyone's result against a job, and says what is wrong in the user's units.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Serialize;
use twocut_problem::{Options, PatternType, PlanViolation, Violation, check, check_plan};

use super::figures::{Figure, false_figures};
use super::json::settings::SettingsJson;
use super::json::values::Raw;
use super::scaling::chosen::Purpose;
use super::settings::STOCK;
use super::write::{Outcome, PlanBounds};
use super::{
    Claim, CutList, Job, Message, Ratio, Refusal, Report, Scope, Settings, counted, note, quoted,
    refusal, warning,
};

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
    /// the options give none, so that it cannot loosen those.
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
        let taken = settings.texts[demanded.texts.len()..].iter();
        let taken = Vec::from_iter(
            taken.map(|(setting, text)| format!("{} {}", setting.name(), quoted(text))),
        );
        if !taken.is_empty() {
            job.notes.push(note!("it is checked under the result's own {}", taken.join(", ")));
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

    fn job_in_steps_of(
        &self,
        claim: &Claim,
        settings: &Settings,
        options: Options,
    ) -> Result<Job, Refusal> {
        let purpose = Purpose {
            is_order: claim.is_plan(),
            is_check: true,
            skips: claim.stated.skipped.is_some(),
            ..Purpose::default()
        };
        let job = self.job_with(settings, options.clone(), purpose)?;
        match claim.sizes_between_steps(job.sizes).as_slice() {
            [] => Ok(job),
            other_sizes => self.job_with(settings, options, Purpose { other_sizes, ..purpose }),
        }
    }
}

impl Job {
    /// The report of a claim that can be cut. It takes no bound and no status from the claim.
    ///
    /// # Errors
    /// The first rule that the claim breaks, or a value, a cost or a count of sheets that it states falsely.
    pub fn check(&self, claim: &Claim) -> Result<Report<'_>, Refusal> {
        let report = self.check_patterns(claim)?;
        match false_figures(claim, &report).first() {
            Some(figure) => Err(figure.refusal()),
            None => Ok(report),
        }
    }

    /// The same check with all its figures. `word` puts a violation into the interface's words.
    #[doc(hidden)]
    pub fn finding<'a>(&'a self, claim: &'a Claim, word: fn(&Message) -> String) -> Finding<'a> {
        let checked = self.check_patterns(claim);
        let figures =
            checked.as_ref().map(|report| false_figures(claim, report)).unwrap_or_default();
        let violation =
            checked.as_ref().err().cloned().or_else(|| figures.first().map(Figure::refusal));
        let report = checked.ok();
        let worth = report.as_ref().map(Report::worth);
        Finding {
            valid: violation.is_none(),
            violation: violation.map(|refusal| word(&refusal)),
            value: worth.filter(|_| !claim.is_plan()),
            sheets: report.as_ref().map(Report::sheets),
            cost: worth.filter(|_| claim.is_plan()),
            claimed: figures.iter().map(|figure| (figure.key, figure.claimed)).collect(),
            settings: SettingsJson::new(&self.settings, Scope::Rule),
            report,
        }
    }

    fn check_patterns(&self, claim: &Claim) -> Result<Report<'_>, Refusal> {
        claim.check_lists()?;
        let is_wanted = |&&(item, count): &&(usize, u64)| {
            self.order.items().get(item).is_some_and(|item| item.demand() >= Some(count))
        };
        if let Some((item, count)) = claim.uncut.iter().find(|lot| !is_wanted(lot)) {
            return Err(refusal!("uncut: there are no {count} pieces of item {item}"));
        }
        let batches = claim.in_steps(self.sizes);
        let outcome = if claim.is_plan() {
            let cost = check_plan(&self.order.without(&claim.uncut), &self.options, &batches);
            Outcome::Order {
                cost: cost.map_err(|violation| self.explain_plan(&violation, claim))?,
                bounds: None,
            }
        } else {
            let value = check(self.instance(), &self.options, batches[0].pattern());
            Outcome::Sheet {
                value: value.map_err(|violation| self.explain_pattern(&violation, claim))?,
                bound: None,
            }
        };
        let mut report = Report::new(self, batches, outcome, Duration::ZERO);
        report.uncut.clone_from(&claim.uncut);
        let uncut: u128 = claim.uncut.iter().map(|&(_, count)| u128::from(count)).sum();
        if uncut > 0 {
            report.notes.push(warning!(
                "the plan is partial, and leaves {} uncut",
                counted(uncut, "piece")
            ));
        }
        Ok(report)
    }

    /// The report of a claim that can be cut, with its true figures, and with the bounds and the status that it states.
    /// Those are not checked, so this is for showing a result of twocut's own.
    ///
    /// # Errors
    /// The first rule that the claim breaks.
    pub fn restate(&self, claim: &Claim) -> Result<Report<'_>, Refusal> {
        let mut report = self.check_patterns(claim)?;
        let stated = &claim.stated;
        let number = |raw: &Option<Raw>| raw.as_ref()?.number().ok();
        let count = |raw| u64::try_from(number(raw)?.to_whole()?).ok();
        let is = |raw: &Option<Raw>, text| raw.as_ref().is_some_and(|raw| raw.written() == text);
        let is_optimal = is(&stated.status, "\"optimal\"");
        let is_credible = false_figures(claim, &report).is_empty();
        match &mut report.outcome {
            Outcome::Sheet { value, bound } if is_credible && stated.value.is_some() => {
                let steps = number(&stated.bound).and_then(|bound| self.values.nearly_steps(bound));
                *bound =
                    if is_optimal { Some(*value) } else { steps.filter(|steps| steps > value) };
            }
            Outcome::Order { bounds, .. } if is_credible && stated.cost.is_some() => {
                *bounds =
                    count(&stated.bound).zip(number(&stated.cost_bound)).map(|(sheets, cost)| {
                        PlanBounds {
                            sheets,
                            any_cut: count(&stated.any_cut_bound).unwrap_or(0),
                            has_fewest_sheets: is(&stated.fewest_sheets, "true"),
                            cost: (cost.approximate() / self.cost(1_u64).approximate()).round()
                                as u128,
                            length: number(&stated.length_bound)
                                .and_then(|length| self.sizes.nearly_steps(length)),
                            lp: number(&stated.lp_bound).map_or(0.0, Ratio::approximate),
                            lp_converged: false,
                            is_optimal,
                        }
                    });
            }
            _ => {}
        }
        let seconds = number(&stated.seconds).map_or(0.0, Ratio::approximate);
        report.elapsed = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        Ok(report)
    }

    fn explain_plan(&self, violation: &PlanViolation, claim: &Claim) -> Refusal {
        match violation {
            PlanViolation::Pattern { batch, violation, .. } => {
                self.explain_pattern(violation, claim).at(format!("pattern {batch}"))
            }
            PlanViolation::WrongMaterial { item, .. }
            | PlanViolation::DemandNotMet { item, .. } => self.naming(violation, *item),
            _ => refusal!("{violation}"),
        }
    }

    fn explain_pattern(&self, violation: &Violation, claim: &Claim) -> Refusal {
        let has_saw = self.options.rules.kerf > 0
            || (0..self.sheets.len()).any(|size| self.margins(size).is_some());
        let saw = if has_saw { ", counting kerf and margin" } else { "" };
        let refusal = Refusal::new(violation.worded(|steps| self.size(steps).to_string(), saw));
        match *violation {
            Violation::StacksForbidden { .. } => {
                let claimed = claim
                    .pattern_type
                    .filter(|&claimed| claimed != self.options.rules.pattern_type);
                refusal
                    .advise("{=} allows them", super::Setting::PatternType)
                    .offer([claimed.unwrap_or(PatternType::ThreeStage)])
            }
            Violation::StripsForbidden { .. } => refusal
                .advise("{=} allows them", super::Setting::PatternType)
                .offer([PatternType::Guillotine]),
            Violation::InStack { strip, stack, ref violation, .. } => {
                self.explain_pattern(violation, claim).at(format!("strip {strip}, stack {stack}"))
            }
            Violation::WrongFirstCut => {
                refusal.advise("{} asks for the other", super::Setting::FirstCut)
            }
            Violation::RotationForbidden { item, .. }
            | Violation::OnDefect { item, .. }
            | Violation::MatchBroken { item, .. }
            | Violation::PieceTooWide { item, .. }
            | Violation::PieceTooLong { item, .. }
            | Violation::PieceTooShort { item, .. }
            | Violation::NeedsTrimming { item, .. }
            | Violation::BelowLeast { item, .. }
            | Violation::DemandExceeded { item, .. } => self.naming(violation, item),
            _ => refusal,
        }
    }

    fn naming(&self, violation: &impl std::fmt::Display, item: usize) -> Refusal {
        match self.order.items()[item].name() {
            Some(name) => refusal!("{violation} (item {item} is {})", quoted(name)),
            None => refusal!("{violation}"),
        }
    }
}

#[cfg(feature = "certificate")]
impl Report<'_> {
    /// Checks a proof that nothing is better than this result.
    ///
    /// # Errors
    /// The step that does not follow, or how far the proof of a plan falls short.
    pub fn certify(&self, proof: impl std::io::BufRead) -> Result<(), Refusal> {
        let (job, rejected) = (self.job, |rejection| refusal!("{rejection}"));
        if !self.is_plan() {
            return twocut_certificate::check_certificate(
                job.instance(),
                &job.options,
                self.batches[0].pattern(),
                proof,
            )
            .map(drop)
            .map_err(rejected);
        }
        let proved = twocut_certificate::check_plan_certificate(
            &job.order,
            &job.options,
            &self.batches,
            proof,
        )
        .map_err(rejected)?;
        let (sheets, cost) = (counted(proved.sheets, "sheet"), job.cost(proved.cost));
        proved.is_optimal.then_some(()).ok_or_else(|| {
            refusal!(
                "the proof is right, but shows only that any plan takes {sheets} and costs {cost}"
            )
        })
    }
}
