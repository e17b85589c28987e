//! The nodes of the string B-tree, at each vector level. `.ci/shipped` runs these under AddressSanitizer too.

use std::borrow::Borrow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use dslcp::{LexKey, StringMap};
use dslcp_tests::instruments::{Fragile, Hazard, panic_of};
use dslcp_tests::seeded::at_every_level;
use fastrand::Rng;

/// Keys that extend parts of one another, with many zeros. Some share far more than a node's search sees at once.
fn tangled_keys(count: usize) -> Vec<Vec<u8>> {
    let mut random = Rng::with_seed(1);
    let mut keys = vec![Vec::new()];
    while keys.len() < count {
        let mut key = keys[random.usize(..keys.len())].clone();
        key.truncate(key.len() - (random.usize(..=key.len()) >> random.usize(..8)));
        let added = 1 + (random.usize(..300) >> random.usize(..9));
        key.extend((0..added).map(|_| [0, 0, 1, 2, 128, 255][random.usize(..6)]));
        keys.push(key);
    }
    keys
}

/// Grows a map to three levels and empties it again, beside std's.
fn grow_and_shrink<K: LexKey + Clone>(keys: &[K], has_handles: bool) {
    let mut ours = StringMap::new();
    let mut theirs = BTreeMap::new();
    if has_handles {
        ours.prepare_handles();
    }
    let mut random = Rng::with_seed(2);
    let turns = 4 * keys.len();
    for turn in 0..turns {
        let key = &keys[random.usize(..keys.len())];
        match random.usize(..8) {
            0 => assert_eq!(ours.get(key), theirs.get(key)),
            1 => assert_eq!(
                ours.range(key..).next().map(|entry| entry.1),
                theirs.range(key..).next().map(|entry| entry.1)
            ),
            2 if turn % 64 == 0 && !has_handles => {
                let mut tail = ours.split_off(key);
                ours.append(&mut tail);
            }
            _ if turn < turns / 2 => assert_eq!(ours.insert(key.clone(), turn), theirs.insert(key.clone(), turn)),
            _ => assert_eq!(ours.remove(key), theirs.remove(key)),
        }
        if turn % 1500 == 0 {
            ours.check_invariants();
        }
    }
    assert!(ours.values().eq(theirs.values()));
}

#[test]
fn tall_maps_of_tangled_keys_agree_with_std() {
    let keys = tangled_keys(5000);
    let pairs = Vec::from_iter(keys.iter().map(|key| (key.len() % 2, key.clone())));
    at_every_level(|| {
        grow_and_shrink(&keys, false);
        grow_and_shrink(&keys, true);
        grow_and_shrink(&pairs, false);
    });
}

/// Runs `work` on a page that has one on each side which cannot be read.
#[cfg(unix)]
#[expect(unsafe_code, reason = "only the system can protect a page")]
fn with_guarded_page(work: impl FnOnce(&mut [u8])) {
    // SAFETY: The middle one of three new pages is made readable, and is not used after it is unmapped.
    unsafe {
        let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let pages = libc::mmap(std::ptr::null_mut(), 3 * size, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(pages, libc::MAP_FAILED);
        let page = pages.byte_add(size);
        assert_eq!(libc::mprotect(page, size, libc::PROT_READ | libc::PROT_WRITE), 0);
        work(std::slice::from_raw_parts_mut(page.cast(), size));
        libc::munmap(pages, 3 * size);
    }
}

#[test]
#[cfg(unix)]
fn no_key_is_read_beyond_its_ends() {
    for period in [1, 3, 251] {
        with_guarded_page(|page| {
            page.iter_mut().enumerate().for_each(|(at, byte)| *byte = (at % period) as u8);
            let page = &*page;
            let mut keys = Vec::from_iter((0..400).flat_map(|len| [&page[..len], &page[page.len() - len..]]));
            Rng::with_seed(1).shuffle(&mut keys);
            at_every_level(|| {
                grow_and_shrink(&keys, false);
                let map = StringMap::from_iter(keys.iter().map(|&key| (key, key.len())));
                assert!(map.get_many(&keys).map(Option::<&usize>::copied).eq(keys.iter().map(|key| Some(key.len()))));
            });
        });
    }
}

/// Lends other bytes whenever its mood changes, and may panic instead.
#[derive(LexKey)]
#[lex_key(borrow = [u8])]
struct Moody {
    choices: Rc<[Vec<u8>]>,
    mood: Rc<Cell<usize>>,
    number: usize,
}

impl Borrow<[u8]> for Moody {
    fn borrow(&self) -> &[u8] {
        Hazard::Compare.pass();
        &self.choices[(self.number + self.mood.get()) % self.choices.len()]
    }
}

dslcp_tests::ordered_by!(Moody, |a, b| <[u8]>::cmp(a.borrow(), b.borrow()));

#[test]
fn keys_that_change_in_a_tall_map_lose_no_value() {
    let choices = Rc::<[_]>::from(tangled_keys(4000));
    at_every_level(|| {
        let mood = Rc::new(Cell::new(0));
        let key = |number: usize| Moody { choices: choices.clone(), mood: mood.clone(), number };
        let live = Fragile::live();
        let mut map = StringMap::from_iter((0..3000).map(|number| (key(number), Fragile::new(0))));
        let mut random = Rng::with_seed(3);
        for turn in 0..3000 {
            mood.set(turn / 500);
            let number = random.usize(..choices.len());
            // A debug build's audit panics at most of these, and plain bytes are not audited.
            panic_of(|| match turn % 5 {
                0 => drop(map.insert(key(number), Fragile::new(0))),
                1 => drop(map.remove(&choices[number][..])),
                2 => drop(map.pop_first()),
                3 => _ = map.prefixes(&choices[number][..]).count(),
                _ => {
                    _ = map
                        .range::<[u8], _>((std::ops::Bound::Included(&choices[number][..]), std::ops::Bound::Unbounded))
                        .next()
                }
            });
            assert_eq!(Fragile::live() - live, map.len());
        }
        assert!(map.into_values().count() > 1000);
        assert_eq!(Fragile::live(), live);
    });
}

#[test]
fn a_key_that_panics_in_a_tall_map_changes_nothing() {
    let choices = Rc::<[_]>::from(tangled_keys(4000));
    at_every_level(|| {
        let key = |number: usize| Moody { choices: choices.clone(), mood: Rc::default(), number };
        let mut ours = StringMap::new();
        let mut theirs = BTreeMap::new();
        let mut random = Rng::with_seed(4);
        let mut failures = 0;
        for turn in 0..12_000 {
            let number = random.usize(..choices.len());
            let is_insertion = turn < 7000;
            let has_returned = Hazard::Compare.strike_quietly(random.u64(..64) << random.u64(..3), || {
                _ = if is_insertion { ours.insert(key(number), turn) } else { ours.remove(&key(number)) };
            });
            match (has_returned, is_insertion) {
                (true, true) => _ = theirs.insert(&choices[number], turn),
                (true, false) => _ = theirs.remove(&choices[number]),
                (false, _) => failures += 1,
            }
        }
        ours.check_invariants();
        assert!(failures > 100 && ours.values().eq(theirs.values()));
    });
}
