//! A real program: a JSON document of many small objects, parsed into a tree of maps.

use std::process::Command;

use anyhow::{Result, bail, ensure};

use super::meter;

/// Declares a module whose `parse` reads JSON as `serde_json::Value` does, with objects in `$map`.
macro_rules! documents {
    ($($module:ident: $map:path),*) => {$(
        mod $module {
            use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
            use $map as Map;

            pub enum Value {
                Number(f64),
                Text(String),
                Array(Vec<Value>),
                Object(Map<String, Value>),
            }

            impl Value {
                /// Visits every value, and finds each member again by its name.
                pub fn weight(&self) -> u64 {
                    match self {
                        Self::Number(number) => *number as u64,
                        Self::Text(text) => text.len() as u64,
                        Self::Array(values) => values.iter().map(Self::weight).sum(),
                        Self::Object(members) => members.keys().map(|name| members[name].weight()).sum(),
                    }
                }
            }

            struct Reader;

            impl<'de> Deserialize<'de> for Value {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    deserializer.deserialize_any(Reader)
                }
            }

            impl<'de> Visitor<'de> for Reader {
                type Value = Value;

                fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.write_str("JSON")
                }

                fn visit_unit<E>(self) -> Result<Value, E> {
                    Ok(Value::Number(0.0))
                }

                fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
                    Ok(Value::Number(truth.into()))
                }

                fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
                    Ok(Value::Number(number as f64))
                }

                fn visit_str<E>(self, text: &str) -> Result<Value, E> {
                    Ok(Value::Text(text.into()))
                }

                fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
                    std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Value::Array)
                }

                fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
                    let mut members = Map::new();
                    while let Some((name, value)) = entries.next_entry()? {
                        members.insert(name, value);
                    }
                    Ok(Value::Object(members))
                }
            }
        }
    )*};
}

documents!(ours: dslcp::StringMap, theirs: std::collections::BTreeMap);

/// The document is what `cargo metadata` says of this workspace. Figures are for each of its kilobytes.
pub fn run(contestant: &str) -> Result<()> {
    let mut cargo = Command::new("cargo");
    let output = cargo.args(["metadata", "--format-version=1"]).current_dir(env!("CARGO_MANIFEST_DIR")).output()?;
    ensure!(output.status.success(), "cargo metadata failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    (0..20).try_for_each(|_| match contestant {
        "StringMap" => measure(&output.stdout, ours::Value::weight),
        "BTreeMap" => measure(&output.stdout, theirs::Value::weight),
        _ => bail!("there is no map called {contestant}"),
    })
}

fn measure<V: serde::de::DeserializeOwned>(json: &[u8], weight: fn(&V) -> u64) -> Result<()> {
    let (kilobytes, mut parsed) = (json.len() / 1000, None);
    meter::weigh(kilobytes, || {
        meter::time("parse", kilobytes, || parsed.insert(serde_json::from_slice(json)).is_ok().then_some(0));
    });
    let document: V = parsed.expect("the work was done")?;
    meter::time("read", kilobytes, || Some(weight(&document)));
    meter::time("drop", kilobytes, || {
        drop(document);
        Some(0)
    });
    Ok(())
}
