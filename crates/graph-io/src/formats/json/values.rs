//! JSON values, left as the text that the file has, so that weights keep their digits and errors
//! their lines.

use std::borrow::Cow;
use std::fmt;

use itertools::Itertools;
use serde::Deserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{ReadError, Result, quote, quote_all};
use crate::fields::{MOST_FIELDS, too_many_fields};
use crate::input::LineFinder;
use crate::limits::{Limit, Limits};

/// Checks the nesting, and puts quotes around the `NaN` and `Infinity` that Python writes.
pub(super) fn standardise<'a>(text: &'a str, limits: &Limits) -> Result<Cow<'a, str>> {
    let mut standard = String::new();
    let (mut copied, mut depth, mut in_string) = (0, 0_usize, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((position, byte)) = bytes.next() {
        match (in_string, byte) {
            (_, b'"') => in_string = !in_string,
            (true, b'\\') => _ = bytes.next(),
            (false, b']' | b'}') => depth = depth.saturating_sub(1),
            (false, b'[' | b'{') => {
                depth += 1;
                limits
                    .check(Limit::Nesting, depth)
                    .map_err(|error| error.at(LineFinder::new(text).line_at(position)))?;
            }
            (false, b'N' | b'I' | b'-') if position >= copied => {
                if let Some(word) = ["NaN", "Infinity", "-Infinity"]
                    .into_iter()
                    .find(|word| text[position..].starts_with(word))
                {
                    standard.try_reserve(text.len() - copied + 2)?;
                    standard.extend([&text[copied..position], "\"", word, "\""]);
                    copied = position + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(if copied == 0 { text.into() } else { (standard + &text[copied..]).into() })
}

/// A string's content, nothing for `null`, and any other value as it is written.
pub(super) fn text_of(value: &RawValue) -> Result<Cow<'_, str>> {
    let text = value.get();
    Ok(match text.strip_prefix('"') {
        Some(inside) if !inside.contains('\\') => inside[..inside.len() - 1].into(),
        Some(_) => serde_json::from_str::<String>(text)
            .map_err(|_| unexpected(value, "valid Unicode"))?
            .into(),
        None if text == "null" => "".into(),
        None => text.into(),
    })
}

/// As in Python, `7.0` is the id `7`. A tuple is one id however it is spaced.
pub(super) fn id_of(value: &RawValue) -> Result<Cow<'_, str>> {
    let text = value.get();
    if text.starts_with('{') {
        return Err(unexpected(value, "a node's id"));
    }
    if text.starts_with('[') {
        let parts: Vec<&RawValue> =
            serde_json::from_str(text).map_err(|_| unexpected(value, "a node's id"))?;
        let tight = |part: &RawValue| match part.get() {
            text if text.starts_with('"') => text.to_owned(),
            text => text.split_ascii_whitespace().collect(),
        };
        return Ok(format!("[{}]", parts.into_iter().map(tight).join(",")).into());
    }
    text.strip_suffix(".0").map_or_else(|| text_of(value), |whole| Ok(whole.into()))
}

pub(super) fn unexpected(value: &RawValue, expected: &str) -> ReadError {
    malformed!("{} is not {expected}", quote(value.get()))
}

/// An object's entries, in order.
pub(super) struct Object<'a>(pub(super) Vec<(String, &'a RawValue)>);

impl<'a> Object<'a> {
    pub(super) fn new(value: &'a RawValue) -> Result<Self> {
        let object =
            serde_json::Deserializer::from_str(value.get()).deserialize_map(Self(Vec::new()));
        object.map_err(|_| unexpected(value, "an object"))?.ok_or_else(too_many_fields)
    }

    /// With the entries of the objects within it, which come first so that its own prevail. Those in
    /// a usual container keep their keys, and the others are named as in `style.width`.
    pub(super) fn flattened(value: &'a RawValue) -> Result<Self> {
        const CONTAINERS: [&str; 4] = ["attributes", "data", "properties", "metadata"];
        const LEVELS: usize = 3;
        let mut all = Self::new(value)?.0;
        let mut latest = all.len();
        for _ in 0..LEVELS {
            let mut inner = Vec::new();
            for (outer, value) in
                all[..latest].iter().filter(|entry| entry.1.get().starts_with('{'))
            {
                let prefix = if CONTAINERS.contains(&outer.as_str()) {
                    String::new()
                } else {
                    format!("{outer:.64}.")
                };
                inner.extend(
                    Self::new(value)?
                        .0
                        .into_iter()
                        .map(|(key, value)| (prefix.clone() + &key, value)),
                );
                if all.len() + inner.len() > MOST_FIELDS {
                    return Err(too_many_fields());
                }
            }
            latest = inner.len();
            all.splice(..0, inner);
        }
        Ok(Self(all))
    }

    /// The object under a key, if there is one.
    pub(super) fn object(&self, name: &str) -> Option<Self> {
        Self::new(self.get(name)?).ok()
    }

    pub(super) fn has(&self, name: &str, text: &str) -> bool {
        self.get(name).is_some_and(|value| value.get().trim_matches('"') == text)
    }

    /// The value of a key, in any letter case if none has it exactly.
    pub(super) fn get(&self, name: &str) -> Option<&'a RawValue> {
        let exact = self.0.iter().rfind(|(key, _)| key == name);
        exact
            .or_else(|| self.0.iter().rfind(|(key, _)| key.eq_ignore_ascii_case(name)))
            .map(|entry| entry.1)
    }

    pub(super) fn keys(&self) -> String {
        quote_all(self.0.iter().map(|(key, _)| key))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    /// Nothing if there are too many entries.
    type Value = Option<Self>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(
        mut self,
        mut entries: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        while let Some(entry) = entries.next_entry()? {
            if self.0.len() <= MOST_FIELDS {
                self.0.push(entry);
            }
        }
        Ok((self.0.len() <= MOST_FIELDS).then_some(self))
    }
}

/// Hands a list's items to a function, while it returns true.
pub(super) struct Items<F>(pub(super) F);

impl<'a, F: FnMut(&'a RawValue) -> bool> Visitor<'a> for Items<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> std::result::Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            if !self.0(item) {
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}
