#version 450

layout(vertices = 4) out;

layout(push_constant) uniform Detail { float level; };

layout(location = 0) in vec2 corners[];
layout(location = 0) out vec2 controlPoints[];

void main() {
    controlPoints[gl_InvocationID] = corners[gl_InvocationID];
    if (gl_InvocationID > 0) return;
    // Each edge has a level of its own, so that it can match the patch next to it.
    gl_TessLevelOuter = float[](level, level, level, level);
    gl_TessLevelInner = float[](level, level);
}
