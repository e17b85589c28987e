//! Keys of several fields, against `BTreeSet` and a naive list of their symbols.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};
use std::fmt::Debug;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, SocketAddrV6};
use std::num::{NonZero, Wrapping};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use dslcp::{ComparisonDriven, LexKey, Set};

use super::lcp;
use crate::script::Script;

/// A key that can be drawn from its awkward values.
pub trait Sample: LexKey + Clone + Debug {
    /// Whether it gets an end marker when another field follows.
    const IS_SEQUENCE: bool = false;

    /// One of the values.
    fn sample(script: &mut Script) -> Self;

    /// Its symbols, each as a text that only equal ones share.
    fn symbols(&self) -> Vec<String> {
        vec![format!("{self:?}")]
    }

    /// Its symbols when another field follows.
    fn as_field(&self) -> Vec<String> {
        self.symbols().into_iter().chain(Self::IS_SEQUENCE.then(|| "end".into())).collect()
    }
}

fn pick<T: Clone>(script: &mut Script, values: &[T]) -> T {
    values[script.below(values.len())].clone()
}

fn several<T, C: FromIterator<T>>(script: &mut Script, most: usize, draw: impl Fn(&mut Script) -> T) -> C {
    (0..script.below(most + 1)).map(|_| draw(script)).collect()
}

fn each<T: Debug>(symbols: impl IntoIterator<Item = T>) -> Vec<String> {
    symbols.into_iter().map(|symbol| format!("{symbol:?}")).collect()
}

macro_rules! samples {
    ($($type:ty: |$script:ident| $sample:expr $(, |$key:ident| $symbols:expr, $is_sequence:literal)?;)*) => {$(
        impl Sample for $type {
            $(const IS_SEQUENCE: bool = $is_sequence;

            fn symbols(&self) -> Vec<String> {
                let $key = self;
                each($symbols)
            })?

            fn sample($script: &mut Script) -> Self {
                $sample
            }
        }
    )*};
}

/// Longer than a head, and than the first window of a comparison.
const LONG: &str = "0123456789abcdefghijklmnopqrstuvwxyz0123456789abcdefghijklmnopqrstuvwxyz";

samples! {
    u8: |script| pick(script, &[0, 1, 2, 0xFF]);
    i16: |script| pick(script, &[0, -1, 1, 256, i16::MIN, i16::MAX]);
    i128: |script| pick(script, &[0, -1, 1 << 70, i128::MIN]);
    char: |script| pick(script, &['\0', 'a', 'é', char::MAX]);
    NonZero<i32>: |script| NonZero::new(pick(script, &[-1, 1, 256])).expect("none is zero");
    Duration: |script| Duration::new(pick(script, &[0, 1, u64::MAX]), pick(script, &[0, 1, 999_999_999]));
    SystemTime: |script| SystemTime::UNIX_EPOCH - Duration::from_nanos(300) + Duration::from_nanos(100 * script.below(6) as u64);
    String: |script| several(script, 3, |script| pick(script, &["\0", "\x01", "a", "\u{10FFFF}", LONG])), |key| key.bytes(), true;
    PathBuf: |script| several::<_, String>(script, 6, |script| pick(script, &["/", "/", ".", "a", "!", "\0", "0", LONG])).into(),
        |key| key.components(), true;
    IpAddr: |script| {
        let v4 = Ipv4Addr::new(u8::sample(script), 0, 0, u8::sample(script));
        pick(script, &[v4.into(), v4.to_ipv6_mapped().into()])
    }, |key| match key {
        IpAddr::V4(v4) => [&[4], &v4.octets()[..]].concat(),
        IpAddr::V6(v6) => [&[6], &v6.octets()[..]].concat(),
    }, false;
    Event: |script| match script.below(4) {
        0 => Event::Tick,
        1 => Event::Wrote(Sample::sample(script), Sample::sample(script)),
        _ => Event::Moved { to: Sample::sample(script) },
    };
    Level: |script| pick(script, &[Level::High, Level::Low, Level::Middle]);
    Upturned: |script| if script.one_in(4) { Upturned::Nothing } else { Upturned::Text(Sample::sample(script)) };
}

impl Sample for SocketAddr {
    fn sample(script: &mut Script) -> Self {
        match (IpAddr::sample(script), pick(script, &[0, 1, 256])) {
            (IpAddr::V6(ip), port) => {
                SocketAddrV6::new(ip, port, script.below(2) as u32, script.below(2) as u32).into()
            }
            v4 => v4.into(),
        }
    }

    fn symbols(&self) -> Vec<String> {
        vec![format!("{self} {:?}", if let Self::V6(v6) = self { v6.flowinfo() } else { 0 })]
    }
}

macro_rules! containers {
    ($($wrapper:ident),*; $($sequence:ident),*) => {
        $(impl<T: Sample> Sample for $wrapper<T> {
            fn sample(script: &mut Script) -> Self {
                Self(T::sample(script))
            }

            fn symbols(&self) -> Vec<String> {
                each([self.0.symbols()])
            }
        })*

        $(impl<T: Sample> Sample for $sequence<T> {
            const IS_SEQUENCE: bool = true;

            fn sample(script: &mut Script) -> Self {
                // Turning it makes a deque wrap around.
                let mut items: VecDeque<T> = several(script, 4, T::sample);
                items.pop_front().into_iter().for_each(|first| items.push_back(first));
                items.into()
            }

            fn symbols(&self) -> Vec<String> {
                each(self.iter().map(T::symbols))
            }
        })*
    };
}

containers!(Reverse, Wrapping; Vec, VecDeque);

impl<T: Sample> Sample for Option<T> {
    const IS_SEQUENCE: bool = T::IS_SEQUENCE;

    fn sample(script: &mut Script) -> Self {
        (!script.one_in(3)).then(|| T::sample(script))
    }

    fn symbols(&self) -> Vec<String> {
        each([self.is_some()]).into_iter().chain(self.iter().flat_map(T::symbols)).collect()
    }
}

impl<A: Sample, B: Sample> Sample for (A, B) {
    const IS_SEQUENCE: bool = B::IS_SEQUENCE;

    fn sample(script: &mut Script) -> Self {
        (A::sample(script), B::sample(script))
    }

    fn symbols(&self) -> Vec<String> {
        [self.0.as_field(), self.1.symbols()].concat()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
enum Event {
    Tick,
    Wrote(String, Vec<u8>),
    Moved { to: Option<i16> },
}

/// Sorts by its discriminants, and not as it is declared.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, LexKey)]
#[repr(i8)]
enum Level {
    High = 1 << 4,
    Low = -1,
    Middle,
}

/// Its order is lawful, and contradicts what the derive guesses.
#[derive(Clone, Debug, LexKey)]
enum Upturned {
    Nothing,
    Text(String),
}

crate::ordered_by!(Upturned, |a, b| {
    let [a, b] =
        [a, b].map(|key| if let Upturned::Text(text) = key { Some((text.len() % 2, Reverse(text))) } else { None });
    b.cmp(&a)
});

/// Runs the operations that `bytes` encode, on the key type that the first of them chooses.
pub fn run<D: ComparisonDriven>(bytes: &[u8]) {
    let runs = [
        run_on::<String, String, D>,
        run_on::<Vec<u8>, Vec<u8>, D>,
        run_on::<PathBuf, PathBuf, D>,
        run_on::<Vec<String>, Vec<PathBuf>, D>,
        run_on::<(Vec<i16>, VecDeque<u8>), (VecDeque<char>, Vec<i128>), D>,
        run_on::<Option<(Reverse<String>, Option<String>)>, (Reverse<Vec<u8>>, Option<Wrapping<i16>>), D>,
        run_on::<(IpAddr, SocketAddr), (NonZero<i32>, Duration), D>,
        run_on::<(Level, Event), (Reverse<SystemTime>, String), D>,
        run_on::<Upturned, (Upturned, String), D>,
    ];
    runs[usize::from(bytes.first().copied().unwrap_or(0)) % runs.len()](bytes);
}

fn run_on<A: Sample, B: Sample, D: ComparisonDriven>(bytes: &[u8]) {
    let (mut set, mut model, script) = (Set::<(A, B), D>::new(), BTreeSet::new(), &mut Script::new(bytes));
    while script.goes_on() {
        let (operation, script) = (script.below(12), &mut script.fork());
        let mut key = <(A, B)>::sample(script);
        if let Some(stored) = model.iter().nth(script.below(2 * model.len())).cloned() {
            let (a, b): (A, B) = stored;
            key = (a, if script.one_in(2) { b } else { key.1 });
        }
        match operation {
            0 => assert_eq!(set.insert(key.clone()), model.insert(key)),
            1 | 2 => {
                let keys: Vec<(A, B)> = several(script, 400, Sample::sample);
                let (mut ours, mut theirs) = (keys.clone(), keys.clone());
                dslcp::sort(&mut ours);
                theirs.sort();
                assert_eq!(ours, theirs);
                if operation == 1 {
                    keys.into_iter().for_each(|key| _ = set.insert(key))
                } else {
                    set.append(&mut Set::from_iter(keys))
                }
                model.extend(theirs);
            }
            3 => assert_eq!(set.take(&key), model.take(&key)),
            4 => {
                let symbols = key.symbols();
                let shared = Vec::from_iter(model.iter().map(|stored| (stored, stored.symbols())));
                assert!(
                    set.prefix(&key)
                        .eq(shared.iter().filter(|(_, all)| all.starts_with(&symbols)).map(|found| found.0))
                );
                assert!(
                    set.prefixes(&key)
                        .eq(shared.iter().filter(|(_, all)| symbols.starts_with(all)).map(|found| found.0))
                );
                let longest = shared.iter().map(|(_, all)| lcp(all, &symbols)).max();
                assert_eq!(set.longest_match(&key).map(|(_, shared)| shared), longest);
            }
            5 => {
                assert!(set.leading((&key.0,)).eq(model.iter().filter(|stored| stored.0 == key.0)));
                assert!(set.leading((&key.0, &key.1)).eq(model.get(&key)));
            }
            6 => assert_eq!(set.remove_leading((&key.0,)), model.extract_if(.., |stored| stored.0 == key.0).count()),
            7 => {
                let mut tail = set.split_off(&key);
                assert!(tail.iter().eq(model.range(&key..)) && tail.is_disjoint(&set));
                set.append(&mut tail);
            }
            8 => {
                let (clone, near) = (set.clone(), Vec::from_iter(model.range(&key..).take(3).chain(model.last())));
                for (a, b) in near.iter().flat_map(|&a| near.iter().map(move |&b| (a, b))) {
                    let [x, y] = [a, b].map(|key| clone.handle(key).expect("it is stored"));
                    assert_eq!(clone.lcp(x, y), lcp(&a.symbols(), &b.symbols()), "{a:?} {b:?}");
                }
            }
            _ => {
                assert_eq!((set.get(&key), set.range(&key..).next()), (model.get(&key), model.range(&key..).next()));
                assert!(set.contains_many([&key]).eq([model.contains(&key)]));
            }
        }
    }
    set.check_invariants();
    assert!(set.iter().eq(&model));
}
