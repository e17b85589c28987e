//! The contests of order maintenance and lowest common ancestors.

use anyhow::{Result, bail};
use dslcp::{LcaTree, OrderList};
use fastrand::Rng;
use order_maintenance::Priority;

use super::{digest, meter};

const QUERIES: usize = 200_000;

/// Each new entry goes after, or below, a random earlier one. Queries are random pairs.
fn measure<C, H>(
    (kind, len): (&str, usize),
    (mut collection, first): (C, H),
    insert: impl Fn(&mut C, &H, usize) -> H,
    query: impl Fn(&mut C, &H, &H) -> u64,
) where
    H: Clone,
{
    let (mut random, mut handles) = (Rng::with_seed(1), Vec::with_capacity(len));
    handles.push(first);
    meter::time(&format!("{kind}_insert"), len, || {
        (1..len).for_each(|number| handles.push(insert(&mut collection, &handles[random.usize(..number)], number)));
        Some(0)
    });
    let pairs = Vec::from_iter((0..QUERIES).map(|_| [(); 2].map(|()| handles[random.usize(..len)].clone())));
    meter::time(&format!("{kind}_query"), QUERIES, || digest(pairs.iter().map(|[a, b]| query(&mut collection, a, b))));
    std::mem::forget((handles, pairs));
}

pub fn run(contestant: &str, len: usize) -> Result<()> {
    match contestant {
        "OrderList" => {
            let mut order = OrderList::new();
            let first = order.push_back(());
            let less = |order: &mut OrderList<()>, a: &_, b: &_| order.compare(*a, *b).is_lt().into();
            measure(("order", len), (order, first), |order, &anchor, _| order.insert_after(anchor, ()), less);
        }
        "order-maintenance" => {
            measure(("order", len), ((), Priority::new()), |(), anchor, _| anchor.insert(), |(), a, b| (a < b).into());
        }
        "LcaTree" => {
            let tree = LcaTree::new(0);
            let root = tree.root();
            let lca = |tree: &mut LcaTree<u64>, a: &_, b: &_| *tree.get(tree.lca(*a, *b)).expect("a live node");
            measure(("lca", len), (tree, root), |tree, &parent, number| tree.add_leaf(parent, number as u64), lca);
        }
        // A parent is older than its children, so the oldest node on a path is the lca of its ends.
        "lctree" => {
            let mut forest = lctree::LinkCutTree::<lctree::FindMax>::new();
            let root = forest.make_tree(0.0);
            let add_leaf = |forest: &mut lctree::LinkCutTree<_>, &parent: &usize, number: usize| {
                let leaf = forest.make_tree(-(number as f64));
                forest.link(leaf, parent);
                leaf
            };
            measure(("lca", len), (forest, root), add_leaf, |forest, &a, &b| forest.path(a, b).idx as u64);
        }
        _ => bail!("there is no contestant called {contestant}"),
    }
    Ok(())
}
