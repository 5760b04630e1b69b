//! The pipeline that draws every shape of a frame from one instance buffer.

use std::ops::Range;

use super::{Rect, Shape};

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Instance {
    quad: [f32; 4],
    rect: [f32; 4],
    radius_and_blur: [f32; 2],
    color: [u8; 4],
}

pub struct ShapeRenderer {
    pipeline: wgpu::RenderPipeline,
    buffer: wgpu::Buffer,
    instances: Vec<Instance>,
}

fn instance_buffer(device: &wgpu::Device, size: u64) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("shapes"),
        size,
        usage: wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}

impl ShapeRenderer {
    pub fn new(device: &wgpu::Device, format: wgpu::TextureFormat) -> ShapeRenderer {
        let module = device.create_shader_module(wgpu::include_wgsl!("../../../shaders/shapes.wgsl"));
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("shapes"),
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: Some("vertex"),
                compilation_options: Default::default(),
                buffers: &[Some(wgpu::VertexBufferLayout {
                    array_stride: size_of::<Instance>() as u64,
                    step_mode: wgpu::VertexStepMode::Instance,
                    attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Unorm8x4],
                })],
            },
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: Some("fragment"),
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState {
                    format,
                    blend: Some(wgpu::BlendState::ALPHA_BLENDING),
                    write_mask: wgpu::ColorWrites::ALL,
                })],
            }),
            primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        ShapeRenderer { pipeline, buffer: instance_buffer(device, 4096), instances: Vec::new() }
    }

    /// How many shapes were pushed since the last upload.
    pub fn count(&self) -> u32 {
        self.instances.len() as u32
    }

    pub fn push(&mut self, shape: &Shape, clip: Rect, target: Rect) {
        let area = shape.extent().intersect(clip);
        if area.is_empty() {
            return;
        }
        let x = |x: i32| 2.0 * x as f32 / target.w as f32 - 1.0;
        let y = |y: i32| 1.0 - 2.0 * y as f32 / target.h as f32;
        self.instances.push(Instance {
            quad: [x(area.x), y(area.y), x(area.right()), y(area.bottom())],
            rect: [shape.rect.x, shape.rect.y, shape.rect.w, shape.rect.h].map(|value| value as f32),
            radius_and_blur: [shape.radius as f32, shape.blur as f32],
            color: shape.color.0,
        });
    }

    pub fn upload(&mut self, device: &wgpu::Device, queue: &wgpu::Queue) {
        let bytes: &[u8] = bytemuck::cast_slice(&self.instances);
        if self.buffer.size() < bytes.len() as u64 {
            self.buffer = instance_buffer(device, bytes.len().next_power_of_two() as u64);
        }
        queue.write_buffer(&self.buffer, 0, bytes);
        self.instances.clear();
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>, shapes: Range<u32>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_vertex_buffer(0, self.buffer.slice(..));
        pass.draw(0..4, shapes);
    }
}
