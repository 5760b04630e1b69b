//! Drawing a scene with wgpu. Only the damage is drawn over what the target holds, with
//! two draw calls for each layer: the shapes, then the sprites from glyphon's atlas.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glyphon::{ColorMode, ContentType, CustomGlyph, TextArea, TextAtlas, TextBounds, TextRenderer};
use winit::event_loop::OwnedDisplayHandle;

use super::gpu_shapes::ShapeRenderer;
use super::{BitmapId, Bitmaps, Pixels, Rect, Scene, Shape, Sprite};

/// The device or the surface is gone for good.
#[derive(Debug)]
pub struct Lost;

/// Whether looking for an adapter is worth it. Asking Vulkan would load its software driver.
pub fn has_hardware_gpu() -> bool {
    let is_node = |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().starts_with("renderD");
    !cfg!(target_os = "linux")
        || std::fs::read_dir("/dev/dri").is_ok_and(|entries| entries.flatten().any(is_node))
        || std::path::Path::new("/dev/nvidiactl").exists()
}

/// An open device. Opening one is slow, so it happens beside the rest of start-up.
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    failed: Arc<AtomicBool>,
}

impl Gpu {
    pub fn open(display: OwnedDisplayHandle) -> Option<Gpu> {
        Gpu::with(wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display))))
    }

    pub fn with(instance: wgpu::Instance) -> Option<Gpu> {
        let wish = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::LowPower,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&wish)).ok()?;
        let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
            required_limits: wgpu::Limits::downlevel_defaults().using_resolution(adapter.limits()),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        }))
        .ok()?;
        // Without these handlers wgpu panics. With them the CPU painter takes over.
        let failed = Arc::new(AtomicBool::new(false));
        let (on_error, on_loss) = (failed.clone(), failed.clone());
        device.on_uncaptured_error(Arc::new(move |_| on_error.store(true, Ordering::Relaxed)));
        device.set_device_lost_callback(move |_, _| on_loss.store(true, Ordering::Relaxed));
        Some(Gpu { instance, adapter, device, queue, failed })
    }

    pub fn name(&self) -> String {
        let info = self.adapter.get_info();
        format!("{}, {}", info.backend, info.name)
    }

    /// One to draw in and to copy from.
    pub fn texture(&self, bounds: Rect, format: wgpu::TextureFormat) -> wgpu::TextureView {
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("frame"),
            size: wgpu::Extent3d {
                width: bounds.w as u32,
                height: bounds.h as u32,
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        });
        texture.create_view(&Default::default())
    }

    pub fn is_hardware(&self) -> bool {
        self.adapter.get_info().device_type != wgpu::DeviceType::Cpu
    }

    pub fn check(&self) -> Result<(), Lost> {
        if self.failed.load(Ordering::Relaxed) { Err(Lost) } else { Ok(()) }
    }
}

/// glyphon's atlas and a renderer for each layer. The glyphs are shaped and rasterised already, so
/// the fonts and the buffer that it asks for are empty.
struct SpriteRenderer {
    atlas: TextAtlas,
    viewport: glyphon::Viewport,
    layers: Vec<TextRenderer>,
    generation: u32,
    no_fonts: glyphon::FontSystem,
    no_text: glyphon::Buffer,
    no_glyphs: glyphon::SwashCache,
}

impl SpriteRenderer {
    fn new(
        gpu: &Gpu,
        cache: &glyphon::Cache,
        format: wgpu::TextureFormat,
        generation: u32,
    ) -> SpriteRenderer {
        SpriteRenderer {
            atlas: TextAtlas::with_color_mode(&gpu.device, &gpu.queue, cache, format, ColorMode::Web),
            viewport: glyphon::Viewport::new(&gpu.device, cache),
            layers: Vec::new(),
            generation,
            no_fonts: glyphon::FontSystem::new_with_locale_and_db(String::new(), Default::default()),
            no_text: glyphon::Buffer::new_empty(glyphon::Metrics::new(1.0, 1.0)),
            no_glyphs: glyphon::SwashCache::new(),
        }
    }

    fn prepare(
        &mut self,
        gpu: &Gpu,
        layer: usize,
        runs: &[(Rect, Vec<CustomGlyph>)],
        bitmaps: &Bitmaps,
    ) -> Result<(), Lost> {
        while self.layers.len() <= layer {
            self.layers.push(TextRenderer::new(&mut self.atlas, &gpu.device, Default::default(), None));
        }
        let areas = runs.iter().map(|(clip, glyphs)| TextArea {
            buffer: &self.no_text,
            left: 0.0,
            top: 0.0,
            scale: 1.0,
            bounds: TextBounds { left: clip.x, top: clip.y, right: clip.right(), bottom: clip.bottom() },
            default_color: glyphon::Color(0),
            custom_glyphs: glyphs,
        });
        let (fonts, atlas, cache) = (&mut self.no_fonts, &mut self.atlas, &mut self.no_glyphs);
        let rasterize = |request: glyphon::RasterizeCustomGlyphRequest| rasterized(bitmaps, request.id);
        self.layers[layer]
            .prepare_with_custom(
                &gpu.device,
                &gpu.queue,
                fonts,
                atlas,
                &self.viewport,
                areas,
                cache,
                rasterize,
            )
            .map_err(|_| Lost)
    }
}

fn rasterized(bitmaps: &Bitmaps, id: BitmapId) -> Option<glyphon::RasterizedCustomGlyph> {
    let (data, content_type) = match &bitmaps.get(id)?.pixels {
        Pixels::Mask(data) => (data.clone(), ContentType::Mask),
        Pixels::Color(data) => (data.clone(), ContentType::Color),
    };
    Some(glyphon::RasterizedCustomGlyph { data, content_type })
}

fn custom_glyph(sprite: &Sprite, bitmaps: &Bitmaps) -> Option<CustomGlyph> {
    let bitmap = bitmaps.get(sprite.bitmap)?;
    let [r, g, b, a] = sprite.color.0;
    Some(CustomGlyph {
        id: sprite.bitmap,
        left: sprite.x as f32,
        top: sprite.y as f32,
        width: bitmap.width as f32,
        height: bitmap.height as f32,
        color: Some(glyphon::Color::rgba(r, g, b, a)),
        snap_to_physical_pixel: true,
        metadata: 0,
    })
}

pub fn pass_over<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    target: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: target,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store },
        })],
        ..Default::default()
    })
}

pub struct Renderer {
    shapes: ShapeRenderer,
    sprites: SpriteRenderer,
    cache: glyphon::Cache,
    format: wgpu::TextureFormat,
    pub gpu: Gpu,
}

impl Renderer {
    pub fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Renderer {
        let cache = glyphon::Cache::new(&gpu.device);
        Renderer {
            shapes: ShapeRenderer::new(&gpu.device, format),
            sprites: SpriteRenderer::new(&gpu, &cache, format, 0),
            cache,
            format,
            gpu,
        }
    }

    /// Gives the commands, and how many draw calls are among them.
    pub fn draw(
        &mut self,
        target: &wgpu::TextureView,
        scene: &Scene,
        damage: &[Rect],
        bitmaps: &Bitmaps,
    ) -> Result<(wgpu::CommandEncoder, usize), Lost> {
        self.sprites.atlas.trim();
        let layers = self.upload(scene, damage, bitmaps)?;
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let mut pass = pass_over(&mut encoder, target);
        for (shapes, sprites) in layers.iter().zip(&self.sprites.layers) {
            self.shapes.draw(&mut pass, shapes.clone());
            sprites.render(&self.sprites.atlas, &self.sprites.viewport, &mut pass).map_err(|_| Lost)?;
        }
        drop(pass);
        Ok((encoder, 2 * layers.len()))
    }

    /// Sends what lies in the damage to the device, and says which shapes each layer has.
    fn upload(&mut self, scene: &Scene, damage: &[Rect], bitmaps: &Bitmaps) -> Result<Vec<Range<u32>>, Lost> {
        if self.sprites.generation != bitmaps.generation() {
            self.sprites = SpriteRenderer::new(&self.gpu, &self.cache, self.format, bitmaps.generation());
        }
        let resolution = glyphon::Resolution { width: scene.bounds.w as u32, height: scene.bounds.h as u32 };
        self.sprites.viewport.update(&self.gpu.queue, resolution);
        for &area in damage {
            self.shapes.push(&Shape::plain(area, scene.background), area, scene.bounds);
        }
        let mut visible: Vec<_> = damage.iter().flat_map(|&area| scene.parts_in(area)).collect();
        visible.sort_by_key(|(part, _)| part.layer);
        let mut groups: Vec<_> = visible.chunk_by(|a, b| a.0.layer == b.0.layer).collect();
        groups.resize(groups.len().max(1), &[]);
        let mut layers: Vec<Range<u32>> = Vec::new();
        for group in groups {
            let mut runs = Vec::new();
            for (part, clip) in group {
                part.shapes.iter().for_each(|shape| self.shapes.push(shape, *clip, scene.bounds));
                runs.push((
                    *clip,
                    part.sprites.iter().filter_map(|sprite| custom_glyph(sprite, bitmaps)).collect(),
                ));
            }
            self.sprites.prepare(&self.gpu, layers.len(), &runs, bitmaps)?;
            layers.push(layers.last().map_or(0, |shapes| shapes.end)..self.shapes.count());
        }
        self.shapes.upload(&self.gpu.device, &self.gpu.queue);
        Ok(layers)
    }
}
