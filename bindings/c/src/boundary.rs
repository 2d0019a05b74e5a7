//! Status codes, and the checks that every function goes through.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use twocut_status::*;

/// How a call came out. `twocut_last_error` has the cause.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum twocut_status {
    /// There is a result, proved or not.
    TWOCUT_OK = 0,
    /// A pointer is null that may not be.
    TWOCUT_NULL_POINTER = 1,
    /// An array has the wrong length, or an index is out of range.
    TWOCUT_WRONG_LENGTH = 2,
    /// A size, a value, a dual or an option is refused.
    TWOCUT_BAD_INPUT = 3,
    /// No plan was found within the sheets in stock.
    TWOCUT_SHORT_OF_STOCK = 4,
    /// A fault in twocut itself. Free the handles of the call.
    TWOCUT_INTERNAL_ERROR = 5,
    /// A result that is checked breaks a rule, or states a false figure.
    TWOCUT_INVALID = 6,
    /// No certificate could be written, or the one that is checked does not prove the result.
    TWOCUT_NOT_PROVED = 7,
}

/// No array may be longer than this, so its size in bytes cannot overflow.
pub(crate) const MAX_LENGTH: usize = isize::MAX as usize / 64;

pub(crate) struct Failure {
    pub status: twocut_status,
    pub cause: String,
}

impl twocut_status {
    pub(crate) fn because(self, cause: impl Display) -> Failure {
        Failure { status: self, cause: cause.to_string() }
    }
}

impl From<twocut::Error> for Failure {
    fn from(error: twocut::Error) -> Self {
        let status = match error {
            twocut::Error::WrongLength { .. } | twocut::Error::WrongExclusion { .. } => {
                TWOCUT_WRONG_LENGTH
            }
            twocut::Error::ShortOfStock(_) => TWOCUT_SHORT_OF_STOCK,
            _ => TWOCUT_BAD_INPUT,
        };
        status.because(error)
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The cause of this thread's last failure, or an empty text. The library owns it, and it is valid
/// until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn twocut_last_error() -> *const c_char {
    LAST_ERROR.try_with(|text| text.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Runs a function's body, so that neither an error nor a panic crosses into C.
pub(crate) fn guarded(body: impl FnOnce() -> Result<(), Failure>) -> twocut_status {
    let Failure { status, cause } = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return TWOCUT_OK,
        Ok(Err(failure)) => failure,
        Err(_) => TWOCUT_INTERNAL_ERROR.because("twocut panicked"),
    };
    // While the thread ends there is nowhere to keep it.
    let _ = LAST_ERROR.try_with(|last| last.replace(CString::new(cause).unwrap_or_default()));
    status
}

fn null(name: &str) -> Failure {
    TWOCUT_NULL_POINTER.because(format!("{name} is null"))
}

pub(crate) fn bad_input(cause: impl Display) -> Failure {
    TWOCUT_BAD_INPUT.because(cause)
}

pub(crate) fn invalid(cause: impl Display) -> Failure {
    TWOCUT_INVALID.because(cause)
}

pub(crate) fn not_proved(cause: impl Display) -> Failure {
    TWOCUT_NOT_PROVED.because(cause)
}

pub(crate) fn wrong_length(cause: String) -> Failure {
    TWOCUT_WRONG_LENGTH.because(cause)
}

pub(crate) unsafe fn read<'a, T>(pointer: *const T, name: &str) -> Result<&'a T, Failure> {
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

/// The bytes of a text, unless it is null.
pub(crate) unsafe fn bytes<'a>(pointer: *const c_char) -> Option<&'a [u8]> {
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

pub(crate) unsafe fn text(pointer: *const c_char, name: &str) -> Result<String, Failure> {
    let bytes = unsafe { bytes(pointer) }.ok_or_else(|| null(name))?;
    Ok(String::from_utf8_lossy(bytes).into_owned())
}

pub(crate) fn c_string(text: impl Into<Vec<u8>>) -> Result<CString, Failure> {
    CString::new(text).map_err(|_| bad_input("the output would hold a null character"))
}

/// A text for the caller to free with `twocut_text_free`.
pub(crate) fn owned_text(text: impl Into<Vec<u8>>) -> Result<*mut c_char, Failure> {
    c_string(text).map(CString::into_raw)
}

/// Frees a text that the library has handed over, and whose length is unchanged. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_text_free(text: *mut c_char) {
    if !text.is_null() {
        drop(unsafe { CString::from_raw(text) });
    }
}

pub(crate) unsafe fn change<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T, Failure> {
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// Writes what `make` returns to the caller's place. The place is checked first, so that no work is lost and no handle leaks.
pub(crate) unsafe fn put<T>(
    pointer: *mut T,
    name: &str,
    make: impl FnOnce() -> Result<T, Failure>,
) -> Result<(), Failure> {
    if pointer.is_null() {
        return Err(null(name));
    }
    unsafe { pointer.write(make()?) };
    Ok(())
}

/// The caller's array. Its length is checked before anything is read.
pub(crate) unsafe fn array<'a, T>(
    pointer: *const T,
    length: usize,
    allowed: std::ops::RangeInclusive<usize>,
    name: &str,
) -> Result<&'a [T], Failure> {
    if !allowed.contains(&length) {
        let (least, most) = allowed.into_inner();
        return Err(wrong_length(format!("{name} has the length {length}, not {least} to {most}")));
    }
    match length {
        0 => Ok(&[]),
        _ if pointer.is_null() => Err(null(name)),
        _ => Ok(unsafe { std::slice::from_raw_parts(pointer, length) }),
    }
}

/// Fills the caller's array, which must have the `expected` length.
pub(crate) unsafe fn fill<T>(
    pointer: *mut T,
    length: usize,
    expected: u64,
    name: &str,
    values: impl Iterator<Item = T>,
) -> Result<(), Failure> {
    if length as u64 != expected {
        return Err(wrong_length(format!("{name} has the length {length}, not {expected}")));
    }
    if length > 0 && pointer.is_null() {
        return Err(null(name));
    }
    for (place, value) in values.take(length).enumerate() {
        unsafe { pointer.add(place).write(value) };
    }
    Ok(())
}

pub(crate) fn handle<T>(value: T) -> *mut T {
    Box::into_raw(Box::new(value))
}

pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}
