//! The models on collections with several levels of inner nodes.

use dslcp::{Bis, Native, SuffixArray, SuffixTree};
use dslcp_tests::model::{corpus, list, map, text};
use dslcp_tests::seeded::for_scripts;

#[test]
fn maps_with_three_levels_of_inner_nodes() {
    for_scripts(4, 300, |bytes| map::run::<u8, Native>(bytes, 60_000));
}

#[test]
fn long_texts() {
    for_scripts(12, 150, |bytes| text::run::<u8, Native>(bytes, 3000));
}

#[test]
fn large_corpora() {
    for_scripts(8, 300, |bytes| corpus::run::<u8>(bytes, 4000));
}

#[test]
fn lcp_list() {
    for_scripts(24, 1000, |bytes| list::run_lcp_list(bytes, 1000));
}

#[test]
fn order_list() {
    for_scripts(24, 600, |bytes| list::run_order(bytes, 8000));
}

#[test]
fn lca_tree() {
    for_scripts(24, 600, |bytes| list::run_lca(bytes, 500));
}

/// Uses the texts under `$DSLCP_CORPORA/texts` if that is set, and always a generated one.
#[test]
fn agrees_with_the_c_libsais() {
    let mut random = fastrand::Rng::with_seed(1);
    let strain = Vec::from_iter((0..40_000).map(|_| b"ACGT"[random.usize(..4)]));
    let generated =
        Vec::from_iter(strain.repeat(3).into_iter().map(|base| if random.u16(..500) == 0 { b'N' } else { base }));
    let files = std::env::var_os("DSLCP_CORPORA")
        .into_iter()
        .flat_map(|folder| std::path::Path::new(&folder).join("texts").read_dir().unwrap());
    for text in files.map(|file| std::fs::read(file.unwrap().path()).unwrap()).chain([generated]) {
        let sorted =
            libsais::SuffixArrayConstruction::for_text(&text).in_owned_buffer32().single_threaded().run().unwrap();
        let with_plcp = sorted.plcp_construction().single_threaded().run().unwrap();
        let (positions, lcps, ..) = with_plcp.lcp_construction().single_threaded().run().unwrap().into_parts();
        let ours = SuffixArray::new(&text);
        assert!(ours.positions().iter().map(|&n| n as i32).eq(positions.iter().copied()));
        assert!(ours.lcps().iter().map(|&n| n as i32).eq(lcps));
        let (mut bis, mut tree) = (Bis::new(), SuffixTree::new());
        for &byte in text.iter().rev() {
            bis.push_front(byte);
            tree.push_front(byte);
        }
        assert!(bis.suffixes().map(|n| n as i32).eq(positions.iter().copied()));
        assert!(tree.nodes().filter_map(|node| node.position()).map(|n| n as i32).eq(positions));
    }
}
