//! From bytes to text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::io::{Refusal, refusal};

/// The text, and a note if the encoding had to be assumed.
pub(super) fn text(bytes: &[u8]) -> Result<(String, Option<String>), Refusal> {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
        .ok_or_else(|| {
            refusal!("the file starts as {} but is not valid in that encoding", encoding.name())
        })?;
    if text.contains('\0') {
        return Err(refusal!(
            "this is not text in UTF-8, UTF-16 or Windows-1252, nor an xlsx workbook"
        ));
    }
    let note = (encoding == WINDOWS_1252)
        .then(|| "note: the file is not UTF-8, and was read as Windows-1252".to_owned());
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok((text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), note))
}

/// In UTF-16, every other byte of mostly Latin text is 0.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros_from =
        |start: usize| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    if 4 * zeros_from(1) > bytes.len() {
        UTF_16LE
    } else if 4 * zeros_from(0) > bytes.len() {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
