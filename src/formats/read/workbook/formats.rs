//! What the number formats of xlsx and xls say of a number.

use std::collections::BTreeMap;

use crate::Unit;

#[derive(Clone, Copy, Default)]
pub(super) enum Format {
    #[default]
    Plain,
    /// A date or a time, as where "3/4" was typed for a size.
    Date,
    /// It is shown with a unit, as in "72 cm".
    Length(Unit),
}

impl Format {
    pub fn new(id: u32, custom: &BTreeMap<u32, String>) -> Self {
        match custom.get(&id) {
            Some(code) => Self::of_code(code),
            // The built-in dates, with those of East Asia and Thailand.
            None if matches!(id, 14..=22 | 27..=36 | 45..=47 | 50..=58 | 71..=81) => Self::Date,
            None => Self::Plain,
        }
    }

    /// Only the first section counts, which is for numbers above 0.
    fn of_code(code: &str) -> Self {
        let code = code.to_lowercase().replace("general", "0");
        let mut characters = code.chars();
        // This is the text that is shown after the last digit.
        let mut text = String::new();
        let mut has_digits = false;
        while let Some(character) = characters.next() {
            match character {
                ';' => break,
                '"' => text.extend(characters.by_ref().take_while(|&next| next != '"')),
                '\\' => text.extend(characters.next()),
                '[' => {
                    let inside =
                        String::from_iter(characters.by_ref().take_while(|&next| next != ']'));
                    let symbol = inside.strip_prefix('$').and_then(|rest| rest.split('-').next());
                    text.extend(symbol);
                }
                '_' | '*' => _ = characters.next(),
                '0' | '#' | '?' => {
                    has_digits = true;
                    text.clear();
                }
                'd' | 'm' | 'y' | 'h' | 's' if !has_digits => return Self::Date,
                // The fixed denominator of a fraction.
                _ if character.is_ascii_digit() => text.clear(),
                _ => text.push(character),
            }
        }
        Unit::named(text.trim()).map_or(Self::Plain, Self::Length)
    }
}
