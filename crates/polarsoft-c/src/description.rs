//! Descriptions from and to JSON, and what there is to warn of in them.

use std::ffi::{CStr, CString};
use std::fmt::{self, Display};

use polarsoft::table::{Described, Form};
use polarsoft::{DecoderSpec, Warning, stock_registry};
use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserializer as _, Serialize};
use serde_json::{Deserializer, Map, Value};

use crate::status::{Failure, Result, Status};

/// A description as it was given.
pub(crate) struct Given<S> {
    pub spec: S,
    flags: Vec<&'static str>,
    /// Of values that are valid, but probably not what was meant.
    doubts: Vec<Warning>,
}

impl<S: Described + DeserializeOwned> Given<S> {
    /// An error names the key at fault.
    pub fn parse(json: &CStr) -> Result<Self> {
        Self::of(object(json)?)
    }

    /// A value that is no list is read as its flag would be, if it has one. So a caller need not know that the CRC 11
    /// is saved as text, and the scale 0.5 as a list.
    pub fn of(mut values: Map<String, Value>) -> Result<Self> {
        let flags = S::ROWS.iter().filter(|row| row.flag.form != Form::Absent);
        let texts = Vec::from_iter(flags.filter_map(|row| Some((row, text_of(values.get(row.field)?)?))));
        values.retain(|key, _| texts.iter().all(|(row, _)| row.field != key));
        nest_own_options(&mut values, texts.iter().find(|(row, _)| row.field == "kind").map(|(_, name)| name));
        let mut spec: S = serde_path_to_error::deserialize(Value::Object(values)).map_err(refused)?;
        for (row, text) in &texts {
            row.set(&mut spec, text).map_err(|cause| refused(format_args!("{} = {text}: {cause}", row.field)))?;
        }
        let flags = texts.iter().map(|(row, _)| row.field).collect();
        Ok(Self { spec, flags, doubts: texts.iter().filter_map(|(row, text)| row.doubt(text)).collect() })
    }

    /// Whether this key had a value that a flag could have.
    pub fn has(&self, key: &str) -> bool {
        self.flags.contains(&key)
    }

    /// The keys that are probably not meant, or have no effect.
    pub fn warnings(&self, resolved: &S) -> impl Iterator<Item = Warning> {
        let changed = S::ROWS.iter().filter(|row| row.is_set(&self.spec));
        self.doubts.iter().cloned().chain(changed.filter_map(move |row| row.unused([(&self.spec, resolved)])))
    }
}

pub(crate) fn object(json: &CStr) -> Result<Map<String, Value>> {
    let mut source = Deserializer::from_slice(json.to_bytes());
    let values = source.deserialize_map(EachKeyOnce).and_then(|values| source.end().map(|()| values));
    values.map_err(|error| refused(format_args!("the description cannot be read: {error}")))
}

/// Moves the own options of a registered decoder, such as "max_patterns", to where a saved description has them.
fn nest_own_options(values: &mut Map<String, Value>, name: Option<&String>) {
    let options = name.and_then(|name| stock_registry().find(name)).map_or(&[][..], |entry| entry.options());
    let keys = options.iter().map(|option| option.name().replace('-', "_"));
    for key in keys.filter(|key| DecoderSpec::ROWS.iter().all(|row| row.field != key)) {
        if let Some(value) = values.remove(&key) {
            match values.entry("options").or_insert(Map::new().into()) {
                Value::Object(own) => own.insert(key, value),
                _ => values.insert(key, value),
            };
        }
    }
}

pub(crate) fn text_of(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        Value::Null | Value::Array(_) | Value::Object(_) => None,
    }
}

/// Reads an object. A plain [`Map`] would keep the last of two values for one key.
struct EachKeyOnce;

impl<'a> Visitor<'a> for EachKeyOnce {
    type Value = Map<String, Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> std::result::Result<Self::Value, A::Error> {
        let mut values = Map::new();
        while let Some((key, value)) = entries.next_entry::<String, Value>()? {
            if values.insert(key.clone(), value).is_some() {
                return Err(de::Error::custom(format_args!("{key} is given twice")));
            }
        }
        Ok(values)
    }
}

pub(crate) fn refused(cause: impl Display) -> Failure {
    Status::BAD_DESCRIPTION.because(cause)
}

pub(crate) fn to_json(spec: &impl Serialize) -> Result<CString> {
    serde_json::to_string(spec).map(c_string).map_err(refused)
}

/// Cures that are options in Python, and what a C program does in their place.
const IN_C: [(&str, &str); 2] = [("llr_scale=", "a scale of "), ("hard_input=True", "4 for each 0 and -4 for each 1")];

/// One to a line.
pub(crate) fn lines(warnings: impl IntoIterator<Item = Warning>) -> CString {
    let text: String = warnings.into_iter().map(|warning| warning.with_keywords() + "\n").collect();
    c_string(IN_C.iter().fold(text, |text, (python, c)| text.replace(python, c)))
}

fn c_string(text: String) -> CString {
    CString::new(text.replace('\0', "")).unwrap_or_default()
}
