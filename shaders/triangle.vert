#version 450

// No vertex buffer: the shader knows the corners. In Vulkan's clip space, y points down.
const vec2 corners[3] = vec2[](vec2(0.0, -0.5), vec2(0.5, 0.5), vec2(-0.5, 0.5));
const vec3 colours[3] = vec3[](vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), vec3(0.0, 0.0, 1.0));

layout(location = 0) out vec3 colour;

void main() {
    int corner = gl_VertexIndex % 3;
    // Each further instance stands a little to the right, so that --instances shows.
    vec2 shift = vec2(0.1 * float(gl_InstanceIndex), 0.0);
    gl_Position = vec4(corners[corner] + shift, 0.0, 1.0);
    // A point has no size unless the shader gives it one.
    gl_PointSize = 1.0;
    colour = colours[corner];
}
