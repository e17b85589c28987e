//! Doc tests that the types which can change a map are invariant in its keys and values, as std's are.

macro_rules! shortening {
    ($($name:ident: $outcome:literal, $type:literal;)*) => {$(
        #[doc = concat!("```", $outcome, "\ntype Subject<'a, T> = dslcp::", $type, ";")]
        #[doc = "fn shorten<'a>(subject: Subject<'a, &'static str>) -> Subject<'a, &'a str> { subject }\n```"]
        mod $name {}
    )*};
}

/// Each of these must still be a type, or a test below would fail to compile for the wrong reason.
///
/// ```
/// use dslcp::map::{CursorMut, Entry, ExtractIf, IterMut, OccupiedEntry, RangeMut, VacantEntry, ValuesMut};
/// ```
mod names {}

shortening! {
    control: "", "map::Iter<'a, T, T>";
    iter_mut: "compile_fail", "map::IterMut<'a, u8, T>";
    values_mut: "compile_fail", "map::ValuesMut<'a, u8, T>";
    range_mut: "compile_fail", "map::RangeMut<'a, u8, T>";
    entry_key: "compile_fail", "map::Entry<'a, T, u8>";
    entry_value: "compile_fail", "map::Entry<'a, u8, T>";
    vacant_entry: "compile_fail", "map::VacantEntry<'a, T, u8>";
    occupied_entry: "compile_fail", "map::OccupiedEntry<'a, u8, T>";
    extract_if: "compile_fail", "map::ExtractIf<'a, u8, T, (), ()>";
    cursor_mut_key: "compile_fail", "map::CursorMut<'a, T, u8>";
    cursor_mut_value: "compile_fail", "map::CursorMut<'a, u8, T>";
}
