//! The objects of a result. `write/json.rs` fills them in, and `read/claim.rs` takes them from any program.
//!
//! Patterns nest deeper than serde reads, so what is inside one has a type of its own: text that is read later, or
//! further objects to write.

use serde::{Deserialize, Serialize};

use super::settings::SettingsJson;
use super::text::object;
use super::values::{Count, Flag, Raw};
use crate::Ratio;

object! {
    /// Another program may use these keys in its own way, so most are taken as they are written.
    #[derive(Clone, Debug)]
    struct ResultJson<Pattern> {
        version: Count,
        status: Raw,
        stopped_by: Raw,
        pattern_type: String,
        found: Raw,
        value: Raw,
        sheets: Raw,
        bound: Raw,
        any_cut_bound: Raw,
        fewest_sheets: Raw,
        lp_bound: Raw,
        lp_converged: Raw,
        cost: Raw,
        cost_bound: Raw,
        length: Raw,
        length_bound: Raw,
        seconds: Raw,
        unit: Raw,
        settings: SettingsJson,
        selection: SettingsJson,
        cuts: Raw,
        cut_length: Raw,
        cycles: Raw,
        open_stacks: Raw,
        edge_banding: Raw,
        skipped: Raw,
        not_cut: Raw,
        uncut: Vec<PiecesJson>,
        offcut: Raw,
        column: Raw,
        /// The pattern of one sheet. Its keys stand among these.
        #[serde(flatten, skip_deserializing, default = "Option::default")]
        pattern: Pattern,
        patterns: Vec<Pattern>,
        more: Raw,
    }
}

object! {
    /// A pattern: of one sheet, of a plan, or of a priced column.
    struct PatternJson<Strip> {
        sheets: Count,
        sheet: Count,
        material: Raw,
        value: Raw,
        column: Raw,
        first_cut: String,
        stages: Raw,
        strips: Vec<Strip>,
    }
}

object! {
    #[serde(deny_unknown_fields)]
    struct StripJson<Strip> {
        group: Count,
        width: Ratio,
        repeat: Count,
        pieces: Vec<PiecesJson>,
        stacks: Vec<StackJson<Strip>>,
    }
}

object! {
    #[serde(deny_unknown_fields)]
    struct StackJson<Strip> {
        length: Ratio,
        repeat: Count,
        pieces: Vec<PiecesJson>,
        strips: Vec<Strip>,
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub(crate) struct PiecesJson {
    pub item: Count,
    pub count: Option<Count>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotated: Option<Flag>,
}
