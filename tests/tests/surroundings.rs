//! The macros in a crate without std or a prelude, whose lints are forbidden and whose constants have everyday names.

#![no_std]
#![no_implicit_prelude]
#![forbid(dead_code, unused, non_camel_case_types, unreachable_pub, unused_qualifications, unsafe_code)]
#![deny(warnings)]

extern crate alloc;

use ::core::clone::Clone;
use ::core::cmp::Ord;
use ::core::convert::From;
use ::core::iter::Iterator;
use ::core::ops::Range;
use ::core::option::Option;
use ::core::{assert, assert_eq};
use alloc::string::String;
use alloc::vec::Vec;

use ::dslcp::{LexKey, StringKeyed, StringSet, keyed_methods};

macro_rules! constants {
    ($($name:ident)*) => {
        $(#[allow(non_upper_case_globals)] const $name: usize = 1;)*
        const CONSTANTS: usize = 0 $(+ $name)*;
    };
}

constants!(depth from out last fields form opened key next this interner storage part part0 argument1 hint query);

#[derive(StringKeyed)]
#[string_keyed(wrapper = Wrapped, traits, global)]
struct Sorted<K>(Vec<K>);

#[keyed_methods(Wrapped)]
impl<K: Ord> Sorted<K> {
    fn of((a, b): (K, K)) -> Option<(Self, u8)> {
        Option::Some((Self(Vec::from([a, b])), 2))
    }

    #[expect(non_snake_case)]
    fn countIn(&self, Span: Range<K>) -> usize {
        self.0.partition_point(|stored| *stored < Span.end) - self.0.partition_point(|stored| *stored < Span.start)
    }

    #[cfg_attr(true, expect(non_snake_case), inline(never))]
    #[deprecated]
    fn Len(&self) -> usize {
        self.0.len()
    }
}

#[keyed_methods(Wrapped, plain)]
impl<K: Ord> Sorted<K> {
    fn above(&self, low: &K) -> impl Iterator<Item = &K> {
        self.0.iter().filter(move |stored| *stored > low)
    }

    fn retain(&mut self, keep: impl ::core::ops::Fn(&K) -> bool) -> &mut Self {
        self.0.retain(keep);
        self
    }
}

#[deprecated]
#[derive(StringKeyed)]
#[string_keyed(wrapper = OldWrapped, traits)]
struct OldSorted<K>(Vec<K>);

#[deprecated]
#[derive(StringKeyed)]
#[string_keyed(transparent, get = contains)]
struct Old<K>(alloc::collections::BTreeSet<K>);

/// Implements `Ord` by hand, as std's derive has bindings that the constants could capture.
macro_rules! ordered_by {
    ($($type:ty: $view:expr;)*) => {
        #[expect(deprecated)]
        mod orders {
            use ::core::cmp::{Eq, Ord, Ordering, PartialEq, PartialOrd};
            use ::core::option::Option;

            use super::*;

            $(impl Ord for $type {
                fn cmp(&self, them: &Self) -> Ordering {
                    let view: fn(&Self) -> (u32, &str) = $view;
                    view(self).cmp(&view(them))
                }
            }

            impl PartialOrd for $type {
                fn partial_cmp(&self, them: &Self) -> Option<Ordering> {
                    Option::Some(self.cmp(them))
                }
            }

            impl PartialEq for $type {
                fn eq(&self, them: &Self) -> bool {
                    self.cmp(them).is_eq()
                }
            }

            impl Eq for $type {})*
        }
    };
}

#[deprecated]
#[derive(LexKey)]
struct Object {
    bucket: u32,
    #[deprecated]
    name: String,
}

#[deprecated]
#[derive(LexKey)]
enum Target {
    #[deprecated]
    Host(String),
}

#[derive(LexKey)]
#[lex_key(borrow = str)]
struct Name(String);

impl ::core::borrow::Borrow<str> for Name {
    fn borrow(&self) -> &str {
        &self.0
    }
}

ordered_by! {
    Object: |object| (object.bucket, &object.name);
    Target: |Target::Host(host)| (0, host);
    Name: |name| (0, &name.0);
}

#[::core::prelude::v1::test]
#[expect(deprecated)]
fn generated_code_needs_nothing_of_its_surroundings() {
    let [a, b] = ["a", "b"].map(String::from);
    let (mut wrapped, len) = Wrapped::of((a.clone(), b.clone())).unwrap();
    assert_eq!((wrapped.countIn(a.clone()..b), wrapped.Len(), len, CONSTANTS), (1, 2, 2, 17));
    assert_eq!(wrapped.retain(|kept| kept != "c").above(&a).count(), 1);
    assert!(OldSorted::<u8>(Vec::new()).0.is_empty() && OldSet::from(["a"]).contains("a"));
    assert_eq!(StringSet::from([Object { bucket: 7, name: a.clone() }]).leading((&7,)).count(), 1);
    assert!(StringSet::from([Target::Host(a.clone())]).contains(&Target::Host(a.clone())));
    assert!(StringSet::from([Name(a)]).contains("a"));
}
