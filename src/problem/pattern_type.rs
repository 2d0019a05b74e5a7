//! Which patterns a saw can cut.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use super::{Error, MAX_STAGES};

/// Which patterns count. It is written and read as `two-stage`, `three-stage`, `t-shape`,
/// `guillotine`, `1-group`, `2-group` and so on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum PatternType {
    /// Strips of pieces. In an exact pattern each piece is as wide as its strip.
    #[default]
    TwoStage,
    /// Strips of [stacks](super::Stack). In an exact pattern each piece is as long as its stack.
    ThreeStage,
    /// One cut divides the sheet into two two-stage patterns whose strips are at right angles. So one
    /// strip, the head, may have stacks.
    TShape,
    /// Strips in at most so many [groups](super::Strip::group). A group is crosscut as one, so its cuts form
    /// a grid, and a cell holds one piece or none. In an exact pattern each piece fills its cell.
    Groups(NonZeroU32),
    /// Any number of stages: a stack may have [strips](super::Stack::strips) again. The first cut and the cut
    /// type have no effect on it.
    Guillotine,
}

impl PatternType {
    /// The most groups, if the type has any.
    #[doc(hidden)]
    pub fn groups(self) -> Option<usize> {
        match self {
            Self::Groups(most) => Some(most.get() as usize),
            Self::TwoStage | Self::ThreeStage | Self::TShape | Self::Guillotine => None,
        }
    }

    /// The most stages of cuts before pieces are trimmed.
    #[doc(hidden)]
    pub fn most_stages(self) -> usize {
        match self {
            Self::TwoStage | Self::Groups(_) => 2,
            Self::ThreeStage | Self::TShape => 3,
            Self::Guillotine => MAX_STAGES,
        }
    }

    /// Whether only one strip may have stacks.
    #[doc(hidden)]
    pub fn has_head(self) -> bool {
        match self {
            Self::TShape => true,
            Self::TwoStage | Self::ThreeStage | Self::Groups(_) | Self::Guillotine => false,
        }
    }

    /// Whether its search can list all patterns above a value.
    #[doc(hidden)]
    pub fn lists(self) -> bool {
        match self {
            Self::TwoStage | Self::ThreeStage | Self::TShape => true,
            Self::Groups(_) | Self::Guillotine => false,
        }
    }

    #[doc(hidden)]
    pub fn limits_stages(self) -> bool {
        self.most_stages() < MAX_STAGES
    }
}

impl fmt::Display for PatternType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TwoStage => formatter.write_str("two-stage"),
            Self::ThreeStage => formatter.write_str("three-stage"),
            Self::TShape => formatter.write_str("t-shape"),
            Self::Guillotine => formatter.write_str("guillotine"),
            Self::Groups(most) => write!(formatter, "{most}-group"),
        }
    }
}

impl FromStr for PatternType {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "two-stage" => Ok(Self::TwoStage),
            "three-stage" => Ok(Self::ThreeStage),
            "t-shape" => Ok(Self::TShape),
            "guillotine" => Ok(Self::Guillotine),
            _ => {
                let number = name.strip_suffix("-group").filter(|own| !own.starts_with('+'));
                number
                    .and_then(|own| own.parse().ok())
                    .map(Self::Groups)
                    .ok_or(Error::UnknownPatternType)
            }
        }
    }
}
