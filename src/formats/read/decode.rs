//! From bytes to text with `\n` line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Note, Refusal, Setting, note, refusal};

/// A note on a guessed encoding offers these code pages.
const USUAL_CODE_PAGES: [&str; 5] =
    ["windows-1252", "windows-1250", "windows-1251", "ISO-8859-2", "macintosh"];

pub(super) struct Decoded {
    pub text: String,
    /// Names the encoding if that was guessed.
    pub note: Option<Note>,
}

/// A byte order mark wins over the `given` encoding, and that over the guess.
pub(super) fn text(bytes: &[u8], given: Option<&'static Encoding>) -> Result<Decoded, Refusal> {
    let (text, encoding, has_errors) = given.unwrap_or_else(|| guess(bytes)).decode(bytes);
    if text.contains('\0') {
        return Err(refusal!("this is neither text nor a workbook")
            .advise("if it is UTF-16 without a byte order mark, give {=}", Setting::Encoding)
            .offer(["utf-16le", "utf-16be"]));
    }
    if has_errors {
        return Err(refusal!("the file is not valid {}", encoding.name()));
    }
    let is_guessed = given.is_none() && ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding);
    let note = is_guessed.then(|| {
        note!("the file is not UTF-8, and was read as {}", encoding.name().replace("win", "Win"))
            .advise("{} changes that", Setting::Encoding)
            .offer(USUAL_CODE_PAGES)
    });
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    Ok(Decoded { text, note })
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Allow)
}
