#version 450

// The rasterizer mixes the three corners' colours by how near this pixel is to each.
layout(location = 0) in vec3 colour;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(colour, 1.0);
}
