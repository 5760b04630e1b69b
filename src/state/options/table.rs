//! The row that declares an option, and the typed handle by which code reads it.

use std::marker::PhantomData;
use std::rc::Rc;

pub use Scope::*;

use super::form::Form;
use crate::base::error::{Result, bail};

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
    pub form: Form,
    pub traits: Traits,
    /// The value under 'compatible', if that is another.
    pub vi: Option<&'static str>,
    /// The local value of a number that stands for "use the global one".
    pub unset: i64,
    /// What an older way to write a value stands for.
    pub shorthand: fn(&str) -> Option<String>,
    /// What Tab offers in a value, where the form does not tell. The names are those of `:command -complete`.
    pub completes: &'static str,
    only: fn(&str) -> bool,
    check: fn(&str) -> Result,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Traits: u16 {
        /// `~` and `$VAR` are expanded in it.
        const FILE_NAMES = 1;
        /// Neither a modeline nor the sandbox may set it.
        const SECURE = 1 << 1;
        /// It holds code, which a modeline may set only under 'modelineexpr'.
        const EXPRESSION = 1 << 2;
        const FUNCTION = 1 << 3;
        const OFF_IN_PASTE = 1 << 4;
        const OFF_IN_BINARY = 1 << 5;
        /// 'compatible' puts it back to its default, and 'nocompatible' leaves it alone.
        const VIM_ONLY = 1 << 6;
        /// `:set all&` leaves it, and `:set` does not count it as changed.
        const OF_THE_SCREEN = 1 << 7;
        /// It needs 'modifiable'.
        const CHANGES_TEXT = 1 << 8;
        /// Its value cannot be read, added to or saved.
        const SECRET = 1 << 9;
    }
}

/// A method of [`OptionRow`] for each of its [`Traits`].
macro_rules! trait_methods {
    ($($method:ident: $flag:ident),*) => {
        $(pub const fn $method(self) -> Self {
            OptionRow { traits: self.traits.union(Traits::$flag), ..self }
        })*
    };
}

impl OptionRow {
    pub const fn new(
        name: &'static str,
        short: &'static str,
        id: OptionId,
        default: fn() -> Setting,
    ) -> Self {
        let (form, traits) = (Form::Free, Traits::empty());
        OptionRow {
            name,
            short,
            id,
            default,
            form,
            traits,
            vi: None,
            unset: -1,
            completes: "",
            shorthand: |_| None,
            only: |_| true,
            check: |_| Ok(()),
        }
    }

    pub const fn takes(self, form: Form) -> Self {
        OptionRow { form, ..self }
    }

    /// Any other value is an "Invalid argument".
    pub const fn only(self, only: fn(&str) -> bool) -> Self {
        OptionRow { only, ..self }
    }

    /// For a check with errors of its own.
    pub const fn check(self, check: fn(&str) -> Result) -> Self {
        OptionRow { check, ..self }
    }

    pub const fn shorthand(self, shorthand: fn(&str) -> Option<String>) -> Self {
        OptionRow { shorthand, ..self }
    }

    pub const fn completes(self, completes: &'static str) -> Self {
        OptionRow { completes, ..self }
    }

    pub const fn vi(self, value: &'static str) -> Self {
        OptionRow { vi: Some(value), ..self }
    }

    pub const fn unset_as(self, unset: i64) -> Self {
        OptionRow { unset, ..self }
    }

    trait_methods! {
        file_names: FILE_NAMES, secure: SECURE, expression: EXPRESSION, function: FUNCTION,
        off_in_paste: OFF_IN_PASTE, off_in_binary: OFF_IN_BINARY, vim_only: VIM_ONLY,
        of_the_screen: OF_THE_SCREEN, changes_text: CHANGES_TEXT, secret: SECRET
    }

    /// Whether it has any of these.
    pub fn is(&self, traits: Traits) -> bool {
        self.traits.intersects(traits)
    }

    /// The checks that need nothing but the value.
    pub fn accept(&self, value: &Setting) -> Result {
        match value {
            Setting::Text(text) => {
                (self.check)(text)?;
                self.form.check_text(text)?;
                if (self.only)(text) { Ok(()) } else { bail!(474, "Invalid argument") }
            }
            Setting::Number(number) => self.form.check_number(*number),
            Setting::Flag(_) | Setting::Unset => Ok(()),
        }
    }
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
///
/// The calls after a row's default are those of [`OptionRow`]. The calls after its `=>` need the editor,
/// which this layer does not know. So they go into a macro with the table's name, and
/// `action::options::effects` expands that among the functions that they name.
macro_rules! options {
    ($effects:ident: $(
        $constant:ident: $type:ty = $scope:ident($name:literal, $short:literal, $default:expr)
        $(.$trait:ident($($value:expr)?))*
        $(=> $($hook:ident($function:expr)).+)?;
    )*) => {
        #[expect(clippy::upper_case_acronyms, reason = "the variants only number the constants")]
        enum Slot { $($constant),* }

        $(pub const $constant: Opt<$type> =
            Opt(OptionId { scope: $scope, slot: Slot::$constant as usize }, std::marker::PhantomData);)*

        pub(super) static ROWS: &[OptionRow] = &[$(
            OptionRow::new($name, $short, $constant.0, || <$type>::into_setting(Literal::typed($default)))
                $(.$trait($($value)?))*
        ),*];

        macro_rules! $effects {
            () => { &[$(Effects::NONE $($(.$hook($function))+)?),*] };
        }
        pub(crate) use $effects;
    };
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
