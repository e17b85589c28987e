//! Sorting by the `libsais-rs` crate. Only its 32-bit code is used: the 64-bit byte sorter overlaps two mutable slices.

use super::Ranks;

/// The suffix array, unless the text is too long or is one that the crate gets wrong.
pub fn sort(text: &Ranks<'_>) -> Option<Vec<u32>> {
    let room = |len: usize| i32::try_from(len).is_ok().then(|| vec![0; len]);
    let mut positions;
    let status = match text {
        Ranks::Bytes(bytes) if zigzags(bytes) => return None,
        Ranks::Bytes(bytes) => {
            positions = room(bytes.len())?;
            libsais_rs::libsais(bytes, &mut positions, 0, None)
        }
        Ranks::Wide(ranks, alphabet) => {
            positions = room(ranks.len())?;
            let mut ranks = Vec::from_iter(ranks.iter().map(|rank| rank.cast_signed()));
            libsais_rs::libsais_int(&mut ranks, &mut positions, *alphabet as i32, 0)
        }
    };
    assert_eq!(status, 0, "libsais ran out of memory");
    Some(positions.into_iter().map(i32::cast_unsigned).collect())
}

/// Whether every other byte may be a local minimum. On such a text the byte sorter of `libsais-rs`
/// 0.2.4 overwrites its own results.
fn zigzags(bytes: &[u8]) -> bool {
    bytes.len() % 2 == 1 && bytes.as_chunks().0.iter().all(|[high, low]| high > low)
}
