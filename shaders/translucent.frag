#version 450

// Stands in for triangle.frag under --blend alpha, where a colour with an alpha of 1 would hide the blending.
layout(location = 0) in vec3 colour;

layout(location = 0) out vec4 pixel;

void main() {
    pixel = vec4(colour, 0.5);
}
