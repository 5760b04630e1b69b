//! Our side of the GPU painter at 240 by 70 cells of coloured code, beside shaping each row afresh
//! with glyphon. Times are the CPU time of the drawing thread, so the device's speed does not count.
//!
//! The library has no public items for this, so the painter's modules are compiled in here.

#![allow(dead_code, unused_imports, unused_macros, reason = "only a part of each module is used")]

#[path = "../src/base/mod.rs"]
mod base;
#[path = "../src/gui"]
mod gui {
    pub mod draw;
    pub mod font;
    pub mod grid;
}
#[path = "../src/protocol/mod.rs"]
mod protocol;

use std::time::Duration;

use gui::draw::gpu::{Gpu, Renderer, pass_over};
use gui::draw::{Color, Point, Rect, Scene};
use gui::font::{Library, Typesetter};
use gui::grid::GridView;
use protocol::{Cell, Frame, Rgb, Row, Settings, Style};

const ROWS: usize = 70;
const COLS: usize = 240;
const RUNS: usize = 41;
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;
const COLOURS: [u32; 5] = [0x1f2328, 0xa0410d, 0x13795b, 0x0550ae, 0x8250df];

/// The line that a run shows in a row.
type LineIn = fn(usize, usize) -> usize;

/// The words of a line, each with its colour.
fn words(line: usize) -> Vec<(String, Rgb)> {
    let code = format!(
        "static int rate_{line}(struct item *it, int n) {{ return n > {line} ? lookup(it, \"k{line}\") * 3 : it->base; }} "
    );
    let text: String = code.chars().cycle().take(COLS).collect();
    text.split_inclusive(' ')
        .zip(COLOURS.into_iter().cycle())
        .map(|(word, colour)| (word.into(), Rgb::hex(colour)))
        .collect()
}

fn row(line: usize) -> Row {
    let cells = |(word, colour): (String, Rgb)| {
        word.chars().map(|c| Cell::new(c, Style { fg: Some(colour), ..Style::default() })).collect::<Vec<_>>()
    };
    Row { version: line as u64, cells: words(line).into_iter().flat_map(cells).collect() }
}

fn thread_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place for the result.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The median in milliseconds.
fn median<T>(device: &wgpu::Device, prepare: impl Fn(usize) -> T, mut draw: impl FnMut(T)) -> f64 {
    let mut time = |run| {
        let (input, started) = (prepare(run), thread_time());
        draw(input);
        let spent = thread_time() - started;
        device.poll(wgpu::PollType::wait_indefinitely()).expect("the device works");
        spent
    };
    let mut times: Vec<Duration> = (1..=RUNS).map(&mut time).collect();
    times.sort();
    times[RUNS / 2].as_secs_f64() * 1e3
}

fn with_glyphon(gpu: &Gpu, target: &wgpu::TextureView, bounds: Rect) -> f64 {
    let (device, queue, cache) = (&gpu.device, &gpu.queue, glyphon::Cache::new(&gpu.device));
    let (mut fonts, mut swash) = (glyphon::FontSystem::new(), glyphon::SwashCache::new());
    let (mut atlas, mut viewport) =
        (glyphon::TextAtlas::new(device, queue, &cache, FORMAT), glyphon::Viewport::new(device, &cache));
    let mut renderer = glyphon::TextRenderer::new(&mut atlas, device, Default::default(), None);
    viewport.update(queue, glyphon::Resolution { width: bounds.w as u32, height: bounds.h as u32 });
    let plain = glyphon::Attrs::new().family(glyphon::Family::Name("DejaVu Sans Mono"));
    median(
        device,
        |run| (run * ROWS..(run + 1) * ROWS).map(words).collect::<Vec<_>>(),
        |lines| {
            let mut shape = |words: &Vec<(String, Rgb)>| {
                let mut buffer = glyphon::Buffer::new_empty(glyphon::Metrics::new(14.67, 18.0));
                let spans = words.iter().map(|(word, Rgb(r, g, b))| {
                    (&**word, plain.clone().color(glyphon::Color::rgb(*r, *g, *b)))
                });
                buffer.set_rich_text(spans, &plain, glyphon::Shaping::Advanced, None);
                buffer.shape_until_scroll(&mut fonts, false);
                buffer
            };
            let buffers: Vec<_> = lines.iter().map(&mut shape).collect();
            let areas = buffers.iter().enumerate().map(|(index, buffer)| glyphon::TextArea {
                buffer,
                left: 0.0,
                top: 18.0 * index as f32,
                scale: 1.0,
                bounds: Default::default(),
                default_color: glyphon::Color(0),
                custom_glyphs: &[],
            });
            renderer
                .prepare(device, queue, &mut fonts, &mut atlas, &viewport, areas, &mut swash)
                .expect("the atlas has room");
            let mut encoder = device.create_command_encoder(&Default::default());
            renderer
                .render(&atlas, &viewport, &mut pass_over(&mut encoder, target))
                .expect("it was prepared");
            queue.submit([encoder.finish()]);
        },
    )
}

fn main() {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let gpu = Gpu::with(instance).expect("a Vulkan driver is installed");
    let (device, queue) = (gpu.device.clone(), gpu.queue.clone());
    let mut fonts = Typesetter::new(Library::load());
    fonts.choose(&Settings::default(), "DejaVu Sans Mono 11", 1.0);
    let bounds = Rect::new(0, 0, COLS as i32 * fonts.cell.width, ROWS as i32 * fonts.cell.height);
    let target = gpu.texture(bounds, FORMAT);
    let afresh = with_glyphon(&gpu, &target, bounds);
    println!("{}\n  {:22}{afresh:7.2} ms", gpu.name(), "glyphon, shaped afresh");

    let (mut renderer, mut view, mut shown) =
        (Renderer::new(gpu, FORMAT), GridView::default(), None::<Scene>);
    let cases: [(&str, LineIn); 3] = [
        ("a whole new frame", |run, row| run * ROWS + row),
        ("one typed character", |run, row| if row == 30 { 1000 + run } else { row }),
        ("scrolling by one line", |run, row| run + row),
    ];
    for (name, line_in) in cases {
        let frame = |run| Frame {
            rows: (0..ROWS).map(|index| row(line_in(run, index))).collect(),
            ..Frame::default()
        };
        let mut work = String::new();
        let time = median(&device, frame, |frame| {
            let (before, parts) = (view.rows_set, view.parts(&frame, Point::default(), &mut fonts));
            let scene = Scene {
                bounds,
                background: Color::hex(0xffffff),
                generation: fonts.bitmaps.generation(),
                parts,
            };
            let damage = scene.damage_since(shown.as_ref(), scene.generation);
            let (encoder, calls) =
                renderer.draw(&target, &scene, &damage, &fonts.bitmaps).expect("the device works");
            queue.submit([encoder.finish()]);
            let uploaded = damage.iter().flat_map(|area| scene.parts_in(*area)).count();
            work =
                format!("{:2} rows set, {uploaded:2} uploaded, {calls} draw calls", view.rows_set - before);
            shown = Some(scene);
        });
        println!("  {name:22}{time:7.2} ms {:6.3}x   {work}", time / afresh);
    }
}
