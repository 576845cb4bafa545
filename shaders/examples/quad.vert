#version 450

// vkcli draw --vert example:quad.vert --frag example:quad.frag --vertices 6 --texture picture=example:tiles.png
const vec2 corners[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(1, 1), vec2(0, 0), vec2(1, 1), vec2(0, 1));

layout(location = 0) out vec2 uv;

layout(push_constant) uniform Frame {
    vec2 resolution;
    float time;
};

void main() {
    uv = corners[gl_VertexIndex % 6];
    vec2 corner = (uv - 0.5) * 1.4;
    // The quad swings like a door. Dividing by w makes its far edge smaller, and keeps the picture straight on it.
    float angle = 0.9 * sin(time);
    float w = 1.0 + 0.35 * corner.x * sin(angle);
    gl_Position = vec4(corner.x * cos(angle) * resolution.y / resolution.x, corner.y, 0.0, w);
}
