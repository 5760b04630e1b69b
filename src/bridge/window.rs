//! Our own front ends on a core elsewhere. After one RPC message, the link carries what `protocol`
//! has them say to each other.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};

use serde::{Deserialize, Serialize};

use super::client::{Frames, Link};
use crate::action::desktop::gui;
use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::editor::channels::peers::NOTIFICATION;
use crate::engine::script::{Value, list};
use crate::os::stream::{Sink, Source};
use crate::protocol::{
    Answer, Cell, Cluster, Frame, FrontEnd, FrontEndKind, GridSize, Input, InputSender, Request, Row, Style,
};

/// Both ends have to agree on it.
const FORMAT: i64 = 2;
/// A link on which this much waits counts as lost.
const MAX_UNSENT: usize = 32 << 20;

/// The text and the width of each cell, in runs of one style.
type Runs = Vec<(Style, Vec<(String, u8)>)>;

#[derive(Serialize, Deserialize)]
enum ToWindow {
    /// The rows come apart, and with no cells if the last frame had their version. The menus are
    /// left out when they are the same.
    Frame {
        frame: Box<Frame>,
        rows: Vec<(u64, Option<Runs>)>,
        has_menus: bool,
    },
    Request(Request),
    Refusal(String),
}

#[derive(Serialize, Deserialize)]
enum ToCore {
    Input(Input),
    Answer(Answer),
}

fn encoded(message: &impl Serialize) -> Vec<u8> {
    rmp_serde::to_vec(message).unwrap_or_default()
}

/// The core's end. Once the link is lost it is as good as no front end.
struct RemoteWindow {
    sink: Sink,
    answers: mpsc::Receiver<Answer>,
    is_linked: Arc<AtomicBool>,
    kind: FrontEndKind,
    size: GridSize,
    last: Frame,
}

/// Makes the peer whose request is being served the front end, in place of an earlier one.
pub fn attach(ed: &mut Editor, format: i64, is_window: bool, rows: i64, cols: i64) -> Result {
    let channel = ed.channels.numbered(ed.channels.service.caller);
    let ends = channel.and_then(|channel| {
        let state = &mut *channel.state.borrow_mut();
        state.streams[0].source.take().zip(state.writer.take())
    });
    let (source, sink) = ends.ok_or_else(|| err!(0, "This needs a socket"))?;
    let refusal = match () {
        _ if format != FORMAT => "The editor there is of another version",
        _ if !ed.channels.service.is_headless => "The editor there was not started with --headless",
        _ => "",
    };
    if !refusal.is_empty() {
        return sink.send(&encoded(&ToWindow::Refusal(refusal.into()))).map_err(|error| err!(0, "{error}"));
    }
    let ((answered, answers), is_linked) = (mpsc::channel(), Arc::new(AtomicBool::new(true)));
    let (input, shared) = (ed.outbox.clone(), is_linked.clone());
    std::thread::spawn(move || {
        read_window(source, &input, &answered);
        shared.store(false, Ordering::Relaxed);
    });
    let kind = if is_window { FrontEndKind::Window } else { FrontEndKind::Terminal };
    let size = GridSize { rows: rows.clamp(2, 1000) as usize, cols: cols.clamp(12, 10_000) as usize };
    gui::adopt(ed, Box::new(RemoteWindow { sink, answers, is_linked, kind, size, last: Frame::default() }))
}

fn read_window(mut source: Source, input: &InputSender, answered: &mpsc::Sender<Answer>) {
    let mut frames = Frames::default();
    while let Some(message) = frames.next(&mut source).and_then(|bytes| rmp_serde::from_slice(&bytes).ok()) {
        match message {
            ToCore::Answer(answer) => drop(answered.send(answer)),
            ToCore::Input(Input::End) => return,
            ToCore::Input(event) => {
                if event.is_interrupt() {
                    interrupt::set();
                }
                input.send(event);
            }
        }
    }
}

impl RemoteWindow {
    fn send(&self, message: &ToWindow) -> bool {
        let is_sent = self.wants_frames()
            && self.sink.unsent() < MAX_UNSENT
            && self.sink.send(&encoded(message)).is_ok();
        self.is_linked.fetch_and(is_sent, Ordering::Relaxed);
        is_sent
    }
}

impl Drop for RemoteWindow {
    fn drop(&mut self) {
        self.sink.abandon();
    }
}

impl FrontEnd for RemoteWindow {
    fn kind(&self) -> FrontEndKind {
        if self.wants_frames() { self.kind } else { FrontEndKind::None }
    }

    fn size(&self) -> GridSize {
        self.size
    }

    fn wants_frames(&self) -> bool {
        self.is_linked.load(Ordering::Relaxed)
    }

    fn show(&mut self, frame: Frame) {
        let run = |cells: &[Cell]| {
            (cells[0].style, cells.iter().map(|cell| (cell.cluster.text(), cell.width)).collect())
        };
        let row = |row: &Row| {
            let is_new = !self.last.rows.iter().any(|old| old.version == row.version);
            (row.version, is_new.then(|| row.cells.chunk_by(|a, b| a.style == b.style).map(run).collect()))
        };
        let (mut sent, has_menus) =
            (Box::new(frame.clone()), !Arc::ptr_eq(&frame.chrome.menus, &self.last.chrome.menus));
        if !has_menus {
            sent.chrome.menus = Arc::default();
        }
        self.send(&ToWindow::Frame { frame: sent, rows: frame.rows.iter().map(row).collect(), has_menus });
        self.last = frame;
    }

    fn request(&mut self, request: Request) -> Answer {
        // These are about the files and the terminal of this machine.
        let is_local =
            matches!(request, Request::Browse(_) | Request::ReleaseTerminal | Request::AwaitKey(_));
        let is_sent = !is_local && self.send(&ToWindow::Request(request));
        is_sent.then(|| self.answers.recv().ok()).flatten().unwrap_or(Answer::None)
    }
}

/// `--remote-ui`: stands in for the core. Closing the window leaves the core there running.
pub fn relay(mut link: Link, mut front_end: Box<dyn FrontEnd>, inbox: mpsc::Receiver<Input>) -> ! {
    let (size, is_window) = (front_end.size(), front_end.kind() == FrontEndKind::Window);
    let greeting = list![FORMAT, Value::Bool(is_window), size.rows, size.cols];
    link.send(list![NOTIFICATION, "vigrid_attach_window", greeting].into());
    front_end.start();
    let ((to_core, outbox), has_left) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
    let (for_input, leaving, socket) = (to_core.clone(), has_left.clone(), link.socket.try_clone());
    std::thread::spawn(move || inbox.iter().try_for_each(|input| for_input.send(ToCore::Input(input))));
    std::thread::spawn(move || {
        let mut socket = socket?;
        for message in
            outbox.iter().take_while(|message| !matches!(message, ToCore::Input(Input::Close | Input::End)))
        {
            socket.write_all(&encoded(&message))?;
        }
        leaving.store(true, Ordering::Relaxed);
        socket.hang_up()
    });
    let complaint = serve_core(&mut link, &mut *front_end, &to_core);
    let is_wanted = has_left.load(Ordering::Relaxed);
    if !is_wanted {
        front_end.request(Request::ReleaseTerminal);
        let _ = writeln!(std::io::stderr(), "vigrid: {complaint}");
    }
    front_end.request(Request::Exit(i32::from(!is_wanted)));
    std::process::exit(1)
}

/// Gives the reason why it ended.
fn serve_core(link: &mut Link, front_end: &mut dyn FrontEnd, to_core: &mpsc::Sender<ToCore>) -> String {
    let (mut frames, mut last) = (Frames::default(), Frame::default());
    while let Some(message) =
        frames.next(&mut link.socket).and_then(|bytes| rmp_serde::from_slice(&bytes).ok())
    {
        match message {
            ToWindow::Refusal(why) => return why,
            ToWindow::Request(request) => drop(to_core.send(ToCore::Answer(front_end.request(request)))),
            ToWindow::Frame { mut frame, rows, has_menus } => {
                frame.rows = rows.into_iter().map(|(version, runs)| restored(version, runs, &last)).collect();
                if !has_menus {
                    frame.chrome.menus = last.chrome.menus;
                }
                last = *frame;
                front_end.show(last.clone());
            }
        }
    }
    "The link was lost".into()
}

fn restored(version: u64, runs: Option<Runs>, last: &Frame) -> Row {
    let Some(runs) = runs else {
        return last.rows.iter().find(|old| old.version == version).cloned().unwrap_or_default();
    };
    let cells = runs.iter().flat_map(|(style, cells)| {
        cells.iter().map(|(text, width)| Cell {
            cluster: Cluster::new(text),
            width: (*width).min(2),
            style: *style,
        })
    });
    Row { version, cells: cells.collect() }
}
