//! Checks each sheet of a table of coordinates on the job's stock, and says what is wrong.

use twocut_problem::{
    Batch, Cutting, FirstCut, Forbidden, Form, Located, MAX_STAGES, Matches, Misplacement,
    PatternType, Rules, Sheet, check_coordinates,
};

use crate::identify::Catalogue;
use crate::read::piece_table::ListedSheet;
use crate::text::shortened;
use crate::{Job, Refusal, Setting, counted, refusal};

/// A message names at most so many lines.
const MOST_LINES: usize = 8;

/// The cuts of a table's sheets.
#[derive(Default)]
pub(crate) struct Cuts {
    pub batches: Vec<Batch>,
    /// What each batch takes of its stock.
    pub sheets: Vec<Sheet>,
}

/// A row of the stock that a sheet can be cut from.
struct Way {
    size: usize,
    cutting: Cutting,
}

impl ListedSheet {
    /// Puts the sheet's label in front, if it has one.
    pub(crate) fn place(&self, refusal: Refusal) -> Refusal {
        if self.label.is_empty() {
            refusal
        } else {
            refusal.at(format!("sheet {}", shortened(&self.label, 60)))
        }
    }
}

impl Job {
    /// Finds the cuts of all sheets. It sets the `stages` that they need, also where the rules allow fewer.
    pub(crate) fn find_cuts(
        &self,
        sheets: &[ListedSheet],
        stages: &mut Option<usize>,
    ) -> Result<Cuts, Refusal> {
        let matches = Matches::new(self.order.items(), &self.options.rules);
        let located = Catalogue::new(self).identify(sheets, matches.as_ref())?;
        let mut most_stages = Some(0);
        let mut all = Vec::new();
        for (sheet, pieces) in sheets.iter().zip(&located) {
            let sizes = self.sizes_for(sheet, pieces).map_err(|refusal| sheet.place(refusal))?;
            let mut ways = Vec::new();
            let mut fault = None;
            for size in sizes {
                let (stock, rules) = (&self.order.sheets()[size], self.rules(size));
                match check_coordinates(stock, self.order.items(), matches.as_ref(), &rules, pieces)
                {
                    Ok(cutting) => ways.push(Way { size, cutting }),
                    // That they do not fit a small sheet says least.
                    Err(other) if matches!(fault, None | Some(Misplacement::Outside { .. })) => {
                        fault = Some(other)
                    }
                    Err(_) => {}
                }
            }
            let needed = match (ways.first(), &fault) {
                (Some(way), _) => Some(way.cutting.stages),
                (None, Some(Misplacement::Forbidden { stages, .. })) => Some(*stages),
                (None, _) => None,
            };
            most_stages = most_stages.zip(needed).map(|(most, needed)| most.max(needed));
            all.push(match fault.filter(|_| ways.is_empty()) {
                Some(fault) => Err(sheet.place(self.explain_misplacement(fault))),
                None => Ok(ways),
            });
        }
        *stages = most_stages;
        Ok(self.on_stock(sheets, all.into_iter().collect::<Result<_, _>>()?))
    }

    /// The rows of the stock that a sheet may be, from the cheapest. There is at least one.
    fn sizes_for(&self, sheet: &ListedSheet, pieces: &[Located]) -> Result<Vec<usize>, Refusal> {
        let stock = self.order.sheets();
        let item = pieces.first().map(|located| &self.order.items()[located.piece.item()]);
        let serves = |&size: &usize| item.is_none_or(|item| stock[size].serves(item.material()));
        let mut sizes = Vec::from_iter((0..stock.len()).filter(serves));
        sizes.sort_by_key(|&size| stock[size].cost());
        let Some([length, width]) = sheet.sides.filter(|_| sizes.len() > 1) else {
            return if sizes.is_empty() {
                Err(refusal!("there is no stock of its material"))
            } else {
                Ok(sizes)
            };
        };
        let steps = [length, width].map(|side| self.sizes.nearly_steps(side));
        sizes.retain(|&size| {
            let whole = stock[size].sheet();
            // PackingSolver may give a sheet without its trims.
            [(whole.length(), whole.width()), self.rules(size).inside(whole)].iter().any(|sides| {
                (stock[size].form() == Form::Roll || steps[0] == Some(sides.0))
                    && (stock[size].form() == Form::Bar || steps[1] == Some(sides.1))
            })
        });
        if sizes.is_empty() {
            Err(refusal!("there is no stock of {length} x {width} for it"))
        } else {
            Ok(sizes)
        }
    }

    /// Gives each sheet the cheapest of its rows that has stock left. Those with the least choice go first.
    fn on_stock(&self, sheets: &[ListedSheet], mut ways: Vec<Vec<Way>>) -> Cuts {
        let stock = self.order.sheets();
        let mut left = Vec::from_iter(stock.iter().map(|stock| stock.count().unwrap_or(u64::MAX)));
        let mut by_choice = Vec::from_iter(ways.iter_mut().zip(sheets));
        by_choice.sort_by_key(|(ways, _)| ways.len());
        for (ways, sheet) in by_choice {
            let first = ways.iter().position(|way| left[way.size] >= sheet.copies).unwrap_or(0);
            ways.swap(0, first);
            left[ways[0].size] = left[ways[0].size].saturating_sub(sheet.copies);
        }
        let mut cuts = Cuts::default();
        for (mut ways, sheet) in ways.into_iter().zip(sheets) {
            let Way { size, cutting } = ways.swap_remove(0);
            cuts.batches.push(Batch::new(size, cutting.pattern, sheet.copies));
            cuts.sheets.push(cutting.sheet);
        }
        cuts
    }

    fn explain_misplacement(&self, fault: Misplacement) -> Refusal {
        let Rules { kerf, pattern_type, first_cut, .. } = self.options.rules;
        match fault {
            Misplacement::Outside { line } => {
                let has_margins = (0..self.sheets.len()).any(|size| self.margins(size).is_some());
                let margins = if has_margins { "'s margins" } else { "" };
                refusal!("the piece of line {line} does not lie within the sheet{margins}")
            }
            Misplacement::OnDefect { line, defect } => {
                refusal!("the piece of line {line} overlaps defect {defect}")
            }
            Misplacement::TooClose { lines: [one, other], is_overlap: true } => {
                refusal!("the pieces of lines {one} and {other} overlap")
            }
            Misplacement::TooClose { lines: [one, other], .. } => {
                refusal!(
                    "the pieces of lines {one} and {other} are less than the kerf of {} apart",
                    self.size(kerf)
                )
            }
            Misplacement::TooDeep => refusal!("the pieces need more than {MAX_STAGES} stages"),
            Misplacement::Interlocked { lines } => {
                let shown = Vec::from_iter(lines.iter().take(MOST_LINES).map(u64::to_string));
                let more = if lines.len() > MOST_LINES { " and more" } else { "" };
                refusal!(
                    "no guillotine cuts exist: nothing parts the pieces of lines {}{more}",
                    shown.join(", ")
                )
            }
            Misplacement::Forbidden { by: Forbidden::Rule(violation), .. } => {
                self.explain_pattern(&violation, None)
            }
            Misplacement::Forbidden { by: Forbidden::SawLimits, .. } => refusal!(
                "no cuts of a {pattern_type} pattern were found that keep to the saw limits"
            )
            .advise("those are {min_strip}, {max_strip} and {}", Setting::MinWaste),
            Misplacement::Forbidden { by: Forbidden::PatternType, stages } => {
                let wider = match stages {
                    ..=2 => PatternType::TwoStage,
                    3 => PatternType::ThreeStage,
                    _ => PatternType::Guillotine,
                };
                let stages = counted(stages as u64, "stage");
                let refusal =
                    refusal!("the pieces need {stages}, and are no {pattern_type} pattern");
                let advice = match first_cut {
                    FirstCut::Best => "{=} allows them",
                    FirstCut::Length | FirstCut::Width => {
                        "{=} allows them, and so may another {first_cut}"
                    }
                };
                refusal.advise(advice, Setting::PatternType).offer([wider])
            }
        }
    }
}
