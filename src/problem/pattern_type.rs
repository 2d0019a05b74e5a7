//! Which patterns a saw can cut.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use super::{Error, MAX_STAGES};

/// Which patterns count. It is written and read as `two-stage`, `three-stage`, `t-shape`,
/// `guillotine`, `1-group`, `2-group` and so on. A later release may add types, so end a `match` on it with `_`.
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

/// What a pattern type can do. Other code asks this table, or matches on all types, and never compares with one.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Capabilities {
    /// The most stages of cuts before pieces are trimmed.
    pub most_stages: usize,
    /// The most groups, if the type has any.
    pub groups: Option<usize>,
    /// Whether only one strip may have stacks.
    pub has_head: bool,
    /// Whether each strip is a row of pieces that does not depend on the other strips.
    pub has_plain_strips: bool,
    /// Whether its search honours the strip limits.
    pub has_exact_strips: bool,
    /// Whether its search can list all patterns above a value.
    pub lists: bool,
    /// Whether the format of certificates has proofs for one sheet.
    pub has_sheet_certificate: bool,
    /// Whether that format has proofs for plans.
    pub has_plan_certificate: bool,
}

#[doc(hidden)]
impl PatternType {
    #[inline]
    pub fn capabilities(self) -> Capabilities {
        match self {
            Self::TwoStage => Capabilities {
                most_stages: 2,
                groups: None,
                has_head: false,
                has_plain_strips: true,
                has_exact_strips: true,
                lists: true,
                has_sheet_certificate: true,
                has_plan_certificate: true,
            },
            Self::ThreeStage => Capabilities {
                most_stages: 3,
                groups: None,
                has_head: false,
                has_plain_strips: false,
                has_exact_strips: true,
                lists: true,
                has_sheet_certificate: true,
                has_plan_certificate: false,
            },
            Self::TShape => Capabilities {
                most_stages: 3,
                groups: None,
                has_head: true,
                has_plain_strips: false,
                has_exact_strips: false,
                lists: true,
                has_sheet_certificate: true,
                has_plan_certificate: false,
            },
            Self::Groups(most) => Capabilities {
                most_stages: 2,
                groups: Some(most.get() as usize),
                has_head: false,
                has_plain_strips: false,
                has_exact_strips: false,
                lists: false,
                has_sheet_certificate: false,
                has_plan_certificate: false,
            },
            Self::Guillotine => Capabilities {
                most_stages: MAX_STAGES,
                groups: None,
                has_head: false,
                has_plain_strips: false,
                has_exact_strips: false,
                lists: false,
                has_sheet_certificate: true,
                has_plan_certificate: false,
            },
        }
    }

    #[inline]
    pub fn groups(self) -> Option<usize> {
        self.capabilities().groups
    }

    #[inline]
    pub fn most_stages(self) -> usize {
        self.capabilities().most_stages
    }

    #[inline]
    pub fn has_head(self) -> bool {
        self.capabilities().has_head
    }

    #[inline]
    pub fn has_plain_strips(self) -> bool {
        self.capabilities().has_plain_strips
    }

    #[inline]
    pub fn limits_stages(self) -> bool {
        self.most_stages() < MAX_STAGES
    }

    /// The next type in the chain of any number of stages, three stages or T-shapes, and two stages.
    pub fn narrower(self) -> Option<Self> {
        match self {
            Self::Guillotine => Some(Self::ThreeStage),
            Self::ThreeStage | Self::TShape => Some(Self::TwoStage),
            Self::TwoStage | Self::Groups(_) => None,
        }
    }

    pub fn is_default(self) -> bool {
        self == Self::default()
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
                let number = name.strip_suffix("-group").filter(|digits| !digits.starts_with('+'));
                number
                    .and_then(|digits| digits.parse().ok())
                    .map(Self::Groups)
                    .ok_or(Error::UnknownPatternType)
            }
        }
    }
}
