//! What the tests and the fuzz targets share: models, other crates' structures, and keys that
//! count, panic and lie.

pub mod foreign;
pub mod instruments;
#[cfg(doctest)]
mod invariant;
pub mod model;
pub mod script;
pub mod seeded;
#[allow(missing_docs)]
pub mod structures;

/// Declares a module of tests for each structure. Each named function is generic in the structure.
///
/// Each instance takes long to compile, so only one structure of each kind is used unless the feature
/// `every-structure` is on.
#[macro_export]
macro_rules! on_every_structure {
    ($($test:ident),* $(,)?) => {
        $crate::on_bundled_structures!($($test),*);
        $crate::on_structures!([$($test),*] sweep_crate: $crate::foreign::Sweep<dslcp::Proxy, ()>);
        $crate::if_every_structure! {
            [$($test),*]
            std_map: $crate::foreign::Std<dslcp::Proxy, ()>,
            std_set: $crate::foreign::StdKeys<dslcp::Proxy>,
            avl_crate: $crate::foreign::AvlCrate<dslcp::Proxy, ()>,
            rbtree_crate: $crate::foreign::RbTree<dslcp::Proxy, ()>,
            skiplist_crate: $crate::foreign::Skip<dslcp::Proxy, ()>,
            splay_crate: $crate::foreign::SplayCrate<dslcp::Proxy, ()>,
            rpds_crate: $crate::foreign::Persistent<dslcp::Proxy, ()>,
            imbl_crate: $crate::foreign::Imbl<dslcp::Proxy, ()>,
            fingertrees_crate: $crate::foreign::Fingers<dslcp::Proxy>
        }
    };
}

/// As [`on_every_structure`], for the list's own search and the five trees.
#[macro_export]
macro_rules! on_bundled_structures {
    ($($test:ident),* $(,)?) => {
        $crate::on_structures!([$($test),*] native: dslcp::Native, avl: dslcp::trees::Avl);
        $crate::if_every_structure! {
            [$($test),*]
            red_black: dslcp::trees::RedBlack,
            treap: dslcp::trees::Treap,
            splay: dslcp::trees::Splay,
            finger: dslcp::trees::Finger
        }
    };
}

/// As [`on_structures`] if the feature `every-structure` is on, and otherwise nothing.
#[cfg(feature = "every-structure")]
#[macro_export]
macro_rules! if_every_structure {
    ($($input:tt)*) => {
        $crate::on_structures!($($input)*);
    };
}

/// As [`on_structures`] if the feature `every-structure` is on, and otherwise nothing.
#[cfg(not(feature = "every-structure"))]
#[macro_export]
macro_rules! if_every_structure {
    ($($input:tt)*) => {};
}

/// As [`on_every_structure`], for the structures that it is given.
#[macro_export]
macro_rules! on_structures {
    ($tests:tt $($module:ident: $structure:ty),*) => {
        $(mod $module { $crate::on_structures!(@tests $structure, $tests); })*
    };
    (@tests $structure:ty, [$($test:ident),*]) => {
        $(#[test] fn $test() { super::$test::<$structure>() })*
    };
}

/// Makes the code on these pages doc tests.
macro_rules! pages {
    ($($name:ident: $file:literal),*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($file)]
        mod $name {}
    )*};
}

pages! {
    readme: "../../README.md",
    maps: "../../docs/maps.md",
    own_structures: "../../docs/structures.md",
    text: "../../docs/text.md",
    oracle: "../../docs/oracle.md"
}
