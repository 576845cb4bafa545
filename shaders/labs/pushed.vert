#version 450

layout(push_constant) uniform Placement { vec4 tint; vec2 offset; float scale; };

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 vertexColour;
layout(location = 0) out vec4 colour;

void main() {
    gl_Position = vec4((offset + scale * position.xy) / vec2(128.0, 96.0) - 1.0, position.z, 1.0);
    colour = vertexColour * tint;
}
