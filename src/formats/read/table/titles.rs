//! What the title of a table or the name of a worksheet says of its rows.

use super::cells::has_word;
use super::vocabulary::{BOARD_TITLES, HARDWARE, PART_KINDS, STOCK, TITLE_FILLERS};
use crate::text::{among, fold, head, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// This is the subject unless the title says otherwise.
    Parts,
    Stock,
    /// The title is only "Sheets" or "Boards", which are most often the stock.
    Boards,
    /// Hardware or banding.
    Hardware,
}

pub(crate) fn subject_of(title: &str) -> Subject {
    let folded = fold(head(title, 60));
    let words =
        Vec::from_iter(words(&folded).into_iter().filter(|word| !among(TITLE_FILLERS, word)));
    let names_parts = words.iter().any(|word| among(PART_KINDS, word.trim_end_matches('s')));
    let is_at_hand = ["on hand", "available"].iter().any(|phrase| folded.contains(phrase));
    if (has_word(STOCK, title) || is_at_hand) && !names_parts {
        Subject::Stock
    } else if has_word(HARDWARE, title) {
        Subject::Hardware
    } else if matches!(*words, [word] if among(BOARD_TITLES, word)) {
        Subject::Boards
    } else {
        Subject::Parts
    }
}
