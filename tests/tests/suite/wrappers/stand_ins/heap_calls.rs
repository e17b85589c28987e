use std::pin::Pin;

use crate::wrappers::stand_ins::s;

fn items(queue: &Queue<String>) -> String {
    queue.into_iter().cloned().collect()
}

#[test]
fn pushes_and_pops() {
    let mut queue: Queue<String> = Queue::from(vec![s("b"), s("d")]);
    Pin::new(&mut queue).push_pinned(s("c"));
    assert_eq!((queue.push_unique(s("a")), queue.push_unique(s("a"))), (Ok(()), Err(s("a"))));
    assert_eq!(queue.try_push(s("e"), 5).unwrap().try_push(s("f"), 5).err(), Some(5));
    assert_eq!((queue.pop(), queue.pop_if(|top| top == "x")), (Some(s("e")), None));
    assert_eq!((queue.peek(), &queue[0]), (Some(&s("d")), &s("a")));
    assert_eq!(queue.drain().collect::<Vec<String>>(), ["a", "b", "c", "d"]);
}

#[test]
fn an_iterator_is_read_only_as_far_as_the_structure_reads_it() {
    let mut numbers = (0..).map(|number: u32| number.to_string());
    let mut queue = Queue::new();
    queue.push_some(&mut numbers, 3);
    assert_eq!((items(&queue), numbers.next()), (s("012"), Some(s("3"))));
}

#[test]
fn closures() {
    let mut seen = Vec::<String>::new();
    Queue::<String>::from_fn(2, |number| "a".repeat(number)).visit(&mut |item| seen.push(item.clone()));
    assert_eq!(seen, ["", "a"]);
}

#[test]
fn whole_queues() {
    let boxed: Box<Queue<String>> = Queue::boxed(["c", "a"]);
    let mut merged = Queue::merge_all(boxed.clone().singletons().collect());
    merged.append(&mut [s("b")].into_iter().collect());
    assert_eq!((items(&merged), boxed.into_sorted_vec()), (s("abc"), vec![s("a"), s("c")]));
}

#[test]
fn keys_that_are_tuples_or_copied() {
    let mut queue: Queue<(u8, &str), 4> = [(2, "b")].into_iter().collect();
    queue.extend(&[(3, "c")]);
    assert_eq!((queue.pop(), queue.pop()), (Some((3, "c")), Some((2, "b"))));
}
