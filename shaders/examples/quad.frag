#version 450

layout(location = 0) in vec2 uv;

layout(location = 0) out vec4 pixel;

// --texture 0=FILE.png, or --texture picture=FILE.png
layout(binding = 0) uniform sampler2D picture;

void main() {
    pixel = texture(picture, uv);
}
