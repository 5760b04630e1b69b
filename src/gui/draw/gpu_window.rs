//! The wgpu painter. It keeps the last frame in a texture, and copies that to the window.

use std::sync::Arc;

use wgpu::CurrentSurfaceTexture;
use winit::window::Window;

use super::gpu::{Gpu, Lost, Renderer};
use super::{Bitmaps, Rect, Scene};

pub struct GpuPainter {
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    /// The frame so far, in the size that the surface was configured for.
    kept: Option<wgpu::TextureView>,
    blitter: wgpu::util::TextureBlitter,
    pub renderer: Renderer,
    window: Arc<Window>,
}

impl GpuPainter {
    pub fn new(gpu: Gpu, window: Arc<Window>) -> Option<GpuPainter> {
        let surface = gpu.instance.create_surface(window.clone()).ok()?;
        let offered = surface.get_capabilities(&gpu.adapter);
        let mut config = surface.get_default_config(&gpu.adapter, 1, 1)?;
        // On a target that is not sRGB, colours blend as they do in the CPU painter.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        config.format = plain.into_iter().find(|format| offered.formats.contains(format))?;
        config.desired_maximum_frame_latency = 1;
        let has_mailbox = offered.present_modes.contains(&wgpu::PresentMode::Mailbox);
        config.present_mode =
            if has_mailbox { wgpu::PresentMode::Mailbox } else { wgpu::PresentMode::AutoNoVsync };
        let blitter = wgpu::util::TextureBlitter::new(&gpu.device, config.format);
        Some(GpuPainter {
            renderer: Renderer::new(gpu, config.format),
            blitter,
            kept: None,
            surface,
            config,
            window,
        })
    }

    pub fn paint(&mut self, scene: &Scene, damage: &[Rect], bitmaps: &Bitmaps) -> Result<(), Lost> {
        let kept = self.resize(scene.bounds)?;
        let ((mut encoder, _), frame) = (self.renderer.draw(&kept, scene, damage, bitmaps)?, self.acquire()?);
        let gpu = &self.renderer.gpu;
        if let Some(frame) = &frame {
            self.blitter.copy(
                &gpu.device,
                &mut encoder,
                &kept,
                &frame.texture.create_view(&Default::default()),
            );
        }
        gpu.queue.submit([encoder.finish()]);
        if let Some(frame) = frame {
            gpu.queue.present(frame);
        }
        gpu.check()
    }

    /// The texture to draw in, made anew if the window's size has changed.
    fn resize(&mut self, bounds: Rect) -> Result<wgpu::TextureView, Lost> {
        let (gpu, size) = (&self.renderer.gpu, (bounds.w as u32, bounds.h as u32));
        if let Some(kept) = self.kept.as_ref().filter(|_| (self.config.width, self.config.height) == size) {
            return Ok(kept.clone());
        }
        if size.0.max(size.1) > gpu.device.limits().max_texture_dimension_2d {
            return Err(Lost);
        }
        (self.config.width, self.config.height) = size;
        self.surface.configure(&gpu.device, &self.config);
        let kept = self.kept.insert(gpu.texture(bounds, self.config.format)).clone();
        gpu.check().map(|()| kept)
    }

    /// The next texture of the surface, or `None` while the window cannot be seen.
    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>, Lost> {
        for _ in 0..3 {
            self.renderer.gpu.check()?;
            match self.surface.get_current_texture() {
                CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                    return Ok(Some(frame));
                }
                CurrentSurfaceTexture::Occluded => return Ok(None),
                CurrentSurfaceTexture::Timeout => break,
                CurrentSurfaceTexture::Outdated => {}
                CurrentSurfaceTexture::Lost => {
                    self.surface =
                        self.renderer.gpu.instance.create_surface(self.window.clone()).map_err(|_| Lost)?;
                }
                CurrentSurfaceTexture::Validation => return Err(Lost),
            }
            self.surface.configure(&self.renderer.gpu.device, &self.config);
        }
        self.window.request_redraw();
        Ok(None)
    }
}
