//! JSON as manifests need it: bounded when read, and written as JavaScript's `JSON.stringify` does,
//! which is what `_checksum` is taken over.

use std::cell::Cell;
use std::fmt;
use std::io::Write;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use crate::formats::jcf::history::Object;
use crate::model::{Error, Result};

/// The most values in one free-form part of a manifest: a version of half a million files.
const VALUES: u32 = 5_000_000;

/// A value that is refused before it can exhaust memory.
pub(crate) struct Bounded(pub Value);

impl<'de> Deserialize<'de> for Bounded {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Budget(&Cell::new(VALUES)).deserialize(deserializer).map(Self)
    }
}

impl Bounded {
    pub fn into_object(self) -> Object {
        if let Value::Object(object) = self.0 { object } else { Object::new() }
    }
}

#[derive(Clone, Copy)]
struct Budget<'a>(&'a Cell<u32>);

impl<'de> DeserializeSeed<'de> for Budget<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> std::result::Result<Value, D::Error> {
        let left = self.0.get().checked_sub(1);
        self.0.set(
            left.ok_or_else(|| de::Error::custom(format_args!("one part has more than {VALUES} values")))?,
        );
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Budget<'_> {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> std::result::Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> std::result::Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> std::result::Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> std::result::Result<Value, E> {
        Ok(value.into())
    }

    fn visit_f64<E>(self, value: f64) -> std::result::Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> std::result::Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element_seed(self).transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> std::result::Result<Value, A::Error> {
        let mut object = Object::new();
        while let Some(key) = fields.next_key()? {
            object.insert(key, fields.next_value_seed(self)?);
        }
        Ok(object.into())
    }
}

/// An object being taken apart, whose errors name the field. What is left is the unknown fields.
pub(crate) struct Fields {
    pub place: String,
    pub rest: Object,
}

pub(crate) fn invalid(place: &str, fault: &str) -> Error {
    Error::damaged(format!("its manifest is not valid: {place} {fault}"))
        .with_hint("Repair can save what is still good into a new archive.")
}

impl Fields {
    pub fn of(value: Value, place: String) -> Result<Self> {
        match value {
            Value::Object(rest) => Ok(Self { place, rest }),
            _ => Err(invalid(&place, "must be an object")),
        }
    }

    pub fn fault(&self, name: &str, fault: &str) -> Error {
        invalid(format!("{}.{name}", self.place).trim_start_matches('.'), fault)
    }

    /// Takes a field under any of its spellings; `null` counts as absent.
    pub fn take(&mut self, names: &[&str]) -> Option<Value> {
        let mut found = None;
        for name in names {
            found = found.or(self.rest.shift_remove(*name).filter(|value| !value.is_null()));
        }
        found
    }

    pub fn take_as<T>(
        &mut self,
        names: &[&str],
        wanted: &str,
        convert: impl Fn(Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let fault = |fields: &Self| fields.fault(names.first().unwrap_or(&""), &format!("must be {wanted}"));
        self.take(names).map(|value| convert(value).ok_or_else(|| fault(self))).transpose()
    }

    pub fn text(&mut self, names: &[&str]) -> Result<Option<String>> {
        self.take_as(names, "a string", into_text)
    }

    pub fn flag(&mut self, name: &str) -> Result<bool> {
        Ok(self.take_as(&[name], "true or false", |value| value.as_bool())?.unwrap_or(false))
    }

    pub fn texts(&mut self, name: &str) -> Result<Vec<String>> {
        let texts = |value| {
            if let Value::Array(items) = value { items.into_iter().map(into_text).collect() } else { None }
        };
        Ok(self.take_as(&[name], "a list of strings", texts)?.unwrap_or_default())
    }

    pub fn object(&mut self, names: &[&str]) -> Result<Option<Fields>> {
        let place = |fields: &Self| format!("{}.{}", fields.place, names.first().unwrap_or(&""));
        self.take(names)
            .map(|value| Fields::of(value, place(self).trim_start_matches('.').into()))
            .transpose()
    }

    pub fn required<T>(&self, name: &str, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| self.fault(name, "is missing"))
    }

    /// Takes Sheaf's own part of `extra`, and leaves other programs' parts.
    pub fn own_extra(&mut self) -> Result<Option<Fields>> {
        let Some(Value::Object(extra)) = self.rest.get_mut("extra") else { return Ok(None) };
        let Some(own) = extra.shift_remove("sheaf") else { return Ok(None) };
        if extra.is_empty() {
            self.rest.shift_remove("extra");
        }
        Fields::of(own, format!("{}.extra.sheaf", self.place)).map(Some)
    }
}

pub(crate) fn into_text(value: Value) -> Option<String> {
    if let Value::String(text) = value { Some(text) } else { None }
}

/// JavaScript lists keys that look like array indexes first, in numeric order.
pub(crate) fn in_javascript_order<'a, T>(
    fields: impl IntoIterator<Item = (&'a str, T)>,
) -> Vec<(&'a str, T)> {
    let index =
        |key: &str| key.parse().ok().filter(|index: &u32| index.to_string() == key).unwrap_or(u32::MAX);
    let mut fields: Vec<_> = fields.into_iter().collect();
    fields.sort_by_key(|(key, _)| index(key));
    fields
}

/// Compact JSON being written.
#[derive(Default)]
pub(crate) struct Json {
    pub bytes: Vec<u8>,
}

impl Json {
    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }

    /// Starts a field, after a comma where one is due.
    pub fn key(&mut self, key: &str) -> &mut Self {
        self.item().put(key).raw(":")
    }

    pub fn item(&mut self) -> &mut Self {
        if !matches!(self.bytes.last(), Some(b'{' | b'[')) {
            self.bytes.push(b',');
        }
        self
    }

    /// Writes a string, an integer, or a list of them. Writing to memory cannot fail.
    pub fn put<T: serde::Serialize + ?Sized>(&mut self, value: &T) -> &mut Self {
        let _ = serde_json::to_writer(&mut self.bytes, value);
        self
    }

    pub fn field<T: serde::Serialize + ?Sized>(&mut self, key: &str, value: &T) -> &mut Self {
        self.key(key).put(value)
    }

    pub fn optional<T: serde::Serialize>(&mut self, key: &str, value: Option<T>) -> &mut Self {
        match value {
            Some(value) => self.field(key, &value),
            None => self,
        }
    }

    pub fn fields<'a>(&mut self, fields: impl IntoIterator<Item = (&'a String, &'a Value)>) -> &mut Self {
        for (key, value) in in_javascript_order(fields.into_iter().map(|(key, value)| (key.as_str(), value)))
        {
            self.key(key).value(value);
        }
        self
    }

    pub fn object(&mut self, object: &Object) -> &mut Self {
        self.raw("{").fields(object).raw("}")
    }

    pub fn value(&mut self, value: &Value) -> &mut Self {
        match value {
            Value::Object(object) => self.object(object),
            Value::Array(items) => {
                items.iter().fold(self.raw("["), |json, item| json.item().value(item)).raw("]")
            }
            Value::Number(number) if number.is_f64() => self.float(number.as_f64().unwrap_or_default()),
            other => self.put(other),
        }
    }

    fn float(&mut self, number: f64) -> &mut Self {
        let _ = match number.abs() {
            0.0 => write!(self.bytes, "0"),
            1e-6..1e21 => write!(self.bytes, "{number}"),
            1e21.. => write!(self.bytes, "{}", format!("{number:e}").replace('e', "e+")),
            _ => write!(self.bytes, "{number:e}"),
        };
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_as_json_stringify_does() {
        let value =
            serde_json::from_str(r#"{"b":[1.0,0.5,1e21,1e-7,-0.0],"10":"\u001f\n","2":{},"02":null}"#)
                .unwrap();
        let mut json = Json::default();
        json.value(&value);
        let expected = r#"{"2":{},"10":"\u001f\n","b":[1,0.5,1e+21,1e-7,0],"02":null}"#;
        assert_eq!(String::from_utf8(json.bytes).unwrap(), expected);
    }
}
