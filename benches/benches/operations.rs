//! Criterion benchmarks, for comparing one commit with another.

use std::hint::black_box;
use std::path::Path;

use criterion::{Criterion, Throughput};
use dslcp::{AvlMap, StringMap, SuffixArray, SuffixTree, TextIndex};
use dslcp_benches::corpora::{Corpora, KEYS, TEXTS};

fn maps(criterion: &mut Criterion, corpora: &Corpora) -> anyhow::Result<()> {
    for name in KEYS {
        let keys = corpora.keys(name)?;
        let entries = || keys.iter().map(|key| (&key[..], ()));
        let (map, avl) = (StringMap::from_iter(entries()), AvlMap::from_iter(entries()));
        let mut queries = keys.clone();
        fastrand::Rng::with_seed(2).shuffle(&mut queries);
        let mut queries = queries.iter().map(|key| &key[..]).cycle();
        let mut query = || queries.next().unwrap_or_default();
        let mut group = criterion.benchmark_group(name);
        group.bench_function("get", |bencher| bencher.iter(|| map.get(query())));
        group.bench_function("get on AVL", |bencher| bencher.iter(|| avl.get(query())));
        group.bench_function("prefix", |bencher| bencher.iter(|| map.prefix(query()).len()));
        group.bench_function("longest_prefix", |bencher| bencher.iter(|| map.longest_prefix(query())));
        group.sample_size(10).throughput(Throughput::Elements(keys.len() as u64));
        group.bench_function("insert", |bencher| bencher.iter(|| black_box(StringMap::new()).extend(entries())));
        group.bench_function("iterate", |bencher| bencher.iter(|| map.keys().map(|key| key.len()).sum::<usize>()));
    }
    Ok(())
}

fn texts(criterion: &mut Criterion, corpora: &Corpora) -> anyhow::Result<()> {
    for name in TEXTS {
        let text = &corpora.text(name)?[..500_000];
        let mut group = criterion.benchmark_group(name);
        group.sample_size(10).throughput(Throughput::Elements(text.len() as u64));
        group.bench_function("sort", |bencher| bencher.iter(|| SuffixArray::new(text)));
        group.bench_function("push", |bencher| bencher.iter(|| black_box(TextIndex::<u8>::new()).extend(text)));
        group.bench_function("push on the tree", |bencher| {
            bencher.iter(|| {
                let mut tree = SuffixTree::new();
                text.iter().for_each(|&symbol| tree.push_front(symbol));
                tree
            });
        });
    }
    Ok(())
}

fn main() -> anyhow::Result<()> {
    let corpora = Corpora::at(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../corpora"));
    if !corpora.are_real() {
        eprintln!("There is no folder corpora, so all keys and texts are generated.");
    }
    let mut criterion = Criterion::default().configure_from_args();
    maps(&mut criterion, &corpora)?;
    texts(&mut criterion, &corpora)?;
    criterion.final_summary();
    Ok(())
}
