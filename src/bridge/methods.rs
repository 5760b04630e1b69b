//! The methods that make sense only over a channel, and the metadata of all.

use super::rpc::HANDLES;
use super::{screen, window};
use crate::action::programs::server;
use crate::base::error::Result;
use crate::command::api::peers::with_caller;
use crate::command::api::types::Wire;
use crate::command::api::{self, Method, Subject, declare};
use crate::command::keys::sent::type_keys;
use crate::editor::Editor;
use crate::engine::script::{Dict, Str, Value, dict, list};
use crate::protocol::Request;
use crate::script::at_top_level;

pub const ATOMIC: &str = "nvim_call_atomic";
/// That of Neovim 0.7.
const API_LEVEL: i64 = 9;

const REMOTE_ONLY: Subject = declare! {
    nvim_get_api_info() -> Vec<Value> = |ed| Ok(vec![ed.channels.service.caller.into(), metadata().into()]), "The channel and the metadata";
    nvim_call_atomic(calls: Vec<Value>) -> Vec<Value> = |_, calls| Ok(calls), "Make several calls. `rpc` does that with the result";
    nvim_set_client_info(name: Str, version: Dict, kind: Str, methods: Dict, attributes: Dict) -> () =
        |ed, name, version, kind, methods, attributes| {
            let client = dict! { "name" => name, "version" => version, "type" => kind, "methods" => methods, "attributes" => attributes };
            with_caller(ed, |peer| peer.client = Some(client))
        }, "Say who the client is";
    nvim_subscribe(event: Str) -> () = |ed, event| with_caller(ed, |peer| peer.subscriptions.push(event)), "Get an event that is sent to all";
    nvim_unsubscribe(event: Str) -> () =
        |ed, event| with_caller(ed, |peer| peer.subscriptions.retain(|old| *old != event)), "Get such an event no more";
    nvim_ui_attach(width: i64, height: i64, options: Dict) -> () = screen::attach, "Be sent the screen";
    nvim_ui_detach() -> () = screen::detach, "Be sent the screen no more";
    nvim_ui_try_resize(width: i64, height: i64) -> () = screen::resize, "Ask for another size";
    nvim_ui_try_resize_grid(grid: i64, width: i64, height: i64) -> () =
        |ed, _, width, height| screen::resize(ed, width, height), "Ask for another size of the one grid";
    nvim_ui_set_option(name: Str, value: Value) -> () = |_, name, value| screen::check_option(&name, &value), "Change how the screen is sent";
    nvim_list_uis() -> Vec<Dict> = |ed| Ok(screen::all(ed)), "Who is sent the screen";

    vigrid_send(keys: Str) -> () = |ed, keys| { type_keys(server::note_client(ed), &keys); Ok(()) }, "--remote-send";
    vigrid_eval(expr: Str) -> Str = |ed, text| at_top_level(server::note_client(ed), |ed| server::evaluate(ed, &text)), "--remote-expr";
    vigrid_edit(files: Vec<Str>, command: Str, in_tabs: bool, waits: bool) -> () = server::edit_later, "--remote";
    vigrid_foreground() -> () = |ed| { ed.front_end.request(Request::Foreground); Ok(()) }, "remote_foreground()";
    vigrid_reply(text: Str) -> () = server::take_reply, "server2client()";
    vigrid_attach_window(format: i64, is_window: bool, rows: i64, cols: i64) -> () = window::attach, "--remote-ui";
};

/// Clients such as neovim-qt still use the names from before Neovim 0.1.6.
const OLD_PREFIXES: [(&str, &str); 5] = [
    ("vim_", "nvim_"),
    ("buffer_", "nvim_buf_"),
    ("window_", "nvim_win_"),
    ("tabpage_", "nvim_tabpage_"),
    ("ui_", "nvim_ui_"),
];

pub fn find(name: &[u8]) -> Option<&'static Method> {
    let current = |name: &[u8]| {
        api::find(name).or_else(|| REMOTE_ONLY.methods.iter().find(|it| it.name.as_bytes() == name))
    };
    let renamed =
        |(old, new): &(&str, &str)| current(&[new.as_bytes(), name.strip_prefix(old.as_bytes())?].concat());
    current(name).or_else(|| OLD_PREFIXES.iter().find_map(renamed))
}

pub fn metadata() -> Dict {
    let describe = |method: &Method| {
        let is_of_handle = method.params.first().is_some_and(|first| HANDLES.contains(&first.0))
            && ["nvim_buf_", "nvim_win_", "nvim_tabpage_"]
                .iter()
                .any(|prefix| method.name.starts_with(prefix));
        dict! {
            "name" => method.name, "return_type" => method.returns, "since" => API_LEVEL, "method" => Value::Bool(is_of_handle),
            "parameters" => method.params.iter().map(|(kind, name)| list![*kind, *name]).collect::<Value>(),
        }
    };
    let functions = api::methods()
        .chain(REMOTE_ONLY.methods)
        .filter(|method| method.name.starts_with("nvim_") && !method.name.contains("__"));
    let types = HANDLES.into_iter().zip(["nvim_buf_", "nvim_win_", "nvim_tabpage_"]).zip(0i64..);
    dict! {
        "version" => dict! {
            "major" => 0i64, "minor" => 7i64, "patch" => 2i64,
            "api_level" => API_LEVEL, "api_compatible" => 0i64, "api_prerelease" => Value::Bool(false),
        },
        "functions" => functions.map(describe).collect::<Value>(),
        "ui_events" => screen::events().into_value(),
        "ui_options" => screen::OPTIONS.into_iter().collect::<Value>(),
        "error_types" => dict! { "Exception" => dict! { "id" => 0i64 }, "Validation" => dict! { "id" => 1i64 } },
        "types" => types.map(|((name, prefix), id)| (name, dict! { "id" => id, "prefix" => prefix })).collect::<Dict>(),
    }
}
