//! A registered decoder in a description: its name, its options, and how it is built.

use std::fmt::Display;
use std::sync::LazyLock;

use polarsoft_registry::{DecoderEntry, Options, Registry};

use super::table::{Described, Form, Row};
use crate::{Code, CodeKind, Decoder, DecoderKind, DecoderSpec, Error, Result};

/// The registered decoders that come with polarsoft. Every description knows them by name.
pub fn stock_registry() -> &'static Registry {
    static STOCK: LazyLock<Registry> = LazyLock::new(|| {
        let stock = polarsoft_anycode::entries().into_iter().try_fold(Registry::new(), Registry::with);
        stock.expect("our own names are fit for a command line")
    });
    &STOCK
}

/// The built-in option that has this flag.
fn built_in(flag: &str) -> Option<&'static Row<DecoderSpec>> {
    let flag = flag.replace('_', "-");
    DecoderSpec::ROWS.iter().find(|row| row.flag.form != Form::Absent && row.flag.name == flag)
}

/// Whether `entry` has the built-in option of this field. Those of the loops around a decoder are for all.
pub(super) fn takes(entry: &DecoderEntry, field: &str) -> bool {
    let is_declared = |row: &Row<DecoderSpec>| row.field == field && entry.find_option(row.flag.name).is_some();
    let is_for_all = DecoderSpec::takers(field).is_empty() && !matches!(field, "kind" | "math" | "simd");
    is_for_all || DecoderSpec::ROWS.iter().any(is_declared)
}

impl Row<DecoderSpec> {
    /// Its help, which also names the decoders of `registry` and the stock ones.
    pub fn help_with(&self, registry: &Registry) -> String {
        if self.field == "kind" {
            let names = |names: Vec<&str>| format!("{}]", names.join(", "));
            let built_in = DecoderKind::ALL.iter().map(|kind| kind.name()).collect();
            return self.help().replace(&names(built_in), &names(DecoderSpec::names(registry)));
        }
        let takers = takers(self.flag.name, registry);
        let is_for_all = DecoderSpec::takers(self.field).is_empty() && self.field != "max_unlisted";
        if takers.is_empty() || is_for_all { self.help() } else { format!("{} [also for: {takers}]", self.help()) }
    }
}

/// The stock decoders and those of `registry`, which overrule them.
fn entries(registry: &Registry) -> impl Iterator<Item = &DecoderEntry> {
    let stock = stock_registry().entries().iter().filter(|entry| registry.find(entry.name()).is_none());
    stock.chain(registry.entries())
}

/// The decoders that declare an option, each with its default.
fn takers(flag: &str, registry: &Registry) -> String {
    let takers = entries(registry).filter_map(|entry| match entry.find_option(flag)?.default_value() {
        Some(default) => Some(format!("{} (default {default})", entry.name())),
        None => Some(entry.name().to_owned()),
    });
    Vec::from_iter(takers).join(", ")
}

impl DecoderSpec {
    /// The flags that registered decoders add to the built-in ones, each with its help.
    #[doc(hidden)]
    pub fn registered_flags(registry: &Registry) -> Vec<(String, String)> {
        let mut flags: Vec<(String, String)> = Vec::new();
        for option in entries(registry).flat_map(DecoderEntry::options) {
            let (name, help) = (option.name(), option.help().trim_end_matches('.'));
            if built_in(name).is_none() && flags.iter().all(|(known, _)| known != name) {
                flags.push((name.into(), format!("{help} [for: {}]", takers(name, registry))));
            }
        }
        flags
    }

    /// The decoder of this name with every default: one of `registry`, or else one that comes with polarsoft.
    pub fn named(name: &str, registry: &Registry) -> Result<Self> {
        Self::default().renamed(name, registry)
    }

    /// The same options for the decoder of this name.
    #[doc(hidden)]
    pub fn renamed(self, name: &str, registry: &Registry) -> Result<Self> {
        let registries = [registry, stock_registry()];
        let (kind, entry) = (name.parse().ok(), registries.iter().find_map(|registry| registry.find(name)));
        match (kind, entry) {
            (Some(_), Some(_)) => {
                Err(Error::Invalid(format!("a registered decoder cannot be named {name}, as ours is")))
            }
            (None, None) => {
                let names = format!("one of {}", Self::names(registry).join(", "));
                Err(Error::out_of_range("the decoder", format_args!("{name:?}"), names))
            }
            _ => Ok(Self { kind, entry: entry.cloned(), ..self }),
        }
    }

    /// The names that [`named`](Self::named) takes.
    pub fn names(registry: &Registry) -> Vec<&str> {
        DecoderKind::ALL.iter().map(|kind| kind.name()).chain(entries(registry).map(DecoderEntry::name)).collect()
    }

    /// Sets an option by the name of its flag, be it built in or one of the registered decoder's own.
    pub fn option(mut self, name: &str, value: impl Display) -> Result<Self> {
        let value = value.to_string();
        if let Some(row) = built_in(name) {
            row.set(&mut self, &value).map_err(|cause| Error::Invalid(format!("{name} cannot be {value}: {cause}")))?;
            return Ok(self);
        }
        let value = self.declared(name)?.normalised(&value)?;
        Ok(Self { options: self.options.with(name, value), ..self })
    }

    /// The name of its decoder, if a saved file has named one that this program does not have.
    pub fn lacking(&self) -> Option<&str> {
        self.entry.as_ref().filter(|entry| entry.is_missing()).map(DecoderEntry::name)
    }

    pub(crate) fn decodes_whole_code(&self) -> bool {
        self.entry.as_ref().is_some_and(DecoderEntry::is_for_whole_code)
    }

    pub(super) fn set_name(&mut self, name: &str) -> Result<(), String> {
        *self = self.clone().renamed(name, &Registry::new()).map_err(|error| error.to_string())?;
        Ok(())
    }

    /// A file may name a decoder of another program. It then still opens.
    pub(super) fn set_saved_name(&mut self, name: &str) -> Result<(), String> {
        if self.set_name(name).is_err() {
            (self.kind, self.entry) = (None, Some(DecoderEntry::missing(name)));
        }
        Ok(())
    }

    fn declared(&self, name: &str) -> Result<&polarsoft_registry::DecoderOption> {
        let option = self.entry.as_ref().and_then(|entry| entry.find_option(name));
        option.ok_or_else(|| Error::Invalid(format!("{} has no option {name}", self.name_for(CodeKind::Polar))))
    }

    pub(super) fn check_own_options(&self) -> Result<()> {
        if let Some(name) = self.lacking() {
            return Self::named(name, &Registry::new()).map(drop);
        }
        self.options.iter().try_for_each(|(name, value)| self.declared(name)?.normalised(value).map(drop))
    }

    /// The same with the defaults of `entry` spelled out. The value of a built-in option stands in that one's field.
    pub(super) fn with_defaults_of(&self, entry: &DecoderEntry, code: CodeKind) -> Self {
        entry.options().iter().fold(self.clone(), |spec, option| {
            let given = spec.options.given::<String>(option.name()).ok().flatten();
            let is_open = built_in(option.name()).is_none_or(|row| row.get(&spec).is_empty());
            let default = if code.has_components() { option.default_for_components() } else { option.default_value() };
            let value = given.as_deref().or(default).filter(|_| is_open);
            value.and_then(|value| spec.clone().option(option.name(), value).ok()).unwrap_or(spec)
        })
    }

    /// The values of all the options that `entry` declares.
    pub(super) fn options_of(&self, entry: &DecoderEntry) -> Options {
        let shared =
            entry.options().iter().filter_map(|option| Some((option.name(), built_in(option.name())?.get(self))));
        let own = self.options.iter().map(|(name, value)| (name, value.to_owned()));
        own.chain(shared.filter(|(_, value)| !value.is_empty())).collect()
    }

    /// Those that differ from their defaults, as in `penalty 3`.
    pub(crate) fn own_options_label(&self, of_components: bool) -> Option<String> {
        let is_default = |name, value| {
            let defaults = self.declared(name).map(|option| [option.default_value(), option.default_for_components()]);
            defaults.is_ok_and(|[alone, as_component]| Some(value) == if of_components { as_component } else { alone })
        };
        let changed = self.options.iter().filter(|&(name, value)| !is_default(name, value));
        let changed = Vec::from_iter(changed.map(|(name, value)| format!("{} {value}", name.replace('-', " "))));
        (!changed.is_empty()).then(|| changed.join(", "))
    }

    /// Its registered decoder, if that decodes `code` itself and not a mother code or a component.
    pub(super) fn registered(&self, code: &Code) -> Option<Result<Box<dyn Decoder>>> {
        let (entry, spec) = (self.entry.as_ref()?, self.resolved(CodeKind::Polar));
        let whole = entry.build_whole(code, &spec.options_of(entry));
        whole.or_else(|| match code {
            Code::Linear(code) if !entry.is_for_polar() => {
                Some(spec.retrying(false, |spec| entry.build(code, &spec.options_of(entry))))
            }
            Code::NrLdpc(_) | Code::NrSmallBlock(_) => {
                Some(Err(Error::Unsupported(format!("{} cannot decode this 5G code", entry.name()))))
            }
            _ => None,
        })
    }
}
