use crate::wrappers::stand_ins::s;

fn shards() -> Map<String, u8> {
    [(s("m")..s("t"), 2), (s("a")..s("f"), 1)].into_iter().collect()
}

#[test]
fn ranges_go_in() {
    let mut map = shards();
    map.insert(s("g")..s("h"), 3);
    assert!(map.overlaps(&(s("e")..s("ee"))) && !map.overlaps(&(s("h")..s("i"))) && map != shards());
    assert!(map.overlapping(s("b")..s("gg")).eq(&[1, 3]));
    let late = s("n")..s("z");
    assert!(map.overlapping(&late).eq(&[2]));
}

#[test]
fn ranges_come_out() {
    let map = shards();
    assert_eq!(map.span(), Some(&s("a")..&s("t")));
    let outer = s("c")..s("p");
    let clipped = map.clipped(&outer);
    assert!(clipped.clone().rev().eq([s("m")..s("p"), s("c")..s("f")]) && clipped.count() == 2);
    assert_eq!(Vec::from_iter(map), [(s("a")..s("f"), 1), (s("m")..s("t"), 2)]);
}

#[test]
fn references_to_ranges_pass_through() {
    let map = shards();
    assert!(map.iter().map(|(range, value)| (range.start.as_str(), *value)).eq([("a", 1), ("m", 2)]));
    assert_eq!(map.get_key_value(&s("n")).map(|(range, _)| range.end.as_str()), Some("t"));
}
