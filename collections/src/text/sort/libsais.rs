//! Sorting by the `libsais-rs` crate. Only its 32-bit code is used: the 64-bit byte sorter overlaps two mutable slices.

use super::Ranks;

const OUT_OF_MEMORY: i32 = -2;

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
    assert!(status != OUT_OF_MEMORY, "libsais-rs ran out of memory");
    assert!(status == 0, "libsais-rs refused its arguments, with the status {status}");
    Some(positions.into_iter().map(i32::cast_unsigned).collect())
}

/// Whether every other byte may be a local minimum. On such a text the byte sorter of `libsais-rs`
/// 0.2.4 overwrites its own results.
fn zigzags(bytes: &[u8]) -> bool {
    bytes.len() % 2 == 1 && bytes.as_chunks().0.iter().all(|[high, low]| high > low)
}

#[cfg(test)]
mod tests {
    use super::Ranks;

    #[test]
    fn bytes_and_integers_sort_as_slices_do() {
        fn check<S: Ord>(text: &[S]) {
            let mut expected = Vec::from_iter(0..text.len() as u32);
            expected.sort_by_key(|&position| &text[position as usize..]);
            assert_eq!(Ranks::of(text).sort_suffixes(), expected);
        }
        for len in (0..40).chain([5000, 5001]) {
            let numbers = (0..len).map(|index: u32| index.wrapping_mul(0x9E37_79B9) >> 22);
            check(&Vec::from_iter(numbers.clone()));
            check(&Vec::from_iter(numbers.clone().map(|number| number as u8 % 3)));
            check(&Vec::from_iter(
                numbers.zip([9, 0].into_iter().cycle()).map(|(number, base)| number as u8 % 2 + base),
            ));
        }
    }
}
