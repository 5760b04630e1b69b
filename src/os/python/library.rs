//! Loading Python's library, starting the interpreter, and getting its attention for CTRL-C.

use std::ffi::{CStr, CString, c_char, c_int, c_long, c_void};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use libloading::Library;

use super::locate::{self, Missing, Wish};

pub type Raw = *mut c_void;

/// The address of a variable of the library.
pub struct Data(pub Raw);

// SAFETY: the address is the same on every thread, and is only used under the interpreter's lock.
unsafe impl Send for Data {}
// SAFETY: as above.
unsafe impl Sync for Data {}

#[repr(C)]
pub struct MethodDef {
    pub name: *const c_char,
    pub function: extern "C" fn(Raw, Raw) -> Raw,
    pub flags: c_int,
    pub doc: *const c_char,
}

macro_rules! api {
    (data: $($data:ident)*; $($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        #[expect(non_snake_case, reason = "these are the library's own names")]
        pub struct Api {
            $(pub $data: Data,)*
            $(pub $name: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
        }

        impl Api {
            fn of(library: &'static Library) -> Result<Api, libloading::Error> {
                // SAFETY: the types are those of Python's headers, and the library is never unloaded.
                unsafe {
                    Ok(Api {
                        $($data: Data(*library.get(stringify!($data).as_bytes())?),)*
                        $($name: *library.get(stringify!($name).as_bytes())?,)*
                    })
                }
            }
        }
    };
}

api! {
    data: _Py_NoneStruct PyBytes_Type PyExc_RuntimeError PyFloat_Type PyList_Type PyLong_Type PyUnicode_Type;
    Py_CompileString(*const c_char, *const c_char, c_int) -> Raw;
    Py_DecodeLocale(*const c_char, *mut usize) -> *mut c_void;
    Py_DecRef(Raw);
    Py_GetVersion() -> *const c_char;
    Py_IncRef(Raw);
    Py_InitializeEx(c_int);
    Py_SetProgramName(*const c_void);
    Py_SetPythonHome(*const c_void);
    PyBool_FromLong(c_long) -> Raw;
    PyBytes_AsStringAndSize(Raw, *mut *const c_char, *mut isize) -> c_int;
    PyBytes_FromStringAndSize(*const c_char, isize) -> Raw;
    PyCapsule_GetPointer(Raw, *const c_char) -> *mut c_void;
    PyCapsule_IsValid(Raw, *const c_char) -> c_int;
    PyCapsule_New(*mut c_void, *const c_char, extern "C" fn(Raw)) -> Raw;
    PyCFunction_NewEx(*mut MethodDef, Raw, Raw) -> Raw;
    PyDict_New() -> Raw;
    PyErr_Clear();
    PyErr_Fetch(*mut Raw, *mut Raw, *mut Raw);
    PyErr_SetInterrupt();
    PyErr_SetString(Raw, *const c_char);
    PyEval_RestoreThread(*mut c_void);
    PyEval_SaveThread() -> *mut c_void;
    PyFloat_AsDouble(Raw) -> f64;
    PyFloat_FromDouble(f64) -> Raw;
    PyGILState_Ensure() -> c_int;
    PyGILState_Release(c_int);
    PyImport_AddModule(*const c_char) -> Raw;
    PyImport_ExecCodeModule(*const c_char, Raw) -> Raw;
    PyList_Append(Raw, Raw) -> c_int;
    PyList_GetItem(Raw, isize) -> Raw;
    PyList_New(isize) -> Raw;
    PyList_Size(Raw) -> isize;
    PyLong_AsLongLongAndOverflow(Raw, *mut c_int) -> i64;
    PyLong_FromLongLong(i64) -> Raw;
    PyObject_CallObject(Raw, Raw) -> Raw;
    PyObject_GetAttrString(Raw, *const c_char) -> Raw;
    PyObject_SetAttrString(Raw, *const c_char, Raw) -> c_int;
    PyObject_SetItem(Raw, Raw, Raw) -> c_int;
    PyObject_Str(Raw) -> Raw;
    PyObject_Type(Raw) -> Raw;
    PyTuple_GetItem(Raw, isize) -> Raw;
    PyTuple_New(isize) -> Raw;
    PyTuple_SetItem(Raw, isize, Raw) -> c_int;
    PyTuple_Size(Raw) -> isize;
    PyUnicode_AsUTF8AndSize(Raw, *mut isize) -> *const c_char;
    PyUnicode_DecodeUTF8(*const c_char, isize, *const c_char) -> Raw;
}

struct Loaded {
    api: Api,
    /// The `python3` that goes with the library. Python finds its modules and its environment from there.
    program: Vec<u8>,
    home: Vec<u8>,
}

static LOADED: OnceLock<Loaded> = OnceLock::new();

/// The thread that started Python, which is the only one that it lets handle signals.
static STARTER: OnceLock<usize> = OnceLock::new();

/// How many calls into Python are running.
static DEPTH: AtomicUsize = AtomicUsize::new(0);

fn open(file: &Path) -> Option<Api> {
    // SAFETY: loading runs the library's own start-up code. It is the user's Python, or one that they named.
    // Its modules in C look for its functions among the global names.
    let library = unsafe {
        #[cfg(unix)]
        let library = libloading::os::unix::Library::open(Some(file), libc::RTLD_NOW | libc::RTLD_GLOBAL);
        #[cfg(not(unix))]
        let library = Library::new(file);
        library.ok()?
    };
    #[cfg(unix)]
    let library = Library::from(library);
    Api::of(Box::leak(Box::new(library))).ok()
}

/// Such as `3.11`.
fn version(api: &Api) -> String {
    // SAFETY: it may be called before the start, and gives a constant string.
    let whole = unsafe { CStr::from_ptr((api.Py_GetVersion)()) }.to_string_lossy();
    whole.split('.').take(2).collect::<Vec<_>>().join(".")
}

/// Finds and loads the library, unless that has been done.
pub fn load(wish: &Wish) -> Result<(), Missing> {
    if LOADED.get().is_some() {
        return Ok(());
    }
    let (api, found) = if wish.library.is_empty() {
        let found = locate::ask(b"python3", wish)?;
        let api =
            found.libraries.iter().find_map(|file| open(file).filter(|api| version(api) == found.version));
        (api.ok_or_else(|| Missing::Library(found.version.clone()))?, found)
    } else {
        let api = open(&crate::os::path::to_path(&wish.library)).ok_or(Missing::Named)?;
        let found = locate::of_version(&version(&api), wish)?;
        (api, found)
    };
    LOADED.get_or_init(|| Loaded { api, program: found.program, home: wish.home.clone() });
    Ok(())
}

/// Starts the interpreter that was loaded. Python ends the process if that fails, which is why the same
/// one was first tried as a program.
pub fn start() {
    let Some(Loaded { api, program, home }) = LOADED.get().filter(|_| !is_running()) else { return };
    // SAFETY: these are the calls that may come before the start. The wide strings are never freed, as Python
    // wants. The start leaves this thread with the lock, which it then gives up.
    unsafe {
        let wide = |text: &[u8]| {
            let text = CString::new(text).ok().filter(|text| !text.is_empty())?;
            Some((api.Py_DecodeLocale)(text.as_ptr(), std::ptr::null_mut())).filter(|wide| !wide.is_null())
        };
        wide(program).into_iter().for_each(|name| (api.Py_SetProgramName)(name));
        wide(home).into_iter().for_each(|name| (api.Py_SetPythonHome)(name));
        (api.Py_InitializeEx)(0);
        (api.PyEval_SaveThread)();
        #[cfg(unix)]
        STARTER.get_or_init(|| libc::pthread_self() as usize);
    }
    STARTER.get_or_init(|| 0);
}

pub fn is_running() -> bool {
    STARTER.get().is_some()
}

pub fn running() -> Option<&'static Api> {
    LOADED.get().filter(|_| is_running()).map(|loaded| &loaded.api)
}

/// While one lives, [`wake`] reaches Python.
pub struct Attention;

impl Attention {
    pub fn new() -> Attention {
        DEPTH.fetch_add(1, Ordering::Relaxed);
        Attention
    }
}

impl Drop for Attention {
    fn drop(&mut self) {
        DEPTH.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Makes running Python code call its handler for SIGURG, or on Windows for SIGINT. A real signal also ends
/// a `sleep()` or a read, and this one does nothing to a program that has no handler for it.
pub fn wake() {
    let Some((api, &thread)) = running().zip(STARTER.get()).filter(|_| DEPTH.load(Ordering::Relaxed) > 0)
    else {
        return;
    };
    // SAFETY: both may be called from any thread, without the lock. The core thread lives as long as the process.
    unsafe {
        if thread == 0 {
            (api.PyErr_SetInterrupt)();
        }
        #[cfg(unix)]
        libc::pthread_kill(thread as libc::pthread_t, libc::SIGURG);
    }
}
