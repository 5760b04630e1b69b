//! The user's Python, loaded as a library. Only its stable interface is used, so any version will do.
//!
//! `library` has the raw functions. Here they get a safe form: a [`Python`] proves that the thread holds
//! the interpreter's lock, and no [`Object`] outlives that proof.

mod library;
mod locate;

use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{NonNull, null, null_mut};
use std::sync::{Mutex, PoisonError};

use library::{Api, MethodDef, Raw};
pub use library::{is_running, load, start, wake};
pub use locate::{Missing, Wish};

/// A Python exception is pending.
pub struct Raised;

pub type Outcome<'a> = Result<Object<'a>, Raised>;

/// Answers a call of a function that [`Python::function`] made. It gets that function's number.
pub type Host<'h> = &'h dyn for<'a> Fn(Python<'a>, usize, &[Object<'a>]) -> Outcome<'a>;

/// Proof that this thread holds the interpreter's lock.
#[derive(Clone, Copy)]
pub struct Python<'a>(&'static Api, PhantomData<&'a *mut ()>);

/// A counted reference.
pub struct Object<'a>(NonNull<c_void>, Python<'a>);

/// What an object is, if it is of exactly one of these types.
pub enum Shape<'o, 'a> {
    None,
    Number(i64),
    Float(f64),
    /// The contents of `bytes`, or of a `str` that is valid Unicode.
    Text(&'o [u8]),
    List(Vec<Object<'a>>),
    Token(usize),
    Other,
}

thread_local! {
    static HOST: Cell<Option<Host<'static>>> = const { Cell::new(None) };
}

/// The numbers of the tokens that Python has freed, on whichever thread.
static FREED: Mutex<Vec<usize>> = Mutex::new(Vec::new());

const TOKEN: &CStr = c"vim.handle";

pub fn freed_tokens() -> Vec<usize> {
    std::mem::take(&mut FREED.lock().unwrap_or_else(PoisonError::into_inner))
}

/// Runs something when it goes, also after a panic.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)()
    }
}

/// Runs `work` with the lock held, and with `host` answering the calls of this thread. `None` if Python has
/// not been started.
pub fn enter<T>(host: Host, work: impl for<'a> FnOnce(Python<'a>) -> T) -> Option<T> {
    let api = library::running()?;
    // SAFETY: the longer life is never used, since the outer host is put back before this returns.
    let outer = HOST.replace(Some(unsafe { std::mem::transmute::<Host, Host<'static>>(host) }));
    // SAFETY: Python is running, and the release is given what the matching call gave.
    let state = unsafe { (api.PyGILState_Ensure)() };
    let _leave = Finally(|| {
        // SAFETY: as above.
        unsafe { (api.PyGILState_Release)(state) };
        HOST.set(outer);
    });
    let _attention = library::Attention::new();
    Some(work(Python(api, PhantomData)))
}

/// Calls a function of the library.
macro_rules! ffi {
    ($python:expr, $name:ident($($argument:expr),*)) => {
        // SAFETY: the `Python` proves that the lock is held. Each caller in this file passes live objects of
        // the types that the function asks for, and strings that end in NUL or come with their length.
        unsafe { ($python.0.$name)($($argument),*) }
    };
}

extern "C" fn answer(number: Raw, arguments: Raw) -> Raw {
    let Some(api) = library::running() else { return null_mut() };
    // Python calls this with its lock held.
    let python = Python(api, PhantomData);
    let Some(host) = HOST.get() else {
        python.fail(c"the vim module can only be used by the thread that the editor calls");
        return null_mut();
    };
    let work = || {
        let item = |index| python.borrowed(ffi!(python, PyTuple_GetItem(arguments, index)));
        let arguments: smallvec::SmallVec<[Object; 4]> =
            (0..ffi!(python, PyTuple_Size(arguments))).map(item).collect::<Result<_, _>>()?;
        host(python, ffi!(python, PyLong_AsLongLongAndOverflow(number, &mut 0)) as usize, &arguments)
    };
    let outcome = catch_unwind(AssertUnwindSafe(work));
    outcome.unwrap_or_else(|_| Err(python.fail(c"E685: Internal error"))).map_or(null_mut(), Object::into_raw)
}

extern "C" fn free_token(token: Raw) {
    if let Some(api) = library::running() {
        let number = ffi!(Python(api, PhantomData), PyCapsule_GetPointer(token, TOKEN.as_ptr())).addr() - 1;
        FREED.lock().unwrap_or_else(PoisonError::into_inner).push(number);
    }
}

impl<'a> Python<'a> {
    fn owned(self, raw: Raw) -> Outcome<'a> {
        NonNull::new(raw).map(|raw| Object(raw, self)).ok_or(Raised)
    }

    fn borrowed(self, raw: Raw) -> Outcome<'a> {
        ffi!(self, Py_IncRef(raw));
        self.owned(raw)
    }

    /// Lets Python's other threads run meanwhile. No object can get into `work`, since none lives for ever.
    pub fn unlocked<S: 'static, A: 'static, T>(
        self,
        subject: &mut S,
        arguments: &[A],
        work: fn(&mut S, &[A]) -> T,
    ) -> T {
        let thread = ffi!(self, PyEval_SaveThread());
        let _lock = Finally(|| ffi!(self, PyEval_RestoreThread(thread)));
        work(subject, arguments)
    }

    pub fn none(self) -> Outcome<'a> {
        self.borrowed(self.0._Py_NoneStruct.0)
    }

    pub fn flag(self, flag: bool) -> Outcome<'a> {
        self.owned(ffi!(self, PyBool_FromLong(flag.into())))
    }

    pub fn number(self, number: i64) -> Outcome<'a> {
        self.owned(ffi!(self, PyLong_FromLongLong(number)))
    }

    pub fn float(self, float: f64) -> Outcome<'a> {
        self.owned(ffi!(self, PyFloat_FromDouble(float)))
    }

    /// A `str`, in which bytes that are not UTF-8 become surrogates.
    pub fn text(self, text: &[u8]) -> Outcome<'a> {
        let (start, len) = (text.as_ptr().cast(), text.len() as isize);
        self.owned(ffi!(self, PyUnicode_DecodeUTF8(start, len, c"surrogateescape".as_ptr())))
    }

    pub fn bytes(self, bytes: &[u8]) -> Outcome<'a> {
        self.owned(ffi!(self, PyBytes_FromStringAndSize(bytes.as_ptr().cast(), bytes.len() as isize)))
    }

    pub fn list(self) -> Outcome<'a> {
        self.owned(ffi!(self, PyList_New(0)))
    }

    pub fn dict(self) -> Outcome<'a> {
        self.owned(ffi!(self, PyDict_New()))
    }

    pub fn tuple(self, items: &[Object<'a>]) -> Outcome<'a> {
        let tuple = self.owned(ffi!(self, PyTuple_New(items.len() as isize)))?;
        for (index, item) in (0..).zip(items) {
            ffi!(self, PyTuple_SetItem(tuple.raw(), index, item.clone().into_raw()));
        }
        Ok(tuple)
    }

    /// An object that only stands for a number. [`freed_tokens`] tells when it has gone.
    pub fn token(self, number: usize) -> Outcome<'a> {
        let pointer = std::ptr::without_provenance_mut(number + 1);
        self.owned(ffi!(self, PyCapsule_New(pointer, TOKEN.as_ptr(), free_token)))
    }

    /// A function that calls the [`Host`].
    pub fn function(self, name: &'static CStr, number: usize) -> Outcome<'a> {
        const TAKES_A_TUPLE: i32 = 1;
        let definition =
            MethodDef { name: name.as_ptr(), function: answer, flags: TAKES_A_TUPLE, doc: null() };
        let (definition, number) = (Box::leak(Box::new(definition)), self.number(number as i64)?);
        self.owned(ffi!(self, PyCFunction_NewEx(definition, number.raw(), null_mut())))
    }

    /// The module of that name, which is made empty if there is none.
    pub fn module(self, name: &CStr) -> Outcome<'a> {
        self.borrowed(ffi!(self, PyImport_AddModule(name.as_ptr())))
    }

    pub fn define_module(self, name: &CStr, source: &str) -> Outcome<'a> {
        const STATEMENTS: i32 = 257;
        let terminated = |text: &str| CString::new(text).map_err(|_| self.fail(c"embedded null byte"));
        let (source, file) = (terminated(source)?, terminated(&format!("<{}>", name.to_string_lossy()))?);
        let code = self.owned(ffi!(self, Py_CompileString(source.as_ptr(), file.as_ptr(), STATEMENTS)))?;
        self.owned(ffi!(self, PyImport_ExecCodeModule(name.as_ptr(), code.raw())))
    }

    /// Raises a `RuntimeError`.
    pub fn fail(self, message: &CStr) -> Raised {
        // SAFETY: the library has this variable, and has filled it in since it was started.
        let kind = unsafe { *self.0.PyExc_RuntimeError.0.cast::<Raw>() };
        ffi!(self, PyErr_SetString(kind, message.as_ptr()));
        Raised
    }

    /// Ends the pending exception, and gives its class and its text.
    pub fn catch(self, _: Raised) -> [String; 2] {
        let [mut kind, mut value, mut trace] = [null_mut(); 3];
        ffi!(self, PyErr_Fetch(&mut kind, &mut value, &mut trace));
        let [kind, value, _] = [kind, value, trace].map(|raw| self.owned(raw));
        [kind, value].map(|part| {
            let text = part.and_then(|part| self.owned(ffi!(self, PyObject_Str(part.raw()))));
            ffi!(self, PyErr_Clear());
            match text.as_ref().map(Object::shape) {
                Ok(Shape::Text(text)) => String::from_utf8_lossy(text).into(),
                _ => String::new(),
            }
        })
    }
}

impl<'a> Object<'a> {
    fn raw(&self) -> Raw {
        self.0.as_ptr()
    }

    fn into_raw(self) -> Raw {
        std::mem::ManuallyDrop::new(self).raw()
    }

    pub fn shape(&self) -> Shape<'_, 'a> {
        let (python, raw) = (self.1, self.raw());
        let Ok(kind) = python.owned(ffi!(python, PyObject_Type(raw))) else { return Shape::Other };
        let (api, is) = (python.0, |other: &library::Data| kind.raw() == other.0);
        let (mut start, mut len): (*const c_char, isize) = (null(), 0);
        if is(&api.PyUnicode_Type) {
            start = ffi!(python, PyUnicode_AsUTF8AndSize(raw, &mut len));
            if start.is_null() {
                ffi!(python, PyErr_Clear());
            }
        } else if is(&api.PyBytes_Type) {
            ffi!(python, PyBytes_AsStringAndSize(raw, &mut start, &mut len));
        }
        match () {
            // SAFETY: the bytes belong to this object, which never changes them.
            _ if !start.is_null() => {
                Shape::Text(unsafe { std::slice::from_raw_parts(start.cast(), len as usize) })
            }
            _ if raw == api._Py_NoneStruct.0 => Shape::None,
            _ if is(&api.PyLong_Type) => {
                let mut overflow = 0;
                let number = ffi!(python, PyLong_AsLongLongAndOverflow(raw, &mut overflow));
                if overflow == 0 { Shape::Number(number) } else { Shape::Other }
            }
            _ if is(&api.PyFloat_Type) => Shape::Float(ffi!(python, PyFloat_AsDouble(raw))),
            _ if is(&api.PyList_Type) => {
                let item = |index| python.borrowed(ffi!(python, PyList_GetItem(raw, index))).ok();
                Shape::List((0..ffi!(python, PyList_Size(raw))).filter_map(item).collect())
            }
            _ if ffi!(python, PyCapsule_IsValid(raw, TOKEN.as_ptr())) != 0 => {
                Shape::Token(ffi!(python, PyCapsule_GetPointer(raw, TOKEN.as_ptr())).addr() - 1)
            }
            _ => Shape::Other,
        }
    }

    pub fn attribute(&self, name: &CStr) -> Outcome<'a> {
        self.1.owned(ffi!(self.1, PyObject_GetAttrString(self.raw(), name.as_ptr())))
    }

    pub fn set_attribute(&self, name: &CStr, value: &Object) -> Result<(), Raised> {
        succeeded(ffi!(self.1, PyObject_SetAttrString(self.raw(), name.as_ptr(), value.raw())))
    }

    pub fn set_item(&self, key: &Object, value: &Object) -> Result<(), Raised> {
        succeeded(ffi!(self.1, PyObject_SetItem(self.raw(), key.raw(), value.raw())))
    }

    pub fn append(&self, item: &Object) -> Result<(), Raised> {
        succeeded(ffi!(self.1, PyList_Append(self.raw(), item.raw())))
    }

    pub fn call(&self, arguments: &[Object<'a>]) -> Outcome<'a> {
        let arguments = self.1.tuple(arguments)?;
        self.1.owned(ffi!(self.1, PyObject_CallObject(self.raw(), arguments.raw())))
    }
}

fn succeeded(status: i32) -> Result<(), Raised> {
    if status < 0 { Err(Raised) } else { Ok(()) }
}

impl Clone for Object<'_> {
    fn clone(&self) -> Self {
        ffi!(self.1, Py_IncRef(self.raw()));
        Object(self.0, self.1)
    }
}

impl Drop for Object<'_> {
    fn drop(&mut self) {
        ffi!(self.1, Py_DecRef(self.raw()));
    }
}
