//! Users' text inside ours.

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

/// At most `limit` characters of the printable text.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit).and(text.char_indices().nth(limit.saturating_sub(1))) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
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

pub(crate) fn unguarded(cell: &str) -> String {
    let parts = cell
        .split(';')
        .map(|part| part.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(part));
    parts.collect::<Vec<_>>().join(";")
}

/// For a message.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 60))
}

/// "1 sheet", "2 sheets".
pub fn counted(count: impl Into<u128>, noun: &str) -> String {
    let count = count.into();
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How far the full-width forms lie above ASCII.
pub(crate) const FULL_WIDTH_OFFSET: u32 = 0xfee0;
/// Letters with accents, each with its plain letter.
const ACCENTS: [(&str, char); 13] = [
    ("àáâãäą", 'a'),
    ("çć", 'c'),
    ("èéêëę", 'e'),
    ("ìíîï", 'i'),
    ("ł", 'l'),
    ("ñń", 'n'),
    ("òóôõöº", 'o'),
    ("ś", 's'),
    ("ùúûü", 'u'),
    ("źż", 'z'),
    ("ё", 'е'),
    ("й", 'и'),
    ("’", '\''),
];

/// Lower case without accents, and with ASCII in place of its full-width forms.
pub(crate) fn fold(text: &str) -> String {
    let plain = |c: char| {
        let group = ACCENTS.iter().find(|(accented, _)| !c.is_ascii() && accented.contains(c));
        group.map_or(c, |group| group.1)
    };
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - FULL_WIDTH_OFFSET).unwrap_or(c),
        _ => c,
    };
    text.trim().to_lowercase().chars().filter(|c| !is_accent(c)).map(narrow).map(plain).collect()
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
