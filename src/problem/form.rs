//! Sheets, bars and rolls.

/// The form in which stock comes. A material comes as bars, or as any sheets and rolls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// It is cut in both directions.
    #[default]
    Sheet,
    /// It is only cut to lengths, whatever the pattern type, and has margins only at its ends.
    Bar,
    /// It has a width, and the length that is used of it is to be least.
    Roll,
}

/// `sheet`, `bar` or `roll`.
impl std::fmt::Display for Form {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Sheet => "sheet",
            Self::Bar => "bar",
            Self::Roll => "roll",
        })
    }
}
