//! Makes users' text safe to show, and brings it to a form in which words can be compared.

/// Spells out control characters and those that reorder or break a line, so that a name cannot
/// steer a terminal or make a file invalid.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' | '\t' => safe.push(' '),
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
                safe.extend(character.escape_unicode());
            }
            _ if character.is_control() => safe.extend(character.escape_unicode()),
            _ => safe.push(character),
        }
    }
    safe
}

/// At most `limit` characters of the printable text, of which the last is "…" if it goes on.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    if head(text, limit) == text {
        return printable(text);
    }
    printable(head(text, limit.saturating_sub(1))) + "…"
}

fn is_formula(text: &str) -> bool {
    text.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@'])
}

/// A leading apostrophe keeps a spreadsheet from running a name as a formula. One that splits at
/// semicolons instead of commas would start a cell after each, so those get it too.
pub fn guarded(name: &str) -> String {
    let guard = |part: &str| if is_formula(part) { format!("'{part}") } else { part.to_owned() };
    printable(name).split(';').map(guard).collect::<Vec<_>>().join(";")
}

/// Undoes [`guarded`].
pub(crate) fn unguarded(cell: &str) -> String {
    let bare = |part| str::strip_prefix(part, '\'').filter(|rest| is_formula(rest)).unwrap_or(part);
    Vec::from_iter(cell.split(';').map(bare)).join(";")
}

/// The text in quotes and cut short, for a message.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 60))
}

/// A count with its noun, as in "1 sheet" and "2 sheets".
pub fn counted(count: impl Into<u128>, noun: &str) -> String {
    let count = count.into();
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The ASCII character of a full-width form. Any other character stays.
pub(crate) fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - u32::from('！')) as u8 + b'!'),
        _ => character,
    }
}

/// The text as the vocabulary has it: in lower case, without accents, and without full-width forms.
pub(crate) fn fold(text: &str) -> String {
    let plain = |character: char| match character {
        'à'..='ä' | 'ą' => Some('a'),
        'ç' | 'ć' => Some('c'),
        'è'..='ë' | 'ę' => Some('e'),
        'ì'..='ï' => Some('i'),
        'ł' => Some('l'),
        'ñ' | 'ń' => Some('n'),
        'ò'..='ö' | 'º' => Some('o'),
        'ś' => Some('s'),
        'ù'..='ü' => Some('u'),
        'ź' | 'ż' => Some('z'),
        'ё' => Some('е'),
        'й' => Some('и'),
        '’' => Some('\''),
        // These are the combining accents.
        '\u{300}'..='\u{36f}' => None,
        _ => Some(narrow(character)),
    };
    text.trim().to_lowercase().chars().filter_map(plain).collect()
}

pub(crate) fn has_digits(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `word` is in a list with `|` between its entries.
pub(crate) fn among(list: &str, word: &str) -> bool {
    let is_whole = |(at, _): (usize, &str)| {
        (at == 0 || list[..at].ends_with('|'))
            && matches!(list[at + word.len()..].chars().next(), None | Some('|'))
    };
    // A search for the word skips most of a long list, which splitting it would not.
    !word.contains('|') && list.contains(word) && list.match_indices(word).any(is_whole)
}

/// The runs of letters and digits.
pub(crate) fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

/// The first `limit` characters.
pub(crate) fn head(text: &str, limit: usize) -> &str {
    text.char_indices().nth(limit).map_or(text, |(end, _)| &text[..end])
}

pub(crate) fn word_count(text: &str) -> usize {
    text.split_whitespace().count()
}
