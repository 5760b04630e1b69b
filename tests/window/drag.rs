//! The sending side of the XDND protocol.

use std::path::{Path, PathBuf};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::*;
use x11rb::wrapper::ConnectionExt as _;

use crate::desktop::{Desktop, wait_for};

fn uri(path: &Path) -> String {
    let escaped = |byte: &u8| {
        if byte.is_ascii_alphanumeric() || *byte == b'/' {
            char::from(*byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!("file://{}\r\n", path.as_os_str().as_encoded_bytes().iter().map(escaped).collect::<String>())
}

pub fn drop_files(desktop: &Desktop, files: &[PathBuf]) {
    let (x, target) = (&desktop.x, desktop.window);
    let atom = |name: &str| x.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
    let (source, list) = (x.generate_id().unwrap(), atom("text/uri-list"));
    x.create_window(
        0,
        source,
        x.setup().roots[0].root,
        0,
        0,
        1,
        1,
        0,
        WindowClass::INPUT_ONLY,
        0,
        &Default::default(),
    )
    .unwrap();
    x.set_selection_owner(source, atom("XdndSelection"), x11rb::CURRENT_TIME).unwrap();
    let send = |name: &str, data: [u32; 5]| {
        x.send_event(
            false,
            target,
            EventMask::NO_EVENT,
            ClientMessageEvent::new(32, target, atom(name), data),
        )
        .unwrap();
        x.flush().unwrap();
    };
    send("XdndEnter", [source, 5 << 24, list, 0, 0]);
    send("XdndPosition", [source, 0, 0, 0, atom("XdndActionCopy")]);
    let request = wait_for("the request for the names", || match x.poll_for_event().unwrap()? {
        Event::SelectionRequest(request) => Some(request),
        _ => None,
    });
    let SelectionRequestEvent { requestor, selection, property, time, .. } = request;
    x.change_property8(
        PropMode::REPLACE,
        requestor,
        property,
        list,
        files.iter().map(|file| uri(file)).collect::<String>().as_bytes(),
    )
    .unwrap();
    let answer = SelectionNotifyEvent {
        response_type: SELECTION_NOTIFY_EVENT,
        sequence: 0,
        time,
        requestor,
        selection,
        target: list,
        property,
    };
    x.send_event(false, requestor, EventMask::NO_EVENT, answer).unwrap();
    send("XdndDrop", [source, 0, 0, 0, 0]);
}
