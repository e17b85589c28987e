//! For each suffix, its longest match with an older one.
//!
//! That is with the nearest older suffix on one side of it in the list. One pass finds both, with a stack of ever newer
//! suffixes. A suffix is pushed onto its nearest older one on the left, and is popped by its nearest older one on the right:
//!
//! ```text
//!   suffix, by age    2    7    5    1
//!   lcp               0    3    4    2
//!   stack after it    2    2 7  2 5  1         7 shares 3 with 2, and 4 with 5, which pops it
//! ```

/// What a suffix shares with the older suffix `source`.
#[derive(Clone, Copy, Default)]
pub struct OlderMatch {
    pub len: u32,
    pub source: u32,
}

/// The matches of `len` suffixes, oldest first. One that is shorter than `min_len`, which is at least 1, has the length 0.
///
/// `sorted` gives their ids in order, each with its lcp with the one before. `age_rank` says how many are older than an id.
pub fn older_matches(
    len: usize,
    sorted: impl Iterator<Item = (u32, u32)>,
    min_len: usize,
    age_rank: impl Fn(u32) -> usize,
) -> Vec<OlderMatch> {
    // While a suffix is on the stack, its match is with the one beneath it. So the stack needs no memory of its own.
    let mut matches = vec![OlderMatch::default(); len];
    let mut top = 0;
    for (id, mut lcp) in sorted {
        let rank = age_rank(id);
        while lcp as usize >= min_len {
            let top_rank = age_rank(top);
            if top_rank < rank {
                matches[rank] = OlderMatch { len: lcp, source: top };
                break;
            }
            let beneath = matches[top_rank];
            if lcp > beneath.len {
                matches[top_rank] = OlderMatch { len: lcp, source: id };
            }
            lcp = lcp.min(beneath.len);
            top = beneath.source;
        }
        top = id;
    }
    matches
}
