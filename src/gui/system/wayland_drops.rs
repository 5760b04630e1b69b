//! Files that are dropped on Wayland, of which winit tells nothing. They come through a data
//! device of our own, on winit's connection.

use std::io::Read;
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use wayland_client::backend::Backend;
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_data_device::{self, WlDataDevice};
use wayland_client::protocol::wl_data_device_manager::{DndAction, WlDataDeviceManager};
use wayland_client::protocol::wl_data_offer::{self, WlDataOffer};
use wayland_client::protocol::wl_registry::WlRegistry;
use wayland_client::protocol::wl_seat::WlSeat;
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, delegate_noop, event_created_child};
use winit::event_loop::OwnedDisplayHandle;
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};

use crate::os::path;

const URI_LIST: &str = "text/uri-list";
const MAX_BYTES: u64 = 16 << 20;

/// Gets the files, and where they fell in the window before scaling.
type Deliver = Box<dyn Fn(Vec<PathBuf>, (f64, f64)) + Send>;

struct Drops {
    deliver: Deliver,
    /// The offer of files that is over the window.
    offer: Option<WlDataOffer>,
    place: (f64, f64),
}

/// Does nothing on another kind of display.
pub fn watch(display: OwnedDisplayHandle, deliver: Deliver) -> Option<()> {
    let RawDisplayHandle::Wayland(handle) = display.display_handle().ok()?.as_raw() else { return None };
    // SAFETY: the pointer is that of a live display, which the thread keeps alive through `display`.
    let connection =
        Connection::from_backend(unsafe { Backend::from_foreign_display(handle.display.as_ptr().cast()) });
    std::thread::spawn(move || -> Option<()> {
        let (_display, (globals, mut queue)) = (display, registry_queue_init::<Drops>(&connection).ok()?);
        let seat: WlSeat = globals.bind(&queue.handle(), 1..=1, ()).ok()?;
        let manager: WlDataDeviceManager = globals.bind(&queue.handle(), 3..=3, ()).ok()?;
        manager.get_data_device(&seat, &queue.handle(), ());
        let mut drops = Drops { deliver, offer: None, place: (0.0, 0.0) };
        loop {
            queue.blocking_dispatch(&mut drops).ok()?;
        }
    });
    Some(())
}

fn receive(offer: &WlDataOffer, connection: &Connection) -> Option<Vec<PathBuf>> {
    let ((reader, writer), mut text) = (std::io::pipe().ok()?, String::new());
    offer.receive(URI_LIST.into(), writer.as_fd());
    connection.flush().ok()?;
    drop(writer);
    reader.take(MAX_BYTES).read_to_string(&mut text).ok()?;
    let local = |url: &str| {
        Some(path::to_path(&path::from_url(
            url.strip_prefix("file://")?.trim_start_matches(|c| c != '/').as_bytes(),
        )))
    };
    Some(text.lines().filter_map(local).collect())
}

impl Dispatch<WlDataDevice, ()> for Drops {
    event_created_child!(Drops, WlDataDevice, [wl_data_device::EVT_DATA_OFFER_OPCODE => (WlDataOffer, AtomicBool::new(false))]);

    fn event(
        drops: &mut Drops,
        _: &WlDataDevice,
        event: wl_data_device::Event,
        _: &(),
        connection: &Connection,
        _: &QueueHandle<Drops>,
    ) {
        use wl_data_device::Event;
        match event {
            Event::Enter { serial, x, y, id: Some(offer), .. }
                if offer.data().is_some_and(|it: &AtomicBool| it.load(Ordering::Relaxed)) =>
            {
                offer.accept(serial, Some(URI_LIST.into()));
                offer.set_actions(DndAction::Copy, DndAction::Copy);
                (drops.offer, drops.place) = (Some(offer), (x, y));
            }
            Event::Enter { id: Some(offer), .. } | Event::Selection { id: Some(offer) } => offer.destroy(),
            Event::Motion { x, y, .. } => drops.place = (x, y),
            Event::Leave => drops.offer.take().into_iter().for_each(|offer| offer.destroy()),
            Event::Drop => {
                let Some(offer) = drops.offer.take() else { return };
                (drops.deliver)(receive(&offer, connection).unwrap_or_default(), drops.place);
                offer.finish();
                offer.destroy();
            }
            _ => {}
        }
    }
}

/// The flag of an offer says whether it holds files.
impl Dispatch<WlDataOffer, AtomicBool> for Drops {
    fn event(
        _: &mut Drops,
        _: &WlDataOffer,
        event: wl_data_offer::Event,
        has_files: &AtomicBool,
        _: &Connection,
        _: &QueueHandle<Drops>,
    ) {
        has_files.fetch_or(
            matches!(event, wl_data_offer::Event::Offer { mime_type } if mime_type == URI_LIST),
            Ordering::Relaxed,
        );
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for Drops {
    fn event(
        _: &mut Drops,
        _: &WlRegistry,
        _: <WlRegistry as Proxy>::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Drops>,
    ) {
    }
}

delegate_noop!(Drops: ignore WlSeat);
delegate_noop!(Drops: WlDataDeviceManager);
