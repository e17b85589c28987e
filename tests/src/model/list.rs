//! `LcpList`, `OrderList` and `LcaTree` against vectors.

use dslcp::{Handle, InsertErrorKind, LcaTree, LcpList, Lcps, OrderList, RemoveLeafError};

use super::lcp;
use crate::script::Script;

/// Calls `step` once for each operation of `bytes`, and many times for a few of them.
fn drive(bytes: &[u8], burst: usize, mut step: impl FnMut(&mut Script, bool)) {
    let script = &mut Script::new(bytes);
    while script.goes_on() {
        let growing = !script.one_in(3);
        if script.one_in(8) {
            let mut fork = script.fork();
            (0..fork.below(burst)).for_each(|_| step(&mut fork, growing));
        } else {
            step(script, growing);
        }
    }
}

/// Runs the operations that `bytes` encode on an [`LcpList`] of real keys.
pub fn run_lcp_list(bytes: &[u8], burst: usize) {
    let (mut list, mut model) = (LcpList::new(), Vec::<(Vec<u8>, Handle)>::new());
    drive(bytes, burst, |script, growing| {
        let index = script.below(model.len());
        if growing {
            let key = script.key(model.get(index).map_or(&[][..], |(key, _)| key));
            let at = model.partition_point(|(stored, _)| *stored < key);
            let shared = |index: usize| model.get(index).map_or(0, |(stored, _)| lcp(stored, &key));
            let lcps = Lcps { len: key.len(), before: shared(at.wrapping_sub(1)), after: shared(at) };
            let mut insert = |lcps: Lcps| match model.get(at) {
                Some(&(_, next)) if at > 0 && key.len() % 2 == 0 => list.insert_before(next, key.len(), lcps),
                Some(_) if at > 0 => list.insert_after(model[at - 1].1, key.len(), lcps),
                Some(_) => list.push_front(key.len(), lcps),
                None => list.push_back(key.len(), lcps),
            };
            let both_longer = Lcps { before: lcps.before + 1, after: lcps.after + 1, ..lcps };
            for wrong in [both_longer, Lcps { before: key.len() + 1, ..lcps }] {
                assert_eq!(insert(wrong).map_err(|error| error.kind()), Err(InsertErrorKind::ImpossibleLcps));
            }
            let handle = insert(lcps).expect("true lcps are accepted");
            model.insert(at, (key, handle));
        } else if !model.is_empty() {
            let (key, handle) = model.remove(index);
            assert_eq!((list.remove(handle), list.remove(handle)), (Some(key.len()), None));
        }
        let (i, j) = (script.below(model.len()), script.below(model.len()));
        if let (Some((a, x)), Some((b, y))) = (model.get(i), model.get(j)) {
            assert_eq!((list.lcp(*x, *y), list.compare(*x, *y)), (lcp(a, b), i.cmp(&j)));
            assert_eq!(list.next(*x), model.get(i + 1).map(|&(_, next)| next));
        }
        if script.one_in(1000) {
            list.shrink_to_fit();
        }
    });
    list.check_invariants();
    assert!(list.iter().map(|(handle, &len)| (handle, len)).eq(model.iter().map(|(key, handle)| (*handle, key.len()))));
}

/// Runs the operations that `bytes` encode on an [`OrderList`].
pub fn run_order(bytes: &[u8], burst: usize) {
    let (mut order, mut model) = (OrderList::new(), Vec::<Handle>::new());
    drive(bytes, burst, |script, growing| {
        let index = script.below(model.len()) >> (8 * script.below(2));
        match (model.get(index), growing, script.below(8)) {
            (None, ..) | (_, true, 0) => model.push(order.push_back(())),
            (_, true, 1) => model.insert(0, order.push_front(())),
            (Some(&at), true, 2..5) => model.insert(index, order.insert_before(at, ())),
            (Some(&at), true, _) => model.insert(index + 1, order.insert_after(at, ())),
            (Some(&at), false, _) => {
                assert_eq!(order.remove(model.remove(index)), Some(()));
                assert_eq!(
                    order.try_insert_after(at, ()).map_err(|error| error.kind()),
                    Err(InsertErrorKind::StaleHandle)
                );
            }
        }
        let (i, j) = (script.below(model.len()), index + script.below(100));
        if let (Some(&a), Some(&b)) = (model.get(i), model.get(j)) {
            assert_eq!(order.compare(a, b), i.cmp(&j));
            assert_eq!(order.compare(model[index], b), index.cmp(&j));
        }
    });
    assert!(order.iter().map(|(handle, ())| handle).eq(model));
}

/// Runs the operations that `bytes` encode on an [`LcaTree`].
pub fn run_lca(bytes: &[u8], burst: usize) {
    let mut tree = LcaTree::new(0);
    // Each node that ever was: its handle, parent, and number of children.
    let (mut nodes, mut live) = (vec![(tree.root(), None::<usize>, 0)], vec![0]);
    drive(bytes, burst, |script, growing| {
        // Recent nodes make deep paths, and old ones make wide fans.
        let index = live.len() - 1 - (script.below(live.len()) >> script.below(16));
        let node = live[index];
        let (handle, parent, children) = nodes[node];
        match parent {
            _ if growing => {
                live.push(nodes.len());
                nodes.push((tree.add_leaf(handle, nodes.len()), Some(node), 0));
                nodes[node].2 += 1;
            }
            None => assert_eq!(tree.remove_leaf(handle), Err(RemoveLeafError::Root)),
            Some(_) if children > 0 => assert_eq!(tree.remove_leaf(handle), Err(RemoveLeafError::HasChildren)),
            Some(parent) => {
                assert_eq!(
                    (tree.remove_leaf(handle), tree.remove_leaf(handle)),
                    (Ok(node), Err(RemoveLeafError::StaleHandle))
                );
                nodes[parent].2 -= 1;
                live.remove(index);
            }
        }
        let path = |node: usize| {
            Vec::from_iter(Vec::from_iter(std::iter::successors(Some(node), |&node| nodes[node].1)).into_iter().rev())
        };
        let [a, b] = [(); 2].map(|()| live[script.below(live.len())]);
        let (to_a, to_b) = (path(a), path(b));
        assert_eq!(tree.lca(nodes[a].0, nodes[b].0), nodes[to_a[lcp(&to_a, &to_b) - 1]].0);
        assert_eq!((tree.depth(nodes[a].0), tree.get(nodes[a].0)), (to_a.len() - 1, Some(&a)));
        assert_eq!(tree.parent(nodes[a].0), nodes[a].1.map(|parent| nodes[parent].0));
    });
    assert_eq!(tree.len(), live.len());
}
