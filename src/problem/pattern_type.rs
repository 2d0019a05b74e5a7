//! Which patterns a saw can cut.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use super::Error;

/// Which patterns count. It is written and read as `two-stage`, `three-stage`, `t-shape`, `1-group`,
/// `2-group` and so on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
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
}

impl PatternType {
    /// The most groups, if the type has any.
    pub(crate) fn groups(self) -> Option<usize> {
        match self {
            Self::Groups(most) => Some(most.get() as usize),
            Self::TwoStage | Self::ThreeStage | Self::TShape => None,
        }
    }
}

impl fmt::Display for PatternType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TwoStage => formatter.write_str("two-stage"),
            Self::ThreeStage => formatter.write_str("three-stage"),
            Self::TShape => formatter.write_str("t-shape"),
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
