//! Which patterns a saw can cut.

use std::fmt;
use std::str::FromStr;

use super::Error;

/// Which patterns count. It is written and read as `two-stage`, `three-stage` or `t-shape`.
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
}

impl fmt::Display for PatternType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TwoStage => formatter.write_str("two-stage"),
            Self::ThreeStage => formatter.write_str("three-stage"),
            Self::TShape => formatter.write_str("t-shape"),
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
            _ => Err(Error::UnknownPatternType),
        }
    }
}
