//! The symbols of many documents, which grow and shrink at their ends.
//!
//! Ids are given out in *blocks*, and a document lists its own. Within a block a link is the id before.
//!
//! ```text
//!   block      0        1        2        3
//!   symbols  │ A0…A31 │ B0…B31 │ A32 A33 │ B32 │        document A has the blocks 0 and 2
//! ```

use std::iter::successors;

use dslcp_core::__private::arena::{NONE, Pool, Segments};
use dslcp_core::__private::handle::Registry;
use dslcp_core::__private::kernel::preload;

use crate::text::suffixes::Text;

/// The ids in a block. More would waste room on short documents, and fewer on long ones.
pub const BLOCK: usize = 32;

#[derive(Clone)]
enum Symbols<S> {
    /// The last block of a document may have room.
    Open(Vec<S>),
    Full([S; BLOCK]),
}

#[derive(Clone)]
struct Block<S> {
    symbols: Symbols<S>,
    document: u32,
    /// Its place among the blocks of its document.
    index: u32,
}

impl<S> Block<S> {
    #[inline(always)]
    fn symbols(&self) -> &[S] {
        match &self.symbols {
            Symbols::Open(symbols) => symbols,
            Symbols::Full(symbols) => symbols,
        }
    }

    /// Changes the symbols as a vector.
    #[inline]
    fn edit<R>(&mut self, change: impl FnOnce(&mut Vec<S>) -> R) -> R {
        let mut symbols = match std::mem::replace(&mut self.symbols, Symbols::Open(Vec::new())) {
            Symbols::Open(symbols) => symbols,
            Symbols::Full(symbols) => symbols.into(),
        };
        let result = change(&mut symbols);
        self.symbols = symbols.try_into().map_or_else(Symbols::Open, Symbols::Full);
        result
    }
}

#[derive(Clone, Default)]
struct Document {
    blocks: Segments<u32>,
    len: u32,
    /// The next older document and the next newer one.
    neighbours: [u32; 2],
}

const OLDER: usize = 0;
const NEWER: usize = 1;

/// Documents are known by their *numbers*: their ids in the registry.
#[derive(Clone)]
pub struct Documents<S> {
    blocks: Pool<Block<S>>,
    documents: Segments<Document>,
    pub registry: Registry,
    /// The oldest document and the newest.
    ends: [u32; 2],
    pub count: usize,
}

#[inline(always)]
fn split(id: u32) -> (u32, usize) {
    (id / BLOCK as u32, id as usize % BLOCK)
}

impl<S> Documents<S> {
    pub const fn new() -> Self {
        Self { blocks: Pool::new(), documents: Segments::new(), registry: Registry::new(), ends: [NONE; 2], count: 0 }
    }

    pub fn oldest(&self) -> Option<u32> {
        Some(self.ends[OLDER]).filter(|&number| number != NONE)
    }

    pub fn newer(&self, number: u32) -> Option<u32> {
        Some(self.documents[number].neighbours[NEWER]).filter(|&number| number != NONE)
    }

    /// The numbers of the documents, oldest first.
    pub fn numbers(&self) -> impl Iterator<Item = u32> + Clone {
        successors(self.oldest(), |&number| self.newer(number))
    }

    /// A bound on the numbers of documents.
    pub fn number_limit(&self) -> usize {
        self.documents.len()
    }

    /// A bound on the ids of symbols.
    pub fn id_limit(&self) -> usize {
        self.blocks.len() * BLOCK
    }

    /// The blocks of a document, in order.
    pub fn blocks_of(&self, number: u32) -> impl Iterator<Item = u32> + Clone {
        self.documents[number].blocks.iter().copied()
    }

    /// Adds an empty document, as the newest.
    pub fn open(&mut self) -> u32 {
        let number = self.registry.issue();
        self.add_newest(number);
        number
    }

    fn add_newest(&mut self, number: u32) {
        self.documents.set(number, Document::default(), Document::default());
        self.chain(self.ends[NEWER], number);
        self.chain(number, NONE);
        self.count += 1;
    }

    /// Removes an empty document.
    pub fn close(&mut self, number: u32) {
        let [older, newer] = std::mem::take(&mut self.documents[number]).neighbours;
        self.chain(older, newer);
        self.registry.retire(number);
        self.count -= 1;
    }

    fn chain(&mut self, older: u32, newer: u32) {
        *if older == NONE { &mut self.ends[OLDER] } else { &mut self.documents[older].neighbours[NEWER] } = newer;
        *if newer == NONE { &mut self.ends[NEWER] } else { &mut self.documents[newer].neighbours[OLDER] } = older;
    }

    #[inline]
    pub fn len_of(&self, number: u32) -> usize {
        self.documents[number].len as usize
    }

    /// The id of the symbol at `position` in a document.
    #[inline]
    pub fn id(&self, number: u32, position: usize) -> Option<u32> {
        let document = Some(&self.documents[number]).filter(|document| position < document.len as usize)?;
        Some(document.blocks[(position / BLOCK) as u32] * BLOCK as u32 + (position % BLOCK) as u32)
    }

    /// The id of the last symbol of a document.
    #[inline]
    pub fn newest(&self, number: u32) -> Option<u32> {
        self.id(number, self.len_of(number).checked_sub(1)?)
    }

    /// The document of the symbol `id`, and its position there.
    #[inline]
    pub fn position(&self, id: u32) -> (u32, usize) {
        let (block, offset) = split(id);
        let Block { document, index, .. } = self.blocks[block];
        (document, index as usize * BLOCK + offset)
    }

    /// Appends `symbol` to a document, and returns its id.
    #[inline]
    pub fn push(&mut self, number: u32, symbol: S) -> u32 {
        let document = &mut self.documents[number];
        let (index, offset) = split(document.len);
        if offset == 0 {
            // Most documents that fill one block go on to fill the next.
            let symbols = Symbols::Open(Vec::with_capacity(if index == 0 { 0 } else { BLOCK }));
            document.blocks.push(self.blocks.add(Block { symbols, document: number, index }));
        }
        document.len += 1;
        self.blocks[document.blocks[index]].edit(|symbols| symbols.push(symbol));
        document.blocks[index] * BLOCK as u32 + offset as u32
    }

    #[inline]
    pub fn pop(&mut self, number: u32) -> Option<S> {
        let document = &mut self.documents[number];
        let block = *document.blocks.last()?;
        let symbol = self.blocks[block].edit(Vec::pop);
        document.len -= 1;
        if split(document.len).1 == 0 {
            document.blocks.pop();
            self.blocks[block].symbols = Symbols::Open(Vec::new());
            self.blocks.release(block);
        }
        symbol
    }

    /// The same documents, with the same handles, without their symbols or the room of removed documents.
    pub fn emptied(&self) -> Self {
        let (registry, numbers) = match self.registry.packed(self.count, self.numbers()) {
            Some(packed) => (packed, Vec::from_iter(0..self.count as u32)),
            None => (self.registry.clone(), self.numbers().collect()),
        };
        let mut emptied = Self { registry, ..Self::new() };
        numbers.into_iter().for_each(|number| emptied.add_newest(number));
        emptied
    }
}

impl<S> Text for Documents<S> {
    type Symbol = S;

    #[inline(always)]
    fn symbol(&self, id: u32) -> &S {
        let (block, offset) = split(id);
        &self.blocks[block].symbols()[offset]
    }

    #[inline]
    fn run(&self, id: u32, skipped: usize) -> &[S] {
        let last = match split(id).1.checked_sub(skipped) {
            Some(_) => Some(id - skipped as u32),
            None => {
                let (number, position) = self.position(id);
                position.checked_sub(skipped).and_then(|position| self.id(number, position))
            }
        };
        last.map(split).map_or(&[], |(block, offset)| &self.blocks[block].symbols()[..=offset])
    }

    #[inline]
    fn link(&self, id: u32) -> Option<u32> {
        if split(id).1 > 0 {
            return Some(id - 1);
        }
        let (number, position) = self.position(id);
        self.id(number, position.checked_sub(1)?)
    }

    #[inline]
    fn extension(&self, id: u32) -> Option<u32> {
        let (block, offset) = split(id);
        if offset + 1 < BLOCK {
            return (offset + 1 < self.blocks[block].symbols().len()).then_some(id + 1);
        }
        let (number, position) = self.position(id);
        self.id(number, position + 1)
    }

    #[inline(always)]
    fn prefetch(&self, id: u32) {
        preload(&self.blocks[split(id).0]);
    }
}
