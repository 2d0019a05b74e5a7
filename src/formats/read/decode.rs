//! From bytes to text with `\n` line ends.

use encoding_rs::{
    Encoding, IBM866, ISO_8859_2, KOI8_R, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250,
    WINDOWS_1251, WINDOWS_1252,
};

use super::table::{is_header_word, is_polish};
use crate::text::{fold, words};
use crate::{Note, Refusal, Setting, note, refusal};

/// Of equally likely ones, the earlier is taken.
const CODE_PAGES: [&Encoding; 7] =
    [WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, ISO_8859_2, KOI8_R, IBM866, MACINTOSH];

/// The text, and a note if the encoding had to be assumed.
pub(super) fn text(
    bytes: &[u8],
    given: Option<&'static Encoding>,
) -> Result<(String, Option<Note>), Refusal> {
    let marked = Encoding::for_bom(bytes).or(given.map(|encoding| (encoding, 0)));
    let (encoding, mark_length) = marked.unwrap_or_else(|| (unmarked(bytes), 0));
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
        .ok_or_else(|| {
            refusal!("the file starts as {} but is not valid in that encoding", encoding.name())
        })?;
    if text.contains('\0') {
        return Err(refusal!("this is neither text nor a workbook"));
    }
    let note = (marked.is_none() && CODE_PAGES.contains(&encoding)).then(|| {
        let note = note!(
            "the file is not UTF-8, and was read as {}",
            encoding.name().replace("win", "Win")
        );
        note.advise("{} changes that", Setting::Encoding).offer(CODE_PAGES.map(Encoding::name))
    });
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok((text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), note))
}

/// In UTF-16, the high byte of a digit or a separator is 0, and that of a Cyrillic letter 4.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let high_from = |start: usize| {
        bytes.iter().skip(start).step_by(2).filter(|byte| matches!(byte, 0 | 4)).count()
    };
    if 4 * high_from(1) > bytes.len() {
        UTF_16LE
    } else if 4 * high_from(0) > bytes.len() {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        code_page(&bytes[..bytes.len().min(4096)])
    }
}

/// The one in which most words are a header's. Failing that, a header in Polish tells, and so do
/// whole words of high bytes, which no Latin script has.
fn code_page(start: &[u8]) -> &'static Encoding {
    let has_high_words = start.windows(4).any(|run| run.iter().all(|&byte| byte >= 0xc0));
    let score = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(start).0;
        let folded = fold(&text);
        let (words, is_central) = (words(&folded), [WINDOWS_1250, ISO_8859_2].contains(encoding));
        let known = words.iter().filter(|word| word.len() > 3 && is_header_word(word)).count();
        (
            known,
            (has_high_words && *encoding == WINDOWS_1251)
                || (is_central && words.iter().any(|word| is_polish(word))),
        )
    };
    CODE_PAGES.into_iter().rev().max_by_key(score).unwrap_or(WINDOWS_1252)
}
