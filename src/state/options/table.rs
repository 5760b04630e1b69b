//! The row that declares an option, and the typed handle by which code reads it.

use std::marker::PhantomData;
use std::rc::Rc;

pub use Scope::*;

/// The value of a string option.
pub type Words = Rc<str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Global,
    Buffer,
    Window,
    /// The global value holds until a buffer sets its own.
    GlobalOrBuffer,
    GlobalOrWindow,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    Flag(bool),
    Number(i64),
    Text(Words),
    /// A local value that defers to the global one.
    Unset,
}

#[derive(Debug)]
pub struct OptionRow {
    pub name: &'static str,
    pub short: &'static str,
    pub id: OptionId,
    pub default: fn() -> Setting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OptionId {
    pub scope: Scope,
    /// The option's place among those of its table.
    pub slot: usize,
}

/// An option whose value is a `T`.
#[derive(Debug)]
pub struct Opt<T>(pub OptionId, pub PhantomData<fn() -> T>);

impl<T> Clone for Opt<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Opt<T> {}

pub trait OptionType {
    /// Always `Self`. Naming it keeps `f(&state.get(option))` from inferring the type backwards.
    type Value;
    fn from_setting(setting: &Setting) -> Self::Value;
    fn into_setting(self) -> Setting;
}

impl OptionType for bool {
    type Value = Self;

    #[inline]
    fn from_setting(setting: &Setting) -> bool {
        matches!(setting, Setting::Flag(true))
    }

    fn into_setting(self) -> Setting {
        Setting::Flag(self)
    }
}

impl OptionType for i64 {
    type Value = Self;

    #[inline]
    fn from_setting(setting: &Setting) -> i64 {
        if let Setting::Number(number) = setting { *number } else { 0 }
    }

    fn into_setting(self) -> Setting {
        Setting::Number(self)
    }
}

impl OptionType for usize {
    type Value = Self;

    #[inline]
    fn from_setting(setting: &Setting) -> usize {
        i64::from_setting(setting).clamp(0, i32::MAX.into()) as usize
    }

    fn into_setting(self) -> Setting {
        Setting::Number(self as i64)
    }
}

impl OptionType for Words {
    type Value = Self;

    #[inline]
    fn from_setting(setting: &Setting) -> Words {
        if let Setting::Text(text) = setting { text.clone() } else { Words::default() }
    }

    fn into_setting(self) -> Setting {
        Setting::Text(self)
    }
}

/// Declares a table of options: `ROWS`, and a typed constant for each.
macro_rules! options {
    ($($constant:ident: $type:ty = $scope:ident($name:literal, $short:literal, $default:expr);)*) => {
        #[expect(clippy::upper_case_acronyms, reason = "the variants only number the constants")]
        enum Slot { $($constant),* }

        $(pub const $constant: Opt<$type> =
            Opt(OptionId { scope: $scope, slot: Slot::$constant as usize }, std::marker::PhantomData);)*

        pub(super) static ROWS: &[OptionRow] = &[$(OptionRow {
            name: $name,
            short: $short,
            id: $constant.0,
            default: || <$type>::into_setting(options!(@value $default)),
        }),*];
    };
    (@value $default:expr) => { Literal::typed($default) };
}

pub(super) use options;

/// Turns a default as it is written in a table into the option's type.
pub trait Literal<T> {
    fn typed(self) -> T;
}

impl<T> Literal<T> for T {
    fn typed(self) -> T {
        self
    }
}

impl Literal<Words> for &str {
    fn typed(self) -> Words {
        self.into()
    }
}
