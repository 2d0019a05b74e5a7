//! Chooses the items and the sheets of a job.

use twocut_problem::Form;

use crate::{CutList, Entry, Ratio, Refusal, Setting, Settings, materials, refusal};

/// What a job is for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Purpose<'a> {
    pub is_order: bool,
    /// Whether a result is only checked or shown. It may be from a release that had other defaults.
    pub is_check: bool,
    /// Whether it is priced or exported, and not solved.
    pub is_model: bool,
    /// Whether oversize items are skipped, whatever the settings say.
    pub skips: bool,
    /// Sizes in the unit of the results that the steps must be fine enough for.
    pub other_sizes: &'a [Ratio],
}

pub(super) struct Chosen<'a> {
    pub items: Vec<&'a Entry>,
    /// For each item: its material.
    pub labels: Vec<Option<String>>,
    /// For each item: whether its material comes as bars.
    pub on_bars: Vec<bool>,
    pub sheets: Vec<&'a Entry>,
    /// For each sheet: the materials that it serves, unless that is all.
    pub served: Vec<Option<Vec<String>>>,
}

impl<'a> Chosen<'a> {
    pub fn new(
        list: &'a CutList,
        sheets: &'a [Entry],
        settings: &Settings,
        purpose: Purpose,
    ) -> Result<Self, Refusal> {
        let sorted = materials::sort(&list.items, sheets, settings, !purpose.is_order)?;
        let is_of_use = |(_, served): &(&Entry, Option<_>)| purpose.is_order || served.is_none();
        let (sheets, served): (Vec<_>, _) =
            sheets.iter().zip(sorted.served).filter(is_of_use).unzip();
        if !purpose.is_order {
            list.value_gap.clone().map_or(Ok(()), Err)?;
            if let Some(rule) = list.one_sheet_rule.clone().filter(|_| !settings.ignore_rules) {
                return Err(rule.ignorable());
            }
            refuse_all_but_one(&sheets)?;
        }
        if let Some(item) =
            sorted.items.iter().find(|item| !item.is_on_bars && item.entry.form == Form::Bar)
        {
            let refusal = refusal!("it is empty")
                .at(format!("{}, width", item.entry.describe()))
                .about(item.entry);
            return Err(refusal
                .advise("a part without a width is cut from bars, which {} gives", Setting::Bar));
        }
        Ok(Self {
            items: sorted.items.iter().map(|item| item.entry).collect(),
            on_bars: sorted.items.iter().map(|item| item.is_on_bars).collect(),
            labels: sorted.items.into_iter().map(|item| item.label).collect(),
            sheets,
            served,
        })
    }
}

fn refuse_all_but_one(sheets: &[&Entry]) -> Result<(), Refusal> {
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
