//! Text indexes as their texts. Reading builds the index anew, so no input can make a broken one.

use std::fmt;
use std::marker::PhantomData;

use serde_core::de::{DeserializeSeed, Error, SeqAccess, Visitor};
use serde_core::ser::SerializeSeq;
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Bis, ComparisonDriven, Corpus, Handle, SuffixArray, SuffixTree, TextIndex};

/// Writes a sequence with its length, which some formats need in advance.
fn write<W: Serializer>(writer: W, len: usize, items: impl Iterator<Item: Serialize>) -> Result<W::Ok, W::Error> {
    let mut sequence = writer.serialize_seq(Some(len))?;
    items.into_iter().try_for_each(|item| sequence.serialize_element(&item))?;
    sequence.end()
}

/// Fails if a sequence has more than `limit` items, or says that it has. No room is reserved on its word.
fn check<'de, A: SeqAccess<'de>>(items: &A, read: usize, limit: usize, what: &str) -> Result<(), A::Error> {
    match items.size_hint().unwrap_or(0).saturating_add(read) {
        len if len > limit => Err(Error::custom(format_args!("too many {what}: there is room for {limit}, not {len}"))),
        _ => Ok(()),
    }
}

/// Reads a text of at most so many symbols.
struct Symbols<S>(usize, PhantomData<S>);

impl<'de, S: Deserialize<'de>> DeserializeSeed<'de> for Symbols<S> {
    type Value = Vec<S>;

    fn deserialize<R: Deserializer<'de>>(self, reader: R) -> Result<Vec<S>, R::Error> {
        reader.deserialize_seq(self)
    }
}

impl<'de, S: Deserialize<'de>> Visitor<'de> for Symbols<S> {
    type Value = Vec<S>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence of symbols")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut symbols: A) -> Result<Vec<S>, A::Error> {
        let mut text = Vec::new();
        loop {
            check(&symbols, text.len(), self.0, "symbols")?;
            let Some(symbol) = symbols.next_element()? else { return Ok(text) };
            text.push(symbol);
        }
    }
}

macro_rules! texts {
    ($($type:ident<S $(, $structure:ident)?>),*) => {$(
        impl<S: Serialize $(, $structure)?> Serialize for $type<S $(, $structure)?> {
            fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
                write(writer, self.len(), (0..).map_while(|position| self.get(position)))
            }
        }

        impl<'de, S: Deserialize<'de> + Ord + Clone $(, $structure: ComparisonDriven)?> Deserialize<'de>
            for $type<S $(, $structure)?>
        {
            fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
                Symbols(Self::MAX_LEN, PhantomData).deserialize(reader).map(Into::into)
            }
        }
    )*};
}

texts!(TextIndex<S, D>, Bis<S, D>, SuffixTree<S>);

impl<S: Serialize> Serialize for SuffixArray<S> {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        writer.collect_seq(&self.text)
    }
}

impl<'de, S: Deserialize<'de> + Ord + Clone> Deserialize<'de> for SuffixArray<S> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        Symbols(Bis::<S>::MAX_LEN, PhantomData).deserialize(reader).map(Self::new)
    }
}

struct Document<'a, S>(&'a Corpus<S>, Handle);

impl<S: Serialize> Serialize for Document<'_, S> {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        writer.collect_seq(self.0.symbols(self.1).expect("the handle is the corpus's own"))
    }
}

impl<S: Serialize> Serialize for Corpus<S> {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        write(writer, self.len(), self.documents().map(|document| Document(self, document)))
    }
}

impl<'de, S: Deserialize<'de> + Ord + Clone> Deserialize<'de> for Corpus<S> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        reader.deserialize_seq(Documents(PhantomData))
    }
}

struct Documents<S>(PhantomData<S>);

impl<'de, S: Deserialize<'de> + Ord + Clone> Visitor<'de> for Documents<S> {
    type Value = Corpus<S>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence of documents")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut documents: A) -> Result<Corpus<S>, A::Error> {
        let mut texts = Vec::new();
        let mut room = Corpus::<S>::MAX_LEN;
        loop {
            check(&documents, texts.len(), Corpus::<S>::MAX_DOCUMENTS, "documents")?;
            let Some(text) = documents.next_element_seed(Symbols(room, PhantomData))? else { break };
            room -= text.len();
            texts.push(text);
        }
        Ok(Corpus::from_iter(texts))
    }
}
