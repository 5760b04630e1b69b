//! `Vim.Application` for OLE automation. Each method is one call of the RPC client, over a pair of
//! pipes to this process's own core.

use std::ffi::c_void;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::sync::{Arc, Mutex};

use windows::Win32::Foundation::{
    CLASS_E_NOAGGREGATION, DISP_E_BADPARAMCOUNT, DISP_E_MEMBERNOTFOUND, DISP_E_UNKNOWNNAME, E_FAIL, E_NOTIMPL,
};
use windows::Win32::System::Com::{
    CLSCTX_LOCAL_SERVER, COINIT_MULTITHREADED, CoInitializeEx, CoRegisterClassObject, DISPATCH_FLAGS,
    DISPPARAMS, EXCEPINFO, IClassFactory, IClassFactory_Impl, IDispatch, IDispatch_Impl, ITypeInfo,
    REGCLS_MULTIPLEUSE,
};
use windows::Win32::System::Ole::{ACTIVEOBJECT_WEAK, RegisterActiveObject};
use windows::Win32::System::Registry::{HKEY_CURRENT_USER, REG_SZ, RegDeleteTreeW, RegSetKeyValueW};
use windows::Win32::System::Variant::{VAR_CHANGE_FLAGS, VARIANT, VT_BSTR, VariantChangeType};
use windows::core::{BOOL, BSTR, GUID, HSTRING, IUnknown, Interface, PCWSTR, Ref, Result, implement};

use super::client::Link;
use crate::editor::Editor;
use crate::os::stream::{Sink, Source};

const CLASS: GUID = GUID::from_u128(0x6b0c1f5e_52d7_4c0a_9a44_7e1d3c9b8f21);
const NAME: &str = "Vim.Application";
/// Their numbers count from 1.
const METHODS: [&str; 4] = ["SendKeys", "Eval", "SetForeground", "GetHwnd"];

struct Pipes(PipeReader, PipeWriter);

impl Read for Pipes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Write for Pipes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[implement(IDispatch, IClassFactory)]
#[derive(Clone)]
struct Application(Arc<Mutex<Link<Pipes>>>);

impl Application {
    fn run(&self, method: i32, argument: Option<String>) -> Result<VARIANT> {
        let mut link = self.0.lock().map_err(|_| E_FAIL)?;
        let mut text_of = |expression: &str| {
            Some(String::from_utf8_lossy(&link.evaluate(expression.as_bytes())?).into_owned())
        };
        let result = match (method, argument) {
            (1, Some(keys)) => link.send_keys(keys.as_bytes()).map(|()| VARIANT::default()),
            (2, Some(expression)) => text_of(&expression).map(|text| BSTR::from(text).into()),
            (3, None) => link.call("vigrid_foreground", Vec::new()).map(|_| VARIANT::default()),
            (4, None) => text_of("v:windowid").and_then(|id| id.parse::<i32>().ok()).map(VARIANT::from),
            (1..=4, _) => return Err(DISP_E_BADPARAMCOUNT.into()),
            _ => return Err(DISP_E_MEMBERNOTFOUND.into()),
        };
        Ok(result.ok_or(E_FAIL)?)
    }
}

impl IDispatch_Impl for Application_Impl {
    fn GetTypeInfoCount(&self) -> Result<u32> {
        Ok(0)
    }

    fn GetTypeInfo(&self, _: u32, _: u32) -> Result<ITypeInfo> {
        Err(E_NOTIMPL.into())
    }

    fn GetIDsOfNames(
        &self,
        _: *const GUID,
        names: *const PCWSTR,
        count: u32,
        _: u32,
        ids: *mut i32,
    ) -> Result<()> {
        // SAFETY: COM passes `count` strings, and room for as many numbers.
        let name = (count == 1).then(|| unsafe { (*names).to_string().ok() }).flatten().unwrap_or_default();
        let index =
            METHODS.iter().position(|known| known.eq_ignore_ascii_case(&name)).ok_or(DISP_E_UNKNOWNNAME)?;
        // SAFETY: as above.
        unsafe { ids.write(index as i32 + 1) };
        Ok(())
    }

    fn Invoke(
        &self,
        method: i32,
        _: *const GUID,
        _: u32,
        _: DISPATCH_FLAGS,
        parameters: *const DISPPARAMS,
        result: *mut VARIANT,
        _: *mut EXCEPINFO,
        _: *mut u32,
    ) -> Result<()> {
        // SAFETY: COM passes valid parameters with `cArgs` values, and null or a place for the result.
        unsafe {
            let mut text = VARIANT::default();
            let first = parameters.as_ref().filter(|given| given.cArgs == 1);
            first
                .map(|given| VariantChangeType(&mut text, given.rgvarg, VAR_CHANGE_FLAGS(0), VT_BSTR))
                .transpose()?;
            let value =
                self.run(method, first.map(|_| text.Anonymous.Anonymous.Anonymous.bstrVal.to_string()))?;
            if !result.is_null() {
                result.write(value);
            }
        }
        Ok(())
    }
}

impl IClassFactory_Impl for Application_Impl {
    fn CreateInstance(
        &self,
        outer: Ref<IUnknown>,
        wanted: *const GUID,
        object: *mut *mut c_void,
    ) -> Result<()> {
        if outer.is_some() {
            return Err(CLASS_E_NOAGGREGATION.into());
        }
        // SAFETY: the two pointers are COM's, and go back to it as they came.
        unsafe { IDispatch::from(self.this.clone()).query(wanted, object).ok() }
    }

    fn LockServer(&self, _: BOOL) -> Result<()> {
        Ok(())
    }
}

/// Makes this editor the one that clients get, for as long as it runs.
pub fn serve(ed: &mut Editor) -> io::Result<()> {
    let ((requests, to_core), (from_core, answers)) = (io::pipe()?, io::pipe()?);
    ed.channels.add_peer((Source::new(requests), Sink::new(answers)), NAME);
    let application = Application(Arc::new(Mutex::new(Link::over(Pipes(from_core, to_core)))));
    std::thread::spawn(move || -> Result<()> {
        let object = IUnknown::from(application);
        // SAFETY: the object is valid, and this thread keeps it and the apartment for ever.
        unsafe {
            CoInitializeEx(None, COINIT_MULTITHREADED).ok()?;
            CoRegisterClassObject(&CLASS, &object, CLSCTX_LOCAL_SERVER, REGCLS_MULTIPLEUSE)?;
            let _ = RegisterActiveObject(&object, &CLASS, ACTIVEOBJECT_WEAK, &mut 0);
        }
        loop {
            std::thread::park();
        }
    });
    Ok(())
}

fn key(path: &str) -> HSTRING {
    format!("Software\\Classes\\{path}").into()
}

/// `-register`: for the current user, so it needs no privileges.
pub fn register() -> io::Result<()> {
    let (class, program) = (format!("{{{CLASS:?}}}"), format!("\"{}\"", std::env::current_exe()?.display()));
    let own = |name: &str| format!("CLSID\\{class}\\{name}");
    for (path, value) in
        [(format!("{NAME}\\CLSID"), &*class), (own("LocalServer32"), &program), (own("ProgID"), NAME)]
    {
        let wide: Vec<u16> = value.encode_utf16().chain([0]).collect();
        // SAFETY: the length is that of the buffer, in bytes.
        unsafe {
            RegSetKeyValueW(
                HKEY_CURRENT_USER,
                &key(&path),
                None,
                REG_SZ.0,
                Some(wide.as_ptr().cast()),
                2 * wide.len() as u32,
            )
        }
        .ok()?;
    }
    Ok(())
}

/// `-unregister`
pub fn unregister() -> io::Result<()> {
    for path in [NAME.to_owned(), format!("CLSID\\{{{CLASS:?}}}")] {
        // SAFETY: the name is a valid string.
        unsafe { RegDeleteTreeW(HKEY_CURRENT_USER, &key(&path)) }.ok()?;
    }
    Ok(())
}
