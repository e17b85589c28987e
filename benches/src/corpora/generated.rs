//! Keys and texts from a seeded generator.

use anyhow::{Result, bail};
use fastrand::Rng;

use super::shuffled;

/// Made-up words, the early ones of which are far more common.
struct Vocabulary(Vec<Vec<u8>>, Rng);

impl Vocabulary {
    fn new() -> Self {
        let mut random = Rng::with_seed(1);
        Self((0..50_000).map(|_| letters(&mut random, 2..10)).collect(), random)
    }

    fn word(&mut self) -> &[u8] {
        let rank = (self.0.len() as f64).powf(self.1.f64()) as usize;
        &self.0[rank - 1]
    }

    fn prose(&mut self, len: usize) -> Vec<u8> {
        let mut prose = Vec::new();
        while prose.len() < len {
            prose.extend(self.word());
            prose.push(b' ');
        }
        prose
    }
}

fn letters(random: &mut Rng, lens: std::ops::Range<usize>) -> Vec<u8> {
    (0..random.usize(lens)).map(|_| random.lowercase() as u8).collect()
}

/// Keys of the kind of a real corpus, or of a kind that those lack.
pub fn keys(name: &str) -> Result<Vec<Vec<u8>>> {
    let (mut random, mut vocabulary) = (Rng::with_seed(2), Vocabulary::new());
    Ok(match name {
        "words" => shuffled((0..200_000).map(|_| letters(&mut random, 4..14)).collect()),
        "paths" => paths(200_000, b""),
        "urls" => paths(200_000, b"https://docs.example.org/stable"),
        "symbols" => shuffled((0..100_000).map(|_| vocabulary.prose(random.usize(20..300))).collect()),
        "prompts" => shuffled(prompts(&vocabulary.prose(1_000_000), 20_000)),
        "random" => shuffled((0..200_000).map(|_| letters(&mut random, 200..300)).collect()),
        // Big-endian ids, in histories of about 500 tokens.
        "tokens" => {
            let ids = Vec::from_iter((0..1_000_000).map(|_| 50_000f64.powf(random.f64()) as u32));
            let encode = |history: Vec<u32>| history.into_iter().flat_map(u32::to_be_bytes).collect();
            shuffled(histories(&ids, 50_000, 256, 10..70).into_iter().map(encode).collect())
        }
        _ => bail!("there are no keys called {name}"),
    })
}

/// The files of a random tree of folders.
pub fn paths(count: usize, root: &[u8]) -> Vec<Vec<u8>> {
    let (mut random, mut vocabulary) = (Rng::with_seed(3), Vocabulary::new());
    let mut folders = vec![root.to_vec()];
    while folders.len() <= count / 12 {
        // Folders are made near the top more often, which keeps the depth about the same at any size.
        let parent = (folders.len() as f64).powf(random.f64()) as usize - 1;
        let start = [&folders[parent][..], b"/", vocabulary.word(), b"-"].concat();
        folders.push([&start, vocabulary.word()].concat());
    }
    let file = |number: usize| {
        [&folders[random.usize(..folders.len())][..], b"/", vocabulary.word(), format!("{number}.txt").as_bytes()]
            .concat()
    };
    shuffled((0..count).map(file).collect())
}

/// 10,000 keys that share `len` bytes, and then have 16 random ones.
pub fn with_prefix(len: usize) -> Vec<Vec<u8>> {
    let mut random = Rng::with_seed(4);
    let prefix = letters(&mut random, len..len + 1);
    shuffled((0..10_000).map(|_| [&prefix[..], &letters(&mut random, 16..17)].concat()).collect())
}

/// Chat histories: 8 system prompts of 2 KB, and turns that each extend an earlier history.
pub fn prompts(prose: &[u8], count: usize) -> Vec<Vec<u8>> {
    histories(prose, count, 2048, 40..280)
}

fn histories<T: Clone>(source: &[T], count: usize, start: usize, turn: std::ops::Range<usize>) -> Vec<Vec<T>> {
    let mut random = Rng::with_seed(1);
    let mut histories: Vec<Vec<T>> = Vec::new();
    while histories.len() < count {
        let (earlier, len) = match histories.len() {
            ..8 => (&[][..], start),
            made => (&histories[random.usize(..made)][..], random.usize(turn.clone())),
        };
        histories.push([earlier, &source[random.usize(..source.len() - len)..][..len]].concat());
    }
    histories
}

/// Random DNA.
pub fn bases(len: usize) -> Vec<u8> {
    let mut random = Rng::with_seed(5);
    (0..len).map(|_| b"ACGT"[random.usize(..4)]).collect()
}

/// One symbol `len` times, then another: the worst case of amortised online algorithms.
pub fn spike(len: usize) -> Vec<u8> {
    [vec![b'a'; len], vec![b'b']].concat()
}

/// A million symbols of the kind of a real text.
pub fn text(name: &str) -> Vec<u8> {
    let mut random = Rng::with_seed(6);
    match name {
        "english" => Vocabulary::new().prose(1_000_000),
        "html" => {
            let (mut vocabulary, mut page) = (Vocabulary::new(), Vec::new());
            let markup = [(); 20].map(|()| vocabulary.prose(300));
            while page.len() < 1_000_000 {
                page.extend([&markup[random.usize(..20)][..], &vocabulary.prose(20)].concat());
            }
            page
        }
        "ecoli" => bases(1_000_000),
        "aureus" => {
            bases(200_000).repeat(5).into_iter().map(|base| if random.u8(..200) == 0 { b'A' } else { base }).collect()
        }
        _ => spike(1_000_000),
    }
}
