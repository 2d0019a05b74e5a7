//! Chooses the items and the sheets of a job, and refuses a choice that lacks a kerf or a cost.

use twocut_problem::Form;

use crate::materials::{self, Chosen};
use crate::{CutList, Entry, Ratio, Refusal, Setting, Settings, refusal};

/// What a job is for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Purpose<'a> {
    pub is_order: bool,
    /// Whether a result is only checked or shown. It may be from a release that had other defaults.
    pub is_check: bool,
    /// Whether it is priced or exported, and not solved.
    pub is_model: bool,
    /// Whether oversize items are skipped, whatever the settings say.
    pub skips_oversize: bool,
    /// The sizes in a result that the steps must be fine enough for.
    pub claimed_sizes: &'a [Ratio],
}

impl<'a> Chosen<'a> {
    pub fn new(
        list: &'a CutList,
        sheets: &'a [Entry],
        settings: &Settings,
        is_order: bool,
    ) -> Result<Self, Refusal> {
        let mut chosen = materials::sort(&list.items, sheets, settings, !is_order)?;
        if !is_order {
            let all = chosen.sheets.into_iter().zip(chosen.served);
            (chosen.sheets, chosen.served) = all.filter(|(_, served)| served.is_none()).unzip();
            refuse_all_but_one_sheet(list, &chosen.sheets, settings)?;
        }
        let mut items = chosen.items.iter().zip(&chosen.on_bars);
        let Some((item, _)) =
            items.find(|&(item, &is_on_bars)| item.form == Form::Bar && !is_on_bars)
        else {
            return Ok(chosen);
        };
        let refusal = match chosen.items.iter().all(|item| item.form == Form::Bar) {
            true => refusal!(
                "it is empty, as all are; a list of lengths is cut from bars, and the stock has none"
            ),
            false => refusal!("it is empty, and only a part that is cut from bars may lack it"),
        };
        Err(refusal.at_field(item, "width").advise("give bars with {}", Setting::Bar))
    }

    /// A blade of no thickness is a choice, and never a default. A knife on a roll needs none.
    pub fn refuse_missing_kerf(&self, settings: &Settings) -> Result<(), Refusal> {
        if settings.has(Setting::Kerf) || self.sheets.iter().all(|sheet| sheet.form == Form::Roll) {
            return Ok(());
        }
        Err(refusal!("a cut list needs the blade's thickness")
            .advise("give {} with it, or {?}", Setting::Kerf)
            .answer("no room between the parts", "0"))
    }

    /// Stock without a cost counts by its area, which cannot be weighed against a price. Free offcuts go with either.
    pub fn refuse_mixed_costs(&self) -> Result<(), Refusal> {
        let priced = self.sheets.iter().find(|sheet| sheet.is_priced());
        let unpriced = self.sheets.iter().find(|sheet| sheet.value.is_none());
        let (Some(priced), Some(unpriced)) = (priced, unpriced) else { return Ok(()) };
        let cause = format!("it has no cost, and {} has one", priced.describe());
        Err(refusal!("{cause}; give all stock a cost in one table, or none").at_entry(unpriced))
    }
}

/// Refuses what can be planned as an order, but not solved for one sheet.
fn refuse_all_but_one_sheet(
    list: &CutList,
    sheets: &[&Entry],
    settings: &Settings,
) -> Result<(), Refusal> {
    let rule = list.one_sheet_rule.clone().filter(|_| !settings.ignore_rules);
    if let Some(obstacle) = list.value_gap.clone().or(rule.map(Refusal::ignorable)) {
        return Err(obstacle);
    }
    match sheets {
        [roll] if roll.form == Form::Roll => {
            Err(refusal!("a roll has no length to fill; it is for a whole order")
                .at(roll.describe()))
        }
        [_] => Ok(()),
        _ => Err(refusal!("expected one sheet, not {}", sheets.len())
            .advise("choose one with {}", Setting::Sheet)
            .offer(sheets.iter().map(|sheet| format!("{}x{}", sheet.sides[0], sheet.sides[1])))),
    }
}
