//! The stored forms. They never change: `docs/maps.md` and `docs/text.md` describe them.

mod maps;
mod texts;
