//! The hash map for keys that the program computes.
//!
//! `fxhash` is unmaintained (RUSTSEC-2025-0057), so it stays behind this one alias.

/// Fast, and open to crafted collisions, so a key never comes from a file's text.
pub type FastMap<K, V> = fxhash::FxHashMap<K, V>;
