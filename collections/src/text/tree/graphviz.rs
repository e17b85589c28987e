//! The tree as a picture.

use std::fmt::{self, Debug, Display, Write};

use dslcp_core::__private::key::slice_as;

use super::edges::Target;
use super::{Node, SuffixTree};

/// Whole labels would take space quadratic in the text.
const LONGEST_LABEL: usize = 24;

impl<S: Debug> SuffixTree<S> {
    /// The tree in the DOT language of Graphviz, written in O(n).
    ///
    /// Leaves show their positions, and suffix links are dashed. Bytes and `char`s are shown as
    /// text, and other symbols by `Debug`. A label is cut after 24 symbols.
    ///
    /// ```
    /// let tree = dslcp::SuffixTree::from(b"banana".to_vec());
    /// let dot = tree.graphviz().to_string();
    /// assert!(dot.contains(r#"[label="banana"]"#));
    /// ```
    #[must_use]
    pub fn graphviz(&self) -> impl Display {
        display(|f| {
            writeln!(f, "digraph {{\n  ordering=out\n  nodesep=0.6\n  node [shape=circle, label=\"\", width=0.2]")?;
            for node in self.nodes() {
                if let Some(position) = node.position() {
                    writeln!(f, "  {} [shape=box, label=\"{position}\", height=0.3]", name(node))?;
                }
                if let Some(parent) = node.parent() {
                    writeln!(f, "  {} -> {} [label=\"{}\"]", name(parent), name(node), label(node))?;
                }
            }
            for node in self.nodes().filter(|node| !node.is_leaf()) {
                if let Some(link) = node.suffix_link() {
                    writeln!(f, "  {} -> {} [style=dashed, color=gray, constraint=false]", name(node), name(link))?;
                }
            }
            writeln!(f, "}}")
        })
    }
}

/// A value that is displayed by calling `write`.
fn display(write: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) -> impl Display {
    struct Displayed<F>(F);

    impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> Display for Displayed<F> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0(f)
        }
    }

    Displayed(write)
}

/// A name that depends on the text alone, and not on the pushes and pops that led to it.
fn name<S>(node: Node<'_, S>) -> impl Display {
    display(move |f| match node.target {
        Target::Leaf(id) => write!(f, "leaf{id}"),
        inner => write!(f, "node{}_{}", node.tree.inner_nodes.witness(inner), node.depth()),
    })
}

fn label<S: Debug>(node: Node<'_, S>) -> impl Display {
    display(move |f| {
        let mut out = Quoted(f);
        for (index, symbol) in node.label().enumerate().take(LONGEST_LABEL) {
            let symbols = std::slice::from_ref(symbol);
            match (slice_as::<S, u8>(symbols), slice_as::<S, char>(symbols)) {
                (Some([byte]), _) => write!(out, "{}", byte.escape_ascii())?,
                (_, Some([letter])) => write!(out, "{}", letter.escape_debug())?,
                _ => write!(out, "{}{symbol:?}", if index == 0 { "" } else { " " })?,
            }
        }
        out.write_str(if node.label().len() > LONGEST_LABEL { "…" } else { "" })
    })
}

/// Escapes what is special inside a quoted DOT label.
struct Quoted<W>(W);

impl<W: Write> Write for Quoted<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|letter| match letter {
            '"' | '\\' => write!(self.0, "\\{letter}"),
            '&' => self.0.write_str("&amp;"),
            _ if letter.is_control() => write!(self, "{}", letter.escape_debug()),
            _ => self.0.write_char(letter),
        })
    }
}
